"""The limits that a point may be near: something is small, large, or close to something else."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import sympy as sp

from symgrind.export.accuracy.algebra import plain_ratio
from symgrind.export.accuracy.centres import SMALL, Value, centres, is_near
from symgrind.export.accuracy.differences import T
from symgrind.export.accuracy.growth import exponential, is_large
from symgrind.export.accuracy.reference import Point, bits_lost
from symgrind.export.forms import Held, exact

_EXTREME = 1e50
_CANCELLING = 6  # bits
_SHRINK = 8


class Approach(NamedTuple):
    expr: sp.Expr  # in terms of T, which goes to zero
    value: sp.Expr  # what T stands for; 1 if it only marks the small terms
    put: dict[sp.Expr, sp.Expr]  # what was put in place of what


Way = Callable[[sp.Expr], Approach]


def ways(expr: sp.Expr, value: Value, point: Point) -> Iterator[Way]:
    """The likelier ones first. Each can be applied to `expr`, or to a larger expression around it."""
    symbols = sorted(expr.free_symbols, key=str)
    lost = bits_lost(exact(expr), point)
    if lost < _CANCELLING:
        yield from _against_overflow(expr, symbols, value)
    near = centres(expr, value)
    yield from (_towards(x, centre, value) for x, centre in near)
    yield _putting(dict(_small_terms(expr, value)), sp.S.One)
    # Where a sum cancels, those limits are worth a try in which it cancels more, and those that are already near.
    limits = sorted(
        ((x, p) for x in symbols for p in (1, -1)), key=lambda to: to[1] * math.log(abs(value(to[0])) or 1e-300)
    )
    likely = [
        (x, p)
        for x, p in limits
        if lost < _CANCELLING or bits_lost(exact(expr), {**point, x: point[x] / _SHRINK**p}) > lost + 1
    ]
    yield from (way for x, power in likely for way in _to_limit(x, power, expr, value))
    for power in (1, -1):
        together = {x: T**power * x for x in symbols if _is_small(value(x), power)}
        together |= {x: c + T * Held(x - c) for x, c in _meeting(symbols, near, value) if power > 0}
        if len(together) > 1:
            yield _putting(together, sp.S.One)
    for a, b in combinations([u for u in _arguments(expr) if not u.is_Symbol], 2):
        if is_near(value(a), value(b)):
            yield _putting({a: b + T * sp.factor_terms(sp.expand_mul(a - b))}, sp.S.One)
    if lost >= _CANCELLING:
        yield from _against_overflow(expr, symbols, value)
    for x, power in limits:
        yield from _to_limit(x, power, expr, value) if (x, power) not in likely and _is_small(value(x), power) else ()
    ones = [(x, one) for x in symbols for one in (sp.S.One, -sp.S.One) if is_near(value(x), float(one))]
    yield from (_towards(x, one, value) for x, one in ones if (x, one) not in near)


def _is_small(value: float, power: int) -> bool:
    return 0 < abs(value) < SMALL if power > 0 else abs(value) > 1 / SMALL


def _towards(x: sp.Symbol, centre: sp.Expr, value: Value) -> Way:
    side = -1 if value(x - centre) < 0 else 1
    return _putting({x: centre + side * T}, side * Held(x - centre))


def _to_limit(x: sp.Symbol, power: int, expr: sp.Expr, value: Value) -> Iterator[Way]:
    """To zero, or for the power -1 to infinity. Under a root, x is also taken as a square."""
    sign = -1 if value(x) < 0 else 1
    roots = [p.base for p in expr.atoms(sp.Pow) if p.exp.is_Rational and p.exp.q == 2 and p.base.has(x)]
    for own in (power, 2 * power) if any(base.xreplace({x: -x}) != base for base in roots) else (power,):
        yield _putting({x: sign * T**own}, (sign * x) ** sp.Rational(1, own))


def _putting(values: dict[sp.Expr, sp.Expr], value: sp.Expr) -> Way:
    return lambda expr: Approach(expr.xreplace(values), value, values)


def _meeting(
    symbols: list[sp.Symbol], near: list[tuple[sp.Symbol, sp.Expr]], value: Value
) -> list[tuple[sp.Symbol, sp.Expr]]:
    """Centres that can be approached at once: no symbol that moves stands in another's centre."""
    chosen: list[tuple[sp.Symbol, sp.Expr]] = []
    for x, centre in [*((y, x) for x, y in combinations(symbols, 2) if is_near(value(x), value(y))), *near]:
        if not any(x == y or centre.has(y) or other.has(x) for y, other in chosen):
            chosen += [(x, centre)] * (centre.is_Symbol or (x, centre) == near[0])
    return chosen


def _against_overflow(expr: sp.Expr, symbols: list[sp.Symbol], value: Value) -> Iterator[Way]:
    """Dividing by what is largest."""
    extreme = [x for x in symbols if not 1 / _EXTREME < abs(value(x)) < _EXTREME]
    sums = [part for part in sp.postorder_traversal(expr) if part.is_Add and part.free_symbols & set(extreme)]
    groups = sorted((tuple(x for x in symbols if part.has(x)) for part in sums), key=len)
    for group in dict.fromkeys((*groups[:2], tuple(extreme), tuple(symbols))) if extreme else ():
        largest = sp.Max(*map(sp.Abs, group))
        yield _putting({x: Held(x / largest) * T for x in group}, largest)
    exponents = [power.args[0] for power in exponential(expr, value).atoms(sp.exp) if is_large(power.args[0], value)]
    sizes = {u if value(u) > 0 else -u for u in exponents}
    for u in sorted(sizes, key=lambda u: (value(u), sp.default_sort_key(u)))[:2]:
        yield lambda whole, u=u: _in_exponentials(whole, u, value)  # type: ignore[misc]


def _small_terms(expr: sp.Expr, value: Value) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """The outermost sums that have small terms, and the small arguments of functions, each with T as a mark."""
    if expr.is_Add:
        sizes = [abs(value(term)) for term in expr.args]
        small = [size < SMALL * max(sizes) for size in sizes]
        marked = [
            T * term if is_small else term.xreplace(dict(_small_terms(term, value)))
            for term, is_small in zip(expr.args, small, strict=True)
        ]
        yield expr, sp.Add(*marked)
    elif expr.is_Function and len(expr.args) == 1 and not isinstance(expr, sp.log) and abs(value(expr.args[0])) < SMALL:
        yield expr, expr.func(T * expr.args[0])
    elif expr.is_Mul or expr.is_Pow or (expr.is_Function and not isinstance(expr, sp.Piecewise)):
        for part in expr.args:
            yield from _small_terms(part, value)


def _arguments(expr: sp.Expr) -> list[sp.Expr]:
    calls = [
        node for node in sp.preorder_traversal(expr) if isinstance(node, sp.Expr) and (node.is_Function or node.is_Pow)
    ]
    return list(dict.fromkeys(call.args[0] for call in calls if isinstance(call.args[0], sp.Expr)))[:6]


def _in_exponentials(expr: sp.Expr, exponent: sp.Expr, value: Value) -> Approach:
    written = exponential(expr, value)
    powers = {e: T ** plain_ratio(-e.args[0] / exponent) for e in written.atoms(sp.exp) if is_large(e.args[0], value)}
    return Approach(written.xreplace(powers), sp.exp(-exponent), {})
