"""One claim as a document shows it: what is printed, the steps that lead to it, the verdict and the evidence."""

from __future__ import annotations

from dataclasses import dataclass

from symgrind.model.claims import Claim
from symgrind.model.display import Hand
from symgrind.model.paper import Contents
from symgrind.model.results import ClaimResult, Verdict
from symgrind.notation.boxes import Box, row
from symgrind.notation.difference import contrasted
from symgrind.notation.text import spaced
from symgrind.report.evidence import Evidence, abridged, consequences
from symgrind.report.places import label_of, situation
from symgrind.report.prose import Link, Names, Prose, sentence
from symgrind.report.steps import Step, in_sentence, steps

_EMPIRICAL = "It relates bare numbers, in the units of the nomenclature."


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
    formula: Box | None  # as printed
    mend: Mend | None
    surprise: str
    repairs: tuple[Box, ...]
    steps: tuple[Step, ...]
    evidence: Prose
    label: str  # for `formula`, beside a correction: "as printed", "as stated" or "restated"
    kind = "claim"


def entry(result: ClaimResult, paper: Contents, names: Names) -> Entry:
    claim, hand = result.claim, Hand(result.claim)
    evidence = Evidence(claim, paper.quantities)
    formula = hand(claim.statement) if claim.statement else None
    mend = None
    if erratum := claim.erratum:
        corrected, checked = None, result.correction
        if formula and erratum.corrected:
            formula, corrected = contrasted(formula, hand(erratum.corrected))
        grounds = (f"The corrected form is {checked.verdict}. ", *evidence.of(checked)) if checked else ()
        mend = Mend(
            erratum.kind, sentence(erratum.reason), corrected, grounds, consequences(result.consequences, names)
        )
    if formula and not (claim.number and erratum):
        formula = row(formula, situation(result, hand))
    conditions = abridged(*([in_sentence(one, hand) for one in own] for own in (result.conditions, claim.where)))
    return Entry(
        id=claim.id,
        link=names(claim),
        noun=_noun(claim),
        note=spaced(sentence(claim.note), _source(claim), sentence(claim.restated), _EMPIRICAL * claim.is_empirical),
        extension=claim.extension,
        verdict=result.verdict,
        formula=formula,
        mend=mend,
        surprise=sentence(result.surprise or ""),
        repairs=tuple(evidence.statement(repair, inline=False) for repair in result.printed.repairs[:1]),
        steps=steps(result, hand, names),
        evidence=(*(("Conditions: ", *conditions, ". ") if conditions else ()), *_grounds(result, evidence)),
        label=label_of(claim),
    )


def _source(claim: Claim) -> str:
    if claim.source == "definition" and claim.note:
        return "A definition."
    return sentence(claim.source)


def _noun(claim: Claim) -> str:
    if claim.extension:
        return "Our extension"
    return "Equation" if claim.number else {"assumed": "Premise", "number": "Value"}.get(claim.kind, "Statement")


def _grounds(result: ClaimResult, evidence: Evidence) -> Prose:
    claim, printed = result.claim, result.printed
    if claim.kind == "unchecked":
        return (sentence(spaced("Not checked:", claim.open)),)
    if result.verdict == Verdict.ASSUMED:
        return ()
    expected = claim.open and result.verdict == Verdict.UNDECIDED and claim.open not in printed.detail
    return (*evidence.of(printed), *((sentence(spaced("Left open:", claim.open)), " ") if expected else ()))
