"""The symbols that count the terms of a sum or product."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from symgrind.checker.calculus.nodes import replaced
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.domain import Domain
from symgrind.checker.guards import evaluated
from symgrind.checker.sampling import near
from symgrind.model.statements import Problem, Relation, Shape, Statement, symbols_of

_FIRST = (*range(13), 17, 24, 40)


def counters(statement: Statement) -> list[sp.Symbol]:
    ends = [end for pair in _ranges(statement) for end in pair]
    found = {symbol for end in ends for symbol in end.free_symbols if symbol.is_integer or not end.is_integer}
    return sorted(found & symbols_of(statement), key=str)


def with_whole_counters(problem: Problem) -> tuple[Problem, tuple[str, ...]]:
    """A sum means something only if its ends are whole numbers, in order. Gives these side conditions too."""
    statement = problem.statement
    real = [symbol for symbol in counters(statement) if not symbol.is_integer]
    whole = {symbol: sp.Symbol(symbol.name, integer=True) for symbol in real}
    statement = statement.map(lambda part: replaced(part, whole))
    if isinstance(statement, Shape):
        statement = replace(statement, variable=whole.get(statement.variable, statement.variable))
    own = Domain.of(real).conditions
    conditions = tuple(c.map(lambda part: replaced(part, whole)) for c in (*problem.conditions, *own))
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


def whole_values(symbol: sp.Symbol, domain: Domain) -> tuple[list[int], bool]:
    """The first values of an integer symbol and a few later ones; and whether those are all."""
    span = domain.spans[symbol]
    low, high = near(span.low), near(span.high)
    first = None if low is None else math.floor(low) + 1 if span.low_open else math.ceil(low)
    last = None if high is None else math.ceil(high) - 1 if span.high_open else math.floor(high)
    if first is not None and last is not None and last - first <= _FIRST[-1]:
        return list(range(first, last + 1)), True
    if first is None and last is not None:
        return [last - step for step in _FIRST], False
    return [(-3 if first is None else first) + step for step in _FIRST], False


def _ranges(statement: Statement) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    for part in statement.parts:
        for node in sp.ordered(part.atoms(sp.Sum, sp.Product)):
            yield from ((evaluated(low), evaluated(high)) for _, low, high in node.limits)
