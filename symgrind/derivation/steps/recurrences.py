"""First-order recurrences, solved and then proved by induction."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.balls import Point
from symgrind.checker.multiprecision import approximate
from symgrind.checker.setting import linear_solution
from symgrind.derivation.steps.spot_checks import spot_check
from symgrind.derivation.steps.unknowns import confirmed, proposals
from symgrind.derivation.steps.working import Conditions, Stuck, Working, carry_out, variable_of
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.results import Result
from symgrind.model.statements import Problem, Relation
from symgrind.model.substitution import put
from symgrind.read.premises import source, value_for

_TERMS = 9  # that the cross-check computes one by one


def recurrence(rule: Any, index: sp.Symbol, *, previous: sp.Symbol, start: Mapping[int, Any]) -> Step:
    """Solve a rule that gives term `index` from the term `previous`. `start` is the first term, as in `{0: y0}`."""
    if not isinstance(start, Mapping) or len(start) != 1 or not isinstance(next(iter(start)), int):
        raise InputError("`start` gives the first term under its index, as in {0: y0}")
    ((first, value),) = start.items()
    symbols = (variable_of("recurrence", symbol) for symbol in (index, previous))
    return Step(_recurrence, (source(rule), *symbols, first, value_for(previous, value)))


def _recurrence(
    where: Conditions, rule: Any, index: sp.Symbol, previous: sp.Symbol, first: int, value: sp.Expr
) -> Working:
    working = carry_out(rule, where)
    following = working.rhs
    if previous not in following.free_symbols:
        raise Stuck(f"{previous} does not occur on the right side of the recurrence")
    working = replace(working, conditions=working.without(previous))
    working = working.noting("Start at ", Relation(index, "=", sp.Integer(first)), " with", formula=value)

    def demands(term: sp.Expr) -> list[Problem]:
        stepped = put(following, {index: index + 1, previous: term})
        return [
            Problem(Relation(put(term, {index: sp.Integer(first)}), "=", value), working.without(index)),
            Problem(Relation(put(term, {index: index + 1}), "=", stepped), working.conditions),
            Problem(Relation(put(term, {index: sp.Integer(first + 1)}), "=", once), working.without(index)),
        ]

    once = put(following, {index: sp.Integer(first + 1), previous: value})  # in case `first` is outside the domain

    def closed_forms() -> list[sp.Expr]:
        steady = linear_solution(following - previous, previous)
        if steady and not following.has(index):  # the distance from the fixed point shrinks by one factor each time
            fixed = sp.factor(steady[0])
            return [fixed + (value - fixed) * sp.together(steady[1] + 1) ** (index - first)]
        term, n = sp.Function("term"), sp.Dummy(integer=True)
        equation = term(n) - following.xreplace({previous: term(n - 1), index: n})
        return [sp.rsolve(equation, term(n), {term(first): value}).xreplace({n: index})]

    def iterated(point: Point) -> mpmath.mpf:
        term = approximate(value, point)
        for n in range(first + 1, first + _TERMS + 1):
            term = approximate(following, {**point, index: n, previous: term})
        return term

    def numeric(term: sp.Expr) -> Result:
        last = put(term, {index: sp.Integer(first + _TERMS)})
        domain = working.domain(last, value, *(following.free_symbols - {previous}))
        return spot_check(f"stepping the recurrence {_TERMS} times", iterated, last, domain)

    def finish(term: sp.Expr) -> Working:
        return working.then("recurrence", "By induction on ", index, ",", rhs=term)

    return confirmed(working, "recurrence", proposals(closed_forms), demands, finish, numeric)
