"""The rule that a monotone function keeps the sign that it has at the end from which it moves away from zero."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.definedness import jumps, smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.numerics.conditions import ANY, ZERO, Signs
from symgrind.checker.numerics.spans import closed_ends, interior, middle, point
from symgrind.checker.numerics.trees import NOT_REAL, size
from symgrind.checker.provers.sign.algebra import is_hopeless, product
from symgrind.checker.provers.sign.forms import freed, kink_cases, sign_factors
from symgrind.checker.provers.sign.goals import Goal, Prover

_MAX_SIZE = 900


def by_slopes(prover: Prover, goal: Goal) -> Signs:
    if goal.constraints or goal.depth <= 0 or size(goal.expr) > _MAX_SIZE or is_hopeless(goal):
        return ANY
    return prover.sparingly(0.4 if len(goal.symbols) == 1 < goal.cut_below else 1, _along_each, goal)


def _along_each(prover: Prover, goal: Goal) -> Signs:
    found = ANY
    for variable in sorted(goal.symbols, key=goal.expr.count):
        for divisor, form in (*freed(goal.expr, variable), (sp.S.One, goal.expr)):
            inside = goal.within(variable, interior(goal.box[variable]))
            inside = replace(inside, cut_below=min(goal.cut_below, len(goal.symbols)))
            inside, moving = made_real(inside.about(form), variable)
            scale = prover.signs(inside.about(substituted(divisor, {variable: moving}), "strict"))
            if scale not in ({1}, {-1}) or (signs := _from_end(prover, inside, moving)) == ANY:
                continue
            faces = (goal.within(variable, point(end)) for end in closed_ends(goal.box[variable]))
            found &= product(scale, signs) | prover.union(goal, faces)
            if goal.is_met(found) or found == goal.seen:
                return found
    return found


def made_real(goal: Goal, variable: sp.Symbol) -> tuple[Goal, sp.Symbol]:
    """Let a whole-numbered variable take the values in between too."""
    if not variable.is_integer:
        return goal, variable
    real = sp.Symbol(f"{variable.name} (real)", real=True)
    return goal.putting({variable: real}).within(real, goal.box[variable]), real


def _from_end(prover: Prover, goal: Goal, variable: sp.Symbol) -> Signs:
    """On a span that is open at both ends."""
    direction, strictly = trend(prover, goal, variable)
    for sign in () if direction is None else sorted(goal.seen - ZERO) or (1, -1):
        limit = limit_at(prover, goal, variable, upper=sign * (direction or sign) < 0)
        start = ANY if limit is None else limit_signs(prover, goal.about(limit, "weak" if strictly else None))
        if start <= {0, sign}:
            return Signs((sign,)) if strictly else start | {sign} if direction else start
    return ANY


def trend(prover: Prover, goal: Goal, variable: sp.Symbol) -> tuple[int | None, bool]:
    """1 if the expression rises over the whole span of the variable, -1 if it falls, 0 if it is level; and if strictly.

    A continuous function whose derivative has one sign, at all but countably many points, is monotone.
    Constraints, if there are any, must leave the variable one connected stretch.
    """
    if not prover.spend(goal.expr, 12) or not (smoothness(goal.expr, variable) or goal.expr.has(sp.Piecewise)):
        return None, False
    inside = goal.within(variable, interior(goal.box[variable]))
    rate = inside.about(derivative(goal.expr, variable), "weak", depth=goal.depth - 1)
    if is_hopeless(rate) or not is_continuous(prover, goal, variable):
        return None, False
    signs = prover.partly(rate, 0.85)
    if signs >= {-1, 1}:
        return None, False
    direction = sum(signs)
    return direction, bool(direction) and (
        0 not in signs or (goal.aim != "weak" and has_few_zeros(prover, rate, variable))
    )


def is_continuous(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    """Whether the expression is continuous over the span, and analytic at all but countably many points of it."""
    habits = smoothness(goal.expr, variable)
    if habits is None or not all(prover.shows(goal.about(part), op) for part, op in habits.needs):
        return bool(jumps(goal.expr)) and _joins_up(prover, goal, variable)
    inside = goal.within(variable, interior(goal.box[variable]))
    return all(has_few_zeros(prover, inside.about(kink), variable) for kink in habits.kinks)


def _joins_up(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    """Whether the formulas on the two sides of a switch are continuous up to it, and agree there."""
    if not (cases := kink_cases(goal.expr)) or not prover.spend(goal.expr, 10):
        return False
    switch, branches = cases.switch, {sign: cases.where(sign) for sign in ANY}
    if any(branch.has(*NOT_REAL) for branch in branches.values()):
        return False
    if not (
        is_continuous(prover, goal.about(switch), variable) and has_few_zeros(prover, goal.about(switch), variable)
    ):
        return False
    sides = {-1: goal.given(-switch, ">="), 0: goal.given(switch, "="), 1: goal.given(switch, ">=")}
    return all(is_continuous(prover, sides[sign].about(branches[sign]), variable) for sign in sides) and all(
        prover.shows(sides[0].about(branches[sign] - branches[0]), "=") for sign in (-1, 1)
    )


def is_analytic(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    habits = smoothness(goal.expr, variable)
    return habits is not None and all(prover.shows(goal.about(part), op) for part, op in habits.analytic)


def has_few_zeros(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    """Whether, for all values of the other symbols, it is zero at only countably many values of the variable."""
    if prover.sparingly(0.03, Prover.shows, replace(goal, depth=2, cut_below=0), "!="):
        return True
    if _is_somewhere_nonzero(prover, goal, variable):
        return True
    if (cases := kink_cases(goal.expr)) and prover.spend(goal.expr, 10):
        sides = (goal.about(cases.where(sign)).given(sign * cases.switch, ">") for sign in (-1, 1))
        return all(has_few_zeros(prover, part, variable) for part in (goal.about(cases.switch), *sides))
    parts = [goal.about(factor) for factor, count in sign_factors(goal.expr, goal.box) if count > 0]
    return all(_is_somewhere_nonzero(prover, part, variable) or prover.shows(part, "!=") for part in parts)


def _is_somewhere_nonzero(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    """An analytic function has isolated zeros, unless it vanishes at a point with all of its derivatives."""
    goal = goal.apart_from(variable)
    if not goal.expr.has(variable) or not is_analytic(prover, replace(goal, cut_below=0), variable):
        return False
    expr, centre = goal.expr, middle(goal.box[variable], variable)
    for _ in range(5):
        value = substituted(expr, {variable: centre})
        if not prover.spend(expr, 12) or value.has(*NOT_REAL):
            break
        if prover.sparingly(0.1, Prover.shows, goal.about(value, depth=1, cut_below=0), "!="):
            return True
        expr = derivative(expr, variable)
    return False


def limit_at(prover: Prover, goal: Goal, variable: sp.Symbol, upper: bool) -> sp.Expr | None:
    """The limit at one end of the span, over which the expression is known to be continuous."""
    span, habits = goal.box[variable], smoothness(goal.expr, variable)
    end = span.high if upper else span.low
    if habits and not end.is_infinite and prover.spend(goal.expr, 5):
        # What holds weakly inside holds at the end. The rest must be shown there.
        needs = ((substituted(part, {variable: end}), op) for part, op in habits.needs if op != ">=")
        if all(not part.has(*NOT_REAL) and prover.shows(goal.about(part, cut_below=0), op) for part, op in needs):
            value = substituted(goal.expr, {variable: end})
            return None if value.has(*NOT_REAL) else value
    if (others := prover.thorough) and prover.spend(goal.expr, 250):
        return others.limit(goal.expr, variable, end, -1 if upper else 1, goal.box)
    return None


def limit_signs(prover: Prover, goal: Goal) -> Signs:
    return Signs((1 if goal.expr is sp.oo else -1,)) if goal.expr in (sp.oo, -sp.oo) else prover.signs(goal)
