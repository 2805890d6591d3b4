"""Rules that cut the box in pieces."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.definedness import jumps, smoothness, switches
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.expressions.taylor import taylor_coefficients, taylor_range
from symgrind.checker.numerics.balls import centre, enclose, precision
from symgrind.checker.numerics.conditions import ANY, NONE, ZERO, NoValue, Signs
from symgrind.checker.numerics.intervals import around, minus, plus, times
from symgrind.checker.numerics.ranges import BITS, Box, Span, interval, range_of
from symgrind.checker.numerics.spans import closed_ends, cut_at, is_inside, is_point, point
from symgrind.checker.numerics.trees import calls_in, size
from symgrind.checker.provers.sign.algebra import is_hopeless, product
from symgrind.checker.provers.sign.branch_and_bound import Search
from symgrind.checker.provers.sign.forms import candidate_zeros
from symgrind.checker.provers.sign.goals import Goal, Prover
from symgrind.checker.provers.sign.slopes import by_slopes

_MAX_LEVEL = 45
_MAX_ORDER = 30
_FURTHER_TERMS = 10
_ANGLES = [sp.pi * sp.Rational(side * k, 12) for k in (2, 3, 4, 6, 8, 9, 12, 18, 24) for side in (1, -1)]
_MAX_DELICATE = 4  # symbols
_Orders = dict[tuple[sp.Expr, int], int | None]  # of the zero at an end, by that end and the side that is inside


def turning_points(goal: Goal, variable: sp.Symbol) -> list[sp.Expr]:
    """Guesses at where the expression turns, vanishes or changes its formula, or a constraint ends."""
    watched = [goal.expr, *switches(goal.expr), *(constraint.lhs for constraint in goal.constraints)]
    if smoothness(goal.expr, variable) and size(goal.expr) < 200:
        watched.insert(0, derivative(goal.expr, variable))
    found = (zero for expr in watched if expr.has(variable) for zero in candidate_zeros(expr, variable, goal.box))
    return list(dict.fromkeys(found))


def by_subdivision(prover: Prover, goal: Goal) -> Signs:
    """Branch and bound settles most pieces. Those at whose edge the sign is in doubt need the other rules."""
    symbols = tuple(goal.box)
    if not 0 < len(symbols) < goal.cut_below or goal.seen == ZERO or not _may_succeed(goal):
        return ANY
    prover.spend(goal.expr, 30)
    marks = {symbol: [mark for mark in turning_points(goal, symbol) if not mark.free_symbols] for symbol in symbols}
    if len(symbols) == 1 and goal.expr.has(sp.sin, sp.cos, sp.tan):  # where a wave and a formula with pi may touch
        marks[symbols[0]] += [x for x in _ANGLES if 0 in range_of(goal.expr, {symbols[0]: point(x)}).signs]
    sides = (goal.seen or goal.hoped) - ZERO
    search = Search(goal.expr, goal.box, goal.constraints, sides | ZERO if goal.aim == "weak" else sides, prover.effort)
    orders: _Orders = {}
    for piece, value in search:
        is_against = value.signs == {-search.side} != ZERO and not goal.constraints
        if is_against or piece.level > _MAX_LEVEL * len(symbols):
            break
        part = Goal(goal.expr, piece.box, piece.constraints, "weak" if piece.may_vanish else goal.aim, goal.depth or 2)
        prover.effort = search.effort
        signs = piece.signs & _settled(prover, replace(part, cut_below=len(symbols)), piece.level, orders)
        search.effort = prover.effort
        if len(signs - ZERO) < 2 and (part.is_met(signs) or _is_point(piece.box) or piece.level > 8):
            search.accept(piece, signs)
            if search.signs | goal.seen >= {-1, 1} and (goal.aim != "nonzero" or search.side or 0 in search.signs):
                break
        elif not search.cut(piece, value, marks=marks):
            break
    else:
        prover.effort = search.effort
        return search.signs if search.is_finished else ANY
    return ANY


def _may_succeed(goal: Goal) -> bool:
    """Only by a step can a function change sign and never be zero."""
    steps = bool(jumps(goal.expr)) or all(symbol.is_integer for symbol in goal.symbols)
    is_small = len(goal.box) <= _MAX_DELICATE or all(interval(span).is_bounded for span in goal.box.values())
    return is_small and (not is_hopeless(goal) or (goal.aim == "nonzero" and steps))


def _is_point(box: Box) -> bool:
    return all(map(is_point, box.values()))


def _settled(prover: Prover, piece: Goal, level: int, orders: _Orders) -> Signs:
    if not level or len(piece.box) > _MAX_DELICATE:
        return ANY
    if (contact := _by_contact(prover, piece, orders)) is not None:
        return contact
    if (tail := _by_tail(prover, piece)) != ANY:
        return tail
    if _is_point(piece.box) or (level % len(piece.box) == 0 and prover.spend(piece.expr) and _is_delicate(piece)):
        return prover.partly(piece, 0.3 if piece.depth > 2 else 0.06)
    return ANY


def _by_contact(prover: Prover, piece: Goal, orders: _Orders) -> Signs | None:
    """With a zero of order k at an end a, an analytic f(x) is (x - a)**k times a function that is not zero there.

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
            signs = _quotient_signs(piece.expr, symbol, span, end, order)
            return ANY if 0 in signs else product(signs, (side**order,)) | (NONE if is_open else ZERO)
    return None


def _quotient_signs(expr: sp.Expr, symbol: sp.Symbol, span: Span, end: sp.Expr, order: int) -> Signs:
    """Of f(x)/(x - end)**order, by Taylor's theorem at the end, whose first terms are known to be 0."""
    with suppress(NoValue), precision(BITS):
        place, last = interval(point(end)), order + _FURTHER_TERMS
        total = around(taylor_coefficients(expr, {symbol: interval(span).ball}, symbol, last + 1)[-1])
        for coefficient in reversed(taylor_coefficients(expr, {symbol: place.ball}, symbol, last)[order:]):
            total = plus(around(coefficient), times(total, plus(interval(span), minus(place))))
        return total.signs
    return ANY


def _by_tail(prover: Prover, piece: Goal) -> Signs:
    """Towards infinity, or an end at which it is not analytic: by the leading terms, and a bound on the rest."""
    if len(piece.box) != 1 or not piece.symbols or not (others := prover.thorough):
        return ANY
    ((symbol, span),) = piece.box.items()
    t = sp.Symbol("t", positive=True)
    for end, other, side in () if is_point(span) else ((span.low, span.high, 1), (span.high, span.low, -1)):
        start, path = (-side * other, -side * t) if end.is_infinite else (1 / abs(other - end), end + side / t)
        if other.is_infinite or not 16 <= (first := interval(point(start)).low) < 1e30:
            continue
        if end.is_infinite or not taylor_range(piece.expr, {symbol: point(end)}).is_bounded:
            prover.spend(piece.expr, 30)
            signs = others.tail(substituted(piece.expr, {symbol: path}), t, int(centre(first)))
            if len(signs) == 1:
                return signs | (prover.signs(piece.within(symbol, point(end))) if end in closed_ends(span) else NONE)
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


def by_one_turn(prover: Prover, goal: Goal) -> Signs:
    """A function that turns once has its sign from the ends and the turning point, as exp(-x**2) - erfc(x) has.

    Only for an integral such as erf on an endless span, where factoring would hide that its slope is simple.
    """
    if len(goal.box) != 1 or goal.constraints or not prover.thorough or goal.depth < 2 or is_hopeless(goal):
        return ANY
    ((x, span),) = goal.box.items()
    has_integral = any(record.is_integral and record.asymptotic for _, record in calls_in(goal.expr))
    if not has_integral or x.is_integer or interval(span).is_bounded or not smoothness(goal.expr, x):
        return ANY
    turns = [turn for turn in candidate_zeros(derivative(goal.expr, x), x, goal.box) if is_inside(turn, span)]
    sides = (
        [replace(goal, depth=2).within(x, side) for side in cut_at(span, turns[0], False)] if len(turns) == 1 else []
    )
    return NONE.union(*(by_slopes(prover, side) for side in sides)) or ANY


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
