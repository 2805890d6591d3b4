"""Someone's own function, against a formula."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from symgrind.export.accuracy.measuring import Yardstick
from symgrind.export.formula import Formula
from symgrind.model.errors import InputError


@dataclass(frozen=True, repr=False)
class Comparison:
    """The worst point of a comparison. It is false if the function is further off there than the tolerance."""

    error: float  # relative; infinite if the function gave no number
    point: dict[str, float]
    expected: float
    got: float
    ok: bool

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        at = ", ".join(f"{name}={value!r}" for name, value in self.point.items())
        verdict = "agrees" if self.ok else "differs"
        return (
            f"<{verdict}: worst relative error {self.error:.3g} at {at}: got {self.got!r}, expected {self.expected!r}>"
        )


def compare(formula: Formula, names: Sequence[str], function: Callable[..., Any], tolerance: float) -> Comparison:
    """The function is called at one point at a time, wherever the formula is real: by name if it has these names."""
    yardstick = Yardstick.of(formula)
    real = np.isfinite(yardstick.true).all(axis=0)
    if not real.any():
        raise InputError("the formula has no real value at any point tried inside its domain; give other ranges")
    call = _caller(function, names)
    points = [
        {name: int(x) if symbol.is_integer else x for name, (symbol, x) in zip(names, point.items(), strict=True)}
        for point in map(yardstick.sample.point, range(len(real)))
    ]
    got = np.full(yardstick.true.shape, math.nan)
    for index in np.flatnonzero(real).tolist():
        got[:, index] = _values(call, points[index], len(formula.entries))
    error, entry, index = yardstick.worst(got, tolerance)
    expected, own = float(yardstick.true[entry, index]), float(got[entry, index])
    if error >= 1:
        error = abs(own / expected - 1) if expected and math.isfinite(own) else math.inf
    return Comparison(error, points[index], expected, own, error <= tolerance)


def _caller(function: Callable[..., Any], names: Sequence[str]) -> Callable[[dict[str, float]], Any]:
    if not callable(function):
        raise InputError(f"expected a function to compare, not {type(function).__name__}")
    try:
        signature = inspect.signature(function)
    except ValueError:  # as for some functions that are written in C
        return lambda point: function(*point.values())
    if _takes(signature, **dict.fromkeys(names)) and set(names) <= set(signature.parameters):
        return lambda point: function(**point)
    if _takes(signature, *names):
        return lambda point: function(*point.values())
    if _takes(signature, **dict.fromkeys(names)):
        return lambda point: function(**point)
    raise InputError(f"the function must take {', '.join(names)}, by name or in this order, but takes {signature}")


def _takes(signature: inspect.Signature, /, *args: Any, **keywords: Any) -> bool:
    try:
        signature.bind(*args, **keywords)
    except TypeError:
        return False
    return True


def _values(call: Callable[[dict[str, float]], Any], point: dict[str, float], size: int) -> Any:
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(call(point)).ravel()
    except (ArithmeticError, ValueError):  # how plain Python says NaN
        return math.nan
    if values.size != size or values[0] is None:
        raise InputError(f"the function must return {size} number{'s' * (size > 1)} for one point, but gave {values}")
    values = values.astype(complex)
    return np.where(values.imag == 0, values.real, math.nan)
