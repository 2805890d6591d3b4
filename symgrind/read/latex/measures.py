"""Units as manuscripts write them, in Latin or Cyrillic letters, respelled for `read.units`.

The list is closed on purpose: pint would take almost any short word, such as "at" or "Pr", for a unit.
"""

from __future__ import annotations

import re

import sympy as sp

from symgrind.read.latex.atoms import Atom, Row


class Measure(sp.Symbol):
    """A unit that is written after a number. Its name is a text for `read_unit`."""


def _pairs(text: str) -> dict[str, str]:
    return {pair.split(":")[0]: pair.split(":")[-1] for pair in text.split()}


def _prefixed(prefixes: str, units: str) -> dict[str, str]:
    both = {"": ""} | _pairs(prefixes)
    return {prefix + unit: short + name for prefix, short in both.items() for unit, name in _pairs(units).items()}


_LONG = "metre:m meter:m gram:g second:s newton:N pascal:Pa joule:J watt:W hertz:Hz volt:V ampere:A kelvin:K litre:L"
_WORDS = _prefixed("giga:G mega:M kilo:k centi:c milli:m micro:u nano:n", _LONG + " liter:L mole:mol ohm")
_WORDS |= _pairs("minute:min hour radian:rad degree:deg percent:% revolution:rev inch tonne")
_UNITS = _WORDS | {word + "s": name for word, name in _WORDS.items()}
_UNITS |= _prefixed("G M k m µ:u μ:u u n p", "m g s N Pa J W Hz V A mol L eV F H Ω:ohm Wh")
_UNITS |= _prefixed("Г:G М:M к:k м:m мк:u н:n", "м:m г:g с:s Н:N Па:Pa Дж:J Вт:W Гц:Hz В:V А:A Ом:ohm л:L моль:mol")
_UNITS |= _pairs("K C T cm dm ml:mL hPa min h:hour hr:hour sec:s rad deg rev rpm bar atm cal kcal kgf erg % °:deg")
_UNITS |= _pairs("ft feet:ft lb lbf psi ksi hp mph °C:degC °С:degC °F:degF celsius:degC degreeCelsius:degC")
_UNITS |= _pairs(
    "К:K см:cm дм:dm мин:min хв:min ч:hour час:hour год:hour сек:s рад:rad град:deg об:rev кгс:kgf т:tonne"
)
_UNITS |= _pairs("Кл:C Тл:T бар:bar атм:atm кал:cal ккал:kcal")
_MARKUP = [
    (r"(\\[a-zA-Z]+)\$", r"\1 "),  # the dollar of N$\cdot$m ends the command
    (r"\\(?:text|textrm|mathrm|mbox|si|unit|rm)\b|\$|\\!", ""),
    (r"<sup>(.*?)</sup>", r"^\1"),
    (r"\^\s*\{?\\circ\}?\s*|\\(?:text)?degree\b\s*|[°º]\s*", "°"),
    (r"\\(?:up|text)?mu\b\s*", "µ"),
    (r"\\Omega\b|\u2126", "Ω"),
    (r"\\cdot\b|\\times\b|[·⋅∙×]|(?<=[^\W\d])[.-](?=[^\W\d])", "*"),
    (r"\\?\bper\b", "/"),
    (r"\s*\\?squared\b", "^2"),
    (r"\s*\\?cubed\b", "^3"),
    (r"\\(square|cubic)\s*((?:\\\w+)+)", lambda found: found[2] + ("^2" if found[1] == "square" else "^3")),
    (r"\\(giga|mega|kilo|centi|milli|micro|nano)\s*\\", r" \1"),
    (r"\\[ ,;:]|[~\\]", " "),
    (r"[{}]", ""),
    (r"[−–]", "-"),
    (r"(?<=\d),(?=\d)", "."),
]
_NAME = r"°?[^\W\d_⁰¹²³⁴-⁹]+|[°%]"
_FACTOR = rf"(?:(?:{_NAME})|\))(?:\s*\^\s*-?\d(?:\.\d\d?)?|⁻?[¹²³⁴])?"
_SHAPE = re.compile(rf"(?:1\s*/\s*)?\(?(?>{_FACTOR})(?:\s*(?:[*/]\s*)?\(?(?>{_FACTOR}))*")
_BALANCED = re.compile(r"[^()]*(?:\([^()]+\)[^()]*)*")
_MAX_LENGTH = 80


def spelled_unit(text: str) -> str | None:
    """`Н/м²`, `\\mathrm{kg\\,m^{-3}}` or `(мм/об.)` as `read_unit` has it; None if the text is anything else."""
    if len(text) > _MAX_LENGTH:
        return None
    for pattern, plain in _MARKUP:
        text = re.sub(pattern, plain, text)  # type: ignore[call-overload]
    text = text.strip(" \u00a0.,;")
    if text[:1] + text[-1:] in ("()", "[]") and _BALANCED.fullmatch(text[1:-1]):
        text = text[1:-1].strip(" .")
    if not _SHAPE.fullmatch(text) or not _BALANCED.fullmatch(text):
        return None
    if not all(name in _UNITS for name in re.findall(_NAME, text)):
        return None
    text = re.sub(r"\s+", " ", re.sub(_NAME, lambda name: _UNITS[name[0]], text))
    return re.sub(r"/ ?([^/()]+\*[^/()]+)$", r"/(\1)", text)  # J/kg·K is written for J/(kg·K)


def unit_of(row: Row) -> str | None:
    """The unit that these atoms spell, if they spell one."""
    return spelled_unit(_source(row))


def is_upright(atom: Atom) -> bool:
    """Whether an atom is set as only a unit or a name would be, and never a variable."""
    if atom.kind in ("fence", "group") or atom.text == r"\frac":
        return bool(atom.parts[-1]) and is_upright(atom.parts[-1][0])
    return atom.kind == "word" or atom.mark == r"\%" or (atom.kind == "letter" and not atom.text.isascii())


def _source(row: Row) -> str:
    return "".join(map(_atom_source, row))


def _atom_source(atom: Atom) -> str:
    text = atom.text + " " * atom.text.startswith("\\")
    if atom.sub is not None or atom.primes or atom.kind in ("fault", "environment"):
        return "?"
    if atom.kind == "command":
        text = "{}/({})".format(*map(_source, atom.parts)) if atom.text == r"\frac" else "?"
    elif atom.parts:
        text = f"({_source(atom.inside)})" if atom.text in ("(", "[") else atom.text + _source(atom.inside)
    return " " * bool(atom.gap) + text + ("" if atom.sup is None else "^" + _source(atom.sup).replace(" ", ""))
