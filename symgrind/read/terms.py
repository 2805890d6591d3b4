"""Ratios of terms that a formula adds or equates. They show how the formula treats its quantities' units.

In v = pi*D*n/1000 the ratio of the two sides is (1/1000)·π·D·n/v.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import sympy as sp
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction

from symgrind.model.claims import Claim
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation, Statement
from symgrind.read.units import Unit, read_unit

# What is left of a coefficient once the conversion of units is taken out of it: a number, and a power of π.
_PLAIN = ((1, 0), (1 / 2, 0), *((size, power) for size in (1, 2, 4, 1 / 2, 1 / 4) for power in (1, -1)))
_ROUNDING = 0.005  # 9550 is written for 30000/π, and 0.105 for π/30


@dataclass(frozen=True)
class Term:
    """A product of powers. What is no such product, as a logarithm is not, counts as 1."""

    powers: Mapping[Quantity, float] = field(default_factory=dict)
    coefficient: float = 1.0  # its size, with any π in it
    pi: float = 0.0  # the power of π that is written out
    radians: float = 0.0  # 1 for an arctangent

    def __mul__(self, other: Term) -> Term:
        powers = {q: self.powers.get(q, 0) + other.powers.get(q, 0) for q in (*self.powers, *other.powers)}
        kept = {q: power for q, power in powers.items() if power}
        return Term(kept, self.coefficient * other.coefficient, self.pi + other.pi, self.radians + other.radians)

    def __pow__(self, n: float) -> Term:
        size = math.exp(max(-99, min(99, n * math.log(self.coefficient))))
        return Term({q: power * n for q, power in self.powers.items()}, size, self.pi * n, self.radians * n)

    @property
    def conversion(self) -> tuple[float, int] | None:
        """The factor by which the coefficient converts the declared units, if it does, and the power of π beside it."""
        factor = math.prod(float(unit_of(q).counted) ** power for q, power in self.powers.items() if abs(power) < 9)
        if abs(math.log(factor)) < 2 or abs(math.log(self.coefficient / math.pi**self.pi)) < 2:
            return None
        fits = (n for size, n in _PLAIN if abs(self.coefficient / factor / (size * math.pi**n) - 1) < _ROUNDING)
        return next(((factor, n) for n in fits), None)


def unit_of(quantity: Quantity) -> Unit:
    return read_unit(quantity.declared.printed_unit or "1")


def ratios(statement: Statement | None) -> list[Term]:
    """One for each pair of terms that must agree in unit, and for each angle that a sine takes."""
    found: list[Term] = []
    if isinstance(statement, Relation):
        for sides in _entries(statement):
            _alike(sides, found)
    return found


def built_in_conversion(claim: Claim) -> str:
    """In words, a sign that a formula is for bare numbers though not declared so: the 60 of ω = 2πn/60. Or ""."""
    stated = claim.erratum.corrected if claim.erratum else claim.statement
    for ratio in () if claim.is_empirical else ratios(stated):
        if conversion := ratio.conversion:
            factor = f"{max(conversion[0], 1 / conversion[0]):.6g}"
            return (
                f"the factor {factor} in {claim.id} seems to convert the declared units, as symgrind does already; "
                "add empirical=True to it, or leave the factor out"
            )
    return ""


def _entries(relation: Relation) -> Iterator[tuple[sp.Expr, ...]]:
    if all(side.is_Matrix for side in relation.parts):
        yield from zip(*relation.parts, strict=False)
    else:
        yield relation.parts


def _alike(parts: tuple[sp.Expr, ...], found: list[Term]) -> Term:
    first, *others = [_term(part, found) for part in parts if part != 0] or [Term()]
    found += [other * first**-1 for other in others]
    return first


def _term(expr: sp.Basic, found: list[Term]) -> Term:
    if isinstance(expr, Quantity):
        return Term({expr: 1})
    if expr is sp.pi:
        return Term(coefficient=math.pi, pi=1)
    if expr.is_Rational:
        return Term(coefficient=abs(float(expr))) if 1e-40 < abs(expr) < 1e40 else Term()
    if isinstance(expr, sp.Add | sp.Max | sp.Min | sp.Abs):
        return _alike(expr.args, found)
    if isinstance(expr, sp.Piecewise):
        return _alike(tuple(value for value, _ in expr.args), found)
    if expr.is_Mul:
        return math.prod((_term(factor, found) for factor in expr.args), start=Term())
    if expr.is_Pow and expr.exp.is_number and (exponent := expr.exp.doit()).is_Rational:
        return _term(expr.base, found) ** float(exponent)
    if isinstance(expr, sp.Derivative | sp.Integral):
        along = expr.variable_count if isinstance(expr, sp.Derivative) else [(v, -1) for v in expr.variables]
        below = (_term(variable, found) ** -float(n) for variable, n in along if sp.S(n).is_Integer)
        return math.prod(below, start=_term(expr.args[0], found))
    if isinstance(expr, TrigonometricFunction) or (isinstance(expr, sp.exp) and expr.has(sp.I)):
        found.append(_term(expr.args[0], found) * Term(radians=-1))
        return Term()
    for part in expr.args:
        _term(part, found)
    return Term(radians=float(isinstance(expr, InverseTrigonometricFunction)))
