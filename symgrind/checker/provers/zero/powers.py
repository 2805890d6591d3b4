"""Symbols, logarithms, exponentials and powers.

Every logarithm is split into those of the absolute values of irreducible factors. For a positive argument that is
sound whatever the factors' signs, so no branch cut is crossed. A sign is asked for only when a factor comes out again.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symgrind.checker.expressions.rewriting import quickly
from symgrind.checker.provers.zero.field import Field, Generator, Vacuous
from symgrind.checker.provers.zero.lattice import Lattice
from symgrind.checker.provers.zero.ratios import NIL, ONE, RING, Ratio, Unprovable


class Powers:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.exponents: Lattice[Ratio] = Lattice(field, "exp", self._new_exponential)
        self.turns: Lattice[Ratio] = Lattice(field, "turn", self._new_turn)
        self.turns.know(ONE, _minus_one_to)
        self.logs: dict[str, Ratio] = {}  # log|factor|, by the factor's text
        self.symbols: dict[str, sp.Symbol] = {}
        self.radicals: dict[str, Generator] = {}
        self.log_generators: set[int] = set()

    def symbol(self, symbol: sp.Symbol) -> Ratio:
        """If roots of a symbol occur, the root is the generator: then 1 - x factors as (1 - √x)(1 + √x)."""
        order = self.field.orders.get(symbol, 1)
        sign = self.field.sign_of(symbol) if order > 1 else 1
        generator = self.field.new((sign * symbol) ** sp.Rational(1, order), order > 1 or bool(symbol.is_nonnegative))
        self.symbols[str(generator.polynomial)] = symbol
        return generator.value**order * sign

    def exp(self, argument: Ratio) -> Ratio:
        return math.prod(self.exponents.parts(argument), start=ONE)

    def log(self, argument: Ratio) -> Ratio:
        """The logarithm of the absolute value."""
        constant, factors = self.field.factors(argument)
        for whole, direction in ((abs(int(constant.p)), 1), (int(constant.q), -1)):
            primes = sp.factorint(whole, limit=2000, use_rho=False, use_pm1=False, use_ecm=False)
            factors += [(RING.constant(int(prime)), direction * int(count)) for prime, count in primes.items()]
        return sum((self._log_of_factor(factor) * count for factor, count in factors), NIL)

    def power(self, base: Ratio, exponent: Ratio) -> Ratio:
        constant = exponent.constant
        if constant is not None and constant.q == 1 and constant >= 0:
            return base ** int(constant.p)
        if self.field.vanishes(base):
            if constant is None:
                raise Unprovable
            if constant < 0:
                raise Vacuous
            return NIL
        if constant is not None and constant.q == 1:
            return base ** int(constant.p)
        sign = self.field.sign(base)
        if sign < 0 and constant is not None:
            raise Vacuous(base if constant > 0 else None)
        size = self.exp(exponent * self.log(base))
        # A negative base has real powers where the exponent is whole. There they equal |base|^e exp(i pi e).
        return size if sign > 0 else math.prod(self.turns.parts(exponent), start=size)

    def _log_of_factor(self, factor: fmpq_mpoly) -> Ratio:
        name = str(factor)
        if name not in self.logs:
            meaning = self.field.meaning(Ratio.of(factor))
            size = meaning if factor.is_constant() else sp.Abs(meaning, evaluate=False)
            generator = self.field.new(quickly(sp.log, size))
            self.logs[name] = generator.value
            self.log_generators.add(generator.index)
            self.exponents.know(generator.value, partial(self._root, factor, meaning))
        return self.logs[name]

    def _root(self, factor: fmpq_mpoly, meaning: sp.Expr, weight: fmpq) -> Ratio:
        """|factor| ** weight."""
        name, field = str(factor), self.field
        if name in self.symbols:
            field.steps(self.symbols[name], weight / field.orders.get(self.symbols[name], 1))
        sign = field.factor_sign(factor) if weight.q != 1 or weight.p % 2 else 1
        if weight.q == 1:
            return Ratio.of(factor * sign) ** int(weight.p)
        key = ("root", meaning)
        steps = field.steps(key, weight, exists=name in self.radicals)
        order = field.orders[key]
        if name not in self.radicals:
            root = self.radicals[name] = field.new((sign * meaning) ** sp.Rational(1, order), nonnegative=True)
            field.relations[root.index] = (order, factor * sign)
            self.logs[str(root.polynomial)] = self.logs[name] * fmpq(1, order)
        return Ratio.of(factor * sign) ** (steps // order) * self.radicals[name].value ** (steps % order)

    def _new_exponential(self, step: Ratio, meaning: sp.Expr) -> Callable[[int], Ratio]:
        generator = self.field.new(sp.exp(meaning), nonnegative=True)
        self.logs[str(generator.polynomial)] = step
        return generator.value.__pow__

    def _new_turn(self, step: Ratio, meaning: sp.Expr) -> Callable[[int], Ratio]:
        generator = self.field.new(sp.S.NegativeOne**meaning, real=bool(meaning.is_integer))
        if meaning.is_integer:
            self.field.relations[generator.index] = (2, RING.constant(1))
        return generator.value.__pow__


def _minus_one_to(weight: fmpq) -> Ratio:
    if weight.q != 1:
        raise Unprovable
    return -ONE if weight.p % 2 else ONE
