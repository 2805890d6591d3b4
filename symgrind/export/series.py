"""The series in the functions' records, and how many of their terms a double needs.

A series is named by its function's key. An asymptotic one is named by a tuple: that key, and the function's parameters.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from itertools import count

import sympy as sp
from sympy.core.symbol import Str

from symgrind.export.operations import CODES, FUNCTIONS, key_of
from symgrind.functions import Function

_TRUNCATION = 2.0**-54  # relative; half a unit in the last place
_STARTS = (8, 10, 16, 20, 25, 40, 50, 100, 200)  # values of the variable from which an asymptotic series may serve
_MOST_TERMS = 26


@dataclass(frozen=True)
class Expansion:
    """total(w) = Σ coefficient(n)*w**n from n = 0."""

    total: Callable[[sp.Expr], sp.Expr]
    coefficient: Callable[[int], sp.Expr]
    reach: float | None  # None for an asymptotic series, in w = 1/u: its reach depends on the first term that is wanted
    one_sided: bool  # it holds for w ≥ 0 only
    exact_total: bool  # `total` is zero at 0, and keeps its digits near there


@dataclass(frozen=True)
class Polynomial:
    """What is kept of a series from some term on, in powers of w**stride, for |w| < reach."""

    label: str
    coefficients: tuple[Fraction | float, ...]
    stride: int
    reach: float


@lru_cache(maxsize=256)
def expansion(name: Str | sp.Tuple) -> Expansion:
    if isinstance(name, sp.Tuple):
        return _asymptotic(FUNCTIONS[str(name[0])], name[1:])
    series = CODES[str(name)].series
    assert series
    total, branching = series.total or FUNCTIONS[str(name)].sympy, series.variable is not None
    coefficient = cache(lambda n: series.coefficient(n) if n else sp.S.Zero)
    return Expansion(total, coefficient, series.reach, branching, not branching and not total(sp.Dummy()).is_Add)


def _asymptotic(record: Function, parameters: Sequence[sp.Expr]) -> Expansion:
    assert record.asymptotic
    offset, scale, coefficient, ends = record.asymptotic

    def total(w: sp.Expr) -> sp.Expr:
        args = (*parameters, 1 / w)
        return (record.sympy(*args, evaluate=False) - offset(*args)) / scale(*args)

    return Expansion(total, cache(lambda n: sp.sympify(coefficient(n, *parameters))), None, len(ends) == 1, False)


def asymptotic_name(record: Function, parameters: Sequence[sp.Expr], sign: int) -> sp.Tuple | None:
    """The name of its series towards infinity of this sign, if it has one that doubles can use."""
    if (
        not record.asymptotic
        or sign * sp.oo not in record.asymptotic.ends
        or not all(p.is_Rational for p in parameters)
    ):
        return None
    name = sp.Tuple(Str(key_of(record)), *parameters)
    if not any(map(expansion(name).coefficient, (8, 9))):  # it ends, and so tells nothing of what it leaves out
        return None
    return name if _cut(name, next(n for n in count() if expansion(name).coefficient(n))) else None


def truncated(name: Str | sp.Tuple, order: int) -> Polynomial:
    """The terms from `order` on: enough that the rest is below rounding anywhere within reach."""
    if found := _cut(name, order):
        return found
    raise ValueError("the series does not come within rounding")


@lru_cache(maxsize=256)
def _cut(name: Str | sp.Tuple, order: int) -> Polynomial | None:
    series = expansion(name)
    stride = 1 if any(series.coefficient(order + n) for n in (1, 3, 5)) else 2
    label = re.sub(r"\W+", "_", str(name).replace("-", "minus ")).strip("_").upper() + f"_FROM_{order}"
    for reach in [series.reach] if series.reach else [1 / start for start in _STARTS]:
        sizes: list[float] = []
        for n in range(order, order + stride * (100 if series.reach else _MOST_TERMS), stride):
            sizes.append(abs(float(series.coefficient(n))) * reach ** (n - order))
            # Later terms of a convergent series at least halve. An asymptotic one is off by about its next term.
            if 0 < 2 * sizes[-1] <= _TRUNCATION * (sizes[0] - math.fsum(sizes[1:])):
                kept = map(series.coefficient, range(order, n, stride))
                numbers = tuple(Fraction(c.p, c.q) if c.is_Rational else float(c) for c in kept)
                return Polynomial(label, numbers, stride, reach)
    return None
