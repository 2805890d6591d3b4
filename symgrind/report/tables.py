"""A printed table, with each result beside its recomputed value."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.display import Hand, shown
from symgrind.model.paper import Contents, Table
from symgrind.model.quantity import Quantity
from symgrind.model.results import ClaimResult, Verdict
from symgrind.model.statements import Figures, Numerical
from symgrind.notation import numerals
from symgrind.notation.boxes import EMPTY, EQUALS, THIN, Box, fence, marked, row, width, word
from symgrind.notation.text import spaced
from symgrind.report.prose import Link, Names, Prose, clause, listed, opening, sentence, tallied

_MOST_ROWS = 30  # in one block, which is never split between pages


@dataclass(frozen=True)
class Cell:
    printed: Box
    recomputed: Box = EMPTY
    verdict: str = ""


@dataclass(frozen=True)
class Column:
    heading: Box
    cells: tuple[Cell, ...]
    is_result: bool

    @property
    def width(self) -> float:
        sides = [max((width(getattr(c, side)) for c in self.cells), default=0) for side in ("printed", "recomputed")]
        return (
            max(width(self.heading), max(sides[0], 3.3) + max(sides[1], 5.3) + 1.2 if self.is_result else sides[0])
            + 1.2
        )


@dataclass(frozen=True)
class Sheet:
    link: Link
    caption: str
    columns: tuple[Column, ...]
    counts: dict[Verdict, int]
    summary: Prose
    remarks: tuple[Prose, ...]
    kind = "table"

    @property
    def verdict(self) -> Verdict | None:
        return worst(self.counts) if self.counts else None

    def blocks(self, room: float) -> list[list[Column]]:
        """The table in pieces that fit the page, each with the inputs again."""
        inputs = [column for column in self.columns if not column.is_result]
        groups: list[list[Column]] = []
        for column in self.columns[len(inputs) :]:
            if not groups or sum(other.width for other in (*groups[-1], column)) > room:
                groups.append(list(inputs))
            groups[-1].append(column)
        starts = range(0, len(self.columns[0].cells), _MOST_ROWS)
        return [
            [replace(column, cells=column.cells[start : start + _MOST_ROWS]) for column in group]
            for group in groups or [inputs]
            for start in starts
        ]


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict that stands for a whole table."""
    order = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.SUPPORTED, Verdict.PROVED, Verdict.ASSUMED)
    return min(verdicts, key=order.index)


def heading(expr: sp.Expr, unit: str | None) -> Box:
    in_unit = numerals.unit(unit)
    return row(shown(expr), THIN, THIN, fence(in_unit)) if in_unit else shown(expr)


def sheet(table: Table, results: dict[str, ClaimResult], names: Names) -> Sheet:
    columns = []
    for quantity, values in table.inputs:
        unit = quantity.about.printed_unit
        columns.append(Column(heading(quantity, unit), tuple(Cell(_printed(n, unit)) for n in values), False))
    checked: list[tuple[int, Box, ClaimResult]] = []
    routes: dict[Prose, list[Box]] = {}
    for column in table.columns:
        found = [claim and results[claim.id] for claim in column.cells]
        cells = tuple(_cell(result, column.unit) if result else Cell(EMPTY) for result in found)
        columns.append(Column(heading(column.heading, column.unit), cells, True))
        checked += [(number, shown(column.heading), result) for number, result in enumerate(found, 1) if result]
        if route := names.all(premise for claim in column.cells if claim for premise in claim.premises):
            routes.setdefault(route, []).append(shown(column.heading))
    verdicts = [result.verdict for _, _, result in checked]
    counts = {verdict: verdicts.count(verdict) for verdict in Verdict if verdict in verdicts}
    summary = [piece for route, headings in routes.items() for piece in (*listed(headings), " from ", *route, "; ")]
    start = ("Recomputed: ", *summary[:-1], ". ") if summary else ()
    return Sheet(
        link=names.table(table.number),
        caption=sentence(table.caption),
        columns=tuple(columns),
        counts=counts,
        summary=(*start, *tallied(counts, "cell")),
        remarks=_remarks(checked),
    )


def cell_place(cell: Claim, paper: Contents, in_words: bool = False) -> Prose:
    """τ/B at n = 6; or, where a row has several inputs, δ in row 5. `in_words`, deviation in row 5."""
    table = next(table for table in paper.tables if cell.ref == f"table:{table.number}")
    column = next(column for column in table.columns if cell in column.cells)
    index = column.cells.index(cell)
    name = Hand(cell)(column.heading, inline=True)
    if len(table.inputs) != 1:
        meaning = column.heading.about.meaning if in_words and isinstance(column.heading, Quantity) else ""
        return (meaning or name, f" in row {index + 1}")
    ((quantity, values),) = table.inputs
    value = numerals.measure(numerals.verbatim(values[index].text), values[index].unit)
    return (name, " at ", row(shown(quantity), EQUALS, value))


def _printed(number: Figures, unit: str | None) -> Box:
    return numerals.measure(numerals.verbatim(number.text), None if number.unit == unit else number.unit)


def _cell(result: ClaimResult, unit: str | None) -> Cell:
    statement, value = result.claim.statement, result.printed.value
    assert isinstance(statement, Numerical)
    printed = _printed(statement.figures, unit)
    if result.verdict == Verdict.REFUTED:
        printed = marked(printed)
    recomputed = numerals.verbatim(value) if value else word("agrees" if result.verdict.holds else "—")
    own_unit = statement.figures.unit if value and statement.figures.unit != unit else None
    return Cell(printed, numerals.measure(recomputed, own_unit), result.verdict)


def _remarks(checked: list[tuple[int, Box, ClaimResult]]) -> tuple[Prose, ...]:
    """One for each reason, however many cells share it."""
    places: dict[str, dict[Box, list[int]]] = {}
    for number, column, result in checked:
        claim = result.claim
        reasons = [result.surprise or ""]
        if claim.erratum:
            reasons.append(spaced(f"{claim.erratum.kind}:", claim.erratum.reason))
        elif result.verdict == Verdict.UNDECIDED:
            reasons.append(spaced("undecided:", claim.open or result.printed.detail))
        if reason := spaced(*map(sentence, reasons)):
            places.setdefault(reason, {}).setdefault(column, []).append(number)
    remarks = []
    for reason, columns in places.items():
        where = [piece for column, rows in columns.items() for piece in (column, f" in {_rows(rows)}", "; ")]
        remarks.append((*opening((clause(reason),)), " (", *where[:-1], ")."))
    return tuple(remarks)


def _rows(numbers: list[int]) -> str:
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"rows {numbers[0]}–{numbers[-1]}"
    return f"row{'s' * (len(numbers) > 1)} " + "".join(map(str, listed(map(str, numbers))))
