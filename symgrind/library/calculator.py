"""A paper's function, evaluated at values as people type them: with units, or in the rows of a spreadsheet."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp

from symgrind.export.descriptions import accuracy
from symgrind.export.function import as_callable
from symgrind.export.offers import routines
from symgrind.library.functions import offer_of
from symgrind.library.loading import load
from symgrind.library.paper import contents_of
from symgrind.model.errors import InputError
from symgrind.model.quantity import Quantity, Sense
from symgrind.notation.plain import to_text
from symgrind.read.clues import hinted
from symgrind.read.figures import read_figures, size_for
from symgrind.read.senses import assumptions, doubts
from symgrind.read.spreadsheet import Row, Sheet, plain_number, read_sheet
from symgrind.read.terms import built_in_conversion, unit_of
from symgrind.read.units import read_unit

_TURNS: tuple[Sense, Sense] = ("angle", "count")


class Calculator:
    def __init__(self, target: str, name: str, printed: bool, unit: str | None) -> None:
        offer = offer_of(contents_of(load(target)), name, printed)
        routine, result = routines([offer])[0], offer.export.result
        self.name, self.args = name, {arg.name: arg for arg in offer.export.args}
        self.unit = unit or (result.about.unit if isinstance(result, Quantity) else None)
        sources = [claim for premise in offer.export.premises for claim in premise.ancestry if claim.kind == "assumed"]
        if conversion := next(filter(None, map(built_in_conversion, sources)), ""):
            raise InputError(conversion)
        quantities = [q for q in (*offer.export.args, result) if isinstance(q, Quantity)]
        self._guessed = doubts(quantities, assumptions(offer.export.claim.scope.values()))
        self._size_of = cache(self._size_of)  # type: ignore[method-assign]
        self._scale, self._offset = map(float, (1, 0) if unit is None else self._size_of(unit, result))
        self.cautions = [f"{name} is not verified: {offer.doubt}"] * bool(offer.doubt)
        self.cautions += [accuracy(routine, list(self.args), mends=True)] * routine.accuracy.lost
        self.cautions += ["the result is complex: its real part, then its imaginary part"] * routine.is_complex
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            self._function = as_callable(name, offer.subject, replace(routine, is_complex=False), "numpy")

    def read(self, assignments: Iterable[str], decimal: str | None = None) -> dict[str, float]:
        """Values in SI units, from texts like `allowance=0,5mm`."""
        values: dict[str, float] = {}
        for assignment in assignments:
            name, equals, text = (part.strip() for part in assignment.partition("="))
            if not equals:
                raise InputError(f"write each value as NAME=VALUE with no space, as in depth=0.5mm, not {assignment!r}")
            if name not in self.args or name in values:
                fault = "is given twice" if name in values else "is no argument"
                raise InputError(f"{name} {fault}; {self.name} takes {self._listed(self.args)}")
            # A file's decimal mark settles a number like 1,500, but does not bind what is typed.
            values[name] = self._value(_typed(name, text, decimal), None, name)
        return values

    def sheet(self, path: Path, given: Mapping[str, float], decimal: str | None) -> Sheet:
        sheet = read_sheet(path, self.args, [name for name in self.args if name not in given], decimal)
        if twice := [name for name in sheet.columns if name in given]:
            raise InputError(
                f"{twice[0]} is a column, and is given as a value too; keep one", sheet.place(sheet.header)
            )
        return sheet

    def at(self, values: Mapping[str, Any]) -> Any:
        """The result as an array, with NaN where it is not real."""
        if missing := [name for name in self.args if name not in values]:
            raise InputError(f"{self.name} also needs {self._listed(missing)}; give each as NAME=VALUE")
        try:
            with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
                return (np.asarray(self._function(*(values[name] for name in self.args))) - self._offset) / self._scale
        except ValueError as error:
            raise InputError(f"{error} (in SI units)") from None

    def over(self, sheet: Sheet, given: Mapping[str, float]) -> tuple[Any, list[Row]]:
        """The results for all rows, along the first axis; and the rows with an empty cell, whose result is NaN."""
        rows: dict[int, dict[str, float]] = {}
        for index, row in enumerate(sheet.rows):
            cells = {name: (sheet.number(row, name), unit) for name, (_, unit) in sheet.columns.items()}
            try:
                values = {name: self._value(text, unit, name) for name, (text, unit) in cells.items() if text}
            except InputError as error:
                raise InputError(error.message, sheet.place(row)) from None
            if len(values) == len(cells):
                rows[index] = values
        if not rows:
            message = "each row has an empty cell; fill them, or if they hold formulas, open the file and save it"
            raise InputError(message, sheet.place(sheet.rows[0]))
        try:
            found = self.at({**given, **{name: np.array([v[name] for v in rows.values()]) for name in sheet.columns}})
        except InputError:
            for index, values in rows.items():  # to find the line
                try:
                    self.at({**given, **values})
                except InputError as error:
                    raise InputError(error.message, sheet.place(sheet.rows[index])) from None
            raise
        results = np.full((len(sheet.rows), *found.shape[1:]), np.nan, dtype=found.dtype)
        results[list(rows)] = found
        return results, [row for index, row in enumerate(sheet.rows) if index not in rows]

    def _listed(self, names: Iterable[str]) -> str:
        units = {name: self.args[name].about.unit for name in names}
        return (
            ", ".join(name if unit in (None, "1") else f"{name} ({unit})" for name, unit in units.items()) or "nothing"
        )

    def _value(self, text: str, unit: str | None, name: str) -> float:
        """A bare number is in `unit`, or else in SI units. It is converted exactly: 90deg is the double for pi/2."""
        try:
            figures = read_figures(text)
            own = figures.unit or unit
            if not abs(figures.value) < 1e290:
                raise InputError("give a finite number that a double can hold")
            if figures.tolerance is not None:
                raise InputError("give one value, without its ±")
            scale, offset = self._size_of(own, self.args[name]) if own else (1, 0)
            return float(sp.Rational(*figures.value.as_integer_ratio()) * scale + offset)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None

    def _size_of(self, unit: str, expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The scale and the zero of a unit in SI units, if it suits the quantity."""
        size = read_unit(unit)
        if not isinstance(expr, Quantity) or expr.about.unit is None:
            if size.offset or size.turns:
                two = "a temperature or a difference of two" if size.offset else "turns or radians"
                raise InputError(f"{unit} could mean {two}, since {to_text(expr)} has no unit; use SI units")
            return size.scale, size.offset
        own = expr.about.unit
        if size.dimension != read_unit(own).dimension:
            raise InputError(f"{unit} cannot be converted to {'a pure number' if own == '1' else own}")
        is_guess = expr in self._guessed or (size.turns > 0 and not expr.about.sense and not hinted(expr, _TURNS))
        if size.turns and not unit_of(expr).turns and is_guess:
            declared = expr.about.printed_unit
            raise InputError(f"{unit} and {declared} may differ by a factor of 2 pi; give it in {declared}")
        return size_for(expr, unit)


def _typed(name: str, text: str, decimal: str | None) -> str:
    try:
        return plain_number(text, None)
    except InputError as error:
        if decimal:
            return plain_number(text, decimal)
        raise InputError(f"{name}: {error}") from None
