"""A verdict's evidence and consequences, in sentences."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.display import Hand, shown
from symgrind.model.errors import InputError
from symgrind.model.quantity import Quantity
from symgrind.model.results import ClaimResult, Consequence, Result, Witness
from symgrind.model.statements import Numerical, Relation, symbols_of
from symgrind.notation import numerals
from symgrind.notation.boxes import EQUALS, Box, row, width, word
from symgrind.read.plain import parse_expression, parse_statements
from symgrind.report.details import typeset_detail
from symgrind.report.prose import Names, Prose, clause, counted, listed, sentence
from symgrind.report.steps import leading

_FATES = {
    "survives": (" still holds with the correction.", " still hold with the correction."),
    "changes": (" changes with the correction.", " change with the correction."),
    "fails": (" fails even with the correction.", " fail even with the correction."),
    "open": (" rests on it, and is undecided.", " rest on it, and are undecided."),
}
_LONGEST_CONDITION = 24  # ems
_MOST_NAMED = 8  # beyond it, the unnumbered statements that survive are only counted


class Evidence:
    """The checker reports in plain text and by quantities' names. Here that is typeset in the paper's symbols."""

    def __init__(self, claim: Claim, quantities: Iterable[Quantity]) -> None:
        self.claim = claim
        cited = [other.statement for other in (*claim.premises, claim) if other.statement]
        foreign = sorted(symbols_of(*cited), key=sp.default_sort_key)
        self.symbols = {symbol.name: symbol for symbol in (*foreign, *quantities)}

    def of(self, result: Result) -> Prose:
        method = "" if result.method == "none" or result.detail.startswith(result.method) else result.method
        found = ": ".join(filter(None, (method, result.detail)))
        checks = dict.fromkeys(result.cross_check.split("; "))  # two steps may have been checked alike
        text = sentence("; ".join(filter(None, (found.rstrip("."), *checks))))
        return (*typeset_detail(text, self.symbols), " ", *self.witness(result), *self.side_conditions(result))

    def against(self, result: Result) -> Prose:
        """The evidence of a refutation. Where two sides differ at a point, that says it all."""
        witness = self.witness(result)
        if witness and result.method == "counterexample" and isinstance(self.claim.statement, Relation):
            return witness
        return (*typeset_detail(sentence(result.detail), self.symbols), " ", *witness)

    def witness(self, result: Result) -> Prose:
        witness = result.witness
        if not witness or result.by_dimensions or isinstance(self.claim.statement, Numerical):
            return ()  # the detail has said it all
        point = listed(self._point(witness))
        left, right = (self._side(value) for value in (witness.left, witness.right))
        if not left or not right:
            return ("It fails at ", *point, ". ") if point else ()
        noun = "sides" if isinstance(self.claim.statement, Relation) else "values"
        return (*(("At ", *point, ", the") if point else ("The",)), f" two {noun} are ", left, " and ", right, ". ")

    def side_conditions(self, result: Result) -> Prose:
        conditions = abridged([self.statement(condition) for condition in result.conditions])
        return ("Conditions for both sides to be defined: ", *conditions, ". ") if conditions else ()

    def statement(self, text: str, inline: bool = True, hand: Hand | None = None) -> Box:
        try:
            (statement,) = parse_statements(text, self.symbols)
        except ValueError:
            return word(text)
        return (hand or shown)(statement, inline)

    def _point(self, witness: Witness) -> Iterable[Box]:
        order = {name: index for index, name in enumerate(self.symbols)}
        for name in sorted(witness.point, key=lambda name: order.get(name, len(order))):
            symbol = self.symbols.get(name) or sp.Symbol(name)
            unit = symbol.about.unit if isinstance(symbol, Quantity) else None
            value = self._declared(witness.point[name], symbol) or numerals.measure(
                self._value(witness.point[name]), unit
            )
            yield row(shown(symbol), EQUALS, value)

    def _side(self, text: str) -> Box | None:
        statement = self.claim.statement
        return numerals.printed(text) and (
            self._declared(text, statement and statement.parts[0]) or numerals.printed(text)
        )

    def _declared(self, text: str, quantity: object) -> Box | None:
        """A witness is in SI units, but a reader must put into an empirical formula the numbers of its own."""
        if not (self.claim.is_empirical and isinstance(quantity, Quantity)):
            return None
        try:
            value = (parse_expression(text, self.symbols) - quantity.about.offset) / quantity.about.scale
        except InputError:
            return None
        return numerals.measure(shown(leading(value)), quantity.about.printed_unit)

    def _value(self, text: str) -> Box:
        if numerals.printed(text) and text[-1].isdigit() and "," not in text:
            return numerals.decimal(Decimal(text))
        try:
            if found := re.fullmatch(r"Root\((.*), (\w+), ([^,]+), ([^,]+)\)", text):  # a reader needs its digits
                function, variable, *ends = (parse_expression(part, self.symbols) for part in found.groups())
                return shown(leading(sp.nsolve(function, variable, ends, solver="bisect", verify=False, prec=20)))
            return shown(parse_expression(text, self.symbols))
        except (InputError, ValueError, TypeError):
            return word(text)


def why_undecided(result: ClaimResult) -> str:
    """For a reader of the paper, to whom the checker's own reason would say little."""
    if result.claim.open:
        return clause(result.claim.open)
    if result.printed.method == "premise":
        return "an earlier result that is needed is not established"
    return "the check could neither confirm nor refute it"


def abridged(conditions: Sequence[Box], stated: Sequence[Box] = ()) -> Prose:
    """All the conditions that were `stated`. Of those that the checker has worked out, the long ones are counted."""
    kept = [box for box in dict.fromkeys(conditions) if box in stated or width(box) <= _LONGEST_CONDITION]
    unseen = len(set(conditions)) - len(kept)
    return listed([*kept, *[f"{counted(unseen, 'long one')}, which symgrind show gives"] * bool(unseen)])


def consequences(found: Sequence[Consequence], names: Names) -> Prose:
    text: Prose = ()
    for fate, verbs in _FATES.items():
        claims = list(dict.fromkeys(later.claim for later in found if later.fate == fate))
        cells = Counter(names(claim) for claim in claims if claim.ref.startswith("table:"))
        minor = [claim for claim in claims if claim.ref == "text" or (claim.number and claim.id != f"eq{claim.number}")]
        minor = minor if fate == "survives" and len(claims) > _MOST_NAMED and len(minor) > 1 else []
        links = dict.fromkeys(names(claim) for claim in claims if claim not in minor)
        others = [f"{len(minor)} {'further ' * bool(links)}statements"] if minor else []
        named = listed(
            [*((f"{counted(cells[one], 'cell')} of ", one) if one in cells else one for one in links), *others]
        )
        text += (" ", *named, verbs[len(claims) > 1]) if claims else ()
    return text[1:] or ("No later result that was checked rests on it.",)
