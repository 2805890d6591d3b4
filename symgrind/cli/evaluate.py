"""`symgrind eval`: evaluate a function at values with units, or at each row of a spreadsheet."""

from __future__ import annotations

import csv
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


def evaluate(
    function: Annotated[
        str, typer.Argument(metavar="KEY:FUNCTION", help="A paper or file, and an export or equation.")
    ],
    values: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", help="Such as speed=30m/min. Bare numbers are SI.")
    ] = None,
    table: Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Evaluate each row of this file.")] = None,
    decimal: Annotated[str | None, typer.Option(metavar="MARK", help="The file's decimal mark, if in doubt.")] = None,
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
    given = calculator.read(values or [])
    sheet = None if table is None else calculator.sheet(table, given, decimal)
    results = calculator.at(given) if sheet is None else calculator.over(sheet, given)
    for caution in calculator.cautions:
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
    if lost:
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
    rows = results.reshape(len(sheet.rows), -1).tolist()
    unit = "" if calculator.unit in (None, "1") else f" [{calculator.unit}]"
    labels = [f"_{index + 1}" for index in range(len(rows[0]))] if results.ndim > 1 else [""]
    writer = csv.writer(sys.stdout, delimiter=sheet.delimiter, lineterminator="\n")
    writer.writerow([*sheet.header.cells, *(f"{calculator.name}{label}{unit}" for label in labels)])
    for row, values in zip(sheet.rows, rows, strict=True):
        writer.writerow([*row.cells, *("" if math.isnan(x) else _text(x).replace(".", sheet.decimal) for x in values)])
