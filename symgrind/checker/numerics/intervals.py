"""Intervals by their two ends, which may be open or infinite. Balls cannot say that x > 0 makes 1/x > 0."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from flint import arb

from symgrind.checker.numerics.conditions import POSITIVE, SIGNS_OF, Signs

INFINITY, NOUGHT, UNIT = arb.pos_inf(), arb(0), arb(1)
End = tuple[arb, bool]  # a ball that holds a value or a limit, and whether the value is never taken


class Interval(NamedTuple):
    """Both ends are exact. They are rounded outwards, which keeps an open end open."""

    low: arb
    high: arb
    low_open: bool = False
    high_open: bool = False

    @property
    def ends(self) -> tuple[End, End]:
        return (self.low, self.low_open), (self.high, self.high_open)

    @property
    def is_bounded(self) -> bool:
        return bool(self.low.is_finite() and self.high.is_finite())

    @property
    def ball(self) -> arb:
        return self.low.union(self.high)

    @property
    def signs(self) -> Signs:
        if self.low > NOUGHT or self.high < NOUGHT:
            return POSITIVE if self.low > NOUGHT else SIGNS_OF["<"]
        below, above = self.low < NOUGHT, self.high > NOUGHT
        has_zero = (below or not self.low_open) and (above or not self.high_open)
        return Signs(sign for sign, taken in ((-1, below), (0, has_zero), (1, above)) if taken)


LINE = Interval(-INFINITY, INFINITY, True, True)


def _down(value: arb) -> arb:
    return value if value.is_exact() and not value.is_nan() else value.lower() if value.is_finite() else -INFINITY


def _up(value: arb) -> arb:
    return value if value.is_exact() and not value.is_nan() else value.upper() if value.is_finite() else INFINITY


def around(value: arb) -> Interval:
    return Interval(value.lower(), value.upper()) if value.is_finite() else LINE


def hull(ends: Iterable[End]) -> Interval:
    low, high, low_open, high_open = INFINITY, -INFINITY, True, True
    for value, is_open in ends:
        below, above = _down(value), _up(value)
        if below <= low:
            low, low_open = below, is_open and (low_open or below < low)
        if above >= high:
            high, high_open = above, is_open and (high_open or above > high)
    return Interval(low, high, low_open, high_open)


def meet(a: Interval, b: Interval) -> Interval | None:
    """The common part, if there is one."""
    low, high = a.low if a.low >= b.low else b.low, a.high if a.high <= b.high else b.high
    low_open = (a.low_open and a.low == low) or (b.low_open and b.low == low)
    high_open = (a.high_open and a.high == high) or (b.high_open and b.high == high)
    if low > high or (low == high and (low_open or high_open)):
        return None
    return Interval(low, high, low_open, high_open)


def plus(a: Interval, b: Interval) -> Interval:
    return Interval(_down(a.low + b.low), _up(a.high + b.high), a.low_open or b.low_open, a.high_open or b.high_open)


def minus(a: Interval) -> Interval:
    return Interval(_down(-a.high), _up(-a.low), a.high_open, a.low_open)


def times(a: Interval, b: Interval) -> Interval:
    """Two corners are enough if neither is negative, or if one keeps away from zero."""
    if not (a.low > NOUGHT or a.high < NOUGHT or (a.low >= NOUGHT and b.low >= NOUGHT)):
        if not (b.low > NOUGHT or b.high < NOUGHT):
            return hull([_corner(*x, *y) for x in a.ends for y in b.ends])
        a, b = b, a
    rising = a.low >= NOUGHT
    (small, large), (least, greatest) = (a.ends, b.ends) if rising else (a.ends[::-1], b.ends[::-1])
    low, low_open = _corner(*(small if (least[0] >= NOUGHT) == rising else large), *least)
    high, high_open = _corner(*(large if (greatest[0] >= NOUGHT) == rising else small), *greatest)
    return Interval(_down(low), _up(high), low_open, high_open)


def _corner(x: arb, x_open: bool, y: arb, y_open: bool) -> End:
    if x.is_zero() or y.is_zero():
        return NOUGHT, (x_open or not x.is_zero()) and (y_open or not y.is_zero())
    if x.is_finite() and y.is_finite():
        return x * y, x_open or y_open
    return INFINITY if (x > 0) == (y > 0) else -INFINITY, True


def reciprocal(a: Interval) -> Interval:
    if a.low < 0 < a.high or a.low == 0 == a.high:
        return LINE
    pole = INFINITY if a.high > 0 else -INFINITY
    return hull((pole, True) if x.is_zero() else (1 / x, o) if x.is_finite() else (NOUGHT, True) for x, o in a.ends)


def magnitude(a: Interval) -> Interval:
    return hull([(abs(x), is_open) for x, is_open in a.ends] + [(NOUGHT, False)] * (a.low < 0 < a.high))


def whole_power(a: Interval, count: int) -> Interval:
    if count <= 0:
        return reciprocal(whole_power(a, -count)) if count else around(UNIT)
    return hull((x**count if x.is_finite() else x, o) for x, o in (a if count % 2 else magnitude(a)).ends)


def sine(turns: Interval) -> Interval:
    """The image of t under sin(pi*t)."""
    if not (turns.is_bounded and turns.high - turns.low < 2 and abs(turns.low) < 2**40):
        return Interval(-UNIT, UNIT)
    first = int(float(turns.low)) - 2
    peaks = [(arb(-1 if k % 2 else 1), False) for k in range(first, first + 6) if turns.low < k + 0.5 < turns.high]
    return meet(hull([(t.sin_pi(), is_open) for t, is_open in turns.ends] + peaks), Interval(-UNIT, UNIT)) or LINE


def outside(a: Interval, b: Interval) -> list[Interval]:
    """The parts of `a` that are not in `b`."""
    sides = (Interval(-INFINITY, b.low, True, not b.low_open), Interval(b.high, INFINITY, not b.high_open, True))
    return [part for side in sides if (part := meet(a, side))]
