"""Taylor series whose coefficients are balls. On a small box they lose far less to cancellation than intervals do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import arb, arb_series, ctx

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.numerics.balls import (
    BALLS,
    Balls,
    RealBalls,
    by_flint,
    compare,
    enclose,
    finite,
    precision,
    real_power,
    signs_of_ball,
)
from symgrind.checker.numerics.conditions import NoValue, Signs, Unknown, Unsure
from symgrind.checker.numerics.evaluator import template
from symgrind.checker.numerics.intervals import LINE, Interval, around, plus, times, whole_power
from symgrind.checker.numerics.ranges import BITS, Box, interval
from symgrind.checker.numerics.trees import symbols_in
from symgrind.functions import Function

_ORDER = 10


class _Series(RealBalls):
    """The parts that do not hold the variable stay plain balls."""

    def power(self, node: sp.Expr) -> Callable[[Any, Any], Any]:
        def raised(base: Any, exponent: Any) -> Any:
            if isinstance(base, arb) and isinstance(exponent, arb):
                return real_power(base, exponent)
            if not node.exp.is_Integer:
                return (exponent * _requiring(base, ">").log()).exp()
            return _whole_power(base if node.exp > 0 else _requiring(base, "!=").inv(), abs(node.exp.p))

        return raised

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., Any]:
        real = BALLS.function(record, args)
        is_native = isinstance(record.flint, str) and hasattr(arb_series, record.flint) and len(args) == 1

        def composed(*values: Any) -> Any:
            if all(isinstance(value, arb) for value in values):
                return real(*values)
            at = dict(zip(args, values, strict=True))
            for u, op in [*template(record.domain, args), *((jump, "!=") for jump in template(record.jumps, args))]:
                part = self(u, at)
                _requiring(part, op if isinstance(part, arb) else op.replace(">=", ">"))
            if is_native:
                return by_flint(record, *values)
            if record.steps:
                return real(_value(values[0]))
            if record.branches or record.definition:
                return self.indirectly(record, args, *values)
            return self._by_derivative(record, args, values)

        return composed

    def _by_derivative(self, record: Function, args: tuple[sp.Expr, ...], values: Sequence[Any]) -> Any:
        """The function's own series about u(0), from its symbolic derivatives, with u - u(0) put in."""
        u = values[record.variable]
        if not all(isinstance(value, arb) for value in record.parameters(values)):
            raise Unknown(record.name)
        point = dict(zip(args, map(_value, values), strict=True))
        call = record.sympy(*args, evaluate=False)
        coefficients = [enclose(taylor_coefficient(call, args[record.variable], k), point) for k in range(u.prec)]
        step, total = arb_series([0, *u.coeffs()[1:]], prec=u.prec), arb_series([], prec=u.prec)
        for coefficient in reversed(coefficients):
            total = total * step + coefficient
        return total

    def signs(self, value: Any) -> Signs:
        """A formula is analytic only off its switches."""
        return signs_of_ball(value if isinstance(value, arb) else _requiring(value, "!=")[0])


_SERIES = _Series()


@lru_cache(maxsize=1024)
def taylor_coefficient(expr: sp.Expr, variable: sp.Symbol, k: int) -> sp.Expr:
    """The k-th derivative over k!, as a formula."""
    return sp.expand_mul(derivative(taylor_coefficient(expr, variable, k - 1), variable) / k) if k else expr


def _value(series: Any) -> arb:
    return series if isinstance(series, arb) else series[0]


def _requiring(series: Any, op: str) -> Any:
    if not compare(_value(series), op):
        raise Unsure
    return series


def _whole_power(series: arb_series, count: int) -> arb_series:
    if count < 2:
        return series if count else series * 0 + 1
    half = _whole_power(series, count // 2)
    return half * half * series if count % 2 else half * half


def taylor_coefficients(expr: sp.Expr, at: Balls, variable: sp.Symbol, count: int) -> list[arb]:
    """The first coefficients, at every point of the balls. If there are any, the formula is analytic there."""
    saved, ctx.cap = ctx.cap, count
    try:
        parts = _SERIES.trace(expr, {**at, variable: arb_series([at[variable], 1], prec=count)})
    except (ValueError, ZeroDivisionError):
        raise Unsure from None
    finally:
        ctx.cap = saved
    for part in parts:
        for coefficient in [part] if isinstance(part, arb) else part.coeffs():
            finite(coefficient)
    series = arb_series([parts[-1]], prec=count) if isinstance(parts[-1], arb) else parts[-1]
    if series.prec < count:
        raise Unsure
    return [series[index] for index in range(count)]


def taylor_range(expr: sp.Expr, box: Box, bits: int = BITS) -> Interval:
    """A polynomial in the widest symbol, with Lagrange's remainder. It is tight if the other spans are points."""
    sides = {symbol: interval(box[symbol], bits) for symbol in symbols_in(expr)}
    if not (sides and all(side.is_bounded for side in sides.values())):
        return LINE
    with precision(bits):
        whole = {symbol: side.ball for symbol, side in sides.items()}
        symbol = max(whole, key=lambda symbol: whole[symbol].rad())
        centre = whole[symbol].mid()
        try:
            last = taylor_coefficients(expr, whole, symbol, _ORDER + 1)[-1]
            first, *others = taylor_coefficients(expr, {**whole, symbol: centre}, symbol, _ORDER)
        except NoValue:
            return LINE
        total, step = around(first), plus(sides[symbol], around(-centre))
        for power, coefficient in enumerate([*others, last], 1):
            total = plus(total, times(around(coefficient), whole_power(step, power)))
        return total
