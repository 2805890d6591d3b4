"""An interval that holds every value that an expression takes on a box, wherever it is defined there."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache, partial, reduce

import sympy as sp
from flint import arb, fmpq

from symgrind.checker.ball_functions import FUNCTIONS, SIGNS_OF, NoValue
from symgrind.checker.balls import enclose, precision
from symgrind.checker.bounds.intervals import (
    ABOVE_ZERO,
    FROM_ZERO,
    INFINITY,
    LINE,
    NOUGHT,
    UNIT,
    End,
    Interval,
    around,
    greatest,
    hull,
    magnitude,
    meet,
    minus,
    monotone,
    plus,
    reciprocal,
    sine,
    times,
    whole_power,
)
from symgrind.checker.domain import Span
from symgrind.model.roots import Root

Box = Mapping[sp.Symbol, Span]
BITS = 128


with precision(BITS):
    _PI, _BRANCH = arb.pi(), (-arb(-1).exp()).lower()
_BOTTOM, _TOP = (-INFINITY, True), (INFINITY, True)
_WITHIN_ONE = Interval(-UNIT, UNIT)
# The source of each strictly monotone function, and its limits at the two ends.
_MONOTONE = {
    "exp": (LINE, (NOUGHT, True), _TOP),
    "log": (ABOVE_ZERO, _BOTTOM, _TOP),
    **dict.fromkeys(("sinh", "asinh", "erfi"), (LINE, _BOTTOM, _TOP)),
    **dict.fromkeys(("tanh", "erf"), (LINE, (-UNIT, True), (UNIT, True))),
    "erfc": (LINE, (arb(2), True), (NOUGHT, True)),
    "atan": (LINE, (_PI * -0.5, True), (_PI * 0.5, True)),
    "asin": (_WITHIN_ONE, (_PI * -0.5, False), (_PI * 0.5, False)),
    "acos": (_WITHIN_ONE, (_PI, False), (NOUGHT, False)),
    "atanh": (Interval(-UNIT, UNIT, True, True), _BOTTOM, _TOP),
    "acosh": (Interval(UNIT, INFINITY, False, True), (NOUGHT, False), _TOP),
    "cosh": (FROM_ZERO, (UNIT, False), _TOP),
}
_OF_RECIPROCAL = {"asec": "acos", "acsc": "asin", "acoth": "atanh", "asech": "acosh", "acsch": "asinh"}
_RECIPROCAL_OF = {"coth": "tanh", "sech": "cosh", "csch": "sinh"}
CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)


def range_of(expr: sp.Expr, box: Box, bits: int = BITS) -> Interval:
    with precision(bits):
        return _Ranges(box, bits).of(expr)


@lru_cache(maxsize=4096)
def interval(span: Span, bits: int = BITS) -> Interval:
    low = -INFINITY if span.low is sp.S.NegativeInfinity else range_of(span.low, {}, bits).low
    high = INFINITY if span.high is sp.oo else range_of(span.high, {}, bits).high
    return Interval(low, high, span.low_open, span.high_open)


class _Ranges:
    def __init__(self, box: Box, bits: int) -> None:
        self.box, self.bits = box, bits
        self.known: dict[sp.Expr, Interval] = {}

    def of(self, node: sp.Expr) -> Interval:
        found = self.known.get(node)
        if found is None:
            found = self.known[node] = self._compute(node)
        return found

    def _compute(self, node: sp.Expr) -> Interval:
        if node.is_Symbol:
            return interval(self.box[node], self.bits) if node in self.box else LINE
        if node.is_Rational:
            return around(arb(fmpq(node.p, node.q)))
        if node.is_Add or node.is_Mul:
            return reduce(plus if node.is_Add else times, map(self.of, node.args))
        if node.is_Pow:
            base, exponent = node.args
            if exponent.is_Integer and abs(exponent.p) < 2**60:
                return whole_power(self.of(base), exponent.p)
            return _power(self.of(base), self.of(exponent))
        if isinstance(node, CIRCULAR):
            return _circular(type(node).__name__, self._turns(node.args[0]))
        if isinstance(node, sp.Piecewise):
            return self._pieces(node)
        if type(node).__name__ in FUNCTIONS and not isinstance(node, sp.core.function.AppliedUndef):
            return _function(type(node).__name__, *map(self.of, node.args))
        if not node.free_symbols:
            try:
                return around(enclose(node, {}))
            except NoValue:
                return LINE
        return hull(self.of(node.args[2]).ends + self.of(node.args[3]).ends) if isinstance(node, Root) else LINE

    def _turns(self, angle: sp.Expr) -> Interval:
        """The angle over pi. Exact ends keep the sine of (0, pi) positive, which a rounded pi would not."""
        rounded = times(self.of(angle), around(1 / arb.pi()))
        spans = tuple((symbol, self.box.get(symbol, Span())) for symbol in angle.free_symbols)
        exact = _linear_turns(angle, spans) if any(_has_pi(span) for _, span in spans) or angle.has(sp.pi) else None
        return (exact and meet(exact, rounded)) or rounded

    def _pieces(self, node: sp.Piecewise) -> Interval:
        ends: list[End] = []
        for value, condition in node.args:
            truth = self._truth(condition)
            ends += self.of(value).ends if True in truth else ()
            if False not in truth:
                break
        return hull(ends) if ends else LINE

    def _truth(self, condition: sp.Basic) -> set[bool]:
        if isinstance(condition, sp.And | sp.Or):
            parts, decisive = [self._truth(part) for part in condition.args], isinstance(condition, sp.Or)
            if {decisive} in parts:
                return {decisive}
            return set.union(*parts)
        if isinstance(condition, sp.core.relational.Relational):
            gap = plus(self.of(condition.lhs), minus(self.of(condition.rhs)))
            return {sign in SIGNS_OF[condition.rel_op] for sign in gap.signs}
        return {True} if condition is sp.true else {True, False}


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


def _circular(name: str, turns: Interval) -> Interval:
    sin, cos = sine(turns), sine(plus(turns, around(arb(0.5))))
    if name in ("tan", "cot"):
        return times(sin, reciprocal(cos)) if name == "tan" else times(cos, reciprocal(sin))
    plain = sin if name in ("sin", "csc") else cos
    return plain if name in ("sin", "cos") else reciprocal(plain)


def _power(base: Interval, exponent: Interval) -> Interval:
    if exponent.low == 0.5 == exponent.high:
        return monotone(arb.sqrt, base, FROM_ZERO, (NOUGHT, False), _TOP)
    whole = base.low < 0 and (not exponent.is_bounded or exponent.ball.contains_integer())
    size = _function("exp", times(exponent, _function("log", magnitude(base) if whole else base)))
    # A negative base has a power of either sign where the exponent is whole.
    ends = size.ends + (minus(size).ends if whole else ())
    return hull(ends + ((NOUGHT, False),) * (0 in base.signs))


def _function(name: str, *parts: Interval) -> Interval:
    first = parts[0]
    if name in _MONOTONE:
        return monotone(getattr(arb, name), magnitude(first) if name == "cosh" else first, *_MONOTONE[name])
    if name in _RECIPROCAL_OF:
        return reciprocal(_function(_RECIPROCAL_OF[name], first))
    if name in _OF_RECIPROCAL:
        return _function(_OF_RECIPROCAL[name], reciprocal(first))
    if name in _OTHERS:
        return _OTHERS[name](*parts)
    return _by_balls(name, *parts)


def _by_balls(name: str, *parts: Interval) -> Interval:
    try:
        return around(FUNCTIONS[name](*(part.ball for part in parts))) if all(p.is_bounded for p in parts) else LINE
    except NoValue:
        return LINE


def _steps(function: Callable[[arb], arb], a: Interval) -> Interval:
    return hull((function(x), False) if x.is_finite() else (x, True) for x in a[:2])


def _lambert(a: Interval, branch: Interval | None = None) -> Interval:
    """Within rounding of -1/e, arb has no finite bounds, and the whole image stands in."""
    if branch is None or branch.low == 0 == branch.high:
        return monotone(arb.lambertw, a, Interval(_BRANCH, INFINITY, False, True), (-UNIT, False), _TOP)
    if not branch.low == -1 == branch.high:
        return LINE
    return monotone(lambda x: x.lambertw(-1), a, Interval(_BRANCH, NOUGHT, False, True), (-UNIT, False), _BOTTOM)


def _gamma(a: Interval) -> Interval:
    """On the positive numbers it falls to a least value, between 1.46 and 1.47, and then rises."""
    if a.signs != {1}:
        return _by_balls("gamma", a)
    ends = [(x.gamma(), is_open) if x.is_finite() and 0 < x < 1e15 else _TOP for x, is_open in a.ends]
    bottom = meet(a, Interval(arb(1.46), arb(1.47)))
    ends += _by_balls("gamma", bottom).ends if bottom else ()
    return hull([*ends, (arb(1e15).gamma(), False)] if a.low >= 1e15 else ends)


def _polygamma(order: Interval, a: Interval) -> Interval:
    """For x > 0 it is (-1)**(m + 1)*m!*zeta(m + 1, x), and that Hurwitz function falls from infinity to 0."""
    m = order.low
    if not (m == order.high and m.is_integer() and 0 <= m < 100 and a.signs == {1}):
        return LINE
    if m == 0:
        return monotone(arb.digamma, a, ABOVE_ZERO, _BOTTOM, _TOP)
    hurwitz = monotone((m + 1).zeta, a, ABOVE_ZERO, _TOP, (NOUGHT, True))
    return times(hurwitz, around((-1) ** int(float(m) + 1) * (m + 1).gamma()))


def _heaviside(a: Interval, at_zero: Interval) -> Interval:
    return hull(end for sign in a.signs for end in (around(arb(int(sign > 0))) if sign else at_zero).ends)


def _acot(a: Interval) -> Interval:
    return _function("atan", LINE if 0 in a.signs else reciprocal(a))._replace(high_open=False)


_OTHERS: dict[str, Callable[..., Interval]] = {
    "Abs": magnitude,
    "sign": lambda a: hull((arb(sign), False) for sign in a.signs),
    "Heaviside": _heaviside,
    "floor": partial(_steps, arb.floor),
    "ceiling": partial(_steps, arb.ceil),
    "Max": lambda *parts: reduce(greatest, parts),
    "Min": lambda *parts: minus(reduce(greatest, map(minus, parts))),
    "LambertW": _lambert,
    "acot": _acot,
    "gamma": _gamma,
    "polygamma": _polygamma,
    "factorial": lambda a: _gamma(plus(a, around(UNIT))),
}
