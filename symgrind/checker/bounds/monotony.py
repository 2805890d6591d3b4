"""Rising, falling, convex and concave functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

import sympy as sp
from flint import arb

from symgrind.checker import search
from symgrind.checker.balls import Point, ball, precision
from symgrind.checker.bounds.forms import valued
from symgrind.checker.bounds.goals import Goal, Prover
from symgrind.checker.bounds.hunt import hunt
from symgrind.checker.bounds.points import (
    Combination,
    constant_at,
    cross_checked,
    defined_points,
    signs_at,
    told_apart,
    value_at,
)
from symgrind.checker.bounds.signs import BINDERS, careful_prover, goal_for
from symgrind.checker.bounds.slopes import has_few_zeros, is_continuous, made_real, trend
from symgrind.checker.bounds.smoothness import slope, smoothness
from symgrind.checker.bounds.spans import interior, tightened
from symgrind.checker.bounds.stretches import unbroken
from symgrind.checker.bounds.touching import several
from symgrind.checker.domain import Domain, exactly
from symgrind.checker.guards import evaluated
from symgrind.checker.landmarks import exact_zeros
from symgrind.checker.sampling import line_values, rounded
from symgrind.checker.setting import Setting
from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.statements import Relation, Shape

# Each kind says that the divided differences of this order all have this sign.
KINDS = {"increasing": (1, 1), "decreasing": (1, -1), "convex": (2, 1), "concave": (2, -1)}
METHOD = "derivative signs"
Values = tuple[Fraction, ...]
_BITS = 1024


def decide_trend(setting: Setting, shape: Shape) -> Result:
    order, sign = KINDS[shape.kind]
    domain, variable = setting.domain, shape.variable
    bases = defined_points([shape.function], domain, 1 if len(domain.spans) == 1 else 12, roundest=True)
    if not bases:
        return search.NOWHERE
    line = line_values(domain.spans[variable], variable)
    whole, quarters = ([v for v in line if v.denominator <= most and abs(v) <= 10] for most in (1, 4))
    for base, values in zip(bases * 2, (whole, quarters[:: len(quarters) // 8 + 1]), strict=False):
        if refuted := _refutation(setting, shape, base, values):
            return refuted
    if has_trend(shape.function, domain, variable, order, sign):
        bases = defined_points([shape.function], domain, 3)
        runs = [(base, run) for base in bases for run in _runs(shape, domain, base, _beside(base, variable, 1))]
        which = "slope" if order == 1 else "second derivative"
        detail = (
            f"it is continuous, and its {which} is {'positive' if sign > 0 else 'negative'} but for isolated points"
        )
        return cross_checked(Result(Verdict.PROVED, METHOD, detail), (_divided(shape, *run) for run in runs), ">")
    for base, values in chain(((base, line) for base in bases), _near_suspects(setting, shape)):
        if refuted := _refutation(setting, shape, base, values):
            return refuted
    return Result(
        Verdict.UNDECIDED, METHOD, "no counterexample was found, but the sign of the derivative is not proved"
    )


def has_trend(function: sp.Expr, domain: Domain, variable: sp.Symbol, order: int, sign: int) -> bool:
    if evaluated(function).has(*BINDERS):
        return False
    prover, goal = careful_prover(), goal_for(function, domain.including([variable]))
    span = tightened(goal.box[variable], variable)
    goal, real = made_real(goal.within(variable, span), variable)
    goal = unbroken(prover, goal, real)
    if order == 2:  # a continuous function has as its derivative any continuous formula that is right off the kinks
        return is_continuous(prover, goal, real) and trend(prover, _slope_inside(prover, goal, real), real) == (
            sign,
            True,
        )
    if prover.sparingly(0.7 if variable.is_integer else 1, trend, goal, real) == (sign, True):
        return True
    if not (variable.is_integer and is_continuous(prover, goal, real)):
        return False
    step = goal.about(sign * (valued(goal.expr, real, real + 1) - goal.expr))
    return prover.proves(step.putting(real, variable).within(variable, replace(span, high=span.high - 1)), ">")


def _slope_inside(prover: Prover, goal: Goal, variable: sp.Symbol) -> Goal:
    """The derivative on the stretch without its ends, where it may be infinite."""
    edges = [c for c in goal.constraints if c.op == ">=" and c.lhs.has(variable)]
    inside = goal.within(variable, interior(goal.box[variable]))
    for edge in [c for c in edges if has_few_zeros(prover, inside.apart_from(variable).about(c.lhs), variable)]:
        inside = inside.given(edge.lhs, ">")
    return inside.about(slope(goal.expr, variable))


def _runs(shape: Shape, domain: Domain, base: Point, values: Sequence[Fraction]) -> Iterator[Values]:
    """Each two or three neighbours among the values that lie in the domain."""
    points = ({**base, shape.variable: value} for value in values)
    inside = [
        p[shape.variable] for p in points if domain.contains(p) and value_at(shape.function, p, _BITS) is not None
    ]
    count = KINDS[shape.kind][0] + 1
    return (tuple(inside[start : start + count]) for start in range(len(inside) - count + 1))


def _divided(shape: Shape, base: Point, run: Values) -> Combination:
    """The divided difference, with the sign that should make it positive."""
    weights = (
        KINDS[shape.kind][1] / sp.prod(sp.Rational(value - other) for other in run if other != value) for value in run
    )
    return [(shape.function, {**base, shape.variable: v}, weight) for v, weight in zip(run, weights, strict=True)]


def _refutation(setting: Setting, shape: Shape, base: Point, values: Sequence[Fraction]) -> Result | None:
    level = 0
    runs = sorted(_runs(shape, setting.domain, base, values), key=lambda run: sum(len(str(value)) for value in run))
    for run in runs:
        terms = _divided(shape, base, run)
        heights = [value_at(shape.function, at, _BITS) for _, at, _ in terms]
        with precision(_BITS):
            total = sum((h * ball(Fraction(w.p, w.q)) for h, (_, _, w) in zip(heights, terms, strict=True)), arb(0))
        if not total > 0 and not total <= 0 and (level := level + 1) <= 3:
            exact = sp.Add(*(constant_at(expr, exactly(at)) * weight for expr, at, weight in terms))
            total = arb(0) if signs_at(exact, {}) == {0} else total
        if total <= 0:
            return _result(setting, shape, base, run, heights)
    return None


def _result(setting: Setting, shape: Shape, base: Point, run: Values, heights: Sequence[arb]) -> Result:
    name = shape.variable.name
    with precision(_BITS):
        if len(run) == 2:
            pair, what = heights, f"the values at {name} and {name}'"
        else:
            pair = [(heights[i + 1] - heights[i]) / ball(run[i + 1] - run[i]) for i in (0, 1)]
            what = f"the slopes of the chords from {name} to {name}' and from {name}' to {name}''"
        witness = Witness(several(setting, base, shape.variable, run), *told_apart(*pair))
    way = "rise" if KINDS[shape.kind][1] > 0 else "fall"
    return Result(Verdict.REFUTED, "counterexample", f"{what} do not {way}, confirmed with error bounds", witness)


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
    (order, sign), domain, rate = KINDS[shape.kind], setting.domain, evaluated(shape.function)
    for base in defined_points([shape.function], domain, 1, roundest=True):
        yield from islice(exact_zeros(setting, base), 12)
    for _ in range(order):
        if not (smoothness(rate, shape.variable) or rate.has(sp.Piecewise)) or rate.has(*BINDERS):
            return
        rate = slope(rate, shape.variable)
    wrong = (point for point in defined_points([rate], domain, 60) if (value_at(sign * rate, point) or 0) < 0)
    if found := next(wrong, None) or hunt(Relation(sign * rate, ">=", sp.S.Zero), domain).against:
        yield found
