"""Numbers as papers print them and people type them."""

import re
from dataclasses import replace
from decimal import Decimal

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.model.figures import Figures
from symgrind.model.quantity import About, Quantity, Sense, Unsettled
from symgrind.model.statements import Relation
from symgrind.read.clues import hinted
from symgrind.read.senses import decide, senses_of, size_of
from symgrind.read.units import Unit, read_unit, respelled

_DIGITS = r"\d{1,200}(?:[.,]\d{0,200})?|[.,]\d{1,200}"
_NUMBER = re.compile(
    rf"""\s*(?P<text>(?P<bracket>\(\s*)?(?P<sign>[-+]?)
        (?: (?P<infinite>∞|oo\b|inf\b)
          | (?P<digits>{_DIGITS})
            (?: \s*(?:±|\+/?-)\s* (?P<tolerance>{_DIGITS}) (?P<share>\s*%)? )?
            (?(bracket)\s*\))
            (?: (?:[eE]|\s*[*·×]\s*10\s*(?:\*\*|\^)) \(?(?P<power>[-+]?\d{{1,3}})\)? )? ))
        \s*(?P<unit>(?:[^\d.,\s±]|(?<=\s)1/).*?)?\s*""",
    re.VERBOSE,
)


def read_figures(text: str, unit: str | None = None) -> Figures:
    """Read `1,215`, `3.60`, `4,232e-6`, `∞`, `0.5 mm` or `1150 ± 40`. A comma is a decimal mark.

    A bare number is in `unit`. With no quantity to say otherwise, a turn is 2π and a temperature is a level.
    """
    found = _NUMBER.fullmatch(text.replace("−", "-"))
    if not found or (found["bracket"] and not found["tolerance"]):
        raise InputError(f"cannot read the number {text!r}; write it like '1,215', '4.2e-6', '0.5 mm' or '20 ± 1'")
    if found["tolerance"] and found["power"] and not found["bracket"]:
        raise InputError(f"in {text!r}, the power of ten may belong to one number or to both; write (1.2 ± 0.1)e3")
    value = (
        Decimal(found["sign"] + "Infinity") if found["infinite"] else _decimal(found["sign"] + found["digits"], found)
    )
    own, printed = found["unit"] or unit, found["text"]
    tolerance = _decimal(found["tolerance"], found) if found["tolerance"] else None
    if found["share"] and own == "%":  # 85 ± 2 % of a percentage is 83 to 87
        printed = printed.rstrip("% ")
    elif found["share"] and own in (None, "1"):
        raise InputError(f"in {text!r}, the % may be the unit or a share of the value; write (85 ± 2) % or 0.3 ± 0.015")
    elif found["share"]:
        tolerance = abs(value) * Decimal(found["tolerance"].replace(",", ".")) / 100
    if own is None or own == "1":
        return Figures(printed, value, tolerance=tolerance)
    size = read_unit(own)
    if unit is not None and size.dimension != read_unit(unit).dimension:
        raise InputError(f"{text!r} is in {own}, which cannot be converted to {unit}")
    return Figures(printed, value, own, size.scale, size.offset, tolerance)


def figures_for(expr: sp.Expr, text: str, unit: str | None = None) -> Figures:
    """A printed value of a quantity or a formula. A bare number is in `unit`, or else in the quantity's own."""
    figures = read_figures(text, unit or (expr.declared.printed_unit if isinstance(expr, Quantity) else None))
    quantity = expr if isinstance(expr, Quantity) else _named(expr, figures.unit)
    if figures.unit is None:
        return figures
    scale, offset = size_for(quantity, figures.unit)
    return replace(figures, scale=scale, offset=offset)


def size_for(quantity: Quantity, unit: str) -> tuple[sp.Expr, sp.Expr]:
    """The scale and zero that take a number in `unit` to this quantity's value. Dimensions are not compared."""
    about, given = quantity.about, read_unit(unit)
    if unit == about.printed_unit:
        return about.scale, about.offset
    own = read_unit(about.printed_unit or "1")
    sense = about.sense or _sense_for(quantity, given, unit)
    is_angular = sense == "angle" and bool(own.turns or own.radians or hinted(quantity, ("angle", "count")) == "angle")
    is_rate = own.dimension == given.dimension == read_unit("1/s").dimension
    if is_rate and ((is_angular and _counts(given) and not _counts(own)) or (given.radians and _counts(own))):
        mend = "rad/s or rpm" if is_angular and not _counts(own) else f"{about.printed_unit} or rpm"
        raise InputError(f"{unit} and {about.printed_unit} may differ by a factor of 2 pi; give it in {mend}")
    scale, offset = size_of(given, sense)
    is_counted = sense == "count" and bool(own.turns or hinted(quantity, ("angle", "count")) == "count")
    return scale / (2 * sp.pi) ** sp.Rational(given.radians) if is_counted else scale, offset


def _counts(rate: Unit) -> bool:
    """Hz and 1/min count cycles, while 1/s is written for rad/s too."""
    return bool(rate.cycles or (rate.scale != 1 and not rate.turns and not rate.radians))


def _sense_for(quantity: Quantity, given: Unit, unit: str) -> Sense | None:
    """For a quantity whose declared unit is silent on it: a feed in mm that is given in mm/rev, or K in °C."""
    if given.offset and "delta" in respelled(quantity.about.printed_unit or "1"):
        return "difference"
    if given.offset and not (sense := hinted(quantity, ("level", "difference"))):
        raise InputError(
            f"{unit} could mean a temperature or a difference of two; give it in K, or declare it in {unit}"
        )
    if given.offset:
        return sense
    if not given.turns:
        return None
    return "count" if given.turns < 0 else hinted(quantity, ("angle", "count"))


def _named(formula: sp.Expr, unit: str | None) -> Quantity:
    """A quantity that equals a formula. That equation tells the senses of both, as any other would."""
    size = read_unit(unit or "1")
    plain = About("", "", unit, unit, "", sp.Interval(-sp.oo, sp.oo), None, False, size.scale)
    senses = {
        s: replace(plain, scale=size_of(size, s)[0], offset=size_of(size, s)[1], sense=s) for s in senses_of(size)
    }
    name = Quantity("value", plain, Unsettled(senses, tuple, decide) if senses else None)
    if senses or any(getattr(symbol, "unsettled", None) for symbol in formula.free_symbols):
        decide(name, [Relation(name, "=", formula)])
    return name


def _decimal(digits: str, found: re.Match[str]) -> Decimal:
    return Decimal(f"{digits.replace(',', '.')}e{found['power'] or 0}")
