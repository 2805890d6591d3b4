"""An expression as a product of irreducible polynomials in its symbols, powers and functions."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from operator import add, mul
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly_ctx, fmpz_mpoly_vec

from symgrind.checker.expressions.rewriting import instance
from symgrind.checker.numerics.evaluator import slots, template
from symgrind.checker.numerics.ranges import Box, range_of
from symgrind.checker.numerics.trees import calls_in
from symgrind.functions import Function, record_of

Factors = tuple[tuple[sp.Expr, int], ...]
_Key = tuple[sp.Expr, sp.Expr]  # the generator base**exponent, of which rational powers occur
_Tree = tuple[Any, ...]  # ("number", value), ("generator", key, power), ("power", tree, count), ("+" or "*", *trees)
_MAX_DEGREE, _MAX_TERMS = 80, 400
_BASIS_LIMITS = (60, 200, 256)  # polynomials, terms and bits


class _TooLarge(Exception):
    pass


def factors(expr: sp.Expr, box: Box) -> Factors:
    """Factors with whole powers, whose product is `expr` at each point of the box where that is defined."""
    return _factors(expr, frozenset(base for base in _bases(expr) if range_of(base, box).signs == {1}))


@lru_cache(maxsize=4096)
def _bases(expr: sp.Expr) -> frozenset[sp.Expr]:
    """The parts whose positivity would let a power be taken apart."""
    found, waiting = set(), [power.base for power in expr.atoms(sp.Pow) if not power.exp.is_Integer]
    while waiting:
        found.add(base := waiting.pop())
        waiting += base.args if base.is_Mul else base.args[:1] if base.is_Pow else ()
    return frozenset(found)


@lru_cache(maxsize=4096)
def _factors(expr: sp.Expr, positive: frozenset[sp.Expr]) -> Factors:
    reader = _Reader(positive)
    tree = reader.read(expr)
    if not reader.units:
        return ((expr, 1),)
    ring = _Ring(reader.units)
    try:
        top, bottom = ring.fraction(tree)
    except (_TooLarge, ZeroDivisionError):
        return ((expr, 1),)
    (above, tops), (below, bottoms) = ring.shortest(top).factor(), bottom.factor()
    parts = [(ring.expression(poly), side * int(n)) for side, polys in ((1, tops), (-1, bottoms)) for poly, n in polys]
    return ((_rational(above / below), 1), *parts)


def vanishes_with(expr: sp.Expr, zeros: Sequence[sp.Expr], box: Box) -> bool:
    """Whether algebra shows that `expr` is 0 wherever all of `zeros` are, and all are defined.

    By Rabinowitsch's trick: there is no solution with t*expr = 1 if a Gröbner basis of the equations holds a constant.
    Those that tie the generators count too: sin**2 + cos**2 = 1, and r**2 = u for r = sqrt(u).
    """
    parts = [sp.expand_trig(part) for part in (sp.Dummy(), expr, *zeros)]
    reader = _Reader(frozenset(base for part in parts for base in _bases(part) if range_of(base, box).signs == {1}))
    trees = [*map(reader.read, parts), *reader.ties()]
    ring = _Ring(reader.units)
    whole = fmpz_mpoly_ctx.get(("g", len(ring.units)), "degrevlex")
    try:
        (t, top, *others), bottoms = zip(*map(ring.fraction, trees), strict=True)
    except (_TooLarge, ZeroDivisionError):
        return False
    divisor = math.prod(part for part, _ in reduce(mul, bottoms).factor_squarefree()[1])  # it is not 0 either
    tops = [poly.to_dict() for poly in (*others, t * top * divisor - 1)]
    scaled = ((top, math.lcm(*(int(c.q) for c in top.values()))) for top in tops if top)
    polys = [whole.from_dict({powers: (c * scale).p for powers, c in top.items()}) for top, scale in scaled]
    basis, _ = fmpz_mpoly_vec(polys, whole).buchberger_naive(limits=_BASIS_LIMITS)
    return any(poly.is_constant() and not poly.is_zero() for poly in basis)


@lru_cache(maxsize=1024)
def _terms(exponent: sp.Expr) -> tuple[sp.Expr, ...]:
    """In partial fractions, so that x**(n/(n + 1)) and x**(1/(n + 1)) share a generator."""
    symbols, has_sum_below = exponent.free_symbols, exponent.as_numer_denom()[1].has(sp.Add)
    plain = len(symbols) == 1 and sp.count_ops(exponent) < 20 and exponent.atoms(sp.Function, sp.NumberSymbol) == set()
    if plain and has_sum_below and all(power.exp.is_Integer and abs(power.exp) < 5 for power in exponent.atoms(sp.Pow)):
        return sp.Add.make_args(sp.apart(exponent, *symbols))
    return sp.Add.make_args(sp.expand_mul(exponent))


def _rational(value: fmpq) -> sp.Rational:
    return sp.Rational(int(value.p), int(value.q))


class _Reader:
    """Finds the generators, and for each the unit of which all its powers are whole multiples."""

    def __init__(self, positive: frozenset[sp.Expr]) -> None:
        self.positive = positive
        self.units: dict[_Key, Fraction] = {}

    def read(self, node: sp.Expr) -> _Tree:
        if node.is_Rational:
            return "number", fmpq(node.p, node.q)
        if node.is_Add or node.is_Mul:
            return "+" if node.is_Add else "*", *map(self.read, node.args)
        if node.is_Pow and node.exp.is_Integer:
            return "power", self.read(node.base), int(node.exp)
        if node.is_Pow or isinstance(node, sp.exp):
            return self._power(node.base, node.exp)
        record = record_of(node)
        if record and record.definition and not record.is_integral and _is_elementary(record, slots(node.args)):
            return self.read(instance(record.definition, node.args))
        return self._generator(node, sp.S.One, sp.S.One)

    def ties(self) -> list[_Tree]:
        """Polynomials in the generators that are always zero."""
        angles = dict.fromkeys(base.args[0] for base, _ in self.units if isinstance(base, sp.sin | sp.cos))
        found = [self.read(sp.sin(angle) ** 2 + sp.cos(angle) ** 2 - 1) for angle in angles]
        for (base, exponent), unit in list(self.units.items()):
            if exponent == 1 and unit.denominator > 1 and base is not sp.E:
                found.append(("+", self._generator(base, exponent, sp.S.One), self.read(-base)))
        return found

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> _Tree:
        if base.is_Mul and (outside := [part for part in base.args if part in self.positive]):
            inside = sp.Mul(*(part for part in base.args if part not in self.positive))
            return "*", *(self._power(part, exponent) for part in outside), self.read(inside**exponent)
        if isinstance(base, sp.exp) or (base.is_Pow and base.base in self.positive):
            return self._power(base.base, base.exp * exponent)
        if not (exponent.is_Rational or base is sp.E or base in self.positive):
            return self._generator(sp.Pow(base, exponent), sp.S.One, sp.S.One)
        parts: list[_Tree] = []
        for term in _terms(exponent):
            power, rest = term.as_coeff_Mul(rational=True)
            if rest == 1 and not (base.is_Symbol or base is sp.E):
                whole, power = power.p // power.q, sp.Rational(power.p % power.q, power.q)
                parts += [("power", self.read(base), whole)] if whole else []
            parts += [self._generator(base, rest, power)] if power else []
        return "*", ("number", fmpq(1)), *parts

    def _generator(self, base: sp.Expr, exponent: sp.Expr, power: sp.Rational) -> _Tree:
        key = (base, exponent)
        unit = self.units.get(key, Fraction(0))
        self.units[key] = Fraction(math.gcd(unit.numerator, power.p), math.lcm(unit.denominator, power.q))
        return "generator", key, Fraction(power.p, power.q)


class _Ring:
    def __init__(self, units: dict[_Key, Fraction]) -> None:
        self.units = units
        self.context = fmpq_mpoly_ctx.get(("g", len(units)), "lex")
        self.generators = dict(zip(units, self.context.gens(), strict=True))
        self.one = self.context.constant(1)

    def fraction(self, tree: _Tree) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        kind, *parts = tree
        if kind == "number":
            return self.one * parts[0], self.one
        if kind == "generator":
            return self._power(self.generators[parts[0]], self.one, int(parts[1] / self.units[parts[0]]))
        if kind == "power":
            return self._power(*self.fraction(parts[0]), parts[1])
        top, bottom = self.fraction(parts[0])
        for upper, lower in map(self.fraction, parts[1:]):
            top, bottom = top * lower + upper * bottom if kind == "+" else top * upper, bottom * lower
            common = top.gcd(bottom)
            top, bottom = _checked(top / common), _checked(bottom / common)
        return top, bottom

    def _power(self, top: fmpq_mpoly, bottom: fmpq_mpoly, count: int) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        if count < 0 and top.is_zero():
            raise ZeroDivisionError
        if abs(count) > _MAX_DEGREE:
            raise _TooLarge
        pair = (top, bottom) if count > 0 else (bottom, top)
        top, bottom = (reduce(lambda a, b: _checked(a * b), [poly] * abs(count), self.one) for poly in pair)
        return top, bottom

    def shortest(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """Use sin**2 + cos**2 = 1 wherever that saves terms."""
        for index, (base, _) in enumerate(self.units):
            if isinstance(base, sp.sin | sp.cos) and poly.degrees()[index] > 1:
                keys = [(function(base.args[0]), sp.S.One) for function in (sp.sin, sp.cos)]
                if all(self.units.get(key) == 1 for key in keys):
                    other = self.generators[keys[isinstance(base, sp.sin)]]
                    poly = min(poly, self._without_square(poly, index, 1 - other * other), key=len)
        return poly

    def _without_square(self, poly: fmpq_mpoly, index: int, square: fmpq_mpoly) -> fmpq_mpoly:
        terms = [
            self.context.from_dict({(*powers[:index], powers[index] % 2, *powers[index + 1 :]): coefficient})
            * square ** int(powers[index] // 2)
            for powers, coefficient in poly.terms()
        ]
        return reduce(add, terms)

    def expression(self, poly: fmpq_mpoly) -> sp.Expr:
        def term(powers: tuple[int, ...], coefficient: fmpq) -> sp.Expr:
            pairs = zip(self.units.items(), powers, strict=True)
            parts = [base ** (exponent * sp.Rational(unit * int(n))) for ((base, exponent), unit), n in pairs if n]
            return reduce(mul, parts, _rational(coefficient))

        return sp.Add(*(term(powers, coefficient) for powers, coefficient in poly.terms()))


def _checked(poly: fmpq_mpoly) -> fmpq_mpoly:
    if len(poly) > _MAX_TERMS or max(poly.degrees()) > _MAX_DEGREE:
        raise _TooLarge
    return poly


def _is_elementary(record: Function, args: tuple[sp.Expr, ...]) -> bool:
    """Whether its definition comes down to a quotient of exponentials, sines and cosines."""
    inner = calls_in(template(record.definition, args)) if record.definition else None
    if inner is None:
        return record.name in ("exp", "sin", "cos")
    return all(_is_elementary(other, slots(call.args)) for call, other in inner)
