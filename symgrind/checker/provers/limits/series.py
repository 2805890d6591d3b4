"""Truncated series in a small positive quantity w, with real exponents and a tracked remainder.

A coefficient may vary, but more slowly than any power of w: it lies within w**-e for each e > 0. The remainder of
order p is likewise within w**(p - e). A coefficient may be zero in disguise.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cmp_to_key

import sympy as sp

Term = tuple[sp.Expr, sp.Expr]  # exponent and coefficient


class TooFewTerms(Exception):
    """Everything that was kept has cancelled."""


@dataclass(frozen=True)
class Series:
    terms: tuple[Term, ...] = ()  # by rising exponent
    order: sp.Expr | None = None  # of the remainder; None if there is none

    @property
    def valuation(self) -> sp.Expr | None:
        """An exponent that bounds the whole; None for zero."""
        return self.terms[0][0] if self.terms else self.order

    @property
    def rest(self) -> Series:
        return Series(self.terms[1:], self.order)


def term(coefficient: sp.Expr, exponent: sp.Expr = sp.S.Zero) -> Series:
    return Series() if coefficient is sp.S.Zero else Series(((exponent, coefficient),))


class Arithmetic:
    """Operations that keep `length` terms. `sign` gives the sign of an exponent."""

    def __init__(self, length: int, sign: Callable[[sp.Expr], int]) -> None:
        self.length, self.sign = length, sign
        self._key = cmp_to_key(self._compare)

    def add(self, *parts: Series) -> Series:
        return self._collected((t for part in parts for t in part.terms), [part.order for part in parts])

    def multiply(self, a: Series, b: Series, cut: sp.Expr | None = None) -> Series:
        if a.valuation is None or b.valuation is None:
            return Series()
        orders = [p.order + q.valuation for p, q in ((a, b), (b, a)) if p.order is not None]
        order = self._least([*orders, cut])
        products = (
            (e + f, _distributed(c, d))
            for e, c in a.terms
            for f, d in b.terms
            if order is None or self._compare(e + f, order) < 0
        )
        return self._collected(products, [order])

    def whole_power(self, base: Series, count: int) -> Series:
        if count == 1:
            return base
        half = self.whole_power(base, count // 2)
        square = self.multiply(half, half)
        return self.multiply(square, base) if count % 2 else square

    def taylor(self, coefficient: Callable[[int], sp.Expr], small: Series) -> Series:
        """The sum of coefficient(k) * small**k, for an expansion whose error is of the order of the next power."""
        if small.valuation is None:
            return term(coefficient(0))
        if self.sign(small.valuation) <= 0:
            raise TooFewTerms
        cut = self.length * small.valuation
        parts, power = [term(coefficient(0)), Series((), cut)], term(sp.S.One)
        for k in range(1, self.length):
            power = self.multiply(power, small, cut)
            parts.append(self.multiply(term(coefficient(k)), power))
        return self.add(*parts)

    def _compare(self, a: sp.Expr, b: sp.Expr) -> int:
        if a.is_Rational and b.is_Rational:
            gap = a.p * b.q - b.p * a.q
            return int(gap > 0) - int(gap < 0)
        return self.sign(a - b)

    def _least(self, orders: Iterable[sp.Expr | None]) -> sp.Expr | None:
        return min((order for order in orders if order is not None), key=self._key, default=None)

    def _collected(self, terms: Iterable[Term], orders: Iterable[sp.Expr | None]) -> Series:
        order = self._least(orders)
        groups: list[list[sp.Expr]] = []
        kept = (t for t in terms if order is None or self._compare(t[0], order) < 0)
        for exponent, coefficient in sorted(kept, key=lambda t: self._key(t[0])):
            if groups and self._compare(groups[-1][0], exponent) == 0:
                groups[-1].append(coefficient)
            else:
                groups.append([exponent, coefficient])
        found = [(exponent, total) for exponent, *parts in groups if (total := sp.Add(*parts)) is not sp.S.Zero]
        return Series(tuple(found[: self.length]), found[self.length][0] if len(found) > self.length else order)


def _distributed(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """A product multiplied out, so that like terms cancel on sight."""
    if not (a.is_Add or b.is_Add):
        return a * b
    return sp.Add(*(p * q for p in sp.Add.make_args(a) for q in sp.Add.make_args(b)))
