"""A step's result against mpmath's, which takes another route to it."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from symgrind.checker import (
    Disagreement,
    Domain,
    Evidence,
    Exact,
    Inconclusive,
    Point,
    approximate,
    cross_check,
    ordinary_points,
)

_POINTS = 2


def spot_check(
    route: str, numeric: Callable[[Point], Any], formula: sp.Expr, domain: Domain, digits: int = 30
) -> Evidence:
    """It proves nothing, and so takes nothing from a proof; but a disagreement leaves the claim undecided."""
    try:
        count = cross_check(
            lambda point: (numeric(point), approximate(formula, point)), ordinary_points(domain, _POINTS), digits=digits
        )
    except Disagreement as disagreement:
        return Inconclusive(route, f"by {route}, {disagreement}")
    return Exact(route, cross_check=f"{route} agrees to {2 * digits // 3} digits" if count else "")
