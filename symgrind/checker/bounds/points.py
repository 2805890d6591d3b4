"""Evidence at single points: that a formula is defined there, its exact sign, and mpmath's second opinion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

import mpmath
import sympy as sp
from flint import arb

from symgrind.checker.ball_functions import SIGNS_OF, NoValue, Unsure
from symgrind.checker.balls import Point, balls, enclose, precision, trace
from symgrind.checker.bounds.forms import NOT_REAL, valued
from symgrind.checker.bounds.goals import Goal
from symgrind.checker.bounds.intervals import ANY, Signs
from symgrind.checker.bounds.signs import BINDERS, careful_prover
from symgrind.checker.bounds.smoothness import Need, own_smoothness
from symgrind.checker.bounds.spans import is_real
from symgrind.checker.domain import Domain
from symgrind.checker.guards import as_written, evaluated
from symgrind.checker.multiprecision import approximate
from symgrind.checker.sampling import ordinary_points, searching_points
from symgrind.checker.setting import Setting
from symgrind.checker.witnesses import shown
from symgrind.model.results import Result, Verdict
from symgrind.notation.plain import to_text

Exact = Mapping[sp.Symbol, sp.Expr]  # a point whose coordinates are any constants, such as pi/2
_DIGITS = 50
_STEPS = (sp.sign, sp.Heaviside, sp.floor, sp.ceiling)  # not continuous, but real wherever their argument is


def value_at(expr: sp.Expr, point: Point, bits: int = 256) -> arb | None:
    try:
        with precision(bits):
            return enclose(as_written(expr), balls(point))
    except NoValue:
        return None


def defined_points(parts: Sequence[sp.Expr], domain: Domain, count: int, roundest: bool = False) -> list[Point]:
    """Up to `count` points of the domain at which all the parts are real."""
    sources = (searching_points(domain, 8 * count, {}), ordinary_points(domain, count))
    points = chain(*(sources if roundest else sources[::-1]))
    return list(islice((p for p in points if all(value_at(part, p) is not None for part in parts)), count))


def constant_at(expr: sp.Expr, point: Exact) -> sp.Expr:
    """It is nan if it cannot be worked out."""
    expr = sp.nan if (plain := evaluated(expr)).has(*BINDERS) else plain
    for symbol, value in point.items():
        expr = valued(expr, symbol, value)
    return expr


def signs_at(expr: sp.Expr, point: Exact) -> Signs:
    constant = constant_at(expr, point)
    return (
        ANY if constant.has(*NOT_REAL) or constant.free_symbols else careful_prover().signs(Goal(constant, {})) or ANY
    )


def is_claimed_at(setting: Setting, parts: Sequence[sp.Expr], point: Exact) -> bool:
    """Whether the point is certainly in the domain, with all the parts real."""
    if not all(value.is_Integer if symbol.is_integer else is_real(value) for symbol, value in point.items()):
        return False
    conditions: list[Need] = [(condition.lhs - condition.rhs, condition.op) for condition in setting.domain.conditions]
    for part in map(as_written, parts):
        try:
            with precision(256):
                enclose(part, {symbol: enclose(value, {}) for symbol, value in point.items()})
        except NoValue as reason:  # balls cannot tell at the very edge of a function's source
            nodes = (node for node in sp.preorder_traversal(part) if node.args and not isinstance(node, _STEPS))
            if not isinstance(reason, Unsure) or part.has(sp.Piecewise, *BINDERS):
                return False
            for habits in map(own_smoothness, nodes):
                if habits is None:
                    return False
                conditions += habits.needs
    return all(signs_at(expr, point) <= SIGNS_OF[op] for expr, op in conditions)


def exact_point(setting: Setting, point: Exact) -> dict[str, str]:
    solved = ((symbol, constant_at(value, point)) for symbol, value in setting.solved)
    return {symbol.name: to_text(value) for symbol, value in (*point.items(), *solved)}


def told_apart(first: arb, second: arb) -> tuple[str, str]:
    """Two values, with as many digits as show that they differ, within reason."""
    enough = (n for n in range(6, 25) if shown(first, n) != shown(second, n))
    digits = 6 if first.overlaps(second) else next(enough, 6)
    return shown(first, digits), shown(second, digits)


Combination = Sequence[tuple[sp.Expr, Point, sp.Expr]]  # terms: a formula, where it is taken, and a rational weight


def cross_checked(result: Result, sums: Iterable[Combination], op: str) -> Result:
    """The proof stands unless mpmath finds one of these sums to break `sum op 0`."""
    compared = 0
    for terms in sums:
        try:
            if not all(_is_moderate(expr, at) for expr, at, _ in terms):
                continue
            coarse, fine = _totals(terms)
        except NoValue:
            continue
        # Noise would change when the digits are doubled.
        if fine and abs(coarse / fine - 1) < 1e-6 and int(mpmath.sign(fine)) not in SIGNS_OF[op]:
            return Result(Verdict.UNDECIDED, result.method, "the proof and mpmath disagree")
        compared += 1
    note = f"mpmath finds nothing against it in {compared} trial{'s' * (compared != 1)}, at {_DIGITS} digits"
    return Result(result.verdict, result.method, result.detail, cross_check=note if compared else "")


def _is_moderate(expr: sp.Expr, point: Point) -> bool:
    """mpmath would work for ever on exp(2**10**12), where arb gives up."""
    with precision(256):
        return all(abs(value) < 1e300 for value in trace(as_written(expr), balls(point)))


def _totals(terms: Combination) -> Iterator[mpmath.mpf]:
    for digits in (_DIGITS, 2 * _DIGITS):
        with mpmath.workdps(digits):
            total = mpmath.fsum(approximate(as_written(e), at) * approximate(weight, {}) for e, at, weight in terms)
        yield total
