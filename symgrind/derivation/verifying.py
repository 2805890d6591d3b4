"""Checking many claims: premises first, in parallel, through the cache; then what each erratum leads to."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal

from symgrind.checker import Inconclusive, resting_on, result_of
from symgrind.derivation.claims import check_claim
from symgrind.derivation.definitions import held_in_spite_of
from symgrind.derivation.readings import in_own_units, reconsidered
from symgrind.derivation.repairs import repairs_of_claim
from symgrind.derivation.tasks import Outcome, Task, task_for
from symgrind.model.claims import Claim
from symgrind.model.errors import InputError
from symgrind.model.results import ClaimResult, Consequence, Result, Verdict
from symgrind.model.statements import Numerical, Statement
from symgrind.running import cache
from symgrind.running.workers import Lost, call, in_parallel

TIMEOUT = 60.0
_Statements = Mapping[Claim, Statement]
Progress = Callable[[int, int], None]


def verify_claims(
    claims: Iterable[Claim],
    *,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    use_cache: bool = True,
    progress: Progress | None = None,
) -> dict[Claim, ClaimResult]:
    """The results of these claims, and of all that they rest on."""
    premises, ordered = _premises_first(claims)
    run = _Run(premises, timeout, use_cache)
    for done, _ in enumerate(in_parallel(run.check, ordered, jobs), 1):
        if progress:
            progress(done, len(ordered))
    results, inherited = run.results, run.inherited
    return {
        claim: replace(results[claim], consequences=_consequences(claim, results, premises, ordered, inherited))
        for claim in ordered
    }


class _Run:
    """Each thread checks one claim at a time, and waits for its premises."""

    def __init__(self, premises: Mapping[Claim, tuple[Claim, ...]], timeout: float, use_cache: bool) -> None:
        self.premises, self.timeout, self.use_cache = premises, timeout, use_cache
        self.results: dict[Claim, ClaimResult] = {}
        self.inherited: set[Claim] = set()  # wrong as printed, but only because a premise is
        self._outcomes: dict[Claim, Outcome] = {}
        self._finished = {claim: threading.Event() for claim in premises}

    def check(self, claim: Claim) -> None:
        premises = self.premises[claim]
        try:
            for premise in premises:  # each was started before this one, so the wait ends
                self._finished[premise].wait()
            own = self._outcome(claim, repairs=not claim.erratum and not claim.is_empirical)
            if own.printed.verdict == Verdict.REFUTED and not claim.erratum:
                own = self._without_rounding(claim) or own
                own = replace(own, printed=reconsidered(claim, own.printed, lambda other: self._variant(claim, other)))
            if own.printed.verdict.holds and (remark := held_in_spite_of(claim, own.held)):
                own = replace(own, printed=replace(own.printed, detail=own.printed.detail + remark))
            self._outcomes[claim] = own = replace(own, lines=in_own_units(claim, own.lines))
            result = self.results[claim] = _resting_on(claim, own, [self.results[p] for p in premises])
            is_suspect = result.verdict == Verdict.REFUTED and any(premise.erratum for premise in premises)
            if is_suspect and self._outcome(claim, as_printed=True).printed.verdict.holds:
                self.inherited.add(claim)
        except InputError as error:
            raise InputError(f"in {claim.id}, {error}", claim.place) from None
        finally:
            self._finished[claim].set()

    def _outcome(
        self, claim: Claim, repairs: bool = False, as_printed: bool = False, instead: _Statements | None = None
    ) -> Outcome:
        if claim.statement is None:
            return Outcome(result_of(Inconclusive("not checked", claim.open)))
        task = task_for(claim, lambda premise: self.results[premise].conditions, as_printed, instead)
        return _outcome(task, repairs, self.timeout, self.use_cache)

    def _variant(self, claim: Claim, other: Claim) -> Result:
        """A changed copy of a claim. A premise that only the copy has may not have been checked yet."""
        task = task_for(other, lambda p: self.results[p].conditions if p in self.premises[claim] else p.where)
        try:
            return _outcome(task, False, self.timeout, self.use_cache).printed
        except InputError as error:
            return result_of(Inconclusive("none", str(error)))

    def _without_rounding(self, claim: Claim) -> Outcome | None:
        """Authors print 0.752, but go on with 4/(3*sqrt(pi)). None unless the claim holds from such premises."""
        unrounded: dict[Claim, Statement] = {}
        outcome = None
        for member in _premises_first([claim])[1]:  # its ancestors have all been checked, and it comes last
            used = [premise for premise in self.premises[member] if premise in unrounded]
            outcome = self._outcome(member, instead=unrounded) if used else self._outcomes.get(member)
            if member is not claim and outcome and (statement := _unrounded(member, outcome)):
                unrounded[member] = statement
        if not used or not outcome or not outcome.printed.verdict.holds:
            return None
        names = " and ".join(premise.name_from(claim.paper) for premise in used)
        detail = f"{outcome.printed.detail}, with {names} taken before rounding"
        return replace(outcome, printed=replace(outcome.printed, detail=detail))


def _unrounded(claim: Claim, outcome: Outcome) -> Statement | None:
    """What an accepted claim stands for, if it is rounded. A number is recomputed to six digits or more."""
    result, accepted = outcome.correction or outcome.printed, claim.accepted
    if not isinstance(accepted, Numerical):
        return outcome.unrounded
    value = result.value or ""
    if not re.fullmatch(r"-?[\d.]+(?:e[-+]?\d+)?", value) or accepted.figures.tolerance is not None:
        return None
    return Numerical(accepted.lhs, replace(accepted.figures, text=value, value=Decimal(value)))


def _premises_first(claims: Iterable[Claim]) -> tuple[dict[Claim, tuple[Claim, ...]], list[Claim]]:
    premises: dict[Claim, tuple[Claim, ...]] = {}
    depths: dict[Claim, int] = {}

    def depth(claim: Claim) -> int:
        if claim not in depths:
            premises[claim] = claim.premises
            depths[claim] = 1 + max(map(depth, premises[claim]), default=0)
        return depths[claim]

    for claim in claims:
        depth(claim)
    return premises, sorted(depths, key=depth)


def _outcome(task: Task, wants_repairs: bool, timeout: float, use_cache: bool) -> Outcome:
    key = cache.fingerprint(task, wants_repairs)
    if use_cache and isinstance(known := cache.recall(key), Outcome):
        return known
    try:
        outcome = call(check_claim, task, timeout=timeout)
    except Lost as lost:
        result = replace(result_of(Inconclusive("none", str(lost))), timed_out=True)
        return Outcome(result, result if len(task.forms) > 1 else None, conditions=task.where)
    if wants_repairs and outcome.printed.verdict == Verdict.REFUTED:
        outcome = replace(outcome, printed=_with_repairs(outcome.printed, task, timeout))
    if use_cache and not outcome.timed_out:
        cache.store(key, outcome)
    return outcome


def _with_repairs(refuted: Result, task: Task, timeout: float) -> Result:
    try:
        return replace(refuted, repairs=call(repairs_of_claim, task, min(timeout / 2, 10), timeout=timeout))
    except Lost:
        return replace(refuted, timed_out=True)


def _resting_on(claim: Claim, outcome: Outcome, premises: list[ClaimResult]) -> ClaimResult:
    def adjusted(result: Result) -> Result:
        for premise in () if result.by_dimensions else premises:
            result = resting_on(result, premise.claim.name_from(claim.paper), premise.standing)
        return result

    correction = outcome.correction and adjusted(outcome.correction)
    return ClaimResult(claim, adjusted(outcome.printed), correction, outcome.lines, outcome.conditions)


def _consequences(
    source: Claim,
    results: Mapping[Claim, ClaimResult],
    premises: Mapping[Claim, tuple[Claim, ...]],
    ordered: list[Claim],
    inherited: set[Claim],
) -> tuple[Consequence, ...]:
    """Later claims are checked from the corrected form, so each one's own verdict tells whether it survives."""
    if source.erratum is None:
        return ()
    reached, changed = {source}, {source}
    for claim in ordered:
        if not reached.isdisjoint(premises[claim]):
            reached.add(claim)
        if claim in inherited and not changed.isdisjoint(premises[claim]):
            changed.add(claim)

    def consequence(claim: Claim) -> Consequence:
        if results[claim].verdict == Verdict.REFUTED:
            return Consequence(claim, "changes" if claim in changed else "fails")
        return Consequence(claim, "survives" if results[claim].verdict.holds else "open")

    return tuple(consequence(claim) for claim in premises if claim in reached and claim is not source)
