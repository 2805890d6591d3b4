"""The generators of one attempt at a proof: what they stand for, how they are related, and which signs follow."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symgrind.checker.provers.zero.ratios import GENERATORS, RING, Ratio, Unprovable, combination, factored

Orders = dict[Hashable, int]
_MAX_MEANING_TERMS = 600
_MAX_ORDER = 1000


class Refined(Exception):
    """A generator was too coarse, as exp(x) is for exp(x/2). The table of orders is updated: start again."""


class Vacuous(Exception):
    """With the signs that were assumed, the expression is undefined; but for the zeros of `edge`, if there is one."""

    def __init__(self, edge: Ratio | None = None) -> None:
        self.edge = edge


@dataclass(frozen=True)
class Generator:
    index: int
    meaning: sp.Expr
    nonnegative: bool
    real: bool

    @property
    def polynomial(self) -> fmpq_mpoly:
        return RING.gen(self.index)

    @property
    def value(self) -> Ratio:
        return Ratio.of(self.polynomial)


class Field:
    def __init__(self, orders: Orders, sign_of: Callable[[sp.Expr], int]) -> None:
        self.orders = orders
        self.sign_of = sign_of
        self.generators: dict[int, Generator] = {}
        self.relations: dict[int, tuple[int, fmpq_mpoly]] = {}  # generator ** order = polynomial in older ones

    def new(self, meaning: sp.Expr, nonnegative: bool = False, real: bool = True) -> Generator:
        """Newer generators lead in the lexicographic order, so that dividing by a relation lowers their powers."""
        index = GENERATORS - 1 - len(self.generators)
        if index < 0:
            raise Unprovable
        self.generators[index] = Generator(index, meaning, nonnegative, real)
        return self.generators[index]

    def steps(self, key: Hashable, weight: fmpq, exists: bool = True) -> int:
        """How many of the generator's steps make `weight`. The generator for `key` is 1/order of the whole."""
        order = self.orders.get(key, 1)
        self.orders[key] = math.lcm(order, int(weight.q))
        if self.orders[key] > _MAX_ORDER:
            raise Unprovable
        if exists and self.orders[key] != order:
            raise Refined
        return int((weight * self.orders[key]).p)

    def reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        for index, (order, value) in sorted(self.relations.items()):
            if polynomial.degrees()[index] >= order:
                polynomial %= RING.gen(index) ** order - value
        return polynomial

    def vanishes(self, ratio: Ratio) -> bool:
        return bool(self.reduced(ratio.top).is_zero())

    def used(self, polynomial: fmpq_mpoly) -> list[Generator]:
        """The generators in a polynomial, newest first."""
        return [self.generators[index] for index, degree in enumerate(polynomial.degrees()) if degree > 0]

    def factors(self, ratio: Ratio) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """A constant, and real polynomials with their powers."""
        (above, upper), (below, lower) = (factored(self.reduced(part)) for part in (ratio.top, ratio.bottom))
        found = [(f, int(power)) for f, power in upper] + [(f, -int(power)) for f, power in lower]
        if above == 0 or below == 0 or not all(g.real for f, _ in found for g in self.used(f)):
            raise Unprovable
        return above / below, found

    def sign(self, ratio: Ratio) -> int:
        """1 if the ratio is at least 0 in the case at hand, -1 if it is at most 0, and 0 if it is identically 0."""
        if self.vanishes(ratio):
            return 0
        constant, factors = self.factors(ratio)
        return math.prod((self.factor_sign(f) for f, power in factors if power % 2), start=1 if constant > 0 else -1)

    def factor_sign(self, factor: fmpq_mpoly) -> int:
        signed = [g.index for g in self.used(factor) if not g.nonnegative]
        if all(weight > 0 and not any(powers[i] % 2 for i in signed) for powers, weight in factor.terms()):
            return 1
        return self.sign_of(self.meaning(Ratio.of(factor)))

    def meaning(self, ratio: Ratio) -> sp.Expr:
        return sp.Add(*self._terms(ratio.top)) / sp.Add(*self._terms(ratio.bottom))

    def _terms(self, polynomial: fmpq_mpoly) -> Iterator[sp.Expr]:
        if len(polynomial) > _MAX_MEANING_TERMS:
            raise Unprovable
        used = self.used(polynomial)
        for powers, weight in polynomial.terms():
            factors = (g.meaning ** int(powers[g.index]) for g in used if powers[g.index])
            yield sp.Mul(sp.Rational(int(weight.p), int(weight.q)), *factors)

    def weights(self, target: Ratio, basis: list[Ratio]) -> list[fmpq] | None:
        """Rational weights with which the basis adds up to the target, if there are any."""
        common = target.bottom
        for member in basis:
            common *= member.bottom / member.bottom.gcd(common)
        *tops, wanted = (self.reduced(ratio.top * (common / ratio.bottom)) for ratio in (*basis, target))
        return combination(wanted, tops)
