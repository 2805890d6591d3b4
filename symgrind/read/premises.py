"""What a step or a claim is given: other claims, values, and further steps."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp

from symgrind.model.claims import Citation, Claim, Step, Values
from symgrind.model.errors import InputError
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation
from symgrind.read.claims import read_formula, read_statements
from symgrind.read.figures import figures_for


def source(item: Any) -> Claim | Citation | Step | Relation | sp.Expr:
    """What a step starts from: a claim or its id, another step, an equation, or a formula."""
    if isinstance(item, Claim | Step | Citation | Values):
        return item
    if isinstance(item, str):
        return Citation(item)
    if isinstance(item, sp.Equality | Relation | bool | sp.logic.boolalg.BooleanAtom):
        return read_statements(item)[0]
    return read_formula(item)


def facts(items: Any) -> tuple[Claim | Citation | Step | Relation | Values, ...]:
    """What is put into a formula: claims or their ids, steps, and dictionaries of values."""
    listed = items if isinstance(items, Iterable) and not isinstance(items, str | Mapping | sp.Basic) else [items]
    found = tuple(values(item) if isinstance(item, Mapping) else source(item) for item in listed)
    for item in found:
        if isinstance(item, sp.Expr):
            raise InputError(f"{item} is a formula, and says nothing; give a claim, or {{quantity: value}}")
    return found


def values(mapping: Mapping[Any, Any]) -> Values:
    for key in mapping:
        if not isinstance(key, sp.Expr):
            raise InputError(f"{key!r} is not a quantity; write {{quantity: value}} with the quantity itself")
    keys = map(read_formula, mapping)
    return Values(tuple((key, value_for(key, value)) for key, value in zip(keys, mapping.values(), strict=True)))


def value_for(quantity: sp.Expr, value: Any) -> sp.Expr:
    """A string or a Python number is in the quantity's declared unit. A SymPy expression stands for itself."""
    if isinstance(value, str):
        return figures_for(quantity, value).exact
    if isinstance(value, int | float):
        size = figures_for(quantity, "1")
        return read_formula(value) * size.scale + size.offset
    return read_formula(value)


def printed_unit(expr: sp.Expr) -> str | None:
    return expr.declared.printed_unit if isinstance(expr, Quantity) else None
