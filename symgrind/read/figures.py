"""Numbers as papers print them and people type them."""

import re
from decimal import Decimal

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.model.figures import Figures
from symgrind.read.units import read_unit

_NUMBER = re.compile(
    r"""\s*(?P<text>(?P<sign>[-+]?)
        (?: (?P<infinite>∞|oo\b|inf\b)
          | (?P<digits>\d{1,200}(?:[.,]\d{0,200})?|[.,]\d{1,200})
            (?: (?:[eE]|\s*[*·×]\s*10\s*(?:\*\*|\^)) \(?(?P<power>[-+]?\d{1,3})\)? )? ))
        \s*(?P<unit>(?:[^\d.,\s]|(?<=\s)1/).*?)?\s*""",
    re.VERBOSE,
)


def read_figures(text: str, unit: str | None = None) -> Figures:
    """Read `1,215`, `3.60`, `4,232e-6`, `∞` or `0.5 mm`. A bare number is in `unit`. A comma is a decimal mark."""
    found = _NUMBER.fullmatch(text.replace("−", "-"))
    if not found:
        raise InputError(f"cannot read the number {text!r}; write it like '1,215', '4.2e-6' or '0.5 mm'")
    digits = "Infinity" if found["infinite"] else f"{found['digits'].replace(',', '.')}e{found['power'] or 0}"
    own = found["unit"] or unit
    if own is None or own == "1":
        return Figures(found["text"], Decimal(found["sign"] + digits))
    size = read_unit(own)
    if unit is not None and size.dimension != read_unit(unit).dimension:
        raise InputError(f"{text!r} is in {own}, which cannot be converted to {unit}")
    if size.offset != sp.S.Zero:
        raise InputError(f"{text!r} could be a temperature or a difference of two; give it in K")
    return Figures(found["text"], Decimal(found["sign"] + digits), own, size.scale)
