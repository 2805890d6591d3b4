"""Limits, derivatives, integrals and series from values of the function alone. When in doubt they raise Unsure."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any

from mpmath import mp

from soak.balls import Ball, Divergent, Number, Undefined, Unsure, add, ball, divide, rounded, sign, size, subtract

Function = Callable[[Number], Number]

_DISTANCES = [Fraction(7, 10**n) for n in (9, 17, 25)]
_MAX_TERMS = 200


def limit_from(sides: Iterable[int], function: Function, scale: Fraction) -> Number:
    """The limit as the argument tends to 0 with each of the signs. A side on which nothing is real does not count."""
    found = []
    for side in sides:
        try:
            values = [function(side * scale * distance) for distance in _DISTANCES]
        except Undefined:
            continue
        found.append(_settled(*values))
    if not found:
        raise Unsure
    if len(found) == 1 or (isinstance(found[0], Fraction) and found[0] == found[1]):
        return found[0]
    gap = ball(subtract(*found))
    if abs(gap.mid) > gap.radius:
        raise Divergent
    return Ball(ball(found[0]).mid, 2 * gap.radius)


def _settled(far: Number, near: Number, nearest: Number) -> Number:
    """What three values tend to, if each step is much smaller than the one before."""
    if isinstance(far, Fraction) and isinstance(near, Fraction) and isinstance(nearest, Fraction):
        simple = nearest.limit_denominator(10**4)
        if abs(nearest - simple) * 10**12 <= abs(near - simple) * 10**6 <= min(abs(far - simple), Fraction(1)):
            return simple
    first, second = ball(subtract(near, far)), ball(subtract(nearest, near))
    if abs(second.mid) <= abs(first.mid) / 100 + second.radius:
        return Ball(ball(nearest).mid, ball(nearest).radius + 10 * (abs(second.mid) + second.radius))
    if 10**6 < size(nearest) > 10**3 * size(near) > 10**6 * size(far) and sign(nearest) == sign(near) == sign(far):
        raise Divergent
    raise Unsure


def derivative(function: Function, x: Number, order: int, scale: Fraction) -> Number:
    """The common limit of the difference quotients on both sides. At a kink or a jump it is Undefined."""
    if order > 1:
        derivative(function, x, order - 1, scale)
    here = function(x)

    def quotient(step: Number) -> Number:
        assert isinstance(step, Fraction)
        try:
            values = [here, *(function(add(x, i * step)) for i in range(1, order + 1))]
        except Undefined:
            raise Unsure from None  # whether a derivative from one side counts is not laid down
        while len(values) > 1:
            values = [divide(subtract(after, before), step) for before, after in pairwise(values)]
        return values[0]

    try:
        return limit_from((1, -1), quotient, scale)
    except Divergent:
        raise Undefined from None


def integral(function: Function, low: Any, high: Any, kinks: Iterable[Any]) -> Ball:
    """Tanh-sinh quadrature, twice, with the range cut in different places. The two must agree."""
    digits = mp.dps

    def integrand(x: Any) -> Any:
        with mp.workdps(digits):
            value = ball(function(Ball(x, 0)))
        return value.mid

    start, end = sorted((low, high))
    left = start if mp.isfinite(start) else min(end, 0) - 3
    right = end if mp.isfinite(end) else max(start, 0) + 3
    cuts = {start, end, *(kink for kink in kinks if start < kink < end)}
    with mp.workdps(12):
        (one, error), (other, _) = (
            mp.quad(integrand, sorted({*cuts, left + share * (right - left)}), error=True, maxdegree=4)
            for share in (0.37, 0.71)
        )
    doubt = abs(one - other) + error + 1e-11 * (1 + abs(one))
    if not doubt < 1e-7 * (1 + abs(one)):
        raise Unsure
    return Ball(one if low < high else -one, 1000 * doubt)


def series(term: Function, first: int) -> Ball:
    """A sum to infinity, if its terms fall geometrically until they no longer count."""
    terms = [term(Fraction(k)) for k in range(first, first + _MAX_TERMS)]
    total = ball(reduce(add, terms))
    middle, last = (max(map(size, terms[end - 12 : end])) for end in (_MAX_TERMS // 2, _MAX_TERMS))
    if not last < middle * 1e-10:
        raise Unsure
    return rounded(total.mid, total.radius + 1000 * last)
