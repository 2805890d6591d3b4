"""Letters that may be a unit or a factor."""

from __future__ import annotations

import re

from symgrind.manuscript.parse.vetting.site import Site
from symgrind.read.latex.atoms import every_atom, marks, split
from symgrind.read.latex.calls import function_at
from symgrind.read.latex.measures import is_upright, unit_of
from symgrind.read.latex.names import is_latin, is_name, key_of, letter_run
from symgrind.read.latex.reading import Cursor
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import IN_BRACKETS, OPERATORS, SIGNS

_UNIT_OR_FACTOR = "these letters could be a unit or a factor; set a unit in \\mathrm, or add \\cdot"
_SURE_UNIT = re.compile(r"(?:[kcm]m|kg|k[NWJ]|[kMG]?(?:Pa|Hz)|mol|rad|m/s|[NWJ]/m|J/K)(?:[/*^].*)?")


def _italic_unit(site: Site) -> str | None:
    """What follows a measured number is as likely its unit as a factor."""
    atom, after = site.atom, site.beside(1)
    is_number = atom.kind == "number" or (atom.text in ("(", "[") and marks(atom.inside).count(r"\pm") == 1)
    if not is_number or not after or not (site.is_symbol(after) and after.kind == "letter"):
        return None
    run = letter_run(site.row, site.at + 1 + (after.text == r"\mu")) or (after,)
    end = site.row.index(run[-1]) + 1
    is_prefix = len(site.row) == 2 and after.is_bare and after.text in (r"\mu", *"kMGpu") and len(atom.text) > 1
    is_value = end == len(site.row) and not any(is_name(part) for part in site.row[: site.at]) and not run[-1].sub
    is_set_off = is_value and (
        (len(atom.text) > 1 and after.gap >= THIN)
        or (marks(run[-1].sup)[:1] == ["-"] and (len(atom.text) > 1 or not site.usage.is_attested(after.text)))
    )
    if is_prefix or (is_set_off and is_latin(after) and after.text not in "xyz"):
        return _UNIT_OR_FACTOR
    if end < len(site.row) and site.row[end].mark not in OPERATORS:
        return None
    if not unit_of(site.row[site.at + 1 : end]):
        return None
    is_measured = atom.kind == "fence" or len(atom.text) > 1 or after.gap >= THIN
    is_known = all(site.usage.is_attested(letter.text, site.position) or letter.text == "g" for letter in run)
    is_long = len(run) > 1 and key_of(run[:2]) not in ("mg", "mh", "mL", "ml", "mc", "ma")
    if key_of(run) == "kT" or [letter.text for letter in run] == ["t"]:
        return None
    if (is_measured and (is_value or is_long)) or (not is_known and (is_value or is_measured)):
        return _UNIT_OR_FACTOR
    return None


def _unit_after_formula(site: Site) -> str | None:
    """Letters that spell a unit, and follow a number or a printed space, though they are read as factors."""
    atom, before = site.atom, site.beside(-1)
    if site.is_symbol(atom) and (atom.kind == "word" or not atom.text.isascii()) and unit_of((atom,)) and not atom.sub:
        is_value = not any(other.kind == "letter" and other.text.isascii() for other in every_atom(site.formula))
        if is_value and any(
            is_upright(other) and other.start not in site.reading.names for other in every_atom(site.formula)
        ):
            return _UNIT_OR_FACTOR
    if not before or not any(map(site.is_symbol, (atom, *atom.inside[:1]))):
        return None
    is_after_number = before.kind == "number" and (len(before.text) > 1 or atom.gap >= THIN)
    rest = split(site.row[site.at :], *SIGNS, r"\cdot", r"\times")[0]
    if atom.kind == "word" or not atom.text.isascii():
        is_apart = atom.gap >= THIN or not any(is_name(other) for other in site.row[: site.at])
        is_doubtful = is_apart and site.at + len(rest) == len(site.row) and bool(unit_of(rest))
    else:
        is_doubtful = (is_after_number or atom.gap >= THIN) and bool(_SURE_UNIT.fullmatch(unit_of(rest) or ""))
    return _UNIT_OR_FACTOR if is_doubtful else None


def _unit_below_slash(site: Site) -> str | None:
    above, below, unit = site.beside(-1), site.beside(1), site.beside(2)
    if site.atom.mark != "/" or site.at != 1 or not above or not below or not unit or unit.kind != "word":
        return None
    is_doubtful = above.kind == below.kind == "number" and unit_of((unit,)) and site.ends_formula
    return "this unit could be above or below the slash; use \\frac or brackets" if is_doubtful else None


def _bracketed_unit(site: Site) -> str | None:
    """The [m/s] after a formula, and the [charge] of a dimension."""
    atom = site.atom
    if atom.text not in ("[", "(", IN_BRACKETS) or not any(map(site.is_symbol, (atom, *every_atom(atom.inside)))):
        return None
    is_last = site.at == len(site.row) - 1 and site.at > 0 and (atom.gap >= THIN or (atom.gap and atom.text == "["))
    is_word = atom.text != "(" and len(atom.inside) == 1 and atom.inside[0].kind == "word" and atom.inside[0].text[4:]
    return _UNIT_OR_FACTOR if (is_last and unit_of(atom.inside)) or is_word else None


def _rest_of_unit(site: Site) -> str | None:
    """A Latin c among Cyrillic units is a second."""
    unit, sign = site.beside(-2), site.beside(-1)
    if not site.is_symbol(site.atom) or site.atom.sub or site.atom.text not in tuple("cHKABCs"):
        return None
    is_unit = unit is not None and is_upright(unit) and unit.start not in site.reading.names
    return _UNIT_OR_FACTOR if is_unit and sign and sign.mark in ("/", r"\cdot") else None


def _upright_factor(site: Site) -> str | None:
    """Some authors set every letter upright, so the m of 2 m v is no metre."""
    atom, after = site.atom, site.beside(1)
    if atom.kind != "word" or len(atom.text) > 1 or atom.start in site.reading.names or atom.text in "dej":
        return None
    return _UNIT_OR_FACTOR if atom.gap < THIN and site.is_symbol(after) and unit_of((atom,)) else None


def _unit_before_function(site: Site) -> str | None:
    """In 2 Ω sin φ, the letter is as likely a quantity as the unit of the 2."""
    atom, before = site.atom, site.beside(-1)
    if atom.kind != "letter" or not atom.text.isascii() or atom.start in site.reading.names or atom.gap >= THIN:
        return None
    if not before or before.kind != "number" or len(before.text) > 1 or not site.beside(1):
        return None
    return _UNIT_OR_FACTOR if unit_of((atom,)) and function_at(Cursor(site.row, site.at + 1))[0] else None


RULES = (
    _italic_unit,
    _unit_after_formula,
    _unit_below_slash,
    _bracketed_unit,
    _rest_of_unit,
    _upright_factor,
    _unit_before_function,
)
