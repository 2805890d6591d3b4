"""Inside symgrind, a function can do what a generated file cannot: compute its doubtful points with more digits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from symgrind.export.accuracy.reference import true_value
from symgrind.export.formula import BINDERS, Formula
from symgrind.export.runtime.calls import _Call

_TRIED = 8  # points with no finite result, to see whether any of them has a value after all


class Mending(_Call):
    formula_of: Callable[[], Formula]

    def review(self, result: Any, arrays: Sequence[Any], doubtful: Any) -> None:
        formula, points = self.formula_of(), result.shape[: result.ndim - len(self.shape)]
        rows, given = result.reshape(-1, len(formula.entries)), np.all(np.isfinite(arrays), axis=0)
        lost = np.flatnonzero(self.anywhere(~np.isfinite(result)) & given)
        unsure = np.setdiff1d(np.flatnonzero(given & (False if doubtful is None else doubtful)), lost)

        def mended(index: int) -> bool:
            point = {v.symbol: float(array.flat[index]) for v, array in zip(formula.variables, arrays, strict=True)}
            true = np.array([true_value(entry, point) for entry in formula.entries])
            rows[index] = np.where(np.isinf(true), rows[index], true)  # infinite if no value was found
            return bool(np.isfinite(true).all())

        # Most formulas that give NaN are not real there. But an overflow, or 0/0, gives it too.
        tried = lost[:: max(1, -(-len(lost) // _TRIED))]
        iterates = any(entry.has(*BINDERS) for entry in formula.entries)
        if not iterates and sum(map(mended, tried)):
            for index in np.setdiff1d(lost, tried):
                mended(index)
        left = np.zeros(points, dtype=bool)
        left.flat[[index for index in unsure if not mended(index)]] = True
        super().review(result, arrays, left)
