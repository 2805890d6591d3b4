"""Numbers that know their own error: exact fractions where they can be had, and else a midpoint with a radius.

A radius is a generous estimate and no rigorous bound. A question that it leaves open raises Unsure, so rounding never
decides on which side of a jump, a pole or the edge of a domain a value lies.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from mpmath import mp, mpf
from mpmath.libmp import NoConvergence

_LOST_BITS = 16  # that one operation of mpmath is allowed to get wrong
_MAX_EXACT_BITS = 20_000


class NoValue(Exception):
    """There is no number to give."""


class Undefined(NoValue):
    """Certainly no real number, so the point is outside the claim's domain."""


class Divergent(NoValue):
    """A limit that certainly has no finite value."""


class Unsure(NoValue):
    """The evaluator cannot tell, or the conventions do not say. This never counts against a verdict."""


class Ball(NamedTuple):
    mid: Any
    radius: Any


Number: TypeAlias = Fraction | Ball


def noise() -> Any:
    """The relative error of one operation at the current precision."""
    return mp.ldexp(1, _LOST_BITS - mp.prec)


def rounded(mid: Any, radius: Any = 0) -> Ball:
    return Ball(mid, radius + abs(mid) * noise())


def ball(x: Number) -> Ball:
    if isinstance(x, Ball):
        return x
    mid = mpf(x.numerator) / x.denominator
    is_binary = x.denominator.bit_count() == 1 and x.numerator.bit_length() < mp.prec
    return Ball(mid, 0) if is_binary else rounded(mid)


def size(x: Number) -> Any:
    return abs(ball(x).mid)


def sign(x: Number) -> int:
    if isinstance(x, Fraction):
        return (x > 0) - (x < 0)
    if abs(x.mid) <= x.radius:
        raise Unsure
    return 1 if x.mid > 0 else -1


def add(x: Number, y: Number) -> Number:
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        return x + y
    a, b = ball(x), ball(y)
    return rounded(a.mid + b.mid, a.radius + b.radius)


def subtract(x: Number, y: Number) -> Number:
    return add(x, -y if isinstance(y, Fraction) else Ball(-y.mid, y.radius))


def multiply(x: Number, y: Number) -> Number:
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        return x * y
    if x == 0 or y == 0:
        return Fraction(0)
    a, b = ball(x), ball(y)
    return rounded(a.mid * b.mid, abs(a.mid) * b.radius + abs(b.mid) * a.radius + a.radius * b.radius)


def divide(x: Number, y: Number) -> Number:
    if not sign(y):
        raise Undefined
    if isinstance(y, Fraction):
        return multiply(x, 1 / y)
    return multiply(x, rounded(1 / y.mid, y.radius / abs(y.mid) / (abs(y.mid) - y.radius)))


def power(base: Number, exponent: Number) -> Number:
    """A negative number has only whole powers, and 0**0 is undefined."""
    if size(exponent) > 10**30:
        raise Unsure
    is_whole = isinstance(exponent, Fraction) and exponent.denominator == 1
    if not (is_whole and sign(exponent) > 0):
        if not sign(base):
            if sign(exponent) <= 0:
                raise Undefined
            return base
        if sign(base) < 0 and not is_whole:
            floor(exponent)  # is Unsure of a ball that may be a whole number
            raise Undefined
    if exponent == 0 or base == 1:
        return Fraction(1)
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        root = _exact_root(base, exponent.denominator)
        if root is not None and height(root).bit_length() * abs(exponent.numerator) < _MAX_EXACT_BITS:
            return root**exponent.numerator
    if isinstance(exponent, Fraction) and is_whole:
        return apply(lambda x: x**exponent.numerator, base)
    return apply(mp.power, base, exponent)


def _exact_root(x: Fraction, degree: int) -> Fraction | None:
    if degree == 1:
        return x
    if degree > 12 or height(x) > 10**300:
        return None
    root = Fraction(*(math.isqrt(n) if degree == 2 else round(n ** (1 / degree)) for n in x.as_integer_ratio()))
    return root if root**degree == x else None


def height(x: Fraction) -> int:
    return max(abs(x.numerator), x.denominator)


def floor(x: Number) -> Fraction:
    if isinstance(x, Fraction):
        return Fraction(math.floor(x))
    if x.radius > 1 or abs(x.mid) > 10**100:
        raise Unsure
    nearest = Fraction(int(mp.nint(x.mid)))
    return nearest if sign(subtract(x, nearest)) > 0 else nearest - 1


def larger(x: Number, y: Number) -> Number:
    try:
        return x if sign(subtract(x, y)) >= 0 else y
    except Unsure:
        a, b = ball(x), ball(y)
        return Ball(max(a.mid, b.mid), a.radius + b.radius)


def apply(function: Callable[..., Any], *args: Number) -> Ball:
    """A continuous function of mpmath. Its error is taken from how far it moves when each argument does."""
    balls = [ball(arg) for arg in args]
    if any(x.radius > 1e-6 and x.radius > abs(x.mid) * 1e-20 for x in balls):
        raise Unsure
    mids = [x.mid for x in balls]
    value = _real(function, mids)
    moved = (
        _real(function, [*mids[:i], x.mid + 3 * x.radius, *mids[i + 1 :]]) for i, x in enumerate(balls) if x.radius
    )
    lost = abs(value * mp.mag(value)) * noise() if value else 0  # a huge or tiny power is exp of a rounded logarithm
    return rounded(value, lost + sum(abs(other - value) for other in moved))


def _real(function: Callable[..., Any], args: list[Any]) -> Any:
    try:
        value = mp.convert(function(*args))
    except (ArithmeticError, ValueError, NotImplementedError, NoConvergence):
        raise Unsure from None
    if value.imag or not mp.isfinite(value) or (value and abs(mp.mag(value)) > 10**60):
        raise Unsure
    return value.real
