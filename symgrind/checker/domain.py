"""The set of points over which a statement is claimed: a box, cut down by constraints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache

import sympy as sp

from symgrind.checker.ball_functions import NoValue, Undefined, Unsure, compare
from symgrind.checker.balls import Point, balls, enclose, precision
from symgrind.checker.guards import as_written, evaluated, guards
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation, symbols_of


@dataclass(frozen=True)
class Span:
    """The range of one symbol. Its ends are exact constants, or infinite."""

    low: sp.Expr = -sp.oo
    high: sp.Expr = sp.oo
    low_open: bool = True
    high_open: bool = True

    def conditions(self, value: sp.Expr) -> list[Relation]:
        """That `value` lies in this range."""
        above = [Relation(value, ">" if self.low_open else ">=", self.low)] if self.low != -sp.oo else []
        return above + ([Relation(value, "<" if self.high_open else "<=", self.high)] if self.high != sp.oo else [])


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
        if any(symbol.is_integer and point[symbol].denominator != 1 for symbol in self.spans):
            return False
        for symbol, span in self.spans.items():
            value = point[symbol]
            if not (_beyond(value, span.low, 1, span.low_open) and _beyond(value, span.high, -1, span.high_open)):
                return False
        return all(holds_at(constraint, point) for constraint in self.constraints)


def normalised(condition: Relation) -> Relation | None:
    """The condition with 0 on the right and no `<`; None if it is plainly true."""
    lhs, rhs = evaluated(condition.lhs), evaluated(condition.rhs)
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
    for bits in (64, 512):
        try:
            with precision(bits):
                return compare(enclose(as_written(constraint.lhs), balls(point)), constraint.op)
        except Unsure:
            continue
        except Undefined:
            return False
        except NoValue:
            break
    return constraint.op in ("=", ">=") and constraint.lhs.xreplace(exactly(point)) == 0


def _beyond(value: Fraction, end: sp.Expr, direction: int, strictly: bool) -> bool:
    if end.is_Rational:
        gap = direction * (value - Fraction(end.p, end.q))
        return gap > 0 or (gap == 0 and not strictly)
    if end.is_infinite:
        return bool(end * direction < 0)
    if abs(lead := float(max(min(value, _HUGE), -_HUGE)) - _roughly(end)) > 1e-9 * abs(_roughly(end)) > 0:
        return direction * lead > 0
    return holds_at(Relation(direction * (_VALUE - end), ">", sp.S.Zero), {_VALUE: value})


@lru_cache(maxsize=256)
def _roughly(end: sp.Expr) -> float:
    """A constant to 15 certain digits; 0 if it has none, or is of extreme size."""
    try:
        with precision(128):
            value = enclose(end, {})
    except NoValue:
        return 0
    return float(value) if value.rel_accuracy_bits() > 50 and 1e-50 < abs(value) < 1e50 else 0


_HUGE = Fraction(10**99)
_VALUE = sp.Dummy("value", real=True)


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
    old, was_open = (span.low, span.low_open) if rising else (span.high, span.high_open)
    inner, outer = (end, old) if rising else (old, end)
    if end == old:
        is_open = is_open or was_open
    elif not _above(inner, outer):
        return {symbol: span} if _above(outer, inner) else None
    new = replace(span, low=end, low_open=is_open) if rising else replace(span, high=end, high_open=is_open)
    return {symbol: new}


def _above(a: sp.Expr, b: sp.Expr) -> bool:
    if a.is_Number and b.is_Number and sp.nan not in (a, b):
        return bool(a > b)
    if a == sp.oo or b == -sp.oo:
        return holds_at(Relation(sp.Abs(b if a == sp.oo else a, evaluate=False), ">=", sp.S.Zero), {})
    return holds_at(Relation(a - b, ">", sp.S.Zero), {})
