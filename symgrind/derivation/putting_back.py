"""Judging a printed solution by what it must satisfy, with no search for one."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import sympy as sp

from symgrind.checker import (
    Counterexample,
    Evidence,
    Inconclusive,
    examine,
    follows_from,
    has_room,
    linear_solution,
    own_span,
    preimages,
    weakest,
)
from symgrind.derivation.comparison import is_new_name
from symgrind.derivation.given import Given
from symgrind.derivation.steps.working import Stuck, Working, as_formula, conditions_with, put_in
from symgrind.model.roots import Root
from symgrind.model.statements import Numerical, Problem, Relation, Statement


class Trial(NamedTuple):
    evidence: Evidence
    working: Working  # with the printed form as its result, if that holds


def put_back(printed: Statement, working: Working, given: Given) -> Trial | None:
    """None if the printed form cannot be taken as a solution. Its left side may be a part, such as tan(phi)."""
    assert working.unknown
    lhs, name = as_formula(printed.parts[0]), working.lhs
    if is_new_name(lhs, working, given):  # a name that is given is not free
        lhs = given.expanded(lhs)
    if any(key == working.unknown.variable for key, _ in given.rules):  # a value at one point meets no equation
        return None
    if isinstance(printed, Numerical):
        return _near_number(printed, working, given)
    if not isinstance(printed, Relation) or (name is not None and (name.is_Matrix or printed.rhs.has(name))):
        return None
    value = as_formula(printed.rhs)
    if lhs == (working.rhs if name is None else name) or (is_new_name(lhs, working, given) and not value.has(lhs)):
        solutions, is_complete = [value], True
    elif name is not None and name.is_Symbol:
        span = own_span(name)  # a sine has a preimage in every period, and only the first few are listed
        solutions = preimages(lhs, value, name)
        is_narrow = bool(-2 * sp.pi <= span.low and span.high <= 2 * sp.pi)
        is_complete = (is_narrow or not lhs.has(sp.sin, sp.cos, sp.tan)) and not lhs.has(sp.Abs)
    else:
        return None
    trials = []
    for trial in filter(None, (_tried(solution, working, given) for solution in solutions)):
        if trial.evidence.holds and _meets_assertions(trial.working, given):
            return trial
        trials.append(trial)
    best = max(trials, key=lambda trial: (trial.evidence.holds, not trial.evidence.refutes), default=None)
    return best if is_complete else None


def _meets_assertions(solution: Working, given: Given) -> bool:
    return all(part.evidence.holds or part.under(given.applied).holds for part in solution.asserted)


def _tried(solution: sp.Expr, working: Working, given: Given) -> Trial | None:
    assert working.unknown
    try:
        demands = [given.applied(problem) for problem in working.unknown.demands(given.expanded(solution))]
    except Stuck:  # it lies outside the domain
        return None
    if all(map(has_room, demands)):
        evidence = weakest(map(examine, demands))
    else:  # it reaches the domain at most at an edge, so it is no solution; it may still fail outright
        evidence = examine(given.applied(Problem(demands[0].statement, working.without(working.lhs))))
        if not evidence.refutes:
            return None
    evidence = replace(evidence, detail=f"with the printed form put in, {evidence.detail}")
    if not evidence.holds:
        return Trial(
            evidence, working.noting("Put the printed form in, to see whether it is a solution.", kind="put back")
        )
    # A numerical route starts from the step's own equation, which knows nothing of what is given.
    is_alike = (
        given.expanded(working.rhs) == working.rhs and given.expanded(working.equation.lhs) == working.equation.lhs
    )
    finish = working.unknown.finished if is_alike else working.unknown.finish
    try:
        return Trial(evidence, finish(given.expanded(solution)))
    except Stuck as stuck:
        return Trial(Inconclusive("step", str(stuck)), working)


def _near_number(printed: Numerical, working: Working, given: Given) -> Trial | None:
    """A root with no closed form is a number like any other: the equation must change sign within its last digit."""
    assert working.unknown
    residual, name, value = working.unknown.residual, working.lhs, sp.Dummy("value", real=True)
    figures = printed.figures
    if residual is None or name is None or linear_solution(residual, name) or not figures.value.is_finite():
        return None
    roots = (
        [value]
        if is_new_name(given.expanded(printed.lhs), working, given)
        else preimages(given.expanded(as_formula(printed.lhs)), value, name)
    )
    if len(roots) != 1:
        return None
    function = given.expanded(put_in(residual, {name: roots[0]}))
    function = sp.Mul(*(factor for factor in sp.Mul.make_args(sp.factor_terms(function)) if factor.has(value)))
    if function.free_symbols != {value}:
        return None
    last = sp.Integer(10) ** figures.value.as_tuple().exponent * figures.scale
    span = (Relation(value, ">=", figures.exact - last), Relation(value, "<=", figures.exact + last))
    has_no_root = cache(lambda: follows_from(Relation(function, "!=", sp.S.Zero), span))
    for reach in (1, 4, 16, 64, 256):  # a misprinted root is shown beside the true one
        root = Root(function, value, figures.exact - reach * last, figures.exact + reach * last)
        found = put_in(roots[0], {value: root})
        conditions = conditions_with(working.conditions, {name: found}, [name])
        evidence = examine(given.applied(Problem(Numerical(root, figures), conditions)))
        if evidence.holds or (evidence.refutes and (reach == 1 or has_no_root())):
            done = working.unknown.finish(found)
            is_doubtful = printed.lhs.has(sp.sin, sp.cos, sp.tan)  # another period may meet that
            return None if is_doubtful and not _meets_assertions(done, given) else Trial(evidence, done)
    missed = Counterexample("error bounds", "the equation has no root that rounds to the printed number")
    return Trial(missed, working.noting("Put the printed number in.", kind="put back")) if has_no_root() else None
