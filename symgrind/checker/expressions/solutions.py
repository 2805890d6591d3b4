"""All real solutions of an equation for one symbol, by factors, the quadratic formula and inverse functions.

So S**2 = u gives S = sqrt(u) where u >= 0, and S = -sqrt(u) where u > 0. Each step is an equivalence wherever the
equation is defined: no solution is lost, and none is gained.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import sympy as sp

from symgrind.checker.expressions.factors import factors
from symgrind.checker.expressions.rewriting import instance, rebuilt
from symgrind.checker.numerics.conditions import SIGNS_OF, Signs
from symgrind.checker.numerics.ranges import Box, Span
from symgrind.checker.numerics.trees import NOT_REAL
from symgrind.functions import record_of
from symgrind.model.statements import Relation

Case = tuple[Relation, ...]  # conditions, of which the last is the only one to hold the symbol, if any does
_Value = tuple[sp.Expr, Case]  # and the conditions under which it is a solution


class _Unsolved(Exception):
    pass


def solutions(expr: sp.Expr, symbol: sp.Symbol, box: Box, signs: Callable[[sp.Expr], Signs]) -> list[Case] | None:
    """Cases that together say `expr = 0`, each with `symbol = value` or with no word of the symbol."""
    try:
        return list(_Solver(symbol, box, signs).zeros(expr))
    except _Unsolved:
        return None


def _is(expr: sp.Expr, op: Any) -> Relation:
    return Relation(expr, op, sp.S.Zero)


def _root(value: sp.Expr, degree: Any) -> sp.Expr:
    return rebuilt(sp.Pow(value, 2, evaluate=False), (value, 1 / sp.S(degree)))


class _Solver:
    def __init__(self, symbol: sp.Symbol, box: Box, signs: Callable[[sp.Expr], Signs]) -> None:
        self.symbol, self.box, self.signs = symbol, box, signs

    def zeros(self, expr: sp.Expr) -> Iterator[Case]:
        for factor, count in factors(expr, self.box):
            if count > 0 and 0 in self.signs(factor):
                yield from self._of_factor(factor)

    def _of_factor(self, factor: sp.Expr) -> Iterator[Case]:
        """It must be a*p**2 + b*p + c, with the symbol only in the part p."""
        groups: dict[sp.Expr, sp.Expr] = {}
        for term in sp.Add.make_args(factor):
            coefficient, kind = term.as_independent(self.symbol, as_Add=False)
            groups[kind] = groups.get(kind, 0) + coefficient
        c = groups.pop(sp.S.One, sp.S.Zero)
        if not groups:
            yield (_is(c, "="),)
            return
        part = next((kind for kind in groups if set(groups) <= {kind, kind**2}), None)
        if part is None:
            raise _Unsolved
        a, b = groups.get(part**2, sp.S.Zero), groups[part]
        leader = a or b
        values: list[_Value] = [(-c / b, ())]
        if a != 0:
            values = [((root - b) / (2 * a), needs) for root, needs in _both_roots(b * b - 4 * a * c, 2)]
        for value, needs in values:
            yield from ((_is(leader, "!="), *needs, *case) for case in self._where(part, value))
        if 0 in self.signs(leader):
            lower = self._of_factor(b * part + c if a != 0 else c)
            yield from ((_is(leader, "="), *case) for case in lower)

    def _where(self, part: sp.Expr, value: sp.Expr) -> Iterator[Case]:
        if part == self.symbol:
            yield (Relation(part, "=", value),)
            return
        inner, values = self._undone(part, value)
        for target, needs in values:
            if any(need.lhs.is_number and not self.signs(need.lhs) & SIGNS_OF[need.op] for need in needs):
                continue
            if target.has(*NOT_REAL):
                raise _Unsolved
            cases = self._where(inner, target) if inner == self.symbol else self.zeros(inner - target)
            yield from ((*needs, *case) for case in cases)

    def _undone(self, part: sp.Expr, value: sp.Expr) -> tuple[sp.Expr, list[_Value]]:
        """The argument of the outermost operation, and its values where the part has this one."""
        if isinstance(part, sp.Abs):
            return part.args[0], [(value, (_is(value, ">="),)), (-value, (_is(value, ">"),))]
        if part.is_Pow and not part.exp.has(self.symbol):
            base, power = part.args
            if power.is_Integer and power > 0:
                return base, _both_roots(value, power)
            if power.is_Rational and not power.is_Integer and power > 0:
                return base, _both_roots(value, power)[:1]
            if self.signs(base) == {1} and 0 not in self.signs(power):
                return base, [(_root(value, power), (_is(value, ">"),))]
        elif part.is_Pow and not part.base.has(self.symbol):
            if self.signs(part.base) == {1} and 0 not in self.signs(part.base - 1):
                return part.exp, [(sp.log(value) / sp.log(part.base), (_is(value, ">"),))]
        elif (record := record_of(part)) and record.arity == 1 and record.inverse and len(record.monotone()) == 1:
            low, high, first, last = map(sp.S, record.monotone()[0])
            ends = sorted(((y, bool(x.is_infinite or y.is_infinite)) for x, y in ((low, first), (high, last))))
            image = Span(ends[0][0], ends[1][0], ends[0][1], ends[1][1])
            needs = tuple(_is(c.lhs - c.rhs, c.op) for c in image.conditions(value))
            return part.args[0], [(instance(record.inverse, [value]), needs)]
        raise _Unsolved


def _both_roots(value: sp.Expr, degree: Any) -> list[_Value]:
    """The t with t**degree = value: the one that is not negative, and the one that is."""
    size = -value if degree % 2 else value
    return [(_root(value, degree), (_is(value, ">="),)), (-_root(size, degree), (_is(size, ">"),))]
