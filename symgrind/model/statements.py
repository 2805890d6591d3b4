"""What can be claimed. Unlike SymPy's relations, none of these ever turns into True or False by itself."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import sympy as sp

from symgrind.model.figures import Figures
from symgrind.notation.plain import to_text

Operator = Literal["=", "!=", "<", "<=", ">", ">=", "~", "<<"]
ShapeKind = Literal["increasing", "decreasing", "convex", "concave", "no_root", "unique_root", "minimum", "maximum"]
Change = Callable[[sp.Expr], sp.Expr]

_OPPOSITES: dict[Operator, Operator] = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}


@dataclass(frozen=True)
class Relation:
    """An equation, an inequality, or (`~`) an approximation. In an equation the sides may be matrices.

    As a condition, `a << b` names the limit in which an approximation holds. It rules out no point.
    """

    lhs: sp.Expr
    op: Operator
    rhs: sp.Expr
    decimals: tuple[str, ...] = field(default=(), compare=False)  # the numbers in it that were typed with a point

    @property
    def parts(self) -> tuple[sp.Expr, ...]:
        return self.lhs, self.rhs

    @property
    def opposite(self) -> Relation:
        """Of an equation or inequality: what holds where it fails."""
        return Relation(self.lhs, _OPPOSITES[self.op], self.rhs)

    def map(self, change: Change) -> Relation:
        return Relation(change(self.lhs), self.op, change(self.rhs), self.decimals)

    def __str__(self) -> str:
        return f"{to_text(self.lhs)} {self.op} {to_text(self.rhs)}"


@dataclass(frozen=True)
class Shape:
    """How a function of one variable behaves over the domain, for all values of the other symbols.

    Rising, falling, convex and concave are strict. A minimum or maximum is global: at `at`, or somewhere if it is None.
    """

    kind: ShapeKind
    function: sp.Expr
    variable: sp.Symbol
    at: sp.Expr | None = None

    @property
    def parts(self) -> tuple[sp.Expr, ...]:
        return (self.function, self.variable) if self.at is None else (self.function, self.variable, self.at)

    def map(self, change: Change) -> Shape:
        return replace(self, function=change(self.function), at=None if self.at is None else change(self.at))

    def __str__(self) -> str:
        return f"{self.kind}({', '.join(map(to_text, self.parts))})"


@dataclass(frozen=True)
class Numerical:
    """An expression has the printed value, to its last digit, rounded or cut off."""

    lhs: sp.Expr
    figures: Figures

    @property
    def parts(self) -> tuple[sp.Expr, ...]:
        return (self.lhs,)

    def map(self, change: Change) -> Numerical:
        return Numerical(change(self.lhs), self.figures)

    def __str__(self) -> str:
        return f"{to_text(self.lhs)} = {self.figures}"


Statement = Relation | Shape | Numerical


def symbols_of(*statements: Statement) -> set[sp.Symbol]:
    return {symbol for statement in statements for part in statement.parts for symbol in part.free_symbols}


@dataclass(frozen=True)
class Problem:
    """A statement to decide. Beside `conditions`, each symbol's own assumptions and domain apply."""

    statement: Statement
    conditions: tuple[Relation, ...] = ()

    @property
    def parts(self) -> tuple[sp.Expr, ...]:
        return tuple(part for statement in (self.statement, *self.conditions) for part in statement.parts)

    def map(self, change: Change) -> Problem:
        """With each part changed, a shape's variable too."""
        statement = self.statement.map(change)
        if isinstance(statement, Shape):
            statement = replace(statement, variable=change(statement.variable))
        return Problem(statement, tuple(condition.map(change) for condition in self.conditions))
