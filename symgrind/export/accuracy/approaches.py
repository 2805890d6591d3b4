"""The limits that a point may be near: something is small, large, or close to something else."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import sympy as sp
from sympy.codegen.cfunctions import expm1

from symgrind.export.accuracy.differences import T
from symgrind.export.forms import Held, Tail

Value = Callable[[sp.Expr], float]  # at the point
_SMALL = 0.2
_EXTREME = 1e50
_LARGE_EXPONENT = 2.0
_IN_EXP = {
    sp.sinh: lambda e: (e - 1 / e) / 2,
    sp.cosh: lambda e: (e + 1 / e) / 2,
    sp.tanh: lambda e: (e - 1 / e) / (e + 1 / e),
    expm1: lambda e: e - 1,
}


class Approach(NamedTuple):
    expr: sp.Expr  # in terms of T, which goes to zero
    value: sp.Expr  # what T stands for; 1 if it only marks the small terms


Way = Callable[[sp.Expr], Approach]


def ways(expr: sp.Expr, value: Value) -> Iterator[Way]:
    """Each way can be applied to `expr`, or to a larger expression around it."""
    symbols = sorted(expr.free_symbols, key=str)
    sign = {symbol: -1 if value(symbol) < 0 else 1 for symbol in symbols}
    roots = {power.base for power in expr.atoms(sp.Pow) if power.exp.is_Rational and power.exp.q == 2}
    yield _putting(dict(_small_terms(expr, value)), sp.S.One)
    for x in symbols:
        for power in (1, -1, 2, -2) if any(base.has(x) for base in roots) else (1, -1):
            yield _putting({x: sign[x] * T**power}, (sign[x] * x) ** sp.Rational(1, power))
        for centre in _centres(x, expr, value):
            side = -1 if value(x - centre) < 0 else 1
            yield _putting({x: centre + side * T}, side * Held(x - centre))
    for power in (1, -1):
        together = [x for x in symbols if 0 < abs(value(x)) ** power < _SMALL]
        if len(together) > 1:
            yield _putting({x: T**power * x for x in together}, sp.S.One)
    extreme = [x for x in symbols if not 1 / _EXTREME < abs(value(x)) < _EXTREME]
    for group in dict.fromkeys((tuple(extreme), tuple(symbols))) if extreme else ():
        largest = sp.Max(*map(sp.Abs, group))
        yield _putting({x: Held(x / largest) * T for x in group}, largest)
    inner = _arguments(expr)
    for a, b in combinations([u for u in inner if not u.is_Symbol], 2):
        if _is_near(value(a), value(b)):
            yield _putting({a: b + T * sp.factor_terms(sp.expand(a - b))}, sp.S.One)
    exponents = [power.args[0] for power in _exponential(expr, value).atoms(sp.exp) if _is_large(power.args[0], value)]
    for u in sorted(exponents, key=lambda u: (abs(value(u)), sp.default_sort_key(u)))[:2]:
        yield lambda whole, u=u: _in_exponentials(whole, -u if value(u) < 0 else u, value)  # type: ignore[misc]


def _putting(values: dict[sp.Expr, sp.Expr], value: sp.Expr) -> Way:
    return lambda expr: Approach(expr.xreplace(values), value)


def _is_near(a: float, b: float) -> bool:
    return math.isfinite(a) and abs(a - b) < _SMALL * abs(a)


def _centres(x: sp.Symbol, expr: sp.Expr, value: Value) -> list[sp.Expr]:
    """Constants, and other parts of the expression, that `x` is close to."""
    parts = [part for part in dict.fromkeys(sp.preorder_traversal(expr)) if isinstance(part, sp.Expr)]
    known = [sp.S.One, *(part for part in parts if not part.has(x) and (part.is_Atom or part.is_Mul))]
    if expr.has(sp.sin, sp.cos, sp.tan) and abs(value(x)) < 100:
        known.append(sp.pi / 4 * round(value(x) / math.pi * 4))
    near = [side * part for part in known for side in (1, -1) if _is_near(value(x), side * value(part))]
    return sorted(dict.fromkeys(near), key=lambda centre: abs(value(x - centre)))[:2]


def _small_terms(expr: sp.Expr, value: Value) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """The outermost sums that have small terms, and the small arguments of functions, each with T as a mark."""
    if expr.is_Add:
        sizes = [abs(value(term)) for term in expr.args]
        small = [size < _SMALL * max(sizes) for size in sizes]
        marked = [
            T * term if is_small else term.xreplace(dict(_small_terms(term, value)))
            for term, is_small in zip(expr.args, small, strict=True)
        ]
        yield expr, sp.Add(*marked)
    elif (
        expr.is_Function and len(expr.args) == 1 and not isinstance(expr, sp.log) and abs(value(expr.args[0])) < _SMALL
    ):
        yield expr, expr.func(T * expr.args[0])
    elif expr.is_Mul or expr.is_Pow or (expr.is_Function and not isinstance(expr, sp.Piecewise)):
        for part in expr.args:
            yield from _small_terms(part, value)


def _arguments(expr: sp.Expr) -> list[sp.Expr]:
    calls = [
        node for node in sp.preorder_traversal(expr) if isinstance(node, sp.Expr) and (node.is_Function or node.is_Pow)
    ]
    return list(dict.fromkeys(call.args[0] for call in calls if isinstance(call.args[0], sp.Expr)))[:6]


def _is_large(exponent: sp.Expr, value: Value) -> bool:
    return bool(exponent.free_symbols) and _LARGE_EXPONENT < abs(value(exponent)) < math.inf


def _exponential(expr: sp.Expr, value: Value) -> sp.Expr:
    """With `exp` written out in all that is exponentially large or small."""
    if isinstance(expr, Tail) and _is_large(expr.args[-1], value):
        return _exponential(expr.direct, value)
    if not expr.args or not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function):
        return expr
    if isinstance(expr, sp.Piecewise):
        return expr
    expr = expr.func(*(_exponential(part, value) for part in expr.args))
    if type(expr) in _IN_EXP and _is_large(expr.args[0], value):
        return _IN_EXP[type(expr)](sp.exp(expr.args[0]))
    if expr.is_Pow and not expr.exp.is_Number and _is_large(expr.exp * sp.log(expr.base), value):
        return sp.exp(expr.exp * sp.log(expr.base), evaluate=False)
    if isinstance(expr, sp.gamma) and value(expr.args[0]) > 20:
        return sp.exp(sp.loggamma(expr.args[0]))
    return expr


def _in_exponentials(expr: sp.Expr, exponent: sp.Expr, value: Value) -> Approach:
    written = _exponential(expr, value)
    powers = {e: T ** sp.cancel(-e.args[0] / exponent) for e in written.atoms(sp.exp) if _is_large(e.args[0], value)}
    return Approach(written.xreplace(powers), sp.exp(-exponent))
