"""An equation that holds whatever its finite sums come to. It needs no closed form for them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import mpmath
import sympy as sp

from symgrind.checker.expressions.binders import outermost
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written, rewritten
from symgrind.checker.numerics.conditions import SIGNS_OF, NoValue
from symgrind.checker.numerics.cross_check import both_sides, cross_check
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.numerics.trees import CALCULUS
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.sampling import ordinary_points
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Evidence, Exact
from symgrind.model.statements import Relation

_POINTS = 12


def decide_shared_sums(setting: Setting) -> Evidence | None:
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
    left, right = (side.xreplace({n: named(n) for n in outermost(side)}) for side in map(rewritten, equation.parts))
    plain = tuple(constraint for constraint in setting.domain.constraints if not constraint.lhs.has(*CALCULUS))
    domain = replace(setting.domain, constraints=plain)
    if left.has(*CALCULUS) or right.has(*CALCULUS) or not is_zero(left - right, domain):
        return None
    if not any(_agrees(equation, point, setting.domain) for point in ordinary_points(domain, _POINTS)):
        return None
    detail = "the difference of the two sides reduces to 0, whatever the sums come to"
    return Exact("exact algebra", detail, cross_check="mpmath agrees, adding the terms one by one")


def _agrees(equation: Relation, point: Point, domain: Domain) -> bool:
    with suppress(NoValue):
        if all(
            mpmath.sign(approximate(c.lhs, point)) in SIGNS_OF[c.op] for c in domain.constraints if c.lhs.has(*CALCULUS)
        ):
            return bool(cross_check(both_sides(*map(as_written, equation.parts)), [point]))
    return False
