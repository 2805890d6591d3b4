"""The points at which a formula is measured. The choice is seeded."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import cycle, islice
from typing import Any

import numpy as np
import sympy as sp

from symgrind.export.accuracy.reference import Point
from symgrind.export.accuracy.zeros import Zero, watched, zeros
from symgrind.export.doubles import Doubles
from symgrind.export.formula import Formula, Variable
from symgrind.export.operations import CODES, FUNCTIONS
from symgrind.export.program import Node, distinct, lowered
from symgrind.model.statements import Relation

_DECADES = np.array([0.5, 1, 1.5, 2, 3, 4, 6, 9, 12, 15])
_NEARNESS = np.array([0.0, 0.0, 1e-1, -3e-2, 1e-2, -1e-3, 1e-4, -1e-6, 1e-9, -1e-12])
_CORNERS = 24
_AT_ZEROS = 200  # points in all, unless there are very many zeros
_OUTLYING = 120
_MOST, _LEFTMOST = 300, -1e4
_SPECIAL = 30  # a function of higher cost is slow in ball arithmetic
_COSTLY = 150  # from this cost on, as of several special functions, a formula gets fewer points


@dataclass(frozen=True)
class Sample:
    columns: dict[sp.Symbol, Any]
    ordinary: Any  # which points are drawn at random from the typical ranges; the others are chosen to be hard
    typical: Any  # which lie within the typical ranges

    def __len__(self) -> int:
        return len(self.ordinary)

    def __add__(self, other: Sample) -> Sample:
        columns = {symbol: np.append(column, other.columns[symbol]) for symbol, column in self.columns.items()}
        return Sample(columns, np.append(self.ordinary, other.ordinary), np.append(self.typical, other.typical))

    def point(self, index: int) -> Point:
        return {symbol: float(column[index]) for symbol, column in self.columns.items()}

    def part(self, chosen: Any) -> Sample:
        columns = {symbol: column[chosen] for symbol, column in self.columns.items()}
        return Sample(columns, self.ordinary[chosen], self.typical[chosen])

    def adding(self, symbol: sp.Symbol, column: Any) -> Sample:
        return replace(self, columns={**self.columns, symbol: column}).part(np.isfinite(column))

    def scattered(self, count: int, spreads: Sequence[float]) -> Sample:
        """Its points, with values kept, turned in sign, moved by about so many decades, or put anywhere around 1."""
        rng = np.random.RandomState(0)
        rows = rng.randint(len(self), size=count)
        restless, scale = rng.rand(count), 10 ** rng.uniform(-2, 2, count)
        columns = {}
        for symbol, column in self.columns.items():
            with np.errstate(over="ignore"):
                ways = [column[rows] * 10 ** (spread * rng.randn(count)) for spread in spreads]
                ways += [column[rows] * scale, 10 ** (0.7 * rng.randn(count))]
            moved = np.choose(rng.randint(len(ways), size=count), ways) * rng.choice((1, 1, -1), count)
            values = np.where((rng.rand(count) < restless) & np.isfinite(moved), moved, column[rows])
            columns[symbol] = np.round(values) if symbol.is_integer else values
        return Sample(columns, np.zeros(count, dtype=bool), np.zeros(count, dtype=bool))

    def affordable(self, code: Sequence[Node]) -> Sample:
        """Outside the typical ranges, neither a special function's order nor a number of terms is taken to extremes.

        Nor is such a function taken far to the left, from where it may be computed by a step for each unit.
        """
        counts = [part for node in distinct(code) if node.op in ("sum", "product") for part in node.operands[1:]]
        calls = [node for node in distinct(code) if node.op in CODES and CODES[node.op].cost > _SPECIAL]
        counts += [part for node in calls for part in FUNCTIONS[node.op].parameters(node.operands)]
        names = {symbol.name for symbol in self.columns}
        small = [abs(self.values(part)) < _MOST for part in counts if part.variables <= names and not part.iterates]
        for node in calls:
            if node.variables <= names and not node.iterates:
                small.append(~(self.values(node.operands[FUNCTIONS[node.op].variable]) < _LEFTMOST))
        return self.part(self.typical | np.all(small, axis=0)) if small else self

    @cached_property
    def values(self) -> Doubles:
        return Doubles({symbol.name: column for symbol, column in self.columns.items()})

    def doubles(self, expr: sp.Basic) -> Any:
        """What generated code gives."""
        return self.values(lowered(expr))


def drawn(formula: Formula, count: int, seed: int, code: Sequence[Node] = (), far: bool = True) -> Sample:
    """Up to `count` ordinary points; and points that are hard for `code`: at corners and ends, and where it cancels.

    If `far`, some of the hard ones lie outside the typical ranges.
    """
    rng, variables = np.random.RandomState(seed), formula.variables  # a stream that no release of NumPy changes
    if not variables:
        return Sample({}, np.ones(1, dtype=bool), np.ones(1, dtype=bool))
    ranges = np.array([variable.typical for variable in variables], dtype=float)
    density = thinned(code)
    count = round(count * density)
    for tries in (count, 20 * count):
        if len(rows := _inside(formula, np.column_stack([_ordinary(a, b, tries, rng) for a, b in ranges]))) >= count:
            break
    table = rows = rows[:count]
    if code and len(rows):
        corners = _inside(formula, np.where(rng.rand(_CORNERS, len(variables)) < 0.5, *ranges.T))
        hard = [corners, _outlying(variables, rows, density, rng), *_at_zeros(formula, code, rows, corners, far, rng)]
        table = _inside(formula, np.vstack([rows, *hard]))
    columns = {variable.symbol: table[:, index].copy() for index, variable in enumerate(variables)}
    typical = ((ranges[:, 0] <= table) & (table <= ranges[:, 1])).all(axis=1)
    return Sample(columns, np.arange(len(table)) < len(rows), typical).part(typical | far).affordable(code)


def thinned(code: Sequence[Node]) -> float:
    """The share of the usual number of points that code gets, whose true values are slow to find."""
    costs = [CODES[node.op].cost for node in distinct(code[:1]) if node.op in CODES]
    special = sum(cost for cost in costs if cost > _SPECIAL)
    return max(min(_COSTLY / max(special, 1), 1.0), 0.4)


def _ordinary(low: float, high: float, count: int, rng: Any) -> Any:
    """Even in the logarithm, or even in the value, or at an end."""
    style, share, end = rng.rand(count), rng.rand(count), np.where(rng.rand(count) < 0.5, low, high)
    values = low * (1 - share) + high * share
    if low > 0 or high < 0:
        values = np.where(style < 0.85, np.sign(low) * abs(low) ** (1 - share) * abs(high) ** share, values)
    else:
        values = np.where(style < 0.3, np.where(end == 0, low + high, end) * 1e-4**share, values)
    return np.clip(np.where(style < 0.12, end, values), low, high)


def _sizes(variable: Variable) -> tuple[float, float]:
    """The least and the greatest size of a typical value."""
    low, high = variable.typical
    large = max(abs(low), abs(high)) or 1.0
    return (min(abs(low), abs(high)) if low > 0 or high < 0 else large * 1e-3), large


def _outlying(variables: Sequence[Variable], rows: Any, density: float, rng: Any) -> Any:
    """Ordinary points with one variable very small, very large, or near an end of its domain."""
    found = []
    for index, variable in enumerate(variables):
        small, large = _sizes(variable)
        with np.errstate(over="ignore"):
            sizes = np.append(small * 0.1**_DECADES, large * 10**_DECADES) * rng.uniform(0.7, 1.4, 2 * len(_DECADES))
        sizes = np.append(sizes, [small, large])
        ends = [float(end) for end in (variable.span.low, variable.span.high) if end.is_finite and end]
        near_ends = [end * (1 + side * _NEARNESS) for end in ends for side in (1, -1)]
        values = np.concatenate([sizes, -sizes, *near_ends])
        values = values[(float(variable.span.low) <= values) & (values <= float(variable.span.high))]
        # Of many variables each gets fewer, but it keeps those that are typical.
        typical = (variable.typical[0] <= values) & (values <= variable.typical[1])
        kept = typical | (rng.rand(len(values)) * len(values) < density * _OUTLYING / len(variables))
        values = np.append(values[kept], np.zeros(3))
        found.append(rows[rng.randint(len(rows), size=len(values))])
        found[-1][:, index] = values
    return np.vstack(found)


def _grid(variable: Variable, far: bool) -> Any:
    """The values at which a line is looked at."""
    (low, high), (small, large) = variable.typical, _sizes(variable)
    with np.errstate(over="ignore"):
        beyond = 10 ** np.array([0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 7, 8, 9])
        sizes = np.concatenate([np.geomspace(small, large, 32), small / beyond[::2], large * beyond])
    grid = np.unique(np.concatenate([np.linspace(low, high, 24), sizes, -sizes]))
    first, last = (float(variable.span.low), float(variable.span.high)) if far else (low, high)
    inside = np.flatnonzero((first <= grid) & (grid <= last) & np.isfinite(grid))
    return grid[max(inside[0] - 1, 0) : inside[-1] + 2]  # a zero at an end needs a neighbour on each side


def _at_zeros(formula: Formula, code: Sequence[Node], rows: Any, corners: Any, far: bool, rng: Any) -> Iterator[Any]:
    variables = formula.variables
    outlying = rows[-4:] * 100 ** rng.uniform(-1, 1, rows[-4:].shape)
    bases = np.vstack([rows[:10], corners[:10], outlying[: 4 * far]]) if len(variables) > 1 else rows[:1]
    names, ranges = [v.symbol.name for v in variables], np.array([v.typical for v in variables], dtype=float)
    groups: dict[tuple[int, bool], list[Zero]] = {}
    for zero in zeros(watched(code), names, bases, [_grid(v, far) for v in variables], ranges, rng):
        if (zero.typical or far) and len(_inside(formula, _around([zero], 6, rng))):
            groups.setdefault((zero.node, zero.typical), []).append(zero)
    share = thinned(code) * _AT_ZEROS / max(1, sum(1 + typical for _, typical in groups))
    for (_, typical), own in groups.items():
        yield _around(own, int(np.clip(share, 4, 20 * thinned(code))) * (1 + typical), rng)


def _around(own: Sequence[Zero], count: int, rng: Any) -> Any:
    """Points at these zeros, at round numbers beside them, and at all distances from the last digit to the first."""
    gaps = rng.permutation(10 ** (-15.5 * ((np.arange(count) + rng.rand(count)) / count) ** 1.5 - 0.3))
    rows = []
    for index, zero in enumerate(islice(cycle(own), count)):
        rows.append(row := zero.row.copy())
        if index % 7 == 3:
            row[zero.variable] = float(f"{row[zero.variable]:.6g}")
        elif index % 7:
            row[zero.variable] *= 1 + gaps[index] * (-1) ** index
    return np.array(rows)


def _inside(formula: Formula, table: Any) -> Any:
    """The different rows that lie in the domain."""
    table = np.where([bool(variable.symbol.is_integer) for variable in formula.variables], np.round(table), table) + 0.0
    doubles = Doubles({variable.symbol.name: table[:, index] for index, variable in enumerate(formula.variables)})
    keep = np.isfinite(table).all(axis=1)
    for condition in (*formula.box.conditions, *formula.conditions):
        keep &= doubles(lowered(comparison(condition)))
    return np.array(list(dict.fromkeys(map(tuple, table[keep].tolist())))).reshape(-1, table.shape[1])


def comparison(condition: Relation) -> sp.Basic:
    return sp.Rel(condition.lhs, condition.rhs, "==" if condition.op == "=" else condition.op, evaluate=False)
