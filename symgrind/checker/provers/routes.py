"""mpmath's own routes to a limit, an integral or a sum, for the cross-check at one point of the parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.expressions.binders import Binder
from symgrind.checker.expressions.evaluation import as_written
from symgrind.checker.numerics.balls import BALLS, balls, precision
from symgrind.checker.numerics.conditions import NoValue, Unsure
from symgrind.checker.numerics.cross_check import agreement, cross_check
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.sampling import named_whole_numbers, ordinary_points
from symgrind.model.substitution import exchanged

_DIGITS = 15
_HUGE = 10**200
_MAX_TERMS = 200


def check_limit(function: sp.Expr, x: sp.Symbol, end: sp.Expr, side: int, value: sp.Expr, given: Parameters) -> str:
    distance = sp.Dummy("distance")
    along = exchanged(as_written(function), {x: distance * sp.sign(end) if end in INFINITE else end + side / distance})

    beyond = max(named_whole_numbers([function]), default=1)  # nothing is close that is not past the constants

    def closer(point: Point) -> Any:
        """More digits go with a point that is closer to the end; but a tower of exponentials is taken nearby."""
        for far in (beyond * 10**mpmath.mp.dps, 3 ** (mpmath.mp.dps // 8)):
            with suppress(NoValue):
                return _tame(along, {**point, distance: far + Fraction(0 if x.is_integer else 3, 7)})
        raise Unsure

    return "mpmath's values of the function approach it" * _is_confirmed(closer, value, given, converging=True)


def check_integral(integrand: sp.Expr, x: sp.Symbol, cuts: Sequence[sp.Expr], value: sp.Expr, given: Parameters) -> str:
    body = as_written(integrand)

    def quadrature(point: Point) -> Any:
        ends = [approximate(cut, point) for cut in cuts]
        for far in (end for end in ends if mpmath.isinf(end)):  # a tower of exponentials would exhaust the memory
            _tame(body, {**point, x: Fraction(int(mpmath.sign(far)) * 10**40)})
        degree = mpmath.mp.dps // _DIGITS + 4
        return mpmath.quad(lambda at: 0 if at in ends else approximate(body, {**point, x: at}), ends, maxdegree=degree)

    is_fit = value not in INFINITE and len(cuts) < 20
    return agreement(is_fit and _is_confirmed(quadrature, value, given), "mpmath's quadrature")


def check_series(binder: Binder, value: sp.Expr, given: Parameters) -> str:
    term, k, is_endless = as_written(binder.body), binder.variable, binder.ends[1] == sp.oo

    def partial_value(point: Point) -> Any:
        low, high = (approximate(end, point) for end in binder.ends)
        count = 4 * mpmath.mp.dps if is_endless else high - low + 1
        if not 0 < count <= _MAX_TERMS or mpmath.isinf(low):
            raise Unsure
        _tame(term, {**point, k: Fraction(int(low + count) - 1)})
        terms = [approximate(term, {**point, k: int(low) + j}) for j in range(int(count))]
        return mpmath.fsum(terms) if binder.kind is sp.Sum else mpmath.fprod(terms)

    words = "mpmath's partial values approach it" if is_endless else "mpmath agrees, taking the terms one by one"
    return words * _is_confirmed(partial_value, value, given, converging=is_endless)


def _is_confirmed(route: Callable[[Point], Any], value: sp.Expr, given: Parameters, converging: bool = False) -> bool:
    def pair(point: Point) -> tuple[Any, Any]:
        if value in INFINITE:
            return 1 / (route(point) or 1), mpmath.mpf(0)
        with mpmath.workdps(6 * _DIGITS):
            exact = approximate(value, point)
        return route(point), exact

    points = ordinary_points(given.domain.including(value.free_symbols), 1)
    return bool(cross_check(pair, points, digits=_DIGITS, converging=converging))


def _tame(expr: sp.Expr, point: Point) -> mpmath.mpf:
    """Balls go first, to find how many digits cancel and to keep towers of exponentials from mpmath."""
    for bits in (256, 1024):
        with precision(bits), suppress(Unsure):
            value_of = dict(zip(BALLS.nodes(expr), BALLS.trace(expr, balls(point)), strict=True))
            growing = [node.args[-1] for node in value_of if node.is_Pow or (node.is_Function and node.func != sp.log)]
            if not all(abs(value_of[part]) < _HUGE for part in growing if part in value_of):
                break
            if value_of[expr].rel_accuracy_bits() > 150 or (bits > 256 and value_of[expr].rad() < 1e-200):
                with mpmath.workprec(bits):
                    return approximate(expr, point)
    raise Unsure
