"""Evidence, and the one place where it becomes a verdict. The verdict follows from the type, and from nothing else."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import ClassVar

from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.statements import Problem

_WORST_FIRST = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.SUPPORTED, Verdict.PROVED, Verdict.ASSUMED)


@dataclass(frozen=True)
class Evidence:
    """What a method found. The fields are for people, and are as in `Result`."""

    verdict: ClassVar[Verdict]
    method: str
    detail: str = ""
    witness: Witness | None = None
    conditions: tuple[str, ...] = ()
    cross_check: str = ""
    value: str | None = None

    @property
    def holds(self) -> bool:
        return self.verdict.holds

    @property
    def proves(self) -> bool:
        return self.verdict == Verdict.PROVED

    @property
    def refutes(self) -> bool:
        return self.verdict == Verdict.REFUTED


class Exact(Evidence):
    """An exact argument over the whole domain."""

    verdict = Verdict.PROVED


class Enclosure(Evidence):
    """Rigorous error bounds over the whole domain."""

    verdict = Verdict.PROVED


class Estimate(Evidence):
    """Agreement to many digits, which error bounds do not contradict. It never refutes."""

    verdict = Verdict.SUPPORTED


class Sample(Evidence):
    """Agreement at all the points that were tried."""

    verdict = Verdict.SUPPORTED


class Digits(Evidence):
    """The true value rounds, or is cut off, to the printed one."""

    verdict = Verdict.SUPPORTED


class Counterexample(Evidence):
    """A place where the statement fails, shown exactly or with rigorous bounds."""

    verdict = Verdict.REFUTED


class Clash(Counterexample):
    """Terms that differ in dimension. That needs no premise."""


class Inconclusive(Evidence):
    """Nothing is known. The detail says why."""

    verdict = Verdict.UNDECIDED


class Nowhere(Inconclusive):
    """No point was found at which the statement claims anything."""


class Assumption(Evidence):
    """A premise, which needs no proof."""

    verdict = Verdict.ASSUMED


Examine = Callable[[Problem], Evidence]
NOWHERE = Nowhere("search", "no point was found at which the conditions hold and both sides are real")


def weakest(parts: Iterable[Evidence]) -> Evidence:
    """All parts must hold, so the worst speaks for the whole. Parts after a counterexample are not asked for."""
    seen = []
    for part in parts:
        seen.append(part)
        if part.refutes:
            break
    worst = min(seen, key=lambda part: _WORST_FIRST.index(part.verdict))
    return replace(worst, conditions=tuple(dict.fromkeys(condition for part in seen for condition in part.conditions)))


def result_of(evidence: Evidence, timed_out: bool = False) -> Result:
    """With `timed_out`, a time limit cut some search short, so that a faster machine might find more."""
    is_late = timed_out and not (evidence.proves or evidence.refutes)
    detail = f"{evidence.detail}; time ran out in one of the methods" if is_late else evidence.detail
    found = (evidence.witness, evidence.conditions, evidence.cross_check, evidence.value)
    return Result(
        evidence.verdict,
        evidence.method,
        detail,
        *found,
        timed_out=timed_out,
        by_dimensions=isinstance(evidence, Clash),
    )


def resting_on(result: Result, premise: str, standing: Verdict) -> Result:
    """A claim is no surer than its premise. If that fails, agreeing or disagreeing with it shows nothing."""
    if result.verdict == Verdict.UNDECIDED:
        return result
    if not standing.holds:
        follows = "follows" if result.verdict.holds else "does not follow"
        detail = f"it {follows} from its premises, but {premise} is {standing}; settle that first"
        return result_of(Inconclusive("premise", detail))
    if standing == Verdict.SUPPORTED and result.verdict == Verdict.PROVED:
        detail = f"{result.detail}; it rests on {premise}, which is only supported"
        return replace(result, verdict=Verdict.SUPPORTED, detail=detail)
    return result
