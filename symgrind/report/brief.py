"""The brief style: what a referee would send. Each cause once, with its place, both forms, a check and its effect."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from symgrind.model.results import ClaimResult, PaperResult, Verdict
from symgrind.model.version import __version__
from symgrind.notation.boxes import GAP, Box, row, width, word
from symgrind.notation.excerpts import excerpts
from symgrind.notation.text import spaced
from symgrind.report.article import Article, Block, Display, Heading, Paragraph, Piece, paragraph
from symgrind.report.causes import Cause, Slip, causes
from symgrind.report.evidence import why_undecided
from symgrind.report.places import place_of
from symgrind.report.prose import Prose, Styled, clause, counted, listed, opening, sentence

TITLES = {
    "unexpected": "Refuted, and not yet graded",
    "error": "Errors",
    "misprint": "Misprints",
    "rounding": "Rounding",
}
# The one rule: a finding is graded by what mending it changes.
GRADES = {
    "unexpected": ("refutation that is not yet graded", "refutations that are not yet graded", ""),
    "error": ("error", "errors", "an error if mending it changes a conclusion or a main result"),
    "misprint": ("misprint", "misprints", "a misprint if only formulas or numbers change"),
    "rounding": ("slip in rounding", "slips in rounding", "a slip in rounding if that alone moved a number"),
}
_ROOM = 26  # ems for one form; a longer one is cut down to the terms that differ
_IN_SENTENCE = 16


def brief(result: PaperResult) -> Article:
    return Article("Findings", tuple(_blocks(result)))


def _blocks(result: PaperResult) -> Iterator[Block]:
    found = causes(result)
    own = [one for one in result if not one.claim.extension]
    yield paragraph(*_summary(own, found), _legend(found))
    if result.paper.note:
        yield paragraph(sentence(result.paper.note))
    number = 0
    for severity, group in groupby(found, lambda cause: cause.severity):
        yield Heading(TITLES[severity])
        for cause in group:
            number += 1
            yield finding(cause, f"{number}. ")
    undecided = [one for one in result if one.verdict == Verdict.UNDECIDED]
    for index, (place, text) in enumerate(queries(result)):
        yield from () if index else (Heading("Questions to the authors"),)
        yield paragraph(_lead(f"{number + index + 1}. ", (place,)), " ", text)
    unsettled = [one for one in undecided if one.claim.statement and not one.claim.extension]
    doubted = [one for one in result if one.surprise and one.claim.erratum and one not in unsettled]
    if unsettled or doubted:
        yield Heading("Not settled")
        yield paragraph(*_unsettled([*unsettled, *doubted], result))
    others = sum(one.claim.statement is None and not one.claim.is_query for one in own)
    beyond = f" Not checked: {counted(others, 'statement')} that mathematics cannot settle, such as measurements."
    is_mended = any(one.correction for one in result)
    yield paragraph(
        f"The check was made with symgrind {__version__}, whose full report has the evidence.",
        " Each corrected form was checked too, and later results were derived from it." * is_mended,
        beyond * bool(others),
        is_small=True,
    )


def graded(found: Sequence[Cause]) -> Prose:
    """2 errors and 1 misprint."""
    severities = [cause.severity for cause in found]
    return listed(counted(severities.count(kind), *GRADES[kind][:2]) for kind in GRADES if kind in severities)


def queries(result: PaperResult) -> list[tuple[str, str]]:
    """The place of each, and its words."""
    asked = (one.claim for one in result if one.claim.is_query)
    return [(place_of(claim, result.paper), spaced(sentence(claim.note), sentence(claim.open))) for claim in asked]


def _summary(own: Sequence[ClaimResult], found: Sequence[Cause]) -> Prose:
    checked = sum(one.verdict in (Verdict.PROVED, Verdict.SUPPORTED, Verdict.REFUTED) for one in own)
    failing = sum(one.verdict == Verdict.REFUTED for one in own)
    start = f"Of the paper's formulas, numbers and statements, {checked} could be checked"
    if not found:
        return (f"{start}, and no mistake was found.",)
    severities = [cause.severity for cause in found]
    rule = "; ".join(
        meaning for kind, (*_, meaning) in GRADES.items() if meaning and (kind in severities or kind == "error")
    )
    return (
        f"{start}, and {counted(checked - failing, 'holds', 'hold')}. What fails has {counted(len(found), 'cause')}: ",
        *graded(found),
        f". We call a finding {rule}" * (set(severities) != {"unexpected"}),
        ".",
    )


def _legend(found: Sequence[Cause]) -> str:
    pairs = [(slip.printed, slip.corrected) for slip in (cause.first for cause in found) if slip.corrected]
    is_cut = any(excerpts(*pair, _ROOM) != pair for pair in pairs)
    return f" Differences are marked{'; dots stand for what both forms share' * is_cut}." * bool(pairs)


def _lead(number: str, place: Prose) -> Styled:
    return Styled((number, "Equation " * str(place[0]).startswith("("), *opening(place), "."), "bold")


def finding(cause: Cause, number: str) -> Paragraph:
    pieces: list[Piece] = [_lead(number, cause.first.place), " ", cause.first.reason, *forms(cause.first)]
    same = (*repeats(cause), ".") if cause.repeats else ()
    for title, text in (("Check.", cause.check), ("Effect.", cause.effect), ("From the same cause:", same)):
        pieces += [" ", Styled((title,), "italic"), " ", *text] if text else []
    return paragraph(*pieces)


def forms(slip: Slip) -> Iterator[Piece]:
    """In the sentence if they are small, and otherwise displayed."""
    both = [(slip.label, slip.printed)]
    if slip.corrected:
        both = list(zip((slip.label, slip.mend), excerpts(slip.printed, slip.corrected, _ROOM), strict=True))
    sign = next((i for i, item in enumerate(slip.printed.items) if item.kind == "relation"), 0)
    if slip.numbers and slip.is_cell:
        yield from (" The printed ", *slip.numbers, ".")
    elif slip.numbers and _is_small(name := row(*slip.printed.items[:sign])):
        yield from (" The printed ", name, " = ", *slip.numbers, ".")
    elif all(_is_small(form) for _, form in both):
        yield from (" ", *opening(listed(((f"{label}, ", form) for label, form in both), last="; ")), ".")
    else:
        yield Display(tuple(row(word(f"{label}: "), GAP, form) for label, form in both))
    yield from (" (", slip.restated, ")") if slip.restated else ()


def _is_small(formula: Box) -> bool:
    return width(formula) <= _IN_SENTENCE and not formula.is_tall


def repeats(cause: Cause) -> Prose:
    """Each with its numbers, or else with its reason if that says more. Places with nothing to add stand together."""
    items: list[Prose] = []
    for slip in cause.repeats:
        more = slip.numbers or ((clause(slip.reason),) if slip.reason != cause.first.reason else ())
        items.append((*slip.place, *((", where ", *more) if more else ())))
    return listed(dict.fromkeys(items), between="; ", last="; ")


def _unsettled(results: Sequence[ClaimResult], whole: PaperResult) -> Prose:
    reasons: dict[str, dict[str, None]] = {}
    for one in results:
        reason = one.surprise if one.claim.erratum else why_undecided(one)
        reasons.setdefault(reason or "", {})[place_of(one.claim, whole.paper)] = None
    text = (piece for reason, at in reasons.items() for piece in (" ", *opening(listed(at)), ": ", clause(reason), "."))
    return tuple(text)[1:]
