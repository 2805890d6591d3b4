"""Standard series, each with the conditions under which it holds (DLMF, chapters 4, 5, 10, 15, 24 and 25).

An entry serves for every series whose terms have the same ratio: see `lookup.py`. In an entry with the symbol `z`, the
value must be analytic in it where the conditions hold strictly. One test holds each entry against mpmath.
"""

from functools import cache
from typing import NamedTuple

import sympy as sp
from sympy import S, atan, binomial, cos, exp, factorial, gamma, harmonic, log, pi, rf, sin, sqrt, zeta

INDEX = sp.Dummy("k", integer=True)
VARIABLE = sp.Dummy("z", real=True)


class StandardSeries(NamedTuple):
    name: str
    start: int
    term: sp.Expr
    value: sp.Expr
    positive: tuple[sp.Expr, ...] = ()  # these must be above 0
    nonnegative: tuple[sp.Expr, ...] = ()  # and these may be 0 too, at the rim of a power series


@cache
def standard_series() -> tuple[StandardSeries, ...]:
    k, z, (a, b, c) = INDEX, VARIABLE, (sp.Dummy(name, real=True) for name in "abc")
    return (*_taylor(k, z, a), *_hypergeometric(k, z, a, b, c), *_zeta(k, z, a, b), *_fourier(k, z, a))


# fmt: off
def _taylor(k: sp.Symbol, z: sp.Symbol, a: sp.Symbol) -> list[StandardSeries]:
    def series(function: str, *others: object) -> StandardSeries:
        return StandardSeries(f"the series of {function}", *others)  # type: ignore[arg-type]

    disc, root, up, down = (1 - z, 1 + z), sqrt(z), z**k, (-1) ** k * z**k
    central, bessel = binomial(2 * k, k) / 4**k, 1 / (factorial(k) * rf(a, k))
    return [
        StandardSeries("the geometric series", 0, up, 1 / (1 - z), disc),
        StandardSeries("the binomial series", 0, rf(a, k) * up / factorial(k), (1 - z) ** -a, disc),
        series("exp", 0, up / factorial(k), exp(z)),
        series("log", 1, up / k, -log(1 - z), (1 - z,), (1 + z,)),
        series("atanh", 0, up / (2 * k + 1), sp.atanh(root) / root, (1 - z, z)),
        series("atan", 0, down / (2 * k + 1), atan(root) / root, (z,), (1 - z,)),
        series("asin", 0, central * up / (2 * k + 1), sp.asin(root) / root, (z,), (1 - z,)),
        series("asinh", 0, central * down / (2 * k + 1), sp.asinh(root) / root, (z,), (1 - z,)),
        series("asin", 0, up / (central * (2 * k + 1)), sp.asin(root) / (root * sqrt(1 - z)), (1 - z, z)),
        series("asinh", 0, down / (central * (2 * k + 1)), sp.asinh(root) / (root * sqrt(1 + z)), (1 - z, z)),
        series("asin", 1, up / (central * k**2), 2 * sp.asin(root) ** 2, (z,), (1 - z,)),
        series("asinh", 1, down / (central * k**2), -2 * sp.asinh(root) ** 2, (z,), (1 - z,)),
        series("a root", 0, central * up / (k + 1), 2 / (1 + sqrt(1 - z)), (), disc),
        series("log", 1, central * up / k, 2 * log(2 / (1 + sqrt(1 - z))), (), disc),
        series("cosh", 0, up / factorial(2 * k), sp.cosh(root), (z,)),
        series("cos", 0, down / factorial(2 * k), cos(root), (z,)),
        series("sinh", 0, up / factorial(2 * k + 1), sp.sinh(root) / root, (z,)),
        series("sin", 0, down / factorial(2 * k + 1), sin(root) / root, (z,)),
        series("besseli", 0, bessel * up, gamma(a) * root ** (1 - a) * sp.besseli(a - 1, 2 * root), (a, z)),
        series("besselj", 0, bessel * down, gamma(a) * root ** (1 - a) * sp.besselj(a - 1, 2 * root), (a, z)),
        series("erf", 0, down / (factorial(k) * (2 * k + 1)), sqrt(pi) * sp.erf(root) / (2 * root), (z,)),
        series("erfi", 0, up / (factorial(k) * (2 * k + 1)), sqrt(pi) * sp.erfi(root) / (2 * root), (z,)),
        series("Ei", 1, up / (factorial(k) * k), sp.Ei(z) - sp.EulerGamma - log(z), (z,)),
        series("Ei", 1, down / (factorial(k) * k), sp.Ei(-z) - sp.EulerGamma - log(z), (z,)),
        series("Si", 0, down / (factorial(2 * k + 1) * (2 * k + 1)), sp.Si(root) / root, (z,)),
        series("Ci", 1, down / (factorial(2 * k) * 2 * k), sp.Ci(root) - sp.EulerGamma - log(root), (z,)),
        series("lowergamma", 0, up / rf(a + 1, k), a * exp(z) * sp.lowergamma(a, z) / z**a, (a, z)),
        series("lowergamma", 0, down / (factorial(k) * (k + a)), sp.lowergamma(a, z) / z**a, (a, z)),
        series("elliptic_k", 0, central**2 * up, 2 / pi * sp.elliptic_k(z), disc),
        series("elliptic_e", 0, central**2 * up / (1 - 2 * k), 2 / pi * sp.elliptic_e(z), (), disc),
        series("the harmonic numbers", 0, harmonic(k) * up, -log(1 - z) / (1 - z), disc),
        series("the harmonic numbers", 1, harmonic(k) * up / k, sp.polylog(2, z) + log(1 - z) ** 2 / 2, disc),
        series("the harmonic numbers", 0, harmonic(k) * up / (k + 1), log(1 - z) ** 2 / (2 * z), (*disc, abs(z))),
    ]


def _hypergeometric(k: sp.Symbol, z: sp.Symbol, a: sp.Symbol, b: sp.Symbol, c: sp.Symbol) -> list[StandardSeries]:
    def gauss(lower: sp.Expr) -> sp.Expr:
        return rf(a, k) * rf(b, k) / (rf(lower, k) * factorial(k))

    confluent = rf(a, k) / (rf(2 * a, k) * factorial(k))
    modified = gamma(a + S.Half) * (z / 4) ** (S.Half - a) * sp.besseli(a - S.Half, z / 2)
    return [
        StandardSeries("Gauss's theorem", 0, gauss(c), gamma(c) * gamma(c - a - b) / (gamma(c - a) * gamma(c - b)),
                       (c, c - a - b)),
        StandardSeries("Gauss's theorem", 0, rf(a, k) / rf(c, k), (c - 1) / (c - a - 1), (c, c - a - 1)),
        StandardSeries("Kummer's theorem", 0, (-1) ** k * gauss(1 + a - b),
                       gamma(1 + a - b) * gamma(1 + a / 2) / (gamma(1 + a) * gamma(1 + a / 2 - b)), (1 + a - b, 1 - b)),
        StandardSeries("Kummer's second formula", 0, confluent * z**k, exp(z / 2) * modified, (a, z)),
        StandardSeries("Kummer's second formula", 0, confluent * (-1) ** k * z**k, exp(-z / 2) * modified, (a, z)),
    ]


def _zeta(k: sp.Symbol, z: sp.Symbol, a: sp.Symbol, s: sp.Symbol) -> list[StandardSeries]:
    name, fractions, turn = "the series of zeta", "a series of partial fractions", pi * sqrt(a)
    return [
        StandardSeries(name, 0, (k + a) ** -s, zeta(s, a), (a, s - 1)),
        StandardSeries(name, 1, (-1) ** k * k**-s, (2 ** (1 - s) - 1) * zeta(s), (s, abs(s - 1))),
        StandardSeries(name, 0, (-1) ** k * (k + a) ** -s, (zeta(s, a / 2) - zeta(s, (a + 1) / 2)) / 2**s,
                       (a, s, abs(s - 1))),
        StandardSeries("the series of polylog", 1, z**k * k**-s, sp.polylog(s, z), (1 - z, 1 + z)),
        StandardSeries("the series of digamma", 1, zeta(k + 1) * z**k, -sp.polygamma(0, 1 - z) - sp.EulerGamma,
                       (1 - z, 1 + z)),
        StandardSeries("the series of loggamma", 2, zeta(k) * z**k / k, sp.loggamma(1 - z) - sp.EulerGamma * z,
                       (1 - z,), (1 + z,)),
        StandardSeries("the series of cot", 1, zeta(2 * k) * z**k, (1 - pi * sqrt(z) * sp.cot(pi * sqrt(z))) / 2,
                       (1 - z, z)),
        StandardSeries(fractions, 1, 1 / (k**2 + a), (turn * sp.coth(turn) - 1) / (2 * a), (a,)),
        StandardSeries(fractions, 1, (-1) ** k / (k**2 + a), (turn / sp.sinh(turn) - 1) / (2 * a), (a,)),
        StandardSeries(fractions, 1, 1 / (k**2 - a), (1 - turn * cos(turn) / sin(turn)) / (2 * a), (a, abs(sin(turn)))),
        StandardSeries(fractions, 1, (-1) ** k / (k**2 - a), (1 - turn / sin(turn)) / (2 * a), (a, abs(sin(turn)))),
        StandardSeries(fractions, 0, 1 / (k**2 + k + S.One / 4 + a), turn * sp.tanh(turn) / (2 * a), (a,)),
    ]


def _fourier(k: sp.Symbol, z: sp.Symbol, x: sp.Symbol) -> list[StandardSeries]:
    def series(start: int, *others: object) -> StandardSeries:
        return StandardSeries("a Fourier series", start, *others)  # type: ignore[arg-type]

    disc, kernel, odd, sign = (1 - z, 1 + z), 1 - 2 * z * cos(x) + z**2, 2 * k + 1, (-1) ** k
    turn, centred = (x, 2 * pi - x), (pi + x, pi - x)
    return [
        series(0, z**k * cos(k * x), (1 - z * cos(x)) / kernel, disc),
        series(0, z**k * sin(k * x), z * sin(x) / kernel, disc),
        series(1, z**k * cos(k * x) / k, -log(kernel) / 2, disc),
        series(1, z**k * sin(k * x) / k, atan(z * sin(x) / (1 - z * cos(x))), disc),
        series(0, z**k * cos(k * x) / factorial(k), exp(z * cos(x)) * cos(z * sin(x))),
        series(0, z**k * sin(k * x) / factorial(k), exp(z * cos(x)) * sin(z * sin(x))),
        series(1, sin(k * x) / k, (pi - x) / 2, turn),
        series(1, cos(k * x) / k, -log(2 * sin(x / 2)), turn),
        series(1, cos(k * x) / k**2, pi**2 / 6 - pi * x / 2 + x**2 / 4, (), turn),
        series(1, sin(k * x) / k**3, x * (pi - x) * (2 * pi - x) / 12, (), turn),
        series(1, cos(k * x) / k**4, pi**4 / 90 - x**2 * (2 * pi - x) ** 2 / 48, (), turn),
        series(1, sign * sin(k * x) / k, -x / 2, centred),
        series(1, sign * cos(k * x) / k, -log(2 * cos(x / 2)), centred),
        series(1, sign * cos(k * x) / k**2, x**2 / 4 - pi**2 / 12, (), centred),
        series(1, sign * sin(k * x) / k**3, x * (x**2 - pi**2) / 12, (), centred),
        series(0, sin(odd * x) / odd, pi / 4, (x, pi - x)),
        series(0, cos(odd * x) / odd**2, pi * (pi - 2 * abs(x)) / 8, (), centred),
        series(0, sin(odd * x) / odd**3, pi * x * (pi - abs(x)) / 8, (), centred),
        series(0, sign * cos(odd * x) / odd, pi / 4, (pi / 2 + x, pi / 2 - x)),
        series(0, sign * sin(odd * x) / odd**2, pi * x / 4, (), (pi / 2 + x, pi / 2 - x)),
    ]
# fmt: on
