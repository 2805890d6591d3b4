"""Links between formulas, derivatives and antiderivatives among them.

A link is a mistake only if it fails for all signs, sizes and whole values of its symbols that are tried, and no
equation nearby makes it hold.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from fractions import Fraction

import sympy as sp

from symgrind.checker import (
    CALCULUS,
    NoValue,
    Point,
    as_written,
    balls,
    decide,
    enclose,
    evaluated,
    find_repairs,
    precision,
    shown,
)
from symgrind.manuscript.checks.links import Link
from symgrind.manuscript.checks.rounding import BITS, Rounding, exact, in_radians
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import HOLDS, Outcome, brief, held
from symgrind.model.results import Verdict
from symgrind.model.statements import Problem, Relation
from symgrind.model.substitution import exchanged, put
from symgrind.notation.plain import to_text
from symgrind.read.latex.measures import Measure
from symgrind.read.latex.numbers import variables
from symgrind.running.time_limits import attempt

_POINTS = 8  # of each family
_SECONDS = 1.0  # for each question to the checker beside the main one
_VISIBLE = 1e-4  # a share
_UNDEFINED = held(Doubt.UNDECIDED, "it is defined at too few points")
_INVERSES = (sp.asin, sp.acos, sp.atan, sp.acot, sp.asec, sp.acsc, sp.acosh)
_BRANCHING = (sp.Abs, sp.sign, sp.Max, sp.Min, sp.floor, sp.ceiling, sp.Mod, sp.Piecewise, *_INVERSES)


def judge_algebra(link: Link, left: sp.Expr, right: sp.Expr) -> Outcome:
    if (left.atoms(Measure) | right.atoms(Measure)) - {Measure("deg")}:
        return held(Doubt.UNKNOWN_UNIT)
    rounding = Rounding.of(left, right, link.approximate)
    rounding.coarse_inputs = True
    loose = [_worked_out(in_radians(rounding.inputs(side)), link.variable) for side in (left, right)]
    sides = [_worked_out(exact(side), link.variable) for side in (left, right)]
    if any(side.has(*CALCULUS) for side in sides):
        return held(Doubt.UNDECIDED)
    with precision(BITS):
        if link.kind == "chain" and link.variable is None and not _cancel(variables(left) - variables(right), sides[0]):
            return held(Doubt.DEFINITION)
        outcome, point = _sampled(rounding, *loose)
        if point is None:
            return outcome
        if link.excuse or link.approximate:
            return link.excuse or held(Doubt.APPROXIMATION)
        if premise := _premise_that_serves(link, rounding, (left, right), Relation(sides[0], "=", sides[1])):
            return held(Doubt.PREMISE, premise)
        if link.kind == "chain" and _drops_a_term(*sides):
            return held(Doubt.APPROXIMATION, "a term is dropped")
        values = [shown(enclose(side, balls(point))) for side in sides]
    problem = Problem(Relation(sides[0], "=", sides[1]))
    if decide(problem).verdict != Verdict.REFUTED:
        return held(Doubt.UNDECIDED)
    at = ", ".join(f"{symbol} = {float(value):g}" for symbol, value in point.items())
    what = "their derivatives" if link.variable else "they"
    evidence = f"{f'at {at} ' if at else ''}{what} are {values[0]} and {values[1]}"
    message = f"{brief(link.shown[0])} differs from {brief(link.shown[1])}: {evidence}"
    repair = attempt(_SECONDS, _repair, link, exact(left), exact(right))
    may_be_expanded = link.kind == "chain" and not repair and not all(side.is_rational_function() for side in sides)
    return Outcome("fails", message, repair, Doubt.APPROXIMATION if may_be_expanded else None)


def _worked_out(side: sp.Expr, variable: sp.Symbol | None) -> sp.Expr:
    """With derivatives taken. Antiderivatives are compared by their derivatives, in which constants vanish."""
    return as_written(side if variable is None else sp.Derivative(side, variable, evaluate=False))


def _drops_a_term(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether the right side is the left one with a term left out, as it is when the term is small."""
    sums = sorted(left.atoms(sp.Add), key=sp.default_sort_key)[:6]
    shortened = (
        exchanged(left, {whole: sp.Add(*whole.args[:n], *whole.args[n + 1 :], evaluate=False)})
        for whole in sums
        for n in range(min(len(whole.args), 8))
    )
    return any(evaluated(side) == evaluated(right) for side in shortened)


def _cancel(symbols: set[sp.Symbol], side: sp.Expr) -> bool:
    """Whether the side keeps its value when these symbols change theirs."""
    changed = exchanged(side, {symbol: sp.Symbol(f"{symbol}'") for symbol in symbols})
    return not symbols or _sampled(Rounding(approximate=False), side, changed) == (HOLDS, None)


def _points(symbols: list[sp.Symbol]) -> Iterator[tuple[bool, Point]]:
    """Points of several families, and whether all values are whole."""
    rng = random.Random(0)
    families = [
        lambda: Fraction(rng.randrange(11, 99, 2), 10),
        lambda: Fraction(rng.randrange(7, 97, 2), 100),
        lambda: Fraction(rng.randrange(11, 99, 2), rng.choice((10, 100))),
        lambda: Fraction(rng.randrange(11, 99, 2), rng.choice((-100, -10, -10, 10))),
        lambda: Fraction(rng.randrange(3, 14)),
    ]
    for draw in families:
        for _ in range(_POINTS):
            yield draw is families[-1], {symbol: draw() for symbol in symbols}


def _sampled(rounding: Rounding, left: sp.Expr, right: sp.Expr) -> tuple[Outcome, Point | None]:
    """A point at which the sides differ, if they differ nearly everywhere; otherwise what is to be said instead."""
    trials: list[tuple[bool, bool, Point]] = []
    plain: list[Point] = []  # where the difference shows in the digits of a message
    for is_whole, point in _points(sorted(variables(left) | variables(right), key=str)):
        try:
            at = balls(point)
            a, b = rounding.value(left, at), rounding.value(right, at)
            trials.append((is_whole, rounding.agree(a, b), point))
            plain += [point] if abs(a - b) > abs(a) * _VISIBLE else []
        except NoValue:
            continue
    against = [point for _, agrees, point in trials if not agrees]
    if len(trials) < 3:
        return _UNDEFINED, None
    if not against:
        return HOLDS, None
    whole = [agrees for is_whole, agrees, _ in trials if is_whole]
    if whole and (all(whole) or (any(whole) and left.has(sp.pi) | right.has(sp.pi))):
        return held(Doubt.CONDITION), None
    somewhere = any(agrees for is_whole, agrees, _ in trials if not is_whole)
    if 2 * len(against) <= len(trials) or (somewhere and (_branches(left) or _branches(right))):
        return held(Doubt.CONDITION), None
    return HOLDS, (plain or against)[0]


def _branches(expr: sp.Expr) -> bool:
    """Whether it may agree with another formula on a stretch without doing so everywhere."""
    return bool(expr.has(*_BRANCHING)) or any(not evaluated(power.exp).is_Integer for power in expr.atoms(sp.Pow))


def _premise_that_serves(link: Link, rounding: Rounding, printed: tuple[sp.Expr, sp.Expr], claim: Relation) -> str:
    symbols = {symbol for side in printed for symbol in variables(side)}
    definitions = [p for p in link.premises if p.lhs.is_Symbol and not p.rhs.has(p.lhs)]
    for chosen in (*([definition] for definition in definitions), definitions):
        sides = [in_radians(rounding.inputs(side)) for side in printed]
        sides = [_worked_out(_defined(side, chosen, rounding), link.variable) for side in sides]
        if chosen and not any(side.has(*CALCULUS) for side in sides) and _holds_somewhere(rounding, *sides):
            return " and ".join(map(str, chosen[:3]))
    for premise in link.premises:
        if premise not in definitions and variables(premise.lhs) | variables(premise.rhs) <= symbols:
            result = attempt(_SECONDS, decide, Problem(claim, (premise,)))
            if result is None or result.verdict != Verdict.REFUTED:
                return str(premise)
    return ""


def _defined(side: sp.Expr, definitions: list[Relation], rounding: Rounding) -> sp.Expr:
    """With the nearest definition of each symbol put in. A value such as x = 1.41 may be rounded too."""
    rules: dict[sp.Expr, sp.Expr] = {}
    for definition in definitions:
        value = evaluated(definition.rhs)
        if value.is_Rational and value.q > 10:
            value = rounding.between(*sorted(Fraction(value.p, value.q) * Fraction(n, 100) for n in (99, 101)))
        rules.setdefault(definition.lhs, value)
    while used := [symbol for symbol in rules if side.has(symbol)]:
        if not side.has(sp.Derivative, sp.Integral) or not rules[used[0]].is_number:
            side = put(side, {used[0]: rules[used[0]]})
        else:
            side = put(_worked_out(side, None), {used[0]: rules[used[0]]})
        del rules[used[0]]
    return side


def _holds_somewhere(rounding: Rounding, left: sp.Expr, right: sp.Expr) -> bool:
    outcome, point = _sampled(rounding, left, right)
    return point is None and outcome != _UNDEFINED


def _repair(link: Link, left: sp.Expr, right: sp.Expr) -> str | None:
    if link.kind == "derivative" and left.has(sp.Derivative) != right.has(sp.Derivative):
        return f"the derivative is {to_text(evaluated(left if left.has(sp.Derivative) else right))}"
    if link.variable is not None:
        left, right = (
            _worked_out(side, link.variable) if side.has(sp.Integral) else sp.Derivative(side, link.variable)
            for side in (left, right)
        )
    # A chain is worked from left to right, so a repair that keeps the left side comes first.
    kept = f"{to_text(left, written=True)} = "
    repairs = find_repairs(Problem(Relation(left, "=", right)))
    if not repairs and link.kind == "chain" and sp.cancel(evaluated(left) / evaluated(right)).is_number:
        return kept + to_text(evaluated(left))  # only the coefficient is wrong
    return min(repairs, key=lambda repair: not repair.startswith(kept), default=None)
