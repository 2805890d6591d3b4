"""A claim with its conditions, and whether it is true at a point."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cached_property

from mpmath import mp

from soak.balls import Divergent, Number, Undefined, Unsure, ball, sign, subtract
from soak.evaluator import RELATIONS, Point, is_met, value
from soak.trees import Node, Tree, heads, node, parse, put, variables, with_calls

OPPOSITES = {"=": "!=", "<": ">=", ">": "<=", "increasing": "decreasing", "convex": "concave", "no_root": "unique_root"}
OPPOSITES |= {second: first for first, second in OPPOSITES.items()}
_DECLARATION = re.compile(r"(complex|matrix|function)\((.*)\)")
_COMPLEX = {"imaginary unit", "re", "im", "arg", "conjugate", "Matrix"}
_DEFINED_BY_MEANINGS = {"~", "<<", ">>", "O", "laplace_transform", "inverse_laplace_transform"}


@dataclass(frozen=True)
class Claim:
    """`truth` is what is known from the way the claim was built. If it is None, only the evaluator can tell.

    `meanings` are plain claims that follow from a transform or an approximation, which the evaluator cannot read.
    """

    text: str
    where: tuple[str, ...] = ()
    truth: bool | None = None
    meanings: tuple[Claim, ...] = ()

    def __str__(self) -> str:
        return f"{self.text} where {', '.join(self.where)}" if self.where else self.text

    @cached_property
    def kinds(self) -> dict[str, str]:
        """The names that are declared to be complex, matrices or functions."""
        declarations = filter(None, map(_DECLARATION.fullmatch, self.where))
        return {name: found[1] for found in declarations for name in found[2].split(", ")}

    @property
    def functions(self) -> list[str]:
        return [name for name, kind in self.kinds.items() if kind == "function"]

    @cached_property
    def is_indirect(self) -> bool:
        """Whether it can be evaluated only through its meanings, or through examples of its functions."""
        return bool(self.functions or heads(Node("&", (self.statement, *self.conditions))) & _DEFINED_BY_MEANINGS)

    @property
    def is_plain(self) -> bool:
        """Whether it is about real numbers and known functions alone."""
        return not (self.kinds or self.is_indirect or heads(self.statement) & _COMPLEX)

    def with_functions(self, **formulas: str) -> Claim:
        """With a formula in u for each unknown function."""
        texts = [self.text, *(condition for condition in self.where if not condition.startswith("function("))]
        for name, formula in formulas.items():
            texts = [with_calls(text, name, formula) for text in texts]
        return Claim(texts[0], tuple(texts[1:]))

    @cached_property
    def definitions(self) -> dict[str, str]:
        """A condition such as `y = m*x + b` defines y, which then varies with x under a derivative."""
        pairs = filter(None, (re.fullmatch(r"(\w+) = (.*)", condition) for condition in self.where))
        return {pair[1]: pair[2] for pair in pairs if (used := variables(parse(pair[2]))) and pair[1] not in used}

    @cached_property
    def statement(self) -> Node:
        """With the definitions put in. That F is an antiderivative of f is stated as diff(F, x) = f."""
        match statement := node(parse(put(self.text, **self.definitions))):
            case Node("=", (Node("integrate", (integrand, str(x))), antiderivative)):
                return Node("=", (Node("diff", (antiderivative, x)), integrand))
        return statement

    @cached_property
    def conditions(self) -> list[Tree]:
        """With the definitions put in, so that one of them asks only that its formula be real."""
        return [parse(put(c, **self.definitions)) for c in self.where if not _DECLARATION.fullmatch(c)]

    @cached_property
    def variables(self) -> list[str]:
        return sorted(variables(Node("&", (self.statement, *self.conditions))))

    @property
    def is_shape(self) -> bool:
        return self.statement.head not in (*RELATIONS, "~")

    def with_values(self, **values: object) -> Claim:
        return replace(self, text=put(self.text, **values), where=tuple(put(c, **values) for c in self.where))

    def with_conditions(self, *conditions: str) -> Claim:
        """What is true stays true on a smaller domain. What is false need not stay false."""
        return Claim(self.text, tuple(dict.fromkeys((*self.where, *conditions))), self.truth or None)

    def opposite(self) -> Claim | None:
        head = self.statement.head
        if not self.is_plain:
            return None
        if head not in OPPOSITES or (self.text.startswith("integrate") and self.statement != parse(self.text)):
            return None
        if self.is_shape:
            return Claim(self.text.replace(head, OPPOSITES[head], 1), self.where)
        left, _, right = split(self.text)
        return Claim(f"{left} {OPPOSITES[head]} {right}", self.where)

    def require(self, point: Point) -> None:
        """Raises Undefined unless the point meets the conditions, or Unsure."""
        for condition in self.conditions:
            match condition:
                case Node("=", (left, right)) if left == right:  # a definition
                    value(left, point)
                case _ if not is_met(condition, point):
                    raise Undefined

    def sides(self, point: Point) -> tuple[Number, Number]:
        """The two sides of a relation at a point of its domain."""
        self.require(point)
        left, right = self.statement.args
        other = value(right, point)  # first, since a limit on the left need exist only where this does
        return value(left, point), other

    def failure_at(self, point: Point) -> str | None:
        """In words, how the relation fails at the point. Raises Undefined outside the domain, or Unsure."""
        try:
            gap = subtract(*self.sides(point))
        except Divergent:
            if self.statement.head != "=":
                raise Unsure from None
            return "there is no finite limit"
        if sign(gap) in RELATIONS[self.statement.head]:
            return None
        return f"the left side less the right is {mp.nstr(ball(gap).mid, 3)}"


def split(text: str) -> tuple[str, str, str]:
    """The left side, the operator and the right side of a relation."""
    for found in re.finditer(r" (=|!=|<=?|>=?) ", text):
        left = text[: found.start()]
        if left.count("(") == left.count(")"):
            return left, found[1], text[found.end() :]
    raise ValueError(f"{text} is no relation")
