"""Functions that are defined by integrals. The series are those of the DLMF, chapters 6, 7 and 19."""

import mpmath
import sympy as sp
from sympy import EulerGamma, Rational, S, cos, exp, factorial, factorial2, log, oo, pi, sin, sqrt

from symgrind.functions.code import Code, Series, odd_series, special
from symgrind.functions.record import (
    Asymptotic,
    Function,
    Monotone,
    Recurrence,
    at_zero,
    itself,
    nonzero,
    positive,
    throughout,
)


def _erf_coefficient(k: int, sign: int) -> sp.Expr:
    return factorial2(k - 2) / (sqrt(pi) * (2 * sign) ** (k // 2)) if k % 2 else S.Zero


def _expint_near_zero(order: sp.Expr, u: sp.Expr, rest: sp.Expr) -> sp.Expr | None:
    if not (order.is_Integer and 0 < order < 20):
        return None
    return -sp.Ei(-u) if order == 1 else (exp(-u) - u * sp.expint(order - 1, u)) / (order - 1)


def _fresnel_s_far(u: sp.Expr, rest: sp.Expr) -> sp.Expr:
    return S.Half - cos(pi * u**2 / 2) / (pi * u) + rest / u**3


def _fresnel_c_far(u: sp.Expr, rest: sp.Expr) -> sp.Expr:
    return S.Half + sin(pi * u**2 / 2) / (pi * u) + rest / u**3


def _by_recurrence(order: sp.Expr, u: sp.Expr) -> sp.Expr | None:
    """The exponential integrals of small whole order."""
    if not (order.is_Integer and 0 < order < 20):
        return None
    return -sp.Ei(-u) if order == 1 else (exp(-u) - u * _by_recurrence(order - 1, u)) / (order - 1)


def _elliptic_term(n: int) -> sp.Expr:
    """The coefficient of m**n in K(m)."""
    return pi / 2 * (sp.binomial(2 * n, n) / 4**n) ** 2


# fmt: off
RECORDS = (
    Function("erf", flint="erf", parity=-1, inverse=sp.erfinv, is_integral=True, sign_of=itself,
             monotone=throughout(-oo, oo, -1, 1),
             asymptotic=Asymptotic(lambda u: S.One, lambda u: -exp(-(u**2)), lambda k: _erf_coefficient(k, -1)),
             code=special("special.erf({0})", "erf({0})", "erf({0})",
                          series=odd_series(lambda n: 2 / (sqrt(pi) * factorial(n // 2) * n), -1, 0.5),
                          near={oo: lambda u: 1 - sp.erfc(u, evaluate=False)})),
    Function("erfc", definition=lambda u: 1 - sp.erf(u), flint="erfc", is_integral=True,
             monotone=throughout(-oo, oo, 2, 0),
             asymptotic=Asymptotic(lambda u: S.Zero, lambda u: exp(-(u**2)), lambda k: _erf_coefficient(k, -1)),
             code=special("special.erfc({0})", "erfc({0})", "erfc({0})",
                          near={-oo: lambda u: 2 - sp.erfc(-u, evaluate=False)})),
    Function("erfi", flint="erfi", parity=-1, sign_of=itself, monotone=throughout(-oo, oo, -oo, oo),
             asymptotic=Asymptotic(lambda u: S.Zero, lambda u: exp(u**2), lambda k: _erf_coefficient(k, 1)),
             code=special("special.erfi({0})")),
    Function("erfinv", domain=lambda u: [(1 - u, ">"), (1 + u, ">")], flint="erfinv", parity=-1, inverse=sp.erf,
             sign_of=itself, monotone=throughout(-1, 1, -oo, oo), code=special("special.erfinv({0})", "erfinv({0})")),
    Function("erfcinv", domain=lambda u: [(u, ">"), (2 - u, ">")], definition=lambda u: sp.erfinv(1 - u),
             flint="erfcinv", mpmath=lambda u: mpmath.erfinv(1 - u),
             code=special("special.erfcinv({0})", "erfcinv({0})")),

    Function("Ei", domain=nonzero, flint="ei", cuts=lambda u: [u],
             monotone=lambda: (Monotone(-oo, 0, 0, -oo), Monotone(0, oo, -oo, oo)),
             asymptotic=Asymptotic(lambda u: S.Zero, exp, lambda k: factorial(k - 1) if k else S.Zero, (oo, -oo)),
             expansions={0: lambda u, rest: EulerGamma + log(abs(u)) + u + u**2 / 4 + u**3 * rest},
             code=special("special.expi({0})", "(-real(expint(-({0}))))")),
    Function("expint", 2, domain=lambda n, u: [(u, ">=")], regular=positive, flint="expint",
             monotone=lambda n: (Monotone(0, oo, 1 / (n - 1) if n > 1 else oo, 0),),
             recurrence=Recurrence(0, lambda n, u: [u, n], lambda n, u: exp(-u)), expansions={0: _expint_near_zero},
             asymptotic=Asymptotic(lambda n, u: S.Zero, lambda n, u: exp(-u) / u, lambda k, n: sp.ff(-n, k)),
             closed_form=_by_recurrence, code=Code(formula=_by_recurrence)),
    Function("Si", flint="si", is_integral=True, parity=-1, sign_of=itself,
             image=(-Rational(1852, 1000), Rational(1852, 1000)),
             derivative=lambda u: [sp.sinc(u)], removable=at_zero,
             expansions={oo: lambda u, rest: pi / 2 - cos(u) / u + 2 * rest / u**2,
                         0: lambda u, rest: u - u**3 / 18 + u**5 / 600 + u**7 * rest},
             code=special("special.sici({0})[0]")),
    Function("Ci", domain=positive, flint="ci",
             expansions={oo: lambda u, rest: sin(u) / u + 2 * rest / u**2,
                         0: lambda u, rest: EulerGamma + log(u) - u**2 / 4 + u**4 * rest},
             code=special("special.sici({0})[1]", exceeds=True)),
    Function("Shi", removable=at_zero,
             flint="shi", parity=-1, sign_of=itself, monotone=throughout(-oo, oo, -oo, oo),
             expansions={oo: lambda u, rest: (sp.Ei(u) - sp.Ei(-u)) / 2,
                         0: lambda u, rest: u + u**3 / 18 + u**5 / 600 + u**7 * rest},
             code=special("special.shichi({0})[0]")),
    Function("Chi", domain=positive, flint="chi", definition=lambda u: (sp.Ei(u) + sp.Ei(-u)) / 2,
             monotone=throughout(0, oo, -oo, oo), code=special("special.shichi({0})[1]", exceeds=True)),
    Function("fresnels", flint="fresnel_s", parity=-1, sign_of=itself, expansions={oo: _fresnel_s_far},
             code=special("special.fresnel({0})[0]")),
    Function("fresnelc", flint="fresnel_c", parity=-1, sign_of=itself, expansions={oo: _fresnel_c_far},
             code=special("special.fresnel({0})[1]")),

    Function("elliptic_k", removable=at_zero,
             domain=lambda m: [(1 - m, ">")], flint="elliptic_k", mpmath=mpmath.ellipk,
             monotone=throughout(-oo, 1, 0, oo),
             expansions={0: lambda m, rest: pi / 2 * (1 + m / 4 + 9 * m**2 / 64 + m**3 * rest),
                         1: lambda m, rest: log(16 / (1 - m)) / 2 * (1 + (1 - m) * rest)},
             code=special("special.ellipk({0})", "elliptic({0}, 1)",
                          series=Series(_elliptic_term, 0.4, lambda m: sp.elliptic_k(m) - pi / 2))),
    Function("elliptic_e", removable=at_zero,
             domain=lambda m: [(1 - m, ">=")], flint="elliptic_e", mpmath=mpmath.ellipe,
             monotone=throughout(-oo, 1, oo, 1),
             expansions={0: lambda m, rest: pi / 2 * (1 - m / 4 - 3 * m**2 / 64 + m**3 * rest),
                         1: lambda m, rest: 1 + (1 - m) * log(1 - m) * rest},
             code=special("special.ellipe({0})", "elliptic({0}, 2)",
                          series=Series(lambda n: _elliptic_term(n) / (1 - 2 * n), 0.4,
                                        lambda m: sp.elliptic_e(m) - pi / 2))),
)
# fmt: on
