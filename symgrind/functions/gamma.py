"""The gamma function and its relatives, and zeta. The series are those of the DLMF, sections 5.11 and 5.15."""

import mpmath
import sympy as sp
from flint import arb
from sympy import EulerGamma, Rational, S, bernoulli, exp, factorial, gamma, log, oo, pi, polygamma, sqrt

from symgrind.functions import gamma_identities as identities
from symgrind.functions.code import Code, Scaled, special
from symgrind.functions.record import (
    Asymptotic,
    Function,
    Monotone,
    Recurrence,
    Reflection,
    at_zero,
    positive,
    throughout,
    whole,
)

_GOLDEN = (1 + sqrt(5)) / 2
# The least value of gamma on the positive numbers lies between these two.
_BEFORE, _AFTER = Rational(14616, 10000), Rational(14617, 10000)


def _binomial(n: arb, k: arb) -> arb:
    if k.is_exact() and k.real.is_integer() and 0 <= k.real < 10**6:
        return (n - k + 1).rising(k) * (k + 1).rgamma()
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _polygamma_course(order: sp.Expr) -> tuple[Monotone, ...]:
    if not (order.is_Integer and order >= 0):
        return ()
    return (Monotone(0, oo, -oo if order.is_even else oo, 0 if order else oo),)


def _polygamma_coefficient(k: int, order: sp.Expr) -> sp.Expr:
    if order == 0:
        return -bernoulli(k) / k if k else S.Zero
    return -(S.NegativeOne**order) * bernoulli(k) * sp.rf(k + 1, order - 1)


def _harmonic(u: sp.Expr, order: sp.Expr) -> sp.Expr:
    total = EulerGamma if order == 1 else sp.zeta(order)
    return total - (-1) ** order * polygamma(order - 1, u + 1) / factorial(order - 1)


def _upper_gamma_coefficient(k: int, s: sp.Expr) -> sp.Expr:
    return sp.Mul(*(s - j for j in range(1, k + 1)))


def _incomplete_code(function: type, name: str, tail: str) -> Code:
    """SciPy and MATLAB give it as a share of the whole gamma function, which is its scaled form."""
    scipy, matlab = f"special.{name}({{0}}, {{1}})", f"gammainc({{1}}, {{0}}{tail})"
    scaled = Scaled(lambda s, u: function(s, u) / gamma(s), lambda g, s, u: gamma(s) * g(s, u), special(scipy, matlab))
    return special(f"({scipy} * special.gamma({{0}}))", f"({matlab} .* gamma({{0}}))", scaled=scaled)


def _hurwitz(u: sp.Expr, a: sp.Expr) -> sp.Expr | None:
    if u.is_Integer and u > 1:
        return (-1) ** u * polygamma(u - 1, a) / factorial(u - 1)
    return (2**u - 1) * sp.zeta(u) if a == S.Half else None


def _polylog(s: sp.Expr, u: sp.Expr) -> sp.Expr | None:
    if s == 1:
        return -log(1 - u)
    if not (s.is_Integer and -12 < s < 1):
        return None
    return (u + sp.Add(*(sp.binomial(-s, j) * u * _polylog(S(-j), u) for j in range(-s)))) / (1 - u)


def _dilogarithm(s: sp.Expr, u: sp.Expr) -> sp.Expr | None:
    return pi**2 / 6 - log(u) * log(1 - u) - sp.polylog(2, 1 - u) if s == 2 else None


def _polylog_near_one(s: sp.Expr, u: sp.Expr, rest: sp.Expr) -> sp.Expr | None:
    if s == 1:
        return _polylog(s, u)
    return sp.zeta(s) + 2 * rest * (1 - u) * log(1 - u) if s.is_Rational and s >= 2 else None


def _beta_integral(a: sp.Expr, b: sp.Expr, low: sp.Expr, high: sp.Expr) -> sp.Expr:
    t = sp.Dummy(real=True)
    return sp.Integral(t ** (a - 1) * (1 - t) ** (b - 1), (t, low, high))


# fmt: off
RECORDS = (
    Function("gamma", poles=lambda u: [u], flint="gamma", recurrence=Recurrence(0, lambda u: [-u, S.One]),
             reflections=(Reflection(0, 1, identities.gamma_reflected),), multiplication=identities.gamma_multiplied,
             closed_form=identities.gamma_at_fraction,
             monotone=lambda: (Monotone(0, _BEFORE, oo), Monotone(_AFTER, oo, None, oo)),
             expansions={oo: lambda u, rest: exp(sp.loggamma(u))},
             code=special("special.gamma({0})", "gamma({0})", "tgamma({0})",
                          near={0: lambda u: gamma(u + 1) / u, oo: lambda u: exp(sp.loggamma(u))})),
    Function("factorial", poles=lambda u: [u + 1], definition=lambda u: gamma(u + 1)),
    Function("loggamma", domain=positive, flint="lgamma", definition=lambda u: log(gamma(u)),
             monotone=lambda: (Monotone(0, _BEFORE, oo), Monotone(_AFTER, oo, None, oo)),
             asymptotic=Asymptotic(lambda u: (u - S.Half) * log(u) - u, lambda u: S.One,
                                   lambda k: bernoulli(k + 1) / (k * (k + 1)) if k else log(2 * pi) / 2),
             code=special("special.gammaln({0})", "gammaln(abs({0}))", "lgamma({0})", exceeds=True)),
    Function("binomial", 2, regular=lambda n, k: [(n + 1, ">")], flint=_binomial, cuts=lambda n, k: [],
             definition=lambda n, k: gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1))),
    Function("RisingFactorial", 2, poles=lambda u, k: [u, u + k], definition=lambda u, k: gamma(u + k) / gamma(u),
             flint=lambda u, k: u.rising(k), mpmath=mpmath.rf,
             derivative=lambda u, k: [sp.rf(u, k) * (polygamma(0, u + k) - polygamma(0, u)),
                                      sp.rf(u, k) * polygamma(0, u + k)]),
    Function("beta", 2, poles=lambda a, b: [a, b], definition=lambda a, b: gamma(a) * gamma(b) / gamma(a + b),
             flint=lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma()),
    Function("betainc", 4, regular=lambda a, b, low, high: [(u, ">") for u in (a, b, low, 1 - low, high, 1 - high)],
             domain=lambda a, b, *ends: [(a, ">"), (b, ">"), *((u, ">=") for end in ends for u in (end, 1 - end))],
             flint=lambda a, b, low, high: high.beta_lower(a, b) - low.beta_lower(a, b),
             code=Code(formula=_beta_integral)),

    Function("polygamma", 2, domain=lambda m, u: [(m, ">="), whole(m)], poles=lambda m, u: [u],
             regular=lambda m, u: [(u, ">"), (m + 1, ">"), whole(m)], cuts=lambda m, u: [],
             flint="polygamma", monotone=_polygamma_course,
             recurrence=Recurrence(1, lambda m, u: [S.NegativeOne, S.One],
                                   lambda m, u: S.NegativeOne**m * factorial(m) / u ** (m + 1)),
             reflections=(Reflection(1, 1, identities.polygamma_reflected),),
             multiplication=identities.polygamma_multiplied, closed_form=identities.polygamma_at_fraction,
             asymptotic=Asymptotic(lambda m, u: S.Zero if m else log(u), lambda m, u: u**-m, _polygamma_coefficient),
             code=special("_polygamma({0}, {1})", "psi({0}, {1})")),
    Function("digamma", poles=lambda u: [u], definition=lambda u: polygamma(0, u), flint="digamma",
             derivative=lambda u: [polygamma(1, u)]),
    Function("harmonic", poles=lambda u: [u + 1], definition=lambda u: _harmonic(u, S.One),
             derivative=lambda u: [polygamma(1, u + 1)]),
    Function("harmonic", 2, variable=0, poles=lambda u, m: [u + 1, m], definition=_harmonic,
             domain=lambda u, m: [whole(m)],
             mpmath=lambda u, m: mpmath.zeta(m) - mpmath.zeta(m, u + 1) if m != 1 else mpmath.harmonic(u)),

    Function("lowergamma", 2, domain=lambda s, u: [(u, ">=")], poles=lambda s, u: [s], flint="gamma_lower",
             definition=lambda s, u: gamma(s) - sp.uppergamma(s, u), mpmath=lambda s, u: mpmath.gammainc(s, 0, u),
             code=_incomplete_code(sp.lowergamma, "gammainc", "")),
    Function("uppergamma", 2, domain=lambda s, u: [(u, ">=")], regular=positive, flint="gamma_upper",
             recurrence=Recurrence(0, lambda s, u: [-s, S.One], lambda s, u: u**s * exp(-u)), mpmath=mpmath.gammainc,
             asymptotic=Asymptotic(lambda s, u: S.Zero, lambda s, u: u ** (s - 1) * exp(-u), _upper_gamma_coefficient),
             expansions={0: lambda s, u, rest: gamma(s) - u**s * (1 + u * rest) / s if s.is_positive else None},
             code=_incomplete_code(sp.uppergamma, "gammaincc", ", 'upper'")),

    Function("zeta", domain=lambda u: [(u - 1, "!=")], flint="zeta", monotone=throughout(1, oo, oo, 1),
             expansions={oo: lambda u, rest: sp.Add(*(n**-u for n in range(1, 8))) + 2 * 8**-u * rest,
                         1: lambda u, rest: 1 / (u - 1) + EulerGamma + (u - 1) * rest},
             code=special("special.zeta({0})")),
    Function("zeta", 2, variable=0, domain=lambda u, a: [(u - 1, "!="), (a, ">")], flint="zeta",
             recurrence=Recurrence(1, lambda u, a: [S.One, S.NegativeOne], lambda u, a: a**-u), closed_form=_hurwitz),
    Function("polylog", 2, removable=at_zero, closed_form=_polylog, reflections=(Reflection(1, 1, _dilogarithm),),
             derivative=lambda s, u: [S.NaN, sp.polylog(s - 1, u) / u], expansions={1: _polylog_near_one},
             domain=lambda s, u: [(1 - u, ">=")], regular=lambda s, u: [(1 - u, ">")], flint="polylog"),
    Function("fibonacci", definition=lambda n: (_GOLDEN**n - sp.cos(pi * n) * _GOLDEN**-n) / sqrt(5),
             recurrence=Recurrence(0, lambda n: [S.One, S.One, S.NegativeOne])),
)
# fmt: on
