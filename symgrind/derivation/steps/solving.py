"""Solving an equation for one quantity."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp

from symgrind.checker.setting import linear_solution
from symgrind.derivation.steps.unknowns import confirmed, proposals
from symgrind.derivation.steps.working import Conditions, Stuck, Working, carry_out, conditions_with, variable_of
from symgrind.model.claims import Step
from symgrind.model.statements import Problem, Relation
from symgrind.model.substitution import put
from symgrind.read.premises import source


def solve(equation: Any, unknown: sp.Symbol) -> Step:
    """Solve for one quantity, inside its domain. A formula that is no equation is set to zero."""
    return Step(_solve, (source(equation), variable_of("solve", unknown)))


def _solve(where: Conditions, equation: Any, unknown: sp.Symbol) -> Working:
    return solved(carry_out(equation, where), unknown, "solving")


def solved(
    working: Working, unknown: sp.Symbol, step: str, then: Callable[[Working], Working | None] = lambda done: done
) -> Working:
    residual = working.residual
    if unknown not in residual.free_symbols:
        raise Stuck(f"{unknown} does not occur in the equation that is to be solved for it")
    equation = Relation(sp.S.Zero if working.lhs is None else working.lhs, "=", working.rhs)

    def conditions_at(root: sp.Expr) -> Conditions:
        return conditions_with(working.conditions, {unknown: root}, [unknown])

    def demands(root: sp.Expr) -> list[Problem]:
        return [Problem(equation.map(lambda side: put(side, {unknown: root})), conditions_at(root))]

    def finish(root: sp.Expr) -> Working | None:
        words = ("Solve for ", unknown, ":")
        return then(working.then(step, *words, lhs=unknown, rhs=root, conditions=conditions_at(root)))

    return confirmed(working, step, _roots(residual, unknown), demands, finish, lhs=unknown)


def _roots(residual: sp.Expr, unknown: sp.Symbol) -> list[sp.Expr]:
    for form in (residual, sp.together(residual).as_numer_denom()[0]):
        if linear := linear_solution(form, unknown):
            return [sp.factor_terms(sp.together(linear[0])) if form is not residual else linear[0]]
    calls = {call for call in residual.atoms(sp.Function) if call.has(unknown)}
    if len(calls) > 1 and residual.xreplace(dict.fromkeys(calls, sp.Dummy())).has(unknown):
        return []  # no closed form is to be expected, and SymPy is slow to give up
    # SymPy's own check of its roots is slow, and drops some; each is confirmed afterwards.
    x = sp.Dummy(positive=unknown.is_positive)
    roots = proposals(lambda: sp.solve(residual.xreplace({unknown: x}), x, check=False, simplify=False))
    return [root for root in roots if isinstance(root, sp.Expr) and not root.has(sp.I, sp.CRootOf, sp.zoo, sp.nan)]
