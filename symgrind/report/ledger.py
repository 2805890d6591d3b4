"""The full report as an article, for the formats that have no template of their own for it."""

from __future__ import annotations

from collections.abc import Iterator

from symgrind.notation.boxes import Box, row, word
from symgrind.report.article import Article, Block, Display, Grid, Heading, Picture, Piece, paragraph
from symgrind.report.document import MEANINGS, Document, Plate
from symgrind.report.entries import Entry
from symgrind.report.prose import Link, Styled
from symgrind.report.tables import Sheet

_ROOM = 42  # ems


def ledger(document: Document) -> Article:
    return Article("The mathematics, checked", tuple(_blocks(document)))


def _blocks(document: Document) -> Iterator[Block]:
    yield Heading("Summary of findings")
    yield paragraph(*document.tally, " ", *document.summary, " ", document.note)
    for found in document.findings:
        grade = Styled((f"{found.severity.capitalize()}.",), "italic")
        yield paragraph(Styled((found.link, found.place, "."), "bold"), " ", grade, " ", found.reason)
    undecided = ("Left undecided: ", *document.open_questions, ". ") if document.open_questions else ()
    yield paragraph(*undecided, document.legend)
    if terms := document.nomenclature:
        yield Heading("Nomenclature")
        rows = (((term.symbol,), (term.meaning,), (term.unit,), (term.domain,)) for term in terms)
        yield Grid(((("Symbol",), ("Meaning",), ("Unit",), ("Domain",)), *rows))
    for part in document.parts:
        yield Heading(part.title)
        yield paragraph(part.text)
        for item in part.items:
            if isinstance(item, Plate):
                yield Picture(item.figure, (Styled((f"Figure {item.number}.",), "bold"), " ", *item.caption))
            else:
                yield from _claim(item) if isinstance(item, Entry) else _table(item)
    yield Heading("Versions and precision")
    yield paragraph(f"Checked by {document.versions}. A verdict is always on the statement as printed.")
    for verdict, meaning in MEANINGS.items():
        yield paragraph(Styled((f"{verdict.capitalize()}.",), "bold"), " ", meaning)


def _claim(entry: Entry) -> Iterator[Block]:
    pieces: list[Piece] = [Styled((f"{entry.noun} ", entry.link, f": {entry.verdict}."), "bold"), " ", entry.note]
    tag, mend = Link(entry.link.text), entry.mend
    if entry.formula and mend and mend.corrected:
        forms = ((entry.label, entry.formula), ("corrected", mend.corrected))
        pieces += [Display(tuple(row(word(f"{label}: "), Box("space", "  "), form) for label, form in forms), tag)]
    elif entry.formula:
        pieces += [Display((entry.formula,), tag)]
    if mend:
        pieces += [Styled((f"{mend.kind.capitalize()}.",), "bold"), " ", mend.reason, " ", *mend.consequence, " "]
    pieces += [Styled((entry.surprise,), "bold"), " "] if entry.surprise else []
    for repair in entry.repairs:
        pieces += ["A small change that would hold is", Display((repair,))]
    for step in entry.steps:
        pieces += [*step.words, Display((step.formula,)) if step.formula else " "]
    yield paragraph(*pieces)
    if evidence := (*entry.evidence, *(mend.evidence if mend else ())):
        yield paragraph(*evidence, is_small=True)


def _table(sheet: Sheet) -> Iterator[Block]:
    yield paragraph(Styled((sheet.link, "."), "bold"), " ", sheet.caption)
    for columns in sheet.blocks(_ROOM):
        sides = [(column, side) for column in columns for side in ("printed", "recomputed")[: 1 + column.is_result]]
        headings = tuple((column.heading, f" {side}" * column.is_result) for column, side in sides)
        rows = zip(*([(getattr(cell, side),) for cell in column.cells] for column, side in sides), strict=True)
        yield Grid((headings, *rows))
    yield paragraph(*sheet.summary, *(piece for remark in sheet.remarks for piece in (" ", *remark)), is_small=True)
