"""The values that one variable takes while the other symbols are held: whether they form one interval."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.definedness import own_smoothness, smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain, exactly
from symgrind.checker.expressions.evaluation import as_written, rewritten, substituted
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.ranges import Span
from symgrind.checker.numerics.trees import BINDERS, NOT_REAL
from symgrind.checker.provers.sign.forms import linear_in
from symgrind.checker.provers.sign.goals import Goal, Prover
from symgrind.checker.provers.sign.rules import goal_for
from symgrind.checker.provers.sign.slopes import is_analytic, is_continuous, made_real, trend
from symgrind.checker.provers.thorough import careful_prover, sign
from symgrind.checker.refute.exact_points import constant_at
from symgrind.model.statements import Relation


def function_goal(function: sp.Expr, domain: Domain) -> Goal | None:
    """A goal whose constraints say just where the function is claimed and real; None if that cannot be said."""
    if any(expr.has(*BINDERS) for expr in (rewritten(function), *(c.lhs for c in domain.constraints))):
        return None
    implied = ((symbol, sign(symbol, domain)) for symbol in domain.symbols)  # these outlast a dropped constraint
    goal = goal_for(function, domain.where(*(Relation(symbol, op, sp.S.Zero) for symbol, op in implied if op)))
    # Evaluation may cancel a part that is not real everywhere and has no guard to say so, as in x**a/x**a.
    for node in sp.preorder_traversal(as_written(function)):
        unguarded = not rewritten(node.exp).is_Rational if node.is_Pow else node.is_Function
        if unguarded and not goal.expr.has(rewritten(node)):
            habits = own_smoothness(node)
            if habits is None or not all(careful_prover().shows(goal.about(u), op) for u, op in habits.needs):
                return None
    return goal


def held(goal: Goal, variable: sp.Symbol, base: Point) -> Goal | None:
    """The goal along one line of the domain."""
    others = {symbol: value for symbol, value in exactly(base).items() if symbol != variable}
    conditions = [replace(c, lhs=constant_at(c.lhs, others)) for c in goal.constraints if c.lhs.has(variable)]
    expr = constant_at(goal.expr, others)
    if any(part.has(*NOT_REAL) for part in (expr, *(c.lhs for c in conditions))):
        return None
    line = Domain({variable: goal.box[variable]}).where(*conditions)
    return replace(goal, expr=expr, box=line.spans, constraints=line.constraints)


def connected(prover: Prover, goal: Goal, variable: sp.Symbol) -> Goal:
    """The goal without those constraints that might leave gaps. It covers the domain, and perhaps more."""
    kept = goal.apart_from(variable)
    bounds = [c for c in goal.constraints if c.lhs.has(variable) and c.op in (">", ">=")]
    for constraint in sorted(bounds, key=lambda c: _line(c, variable) is None):
        margin = kept.about(constraint.lhs, "weak", depth=3, cut_below=0)
        if _line(constraint, variable) or prover.sparingly(0.06, _is_unimodal, margin, constraint.op, variable):
            kept = kept.given(constraint.lhs, constraint.op)
    return kept


def _line(constraint: Relation, variable: sp.Symbol) -> tuple[sp.Expr, sp.Expr] | None:
    rate, rest = linear_in(sp.expand_mul(constraint.lhs), variable)
    return None if rate.has(variable) or rest.has(variable) else (rate, rest)


def _is_unimodal(prover: Prover, goal: Goal, op: str, variable: sp.Symbol) -> bool:
    """A monotone or concave function is above zero on one interval. One that is so throughout is of no use."""
    if prover.sparingly(0.4, Prover.shows, goal, op):
        return False
    if trend(prover, goal, variable)[0] is not None:
        return True
    return (
        is_analytic(prover, goal, variable)
        and trend(prover, goal.about(derivative(goal.expr, variable)), variable)[0] == -1
    )


def straightened(prover: Prover, goal: Goal, variable: sp.Symbol) -> tuple[Goal, sp.Symbol]:
    """Where the other symbols set the ends of the interval, a rising linear change of variable that fixes them."""
    span, free = goal.box[variable], goal.apart_from(variable)
    ends = {1: (span.low, span.low_open), -1: (span.high, span.high_open)}
    used = []
    for constraint in () if variable.is_integer else goal.constraints:
        line = constraint.op in (">", ">=") and constraint.lhs.has(variable) and _line(constraint, variable)
        if line and (signs := prover.signs(free.about(line[0], cut_below=0))) in ({1}, {-1}):
            side, bound, is_open = min(signs), -line[1] / line[0], constraint.op == ">"
            old, was_open = ends[side]
            if old.is_infinite or prover.shows(
                free.about(side * (bound - old)), ">" if was_open and not is_open else ">="
            ):
                ends[side] = bound, is_open
                used.append(constraint)
    if not used:
        return goal, variable
    (low, low_open), (high, high_open) = ends[1], ends[-1]
    new = sp.Symbol(f"{variable.name} (along)", real=True)
    rest = replace(goal, constraints=tuple(c for c in goal.constraints if c not in used))
    if low.is_infinite or high.is_infinite:
        value = new + (high if low.is_infinite else low)
        span = Span(low if low.is_infinite else sp.S.Zero, high if high.is_infinite else sp.S.Zero, low_open, high_open)
    elif low_open or high_open or prover.shows(free.about(high - low), ">"):
        value, span = low * (1 - new) + high * new, Span(sp.S.Zero, sp.S.One, low_open, high_open)
        rest = rest.given(high - low, ">")
    else:
        return goal, variable
    if any(substituted(c.lhs, {variable: value}).has(*NOT_REAL) for c in rest.constraints):
        return goal, variable
    return rest.putting({variable: value}).within(new, span), new


def fills(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    """Whether all of the variable's span meets the constraints, for all values of the others."""
    free = goal.apart_from(variable)
    for constraint in (c for c in goal.constraints if c.lhs.has(variable)):
        habits = smoothness(constraint.lhs, variable)
        conditions = () if habits is None else (*habits.needs, (constraint.lhs, constraint.op))
        if habits is None or not all(prover.shows(free.about(part), op) for part, op in conditions):
            return False
    return True


def is_continuous_in(function: sp.Expr, variable: sp.Symbol, domain: Domain) -> bool:
    """Whether it is proved to be continuous along the variable, all over the domain."""
    goal = goal_for(function, domain.including([variable]))
    return not rewritten(function).has(*BINDERS) and is_continuous(careful_prover(), *made_real(goal, variable))
