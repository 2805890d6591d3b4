"""What a rule may ask about an atom and its surroundings."""

from __future__ import annotations

from dataclasses import dataclass

from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.usage import Usage, stem
from symgrind.read.latex.atoms import Atom, Row
from symgrind.read.latex.calls import function_at
from symgrind.read.latex.names import is_name
from symgrind.read.latex.reading import Cursor, Reading


@dataclass(frozen=True)
class Site:
    """An atom of a member that has been read."""

    row: Row
    at: int
    formula: Row
    position: int  # of the formula, among all
    reading: Reading
    notation: Notation

    @property
    def atom(self) -> Atom:
        return self.row[self.at]

    def beside(self, step: int) -> Atom | None:
        return self.row[self.at + step] if 0 <= self.at + step < len(self.row) else None

    def is_symbol(self, atom: Atom | None) -> bool:
        """Whether the atom is read as a name by itself, and not as a unit, a differential or a part of a name."""
        return atom is not None and atom.start in self.reading.singles and is_name(atom)

    @property
    def usage(self) -> Usage:
        return self.notation.usage

    @property
    def is_quantity(self) -> bool:
        """Whether the name stands somewhere with no bracket after it."""
        return stem((self.atom,)) in self.usage.unapplied

    @property
    def follows_function(self) -> bool:
        return self.at > 0 and bool(function_at(Cursor(self.row, self.at - 1))[0])

    @property
    def ends_formula(self) -> bool:
        """Whether nothing but punctuation follows its row."""
        return all(atom.end <= self.row[-1].end for atom in self.formula if atom.mark not in (",", ".", ";", "\\\\"))
