"""The value of one symbol at which a sum or a function vanishes, if the point in hand is near such a place."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import sympy as sp

from symgrind.checker import size
from symgrind.export.forms import exact
from symgrind.functions import record_of

Value = Callable[[sp.Expr], float]  # at the point
SMALL = 0.2
_LARGEST = 40  # nodes, of a sum whose zero is sought
_MOST = 3


def is_near(a: float, b: float) -> bool:
    return math.isfinite(a) and abs(a - b) < SMALL * abs(a)


def centres(expr: sp.Expr, value: Value) -> list[tuple[sp.Symbol, sp.Expr]]:
    """Symbols, each with a formula in the others that it is close to. The closest come first."""
    plain = exact(expr)
    symbols = sorted(plain.free_symbols, key=lambda x: (_count(x, plain), x.name))
    found: dict[tuple[sp.Symbol, sp.Expr], float] = {}
    for part in dict.fromkeys(_vanishing(plain, value)):
        solved = ((x, centre) for x in symbols if part.has(x) for centre in _solutions(part, x, value))
        near = [(x, c) for x, c in solved if not c.has(sp.I, sp.nan, sp.zoo) and is_near(value(x), value(c))]
        if near:
            x, centre = min(near, key=lambda pair: size(pair[1]))
            found[x, centre] = abs(value(x - centre) / value(x))
    distinct = {frozenset((x - c, c - x)): (x, c) for x, c in found}.values()
    return sorted(distinct, key=lambda pair: (round(math.log10(found[pair] or 1e-99) / 2), size(pair[1])))[:_MOST]


def _count(x: sp.Symbol, expr: sp.Basic) -> int:
    return sum(part == x for part in sp.preorder_traversal(expr))


def _vanishing(expr: sp.Expr, value: Value) -> Iterator[sp.Expr]:
    """The differences that are small against their terms, inner ones first."""
    for part in sp.postorder_traversal(expr):
        if not isinstance(part, sp.Expr) or not part.free_symbols or size(part) > _LARGEST:
            continue
        if part.is_Add and abs(value(part)) < SMALL * max(abs(value(term)) for term in part.args):
            yield part
        elif isinstance(part, sp.sin | sp.cos | sp.tan) and 1 < abs(angle := value(part.args[0])) < 100:
            quarters = round(angle / math.pi * 4)
            yield from [part.args[0] - quarters * sp.pi / 4] * (abs(angle - quarters * math.pi / 4) < SMALL / 4)
        elif (record := record_of(part)) and record.code:
            u, series = part.args[record.variable], record.code.series
            places = [*record.code.near, *([series.centre] if series else [])]
            places += [-place for place in places if record.parity]
            yield from (u - place for place in places if is_near(float(place), value(u)))


def _solutions(part: sp.Expr, x: sp.Symbol, value: Value) -> Iterator[sp.Expr]:
    """Values of x at which the part is zero."""
    if _count(x, part) == 1:
        if (centre := _isolated(part, sp.S.Zero, x, value)) is not None:
            yield centre
        return
    if not math.isfinite(value(x)):
        return
    guesses = [sp.Rational(Fraction(value(x)).limit_denominator(most)) for most in (1, 100)]
    guesses += [side * other for other in sorted(part.free_symbols - {x}, key=str) for side in (1, -1)]
    guesses = [
        c for c in dict.fromkeys(guesses) if is_near(value(x), value(c)) and value(_unevaluated(part, x, c)) == 0
    ]
    yield from guesses
    if not guesses and part.is_polynomial(x):
        start, first, second = (part.xreplace({x: sp.Integer(n)}) for n in range(3))
        if math.isclose(value(first - start), value(second - first), rel_tol=1e-12):  # it is linear
            yield -start / (first - start)


def _unevaluated(part: sp.Expr, x: sp.Symbol, centre: sp.Expr) -> sp.Expr:
    """SymPy would work out gamma(10**12) to its last digit."""
    with sp.evaluate(False):
        return part.xreplace({x: centre})


def _isolated(side: sp.Expr, other: sp.Expr, x: sp.Symbol, value: Value) -> sp.Expr | None:
    """Solve `side = other`, where x stands once."""
    while side != x:
        inner = next(part for part in side.args if part.has(x))
        rest = [part for part in side.args if part is not inner]
        if side.is_Add:
            other -= sp.Add(*rest)
        elif side.is_Mul:
            other /= sp.Mul(*rest)
        elif side.is_Pow and inner is side.exp:
            other = sp.log(other) / sp.log(side.base)
        elif side.is_Pow:
            sign = -1 if value(inner) < 0 else 1
            other = sign * (other * sign**side.exp) ** (1 / side.exp)
        elif (record := record_of(side)) and record.inverse and not rest:
            other = record.inverse(other)
        else:
            return None
        side = inner
    return other
