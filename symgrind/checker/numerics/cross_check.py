"""The one cross-check: mpmath takes a route of its own to what an exact argument has found.

It proves nothing, and so takes nothing from a proof. But a gap that stays the same when the digits are doubled is no
rounding error, and then neither route is to be trusted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.numerics.conditions import SIGNS_OF, NoValue
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.multiprecision import approximate

Route = Callable[[Point], tuple[Any, Any]]  # two values, at mpmath's current precision, that should stand in a relation


class Disagreement(Exception):
    def __init__(self, found: Any, expected: Any, point: Point) -> None:
        super().__init__(
            f"mpmath finds {mpmath.nstr(found, 12)} where an exact argument gives {mpmath.nstr(expected, 12)}"
        )
        self.point = point


def cross_check(
    route: Route, points: Iterable[Point], op: str = "=", digits: int = 50, converging: bool = False
) -> int:
    """At how many of the points the route confirms the relation. Raises Disagreement if it contradicts it.

    A route that is `converging`, as one to a limit is, confirms an equation if more digits bring it closer.
    """
    confirmed = 0
    for point in points:
        with suppress(NoValue):
            confirmed += _confirms(route, point, op, digits, converging)
    return confirmed


def _confirms(route: Route, point: Point, op: str, digits: int, converging: bool) -> bool:
    gaps = []
    for working in (digits, 2 * digits):
        with mpmath.workdps(working):
            found, expected = route(point)
            gaps.append(found - expected)
            is_close = abs(gaps[-1]) <= max(abs(found), abs(expected)) * mpmath.mpf(10) ** (-2 * digits // 3)
            if is_close if op == "=" else not is_close and mpmath.sign(gaps[-1]) in SIGNS_OF[op]:
                return True
    if not is_close and abs(gaps[0] / gaps[1] - 1) < 1e-6:
        raise Disagreement(found, expected, point)
    if converging:
        return bool(abs(gaps[1]) < 0.8 * abs(gaps[0]))
    return 0 in SIGNS_OF[op] and (is_close or bool(abs(gaps[1]) < mpmath.mpf(10) ** -digits))


def both_sides(lhs: sp.Expr, rhs: sp.Expr) -> Route:
    return lambda point: (approximate(lhs, point), approximate(rhs, point))


def agreement(count: int, route: str = "mpmath") -> str:
    """In words."""
    return f"{route} agrees" + f" at {count} points" * (count > 1) if count else ""
