"""The symbols that count the terms of a sum or product."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.binders import counts_in
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.provers.limits.outcomes import OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.model.statements import Problem, Relation, Shape, Statement, symbols_of
from symgrind.model.substitution import exchanged


def counters(statement: Statement) -> list[sp.Symbol]:
    ends = [end for pair in _ranges(statement) for end in pair]
    found = {symbol for end in ends for symbol in end.free_symbols if symbol.is_integer or counts_in(end, symbol)}
    return sorted(found & symbols_of(statement), key=str)


def with_whole_counters(problem: Problem) -> tuple[Problem, tuple[str, ...]]:
    """A sum means something only if its ends are whole numbers, in order. Gives these side conditions too."""
    statement = problem.statement
    real = [symbol for symbol in counters(statement) if not symbol.is_integer]
    if isinstance(statement, Shape) and statement.variable in real:
        slopes = (derivative(end, statement.variable) for pair in _ranges(statement) for end in pair)
        if any(slope not in (-1, 0, 1) for slope in slopes):
            raise OutOfReach(f"the sum has a value between whole {statement.variable} too; declare that as whole")
    whole = {symbol: sp.Symbol(symbol.name, integer=True) for symbol in real}
    limits = sp.Tuple(*statement.parts).atoms(sp.Limit)
    own_variable = {node: node for node in limits if node.args[1] in whole}
    statement = statement.map(lambda part: exchanged(part, whole | own_variable))
    if isinstance(statement, Shape):
        statement = replace(statement, variable=whole.get(statement.variable, statement.variable))
    own = Domain.of(real).conditions
    conditions = tuple(c.map(lambda part: exchanged(part, whole)) for c in (*problem.conditions, *own))
    given, free = Parameters(Domain.of(symbols_of(statement), conditions)), symbols_of(statement)
    order = [
        Relation(high, ">=", low)
        for low, high in _ranges(statement)
        if (high - low).free_symbols
        and (high - low).free_symbols <= free
        and not (high - low).has(sp.oo, -sp.oo)
        and not given.shows(high - low + 1, ">=")
    ]
    sides = (*(f"{symbol.name} is an integer" for symbol in real), *map(str, order))
    return Problem(statement, (*conditions, *order)), sides


def _ranges(statement: Statement) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    for part in statement.parts:
        for node in sp.ordered(part.atoms(sp.Sum, sp.Product)):
            yield from ((rewritten(low), rewritten(high)) for _, low, high in node.limits)
