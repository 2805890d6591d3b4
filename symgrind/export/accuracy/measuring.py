"""A function's errors against mpmath."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import sympy as sp

from symgrind.export.accuracy.reference import true_value
from symgrind.export.accuracy.sample import Sample, drawn, errors, sensitivity
from symgrind.export.formula import BINDERS, Formula

_POINTS = 200
_SLOW_POINTS = 20  # with a real value, for a formula with a root, an integral or a sum
_PATIENCE = 10  # times the usual sensitivity; beyond it, a point counts as near a zero or a pole


@dataclass(frozen=True)
class Yardstick:
    """Points of the typical ranges that the search for rewrites has not seen, and the true values there."""

    formula: Formula
    sample: Sample
    true: Any  # a row for each entry, a column for each point

    @staticmethod
    def of(formula: Formula, hard: bool = True) -> Yardstick:
        slow = any(entry.has(*BINDERS) for entry in formula.entries)
        sample = drawn(formula, _POINTS, seed=2, hard=hard and not slow)
        sample = sample.part(sample.typical)
        integrals = [integral for entry in formula.entries for integral in entry.atoms(sp.Integral)]
        nested = any(len(integral.limits) > 1 or integral.function.has(sp.Integral) for integral in integrals)
        enough = _SLOW_POINTS // 5 if nested else _SLOW_POINTS
        rows: list[list[float]] = []
        for index in range(len(sample)):
            rows.append([true_value(entry, sample.point(index)) for entry in formula.entries])
            if slow and (np.isfinite(rows).all(axis=1).sum() == enough or np.isinf(rows).sum() >= enough):
                break
        true = np.array(rows).reshape(len(rows), len(formula.entries)).T
        return Yardstick(formula, sample.part(slice(len(rows))), true)

    def worst(self, got: Any, tolerance: float) -> tuple[float, int, int]:
        """The largest error, its entry and its point. Errors over `tolerance` near a zero or a pole do not count."""
        found = np.where(np.isfinite(self.true) | np.isfinite(got), errors(got, self.true), -1.0)
        for flat in np.argsort(-found, axis=None, kind="stable"):
            entry, index = map(int, np.unravel_index(flat, found.shape))
            if found[entry, index] <= tolerance or not self._is_excused(entry, index, found[entry, index]):
                return max(float(found[entry, index]), 0.0), entry, index
        return 0.0, 0, 0

    def _is_excused(self, entry: int, index: int, error: float) -> bool:
        if not np.isfinite(self.true[entry, index]):
            return False
        usual = np.median([self._move(entry, other) for other in np.flatnonzero(np.isfinite(self.true[entry]))[:5]])
        move = self._move(entry, index)
        return bool(move > _PATIENCE * usual and error <= _PATIENCE * move)

    def _move(self, entry: int, index: int) -> float:
        if (entry, index) not in self._moves:
            true_at = partial(true_value, self.formula.entries[entry])
            self._moves[entry, index] = sensitivity(true_at, self.sample.point(index), self.true[entry, index])
        return self._moves[entry, index]

    @cached_property
    def _moves(self) -> dict[tuple[int, int], float]:
        return {}
