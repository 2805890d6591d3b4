"""Divided differences with no subtraction in them.

For an expression f in T, `divided(f)` is (f(T) - f(0))/T, exactly. Its rules are the classical cures for cancellation:
the conjugate for roots, expm1 and log1p, sum-to-product for sines. They give expressions to which they apply again,
and so higher differences lead to the tails of series.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from symgrind.export.forms import Remainder, Tail

T = sp.Symbol("t", positive=True)
_LONGEST_POWER = 4


@lru_cache(maxsize=4096)
def at_zero(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace({T: sp.S.Zero})


@lru_cache(maxsize=4096)
def divided(expr: sp.Expr) -> sp.Expr:
    if not expr.has(T):
        return sp.S.Zero
    if expr == T:
        return sp.S.One
    if expr.is_Add:
        return sp.Add(*map(divided, expr.args))
    if expr.is_Mul:
        return _product(*expr.as_independent(T, as_Add=False))
    if expr.is_Pow:
        return _power(*expr.args)
    if isinstance(expr, Tail | Remainder):  # its last argument is zero with T
        function, order, *start, w = expr.args
        return divided(w) * expr.func(function, order + 1, *start, w)
    (u,) = expr.args
    return RULES[type(expr)](u, at_zero(u), divided(u))


def _product(constant: sp.Expr, moving: sp.Expr) -> sp.Expr:
    if not moving.is_Mul:
        return constant * divided(moving)
    first = min(moving.args, key=lambda factor: (at_zero(factor) != 0, bool(factor.is_Pow and factor.exp.is_negative)))
    rest = sp.Mul(*(factor for factor in moving.args if factor is not first))
    return constant * (divided(first) * rest + (at_zero(first) * divided(rest) if at_zero(first) != 0 else 0))


def _power(u: sp.Expr, p: sp.Expr) -> sp.Expr:
    u0 = at_zero(u)
    if u0 == 0:
        return divided(u) * u ** (p - 1)
    if p.is_Rational and p.q <= 3 and abs(p.p) <= _LONGEST_POWER:
        if p < 0:
            return -_power(u, -p) * u**p * u0**p
        if p.q == 1:
            return divided(u) * _cofactor(u, u0, p.p)
        return _power(u, sp.Integer(p.p)) / _cofactor(u**p, u0**p, p.q)
    slope = p * _log(u, u0, divided(u))
    return u0**p * _through("exp", slope)


def _cofactor(a: sp.Expr, b: sp.Expr, n: int) -> sp.Expr:
    """(a**n - b**n)/(a - b)"""
    return sp.Add(*(a**i * b ** (n - 1 - i) for i in range(n)))


def _through(name: str, slope: sp.Expr) -> sp.Expr:
    """f(T slope)/T, for the function of this series."""
    return slope * Tail(name, 1, T * slope)


def _log(u: sp.Expr, u0: sp.Expr, du: sp.Expr) -> sp.Expr:
    return _through("log", du / u0)


Rule = Callable[[sp.Expr, sp.Expr, sp.Expr], sp.Expr]


def _sum_to_product(name: str, slope: Callable[[sp.Expr], sp.Expr], odd: bool) -> Rule:
    return lambda u, u0, du: _through(name, du) if odd and u0 == 0 else 2 * slope((u + u0) / 2) * _through(name, du / 2)


def _inverse_sine(name: str, cosine: Callable[[sp.Expr], sp.Expr], sign: int = 1) -> Rule:
    """The sine of the difference of two angles, times its conjugate."""

    def rule(u: sp.Expr, u0: sp.Expr, du: sp.Expr) -> sp.Expr:
        return sign * _through(name, du if u0 == 0 else du * (u + u0) / (u * cosine(u0) + u0 * cosine(u)))

    return rule


RULES: dict[type, Rule] = {
    **dict.fromkeys((sp.exp, expm1), lambda u, u0, du: sp.exp(u0) * _through("exp", du)),
    sp.log: _log,
    log1p: lambda u, u0, du: _log(1 + u, 1 + u0, du),
    sp.sin: _sum_to_product("sin", sp.cos, True),
    sp.cos: _sum_to_product("sin", lambda middle: -sp.sin(middle), False),
    sp.sinh: _sum_to_product("sinh", sp.cosh, True),
    sp.cosh: _sum_to_product("sinh", sp.sinh, False),
    sp.tan: lambda u, u0, du: _through("sin", du) / (sp.cos(u) * sp.cos(u0)),
    sp.tanh: lambda u, u0, du: _through("sinh", du) / (sp.cosh(u) * sp.cosh(u0)),
    sp.atan: lambda u, u0, du: _through("atan", du / (1 + u * u0)),
    sp.atanh: lambda u, u0, du: _through("atanh", du / (1 - u * u0)),
    sp.asin: _inverse_sine("asin", lambda u: sp.sqrt((1 - u) * (1 + u))),
    sp.acos: _inverse_sine("asin", lambda u: sp.sqrt((1 - u) * (1 + u)), -1),
    sp.asinh: _inverse_sine("asinh", lambda u: sp.sqrt(1 + u**2)),
    sp.acosh: _inverse_sine("asinh", lambda u: sp.sqrt((u - 1) * (u + 1))),
}
