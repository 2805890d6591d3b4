"""The set of points over which a statement is claimed: a box, cut down by constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache

import sympy as sp

from symgrind.checker.expressions.definedness import guards, switches
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import as_written, rewritten, substituted
from symgrind.checker.numerics.balls import centre, signs_by_balls
from symgrind.checker.numerics.conditions import SIGNS_OF
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.ranges import Span, range_of
from symgrind.checker.numerics.spans import near
from symgrind.checker.numerics.trees import calls_in
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation, symbols_of


@lru_cache(maxsize=4096)
def own_span(symbol: sp.Symbol) -> Span:
    """The range that a quantity's domain or a symbol's assumptions give it."""
    if isinstance(symbol, Quantity):
        domain = symbol.about.domain
        return Span(domain.inf, domain.sup, bool(domain.left_open), bool(domain.right_open))
    if symbol.is_nonnegative:
        return Span(low=sp.S.Zero, low_open=bool(symbol.is_positive))
    return Span(high=sp.S.Zero, high_open=bool(symbol.is_negative)) if symbol.is_nonpositive else Span()


@dataclass(frozen=True)
class Domain:
    """Points of the box `spans` that meet all `constraints`. A symbol with `is_integer` takes whole values only.

    Each constraint is `expr > 0`, `expr >= 0`, `expr != 0` or `expr = 0`.
    """

    spans: Mapping[sp.Symbol, Span] = field(default_factory=dict)
    constraints: tuple[Relation, ...] = ()

    @staticmethod
    def of(symbols: Iterable[sp.Symbol], conditions: Iterable[Relation] = ()) -> Domain:
        conditions = tuple(conditions)
        defined = [guard for condition in conditions for part in condition.parts for guard in guards(part)]
        return Domain().including(symbols).where(*conditions, *defined)

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return tuple(self.spans)

    @property
    def conditions(self) -> tuple[Relation, ...]:
        """The whole domain, as conditions of a problem."""
        return (*(bound for symbol, span in self.spans.items() for bound in span.conditions(symbol)), *self.constraints)

    def including(self, symbols: Iterable[sp.Symbol]) -> Domain:
        spans = {symbol: own_span(symbol) for symbol in symbols if symbol not in self.spans}
        nonzero = [Relation(s, "!=", sp.S.Zero) for s in spans if s.is_nonzero and spans[s] == Span()]
        ordered = sorted({**self.spans, **spans}.items(), key=lambda item: item[0].name)
        return Domain(dict(ordered), (*self.constraints, *nonzero)) if spans else self

    def where(self, *conditions: Relation) -> Domain:
        """The part in which these hold too. A condition that is linear in its only symbol narrows the box."""
        whole = self.including(symbols_of(*conditions))
        spans, constraints = dict(whole.spans), dict.fromkeys(whole.constraints)
        for condition in conditions:
            constraint = normalised(condition)
            if constraint is None:
                continue
            if narrowed := _narrowed(constraint, spans):
                spans.update(narrowed)
            else:
                constraints[constraint] = None
        return Domain(spans, tuple(constraints))

    def excludes_zero(self, expr: sp.Expr) -> bool:
        """Whether a constraint says in so many words that the expression is not 0."""
        return any(c.op in (">", "!=") and c.lhs in (expr, -expr) for c in self.constraints)

    def contains(self, point: Point) -> bool:
        """Whether the point is certainly inside."""
        for symbol, low, high, span in self._box:
            value = point[symbol]
            if value.denominator != 1 and symbol.is_integer:
                return False
            is_plain = (low is None or value > low) and (high is None or value < high)
            if not (is_plain or all(holds_at(c, {symbol: value}) for c in _ends(symbol, span))):
                return False
        return all(holds_at(constraint, point) for constraint in self.constraints)

    @cached_property
    def _box(self) -> list[tuple[sp.Symbol, Fraction | None, Fraction | None, Span]]:
        """For each symbol, two fractions between which it is certainly in its span."""
        return [(symbol, _inward(span.low, 1), _inward(span.high, -1), span) for symbol, span in self.spans.items()]


@lru_cache(maxsize=8192)
def normalised(condition: Relation) -> Relation | None:
    """The condition with 0 on the right and no `<`; None if it is plainly true."""
    if condition.op == "<<":
        return None
    lhs, rhs = rewritten(condition.lhs), rewritten(condition.rhs)
    if condition.op in ("<", "<="):
        lhs, rhs = rhs, lhs
    op = {"<": ">", "<=": ">="}.get(condition.op, condition.op)
    if op != "=" and (lhs == sp.oo or rhs == -sp.oo):
        return None
    constraint = replace(condition, lhs=lhs - rhs, op=op, rhs=sp.S.Zero)  # type: ignore[arg-type]
    return None if not constraint.lhs.free_symbols and holds_at(constraint, {}) else constraint


def exactly(point: Point) -> dict[sp.Symbol, sp.Rational]:
    return {symbol: sp.Rational(value.numerator, value.denominator) for symbol, value in point.items()}


def holds_at(constraint: Relation, point: Point) -> bool:
    """Whether `expr op 0` is certainly true at the point."""
    signs = signs_by_balls(as_written(constraint.lhs), point)
    if len(signs) > 1 and not signs <= SIGNS_OF[constraint.op]:  # only exact arithmetic can show a 0
        value = substituted(constraint.lhs, exactly(point))
        return bool(value.is_Rational and sp.sign(value) in SIGNS_OF[constraint.op])
    return bool(signs) and signs <= SIGNS_OF[constraint.op]


def _inward(end: sp.Expr, direction: int) -> Fraction | None:
    if end.is_Rational or end.is_infinite:
        return near(end)
    bounds = range_of(end, {})
    return centre(bounds.high if direction > 0 else bounds.low)


@lru_cache(maxsize=1024)
def _ends(symbol: sp.Symbol, span: Span) -> list[Relation]:
    return list(filter(None, map(normalised, span.conditions(symbol))))


def _narrowed(constraint: Relation, spans: Mapping[sp.Symbol, Span]) -> dict[sp.Symbol, Span] | None:
    symbols = constraint.lhs.free_symbols
    if len(symbols) != 1 or constraint.op not in (">", ">="):
        return None
    (symbol,) = symbols
    offset, term = constraint.lhs.as_independent(symbol, as_Add=True)
    slope, rest = term.as_independent(symbol, as_Add=False)
    rising = _above(slope, sp.S.Zero)
    if rest != symbol or not (rising or _above(sp.S.Zero, slope)):
        return None
    end, span, is_open = -offset / slope, spans[symbol], constraint.op == ">"
    if symbol.is_integer and not end.is_Rational and range_of(end, {}).ball.contains_integer():
        return None  # error bounds cannot tell whether that whole number is inside
    old, was_open = (span.low, span.low_open) if rising else (span.high, span.high_open)
    inner, outer = (end, old) if rising else (old, end)
    if end == old:
        is_open = is_open or was_open
    elif not _above(inner, outer):
        return {symbol: span} if _above(outer, inner) else None
    new = replace(span, low=end, low_open=is_open) if rising else replace(span, high=end, high_open=is_open)
    return {symbol: new}


@lru_cache(maxsize=1024)
def _above(a: sp.Expr, b: sp.Expr) -> bool:
    if a.is_Number and b.is_Number and sp.nan not in (a, b):
        return bool(a > b)
    if a == sp.oo or b == -sp.oo:
        return holds_at(Relation(sp.Abs(b if a == sp.oo else a, evaluate=False), ">=", sp.S.Zero), {})
    return holds_at(Relation(a - b, ">", sp.S.Zero), {})


def linear_solution(expr: sp.Expr, symbol: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    """If `expr` is linear in `symbol`: the value at which it is zero, and its slope."""
    if expr.has(sp.Derivative) or symbol not in expr.free_symbols or any(u.has(symbol) for u in switches(expr)):
        return None
    slope = derivative(expr, symbol)
    if slope == 0 or slope.has(symbol, sp.nan) or any(call.has(symbol) for call, _ in calls_in(rewritten(expr))):
        return None  # atan(tan(x)) has the slope 1, and yet is no line
    offset = substituted(expr, {symbol: sp.S.Zero})
    return None if offset.has(sp.nan, sp.zoo) else (-offset / slope, slope)
