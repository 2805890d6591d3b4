"""Inside symgrind, a function can do what a generated file cannot: compute its doubtful points with more digits."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from symgrind.export.accuracy.budget import Progress
from symgrind.export.accuracy.reference import true_value
from symgrind.export.formula import BINDERS, Formula
from symgrind.export.runtime.calls import _Call

_TRIED = 8  # points with no finite result, to see whether any of them has a value after all


class Mending(_Call):
    formula_of: Callable[[], Formula]

    def review(self, result: Any, arrays: Sequence[Any], doubtful: Any) -> None:
        formula, points = self.formula_of(), result.shape[: result.ndim - len(self.shape)]
        rows, lost = result.reshape(-1, len(formula.entries)), self.anywhere(~np.isfinite(result))

        def mended(index: Any) -> bool:
            point = {v.symbol: float(array.flat[index]) for v, array in zip(formula.variables, arrays, strict=True)}
            if not np.isfinite(list(point.values())).all():
                return False
            true = np.array([true_value(entry, point) for entry in formula.entries])
            rows[index] = np.where(np.isinf(true), rows[index], true)  # infinite if no value was found
            return bool(np.isfinite(true).all())

        # Most formulas that give NaN are not real there. But an overflow, or 0/0, gives it too.
        places = np.flatnonzero(lost)
        tried = places[:: max(1, -(-len(places) // _TRIED))]
        if not any(entry.has(*BINDERS) for entry in formula.entries) and sum(map(mended, tried)):
            for index in _with_progress(np.setdiff1d(places, tried)):
                mended(index)
        if doubtful is not None:
            left = [index for index in _with_progress(np.flatnonzero(doubtful & ~lost)) if not mended(index)]
            doubtful = np.zeros(points, dtype=bool)
            doubtful.flat[left] = True
        super().review(result, arrays, doubtful)


def _with_progress(places: Any) -> Iterator[int]:
    progress = Progress()
    for done, index in enumerate(places.tolist()):
        if done % 1000 == 999:
            message = "computing %d points with more digits, and %d are done; ranges that cover them may be quicker"
            progress.show(message, len(places), done + 1)
        yield index
