"""A step's result against mpmath's, which takes another route to it."""

from collections.abc import Callable

import mpmath
import sympy as sp

from symgrind.checker.ball_functions import NoValue
from symgrind.checker.balls import Point
from symgrind.checker.domain import Domain
from symgrind.checker.multiprecision import approximate
from symgrind.checker.sampling import ordinary_points
from symgrind.checker.witnesses import exact_text
from symgrind.model.results import Result, Verdict, Witness

_POINTS = 2


def spot_check(
    route: str, numeric: Callable[[Point], mpmath.mpf], formula: sp.Expr, domain: Domain, digits: int = 25
) -> Result:
    """It proves nothing, and so takes nothing from a proof; but a disagreement leaves the claim undecided."""
    compared = 0
    for point in ordinary_points(domain, 3 * _POINTS):
        try:
            with mpmath.workdps(3 * digits):
                expected, got = numeric(point), approximate(formula, point)
        except NoValue:
            continue
        if abs(expected - got) > 10.0**-digits * max(abs(expected), abs(got), 10.0**-digits):
            at = {symbol.name: exact_text(value) for symbol, value in point.items()}
            witness = Witness(at, mpmath.nstr(got, 12), mpmath.nstr(expected, 12))
            return Result(Verdict.UNDECIDED, route, f"the step's result and {route} disagree", witness)
        compared += 1
        if compared == _POINTS:
            break
    return Result(Verdict.PROVED, route, cross_check=f"{route} agrees to {digits} digits" if compared else "")
