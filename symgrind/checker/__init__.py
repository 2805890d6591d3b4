"""Deciding one statement. These names are all that other packages may import."""

from symgrind.checker.claims import decide_claim, repair_claim
from symgrind.checker.dispatch import decide, examine
from symgrind.checker.expressions.binders import outermost
from symgrind.checker.expressions.complex_parts import Irreducible
from symgrind.checker.expressions.definedness import branch_points, guards, jumps, switches
from symgrind.checker.expressions.derivatives import derivative, unknown_derivatives, with_named_derivatives
from symgrind.checker.expressions.domain import Domain, linear_solution, normalised, own_span
from symgrind.checker.expressions.evaluation import as_written, evaluated, inserted, rewritten, substituted
from symgrind.checker.expressions.rewriting import certified_signs, restored
from symgrind.checker.methods.complex_values import real_parts
from symgrind.checker.methods.dimensions import check_dimensions, dimension_evidence
from symgrind.checker.methods.rounding import by_rounded_coefficients, is_long
from symgrind.checker.methods.shape.connectedness import is_continuous_in
from symgrind.checker.numerics.balls import ball, balls, enclose, precision
from symgrind.checker.numerics.conditions import NoValue, Undefined, Unknown, Unsure
from symgrind.checker.numerics.cross_check import Disagreement, cross_check
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.multiprecision import approximate, number
from symgrind.checker.numerics.ranges import Span
from symgrind.checker.numerics.trees import CALCULUS, size, variables_of
from symgrind.checker.provers.sign.forms import preimages
from symgrind.checker.provers.sign.implication import essential, is_idle, is_implied
from symgrind.checker.provers.thorough import follows_from, holds_near, is_zero, sign
from symgrind.checker.provers.values import value_of
from symgrind.checker.refute.witnesses import shown
from symgrind.checker.repairs.search import edited_forms, find_repairs, verified
from symgrind.checker.sampling import ordinary_points
from symgrind.checker.setting import has_room
from symgrind.checker.verdict import (
    Assumption,
    Counterexample,
    Evidence,
    Exact,
    Inconclusive,
    resting_on,
    result_of,
    weakest,
)

__all__ = [
    "CALCULUS",
    "Assumption",
    "Counterexample",
    "Disagreement",
    "Domain",
    "Evidence",
    "Exact",
    "Inconclusive",
    "Irreducible",
    "NoValue",
    "Point",
    "Span",
    "Undefined",
    "Unknown",
    "Unsure",
    "approximate",
    "as_written",
    "ball",
    "balls",
    "branch_points",
    "by_rounded_coefficients",
    "certified_signs",
    "check_dimensions",
    "cross_check",
    "decide",
    "decide_claim",
    "derivative",
    "dimension_evidence",
    "edited_forms",
    "enclose",
    "essential",
    "evaluated",
    "examine",
    "find_repairs",
    "follows_from",
    "guards",
    "has_room",
    "holds_near",
    "inserted",
    "is_continuous_in",
    "is_idle",
    "is_implied",
    "is_long",
    "is_zero",
    "jumps",
    "linear_solution",
    "normalised",
    "number",
    "ordinary_points",
    "outermost",
    "own_span",
    "precision",
    "preimages",
    "real_parts",
    "repair_claim",
    "resting_on",
    "restored",
    "result_of",
    "rewritten",
    "shown",
    "sign",
    "size",
    "substituted",
    "switches",
    "unknown_derivatives",
    "value_of",
    "variables_of",
    "verified",
    "weakest",
    "with_named_derivatives",
]
