"""Units as manuscripts write them in LaTeX, Markdown or siunitx, freed of their markup for `read.units`."""

from __future__ import annotations

import re
from functools import lru_cache

import sympy as sp

from symgrind.read.latex.atoms import Atom, Row
from symgrind.read.units import usual_unit


class Measure(sp.Symbol):
    """A unit that is written after a number. Its name is a text for `read_unit`."""


class Noun(sp.Symbol):
    """A word after a number that is no known unit, such as "thousand" or "руб."."""


_MARKUP = [
    (r"(\\[a-zA-Z]+)\$", r"\1 "),  # the dollar of N$\cdot$m ends the command
    (r"\\(?:text|textrm|mathrm|mbox|si|unit|rm|ensuremath)\b|\$|\\!", ""),
    (r"\\[cd]?frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}", r"\1/(\2)"),
    (r"\\AA\b", "Å"),
    (r"<sup>(.*?)</sup>", r"^\1"),
    (r"\^\s*\{?\\circ\}?\s*|\\(?:text)?degree\b\s*|[°º]\s*", "°"),
    (r"\\(?:up|text)?mu(?![a-z])[\s{}]*", "µ"),
    (r"(?:(?<=[kMm])\s*)?(?:\\Omega\b|\u2126)", "Ω"),
    (r"\s*(?:\\(?:cdot|times)(?![a-z])|(?<!\*)\*(?!\*))\s*", "·"),
    (r"^\s*\\per\b", "1/"),
    (r"\\per\b", "/"),
    (r"\s*\\?squared\b", "^2"),
    (r"\s*\\?cubed\b", "^3"),
    (r"\\(square|cubic)\s*((?:\\\w+)+)", lambda found: found[2] + ("^2" if found[1] == "square" else "^3")),
    (r"\\(giga|mega|kilo|centi|milli|micro|nano)\s*\\", r" \1"),
    (r"\\[ ,;:]|[~\\]", " "),
    (r"[{}]", ""),
    (r"[−–]", "-"),
    (r"(?<=\d),(?=\d)", "."),
]
_BALANCED = re.compile(r"[^()]*(?:\([^()]+\)[^()]*)*")
_MAX_LENGTH = 80


@lru_cache(4096)
def spelled_unit(text: str) -> str | None:
    """`Н/м²`, `\\mathrm{kg\\,m^{-3}}` or `(мм/об.)` as `read_unit` has it; None if the text is anything else."""
    if len(text) > _MAX_LENGTH:
        return None
    for pattern, plain in _MARKUP:
        text = re.sub(pattern, plain, text)  # type: ignore[call-overload]
    text = text.strip(" \u00a0.,;")
    if text[:1] + text[-1:] in ("()", "[]") and _BALANCED.fullmatch(text[1:-1]):
        text = text[1:-1].strip(" .")
    glossed = re.fullmatch(r"(\w+) ?\((\w+)\)", text)  # a name, and then its abbreviation
    if glossed and usual_unit(glossed[1]) == usual_unit(glossed[2]):
        text = glossed[1]
    return None if re.search(r"(?<![\d^.-])[02-9]|[+=_?]", text) else usual_unit(text)


def unit_of(row: Row) -> str | None:
    """The unit that these atoms spell, if they spell one."""
    return spelled_unit(_source(row))


def is_upright(atom: Atom) -> bool:
    """Whether an atom is set as only a unit or a name would be, and never a variable."""
    if atom.kind in ("fence", "group") or atom.text == r"\frac":
        return bool(atom.parts[-1]) and is_upright(atom.parts[-1][0])
    return atom.kind == "word" or atom.mark == r"\%" or (atom.kind == "letter" and not atom.text.isascii())


def _source(row: Row) -> str:
    return "".join(map(_atom_source, row))


def _atom_source(atom: Atom) -> str:
    text = atom.text + " " * atom.text.startswith("\\")
    if (
        atom.sub is not None or atom.primes or atom.kind in ("fault", "environment") or atom.mark == r"\pm"
    ):  # no picometre
        return "?"
    if atom.kind == "command":
        text = "{}/({})".format(*map(_source, atom.parts)) if atom.text == r"\frac" else "?"
    elif atom.parts:
        text = f"({_source(atom.inside)})" if atom.text in ("(", "[") else atom.text + _source(atom.inside)
    return " " * bool(atom.gap) + text + ("" if atom.sup is None else "^" + _source(atom.sup).replace(" ", ""))
