"""Arguments as engineers hold them: with units, and with labels. No library is imported that the caller has not."""

import functools
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Real = float | NDArray[Any]
_BASE_UNITS = {"mass": "kg", "length": "m", "time": "s", "current": "A", "temperature": "K", "substance": "mol"}


def _plain_shape(values: Sequence[Any]) -> tuple[int, ...]:
    """Their shape, if all are bare arrays of doubles that have the same one, and so need no converting."""
    shapes = {value.shape if type(value) is np.ndarray and value.dtype.char == "d" else () for value in values}
    return shapes.pop() if len(shapes) == 1 else ()


def _in_si(name: str, value: Any, unit: str | None) -> Any:
    """The magnitude of a pint quantity in `unit`, or else in SI units. Any other value is in those already."""
    if not hasattr(type(value), "m_as"):
        if isinstance(value, np.ndarray) and (hasattr(value, "unit") or hasattr(value, "units")):
            raise TypeError(f"{name} has a unit that is not pint's; give its value in SI units")
        return value
    given = format(value.units, "D")
    powers = [f"{_BASE_UNITS.get(base[1:-1], 'cd')}**{power}" for base, power in value.dimensionality.items()]
    # To pint a radian is a pure number and a turn is 2 pi, so nothing else would notice such a factor.
    has_angle, wanted = "radian" in format(value.to_root_units().units, "D"), unit or "*".join(powers)
    try:
        magnitude = value.m_as(wanted if has_angle else wanted.replace("turn", "1"))
    except (TypeError, AttributeError):
        raise ValueError(f"{name} is in {given}, which cannot be converted to {unit or 'SI units'}") from None
    has_turn = has_angle and not ("radian" in given or "degree" in given)
    if unit and powers and "turn" not in unit and ("hertz" in given if "rad" in unit else has_turn):
        raise ValueError(f"{name} is in {given}, which may differ from {unit} by a factor of 2 pi; give it in {unit}")
    return magnitude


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


def _by_labels(compute: Callable[..., Any], values: Sequence[Any], shape: tuple[int, ...]) -> Any:
    """Pair pandas' and xarray's data by their labels, as their own arithmetic does. In such data NaN marks a gap."""
    xarray, pandas = sys.modules.get("xarray"), sys.modules.get("pandas")
    if xarray and any(isinstance(value, xarray.DataArray) for value in values):
        if pandas and any(isinstance(value, pandas.Series | pandas.DataFrame) for value in values):
            raise TypeError("the arguments mix pandas and xarray; convert the former with to_xarray()")
        axes = [[], ["entry"], ["row", "column"]][len(shape)]
        return xarray.apply_ufunc(compute, *values, kwargs={"gaps": True}, output_core_dims=[axes], join="inner")
    tables = [value for value in values if pandas and isinstance(value, pandas.Series | pandas.DataFrame)]
    if not pandas or not tables:
        return compute(*values)
    index = _union([table.index for table in tables if table.ndim == 2])
    columns = _union([table.axes[-1] for table in tables])  # a Series goes along the columns of a DataFrame

    def aligned(table: Any) -> Any:
        try:
            table = table.reindex(columns) if table.ndim == 1 else table.reindex(index=index, columns=columns)
        except ValueError:
            raise ValueError("the arguments' labels differ, and some are repeated; they cannot be paired") from None
        if hasattr(table.values, "quantity"):
            return table.values.quantity
        return np.where(table.isna(), np.nan, table.to_numpy())

    result = compute(*[aligned(value) if any(value is t for t in tables) else value for value in values], gaps=True)
    if result.shape != tuple(len(axis) for axis in (index, columns) if axis is not None) or shape:
        return result
    return pandas.Series(result, columns) if index is None else pandas.DataFrame(result, index, columns)


def _union(axes: Sequence[Any]) -> Any:
    """The labels of the first, in its order, and then any others."""
    return functools.reduce(lambda a, b: a if a.equals(b) else a.union(b, sort=False), axes) if axes else None
