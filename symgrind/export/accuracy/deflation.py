"""Taking the zeros and poles out of an expression, so that what would cancel in doubles cancels in the algebra.

As T goes to zero, each part is written as T**order times a factor that neither vanishes nor grows. Every step is an
identity, given the signs at the point in hand; a part that no rule fits is carried along as if it were constant.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import log1p
from sympy.core.symbol import Str

from symgrind.checker import NoValue, balls, enclose, precision, size
from symgrind.export.accuracy.approaches import Approach
from symgrind.export.accuracy.differences import RULES, T, at_zero, divided
from symgrind.export.accuracy.reference import Point, reference
from symgrind.export.forms import Held, Remainder, Tail, derivative_at, exact

_STEPPED = (sp.Piecewise, sp.floor, sp.ceiling, sp.sign, sp.Mod)
_HIGHEST_ZERO = 7
_NEARLY = 0.01
_FACTORED = 40  # nodes, in a sum that is quick to factor
_LARGEST = 1500  # nodes, in a factor that is still worth another difference


class Unfit(Exception):
    """This approach leads nowhere."""


class Split(NamedTuple):
    order: sp.Expr
    factor: sp.Expr

    @property
    def whole(self) -> sp.Expr:
        return T**self.order * self.factor


def deflated(approach: Approach, point: Point) -> sp.Expr:
    """The approach's expression with T cancelled as far as it goes, in the original symbols. `point` has fractions."""
    work = _Deflation(approach.value, point)
    return work.restored(work.split(approach.expr).whole)


class _Deflation:
    def __init__(self, value: sp.Expr, point: Point) -> None:
        self.value, self.point = value, point
        self.carried: dict[sp.Expr, sp.Expr] = {}
        self.done: dict[sp.Expr, Split] = {}

    def restored(self, expr: sp.Expr) -> sp.Expr:
        expr = expr.xreplace({symbol: part for part, symbol in self.carried.items()})
        if isinstance(self.value, sp.exp):  # which may be too small for a double, unlike its powers and its logarithm
            powers = {p: sp.exp(sp.cancel(p.exp * self.value.args[0])) for p in expr.atoms(sp.Pow) if p.base == T}
            return expr.xreplace({**powers, sp.log(T): self.value.args[0], T: self.value})
        return expr.xreplace({T: self.value})

    def split(self, expr: sp.Expr) -> Split:
        if not expr.has(T):
            return Split(sp.S.Zero, expr)
        if expr not in self.done:
            self.done[expr] = self._split(expr)
        return self.done[expr]

    def _split(self, expr: sp.Expr) -> Split:
        if expr == T:
            return Split(sp.S.One, sp.S.One)
        if expr.is_Add:
            return self._sum([self.split(term) for term in expr.args])
        if expr.is_Mul:
            orders, factors = zip(*map(self.split, expr.args), strict=True)
            return Split(_plain(sp.Add(*orders)), sp.Mul(*factors))
        if expr.is_Pow:
            return self._power(*expr.args)
        if isinstance(expr, Held | Tail | Remainder):
            return self.split(expr.args[0] if isinstance(expr, Held) else expr.direct)
        if isinstance(expr, sp.Abs):
            order, factor = self.split(expr.args[0])
            return Split(order, self._sign(factor) * factor)
        if isinstance(expr, sp.atan2):
            y, x = expr.args
            return self.split(sp.atan(y / x) + (0 if self._sign(x) > 0 else self._sign(y) * sp.pi))
        if isinstance(expr, sp.log | log1p):
            return self._logarithm(expr.args[0] + int(isinstance(expr, log1p)))
        if expr.is_Function and not isinstance(expr, _STEPPED) and sum(part.has(T) for part in expr.args) == 1:
            return self._function(expr)
        return self._carry(expr)

    def _sum(self, terms: list[Split]) -> Split:
        least = min((term.order for term in terms), key=self._number)
        total = sp.Add(*(self._scaled(_plain(order - least), factor) for order, factor in terms))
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
            factor = divided(factor)
        raise Unfit

    def _regrouped(self, factor: sp.Expr) -> sp.Expr:
        """A sum that nearly vanishes with T: what is left of it then, and its change since, are taken apart."""
        start = at_zero(factor)
        if not (factor.is_Add and factor.has(T) and start.is_Add and size(factor) < _LARGEST):
            return factor
        if abs(self._value(start)) > _NEARLY * max(abs(self._value(term)) for term in start.args):
            return factor
        start = sp.factor(start) if size(start) < _FACTORED and start.is_rational_function() else start
        return Held(start) + self._without_zero(sp.S.One, divided(factor)).whole

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Split:
        if exponent.has(T):
            return self.split(sp.exp(exponent * sp.log(base), evaluate=False))
        order, factor = self.split(base)
        if order == 0 and not exponent.is_Number and self._is_zero(at_zero(factor) - 1):
            return self.split(sp.exp(exponent * sp.log(base), evaluate=False))  # a large power of nearly one
        return Split(_plain(order * exponent), factor**exponent)

    def _logarithm(self, u: sp.Expr) -> Split:
        order, factor = self.split(u)
        moving = self._without_zero(sp.S.Zero, sp.log(factor, evaluate=not factor.has(T)))
        return moving if order == 0 else self._sum([Split(sp.S.Zero, order * self._carry(sp.log(T)).factor), moving])

    def _function(self, expr: sp.Function) -> Split:
        argument, kind = next(part for part in expr.args if part.has(T)), type(expr)
        inner = self.split(argument)
        if self._number(inner.order) < 0:
            if kind in _AT_INFINITY:
                sign = self._sign(inner.factor)
                return self.split(_AT_INFINITY[kind](sign * argument, sign))
            large = Held(inner.whole) if kind is sp.erfc else inner.whole  # SymPy would make erfc(-x) into 2 - erfc(x)
            return self._carry(expr.xreplace({argument: large}))
        u = self._scaled(*inner)
        u0 = at_zero(u)
        if (regular := self._off_singularity(expr, u0)) is not None:
            return self.split(regular) if isinstance(regular, sp.Expr) else regular
        if kind in RULES:
            return self._without_zero(sp.S.Zero, kind(u))
        function = sp.Tuple(Str(kind.__name__), *expr.args[:-1])
        if not u.has(T) or function.has(T) or not math.isfinite(self._value(derivative_at(function, 1, u0))):
            return self._carry(expr.xreplace({argument: u}))
        step = T * divided(u)
        if abs(self._number(step)) > max(0.5, abs(self._number(u0)) / 2):
            raise Unfit
        return self._without_zero(sp.S.Zero, derivative_at(function, 0, u0) + step * Remainder(function, 1, u0, step))

    def _off_singularity(self, expr: sp.Function, u0: sp.Expr) -> sp.Expr | Split | None:
        """Another form of a function whose argument goes to a pole or a branch point, or which has only a series."""
        u, kind = expr.args[0], type(expr)
        if kind is sp.tan and self._is_zero(sp.cos(u0)):
            return sp.Mul(sp.sin(u), 1 / sp.cos(u), evaluate=False)
        if kind in _AT_ONE:
            end = next((end for end in (1, -1) if abs(self._value(u0 - end)) < _NEARLY), None)
            return end and _AT_ONE[kind](end * u, end)
        if kind is sp.gamma and self._is_zero(u0):
            return sp.gamma(u + 1) / u
        if kind is sp.erf and self._is_zero(u0):
            return self._series("erf", u, 2 / sp.sqrt(sp.pi))
        if kind is sp.LambertW and self._is_zero(u0 + 1 / sp.E):
            name = "lambert" if len(expr.args) == 1 else "lambert_below"
            return self._sum([Split(sp.S.Zero, sp.S.NegativeOne), self._series(name, sp.sqrt(2 + 2 * sp.E * u), 1)])
        return None

    def _series(self, name: str, w: sp.Expr, scale: sp.Expr) -> Split:
        order, factor = self.split(w)
        return Split(order, scale * factor * Tail(name, 1, self._scaled(order, factor)))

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
        """Judged by value, at a point of no special kind; the checker has the last word on the result."""
        if expr.is_Rational:
            return bool(expr == 0)
        try:
            with precision(1500):
                return bool(enclose(exact(self.restored(expr)), balls(self.point)).contains(0))
        except NoValue:
            raise Unfit from None


def _plain(order: sp.Expr) -> sp.Expr:
    return order if order.is_Number else sp.cancel(order)


def _half_angle(u: sp.Expr) -> sp.Expr:
    return 2 * sp.asin(sp.sqrt((1 - u) / 2))


# Each takes the size of the argument, and its sign.
_AT_INFINITY = {
    sp.atan: lambda u, sign: sign * (sp.pi / 2 - sp.atan(1 / u)),
    sp.asinh: lambda u, sign: sign * sp.log(u + sp.sqrt(u**2 + 1)),
    sp.acosh: lambda u, sign: sp.log(u + sp.sqrt(u**2 - 1)),
    sp.erf: lambda u, sign: sign * (1 - sp.erfc(u)),
}
_AT_ONE = {
    sp.acos: lambda u, sign: _half_angle(u) if sign > 0 else sp.pi - _half_angle(u),
    sp.asin: lambda u, sign: sign * (sp.pi / 2 - _half_angle(u)),
    sp.acosh: lambda u, sign: 2 * sp.asinh(sp.sqrt((u - 1) / 2)),
    sp.atanh: lambda u, sign: sign * (sp.log(1 + u) - sp.log(1 - u)) / 2,
}
