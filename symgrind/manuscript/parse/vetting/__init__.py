"""A reading stands only where there is ground for it.

The grammar has a reading for whatever it can parse. But wherever notation leaves something unsaid (what joins two
factors, whether letters are a unit, how far an operator reaches) a `Question` arises, and the member is declined unless
custom or the manuscript's own usage answers it. So notation that nobody has foreseen is unread, and not misread.
"""

from __future__ import annotations

import re

from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.vetting import brackets, products, values
from symgrind.manuscript.parse.vetting.site import Site, Whole
from symgrind.read.latex.atoms import Row, every_atom, marks
from symgrind.read.latex.calls import is_list
from symgrind.read.latex.clauses import Chain
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.measures import unit_of
from symgrind.read.latex.reading import Reading
from symgrind.read.latex.vocabulary import IN_BRACKETS, OPERATORS, SIGNS

QUESTIONS = {**values.QUESTIONS, **products.QUESTIONS, **brackets.QUESTIONS}
_MAX_FACTORS = 500
_ORDER = {"<": r"< \le \ll \lesssim", ">": r"> \ge \gg \gtrsim", "!": r"\ne \in", "→": r"\to"}
_KIND_OF_RELATION = {mark: kind for kind, written in _ORDER.items() for mark in written.split()}
_ONE_STATEMENT = re.compile("[=<]+|[=>]+|=*!=*|=*→+|[<>=]*!")


def first_doubt(row: Row, formula: Whole, reading: Reading, notation: Notation) -> Unreadable | None:
    if len(reading.factors) > _MAX_FACTORS:
        return row[0].refused(f"this side is over the limit of {_MAX_FACTORS} factors")
    ending = {(id(factor.row), factor.end): factor for factor in reading.factors}  # the widest is the last
    for factor in reading.factors:
        is_joined = factor.start > 0 and factor.row[factor.start - 1].mark in OPERATORS - SIGNS
        left = ending.get((id(factor.row), factor.start - is_joined))
        site = Site(factor, left, row, formula, reading, notation)
        if question := next((question for question in QUESTIONS.values() if question.is_open(site)), None):
            return factor.first.refused(question.reason)
    return None


def doubt_of_chain(chain: Chain, is_first: bool) -> Unreadable | None:
    signs, first = marks(chain.relations), chain.members[0]
    if not signs:
        return None
    if any(relation.sub for relation in chain.relations):
        return chain.relations[0].refused("a condition under a relation is not read; state it beside the formula")
    if not _ONE_STATEMENT.fullmatch("".join(_KIND_OF_RELATION.get(sign, "=") for sign in signs)):
        return chain.relations[0].refused("these relations may not be one chain; part statements with \\quad")
    if not first and not is_first:
        return chain.relations[0].refused("the left side of this relation is in words, or is missing")
    if r"\equiv" in signs and r"\mod" in marks(chain.members[-1]):
        return chain.relations[0].refused("a congruence is not read")
    is_bracketed = len(first) == 1 and first[0].text in ("[", IN_BRACKETS) and not is_list(first[0].inside)
    if is_bracketed and all(map(_is_dimension, chain.members[1:])):
        return first[0].refused("this states a unit or a dimension; give it in the text after the symbol")
    return None


def _is_dimension(row: Row) -> bool:
    letters = {atom.text for atom in every_atom(row) if atom.kind in ("letter", "word")}
    return bool(row) and row[0].kind != "number" and (bool(unit_of(row)) or set() < letters <= set("MLT"))
