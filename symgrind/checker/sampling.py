"""Points of a domain, roundest first. The choice is seeded, so the same claim always meets the same points."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache

import sympy as sp

from symgrind.checker.balls import Point
from symgrind.checker.domain import Domain, Span

_ROUND = [Fraction(n) for n in ("2", "3", "1/2", "-2", "1", "-1", "5", "-1/2", "0", "-3", "10", "1/4", "4", "-10")]


def rounded(value: Fraction, digits: int) -> Fraction:
    with localcontext(prec=digits):
        return Fraction(Decimal(value.numerator) / Decimal(value.denominator))


@lru_cache(maxsize=1024)
def near(constant: sp.Expr) -> Fraction | None:
    """A finite end of a span: exactly if it is rational, else to 60 digits."""
    if constant.is_infinite:
        return None
    value = constant if constant.is_Rational else sp.Rational(constant.evalf(60))
    return Fraction(value.p, value.q)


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


def searching_points(domain: Domain, count: int, landmarks: dict[sp.Symbol, list[Fraction]]) -> Iterator[Point]:
    """Up to `count` distinct points inside: round ones, then ends, extremes and `landmarks` among generic ones."""
    rng = random.Random(2)
    rounds = {symbol: _round_values(span) for symbol, span in domain.spans.items()}
    special = {s: _extremes(span) + landmarks.get(s, []) for s, span in domain.spans.items()}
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
