"""The conventions of one manuscript, learnt from all its formulas: its decimal mark, long names and functions."""

from __future__ import annotations

import re
from collections.abc import Iterator

from symgrind.manuscript.glossary import Entry
from symgrind.read.latex.atoms import Atom, Row, every_atom, lay_out
from symgrind.read.latex.calls import function_at, is_list
from symgrind.read.latex.names import Spellings, is_name, name_of
from symgrind.read.latex.numbers import Comma
from symgrind.read.latex.reading import Cursor, Style
from symgrind.read.latex.symbols import SIMILARITY_NUMBERS, is_exponential, letter_run
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import OPERATORS

_DECIMAL_COMMA = re.compile(r"(?<![\d,(\[{])(?:0(?:,|\{,\})\d+|\d+(?:,|\{,\})(?:\d{1,2}|\d{4,}))(?![\d,)\]}])")
_FUNCTION_LETTERS = "fghpquvwxy"  # Af(x) is a product, and Nz(x) a name
_VALUE_OF_E = re.compile(r"\s*e\s*(?:=|\\approx)\s*+(?!2(?:[.,]|\{,\})7|\\lim|\\sum)")
_DECIMAL_POINT = re.compile(r"\d\.\d")


def style_of(texts: list[str], rows: list[Row], entries: list[Entry], is_cyrillic: bool) -> Style:
    spellings = Spellings()
    for name in SIMILARITY_NUMBERS:
        spellings.declare(lay_out(name), name)
    for entry in entries:
        if len(entry.spelling) > 1:
            spellings.declare(entry.spelling, entry.name)
    for row in rows:
        for run in _applied_to_a_variable(row):
            spellings.functions.add(name_of(run))
            if len(run) > 1:
                spellings.declare(run, name_of(run))
    euler = any(is_exponential(atom) or atom.mark == r"\ln" for row in rows for atom in every_atom(row))
    return Style(spellings, _comma(texts, is_cyrillic), euler, manuscript=True)


def defines_e(texts: list[str], entries: list[Entry]) -> bool:
    """Whether e is a quantity here, such as an eccentricity. In e^{x} it is Euler's number all the same."""
    return any(entry.name == "e" and entry.unit for entry in entries) or any(map(_VALUE_OF_E.match, texts))


def _comma(texts: list[str], is_cyrillic: bool) -> Comma:
    commas, points = (sum(len(mark.findall(text)) for text in texts) for mark in (_DECIMAL_COMMA, _DECIMAL_POINT))
    if commas > points or (is_cyrillic and commas >= points):
        return "decimal"
    return "thousands" if points > 4 * commas else "unknown"


def _applied_to_a_variable(row: Row) -> Iterator[Row]:
    """Names such as the V of V(t). No one brackets a lone factor, so they are functions wherever a bracket follows."""
    for i, atom in enumerate(row):
        for part in (*atom.parts, atom.sup or ()):
            yield from _applied_to_a_variable(part)
        is_call = i and atom.kind == "fence" and atom.text == "(" and atom.gap < THIN and is_name(row[i - 1])
        if is_call and _is_argument(atom) and row[i - 1].text not in (r"\pi", r"\Gamma", "d") and not row[i - 1].sup:
            start = next((n for n in range(max(i - 8, 0), i) if len(letter_run(row, n)) == i - n), i - 1)
            word = "".join(letter.text for letter in row[start:i])
            if not any(function_at(Cursor(row, n))[1] == i - n for n in range(start, i)):  # as sin(x) would be
                yield row[start:i] if word.istitle() and word[-1] not in _FUNCTION_LETTERS else row[i - 1 : i]


def _is_argument(bracket: Atom) -> bool:
    inside = bracket.inside
    is_number = len(inside) == 1 and inside[0].text.isdecimal() and inside[0].is_bare
    is_lone = len(inside) == 1 and is_name(inside[0]) and inside[0].sup is None
    return is_number or is_lone or (is_list(inside) and not any(atom.mark in OPERATORS for atom in inside))
