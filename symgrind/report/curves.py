"""The points of a figure's curves."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import mpmath
import numpy as np
import sympy as sp

from symgrind.checker import Undefined, Unknown, approximate
from symgrind.model.errors import InputError
from symgrind.model.paper import Curve, Figure
from symgrind.model.roots import Root
from symgrind.model.substitution import put

_POINTS = {1: 301, 2: 29}  # along each parameter, of a line and of a surface
_SLOW_POINTS = {1: 81, 2: 13}  # where each needs a quadrature or a sum
_SLOW = (sp.Integral, sp.Sum, sp.Product)
_HALVINGS = 60
_MOST_TERMS = 30


def points(curve: Curve, figure: Figure) -> list[np.ndarray]:
    """An array for each axis, in its unit. Where a formula has no real value there is a NaN, and so a gap."""
    if not curve.parameters:
        columns = [np.array([float(value) for value in coordinate]) for coordinate in curve.coordinates]
    else:
        coordinates = [coordinate.replace(_is_worked_out, _worked_out) for coordinate in curve.coordinates]
        slow = any(coordinate.has(*_SLOW) for coordinate in coordinates)
        count = (_SLOW_POINTS if slow else _POINTS)[len(curve.parameters)]
        logarithmic = any(axis.spacing == "log" for axis in figure.axes[:1])
        grids = np.meshgrid(*(_steps(*parameter, count, logarithmic) for parameter in curve.parameters))
        symbols = [symbol for symbol, _, _ in curve.parameters]
        try:
            columns = [_values(coordinate, symbols, grids) for coordinate in coordinates]
        except Unknown as unknown:
            message = f"the figure {figure.id} cannot be drawn, as {unknown} has no numerical value; give a closed form"
            raise InputError(message, figure.place) from None
    return [(values - axis.offset) / axis.scale for values, axis in zip(columns, figure.axes, strict=True)]


def _is_worked_out(part: sp.Basic) -> bool:
    """Derivatives, and sums of a few terms, are written out so that NumPy can evaluate them."""
    if isinstance(part, sp.Sum) and len(part.limits) == 1:
        _, low, high = part.limits[0]
        return bool(low.is_Integer and high.is_Integer and 0 <= high - low < _MOST_TERMS)
    return isinstance(part, sp.Derivative)


def _worked_out(part: sp.Expr) -> sp.Expr:
    if isinstance(part, sp.Derivative):
        return part.doit(deep=False)
    index, low, high = part.limits[0]
    return sp.Add(*(put(part.function, {index: sp.Integer(value)}) for value in range(low, high + 1)))


def _steps(symbol: sp.Symbol, low: float, high: float, count: int, logarithmic: bool) -> np.ndarray:
    steps = np.geomspace(low, high, count) if logarithmic and low * high > 0 else np.linspace(low, high, count)
    if symbol.is_integer:
        return np.unique(np.clip(np.round(steps), math.ceil(min(low, high)), math.floor(max(low, high))))
    return steps


def _values(expr: sp.Expr, symbols: Sequence[sp.Symbol], grids: Sequence[np.ndarray]) -> np.ndarray:
    if not expr.has(*_SLOW):
        try:
            with np.errstate(all="ignore"):
                return _vectorised(expr, symbols)(*grids)
        except (NotImplementedError, NameError, TypeError, ValueError, ArithmeticError):
            pass  # NumPy lacks one of its functions, or cannot hold one of its integers

    def value(*point: float) -> float:
        try:
            return float(approximate(expr, dict(zip(symbols, map(float, point), strict=True))))
        except Undefined:
            return math.nan

    with mpmath.workdps(15):
        return np.asarray(np.vectorize(value, otypes=[float])(*grids))


def _vectorised(expr: sp.Expr, symbols: Sequence[sp.Symbol]) -> Callable[..., np.ndarray]:
    roots: dict[Root, sp.Dummy] = {}
    walk = sp.preorder_traversal(expr)
    for part in walk:
        if isinstance(part, Root):
            roots.setdefault(part, sp.Dummy(real=True))
            walk.skip()
    solvers = [_bisection(root, symbols) for root in roots]
    arguments = [*symbols, *roots.values()]
    function = sp.lambdify(arguments, expr.xreplace(roots), ["scipy", "numpy"], dummify=True, docstring_limit=0)

    def real(*grids: np.ndarray) -> np.ndarray:
        values = np.asarray(function(*grids, *(solve(*grids) for solve in solvers)), dtype=complex)
        values = np.broadcast_to(values, grids[0].shape)
        return np.where(np.isfinite(values) & (values.imag == 0), values.real, np.nan)

    return real


def _bisection(root: Root, symbols: Sequence[sp.Symbol]) -> Callable[..., np.ndarray]:
    body, variable, *ends = root.args
    trial = sp.Dummy(real=True)
    function = _vectorised(put(body, {variable: trial}), [*symbols, trial])
    brackets = [_vectorised(end, symbols) for end in ends]

    def solve(*grids: np.ndarray) -> np.ndarray:
        low, high = (end(*grids) for end in brackets)
        sign = np.sign(function(*grids, low))
        bracketed = sign * function(*grids, high) <= 0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            beyond = sign * function(*grids, middle) > 0
            low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
        return np.where(bracketed, (low + high) / 2, np.nan)

    return solve
