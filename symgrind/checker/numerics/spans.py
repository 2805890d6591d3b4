"""The range of one symbol: narrowing it, and choosing where to cut it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from decimal import Context
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from flint import arb

from symgrind.checker.numerics.balls import ball_at, centre
from symgrind.checker.numerics.intervals import Interval
from symgrind.checker.numerics.ranges import BITS, Span, interval, range_of

MAX_DIGITS = 400  # no span is cut finer, or further out


def rational(value: arb) -> sp.Expr:
    """An exact end of an interval."""
    if not value.is_finite():
        return sp.oo if value > 0 else -sp.oo
    mantissa, exponent = value.man_exp()
    return sp.Integer(int(mantissa)) * sp.Integer(2) ** int(exponent)


def span_of(values: Interval) -> Span:
    """A span that holds the interval. Ends of unwieldy size give way to 0 or infinity."""
    low, high, low_open, high_open = values
    if not _is_modest(low):
        low, low_open = arb(0) if low > 0 else arb.neg_inf(), True
    if not _is_modest(high):
        high, high_open = arb(0) if high < 0 else arb.pos_inf(), True
    return Span(rational(low), rational(high), low_open, high_open)


def _is_modest(value: arb) -> bool:
    return bool(value.is_zero() or 1e-300 < abs(value) < 1e300)


def point(value: sp.Expr) -> Span:
    return Span(value, value, False, False)


def interior(span: Span) -> Span:
    return replace(span, low_open=True, high_open=True)


def closed_ends(span: Span) -> list[sp.Expr]:
    return [end for end, is_open in ((span.low, span.low_open), (span.high, span.high_open)) if not is_open]


def is_point(span: Span) -> bool:
    return span.low == span.high and not (span.low_open or span.high_open)


@lru_cache(maxsize=4096)
def is_empty(span: Span) -> bool:
    """Whether it certainly is."""
    return bool(interval(span).low > interval(span).high or (span.low == span.high and not is_point(span)))


def is_inside(value: sp.Expr, span: Span) -> bool:
    """Whether the constant is certainly in the interior, and of a size that can be worked with."""
    if ball_at(value, {}) is None:  # SymPy lets asin(2) stand
        return False
    place, low, high = (interval(point(end)) for end in (value, span.low, span.high))
    above = span.low.is_infinite or place.low > low.high
    return bool(above and (span.high.is_infinite or place.high < high.low) and abs(place.ball) < 1e300)


def tightened(span: Span, symbol: sp.Symbol) -> Span:
    """For a whole-numbered symbol, a span with whole ends and the same whole numbers (or, at worst, more)."""
    if not symbol.is_integer:
        return span
    low, high = _first_whole(span.low, span.low_open), -_first_whole(-span.high, span.high_open)
    return Span(low, high, low.is_infinite, high.is_infinite)


def _first_whole(end: sp.Expr, is_open: bool) -> sp.Expr:
    end = end if end.is_Rational else span_of(range_of(end, {})).low
    return end if end.is_infinite else sp.Integer(end.p // end.q + (end.q > 1 or is_open))


def cut_at(span: Span, value: sp.Expr, apart: bool) -> list[Span]:
    """The two sides of the value, and, if it is to stand apart, the value itself."""
    sides = [replace(span, high=value, high_open=apart), replace(span, low=value, low_open=apart)]
    return [point(value), *sides] if apart else sides


def parts_of(span: Span, symbol: sp.Symbol, marks: Iterable[sp.Expr] | None, apart: bool) -> list[Span]:
    """Cut at the first of the marks that is inside, or else at a simple number. A mark stands apart, and so does 0."""
    mark = None if symbol.is_integer else next((mark for mark in marks or () if is_inside(mark, span)), None)
    value = middle(span, symbol) if mark is None else mark
    apart = apart or bool(symbol.is_integer) or mark is not None or (value == 0 and marks is not None)
    parts = (tightened(part, symbol) for part in cut_at(span, value, apart))
    return [part for part in parts if not is_empty(part)]


@lru_cache(maxsize=4096)
def narrowness(span: Span) -> int:
    """About how many digits the two ends share. Towards 0 or infinity, how many digits out the span begins."""
    low, high = near(span.low), near(span.high)
    if low is None or high is None:
        return _decades(Fraction(max(low or 0, -(high or 0), 1)))
    shared = _decades((max(abs(low), abs(high)) if low and high else 1) / (high - low)) if low < high else MAX_DIGITS
    return MAX_DIGITS if shared > 50 and not (span.low.is_Rational and span.high.is_Rational) else max(shared, 0)


@lru_cache(maxsize=4096)
def bits_for(span: Span) -> int:
    """A precision at which a few powers of the span's width still show beside 1."""
    sizes = [abs(_decades(abs(end))) for end in (near(span.low), near(span.high)) if end]
    return BITS + 64 * min((narrowness(span) + min(sizes, default=0)) // 4, 40)


@lru_cache(maxsize=4096)
def middle(span: Span, symbol: sp.Symbol) -> sp.Rational:
    """A simple number well inside: a function that touches zero mostly does so at one. Wide spans are cut by scale."""
    value = _middle(near(span.low), near(span.high))
    return sp.Integer(math.floor(value)) if symbol.is_integer else sp.Rational(value.numerator, value.denominator)


def _middle(low: Fraction | None, high: Fraction | None) -> Fraction:
    if low is None or low < 0:
        return Fraction(0) if high is None or high > 0 else -_middle(-high, None if low is None else -low)
    if high is None:
        return Fraction(1 if low < 1 else 2 * math.ceil(low) if low < 8 else 10 ** (2 * _decades(low) + 1))
    if high > 100 * low and (high > 2 or high < 0.01 or low > 0):
        power = (_decades(low) + _decades(high) + 1) // 2 if low else 0 if high > 2 else 2 * _decades(high)
        return Fraction(10) ** power
    margin = (high - low) / 5
    return _simplest(low + margin, high - margin)


def _decades(value: Fraction) -> int:
    return math.floor(math.log10(value.numerator) - math.log10(value.denominator))


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator, from the continued fractions of the two ends."""
    if math.ceil(low) <= high:
        return Fraction(min(max(round((low + high) / 2), math.ceil(low)), math.floor(high)))
    whole = math.floor(low)
    first = math.ceil(1 / (high - whole))
    return whole + 1 / (
        Fraction(first) if first <= 1 / (low - whole) else _simplest(1 / (high - whole), 1 / (low - whole))
    )


@lru_cache(maxsize=1024)
def near(constant: sp.Expr) -> Fraction | None:
    """A finite end of a span: exactly if it is rational, else to 60 digits."""
    if constant.is_infinite:
        return None
    if constant.is_Rational:
        return Fraction(constant.p, constant.q)
    return rounded(centre(range_of(constant, {}, 1024).low), 60)


def rounded(value: Fraction, digits: int) -> Fraction:
    return Fraction(*Context(prec=digits).divide(value.numerator, value.denominator).as_integer_ratio())
