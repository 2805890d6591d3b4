"""Units, read by pint and kept exact."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from symgrind.model.errors import InputError

_BASE = {
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[current]": "A",
    "[temperature]": "K",
    "[substance]": "mol",
    "[luminosity]": "cd",
}
# The commonest units are read without pint, because loading it takes longer than a cached run.
_COHERENT: dict[str, dict[str, int]] = {name: {name: 1} for name in _BASE.values()} | {
    "rad": {},
    "N": {"kg": 1, "m": 1, "s": -2},
    "Pa": {"kg": 1, "m": -1, "s": -2},
    "J": {"kg": 1, "m": 2, "s": -2},
    "W": {"kg": 1, "m": 2, "s": -3},
}
_PREFIXES = {"n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "k": 3, "M": 6, "G": 9}
_MULTIPLES: dict[str, tuple[sp.Expr, str]] = {
    **{
        prefix + name: (sp.Integer(10) ** n, name)
        for prefix, n in _PREFIXES.items()
        for name in ("m", "N", "Pa", "J", "W")
    },
    "deg": (sp.pi / 180, "rad"),
    "%": (sp.Rational(1, 100), "rad"),
    "min": (sp.Integer(60), "s"),
    **{name: (sp.S.One, name) for name in _COHERENT},
    "1": (sp.S.One, "rad"),
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(r"\s*(?:(?P<name>[°%‰]?[^\W\d]+|[°%‰]|1(?![\d.]))|(?P<mark>[*/()·⋅]))")
_POWER = re.compile(r"\s*(?:\*\*|\^)\s*(?:[({]\s*(-?\d{1,3}(?:\.\d{1,4}|/[1-9]\d?)?)\s*[)}]|(-?\d{1,3}(?:\.\d{1,4})?))")


@dataclass(frozen=True)
class Dimension:
    """Powers of the SI base units. Angles are pure numbers."""

    powers: tuple[tuple[str, Fraction], ...] = ()

    @staticmethod
    def of(powers: dict[str, Any]) -> Dimension:
        return Dimension(tuple((name, Fraction(powers[name])) for name in _BASE.values() if powers.get(name)))

    def __mul__(self, other: Dimension) -> Dimension:
        mine, theirs = dict(self.powers), dict(other.powers)
        return Dimension.of({name: mine.get(name, 0) + theirs.get(name, 0) for name in mine | theirs})

    def __pow__(self, power: Fraction | int) -> Dimension:
        return Dimension.of({name: own * power for name, own in self.powers})

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __str__(self) -> str:
        for name in ("N", "Pa", "J", "W"):
            if self == Dimension.of(_COHERENT[name]):
                return name
        above = [_raised(name, power) for name, power in self.powers if power > 0]
        below = [_raised(name, -power) for name, power in self.powers if power < 0]
        under = f"/({'*'.join(below)})" if len(below) > 1 else "".join(f"/{factor}" for factor in below)
        return ("*".join(above) or "1") + under


@dataclass(frozen=True)
class Unit:
    scale: sp.Expr  # in coherent SI units: exact, with pi for a degree
    dimension: Dimension
    offset: sp.Expr = sp.S.Zero  # for degrees Celsius and Fahrenheit on their own

    def __mul__(self, other: Unit) -> Unit:
        return Unit(self.scale * other.scale, self.dimension * other.dimension)

    def __pow__(self, power: Fraction | int) -> Unit:
        return self if power == 1 else Unit(self.scale ** sp.Rational(power), self.dimension**power)


@cache
def read_unit(text: str) -> Unit:
    """Read products, quotients and powers of units: `N/m`, `m^2.5`, `W/(m*K)`, `mm²`, `1`."""
    if not isinstance(text, str) or len(text) > 100:
        raise InputError("a unit is a short text, such as 'm/s' or '1'")
    spelled = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text).strip() or "1"
    unit, end = _product(spelled, 0, text)
    if end < len(spelled):
        raise _unreadable(text)
    return unit


def _product(text: str, at: int, whole: str) -> tuple[Unit, int]:
    unit, sign, expecting = None, 1, True
    while (token := _TOKEN.match(text, at)) and token["mark"] != ")":
        at = token.end()
        if token["mark"] and token["mark"] != "(":
            if expecting:
                raise _unreadable(whole)
            sign, expecting = (-1 if token["mark"] == "/" else 1), True
            continue
        if token["mark"]:
            factor, at = _product(text, at, whole)
            if not (close := _TOKEN.match(text, at)) or close["mark"] != ")":
                raise _unreadable(whole)
            at = close.end()
        else:
            factor = _named(token["name"])
        if power := _POWER.match(text, at):
            factor, at = factor ** Fraction(power[1] or power[2]), power.end()
        unit, expecting = (factor if unit is None else unit * factor**sign), False
    if unit is None or expecting:
        raise _unreadable(whole)
    return unit, at


def _named(name: str) -> Unit:
    if name in _MULTIPLES:
        size, coherent = _MULTIPLES[name]
        return Unit(size, Dimension.of(_COHERENT[coherent]))
    registry = _registry()
    try:
        unit = registry.Unit({"°": "degree", "‰": "permille"}.get(name, name))
        zero, one = (registry.Quantity(Fraction(n), unit).to_base_units().magnitude for n in (0, 1))
        powers = {_BASE[base]: power for base, power in unit.dimensionality.items()}
    except Exception:  # pint raises many kinds for a name that it cannot use
        raise InputError(f"unknown unit {name!r}; use symbols such as m, mm, N, MPa, deg, or '1'") from None
    scale = sp.Rational(*(one - zero).as_integer_ratio())
    turns = Fraction(float(scale / sp.pi)).limit_denominator(10**6)  # pint holds pi as a long decimal
    if turns and abs(sp.Rational(turns) * sp.pi / scale - 1).evalf(60) < 1e-30:
        scale = sp.Rational(turns) * sp.pi
    return Unit(scale, Dimension.of(powers), sp.Rational(*zero.as_integer_ratio()))


@cache
def _registry() -> Any:
    import pint

    registry = pint.UnitRegistry(non_int_type=Fraction)
    registry.define("@alias turn = rev")
    return registry


def _raised(name: str, power: Fraction) -> str:
    if power == 1:
        return name
    return f"{name}^{float(power):g}" if 100 % power.denominator == 0 else f"{name}^({power})"


def _unreadable(text: str) -> InputError:
    return InputError(f"cannot read the unit {text!r}; write it like 'm/s', 'W/(m*K)' or 'm^2.5'")
