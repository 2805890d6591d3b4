"""Rules that turn a constraint into a side of the box, by a change of variable such as a = b + d with d > 0."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import sympy as sp

from symgrind.checker.numerics.conditions import ANY, NONE, SIGNS_OF, ZERO, Signs
from symgrind.checker.numerics.ranges import Span, range_of
from symgrind.checker.numerics.trees import size, symbols_in
from symgrind.checker.provers.sign.algebra import is_hopeless
from symgrind.checker.provers.sign.forms import kink_cases, linear_in, sides_of, sign_factors
from symgrind.checker.provers.sign.goals import Goal, Prover
from symgrind.model.statements import Relation

_MAX_CHANGES = 8
_SHORT = 14
_MARK = "~"  # each change of variable adds one to a name


def by_box_alone(prover: Prover, goal: Goal) -> Signs:
    bare = replace(goal, constraints=())
    return ANY if not goal.constraints or is_hopeless(bare) else prover.partly(bare, 0.7)


def by_short_constraints(prover: Prover, goal: Goal) -> Signs:
    """Long constraints mostly say that some formula is real. They are costly, and seldom needed."""
    short = replace(goal, constraints=tuple(c for c in goal.constraints if size(c.lhs) <= _SHORT))
    return ANY if short.constraints == goal.constraints or is_hopeless(short) else prover.partly(short)


def by_constraints(prover: Prover, goal: Goal) -> Signs:
    return _without_one(prover, goal, [c for c in goal.constraints if c.op != "!="])


def by_gaps(prover: Prover, goal: Goal) -> Signs:
    """A constraint u != 0 leaves two cases, u > 0 and u < 0, each of which may become a side of the box."""
    return _without_one(prover, goal, [c for c in goal.constraints if c.op == "!="])


def _without_one(prover: Prover, goal: Goal, candidates: list[Relation]) -> Signs:
    if not candidates or (goal.aim != "nonzero" and is_hopeless(goal)):
        return ANY
    for constraint in sorted(candidates, key=lambda c: (c.op != "=", size(c.lhs))):
        if not prover.spend(constraint.lhs, 10):
            break
        rest = replace(goal, constraints=tuple(other for other in goal.constraints if other != constraint))
        cases = _changed(prover, rest, constraint) or _unkinked(rest, constraint) or _factored(prover, rest, constraint)
        if cases is not None:
            return prover.union(goal, cases) if cases else NONE
    return ANY


def _on_box(prover: Prover, goal: Goal, expr: sp.Expr) -> Signs:
    return prover.partly(Goal(expr, goal.box, depth=min(goal.depth, 3)), 0.3)


def _unkinked(goal: Goal, constraint: Relation) -> list[Goal] | None:
    if constraint.op == "!=" or not (cases := kink_cases(constraint.lhs)):
        return None
    sides = sides_of(cases.switch, constraint.lhs)
    return [goal.given(cases.where(sign), constraint.op).given(*side) for sign, side in sides.items()]


def _factored(prover: Prover, goal: Goal, constraint: Relation) -> list[Goal] | None:
    """Cases with simpler constraints, one for each way in which the factors can give the product its sign."""
    known, unknown = 1, []
    parts = sign_factors(constraint.lhs, goal.box)
    for factor, count in parts:
        signs = _on_box(prover, goal, factor)
        if signs <= ZERO:
            return [goal] if 0 in SIGNS_OF[constraint.op] else []
        if len(signs) == 1:
            known *= min(signs) ** abs(count)
        else:
            unknown.append((factor, count, sorted(signs)))
    if not unknown:
        return [goal] if known in SIGNS_OF[constraint.op] else []
    if len(unknown) > 3:
        return None
    # If each factor can change the sign of the product, then weak inequalities take in its zeros.
    weak = constraint.op == ">=" and all(
        count < 0 or (count % 2 and signs == [-1, 0, 1]) for _, count, signs in unknown
    )
    patterns = [
        pattern
        for pattern in product(*([s for s in signs if s or (count > 0 and not weak)] for _, count, signs in unknown))
        if known * math.prod(s ** abs(count) for s, (_, count, _) in zip(pattern, unknown, strict=True))
        in SIGNS_OF[constraint.op]
    ]
    if len(patterns) > 1 and constraint.op == "!=" and not prover.thorough:
        return None
    simpler = len(unknown) > 1 or len(sp.Add.make_args(unknown[0][0])) < len(sp.Add.make_args(constraint.lhs))
    if patterns and not simpler and not any(_bounds(prover, goal, unknown[0][0])):
        return None
    cases = []
    for pattern in patterns:
        case = goal
        for sign, (factor, count, _) in zip(pattern, unknown, strict=True):
            case = case.given((sign or 1) * factor, "=" if not sign else ">=" if weak and count > 0 else ">")
        cases.append(case)
    return cases


def _bounds(prover: Prover, goal: Goal, expr: sp.Expr) -> Iterator[tuple[sp.Symbol, sp.Expr, int]]:
    """Each symbol in which the expression is linear, its value where that is zero, and the sign of the slope."""
    for symbol in symbols_in(expr):
        slope, rest = linear_in(expr, symbol)
        if not (slope.has(symbol) or rest.has(symbol)) and (signs := _on_box(prover, goal, slope)) in ({1}, {-1}):
            yield symbol, -rest / slope, min(signs)


def _ends(span: Span, side: int) -> list[tuple[sp.Expr, bool]]:
    return [(span.low, span.low_open), (span.high, span.high_open)][::side]


def _changed(prover: Prover, goal: Goal, constraint: Relation) -> list[Goal] | None:
    """One goal over a box that covers the constraint."""
    if constraint.op == "!=" or sum(symbol.name.count(_MARK) for symbol in goal.box) > _MAX_CHANGES:
        return None
    expr, is_open = constraint.lhs, constraint.op == ">"
    if is_open and expr.is_integer:
        expr, is_open = expr - 1, False
    choices = []
    for symbol, bound, side in _bounds(prover, goal, expr):
        (near, near_open), (far, _) = _ends(goal.box[symbol], side)
        margin = Signs((1,)) if near.is_infinite else _on_box(prover, goal, side * (bound - near))
        implied = margin <= ({1} if near_open and not is_open else {0, 1})
        choices.append(((not implied, not far.is_infinite, not bound.is_polynomial()), symbol, bound, side))
    if not choices:
        return None
    # Best is a symbol whose own end on that side follows from the constraint, and which has no end on the other side.
    (lost, *_), symbol, bound, side = min(choices, key=lambda choice: choice[0])
    (near, near_open), (far, far_open) = _ends(goal.box[symbol], side)
    if lost and not bound.free_symbols and constraint.op != "=":
        return [goal] if range_of(side * (near - bound), {}).signs <= {0, 1} else None
    if lost:
        goal = goal.given(side * (symbol - near), ">" if near_open else ">=")
    if not far.is_infinite:
        goal = goal.given(side * (far - bound), ">" if far_open or is_open else ">=")
    if constraint.op == "=":
        return [goal.putting({symbol: bound})]
    if not bound.free_symbols:
        span = Span(bound, far, is_open, far_open) if side > 0 else Span(far, bound, far_open, is_open)
        return [goal.within(symbol, span)]
    new = sp.Symbol(symbol.name + _MARK, real=True)
    while new in goal.box:
        new = sp.Symbol(new.name + _MARK, real=True)
    if far.is_infinite:
        return [goal.putting({symbol: bound + side * new}).within(new, Span(sp.S.Zero, sp.oo, is_open, True))]
    share = Span(sp.S.Zero, sp.S.One, is_open, far_open)
    return [goal.putting({symbol: bound * (1 - new) + far * new}).within(new, share)]
