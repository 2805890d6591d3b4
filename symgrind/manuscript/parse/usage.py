"""How a manuscript uses each letter. It is the evidence on which notation with two meanings is read, or declined.

A letter is *attested* as a quantity where it stands by itself on the line, and not in a run of letters or a script.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from symgrind.read.latex.atoms import Atom, Row, every_atom, split
from symgrind.read.latex.names import is_latin, is_name, key_of, letter_run
from symgrind.read.latex.vocabulary import ACCENTS, RELATIONS, SIGNS

_NEAR = 100  # formulas on each side: a book uses every letter somewhere
_ENDS = SIGNS | RELATIONS | {",", ".", "/"}
VECTOR_MARKS = (r"\vec", r"\bold", r"\underline")


class Usage:
    def __init__(self, rows: list[Row], prose: str) -> None:
        """`rows` are all the formulas, lone symbols too, and `prose` is the text without them."""
        self.prose = prose
        self.abbreviations = set(re.findall(r"(?<![\w\\{:-])[A-Z]{2,6}(?![\w}])", prose))
        # What the text speaks of.
        self.has_counting = bool(re.search(r"[cC]ombinator|[bB]inomial|сочетан|[бБ][иі]ном|омб[иі]натор|Бернул", prose))
        self.has_similarity = bool(re.search("Reynolds|Prandtl|Nusselt|Grashof|Рейнольд|Прандт|Нуссель|Грасго", prose))
        self.has_operators = bool(re.search(r"[oO]perator|[оО]ператор", prose))
        self.has_vectors = bool(re.search(r"[vV]e[ck]?t+or|[вВ]ектор|[cC]ross.product", prose))
        self.has_matrices = self.has_vectors or bool(re.search(r"[mM]atri[xcz]|[мМ]атриц|[tT]ranspos", prose))
        self.places: dict[str, list[int]] = defaultdict(list)  # the formulas in which each letter is attested
        self.unapplied: set[str] = set()  # the names that stand in some formula with no bracket after them
        self.numbers: set[str] = set()  # those that the text calls a coefficient, a share or the like
        self.applied: Counter[str] = Counter()  # how often each stands before one
        self.subscripts: set[str] = set()  # the runs of letters in subscripts
        self.upright: set[str] = set()  # the upright names that have a subscript
        self.lone: set[str] = set()  # what makes up a whole side, or a whole formula
        self.operands: set[str] = set()  # the names that end a term of a formula somewhere, as no operator can
        self.scalars: set[str] = set()  # those that stand below a line or in an exponent, or equal a number
        self.times: set[str] = set()  # the signs that stand by a number or a fraction somewhere, but for powers of ten
        for position, row in enumerate(rows):
            sides = split(tuple(atom for atom in row if atom.mark != "&"), *RELATIONS, ",", ".", "\\\\")
            self.lone.update(stem(side) for side in sides if 0 < len(side) < 9)
            members = pairwise(split(row, *RELATIONS))
            values = (a for a, b in members if len(a) == 1 and re.fullmatch(r"-?(?!0$)[\d.,]+", key_of(b[:3])))
            below = (atom.parts[1] if atom.text == r"\frac" and atom.parts else atom.sup for atom in every_atom(row))
            plain = (part for part in below if part and part[0].text not in ("d", r"\dd", r"\partial"))
            self.scalars.update(stem((atom,)) for part in (*values, *plain) for atom in part if is_name(atom))
            subscripts = (atom.sub for atom in every_atom(row) if atom.sub)
            self.subscripts.update("".join(a.text for a in run) for sub in subscripts for run in letter_runs(sub))
            for level in lines_within(row):
                for at in _standing(level):
                    self.places[letter_of(level[at])].append(position)
                    self.upright.update([level[at].text] if level[at].kind == "word" and level[at].sub else [])
                    self.places[stem(level[at : at + 1])].append(position)
                for left, sign, right in zip(level, level[1:], level[2:], strict=False):
                    kinds = {"number" if atom.text == r"\frac" else atom.kind for atom in (left, right)}
                    self.times.update([sign.mark] if "number" in kinds and right.text != "10" else [])
                for atom, after in zip(level, (*level[1:], None), strict=False):
                    if is_name(atom) and row[1:] and not (after and after.kind == "fence"):
                        self.unapplied.add(stem((atom,)))
                        is_last = (after is None or after.mark in _ENDS) and atom is not row[0]
                        self.operands.update([stem((atom,))] * is_last)
                    elif is_name(atom) and after:
                        self.applied[stem((atom,))] += 1
        self.operands |= self.scalars

    def is_attested(self, letter: str, near: int | None = None) -> bool:
        places = self.places.get(letter, [])
        if near is None:
            return bool(places)
        return bisect_left(places, near - _NEAR) < bisect_left(places, near + _NEAR)


def rows_within(row: Row) -> Iterator[Row]:
    """A row and all inside it, but for subscripts."""
    yield row
    for atom in row:
        is_operator = atom.text == r"\frac" and len(atom.inside) == 1 and atom.parts[1][0].text == atom.inside[0].text
        for part in (*atom.parts[is_operator:], atom.sup):  # the d above d/dx is no formula
            yield from rows_within(part) if part else ()


def lines_within(row: Row) -> Iterator[Row]:
    """A row and all inside it that is in no script. The exponent of e is a line of its own."""
    yield row
    for atom in row:
        for part in (*atom.parts, atom.sup) if atom.text == "e" and not atom.sub else atom.parts:
            yield from lines_within(part) if part and (part is atom.sup or not is_name(atom)) else ()


def letter_runs(row: Row) -> Iterator[Row]:
    at = 0
    while at < len(row):
        run = letter_run(row, at) if is_latin(row[at]) else ()
        if run:
            yield run
        at += len(run) or 1


def stem(row: Row) -> str:
    """The spelling of a name, without its superscript and primes."""
    last = row[-1]
    return key_of((*row[:-1], last.bare())) + (f"_{key_of(last.sub)}" if last.sub else "")


def letter_of(atom: Atom) -> str:
    """The letter under any accents."""
    while atom.kind == "command" and atom.text in ACCENTS and len(atom.inside) == 1:
        atom = atom.inside[0]
    return atom.text


def is_marked_vector(atom: Atom) -> bool:
    is_accented = atom.kind == "command" and atom.text in ACCENTS
    return is_accented and (atom.text in VECTOR_MARKS or is_marked_vector(atom.inside[0]))


def has_loose_subscript(atom: Atom) -> bool:
    """Whether it ends in a subscript of one letter with no braces, which the next letters may be meant to join."""
    return atom.sub is not None and atom.sub[-1].end == atom.end and is_latin(atom.sub[0]) and not atom.sub[0].braced


def _standing(row: Row) -> Iterator[int]:
    """Where a name stands by itself, or after the d of a differential. After a number, it may be a unit, and
    after V_i the rest of the subscript."""
    at = 0
    while at < len(row):
        run = letter_run(row, at) if is_latin(row[at]) else row[at : at + 1]
        is_last = at + len(run) == len(row) or row[at + len(run)].mark in (*RELATIONS, ",", ".", "/", r"\cdot")
        is_other = at > 0 and row[at - 1].kind == "number" and is_last and run[-1].sub is None
        is_other |= at > 0 and not run[0].gap and run[0].text.islower() and has_loose_subscript(row[at - 1])
        if is_name(run[0]) and not is_other and len(run) == 1 + (run[0].text == "d" and bool(run[1:])):
            yield at + len(run) - 1
        at += len(run)
