"""Refutations that no rational point gives: the sides meet at an exact constant, or somewhere between two points."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise

import sympy as sp

from symgrind.checker import search
from symgrind.checker.ball_functions import SIGNS_OF, NoValue, compare
from symgrind.checker.balls import Point, ball, balls, enclose, precision
from symgrind.checker.bounds.forms import NOT_REAL, sign_factors, symbols_in
from symgrind.checker.bounds.goals import Goal
from symgrind.checker.bounds.pieces import landmarks
from symgrind.checker.bounds.points import (
    Exact,
    constant_at,
    defined_points,
    exact_point,
    is_claimed_at,
    signs_at,
    told_apart,
    value_at,
)
from symgrind.checker.bounds.ranges import range_of
from symgrind.checker.bounds.signs import BINDERS
from symgrind.checker.bounds.smoothness import smoothness
from symgrind.checker.bounds.spans import closed_ends
from symgrind.checker.domain import Domain, exactly
from symgrind.checker.guards import as_written, evaluated
from symgrind.checker.sampling import between, line_values, near, rounded
from symgrind.checker.setting import Setting
from symgrind.checker.witnesses import exact_text, shown, witness_point
from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.statements import Relation
from symgrind.notation.plain import to_text

_MAX_TRIALS = 60


def at_exact_points(setting: Setting, relation: Relation) -> Result | None:
    """Try the zeros and turning points that can be written down, and the closed ends."""
    difference = evaluated(relation.lhs) - evaluated(relation.rhs)
    for point in () if difference.has(*BINDERS) else islice(_exact_points(difference, setting.domain), _MAX_TRIALS):
        if range_of(constant_at(difference, point), {}).signs <= SIGNS_OF[relation.op]:
            continue
        signs = signs_at(difference, point)
        if not signs & SIGNS_OF[relation.op] and is_claimed_at(setting, relation.parts, point):
            return (0 not in signs and _nearby(setting, point)) or _exactly(setting, relation, point, signs == {0})
    return None


def _nearby(setting: Setting, point: Exact) -> Result | None:
    """A witness in decimals is easier to check, if there is one."""
    if not all(abs(range_of(value, {}).high.log()) < 700 for value in map(abs, point.values()) if value):
        return None
    trial = {symbol: rounded(near(value) or Fraction(0), 12) for symbol, value in point.items()}
    return search.first_against(setting, filter(setting.domain.contains, [trial]))


def _exactly(setting: Setting, relation: Relation, point: Exact, equal: bool) -> Result:
    constants = [constant_at(side, point) for side in relation.parts]
    left, right = (value_at(constant, {}) for constant in constants)
    texts = map(to_text, constants) if left is None or right is None else told_apart(left, right)
    found = "are equal" if equal else "differ" if relation.op == "=" else "are the other way round"
    detail = f"the sides {found}, by exact arithmetic"
    return Result(Verdict.REFUTED, "counterexample", detail, Witness(exact_point(setting, point), *texts))


def _exact_points(expr: sp.Expr, domain: Domain) -> Iterator[Exact]:
    for base in map(exactly, defined_points([expr], domain, 2, roundest=True)):
        for symbol in symbols_in(expr):
            others, span = {other: value for other, value in base.items() if other != symbol}, domain.spans[symbol]
            edges = tuple(replace(c, lhs=constant_at(c.lhs, others)) for c in domain.constraints if c.op == ">=")
            line = Goal(constant_at(expr, others), {symbol: span}, tuple(c for c in edges if not c.lhs.has(*NOT_REAL)))
            for value in (*closed_ends(span), *landmarks(line, symbol)):
                yield {**base, symbol: value}
        yield from (dict.fromkeys(base, value) for value in base.values())


def between_points(setting: Setting, relation: Relation) -> Result | None:
    """A continuous factor of the difference that changes sign has a zero, which breaks a strict relation."""
    difference = evaluated(relation.lhs) - evaluated(relation.rhs)
    if 0 in SIGNS_OF[relation.op] or difference.has(*BINDERS):
        return None
    factors = [factor for factor, count in sign_factors(difference, setting.domain.spans) if count > 0]
    for base in defined_points(relation.parts, setting.domain, 1 + 2 * (len(setting.domain.spans) > 1), roundest=True):
        for factor in dict.fromkeys([difference, *factors]):
            for symbol in symbols_in(factor):
                for low, high in crossings(factor, symbol, base, setting.domain, relation.parts):
                    values = (value_at(factor, {**base, symbol: end}) for end in (low, high))
                    witness = Witness(several(setting, base, symbol, (low, high)), *map(shown, values))
                    detail = f"{to_text(factor)} is continuous and changes sign, so the sides are equal in between"
                    return Result(Verdict.REFUTED, "counterexample", detail, witness)
    return None


def several(setting: Setting, base: Point, variable: sp.Symbol, values: tuple[Fraction, ...]) -> dict[str, str]:
    """The names and values of a witness that consists of points along one variable."""
    moving = {variable.name + "'" * index: exact_text(value) for index, value in enumerate(values)}
    return other_symbols(setting, base, variable) | moving


def other_symbols(setting: Setting, base: Point, variable: sp.Symbol) -> dict[str, str]:
    moving = {variable.name} | {symbol.name for symbol, value in setting.solved if value.has(variable)}
    return {name: text for name, text in witness_point(setting, base).items() if name not in moving}


def crossings(
    function: sp.Expr, variable: sp.Symbol, base: Point, domain: Domain, parts: tuple[sp.Expr, ...]
) -> Iterator[tuple[Fraction, Fraction]]:
    """Stretches of the domain, none overlapping, on which the parts are real and the function passes through zero."""

    def side(value: Fraction) -> int:
        result = value_at(function, {**base, variable: value})
        return 0 if result is None else 1 if result > 0 else -1 if result < 0 else 0

    line = [] if variable.is_integer else line_values(domain.spans[variable], variable)
    signed = [(value, sign) for value in line if (sign := side(value))]
    for (low, before), (high, _) in islice((pair for pair in pairwise(signed) if pair[0][1] != pair[1][1]), 6):
        for step in range(30):
            if _is_unbroken(function, variable, base, domain, parts, (low, high)):
                yield low, high
                break
            centre = between(low, high, 0.4 + step % 2 / 5)
            if sign := side(centre):
                low, high = (centre, high) if sign == before else (low, centre)


def _is_unbroken(
    function: sp.Expr,
    variable: sp.Symbol,
    base: Point,
    domain: Domain,
    parts: tuple[sp.Expr, ...],
    ends: tuple[Fraction, Fraction],
) -> bool:
    habits = smoothness(function, variable)
    if habits is None or not all(domain.contains({**base, variable: end}) for end in ends):
        return False
    conditions = [*habits.needs, *((c.lhs, c.op) for c in domain.constraints if c.lhs.has(variable))]
    with precision(256):
        stretch = {**balls(base), variable: ball(ends[0]).union(ball(ends[1]))}
        try:
            for part in parts:
                enclose(as_written(part), stretch)
            return all(compare(enclose(expr, stretch), op) for expr, op in conditions)
        except NoValue:
            return False
