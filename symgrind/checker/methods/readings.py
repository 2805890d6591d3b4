"""Notation that has more than one usual reading. A refutation accuses an author, so it must survive them all."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from itertools import combinations

import sympy as sp

from symgrind.checker.expressions.derivatives import with_named_derivatives
from symgrind.checker.numerics.trees import BINDERS, symbols_in
from symgrind.checker.setting import Ambiguous, Setting
from symgrind.checker.verdict import Evidence, Inconclusive, Nowhere
from symgrind.model.nodes import O, holds_matrix, is_complex
from symgrind.model.statements import Problem, Relation, Shape, symbols_of
from symgrind.model.substitution import exchanged


def in_each_reading(problem: Problem, examine: Callable[..., Evidence], with_units: Collection[str] = ()) -> Evidence:
    """The evidence for the literal reading, unless another usual one gives the opposite."""
    if mend := _constant_under_derivative(problem):
        return Inconclusive("notation", mend)
    evidence = examine(problem)
    if not evidence.refutes:
        return evidence
    usual = [item for item in _CONSTANTS if item[0] not in with_units and _may_be_constant(item[0], problem)]
    has_decimals = bool(getattr(problem.statement, "decimals", ()))
    is_equation = isinstance(problem.statement, Relation) and problem.statement.op in "=~"
    for chosen in (some for count in (1, 2, 3) for some in combinations(usual, count)):
        values = {sp.Symbol(name, real=True): constant for name, constant, _ in chosen}
        read = problem.map(partial(exchanged, parts=values))
        other = examine(read)
        other = examine(read, rounded=True) if other.refutes and has_decimals else other
        is_open = is_equation and not other.refutes and symbols_of(*problem.conditions).isdisjoint(values)
        if other.holds or (is_open and not isinstance(other, Nowhere)):
            meant = ", and ".join(f"{name} is {words}" for name, _, words in chosen)
            outcome = "holds" if other.holds else "may hold"
            return Inconclusive("notation", f"it fails if all its names are variables, but {outcome} if {meant}")
    if has_decimals and not (rounded := examine(problem, rounded=True)).refutes:
        mend = f"but {rounded.detail}; write ~ for =" if rounded.holds else "but may hold if they are rounded"
        return Inconclusive("notation", f"it fails if its decimals are exact, {mend}")
    return evidence


_CONSTANTS = [
    ("e", sp.E, "Euler's number; for that write E, or exp(x)"),
    *((name, sp.I, f"the imaginary unit; for that add the condition imaginary({name})") for name in "Iji"),
]


def _may_be_constant(name: str, problem: Problem) -> bool:
    symbol, parts = sp.Symbol(name, real=True), problem.statement.parts
    moves = any(
        symbol in node.args[1:] or symbol in getattr(node, "variables", ())
        for part in parts
        for node in part.atoms(*BINDERS)
    )
    is_bounded = any(symbols_of(condition) == {symbol} for condition in problem.conditions)
    equations = (condition for condition in problem.conditions if condition.op == "=" and condition.lhs != symbol)
    return symbol in symbols_of(problem.statement, *equations) and not (
        moves or is_bounded or symbol in parts[1:2] * isinstance(problem.statement, Shape)
    )


def _constant_under_derivative(problem: Problem) -> str | None:
    """diff(u*v, x) is 0 if u and v are constants, which is seldom what is meant."""
    if not any(part.has(sp.Derivative) for part in problem.statement.parts):
        return None
    statement = problem.statement.map(with_named_derivatives)
    equations = [condition for condition in problem.conditions if condition.op == "="]
    lone = {next((side for side in equation.parts if side.is_Symbol), None) for equation in equations}
    defined = symbols_of(*equations) if None in lone else lone
    if defined and is_real_and_scalar(problem):
        try:
            statement, defined = Setting.of(problem).statement, set()
        except Ambiguous:
            return None
    if isinstance(statement, Relation) and statement.lhs.is_Derivative and statement.rhs == 0:
        return None
    for node in (node for part in statement.parts for node in sp.ordered(part.atoms(sp.Derivative))):
        if node.expr.free_symbols and not node.expr.has(*node.variables, *defined):
            u, x = symbols_in(node.expr)[0], node.variables[0]
            return (
                f"nothing says how {u} depends on {x}; write {u}({x}) with the condition function({u}), or define {u}"
            )
    return None


def is_real_and_scalar(problem: Problem) -> bool:
    """Whether it is about real numbers and known functions alone."""
    others = (sp.core.function.AppliedUndef, sp.LaplaceTransform, sp.InverseLaplaceTransform, O, sp.Order)
    return not any(is_complex(part) or holds_matrix(part) or part.has(*others) for part in problem.parts)
