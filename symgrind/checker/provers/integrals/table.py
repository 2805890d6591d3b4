"""Standard integrals, each with the conditions under which it holds (DLMF, chapters 5, 7, 9, 10, 18, 19 and 25).

An entry stands for more than it shows: see `lookup.py`. So every condition must be strict, and the value an analytic
function of `s`, of a sum's exponent, and of an exponential's rate. One test holds each entry against mpmath.
"""

from functools import cache
from typing import NamedTuple

import sympy as sp
from sympy import Abs, S, atan, besseli, besselj, besselk, cos, erf, erfc, exp, gamma, log, oo, pi, sign, sin, sqrt

X = sp.Dummy("x", positive=True)
REAL_X = sp.Dummy("x", real=True)  # for a range that takes in negative numbers
s, a, b, c, m, n = (sp.Dummy(name, real=True) for name in "sabcmn")


class Standard(NamedTuple):
    name: str
    ends: tuple[sp.Expr | int, sp.Expr | int]
    integrand: sp.Expr
    value: sp.Expr
    positive: tuple[sp.Expr, ...] = ()  # these must be above 0
    at_zero: tuple[sp.Expr, ...] = ()  # and so must these, for it to converge at 0


def _beta(p: sp.Expr, q: sp.Expr) -> sp.Expr:
    return gamma(p) * gamma(q) / gamma(p + q)


@cache
def standard_integrals() -> tuple[Standard, ...]:
    return (*_unit_range(X), *_mellin(X), *_laplace(X), *_fourier(X), *_orthogonal(REAL_X))


# fmt: off
def _unit_range(x: sp.Symbol) -> list[Standard]:
    power, unit = x ** (s - 1), (0, 1)
    return [
        Standard("Euler's beta integral", unit, power * (1 - x) ** (b - 1), _beta(s, b), (b,), (s,)),
        Standard("Euler's beta integral", unit, power * (1 - x) ** (b - 1) * (1 + a * x) ** (-s - b),
                 _beta(s, b) / (1 + a) ** s, (s, b, 1 + a)),
        Standard("Euler's integral for the gamma function", unit, power * (-log(x)) ** n, gamma(n + 1) / s ** (n + 1),
                 (s, n + 1)),
        Standard("an integral for the digamma function", unit, power / (1 + x),
                 (sp.polygamma(0, (s + 1) / 2) - sp.polygamma(0, s / 2)) / 2, (), (s,)),
        Standard("an integral for the zeta function", unit, power * (-log(x)) ** n / (1 - x),
                 gamma(n + 1) * sp.zeta(n + 1, s), (s, n)),
        Standard("an integral for the zeta function", unit, power * (-log(x)) ** n / (1 + x),
                 gamma(n + 1) * (sp.zeta(n + 1, s / 2) - sp.zeta(n + 1, (s + 1) / 2)) / 2 ** (n + 1), (s, n)),
        Standard("an integral for the polylogarithm", unit, (-log(x)) ** n / (1 - a * x),
                 gamma(n + 1) * sp.polylog(n + 1, a) / a, (n, 1 - a, Abs(a))),
        Standard("the elliptic integral K", unit, 1 / sqrt(1 - x**2) / sqrt(1 - m * x**2), sp.elliptic_k(m), (1 - m,)),
        Standard("the elliptic integral E", unit, sqrt(1 - m * x**2) / sqrt(1 - x**2), sp.elliptic_e(m), (1 - m,)),
        Standard("Poisson's integral", unit, (1 - x**2) ** (n - S.Half) * cos(b * x),
                 sqrt(pi) / 2 * gamma(n + S.Half) * (2 / Abs(b)) ** n * besselj(n, Abs(b)), (n + S.Half,)),
        Standard("Poisson's integral", unit, (1 - x**2) ** (n - S.Half) * sp.cosh(b * x),
                 sqrt(pi) / 2 * gamma(n + S.Half) * (2 / Abs(b)) ** n * besseli(n, Abs(b)), (n + S.Half,)),
    ]


def _mellin(x: sp.Symbol) -> list[Standard]:
    power, half, name, angle = x ** (s - 1), (0, oo), "a Mellin transform", sp.acos(b / (2 * sqrt(c)))
    quadratic, middle = 1 + b * x + c * x**2, _beta(S.Half, n - S.Half) / (b + 2 * sqrt(c)) ** (n - S.Half)
    damped = gamma(s) / (a**2 + b**2) ** (s / 2)
    return [
        Standard("Euler's integral for the gamma function", half, power * exp(-a * x), gamma(s) / a**s, (a,), (s,)),
        Standard("Euler's beta integral", half, power * (1 + a * x) ** -b, _beta(s, b - s) / a**s, (a, b - s), (s,)),
        Standard(name, half, x ** (n - 3 * S.Half) * quadratic**-n, middle, (c, b + 2 * sqrt(c), n - S.Half)),
        Standard(name, half, x ** (n - S.Half) * quadratic**-n, middle / sqrt(c), (c, b + 2 * sqrt(c), n - S.Half)),
        Standard(name, half, power / quadratic, pi * sin((1 - s) * angle) / (c ** (s / 2) * sin(pi * s) * sin(angle)),
                 (4 * c - b**2, 2 - s), (s,)),
        Standard(name, half, power * exp(-a * x - b / x), 2 * (b / a) ** (s / 2) * besselk(s, 2 * sqrt(a * b)), (a, b)),
        Standard(name, half, power * exp(-a * x) / (1 + b * x),
                 gamma(s) / b**s * exp(a / b) * sp.uppergamma(1 - s, a / b), (a, b, s)),
        Standard(name, half, power * cos(b * x), gamma(s) * cos(pi * s / 2) / Abs(b) ** s, (Abs(b), 1 - s), (s,)),
        Standard(name, half, power * sin(b * x),
                 sign(b) * sqrt(pi) / 2 * (2 / Abs(b)) ** s * gamma((1 + s) / 2) / gamma(1 - s / 2),
                 (Abs(b), 1 - s), (s + 1,)),
        Standard(name, half, power * exp(-a * x) * cos(b * x), damped * cos(s * atan(b / a)), (a,), (s,)),
        Standard(name, half, power * exp(-a * x) * sin(b * x), damped * sin(s * atan(b / a)), (a,), (s + 1,)),
        Standard(name, half, power * erfc(a * x), gamma((s + 1) / 2) / (sqrt(pi) * s * a**s), (a,), (s,)),
        Standard(name, half, power * sp.expint(n, a * x), gamma(s) / ((s + n - 1) * a**s), (a, s, s + n - 1)),
        Standard(name, half, power * sp.airyai(a * x), gamma(s) / (3 ** ((s + 2) / 3) * gamma((s + 2) / 3) * a**s),
                 (a,), (s,)),
        Standard("Weber's integral", half, power * besselj(n, b * x),
                 (2 / b) ** s / 2 * gamma((n + s) / 2) / gamma(1 + (n - s) / 2), (b, 3 * S.Half - s), (s + n,)),
        Standard(name, half, power * besselk(n, a * x), (2 / a) ** s / 4 * gamma((s - n) / 2) * gamma((s + n) / 2),
                 (a, s - n, s + n)),
        Standard(name, half, power * exp(-a * x) * besselk(n, a * x),
                 sqrt(pi) * gamma(s - n) * gamma(s + n) / ((2 * a) ** s * gamma(s + S.Half)), (a, s - n, s + n)),
        Standard(name, half, power * besselk(n, a * x) ** 2,
                 sqrt(pi) * gamma(s / 2) * gamma(s / 2 - n) * gamma(s / 2 + n) / (4 * a**s * gamma((s + 1) / 2)),
                 (a, s - 2 * n, s + 2 * n)),
    ]


def _laplace(x: sp.Symbol) -> list[Standard]:
    def pair(function: sp.Expr, value: sp.Expr, *positive: sp.Expr) -> Standard:
        return Standard("a Laplace transform", (0, oo), exp(-a * x) * function, value, (a, *positive))

    above, below = sqrt(a**2 + b**2), sqrt(a**2 - b**2)
    return [
        pair(sin(b * x) / x, atan(b / a)),
        pair((1 + b * x) ** n, exp(a / b) * sp.uppergamma(n + 1, a / b) * b**n / a ** (n + 1), b),
        pair(besselj(0, b * x), 1 / above),
        pair(besselj(n, b * x), (b / (above + a)) ** n / above, b, n + 1),
        pair(besselj(n, b * x) / x, (b / (above + a)) ** n / n, b, n),
        pair(x**n * besselj(n, b * x), (2 * b) ** n * gamma(n + S.Half) / (sqrt(pi) * above ** (2 * n + 1)),
             b, n + S.Half),
        pair(x ** (n / 2) * besselj(n, b * sqrt(x)), (b / 2) ** n * exp(-(b**2) / (4 * a)) / a ** (n + 1), b, n + 1),
        pair(besseli(n, b * x), (b / (below + a)) ** n / below, b, a - b, n + 1),
        pair(x ** (n / 2) * besseli(n, b * sqrt(x)), (b / 2) ** n * exp(b**2 / (4 * a)) / a ** (n + 1), b, n + 1),
        pair(besselk(0, b * x), sp.acos(a / b) / sqrt(b**2 - a**2), b - a),
        pair(besselk(0, b * x), sp.acosh(a / b) / below, b, a - b),
        pair(erfc(b / sqrt(x)), exp(-2 * b * sqrt(a)) / a, b),
        pair(erf(b / sqrt(x)), (1 - exp(-2 * b * sqrt(a))) / a, b),
        pair(erf(b * sqrt(x)), b / (a * sqrt(a + b**2))),
        Standard("a Laplace transform", (0, oo), exp(-a * x) * erfc(b * sqrt(x)),
                 1 / (sqrt(a + b**2) * (sqrt(a + b**2) + b)), (b, a + b**2)),
        pair(sp.expint(1, b * x), log(1 + a / b) / a, b),
        pair(sp.Ci(b * x), -log(1 + a**2 / b**2) / (2 * a), b),
        pair(sp.laguerre(n, x), (a - 1) ** n / a ** (n + 1), a - 1),
    ]


def _fourier(x: sp.Symbol) -> list[Standard]:
    def pair(integrand: sp.Expr, value: sp.Expr, *positive: sp.Expr) -> Standard:
        return Standard("a Fourier transform", (0, oo), integrand, value, (a, *positive))

    bell, z = exp(-(b**2) / (4 * a)), Abs(b) / sqrt(a)
    basset = sqrt(pi / a) / gamma(n) * (z / 2) ** (n - S.Half)
    return [
        pair(exp(-a * x**2) * cos(b * x), sqrt(pi / a) / 2 * bell),
        pair(exp(-a * x**2) * sin(b * x), sqrt(pi / a) / 2 * bell * sp.erfi(b / (2 * sqrt(a)))),
        pair(exp(-a * x**2) * sin(b * x) * x, sqrt(pi / a) * b / (4 * a) * bell),
        pair(exp(-a * x**2) * sin(b * x) / x, pi / 2 * erf(b / (2 * sqrt(a)))),
        pair(cos(b * x) / (1 + a * x**2), pi / (2 * sqrt(a)) * exp(-z)),
        pair(cos(b * x) * (1 + a * x**2) ** -n, basset * besselk(n - S.Half, z), n, Abs(b)),
        pair(x * sin(b * x) * (1 + a * x**2) ** -n, sign(b) / sqrt(a) * basset * besselk(n - 3 * S.Half, z),
             n - S.Half, Abs(b)),
        pair(cos(b * x) / sp.cosh(a * x), pi / (2 * a * sp.cosh(pi * b / (2 * a)))),
        pair(sin(b * x) / sp.sinh(a * x), pi / (2 * a) * sp.tanh(pi * b / (2 * a))),
        pair(cos(b * x) * besselk(0, a * x), pi / (2 * sqrt(a**2 + b**2))),
    ]


def _orthogonal(x: sp.Symbol) -> list[Standard]:
    name, apart, weight = "orthogonality", (Abs(m - n),), sqrt(1 - x**2)
    families = [
        ((-1, 1), S.One, lambda k: sp.legendre(k, x), 2 / (2 * n + 1), ()),
        ((-1, 1), 1 / weight, lambda k: sp.chebyshevt(k, x), pi / 2, (n,)),
        ((-1, 1), weight, lambda k: sp.chebyshevu(k, x), pi / 2, ()),
        ((-oo, oo), exp(-(x**2)), lambda k: sp.hermite(k, x), sqrt(pi) * 2**n * gamma(n + 1), ()),
        ((0, oo), exp(-X), lambda k: sp.laguerre(k, X), S.One, ()),
    ]
    return [
        entry
        for ends, w, p, norm, positive in families
        for entry in (Standard(name, ends, w * p(n) ** 2, norm, positive),
                      Standard(name, ends, w * p(m) * p(n), S.Zero, apart))
    ]
# fmt: on
