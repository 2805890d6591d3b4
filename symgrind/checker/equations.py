"""Equations between formulas: a quick search, then a proof, then a thorough search."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

import mpmath
import sympy as sp

from symgrind.checker import bounds, identity
from symgrind.checker.ball_functions import Undefined, Unknown
from symgrind.checker.balls import Point
from symgrind.checker.guards import as_written, difference, evaluated, jumps
from symgrind.checker.landmarks import exact_zeros, landmark_points
from symgrind.checker.multiprecision import approximate
from symgrind.checker.sampling import ordinary_points, searching_points
from symgrind.checker.search import NOWHERE, counterexample, first_against, search
from symgrind.checker.setting import Setting
from symgrind.checker.witnesses import is_defined, witness_point
from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.statements import Relation
from symgrind.running.time_limits import attempt

_PROOF_SECONDS = 3.0
_EXACT_POINT_SECONDS = 1.0
_CROSS_CHECK_POINTS = 3
_DIGITS = 50


def decide_equation(setting: Setting) -> Result | None:
    equation = setting.statement
    if not isinstance(equation, Relation) or equation.op != "=":
        return None
    if infinite := _against_infinity(setting, equation):
        return infinite
    if refuted := counterexample(setting):
        return refuted
    if not attempt(_PROOF_SECONDS, identity.is_zero, difference(equation), setting.domain):
        return _without_proof(setting, equation)
    points = _defined_points(setting, equation)
    if not points:
        return replace(NOWHERE, detail=f"the sides are equal as formulas, but {NOWHERE.detail}")
    # SymPy's automatic rewriting, which the proof starts from, is most likely to be wrong at an edge.
    edges = (point for point in exact_zeros(setting, points[0]) if setting.domain.contains(point))
    return first_against(setting, edges) or _cross_checked(setting, equation, points)


def decide_approximation(setting: Setting) -> Result | None:
    if not isinstance(setting.statement, Relation) or setting.statement.op != "~":
        return None
    detail = "an approximation needs an order, a limit or an error bound; state one as an inequality or with series()"
    return Result(Verdict.UNDECIDED, "none", detail)


def _without_proof(setting: Setting, equation: Relation) -> Result:
    """The search tries rational points only, and a jump or a lone point may lie at one such as pi."""
    searched = search(setting)
    may_jump = searched.verdict == Verdict.SUPPORTED and any(map(jumps, equation.parts))
    if may_jump or searched.verdict == Verdict.UNDECIDED:
        return attempt(_EXACT_POINT_SECONDS, bounds.at_exact_points, setting, equation) or searched
    return searched


def _against_infinity(setting: Setting, equation: Relation) -> Result | None:
    """An infinite side, as a limit leaves it, equals only the same infinity."""
    sides = [evaluated(side) for side in equation.parts]
    finite = [side for side, plain in zip(equation.parts, sides, strict=True) if plain not in (sp.oo, -sp.oo)]
    if len(finite) == 2:
        return None
    points = _defined_points(setting, Relation(finite[0] if finite else sp.S.Zero, "=", sp.S.Zero))
    if not points:
        return NOWHERE
    if sides[0] == sides[1]:
        return Result(Verdict.PROVED, "exact algebra", f"both sides are {sides[0]}")
    values = (str(side if side.is_infinite else mpmath.nstr(approximate(side, points[0]), 6)) for side in sides)
    witness = Witness(witness_point(setting, points[0]), *values)
    return Result(Verdict.REFUTED, "counterexample", "one side is infinite, and the other is not the same", witness)


def _defined_points(setting: Setting, equation: Relation) -> list[Point]:
    domain = setting.domain
    points = [point for point in ordinary_points(domain, _CROSS_CHECK_POINTS) if is_defined(equation, point)]
    others = chain(searching_points(domain, 30, {}), filter(domain.contains, landmark_points(setting)))
    return points or next(([point] for point in others if is_defined(equation, point)), [])


def _cross_checked(setting: Setting, equation: Relation, points: list[Point]) -> Result:
    compared = 0
    for point in points:
        try:
            if values := disagreement(equation, point):
                witness = Witness(witness_point(setting, point), *values)
                return Result(Verdict.UNDECIDED, "exact algebra", "the proof and mpmath disagree", witness)
        except (Undefined, Unknown):
            continue
        compared += 1
    return Result(
        Verdict.PROVED,
        "exact algebra",
        "the difference of the two sides reduces to 0",
        cross_check=f"mpmath agrees at {compared} point{'s' * (compared != 1)}, at {_DIGITS} digits"
        if compared
        else "",
    )


def disagreement(equation: Relation, point: Point) -> tuple[str, str] | None:
    """Both values, if mpmath finds a difference that stays the same when the digits are doubled, as noise would not."""
    gaps = []
    for digits in (_DIGITS, 2 * _DIGITS):
        with mpmath.workdps(digits):
            left, right = (approximate(as_written(side), point) for side in equation.parts)
            gaps.append(left - right)
            if abs(gaps[-1]) <= abs(left) * mpmath.mpf(10) ** (10 - digits):
                return None
    return (mpmath.nstr(left, 15), mpmath.nstr(right, 15)) if abs(gaps[0] / gaps[1] - 1) < 1e-6 else None
