"""Taylor forms: on a small box they lose far less to cancellation than plain intervals do."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce
from operator import add, mul

import sympy as sp
from flint import arb, arb_series, ctx

from symgrind.checker.ball_functions import NoValue, Unknown, Unsure, finite
from symgrind.checker.balls import enclose, precision
from symgrind.checker.bounds.forms import symbols_in
from symgrind.checker.bounds.intervals import ANY, LINE, Interval, Signs, around, plus, times, whole_power
from symgrind.checker.bounds.ranges import BITS, Box, interval

_ORDER = 8
_Series = Callable[[arb_series], arb_series]


def taylor_range(expr: sp.Expr, box: Box, bits: int = BITS) -> Interval:
    """A polynomial with Lagrange's remainder in one variable, the mean-value form in several."""
    sides = {symbol: interval(box[symbol], bits) for symbol in symbols_in(expr)}
    if not all(side.is_bounded for side in sides.values()):
        return LINE
    with precision(bits):
        whole = {symbol: side.ball for symbol, side in sides.items()}
        centre = {symbol: ball.mid() for symbol, ball in whole.items()}
        order = _ORDER if len(sides) == 1 else 1
        try:
            total = around(enclose(expr, centre))
            for symbol, side in sides.items():
                step = plus(side, around(-centre[symbol]))
                near = _coefficients(expr, centre, symbol, order)[1:] if order > 1 else []
                for power, coefficient in enumerate([*near, _coefficients(expr, whole, symbol, order + 1)[-1]], 1):
                    total = plus(total, times(around(coefficient), whole_power(step, power)))
        except (NoValue, ValueError, ZeroDivisionError):
            return LINE
        return total


def remainder_signs(expr: sp.Expr, box: Box, order: int) -> Signs:
    """The signs of the derivative of this order, over a closed, bounded span of the only symbol."""
    ((symbol, span),) = box.items()
    saved, ctx.cap = ctx.cap, order + 1
    try:
        with precision(BITS):
            return around(_coefficients(expr, {symbol: interval(span).ball}, symbol, order + 1)[-1]).signs
    except (NoValue, ValueError, ZeroDivisionError):
        return ANY
    finally:
        ctx.cap = saved


def _coefficients(expr: sp.Expr, at: Mapping[sp.Symbol, arb], variable: sp.Symbol, count: int) -> list[arb]:
    """Taylor coefficients at every point of the balls. That they are finite shows the formula to be analytic there."""
    known: dict[sp.Expr, arb_series] = {variable: arb_series([at[variable], 1], prec=count)}

    def of(node: sp.Expr) -> arb_series:
        if node not in known:
            known[node] = compute(node)
            for coefficient in known[node].coeffs():
                finite(coefficient)
        return known[node]

    def compute(node: sp.Expr) -> arb_series:
        if variable not in symbols_in(node):
            return arb_series([enclose(node, at)], prec=count)
        if node.is_Add or node.is_Mul:
            return reduce(add if node.is_Add else mul, map(of, node.args))
        if node.is_Pow and node.exp.is_Integer:
            return _whole_power(of(node.base) if node.exp > 0 else _inverse(of(node.base)), abs(int(node.exp)))
        if node.is_Pow:
            return (of(node.exp) * _positive(of(node.base)).log()).exp()
        if type(node) not in _FUNCTIONS or len(node.args) != 1:
            raise Unknown(type(node).__name__)
        return _FUNCTIONS[type(node)](of(node.args[0]))

    series = of(expr)
    if series.prec < count:
        raise Unsure
    return [series[index] for index in range(count)]


def _whole_power(series: arb_series, count: int) -> arb_series:
    if count < 2:
        return series if count else series * 0 + 1
    half = _whole_power(series, count // 2)
    return half * half * series if count % 2 else half * half


def _positive(series: arb_series) -> arb_series:
    if not series[0] > 0:
        raise Unsure
    return series


def _size(series: arb_series) -> arb_series:
    return _positive(-series if series[0] < 0 else series)


def _inverse(series: arb_series) -> arb_series:
    _size(series)
    return series.inv()


def _sinh(u: arb_series) -> arb_series:
    return (u.exp() - (-u).exp()) / 2


def _cosh(u: arb_series) -> arb_series:
    return (u.exp() + (-u).exp()) / 2


_FUNCTIONS: dict[type, _Series] = {
    **{getattr(sp, name): getattr(arb_series, name) for name in ("exp", "sin", "cos", "tan", "atan", "asin", "acos")},
    **{getattr(sp, name): getattr(arb_series, name) for name in ("erf", "erfc", "erfi", "gamma")},
    sp.log: lambda u: _positive(u).log(),
    sp.loggamma: lambda u: _positive(u).lgamma(),
    sp.factorial: lambda u: (u + 1).gamma(),
    sp.LambertW: arb_series.lambertw,
    sp.Si: arb_series.si,
    sp.Abs: _size,
    sp.cot: lambda u: u.cos() * _inverse(u.sin()),
    sp.sec: lambda u: _inverse(u.cos()),
    sp.csc: lambda u: _inverse(u.sin()),
    sp.sinh: _sinh,
    sp.cosh: _cosh,
    sp.tanh: lambda u: 1 - 2 * _inverse((2 * u).exp() + 1),
    sp.coth: lambda u: 1 + 2 * _inverse((2 * u).exp() - 1),
    sp.sech: lambda u: _inverse(_cosh(u)),
    sp.csch: lambda u: _inverse(_sinh(u)),
    sp.asinh: lambda u: _positive(u + _positive(u * u + 1).sqrt()).log(),
    sp.acosh: lambda u: (u + _positive(u - 1).sqrt() * (u + 1).sqrt()).log(),
    sp.atanh: lambda u: (_positive(1 + u).log() - _positive(1 - u).log()) / 2,
}
