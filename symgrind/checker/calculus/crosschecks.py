"""mpmath's opinion of an exact value, at one point of the parameters.

Each check returns what was confirmed, or nothing if the numbers do not settle. It raises Disagreement if they settle
on another value.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import add, mul
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.ball_functions import NoValue, Unsure
from symgrind.checker.balls import Point, balls, nodes, precision, trace
from symgrind.checker.calculus.outcomes import INFINITE, Disagreement
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.guards import as_written
from symgrind.checker.multiprecision import approximate
from symgrind.checker.sampling import ordinary_points

_DIGITS = 15
_HUGE = 10**200
_STEPS = (4, 16, 64, *(10**power for power in (3, 6, 12, 24, 48)))
_TERMS = (25, 50, 100, 200)


def check_integral(integrand: sp.Expr, x: sp.Symbol, cuts: Sequence[sp.Expr], value: sp.Expr, given: Parameters) -> str:
    gaps = []
    for point in _sample(given, value) if value not in INFINITE and len(cuts) < 20 else ():
        for digits in (_DIGITS, 2 * _DIGITS):
            with mpmath.workdps(digits), suppress(NoValue):
                found, error = _quadrature(as_written(integrand), x, [approximate(cut, point) for cut in cuts], point)
                exact = _precisely(value, point)
                gaps.append(abs(found - exact))
                if gaps[-1] <= 1e-9 * abs(exact) or (error < 1e-12 and gaps[-1] < 1e-12 and not exact):
                    return f"mpmath's quadrature agrees{_where(point)}"
                if error > 1e-8 * gaps[-1]:
                    return ""
        if len(gaps) == 2 and abs(gaps[0] - gaps[1]) < 1e-6 * gaps[1]:
            raise Disagreement(f"an exact argument gives {mpmath.nstr(exact)}, but quadrature {mpmath.nstr(found)}")
    return ""


def check_limit(function: sp.Expr, x: sp.Symbol, end: sp.Expr, side: int, value: sp.Expr, given: Parameters) -> str:
    for point in _sample(given, value):
        if _tends_to(values_towards(function, x, end, side, point), value, point):
            return f"mpmath's values of the function approach it{_where(point)}"
    return ""


def check_series(
    kind: type, term: sp.Expr, k: sp.Symbol, ends: Sequence[sp.Expr], value: sp.Expr, given: Parameters
) -> str:
    name = "sum" if kind is sp.Sum else "product"
    for point in _sample(given, value):
        with mpmath.workdps(4 * _DIGITS), suppress(NoValue):
            low, high = (approximate(end, point) for end in ends)
            count = _TERMS[-1] if high == mpmath.inf else int(high - low) + 1
            if not 0 < count <= _TERMS[-1]:
                return ""
            _tame(term, {**point, k: Fraction(int(low) + count - 1)})
            terms = [approximate(as_written(term), {**point, k: int(low) + j}) for j in range(count)]
            partial = list(accumulate(terms, add if kind is sp.Sum else mul))
            if high != mpmath.inf:
                if abs(partial[-1] - _precisely(value, point)) > 1e-10 * max(map(abs, partial)):
                    raise Disagreement(f"an exact argument and mpmath's {name} of the terms disagree")
                return f"mpmath's {name} of the terms agrees{_where(point)}"
            if _tends_to([partial[n - 1] for n in _TERMS], value, point):
                return f"mpmath's partial {name}s approach it{_where(point)}"
    return ""


def values_towards(function: sp.Expr, x: sp.Symbol, end: sp.Expr, side: int, point: Point) -> list[mpmath.mpf]:
    """The function ever closer to the end, for as long as it can be computed."""
    values, t = [], sp.Dummy("t")
    path = t * sp.sign(end) if end in INFINITE else end + side / t
    with sp.evaluate(False):
        along = as_written(function).xreplace({x: path})
    for step in _STEPS:
        try:
            values.append(_tame(along, {**point, t: step + Fraction(0 if x.is_integer else 3, 7)}))
        except NoValue:
            if values:
                break
    return values


def _tame(expr: sp.Expr, point: Point) -> mpmath.mpf:
    """Balls go first, to find how many digits cancel and to keep towers of exponentials from mpmath."""
    for bits in (256, 1024):
        with precision(bits), suppress(Unsure):
            values = trace(as_written(expr), balls(point))
            value_of = dict(zip(nodes(as_written(expr)), values, strict=True))
            growing = [node.args[-1] for node in value_of if node.is_Pow or (node.is_Function and node.func != sp.log)]
            if not all(abs(value_of[part]) < _HUGE for part in growing if part in value_of):
                break
            if values[-1].rel_accuracy_bits() > 150 or (bits > 256 and values[-1].rad() < 1e-200):
                with mpmath.workprec(bits):
                    return approximate(as_written(expr), point)
    raise Unsure


def _tends_to(values: list[Any], value: sp.Expr, point: Point) -> bool:
    if len(values) < 3:
        return False
    with mpmath.workdps(4 * _DIGITS):
        try:
            target = _precisely(value, point)
        except NoValue:
            return False
        moves = [b - a for a, b in pairwise(values[-3:])]
        gaps = [abs(found - target) for found in values[-3:]]
        size = abs(values[-1]) if value in INFINITE else min(gaps[-1], abs(values[-1]))
        if abs(moves[1]) <= abs(moves[0]) < 1e-9 * size and gaps[-1] > 1e-10 * abs(values[-1]) + 1e-30:
            raise Disagreement(f"an exact argument gives {value}, but the values settle at {mpmath.nstr(values[-1])}")
        if value in INFINITE:
            return all(move * target > 0 for move in moves) and abs(moves[1]) > abs(moves[0]) / 2
        return bool(gaps[-1] < 1e-10 * abs(target) + 1e-30 or (gaps[2] < 0.8 * gaps[1] < 0.64 * gaps[0]))


def _quadrature(integrand: sp.Expr, x: sp.Symbol, cuts: list[Any], point: Mapping[sp.Symbol, Any]) -> tuple[Any, Any]:
    def function(at: Any) -> Any:
        return 0 if at in cuts else approximate(integrand, {**point, x: at})

    if max(map(abs, cuts)) == mpmath.inf:  # a tower of exponentials far out would exhaust the memory
        far = max(cuts, key=abs)
        _tame(integrand, {**point, x: Fraction(int(mpmath.sign(far)) * 10**40)})
    return mpmath.quad(function, cuts, error=True, maxdegree=mpmath.mp.dps // _DIGITS + 4)


def _precisely(value: sp.Expr, point: Point) -> Any:
    with mpmath.workdps(6 * _DIGITS):
        return approximate(value, point)


def _sample(given: Parameters, value: sp.Expr) -> Iterator[Point]:
    return ordinary_points(given.domain.including(value.free_symbols), 1)


def _where(point: Point) -> str:
    return " at one point of the parameters" if point else ""
