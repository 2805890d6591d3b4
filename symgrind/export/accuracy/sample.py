"""The points at which a formula is measured, and its errors there. The choice is seeded."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
import sympy as sp

from symgrind.export.accuracy.reference import SMALLEST, Point
from symgrind.export.formula import Formula, Variable
from symgrind.export.program import lowered
from symgrind.export.python_code import computed
from symgrind.model.statements import Relation

NO_NUMBER = 16.0
_DECADES = (0.5, 1, 1.5, 2, 3, 4, 6, 9, 12, 15)
_NEARNESS = (0.0, 1e-1, -3e-2, 1e-2, -1e-3, 1e-4, -1e-6, 1e-9, -1e-12)


@dataclass(frozen=True)
class Sample:
    columns: dict[sp.Symbol, Any]
    ordinary: Any  # which points are drawn at random from the typical ranges; the others are chosen to be hard
    typical: Any  # which lie within the typical ranges

    def __len__(self) -> int:
        return len(self.ordinary)

    def point(self, index: int) -> Point:
        return {symbol: float(column[index]) for symbol, column in self.columns.items()}

    def part(self, chosen: Any) -> Sample:
        columns = {symbol: column[chosen] for symbol, column in self.columns.items()}
        return Sample(columns, self.ordinary[chosen], self.typical[chosen])

    def adding(self, symbol: sp.Symbol, column: Any) -> Sample:
        return replace(self, columns={**self.columns, symbol: column}).part(np.isfinite(column))

    @property
    def named(self) -> dict[str, Any]:
        return {symbol.name: column for symbol, column in self.columns.items()}

    def doubles(self, expr: sp.Basic) -> Any:
        """What generated code gives."""
        return computed(lowered(expr), self.named)


def drawn(formula: Formula, count: int, seed: int, hard: bool = True) -> Sample:
    """Up to `count` ordinary points; and if `hard`, points far out, at the ends, and where two values nearly meet."""
    rng, variables = random.Random(seed), formula.variables
    rows = [[_ordinary(variable, rng) for variable in variables] for _ in range(20 * count if variables else 1)]
    rows = _inside(formula, rows)[:count]
    chosen = _inside(formula, list(_hard(variables, rows, rng))) if hard and rows else []
    table = np.array(rows + chosen, dtype=float).reshape(len(rows + chosen), len(variables))
    columns = {variable.symbol: table[:, index].copy() for index, variable in enumerate(variables)}
    low, high = (np.array([variable.typical[end] for variable in variables]) for end in (0, 1))
    return Sample(columns, np.arange(len(table)) < len(rows), ((low <= table) & (table <= high)).all(axis=1))


def _ordinary(variable: Variable, rng: random.Random) -> float:
    """Even in the logarithm, or even in the value, or at an end."""
    (low, high), style = variable.typical, rng.random()
    if style < 0.12:
        value = rng.choice((low, high))
    elif style < 0.85 and (low > 0 or high < 0):
        value = math.copysign(math.exp(rng.uniform(math.log(abs(low)), math.log(abs(high)))), low)
    elif style < 0.3:
        value = rng.choice([end for end in (low, high) if end] or [0.0]) * 10 ** rng.uniform(-4, 0)
    else:
        value = low + (high - low) * rng.random()
    return min(max(value, low), high)


def _hard(variables: Sequence[Variable], rows: list[list[float]], rng: random.Random) -> Iterator[list[float]]:
    def moved(index: int, value: Callable[[list[float]], float]) -> list[float]:
        row = list(rng.choice(rows))
        row[index] = value(row)
        return row

    for index, variable in enumerate(variables):
        for value in _landmarks(variable, rng):
            yield moved(index, lambda row, value=value: value)  # type: ignore[misc]
    for (i, first), (j, second) in combinations(enumerate(variables), 2):
        (low, high), (start, end) = first.typical, second.typical
        if first.unit == second.unit and low <= end and start <= high:
            for gap in _NEARNESS:
                yield moved(i, lambda row, j=j, gap=gap: row[j] * (1 + gap))  # type: ignore[misc]


def _landmarks(variable: Variable, rng: random.Random) -> Iterator[float]:
    low, high = variable.typical
    small, large = min(abs(low), abs(high)) or max(abs(low), abs(high)) * 1e-3, max(abs(low), abs(high))
    sizes = [size * rng.uniform(0.7, 1.4) for d in _DECADES for size in (small * 10**-d, large * 10**d)]
    yield from (sign * size for size in (*sizes, small, large) for sign in (1, -1))
    ends = [float(end) for end in (variable.span.low, variable.span.high) if end.is_finite]
    pure = [1.0, -1.0] if variable.unit in (None, "1") else []
    for centre in dict.fromkeys([0.0, *ends, *pure]):
        yield from (centre * (1 + side * gap) for gap in _NEARNESS for side in (1, -1))


def _inside(formula: Formula, rows: list[list[float]]) -> list[list[float]]:
    whole = [variable.symbol.is_integer for variable in formula.variables]
    unique = dict.fromkeys(tuple(float(round(x)) if w else x for x, w in zip(row, whole, strict=True)) for row in rows)
    table = np.array(list(unique), dtype=float).reshape(len(unique), len(whole))
    columns = {variable.symbol.name: table[:, index] for index, variable in enumerate(formula.variables)}
    keep = np.isfinite(table).all(axis=1)
    for condition in (*formula.box.conditions, *formula.conditions):
        keep &= computed(lowered(comparison(condition)), columns)
    return table[keep].tolist()


def comparison(condition: Relation) -> sp.Basic:
    return sp.Rel(condition.lhs, condition.rhs, "==" if condition.op == "=" else condition.op, evaluate=False)


def errors(got: Any, true: Any) -> Any:
    """Relative errors: 1 at most, but `NO_NUMBER` for NaN or infinity. Where nothing is real, a number is wrong."""
    with np.errstate(all="ignore"):
        relative = np.where(np.abs(got - true) <= (true == 0) * 2 * SMALLEST, 0.0, np.fmin(np.abs(got / true - 1), 1.0))
    relative = np.where(np.isfinite(got), relative, NO_NUMBER)
    return np.where(np.isnan(true), np.isfinite(got) * NO_NUMBER, np.where(np.isinf(true), 0.0, relative))


def sensitivity(true_at: Callable[[Point], float], point: Point, true: float) -> float:
    """By how much the true value moves when the arguments move in their last digits: much, near a zero or a pole."""
    rng = random.Random(0)
    moves = []
    for _ in range(2):
        ulps = {symbol: 0 if symbol.is_integer else rng.choice((-7, -5, -3, 2, 4, 8)) for symbol in point}
        moved = true_at({symbol: x + ulps[symbol] * math.ulp(x) * bool(x) for symbol, x in point.items()})
        moves.append(0.0 if moved == true else abs(moved - true) / abs(true) if true and math.isfinite(moved) else 1.0)
    return min(max(moves), 1.0)
