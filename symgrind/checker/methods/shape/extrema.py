"""Least values. A greatest value is the least of the negated function."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.definedness import smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import holds_at, normalised
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.methods.inequality import without_proof
from symgrind.checker.methods.shape.connectedness import connected, fills, function_goal, held, straightened
from symgrind.checker.methods.shape.monotony import METHOD
from symgrind.checker.methods.shape.root_counting import roots
from symgrind.checker.numerics.balls import ball_at
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.spans import closed_ends, cut_at, interior, is_inside, middle, tightened
from symgrind.checker.numerics.trees import BINDERS, NOT_REAL
from symgrind.checker.provers.sign.forms import sign_factors
from symgrind.checker.provers.sign.goals import Goal, Prover
from symgrind.checker.provers.sign.slopes import is_analytic, is_continuous, limit_at, made_real, trend
from symgrind.checker.provers.sign.subdivision import turning_points
from symgrind.checker.provers.thorough import careful_prover
from symgrind.checker.refute.search import confirmed, counterexample
from symgrind.checker.refute.witnesses import other_symbols, shown
from symgrind.checker.sampling import defined_points
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import NOWHERE, Counterexample, Evidence, Exact, Inconclusive
from symgrind.model.results import Witness
from symgrind.model.roots import Root
from symgrind.model.statements import Relation, Shape
from symgrind.notation.plain import to_text

_WORDS = {"minimum": ("least", "falls"), "maximum": ("greatest", "rises")}


def decide_extremum(setting: Setting, shape: Shape) -> Evidence:
    bases = defined_points(shape.parts, setting.domain, 1 if len(setting.domain.spans) == 1 else 4, roundest=True)
    if not bases:
        return NOWHERE
    goal = function_goal(shape.function, setting.domain)
    goal = goal and goal.about(goal.expr if shape.kind == "minimum" else -goal.expr)
    return _somewhere(setting, shape, goal, bases) if shape.at is None else _at_point(setting, shape, goal)


def _at_point(setting: Setting, shape: Shape, goal: Goal | None) -> Evidence:
    variable, at = shape.variable, rewritten(shape.at)
    if variable in at.free_symbols:
        return Inconclusive(METHOD, f"the place of the {shape.kind} must not depend on {variable}")
    points = defined_points(shape.parts, setting.domain, 12, roundest=True)
    if outside := next(filter(None, (_outside(setting, shape, point) for point in points)), None):
        return outside
    best = substituted(rewritten(shape.function), {variable: at})
    relation = Relation(shape.function, ">=" if shape.kind == "minimum" else "<=", best)
    compared = replace(setting, statement=relation)
    if not (result := counterexample(compared)):
        if goal and (_is_at_root if isinstance(at, Root) else _is_least_at)(careful_prover(), goal, variable, at):
            detail = f"the point is in the domain, and the value there is the {_WORDS[shape.kind][0]}"
            return confirmed(compared, Exact(METHOD, detail))
        result = without_proof(compared, relation)
    if not result.refutes:
        return Inconclusive(METHOD, "no better point was found, but there is no proof that none exists")
    return replace(result, detail=f"the value here is beyond that at {variable} = {to_text(at)}: {result.detail}")


def _outside(setting: Setting, shape: Shape, point: Point) -> Evidence | None:
    """The refutation, if for these values of the other symbols the point is certainly not in the domain."""
    at = rewritten(shape.at)
    whole = [Relation(sp.sin(sp.pi * at), "=", sp.S.Zero)] if shape.variable.is_integer else []
    for condition in (*setting.domain.conditions, *whole):
        there = condition.map(lambda part: substituted(part, {shape.variable: at}))
        if any(part.has(*NOT_REAL) for part in there.parts):
            continue
        broken = normalised(there.opposite)
        if broken is None or holds_at(broken, point):
            need = f"{shape.variable} to be whole" if condition in whole else str(condition)
            witness = Witness(other_symbols(setting, point, shape.variable), shown(ball_at(at, point)), need)
            return Counterexample("counterexample", f"the point is outside the domain, which needs {need}", witness)
    return None


def _is_in_domain(prover: Prover, goal: Goal, variable: sp.Symbol, at: sp.Expr) -> bool:
    habits = smoothness(goal.expr, variable)
    if habits is None or at.has(*BINDERS) or (variable.is_integer and not at.is_integer):
        return False
    conditions = [(c.lhs - c.rhs, c.op) for c in (*goal.box[variable].conditions(variable), *goal.constraints)]
    there = [(substituted(expr, {variable: at}), op) for expr, op in (*habits.needs, *conditions) if expr.has(variable)]
    return all(not expr.has(*NOT_REAL) and prover.shows(goal.about(expr), op) for expr, op in there)


def _is_least_at(prover: Prover, goal: Goal, variable: sp.Symbol, at: sp.Expr) -> bool:
    if not _is_in_domain(prover, goal, variable, at):
        return False
    real, moving = made_real(goal.about(goal.expr, "weak"), variable)
    for whole in (real.apart_from(moving), connected(prover, real, moving)):
        if all(prover.sparingly(0.3, _rises_away, whole, moving, at, side) for side in (1, -1)):
            return True
    best = substituted(goal.expr, {variable: at})
    return not best.has(*NOT_REAL) and prover.proves(goal.about(goal.expr - best), ">=")


def _rises_away(prover: Prover, goal: Goal, variable: sp.Symbol, at: sp.Expr, side: int) -> bool:
    distance = goal.about(side * (variable - at), depth=2, cut_below=0)
    return prover.shows(distance, "<=") or trend(prover, goal.given(distance.expr, ">="), variable)[0] in (side, 0)


def _is_at_root(prover: Prover, goal: Goal, variable: sp.Symbol, at: Root) -> bool:
    """A least value inside the span is at a zero of the derivative. If there is only one, the root must be that one."""
    function, unknown, *ends = at.args
    if (
        variable.is_integer
        or function.has(*BINDERS)
        or not all(_is_in_domain(prover, goal, variable, end) for end in ends)
    ):
        return False
    free = goal.apart_from(variable)
    if closed_ends(goal.box[variable]) or not (
        _is_attained(prover, goal, variable) and is_analytic(prover, free, variable)
    ):
        return False
    rate = free.about(derivative(goal.expr, variable))
    shared = {factor for factor, count in sign_factors(rate.expr, goal.box) if count > 0}
    own = (f for f, count in sign_factors(substituted(rewritten(function), {unknown: variable}), goal.box) if count > 0)
    if not all(factor in shared or -factor in shared or prover.shows(free.about(factor), "!=") for factor in own):
        return False
    return len(roots(careful_prover(), rate, variable) or ()) == 1


def _somewhere(setting: Setting, shape: Shape, goal: Goal | None, bases: list[Point]) -> Evidence:
    variable, (least, falls) = shape.variable, _WORDS[shape.kind]
    if goal is not None:
        prover = careful_prover()
        if prover.sparingly(0.6, _is_attained, *straightened(prover, goal, variable)):
            detail = f"it is continuous, and no end that is open comes close to its {least} value"
            return Exact(METHOD, detail)
        for base in bases:
            line = held(goal, variable, base)
            if line and (end := _unreached_end(careful_prover(), line, variable)) is not None:
                detail = (
                    f"it {falls} towards {variable} = {to_text(end)}, which is not in the domain, past all its values"
                )
                witness = Witness(
                    other_symbols(setting, base, variable), f"a {least} value", f"none as {variable} -> {to_text(end)}"
                )
                return Counterexample(METHOD, detail, witness)
        for at in (*closed_ends(goal.box[variable]), *turning_points(goal, variable))[:6]:
            if _is_defined(prover, goal, at) and prover.sparingly(0.5, _is_least_at, goal, variable, at):
                return _at_point(setting, replace(shape, at=at), goal)
    return Inconclusive(METHOD, f"a {least} value could be neither shown to exist nor ruled out")


def _is_defined(prover: Prover, goal: Goal, expr: sp.Expr) -> bool:
    habits = smoothness(expr, None)
    return habits is not None and all(prover.shows(goal.about(part), op) for part, op in habits.needs)


def _whole_span(prover: Prover, goal: Goal, variable: sp.Symbol) -> tuple[Goal, sp.Symbol] | None:
    """The goal in a real variable, if the domain is all of its span and the function is continuous there."""
    goal = goal.within(variable, tightened(goal.box[variable], variable))
    real, moving = made_real(goal.apart_from(variable), variable)
    return (real, moving) if fills(prover, goal, variable) and is_continuous(prover, real, moving) else None


def _open_ends(goal: Goal, variable: sp.Symbol) -> Iterator[tuple[sp.Expr, bool]]:
    span = goal.box[variable]
    return (
        (end, upper)
        for end, upper, is_open in ((span.low, False, span.low_open), (span.high, True, span.high_open))
        if is_open
    )


def _is_attained(prover: Prover, goal: Goal, variable: sp.Symbol) -> bool:
    """If the limit at each open end is above some value, the least is that of a closed, bounded part."""
    if not (whole := _whole_span(prover, goal, variable)):
        return False
    real, moving = whole
    span = real.box[moving]
    centre = middle(span, variable)
    trials = [centre, *(middle(half, variable) for half in cut_at(span, centre, apart=False))]
    trials += [mark for mark in turning_points(real, moving) if not mark.free_symbols and not variable.is_integer]
    values = [substituted(real.expr, {moving: trial}) for trial in trials if is_inside(trial, span)]
    for _, upper in _open_ends(real, moving):
        limit = limit_at(prover, real.within(moving, interior(span)), moving, upper)
        gaps = () if limit is None or limit.is_infinite else (limit - v for v in values if not v.has(*NOT_REAL))
        if limit is not sp.oo and not any(prover.sparingly(0.3, Prover.shows, real.about(gap), ">") for gap in gaps):
            return False
    return True


def _unreached_end(prover: Prover, line: Goal, variable: sp.Symbol) -> sp.Expr | None:
    """An open end near which the function is below any one value that it takes."""
    if not (whole := _whole_span(prover, line, variable)):
        return None
    real, moving = whole
    direction, strictly = prover.sparingly(0.5, trend, real, moving)
    for end, upper in _open_ends(real, moving):
        if strictly and direction == (-1 if upper else 1):
            return end
        limit = limit_at(prover, real.within(moving, interior(real.box[moving])), moving, upper)
        if limit is None or limit is sp.oo:
            continue
        if limit == -sp.oo or prover.sparingly(0.5, Prover.proves, real.about(real.expr - limit), ">"):
            return end
    return None
