"""Units as engineers write them, read exactly: `N/m`, `kN·m`, `W/m2K`, `мм/об`. `unit_names.py` has the list."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.read import unit_names
from symgrind.read.unit_names import (
    AMBIGUOUS,
    BASE,
    CURRENCIES,
    DEFINITIONS,
    FAMILIAR,
    IDIOMS,
    POWERS,
    is_cyrillic,
    names_of,
)

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_LOOKALIKES = ("cpaoxACBHKMTP", "сраохАСВНКМТР")  # Latin and Cyrillic letters that a keyboard mixes up
_NAME = r"\w*H2O\w*|\w+_\w+|g0|°?[^\W\d]+|[°%‰$€£₴₽₹′″]"
_TOKEN = re.compile(rf"\s*(?:(?P<name>{_NAME}|1(?![\d.]|[eE][-+\d]))|(?P<mark>[*/()·]))")
_POWER = re.compile(
    r"\s*(?:\*\*|\^)\s*(?:[({]\s*(-?\d{1,3}(?:\.\d{1,4}|/[1-9]\d?)?)\s*[)}]|(-?\d{1,3}(?:\.\d{1,4})?))"
    r"|(?<=[^\W\d])([2-6]|-[1-6])(?![\d.])"  # m2, s-1
)
_PINT_BASE = ("[mass]", "[length]", "[time]", "[current]", "[temperature]", "[substance]", "[luminosity]")


@dataclass(frozen=True)
class Dimension:
    """Powers of the SI base units and of currencies. Angles are pure numbers."""

    powers: tuple[tuple[str, Fraction], ...] = ()

    @staticmethod
    def of(powers: dict[str, Any]) -> Dimension:
        return Dimension(tuple((name, Fraction(powers[name])) for name in (*CURRENCIES, *BASE) if powers.get(name)))

    def __mul__(self, other: Dimension) -> Dimension:
        mine, theirs = dict(self.powers), dict(other.powers)
        return Dimension.of({name: mine.get(name, 0) + theirs.get(name, 0) for name in mine | theirs})

    def __pow__(self, power: Fraction | int) -> Dimension:
        return Dimension.of({name: own * power for name, own in self.powers})

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __str__(self) -> str:
        named = (name for name in ("N", "Pa", "J", "W") if self == _defined(name).dimension)
        return next(named, None) or written(self.powers)


@dataclass(frozen=True)
class Unit:
    """A unit's size, with a turn as an angle of 2π. Where turns are counted, as in v = πDn, its size is `counted`."""

    scale: sp.Expr  # in coherent SI units: exact, with pi for a degree or a turn
    dimension: Dimension
    offset: sp.Expr = sp.S.Zero  # for degrees Celsius and Fahrenheit on their own
    turns: Fraction = Fraction(0)  # their power: 1 in rpm, -1 in mm/rev
    radians: Fraction = Fraction(0)  # the power of other angles: 1 in deg/s
    cycles: Fraction = Fraction(0)  # the power of hertz

    @property
    def counted(self) -> sp.Expr:
        return self.scale / (2 * sp.pi) ** sp.Rational(self.turns)

    def __mul__(self, other: Unit) -> Unit:
        angles = (self.turns + other.turns, self.radians + other.radians, self.cycles + other.cycles)
        return Unit(self.scale * other.scale, self.dimension * other.dimension, sp.S.Zero, *angles)

    def __pow__(self, power: Fraction | int) -> Unit:
        if power == 1:
            return self
        angles = (self.turns * power, self.radians * power, self.cycles * power)
        return Unit(self.scale ** sp.Rational(power), self.dimension**power, sp.S.Zero, *angles)


_ONE = Unit(sp.S.One, Dimension())
_KELVIN = Dimension.of({"K": 1})
_FUNDAMENTAL = {name: Unit(sp.S.One, Dimension.of({name: 1})) for name in (*BASE, *CURRENCIES)} | {
    "rad": replace(_ONE, radians=Fraction(1)),
    "turn": replace(_ONE, scale=2 * sp.pi, turns=Fraction(1)),
    "Hz": Unit(sp.S.One, Dimension.of({"s": -1}), cycles=Fraction(1)),
    "degC": Unit(sp.S.One, _KELVIN, sp.Rational("273.15")),
    "degF": Unit(sp.Rational(5, 9), _KELVIN, sp.Rational("459.67") * 5 / 9),
}


@dataclass(frozen=True)
class _Factor:
    spelling: str
    power: Fraction
    is_usual: bool  # whether it was spelled in a way that is no word
    is_loose: bool = False  # after a stroke and a star, as the K of W/m*K: above the line, or below it?


def read_unit(text: str) -> Unit:
    """Read products, quotients and powers of units: `N/m`, `m^2.5`, `W/(m*K)`, `mm²`, `об/хв`, `1`."""
    return _size(_read(_checked(text)))


def respelled(text: str) -> str:
    """The same unit in Latin symbols, with each product and power written out: `кНм/c2` is `kN*m/s^2`."""
    return written(_read(_checked(text)))


def usual_unit(text: str) -> str | None:
    """Like `respelled`, for text that may be anything: None unless it is a unit whose names are not also words."""
    try:
        factors = _factors(_checked(text))
        is_usual = any(f.spelling != "1" for f in factors) and all(
            f.spelling == "1" or f.is_usual or _is_plain_in_company(f, factors) for f in factors
        )
        return respelled(text) if is_usual else None
    except InputError:
        return None


def written(powers: Sequence[tuple[str, Fraction]]) -> str:
    """Names and their powers, as one fraction."""
    above = [_raised(name, power) for name, power in powers if power > 0]
    below = [_raised(name, -power) for name, power in powers if power < 0]
    under = f"/({'*'.join(below)})" if len(below) > 1 else "".join(f"/{factor}" for factor in below)
    return ("*".join(above) or "1") + under


def _is_plain_in_company(factor: _Factor, factors: list[_Factor]) -> bool:
    """The `in` of lbf/in^2 and the `t` of t/m^3 are no words."""
    return factor.spelling in ("in", "t", "l", "d", "S", "part", "pass", "stroke", "ход") and any(
        other.power != 1 for other in factors
    )


def _checked(text: str) -> str:
    if not isinstance(text, str) or len(text) > 100:
        raise InputError("a unit is a short text, such as 'm/s' or '1'")
    return text


@lru_cache(maxsize=4096)
def _read(text: str) -> tuple[tuple[str, Fraction], ...]:
    """The symbols of a unit and their powers, as the writer means them."""
    factors = _factors(text)
    literal = tuple(part for factor in factors for part in _symbols(factor.spelling, factor.power))
    as_typed = "*".join(_raised(name, power) for name, power in literal)
    whole = as_typed if re.search(r"\^\s*[({]?-|⁻|-\d", text) else written(literal)
    if whole in AMBIGUOUS and (whole != "RUB/hour" or "год" in text) and "lbm" not in text:
        raise InputError(f"{text!r} has two meanings; write {AMBIGUOUS[whole]}")
    if whole in IDIOMS and "lbm" not in text:
        return _read(IDIOMS[whole])
    lowered = tuple(_lowered(factors))
    if lowered != literal and _size(lowered).dimension in _familiar():
        return lowered
    return literal


def _lowered(factors: Sequence[_Factor]) -> Iterator[tuple[str, Fraction]]:
    """The other reading: all that follows a stroke is below it, and there mK is m·K and C is a degree."""
    for factor in factors:
        for name, power in _symbols(factor.spelling, -factor.power if factor.is_loose else factor.power):
            if power > 0 or name not in unit_names.UNDER_A_STROKE:
                yield name, power
                continue
            *first, last = unit_names.UNDER_A_STROKE[name].split()
            yield from (*((part, Fraction(-1)) for part in first), (last, power))


@cache
def _familiar() -> set[Dimension]:
    return {read_unit(text).dimension for text in FAMILIAR}


def _factors(text: str) -> list[_Factor]:
    plain = unicodedata.normalize("NFC", text).replace("μ", "µ").replace("\u2212", "-").replace("\u2013", "-")
    plain = plain.replace("º", "°")
    for pattern, name in unit_names.PHRASES:
        plain = re.sub(pattern, name, plain)
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_RAISED), plain)
    plain = re.sub(r"[⋅∙•×]|(?<=[^\W\d])[.-](?=[^\W\d]|°)", "·", plain)
    plain = re.sub(r"(?<=[^\W\d])\.", "", plain)  # the point of an abbreviation: об./мин, руб.
    plain = re.sub(r"(?<=\d),(?=\d)", ".", plain).strip()
    factors, end = _product(plain or "1", 0, text)
    if end < len(plain):
        raise _unreadable(text)
    return factors


def _product(text: str, at: int, whole: str) -> tuple[list[_Factor], int]:
    factors: list[_Factor] = []
    sign, expecting, is_after_stroke = 1, True, False
    while (token := _TOKEN.match(text, at)) and token["mark"] != ")":
        at = token.end()
        if token["mark"] and token["mark"] != "(":
            if expecting:
                raise _unreadable(whole)
            sign = {"/": -1, "*": 1}.get(token["mark"], sign)  # J/kg·K is written for J/(kg·K)
            expecting, is_after_stroke = True, is_after_stroke or sign < 0
            continue
        if token["mark"]:
            inner, at = _product(text, at, whole)
            if not (close := _TOKEN.match(text, at)) or close["mark"] != ")":
                raise _unreadable(whole)
            at = close.end()
        else:
            inner = _split(_in_one_alphabet(token["name"], whole))
        if found := _POWER.match(text, at):
            power, at = Fraction(found[1] or found[2] or found[3]), found.end()
            kept = 0 if token["mark"] else len(inner) - 1  # Nm^2 is N·m²
            inner[kept:] = [replace(factor, power=factor.power * power) for factor in inner[kept:]]
        factors += [replace(f, power=f.power * sign, is_loose=is_after_stroke and sign > 0) for f in inner]
        expecting = False
    if expecting:
        raise _unreadable(whole)
    return factors, at


def _in_one_alphabet(name: str, whole: str) -> str:
    """м/c with a Latin c is м/с, and MПа with a Latin M is МПа."""
    cyrillic = name.translate(str.maketrans(*_LOOKALIKES))
    is_stray = is_cyrillic(whole) and not re.search("[A-Za-z]", cyrillic)
    return cyrillic if is_stray and names_of(cyrillic) else name


def _split(spelling: str) -> list[_Factor]:
    names = names_of(spelling)
    parts = ["".join(name) for name in names] if len(names) > 1 else [spelling]
    return [_Factor(part, Fraction(1), unit_names.is_usual(spelling)) for part in parts]


def _symbols(spelling: str, power: Fraction) -> list[tuple[str, Fraction]]:
    if spelling == "1":
        return []
    if names := names_of(spelling):
        # kiloinch has no symbol, and a millihour is not an mh.
        symbols = ["".join(name) for name in names]
        fits = all(names_of(s) == (name,) for s, name in zip(symbols, names, strict=True))
        return [(symbol, power) for symbol in (symbols if fits else [spelling])]
    _rare(spelling)
    return [(spelling, power)]


def _size(powers: Sequence[tuple[str, Fraction]]) -> Unit:
    units = [_named(name) ** power for name, power in powers]
    total = units[0] if units else _ONE
    for unit in units[1:]:
        total *= unit
    return total


@cache
def _named(spelling: str) -> Unit:
    if not names_of(spelling):
        return _rare(spelling)
    ((prefix, symbol),) = names_of(spelling)
    return Unit(sp.Integer(10) ** POWERS[prefix], Dimension()) * _defined(symbol) if prefix else _defined(symbol)


@cache
def _defined(symbol: str) -> Unit:
    if symbol in _FUNDAMENTAL:
        return _FUNDAMENTAL[symbol]
    number, _, rest = DEFINITIONS[symbol].rpartition(" ")
    number, rest = (rest, "1") if re.fullmatch(r"[\d/]+", rest) else (number or "1", rest)
    top, bottom = (sp.pi if part == "pi" else sp.Rational(part) for part in f"{number}/1".split("/")[:2])
    parts = [(factor.spelling, factor.power) for factor in _product(rest, 0, rest)[0] if factor.spelling != "1"]
    return Unit(top / bottom, Dimension()) * (_FUNDAMENTAL["kg"] if symbol == "g" else _size(parts))


@cache
def _rare(name: str) -> Unit:
    if name in AMBIGUOUS:
        raise InputError(f"{name!r} has two meanings; write {AMBIGUOUS[name]}")
    if name in unit_names.NOT_PROPORTIONAL:
        raise InputError(f"{name} is a scale and no multiple of an SI unit; use '1', and write the number bare")
    is_listed = unit_names.is_rare(name)
    if not is_listed and not re.fullmatch(r"[a-zåéöø]{5,}|\w+_\w+", name):
        raise _unknown(name)
    registry = _registry()
    if not is_listed and not any(name.startswith(prefix) for prefix, _, _ in registry.parse_unit_name(name)[:1]):
        raise _unknown(name)  # a prefix's symbol before a word: to pint, mtons are thousandths of a ton
    try:
        unit = registry.Unit(name)
        zero, one = (registry.Quantity(Fraction(n), unit).to_base_units() for n in (0, 1))
        powers = {BASE[_PINT_BASE.index(base)]: power for base, power in unit.dimensionality.items()}
        scale, offset = (sp.Rational(*n.as_integer_ratio()) for n in (one.magnitude - zero.magnitude, zero.magnitude))
    except Exception:  # pint raises many kinds for a name that it cannot use
        raise _unknown(name) from None
    multiple = Fraction(float(scale / sp.pi)).limit_denominator(10**6)  # pint holds pi as a long decimal
    if multiple and abs(sp.Rational(multiple) * sp.pi / scale - 1).evalf(60) < 1e-30:
        scale = sp.Rational(multiple) * sp.pi
    angles = Fraction(dict(one.unit_items()).get("radian", 0))
    is_turn = re.search("revolution|turn|circle", str(unit))
    return Unit(scale, Dimension.of(powers), offset, *((angles, Fraction(0)) if is_turn else (Fraction(0), angles)))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)


def _raised(name: str, power: Fraction) -> str:
    if power == 1:
        return name
    return f"{name}^{float(power):g}" if 100 % power.denominator == 0 else f"{name}^({power})"


def _unknown(name: str) -> InputError:
    if usual := unit_names.with_other_capitals(name):
        return InputError(f"unknown unit {name!r}; capitals count, so perhaps {' or '.join(usual)}")
    return InputError(f"unknown unit {name!r}; use symbols such as m, mm, N*m, MPa, deg, мм/об, or '1'")


def _unreadable(text: str) -> InputError:
    return InputError(f"cannot read the unit {text!r}; write it like 'm/s', 'W/(m*K)' or 'm^2.5'")
