"""Power series about zero, and how many of their terms a double needs."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb, factorial

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

_TRUNCATION = Fraction(1, 2**54)  # relative; half a unit in the last place


@dataclass(frozen=True)
class Series:
    """A function that is zero at zero. Its non-zero coefficients never grow in size, which bounds what is cut off."""

    function: Callable[[sp.Expr], sp.Expr]
    coefficient: Callable[[int], Fraction]  # of the nth power, from n = 1
    reach: Fraction  # the series serves inside this; outside, taking off the first terms costs few digits
    stride: int = 1  # 2 for an odd function
    branching: bool = False  # zero is a branch point: the series holds on one side, and the function is inexact there


def _odd(function: Callable[[sp.Expr], sp.Expr], size: Callable[[int], Fraction], sign: int, reach: Fraction) -> Series:
    return Series(function, lambda n: sign ** (n // 2) * size(n) if n % 2 else Fraction(0), reach, 2)


def _over_factorial(n: int) -> Fraction:
    return Fraction(1, factorial(n))


def _arcsine(n: int) -> Fraction:
    return Fraction(comb(n - 1, n // 2), 2 ** (n - 1) * n)


@cache
def _lambert(n: int) -> Fraction:
    """Corless, Gonnet, Hare, Jeffrey and Knuth (1996), equations 4.23 and 4.24."""
    if n < 2:
        return Fraction(2 * n - 1)

    def alpha(k: int) -> Fraction:
        return (
            Fraction(2 - 3 * k) if k < 2 else sum((_lambert(j) * _lambert(k + 1 - j) for j in range(2, k)), Fraction())
        )

    return Fraction(n - 1, n + 1) * (_lambert(n - 2) / 2 + alpha(n - 2) / 4) - alpha(n) / 2 - _lambert(n - 1) / (n + 1)


def _near_branch_point(branch: int) -> Series:
    """1 + W(u), as a function of p = sqrt(2 (1 + e u))."""
    sign = -1 if branch else 1
    return Series(
        lambda p: 1 + sp.LambertW((p**2 / 2 - 1) / sp.E, branch),
        lambda n: sign**n * _lambert(n),
        _QUARTER,
        branching=True,
    )


_ONE, _HALF, _QUARTER = Fraction(1), Fraction(1, 2), Fraction(1, 4)
SERIES = {
    "exp": Series(expm1, _over_factorial, _HALF),
    "log": Series(log1p, lambda n: Fraction((-1) ** (n + 1), n), _QUARTER),
    "sin": _odd(sp.sin, _over_factorial, -1, _ONE),
    "sinh": _odd(sp.sinh, _over_factorial, 1, _ONE),
    "atan": _odd(sp.atan, lambda n: Fraction(1, n), -1, _HALF),
    "atanh": _odd(sp.atanh, lambda n: Fraction(1, n), 1, _HALF),
    "asin": _odd(sp.asin, _arcsine, 1, _HALF),
    "asinh": _odd(sp.asinh, _arcsine, -1, _HALF),
    "erf": _odd(lambda w: sp.erf(w) * sp.sqrt(sp.pi) / 2, lambda n: _over_factorial(n // 2) / n, -1, _HALF),
    "lambert": _near_branch_point(0),
    "lambert_below": _near_branch_point(-1),
}


@cache
def truncated(name: str, order: int) -> tuple[Fraction, ...]:
    """The non-zero coefficients from `order` on: enough that the rest is below rounding anywhere within reach."""
    series = SERIES[name]
    step = series.reach**series.stride
    kept = [series.coefficient(order)]
    least = abs(kept[0])  # of the sum's size, within reach
    while True:
        following = series.coefficient(order + series.stride * len(kept))
        term = abs(following) * step ** len(kept)
        # Later terms fall at least as fast as powers of `step`; at a reach of 1, factorials halve them at least.
        if term / (1 - min(step, _HALF)) <= _TRUNCATION * least:
            return tuple(kept)
        kept.append(following)
        least -= term
