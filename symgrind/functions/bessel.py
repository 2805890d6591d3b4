"""Bessel functions. The identities and series are those of the DLMF, chapter 10."""

from collections.abc import Callable

import sympy as sp
from sympy import EulerGamma, S, besseli, besselj, besselk, bessely, cos, exp, gamma, log, oo, pi, sin, sqrt

from symgrind.functions.code import Code, Formula, Scaled, special
from symgrind.functions.record import (
    Asymptotic,
    Condition,
    Function,
    Monotone,
    Recurrence,
    Reflection,
    positive,
    throughout,
)


def _hankel(k: int, n: sp.Expr) -> sp.Expr:
    """The coefficient a_k(n) of Hankel's expansions."""
    return sp.Mul(*((4 * n**2 - (2 * j - 1) ** 2) / (8 * j) for j in range(1, k + 1)))


def _first_kind(n: sp.Expr, u: sp.Expr) -> list[Condition]:
    """Of whole order they are entire."""
    return [] if n.is_integer else [(u, ">")]


def _first_kind_cuts(n: sp.Expr, u: sp.Expr) -> list[sp.Expr]:
    return [part for part, _ in _first_kind(n, u)]


def _wave(n: sp.Expr, u: sp.Expr, rest: sp.Expr, lag: sp.Expr) -> sp.Expr:
    angle = u - n * pi / 2 - pi / 4 - lag
    return sqrt(2 / (pi * u)) * (cos(angle) - _hankel(1, n) * sin(angle) / u + rest * (1 + n**4) / u**2)


def _first_kind_near_zero(n: sp.Expr, u: sp.Expr, rest: sp.Expr, sign: int) -> sp.Expr | None:
    terms = 1 + sign * u**2 / (4 * (n + 1)) + u**4 / (32 * (n + 1) * (n + 2)) + rest * u**6 / (n + 1)
    return (u / 2) ** n / gamma(n + 1) * terms if n.is_nonnegative or (n + 1).is_positive else None


def _second_kind_near_zero(n: sp.Expr, u: sp.Expr, rest: sp.Expr, sign: int) -> sp.Expr | None:
    """K for the sign 1, and -π/2 times Y for the sign -1."""
    growth = log(u / 2) + EulerGamma
    if n == 0:
        return -growth - sign * (growth - 1) * u**2 / 4 + rest * u**4 * log(u)
    if n == 1:
        return 1 / u + sign * u * (growth - S.Half) / 2 + rest * u**3 * log(u)
    if n.is_Rational and n > 0:
        return gamma(n) / 2 * (2 / u) ** n * (1 + 20 * rest * u ** min(n, S.Half))
    return None


def _y_near_zero(n: sp.Expr, u: sp.Expr, rest: sp.Expr) -> sp.Expr | None:
    found = _second_kind_near_zero(n, u, rest, -1)
    return found and -2 / pi * found


def _by_variable(formula: sp.Expr) -> list[sp.Expr]:
    """The derivative by the order has no closed form."""
    return [S.NaN, formula]


def _in_matlab(letter: str, scaled: str = "") -> str:
    """MATLAB gives complex values for a negative variable, and a speck of one even where the true value is real."""
    is_real = "{1} >= 0 | {0} == round({0})" if letter in "ji" else "{1} >= 0"
    return f"choose({is_real}, real(bessel{letter}({{0}}, {{1}}{scaled})), NaN)"


def _ordinary(n: sp.Expr, u: sp.Expr) -> list[sp.Expr]:
    """The weights of the recurrence of J and Y."""
    return [u, -2 * (n + 1), u]


def _growing(n: sp.Expr, u: sp.Expr) -> list[sp.Expr]:
    return [u, -2 * (n + 1), -u]


def _decaying(n: sp.Expr, u: sp.Expr) -> list[sp.Expr]:
    return [u, 2 * (n + 1), -u]


def _of_half_order(weights: Callable[..., list[sp.Expr]], below: Formula, above: Formula) -> Formula:
    """By the recurrence, from the orders -1/2 and 1/2, where it is sqrt(2/(πu)) times `below` and `above`."""

    def formula(n: sp.Expr, u: sp.Expr) -> sp.Expr | None:
        if not (n.is_Rational and n.q == 2 and abs(n) < 12) or u == 0:
            return None
        order, low, high = -S.Half, below(u), above(u)
        while order < n:
            a, b, c = weights(order, u)
            order, low, high = order + 1, high, -(a * low + b * high) / c
        while order > n:
            a, b, c = weights(order - 1, u)
            order, low, high = order - 1, -(b * low + c * high) / a, low
        return sqrt(2 / pi) / sqrt(u) * low

    return formula


def _half_k(u: sp.Expr) -> sp.Expr:
    return pi * exp(-u) / 2


def _mirrored(function: type) -> Reflection:
    """It is real on both sides of 0 only if its order is whole."""
    return Reflection(1, 0, lambda n, u: cos(pi * n) * function(n, -u, evaluate=False))


def _opposite(formula: Formula) -> Reflection:
    """`formula` gives the function of order -n."""
    return Reflection(0, 0, lambda n, u: formula(-n, u))


def _modified(letter: str, growth: Formula) -> Code:
    function = getattr(sp, f"bessel{letter}")
    code = special(f"special.{letter}ve({{0}}, {{1}})", _in_matlab(letter, ", 1"))
    scaled = Scaled(lambda n, u: function(n, u) / growth(u), lambda g, n, u: growth(u) * g(n, u), code)
    return special(f"special.{letter}v({{0}}, {{1}})", _in_matlab(letter), scaled=scaled)


# fmt: off
RECORDS = (
    Function("besselj", 2, regular=_first_kind, flint="bessel_j", cuts=_first_kind_cuts, inert=True,
             derivative=lambda n, u: _by_variable((besselj(n - 1, u) - besselj(n + 1, u)) / 2),
             recurrence=Recurrence(0, _ordinary), closed_form=_of_half_order(_ordinary, cos, sin),
             reflections=(_opposite(lambda n, u: cos(pi * n) * besselj(n, u) - sin(pi * n) * bessely(n, u)),
                          _mirrored(besselj)),
             expansions={oo: lambda n, u, rest: _wave(n, u, rest, S.Zero),
                         0: lambda n, u, rest: _first_kind_near_zero(n, u, rest, -1)},
             code=special("special.jv({0}, {1})", _in_matlab("j"))),
    Function("bessely", 2, domain=positive, flint="bessel_y",
             derivative=lambda n, u: _by_variable((bessely(n - 1, u) - bessely(n + 1, u)) / 2),
             recurrence=Recurrence(0, _ordinary, wronskian=lambda n, u: (
                 (besselj(n, u) * bessely(n - 1, u) - 2 / (pi * u)) / besselj(n - 1, u))),
             reflections=(_opposite(lambda n, u: sin(pi * n) * besselj(n, u) + cos(pi * n) * bessely(n, u)),),
             closed_form=_of_half_order(_ordinary, sin, lambda u: -cos(u)),
             expansions={oo: lambda n, u, rest: _wave(n, u, rest, pi / 2), 0: _y_near_zero},
             code=special("special.yv({0}, {1})", _in_matlab("y"))),
    Function("besseli", 2, regular=_first_kind, flint="bessel_i", cuts=_first_kind_cuts, inert=True,
             derivative=lambda n, u: _by_variable((besseli(n - 1, u) + besseli(n + 1, u)) / 2),
             recurrence=Recurrence(0, _growing), closed_form=_of_half_order(_growing, sp.cosh, sp.sinh),
             reflections=(_opposite(lambda n, u: besseli(n, u) + 2 / pi * sin(pi * n) * besselk(n, u)),
                          _mirrored(besseli)),
             monotone=lambda n: (Monotone(0, oo, int(n == 0), oo),) if n >= 0 else (),
             asymptotic=Asymptotic(lambda n, u: S.Zero, lambda n, u: exp(u) / sqrt(2 * pi * u),
                                   lambda k, n: (-1) ** k * _hankel(k, n)),
             expansions={0: lambda n, u, rest: _first_kind_near_zero(n, u, rest, 1)},
             code=_modified("i", lambda u: exp(abs(u)))),
    Function("besselk", 2, domain=positive, flint="bessel_k", monotone=throughout(0, oo, oo, 0),
             derivative=lambda n, u: _by_variable(-(besselk(n - 1, u) + besselk(n + 1, u)) / 2),
             recurrence=Recurrence(0, _decaying, wronskian=lambda n, u: (
                 (1 / u - besseli(n, u) * besselk(n - 1, u)) / besseli(n - 1, u))),
             reflections=(_opposite(besselk),), closed_form=_of_half_order(_decaying, _half_k, _half_k),
             asymptotic=Asymptotic(lambda n, u: S.Zero, lambda n, u: exp(-u) * sqrt(pi / (2 * u)), _hankel),
             expansions={0: lambda n, u, rest: _second_kind_near_zero(n, u, rest, 1)},
             code=_modified("k", lambda u: exp(-u))),
)
# fmt: on
