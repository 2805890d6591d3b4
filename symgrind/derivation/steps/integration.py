"""Definite integrals and sums."""

from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker import CALCULUS, Exact, outermost, value_of
from symgrind.derivation.conditions import Conditions, merged
from symgrind.derivation.dependence import Dependence
from symgrind.derivation.formulas import as_formula, factor_without
from symgrind.derivation.steps.obligations import require_for_integral, split_by
from symgrind.derivation.steps.working import Working, carry_out, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.read.premises import source, value_for


def integrate(formula: Any, over: tuple[sp.Symbol, Any, Any] | None = None) -> Step:
    """Integrate over `(variable, low, high)`. With no range, work out the integrals and sums that the formula holds."""
    if over is None:
        return Step(_integrate, (source(formula), None))
    if not isinstance(over, tuple) or len(over) != 3:
        raise InputError("the range of integrate() is (variable, low, high)")
    variable = variable_of("integrate", over[0])
    return Step(_integrate, (source(formula), (variable, *(value_for(variable, end) for end in over[1:]))))


def _throughout(condition: Relation, variable: sp.Symbol) -> Conditions:
    """What is left of b*x != 0 once x is integrated over: if b is 0, it fails at more than lone points."""
    factor = factor_without(as_formula(condition.lhs - condition.rhs), variable)
    return () if factor.is_nonzero else (Relation(factor, "!=", sp.S.Zero),)


def _integrate(where: Conditions, formula: Any, over: tuple[sp.Symbol, sp.Expr, sp.Expr] | None) -> Working:
    working = carry_out(formula, where)
    if over:
        if over[0].is_integer:
            raise Stuck(f"{over[0]} is a whole number, so nothing can be integrated over it")
        moving, fixed = split_by(working, over[0])
        require_for_integral(moving, fixed, over)
        fixed = merged(fixed, *(_throughout(condition, over[0]) for condition in moving if condition.op == "!="))
        integrand = [] if working.lhs is None else [working.lhs]
        changes = {
            "lhs": None,
            "rhs": sp.Integral(working.rhs, over),
            "conditions": fixed,
            "names": tuple(sp.Integral(name, over) for name in integrand),
        }
        working = replace(working, used=(*working.used, *working.values.items()))
        working = working.travelling(over[0], fixed).then("integration", "Integrate over ", over[0], ":", **changes)
    nodes = [node for node in dict.fromkeys(outermost(working.rhs)) if not isinstance(node, sp.Limit)]
    if not nodes:
        raise Stuck("the formula holds no integral; give integrate() a range")
    values = {node: value for node in nodes if (value := value_of(node, working.domain(node)))}
    for node, value in values.items():
        if value.antiderivative is not None:
            words = "An antiderivative, which is confirmed by differentiating it, is"
            working = working.noting(words, formula=value.antiderivative)
        check = Exact(value.how, value.how, cross_check=value.cross_check)
        working = replace(
            working.checked(check).recording(Dependence.of_binders(node.atoms(*CALCULUS))),
            rhs=as_formula(exchanged(working.rhs, {node: value.expr})),
        )
    # One with no closed form stays as it is, and is compared with the printed form by its numerical value.
    return working.then("integration", "Evaluate between the limits:") if values else working
