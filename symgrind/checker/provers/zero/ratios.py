"""Quotients of polynomials over the rationals, in a fixed stock of generators."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

GENERATORS = 72
RING = fmpq_mpoly_ctx.get(("g", GENERATORS), "lex")
_MAX_TERMS = 40_000
_MAX_FACTORED_DEGREE = 200


class Unprovable(Exception):
    """The expression is beyond this method. That says nothing about whether it is zero."""


@dataclass(frozen=True)
class Ratio:
    top: fmpq_mpoly
    bottom: fmpq_mpoly

    @staticmethod
    def of(value: fmpq_mpoly | fmpq | int) -> Ratio:
        return Ratio(value if isinstance(value, fmpq_mpoly) else RING.constant(value), RING.constant(1))

    @property
    def constant(self) -> fmpq | None:
        if self.top.is_zero():
            return fmpq(0)
        if self.top.is_constant() and self.bottom.is_constant():
            return self.top.leading_coefficient() / self.bottom.leading_coefficient()
        return None

    @property
    def moving(self) -> tuple[fmpq, Ratio] | None:
        """Without its constant term: a weight, and a ratio that all its multiples share. None for a constant."""
        if self.constant is not None:
            return None
        top = self.top - self.top[(0,) * GENERATORS] if self.bottom.is_constant() else self.top
        above, below = top.leading_coefficient(), self.bottom.leading_coefficient()
        return above / below, Ratio(top / above, self.bottom / below)

    def __add__(self, other: Ratio) -> Ratio:
        shared = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / shared, other.bottom / shared
        top = _times(self.top, theirs) + _times(other.top, mine)
        spare = top.gcd(shared)
        return Ratio(top / spare, _times(mine, other.bottom / spare)) if not top.is_zero() else NIL

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom)

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio | fmpq | int) -> Ratio:
        other = other if isinstance(other, Ratio) else Ratio.of(other)
        one, two = self.top.gcd(other.bottom), other.top.gcd(self.bottom)
        return Ratio(_times(self.top / one, other.top / two), _times(self.bottom / two, other.bottom / one))

    def __truediv__(self, other: Ratio) -> Ratio:
        return self * other**-1

    def __pow__(self, power: int) -> Ratio:
        if power < 0 and self.top.is_zero():
            raise Unprovable
        top, bottom = (self.top, self.bottom) if power >= 0 else (self.bottom, self.top)
        return Ratio(_raised(top, abs(power)), _raised(bottom, abs(power)))


NIL, ONE = Ratio.of(0), Ratio.of(1)


def _times(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    if len(a) * len(b) > 500 * _MAX_TERMS or len(product := a * b) > _MAX_TERMS:
        raise Unprovable
    return product


def _raised(base: fmpq_mpoly, power: int) -> fmpq_mpoly:
    if len(base) <= 1 or power <= 1:
        return base**power
    half = _raised(base, power // 2)
    return _times(_times(half, half), base ** (power % 2))


def factored(polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
    """Irreducible factors; at a high degree, where no time limit could stop the search, only monomials come out."""
    monomial = polynomial.term_content()
    if len(polynomial) <= 1 or (polynomial / monomial).total_degree() <= _MAX_FACTORED_DEGREE:
        return polynomial.factor()
    rest = polynomial / monomial
    return rest.leading_coefficient(), [*monomial.factor()[1], (rest / rest.leading_coefficient(), 1)]


def combination(target: fmpq_mpoly, basis: list[fmpq_mpoly]) -> list[fmpq] | None:
    """Rational weights with which the basis adds up to the target, if there are any."""
    columns = [polynomial.to_dict() for polynomial in (*basis, target)]
    monomials = list({monomial: None for column in columns for monomial in column})
    entries = [column.get(monomial, 0) for monomial in monomials for column in columns]
    solved, rank = fmpq_mat(len(monomials), len(columns), entries).rref()
    weights = [fmpq(0)] * len(basis)
    for row in range(rank):
        pivot = next(i for i in range(len(columns)) if solved[row, i] != 0)
        if pivot == len(basis):
            return None
        weights[pivot] = solved[row, len(basis)]
    return weights
