"""Taking the zeros and poles out of an expression, so that what would cancel in doubles cancels in the algebra.

As T goes to zero, each part is written as T**order times a factor that neither vanishes nor grows. Every step is an
identity, given the signs at the point in hand; a part that no rule fits is carried along as if it were constant.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p
from sympy.core.symbol import Str

from symgrind.checker import NoValue, balls, enclose, precision, size
from symgrind.export.accuracy.algebra import on_polynomials, plain_ratio
from symgrind.export.accuracy.approaches import Approach
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.differences import T, at_zero, divided
from symgrind.export.accuracy.growth import far_form, near_form
from symgrind.export.accuracy.reference import Point, reference
from symgrind.export.forms import Held, Remainder, Tail, derivative_at, exact
from symgrind.export.operations import key_of
from symgrind.functions import Function, record_of

_HIGHEST_ZERO = 7
_NEARLY = 0.01
_LARGEST = 600  # nodes, in a factor that is still worth another difference


class Unfit(Exception):
    """This approach leads nowhere."""


class Split(NamedTuple):
    order: sp.Expr
    factor: sp.Expr

    @property
    def whole(self) -> sp.Expr:
        return T**self.order * self.factor


def deflated(approach: Approach, point: Point, budget: Budget) -> sp.Expr:
    """The approach's expression with T cancelled as far as it goes, in the original symbols. `point` has fractions."""
    work = _Deflation(approach.value, point, budget)
    untouched = {put: symbol for symbol, put in approach.put.items() if put.is_Add and symbol.is_Symbol}
    return work.restored(work.split(approach.expr).whole.xreplace(untouched))


class _Deflation:
    def __init__(self, value: sp.Expr, point: Point, budget: Budget) -> None:
        self.value, self.point, self.budget = value, point, budget
        self.carried: dict[sp.Expr, sp.Expr] = {}
        self.done: dict[sp.Expr, Split] = {}

    def restored(self, expr: sp.Expr) -> sp.Expr:
        expr = expr.xreplace({symbol: part for part, symbol in self.carried.items()})
        if isinstance(self.value, sp.exp):  # which may be too small for a double, unlike its powers and its logarithm
            powers = {p: sp.exp(plain_ratio(p.exp * self.value.args[0])) for p in expr.atoms(sp.Pow) if p.base == T}
            return expr.xreplace({**powers, sp.log(T): self.value.args[0], T: self.value})
        return expr.xreplace({T: self.value})

    def split(self, expr: sp.Expr) -> Split:
        if not expr.has(T):
            return Split(sp.S.Zero, expr)
        if expr not in self.done:
            self._spend(3)
            self.done[expr] = self._split(expr)
        return self.done[expr]

    def _spend(self, units: int) -> None:
        self.budget.spend(units)
        if not self.budget:
            raise Unfit

    def _divided(self, expr: sp.Expr) -> sp.Expr:
        self._spend(size(expr))
        return divided(expr)

    def _split(self, expr: sp.Expr) -> Split:
        if expr == T:
            return Split(sp.S.One, sp.S.One)
        if expr.is_Add:
            return self._sum([self.split(term) for term in expr.args])
        if expr.is_Mul:
            orders, factors = zip(*map(self.split, expr.args), strict=True)
            return Split(plain_ratio(sp.Add(*orders)), sp.Mul(*factors))
        if expr.is_Pow:
            return self._power(*expr.args)
        if isinstance(expr, Tail):
            return self._tail(expr)
        if isinstance(expr, expm1):
            return self.split(exact(expr))
        if isinstance(expr, Held | Remainder):
            return self.split(expr.args[0] if isinstance(expr, Held) else expr.direct)
        if isinstance(expr, sp.Abs):
            order, factor = self.split(expr.args[0])
            return Split(order, self._sign(factor) * factor)
        if isinstance(expr, sp.atan2):
            y, x = expr.args
            return self.split(sp.atan(y / x) + (0 if self._sign(x) > 0 else self._sign(y) * sp.pi))
        if isinstance(expr, sp.log | log1p):
            return self._logarithm(expr.args[0] + int(isinstance(expr, log1p)))
        record = record_of(expr)
        if record and not (
            record.branches or record.jumps(*expr.args) or sp.Tuple(*record.parameters(expr.args)).has(T)
        ):
            return self._function(expr, record)
        return self._carry(expr)

    def _sum(self, terms: list[Split]) -> Split:
        least = min((term.order for term in terms), key=self._number)
        total = sp.Add(*(self._scaled(plain_ratio(order - least), factor) for order, factor in terms))
        order, factor = self._without_zero(least, total)
        return Split(order, self._regrouped(factor))

    def _scaled(self, order: sp.Expr, factor: sp.Expr) -> sp.Expr:
        return (T**order if order.is_Integer and order >= 0 else self._carry(T**order).factor) * factor

    def _without_zero(self, order: sp.Expr, factor: sp.Expr) -> Split:
        for extra in range(_HIGHEST_ZERO + 1):
            if not factor.has(T) or not self._is_zero(at_zero(factor)):
                return Split(order + extra, factor)
            if size(factor) > _LARGEST:
                break
            factor = self._divided(factor)
        raise Unfit

    def _regrouped(self, factor: sp.Expr) -> sp.Expr:
        """A sum that nearly vanishes with T: what is left of it then, and its change since, are taken apart."""
        start = at_zero(factor)
        if not (factor.is_Add and factor.has(T) and start.is_Add and size(factor) < _LARGEST):
            return factor
        if abs(self._value(start)) > _NEARLY * max(abs(self._value(term)) for term in start.args):
            return factor
        return Held(on_polynomials(sp.factor, start)) + self._without_zero(sp.S.One, self._divided(factor)).whole

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Split:
        if exponent.has(T):
            return self.split(sp.exp(exponent * sp.log(base), evaluate=False))
        order, factor = self.split(base)
        if order == 0 and not exponent.is_Number and self._is_zero(at_zero(factor) - 1):
            return self.split(sp.exp(exponent * sp.log(base), evaluate=False))  # a large power of nearly one
        return Split(plain_ratio(order * exponent), factor**exponent)

    def _logarithm(self, u: sp.Expr) -> Split:
        order, factor = self.split(u)
        moving = self._without_zero(sp.S.Zero, sp.log(factor, evaluate=not factor.has(T)))
        return moving if order == 0 else self._sum([Split(sp.S.Zero, order * self._carry(sp.log(T)).factor), moving])

    def _tail(self, tail: Tail) -> Split:
        name, order, w = tail.args
        inner = self.split(w)
        if self._number(inner.order) > 0:
            return Split(sp.S.Zero, Tail(name, order, self._scaled(*inner)))
        return self._carry(tail) if isinstance(name, sp.Tuple) else self.split(tail.direct)

    def _function(self, expr: sp.Function, record: Function) -> Split:
        inner = self.split(expr.args[record.variable])
        if self._number(inner.order) < 0:
            far = far_form(expr, self._sign(inner.factor))
            if far is not None:
                return self.split(far)
            return self._carry(expr.func(*record.with_variable(expr.args, inner.whole)))
        u = self._scaled(*inner)
        u0, call = at_zero(u), expr.func(*record.with_variable(expr.args, u))
        if (regular := self._off_singularity(expr, record, u0)) is not None:
            return self.split(regular)
        if record.code and record.code.difference:
            return self._without_zero(sp.S.Zero, call)
        function = sp.Tuple(Str(key_of(record)), *expr.args[:-1])
        if not u.has(T) or function.has(T) or not math.isfinite(self._value(derivative_at(function, 1, u0))):
            return self._carry(call)
        step = T * divided(u)
        if abs(self._number(step)) > max(0.5, abs(self._number(u0)) / 2):
            raise Unfit
        return self._without_zero(sp.S.Zero, derivative_at(function, 0, u0) + step * Remainder(function, 1, u0, step))

    def _off_singularity(self, expr: sp.Function, record: Function, u0: sp.Expr) -> sp.Expr | None:
        """Another form of a function whose argument goes to a pole or a branch point, or which has only a series."""
        code, u = record.code, expr.args[record.variable]
        if code is None:
            return None
        for place in (side * place for place in code.near for side in (1, -1)):
            if abs(self._value(u0) - float(place)) < _NEARLY and (form := near_form(expr, place)) is not None:
                return form
        poles = [part for part, op in record.domain(*record.with_variable(expr.args, u0)) if op == "!="]
        if record.definition and any(map(self._is_zero, poles)):
            return record.definition(*expr.args)
        if code.series and not code.difference and self._is_zero(u0 - code.series.centre):
            w = code.series.variable(u) if code.series.variable else u - code.series.centre
            return expr.func(*record.with_variable(expr.args, code.series.centre)) + w * Tail(key_of(record), 1, w)
        return None

    def _carry(self, expr: sp.Expr) -> Split:
        if not expr.has(T):
            return Split(sp.S.Zero, expr)
        part = expr.xreplace({symbol: known for known, symbol in self.carried.items()})
        symbol = sp.Symbol(f"c{len(self.carried)}", real=True, positive=part.is_positive or None)
        return Split(sp.S.Zero, self.carried.setdefault(part, symbol))

    def _value(self, expr: sp.Expr) -> float:
        return float(expr) if expr.is_Rational else reference(exact(self.restored(expr)), self.point).value

    def _number(self, expr: sp.Expr) -> float:
        if not math.isfinite(value := self._value(expr)):
            raise Unfit
        return value

    def _sign(self, expr: sp.Expr) -> int:
        return -1 if self._number(expr) < 0 else 1

    def _is_zero(self, expr: sp.Expr) -> bool:
        """Judged by value, at a point of no special kind; the result is tested for soundness in any case."""
        if expr.is_Rational:
            return bool(expr == 0)
        try:
            with precision(1500):
                return bool(enclose(exact(self.restored(expr)), balls(self.point)).contains(0))
        except NoValue:
            raise Unfit from None
