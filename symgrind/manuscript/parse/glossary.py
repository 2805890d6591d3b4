"""The meanings and units that the text gives its symbols ("where c is the stiffness, N/m"), or a side file does."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from symgrind.manuscript.parse.formulas import Formula
from symgrind.manuscript.project.source import Source, blank
from symgrind.model.errors import InputError, Place
from symgrind.read.files import read_text
from symgrind.read.latex.atoms import Row, lay_out, split
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.measures import spelled_unit
from symgrind.read.latex.names import is_latin, is_name, name_of
from symgrind.read.units import read_unit

_MAX_SIDE_FILE = 1_000_000  # bytes
_MAX_DESCRIPTION = 400
_FORMULA, _FILL = "\x01", "\x02"  # an inline formula is masked as its first character and the rest
_ITEM = rf"{_FORMULA}{_FILL}*+|(?<![^\s(])[A-Za-zΑ-ωϕ](?:_\{{[^\s$]{{1,30}}\}}|_\w)?(?![\w/^'])"
_HEAD = re.compile(
    rf"""(?: (?:\b(?:where|here|and|let|with|где|здесь|де|тут)\b | [;,.:] | ^[ \t]*+(?:[-*]|\\item)? ) [\s~]{{0,40}}+ )
         (?P<items> (?:{_ITEM}) (?: \s{{0,9}}(?:,|\band\b|\b[иі]\b|\bта\b)\s{{0,9}} (?:{_ITEM}) ){{0,8}} )
         (?![ \t]*\n\s*[-*]\s) [\s~]{{0,9}}
         (?: (?<=[\s~]) (?P<unit> \[[^\[\]]{{1,40}}\] | \((?:[^()]|\([^()]{{1,20}}\)){{1,40}}\) ) [\s~]{{1,9}} )?
         (?: (?<={_FILL}\s)(?=the\b) | [–—] | (?<!\n)-{{1,3}}(?=[\s~]) | "--- | :
           | (?:is|are|be|denotes?|represents?)\b )""",
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
_END = re.compile(
    r";|\.(?:\s+[A-ZА-ЯІЇЄ\x01\\]|[ \t]*$)|\n[ \t]*\n|\x03|\\item\b|\\\\|\n[ \t]*(?:[-*|] |\S+[ \t]*[:–—] )",
    re.MULTILINE,
)
_BEFORE_UNIT = re.compile(r",|\s(?=[(\[])|\b(?:in|в|у)\s")
_CELL = re.compile(r"(?:^|[|&])((?:(?!\\\\)[^|&])*)", re.MULTILINE)
_ONE_FORMULA = re.compile(rf"\s*{_FORMULA}{_FILL}*\s*")
_UNIT_HEADING = re.compile(
    r"(?:\*\*|\\\w+\{)?(?:(?:SI )?units?\b|одиниц|единиц|ед\.|од\.|размерн|розмірн)", re.IGNORECASE
)
_NOMENCLATURE = re.compile(r"\\nomenclature(?:\[[^\]]*\])?\{(?:\$|\\\()([^$\n]{1,80}?)(?:\$|\\\))\}\s*\{(.{1,400})\}")
_PURE = re.compile(r"\b(?:dimensionless|non-?dimensional|безразмерн|безрозмірн)|\[-\]", re.IGNORECASE)
_NUMBER_EN = "(?:share|coefficient|factor|ratio|constant|fraction|proportion|number|scalar|multiplier|efficiency)s?"
_NUMBER_RU_UK = (
    r"(?:коэффициент|коефіцієнт|множител|множник|констант|постоянн|стал(?=[аоуі])|дол(?=[яюие])|частк|отношени"
    r"|відношенн|числ(?=[оа]))[а-яії]{0,3}"
)
_NO_FUNCTION = r"(?!function|polynomial|map|operator|функ|многочлен|оператор)"
_NUMBER_PHRASE = (  # "the coefficient of friction", "коэффициент трения"
    rf"(?:(?:an?|the|this|some|its)\s+(?:[\w'-]+\s+){{0,2}}{_NUMBER_EN}(?:\s+of\s+{_NO_FUNCTION}[a-z]{{4,}})?"
    rf"|{_NUMBER_RU_UK}(?:\s+{_NO_FUNCTION}[а-яіїє]{{5,}}){{0,2}})"
)
_NUMBER_BEFORE = re.compile(rf"\b{_NUMBER_PHRASE}[\s~]+\Z", re.IGNORECASE)
_NUMBER_MEANT = re.compile(
    rf"(?:(?:{_NO_FUNCTION}[\w'-]+\s+){{0,3}}{_NUMBER_EN}(?=$|\s*[,(]|\s+(?:of|for|in|between)\b)"
    rf"|(?:\w+(?:ый|ий|ая|ое|на|не)\s+)?{_NUMBER_RU_UK}\b(?!\s+функ))",
    re.IGNORECASE,
)
_PHRASE = 80  # characters


@dataclass(frozen=True)
class Entry:
    name: str
    spelling: Row
    unit: str | None
    meaning: str = ""
    offset: int | None = None  # in the source; None for the side file
    is_listed: bool = False  # in a table of symbols, which holds for the whole work


def glossary(source: Source, formulas: list[Formula], masked: str) -> list[Entry]:
    text = source.text
    inline = {formula.outer[0]: formula.text for formula in formulas if not formula.display}
    heads = list(_HEAD.finditer(masked, *(source.focus or ())))
    listed = [
        [(item.start(), inline.get(item.start(), item[0]), item.end()) for item in _items(head)] for head in heads
    ]
    for head, items in zip(heads, listed, strict=True):  # in "the force, N, c is ...", N ends the entry before
        while items[1:] and head[0].startswith(",") and _unit(text[items[0][0] : items[0][2]]):
            del items[0]
    entries = []
    for n, (head, items) in enumerate(zip(heads, listed, strict=True)):
        limit = min(listed[n + 1][0][0] if n + 1 < len(heads) else len(text), head.end() + _MAX_DESCRIPTION)
        end = _END.search(masked, head.end(), limit + 1)
        description = re.sub(
            r"(?:[\s,.;:*-]|\b(?:and|where|with|а|и|і|та)\b)+$", "", text[head.end() : end.start() if end else limit]
        )
        meaning, unit = _described(description, masked[head.end() : head.end() + len(description)])
        if head["unit"]:
            unit = _unit(text[slice(*head.span("unit"))]) or unit
        for at, latex, _ in items:
            if "=" not in latex or len(items) == 1:  # in a list, a definition may be an aside
                entries += [Entry(name_of(row), row, unit, meaning, at) for row in symbols_in(latex)]
    return sorted(
        [*entries, *_tabulated(text, masked, inline), *_nomenclature(text)], key=lambda entry: entry.offset or 0
    )


def called_numbers(entries: list[Entry], formulas: list[Formula], masked: str) -> list[Row]:
    """The symbols that the text calls a number: "a share $f$", or "$f$ is the coefficient of friction"."""
    short = (formula for formula in formulas if not formula.display and len(formula.text) < _PHRASE)
    named = (f for f in short if _NUMBER_BEFORE.search(masked, max(f.outer[0] - _PHRASE, 0), f.outer[0]))
    described = [entry.spelling for entry in entries if _NUMBER_MEANT.match(entry.meaning)]
    return described + [row for formula in named for row in symbols_in(formula.text)]


def _tabulated(text: str, masked: str, inline: dict[int, str]) -> Iterator[Entry]:
    """The rows of tables, in Markdown or LaTeX, that have a column headed "Unit" and one symbol in a row."""
    column = None
    for line in re.finditer("^.*$", masked, re.MULTILINE):
        if column is None and "|" not in line[0] and "&" not in line[0]:
            continue
        spans = [cell.span(1) for cell in _CELL.finditer(masked, *line.span())]
        cells = [text[start:end].replace(r"\hline", "").strip() for start, end in spans]
        if not line[0].strip() or r"\end{" in line[0]:
            column = None
        elif column is None:
            column = next((n for n, cell in enumerate(cells) if cells[1:] and _UNIT_HEADING.match(cell)), None)
        elif column < len(cells):
            others = [n for n in range(len(cells)) if n != column]
            starts = {n: masked.find(_FORMULA, *spans[n]) for n in others if _ONE_FORMULA.fullmatch(masked, *spans[n])}
            named = [(at, rows) for at in starts.values() if (rows := symbols_in(inline.get(at, "")))]
            meaning = max((cells[n] for n in others if n not in starts), key=len, default="")
            for at, rows in named if len(named) == 1 else ():
                yield from (Entry(name_of(row), row, _unit(cells[column]), meaning, at, True) for row in rows)


def _nomenclature(text: str) -> Iterator[Entry]:
    for found in _NOMENCLATURE.finditer(text):
        description = re.sub(r"\\nomunit\s*\{(.*)\}", r", \1", found[2])
        meaning, unit = _described(description, description)
        yield from (Entry(name_of(row), row, unit, meaning, found.start(), True) for row in symbols_in(found[1]))


def masked_text(text: str, formulas: list[Formula]) -> str:
    """The text with control characters in place of its formulas, so that only its words are found."""
    pieces, at = [], 0
    for formula in formulas:
        start, end = formula.outer
        rest = blank(text[start + 1 : end]) if formula.display else _FILL * (end - start - 1)
        pieces += [text[at:start], ("\x03" if formula.display else _FORMULA) + rest]
        at = end
    return "".join(pieces) + text[at:]


def _items(head: re.Match[str]) -> list[re.Match[str]]:
    return list(re.compile(_ITEM, re.IGNORECASE).finditer(head.string, *head.span("items")))


def symbols_in(latex: str) -> list[Row]:
    """The symbols of `a, b`, or the one that `Q = S V t` defines."""
    try:
        rows = [split(row, "=", r"\approx")[0] for row in split(lay_out(latex), ",", ";")]
        return [row for row in rows if _is_symbol(row) and name_of(row)]
    except Unreadable:
        return []


def _is_symbol(row: Row) -> bool:
    if not row or not all(map(is_name, row)) or row[-1].sup or not all(atom.is_bare for atom in row[:-1]):
        return False
    is_run = all(map(is_latin, row)) and not any(atom.gap for atom in row[1:])
    return len(row) == 1 or is_run or (len(row) == 2 and row[0].text in (r"\Delta", r"\delta"))


def _described(description: str, masked: str) -> tuple[str, str | None]:
    """The meaning, and the unit that ends it."""
    if description.count(")") > description.count("("):  # the whole entry stands in brackets
        description = description[: description.rindex(")")]
    for cut in _BEFORE_UNIT.finditer(masked):
        meaning, rest = description[: cut.start()].strip(" ,\n"), description[cut.end() :]
        if unit := _unit(re.sub(r"^\s*([(\[]?)(?:measured |expressed )?in\s", r"\1", rest)):
            is_list = cut[0] == "," and (
                _unit(meaning.partition(",")[2].rpartition(",")[2]) or re.search(r"\b[A-Z]$", meaning)
            )
            is_rambling = cut[0][0].isalpha() and "," in meaning and len(meaning.split()) > 12
            return " ".join(meaning.split()), None if is_list or is_rambling else unit
    return " ".join(description.split()), "1" if _PURE.search(description) else None


def _unit(text: str) -> str | None:
    """Between dollars, italic letters are variables."""
    is_italic = re.fullmatch(r"[\s(\[]*(?:\$|\\\()[A-Za-z](?:\$|\\\))[\s)\]]*", text)
    return None if is_italic else spelled_unit(text.replace(r"\(", "").replace(r"\)", "").replace("\n", " "))


def side_file(manuscript: Path) -> list[Entry]:
    """The lines `symbol = unit` of `paper.units`, if it lies beside `paper.tex`."""
    path, entries = manuscript.with_suffix(".units"), []
    if not path.is_file() or path == manuscript:
        return []
    for number, line in enumerate(read_text(path, _MAX_SIDE_FILE).split("\n"), 1):
        latex, _, written = (part.strip().strip("$") for part in line.partition("#")[0].partition("="))
        if not latex and not written:
            continue
        symbols, place = symbols_in(latex), Place(str(path), number)
        if not symbols or not written:
            raise InputError(r"write a symbol in LaTeX, then = and its unit, as in \rho_g = kg/m^3", place)
        unit = spelled_unit(written) or written
        try:
            read_unit(unit)
        except InputError as error:
            raise InputError(error.message, place) from None
        entries += [Entry(name_of(row), row, unit) for row in symbols]
    return entries
