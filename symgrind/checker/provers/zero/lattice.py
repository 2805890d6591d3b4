"""Functions that turn sums into products, such as exp, need one generator for each independent argument."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

import sympy as sp
from flint import fmpq

from symgrind.checker.provers.zero.field import Field
from symgrind.checker.provers.zero.ratios import Ratio

T = TypeVar("T")


class Lattice(Generic[T]):
    """Arguments that are independent over the rationals, each with the function's values at its multiples."""

    def __init__(self, field: Field, name: str, start: Callable[[Ratio, sp.Expr], Callable[[int], T]]) -> None:
        """`start(step, meaning)` makes a generator for a new argument, and gives the values at whole multiples."""
        self.field, self.name, self.start = field, name, start
        self.members: list[tuple[Ratio, Callable[[fmpq], T]]] = []

    def know(self, argument: Ratio, at_multiple: Callable[[fmpq], T]) -> None:
        """Add an argument whose values are known, as exp(k log 2) is."""
        self.members.insert(0, (argument, at_multiple))

    def parts(self, argument: Ratio) -> list[T]:
        """The function's values at terms that add up to `argument`."""
        weights = self.field.weights(argument, [member for member, _ in self.members])
        if weights is None:
            self.members.append((argument, self.free(argument)))
            return [self.members[-1][1](fmpq(1))]
        return [at(weight) for (_, at), weight in zip(list(self.members), weights, strict=True) if weight != 0]

    def free(self, argument: Ratio) -> Callable[[fmpq], T]:
        """Values at multiples of an argument of which nothing is known."""
        meaning = self.field.meaning(argument)
        key = (self.name, meaning)
        order = self.field.orders.get(key, 1)
        at_steps = self.start(argument * fmpq(1, order), meaning / order)
        return lambda weight: at_steps(self.field.steps(key, weight))
