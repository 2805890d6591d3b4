"""Statements about how a function behaves along one variable."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import sympy as sp

from symgrind.checker import search
from symgrind.checker.balls import Point
from symgrind.checker.bounds.extrema import decide_extremum
from symgrind.checker.bounds.inequalities import decide_inequality
from symgrind.checker.bounds.monotony import KINDS, METHOD, decide_trend
from symgrind.checker.bounds.points import cross_checked, defined_points, value_at
from symgrind.checker.bounds.roots import roots
from symgrind.checker.bounds.signs import careful_prover
from symgrind.checker.bounds.spans import is_point
from symgrind.checker.bounds.stretches import function_goal, held, straightened
from symgrind.checker.bounds.touching import crossings, other_symbols
from symgrind.checker.domain import Span
from symgrind.checker.guards import evaluated
from symgrind.checker.setting import Setting
from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.statements import Relation, Shape
from symgrind.notation.plain import to_text


def decide_shape(setting: Setting) -> Result | None:
    shape = setting.statement
    if not isinstance(shape, Shape):
        return None
    if shape.kind == "no_root":
        return decide_inequality(replace(setting, statement=Relation(shape.function, "!=", sp.S.Zero)))
    if shape.kind == "unique_root":
        return _decide_unique_root(setting, shape)
    return decide_trend(setting, shape) if shape.kind in KINDS else decide_extremum(setting, shape)


def _decide_unique_root(setting: Setting, shape: Shape) -> Result:
    domain, variable, function = setting.domain, shape.variable, evaluated(shape.function)
    bases = defined_points([shape.function], domain, 1 if len(domain.spans) == 1 else 8, roundest=True)
    if not bases:
        return search.NOWHERE
    brackets = [(base, list(islice(crossings(function, variable, base, domain, shape.parts), 2))) for base in bases]
    for base, found in brackets:
        if len(found) == 2:
            return _miscounted(setting, shape, base, [Span(*map(sp.Rational, ends)) for ends in found])
    if goal := function_goal(shape.function, domain):
        prover = careful_prover()
        if len(roots(prover, *straightened(prover, goal, variable)) or ()) == 1:
            detail = (
                "it is zero once, at a known point or where it is strictly monotone and changes sign, and nowhere else"
            )
            rises = (_rise(shape, base, *found[0]) for base, found in brackets if found)
            return cross_checked(
                Result(Verdict.PROVED, METHOD, detail), (terms for pair in rises for terms in pair), ">"
            )
        for base, _ in sorted(brackets, key=lambda pair: len(pair[1]))[:3]:
            line = held(goal, variable, base)
            spans = roots(careful_prover(), line, variable) if line else None
            if spans is not None and len(spans) != 1:
                return _miscounted(setting, shape, base, spans)
    return Result(Verdict.UNDECIDED, METHOD, "its zeros could not be counted")


def _rise(shape: Shape, base: Point, low: Fraction, high: Fraction) -> list[list[tuple[sp.Expr, Point, sp.Expr]]]:
    """Two values, each with the weight that should make it positive, if the function does change sign."""
    ends = [{**base, shape.variable: end} for end in (low, high)]
    first = 1 if (value_at(evaluated(shape.function), ends[0]) or 0) > 0 else -1
    return [[(shape.function, end, sp.Integer(weight))] for end, weight in zip(ends, (first, -first), strict=True)]


def _miscounted(setting: Setting, shape: Shape, base: Point, spans: list[Span]) -> Result:
    places = [
        f"a zero at {to_text(span.low)}"
        if is_point(span)
        else f"a zero between {to_text(span.low)} and {to_text(span.high)}"
        for span in spans
    ]
    witness = Witness(other_symbols(setting, base, shape.variable), " and ".join(places) or "no zero", "one zero")
    detail = "it has more than one zero" if spans else "it has no zero"
    return Result(Verdict.REFUTED, METHOD, f"{detail}, confirmed with error bounds", witness)
