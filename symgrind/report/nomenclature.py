"""The list of a paper's symbols."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

import sympy as sp

from symgrind.model.display import shown
from symgrind.model.quantity import Quantity
from symgrind.notation import numerals
from symgrind.notation.boxes import EMPTY, Box, row, word
from symgrind.notation.text import spaced, worded
from symgrind.report.article import Block, Heading, Nomenclature, Term, paragraph
from symgrind.report.prose import Prose, listed

_POSITIVE = sp.Interval.open(0, sp.oo)
_FUNCTIONS = {
    "LambertW": "W is Lambert's function",
    "besselj": r"\(\mathrm{J}_ν\) is the Bessel function of the first kind",
    "bessely": r"\(\mathrm{Y}_ν\) is the Bessel function of the second kind",
    "besseli": r"\(\mathrm{I}_ν\) is the modified Bessel function of the first kind",
    "besselk": r"\(\mathrm{K}_ν\) is the modified Bessel function of the second kind",
    "beta": "B is the beta function",
    "betainc": r"\(\mathrm{B}_x\) is the incomplete beta function",
    "LaplaceTransform": r"\(\mathcal{L}\) is the Laplace transform",
    "legendre": r"\(\mathrm{P}_n\) is Legendre's polynomial",
    "Heaviside": "H is the unit step",
    "Root": "“root” is the zero of what follows it, in the range below it",
}


def term(quantity: Quantity) -> Term:
    about = quantity.about
    unit = about.printed_unit
    meaning = about.meaning or quantity.name.replace("_", " ") * (not _is_its_symbol(quantity))
    meaning = spaced(meaning, "an integer" * about.integer, "complex" * about.is_complex, between=", ")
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
        unit: Box | str = numerals.unit(about.printed_unit)
        unit = "degrees" if unit == word("°") else unit
        domain = line.domain or "of either sign" * (is_usual and not about.is_complex)
        said = listed(filter(None, (line.meaning, unit)), last=", ")
        is_told = bool(domain) and not (is_usual and about.domain == _POSITIVE)
        return listed(filter(None, (said, domain if is_told else "")), last="; ") or (
            "a pure number" * bool(about.unit),
        )

    yield Heading("Notation")
    if is_usual:
        yield paragraph("A quantity is positive unless another range is given.")
    yield Nomenclature(tuple((shown(quantity), explained(quantity)) for quantity in quantities))


def _is_its_symbol(quantity: Quantity) -> bool:
    """A name such as `omega` or `m1` explains nothing."""
    return re.sub(r"[\W_]", "", quantity.name).lower() == re.sub(r"[\W_]", "", quantity.about.latex).lower()


def special_functions(formulas: Iterable[sp.Basic]) -> Prose:
    """A sentence on those whose signs a reader could take for something else."""
    names = {type(part).__name__ for formula in formulas for part in sp.preorder_traversal(formula)}
    said = listed(worded(text) for name, text in _FUNCTIONS.items() if name in names)
    return ("Here ", *said, ".") if said else ()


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
