"""Changes of variable. Each is smooth and strictly monotone on its segment, so it keeps both convergence and value.

Each function here yields ways to write one integral as a sum of others.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.expressions.rewriting import applied
from symgrind.checker.numerics.trees import INFINITE, calls_in, size
from symgrind.checker.provers.integrals.fundamental import at_end, converges
from symgrind.checker.provers.integrals.products import factored, monomials, powers_of, strict_sign, terms_of, unfolded
from symgrind.checker.provers.integrals.singularities import Segment
from symgrind.checker.provers.limits.parameters import Parameters

Piece = tuple[Segment, sp.Expr]
_CIRCULAR = (sp.tan, sp.cot, sp.sec, sp.csc)
_HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)
_QUARTER = sp.pi / 2
_MAX_QUARTERS = 200
# One of each serves for all, so that equal integrals are seen to be equal.
_POSITIVE, _REAL = sp.Dummy("t", positive=True), sp.Dummy("t", real=True)
_Formula = Callable[[sp.Symbol], sp.Expr]


def changed(
    piece: Piece, ends: tuple[sp.Expr, sp.Expr], old: _Formula, side: int, body: _Formula | None = None
) -> Piece:
    """With x = old(t), which rises for the side 1, and t between the `ends`. `body` is the integrand in t, if given."""
    (part, formula), (low, high) = piece, ends[::side]
    t = _POSITIVE if part.given.shows(low, ">=") else _REAL
    inside = body(t) if body else substituted(formula, {part.variable: old(t)})
    return Segment(t, low, high, part.given), inside * side * derivative(old(t), t)


def renamed(piece: Piece) -> Piece:
    return changed(piece, (piece[0].low, piece[0].high), lambda t: t, 1)


def _linear(piece: Piece, origin: sp.Expr, unit: sp.Expr, side: int, ends: tuple[sp.Expr, sp.Expr]) -> Piece:
    """With x = origin + side*unit*t, and t rising between the ends."""
    part, formula = changed(piece, ends[::side], lambda t: origin + side * unit * t, side)
    kinds = (sp.sin, sp.cos, *_CIRCULAR)
    return part, formula.replace(lambda u: isinstance(u, kinds), lambda u: u.func(sp.expand_mul(u.args[0])))


def _folded(piece: Piece, pieces: list[Piece]) -> Iterator[list[Piece]]:
    """Those with the same range are added up. Infinities must not cancel in that."""
    sums: dict[tuple[sp.Expr, sp.Expr], list[Piece]] = defaultdict(list)
    for part, formula in pieces:
        sums[part.low, part.high].append((part, formula))
    if len(sums) == len(pieces) or converges(piece[1], piece[0]):
        yield [(same[0][0], sp.Add(*(formula for _, formula in same))) for same in sums.values()]


def by_symmetry(piece: Piece) -> Iterator[list[Piece]]:
    """A range that is symmetric about 0, folded there."""
    part = piece[0]
    if part.low == -part.high:
        yield from _folded(
            piece, [_linear(piece, sp.S.Zero, sp.S.One, side, (sp.S.Zero, part.high)) for side in (1, -1)]
        )


def _rates(formula: sp.Expr, x: sp.Symbol, *kinds: type[sp.Expr]) -> dict[sp.Expr, sp.Expr]:
    """The calls of these kinds whose argument is linear in x, each with its slope."""
    slopes = {call: derivative(call.args[0], x) for call, _ in calls_in(formula) if call.func in kinds}
    return {call: slope for call, slope in slopes.items() if slope != 0 and not slope.has(x)}


def _common_rate(rates: list[sp.Expr], given: Parameters) -> sp.Expr | None:
    """The greatest positive number of which each is a whole multiple."""
    ratios = [rate / rates[0] for rate in rates]
    if not (rates and all(ratio.is_Rational for ratio in ratios) and (side := strict_sign(rates[0], given))):
        return None
    return side * rates[0] * sp.gcd_list(ratios) if max(abs(r.p) + r.q for r in ratios) < 24 else None


def by_quarter_turns(piece: Piece) -> Iterator[list[Piece]]:
    """Each quarter of a period is laid on the first."""
    part, x = piece[0], piece[0].variable
    rate = _common_rate(list(_rates(piece[1], x, sp.sin, sp.cos, *_CIRCULAR).values()), part.given)
    if rate is None or part.low in INFINITE or part.high in INFINITE:
        return
    low, high = (sp.expand_mul(rate * end / _QUARTER) for end in (part.low, part.high))
    if low.free_symbols or high.free_symbols:
        return
    first, last = applied("floor", low), applied("ceiling", high)
    if not (first.is_Integer and last.is_Integer and last - first <= _MAX_QUARTERS) or (rate, first, last) == (1, 0, 1):
        return
    pieces = []
    for k in range(first, last):
        origin, side = (k + 1, -1) if k % 2 else (k, 1)
        start, stop = (low if k == first else sp.S(k), high if k == last - 1 else sp.S(k + 1))[::side]
        ends = sp.expand_mul(side * (start - origin) * _QUARTER), sp.expand_mul(side * (stop - origin) * _QUARTER)
        pieces.append(_linear(piece, origin * _QUARTER / rate, 1 / rate, side, ends))
    yield from _folded(piece, pieces)


# The new variable as a function of the angle; the angle, its sine and its cosine in that variable; and if it rises.
_ANGLES: tuple[tuple[_Formula, _Formula, _Formula, _Formula, int], ...] = (
    (sp.sin, sp.asin, lambda t: t, lambda t: sp.sqrt(1 - t**2), 1),
    (sp.cos, sp.acos, lambda t: sp.sqrt(1 - t**2), lambda t: t, -1),
    (sp.tan, sp.atan, lambda t: t / sp.sqrt(1 + t**2), lambda t: 1 / sp.sqrt(1 + t**2), 1),
    (
        lambda u: sp.tan(u / 2),
        lambda t: 2 * sp.atan(t),
        lambda t: 2 * t / (1 + t**2),
        lambda t: (1 - t**2) / (1 + t**2),
        1,
    ),
)


def by_angle(piece: Piece) -> Iterator[list[Piece]]:
    """Within the first quarter turn: the sine, cosine or a tangent is the new variable. The simplest come first."""
    part, x = piece[0], piece[0].variable
    formula = unfolded(piece[1], x, _CIRCULAR)
    rates = _rates(formula, x, sp.sin, sp.cos)
    if _common_rate(list(rates.values()), part.given) != 1:
        return
    if not (part.given.shows(part.low, ">=") and part.high != sp.oo and part.given.shows(_QUARTER - part.high, ">=")):
        return
    formula, found = formula.xreplace({call: sp.expand_trig(call) for call in rates}), []
    for new, old, sine, cosine, side in _ANGLES:

        def body(t: sp.Symbol, parts: tuple[_Formula, ...] = (sine, cosine, old)) -> sp.Expr:
            values = {u: value(t) for u, value in zip((sp.sin(x), sp.cos(x), x), parts, strict=True)}
            return rewritten(formula.xreplace(values))

        low, high = (new(end).xreplace({sp.zoo: sp.oo}) for end in (part.low, part.high))
        on, inside = changed(piece, (low, high), old, side, body)
        found.append((on, factored(inside, on)))
    found.sort(key=lambda new: (not new[1].is_rational_function(new[0].variable), size(new[1])))
    yield from ([new] for new in found[:3])


def by_exponential(piece: Piece) -> Iterator[list[Piece]]:
    """t = exp(-rate*x), where an exponential is more than a factor."""
    part, x = piece[0], piece[0].variable
    formula = unfolded(piece[1], x, _HYPERBOLIC)
    inner = sp.Tuple(*(base for term in terms_of(formula, x) for base in powers_of(term, x)[1]))
    if (rate := _common_rate(list(_rates(inner, x, sp.exp).values()), part.given)) is None:
        return

    def body(t: sp.Symbol) -> sp.Expr:
        powers = {u: u.subs(x, 0) * t ** (-slope / rate) for u, slope in _rates(formula, x, sp.exp).items()}
        return rewritten(formula.xreplace({**powers, x: -sp.log(t) / rate}))

    low, high = (sp.exp(-end if end in INFINITE else -rate * end) for end in (part.low, part.high))
    on, inside = changed(piece, (low, high), lambda t: -sp.log(t) / rate, -1, body)
    yield [(on, factored(inside, on))]


def by_logarithm(piece: Piece) -> Iterator[list[Piece]]:
    """t = -log(x), where that is more than a factor."""
    part, formula = piece
    x, name = part.variable, sp.Dummy()
    if x.is_positive and not formula.xreplace({sp.log(x): name}).is_polynomial(name):
        low, high = (-sp.log(end) if end != 0 else sp.oo for end in (part.low, part.high))
        yield [changed(piece, (low, high), lambda t: sp.exp(-t), -1)]


def by_root(piece: Piece) -> Iterator[list[Piece]]:
    """t is a root of a + b*x**p, if that leaves no other root."""
    part, formula = piece
    x = part.variable
    roots = [u for u in sp.ordered(formula.atoms(sp.Pow)) if u.base.has(x) and u.exp.is_Rational and u.exp.q > 1]
    if not roots:
        return
    base, degree = roots[0].base, math.lcm(*(u.exp.q for u in roots))
    terms = monomials(base, x) or {}
    a = terms.pop(sp.S.Zero, sp.S.Zero)
    if len(terms) != 1 or any(u.base != base for u in roots) or not part.inside.shows(base, ">"):
        return
    ((p, b),) = terms.items()
    if (side := strict_sign(p * b, part.given)) and (p == 1 or x.is_positive):
        low, high = (at_end(base, part, *end) ** sp.Rational(1, degree) for end in ((part.low, 1), (part.high, -1)))
        on, inside = changed(piece, (low, high), lambda t: ((t**degree - a) / b) ** (1 / p), side)
        inside = factored(inside, on)
        if all(u.exp.is_integer for u in inside.atoms(sp.Pow) if u.base.has(on.variable)):
            yield [(on, inside)]


def to_standard_range(piece: Piece) -> Iterator[list[Piece]]:
    """To (0, 1) or (0, oo), which the table has."""
    part = piece[0]
    low, high, unit = part.low, part.high, (sp.S.Zero, sp.S.One)
    move = partial(_linear, piece)
    if low not in INFINITE and high not in INFINITE:
        yield from [[move(low, high - low, 1, unit)]] if (low, high) != unit else ()
        yield [move(high, high - low, -1, unit)]
    elif low not in INFINITE or high not in INFINITE:
        end, side = (low, 1) if high == sp.oo else (high, -1)
        if part.given.shows(side * end, ">"):
            yield [changed(piece, unit[::-side], lambda t: end / t, -side)]
        if (end, side) != (0, 1):
            yield [move(end, sp.S.One, side, (sp.S.Zero, sp.oo))]
