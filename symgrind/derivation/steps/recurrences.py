"""First-order recurrences, solved and then proved by induction."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker import Evidence, Point, approximate, follows_from, guards, linear_solution, own_span, substituted
from symgrind.derivation.conditions import Conditions, being_whole, conditions_with, merged
from symgrind.derivation.formulas import put_in, waves_in
from symgrind.derivation.steps.obligations import require, split_by
from symgrind.derivation.steps.spot_checks import spot_check
from symgrind.derivation.steps.working import Unknown, Working, carry_out, proposals, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.statements import Problem, Relation, Statement, symbols_of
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
    if any(not name.is_Symbol or (name != previous and working.rhs.has(name)) for name in working.values):
        raise Stuck("the rule of a recurrence has the next term alone on its left; solve it for that first")
    for name in (name for name in (*working.values, previous, index) if value.has(name)):
        raise Stuck(f"the first term cannot hold {name} itself")
    if own_span(index).low > first + 1 or (own_span(index).low == first + 1 and own_span(index).low_open):
        raise Stuck(f"the rule is needed at {index} = {first + 1}, which lies outside the domain of {index}")
    working = working.moving(index, previous, *(name for name in working.values if not working.rhs.has(name)))
    following = working.rhs
    if previous not in following.free_symbols:
        raise Stuck(f"{previous} does not occur on the right side of the recurrence")
    terms = {name: following for name in working.values if name != previous}
    working = replace(working, conditions=conditions_with(working.conditions, terms, ()))
    moving, _ = split_by(replace(working, lhs=None), index, previous)
    moving = tuple(c for c in moving if c in working.conditions or previous in symbols_of(c))
    is_limited = not symbols_of(*working.conditions).isdisjoint({index, previous, *working.values})
    at_first = conditions_with(moving, {previous: value, index: sp.Integer(first + 1)}, [previous] * bool(moving))
    working = replace(working, conditions=merged(working.without(previous), at_first))
    working = working.noting(
        "Start at ", Relation(index, "=", sp.Integer(first)), " with", formula=value, kind="boundary"
    )

    def demands(term: sp.Expr) -> list[Problem]:
        n = sp.Symbol(index.name, integer=True)  # free of the index's own domain, which may leave out the first steps
        stepped = substituted(following, {index: n + 1, previous: substituted(term, {index: n})})
        later = Relation(n, ">=", sp.Integer(first))
        return [
            Problem(Relation(substituted(term, {index: sp.Integer(first)}), "=", value), working.without(index)),
            Problem(Relation(substituted(term, {index: n + 1}), "=", stepped), (*working.without(index), later)),
        ]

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

    def numeric(term: sp.Expr) -> Evidence:
        last = substituted(term, {index: sp.Integer(first + _TERMS)})
        domain = working.domain(last, value, *(following.free_symbols - {previous}))
        return spot_check(f"stepping the recurrence {_TERMS} times", iterated, last, domain)

    def finish(term: sp.Expr) -> Working:
        """The rule must hold at each step up to the term that is claimed."""
        step = sp.Dummy(index.name, integer=True)
        steps = (Relation(step, ">", sp.Integer(first)), Relation(step, "<=", index))
        at = {index: step, previous: substituted(term, {index: step - 1})}
        if not _is_invariant(moving, working, index, previous):
            require(moving, (*working.conditions, *steps), "the recurrence", at)
        gaps = (guard for guard in guards(term) if index in guard.lhs.free_symbols)
        require(gaps, (*working.conditions, *steps), "the recurrence", {index: step})
        own = (guard for guard in guards(following) if guard.lhs.has(index) and not guard.lhs.has(previous))
        require(own, (*working.conditions, *steps), "the recurrence", {index: step})
        onwards = merged(working.conditions, [] if follows_from(start, ()) else [start])
        if any(wave.has(index) for wave in (*waves_in(term), *waves_in(following))):
            onwards += (being_whole(index),)
        return working.then("recurrence", "By induction on ", index, ",", rhs=term, conditions=onwards)

    def vet(printed: Statement) -> None:
        if previous in symbols_of(printed):
            raise Stuck(f"{previous} is the term before, so a solution cannot hold it")

    start = Relation(index, ">=", sp.Integer(first))
    sequence = Unknown(demands, finish, partial(proposals, closed_forms), cross_check=numeric, variable=index)
    # A formula that is claimed for some terms only need not give the others.
    span = own_span(index)
    has_first = span.low < first or (span.low == first and not span.low_open)
    is_decisive = has_first and span.high == sp.oo and not is_limited
    return working.seeking("recurrence", replace(sequence, vet=vet, decisive=None if is_decisive else 0))


def _is_invariant(conditions: Conditions, rule: Working, index: sp.Symbol, previous: sp.Symbol) -> bool:
    """Whether conditions that hold for one term hold for the next."""
    following = (condition.map(partial(put_in, values={previous: rule.rhs})) for condition in conditions)
    known = (*conditions, *rule.without(index))
    return index not in symbols_of(*conditions, rule.equation) and all(follows_from(c, known) for c in following)
