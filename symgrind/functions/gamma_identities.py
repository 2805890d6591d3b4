"""Reflection and multiplication for gamma and polygamma (DLMF 5.5 and 5.15), and what follows at fractions.

The order -1 stands for the logarithm of gamma, whose identities have the same form as those of its derivatives.

>>> at_fraction(1, sp.Rational(3, 4))
-polygamma(1, 1/4) + 2*pi**2
"""

from functools import cache

import sympy as sp
from sympy import Rational, S, gamma, log, pi, polygamma, sin

_MAX_DENOMINATOR = 24
_MAX_SHIFT = 30


def _is_order(m: sp.Expr) -> bool:
    return bool(m.is_Integer and 0 <= m < 12)


def _reflection_rest(m: int, u: sp.Expr) -> sp.Expr:
    """f(u) - (-1)**m f(1 - u)."""
    if m < 0:
        return log(pi / sin(pi * u))
    rest = cotangent = sp.Dummy()
    for _ in range(m):
        rest = sp.expand(-(1 + cotangent**2) * rest.diff(cotangent))
    return -(pi ** (m + 1)) * rest.xreplace({cotangent: sp.cot(pi * u)})


def _multiplication_rest(m: int, k: int, u: sp.Expr) -> sp.Expr:
    """f(u) - Σ f((u + j)/k)/k**(m + 1), for j from 0 to k - 1."""
    if m < 0:
        return (u - S.Half) * log(k) + Rational(1 - k, 2) * (log(2) + log(pi))
    return S.Zero if m else log(k)


def gamma_reflected(u: sp.Expr) -> sp.Expr:
    return sp.exp(_reflection_rest(-1, u)) / gamma(1 - u)


def polygamma_reflected(m: sp.Expr, u: sp.Expr) -> sp.Expr | None:
    return (-1) ** m * polygamma(m, 1 - u) + _reflection_rest(int(m), u) if _is_order(m) else None


def gamma_multiplied(k: int, u: sp.Expr) -> sp.Expr:
    return sp.exp(_multiplication_rest(-1, k, u)) * sp.Mul(*(gamma((u + j) / k) for j in range(k)))


def polygamma_multiplied(k: int, m: sp.Expr, u: sp.Expr) -> sp.Expr | None:
    parts = sp.Add(*(polygamma(m, (u + j) / k) for j in range(k))) / S(k) ** (m + 1)
    return parts + _multiplication_rest(int(m), k, u) if _is_order(m) else None


def gamma_at_fraction(u: sp.Expr) -> sp.Expr | None:
    if not _is_fraction(u):
        return None
    if not 0 < u < 1:
        return gamma(u % 1) * sp.rf(u % 1, u - u % 1)
    found = at_fraction(-1, u)
    return None if found is None else sp.exp(found)


def polygamma_at_fraction(m: sp.Expr, u: sp.Expr) -> sp.Expr | None:
    if not (_is_order(m) and _is_fraction(u)):
        return None
    if 0 < u < 1:
        return at_fraction(int(m), u)
    passed = sp.Add(*((min(u, u % 1) + j) ** (-m - 1) for j in range(abs(u - u % 1))))
    return polygamma(m, u % 1) + sp.sign(u) * (-1) ** m * sp.factorial(m) * passed


def _is_fraction(u: sp.Expr) -> bool:
    return bool(u.is_Rational and 1 < u.q <= _MAX_DENOMINATOR and abs(u) < _MAX_SHIFT)


@cache
def at_fraction(m: int, u: sp.Rational) -> sp.Expr | None:
    """The value at a fraction between 0 and 1, in those at simpler ones. None if it is one of the simplest.

    The identities are linear equations between the values at all fractions with its denominator. They are solved with
    the larger denominators and numerators eliminated first, so each value has just one form.
    """
    points = sorted((Rational(j, u.q) for j in range(1, u.q + 1)), key=lambda point: (-point.q, -point.p))
    equations = [([(v, 1), (1 - v, -(S.NegativeOne**m))], _reflection_rest(m, v)) for v in points if 2 * v <= 1]
    equations += [
        ([(v, 1), *(((v + j) / k, -(S(k) ** (-m - 1))) for j in range(k))], _multiplication_rest(m, k, v))
        for k in sp.primefactors(u.q)
        for v in points
        if (v * u.q / k).is_Integer
    ]
    rows = [[sum(weight for v, weight in terms if v == point) for point in points] for terms, _ in equations]
    solved, pivots = sp.Matrix(rows).row_join(sp.eye(len(rows))).rref()
    if points.index(u) not in pivots:
        return None
    values = [S.Zero if v == u else -(log(gamma(v)) if m < 0 else polygamma(m, v)) for v in points]
    weights = solved.row(pivots.index(points.index(u)))
    return sp.Add(*(w * part for w, part in zip(weights, [*values, *(rest for _, rest in equations)], strict=True)))
