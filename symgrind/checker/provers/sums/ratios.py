"""The ratio of a term to the one before it, for products of powers, gamma functions and linear factors."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass

import sympy as sp

from symgrind.checker.expressions.rewriting import instance
from symgrind.checker.provers.integrals.products import monomials
from symgrind.functions import record_of

_MAX_COUNT = 12
_BY_GAMMA = (sp.factorial, sp.binomial, sp.RisingFactorial, sp.beta)


@dataclass(frozen=True)
class TermRatio:
    """t(k + 1) * Π(k + b) = t(k) * factor * Π(k + a), with a from `upper` and b from `lower`.

    In this form it holds at the poles of a gamma function in the denominator, too.
    """

    factor: sp.Expr = sp.S.One
    upper: tuple[sp.Expr, ...] = ()
    lower: tuple[sp.Expr, ...] = ()

    def __mul__(self, other: TermRatio) -> TermRatio:
        return TermRatio(self.factor * other.factor, self.upper + other.upper, self.lower + other.lower)

    def __pow__(self, count: int) -> TermRatio:
        upper, lower = (self.upper, self.lower) if count > 0 else (self.lower, self.upper)
        return TermRatio(self.factor**count, upper * abs(count), lower * abs(count))

    def cancelled(self) -> TermRatio:
        """It holds where no factor of the old `lower` is 0."""
        upper, lower = Counter(self.upper), Counter(self.lower)
        return TermRatio(self.factor, tuple((upper - lower).elements()), tuple((lower - upper).elements()))

    def formula(self, k: sp.Symbol) -> sp.Expr:
        return self.factor * sp.Mul(*(k + a for a in self.upper)) / sp.Mul(*(k + b for b in self.lower))


def line(expr: sp.Expr, k: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    """Its slope and its value at 0, if it is linear in k."""
    terms = monomials(expr, k)
    if terms is None or not set(terms) <= {0, 1}:
        return None
    return terms.get(sp.S.One, sp.S.Zero), terms.get(sp.S.Zero, sp.S.Zero)


def term_ratio(term: sp.Expr, k: sp.Symbol) -> TermRatio | None:
    if not term.has(k):
        return TermRatio()
    if term.is_Mul:
        parts = [term_ratio(factor, k) for factor in term.args]
        return math.prod(filter(None, parts), start=TermRatio()) if all(parts) else None
    base, exponent = term.as_base_exp()
    if not base.has(k):
        # A negative base has whole exponents wherever the terms are real, so the step between them is whole too.
        return (found := line(exponent, k)) and TermRatio(base ** found[0])
    if exponent != 1:
        inner = term_ratio(base, k) if exponent.is_Integer and abs(exponent) <= _MAX_COUNT else None
        return inner and inner ** int(exponent)
    if isinstance(term, _BY_GAMMA) and (record := record_of(term)) and record.definition:
        return term_ratio(instance(record.definition, term.args), k)
    if isinstance(term, sp.gamma):
        return (found := line(term.args[0], k)) and _of_gamma(*found)
    if (found := line(term, k)) is None or not found[0].is_number:
        return None
    root = sp.expand(found[1] / found[0])
    return TermRatio(sp.S.One, (root + 1,), (root,))


def _of_gamma(slope: sp.Expr, offset: sp.Expr) -> TermRatio | None:
    if not (slope.is_Integer and abs(slope) <= _MAX_COUNT):
        return None
    roots = tuple(sp.expand((offset + j) / slope) for j in range(min(slope, 0), max(slope, 0)))
    return TermRatio(slope**slope, roots, ()) if slope > 0 else TermRatio(slope**slope, (), roots)
