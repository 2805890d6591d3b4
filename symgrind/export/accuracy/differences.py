"""Divided differences with no subtraction in them.

For an expression f in T, `divided(f)` is (f(T) - f(0))/T, exactly. Its rules are the classical cures for cancellation:
the conjugate for roots, and those in the functions' records, such as expm1 and sum-to-product. They give expressions to
which they apply again, and so higher differences lead to the tails of series.
"""

from __future__ import annotations

from functools import lru_cache

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from symgrind.export.forms import Remainder, Tail
from symgrind.export.operations import key_of
from symgrind.functions import record_of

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
    if isinstance(expr, expm1 | log1p):
        return divided(sp.exp(u, evaluate=False) if isinstance(expr, expm1) else sp.log(1 + u, evaluate=False))
    record = record_of(expr)
    assert record and record.code and record.code.difference
    if record.code.series and at_zero(u) == record.code.series.centre:
        return _through(key_of(record), divided(u))
    scale, name, rate = record.code.difference(u, at_zero(u))
    return scale * _through(name, rate * divided(u))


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
    slope = p * _through("log", divided(u) / u0)
    return u0**p * _through("exp", slope)


def _cofactor(a: sp.Expr, b: sp.Expr, n: int) -> sp.Expr:
    """(a**n - b**n)/(a - b)"""
    return sp.Add(*(a**i * b ** (n - 1 - i) for i in range(n)))


def _through(name: str, slope: sp.Expr) -> sp.Expr:
    """f(T slope)/T, for the function of this series."""
    return slope * Tail(name, 1, T * slope)
