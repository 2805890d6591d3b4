"""Whether a formula that fails is read as its author means it.

Every field has notation of its own, and no list of exceptions can be complete. So the list is of what is plain. All
else accuses nobody until the manuscript vouches for it, by a check that holds with the same notation.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sympy.core.function import AppliedUndef

from symgrind.manuscript.parse.statements import Member
from symgrind.read.latex.atoms import Atom, Row, every_atom, marks
from symgrind.read.latex.names import is_name, key_of
from symgrind.read.latex.operators import operator_name
from symgrind.read.latex.vocabulary import FUNCTION_NAMES, LETTERS, SIGNS, TEXTS

_COMMANDS = """frac dfrac tfrac cfrac over sqrt cdot times bullet div pm circ infty odot oplus perp parallel max min
partial int sum prod lim to dv pdv diff diffp dd qty left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr
dot ddot bar overline hat tilde vec bm mathbf boldsymbol symbf bf rm operatorname SI si unit num"""
_PLAIN = LETTERS | TEXTS | {"\\" + name for name in (*_COMMANDS.split(), *FUNCTION_NAMES)}
_PLAIN_OPERATORS = ("d", "transpose", "dot", "grad", "div", "int", "sum")
_ORDER = re.compile(r"(?<![a-zA-Z])O\}?\s*(?:\\left)?\(")
_BINARY = re.compile(r"[01.]+")
_SPELLING = re.compile(r"\{?\s*(\\[a-zA-Z]+|[:*∗]|\.(?=\d))")


@dataclass(frozen=True)
class Notation:
    """What is not plain in the members of a check."""

    signs: frozenset[str] = frozenset()  # a check that holds with the same ones vouches for them
    calls: frozenset[str] = frozenset()  # brackets that may hold an argument, and that the step does not just copy

    def unvouched(self, vouched: Iterable[str]) -> list[str]:
        return sorted(self.calls | self.signs.difference(vouched))


def notation_of(members: Sequence[Member]) -> Notation:
    members = list(dict.fromkeys(members))
    signs = {sign for member in members for sign in _signs(member)}
    brackets = Counter(
        text for member in members for text in {key_of(a.inside) for a in _fences(member) if a.text == "("}
    )
    orders = {
        "O" for member in members if not member.truncated and _ORDER.search(member.source)
    }  # one is not the same as another
    calls = (call for member in members for call in _calls(member.row, is_top=True))
    alone = (call for call in calls if call.text != "(" or brackets[key_of(call.inside)] < 2)
    return Notation(
        frozenset(signs), frozenset(orders | {f"the bracket around {key_of(call.inside)}" for call in alone})
    )


def _fences(member: Member) -> Iterator[Atom]:
    return (atom for atom in every_atom(member.row) if atom.kind == "fence")


def _signs(member: Member) -> Iterator[str]:
    atoms = every_atom(member.row)
    numerals = [atom.text for atom in atoms if atom.kind == "number" and len(atom.text) > 1]
    if atoms[1:] and all(map(_BINARY.fullmatch, numerals)) and any(text.count("1") > 1 for text in numerals):
        yield "numerals that may be binary"
    for atom in (*atoms, *(part for owner in atoms for part in every_atom(owner.sub or ()))):
        spelling = _SPELLING.match(member.formula.text, atom.start)
        if spelling and spelling[1] not in _PLAIN and not (spelling[1] in "*∗" and not member.symbols):
            yield spelling[1]
        if "|" in atom.text and atom.sub and not atom.sup:
            yield "a bar with a value"
        has_comma = any(a.kind == "number" and b.mark == "," for a, b in pairwise(atom.inside))
        if atom.kind == "fence" and has_comma:
            yield "a comma in brackets"
    for call in member.expr.atoms(AppliedUndef) if member.expr is not None else ():
        if (name := operator_name(call).partition(" ")[0]) and name not in _PLAIN_OPERATORS:
            yield name


def _calls(row: Row, is_top: bool = False) -> Iterator[Atom]:
    """Needless brackets: around one term after a name or as a whole side, or square around one sign."""
    for before, atom in zip((None, *row), row, strict=False):
        if atom.kind == "fence" and atom.is_bare and SIGNS.isdisjoint(marks(atom.inside[1:])):
            is_applied = before is not None and is_name(before) and before.text != r"\pi"
            is_whole_side = is_top and len(row) == 2
            is_alone = is_top and atom.text == "(" and SIGNS.issuperset(marks(row[:-1]))
            is_alone &= not any(map(is_name, every_atom(atom.inside)))
            is_square = atom.text == "[" and len(every_atom(atom.inside)) == 1
            if (is_applied and not is_whole_side) or is_alone or is_square:
                yield atom
        for part in (*atom.parts, atom.sup or ()):
            yield from _calls(part)
