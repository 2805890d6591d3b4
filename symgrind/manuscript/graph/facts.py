"""The equations of a manuscript in plain algebra, each with its place."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp

from symgrind.checker import evaluated
from symgrind.manuscript.graph.numerics import FAULTS, Point, Program, are_close, program, sample
from symgrind.manuscript.parse.statements import Member, Statement

_ROUNDED = re.compile(r"\d+(?:[.,]|\{,\})\d+|(?<![\d_])\d{3,}")


@dataclass(eq=False)
class Fact:
    lhs: sp.Expr
    rhs: sp.Expr
    statement: Statement | None  # None for what needs no saying, as dy/dx = dy / dx
    position: int  # of the statement, among all
    members: tuple[Member, ...] = ()  # whose sides these are
    step: str = ""  # by which it is made from the printed equation, if it is
    parent: Fact | None = None
    is_approximate: bool = False
    recipe: object = None  # for a derivative, the variable and what varies; for a case, the pairs of names
    variants: dict[object, Fact | None] = field(default_factory=dict)

    def made(self, lhs: sp.Expr, rhs: sp.Expr, step: str, recipe: object = None) -> Fact:
        return Fact(lhs, rhs, self.statement, self.position, (), step, self, self.is_approximate, recipe)

    @property
    def printed(self) -> Fact:
        return self.parent.printed if self.parent else self

    @cached_property
    def left(self) -> Program:
        return program(self.lhs)

    @cached_property
    def right(self) -> Program:
        return program(self.rhs)

    @cached_property
    def sided(self) -> tuple[frozenset[str], frozenset[str]]:
        left, right = (frozenset(s.name for s in side.free_symbols) for side in (self.lhs, self.rhs))
        return left, right

    @cached_property
    def sides(self) -> set[sp.Expr]:
        """In SymPy's own order, so that two printings of one equation compare equal."""
        return {evaluated(self.lhs), evaluated(self.rhs)}

    @cached_property
    def names(self) -> frozenset[str]:
        return self.sided[0] | self.sided[1]

    @cached_property
    def lone(self) -> dict[str, Program]:
        """Each symbol that stands alone on one side and not on the other, with that other side."""
        ways = ((self.lhs, self.sided[1], self.right), (self.rhs, self.sided[0], self.left))
        return {side.name: other for side, names, other in ways if side.is_Symbol and side.name not in names}

    @property
    def defined(self) -> str | None:
        return next(iter(self.lone), None)

    @property
    def is_display(self) -> bool:
        return self.statement is not None and self.statement.formula.display

    @property
    def is_value(self) -> bool:
        return len(self.names) == 1 and bool(self.lone)

    @property
    def is_working(self) -> bool:
        """Whether it is a link of a chain after the first, and so a step that is claimed."""
        is_name = self.lhs.is_Symbol and ";" not in self.lhs.name
        return self.statement is not None and not is_name and self.printed.members[0] is not self.statement.chain[0]

    @cached_property
    def has_branches(self) -> bool:
        both = sp.Tuple(self.lhs, self.rhs)
        is_root = any(not power.exp.is_Integer and not power.base.is_number for power in both.atoms(sp.Pow))
        return is_root or bool(both.has(sp.Abs, sp.asin, sp.acos, sp.atan, sp.acot, sp.acosh))

    def residual(self, point: Point) -> complex:
        return self.left(point) - self.right(point)

    def point(self, trial: int) -> Point:
        return {name: sample(name, trial) for name in self.names}

    @cached_property
    def is_identity(self) -> bool:
        try:
            return all(are_close(self.left(point), self.right(point)) for point in map(self.point, range(3)))
        except FAULTS:
            return False

    @cached_property
    def essential(self) -> frozenset[str]:
        """The symbols that neither cancel nor are a mere factor of both sides. An identity has none."""
        if self.is_identity:
            return frozenset()
        first, second = self.point(0), self.point(2)
        try:
            a, b = self.residual(first), self.residual(second)
            swapped = ((name, first | {name: second[name]}, second | {name: first[name]}) for name in self.names)
            found = [name for name, c, d in swapped if not are_close(a * b, self.residual(c) * self.residual(d))]
            changing = [n for n in self.names if not are_close(a, self.residual(first | {n: second[n]}))]
            return frozenset(found or changing)
        except FAULTS:
            return self.names

    @cached_property
    def ease(self) -> dict[str, int]:
        """For each essential symbol, how hard it is to solve for: alone, linear, occurring once, or worse."""
        ranks = {}
        counts = [part.name for side in (self.lhs, self.rhs) for part in sp.preorder_traversal(side) if part.is_Symbol]
        for name in self.essential:
            ranks[name] = (
                0 if name in self.lone else 1 if self._is_moebius(name) else 2 if counts.count(name) == 1 else 3
            )
        return ranks

    def _is_moebius(self, name: str) -> bool:
        """A ratio of linear functions keeps the cross-ratio of four points."""
        point = self.point(0)
        try:
            a, b, c, d = (self.residual(point | {name: x}) for x in (0.5, 0.75, 1.0, 1.25))
            return a != b and are_close(3 * (a - c) * (b - d), 4 * (b - c) * (a - d), 1e-7)
        except FAULTS:
            return False

    @cached_property
    def rounding(self) -> float:
        """How far its decimal coefficients may put it out, as a share."""
        numbers = [found for member in self.printed.members for found in _ROUNDED.findall(member.source)]
        digits = (re.sub(r"\D", "", number).lstrip("0")[:15] for number in numbers)
        return min(sum(1 / int(figures) for figures in digits if len(figures) > 1), 0.05)
