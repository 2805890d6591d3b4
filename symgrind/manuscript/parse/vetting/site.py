"""A factor as it was read, with its neighbour and the manuscript around it, and the form of a question about it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.usage import Usage, rows_within, stem
from symgrind.read.latex.atoms import Atom, Row, every_atom, split
from symgrind.read.latex.reading import Factor, Reading
from symgrind.read.latex.vocabulary import RELATIONS, SIGNS


class Whole:
    """A formula, and what is asked of all of it."""

    def __init__(self, row: Row, position: int) -> None:
        self.row, self.position = row, position  # among all formulas
        self.signs = {atom.text for atom in every_atom(row)}
        self.end = max((atom.end for atom in row if atom.mark not in (",", ".", ";", "\\\\")), default=0)
        # The letters that open a term, as no unit does. The subject is left out: V = 5 V.
        terms = (term for level in rows_within(row) for term in split(level, *SIGNS, *RELATIONS) if term)
        self.variables = {term[0].text for term in terms if not term[0].sub and term[0] is not row[0]}


@dataclass(frozen=True)
class Site:
    factor: Factor
    left: Factor | None  # the factor before it in its term
    member: Row
    formula: Whole
    reading: Reading
    notation: Notation

    @property
    def atom(self) -> Atom:
        return self.factor.first

    @property
    def row(self) -> Row:
        return self.factor.row

    @property
    def sign(self) -> str:
        """What joins it to its neighbour; empty if they just stand side by side."""
        return self.row[self.left.end].mark if self.left and self.left.end < self.factor.start else ""

    @property
    def before(self) -> Atom:
        """The last atom of its neighbour."""
        return (self.left or self.factor).last

    @property
    def usage(self) -> Usage:
        return self.notation.usage

    def follows(self, *kinds: str) -> bool:
        """Whether a factor of one of these kinds stands before it, with no sign between."""
        return self.left is not None and self.left.kind in kinds and not self.sign

    def is_known(self, letter: Atom) -> bool:
        is_customary = letter.text == "g" or letter.text in self.notation.runs.names
        return is_customary or self.usage.is_attested(stem((letter,)), self.formula.position)

    @property
    def rest(self) -> Row:
        """Its term, from here on; of a long one, more than a unit could be."""
        return split(self.row[self.factor.start : self.factor.start + 16], *SIGNS)[0]


Test = Callable[[Site], object]


@dataclass(frozen=True)
class Question:
    """Where it arises, the reading stands only on one of its grounds."""

    reason: str  # for declining, with what to write
    arises: Test
    grounds: Mapping[str, Test] = field(default_factory=dict)

    def is_open(self, site: Site) -> bool:
        return bool(self.arises(site)) and not any(ground(site) for ground in self.grounds.values())
