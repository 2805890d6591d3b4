"""Numbers and units."""

import re
from dataclasses import replace
from decimal import Decimal

from symgrind.notation import glyphs
from symgrind.notation.boxes import EMPTY, MINUS, SLASH, THIN, Box, fence, row, scripts, word

_PRINTED = re.compile(
    r"\s*(?P<sign>[-−+]?)(?P<digits>\d+[.,]?\d*|[.,]\d+|∞|oo|inf)(?P<more>…|\.\.\.)?"
    r"(?:(?:[eE]|\s*[*·×]\s*10\s*(?:\*\*|\^))\(?(?P<power>[-+]?\d+)\)?)?\s*"
)
_UNIT = re.compile(
    r"(?:\*\*|\^)\s*(?:[({]([^)}]*)[)}]|(-?[\d.]+))|([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)|([*·⋅/()])|([^*·⋅/()^\s⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)"
)
_UNIT_NAMES = {"um": "µm", "us": "µs", "deg": "°", "degree": "°", "percent": "%", "ohm": "Ω", "degC": "°C"}


def printed(text: str) -> Box | None:
    """A number with its digits and decimal mark as they stand: `1,215`, `3.60`, `4.2e-6`. None if it is no number."""
    if not (found := _PRINTED.fullmatch(text)):
        return None
    sign = MINUS if found["sign"] in ("-", "−") else EMPTY
    if found["digits"] in ("∞", "oo", "inf"):
        return row(sign, Box("letter", "∞"))
    digits = row(Box("number", found["digits"]), Box("letter", "…") if found["more"] else EMPTY)
    if not (power := int(found["power"] or 0)):
        return row(sign, digits)
    ten = scripts(Box("number", "10"), above=row(MINUS if power < 0 else EMPTY, Box("number", str(abs(power)))))
    return row(sign, ten) if found["digits"] == "1" else row(sign, digits, Box("times", "×"), ten)


def verbatim(text: str) -> Box:
    """As a number, or a number ± another, if it is one; and otherwise as the text that it is."""
    value, _, tolerance = map(printed, text.partition("±"))
    if value and tolerance:
        return row(value, Box("operator", "±"), tolerance)
    return printed(text) or word(text)


def with_points(box: Box) -> Box:
    """With a point for each decimal comma, which beside English words would read as a mark of thousands."""
    return (
        replace(box, text=box.text.replace(",", "."))
        if box.kind == "number"
        else box.holding(map(with_points, box.parts))
    )


def decimal(value: Decimal, keep_zeros: bool = False) -> Box:
    """Every digit that counts, with a power of ten where the number is very large or small."""
    negative, figures, _ = value.as_tuple()
    digits, power = (
        "".join(map(str, figures)).rstrip("" if keep_zeros else "0") or "0",
        value.adjusted() if value else 0,
    )
    if -3 <= power <= (4 if keep_zeros else max(5, len(digits) + 1)):
        text = f"{Decimal(f'{digits}e{power - len(digits) + 1}'):f}"
    else:
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{power}"
    return verbatim("-" * negative + text)


def as_decimal(numerator: int, denominator: int) -> Decimal | None:
    """The exact decimal, where a person would write one: 0.2 and 1.215, but not 1/2, 15/16 or 1/3."""
    places = denominator.bit_length()
    if 10**places % denominator or (1 < denominator <= 1024 and denominator.bit_count() == 1 and abs(numerator) < 32):
        return None
    sign, digits, _ = Decimal(numerator * 10**places // denominator).as_tuple()
    return Decimal((sign, digits, -places))


def unit(text: str | None) -> Box:
    """`kg*m/s**2` in upright type, with its powers raised. A pure number has no unit."""
    items: list[Box] = []
    for bracketed, bare, raised, mark, name in _UNIT.findall("" if text in (None, "1") else str(text)):
        if name or mark in ("(", ")"):
            if name and items and items[-1].nucleus.kind == "word" and items[-1].text != "(":
                items.append(THIN)
            items.append(word(_UNIT_NAMES.get(name, name) or mark))
        elif mark:
            items.append(SLASH if mark == "/" else THIN)
        elif items:
            power = bracketed or bare or "".join(glyphs.SUPERSCRIPTS[c] for c in raised)
            items.append(scripts(items.pop(), above=verbatim(power)))
    return row(*items)


def measure(number: Box, in_unit: str | None) -> Box:
    """A number and its unit: 100 s⁻¹, since 100 1/s would read as two numbers."""
    reciprocal = re.fullmatch(r"1/([A-Za-zµ]+)(?:(?:\^|\*\*)([\d.]+))?", in_unit or "")
    shown = unit(f"{reciprocal[1]}^-{reciprocal[2] or 1}" if reciprocal else in_unit)
    number = fence(number) if shown and any(item.text == "±" for item in number.items) else number
    return row(number, THIN if shown and shown.text != "°" else EMPTY, shown)
