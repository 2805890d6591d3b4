"""Notation that the grammar can read, but that has another usual meaning which the manuscript does not rule out.

A member that holds any is declined, with a reason that says how to write it so that it is read. Each rule looks at one
atom, and returns that reason or None.
"""

from __future__ import annotations

from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.usage import rows_within
from symgrind.manuscript.parse.vetting import brackets, letters, numbers, operations, units
from symgrind.manuscript.parse.vetting.site import Site
from symgrind.read.latex.atoms import Row, every_atom, marks
from symgrind.read.latex.calls import is_list
from symgrind.read.latex.clauses import Chain
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.measures import unit_of
from symgrind.read.latex.reading import Reading
from symgrind.read.latex.vocabulary import IN_BRACKETS

_RULES = (*units.RULES, *letters.RULES, *brackets.RULES, *operations.RULES, *numbers.RULES)


def first_doubt(row: Row, formula: Row, position: int, reading: Reading, notation: Notation) -> Unreadable | None:
    for level in rows_within(row):
        for at, atom in enumerate(level):
            site = Site(level, at, formula, position, reading, notation)
            if reason := next(filter(None, (rule(site) for rule in _RULES)), None):
                return atom.refused(reason)
    return None


def doubt_of_chain(chain: Chain, is_first: bool) -> Unreadable | None:
    signs, first = marks(chain.relations), chain.members[0]
    if not signs:
        return None
    if any(relation.sub for relation in chain.relations):
        return chain.relations[0].refused("a condition under a relation is not read; state it beside the formula")
    if "<" in signs and ">" in signs[signs.index("<") :]:
        return chain.relations[0].refused("< and > may be brackets here; write \\langle and \\rangle")
    if not first and not is_first:
        return chain.relations[0].refused("the left side of this relation is in words, or is missing")
    if r"\equiv" in signs and r"\mod" in marks(chain.members[-1]):
        return chain.relations[0].refused("a congruence is not read")
    if (
        len(first) == 1
        and first[0].text in ("[", IN_BRACKETS)
        and not is_list(first[0].inside)
        and all(map(_is_dimension, chain.members[1:]))
    ):
        return first[0].refused("this states a unit or a dimension; give it in the text after the symbol")
    return None


def _is_dimension(row: Row) -> bool:
    letters = {atom.text for atom in every_atom(row) if atom.kind in ("letter", "word")}
    return bool(row) and row[0].kind != "number" and (bool(unit_of(row)) or set() < letters <= set("MLT"))
