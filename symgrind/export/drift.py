"""Someone's own function, against a formula."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from symgrind.export.accuracy.binders import computable
from symgrind.export.accuracy.measuring import Yardstick
from symgrind.export.formula import Formula
from symgrind.export.names import python_name
from symgrind.export.program import lowered
from symgrind.model.errors import InputError


@dataclass(frozen=True, repr=False)
class Comparison:
    """The worst point of a comparison. It is false if the function is further off there than the tolerance."""

    error: float  # relative; infinite if the function gave no number
    point: dict[str, float]
    expected: float
    got: float
    ok: bool
    paired: dict[str, str] = field(default_factory=dict)  # the function's own names for arguments, where they differ

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        at = ", ".join(f"{name}={value!r}" for name, value in self.point.items())
        verdict = "agrees" if self.ok else "differs"
        pairs = ", ".join(f"{name} as {own}" for name, own in self.paired.items())
        values = f"got {self.got!r}, expected {self.expected!r}{f'; it was given {pairs}' if pairs else ''}"
        return f"<{verdict}: worst relative error {self.error:.3g} at {at}: {values}>"


def compare(
    formula: Formula, names: Sequence[str], function: Callable[..., Any], tolerance: float, hard: bool = False
) -> Comparison:
    """The function is called at one point at a time, wherever the formula is real; if `hard`, where it cancels too."""
    if not isinstance(tolerance, int | float) or not 0 <= tolerance < math.inf:
        raise InputError(f"the tolerance is a relative error such as 1e-9, not {tolerance!r}")
    call, paired = _caller(function, names)
    yardstick = Yardstick.of(formula, [lowered(computable(entry)) for entry in formula.entries] if hard else ())
    real = np.isfinite(yardstick.true).all(axis=0)
    if not real.any():
        raise InputError("the formula has no real value at any point tried inside its domain; give other ranges")
    points = [
        {name: int(x) if symbol.is_integer else x for name, (symbol, x) in zip(names, point.items(), strict=True)}
        for point in map(yardstick.sample.point, range(len(real)))
    ]
    got = np.full(yardstick.true.shape, math.nan)
    for index in np.flatnonzero(real).tolist():
        got[:, index] = _values(call, points[index], formula)
    error, entry, index = yardstick.worst(got, tolerance)
    expected, own = float(yardstick.true[entry, index]), float(got[entry, index])
    if error >= 1:
        error = abs(own / expected - 1) if expected and math.isfinite(own) else math.inf
    return Comparison(error, points[index], expected, own, error <= tolerance, paired)


def _caller(
    function: Callable[..., Any], names: Sequence[str]
) -> tuple[Callable[[dict[str, float]], Any], dict[str, str]]:
    """How to call it, and the arguments that it names otherwise. A name that both have is always paired with itself."""
    if not callable(function):
        raise InputError(f"expected a function to compare, not {type(function).__name__}")
    try:
        signature = inspect.signature(function)
    except ValueError:  # as for some functions that are written in C
        return lambda point: function(*point.values()), {}
    parameters = {
        name: p for name, p in signature.parameters.items() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    }
    shared = {name: own for name in names for own in (python_name(name), name) if own in parameters}
    in_order = dict(zip(names, (own for own, p in parameters.items() if p.kind != p.KEYWORD_ONLY), strict=False))
    left = [own for own, p in parameters.items() if own not in shared.values() and p.default is p.empty]
    unpaired = [name for name in names if name not in shared]
    if all(in_order.get(name) == own for name, own in shared.items()) and _takes(signature, *names):
        return lambda point: function(*point.values()), {n: own for n, own in in_order.items() if n not in shared}
    paired = dict(zip(unpaired, left, strict=True)) if len(unpaired) == len(left) == 1 else {}
    keywords = {name: shared.get(name) or paired.get(name, name) for name in names}
    if not _takes(signature, **dict.fromkeys(keywords.values())):
        raise InputError(f"the function must take {', '.join(names)}, by name or in this order, but takes {signature}")
    return lambda point: function(**{keywords[name]: value for name, value in point.items()}), paired


def _takes(signature: inspect.Signature, /, *args: Any, **keywords: Any) -> bool:
    try:
        signature.bind(*args, **keywords)
    except TypeError:
        return False
    return True


def _values(call: Callable[[dict[str, float]], Any], point: dict[str, float], formula: Formula) -> Any:
    size = len(formula.entries) // (1 + formula.is_complex)
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(call(point)).ravel()
    except (ArithmeticError, ValueError):  # how plain Python says NaN
        return math.nan
    if values.size != size or values[0] is None:
        raise InputError(f"the function must return {size} number{'s' * (size > 1)} for one point, but gave {values}")
    values = values.astype(complex)
    return values.view(float) if formula.is_complex else np.where(values.imag == 0, values.real, math.nan)
