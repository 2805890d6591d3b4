"""Checking one claim of a paper: its dimensions, its step, and the printed and corrected forms against the result."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import sympy as sp

from symgrind.checker.combining import weakest
from symgrind.checker.decide import decide
from symgrind.checker.dimensions import check_dimensions
from symgrind.checker.domain import own_span
from symgrind.checker.guards import guards
from symgrind.checker.implication import essential
from symgrind.checker.sampling import ordinary_points
from symgrind.checker.setting import Setting
from symgrind.derivation.comparison import Given, against, relevant
from symgrind.derivation.steps.working import Conditions, Stuck, Working, as_formula, begin, merged
from symgrind.derivation.tasks import Outcome, Task
from symgrind.model.results import Line, Result, Verdict
from symgrind.model.statements import Problem, Relation, Statement, symbols_of
from symgrind.running.time_limits import expiries


@dataclass(frozen=True)
class Judgement:
    result: Result
    lines: tuple[Line, ...] = ()
    conditions: Conditions = ()
    matches: bool = False  # whether the formula is the step's result, whatever else is claimed of it


def judged_forms(task: Task) -> list[Judgement]:
    """Each of the task's forms against the result of its step, which is carried out once."""
    try:
        return list(map(Judge(task), task.forms))
    except Stuck as stuck:
        return [_clash(form, task) or Judgement(Result(Verdict.UNDECIDED, "step", str(stuck))) for form in task.forms]


def check_claim(task: Task) -> Outcome:
    before = expiries()
    judged = judged_forms(task)
    printed, *corrected = (replace(j.result, timed_out=expiries() > before) for j in judged)
    accepted = judged[-1]
    conditions = merged(task.where, relevant(essential(accepted.conditions), task.forms[-1]))
    return Outcome(printed, corrected[0] if corrected else None, accepted.lines, conditions)


def _clash(statement: Statement, task: Task) -> Judgement | None:
    result = check_dimensions(statement)
    return Judgement(result) if result.verdict == Verdict.REFUTED and not task.empirical else None


class Judge:
    """Carries out a claim's step, and then judges any number of forms of the claim against it."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.given = Given.of(task.given, task.where)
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

    def __call__(self, statement: Statement) -> Judgement:
        if clash := _clash(statement, self.task):
            return replace(clash, lines=self.working.lines if self.working else ())
        if self.task.kind == "assumed":
            return Judgement(Result(Verdict.ASSUMED, "dimensions", self.task.source))
        try:
            if self.working and self.working.unknown:
                return self._as_solution(statement, self.working)
            return self._compared(statement, self.working)
        except Stuck as stuck:
            return Judgement(Result(Verdict.UNDECIDED, "step", str(stuck)), self.working.lines if self.working else ())

    def _compared(self, statement: Statement, working: Working | None) -> Judgement:
        first = against(statement, working)
        problem = self.given.applied(replace(first, conditions=merged(first.conditions, self.task.where)))
        name = statement.parts[0]
        if working is None and self.task.kind == "derived" and name.is_Symbol and _is_free(name, problem):
            raise Stuck(f"nothing that is given defines {name}; add its premise to given=, or name a step with by=")
        whole = (working or Working(None, sp.S.Zero)).using(self.given.support)
        if self.given.words:
            which = "claim" if statement is self.task.forms[0] else "corrected claim"
            whole = whole.noting("With ", *self.given.words, f", the {which} becomes", formula=problem.statement)
        # Later claims inherit the conditions in this claim's own terms, and in those that it is given.
        own = merged(working.conditions if working else (), self.given.support.conditions)
        # That the result lies in its quantity's domain is demanded anew, of the printed form, wherever that is put in.
        is_own = working and working.lhs == name and name.is_Symbol
        in_domain = own_span(name).conditions(working.rhs) if working and is_own else []
        own = tuple(condition for condition in own if condition not in (*self.defined, *in_domain))
        comparison = decide(problem)
        return Judgement(_verdict(comparison, whole), whole.lines, own, comparison.verdict.holds)

    def _as_solution(self, statement: Statement, working: Working) -> Judgement:
        """Any of the solutions that were found will do; and so will another, if it meets the demands."""
        assert working.unknown
        judgements = []
        for found in working.unknown.found:
            judgements.append(self._compared(statement, found))
            if judgements[-1].matches:
                return judgements[-1]
        direct = self._put_back(statement, working)
        if direct is None and not judgements:
            raise Stuck(working.unknown.trouble)
        if direct is None or (judgements and direct.result.verdict == judgements[0].result.verdict):
            return judgements[0]
        return direct

    def _put_back(self, statement: Statement, working: Working) -> Judgement | None:
        assert working.unknown
        if not isinstance(statement, Relation) or not statement.lhs.is_Symbol or statement.rhs.has(statement.lhs):
            return None
        solution = as_formula(statement.rhs)
        for key, value in self.given.rules:
            solution = solution.xreplace({key: value})
        try:
            problems = [self.given.applied(problem) for problem in working.unknown.demands(solution)]
        except Stuck:  # it lies outside the domain
            return None
        if all(map(_has_room, problems)):
            result = weakest(map(decide, problems))
        else:  # it reaches the domain at most at an edge, so it is no solution; it may still fail outright
            loose = self.given.applied(Problem(problems[0].statement, working.without(statement.lhs, working.lhs)))
            if (result := decide(loose)).verdict != Verdict.REFUTED:
                return None
        if result.verdict.holds and working.unknown.cross_check and not self.given.rules:
            working = working.checked(working.unknown.cross_check(solution))
        whole = working.using(self.given.support).noting("Put the printed form in, to see whether it is a solution.")
        result = replace(result, detail=f"with the printed form put in, {result.detail}")
        return Judgement(_verdict(result, whole), whole.lines, problems[0].conditions)


def _has_room(problem: Problem) -> bool:
    """Whether a point with no special values meets the conditions."""
    return next(ordinary_points(Setting.of(problem).domain, 1), None) is not None


def _is_free(name: sp.Symbol, problem: Problem) -> bool:
    """Whether the left side is still a quantity that nothing ties to the right side."""
    lhs, rhs = problem.statement.parts
    tied = symbols_of(*(condition for condition in problem.conditions if condition.op == "="))
    return bool(lhs == name and name not in rhs.free_symbols | tied)


def _verdict(comparison: Result, working: Working) -> Result:
    """A comparison counts only as far as the steps that led to it have been confirmed."""
    for check in working.checks:
        if not check.verdict.holds:
            return Result(Verdict.UNDECIDED, "step", f"a step could not be confirmed: {check.detail}", check.witness)
    parts = [comparison, *working.asserted, *working.checks]
    result = weakest(parts)
    if not result.verdict.holds:
        return replace(result, conditions=())
    cross_checks = [text for part in reversed(parts) for text in part.cross_check.split("; ") if text]
    return replace(
        result,
        method=", ".join(dict.fromkeys((*working.steps, comparison.method))),
        cross_check="; ".join(_distinct(cross_checks)),
        value=comparison.value,
        conditions=comparison.conditions,
    )


def _distinct(cross_checks: list[str]) -> list[str]:
    """One of each kind: the same check at another number of points adds nothing."""
    return list({re.sub(r"\d+ points?", "", text): text for text in cross_checks}.values())
