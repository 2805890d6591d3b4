"""The list of a paper's symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

import sympy as sp

from symgrind.model.display import shown
from symgrind.model.quantity import Quantity
from symgrind.notation import numerals
from symgrind.notation.boxes import EMPTY, Box, row
from symgrind.notation.text import spaced
from symgrind.report.article import Block, Heading, Nomenclature, Term, paragraph
from symgrind.report.prose import Prose

_POSITIVE = sp.Interval.open(0, sp.oo)


def term(quantity: Quantity) -> Term:
    about = quantity.about
    unit = about.printed_unit
    meaning = spaced(about.meaning, "an integer" * about.integer, between=", ")
    return Term(
        shown(quantity),
        quantity.name,
        meaning,
        numerals.unit(unit) or (Box("number", "1") if unit else EMPTY),
        _domain(quantity),
    )


def notation(quantities: Sequence[Quantity], foreign: Sequence[Quantity]) -> Iterator[Block]:
    """As a journal prints it. Most quantities are positive, and that is said once."""
    symbols = {shown(quantity) for quantity in quantities}
    quantities = [*quantities, *(quantity for quantity in foreign if shown(quantity) not in symbols)]
    if not quantities:
        return
    is_usual = 2 * sum(quantity.about.domain == _POSITIVE for quantity in quantities) > len(quantities)

    def explained(quantity: Quantity) -> Prose:
        about, line = quantity.about, term(quantity)
        unit = numerals.unit(about.printed_unit)
        domain = () if is_usual and about.domain == _POSITIVE else (line.domain or "of either sign" * is_usual,)
        meaning = line.meaning or quantity.name.replace("_", " ")
        return (meaning, *((", ", unit) if unit else ()), *(("; ", *domain) if any(domain) else ()))

    yield Heading("Notation")
    if is_usual:
        yield paragraph("A quantity is positive unless another range is given.")
    yield Nomenclature(tuple((shown(quantity), explained(quantity)) for quantity in quantities))


def _domain(quantity: Quantity) -> Box:
    span, symbol = quantity.about.domain, shown(quantity)
    low, high = (_end((end - quantity.about.offset) / quantity.about.scale) for end in (span.inf, span.sup))
    below, above = (Box("relation", "≤<"[bool(end)]) for end in (span.left_open, span.right_open))
    if low and not high:
        return row(symbol, Box("relation", ">" if span.left_open else "≥"), low)
    return row(*((low, below) if low else ()), symbol, above, high) if high else EMPTY


def _end(value: sp.Expr) -> Box:
    if value.is_infinite:
        return EMPTY
    return shown(value) if value.has(sp.pi) or value.is_Rational else numerals.decimal(Decimal(str(value.evalf(6))))
