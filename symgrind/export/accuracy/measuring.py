"""Errors at the points of a sample, and which of them the formula itself is to blame for."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import cycle
from typing import Any

import numpy as np
import sympy as sp

from symgrind.export.accuracy.reference import SMALLEST, Point, is_limit, true_value
from symgrind.export.accuracy.sample import Sample, drawn
from symgrind.export.formula import BINDERS, Formula
from symgrind.export.program import Node
from symgrind.export.routine import ACCURATE

NO_NUMBER = 16.0
PROBES = 4
_POINTS = 200
_SLOW_POINTS = 12  # with a real value, for a formula with a root, an integral or a sum
_ULPS = ((4, -7, 8, -3, 2, -5, 6), (-3, -8, 5, 7, -6))
_AT_A_ZERO = 1e-8  # a sensitivity that shows a zero, a pole or a jump
_COMMON = 3  # ordinary points that need an excuse; near a simple zero, about one in a thousand does
_UNLUCKY = 300  # by which one probe may fall short of another
_UNUSUAL = 10  # times the usual sensitivity; beyond it, a point counts as near a zero or a pole


def errors(got: Any, true: Any) -> Any:
    """Relative errors: 1 at most, but `NO_NUMBER` for NaN or infinity. Where nothing is real, a number is wrong."""
    with np.errstate(all="ignore"):
        relative = np.where(np.abs(got - true) <= (true == 0) * 2 * SMALLEST, 0.0, np.fmin(np.abs(got / true - 1), 1.0))
    relative = np.where(np.isfinite(got), relative, NO_NUMBER)
    return np.where(np.isnan(true), np.isfinite(got) * NO_NUMBER, np.where(np.isinf(true), 0.0, relative))


def sensitivity(true_at: Callable[[Point], float], point: Point, true: float, probe: int) -> float:
    """By how much the true value moves when the arguments move in their last digits: much, near a zero or a pole.

    It is infinite where nothing of the value is left. Each odd probe goes opposite to the one before it.
    """
    steps = zip(point.items(), cycle(_ULPS[probe // 2]))
    moved = true_at(
        {s: x + (-1) ** probe * ulps * math.ulp(x) * bool(x and not s.is_integer) for (s, x), ulps in steps}
    )
    if moved == true or (math.isnan(moved) and math.isnan(true)):
        return 0.0
    move = abs(moved / true - 1) if true else math.inf
    return move if move < 0.5 else math.inf


class Truth:
    """The true values of one expression at a sample."""

    def __init__(self, expr: sp.Expr, sample: Sample, values: Any = None) -> None:
        true_at = partial(true_value, expr)
        self._expr, self._true_at, self._sample = expr, true_at, sample
        self.values = np.array([true_at(sample.point(n)) for n in range(len(sample))]) if values is None else values
        self._moves, self._probes = np.zeros(len(sample)), np.zeros(len(sample), dtype=int)

    def excused(self, found: Any, probes: int = PROBES) -> Any:
        """The error to put up with at each point, where rounding the arguments alone would change the value so much.

        That is so near a zero or a pole. It is no excuse in typical ranges that hold none, or are as bad in a good
        part. It takes work to tell, and so it is sought only as far as the errors `found` need it.
        """
        for index in np.flatnonzero((found > 0) & (self._probes < probes)).tolist():
            while self._probes[index] < probes and self._is_open(index, found[index]):
                self._probe(index)
        if not self._probes.any():
            return np.zeros(len(found))
        typical, excuses = self._sample.typical, self._excuses(slice(None))
        ordinary, limited = self._sample.ordinary, np.minimum(excuses, ACCURATE / 2)
        if ordinary.all():  # no zero was sought, so there may be one beside any point
            return excuses
        if not (self._moves[typical] > _AT_A_ZERO).any():
            return np.where(typical, limited, excuses)
        is_common = np.count_nonzero(ordinary & (found > ACCURATE) & (found <= excuses) & (excuses < 1)) >= _COMMON
        return np.where(ordinary & (excuses < 1), limited, excuses) if is_common else excuses

    def _is_open(self, index: int, error: float) -> bool:
        """Whether another probe may yet excuse it. A jump shows on one side only, and one direction may be unlucky."""
        done, move = self._probes[index], self._moves[index]
        return error > self._excuses(index) and (not done or (done == 1 and error > 1e-3) or error < _UNLUCKY * move)

    def _excuses(self, at: Any) -> Any:
        moves = self._moves[at]
        return np.where(self._sample.typical[at] & (moves < _UNUSUAL * self._usual), 0.0, 2 * moves)

    def _probe(self, index: int) -> float:
        point, true = self._sample.point(index), float(self.values[index])
        move = sensitivity(self._true_at, point, true, int(self._probes[index]))
        if move == math.inf and true and is_limit(self._expr, point):  # 0/0 at the domain's edge is no jump
            move = 0.0
        self._moves[index], self._probes[index] = max(self._moves[index], move), self._probes[index] + 1
        return move

    @cached_property
    def _usual(self) -> float:
        ordinary = np.flatnonzero(self._sample.ordinary & np.isfinite(self.values))[:7].tolist()
        return float(np.median([self._probe(index) for index in ordinary])) if ordinary else 0.0


@dataclass(frozen=True)
class Yardstick:
    """Points of the typical ranges that the search for rewrites has not seen, and the true values there."""

    sample: Sample
    truths: list[Truth]  # for each entry

    @staticmethod
    def of(formula: Formula, code: Sequence[Node] = (), seed: int = 2) -> Yardstick:
        """With points that are hard for `code`."""
        slow = any(entry.has(*BINDERS) for entry in formula.entries)
        sample = drawn(formula, _POINTS, seed, code, far=False)
        if not slow:
            return Yardstick.at(formula, sample)
        integrals = [integral for entry in formula.entries for integral in entry.atoms(sp.Integral)]
        nested = any(len(integral.limits) > 1 or integral.function.has(sp.Integral) for integral in integrals)
        enough = _SLOW_POINTS // 3 if nested else _SLOW_POINTS
        rows: list[list[float]] = []
        for index in range(int(sample.ordinary.sum())):
            rows.append([true_value(entry, sample.point(index)) for entry in formula.entries])
            if np.isfinite(rows).all(axis=1).sum() == enough or np.isinf(rows).sum() >= enough:
                break
        true = np.array(rows).reshape(len(rows), len(formula.entries)).T
        return Yardstick.at(formula, sample.part(slice(len(rows))), true)

    @staticmethod
    def at(formula: Formula, sample: Sample, true: Any = None) -> Yardstick:
        rows = [None] * len(formula.entries) if true is None else true
        pairs = zip(formula.entries, rows, strict=True)
        return Yardstick(sample, [Truth(entry, sample, row) for entry, row in pairs])

    @cached_property
    def true(self) -> Any:
        """A row for each entry, a column for each point."""
        return np.array([truth.values for truth in self.truths])

    def errors(self, got: Any, tolerance: float) -> Any:
        """Laid out as `true`. They are -1 where they do not count, as those over `tolerance` near a zero or a pole."""
        found = np.where(np.isfinite(self.true) | np.isfinite(got), errors(got, self.true), -1.0)
        for row, truth in zip(found, self.truths, strict=True):
            row[(row > tolerance) & (row <= truth.excused(row * (row > tolerance)))] = -1.0
        return found

    def worst(self, got: Any, tolerance: float) -> tuple[float, int, int]:
        """The largest error that counts, its entry and its point."""
        plain = errors(got, self.true)
        for least in (max(plain.max(), tolerance), tolerance):  # excuses take work, and the very worst may have none
            found = self.errors(np.where(plain >= least, got, self.true) if least > tolerance else got, tolerance)
            if found.max() >= least:
                break
        entry, index = map(int, np.unravel_index(np.argmax(found), found.shape))
        return max(float(found[entry, index]), 0.0), entry, index
