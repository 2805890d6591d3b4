"""What an export tells its user: which arguments make no sense, and a worked example."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from symgrind.model.errors import InputError
from symgrind.model.expansion import expanded, rules_of
from symgrind.model.paper import Export
from symgrind.model.statements import Relation, symbols_of


def for_users(
    export: Export, given: tuple[Any, ...], refusals: Mapping[Relation, str], example: tuple[Any, ...], note: str
) -> Export:
    """A condition may name the result, and whatever is `given`."""
    scope = export.claim.scope
    rules = rules_of(given, scope)
    if export.result.is_Symbol and export.result not in export.args:
        rules = [(export.result, export.expr), *rules]
    needs = {need.map(lambda side: expanded(side, rules)): words for need, words in refusals.items()}
    if strangers := sorted(symbols_of(*needs) - set(export.args), key=str):
        raise InputError(f"{export.name} cannot test a condition on {strangers[0]}, which is not among its arguments")
    values = rules_of(example, scope)
    point = tuple((argument, expanded(argument, values)) for argument in export.args) if example else ()
    if missing := [argument for argument, value in point if not value.is_number]:
        raise InputError(f"the example of {export.name} gives no value for {missing[0]}")
    conditions = tuple(dict.fromkeys((*needs, *export.conditions)))
    return replace(export, conditions=conditions, refusals=needs, example=point, note=note)
