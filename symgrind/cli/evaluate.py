"""`symgrind eval`: evaluate a function at values with units, or at each row of a spreadsheet."""

from __future__ import annotations

import csv
import io
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symgrind.cli.terminal import Json, print_json
from symgrind.model.errors import InputError

if TYPE_CHECKING:
    from symgrind.library.calculator import Calculator
    from symgrind.read.spreadsheet import Sheet

_SHEETS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def evaluate(
    function: Annotated[
        str, typer.Argument(metavar="KEY:FUNCTION", help="A paper or file, and an export or equation.")
    ],
    values: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", help="Such as speed=30m/min. Bare numbers are SI.")
    ] = None,
    table: Annotated[
        Path | None, typer.Option("--csv", metavar="FILE", help="Evaluate each row of this CSV or .xlsx file.")
    ] = None,
    decimal: Annotated[str | None, typer.Option(metavar="MARK", help="The decimal mark, where it is in doubt.")] = None,
    unit: Annotated[str | None, typer.Option("--unit", metavar="UNIT", help="The result's unit. Default: SI.")] = None,
    printed: Annotated[bool, typer.Option("--printed", help="Use the form as printed, even if refuted.")] = False,
    as_json: Json = False,
) -> None:
    """Evaluate a paper's function; values may carry units."""
    target, _, name = function.rpartition(":")
    if not target or not name:
        raise InputError(f"write the paper and the function as KEY:FUNCTION, not {function!r}")
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is . or , and not {decimal!r}")
    from symgrind.library.calculator import Calculator

    calculator = Calculator(target, name, printed, unit)
    files = [Path(value) for value in values or [] if "=" not in value and value.lower().endswith(_SHEETS)]
    if table is None and len(files) == 1:
        table, values = files[0], [value for value in values or [] if Path(value) != files[0]]
    given = calculator.read(values or [], decimal)
    sheet = None if table is None else calculator.sheet(table, given, decimal)
    results, gaps = (calculator.at(given), []) if sheet is None else calculator.over(sheet, given)
    notes = [*calculator.cautions, *(sheet.notes if sheet else ())]
    if sheet and gaps:
        notes.append(f"no result for {len(gaps)} of the rows, for an empty cell; first at {sheet.place(gaps[0])}")
    for caution in notes:
        print(f"symgrind: {caution}", file=sys.stderr)
    if as_json:
        key = "value" if sheet is None else "values"
        print_json({"function": name, "unit": calculator.unit, key: _json(results.tolist())})
    elif sheet is not None:
        _print_sheet(calculator, sheet, results)
    elif not math.isnan(results.min()):
        print(
            f"{name} = {_text(results.tolist())} {'' if calculator.unit in (None, '1') else calculator.unit}".rstrip()
        )
    lost = [i for i, row in enumerate([results] if sheet is None else results) if math.isnan(row.min())]
    empty = {row.line for row in gaps}
    if lost := [i for i in lost if not sheet or sheet.rows[i].line not in empty]:
        where = (
            f"in {len(lost)} of the rows, first at {sheet.place(sheet.rows[lost[0]])}" if sheet else "at these values"
        )
        print(f"symgrind: {name} has no real value {where}", file=sys.stderr)
        raise typer.Exit(1)


def _text(value: Any) -> str:
    return f"[{', '.join(map(_text, value))}]" if isinstance(value, list) else f"{value + 0.0:.12g}"


def _json(value: Any) -> Any:
    return list(map(_json, value)) if isinstance(value, list) else value if math.isfinite(value) else None


def _print_sheet(calculator: Calculator, sheet: Sheet, results: Any) -> None:
    """The file's own columns and the result, in the file's own dialect."""
    from symgrind.read.workbook import NumberCell

    rows = results.reshape(len(sheet.rows), -1).tolist()
    unit = "" if calculator.unit in (None, "1") else f" [{calculator.unit}]"
    labels = [f"_{index + 1}" for index in range(len(rows[0]))] if results.ndim > 1 else [""]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=sheet.delimiter, lineterminator="\n")
    writer.writerow([*sheet.header.cells, *(f"{calculator.name}{label}{unit}" for label in labels)])
    for row, values in zip(sheet.rows, rows, strict=True):
        cells = [cell.replace(".", sheet.decimal) if isinstance(cell, NumberCell) else cell for cell in row.cells]
        writer.writerow([*cells, *("" if math.isnan(x) else _text(x).replace(".", sheet.decimal) for x in values)])
    _print_whole(text.getvalue())


def _print_whole(text: str) -> None:
    """Windows writes to a file in its own code page. Cells that this cannot hold go out as UTF-8, marked for Excel."""
    try:
        text.encode(sys.stdout.encoding)
    except UnicodeEncodeError:
        if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
            sys.stdout.reconfigure(encoding="utf-8")
            text = "\ufeff" + text
    sys.stdout.write(text)
