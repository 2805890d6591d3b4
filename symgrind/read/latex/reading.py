"""What the rules of the grammar share while they read one formula."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

import sympy as sp

from symgrind.read.latex.atoms import Atom, Row
from symgrind.read.latex.lexemes import Unreadable, check_depth
from symgrind.read.latex.names import Spellings
from symgrind.read.latex.numbers import Comma
from symgrind.read.latex.vocabulary import FUNCTION_NAMES, OPERATORS, REFUSALS, RELATIONS

# Notation with a usual meaning, and another that some authors intend.
Ambiguity = Literal[
    "slash",  # a/b \cdot c is ac/b, or a/(bc)
    "slash product",  # a/bc is a/(bc), and 1/2 m is m/2, or the other way
    "reach",  # an operator, a bar or a function takes in less of what stands by it, or more
    "power of call",  # \ln(x)^2 is (ln x)^2, or ln(x^2)
    "argument",  # \sin x y is sin(xy), or y sin x
    "log 10",  # \log is natural, or decimal,
    "log 2",  # or binary
    "radians",  # \sin 30 and \arctan 1 are in radians, or in degrees
    "raised zero",  # 30^0 is a power, or an angle
    "italic unit",  # 2 mm is a product, or a length
    "upper sign",  # \pm is plus, or minus
    "comma",  # 1,215 is a decimal, or a number of thousands
    "uncertainty",  # 1.234(5) is a product, or a measurement
    "gamma",  # \Gamma(x) is Euler's function, or some other
]


@dataclass(frozen=True)
class Style:
    """How to read. A manuscript is read with units and \\pm, and in each way that its author may have meant."""

    spellings: Spellings = field(default_factory=Spellings)
    comma: Comma = "unknown"
    euler: bool = False  # a lone e is Euler's number
    manuscript: bool = False
    printed: bool = False  # numbers are `Printed`, and degrees a `Measure`
    differentials: frozenset[str] = frozenset()  # names before which d is a differential
    variations: bool = False  # \delta is never a factor
    barred_vectors: bool = False  # a bar or a hat marks a vector
    gamma: bool = True  # \Gamma before a bracket is Euler's function
    bound: sp.Symbol | None = None  # into which the limits of [F]_a^b go, if F has several variables
    contrary: frozenset[Ambiguity] = frozenset()  # what to read in the less usual way


@dataclass(frozen=True)
class Factor:
    """The atoms of a row from `start` to `end`, and what they were read as."""

    row: Row
    start: int
    end: int
    kind: Literal["number", "measure", "name", "call", "bracket", "operator", "other"]
    has_variables: bool

    @property
    def atoms(self) -> Row:
        return self.row[self.start : self.end]

    @property
    def first(self) -> Atom:
        return self.row[self.start]

    @property
    def last(self) -> Atom:
        return self.row[self.end - 1]


@dataclass
class Reading(ABC):
    """The state of one reading, and the grammar's own rules, which the others call."""

    style: Style
    ambiguities: set[Ambiguity] = field(default_factory=set)
    spelled: dict[sp.Symbol, Row] = field(default_factory=dict)  # the atoms of each symbol
    applied: set[str] = field(default_factory=set)  # names that stand before a bracket
    alone: set[str] = field(default_factory=set)  # names that stand before none
    factors: list[Factor] = field(default_factory=list)  # of a manuscript's formula, each after those within it
    names: set[int] = field(default_factory=set)  # where in the text the last atom of each name stands
    vector_products: set[int] = field(default_factory=set)  # and the signs of scalar and vector products
    indices: list[sp.Symbol] = field(default_factory=list)  # of the sums that are open
    brackets: list[tuple[sp.Expr, sp.Symbol, sp.Expr, sp.Expr]] = field(default_factory=list)  # [F]_a^b as F, x, a, b
    spread: float = 0  # the relative uncertainties of its numbers, summed
    in_integral: bool = False
    depth: int = 0

    @abstractmethod
    def expression(self, row: Row, owner: Atom) -> sp.Expr: ...
    @abstractmethod
    def term(self, cursor: Cursor) -> sp.Expr: ...
    @abstractmethod
    def factor(self, cursor: Cursor) -> sp.Expr: ...
    @abstractmethod
    def is_minus(self, cursor: Cursor) -> bool: ...
    @abstractmethod
    def factorial(self, value: sp.Expr, cursor: Cursor) -> sp.Expr: ...
    @abstractmethod
    def raised(self, base: sp.Expr, atom: Atom, cursor: Cursor | None = None) -> sp.Expr: ...
    @abstractmethod
    def postfixed(self, value: sp.Expr, atom: Atom, cursor: Cursor) -> sp.Expr: ...

    def usual(self, ambiguity: Ambiguity) -> bool:
        self.ambiguities.add(ambiguity)
        return ambiguity not in self.style.contrary

    def ends(self, atom: Atom, refusal: str) -> bool:
        """Whether a reach that is in doubt is the short one. Outside a manuscript, such notation is refused."""
        if not self.style.manuscript:
            raise atom.refused(refusal)
        return self.usual("reach")

    @contextmanager
    def integrating(self, is_integral: bool) -> Iterator[None]:
        before, self.in_integral = self.in_integral, self.in_integral or is_integral
        yield
        self.in_integral = before

    @contextmanager
    def deeper(self, atom: Atom) -> Iterator[None]:
        self.depth += 1
        check_depth(self.depth, atom.start)
        yield
        self.depth -= 1


@dataclass
class Cursor:
    """A row, and how much of it has been read."""

    row: Row
    at: int = 0

    @property
    def next(self) -> Atom | None:
        return self.ahead(0)

    @property
    def mark(self) -> str:
        return self.next.mark if self.next else ""

    def ahead(self, count: int) -> Atom | None:
        return self.row[self.at + count] if self.at + count < len(self.row) else None

    def take(self) -> Atom:
        if self.next is None:
            raise Unreadable("the formula stops short; something must follow this", self.row[-1].start)
        self.at += 1
        return self.row[self.at - 1]

    def operator(self) -> str:
        atom = self.take()
        if not atom.is_bare:
            raise atom.refused(f"{atom.text} cannot take a script")
        return atom.mark


def unexpected(atom: Atom) -> Unreadable:
    if atom.kind == "fault":
        return atom.refused(atom.text)
    if atom.kind == "environment":
        return atom.refused("vectors and matrices are not read")
    if atom.kind == "word":
        return atom.refused(f"the text {atom.text.strip()[:30]!r} is not a name; remove it")
    if atom.kind == "operator":
        return atom.refused(REFUSALS.get("\\" + atom.text) or f"{atom.text} is no known function")
    if atom.kind == "command":
        return atom.refused(f"{atom.text} is read over a name only")
    known = atom.text[1:] in FUNCTION_NAMES or not atom.text[1:].isalpha()
    known |= atom.text in OPERATORS | RELATIONS
    otherwise = "is not expected here" if known else "is not read; if it is a macro, its definition was not found"
    return atom.refused(REFUSALS.get(atom.text) or f"{atom.text} {otherwise}")
