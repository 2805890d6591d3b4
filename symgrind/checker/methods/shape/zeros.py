"""Claims about zeros; and the way in for all shapes."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import sympy as sp

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.methods.inequality import decide_inequality
from symgrind.checker.methods.shape.connectedness import function_goal, held, straightened
from symgrind.checker.methods.shape.extrema import decide_extremum
from symgrind.checker.methods.shape.monotony import KINDS, METHOD, cross_checked, decide_trend
from symgrind.checker.methods.shape.root_counting import roots
from symgrind.checker.numerics.balls import ball_at
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.ranges import Span
from symgrind.checker.numerics.spans import is_point
from symgrind.checker.provers.thorough import careful_prover
from symgrind.checker.refute.exact_points import crossings
from symgrind.checker.refute.witnesses import other_symbols
from symgrind.checker.sampling import defined_points
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import NOWHERE, Counterexample, Evidence, Exact, Inconclusive
from symgrind.model.results import Witness
from symgrind.model.statements import Relation, Shape
from symgrind.notation.plain import to_text


def decide_shape(setting: Setting) -> Evidence | None:
    shape = setting.statement
    if not isinstance(shape, Shape):
        return None
    if shape.kind == "no_root":
        return decide_inequality(replace(setting, statement=Relation(shape.function, "!=", sp.S.Zero)))
    if shape.kind == "unique_root":
        return _decide_unique_root(setting, shape)
    return decide_trend(setting, shape) if shape.kind in KINDS else decide_extremum(setting, shape)


def _decide_unique_root(setting: Setting, shape: Shape) -> Evidence:
    domain, variable, function = setting.domain, shape.variable, rewritten(shape.function)
    bases = defined_points([shape.function], domain, 1 if len(domain.spans) == 1 else 8, roundest=True)
    if not bases:
        return NOWHERE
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
            return cross_checked(Exact(METHOD, detail), (terms for pair in rises for terms in pair), ">")
        for base, _ in sorted(brackets, key=lambda pair: len(pair[1]))[:3]:
            line = held(goal, variable, base)
            spans = roots(careful_prover(), line, variable) if line else None
            if spans is not None and len(spans) != 1:
                return _miscounted(setting, shape, base, spans)
    return Inconclusive(METHOD, "its zeros could not be counted")


def _rise(shape: Shape, base: Point, low: Fraction, high: Fraction) -> list[list[tuple[sp.Expr, Point, sp.Expr]]]:
    """Two values, each with the weight that should make it positive, if the function does change sign."""
    ends = [{**base, shape.variable: end} for end in (low, high)]
    first = 1 if (ball_at(rewritten(shape.function), ends[0]) or 0) > 0 else -1
    return [[(shape.function, end, sp.Integer(weight))] for end, weight in zip(ends, (first, -first), strict=True)]


def _miscounted(setting: Setting, shape: Shape, base: Point, spans: list[Span]) -> Evidence:
    places = [
        f"a zero at {to_text(span.low)}"
        if is_point(span)
        else f"a zero between {to_text(span.low)} and {to_text(span.high)}"
        for span in spans
    ]
    witness = Witness(other_symbols(setting, base, shape.variable), " and ".join(places) or "no zero", "one zero")
    detail = "it has more than one zero" if spans else "it has no zero"
    return Counterexample(METHOD, f"{detail}, confirmed with error bounds", witness)
