"""Repairs: the smallest edits, to a statement as written, that make it true. Each is verified before it is offered."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

import sympy as sp

from symgrind.checker.dispatch import examine
from symgrind.checker.expressions.derivatives import with_named_derivatives
from symgrind.checker.expressions.domain import Domain
from symgrind.model.statements import Numerical, Problem, Relation, Shape, Statement, symbols_of
from symgrind.notation.plain import to_text
from symgrind.running.time_limits import attempt

_MOST = 3
_MOST_TRIED = 30
_TELLING_DIGITS = 4  # among thousands of edits, one would match a shorter number by chance
_OTHER_WAY: dict[str, Any] = {"<": ("<=", ">"), ">": (">=", "<"), "<=": (">=",), ">=": ("<=",)}
_OPPOSITES = (("increasing", "decreasing"), ("convex", "concave"), ("minimum", "maximum"), ("no_root", "unique_root"))


def find_repairs(
    problem: Problem, seconds: float = 3.0, is_allowed: Callable[[Problem], bool] = lambda mended: True
) -> tuple[str, ...]:
    """Whole claims in plain text, smallest edit first."""

    def holds(statement: Statement) -> bool:
        mended = replace(problem, statement=statement)
        return is_allowed(mended) and examine(mended).holds

    domain = Domain.of(symbols_of(problem.statement), problem.conditions)
    found = verified(edited_forms(problem.statement, domain, {}), holds, seconds)
    return tuple(str(mended.map(lambda part: sp.Symbol(to_text(part, written=True)))) for mended in found)


def verified(statements: Iterable[Statement], holds: Callable[[Statement], bool], seconds: float) -> list[Statement]:
    found: list[Statement] = []

    def collect() -> None:
        for statement in islice(statements, _MOST_TRIED):
            if len(found) < _MOST and holds(statement):
                found.append(statement)

    attempt(seconds, collect)
    return found


def edited_forms(statement: Statement, domain: Domain, meanings: Mapping[sp.Expr, sp.Expr]) -> Iterator[Statement]:
    """Edited statements that may well be true. If `meanings` has the left side, only the right one is edited."""
    if isinstance(statement, Shape):
        kinds: list[Any] = [b for pair in _OPPOSITES for a, b in (pair, pair[::-1]) if a == statement.kind]
        yield replace(statement, kind=kinds[0])
    elif isinstance(statement, Relation) and statement.op not in "=~":
        yield from (replace(statement, op=op) for op in _OTHER_WAY.get(statement.op, ()))
    elif not any(part.is_Matrix or with_named_derivatives(part) != part for part in statement.parts):
        yield from _edited(statement, domain, meanings)


def _edited(
    statement: Relation | Numerical, domain: Domain, meanings: Mapping[sp.Expr, sp.Expr]
) -> Iterator[Statement]:
    from symgrind.checker.repairs.screening import promising, sample_of  # NumPy is slow to load
    from symgrind.checker.repairs.trees import Node

    is_fixed = statement.lhs in meanings
    trees = [
        Node("other", leaf=statement.lhs) if is_fixed else Node.of(statement.lhs),
        *map(Node.of, statement.parts[1:]),
    ]
    sample = sample_of(trees, domain, meanings)
    symbols = sorted({*domain.symbols, *(key for key in meanings if key.is_Symbol and key != statement.lhs)}, key=str)
    if isinstance(statement, Relation):
        found = [
            (size, replace(statement, **{side: tree.expr()}))
            for side, own, other in (("rhs", 1, 0), ("lhs", 0, 1))[: 1 if is_fixed else 2]
            for size, tree in promising(trees[own], sample.value(trees[other]), sample, symbols)
        ]
        yield from (mended for _, mended in sorted(found, key=lambda edit: edit[0]) if not _is_empty(mended))
        return
    figures = statement.figures
    if not figures.value.is_finite():
        return
    digits = len(figures.value.as_tuple().digits)
    yield from _misprints(statement, [*sample.value(trees[0]).flat][:1], digits)
    if digits >= _TELLING_DIGITS and not is_fixed:
        edited = promising(trees[0], float(figures.exact), sample, symbols, 10.0 ** (1 - digits))
        yield from (replace(statement, lhs=tree.expr()) for _, tree in edited)


def _is_empty(equation: Statement) -> bool:
    """One side has only been made into a copy of the other."""
    return bool(equation.parts[0] == equation.parts[1])


def _misprints(statement: Numerical, values: list[Any], digits: int) -> Iterator[Statement]:
    """The printed number with its sign, its power of ten or one digit changed."""
    figures = statement.figures
    for value in values:
        true = Decimal(f"{float(value) / float(figures.scale):.{digits - 1}e}")
        old, new = figures.value.as_tuple(), true.as_tuple()
        wrong_digits = sum(a != b for a, b in zip(old.digits, new.digits, strict=False))
        if true.is_finite() and wrong_digits + (old.sign != new.sign) + (old.exponent != new.exponent) == 1:
            yield replace(statement, figures=replace(figures, text=str(true).lower(), value=true))
