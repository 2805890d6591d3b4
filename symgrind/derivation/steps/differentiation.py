"""Differentiating a formula, or both sides of an equation."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker import Evidence, Point, approximate, derivative, number, unknown_derivatives
from symgrind.derivation.conditions import Conditions, lost_guards, merged
from symgrind.derivation.formulas import slopes_in
from symgrind.derivation.steps.obligations import require_freedom
from symgrind.derivation.steps.spot_checks import spot_check
from symgrind.derivation.steps.working import ANY_NAME, Working, carry_out, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.nodes import kind_of
from symgrind.notation.plain import to_text
from symgrind.read.premises import source


def differentiate(formula: Any, variable: sp.Symbol, order: int = 1, *, varying: Sequence[sp.Symbol] = ()) -> Step:
    """Differentiate a formula, or both sides of an equation.

    The quantity that the equation defines and those in `varying` change with the variable; all others are held fixed.
    """
    if not isinstance(order, int) or order < 1:
        raise InputError("the order of a derivative is a whole number from 1")
    listed = varying if isinstance(varying, Sequence) else [varying]
    variable, *moving = (variable_of("differentiate", symbol) for symbol in (variable, *listed))
    return Step(_differentiate, (source(formula), variable, order, tuple(moving)))


def _differentiate(
    where: Conditions, formula: Any, variable: sp.Symbol, order: int, varying: tuple[sp.Symbol, ...]
) -> Working:
    working = carry_out(formula, where)
    for _ in range(order):
        working = differentiated(working, variable, varying)
    return working


def differentiated(working: Working, variable: sp.Symbol, varying: tuple[sp.Symbol, ...] = ()) -> Working:
    lhs, rhs, declared = working.lhs, working.rhs, varying
    if lhs is not None and lhs != variable and (lhs.is_Symbol or not lhs.has(variable, *varying)):
        varying = (*varying, lhs) if not lhs.is_number else varying
    slopes = slopes_in(working.equation)
    evident = {d.expr for d in slopes if d.expr.is_Symbol and d == lhs} | working.dependence.varying_with(variable)
    varying = (*varying, *sp.ordered(evident))  # a quantity that has a derivative varies
    if not rhs.has(variable, *varying) and not (lhs is not None and lhs.has(variable, *declared)):
        raise Stuck(f"{variable} does not occur in the formula that is to be differentiated; substitute first")

    require_freedom(working, variable, *declared)

    total = partial(total_derivative, variable=variable, varying=varying)
    checks = [] if unknown_derivatives(rhs) else [_against_difference_quotient(working, variable)]
    new = [side if side is None else side.applyfunc(total) if side.is_Matrix else total(side) for side in (lhs, rhs)]
    # The derivative is known only where the formula is real, and off its kinks.
    old = [
        sp.Derivative(entry, variable, evaluate=False)
        for entry in (rhs if rhs.is_Matrix else [rhs])
        if entry.has(variable)
    ]
    changes = {
        "lhs": new[0],
        "rhs": new[1],
        "conditions": merged(working.conditions, lost_guards(old, new[1:], gaps=True)),
        "names": (sp.Derivative(working.names[0] if working.names else ANY_NAME, variable, evaluate=False),)
        if lhs is None
        else (),
        "earlier": (*working.earlier, *working.values.items()),
    }
    working = working.moving(variable, *varying).checked(*checks)
    return working.then("differentiation", "Differentiate with respect to ", variable, ":", **changes)


def total_derivative(expr: sp.Expr, variable: sp.Symbol, varying: Sequence[sp.Expr]) -> sp.Expr:
    """By the chain rule. A derivative by the variable varies too, and so does any of a quantity that varies."""
    moving = {*varying, *(d for d in unknown_derivatives(expr) if variable in d.variables or d.expr.has(*varying))}
    for call in expr.atoms(sp.re, sp.im, sp.arg, sp.conjugate, sp.Abs):
        if any("complex" in kind_of(part) and call.args[0].has(part) for part in moving):
            raise Stuck(f"{to_text(call)} has no derivative by a complex quantity; write that in its two parts")
    names = {part: sp.Dummy(**kind_of(part)) for part in moving}
    named = expr.xreplace(names)
    rates = [derivative(named, name) * sp.Derivative(part, variable, evaluate=False) for part, name in names.items()]
    return sp.Add(derivative(named, variable), *rates).xreplace({name: part for part, name in names.items()})


def _against_difference_quotient(working: Working, variable: sp.Symbol) -> Evidence:
    rhs = working.rhs
    whole = sum(entry * (i + 1) for i, entry in enumerate(rhs)) if rhs.is_Matrix else rhs  # one sum tests all entries

    def quotient(point: Point) -> mpmath.mpf:
        return mpmath.diff(lambda x: approximate(whole, {**point, variable: x}), number(point[variable]))

    return spot_check("a numeric derivative", quotient, derivative(whole, variable), working.domain(whole, variable))
