"""A display, cut into its separate statements, and each statement into the members of its chain."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from symgrind.read.latex.atoms import Atom, Row, marks, split
from symgrind.read.latex.measures import unit_of
from symgrind.read.latex.tokens import THIN, TIGHT, WIDE
from symgrind.read.latex.vocabulary import CONNECTIVES, OPERATORS, RELATIONS, TIMES

_JOINS = OPERATORS | RELATIONS
_BREAK = "\\\\"


@dataclass(frozen=True)
class Chain:
    """Members with a relation between each two. A formula that has no relation is a chain of one."""

    members: tuple[Row, ...]
    relations: tuple[Atom, ...]

    @staticmethod
    def of(row: Row) -> Chain:
        row = joined(row)
        return Chain(tuple(split(row, *RELATIONS)), tuple(atom for atom in row if atom.mark in RELATIONS))


def clauses(row: Row) -> list[Row]:
    """The statements of a display. A row that goes on from the one above is joined to it; numbering is dropped."""
    row = _unwrapped(row)
    has_relation = bool(RELATIONS.intersection(marks(row)))
    found: list[list[Atom]] = []
    unfinished: list[Atom] | None = None  # the statement that the next row may go on with
    for line in split(row, _BREAK):
        pieces = _pieces(line, has_relation, first=not found)
        if not pieces:
            continue
        start = next(atom for atom in pieces[0] if atom.mark != "&")
        goes_on = _goes_on(unfinished, pieces[0], start) if unfinished else False
        if unfinished and goes_on:
            unfinished += [Atom("mark", _BREAK, start.start, start.start), *pieces[0]]
            pieces[0] = unfinished
        elif unfinished and goes_on is None:
            doubt = start.fault("cannot tell whether this row goes on from the last; repeat the operator")
            unfinished.append(doubt)
            pieces[0].insert(0, doubt)
        found += [piece for piece in pieces if piece is not unfinished]
        stating = [piece for piece in pieces if RELATIONS.intersection(marks(tuple(piece)))] or pieces
        # A row that ends in a condition is one case among others, and not a step of a chain.
        is_last_aligned = [piece for piece in stating if "&" in marks(tuple(piece))] == stating[-1:]
        unfinished = stating[-1] if len(stating) == 1 or is_last_aligned else None
    return [tuple(piece) for piece in found]


def _unwrapped(row: Row) -> Row:
    """With the equations of a system, or of a group, as rows of the display itself."""
    if len(row) == 1 and row[0].is_bare and row[0].kind == "group":
        return _unwrapped(row[0].inside)
    atoms: list[Atom] = []
    for n, atom in enumerate(row):
        is_joined = bool(atoms) and atoms[-1].mark in _JOINS - {r"\to"}
        is_argument = n > 0 and not atom.gap and _is_unknown_command(row[n - 1])  # \Mean{y | x = 1}
        if atom.kind == "group" and atom.is_bare and not is_argument and RELATIONS.intersection(marks(atom.inside)):
            is_row = n > 0 and row[n - 1].kind == "group" and not is_joined  # Word's rows are groups side by side
            atoms += [*[Atom("mark", _BREAK, atom.start, atom.start)] * is_row, *_unwrapped(atom.inside)]
        elif _is_system(atom) and not is_joined:
            apart = Atom("mark", ";", atom.start, atom.start)
            atoms += [apart, *_unwrapped(atom.inside), apart]
        else:
            atoms.append(atom)
    return tuple(atoms)


def _is_unknown_command(atom: Atom) -> bool:
    return atom.mark[1:].isalpha() and atom.mark not in (*_JOINS, r"\implies", r"\dots")


def _is_system(atom: Atom) -> bool:
    if atom.kind == "fence" and len(atom.inside) == 1:
        return _is_system(atom.inside[0])
    return atom.kind in ("environment", "fence") and atom.text in ("array", "cases", "matrix") and _states(atom.inside)


def _states(row: Row) -> bool:
    """Whether the first row begins with an equation, and not with a value that has a condition."""
    first, *others = split(next(filter(None, split(row, _BREAK)), ()), "&")
    cells = [cell for cell in (first, *others) if cell]
    return bool(cells) and bool(RELATIONS.intersection(marks((*cells[0], *(cell[0] for cell in cells[1:2])))))


def listed(row: Row) -> list[Row]:
    """The items of a list. The comma of 1,5 parts none."""
    if ";" in marks(row):
        return split(row, ";")
    cuts = [i for i, atom in enumerate(row) if atom.mark == ","]
    if all(is_inside_number(row, i) for i in cuts) and (len(cuts) < 2 or len(row) > 2 * len(cuts) + 1):
        return [row]
    spaced = [i for i in cuts if not is_inside_number(row, i)]
    cuts = spaced if any(row[i + 1 : i + 2] and row[i + 1].gap for i in spaced) else cuts
    return [row[a + 1 : b] for a, b in pairwise((-1, *cuts, len(row)))]


def _goes_on(above: list[Atom], row: list[Atom], start: Atom) -> bool | None:
    """Whether a row goes on with the statement above, or None if there is no telling."""
    if start.mark in ("+", "-") and _tabs_before_relation(above) == _tabs_before_relation(row) > 1:
        return None  # a system whose terms stand in columns
    if start.mark in _JOINS - {"-"} or next(atom for atom in reversed(above) if atom.mark != "&").mark in _JOINS:
        return True
    if not RELATIONS.intersection(marks(tuple(row))):
        return True if start.mark == "-" else False if start.mark == r"\dots" else None
    return None if start.mark == "-" and (row[0] is not start or "&" not in marks(tuple(row))) else False


def _tabs_before_relation(row: list[Atom]) -> int:
    side, *others = split(tuple(row), *RELATIONS)
    return marks(side).count("&") if others else 0


def _pieces(line: Row, has_relation: bool, first: bool) -> list[list[Atom]]:
    pieces: list[list[Atom]] = [[]]
    last: Atom | None = None  # of this piece, but for alignment marks
    tabs = 0
    for i, atom in enumerate(line):
        if _is_separator(line, i):
            pieces.append([])
            last, tabs = None, 0
            continue
        if atom.mark == "&":
            pieces[-1].append(atom)
            tabs += 1
            continue
        apart = tabs > 0 or (atom.gap == WIDE and (has_relation or _is_label((atom,))))
        tied = last is None or last.mark in _JOINS or (tabs < 2 and _is_tied(line, i, tabs))
        if apart and not tied:
            pieces.append([])
        pieces[-1].append(atom)
        last, tabs = atom, 0
    pieces = [piece for piece in pieces if any(atom.mark != "&" for atom in piece)]
    pieces = [piece for n, piece in enumerate(pieces) if (first and n == 0) or not _is_label(tuple(piece))]
    return [piece for piece in pieces if not (has_relation and _is_remark(piece))]


def _is_remark(piece: list[Atom]) -> bool:
    """Words that stand apart from a formula, such as "(stable)"."""
    atoms = [inner for atom in piece if atom.mark != "&" for inner in (atom.inside if atom.text == "(" else (atom,))]
    return all(atom.kind == "word" for atom in atoms) and bool(atoms) and sum(len(atom.text) for atom in atoms) > 3


def _is_tied(line: Row, i: int, tabs: int) -> bool:
    """Whether an atom belongs to what stands before it, however wide the gap."""
    atom = line[i]
    if atom.mark == "-" and _is_label(line[i + 1 :]):  # a dash before the equation's number
        return False
    if atom.mark == "-":  # it could also begin a second equation
        return not RELATIONS.intersection(marks(line[i:])) or not RELATIONS.intersection(marks(line[:i]))
    return atom.mark in _JOINS or (not tabs and atom.kind in ("word", "fence") and unit_of((atom,)) is not None)


def _is_separator(line: Row, i: int) -> bool:
    atom, following = line[i], line[i + 1] if i + 1 < len(line) else None
    if atom.mark == "," and following:
        # In "8, 4" and "0,(3)" the comma may still be a decimal mark.
        after_digits = i > 0 and line[i - 1].kind == "number" and line[i - 1].is_bare
        before_digits = following.gap < THIN and following.kind == "number"
        return not (after_digits and (before_digits or (following.text == "(" and following.gap == TIGHT)))
    if atom.mark == r"\to":  # between two equations, it says that one gives the other
        sides = (line[:i], line[i:]) if set(marks(line[:i])) - {"&"} else (line[i:],)
        return all({"=", r"\approx"}.intersection(marks(side)) for side in sides)
    if atom.mark in (":", ".", ",", "?"):
        is_after_words = atom.mark == ":" and i > 0 and line[i - 1].kind == "word"
        return following is None or following.gap >= THIN or following.mark in ("&", ";") or is_after_words
    return atom.mark in (";", r"\implies") or (atom.kind == "word" and is_prose(atom))


def is_prose(word: Atom) -> bool:
    words = re.findall(r"[^\W\d_]+", word.text.lower())
    if words and word.text.rstrip().endswith(":"):
        return True
    return bool(words) and words[0] in CONNECTIVES and (len(words[0]) > 2 or word.text.lstrip()[0].islower())


def is_inside_number(row: Row, i: int) -> bool:
    """Whether the comma at `i` has digits hard on each side."""
    if not 0 < i < len(row) - 1 or row[i].mark != ",":
        return False
    before, comma, after = row[i - 1 : i + 2]
    tight = comma.braced or comma.gap == after.gap == TIGHT
    return before.kind == after.kind == "number" and before.is_bare and tight


def _is_label(piece: Row) -> bool:
    """An equation's number, such as (3) or (2.1a), or a citation, such as [4, 5]."""
    atoms = [atom for atom in piece if atom.mark != "&"]
    atoms = atoms[1:] if marks(piece[:1]) == ["-"] and piece[0].gap == WIDE else atoms
    if len(atoms) != 1 or not atoms[0].is_bare or atoms[0].kind not in ("fence", "word"):
        return False
    text = atoms[0].text + "".join(atom.text for part in atoms[0].parts for atom in part)
    return bool(re.fullmatch(r"\s*(?:\((?:[A-Z]\.?)?\d[\d.]*[^\W\d]?\)?|\[\d[\d,-]*\]?)\s*", text))


def joined(row: Row) -> Row:
    """One row, with no alignment marks. An operator that is printed on both sides of a break counts once."""
    if not {"&", _BREAK}.intersection(marks(row)):
        return row
    atoms: list[Atom] = []
    broken = False
    for atom in row:
        if atom.mark in ("&", _BREAK):
            broken |= atom.mark == _BREAK and bool(atoms)
            continue
        if broken and atom.mark in _JOINS and (atom.mark == atoms[-1].mark or {atom.mark, atoms[-1].mark} <= TIMES):
            atoms.pop()
        elif broken and atom.mark not in _JOINS and atoms[-1].mark not in _JOINS:
            atoms.append(atom.fault("a row breaks here with no operator; add one"))
        atoms.append(replace(atom, gap=THIN) if broken else atom)
        broken = False
    return tuple(atoms)
