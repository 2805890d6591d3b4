"""Outside the typical ranges a function is not measured. So if it can lose digits there, it must tell when it does.

A running error bound is cheap, and picks suspects from thousands of scattered points. True values then try a few.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from symgrind.export.accuracy.error_bound import doubtful
from symgrind.export.accuracy.measuring import Yardstick
from symgrind.export.accuracy.sample import Sample, thinned
from symgrind.export.formula import Formula
from symgrind.export.program import Node, apply, joined, number
from symgrind.export.routine import FAR_LOSS, Requirement

_SCATTERED, _SPREADS = 4000, (0.5, 2, 4, 7)  # points, and decades
_TRIED = (40, 60, 10)  # suspects whose result is an ordinary number; is zero; is infinite or NaN


def in_ranges(formula: Formula) -> Node:
    ends = ((Node("variable", value=v.symbol.name), *map(number, map(float, v.typical))) for v in formula.variables)
    return joined("and", [test for x, low, high in ends for test in (apply(">=", x, low), apply("<=", x, high))])


def far_sample(formula: Formula, checks: Sequence[Requirement], results: Sequence[Node], sample: Sample) -> Sample:
    """Points of the domain outside the typical ranges, the nearest first."""
    far = (sample + sample.scattered(_SCATTERED, _SPREADS)).affordable(results)
    allowed = [far.values(need.test) for need in checks if not need.test.iterates]
    far = far.part(np.all([~far.values(in_ranges(formula)), *allowed], axis=0))
    distance = np.zeros(len(far))
    for variable in formula.variables:
        column = far.columns[variable.symbol]
        nearest = np.clip(column, *variable.typical)
        decades = np.nan_to_num(np.abs(np.log10(np.abs(column / nearest))), posinf=2.0)
        distance += decades + (column * nearest < 0)
    return far.part(np.argsort(distance, kind="stable"))


def far_loss(formula: Formula, results: Sequence[Node], far: Sample) -> tuple[float, ...]:
    """A point at which more is lost than the rounding of the arguments explains, if one is found."""
    suspect, values = doubtful(results, far, FAR_LOSS), np.array(list(map(far.values, results)))
    is_finite, is_zero = np.isfinite(values).all(axis=0), ~values.any(axis=0)
    for kind, count in zip((is_finite & ~is_zero, is_zero, ~is_finite), _TRIED, strict=True):
        for index in _spread(np.flatnonzero(suspect & kind), round(count * thinned(results))):
            if Yardstick.at(formula, far.part([index])).errors(values[:, [index]], FAR_LOSS).max() > FAR_LOSS:
                return tuple(far.point(index).values())
    return ()


def _spread(indices: Any, count: int) -> list[int]:
    return list(indices[:: max(1, -(-len(indices) // count))])
