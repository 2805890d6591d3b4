"""Differentiating a formula, or both sides of an equation."""

from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.guards import derivative
from symgrind.checker.multiprecision import approximate, number
from symgrind.checker.steps.spot_checks import spot_check
from symgrind.checker.steps.working import Conditions, Stuck, Working, carry_out, variable_of
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.read.premises import source


def differentiate(formula: Any, variable: sp.Symbol, order: int = 1) -> Step:
    """Differentiate, with all other quantities held fixed. An implicit equation is differentiated on both sides."""
    if not isinstance(order, int) or order < 1:
        raise InputError("the order of a derivative is a whole number from 1")
    return Step(_differentiate, (source(formula), variable_of("differentiate", variable), order))


def _differentiate(where: Conditions, formula: Any, variable: sp.Symbol, order: int) -> Working:
    working = carry_out(formula, where)
    for _ in range(order):
        working = differentiated(working, variable)
    return working


def differentiated(working: Working, variable: sp.Symbol) -> Working:
    lhs, before = working.lhs, working.rhs
    if variable not in before.free_symbols and (lhs is None or variable not in lhs.free_symbols):
        raise Stuck(f"{variable} does not occur in the formula that is to be differentiated; substitute first")
    if isinstance(lhs, sp.Derivative) or (lhs is not None and variable not in lhs.free_symbols and not before.has(lhs)):
        lhs = sp.Derivative(lhs, variable, evaluate=False)
    elif lhs is not None:
        lhs = derivative(lhs, variable)
    after = before.applyfunc(lambda e: derivative(e, variable)) if before.is_Matrix else derivative(before, variable)
    # One weighted sum tests all the entries of a matrix.
    whole, slope = (sum(e * (i + 1) for i, e in enumerate(m)) if m.is_Matrix else m for m in (before, after))

    def difference_quotient(point: Any) -> mpmath.mpf:
        return mpmath.diff(lambda x: approximate(whole, {**point, variable: x}), number(point[variable]))

    check = spot_check("a numeric derivative", difference_quotient, slope, working.domain(whole, variable))
    return working.then("differentiation", "Differentiate with respect to ", variable, ":", lhs=lhs, rhs=after).checked(
        check
    )
