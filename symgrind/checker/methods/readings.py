"""Notation that has more than one usual reading. A refutation accuses an author, so it must survive them all."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

import sympy as sp

from symgrind.checker.methods.rounding import by_rounded_coefficients
from symgrind.checker.numerics.trees import BINDERS, symbols_in
from symgrind.checker.setting import Ambiguous, Setting
from symgrind.checker.verdict import Evidence, Examine, Inconclusive
from symgrind.model.statements import Problem, Relation, Shape, symbols_of
from symgrind.model.substitution import exchanged


def in_each_reading(problem: Problem, examine: Examine, with_units: Collection[str] = ()) -> Evidence:
    """The evidence for the literal reading, unless another usual one gives the opposite."""
    if mend := _constant_under_derivative(problem):
        return Inconclusive("notation", mend)
    evidence = examine(problem)
    if not evidence.refutes:
        return evidence
    for name, constant, words in _CONSTANTS:
        symbol = sp.Symbol(name, real=True)
        if name not in with_units and _may_be_constant(symbol, problem):
            other = examine(problem.map(partial(exchanged, parts={symbol: constant})))
            if other.holds:
                return Inconclusive("notation", f"it fails if {name} is a variable, but holds if {name} is {words}")
    if rounded := by_rounded_coefficients(problem):
        return Inconclusive("notation", f"it fails if its decimals are exact, but {rounded.detail}; write ~ for =")
    return evidence


_CONSTANTS = [("e", sp.E, "Euler's number; for that write E, or exp(x)")]


def _may_be_constant(symbol: sp.Symbol, problem: Problem) -> bool:
    parts = problem.statement.parts
    moves = any(
        symbol in node.args[1:] or symbol in getattr(node, "variables", ())
        for part in parts
        for node in part.atoms(*BINDERS)
    )
    is_bounded = any(symbols_of(condition) == {symbol} for condition in problem.conditions)
    return symbol in symbols_of(problem.statement) and not (
        moves or is_bounded or symbol in parts[1:2] * isinstance(problem.statement, Shape)
    )


def _constant_under_derivative(problem: Problem) -> str | None:
    """diff(u*v, x) is 0 if u and v are constants, which is seldom what is meant."""
    try:
        statement = (
            Setting.of(problem).statement if any(p.has(sp.Derivative) for p in problem.statement.parts) else None
        )
    except Ambiguous:
        return None
    if statement is None or (isinstance(statement, Relation) and statement.lhs.is_Derivative and statement.rhs == 0):
        return None
    for node in (node for part in statement.parts for node in sp.ordered(part.atoms(sp.Derivative))):
        if node.expr.free_symbols and not node.expr.has(*node.variables):
            u, x = symbols_in(node.expr)[0], node.variables[0]
            return (
                f"nothing says how {u} depends on {x}; write {u}({x}) with the condition function({u}), or define {u}"
            )
    return None
