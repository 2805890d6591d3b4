"""Rising, falling, convex and concave functions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from typing import Any

import mpmath
import sympy as sp
from flint import arb

from symgrind.checker.expressions.definedness import smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain, exactly
from symgrind.checker.expressions.evaluation import as_written, rewritten, substituted
from symgrind.checker.methods.shape.connectedness import connected
from symgrind.checker.numerics.balls import ball, ball_at, precision
from symgrind.checker.numerics.cross_check import agreement, cross_check
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.numerics.spans import interior, rounded, tightened
from symgrind.checker.numerics.trees import BINDERS
from symgrind.checker.provers.sign.goals import Goal, Prover
from symgrind.checker.provers.sign.rules import goal_for
from symgrind.checker.provers.sign.slopes import has_few_zeros, is_continuous, made_real, trend
from symgrind.checker.provers.thorough import careful_prover
from symgrind.checker.refute.coverage import branch_and_bound
from symgrind.checker.refute.critical_points import exact_zeros
from symgrind.checker.refute.exact_points import constant_at, signs_at
from symgrind.checker.refute.witnesses import along_line, told_apart
from symgrind.checker.sampling import defined_points, line_values
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import NOWHERE, Counterexample, Evidence, Exact, Inconclusive
from symgrind.model.results import Witness
from symgrind.model.statements import Relation, Shape

# Each kind says that the divided differences of this order all have this sign.
KINDS = {"increasing": (1, 1), "decreasing": (1, -1), "convex": (2, 1), "concave": (2, -1)}
METHOD = "derivative signs"
Combination = Sequence[tuple[sp.Expr, Point, sp.Expr]]  # terms: a formula, where it is taken, and a rational weight
Values = tuple[Fraction, ...]
_BITS = 1024


def decide_trend(setting: Setting, shape: Shape) -> Evidence:
    order, sign = KINDS[shape.kind]
    domain, variable = setting.domain, shape.variable
    bases = defined_points([shape.function], domain, 1 if len(domain.spans) == 1 else 2, roundest=True)
    if not bases:
        return NOWHERE
    line = line_values(domain.spans[variable], variable)
    whole, quarters = ([v for v in line if v.denominator <= most and abs(v) <= 10] for most in (1, 4))
    for base, values in zip(bases * 2, (whole, quarters[:: len(quarters) // 8 + 1]), strict=False):
        if refuted := _refutation(setting, shape, base, values):
            return refuted
    if has_trend(shape.function, domain, variable, order, sign):
        bases = defined_points([shape.function], domain, 3)
        runs = [
            (at, run) for at in bases for run in islice(_runs(shape, domain, at, _beside(at, variable, 1)[1:-1]), 1)
        ]
        which = "slope" if order == 1 else "second derivative"
        detail = (
            f"it is continuous, and its {which} is {'positive' if sign > 0 else 'negative'} but for isolated points"
        )
        return cross_checked(Exact(METHOD, detail), (_divided(shape, *run) for run in runs), ">")
    bases = defined_points([shape.function], domain, 1 if len(domain.spans) == 1 else 12, roundest=True)
    for base, values in chain(((base, line) for base in bases), _near_suspects(setting, shape)):
        if refuted := _refutation(setting, shape, base, values):
            return refuted
    return Inconclusive(METHOD, "no counterexample was found, but the sign of the derivative is not proved")


def cross_checked(proof: Evidence, sums: Iterable[Combination], op: str) -> Evidence:
    """The proof stands unless mpmath finds one of these sums to break `sum op 0`."""

    def route(terms: Combination, _: Point) -> tuple[Any, Any]:
        first, *others = (approximate(as_written(expr), at) * approximate(weight, {}) for expr, at, weight in terms)
        return first, -mpmath.fsum(others)

    count = sum(cross_check(partial(route, terms), [{}], op) for terms in sums)
    return replace(proof, cross_check=agreement(count) and f"{agreement(count)}, at 50 digits")


def has_trend(function: sp.Expr, domain: Domain, variable: sp.Symbol, order: int, sign: int) -> bool:
    if rewritten(function).has(*BINDERS):
        return False
    prover, goal = careful_prover(), goal_for(function, domain.including([variable]))
    span = tightened(goal.box[variable], variable)
    goal, real = made_real(goal.within(variable, span), variable)
    goal = connected(prover, goal, real)
    if order == 2:  # a continuous function has as its derivative any continuous formula that is right off the kinks
        return is_continuous(prover, goal, real) and trend(prover, _slope_inside(prover, goal, real), real) == (
            sign,
            True,
        )
    if prover.sparingly(0.7 if variable.is_integer else 1, trend, goal, real) == (sign, True):
        return True
    if not (variable.is_integer and is_continuous(prover, goal, real)):
        return False
    step = goal.about(sign * (substituted(goal.expr, {real: real + 1}) - goal.expr))
    return prover.proves(step.putting({real: variable}).within(variable, replace(span, high=span.high - 1)), ">")


def _slope_inside(prover: Prover, goal: Goal, variable: sp.Symbol) -> Goal:
    """The derivative on the stretch without its ends, where it may be infinite."""
    edges = [c for c in goal.constraints if c.op == ">=" and c.lhs.has(variable)]
    inside = goal.within(variable, interior(goal.box[variable]))
    for edge in [c for c in edges if has_few_zeros(prover, inside.apart_from(variable).about(c.lhs), variable)]:
        inside = inside.given(edge.lhs, ">")
    return inside.about(derivative(goal.expr, variable))


def _runs(shape: Shape, domain: Domain, base: Point, values: Sequence[Fraction]) -> Iterator[Values]:
    """Each two or three neighbours among the values that lie in the domain."""
    points = ({**base, shape.variable: value} for value in values)
    inside = [
        p[shape.variable]
        for p in points
        if domain.contains(p) and ball_at(as_written(shape.function), p, _BITS) is not None
    ]
    count = KINDS[shape.kind][0] + 1
    return (tuple(inside[start : start + count]) for start in range(len(inside) - count + 1))


def _divided(shape: Shape, base: Point, run: Values) -> Combination:
    """The divided difference, with the sign that should make it positive."""
    weights = (
        KINDS[shape.kind][1] / sp.prod(sp.Rational(value - other) for other in run if other != value) for value in run
    )
    return [(shape.function, {**base, shape.variable: v}, weight) for v, weight in zip(run, weights, strict=True)]


def _refutation(setting: Setting, shape: Shape, base: Point, values: Sequence[Fraction]) -> Evidence | None:
    level = 0
    runs = sorted(_runs(shape, setting.domain, base, values), key=lambda run: sum(len(str(value)) for value in run))
    for run in runs:
        terms = _divided(shape, base, run)
        heights = [ball_at(as_written(shape.function), at, _BITS) for _, at, _ in terms]
        with precision(_BITS):
            total = sum((h * ball(Fraction(w.p, w.q)) for h, (_, _, w) in zip(heights, terms, strict=True)), arb(0))
        if not total > 0 and not total <= 0 and (level := level + 1) <= 3:
            exact = sp.Add(*(constant_at(expr, exactly(at)) * weight for expr, at, weight in terms))
            total = arb(0) if signs_at(exact, {}) == {0} else total
        if total <= 0:
            return _result(setting, shape, base, run, heights)
    return None


def _result(setting: Setting, shape: Shape, base: Point, run: Values, heights: Sequence[arb]) -> Evidence:
    name = shape.variable.name
    with precision(_BITS):
        if len(run) == 2:
            pair, what = heights, f"the values at {name} and {name}'"
        else:
            pair = [(heights[i + 1] - heights[i]) / ball(run[i + 1] - run[i]) for i in (0, 1)]
            what = f"the slopes of the chords from {name} to {name}' and from {name}' to {name}''"
        witness = Witness(along_line(setting, base, shape.variable, run), *told_apart(*pair))
    way = "rise" if KINDS[shape.kind][1] > 0 else "fall"
    return Counterexample("counterexample", f"{what} do not {way}, confirmed with error bounds", witness)


def _near_suspects(setting: Setting, shape: Shape) -> Iterator[tuple[Point, list[Fraction]]]:
    """Ever closer neighbours of each change of formula, and of a point where the derivative has the wrong sign."""
    for base in _suspects(setting, shape):
        for digits in (1, 2, 3, 4, 6, 8, 12, 20, 40, 80):
            yield base, _beside(base, shape.variable, digits)


def _beside(base: Point, variable: sp.Symbol, digits: int) -> list[Fraction]:
    """Five round values that share about so many digits with the variable's own."""
    step = rounded(abs(base[variable]) or Fraction(1), 1) / 10**digits
    step = max(Fraction(round(step)), Fraction(1)) if variable.is_integer else step
    return [rounded(base[variable], digits + 2) + step * k for k in range(-2, 3)]


def _suspects(setting: Setting, shape: Shape) -> Iterator[Point]:
    (order, sign), domain, rate = KINDS[shape.kind], setting.domain, rewritten(shape.function)
    for base in defined_points([shape.function], domain, 1, roundest=True):
        yield from islice(exact_zeros(setting, base), 12)
    for _ in range(order):
        if not (smoothness(rate, shape.variable) or rate.has(sp.Piecewise)) or rate.has(*BINDERS):
            return
        rate = derivative(rate, shape.variable)
    wrong = (point for point in defined_points([rate], domain, 60) if (ball_at(sign * rate, point) or 0) < 0)
    if found := next(wrong, None) or branch_and_bound(Relation(sign * rate, ">=", sp.S.Zero), domain).against:
        yield found
