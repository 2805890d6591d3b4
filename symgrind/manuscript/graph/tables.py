"""Columns of a table that are computed from a formula. Most rows must bear the formula out before one is doubted."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

import sympy as sp

from symgrind.manuscript.checks.links import Link
from symgrind.manuscript.findings import Outcome
from symgrind.manuscript.graph.values import Values, compared
from symgrind.manuscript.parse.glossary import symbols_in
from symgrind.manuscript.parse.statements import Manuscript
from symgrind.read.functions import negative, product
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.measures import Measure, spelled_unit
from symgrind.read.latex.names import name_of
from symgrind.read.latex.numbers import Printed

MAX_ROWS, MAX_COLUMNS = 300, 63
_RULES = re.compile(
    r"\\(?:hline|toprule|midrule|bottomrule|c(?:mid)?(?:line|rule)\{[^{}]*\}|begin\{tabular\}\{.*\})|\\\\.*"
)
_HEADING = re.compile(r"[^$]*?(?:\$|\\\()([^$,]{1,40}?)(,[^$]*)?(?:\$|\\\))(.*)")
_NUMBER = re.compile(r"\$?\s*(-?)(\d{1,30}(?:(?:[.,]|\{,\})\d{1,30})?)\s*\$?")


@dataclass(frozen=True)
class Cell:
    """One that does not follow from the formula, though the others of its column do."""

    offset: int
    outcome: Outcome
    premises: tuple[int, ...]


Column = tuple[sp.Symbol, str | None]  # its symbol and unit
Line = tuple[int, list[str]]


def wrong_cells(manuscript: Manuscript, values: Values) -> Iterator[Cell]:
    starts = [statement.formula.start for statement in values.statements]
    for lines in _tables(manuscript):
        position = min(bisect_left(starts, lines[0][0]), len(starts) - 1)
        for headings, records in _layouts(lines) if starts else ():
            if len(headings) > MAX_COLUMNS:
                continue
            columns = {n: column for n, heading in enumerate(headings) if (column := _column(heading))}
            if len({name for name, _ in columns.values()}) == len(columns) > 1:
                rows = [(at, _record(columns, cells)) for at, cells in records[:MAX_ROWS]]
                for name, _ in columns.values():
                    yield from _wrong_in(name, [row for row in rows if len(row[1]) == len(columns)], position, values)


def _tables(manuscript: Manuscript) -> Iterator[list[Line]]:
    text, lines = manuscript.source.text, []
    for found in re.finditer(r"^.*$", manuscript.masked, re.MULTILINE):
        mark = "&" if manuscript.source.is_tex else "|"
        if mark in found[0] and manuscript.source.in_focus(found.start()):
            line = _RULES.sub("", text[slice(*found.span())]).strip().strip("|")
            lines.append((found.start(), [cell.strip(" *") for cell in line.split(mark)]))
        elif lines and (_RULES.sub("", found[0]).strip() or not manuscript.source.is_tex):
            yield lines
            lines = []
    yield from [lines] if lines else []


def _layouts(lines: list[Line]) -> Iterator[tuple[list[str], list[tuple[list[int], list[str]]]]]:
    """With the symbols across the top, or down the side."""
    lines = [line for line in lines if len(line[1]) == len(lines[0][1])]
    yield lines[0][1], [([at] * len(cells), cells) for at, cells in lines[1:]]
    headings, *records = (list(column) for column in zip(*(cells for _, cells in lines), strict=True))
    yield headings, [([at for at, _ in lines], cells) for cells in records]


def _column(heading: str) -> Column | None:
    found = _HEADING.fullmatch(heading)
    try:
        names = [name_of(row) for row in symbols_in(found[1])] if found else []
    except Unreadable:
        return None
    if not found or len(names) != 1:
        return None
    unit = spelled_unit(((found[2] or "") + found[3]).strip(" ,~").removeprefix("in "))
    return sp.Symbol(names[0], real=True), unit


def _record(columns: dict[int, Column], cells: list[str]) -> dict[sp.Symbol, tuple[int, str, sp.Expr]]:
    record = {}
    for n, (name, unit) in columns.items():
        if found := _NUMBER.fullmatch(cells[n]):
            number = Printed(re.sub(r"\{,\}|,", ".", found[2]))
            value = negative(number) if found[1] else number
            record[name] = n, cells[n].strip("$"), product(value, Measure(unit)) if unit else value
    return record


def _wrong_in(
    name: sp.Symbol,
    rows: list[tuple[list[int], dict[sp.Symbol, tuple[int, str, sp.Expr]]]],
    position: int,
    values: Values,
) -> Iterator[Cell]:
    measured = [row for row in rows if not all(cell.strip().isdecimal() for _, cell, _ in row[1].values())]
    rows = (
        measured if len(measured) > max(len(rows) - 3, 3) else rows
    )  # an odd row of whole numbers numbers the columns
    nearest = sorted(values.formulas.get(name, ()), key=lambda formula: abs(formula[0] - position))
    for at, formula in nearest[:2] if len(rows) > 3 else ():
        given = {other: values.given(other, position + 1) for other in formula.symbols - set(rows[0][1])}
        constants = {other: found[0] for other, found in given.items() if found}
        if len(constants) < len(given) or len(given) == len(formula.symbols):
            continue
        failures, holding, printed = [], 0, formula.reread()
        for offsets, record in rows:
            rules = {other: value.expr for other, value in constants.items()} | {k: v[2] for k, v in record.items()}
            link = Link("arithmetic", (), False, (formula.source, record[name][1]), steps=(2, 3, 6))
            outcome = compared(printed, rules, record[name][2], link)
            holding += outcome.status == "holds"
            if outcome.status == "fails":
                inputs = ", ".join(f"{other} = {record[other][1]}" for other in record if other in formula.symbols)
                message = f"in the table, at {inputs}, {outcome.message}; the other rows agree with the formula"
                failures.append((offsets[record[name][0]], replace(outcome, message=message)))
            if len(failures) > max(1, len(rows) // 8):
                break
        else:
            premises = tuple(sorted({at, *(value.position for value in constants.values())}))
            yield from (Cell(offset, outcome, premises) for offset, outcome in failures if holding > 2)
            return
