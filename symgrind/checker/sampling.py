"""The one sampler: points of a domain, roundest first. The choice is seeded, so it is the same each time."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, islice

import sympy as sp
from flint import arb

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written, rewritten
from symgrind.checker.numerics.balls import ball_at, centre
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.ranges import Span, interval
from symgrind.checker.numerics.spans import near, rounded, tightened

_SHARES = (0.41, 0.83, 0.013, 0.19, 0.987, 0.63, 0.0007)
_DISTANCES = (0.73, 2.9, 0.013, 1.37, 41.0, 0.21, 7.3)
_FIRST = (*range(13), 17, 24, 40)
_ROUND = [Fraction(n) for n in ("2", "3", "1/2", "-2", "1", "-1", "5", "-1/2", "0", "-3", "10", "1/4", "4", "-10")]


def between(low: Fraction, high: Fraction, share: float, digits: int = 1) -> Fraction:
    """The roundest number that lies near this share of the way from `low` to `high`."""
    target = low + (high - low) * Fraction(share)
    slack = abs(high - low) * Fraction(min(share, 1 - share)) / 10**digits * 4
    return next((value for n in range(digits, 400) if abs((value := rounded(target, n)) - target) <= slack), target)


def ordinary_points(domain: Domain, count: int) -> Iterator[Point]:
    """Up to `count` generic points inside, from the typical ranges where there are any: for cross-checks."""
    rng = random.Random(1)
    found = 0
    for trial in range(60 * count + 300):
        usual = trial < 20 * count + 100
        point = {
            s: (usual and _typical(s, span, rng)) or _generic(s, span, rng, trial) for s, span in domain.spans.items()
        }
        if domain.contains(point):
            yield point
            found += 1
        if found == count or not point:
            return


def searching_points(domain: Domain, count: int, special_values: dict[sp.Symbol, list[Fraction]]) -> Iterator[Point]:
    """Up to `count` distinct points inside: round ones, then ends, extremes and `special_values` among generic ones."""
    rng = random.Random(2)
    rounds = {symbol: _round_values(span) for symbol, span in domain.spans.items()}
    special = {s: _extremes(span) + special_values.get(s, []) for s, span in domain.spans.items()}
    seen: set[tuple[Fraction, ...]] = set()
    found = 0

    def value(symbol: sp.Symbol, span: Span, trial: int, index: int) -> Fraction:
        if trial < 3 or (hasattr(symbol, "about") and (trial < 8 or trial % 8 == 0)):
            return _typical(symbol, span, rng, 1) or _pick(rounds[symbol], trial + index, symbol)
        style = trial % 4 if trial > 8 else 0
        if style == 0 or (style == 3 and rng.random() < 0.5):
            return _pick(rounds[symbol], rng.randrange(99), symbol)
        if style == 1 or rng.random() < 0.3:
            return _generic(symbol, span, rng, trial)
        return _pick(special[symbol], rng.randrange(10**6), symbol)

    for trial in range(20 * count):
        point = {s: value(s, span, trial, index) for index, (s, span) in enumerate(domain.spans.items())}
        if tuple(point.values()) not in seen and domain.contains(point):
            yield point
            found += 1
        seen.add(tuple(point.values()))
        if found == count or not point:
            return


def line_values(span: Span, symbol: sp.Symbol) -> list[Fraction]:
    """Sorted values that cover one span, closely near its ends and over many scales."""
    low, high = near(span.low), near(span.high)
    if low is not None and high is not None:
        values = [between(low, high, i / 48, 2) for i in range(1, 48)]
    else:
        steps = [Fraction(i, 4) for i in range(1, 41)] + [Fraction(m * 10**e) for e in range(1, 7) for m in (2, 5, 10)]
        values = [(low or high or 0) + sign * step for step in steps for sign in _directions(low, high)]
    values += _round_values(span) + _extremes(span)
    return sorted({Fraction(round(value)) if symbol.is_integer else value for value in values})


def _pick(values: Sequence[Fraction], index: int, symbol: sp.Symbol) -> Fraction:
    value = values[index % len(values)]
    return Fraction(round(value)) if symbol.is_integer else value


def _directions(low: Fraction | None, high: Fraction | None) -> tuple[int, ...]:
    return (1,) if low is not None else (-1,) if high is not None else (1, -1)


@lru_cache(maxsize=256)
def _round_values(span: Span) -> list[Fraction]:
    low, high = near(span.low), near(span.high)
    values = [v for v in _ROUND if (low is None or low < v) and (high is None or v < high)]
    if low is not None and high is not None:
        values += [between(low, high, share) for share in (0.5, 0.25, 0.75, 0.375, 0.625, 0.125, 0.875)]
    elif (end := high if low is None else low) is not None:
        reach = _directions(low, high)[0] * max(abs(end), Fraction(1))
        values += [between(end, end + 2 * reach, share) for share in (0.5, 0.1, 0.9)]
    closed = [end for end, is_open in ((low, span.low_open), (high, span.high_open)) if end is not None and not is_open]
    return list(dict.fromkeys(values + closed))


@lru_cache(maxsize=256)
def _extremes(span: Span) -> list[Fraction]:
    """Values close to each finite end, far out towards each infinite one, and close to zero."""
    low, high = near(span.low), near(span.high)
    width = high - low if low is not None and high is not None else Fraction(1)
    values = []
    for end, other, inward in ((low, high, 1), (high, low, -1)):
        if end is None:
            values += [(other or 0) - inward * Fraction(10**e) for e in (1, 2, 3, 6, 12, 30)]
        else:
            values += [between(end, end + inward * width, 10.0**-e) for e in (1, 2, 3, 6, 12, 30)]
    small = [sign * Fraction(1, 10**e) for e in (1, 3, 9, 30) for sign in (1, -1)]
    return values + [v for v in small if (low is None or low < v) and (high is None or v < high)]


def _generic(symbol: sp.Symbol, span: Span, rng: random.Random, trial: int) -> Fraction:
    """A value with no special relation to any other. Later trials reach further."""
    low, high = near(span.low), near(span.high)
    if low is not None and high is not None:
        value = between(low, high, rng.uniform(0.01, 0.99), 4)
    else:
        reach = 0.7 if trial < 40 else rng.choice((0.7, 0.7, 2, 6))
        size = rounded(Fraction(10 ** rng.uniform(-reach, reach)), 4) * (4 if symbol.is_integer else 1)
        value = rounded(low or high or Fraction(0), 8) + rng.choice(_directions(low, high)) * size
    return Fraction(round(value)) if symbol.is_integer else value


def _typical(symbol: sp.Symbol, span: Span, rng: random.Random, digits: int = 3) -> Fraction | None:
    typical = getattr(getattr(symbol, "about", None), "typical", None)
    if not typical:
        return None
    low, high = typical
    value = math.exp(rng.uniform(math.log(low), math.log(high))) if low > 0 else rng.uniform(low, high)
    return Fraction(round(value)) if symbol.is_integer else rounded(Fraction(value), digits)


@lru_cache(maxsize=1024)
def spread_points(spans: tuple[tuple[sp.Symbol, Span], ...]) -> list[dict[sp.Symbol, arb]]:
    """A few points all over a box, with no regard to constraints. They are cheap, and only steer a proof."""
    columns = [(symbol, _spread(span, bool(symbol.is_integer))) for symbol, span in spans]
    points = []
    for row in range(len(_SHARES) * min(len(columns), 3)):
        stride = (1 + row // len(_SHARES)) * (1 + row % 3)
        points.append({s: values[(row + i * stride) % len(values)] for i, (s, values) in enumerate(columns)})
    return points


@lru_cache(maxsize=1024)
def _spread(span: Span, whole: bool) -> list[arb]:
    low, high, *_ = interval(span)
    if low.is_finite() and high.is_finite():
        values = [low + (high - low) * share for share in _SHARES]
    elif low.is_finite() or high.is_finite():
        end, side = (low, 1) if low.is_finite() else (high, -1)
        values = [end + abs(end).max(arb(1)) * side * distance for distance in _DISTANCES]
    else:
        values = [arb(distance * (-1) ** index) for index, distance in enumerate(_DISTANCES)]
    return [(value.mid() + 0.5).floor() if whole else value.mid() for value in values]


def defined_points(parts: Sequence[sp.Expr], domain: Domain, count: int, roundest: bool = False) -> list[Point]:
    """Up to `count` points of the domain at which all the parts are real."""
    sources = (searching_points(domain, 8 * count, {}), ordinary_points(domain, count))
    points = chain(*(sources if roundest else sources[::-1]))
    real = (point for point in points if all(ball_at(as_written(part), point) is not None for part in parts))
    return list(islice(real, count))


def may_vanish(expr: sp.Expr, domain: Domain) -> bool:
    """A quick look at one point, which saves an attempt to prove a false identity."""
    values = (ball_at(expr, point, 128) for point in ordinary_points(domain.including(expr.free_symbols), 1))
    return all(value is None or value.contains(0) for value in values)


def moderate_points(domain: Domain) -> Iterator[Point]:
    """A few points that are fit for quadrature: round, generic, and towards each end of each range."""
    seen = []
    base = [*searching_points(domain, 3, {}), *ordinary_points(domain, 2)]
    moved = ({**base[0], s: value} for s, span in domain.spans.items() for value in _outer(s, span)) if base else ()
    for point in (*base, *moved):
        if point not in seen and domain.contains(point):
            seen.append(point)
            yield point


def _outer(symbol: sp.Symbol, span: Span) -> Iterator[Fraction]:
    low, high = near(span.low), near(span.high)
    for end, other, is_open, inward in ((low, high, span.low_open, 1), (high, low, span.high_open, -1)):
        if end is None:
            value = (other or 0) - inward * Fraction(13)
        else:
            value = between(end, end + inward if other is None else other, 0.1) if is_open else end
        yield Fraction(round(value)) if symbol.is_integer else value


def whole_values(symbol: sp.Symbol, span: Span) -> tuple[list[int], bool]:
    """The first values of an integer symbol and a few later ones; and whether those are all."""
    first, last = tightened(span, symbol).low, tightened(span, symbol).high
    if first.is_finite and last.is_finite and last - first <= _FIRST[-1]:
        return list(range(first, last + 1)), True
    if first.is_infinite and last.is_finite:
        return [int(last) - step for step in _FIRST], False
    return [(int(first) if first.is_finite else -3) + step for step in _FIRST], False


def named_whole_numbers(parts: Iterable[sp.Expr]) -> list[int]:
    """The whole numbers at which these formulas might start or cease to hold, as binomial(k, 41) = 0 does at 41.

    Unlike a real symbol, a whole one has no analytic continuation to carry agreement from some values to the rest.
    """
    constants = (node for part in parts for node in sp.preorder_traversal(rewritten(part)) if isinstance(node, sp.Expr))
    values = (ball_at(node, {}, 64) for node in dict.fromkeys(constants) if node.is_number)
    sizes = {centre(abs(value)) for value in values if value is not None and 1e-150 < abs(value) < 1e150}
    named = {round(max(size, 1 / size)) for size in sizes}
    return sorted(
        {n for size in named if size > 2 for n in (size - 1, size, size + 1, size // 2, 2 * size, 2 * size + 1)}
    )
