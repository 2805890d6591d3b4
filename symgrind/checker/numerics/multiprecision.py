"""Values by mpmath: a second opinion that shares no arithmetic with the proofs or the error bounds."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.numerics.conditions import Signs, Undefined, Unknown
from symgrind.checker.numerics.evaluator import Evaluator
from symgrind.functions import Function
from symgrind.model.roots import Root

_MAX_TERMS = 20_000
_MAX_MAGNITUDE = 10_000  # bits


def number(value: Any) -> mpmath.mpf:
    return mpmath.mpf(value.numerator) / value.denominator if isinstance(value, Fraction) else mpmath.mpf(value)


def approximate(expr: sp.Expr, at: Mapping[sp.Symbol, Any]) -> mpmath.mpf:
    """The real value at mpmath's current precision. Raises Undefined if there is none, and Unknown if it cannot say."""
    try:
        return _MPMATH(expr, {symbol: number(value) for symbol, value in at.items()})
    except (ZeroDivisionError, ValueError, OverflowError, mpmath.libmp.NoConvergence):
        raise Undefined from None


def _real(function: Callable[..., Any], *args: Any) -> mpmath.mpf:
    if function is not mpmath.log and _MAX_MAGNITUDE < mpmath.mag(args[-1]) < mpmath.inf:
        raise Unknown("so large an argument")  # reducing it by log 2 or by pi would take all its digits
    value = function(*args)
    if not mpmath.isfinite(value) or abs(mpmath.im(value)) > 1000 * mpmath.eps * abs(value):
        raise Undefined
    return mpmath.re(value)


class _Multiprecision(Evaluator[Any]):
    def constant(self, node: sp.Expr) -> Callable[[Any], Any]:
        if node.is_Rational:
            return lambda at: mpmath.mpf(node.p) / node.q
        if node is sp.nan or not (node.is_NumberSymbol or node.is_Number):
            return partial(self.either, [None])
        return lambda at: mpmath.mpf(node._to_mpmath(mpmath.mp.prec))

    def power(self, node: sp.Expr) -> Callable[[Any, Any], Any]:
        return partial(_real, mpmath.power)

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., Any]:
        return partial(_real, mpmath.log if record.name == "log" else record.by_mpmath)

    def signs(self, value: Any) -> Signs:
        return Signs((int(mpmath.sign(value)),))

    def other(self, node: sp.Expr, at: Any) -> Any:
        if isinstance(node, Root):
            body, variable, *ends = node.args
        elif isinstance(node, sp.Integral | sp.Sum | sp.Product):
            *inner, (variable, *ends) = node.limits
            body = node.func(node.function, *inner) if inner else node.function
        else:
            raise Unknown(type(node).__name__)
        if len(ends) != 2:
            raise Unknown("an indefinite integral")
        low, high = (self(end, at) for end in ends)

        def function(x: Any) -> Any:
            return self(body, {**at, variable: mpmath.mpf(x)})

        if isinstance(node, Root):
            return bracketed_root(function, low, high)
        if isinstance(node, sp.Integral):
            return mpmath.quad(function, [low, high])
        if not -1 <= high - low < _MAX_TERMS or low != int(low) or high != int(high):
            raise Unknown("a sum of so many terms")
        return (mpmath.fsum if isinstance(node, sp.Sum) else mpmath.fprod)(
            map(function, range(int(low), int(high) + 1))
        )


_MPMATH = _Multiprecision()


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
