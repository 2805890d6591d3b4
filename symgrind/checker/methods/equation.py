"""Equations between formulas: a quick search, then a proof, then a thorough search."""

from __future__ import annotations

from symgrind.checker.expressions.definedness import jumps
from symgrind.checker.expressions.evaluation import as_written, difference, rewritten
from symgrind.checker.numerics.balls import ball_at
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.refute.exact_points import at_exact_points
from symgrind.checker.refute.search import confirmed, counterexample, search
from symgrind.checker.refute.witnesses import shown, witness_point
from symgrind.checker.sampling import defined_points
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import NOWHERE, Counterexample, Evidence, Exact, Inconclusive
from symgrind.model.results import Witness
from symgrind.model.statements import Relation
from symgrind.running.time_limits import attempt

_PROOF_SECONDS = 3.0
_EXACT_POINT_SECONDS = 1.0


def decide_equation(setting: Setting) -> Evidence | None:
    equation = setting.statement
    if not isinstance(equation, Relation) or equation.op != "=":
        return None
    if found := _against_infinity(setting, equation) or counterexample(setting):
        return found
    if attempt(_PROOF_SECONDS, is_zero, difference(equation), setting.domain):
        return confirmed(setting, Exact("exact algebra", "the difference of the two sides reduces to 0"))
    # The search tries rational points only, and a jump or a lone point may lie at one such as pi.
    searched = search(setting)
    if isinstance(searched, Inconclusive) or (searched.holds and any(map(jumps, equation.parts))):
        return attempt(_EXACT_POINT_SECONDS, at_exact_points, setting, equation) or searched
    return searched


def _against_infinity(setting: Setting, equation: Relation) -> Evidence | None:
    """An infinite side, as a limit leaves it, equals only the same infinity."""
    if not any(side.has(*INFINITE) for side in equation.parts):
        return None
    sides = [rewritten(side) for side in equation.parts]
    plain = [side for side, value in zip(equation.parts, sides, strict=True) if value not in INFINITE]
    if len(plain) == 2:
        return None
    for point in defined_points(plain, setting.domain, 1, roundest=True):
        if sides[0] == sides[1]:
            return Exact("exact algebra", f"both sides are {sides[0]}")
        values = (str(side) if side in INFINITE else shown(ball_at(as_written(plain[0]), point)) for side in sides)
        witness = Witness(witness_point(setting, point), *values)
        return Counterexample("counterexample", "one side is infinite, and the other is not the same", witness)
    return NOWHERE
