"""A formula as a polynomial in one symbol, with exact coefficients."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import sympy as sp
from flint import arb, fmpq, fmpq_poly

from symgrind.checker.numerics.conditions import NoValue, Unknown
from symgrind.checker.numerics.evaluator import Evaluator, Point

_MAX_DEGREE = 80


class _Polynomials(Evaluator[fmpq_poly]):
    def constant(self, node: sp.Expr) -> Callable[[Any], fmpq_poly]:
        return (lambda at: fmpq_poly([fmpq(node.p, node.q)])) if node.is_Rational else partial(self.other, node)

    def power(self, node: sp.Expr) -> Callable[[fmpq_poly, fmpq_poly], fmpq_poly]:
        def raised(base: fmpq_poly, _: fmpq_poly) -> fmpq_poly:
            if not node.exp.is_Integer or abs(node.exp.p) * max(base.degree(), 1) > _MAX_DEGREE:
                raise Unknown("a power")
            if node.exp < 0 and base.degree() != 0:
                raise Unknown("a quotient")
            return base**node.exp.p if node.exp >= 0 else fmpq_poly([base[0] ** node.exp.p])

        return raised

    def leaf(self, node: sp.Expr) -> Callable[[Any], fmpq_poly] | None:
        return partial(self.other, node) if node.is_Function else super().leaf(node)


_POLYNOMIALS = _Polynomials()


def polynomial_in(expr: sp.Expr, symbol: sp.Symbol, others: Point) -> fmpq_poly | None:
    """With the other symbols at these values. None if it is no polynomial over the rationals."""
    at = {other: fmpq_poly([fmpq(value.numerator, value.denominator)]) for other, value in others.items()}
    try:
        return _POLYNOMIALS(expr, {**at, symbol: fmpq_poly([0, 1])})
    except (NoValue, KeyError):
        return None


def real_roots(polynomial: fmpq_poly) -> list[tuple[arb, int]]:
    """A ball around each, at the current precision, with its multiplicity."""
    return [(root.real, count) for root, count in polynomial.complex_roots() if root.imag.is_zero()]
