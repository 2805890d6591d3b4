"""True values, rounded to doubles. At a removable singularity the value is the limit."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import mpmath
import sympy as sp
from flint import arb

from symgrind.checker import NoValue, Undefined, Unknown, Unsure, approximate, ball, enclose, precision
from symgrind.export.formula import BINDERS
from symgrind.model.roots import Root

Point = Mapping[sp.Symbol, Any]  # floats or fractions
NOT_REAL = math.nan
UNKNOWN = math.inf  # no value was found, or it is too large for a double
_FIFTY_DIGITS = 166  # bits
_STEPS = (2, 3, 5, 8)  # halves of the first precision
_TOO_LARGE = 1e308
_BITS = (128, 384, 1152, 4096)
SMALLEST = 1e-295  # below this, doubles begin to run out of digits, and a value counts as zero


class Reference(NamedTuple):
    value: float
    at: Point  # the point itself, or one beside it if the value is a limit
    bits: int = _BITS[0]  # enough for all the digits of a double
    is_certain: bool = False  # the formula has a value at the point itself, if perhaps too large a one


def reference(expr: sp.Expr, point: Point) -> Reference:
    found = _at(expr, point)
    if math.isfinite(found.value) or found.is_certain or not point:
        return found
    ways = [(way, _at(expr, beside(point, way))) for way in (1, 2, -1)]
    real = [(way, near) for way, near in ways if not math.isnan(near.value)]
    if not real:
        return found
    values = [near.value for _, near in real]
    nearer = [_at(expr, beside(point, way, 200)).value for way, _ in real]
    if all(math.isclose(value, values[0], rel_tol=1e-15) for value in values + nearer):
        return real[0][1]
    vanishing = all(abs(second) <= 1e-6 * abs(first) < math.inf for first, second in zip(values, nearer, strict=True))
    return Reference(0.0 if vanishing else UNKNOWN, point)


def beside(point: Point, way: int = 1, bits: int = 100) -> Point:
    """A point very near, in a direction of no special kind."""
    moved = {}
    for index, (symbol, value) in enumerate(point.items()):
        above, below = value.as_integer_ratio()
        step = (abs(above) or below) * (index + 2) ** abs(way) * (1 if way > 0 else -1)
        moved[symbol] = Fraction((above << bits) + step, below << bits)
    return moved


def _at(expr: sp.Expr, point: Point) -> Reference:
    for bits in _BITS:
        try:
            with precision(bits):
                value = enclose(expr, _balls(point))
        except Unsure:
            continue
        except Undefined:
            return Reference(NOT_REAL, point)
        except Unknown:
            return Reference(by_mpmath(expr, point, _BITS[0]), point)
        if value.rel_accuracy_bits() >= 60 or value.abs_upper() < SMALLEST:
            return Reference(_double(value.mid()), point, bits, is_certain=True)
    return Reference(UNKNOWN, point)


def _balls(point: Point) -> dict[sp.Symbol, arb]:
    return {symbol: arb(x) if isinstance(x, float) else ball(x) for symbol, x in point.items()}


def are_equal(left: sp.Expr, right: sp.Expr, point: Point) -> bool | None:
    """False if they certainly differ, True if they agree to 50 digits, and None if they cannot be compared."""
    for bits in (256, 1024):
        try:
            with precision(bits):
                a, b = enclose(left, at := _balls(point)), enclose(right, at)
        except NoValue:
            return None
        if not a.overlaps(b) or min(a.rel_accuracy_bits(), b.rel_accuracy_bits()) > _FIFTY_DIGITS:
            return bool(a.overlaps(b))
    return None


def bits_lost(expr: sp.Expr, point: Point) -> int:
    """How many bits cancel on the way to its value, whatever the precision."""
    for bits in _BITS[1:]:
        with suppress(NoValue), precision(bits):
            if (kept := enclose(expr, _balls(point)).rel_accuracy_bits()) > 0:
                return max(bits - kept, 0)
    return 0


@lru_cache(maxsize=256)
def _iterates(expr: sp.Expr) -> bool:
    return bool(expr.has(*BINDERS))


def true_value(expr: sp.Expr, point: Point) -> float:
    """By ball arithmetic; but by mpmath if it holds a root, an integral or a sum."""
    return second_opinion(expr, point) if _iterates(expr) else reference(expr, point).value


def is_limit(expr: sp.Expr, point: Point) -> bool:
    """Whether it has a removable singularity there."""
    return not _iterates(expr) and reference(expr, point).at is not point


def second_opinion(expr: sp.Expr, point: Point) -> float:
    """By mpmath alone; ball arithmetic, where it applies, only says how many digits that takes."""
    if _iterates(expr):
        value = by_mpmath(expr, point, 70)
        if math.isnan(value) and expr.has(Root):
            return by_mpmath(expr.replace(lambda part: isinstance(part, Root), _inset), point, 160)
        return value
    found = reference(expr, point)
    if not (math.isfinite(found.value) and found.value):
        return found.value
    quick = by_mpmath(expr, found.at, 70, _STEPS[:2])  # its special functions are very slow at many digits
    return quick if quick == found.value else by_mpmath(expr, found.at, found.bits)


def _inset(root: Root) -> Root:
    """An end of a bracket may be the edge of the function's domain, and be rounded over it."""
    function, variable, low, high = root.args
    gap = (high - low) / 10**15
    return Root(function, variable, low + gap, high - gap)


def by_mpmath(expr: sp.Expr, point: Point, bits: int, steps: Sequence[int] = _STEPS) -> float:
    """The precision rises until the value settles."""
    previous = None
    for more in steps:
        try:
            with mpmath.workprec(bits * more // 2):
                value = approximate(expr, point)
        except NoValue as failure:
            return NOT_REAL if isinstance(failure, Undefined) else UNKNOWN
        if previous is not None and abs(value - previous) < 1e-17 * abs(value):
            return _double(value)
        previous = value
    return UNKNOWN if previous else 0.0


def _double(value: Any) -> float:
    rounded = float(value)
    return UNKNOWN if abs(rounded) > _TOO_LARGE else rounded if abs(rounded) > SMALLEST else 0.0
