"""Values by mpmath: a second opinion that shares no arithmetic with the proofs or the error bounds."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.ball_functions import Undefined, Unknown
from symgrind.model.roots import Root

_MAX_TERMS = 20_000
_MAX_MAGNITUDE = 10_000  # bits
_RENAMED: dict[str, Callable[..., Any]] = {
    "Add": lambda *parts: mpmath.fsum(parts),
    "Mul": lambda *parts: mpmath.fprod(parts),
    "Pow": mpmath.power,
    "Abs": abs,
    "Max": max,
    "Min": min,
    "Mod": lambda x, y: x % y,
    "ceiling": mpmath.ceil,
    "LambertW": lambda x, branch=0: mpmath.lambertw(x, int(branch)),
    "Heaviside": lambda x, at_zero: mpmath.mpf(x > 0) if x else at_zero,
    "lowergamma": lambda s, x: mpmath.gammainc(s, 0, x),
    "uppergamma": mpmath.gammainc,
    "erfcinv": lambda x: mpmath.erfinv(1 - x),
    "airyaiprime": lambda x: mpmath.airyai(x, derivative=1),
    "airybiprime": lambda x: mpmath.airybi(x, derivative=1),
    "elliptic_k": mpmath.ellipk,
    "elliptic_e": mpmath.ellipe,
    "Equality": lambda a, b: a == b,
    "Unequality": lambda a, b: a != b,
    "StrictLessThan": lambda a, b: a < b,
    "LessThan": lambda a, b: a <= b,
    "StrictGreaterThan": lambda a, b: a > b,
    "GreaterThan": lambda a, b: a >= b,
    "And": lambda *parts: all(parts),
    "Or": lambda *parts: any(parts),
    "Not": lambda part: not part,
}


def number(value: Any) -> mpmath.mpf:
    return mpmath.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else mpmath.mpf(value)


def approximate(expr: sp.Expr, at: Mapping[sp.Symbol, Any]) -> mpmath.mpf:
    """The real value at mpmath's current precision. Raises Undefined if there is none, and Unknown if it cannot say."""
    try:
        return _value(expr, {symbol: number(value) for symbol, value in at.items()})
    except (ZeroDivisionError, ValueError, OverflowError, mpmath.libmp.NoConvergence):
        raise Undefined from None


def _value(expr: sp.Basic, known: dict[sp.Basic, Any]) -> Any:
    if expr not in known:
        value = _compute(expr, known)
        if isinstance(value, mpmath.mpc):
            if value.imag:
                raise Undefined
            value = value.real
        if expr.args and not isinstance(value, bool) and not mpmath.isfinite(value):
            raise Undefined
        known[expr] = value
    return known[expr]


def _compute(expr: sp.Basic, known: dict[sp.Basic, Any]) -> Any:
    if expr.is_Rational:
        return mpmath.mpf(expr.p) / expr.q
    if expr in (sp.zoo, sp.nan, sp.I):
        raise Undefined
    if expr.is_NumberSymbol or expr.is_Number:
        return mpmath.mpf(expr._to_mpmath(mpmath.mp.prec))
    if expr in (sp.true, sp.false):
        return bool(expr)
    if isinstance(expr, sp.Piecewise):
        for value, condition in expr.args:
            if _value(condition, known):
                return _value(value, known)
        raise Undefined
    if isinstance(expr, Root | sp.Integral | sp.Sum | sp.Product):
        return _over_range(expr, known)
    name = type(expr).__name__
    function = _RENAMED.get(name) or (expr.is_Function and getattr(mpmath, name.lower(), None))
    if not function or isinstance(expr, sp.core.function.AppliedUndef):
        raise Unknown(name)
    args = [_value(arg, known) for arg in expr.args]
    if (expr.is_Pow or expr.is_Function) and _MAX_MAGNITUDE < mpmath.mag(args[-1]) < mpmath.inf and name != "log":
        raise Unknown("so large an argument")  # reducing it by log 2 or by pi would take all its digits
    return function(*args)


def _over_range(expr: sp.Expr, known: dict[sp.Basic, Any]) -> Any:
    if isinstance(expr, Root):
        body, variable, *ends = expr.args
    else:
        *inner, (variable, *ends) = expr.limits
        body = expr.func(expr.function, *inner) if inner else expr.function
    if len(ends) != 2:
        raise Unknown("an indefinite integral")
    low, high = (_value(end, known) for end in ends)
    outer = {symbol: value for symbol, value in known.items() if symbol.is_Symbol}

    def function(x: Any) -> Any:
        return _value(body, {**outer, variable: mpmath.mpf(x)})

    if isinstance(expr, Root):
        return bracketed_root(function, low, high)
    if isinstance(expr, sp.Integral):
        return mpmath.quad(function, [low, high])
    if not -1 <= high - low < _MAX_TERMS or low != int(low) or high != int(high):
        raise Unknown("a sum of so many terms")
    return (mpmath.fsum if isinstance(expr, sp.Sum) else mpmath.fprod)(map(function, range(int(low), int(high) + 1)))


def bracketed_root(function: Callable[[Any], Any], low: Any, high: Any) -> mpmath.mpf:
    """Halve the bracket until the secant method is safe in it."""
    sign = mpmath.sign(function(low))
    if sign * function(high) > 0:
        raise Undefined
    for _ in range(300):
        if abs(high - low) < 1e-6 * abs(high):
            break
        middle = (low + high) / 2
        low, high = (middle, high) if sign * function(middle) > 0 else (low, middle)
    f_low, f_high = function(low), function(high)
    for _ in range(60):
        if f_low == f_high or abs(high - low) <= 4 * mpmath.eps * abs(high):
            break
        low, f_low, high = high, f_high, high - f_high * (high - low) / (f_high - f_low)
        f_high = function(high)
    return high
