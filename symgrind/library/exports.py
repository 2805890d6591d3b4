"""A claim, made into the formula of a function."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker import own_span
from symgrind.model.claims import Claim, cited
from symgrind.model.errors import InputError, Place
from symgrind.model.expansion import expanded, rules_of
from symgrind.model.paper import Export
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation, symbols_of


def new_export(
    name: str,
    claim: Claim,
    given: tuple[Any, ...],
    summary: str,
    order: Sequence[Quantity],
    place: Place,
    printed: bool = False,
) -> Export:
    """The arguments are the quantities that remain, in `order`. If `printed`, it is made from the form as printed."""
    statement = claim.meant(claim.statement) if printed else claim.accepted
    if statement is None and isinstance(claim.statement, Relation):
        raise InputError(f"{claim.id} is refuted and has no correction, so only its printed form can be had, by name")
    if not isinstance(statement, Relation) or statement.op not in "=~":
        raise InputError(f"{claim.id} is not an equation, so it cannot be exported")
    result, rules = statement.lhs, rules_of(given, claim.scope)
    expr = expanded(statement.rhs, rules)
    if strangers := sorted((symbol for symbol in expr.free_symbols if symbol not in order), key=str):
        raise InputError(f"{strangers[0]} is not a quantity of this paper; declare it, or give it a value")
    args = tuple(quantity for quantity in order if quantity in expr.free_symbols)
    premises = (claim, *dict.fromkeys(cited(given, claim.scope)))
    stated = [condition for premise in premises for condition in premise.where]
    stated += [bound for key, _ in rules if isinstance(key, Quantity) for bound in _bounds(key)]
    conditions = dict.fromkeys(condition.map(lambda part: expanded(part, rules)) for condition in stated)
    needed = tuple(c for c in conditions if symbols_of(c) and symbols_of(c) <= set(args) and not _evident(c))
    meaning = result.about.meaning if isinstance(result, Quantity) else ""
    wrong = expanded(claim.printed, rules) if claim.erratum and isinstance(claim.statement, Relation) else None
    return Export(name, claim, result, expr, wrong, args, needed, premises, summary or meaning or claim.note, place)


def as_printed(export: Export, order: Sequence[Quantity]) -> Export:
    """The export with its printed form in place of the corrected one. It keeps its arguments, and may need more."""
    if export.printed is None:
        return export
    args = tuple(quantity for quantity in order if quantity in export.args or quantity in export.printed.free_symbols)
    return replace(export, expr=export.printed, args=args)


def _bounds(quantity: Quantity) -> list[Relation]:
    """A quantity that has been replaced must still lie in its domain."""
    return own_span(quantity).conditions(quantity)


def _evident(condition: Relation) -> bool:
    return sp.Rel(condition.lhs, condition.rhs, "==" if condition.op == "=" else condition.op) is sp.true
