"""Lists that a relation holds for: `a, b > 0` and `i = 1, 2, ..., n` are each one statement."""

from __future__ import annotations

from bisect import bisect_left
from itertools import pairwise

from symgrind.read.latex.atoms import Atom, Row, marks, split
from symgrind.read.latex.clauses import listed
from symgrind.read.latex.measures import is_upright, unit_of
from symgrind.read.latex.names import is_name, key_of
from symgrind.read.latex.tokens import WIDE
from symgrind.read.latex.vocabulary import LIST, OPERATORS, RELATIONS


def with_lists(clauses: list[Row], formula: Row) -> list[Row]:
    """A clause with no relation joins the one beside it, if only a comma parts them."""
    if len(clauses) < 2:
        return clauses
    starts = [atom.start for atom in formula]

    def is_listed(left: Row, right: Row) -> bool:
        between = formula[bisect_left(starts, left[-1].end) : bisect_left(starts, right[0].start)]
        return marks(between) == [","] and "&" not in marks(right[:1])

    if not any(map(_states, clauses)):
        if r"\implies" in marks(formula):
            return [(_stray(clauses[1][0]),)]
        return [(_list(*clauses),)] if all(is_listed(*pair) for pair in pairwise(clauses)) else clauses
    done: list[Row] = []
    waiting: list[Row] = []  # entries before a relation
    for n, clause in enumerate(clauses):
        leads = n + 1 < len(clauses) and is_listed(clause, clauses[n + 1])
        follows = n > 0 and is_listed(clauses[n - 1], clause)
        if _states(clause):
            first = split(clause, *RELATIONS)[0]
            if follows and done[-1:] == clauses[n - 1 : n] and _share_bounds(clauses[n - 1], clause):
                done[-1] = (*done[-1][:-1], _list(done[-1][-1:], first), *clause[1:])
            elif waiting and first:
                is_alike = all(len(entry) == len(first) or _is_symbol(entry) for entry in waiting)
                is_range = waiting[0][-1].sub and key_of(first) == key_of(waiting[0][-1].sub)  # x_i, i = 1, 2
                is_range = (
                    is_range
                    or not is_alike
                    or (bool(done) and [r"\dots"] in map(marks, waiting))
                    or first[0].gap == WIDE
                )
                done.append((_stray(first[0]),) if is_range else (_list(*waiting, first), *clause[len(first) :]))
            else:
                done.append(clause)
            waiting = []
        elif leads and (waiting or not follows or (_is_symbol(clause) and _begins_a_list(clause, clauses[n + 1 :]))):
            waiting.append(clause)
        elif _is_aside(clause) or (_spells_unit(clause) and done and _ends_in_formula(done[-1])):
            continue
        elif follows and (clause[0].gap < WIDE or clause[0].kind == "number") and not waiting and _ends_open(done):
            last = split(done[-1], *RELATIONS)[-1]
            done[-1] = (*done[-1][: -len(last)], _list(last, clause))
        elif not _is_symbol(clause):  # the j of "for all j" states nothing
            done.append(clause if any(atom.kind == "fault" for atom in clause) else (_stray(clause[0]), *clause))
            waiting = []
    return done


def _share_bounds(left: Row, right: Row) -> bool:
    """The two halves of 0 <= i, j <= n."""
    if len(left) != 3 or len(right) < 3 or left[0].kind != "number" or not (is_name(left[2]) and is_name(right[0])):
        return False
    return {left[1].mark, right[1].mark} <= {"<", r"\le"} and not _states(right[2:])


def _ends_in_formula(clause: Row) -> bool:
    last = split(clause, *RELATIONS)[-1]
    return len(last) > 1 and any(map(is_name, last))


def _ends_open(clauses: list[Row]) -> bool:
    return bool(clauses) and _states(clauses[-1]) and clauses[-1][-1].mark not in RELATIONS


def _stray(atom: Atom) -> Atom:
    return atom.fault("cannot tell which statement this belongs to; give it a relation of its own")


def _states(clause: Row) -> bool:
    return bool(RELATIONS.intersection(marks(clause)))


def _is_symbol(clause: Row) -> bool:
    atoms = [atom for atom in clause if atom.mark != "&"]
    return len(atoms) == 1 and (is_name(atoms[0]) or atoms[0].mark == r"\dots")


def _is_aside(clause: Row) -> bool:
    """A unit, a word or an equation's number beside a formula, or the dots that stand for more formulas."""
    is_upright_unit = all(is_upright(atom) or atom.mark in OPERATORS for atom in clause)
    is_unit = len(clause) > 1 and clause[0].kind != "number" and _spells_unit(clause)
    is_cited = len(clause) == 1 and clause[0].text == "(" and key_of(clause[0].inside).isdecimal()
    return is_cited or is_upright_unit or is_unit or (marks(clause) == [r"\dots"] and clause[0].gap == WIDE)


def _spells_unit(clause: Row) -> bool:
    """N-1 is the end of a range, though it is also typed for 1/N."""
    return "-" not in marks(clause) and bool(unit_of(clause))


def _begins_a_list(symbol: Row, later: list[Row]) -> bool:
    """The a of `x = 1, \\quad a, b > 0`, and not the n of `i = 1, ..., n, \\quad j = 2`."""
    is_apart = symbol[0].gap >= max(later[0][0].gap, 1) and later[0][0].gap < WIDE
    return is_name(symbol[-1]) and is_apart and any(map(_states, later))


def _list(*entries: Row) -> Atom:
    is_counting = any(marks(entry) == [r"\dots"] for entry in entries)  # so the 1,2 before it is no decimal
    entries = tuple(part for entry in entries for part in (split(entry, ",") if is_counting else (entry,)) if part)
    parts = tuple(
        part for entry in entries for part in (entry[0].parts if entry[0].text == LIST else listed(entry)) if part
    )
    return Atom("command", LIST, parts[0][0].start, parts[-1][-1].end, parts[0][0].gap, parts)
