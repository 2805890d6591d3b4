"""Deciding one statement. These names are all that other packages may import."""

from symgrind.checker.ball_functions import NoValue, Undefined, Unknown, Unsure
from symgrind.checker.balls import Point, ball, balls, enclose, precision
from symgrind.checker.bounds import sign
from symgrind.checker.bounds.forms import size
from symgrind.checker.calculus import value_of
from symgrind.checker.decide import decide
from symgrind.checker.dimensions import check_dimensions
from symgrind.checker.domain import Domain, Span, normalised, own_span
from symgrind.checker.guards import CALCULUS, as_written, evaluated, guards, switches
from symgrind.checker.identity import is_zero
from symgrind.checker.implication import is_implied
from symgrind.checker.multiprecision import approximate
from symgrind.checker.repairs import find_repairs
from symgrind.checker.search import counterexample, search
from symgrind.checker.setting import Setting, linear_solution
from symgrind.checker.single import decide_claim, repair_claim
from symgrind.checker.witnesses import shown

__all__ = [
    "CALCULUS",
    "Domain",
    "NoValue",
    "Point",
    "Setting",
    "Span",
    "Undefined",
    "Unknown",
    "Unsure",
    "approximate",
    "as_written",
    "ball",
    "balls",
    "check_dimensions",
    "counterexample",
    "decide",
    "decide_claim",
    "enclose",
    "evaluated",
    "find_repairs",
    "guards",
    "is_implied",
    "is_zero",
    "linear_solution",
    "normalised",
    "own_span",
    "precision",
    "repair_claim",
    "search",
    "shown",
    "sign",
    "size",
    "switches",
    "value_of",
]
