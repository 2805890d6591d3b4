"""Refutations that no rational point gives: the sides meet at an exact constant, or somewhere between two points."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, pairwise

import sympy as sp

from symgrind.checker.expressions.definedness import reality, smoothness
from symgrind.checker.expressions.domain import Domain, exactly
from symgrind.checker.expressions.evaluation import as_written, inserted, rewritten, substituted
from symgrind.checker.numerics.balls import ball, ball_at, balls, compare, enclose, precision, signs_by_balls
from symgrind.checker.numerics.conditions import ANY, SIGNS_OF, NoValue, Signs
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.ranges import range_of
from symgrind.checker.numerics.spans import closed_ends, near, rounded
from symgrind.checker.numerics.trees import BINDERS, NOT_REAL, symbols_in
from symgrind.checker.provers.sign.forms import sign_factors
from symgrind.checker.provers.sign.goals import Goal
from symgrind.checker.provers.sign.subdivision import turning_points
from symgrind.checker.provers.thorough import careful_signs
from symgrind.checker.refute.search import first_against
from symgrind.checker.refute.witnesses import along_line, shown, told_apart
from symgrind.checker.sampling import between, defined_points, line_values
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Counterexample, Evidence
from symgrind.functions import Condition
from symgrind.model.results import Witness
from symgrind.model.statements import Relation
from symgrind.notation.plain import to_text

_MAX_TRIALS = 60
ExactPoint = Mapping[sp.Symbol, sp.Expr]  # its coordinates are any constants, such as pi/2


def constant_at(expr: sp.Expr, point: ExactPoint) -> sp.Expr:
    """It is nan if it cannot be worked out."""
    return sp.nan if (plain := rewritten(expr)).has(*BINDERS) else substituted(plain, point)


def signs_at(expr: sp.Expr, point: ExactPoint) -> Signs:
    constant = constant_at(expr, point)
    return ANY if constant.has(*NOT_REAL) or constant.free_symbols else careful_signs(constant, Domain())


def _is_claimed_at(setting: Setting, parts: Sequence[sp.Expr], point: ExactPoint) -> bool:
    """Whether the point is certainly in the domain, with all the parts real as they are written."""
    if not all(value.is_Integer if s.is_integer else ball_at(value, {}) is not None for s, value in point.items()):
        return False
    conditions: list[Condition] = [(c.lhs - c.rhs, c.op) for c in setting.domain.conditions]
    if not all(signs_by_balls(inserted(expr, point), {}, (256,)) for expr, _ in conditions):
        return False
    for part in map(as_written, parts):
        signs = signs_by_balls(inserted(part, point), {}, (256,))
        if ball_at(inserted(part, point), {}) is not None:
            continue
        if not signs or part.has(sp.Piecewise, *BINDERS):
            return False
        for needs in (reality(node) for node in sp.preorder_traversal(part) if node.args):
            if needs is None:  # balls cannot tell at the very edge of a function's domain, but its record can
                return False
            conditions += needs
    return all(signs_at(expr, point) <= SIGNS_OF[op] for expr, op in conditions)


def at_exact_points(setting: Setting, relation: Relation) -> Evidence | None:
    """Try the zeros and turning points that can be written down, and the closed ends."""
    difference = rewritten(relation.lhs) - rewritten(relation.rhs)
    for point in () if difference.has(*BINDERS) else islice(_exact_points(difference, setting.domain), _MAX_TRIALS):
        if range_of(constant_at(difference, point), {}).signs <= SIGNS_OF[relation.op]:
            continue
        signs = signs_at(difference, point)
        if not signs & SIGNS_OF[relation.op] and _is_claimed_at(setting, relation.parts, point):
            return (0 not in signs and _nearby(setting, point)) or _exactly(setting, relation, point, signs == {0})
    return None


def _nearby(setting: Setting, point: ExactPoint) -> Evidence | None:
    """A witness in decimals is easier to check, if there is one."""
    if not all(abs(range_of(value, {}).high.log()) < 700 for value in map(abs, point.values()) if value):
        return None
    trial = {symbol: rounded(near(value) or Fraction(0), 12) for symbol, value in point.items()}
    return first_against(setting, filter(setting.domain.contains, [trial]))


def _exactly(setting: Setting, relation: Relation, point: ExactPoint, equal: bool) -> Evidence:
    constants = [constant_at(side, point) for side in relation.parts]
    left, right = (ball_at(constant, {}) for constant in constants)
    texts = map(to_text, constants) if left is None or right is None else told_apart(left, right)
    found = "are equal" if equal else "differ" if relation.op == "=" else "are the other way round"
    detail = f"the sides {found}, by exact arithmetic"
    solved = ((symbol, constant_at(value, point)) for symbol, value in setting.solved)
    place = {symbol.name: to_text(value) for symbol, value in (*point.items(), *solved)}
    return Counterexample("counterexample", detail, Witness(place, *texts))


def _exact_points(expr: sp.Expr, domain: Domain) -> Iterator[ExactPoint]:
    for base in map(exactly, defined_points([expr], domain, 2, roundest=True)):
        for symbol in symbols_in(expr):
            others, span = {other: value for other, value in base.items() if other != symbol}, domain.spans[symbol]
            edges = tuple(replace(c, lhs=constant_at(c.lhs, others)) for c in domain.constraints if c.op == ">=")
            line = Goal(constant_at(expr, others), {symbol: span}, tuple(c for c in edges if not c.lhs.has(*NOT_REAL)))
            for value in (*closed_ends(span), *turning_points(line, symbol)):
                yield {**base, symbol: value}
        yield from (dict.fromkeys(base, value) for value in base.values())


def between_points(setting: Setting, relation: Relation) -> Evidence | None:
    """A continuous factor of the difference that changes sign has a zero, which breaks a strict relation."""
    difference = rewritten(relation.lhs) - rewritten(relation.rhs)
    if 0 in SIGNS_OF[relation.op] or difference.has(*BINDERS):
        return None
    factors = [factor for factor, count in sign_factors(difference, setting.domain.spans) if count > 0]
    for base in defined_points(relation.parts, setting.domain, 1 + 2 * (len(setting.domain.spans) > 1), roundest=True):
        for factor in dict.fromkeys([difference, *factors]):
            for symbol in symbols_in(factor):
                for low, high in crossings(factor, symbol, base, setting.domain, relation.parts):
                    values = (ball_at(factor, {**base, symbol: end}) for end in (low, high))
                    witness = Witness(along_line(setting, base, symbol, (low, high)), *map(shown, values))
                    detail = f"{to_text(factor)} is continuous and changes sign, so the sides are equal in between"
                    return Counterexample("counterexample", detail, witness)
    return None


def crossings(
    function: sp.Expr, variable: sp.Symbol, base: Point, domain: Domain, parts: tuple[sp.Expr, ...]
) -> Iterator[tuple[Fraction, Fraction]]:
    """Stretches of the domain, none overlapping, on which the parts are real and the function passes through zero."""

    def side(value: Fraction) -> int:
        result = ball_at(function, {**base, variable: value})
        return 0 if result is None else 1 if result > 0 else -1 if result < 0 else 0

    line = [] if variable.is_integer else line_values(domain.spans[variable], variable)
    signed = [(value, sign) for value in line if (sign := side(value))]
    changes = sorted((pair for pair in pairwise(signed) if pair[0][1] != pair[1][1]), key=lambda pair: abs(pair[0][0]))
    for (low, before), (high, _) in (*changes[:4], *changes[4:][-2:]):  # those nearest to 0, and the furthest
        for step in range(30):
            if _is_continuous_between(function, variable, base, domain, parts, (low, high)):
                yield low, high
                break
            centre = between(low, high, 0.4 + step % 2 / 5)
            if sign := side(centre):
                low, high = (centre, high) if sign == before else (low, centre)


def _is_continuous_between(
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
