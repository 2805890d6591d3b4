"""Interval arithmetic: an interval that holds every value that a formula takes on a box, wherever it is defined."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import sympy as sp
from flint import arb, ctx

from symgrind.checker.numerics.balls import BALLS, by_flint, enclose, precision
from symgrind.checker.numerics.conditions import POSITIVE, SIGNS_OF, NoValue, Signs
from symgrind.checker.numerics.evaluator import Evaluator, slots, template
from symgrind.checker.numerics.intervals import (
    INFINITY,
    LINE,
    NOUGHT,
    End,
    Interval,
    around,
    hull,
    magnitude,
    meet,
    minus,
    outside,
    plus,
    sine,
    times,
    whole_power,
)
from symgrind.checker.numerics.trees import calls_in, symbols_in
from symgrind.functions import Function, Monotone, record_for, record_of
from symgrind.model.roots import Root
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged

BITS = 128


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


Box = Mapping[sp.Symbol, Span]


def range_of(expr: sp.Expr, box: Box, bits: int = BITS) -> Interval:
    saved, ctx.prec = ctx.prec, bits
    try:
        return _RANGES(expr, box)
    finally:
        ctx.prec = saved


def ranges_of(exprs: tuple[sp.Expr, ...], box: Mapping[sp.Symbol, Any], bits: int) -> tuple[list[Interval], int]:
    """Of several formulas, whose shared parts are evaluated once; and the number of operations that this took."""
    joined, places = _joined(exprs)
    with precision(bits):
        values = _RANGES.trace(joined, box)
    return [values[place] for place in places], len(values)


@lru_cache(maxsize=1024)
def _joined(exprs: tuple[sp.Expr, ...]) -> tuple[sp.Expr, list[int]]:
    joined = sp.Expr.__new__(sp.Add, *exprs) if len(exprs) > 1 else exprs[0]
    return joined, [_RANGES.nodes(joined).index(expr) for expr in exprs]


@lru_cache(maxsize=4096)
def interval(span: Span, bits: int = BITS) -> Interval:
    low = -INFINITY if span.low is sp.S.NegativeInfinity else range_of(span.low, {}, bits).low
    high = INFINITY if span.high is sp.oo else range_of(span.high, {}, bits).high
    return Interval(low, high, span.low_open, span.high_open)


class _Ranges(Evaluator[Interval]):
    """A symbol stands for a span or an interval. What cannot be bounded has the whole line."""

    add, multiply = staticmethod(plus), staticmethod(times)

    def leaf(self, node: sp.Expr) -> Callable[[Any], Interval] | None:
        if node.is_Symbol:
            return lambda at: interval(side, ctx.prec) if type(side := at.get(node, LINE)) is Span else side
        if isinstance(node, sp.sin | sp.cos):
            return partial(self._wave, node.args[0], 0.5 * isinstance(node, sp.cos))
        if isinstance(node, sp.tan | sp.cot | sp.sec | sp.csc):  # through its sine and cosine, on the box itself
            return partial(self, _in_sine_and_cosine(node))
        return super().leaf(node)

    def constant(self, node: sp.Expr) -> Callable[[Any], Interval]:
        if node.is_Integer:
            exact = Interval(arb(node.p), arb(node.p))
            return lambda at: exact
        return lambda at: _constant(node, ctx.prec) or LINE

    def other(self, node: sp.Expr, at: Any) -> Interval:
        if not symbols_in(node) and (known := _constant(node, ctx.prec)):
            return known
        return hull(self(node.args[2], at).ends + self(node.args[3], at).ends) if isinstance(node, Root) else LINE

    def signs(self, value: Interval) -> Signs:
        return value.signs

    def either(self, formulas: Sequence[sp.Expr | None], at: Any) -> Interval:
        ends = [end for formula in formulas if formula is not None for end in self(formula, at).ends]
        return hull(ends) if ends else LINE

    def power(self, node: sp.Expr) -> Callable[[Interval, Interval], Interval]:
        if node.exp.is_Integer and abs(node.exp.p) < 2**60:
            return lambda base, _: whole_power(base, node.exp.p)
        return _power

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., Interval]:
        image = interval(Span(sp.S(record.image[0]), sp.S(record.image[1]), False, False)) if record.image else LINE
        parameters = record.parameters(args)
        courses = tuple(record.monotone(*parameters)) if all(p.is_Rational for p in parameters) else ()
        on_balls = BALLS.function(record, args)
        # A definition may divide by gamma, and so be 0 at its poles; intervals would leave those points out.
        inner = calls_in(template(record.definition, args)) if record.definition and record.flint else ()
        poles = [pole for call, other in inner for pole in other.poles(*call.args)]

        def on_part(*values: Interval) -> Interval:
            found = image
            box = dict(zip(args, values, strict=True))
            if (record.branches or record.definition) and all(self(u, box).signs == POSITIVE for u in poles):
                found = meet(found, self.indirectly(record, args, *values)) or found
            with suppress(NoValue):
                if record.flint and all(value.is_bounded for value in values):
                    found = meet(found, around(on_balls(*(value.ball for value in values)))) or found
            return found

        def on_courses(*values: Interval) -> Interval:
            def at(x: arb) -> arb:
                return by_flint(record, *record.with_variable([value.ball for value in values], x))

            ends, waiting = [], [values[record.variable]]
            for course in courses:
                source = _source(course, ctx.prec)
                ends += [
                    end for part in waiting if (inside := meet(part, source)) for end in _along(at, course, inside)
                ]
                waiting = [rest for part in waiting for rest in outside(part, source)]
            for part in waiting:
                there = record.with_variable(values, part)
                box = dict(zip(args, there, strict=True))
                if all(self(u, box).signs & SIGNS_OF[op] for u, op in template(record.domain, args)):
                    ends += on_part(*there).ends
            return (meet(hull(ends), image) or image) if ends else LINE

        if record.steps:
            return lambda u: hull((by_flint(record, x), False) if x.is_finite() else (x, True) for x in u[:2])
        if record.seamless:
            return partial(_seamless, record)
        return on_courses if courses else on_part

    def _wave(self, angle: sp.Expr, lead: float, at: Any) -> Interval:
        """The angle is taken over pi. Exact ends keep the sine of (0, pi) positive, which a rounded pi would not."""
        turns = times(self(angle, at), around(1 / arb.pi()))
        spans = tuple((symbol, at.get(symbol, Span())) for symbol in symbols_in(angle))
        if all(type(span) is Span for _, span in spans) and (
            any(_has_pi(span) for _, span in spans) or angle.has(sp.pi)
        ):
            exact = _linear_turns(angle, spans)
            turns = (exact and meet(exact, turns)) or turns
        return sine(plus(turns, around(arb(lead))))


_RANGES = _Ranges()


@lru_cache(maxsize=4096)
def _constant(node: sp.Expr, bits: int) -> Interval | None:
    with suppress(NoValue):
        return around(enclose(node, {}))
    return None


def _in_sine_and_cosine(node: sp.Expr) -> sp.Expr:
    record, args = record_of(node), slots(node.args)
    assert record and record.definition
    return exchanged(template(record.definition, args), {args[0]: node.args[0]})


@lru_cache(maxsize=256)
def _source(course: Monotone, bits: int) -> Interval:
    """An irrational end is the edge of the domain, so it may be rounded outwards."""
    low, high = sp.S(course.low), sp.S(course.high)
    return interval(Span(low, high, bool(low.is_infinite), bool(high.is_infinite)), bits)


@lru_cache(maxsize=256)
def _limit(value: Any, bits: int) -> End:
    return (
        (INFINITY if value > 0 else -INFINITY, True) if value in (sp.oo, -sp.oo) else (enclose(sp.S(value), {}), False)
    )


def _along(function: Callable[[arb], arb], course: Monotone, part: Interval) -> tuple[End, End]:
    """The ends of the image of a part of the course. They stay inside the limits, which no inner point reaches."""
    source, ends, bounds = _source(course, ctx.prec), [], []
    for edge, limit in zip(source[:2], course[2:], strict=True):
        value, is_open = (function(edge), False) if limit is None else _limit(limit, ctx.prec)
        bounds.append((value, is_open or not edge.is_finite()))
    for x, is_open in part.ends:
        known = bounds[0] if x == source.low else bounds[1] if x == source.high else (function(x), False)
        ends.append((known[0], is_open or known[1]))
    if bounds[0][0] < ends[0][0] < ends[1][0] < bounds[1][0]:
        return ends[0], ends[1]
    missed = (
        sp.S(exact).is_Number and not meet(part, Interval(x, x)) for exact, x in zip(course, source[:2], strict=False)
    )
    whole = hull((value, is_open or miss) for (value, is_open), miss in zip(bounds, missed, strict=True))
    return (meet(hull(ends), whole) or whole).ends


def _seamless(record: Function, *parts: Interval) -> Interval:
    """An absolute value, or the greatest or least of several values."""
    if len(parts) == 1:
        return magnitude(parts[0])
    if record.name == "Min":
        return minus(_seamless(_record("Max"), *map(minus, parts)))
    found = hull(end for part in parts for end in part.ends)
    for part in parts:
        found = meet(found, Interval(part.low, INFINITY, part.low_open, True)) or found
    return found


def _record(name: str) -> Function:
    record = record_for(name)
    assert record
    return record


_EXP, _LOG = (_RANGES.function(_record(name), slots([sp.S.One])) for name in ("exp", "log"))


def _power(base: Interval, exponent: Interval) -> Interval:
    if exponent.low == 0.5 == exponent.high and (real := meet(base, Interval(NOUGHT, INFINITY, False, True))):
        return hull((x.sqrt() if x.is_finite() else x, is_open) for x, is_open in real.ends)
    whole = base.low < 0 and (not exponent.is_bounded or exponent.ball.contains_integer())
    size = _EXP(times(exponent, _LOG(magnitude(base) if whole else base)))
    # A negative base has a power of either sign where the exponent is whole.
    ends = size.ends + (minus(size).ends if whole else ())
    return hull(ends + ((NOUGHT, False),) * (0 in base.signs))


@lru_cache(maxsize=1024)
def _has_pi(span: Span) -> bool:
    return bool(span.low.has(sp.pi) or span.high.has(sp.pi))


@lru_cache(maxsize=1024)
def _linear_turns(angle: sp.Expr, spans: tuple[tuple[sp.Symbol, Span], ...]) -> Interval | None:
    box, total = dict(spans), around(NOUGHT)
    for term in sp.Add.make_args(sp.expand_mul(angle)):
        slope, symbol = term.as_independent(*box, as_Add=False) if box else (term, sp.S.One)
        span = Span(sp.S.One, sp.S.One, False, False) if symbol == 1 else box.get(symbol)
        if span is None or span.low.is_infinite or span.high.is_infinite:
            return None
        low, high = (range_of(slope * end / sp.pi, {}) for end in (span.low, span.high))
        ends = [(x, is_open) for part, is_open in ((low, span.low_open), (high, span.high_open)) for x in part[:2]]
        if 0 in range_of(slope, {}).signs:
            return None
        total = plus(total, hull(ends))
    return total
