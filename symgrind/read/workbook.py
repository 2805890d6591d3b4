"""The cells of an Excel workbook, as text."""

from __future__ import annotations

import re
import warnings
from decimal import Decimal
from pathlib import Path
from typing import Any

from symgrind.model.errors import InputError, Place

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_CELLS = 5_000_000


class NumberCell(str):
    """A cell that holds a number and not text. Its decimal mark is a point, whatever the user's Excel shows."""


def is_workbook(path: Path) -> bool:
    """By its first bytes, and not by its name. A pipe is text, and must not be read twice."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(4) in (_ZIP, _OLD_OFFICE)
    except OSError:
        return False


def worksheets(path: Path) -> dict[str, list[list[str]]]:
    """The rows of each visible sheet, starting with the one that was open when the file was saved."""
    import openpyxl

    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            sheets = sorted(book.worksheets, key=lambda sheet: sheet is not book.active)
            return {sheet.title: _rows(sheet, path) for sheet in sheets if sheet.sheet_state == "visible"}
    except InputError:
        raise
    except Exception:  # a damaged file may fail in zipfile, in the XML parser or in openpyxl
        message = "this workbook is damaged, locked by a password, or not .xlsx; save it again as .xlsx or as CSV"
        raise InputError(message, Place(str(path))) from None


def _rows(sheet: Any, path: Path) -> list[list[str]]:
    sheet.reset_dimensions()  # some programs record a size that is too small
    rows, count = [], 0
    for row in sheet.iter_rows():
        rows.append([_text(cell) for cell in row])
        if (count := count + len(row) + 1) > _MAX_CELLS:
            raise InputError(f"a sheet has more than the limit of {_MAX_CELLS:,} cells; split it", Place(str(path)))
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        # A date must not pass for the number that it starts with: Excel makes one of 1.5 where the mark is a comma.
        return "" if value is None else f"date {value}" if cell.is_date else str(value)
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return NumberCell(f"{Decimal(repr(value)).scaleb(2):f}%")
    return NumberCell(repr(value))
