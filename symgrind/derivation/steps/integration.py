"""Definite integrals and sums."""

from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker.decide import decide
from symgrind.checker.domain import own_span
from symgrind.derivation.steps.values import confirmed_value
from symgrind.derivation.steps.working import Conditions, Stuck, Working, carry_out, variable_of
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.statements import Problem, Relation, symbols_of
from symgrind.read.premises import source, value_for


def integrate(formula: Any, over: tuple[sp.Symbol, Any, Any] | None = None) -> Step:
    """Integrate over `(variable, low, high)`. With no range, work out the integrals and sums that the formula holds."""
    if over is None:
        return Step(_integrate, (source(formula), None))
    if not isinstance(over, tuple) or len(over) != 3:
        raise InputError("the range of integrate() is (variable, low, high)")
    variable = variable_of("integrate", over[0])
    return Step(_integrate, (source(formula), (variable, *(value_for(variable, end) for end in over[1:]))))


def _integrate(where: Conditions, formula: Any, over: tuple[sp.Symbol, sp.Expr, sp.Expr] | None) -> Working:
    working = carry_out(formula, where)
    if over:
        _check_range(working, *over)
        integral = sp.Integral(working.rhs, over)
        changes = {"lhs": None, "rhs": integral, "conditions": working.without(over[0])}
        working = working.then("integration", "Integrate over ", over[0], ":", **changes)
    outermost = _outermost(working.rhs)
    if not outermost:
        raise Stuck("the formula holds no integral; give integrate() a range")
    for node in outermost:
        value, check = confirmed_value(node, working)
        if value.antiderivative is not None:
            words = "An antiderivative, which is confirmed by differentiating it, is"
            working = working.noting(words, formula=value.antiderivative)
        working = replace(working.checked(check), rhs=working.rhs.xreplace({node: value.expr}))
    return working.then("integration", "Evaluate between the limits:")


def _outermost(expr: sp.Basic) -> list[sp.Expr]:
    if isinstance(expr, sp.Integral | sp.Sum):
        return [expr]
    return list(dict.fromkeys(node for arg in expr.args for node in _outermost(arg)))


def _check_range(working: Working, variable: sp.Symbol, low: sp.Expr, high: sp.Expr) -> None:
    """The premise must hold all the way from one end to the other."""
    x = sp.Dummy(variable.name, real=True)
    inside = (*working.without(variable), Relation(x, ">", low), Relation(x, "<", high))
    for needed in (*own_span(variable).conditions(variable), *working.conditions):
        if variable in symbols_of(needed):
            check = decide(Problem(needed.map(lambda part: part.xreplace({variable: x})), inside))
            if check.witness:
                raise Stuck(f"the range of integration leaves the domain of the premise, which needs {needed}")
