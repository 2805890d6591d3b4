"""Checking one claim of a paper: its dimensions, its step, and the printed and corrected forms against the result."""

from __future__ import annotations

import re
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from symgrind.checker import (
    Assumption,
    Evidence,
    Inconclusive,
    by_rounded_coefficients,
    certified_signs,
    dimension_evidence,
    examine,
    guards,
    own_span,
    restored,
    result_of,
    weakest,
)
from symgrind.derivation.comparison import against, is_free, is_new_name, require_in_domain, require_in_own_domain
from symgrind.derivation.conditions import Conditions, merged
from symgrind.derivation.dependence import Dependence, Pairs
from symgrind.derivation.formulas import as_formula
from symgrind.derivation.given import Given
from symgrind.derivation.inheritance import cancelled_domains, in_own_terms, lasting, rested_on, wholeness
from symgrind.derivation.putting_back import put_back
from symgrind.derivation.refuting import implied_ranges, is_bare_approximation, left_behind, require_untied_slopes
from symgrind.derivation.steps.working import Unknown, Working, begin, no_solution
from symgrind.derivation.tasks import Outcome, Stuck, Task
from symgrind.model.results import Line
from symgrind.model.statements import Numerical, Problem, Relation, Statement, symbols_of
from symgrind.running.time_limits import expiries

_EXPLAINING_SECONDS = 1.0


@dataclass(frozen=True)
class Judgement:
    evidence: Evidence
    lines: tuple[Line, ...] = ()
    conditions: Conditions = ()
    matches: bool = False  # whether the formula is the step's result, whatever else is claimed of it
    unrounded: Relation | None = None  # the equation with its true coefficients, if the printed ones are rounded
    idle: Conditions = ()  # true all over the domains, and passed on all the same
    held: Pairs = frozenset()


def judged_forms(task: Task) -> list[Judgement]:
    """Each of the task's forms against the result of its step, which is carried out once."""
    with certified_signs():
        try:
            return list(map(Judge(task), task.forms))
        except Stuck as stuck:
            return [_clash(form, task) or Judgement(Inconclusive("step", str(stuck))) for form in task.forms]


def check_claim(task: Task) -> Outcome:
    before = expiries()
    judged = judged_forms(task)
    printed, *corrected = (result_of(judgement.evidence, expiries() > before) for judgement in judged)
    accepted = judged[-1]
    conditions = merged(task.where, lasting(accepted.conditions, task), accepted.idle)
    lines = tuple(
        replace(line, words=tuple(map(_shown, line.words)), formula=_shown(line.formula)) for line in accepted.lines
    )
    correction, unrounded = next(iter(corrected), None), _shown(accepted.unrounded)
    return Outcome(printed, correction, lines, tuple(map(_shown, conditions)), unrounded, accepted.held)


def _shown(item: Any) -> Any:
    """With SymPy's own functions, which other packages know."""
    return item.map(restored) if isinstance(item, Statement) else restored(item) if isinstance(item, sp.Basic) else item


def _clash(statement: Statement, task: Task) -> Judgement | None:
    evidence = None if task.empirical else dimension_evidence(statement)
    return Judgement(evidence) if evidence and evidence.refutes else None


class Judge:
    """Carries out a claim's step, and then judges any number of forms of the claim against it."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.defined: Conditions = ()
        try:
            self.working = None if task.by is None else begin(task.by, task.where)
        except Stuck:
            # An equation claims nothing where a side is undefined, so the step need not work there either.
            first, *others = (merged(*map(guards, form.parts)) for form in task.forms)
            self.defined = tuple(c for c in first if c not in task.where and all(c in other for other in others))
            if not self.defined:
                raise
            self.working = begin(task.by, (*task.where, *self.defined))
        targets = [part for form in task.forms for part in form.parts] + ([self.working.rhs] if self.working else [])
        self.given = Given.of(task.given, task.where, targets)
        if self.working and self.working.unknown and self.working.lhs is not None:  # what is given chooses a solution
            sought = self.working.lhs.free_symbols
            is_plain = self.working.lhs.is_Symbol or self.working.lhs.is_Matrix
            for key in (k for k, _ in self.given.rules if k == self.working.lhs or (is_plain and k.has(*sought))):
                raise Stuck(f"{key} is both given and solved for; leave it out of given=")
            ranges = (own_span(key).conditions(value) for key, value in self.given.rules if key.is_Symbol and is_plain)
            known = merged(self.given.support.conditions, *ranges)
            if lemmas := [c for c in known if c not in task.where and symbols_of(c) & sought]:
                self.working = begin(task.by, merged(task.where, self.defined, lemmas))
        if self.working:
            _require_no_feedback(self.working, self.given)
        self.dependence = self.given.support.past | Dependence.of_conditions(task.where)
        self.dependence |= self.working.heeding if self.working else Dependence()
        self.dependence.require_fixed()
        self.dependence.require_whole(self.given.rules)

    def __call__(self, statement: Statement) -> Judgement:
        lines = self.working.lines if self.working else ()
        if clash := _clash(statement, self.task):
            return replace(clash, lines=lines)
        if self.task.kind == "assumed":
            return Judgement(Assumption("dimensions", self.task.source))
        try:
            judgement = self._judged(statement)
            return self._confirmed(statement, judgement) if judgement.evidence.refutes else judgement
        except Stuck as stuck:
            return Judgement(Inconclusive("step", str(stuck)), lines)

    def _judged(self, statement: Statement) -> Judgement:
        if self.working and self.working.unknown:
            return self._as_solution(statement, self.working, self.working.unknown)
        return self._compared(statement, self.working)

    def _confirmed(self, statement: Statement, refutation: Judgement) -> Judgement:
        """A witness must also meet the equations from early lines of the step, and the ranges that premises imply."""
        if not self.working:
            return refutation
        for moved in (key for key, _ in self.given.rules if key in self.working.past.tended):
            if moved not in symbols_of(statement) and moved in self.given.support.past.defined:
                raise Stuck(f"the premise for {moved} may limit the side from which it tends; substitute it first")
        equations = merged(left_behind(statement, self.working), implied_ranges(self.working, self.given))
        if not equations:
            return refutation
        strict, support = copy(self), self.given.support
        strict.given = replace(self.given, support=replace(support, conditions=merged(support.conditions, equations)))
        if (judgement := strict._judged(statement)).evidence.refutes:
            return judgement
        raise Stuck(f"no witness against it meets {equations[0]}, which the step used; put that into the result too")

    def posed(self, statement: Statement, working: Working | None) -> Problem:
        return self._given(against(statement, working, self.given).problem)

    def _given(self, first: Problem, in_full: bool = False) -> Problem:
        return self.given.applied(replace(first, conditions=merged(first.conditions, self.task.where)), in_full)

    def _compared(
        self, statement: Statement, working: Working | None, comparison: Evidence | None = None, in_full: bool = False
    ) -> Judgement:
        """A witness must meet each equation that was used or given. Few proofs need those, so they come in last."""
        if working:
            domains = working.lost_domains(key for key, _ in self.given.rules)
            places = working.places_of(self.given.open_symbols)
            working = replace(working, conditions=merged(working.conditions, domains, places))
        first, divisors = against(statement, working, self.given)
        problem, name, unrounded = self._given(first, in_full), statement.parts[0], None
        if working is None and self.task.kind == "derived" and name.is_Symbol and is_free(name, problem):
            raise Stuck(f"nothing that is given defines {name}; add its premise to given=, or name a step with by=")
        whole = (working or Working(None, sp.S.Zero)).using(self.given.support)
        if self.given.words:
            words = (
                "With ",
                *self.given.words,
                f", the {'claim' if statement is self.task.forms[0] else 'corrected claim'} becomes",
            )
            whole = whole.noting(*words, formula=problem.statement.map(as_formula), kind="given")
        dependence = self.dependence | Dependence.of_statement(problem.statement)
        dependence.require_fixed()
        comparison = comparison or examine(problem)
        for quantity, x in sp.ordered(self.given.shaped if comparison.refutes else self.given.shaped & dependence.held):
            if quantity in symbols_of(problem.statement):
                raise Stuck(f"a shape does not say how {quantity} depends on {x}; add its formula to given=")
        if comparison.refutes:
            require_untied_slopes(statement, problem, working, self.given, dependence)
            gone = {moved for _, moved in self.dependence.held} - symbols_of(first.statement)
            for moved in sp.ordered(gone & symbols_of(problem.statement)):
                raise Stuck(f"what is given brings back {moved}, which the step has removed; substitute it first")
            if isinstance(statement, Numerical):  # this stops if the given values break a proviso
                self._given(replace(first, conditions=merged(first.conditions, whole.provisos)))
        if comparison.refutes and not in_full and not isinstance(statement, Numerical):
            bound = working and working.with_its_equations(name if is_new_name(name, working, self.given) else None)
            if self._given(against(statement, bound, self.given).problem, in_full=True) != problem:
                return self._compared(statement, bound, in_full=True)
        if comparison.refutes and (rounded := by_rounded_coefficients(problem)) and not rounded.refutes:
            comparison = rounded
            unrounded = Relation(name, "=", problem.statement.parts[0]) if name.is_Symbol and rounded.holds else None
        if comparison.refutes and is_bare_approximation(statement, problem, whole):
            raise Stuck("it is not exact, and an approximation needs a limit such as x << 1, or the step series")
        own = tuple(c for c in merged(rested_on(statement, working, self.given), divisors) if c not in self.defined)
        if comparison.holds:
            require_in_own_domain(statement, self.given)
            if working and is_new_name(name, working, self.given):
                require_in_domain(name, problem, self.task.where, working)
                require_in_own_domain(working.equation, self.given)
            choosing = (condition for condition in whole.choosing if condition in own and symbols_of(condition))
            sides = dict.fromkeys((*comparison.conditions, *map(str, (*divisors, *choosing))))
            comparison = replace(comparison, conditions=tuple(sides))
            own = in_own_terms(own, statement, self.given, first)
        evidence = _with_steps(comparison, whole, self.given)
        idle = merged(wholeness(problem.statement, whole), cancelled_domains(statement, whole))
        return Judgement(evidence, whole.lines, own, comparison.holds, unrounded, idle, dependence.held)

    def _as_solution(self, statement: Statement, working: Working, unknown: Unknown) -> Judgement:
        """The printed answer is put back first. Only if that does not prove it are the solutions searched for."""
        unknown.vet(statement)
        x = unknown.variable
        if x is not None and x not in dict(self.given.rules):  # all else in a solution is a constant
            constants = self.given.expanded(statement.parts[-1]).free_symbols - {x, working.lhs}
            for quantity in sp.ordered(constants & self.dependence.varying_with(x)):
                raise Stuck(f"the solution holds {quantity}, which varies with {x}; substitute its formula first")
            (self.dependence | Dependence(held=frozenset((constant, x) for constant in constants))).require_fixed()
        direct = put_back(statement, working, self.given)
        if direct and direct.evidence.holds:
            found = self._compared(statement, direct.working, direct.evidence)
            if direct.evidence.proves or isinstance(statement, Numerical):
                return found
        # If it is no solution, the true ones only explain that, and are not worth a long search.
        is_settled = direct and direct.evidence.refutes and not getattr(statement, "decimals", True)
        judgements = []
        for solution in unknown.found_within(_EXPLAINING_SECONDS) if is_settled else unknown.found:
            judgements.append(self._compared(statement, solution))
            is_final = not judgements[-1].evidence.refutes or direct or unknown.finds_all()
            if judgements[-1].matches and not is_settled and is_final:
                return judgements[-1]
        if direct and direct.evidence.holds:
            return found
        if direct and not (judgements and direct.evidence.verdict == judgements[0].evidence.verdict):
            whole = direct.working.using(self.given.support)
            return Judgement(_with_steps(direct.evidence, whole, self.given), whole.lines)
        if not judgements:
            raise Stuck(no_solution(working))
        if judgements[0].evidence.refutes and not direct and not unknown.finds_all():
            raise Stuck("it is none of the solutions that were found, but there may be others")
        return judgements[0]


def _require_no_feedback(working: Working, given: Given) -> None:
    """What is given must not bring the step's own result back into its formula, as y = 2*x does into x = a - y."""
    lhs = working.lhs
    names = lhs.free_symbols if lhs is not None and (lhs.is_Symbol or lhs.is_Matrix) else set()
    formula = working.unknown.residual if working.unknown else working.rhs
    others = working.consumed | working.rhs.free_symbols if formula is None else formula.free_symbols
    for symbol in sp.ordered(others - names if names else ()):
        for name in sp.ordered(given.expanded(symbol).free_symbols & names):
            raise Stuck(f"{symbol} is given in terms of {name}, the step's result; substitute it first, and solve")


def _with_steps(comparison: Evidence, working: Working, given: Given) -> Evidence:
    """A comparison counts only as far as the steps that led to it have been confirmed."""
    for check in working.checks:
        if not check.holds:
            return Inconclusive("step", f"a step could not be confirmed: {check.detail}", check.witness)
    asserted = (part.evidence if part.evidence.holds else part.under(given.applied) for part in working.asserted)
    parts = [comparison, *asserted, *working.checks]
    evidence = weakest(parts)
    if not evidence.holds:
        return replace(evidence, conditions=())
    cross_checks = [text for part in reversed(parts) for text in part.cross_check.split("; ") if text]
    return replace(
        evidence,
        method=", ".join(dict.fromkeys((*working.steps, comparison.method))),
        cross_check="; ".join(_distinct(cross_checks)),
        value=comparison.value,
        conditions=comparison.conditions,
    )


def _distinct(cross_checks: list[str]) -> list[str]:
    """One of each kind: the same check at another number of points adds nothing."""
    return list({re.sub(r" at \d+ points", "", text): text for text in cross_checks}.values())
