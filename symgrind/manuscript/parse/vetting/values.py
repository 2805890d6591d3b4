"""Whether letters are a unit or a factor, and whether numbers are what they seem."""

from __future__ import annotations

import re
from itertools import dropwhile, pairwise

from symgrind.manuscript.parse.vetting.site import Question, Site
from symgrind.read.latex.atoms import Atom, every_atom, marks, split
from symgrind.read.latex.calls import function_at
from symgrind.read.latex.measures import is_upright, unit_of
from symgrind.read.latex.names import is_latin, is_name, key_of
from symgrind.read.latex.reading import Cursor
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import CIRCULAR, IN_BRACKETS, OPERATORS, SIGNS

_UNIT_OR_FACTOR = "these letters could be a unit or a factor; set a unit in \\mathrm, or add \\cdot"
_SURE_UNIT = re.compile(r"(?:[kcm]m|kg|k[NWJ]|[kMG]?(?:Pa|Hz)|mol|rad|m/s|[NWJ]/m|J/K)(?:[/*^].*)?")
_NUMBER = re.compile(r"(\d{1,9}(?:[.,]\d+)?)(?:(?:\\(?:cdot|times)10)?\^\{(-?\d{1,3})\})?")


def _letters(site: Site) -> list[Atom]:
    """The rest of the term, if it has no letter that a unit could not have."""
    rest = site.rest
    names = [atom for atom in every_atom(rest) if is_name(atom) and atom.text != IN_BRACKETS]
    is_plain = all(not (a.sub or a.primes) and (a.text[0] != "\\" or a.text in (r"\mu", r"\Omega")) for a in names)
    is_plain &= all(a.mark in OPERATORS if a.mark else a.text not in tuple("xyz") for a in every_atom(rest))
    is_variable = site.factor.kind in ("name", "bracket") or site.atom.text == r"\frac"
    return names if is_plain and is_variable and site.factor.has_variables else []


def _is_measured(site: Site) -> bool:
    """Whether the number before is more than a small whole coefficient, or is set off."""
    number = site.before
    is_decimal = site.factor.start > 1 and site.row[site.factor.start - 2].mark == ","
    is_long = number.kind == "number" and (len(number.text) > 1 or is_decimal)
    return is_long or r"\pm" in marks(number.inside) or (number.kind == "number" and site.atom.gap >= THIN)


def _is_a_value(site: Site) -> bool:
    """Whether the member is nothing but numbers, and then these letters."""
    is_last = site.rest[-1].end >= site.member[-1].end and site.row[0].start <= site.member[0].start
    return is_last and not any(map(is_name, every_atom(site.row[: site.factor.start])))


def _spells_a_unit(site: Site) -> bool:
    """Or, in a value, a prefix whose unit is left out."""
    rest, letters = split(site.rest, r"\times")[0], _letters(site)
    if key_of(rest) in ("kT", "RT", "mg", "mh", "mL", "ml", "mc", "ma", "t") and not _is_a_value(site):
        return False
    is_spaced = any(a.kind == b.kind == "letter" and 0 < b.gap < THIN for a, b in pairwise(rest))
    if is_spaced and is_latin(rest[0]) and all(map(site.is_known, letters)):
        return False
    is_prefix = letters[0].text in (r"\mu", *"kKnpu", *"MG" * _is_measured(site))
    is_prefix = is_prefix and (not letters[1:] or letters[0].text == r"\mu" or letters[1].text == r"\Omega")
    return bool(unit_of(rest) or unit_of(split(rest, r"\cdot")[0])) or (is_prefix and _is_a_value(site))


def _is_a_coefficient(site: Site) -> bool:
    """Whether the number stands as before a factor: it is small and whole, or a fraction, and no space ends it."""
    is_spaced = site.atom.gap and site.atom is site.member[-1] and site.atom.text in tuple("msAJKNVW")
    is_spaced = is_spaced and "/" not in marks(site.row)
    is_lone = _is_a_value(site) and site.atom.text in tuple("knpu")
    is_plain = site.before.text not in ("0", "1") and not is_spaced and not is_lone
    return not _is_measured(site) and (is_plain or site.before.kind != "number")


def _is_rising_pair(site: Site) -> bool:
    """x = 5 - 10, and the 5 ÷ 10 of Russian books."""
    at = site.factor.start - 1
    if at < 1 or site.row[at].mark not in ("-", r"\div") or site.atom.kind != "number" or len(site.row) > 30:
        return False
    low, high = _NUMBER.fullmatch(key_of(site.row[:at])), _NUMBER.match(key_of(site.row[at + 1 :]))
    if not low or not high or SIGNS.intersection(marks(site.row[at + 1 :])):
        return False
    sizes = [(int(number[2] or 0), float(number[1].replace(",", "."))) for number in (low, high)]
    return sizes[0] < sizes[1]


def _has_whole_angle(site: Site) -> bool:
    if function_at(Cursor(site.row, site.factor.start))[0] not in CIRCULAR or not site.factor.last.inside[1:]:
        return False
    return any(re.fullmatch(r"\d\d+", key_of(term)) for term in split(site.factor.last.inside, *SIGNS))


def _is_settled_comma(site: Site) -> bool:
    comma, digits = site.factor.atoms[1:3]
    if site.formula.row[0].text in tuple("ijklmn") and key_of(site.formula.row[1:]) in ("=0,1", "=1,2", "=2,3"):
        return comma.braced  # a counter
    is_pair = len(site.row) == 3 and len(digits.text) == 1 and not comma.braced
    if is_pair and any(atom.kind == "fence" and atom.inside == site.row for atom in every_atom(site.member)):
        return False
    is_list = site.reading.style.comma != "decimal" and len(digits.text) == 1 and not comma.braced
    return site.notation.is_cyrillic or not ("comma" in site.reading.ambiguities or is_list)


def _has_unknown_commands(site: Site) -> bool:
    """Whether commands, as siunitx has them, are a piece of what follows a number, and all of it spells no unit."""
    words = tuple(dropwhile(lambda atom: atom.kind != "word", site.factor.atoms))
    return site.factor.kind == "measure" and any("\\" in atom.text for atom in words[:1]) and not unit_of(words)


def _signs_before(site: Site) -> list[str]:
    return marks(site.row[max(site.factor.start - 2, 0) : site.factor.start])


QUESTIONS = {
    "letters after a number": Question(
        _UNIT_OR_FACTOR,
        lambda s: s.follows("number") and s.before.text not in (r"\pi", "e") and _letters(s),
        {
            "they are time, or the imaginary unit": lambda s: (
                all(a.text in "tij" for a in _letters(s)) and s.atom.gap < THIN
            ),
            "the letter opens a term here": lambda s: not _letters(s)[1:] and s.atom.text in s.formula.variables,
            "they are quantities, and spell no unit": lambda s: (
                all(map(s.is_known, _letters(s)))
                and not _spells_a_unit(s)
                and not (s.atom.gap and _is_measured(s) and _is_a_value(s) and not _letters(s)[1:])
            ),
            "one letter follows a coefficient": lambda s: (
                _is_a_coefficient(s)
                and not (any(a.kind == "letter" and not a.gap for a in s.rest[1:2]) and _spells_a_unit(s))
                and (s.is_known(s.atom) or s.atom.text in "abdqr" or s.before.kind != "number" or not _is_a_value(s))
            ),
            "they are a term among others": lambda s: (
                not _is_a_value(s)
                and (not _spells_a_unit(s) or (not s.atom.gap and not _letters(s)[1:] and s.is_known(s.atom)))
            ),
        },
    ),
    "letters set off": Question(
        _UNIT_OR_FACTOR,
        lambda s: (
            s.left
            and not s.sign
            and (s.atom.gap >= THIN or (s.atom.gap and s.atom.text == "["))
            and _letters(s)
            and unit_of(s.rest)
        ),
        {
            "they are Latin, bare, and no common unit": lambda s: (
                s.atom.kind == "letter" and not is_upright(s.atom) and not _SURE_UNIT.fullmatch(unit_of(s.rest) or "")
            ),
            "they are a known quotient": lambda s: s.atom.text == r"\frac" and all(map(s.is_known, _letters(s))),
        },
    ),
    "upright unit as a name": Question(
        "this could be a unit or a name; put a unit right after its number, or in the text",
        lambda s: s.factor.kind == "name" and is_upright(s.atom) and not s.atom.sub and unit_of((s.atom,)),
        {
            "it is one letter, and a quantity": lambda s: (
                len(s.atom.text.strip()) == 1
                and not any(f.kind == "measure" for f in s.reading.factors)
                and (
                    s.usage.upright
                    or (s.atom.text.strip().isupper() and (not s.left or s.sign or s.row[s.factor.end :]))
                )
            )
        },
    ),
    "commands in a unit": Question(
        "this unit is not known; write all of it in one \\text or \\si",
        _has_unknown_commands,
    ),
    "after a unit": Question(
        _UNIT_OR_FACTOR,
        lambda s: (
            s.left
            and s.left.kind == "measure"
            and (is_upright(s.before) or s.before.text == r"\Omega")
            and s.factor.kind != "bracket"
        ),
        {
            "a sign joins what is no letter of a unit": lambda s: (
                s.sign
                and not (s.factor.kind == "name" and key_of((s.atom.bare(),)) in tuple("cHKABCs") and not s.atom.sub)
            ),
            "the unit is set off, or is no letter": lambda s: (
                not s.sign
                and s.atom.kind != "number"
                and (s.before.gap >= THIN or s.atom.gap >= THIN or not re.fullmatch(r"[A-Za-z]|\\Omega", s.before.text))
            ),
        },
    ),
    "unit after a slash": Question(
        "this unit could be above or below the slash; use \\frac or brackets",
        lambda s: s.sign == "/" and s.factor.kind == "measure" and s.left and s.left.kind == "number",
        {"a working goes on": lambda s: s.factor.start > 2 or s.row[-1].end < s.formula.end or s.atom.kind != "number"},
    ),
    "number after a name": Question(
        "this number could be a factor or an index; add \\cdot to a factor",
        lambda s: s.follows("name") and s.atom.kind == "number" and s.atom.is_bare,
        {"a factor follows": lambda s: s.rest[s.factor.end - s.factor.start :]},
    ),
    "two signs": Question(
        "one of these signs could be a star of a name, or a slip; add brackets",
        lambda s: len(_signs_before(s)) == 2 and OPERATORS.issuperset(_signs_before(s)),
        {"the second is a minus, hard on its number": lambda s: _signs_before(s)[1] == "-" and not s.atom.gap},
    ),
    "range": Question(
        "this could be a range of values; write it with \\le",
        _is_rising_pair,
        {
            "a working goes on": lambda s: (
                not (s.sign and s.notation.is_cyrillic)
                and (
                    s.row[-1].end < s.formula.end
                    or any(f.has_variables and f.first.gap < THIN for f in s.reading.factors)
                )
            )
        },
    ),
    "comma": Question(
        "this comma could mark decimals, thousands or a list; use a point or no mark, or a space in a list",
        lambda s: s.atom.kind == "number" and marks(s.factor.atoms[1:2]) == [","],
        {
            "the manuscript's numbers show which": _is_settled_comma,
        },
    ),
    "angle": Question("this angle could be in degrees or radians; add ^\\circ to degrees", _has_whole_angle),
    "plus or minus": Question(
        "this could be two values or an uncertainty; write (1.2 \\pm 0.1) \\cdot 10^3, with decimal points",
        lambda s: _signs_before(s)[-1:] == [r"\pm"] and s.factor.start > 1 and s.atom.kind == "number",
        {
            "it is in a formula": lambda s: any(factor.has_variables for factor in s.reading.factors),
            "it is in a fraction": lambda s: any(
                f.first.text == r"\frac" and f.first.start < s.atom.start < f.first.end for f in s.reading.factors
            ),
        },
    ),
}
