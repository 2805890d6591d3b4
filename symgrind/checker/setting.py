"""The ground on which every method works: a statement, and the points where it is claimed and defined."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar, cast

import sympy as sp

from symgrind.checker.domain import Domain
from symgrind.checker.guards import evaluated, guards, with_named_derivatives
from symgrind.model.statements import Problem, Relation, Statement, symbols_of
from symgrind.model.substitution import put

S = TypeVar("S", bound=Statement)


@dataclass(frozen=True)
class Setting:
    statement: Statement  # as written
    domain: Domain  # where the conditions hold and the statement is defined
    stated: Domain  # where the conditions hold, defined or not
    guards: tuple[Relation, ...]  # what makes the difference between the two
    solved: tuple[tuple[sp.Symbol, sp.Expr], ...] = ()  # symbols that an equation among the conditions removed

    @staticmethod
    def of(problem: Problem) -> Setting:
        statement = problem.statement.map(with_named_derivatives)
        solved: list[tuple[sp.Symbol, sp.Expr]] = []
        stated = Domain.of(symbols_of(statement), (c.map(with_named_derivatives) for c in problem.conditions))
        needs = tuple(dict.fromkeys(guard for part in statement.parts for guard in guards(part)))
        kept = {statement.variable} if hasattr(statement, "variable") else set()
        while rule := _removable(stated, kept):
            solved = [(symbol, put(value, dict([rule]))) for symbol, value in solved] + [rule]
            statement, needs = _with(rule, statement), tuple(_with(rule, guard) for guard in needs)
            conditions = [_with(rule, condition) for condition in stated.conditions]
            stated = Domain.of(set(stated.symbols) - {rule[0]}, conditions)
        return Setting(statement, stated.where(*needs), stated, needs, tuple(solved))


def linear_solution(expr: sp.Expr, symbol: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    """If `expr` is linear in `symbol`: the value at which it is zero, and its slope."""
    slope = expr.diff(symbol)
    if slope == 0 or slope.has(symbol) or expr.has(sp.Piecewise, sp.floor, sp.ceiling, sp.Derivative):
        return None
    offset = put(expr, {symbol: sp.S.Zero})
    return None if offset.has(sp.nan, sp.zoo) else (-offset / slope, slope)


def _removable(domain: Domain, kept: set[sp.Symbol]) -> tuple[sp.Symbol, sp.Expr] | None:
    for constraint in domain.constraints:
        for symbol in domain.symbols if constraint.op == "=" else ():
            found = symbol not in kept and linear_solution(evaluated(constraint.lhs), symbol)
            if found and found[1].as_numer_denom()[0].is_nonzero and (found[0].is_integer or not symbol.is_integer):
                return symbol, found[0]
    return None


def _with(rule: tuple[sp.Symbol, sp.Expr], statement: S) -> S:
    return cast(S, statement.map(lambda part: put(part, dict([rule]))))
