"""Lists that a relation holds for: `a, b > 0` and `i = 1, 2, ..., n` are each one statement."""

from __future__ import annotations

from itertools import pairwise

from symgrind.read.latex.atoms import Atom, Row, marks, split
from symgrind.read.latex.clauses import listed
from symgrind.read.latex.measures import is_upright, unit_of
from symgrind.read.latex.names import is_name
from symgrind.read.latex.tokens import WIDE
from symgrind.read.latex.vocabulary import LIST, OPERATORS, RELATIONS


def with_lists(clauses: list[Row], formula: Row) -> list[Row]:
    """A clause with no relation joins the one beside it, if only a comma parts them."""
    if len(clauses) < 2:
        return clauses
    commas = [atom.start for atom in formula if atom.mark == ","]

    def is_listed(left: Row, right: Row) -> bool:
        between = [atom for atom in formula if left[-1].end <= atom.start < right[0].start]
        return len(between) == 1 and between[0].start in commas and "&" not in marks(right[:1])

    if not any(map(_states, clauses)):
        return [(_list(*clauses),)] if all(is_listed(*pair) for pair in pairwise(clauses)) else clauses
    done: list[Row] = []
    waiting: list[Row] = []  # entries before a relation
    for n, clause in enumerate(clauses):
        leads = n + 1 < len(clauses) and is_listed(clause, clauses[n + 1])
        follows = n > 0 and is_listed(clauses[n - 1], clause)
        if _states(clause):
            first = split(clause, *RELATIONS)[0]
            done.append((_list(*waiting, first), *clause[len(first) :]) if waiting and first else clause)
            waiting = []
        elif leads and (waiting or not follows or (_is_symbol(clause) and _begins_a_list(clause, clauses[n + 1 :]))):
            waiting.append(clause)
        elif _is_aside(clause):
            continue
        elif (
            follows
            and (clause[0].gap < WIDE or clause[0].kind == "number")
            and done
            and not waiting
            and _states(done[-1])
            and (last := split(done[-1], *RELATIONS)[-1])
        ):
            done[-1] = (*done[-1][: -len(last)], _list(last, clause))
        elif not _is_symbol(clause):  # the j of "for all j" states nothing
            done += [*waiting, clause]
            waiting = []
    return done


def _states(clause: Row) -> bool:
    return bool(RELATIONS.intersection(marks(clause)))


def _is_symbol(clause: Row) -> bool:
    atoms = [atom for atom in clause if atom.mark != "&"]
    return len(atoms) == 1 and (is_name(atoms[0]) or atoms[0].mark == r"\dots")


def _is_aside(clause: Row) -> bool:
    """A unit or a word after a formula, or the dots that stand for more formulas."""
    is_upright_unit = all(is_upright(atom) or atom.mark in OPERATORS for atom in clause)
    is_unit = len(clause) > 1 and clause[0].kind != "number" and bool(unit_of(clause))
    return is_upright_unit or is_unit or (marks(clause) == [r"\dots"] and clause[0].gap == WIDE)


def _begins_a_list(symbol: Row, later: list[Row]) -> bool:
    """The a of `x = 1, \\quad a, b > 0`, and not the n of `i = 1, ..., n, \\quad j = 2`."""
    return is_name(symbol[-1]) and symbol[0].gap >= later[0][0].gap and later[0][0].gap < WIDE and symbol[0].gap > 0


def _list(*entries: Row) -> Atom:
    parts = tuple(
        part for entry in entries for part in (entry[0].parts if entry[0].text == LIST else listed(entry)) if part
    )
    return Atom("command", LIST, parts[0][0].start, parts[-1][-1].end, parts[0][0].gap, parts)
