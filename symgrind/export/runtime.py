"""What generated Python calls. Each module gets its own copy of the parts that it uses, so all need NumPy alone."""

import functools
import inspect
import math
import warnings
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Real = float | NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def _elementwise(*shape: int) -> Callable[[_Function], _Function]:
    """Let a formula, whose result at one point has `shape`, take numbers and arrays that broadcast."""

    def decorate(formula: _Function) -> _Function:
        signature = inspect.signature(formula)

        @functools.wraps(formula)
        def function(*args: Any, **keywords: Any) -> Any:
            arrays, points = _arguments(signature, args, keywords)
            result = np.empty(points + shape)
            # In blocks, so that intermediate arrays stay in the processor's cache.
            rows = max(1, 32000 // max(1, math.prod(points[1:])))
            whole = [None if 0 < a.ndim == len(points) and len(a) > 1 else a.astype(float)[()] for a in arrays]
            real = True
            with np.errstate(all="ignore"):
                for start in range(0, points[0] if points else 1, rows) if result.size else ():
                    block = slice(start, start + rows) if points else ...
                    parts = zip(arrays, whole, strict=True)
                    result[block] = formula(*[a[block].astype(float, copy=False) if w is None else w for a, w in parts])
                    real = real and not math.isnan(result[block].min())
            if not real:
                _warn_not_real(formula.__name__, list(signature.parameters), arrays, result, points)
            return result if result.ndim else float(result)

        return cast(_Function, function)

    return decorate


def _arguments(signature: inspect.Signature, args: Any, keywords: Any) -> tuple[list[NDArray[Any]], tuple[int, ...]]:
    """The arguments as arrays, and the shape to which they broadcast."""
    if keywords or len(args) != len(signature.parameters):
        args = signature.bind(*args, **keywords).args
    arrays = list(map(_real, signature.parameters, args))
    shapes = {array.shape for array in arrays} - {()}
    try:
        return arrays, np.broadcast_shapes(*shapes) if len(shapes) > 1 else next(iter(shapes), ())
    except ValueError:
        found = (f"{name} has shape {a.shape}" for name, a in zip(signature.parameters, arrays, strict=True) if a.ndim)
        raise ValueError(f"the arguments do not broadcast: {', '.join(found)}") from None


def _real(name: str, value: Any) -> NDArray[Any]:
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":  # one by one, as NumPy would take None for NaN
            array = np.array([float(item) for item in array.flat]).reshape(array.shape)
        if array.dtype.kind in "fiub":
            return array
    except (TypeError, ValueError, OverflowError):
        pass
    raise TypeError(f"{name} must be a real number that a double can hold, or an array of them")


def _warn_not_real(name: str, names: Sequence[str], arrays: Any, result: Any, points: tuple[int, ...]) -> None:
    lost = np.isnan(result)
    lost = lost.reshape(*points, -1).any(axis=-1) if lost.ndim > len(points) else lost
    where = _first(lost, dict(zip(names, arrays, strict=True)))
    message = (
        f"{name} has no real value at {np.count_nonzero(lost)} of {lost.size} points, and gives NaN; first at {where}"
    )
    warnings.warn(message, RuntimeWarning, stacklevel=3)


def _first(found: Any, values: dict[str, Any]) -> str:
    found, *arrays = np.broadcast_arrays(found, *values.values())
    at = np.unravel_index(np.argmax(found), found.shape)
    return ", ".join(f"{name} = {float(array[at])!r}" for name, array in zip(values, arrays, strict=True))


def _check(name: str, values: Any, op: str, bound: float) -> None:
    nearest = (values.min() if op[0] == ">" else values.max()) if values.ndim else values
    if not ((nearest > bound if op[0] == ">" else nearest < bound) or (nearest == bound and "=" in op)):
        raise ValueError(f"outside the domain: {name} {op} {bound} must hold, but {name} = {float(nearest)!r}")


def _require(holds: Any, condition: str, /, **values: Any) -> None:
    if not (holds.all() if holds.ndim else holds):
        raise ValueError(f"outside the domain: {condition} must hold, but {_first(~holds, values)}")


def _stack(shape: tuple[int, ...], *entries: Any) -> Any:
    """A vector or matrix for each point, on the last axes."""
    stacked = np.stack(np.broadcast_arrays(*entries), axis=-1)
    return stacked.reshape(stacked.shape[:-1] + shape)


def _polynomial(x: Any, coefficients: Sequence[float]) -> Any:
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    return total + coefficients[0]


def _lambert(x: Any, branch: int) -> Any:
    """The real w with w exp(w) = x, on branch 0 or -1, by Fritsch's iteration, which is of fourth order."""
    p = np.sqrt(2 + 2 * math.e * x) * (-1 if branch else 1)
    near = -1 + p * (1 + p * (-1 / 3 + p * (11 / 72 + p * (-43 / 540 + p * 769 / 17280))))
    log = np.log(-x) if branch else np.log1p(x)
    far = log - np.log(-log) if branch else log * (1 - np.log1p(log) / (2 + log))
    w = np.where(np.abs(p) < 0.8, near, far)
    for _ in range(3 if branch else 2):
        z = np.log(x / w) - w
        q = 2 * (1 + w) * (1 + w + 2 / 3 * z)
        w = w * (1 + z / (1 + w) * (q - z) / (q - 2 * z))
    return np.where(np.abs(p) < 0.003, near, np.where(x == 0, np.nan if branch else 0.0, w))


def _root(function: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """The zero between `low` and `high`, by Chandrupatla's method; NaN if the sign does not change through a zero."""
    a, b = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    fa, fb = function(a), function(b)
    for inset in (1e-15, 1e-12, 1e-9):  # an end may be the edge of the function's domain, and be rounded over it
        if np.isnan(fa + fb).any():
            a, b = np.where(np.isnan(fa), a + inset * (b - a), a), np.where(np.isnan(fb), b - inset * (b - a), b)
            fa, fb = function(a), function(b)
    a, b, fa, fb = np.broadcast_arrays(a, b, fa, fb)
    bracketed, largest = np.sign(fa) * np.sign(fb) <= 0, np.maximum(np.abs(fa), np.abs(fb))
    done, share = ~bracketed | (fa == 0) | (fb == 0), np.full(a.shape, 0.5)
    for _ in range(400):
        if done.all():
            break
        x = np.where(done, a, a + share * (b - a))
        fx = function(x)
        same = done | (np.sign(fx) == np.sign(fa))
        c, fc, b, fb = np.where(same, a, b), np.where(same, fa, fb), np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        least = 2e-16 * np.maximum(np.abs(a), np.abs(b)) / np.abs(b - a)
        done = done | ~(least < 0.5) | ~(np.abs(fa) > 0)
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        share = np.clip(np.where((phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi), quadratic, 0.5), least, 1 - least)
    found = bracketed & (np.minimum(np.abs(fa), np.abs(fb)) <= largest)  # at a pole the values grow instead
    return np.where(found, np.where(np.abs(fa) <= np.abs(fb), a, b), np.nan)


def _chunks(values: Any, like: Any) -> Any:
    """`values`, a few at a time, on a new axis in front of those of `like`."""
    count = max(1, 16000 // np.size(like))
    for start in range(0, len(values), count):
        yield np.asarray(values[start : start + count], dtype=float).reshape(-1, *[1] * np.ndim(like))


def _integral(function: Callable[[Any], Any], width: Any) -> Any:
    """From 0 to `width` by the tanh-sinh rule, which allows a singularity at 0; NaN if it does not settle."""
    total = size = previous = np.zeros(np.broadcast(width, function(np.float64(width) / 2)).shape)
    for level in range(3, 12):
        step = 0.5**level
        places = np.arange(-6, 3.25, step) if level == 3 else np.arange(-6 + step, 3.25, 2 * step)
        total, size = total / 2, size / 2
        for t in _chunks(places, total):
            odds = np.exp(-math.pi * np.sinh(t))
            share = 1 / (1 + odds)
            terms = step * math.pi * np.cosh(t) * odds * share * share * width * function(share * width)
            terms = np.where(np.isfinite(terms) | ((share > 1e-12) & (width != 0)), terms, 0.0)  # 0/0 at the very end
            total, size = total + terms.sum(axis=0), size + np.abs(terms).sum(axis=0)
        settled = ~(np.abs(total - previous) > 1e-12 * size)
        if level > 3 and settled.all():
            break
        previous = total
    return np.where(settled, total, np.nan)


def _terms(function: Callable[[Any], Any], first: Any, last: Any, neutral: float) -> Any:
    count = np.floor(last - first) + 1
    if not np.max(count) <= 1e8:
        raise ValueError("a sum or product of more than 1e8 terms would take too long")
    for index in _chunks(range(max(1, int(np.max(count)))), count + function(np.float64(first))):
        yield np.where(index < count, function(first + index), neutral)


def _sum(function: Callable[[Any], Any], first: Any, last: Any) -> Any:
    return sum(terms.sum(axis=0) for terms in _terms(function, first, last, 0.0))


def _product(function: Callable[[Any], Any], first: Any, last: Any) -> Any:
    return math.prod(terms.prod(axis=0) for terms in _terms(function, first, last, 1.0))
