"""What is left may still be zero, through a relation between generators that was not built in."""

from __future__ import annotations

import math
from collections.abc import Callable

import sympy as sp
from flint import fmpq, fmpq_mpoly

from symgrind.checker.provers.zero.field import Vacuous
from symgrind.checker.provers.zero.ratios import ONE, RING, Ratio, Unprovable, factored
from symgrind.checker.provers.zero.translation import Translation

IsPositive = Callable[[sp.Expr], bool]
_MAX_TERMS = 3000


def vanishes(ratio: Ratio, translation: Translation, is_positive: IsPositive, depth: int = 5) -> bool:
    left = translation.field.reduced(ratio.top)
    if left.is_zero() or not depth or len(left) > _MAX_TERMS:
        return bool(left.is_zero())

    def again(other: Ratio) -> bool:
        return vanishes(other, translation, is_positive, depth - 1)

    for factor, _ in factored(left)[1]:
        try:
            if _logs_cancel(factor, translation, again) or _angles_cancel(factor, translation, again, is_positive):
                return True
            if _radicals_cancel(factor, translation, again):
                return True
        except (Unprovable, Vacuous):
            continue
    return False


def _whole_multiples(factor: fmpq_mpoly, generators: set[int]) -> Ratio | None:
    """The factor, scaled so that it is a sum of whole multiples of these generators and of other terms."""
    slopes = [factor.derivative(index) for index in generators if factor.degrees()[index] > 0]
    if not slopes or not all(slope.is_constant() for slope in slopes):
        return None
    weights = [slope.leading_coefficient() for slope in slopes]
    return Ratio.of(factor * fmpq(math.lcm(*(int(w.q) for w in weights)), math.gcd(*(int(w.p) for w in weights))))


def _logs_cancel(factor: fmpq_mpoly, translation: Translation, again: Callable[[Ratio], bool]) -> bool:
    """A real number is 0 if its exponential is 1."""
    total = _whole_multiples(factor, translation.powers.log_generators)
    return total is not None and again(translation.powers.exp(total) - ONE)


def _angles_cancel(
    factor: fmpq_mpoly, translation: Translation, again: Callable[[Ratio], bool], is_positive: IsPositive
) -> bool:
    """An angle is 0 if its sine is 0 and it is less than half a turn, or its cosine is 1 and it is less than a turn."""
    total = _whole_multiples(factor, translation.angles.arctangent_generators)
    if total is None:
        return False
    cosine, sine = translation.angles.pair(total)
    if not again(sine):
        return False
    angle = translation.field.meaning(total)
    bound = 2 * sp.pi if translation.field.vanishes(cosine - ONE) else sp.pi
    return is_positive(bound - angle) and is_positive(bound + angle)


def _radicals_cancel(factor: fmpq_mpoly, translation: Translation, again: Callable[[Ratio], bool]) -> bool:
    """With r >= 0, a + b r^k is 0 if a and b r^k have equal powers and opposite signs."""
    field = translation.field
    for radical in field.used(factor):
        if radical.index not in field.relations or not radical.nonnegative:
            continue
        order, _ = field.relations[radical.index]
        term, rest = divmod(factor, radical.polynomial ** factor.degrees()[radical.index])
        if rest.degrees()[radical.index] > 0 or rest == RING.constant(0):
            return False
        a, b = Ratio.of(rest), Ratio.of(factor - rest)
        return again(a**order - (-b) ** order) and field.sign(a) * field.sign(Ratio.of(term)) <= 0
    return False
