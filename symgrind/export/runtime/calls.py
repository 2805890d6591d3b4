"""A formula on arrays: broadcasting, masks, the domain, and what the caller must be told."""

import contextvars
import functools
import math
import warnings
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from symgrind.export.runtime.arguments import _by_labels, _in_si, _plain_shape, _real
from symgrind.export.runtime.replay import _replay
from symgrind.export.runtime.tape import _Step

_Function = TypeVar("_Function", bound=Callable[..., Any])
# The kinds of number that take the quick path. Any other kind raises KeyError, and so leaves it.
_FLOAT = dict.fromkeys((float, int, np.float64, np.int64), float)
_NOT_QUICK = (KeyError, ArithmeticError, ValueError)
_OR_NAN = contextvars.ContextVar("or_nan", default=False)
_OVERFLOWED = contextvars.ContextVar("overflowed", default=False)  # in the block at hand; or it divided by zero


def _with_or_nan(function: _Function) -> _Function:
    @functools.wraps(function)
    def or_nan(*args: Any, **keywords: Any) -> Any:
        token = _OR_NAN.set(True)
        try:
            return function(*args, **keywords)
        finally:
            _OR_NAN.reset(token)

    or_nan.__qualname__ += ".or_nan"
    or_nan.__doc__ = f"As {function.__name__}, but outside its domain it gives NaN, with no error and no warning."
    vars(function)["or_nan"] = or_nan
    return function


class _Call:
    """One call of a formula, whose result at one point has `shape`. Each argument comes with its unit.

    A formula that may lose digits gives a pair: its result, and where that can be trusted.
    """

    def __init__(self, name: str, formula: Callable[..., Any], shape: tuple[int, ...], /, **arguments: Any) -> None:
        self.name, self.formula, self.shape, self.arguments = name, formula, shape, arguments
        self.cautions: list[str] = []

    def result(self, is_complex: bool = False) -> Any:
        """If it is complex, the formula's last axis holds the real and the imaginary part."""
        kind, shape = (complex, self.shape[:-1]) if is_complex else (float, self.shape)
        values = [value for value, _ in self.arguments.values()]
        with np.errstate(all="ignore", over="call", divide="call", call=lambda *_: _OVERFLOWED.set(True)):
            if points := _plain_shape(values):
                result = self.at_all(values, points).view(kind).reshape(points + shape)
            else:
                result = _by_labels(functools.partial(self.unlabelled, kind, shape), values, shape)
        for caution in self.cautions:
            warnings.warn(f"{self.name} {caution}", RuntimeWarning, stacklevel=3)
        return result

    def unlabelled(self, kind: type, shape: tuple[int, ...], *values: Any, gaps: bool = False) -> Any:
        plain = [_in_si(name, x, unit) for x, (name, (_, unit)) in zip(values, self.arguments.items(), strict=True)]
        arrays = list(map(_real, self.arguments, plain))
        try:
            points = np.broadcast_shapes(*{array.shape for array in arrays})
        except ValueError:
            found = (f"{name} has shape {a.shape}" for name, a in zip(self.arguments, arrays, strict=True) if a.ndim)
            raise ValueError(f"the arguments do not broadcast: {', '.join(found)}") from None
        masks = [np.ma.getmaskarray(value) for value in plain if isinstance(value, np.ma.MaskedArray)]
        if not masks and not gaps:
            result = self.at_all(arrays, points).view(kind).reshape(points + shape)
            return result if result.ndim else kind(result)
        absent = functools.reduce(np.logical_or, masks + [np.isnan(a) for a in arrays if gaps], np.zeros(points, bool))
        result = self.at_some(arrays, points, ~absent).view(kind).reshape(points + shape)
        mask = np.broadcast_to(np.reshape(absent, points + (1,) * len(shape)), result.shape)
        return result if gaps else np.ma.masked_array(result, mask, copy=True)[()]

    def at_some(self, arrays: Sequence[Any], points: tuple[int, ...], chosen: Any) -> Any:
        chosen, result = np.broadcast_to(chosen, points), np.full(points + self.shape, np.nan)
        parts = [np.broadcast_to(array, points)[chosen] for array in arrays]
        result[chosen] = self.at_all(parts, (int(chosen.sum()),))
        return result

    def at_all(self, arrays: Sequence[Any], points: tuple[int, ...]) -> Any:
        result = np.empty(points + self.shape)
        try:
            doubtful, finite = self.fill(result, arrays, points) if result.size else (None, True)
        except ValueError as error:
            if _OR_NAN.get() and hasattr(error, "inside"):
                return self.at_some(arrays, points, error.inside)
            raise
        if doubtful is not None or not finite:
            self.review(result, np.broadcast_arrays(*arrays), doubtful)
        return result

    def fill(self, result: Any, arrays: Sequence[Any], points: tuple[int, ...]) -> tuple[Any, bool]:
        """Gives the points at which digits may be lost, or None; and whether all results are finite."""
        _OVERFLOWED.set(False)
        done, finite = _replay(self.formula, result, arrays, math.prod(points))
        if done == math.prod(points):
            return None, finite
        doubtful, rest_is_finite = self.fill_by_formula(result, arrays, points, 0 if _OR_NAN.get() else done)
        return doubtful, finite and rest_is_finite

    def fill_by_formula(self, result: Any, arrays: Sequence[Any], points: tuple[int, ...], done: int) -> Any:
        """The same for the points after the first `done`. In blocks, so that its arrays stay in the cache."""
        count = points[0] if points else 1
        rows = count if _OR_NAN.get() else max(1, 32000 // max(1, math.prod(points[1:])))
        whole = [None if 0 < a.ndim == len(points) and len(a) > 1 else a.astype(float)[()] for a in arrays]
        doubtful, finite = None, True
        for start in range(done // math.prod(points[1:]), count, rows):
            block = slice(start, start + rows) if points else ...
            parts = zip(arrays, whole, strict=True)
            _OVERFLOWED.set(False)
            values = self.formula(*[a[block].astype(float, copy=False) if w is None else w for a, w in parts])
            if isinstance(values, tuple):
                doubtful = np.zeros(points, bool) if doubtful is None else doubtful
                values, doubtful[block] = values[0], np.logical_not(values[1])
            result[block] = values
            finite = finite and _all(np.isfinite(result[block]))
        return doubtful, finite

    def review(self, result: Any, arrays: Sequence[Any], doubtful: Any) -> None:
        lost = self.anywhere(np.isnan(result))
        ordinary = functools.reduce(np.logical_and, map(np.isfinite, arrays), ~lost)
        infinite = self.anywhere(np.isinf(result)) & ordinary
        if doubtful is not None and (doubtful := doubtful & ordinary & ~infinite).any():
            self.caution("may lose digits", doubtful, arrays)
        if infinite.any() and not _OR_NAN.get():
            self.caution("overflows, or has a pole,", infinite, arrays, ", and gives infinity")
        if lost.any() and not _OR_NAN.get():
            try:
                with np.errstate(over="raise"):
                    self.formula(*[np.float64(array.flat[lost.argmax()]) for array in arrays])
                self.caution("has no real value", lost, arrays, ", and gives NaN")
            except FloatingPointError:
                self.caution("overflows, or has no real value", lost, arrays, ", and gives NaN")

    def anywhere(self, found: Any) -> Any:
        """The points at which something is found in an entry of the result."""
        return found.any(axis=tuple(range(-len(self.shape), 0))) if self.shape else found

    def caution(self, fault: str, found: Any, arrays: Sequence[Any], outcome: str = "") -> None:
        first = _first(found, dict(zip(self.arguments, arrays, strict=True)))
        self.cautions.append(f"{fault} at {np.count_nonzero(found)} of {found.size} points{outcome}; first at {first}")


def _first(found: Any, values: dict[str, Any]) -> str:
    found, *arrays = np.broadcast_arrays(found, *values.values())
    at = np.unravel_index(np.argmax(found), found.shape)
    return ", ".join(f"{name} = {float(array[at])!r}" for name, array in zip(values, arrays, strict=True))


def _all(truths: Any) -> bool:
    """Quicker than NumPy's own."""
    if isinstance(truths, _Step):
        return truths.test(_all, truths)
    return not truths.size or bool(truths.item(truths.argmin()))


def _holds(values: Any, op: str, bound: float) -> bool:
    if isinstance(values, _Step):
        return values.test(_holds, values, op, bound)
    if not values.size:
        return True
    nearest = values.item(values.argmin() if op[0] == ">" else values.argmax())  # NaN, if there is one
    return bool((nearest > bound if op[0] == ">" else nearest < bound) or (nearest == bound and "=" in op))


def _check(name: str, values: Any, op: str, bound: float) -> None:
    if not _holds(values, op, bound):
        inside = (values > bound if op[0] == ">" else values < bound) | ((values == bound) & ("=" in op))
        _require(inside, f"{name} {op} {bound} must hold, but", **{name: values})


def _within(*spans: tuple[Any, float, float]) -> bool:
    return all(_holds(x, ">=", low) and _holds(x, "<=", high) for x, low, high in spans)


def _require(inside: Any, fault: str, /, **values: Any) -> None:
    if not _all(inside):
        error = ValueError(f"outside the domain: {fault} {_first(~inside, values)}")
        vars(error)["inside"] = inside
        raise error


def _stack(shape: tuple[int, ...], *entries: Any) -> Any:
    """A vector or matrix for each point, on the last axes."""
    if any(isinstance(entry, _Step) for entry in entries):
        return list(entries)
    stacked = np.stack(np.broadcast_arrays(*entries), axis=-1)
    return stacked.reshape(stacked.shape[:-1] + shape)


def _matrix(shape: tuple[int, ...], *entries: complex) -> Any:
    return np.array(entries).reshape(shape)
