"""A claim, made into the formula of a function."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from symgrind.checker.domain import own_span
from symgrind.model.claims import Claim, cited
from symgrind.model.errors import InputError, Place
from symgrind.model.expansion import expanded, rule_of, rules_of
from symgrind.model.paper import Export
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation, symbols_of


def new_export(
    name: str, claim: Claim, given: tuple[Any, ...], summary: str, order: Sequence[Quantity], place: Place
) -> Export:
    """The arguments are the quantities that remain, in `order`."""
    if not isinstance(claim.accepted, Relation):
        raise InputError(f"{claim.id} is not an equation that holds, so it cannot be exported")
    result, formula = rule_of(claim.accepted, claim.id)
    rules = rules_of(given, claim.scope)
    expr = expanded(formula, rules)
    was_printed = claim.erratum and isinstance(claim.statement, Relation)
    if strangers := [symbol for symbol in expr.free_symbols if symbol not in order]:
        raise InputError(f"{strangers[0]} is not a quantity of this paper; declare it, or give it a value")
    args = tuple(quantity for quantity in order if quantity in expr.free_symbols)
    premises = (claim, *dict.fromkeys(cited(given, claim.scope)))
    stated = [condition for premise in premises for condition in premise.where]
    stated += [bound for key, _ in rules if isinstance(key, Quantity) for bound in _bounds(key)]
    conditions = dict.fromkeys(condition.map(lambda part: expanded(part, rules)) for condition in stated)
    needed = tuple(c for c in conditions if symbols_of(c) and symbols_of(c) <= set(args) and not _evident(c))
    meaning = result.about.meaning if isinstance(result, Quantity) else ""
    printed = expanded(claim.printed, rules) if was_printed else None
    return Export(name, claim, result, expr, printed, args, needed, premises, summary or meaning or claim.note, place)


def _bounds(quantity: Quantity) -> list[Relation]:
    """A quantity that has been replaced must still lie in its domain."""
    return own_span(quantity).conditions(quantity)


def _evident(condition: Relation) -> bool:
    return sp.Rel(condition.lhs, condition.rhs, condition.op.replace("=", "==", condition.op == "=")) is sp.true
