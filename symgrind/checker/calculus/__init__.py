"""Limits, integrals, sums and products.

An exact argument is tried first: an asymptotic expansion, a verified antiderivative, or induction. SymPy may suggest
a closed form, but it counts only once it is verified, or confirmed by an independent numerical method.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from symgrind.checker.calculus.claims import Judge
from symgrind.checker.calculus.confirmation import confirmed_limit, confirmed_value
from symgrind.checker.calculus.indefinite import differentiated, indefinite_integrals
from symgrind.checker.calculus.nodes import presumed
from symgrind.checker.calculus.outcomes import Converges, Disagreement, NoClosedForm, NotReal, OutOfReach, Value
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.calculus.values import EXACT_SECONDS, exact_value
from symgrind.checker.domain import Domain
from symgrind.checker.guards import CALCULUS
from symgrind.checker.setting import Setting
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Problem
from symgrind.running.time_limits import attempt

__all__ = ["Value", "decide_calculus", "value_of"]


def decide_calculus(setting: Setting) -> Result | None:
    from symgrind.checker.decide import decide

    statement = setting.statement
    if not any(part.has(*CALCULUS) for part in statement.parts):
        return None
    try:
        if any(constraint.lhs.has(*CALCULUS) for constraint in setting.stated.constraints):
            raise OutOfReach("a condition holds a limit, an integral or a sum; give its value instead")
        if not indefinite_integrals(statement):
            return Judge(decide).whole(setting)
        result = decide(Problem(differentiated(statement), setting.stated.conditions))
    except NoClosedForm as reason:
        return Result(Verdict.UNDECIDED, "none", str(reason))
    return replace(result, method="differentiation", detail=f"once both sides are differentiated, {result.detail}")


def value_of(node: sp.Expr, domain: Domain) -> Value | None:
    """The closed form of one Limit, Integral, Sum or Product, if one holds at every point of the domain."""
    presumptions = presumed(node)
    given = Parameters(domain.including(node.free_symbols).where(*presumptions))
    with suppress(NoClosedForm):
        if not all(guard.lhs.free_symbols or given.holds(guard.lhs, guard.op) for guard in presumptions):
            return None
        try:
            return attempt(EXACT_SECONDS, exact_value, node, given, True)
        except Converges:
            return confirmed_value(node, given)
        except OutOfReach as failure:
            if isinstance(node, sp.Limit) and not isinstance(failure, NotReal | Disagreement):
                return confirmed_limit(node, given)
    return None
