"""Findings as a referee counts them: one for each cause, in the paper's own terms, most serious first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from symgrind.model.claims import Claim
from symgrind.model.display import Hand
from symgrind.model.paper import Contents
from symgrind.model.results import ClaimResult, Mention, PaperResult, Verdict
from symgrind.model.statements import Numerical, Relation, Shape
from symgrind.notation import numerals
from symgrind.notation.boxes import GAP, Box, joined, row, width, word
from symgrind.notation.difference import contrasted
from symgrind.report.details import typeset_detail
from symgrind.report.evidence import Evidence
from symgrind.report.narration import narrated
from symgrind.report.places import label_of, place_of, situation
from symgrind.report.prose import Prose, cited, counted, listed, opening, sentence
from symgrind.report.tables import cell_place

SEVERITIES = ("unexpected", "error", "misprint", "rounding")
_SHORT = 9  # ems: forms that are set with a slash for each fraction
_QUOTED = 16  # ems: the longest unnumbered premise that is quoted, and not pointed to


@dataclass(frozen=True)
class Slip:
    """One statement that fails."""

    place: Prose
    reason: str
    restated: str  # what the paper has, if `printed` is our restatement
    label: str  # for `printed`: "as printed", "as stated" or "restated"
    printed: Box
    corrected: Box | None
    mend: str  # the label for `corrected`
    numbers: Prose  # for a number, all of it in a few words: 3.48 is 1.6 % below the recomputed 3.54
    is_cell: bool


@dataclass(frozen=True)
class Cause:
    severity: str
    first: Slip
    repeats: tuple[Slip, ...]
    check: Prose
    effect: Prose


def causes(result: PaperResult) -> tuple[Cause, ...]:
    """Only what was refuted. A cause takes the grade of the worst thing that it leads to."""
    refuted = {one.claim: one for one in result if one.verdict == Verdict.REFUTED}
    groups: dict[Claim, list[ClaimResult]] = {}
    for claim, one in refuted.items():
        groups.setdefault(_cause_of(claim, refuted), []).append(one)

    def seriousness(cause: Claim) -> tuple[int, int]:
        return min(map(_rank, groups[cause])), -(cause.erratum.weight if cause.erratum else 0)

    return tuple(
        Cause(
            SEVERITIES[seriousness(cause)[0]],
            _slip(refuted[cause], result.paper),
            tuple(_slip(one, result.paper) for one in groups[cause] if one.claim is not cause),
            _check(refuted[cause], result.paper),
            _effect(groups[cause], cause, result.paper),
        )
        for cause in sorted(groups, key=seriousness)
    )


def _rank(result: ClaimResult) -> int:
    return SEVERITIES.index(result.claim.erratum.kind) if result.claim.erratum else 0


def _cause_of(claim: Claim, refuted: dict[Claim, ClaimResult]) -> Claim:
    """The erratum that it is declared to repeat; or one that it inherits; or the first with its reason and place."""
    seen = []
    while claim not in seen:
        seen.append(claim)
        declared = claim.scope[claim.erratum.repeats] if claim.erratum and claim.erratum.repeats else None
        inherited = (
            c for c, one in refuted.items() if any(k.claim is claim and k.fate == "changes" for k in one.consequences)
        )
        alike = (other for other in refuted if _is_alike(claim, other))
        is_cause = any(other.erratum and other.erratum.repeats == claim.id for other in refuted)
        claim = declared if declared in refuted else claim if is_cause else next(inherited, None) or next(alike, claim)
    return claim


def _is_alike(claim: Claim, other: Claim) -> bool:
    is_near = other in claim.premises or (claim.ref == other.ref != "text")
    return bool(is_near and claim.erratum and other.erratum and claim.erratum.reason == other.erratum.reason)


def _slip(result: ClaimResult, paper: Contents) -> Slip:
    claim, hand = result.claim, Hand(result.claim)
    assert claim.statement
    is_short = all(width(hand(form, inline=True)) <= _SHORT for form in (claim.statement, claim.written) if form)
    printed, corrected, mend = hand(claim.statement, is_short), None, "corrected"
    if claim.written and result.correction and result.correction.verdict.holds:
        printed, corrected = contrasted(printed, hand(claim.written, is_short))
    elif not claim.erratum and result.printed.repairs:
        repair = Evidence(claim, paper.quantities).statement(result.printed.repairs[0], is_short, hand)
        (printed, corrected), mend = contrasted(printed, repair), "proposed"
    if isinstance(claim.statement, Shape) and corrected:  # words are contrasted by reading them
        printed, corrected = hand(claim.statement, inline=True), hand(claim.written, inline=True)
    is_cell = claim.ref.startswith("table:")
    place = (
        (place_of(claim, paper), ", ", *cell_place(claim, paper, in_words=True))
        if is_cell
        else (place_of(claim, paper),)
    )
    reason = claim.erratum.reason if claim.erratum else "this does not hold as it stands"
    if claim.id != f"eq{claim.number}" and not (isinstance(claim.statement, Relation) and claim.statement.op == "~"):
        printed = row(printed, situation(result, hand))
    if scales := [hand(condition, inline=True) for condition in claim.where if condition.op == "<<"]:
        printed = row(printed, GAP, word("for "), joined(scales))
    return Slip(
        place,
        sentence(reason),
        sentence(claim.restated),
        label_of(claim),
        numerals.with_points(printed),
        corrected and numerals.with_points(corrected),
        mend,
        _numbers(result),
        is_cell,
    )


def _numbers(result: ClaimResult) -> Prose:
    """Nothing, unless it is the number that is wrong, and not its working."""
    printed, accepted, value = result.claim.statement, result.claim.written, result.printed.value
    if not isinstance(printed, Numerical) or not value:
        return ()
    if result.claim.erratum and accepted and not (isinstance(accepted, Numerical) and accepted.lhs == printed.lhs):
        return ()
    holds = isinstance(accepted, Numerical) and result.standing.holds
    right = accepted.figures.text if holds else value  # type: ignore[union-attr]
    unit = None if result.claim.ref.startswith("table:") else printed.figures.unit
    old, new = (
        numerals.measure(numerals.with_points(numerals.verbatim(text)), unit) for text in (printed.figures.text, right)
    )
    try:
        gap = 100 * (printed.figures.value / Decimal(value) - 1)
    except (InvalidOperation, ZeroDivisionError):
        gap = Decimal(100)
    if printed.figures.tolerance is not None:
        return (old, " does not cover the recomputed ", new)
    if not 0.5 <= abs(gap) < 50 or printed.figures.offset:  # a share of a temperature in °C means nothing
        return (old, " should be ", new)
    return (old, f" is {abs(float(gap)):.2g} % {'above' if gap > 0 else 'below'} the recomputed ", new)


def _check(result: ClaimResult, paper: Contents) -> Prose:
    """The module's own, or else the checker's evidence and the way to it."""
    claim, found = result.claim, result.printed
    if claim.erratum and claim.erratum.check:
        return (sentence(claim.erratum.check),)
    evidence, hand = Evidence(claim, paper.quantities), Hand(claim)
    if found.by_dimensions:
        return ("The dimensions clash: ", *typeset_detail(found.detail.rstrip("."), evidence.symbols), ".")
    story = narrated(result.lines, hand, lambda mention: _pointer(mention, claim, paper))
    sources = listed(dict.fromkeys(_pointer(Mention(p.paper, p.id, p.number), claim, paper) for p in claim.premises))
    route = (
        ("Start from ", *sources, *((", with ", *listed(story.values)) if story.values else ()), ". ")
        if sources
        else ()
    )
    if isinstance(claim.statement, Numerical) and found.value and (value := numerals.printed(found.value)):
        return (*route, "The value is ", numerals.measure(value, claim.statement.figures.unit), ".")
    if story.is_routine and story.lead.formulas and not claim.given:
        outcome = hand(story.lead.formulas[-1], inline=True)
        if claim.written and result.correction and result.standing.holds:
            route = (*story.lead.words, " the corrected form. ")
        elif width(outcome) <= 2 * _QUOTED and not outcome.is_tall:
            route = (*story.lead.words, " ", outcome, ". ")
    if any(line.kind == "put back" for line in result.lines) and claim.written is claim.statement:
        route += ("Put the printed form into that. ",)
    return (*route, *evidence.against(found))


def _pointer(mention: Mention, by: Claim, paper: Contents) -> Prose:
    """A premise, as the reader can find it in the paper."""
    premise = next(p for p in by.premises if (p.paper, p.id) == (mention.paper, mention.id))
    origin = "" if premise.paper == paper.key else f" of {cited(premise.paper)}"
    if premise.number:
        return (f"{'the corrected ' * bool(premise.erratum)}({premise.number}){origin}",)
    formula = Hand(premise)(premise.written, inline=True) if premise.written else None
    if formula and (width(formula) <= _QUOTED or premise.extension or origin):
        return (formula, origin)
    return (f"the formula {place_of(premise, paper)}",)


def _effect(group: Sequence[ClaimResult], cause: Claim, paper: Contents) -> Prose:
    """The module's own words, or else what becomes of the paper's later statements."""
    if cause.erratum and cause.erratum.effect:
        return (sentence(cause.erratum.effect),)
    own = {one.claim for one in group}
    fates = {k.claim: k.fate for one in group for k in one.consequences if k.claim not in own and not k.claim.extension}
    words = {
        "survives": "With the correction, these still hold: ",
        "changes": "These change with it: ",
        "fails": "These fail even so: ",
        "open": "These rest on it, and are undecided: ",
    }
    text: Prose = ()
    for fate, start in words.items():
        later = [claim for claim, found in fates.items() if found == fate]
        cells = Counter(place_of(claim, paper) for claim in later if claim.ref.startswith("table:"))
        numbers = dict.fromkeys(place_of(claim, paper) for claim in later if claim.number)
        others = sum(claim.ref == "text" for claim in later)
        named = [*numbers, *(f"{counted(count, 'cell')} of {table}" for table, count in cells.items())]
        named += [counted(others, "statement") + " in the text"] * bool(others)
        text += (" ", start, *listed(named), ".") if later else ()
    return opening(text[1:]) or (("No later result that was checked rests on it.",) if cause.erratum else ())
