"""Numbers with decimal points or commas, groups of thousands, and exponents."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import Literal

import sympy as sp

from symgrind.read.latex.atoms import Row, marks
from symgrind.read.latex.clauses import is_inside_number
from symgrind.read.latex.tokens import TIGHT, WIDE

Comma = Literal["decimal", "thousands", "unknown"]  # what a comma before exactly three digits is
_MAX_DIGITS = 2000
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")


class Printed(sp.Symbol):
    """A number that keeps its digits, for allowing for their rounding. Its name is the number."""

    @property
    def value(self) -> Decimal:
        return Decimal(self.name)


def variables(expr: sp.Expr) -> set[sp.Symbol]:
    """The free symbols that are neither units nor printed numbers."""
    return {symbol for symbol in expr.free_symbols if type(symbol) is sp.Symbol}


def rational(value: Decimal) -> sp.Rational:
    return sp.Rational(*value.as_integer_ratio())


def read_number(row: Row, at: int, comma: Comma) -> tuple[Decimal, int]:
    """The number that starts at `at`, and the index of its last atom, which holds its scripts."""
    first, text = row[at], row[at].text
    while row[at].is_bare and at + 1 < len(row):
        following = row[at + 1]
        if is_inside_number(row, at + 1):
            text, at = f"{text},{row[at + 2].text}", at + 2
        elif following.kind != "number":
            break
        elif TIGHT < following.gap < WIDE and re.fullmatch(
            r"[1-9]\d{0,2}(?: \d{3})+(\.\d+)?", f"{text} {following.text}"
        ):
            text, at = f"{text} {following.text}", at + 1
        else:
            raise following.refused("two numbers stand side by side; put an operator between them")
    text = text.replace(" ", "")
    if _THOUSANDS.fullmatch(text):
        if comma == "thousands" or text.count(",") > 1 or "." in text:
            text = text.replace(",", "")
        elif comma == "unknown" and text.endswith("00"):
            raise first.refused(f"the comma in {text} could mark decimals or thousands; use a point, or no mark")
    if text.count(",") + text.count(".") > 1:
        raise first.refused(f"cannot read {text[:20]} as one number; put a space after each comma of a list")
    exponent, at = _exponent(row, at, text)
    if len(exponent) > 5 or len(text) + abs(int(exponent)) > _MAX_DIGITS:
        raise first.refused(f"this number is over the limit of {_MAX_DIGITS} digits")
    return Decimal(f"{text.replace(',', '.')}e{exponent}"), at


def _exponent(row: Row, at: int, mantissa: str) -> tuple[str, int]:
    """The exponent of `1.5e-3`, written with no spaces."""
    signed = marks(row[at + 2 : at + 3]) in (["-"], ["+"])
    tail = row[at + 1 : at + 3 + signed]
    if len(tail) < 2 + signed or tail[0].text not in ("e", "E") or not tail[-1].text.isdecimal():
        return "0", at
    if any(atom.gap for atom in tail) or not all(atom.is_bare for atom in (row[at], *tail)):
        return "0", at
    if (signed or tail[-1].text == "0") and mantissa.isdecimal() and mantissa != "1":
        raise tail[0].refused("this could be a power of ten or a product; write \\cdot 10^{...}, or add spaces")
    return "".join(atom.text for atom in tail[1:]), at + len(tail)
