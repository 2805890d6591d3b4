"""One claim as a document shows it: what is printed, the steps that lead to it, the verdict and the evidence."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.display import Hand
from symgrind.model.paper import Contents
from symgrind.model.quantity import Quantity
from symgrind.model.results import ClaimResult, Line, Mention, Verdict
from symgrind.model.statements import Numerical, Relation, Statement
from symgrind.notation import numerals
from symgrind.notation.boxes import Box
from symgrind.notation.difference import contrasted
from symgrind.read.figures import read_figures
from symgrind.report.evidence import Evidence, consequences
from symgrind.report.prose import Link, Names, Prose, listed, sentence

_BECOMES = ", the claim becomes"


@dataclass(frozen=True)
class Step:
    words: Prose
    formula: Box | None = None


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
        mend = Mend(erratum.kind, sentence(erratum.reason), corrected, grounds, consequences(result.consequences, names))
    conditions = listed(_in_sentence(condition, hand) for condition in result.conditions)
    return Entry(
        id=claim.id,
        link=names(claim),
        noun=_noun(claim),
        note=" ".join(filter(None, (sentence(claim.note), _source(claim)))),
        extension=claim.extension,
        verdict=result.verdict,
        formula=formula,
        mend=mend,
        surprise=sentence(result.surprise or ""),
        repairs=tuple(evidence.statement(repair, inline=False) for repair in result.printed.repairs[:1]),
        steps=tuple(_step(line, result, hand, names) for line in result.lines),
        evidence=(*(("Conditions: ", *conditions, ". ") if conditions else ()), *_grounds(result, evidence)),
    )


def _source(claim: Claim) -> str:
    if claim.source == "definition" and claim.note:
        return "A definition."
    return sentence(claim.source)


def _noun(claim: Claim) -> str:
    if claim.extension:
        return "Our extension"
    return "Equation" if claim.number else {"assumed": "Premise", "number": "Value"}.get(claim.kind, "Statement")


def _in_sentence(item: Statement | sp.Basic, hand: Hand) -> Box:
    """A value of a quantity is given in the paper's unit, and not in the checker's."""
    if isinstance(item, Relation) and isinstance(item.lhs, Quantity) and item.rhs.is_number and item.rhs.is_nonzero:
        unit = item.lhs.about.printed_unit
        value = item.rhs / read_figures("1", unit).scale
        if value.is_Rational:
            digits = value if 10**30 % value.q else sp.Float(value, 30 + len(str(value.p)))
            return numerals.measure(hand(Relation(item.lhs, item.op, digits), inline=True), unit)
    return hand(item, inline=True)


def _step(line: Line, result: ClaimResult, hand: Hand, names: Names) -> Step:
    words = [
        word if isinstance(word, str) else names(word) if isinstance(word, Mention) else _in_sentence(word, hand)
        for word in line.words
    ]
    formula, value = line.formula, (result.correction or result.printed).value
    if words[-1:] == [_BECOMES]:
        if isinstance(formula, Numerical) and value and (number := numerals.printed(value)):
            return Step((*words[:-1], ", the value is ", numerals.measure(number, formula.figures.unit), "."))
        if isinstance(formula, Relation) and formula.op == "=" and formula.lhs == formula.rhs:
            words[-1], formula = ", both sides become", formula.lhs
        elif result.claim.erratum and result.claim.accepted:
            words[-1] = ", the corrected form becomes"
    return Step(tuple(words), None if formula is None else hand.cited(formula))


def _grounds(result: ClaimResult, evidence: Evidence) -> Prose:
    claim, printed = result.claim, result.printed
    if claim.kind == "unchecked":
        return (sentence(f"Not checked: {claim.open}"),)
    if result.verdict == Verdict.ASSUMED:
        return ()
    expected = claim.open and result.verdict == Verdict.UNDECIDED and claim.open not in printed.detail
    return (*evidence.of(printed), sentence(f"Left open: {claim.open}") + " " if expected else "")
