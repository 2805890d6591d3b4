"""A paper, whole."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.errors import Place
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Figures, Relation

T = TypeVar("T")


@dataclass(frozen=True)
class Deferred(Sequence[T]):
    """Items that are built when first asked for. Putting formulas together is slow, and verifying needs none."""

    builders: tuple[Callable[[], T], ...]

    def __len__(self) -> int:
        return len(self.builders)

    def __getitem__(self, index: Any) -> Any:
        return Deferred(self.builders[index]) if isinstance(index, slice) else self.builders[index]()


@dataclass(frozen=True)
class Section:
    """A heading over the claims, tables and figures whose `section` is its title."""

    title: str
    text: str


@dataclass(frozen=True)
class Column:
    """One printed column of results: a claim for each row, or None where the cell is empty."""

    heading: sp.Expr
    unit: str | None
    cells: tuple[Claim | None, ...]


@dataclass(frozen=True)
class Table:
    number: str
    caption: str
    inputs: tuple[tuple[Quantity, tuple[Figures, ...]], ...]
    columns: tuple[Column, ...]
    section: str


@dataclass(frozen=True)
class Curve:
    """A line or surface in the plane or in space, with formulas and values already put in.

    With no parameter it is a set of points, and each coordinate is a `sympy.Tuple` of numbers.
    """

    coordinates: tuple[sp.Expr, ...]  # two or three, in SI units, in terms of the parameters alone
    parameters: tuple[tuple[sp.Symbol, float, float], ...]  # one for a line, two for a surface; may be integers
    label: str
    premises: tuple[Claim, ...]


@dataclass(frozen=True)
class Axis:
    heading: sp.Expr
    unit: str | None  # to show values in
    scale: float  # the size of that unit in SI units
    spacing: Literal["linear", "log"] = "linear"
    offset: float = 0.0  # the zero of that unit in SI units


@dataclass(frozen=True)
class Figure:
    id: str
    caption: str
    axes: tuple[Axis, ...]
    curves: tuple[Curve, ...]
    section: str
    place: Place


@dataclass(frozen=True)
class Export:
    """A formula that is offered as a function. Arguments and result are in coherent SI units."""

    name: str
    claim: Claim  # the source equation
    result: sp.Expr  # its left side
    expr: sp.Expr  # its accepted right side, with `premises` put in; may be a matrix
    printed: sp.Expr | None  # the same from the printed form, if that has an erratum
    args: tuple[Quantity, ...]
    conditions: tuple[Relation, ...]  # on the arguments, beside their own domains
    premises: tuple[Claim, ...]  # `claim`, and what was put into it
    summary: str
    place: Place
    refusals: Mapping[Relation, str] = field(default_factory=dict)  # what to say if one of `conditions` is not met
    example: tuple[tuple[Quantity, sp.Expr], ...] = ()  # a worked example: a value for each of `args`, in their order
    note: str = ""  # for its user: its limits, and where the example is from


@dataclass(frozen=True, eq=False)
class Contents:
    """All that a derivation module declares, in its order."""

    key: str
    title: str
    authors: tuple[str, ...]
    year: int | None
    source: str  # journal or DOI
    note: str  # what a reader must know of the text that was checked
    quantities: tuple[Quantity, ...]
    sections: tuple[Section, ...]
    claims: tuple[Claim, ...]  # table cells too
    tables: tuple[Table, ...]
    figures: Sequence[Figure]
    exports: Sequence[Export]
