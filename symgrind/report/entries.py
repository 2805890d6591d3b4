"""One claim as a document shows it: the steps, what is printed, the verdict and the evidence."""

from __future__ import annotations

from dataclasses import dataclass

from symgrind.model.claims import Claim
from symgrind.model.display import Hand
from symgrind.model.paper import Contents
from symgrind.model.results import ClaimResult, Line, Mention, Verdict
from symgrind.notation.boxes import Box
from symgrind.notation.difference import contrasted
from symgrind.report.evidence import Evidence, consequences
from symgrind.report.prose import Link, Names, Prose, listed, sentence


@dataclass(frozen=True)
class Step:
    words: Prose
    formula: Box | None


@dataclass(frozen=True)
class Mend:
    """A recorded erratum."""

    kind: str
    reason: str
    corrected: Box | None  # with its difference from the printed form marked
    evidence: Prose  # for the corrected form
    consequence: Prose


@dataclass(frozen=True)
class Entry:
    id: str
    link: Link
    noun: str  # "Equation", "Statement"
    note: str
    extension: bool
    verdict: Verdict
    steps: tuple[Step, ...]
    lead: Prose  # the words before `formula`
    formula: Box | None  # as printed
    evidence: Prose
    mend: Mend | None
    surprise: str
    repairs: tuple[Box, ...]
    kind = "claim"


def entry(result: ClaimResult, paper: Contents, names: Names) -> Entry:
    claim, hand = result.claim, Hand(result.claim)
    evidence = Evidence(claim, paper.quantities)
    formula = hand(claim.statement) if claim.statement else None
    steps = [_step(line, hand, names) for line in result.lines]
    lead: Prose = ()
    if steps and not claim.erratum and steps[-1].formula == formula:
        lead = steps.pop().words
    elif steps and not claim.erratum:
        lead = ("Our statement is" if claim.extension else "The paper prints",)
    mend = None
    if erratum := claim.erratum:
        corrected = None
        if formula and erratum.corrected:
            formula, corrected = contrasted(formula, hand(erratum.corrected))
        checked = (f"The corrected form is {result.standing}. ", *evidence.of(result.correction)) if result.correction else ()  # fmt: skip
        mend = Mend(
            erratum.kind, sentence(erratum.reason), corrected, checked, consequences(result.consequences, names)
        )
    conditions = listed(hand(condition, inline=True) for condition in result.conditions)
    return Entry(
        id=claim.id,
        link=names(claim),
        noun=noun(claim),
        note=sentence(claim.note),
        extension=claim.extension,
        verdict=result.verdict,
        steps=tuple(steps),
        lead=lead,
        formula=formula,
        evidence=(*(("For ", *conditions, ". ") if conditions else ()), *_grounds(result, evidence)),
        mend=mend,
        surprise=sentence(result.surprise or ""),
        repairs=tuple(
            evidence.statement(repair, inline=False) for repair in result.printed.repairs[: 0 if mend else 1]
        ),
    )


def noun(claim: Claim) -> str:
    if claim.extension:
        return "Our extension"
    return "Equation" if claim.number else {"assumed": "Premise", "number": "Value"}.get(claim.kind, "Statement")


def _step(line: Line, hand: Hand, names: Names) -> Step:
    words = [
        piece if isinstance(piece, str) else names(piece) if isinstance(piece, Mention) else hand(piece, inline=True)
        for piece in line.words
    ]
    return Step(tuple(words), None if line.formula is None else hand(line.formula))


def _grounds(result: ClaimResult, evidence: Evidence) -> Prose:
    claim, printed = result.claim, result.printed
    if claim.kind == "unchecked":
        return (sentence(f"Not checked: {claim.open}"),)
    if result.verdict == Verdict.ASSUMED:
        return (sentence(printed.detail if claim.source in printed.detail else f"{claim.source}; {printed.detail}"),)
    expected = claim.open and result.verdict == Verdict.UNDECIDED and claim.open not in printed.detail
    return (*evidence.of(printed), sentence(f"Left open: {claim.open}") if expected else "")
