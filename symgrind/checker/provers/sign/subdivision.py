"""Rules that cut the box in pieces."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.definedness import jumps, smoothness, switches
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.taylor import taylor_coefficients, taylor_range
from symgrind.checker.numerics.balls import enclose, precision
from symgrind.checker.numerics.conditions import ANY, NONE, SIGNS_OF, ZERO, NoValue, Signs
from symgrind.checker.numerics.intervals import around
from symgrind.checker.numerics.ranges import BITS, Box, Span, interval, range_of
from symgrind.checker.numerics.spans import (
    MAX_DIGITS,
    cut_at,
    is_empty,
    is_inside,
    is_point,
    middle,
    narrowness,
    point,
    tightened,
)
from symgrind.checker.numerics.trees import size
from symgrind.checker.provers.sign.algebra import is_hopeless, product
from symgrind.checker.provers.sign.forms import candidate_zeros
from symgrind.checker.provers.sign.goals import Goal, Prover

_MAX_LEVEL = 45
_MAX_ORDER = 30
_Orders = dict[tuple[sp.Expr, int], int | None]  # of the zero at an end, by that end and the side that is inside


def turning_points(goal: Goal, variable: sp.Symbol) -> list[sp.Expr]:
    """Guesses at where the expression turns, vanishes or changes its formula, or a constraint ends."""
    watched = [goal.expr, *switches(goal.expr), *(constraint.lhs for constraint in goal.constraints)]
    if smoothness(goal.expr, variable) and size(goal.expr) < 200:
        watched.insert(0, derivative(goal.expr, variable))
    found = (zero for expr in watched if expr.has(variable) for zero in candidate_zeros(expr, variable, goal.box))
    return list(dict.fromkeys(found))


def by_subdivision(prover: Prover, goal: Goal) -> Signs:
    """Intervals and Taylor forms settle most pieces. Those at whose edge the sign is in doubt need the other rules."""
    symbols = tuple(goal.box)
    if not 0 < len(symbols) < min(goal.cut_below, 5) or goal.seen == ZERO or not _may_succeed(goal):
        return ANY
    prover.spend(goal.expr, 30)
    marks = {symbol: [mark for mark in turning_points(goal, symbol) if not mark.free_symbols] for symbol in symbols}
    orders: _Orders = {}
    total, waiting = NONE, deque([(replace(goal, cut_below=len(symbols)), 0)])
    while waiting:
        piece, level = waiting.popleft()
        if level > _MAX_LEVEL * len(symbols) or not prover.spend(goal.expr, 4):
            return ANY
        signs = _settled(prover, piece, level, orders) if level else ANY
        if len(signs - ZERO) < 2 and (piece.is_met(signs) or 0 in total or _is_point(piece.box) or level > 8):
            total |= signs
            if total | goal.seen >= {-1, 1} and (goal.aim != "nonzero" or 0 in total):
                return ANY
            continue
        wide = [symbol for symbol in symbols if narrowness(piece.box[symbol]) < MAX_DIGITS]
        if not wide:
            return ANY
        symbol = wide[level % len(wide)]
        waiting.extend((part, level + 1) for part in cut(piece, symbol, marks[symbol], apart=len(symbols) == 1))
    return total


def _may_succeed(goal: Goal) -> bool:
    """Only by a step can a function change sign and never be zero."""
    steps = bool(jumps(goal.expr)) or all(symbol.is_integer for symbol in goal.symbols)
    return not is_hopeless(goal) or (goal.aim == "nonzero" and steps)


def _is_point(box: Box) -> bool:
    return all(map(is_point, box.values()))


def cut(goal: Goal, symbol: sp.Symbol, marks: list[sp.Expr], apart: bool) -> Iterator[Goal]:
    """Cut at the first of the marks that is inside, or else at a simple number."""
    span = goal.box[symbol]
    mark = None if symbol.is_integer else next((mark for mark in marks if is_inside(mark, span)), None)
    value = middle(span, symbol) if mark is None else mark
    apart = apart or symbol.is_integer or mark is not None or value == 0
    parts = (tightened(part, symbol) for part in cut_at(span, value, apart))
    return (goal.within(symbol, part) for part in parts if not is_empty(part))


def _settled(prover: Prover, piece: Goal, level: int, orders: _Orders) -> Signs:
    if any(not range_of(c.lhs, piece.box).signs & SIGNS_OF[c.op] for c in piece.constraints):
        return NONE
    signs = range_of(piece.expr, piece.box).signs
    if not piece.is_met(signs) and prover.spend(piece.expr, 6):
        signs &= taylor_range(piece.expr, piece.box).signs
    if not piece.is_met(signs) and (contact := _by_contact(prover, piece, orders)) is not None:
        return signs & contact
    if not piece.is_met(signs) and (_is_point(piece.box) or (level % len(piece.box) == 0 and _is_delicate(piece))):
        signs &= prover.partly(piece, 0.3)
    return signs


def _by_contact(prover: Prover, piece: Goal, orders: _Orders) -> Signs | None:
    """With a zero of order k at an end a, an analytic f(x) is (x - a)**k/k! times a value of its k-th derivative.

    None if this does not apply, and will not on a smaller piece either.
    """
    if len(piece.box) != 1 or not piece.symbols:
        return None
    ((symbol, span),) = piece.box.items()
    if symbol.is_integer or is_point(span) or not interval(span).is_bounded:
        return None
    for end, is_open, side in ((span.low, span.low_open, 1), (span.high, span.high_open, -1)):
        there = {symbol: point(end)}
        if (end, side) not in orders:
            touches = 0 in range_of(piece.expr, there).signs and taylor_range(piece.expr, there).is_bounded
            others = touches and prover.spend(piece.expr, 150) and prover.thorough
            term = others and others.leading_term(piece.expr, symbol, end, side)
            orders[end, side] = term[1] if term else None
        if (order := orders[end, side]) and order <= _MAX_ORDER and prover.spend(piece.expr, order):
            signs = _remainder_signs(piece.expr, symbol, span, order)
            return ANY if 0 in signs else product(signs, (side**order,)) | (NONE if is_open else ZERO)
    return None


def _remainder_signs(expr: sp.Expr, symbol: sp.Symbol, span: Span, order: int) -> Signs:
    try:
        with precision(BITS):
            return around(taylor_coefficients(expr, {symbol: interval(span).ball}, symbol, order + 1)[-1]).signs
    except NoValue:
        return ANY


def _is_delicate(piece: Goal) -> bool:
    """Whether no amount of cutting would settle it: a corner is at infinity, at a zero, or outside the domain."""
    corners: list[Box] = [{}]
    for symbol, span in piece.box.items():
        if span.low.is_infinite or span.high.is_infinite:
            return True
        corners = [{**corner, symbol: point(end)} for corner in corners for end in (span.low, span.high)]
    try:
        with precision(BITS):
            places = ({symbol: interval(end).ball for symbol, end in corner.items()} for corner in corners)
            return any(around(enclose(piece.expr, place)).signs != piece.seen for place in places)
    except NoValue:
        return True


def by_stationary_points(prover: Prover, goal: Goal) -> Signs:
    """Cut along a surface on which the expression turns in one symbol."""
    if not 1 < len(goal.symbols) < goal.cut_below or goal.constraints or goal.depth < 2 or is_hopeless(goal):
        return ANY
    for variable, surface in _surfaces(prover, goal):
        habits = smoothness(surface, None)
        if habits is None or not all(prover.shows(goal.about(part, cut_below=0), op) for part, op in habits.needs):
            continue
        side = replace(goal, depth=goal.depth // 2)
        cases = [
            side.given(variable - surface, "="),
            side.given(variable - surface, ">"),
            side.given(surface - variable, ">"),
        ]
        total = NONE
        for case in cases:
            total |= prover.partly(replace(case, aim="weak") if 0 in total else case)
            if total >= {-1, 1}:
                break
        else:
            return total
    return ANY


def _surfaces(prover: Prover, goal: Goal) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    for variable in goal.symbols:
        if smoothness(goal.expr, variable) and prover.spend(goal.expr, 30):
            for zero in candidate_zeros(derivative(goal.expr, variable), variable, goal.box)[:2]:
                if zero.free_symbols and is_hopeless(goal.about(variable - zero)):
                    yield variable, zero
