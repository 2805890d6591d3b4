"""Formulas with other claims and values put in, for figures and exports. No step is carried out for these."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy as sp

from symgrind.model.claims import Claim, Values, cited
from symgrind.model.errors import InputError
from symgrind.model.statements import Numerical, Relation, Statement
from symgrind.model.substitution import Rule, in_order, put


def rule_of(statement: Statement | None, name: str) -> Rule:
    """The left and right side of a premise."""
    if isinstance(statement, Numerical):
        return statement.lhs, statement.figures.exact
    if not isinstance(statement, Relation) or statement.op not in "=~":
        raise InputError(f"{name} is not an equation that holds, so it cannot be put into a formula")
    return statement.lhs, statement.rhs


def rules_of(given: Iterable[Any], scope: Mapping[str, Claim]) -> list[Rule]:
    rules: list[Rule] = []
    for fact in given:
        if isinstance(fact, Values):
            rules += fact.pairs
        elif hasattr(fact, "action") or isinstance(fact, Relation):
            raise InputError("figures and exports are given claims and values only; make this a claim of its own")
        else:
            rules += [rule_of(claim.accepted, claim.id) for claim in cited(fact, scope)]
    return in_order(rules)


def expanded(expr: sp.Expr, rules: Sequence[Rule]) -> sp.Expr:
    for key, value in rules:
        expr = put(expr, {key: value})
    return expr
