"""Judging a printed solution by what it must satisfy, with no search for one."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import sympy as sp

from symgrind.checker import (
    Counterexample,
    Evidence,
    Inconclusive,
    examine,
    follows_from,
    has_room,
    inserted,
    is_long,
    linear_solution,
    own_span,
    preimages,
    weakest,
)
from symgrind.derivation.comparison import is_new_name
from symgrind.derivation.conditions import conditions_with
from symgrind.derivation.formulas import as_formula, put_in
from symgrind.derivation.given import Given
from symgrind.derivation.steps.working import Working
from symgrind.derivation.tasks import Stuck
from symgrind.model.roots import Root
from symgrind.model.statements import Numerical, Problem, Relation, Statement


class Trial(NamedTuple):
    evidence: Evidence
    working: Working  # with the printed form as its result, if that holds
    is_inside: bool = True  # whether it reaches into the domain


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
    if name is not None and name.args and not name.is_Derivative and name.free_symbols & value.free_symbols:
        return None  # the symbols of a part are not free of it
    if lhs == (working.rhs if name is None else name) or (is_new_name(lhs, working, given) and not value.has(lhs)):
        solutions, is_complete = [value], True
    elif name is not None and name.is_Symbol:
        if working.unknown.residual is not None and linear_solution(working.unknown.residual, name):
            return None  # its one solution is at hand, and is simply put into the printed form
        guesses = preimages(lhs, value, name)
        solutions = [guess for guess in guesses if _is_preimage(guess, Relation(lhs, "=", value), working, given)]
        is_complete = len(solutions) == len(guesses) and _lists_all_preimages(given.expanded(lhs), name)
    else:
        return None
    trials = []
    for trial in filter(None, (_tried(solution, working, given) for solution in solutions)):
        if trial.evidence.holds and _meets_assertions(trial.working, given):
            return trial
        trials.append(trial)
    best = max(
        trials, key=lambda trial: (trial.evidence.holds, not trial.evidence.refutes, trial.is_inside), default=None
    )
    # Of several branches each may fail somewhere, and yet one of them hold at every point.
    is_single = sum(trial.is_inside for trial in trials) <= 1 or not value.free_symbols
    may_be_rounded = best is not None and best.evidence.refutes and any(map(is_long, printed.decimals))
    return best if is_complete and is_single and not may_be_rounded else None


def _is_preimage(guess: sp.Expr, printed: Relation, working: Working, given: Given) -> bool:
    """Whether the printed equation holds at this value of the unknown: x**2 = -4 does not, at x = 2."""
    assert working.lhs is not None
    there = printed.map(partial(inserted, values={working.lhs: guess}))
    try:
        return examine(
            given.applied(Problem(there, conditions_with(working.conditions, {working.lhs: guess}, ())))
        ).holds
    except Stuck:  # it lies outside the domain, which `_tried` finds too
        return True


def _lists_all_preimages(part: sp.Expr, name: sp.Symbol) -> bool:
    """A sine has one in every period, and only the first few are listed; nor are complex ones, or those of a sign."""
    span = own_span(name)
    angles = (wave.args[0] for wave in part.atoms(sp.sin, sp.cos, sp.tan) if wave.has(name))
    reach = [inserted(angle, {name: end}) for angle in angles for end in (span.low, span.high)]
    is_narrow = all((2 * sp.pi - abs(as_formula(end))).is_nonnegative for end in reach)
    powers = (power for power in part.atoms(sp.Pow) if power.base.has(name) and not power.base.is_nonnegative)
    is_plain = (
        name.is_real and part.has(name) and not part.has(sp.Abs) and all(power.exp.is_Rational for power in powers)
    )
    return bool(is_plain and is_narrow)


def _meets_assertions(solution: Working, given: Given) -> bool:
    return all(part.evidence.holds or part.under(given.applied).holds for part in solution.asserted)


def _tried(solution: sp.Expr, working: Working, given: Given) -> Trial | None:
    assert working.unknown
    try:
        demands = [given.applied(problem) for problem in working.unknown.demands(given.expanded(solution))]
    except Stuck:  # it lies outside the domain
        return None
    if is_inside := all(map(has_room, demands)):
        evidence = weakest(map(examine, demands))
    else:  # it reaches the domain at most at an edge, so it is no solution; it may still fail outright
        evidence = examine(given.applied(Problem(demands[0].statement, working.without(working.lhs))))
        if not evidence.refutes:
            return None
    if evidence.refutes and any(condition.op == "<<" for demand in demands for condition in demand.conditions):
        return None  # an approximate solution need not meet its equation to the same order
    if evidence.refutes and working.unknown.decisive is not None:
        firsts = map(examine, demands[: working.unknown.decisive])
        if not (failed := next((found for found in firsts if found.refutes), None)):
            return None
        evidence = failed
    evidence = replace(evidence, detail=f"with the printed form put in, {evidence.detail}")
    if not evidence.holds:
        words = "Put the printed form in, to see whether it is a solution."
        return Trial(evidence, working.noting(words, kind="put back"), is_inside)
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
    digit = sp.Integer(10) ** figures.value.as_tuple().exponent
    last = (digit + sp.Rational(*(figures.tolerance or 0).as_integer_ratio())) * figures.scale
    span = (Relation(value, ">=", figures.exact - last), Relation(value, "<=", figures.exact + last))
    if roots != [value]:
        back = inserted(given.expanded(as_formula(printed.lhs)), {name: roots[0]})
        if not examine(Problem(Relation(back, "=", value), span)).holds:
            return None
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
