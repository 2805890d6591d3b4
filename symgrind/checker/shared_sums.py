"""An equation that holds whatever its finite sums come to. It needs no closed form for them."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symgrind.checker import identity
from symgrind.checker.ball_functions import NoValue
from symgrind.checker.balls import Point
from symgrind.checker.calculus.nodes import outermost
from symgrind.checker.domain import Domain
from symgrind.checker.equations import disagreement
from symgrind.checker.guards import CALCULUS, evaluated
from symgrind.checker.multiprecision import approximate
from symgrind.checker.sampling import ordinary_points
from symgrind.checker.setting import Setting
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Relation

_POINTS = 12


def decide_shared_sums(setting: Setting) -> Result | None:
    equation = setting.statement
    if not isinstance(equation, Relation) or equation.op != "=" or not all(p.has(sp.Sum) for p in equation.parts):
        return None
    names: dict[sp.Expr, sp.Symbol] = {}

    def named(total: sp.Expr) -> sp.Expr:
        if not isinstance(total, sp.Sum) or total.has(sp.oo, -sp.oo, sp.Integral, sp.Limit):
            return total  # it also claims to exist
        factor, rest = sp.factor_terms(total.function).as_independent(*total.variables, as_Add=False)
        return factor * names.setdefault(sp.Sum(rest, *total.limits), sp.Dummy(real=True))

    # A sum inside another moves with the outer index, so it gets no name.
    left, right = (side.xreplace({n: named(n) for n in outermost(side)}) for side in map(evaluated, equation.parts))
    plain = tuple(constraint for constraint in setting.domain.constraints if not constraint.lhs.has(*CALCULUS))
    domain = replace(setting.domain, constraints=plain)
    if left.has(*CALCULUS) or right.has(*CALCULUS) or not identity.is_zero(left - right, domain):
        return None
    if not any(_agrees(equation, point, setting.domain) for point in ordinary_points(domain, _POINTS)):
        return None
    detail = "the difference of the two sides reduces to 0, whatever the sums come to"
    return Result(Verdict.PROVED, "exact algebra", detail, cross_check="mpmath agrees, adding the terms one by one")


def _agrees(equation: Relation, point: Point, domain: Domain) -> bool:
    try:
        inside = all(_is_met(c, point) for c in domain.constraints if c.lhs.has(*CALCULUS))
        return inside and disagreement(equation, point) is None
    except NoValue:
        return False


def _is_met(constraint: Relation, point: Point) -> bool:
    value = approximate(constraint.lhs, point)
    return bool(value > 0 or (constraint.op == "!=" and value < 0))
