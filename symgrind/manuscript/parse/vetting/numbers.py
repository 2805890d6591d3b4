"""Numbers that may be ranges, angles, uncertainties or labels."""

from __future__ import annotations

import re

from symgrind.manuscript.parse.usage import stem
from symgrind.manuscript.parse.vetting.site import Site
from symgrind.read.latex.atoms import every_atom, marks, split
from symgrind.read.latex.calls import function_at
from symgrind.read.latex.measures import is_upright
from symgrind.read.latex.names import key_of
from symgrind.read.latex.reading import Cursor
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import CIRCULAR, OPERATORS, SIGNS

_LONGEST_RANGE = 30  # atoms
_NUMBER = re.compile(r"(\d{1,9}(?:[.,]\d+)?)(?:(?:\\(?:cdot|times)10)?\^\{(-?\d{1,3})\})?")


def _range_of_values(site: Site) -> str | None:
    """x = 5 - 10, and the 5 ÷ 10 of Russian books."""
    if site.atom.mark not in ("-", r"\div") or not site.at or len(site.row) > _LONGEST_RANGE:
        return None
    low, high = _NUMBER.fullmatch(key_of(site.row[: site.at])), _NUMBER.match(key_of(site.row[site.at + 1 :]))
    if not low or not high or OPERATORS.intersection(marks(site.row[site.at + 1 :])) - {r"\cdot", r"\times", "/"}:
        return None
    is_rising = _magnitude(low) < _magnitude(high)
    is_result = site.ends_formula and not any(site.is_symbol(atom) for atom in every_atom(site.row))
    is_russian = site.atom.mark == r"\div" and site.notation.is_cyrillic
    return "this could be a range of values; write it with \\le" if is_rising and (is_result or is_russian) else None


def _magnitude(number: re.Match[str]) -> tuple[int, float]:
    return int(number[2] or 0), float(number[1].replace(",", "."))


def _list_or_decimal(site: Site) -> str | None:
    """i = 1,2 counts, wherever decimals have a comma."""
    if site.atom.mark != "," or not re.fullmatch(r"\d,\d", key_of(site.row)) or site.atom.braced:
        return None
    is_counting = int(site.row[2].text) == int(site.row[0].text) + 1 and site.formula[0].text in tuple("ijklmn")
    is_counting = is_counting and site.formula[0].is_bare
    is_foreign = site.reading.style.comma == "thousands"
    return "this could be a decimal or a list; use a point, or a space in a list" if is_counting or is_foreign else None


def _degrees_unmarked(site: Site) -> str | None:
    argument = site.beside(1)
    if function_at(Cursor(site.row, site.at))[0] not in CIRCULAR or not argument or len(argument.inside) < 2:
        return None
    terms = split(argument.inside, *SIGNS)
    is_angle = any(len(t) == 1 and t[0].is_bare and t[0].text.isdecimal() and len(t[0].text) > 1 for t in terms)
    return "this angle could be in degrees or radians; add ^\\circ to degrees" if is_angle else None


def _two_values(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    is_pair = atom.text == "(" and [part.mark or part.kind for part in atom.inside] == ["number", r"\pm", "number"]
    if is_pair and "upper sign" in site.reading.ambiguities and not (after and after.mark == "/"):
        return "this could be two values or an uncertainty; write the value with a decimal point"
    return None


def _number_of_two_meanings(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    if (
        atom.text == "("
        and site.at
        and site.at == len(site.row) - 1
        and re.fullmatch(r"\d+(?:\.\d+)?", key_of(atom.inside))
    ):
        before = site.row[site.at - 1]
        is_apart = atom.gap >= THIN or (atom.gap and site.usage.applied[stem((before,))] == 1)
        if is_apart and atom.is_bare and before.kind != "number" and not before.mark and site.ends_formula:
            return "this could be a factor or the equation's number; set a number off with \\quad"
    if (
        after
        and after.text == "("
        and after.gap
        and is_upright(atom)
        and atom.kind != "fence"
        and not site.is_symbol(atom)
        and after.inside
        and after.inside[0].kind == "number"
        and after.inside[-1].kind == "word"
    ):
        return "this bracket could be a factor or a remark; add \\cdot, or put a remark in the text"
    if atom.kind != "number" or not after:
        return None
    if after.kind == "group" and marks(after.inside)[:1] == ["-"]:
        return "braces print nothing, so this is a difference; a ^ may be missing"
    if after.mark == "," and "comma" in site.reading.ambiguities and not site.notation.is_cyrillic:
        return "this comma could mark decimals or thousands; use a point, or no mark"
    is_uncertain = not site.at and after.text == "(" and "uncertainty" in site.reading.ambiguities
    if is_uncertain and not SIGNS.intersection(marks(site.row)) and site.ends_formula:
        return "this could be a product or an uncertainty; add \\cdot, or write \\pm"
    return None


def _word_between_numbers(site: Site) -> str | None:
    before, after = site.beside(-1), site.beside(1)
    if site.atom.kind == "word" and before and after and before.kind == after.kind == "number":
        return "this word stands between two numbers, and may be an operator; use a sign"
    if site.atom.mark in (r"\atan", r"\arctan") and after and after.text == "2" and (bracket := site.beside(2)):
        return "atan2 is not read" if bracket.kind == "fence" else None
    return None


RULES = (
    _range_of_values,
    _list_or_decimal,
    _degrees_unmarked,
    _two_values,
    _number_of_two_meanings,
    _word_between_numbers,
)
