"""Which atoms make one symbol, and what it is called: `\\bar{\\rho}_{g,1}'` is `bar_rho_g_1_prime`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile

from symgrind.model.errors import InputError
from symgrind.read.latex.atoms import Atom, Row, every_atom, lay_out
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.tokens import TIGHT
from symgrind.read.latex.vocabulary import ACCENTS, BRACKETS, IN_BRACKETS

_IN_SCRIPTS = {"+": "plus", "-": "minus", r"\cdot": "star", "/": "over", "=": "is", "<": "below", ">": "above"}
_FONTS = {r"\bold": r"\boldsymbol", r"\cal": r"\mathcal"}
_RAISED_LABELS = {"+", "-", r"\cdot", r"\star", r"\dagger", r"\max", r"\min", r"\infty", r"\circ", r"\perp"}


class Spellings:
    """The symbols that the caller declares. A spelling that ends in `()` is a function's."""

    def __init__(self, symbols: Mapping[str, str] | None = None) -> None:
        self.names: dict[str, str] = {}
        self.functions: set[str] = set()
        self.arguments: dict[str, set[str]] = {}  # the letters to which a manuscript applies each function
        self.sequences: set[str] = set()  # the names that it indexes, as in x[n]
        self._beginnings: set[str] = set()
        for spelling, name in (symbols or {}).items():
            if not isinstance(spelling, str) or not isinstance(name, str) or not name:
                raise InputError("symbols maps spellings to names, as in {r'\\Delta P': 'dP'}")
            try:
                self.declare(lay_out(spelling.removesuffix("()")), name)
            except Unreadable as error:
                raise InputError(f"in the spelling {spelling[:40]!r}: {error.reason}") from None
            if spelling.endswith("()"):
                self.functions.add(name)

    def declare(self, row: Row, name: str) -> None:
        key = key_of(row)
        self.names[key] = name
        self._beginnings.update(key[:n] for n in range(len(key) + 1))

    def find(self, row: Row, at: int) -> tuple[str, int, bool] | None:
        """The longest declared symbol at `at`: its name, its last atom's index, and whether it has the superscript."""
        found = None
        for end in range(at, len(row)):
            lead, last = row[at:end], row[end]
            stem = key_of((*lead, last.bare()))
            if stem not in self._beginnings:
                break
            if last.sup is not None and (name := self.names.get(key_of((*lead, last)))):
                found = name, end, True
            elif name := self.names.get(key_of((*lead, replace(last, sup=None)))):
                found = name, end, False
            elif stem in self.names and _is_run(lead, last) and key_of((replace(last, sup=None),)) not in self.names:
                found = name_of((*lead, last)), end, False  # Re is declared, so Re_D is one symbol too
        return found


def _is_run(lead: Row, last: Atom) -> bool:
    return bool(lead) or last.kind == "group"


def key_of(row: Row) -> str:
    """A text that is the same for spellings that differ only in braces, fonts and the order of scripts."""
    key = ""
    for before, atom in zip((None, *row), row, strict=False):
        if before and before.is_bare and atom.gap != TIGHT and is_latin(before) and is_latin(atom):
            key += " "
        key += atom.text.strip() + "".join(
            key_of(p) if atom.kind == "group" else f"{{{key_of(p)}}}" for p in atom.parts
        )
        key += "" if atom.sub is None else f"_{{{_words(atom.sub)}}}"
        key += "'" * atom.primes + ("" if atom.sup is None else f"^{{{key_of(atom.sup)}}}")
    return key


def is_latin(atom: Atom) -> bool:
    return atom.kind == "letter" and atom.text.isascii() and len(atom.text) == 1


def is_name(atom: Atom) -> bool:
    if atom.kind == "command" and atom.text in ACCENTS:
        return all(part.kind != "word" or is_name(part) for part in atom.inside) and _is_one_symbol(atom.inside)
    if atom.kind == "word":
        return bool(re.fullmatch(r"[^\W\d_]\w*(?:[ .,-]{1,2}\w+)*\.?", atom.text.strip()))
    return atom.kind == "letter"


def _is_one_symbol(row: Row) -> bool:
    return all(map(is_name, row)) and all(atom.is_bare for atom in row[:-1]) and is_unraised(row[-1])


def has_label(atom: Atom) -> bool:
    """Whether the superscript is a part of the name, as in x^* and T^{\\text{in}}, and no exponent."""
    sup = atom.sup or ()
    if sup and atom.labelled:
        return True
    sup = sup[0].inside if len(sup) == 1 and sup[0].text == r"\bold" and sup[0].inside[0].mark else sup
    if sup and all(part.mark in _RAISED_LABELS for part in sup):
        return sup[0].mark != r"\circ"
    if key_of(sup) == "T":  # a transposition, in whatever font
        return False
    words = bool(sup) and all(
        part.kind == "word" or (part.kind == "letter" and not part.text.isascii()) for part in sup
    )
    return words or (all(map(is_latin, sup)) and "".join(part.text for part in sup) in ("max", "min"))


def is_unraised(atom: Atom) -> bool:
    return atom.sup is None or has_label(atom)


def name_of(row: Row) -> str:
    """The name of the symbol that these atoms spell. An exponent on the last is no part of it."""
    return _words((*row[:-1], row[-1] if has_label(row[-1]) else replace(row[-1], sup=None)))


def latex_of(row: Row) -> str:
    """LaTeX for the atoms of a name."""
    pieces = []
    for atom in row:
        atom = replace(atom, kind="fence", text="[") if atom.text == IN_BRACKETS else atom
        is_text = atom.kind == "word" or not atom.text.isascii()  # pdflatex drops Cyrillic letters from formulas
        text = f"\\text{{{atom.text}}}" if is_text else atom.text + " " * atom.text.startswith("\\")
        text = "*" if atom.mark == r"\cdot" else text
        text = _FONTS.get(atom.text, text.rstrip() if atom.parts or not atom.is_bare else text)
        closing = BRACKETS.get(atom.text, atom.text)
        text += "".join(
            latex_of(part) + closing if atom.kind == "fence" else f"{{{latex_of(part)}}}" for part in atom.parts
        )
        scripts = (f"{mark}{{{latex_of(part)}}}" for mark, part in (("^", atom.sup), ("_", atom.sub)) if part)
        pieces += [text, "'" * atom.primes, *scripts]
    return re.sub(r"(?<=[^\x00-\x7f])\}\\text\{", "", "".join(pieces)).strip()


def _words(row: Row) -> str:
    return "_".join(re.findall(r"[^\W_]+", "".join(map(_spelled, row))))


def _spelled(atom: Atom) -> str:
    if atom.kind == "fault":
        raise atom.refused(atom.text)
    text = f" {_IN_SCRIPTS[atom.mark]} " if atom.mark in _IN_SCRIPTS else atom.text
    if len(atom.mark) == 1 and not atom.mark.isascii():  # such as the sign of a perpendicular
        text = f" {unicodedata.name(atom.mark, 'mark').lower()} "
    scripts = [_words(part) for part in (*atom.parts, atom.sub or ()) if part] + ["prime"] * atom.primes
    if atom.sup is not None:  # x^{(2)} must not be x_2
        is_distinct = has_label(atom) and (atom.sub is not None or len(_words(atom.sup)) > 1)
        scripts.append(("" if is_distinct else "up ") + _words(atom.sup))
    return (f" {text} " if text.startswith("\\") else text) + "".join(f" {script} " for script in scripts)


def letter_run(row: Row, at: int) -> Row:
    """The Latin letters from `at` on that have no space or script between them."""
    ends = takewhile(
        lambda i: is_latin(row[i]) and (i == at or (not row[i].gap and not row[i].braced and row[i - 1].is_bare)),
        range(at, min(len(row), at + 20)),
    )
    return tuple(row[i] for i in ends)


def mentions(row: Row, name: str) -> bool:
    """Whether the letter stands anywhere in the row, subscripts included."""
    return any(
        (atom.kind == "letter" and atom.text.lstrip("\\") == name) or mentions(atom.sub or (), name)
        for atom in every_atom(row)
    )


def is_exponential(atom: Atom) -> bool:
    """Whether this is e to a power that holds a variable."""
    return atom.text == "e" and atom.sub is None and any(map(is_name, every_atom(atom.sup or ())))


def is_squared(atom: Atom) -> bool:
    return key_of(atom.sup or ()) in ("2", "3", "4")
