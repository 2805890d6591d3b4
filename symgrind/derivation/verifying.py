"""Checking many claims: premises first, in parallel, through the cache; then what each erratum leads to."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from symgrind.checker import Inconclusive, resting_on, result_of
from symgrind.derivation.claims import check_claim
from symgrind.derivation.readings import in_own_units, reconsidered
from symgrind.derivation.repairs import repairs_of_claim
from symgrind.derivation.tasks import Outcome, Task, task_for
from symgrind.model.claims import Claim
from symgrind.model.errors import InputError
from symgrind.model.results import ClaimResult, Consequence, Result, Verdict
from symgrind.running import cache
from symgrind.running.workers import Lost, call, in_parallel

TIMEOUT = 60.0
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
    results: dict[Claim, ClaimResult] = {}
    finished = {claim: threading.Event() for claim in ordered}

    inherited: set[Claim] = set()  # wrong as printed, but only because a premise is

    def outcome(claim: Claim, as_printed: bool = False) -> Outcome:
        if claim.statement is None:
            return Outcome(result_of(Inconclusive("not checked", claim.open)))
        task = task_for(claim, lambda premise: results[premise].conditions, as_printed)
        try:
            return _outcome(task, claim.erratum is None and not as_printed and not task.empirical, timeout, use_cache)
        except InputError as error:
            raise InputError(f"in {claim.id}, {error}", claim.place) from None

    def check(claim: Claim) -> None:
        try:
            for premise in premises[claim]:  # each was started before this one, so the wait ends
                finished[premise].wait()
            own = outcome(claim)
            own = replace(own, printed=reconsidered(claim, own.printed, lambda other: outcome(other).printed))
            own = replace(own, lines=in_own_units(claim, own.lines))
            result = results[claim] = _resting_on(claim, own, [results[p] for p in premises[claim]])
            has_wrong_premise = any(premise.erratum for premise in premises[claim])
            if result.verdict == Verdict.REFUTED and has_wrong_premise and outcome(claim, True).printed.verdict.holds:
                inherited.add(claim)
        finally:
            finished[claim].set()

    for done, _ in enumerate(in_parallel(check, ordered, jobs), 1):
        if progress:
            progress(done, len(ordered))
    return {
        claim: replace(results[claim], consequences=_consequences(claim, results, premises, ordered, inherited))
        for claim in ordered
    }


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
