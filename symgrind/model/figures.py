"""Printed numbers."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

import sympy as sp


@dataclass(frozen=True)
class Figures:
    """A number as it is printed: `3.60` keeps its last zero, and so its precision."""

    text: str  # as given, such as "1,215", "4,232e-6" or "1150 ± 40"
    value: Decimal  # in `unit`; may be infinite
    unit: str | None = None  # None for a pure number
    scale: sp.Expr = sp.S.One  # the size of `unit` in coherent SI units
    offset: sp.Expr = sp.S.Zero  # the zero of `unit` in coherent SI units: 273.15 for a temperature in °C
    tolerance: Decimal | None = None  # what follows ±, in `unit`

    @property
    def exact(self) -> sp.Expr:
        """The digits taken at face value, in coherent SI units."""
        if self.value.is_infinite():
            return sp.oo if self.value > 0 else -sp.oo
        return sp.Rational(*self.value.as_integer_ratio()) * self.scale + self.offset

    def __str__(self) -> str:
        return f"{self.text} {self.unit}" if self.unit else self.text
