"""A factor as it was read, with its neighbour and the manuscript around it, and the form of a question about it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.usage import Usage, stem
from symgrind.read.latex.atoms import Atom, Row
from symgrind.read.latex.reading import Factor, Reading


@dataclass(frozen=True)
class Site:
    factor: Factor
    left: Factor | None  # the factor before it in its term
    member: Row
    formula: Row
    position: int  # of the formula, among all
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
        return self.usage.is_attested(stem((letter,)), self.position) or letter.text in ("g", *self.notation.runs.names)

    @property
    def ends_formula(self) -> bool:
        """Whether nothing but punctuation follows its row."""
        return all(atom.end <= self.row[-1].end for atom in self.formula if atom.mark not in (",", ".", ";", "\\\\"))


Test = Callable[[Site], object]


@dataclass(frozen=True)
class Question:
    """Where it arises, the reading stands only on one of its grounds."""

    reason: str  # for declining, with what to write
    arises: Test
    grounds: Mapping[str, Test] = field(default_factory=dict)

    def is_open(self, site: Site) -> bool:
        return bool(self.arises(site)) and not any(ground(site) for ground in self.grounds.values())
