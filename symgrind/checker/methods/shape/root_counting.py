"""Counting the zeros of a function of one variable, for all values of the other symbols."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.methods.shape.connectedness import fills
from symgrind.checker.numerics.conditions import ANY, ZERO, Signs
from symgrind.checker.numerics.ranges import Span
from symgrind.checker.numerics.spans import (
    MAX_DIGITS,
    closed_ends,
    interior,
    is_point,
    narrowness,
    parts_of,
    point,
    tightened,
)
from symgrind.checker.numerics.trees import NOT_REAL
from symgrind.checker.provers.sign.forms import freed, sign_factors
from symgrind.checker.provers.sign.goals import Goal, Prover
from symgrind.checker.provers.sign.slopes import is_continuous, limit_at, limit_signs, made_real, trend
from symgrind.checker.provers.sign.subdivision import turning_points

_MAX_PIECES = 150


def roots(prover: Prover, goal: Goal, variable: sp.Symbol) -> list[Span] | None:
    """Spans that hold one zero each: all of them, or the first two. None if they cannot be counted."""
    span = tightened(goal.box[variable], variable)
    marks = [mark for mark in turning_points(goal, variable) if not mark.free_symbols]
    starts = [point(end) for end in dict.fromkeys(closed_ends(span))] + [tightened(interior(span), variable)]
    found: list[Span] = []
    waiting = deque(goal.within(variable, start) for start in starts[: 1 if is_point(span) else None])
    for _ in range(_MAX_PIECES):
        if len(found) > 1 or not waiting:
            return found
        piece = waiting.popleft()
        count = prover.sparingly(
            0.5, _count, replace(piece, cut_below=min(piece.cut_below, len(piece.symbols))), variable
        )
        if count is None and (narrowness(piece.box[variable]) >= MAX_DIGITS or prover.effort <= 0):
            break
        found += [piece.box[variable]] * (count or 0)
        parts = parts_of(piece.box[variable], variable, marks, apart=True) if count is None else ()
        waiting.extend(piece.within(variable, part) for part in parts)
    return None


def _count(prover: Prover, goal: Goal, variable: sp.Symbol) -> int | None:
    """On a point or an open span."""
    if prover.partly(goal.about(goal.expr, "nonzero"), 0.4) <= {-1, 1}:
        return 0
    if not (fills(prover, goal, variable) and _is_real(prover, goal.apart_from(variable), variable)):
        return None
    goal = goal.apart_from(variable)
    if is_point(goal.box[variable]):
        value = substituted(goal.expr, {variable: goal.box[variable].low})
        return 1 if not value.has(*NOT_REAL) and prover.signs(goal.about(value)) == ZERO else None
    for form in () if variable.is_integer else _same_zeros(prover, goal, variable):
        direction, strictly = trend(prover, form, variable)
        if direction and strictly:
            before, after = (_at_end(prover, form, variable, upper) for upper in (False, True))
            if before == {-direction} and after == {direction}:
                return 1
            return 0 if before <= {0, direction} or after <= {0, -direction} else None
    return None


def _is_real(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    return is_continuous(prover, *made_real(goal, variable))


def _at_end(prover: Prover, goal: Goal, variable: sp.Symbol, upper: bool) -> Signs:
    limit = limit_at(prover, goal, variable, upper)
    return ANY if limit is None else limit_signs(prover, goal.about(limit)) or ANY


def _same_zeros(prover: Prover, goal: Goal, variable: sp.Symbol) -> Iterator[Goal]:
    parts = (goal.about(factor) for factor, count in sign_factors(goal.expr, goal.box) if count > 0)
    vanishing = [part for part in parts if not prover.sparingly(0.3, Prover.shows, part, "!=")]
    if len(vanishing) == 1:
        for divisor, form in freed(vanishing[0].expr, variable):
            if prover.shows(goal.about(divisor), "!="):
                yield goal.about(form)
        yield vanishing[0]
    yield goal
