"""One trial: draw a case, ask for its verdict, and hold that against the evaluator and against a related case."""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from random import Random

from mpmath import mp

from soak.asking import Answer, ask
from soak.balls import NoValue
from soak.claims import Claim
from soak.families import FAMILIES
from soak.papers import Derivation, Draft
from soak.search import DIGITS, counterexample, points
from soak.steps import STEPS
from soak.textbook import TEXTBOOK
from soak.trees import CONSTANTS, heads, parse, walk
from soak.witnesses import objection

Case = Claim | Derivation
Checker = Callable[[Case, float], Answer]

UNSTEADY = "unsteady"  # a change of verdict that is no contradiction, such as from proved to undecided
CRASH = "crash"  # an undecided verdict that an error in symgrind caused
# Not I, j or e: a claim that holds with their usual values is undecided on purpose.
_NEW_NAMES = ["A", "c", "d", "G", "J", "m", "q", "r", "s", "v", "z", "Z", "alpha", "x_1"]
_RELATED_SHARE = 0.4
PAPERS: list[Callable[[Random], Draft | Derivation]] = [*STEPS, *TEXTBOOK]


@dataclass(frozen=True)
class Fault:
    kind: str
    evidence: str

    @property
    def is_wrong(self) -> bool:
        return self.kind not in (UNSTEADY, CRASH)


@dataclass(frozen=True)
class Trial:
    name: str  # such as "claim:1:207", from which it can be drawn again
    family: str
    case: str
    answer: Answer
    faults: tuple[Fault, ...]
    seconds: float  # by the clock

    @property
    def is_wrong(self) -> bool:
        return any(fault.is_wrong for fault in self.faults)


@lru_cache(maxsize=8)
def drawn(name: str) -> tuple[str, Case]:
    """The family and the case that a name stands for. The steps take turns."""
    rng = Random(name)
    if name.startswith("step"):
        papers = PAPERS[int(name.rpartition(":")[2]) % len(PAPERS)]
        paper = papers(rng)
        return f"{papers.__name__}()", paper.printed(rng) if isinstance(paper, Draft) else paper
    (family,) = rng.choices(list(FAMILIES), list(FAMILIES.values()))
    return family.__name__, family(rng)


def run(name: str, timeout: float, checker: Checker = ask) -> Trial:
    start, (family, case) = time.monotonic(), drawn(name)
    answer = checker(case, timeout)
    faults = list(_against_truth(case, answer))
    if answer.verdict == "undecided" and re.search("checker failed|process died", answer.detail):
        faults.append(Fault(CRASH, "no claim should cause an error"))
    rng = Random(f"related to {name}")
    if (answer.holds or answer.verdict == "refuted") and rng.random() < _RELATED_SHARE:
        faults += _against_related(rng, case, answer, lambda related: checker(related, timeout))
    return Trial(name, family, str(case), answer, tuple(faults), time.monotonic() - start)


def _against_truth(case: Case, answer: Answer) -> Iterator[Fault]:
    """The evaluator is called only where the way the case was built leaves the matter open."""
    if answer.holds and case.truth is False:
        yield Fault("false, but holds", "it is built to be false, or not to follow")
    elif answer.holds and case.truth is None:
        claim = case if isinstance(case, Claim) else case.meaning
        if place := counterexample(claim):
            yield Fault("false, but holds", place if claim is case else f"it means {claim}, and {place}")
    elif answer.verdict == "refuted" and case.truth:
        yield Fault("true, but refuted", "it is built to be true")
    elif answer.verdict == "refuted" and isinstance(case, Claim) and (why := objection(case, answer.witness)):
        yield Fault("false witness", why)


def _against_related(rng: Random, case: Case, answer: Answer, answer_to: Callable[[Case], Answer]) -> Iterator[Fault]:
    test = rng.choice(["renaming", "an idle condition", *(["its opposite", "a point"] * isinstance(case, Claim))])
    if isinstance(case, Claim) and answer.holds and test == "its opposite":
        if (opposite := case.opposite()) and (other := answer_to(opposite)).holds:
            yield Fault("holds with its opposite", f"{opposite}: {other}")
    elif isinstance(case, Claim) and answer.holds and test == "a point":
        if (instance := _at_a_point(rng, case)) and (other := answer_to(instance)).verdict == "refuted":
            yield Fault("refuted at a point", f"{instance}: {other}")
    elif test in ("renaming", "an idle condition"):
        twin = _renamed(rng, case) if test == "renaming" else _with_idle_condition(rng, case)
        if twin == case:
            return
        other = answer_to(twin)
        if (answer.holds and other.verdict == "refuted") or (other.holds and answer.verdict == "refuted"):
            yield Fault(f"reversed by {test}", f"{twin}: {other}")
        elif other.verdict != answer.verdict and not (answer.timed_out or other.timed_out):
            yield Fault(UNSTEADY, f"{twin}: {other}")


def _renamed(rng: Random, case: Case) -> Case:
    if isinstance(case, Derivation):
        return case.renamed(**dict(zip(case.quantities, rng.sample(_NEW_NAMES, len(case.quantities)), strict=True)))
    parts = (part for text in (case.text, *case.where) for part in walk(parse(text)))
    names = sorted({part for part in parts if isinstance(part, str)} - CONSTANTS - set(case.functions))
    return case.with_values(**dict(zip(names, rng.sample(_NEW_NAMES, len(names)), strict=True)))


def _with_idle_condition(rng: Random, case: Case) -> Case:
    """A condition on a variable that the case does not have, or one that every point meets."""
    if isinstance(case, Derivation):
        return case.with_idle_condition()
    always = [f"{x}**2 + 1 > 0" for x in case.variables[:1] if x not in case.kinds]
    idle = rng.choice(["idle > 1", "0 <= idle <= 1", "idle != 0", "integer(idle)", "idle = 2", *always])
    return Claim(case.text, (*case.where, idle), case.truth)


def _at_a_point(rng: Random, claim: Claim) -> Claim | None:
    """The claim at one point of its domain: with the values put in or, under a derivative, given as conditions."""
    if claim.is_shape or not claim.is_plain or claim.statement != parse(claim.text) or not claim.variables:
        return None
    candidates = list(islice(points(claim), 8))
    for point in rng.sample(candidates, min(len(candidates), 3)):
        with suppress(NoValue), mp.workdps(DIGITS):
            claim.sides(point)
            if "diff" in heads(claim.statement) or rng.random() < 0.3:
                return claim.with_conditions(*(f"{name} = {number}" for name, number in point.items()))
            return Claim(claim.with_values(**point).text)
    return None
