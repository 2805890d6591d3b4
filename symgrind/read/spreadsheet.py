"""Tables of numbers, as spreadsheets save them. What could be read in two ways is refused."""

from __future__ import annotations

import contextlib
import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from symgrind.model.errors import InputError, Place
from symgrind.read.files import read_text
from symgrind.read.units import read_unit
from symgrind.read.workbook import NumberCell, is_workbook, worksheets

_DELIMITERS = ";\t,|"
_PLAIN = {ord("−"): ord("-")} | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # and full-width characters
_HEADER_WITHIN = 100  # rows from the top
_HEADING = re.compile(r"(?P<name>[^\[(,/]*?)\s*(?:\[(?P<square>.*)\]|\((?P<round>.*)\)|[,/]\s*(?P<after>.*))?")
_DIGITS = re.compile(r"(?P<sign>[-+]?)\s*(?P<digits>[\d.,]+(?:[ '’]\d{3}[\d.,]*)*)(?P<rest>.*)", re.ASCII)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # 1,215 may be 1.215 or 1215
_SUMMARY = re.compile(
    r"(?:(?:grand )?totals?|sum(?:a|me)?|mean|average|gesamt|razem|celkem|итого|всего|[ву]сього|разом|сумм?а):?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Sheet:
    path: Path
    delimiter: str
    decimal: str  # the mark
    header: Row
    columns: dict[str, tuple[int, str | None]]  # the position and unit of each column that was asked for and found
    rows: Sequence[Row]
    notes: Sequence[str] = ()  # of what was passed over

    def number(self, row: Row, name: str) -> str | None:
        """A cell with a decimal point and no grouping, and with any unit that it carries. None if it is empty."""
        cell = row.cells[self.columns[name][0]]
        try:
            return cell if isinstance(cell, NumberCell) else plain_number(cell, self.decimal) if _tidy(cell) else None
        except InputError as error:
            raise InputError(f"{name}: {error}; mend it", self.place(row)) from None

    def place(self, row: Row) -> Place:
        return Place(str(self.path), row.line)


def plain_number(text: str, decimal: str | None) -> str:
    """A number with a decimal point and no grouping. With no `decimal` mark either will do, unless it is in doubt."""
    cell = _tidy(text)
    found = _DIGITS.fullmatch(cell)
    if decimal is None:
        if found and "," in found["digits"] and _is_doubtful(found):
            raise InputError(_two_readings(found["digits"]))
        return text
    other = re.escape("." if decimal == "," else ",")
    pattern = rf"(\d*|[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+)(?:{re.escape(decimal)}(\d*))?"
    if not found or not (parts := re.fullmatch(pattern, found["digits"])):
        raise InputError(f"{cell!r} is not a number with a decimal {'comma' if decimal == ',' else 'point'}")
    return f"{found['sign']}{re.sub('[^0-9]', '', parts[1])}{f'.{parts[2]}' if parts[2] else ''}{found['rest']}"


def read_sheet(path: Path, names: Collection[str], needed: Collection[str], decimal: str | None = None) -> Sheet:
    """The table under the first row that has a heading for each of `needed`, and perhaps for others of `names`."""
    found = (_in_workbook if is_workbook(path) else _in_text)(path, names, needed)
    if not found:
        wanted = f"{'each of ' * (len(needed) > 1)}{', '.join(needed) or ' or '.join(names)}"
        mend = "add what is missing, or give it as NAME=VALUE" if needed else "add one, or leave out the file"
        raise InputError(f"no row has a heading for {wanted}; {mend}", Place(str(path)))
    header, columns = found.header, found.columns
    below = [Row(row.line, [*row.cells, *[""] * (len(header.cells) - len(row.cells))]) for row in found.rows]
    below = [
        row for row in below if row.line > header.line and any(map(_tidy, row.cells)) and row.cells != header.cells
    ]
    rows = [row for row in below if not _is_comment(row, columns)]
    numbered = [row.line for row in below if _is_comment(row, columns) and re.match(r"#\s*[-+.,]?\d", row.cells[0])]
    notes = [f"{Place(str(path), line)}: this row starts with #, and is taken for a comment" for line in numbered[:3]]
    if rows and (with_units := _with_units(header, columns, rows[0])):
        (header, columns), rows = with_units, rows[1:]
    if not rows:
        raise InputError("there are no rows under the headings", Place(str(path), header.line))
    if label := next(filter(_SUMMARY.fullmatch, map(_tidy, rows[-1].cells[:2])), ""):
        notes.append(
            f"{Place(str(path), rows[-1].line)}: the row {label!r} is computed like any other, and is no total"
        )
    width = max(index for index, title in enumerate(header.cells, 1) if title.strip())
    for row in rows if found.delimiter else ():
        if any(cell.strip() for cell in row.cells[width:]):
            message = "this row has more cells than there are headings; put a number with a decimal comma in quotes"
            raise InputError(message, Place(str(path), row.line))
    lone = not found.delimiter or (width == 1 and len(header.cells) == 1)
    cells = [(row, row.cells[at]) for row in rows for at, _ in columns.values()]
    typed = [(row, _tidy(cell)) for row, cell in cells if not isinstance(cell, NumberCell)]
    mark = decimal or _decimal_mark(typed, None if lone else found.delimiter, path)
    delimiter = "," if lone and mark == "." else found.delimiter or ";"
    trimmed = [Row(row.line, row.cells[:width]) for row in (header, *rows)]
    return Sheet(path, delimiter, mark, trimmed[0], columns, trimmed[1:], [*found.notes, *notes])


_Columns = dict[str, tuple[int, str | None]]


def _in_text(path: Path, names: Collection[str], needed: Collection[str]) -> Sheet | None:
    text = read_text(path)
    tables = ((mark, _table(_rows(text, mark, path), names, needed, path)) for mark in _DELIMITERS)
    choices = [(mark, *table) for mark, table in tables if table]
    if not choices:
        return None
    # A lone column has no delimiter, and the first choice keeps its decimal commas whole.
    delimiter, header, columns = max(choices, key=lambda choice: _fit(*choice))
    return Sheet(path, delimiter, "", header, columns, list(_rows(text, delimiter, path)))


def _in_workbook(path: Path, names: Collection[str], needed: Collection[str]) -> Sheet | None:
    found = {}
    for title, cells in worksheets(path).items():
        rows = [Row(line, row) for line, row in enumerate(cells, 1)]
        if table := _table(rows, names, needed, path):
            found[title] = Sheet(path, "", "", *table, rows)
    if not found:
        return None
    first, *others = found
    notes = [f"{path}: only the sheet {first!r} is read, and not {', '.join(map(repr, others))}"] * bool(others)
    return replace(found[first], notes=notes)


def _table(
    rows: Iterable[Row], names: Collection[str], needed: Collection[str], path: Path
) -> tuple[Row, _Columns] | None:
    for row, _ in zip(rows, range(_HEADER_WITHIN), strict=False):
        found = [(name, at, unit) for at, cell in enumerate(row.cells) for name, unit in _heading(cell, names)]
        columns = {name: (at, unit) for name, at, unit in found}
        if columns and set(needed) <= set(columns):
            if len(found) > len(columns):
                twice = next(name for name, at, _ in found if columns[name][0] != at)
                raise InputError(f"two columns are headed {twice}; remove one", Place(str(path), row.line))
            return row, columns
    return None


def _with_units(header: Row, columns: _Columns, row: Row) -> tuple[Row, _Columns] | None:
    """The headings with the units of the row below them, if that is a row of units."""
    units = [_unit(re.sub(r"^[\[(](.*)[\])]$", r"\1", _tidy(cell))) for cell in row.cells]
    fitting = all(
        _is_unit(row.cells[at]) and (unit in (None, units[at]) or not units[at]) for at, unit in columns.values()
    )
    if not fitting or not any(units[at] for at, _ in columns.values()):
        return None
    titles = zip(header.cells, units, strict=False)
    cells = [f"{title} [{unit}]" if unit and not title.endswith(("]", ")")) else title for title, unit in titles]
    return Row(header.line, cells), {name: (at, units[at] or unit) for name, (at, unit) in columns.items()}


def _fit(delimiter: str, header: Row, columns: _Columns) -> tuple[int, int]:
    """How well a delimiter parts the headings. In a lone heading `depth, mm`, the comma parts nothing."""
    with contextlib.suppress(InputError):
        if delimiter == "," and len(columns) == 1 and len(header.cells) == 2 and header.cells[1].strip():
            read_unit(header.cells[1])
            return 1, 0
    return len(columns), len(header.cells)


def _rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text.rstrip("\x1a")), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot read this row ({error}); look for an open quote", Place(str(path), line)) from None


def _heading(cell: str, names: Collection[str]) -> Iterator[tuple[str, str | None]]:
    """The name that a heading stands for, with its unit. Case matters only between names that are otherwise alike."""
    if found := _HEADING.fullmatch(_tidy(cell).lstrip("# ")):
        title = re.sub(r"[\s-]+", "_", found["name"])
        exact = [name for name in names if _tidy(name) == title]
        alike = exact or [name for name in names if _tidy(name).casefold() == title.casefold()]
        if len(alike) == 1:
            yield alike[0], _unit(found["square"] or found["round"] or found["after"] or "")


def _unit(text: str) -> str | None:
    return None if text.strip() in ("", "-", "–", "—") else text.strip()


def _is_unit(cell: str) -> bool:
    return not re.match(r"[-+]?[.,]?\d(?!/)", _tidy(cell))


def _is_comment(row: Row, columns: _Columns) -> bool:
    """A row that starts with `# 1` may be a numbered part. It is, if it has numbers where they are wanted."""
    cells = [_tidy(row.cells[at]) for at, _ in columns.values()]
    return row.cells[0].startswith("# ") and not (any(cells) and all(_DIGITS.match(c) for c in cells if c))


def _tidy(cell: str) -> str:
    """Without invisible characters, and with plain spaces, digits and signs. Superscripts stay, for units."""
    visible = "".join(c for c in unicodedata.normalize("NFC", cell) if unicodedata.category(c) != "Cf")
    return " ".join(visible.translate(_PLAIN).split())


def _decimal_mark(cells: Sequence[tuple[Row, str]], delimiter: str | None, path: Path) -> str:
    """By the first number that shows it; failing that, by the delimiter."""
    doubtful = []
    for row, cell in cells:
        found = _DIGITS.fullmatch(cell)
        if found and _is_doubtful(found):
            doubtful.append((row, found["digits"]))
        elif found and (marks := re.findall("[.,]", found["digits"])):
            return marks[-1] if marks.count(marks[-1]) == 1 else ".,"[marks[-1] == "."]
    usual = "," if delimiter == ";" else "."
    for row, digits in doubtful:
        if usual not in digits:
            raise InputError(_two_readings(digits), Place(str(path), row.line))
    return usual


def _is_doubtful(number: re.Match[str]) -> bool:
    return bool(_GROUPED.fullmatch(number["digits"]) and not re.match("[eE][-+0-9]", number["rest"]))


def _two_readings(digits: str) -> str:
    readings = f"{digits.replace(',', '.')} or {re.sub('[.,]', '', digits)}"
    return f"{digits} could be {readings}; say which mark is the decimal one, with --decimal , or --decimal ."
