"""Judging a relation at one point, with error bounds, and telling a reader what was found there."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal

import sympy as sp
from flint import arb

from symgrind.checker.ball_functions import Undefined, Unknown, Unsure, compare
from symgrind.checker.balls import Point, balls, binary_size, enclose, nodes, precision, trace
from symgrind.checker.domain import exactly
from symgrind.checker.guards import as_written, difference, evaluated
from symgrind.checker.sampling import rounded
from symgrind.checker.setting import Setting
from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.roots import Root
from symgrind.model.statements import Relation
from symgrind.model.substitution import put

Outcome = Literal["against", "agrees", "undefined", "unsure"]
FIFTY_DIGITS = 170  # bits
_QUICK_BITS = 192
_MAX_BITS = 40_000
# For large x these differ from a constant by about exp(-rate(x)), which no value in the formula shows.
_SATURATING = {sp.tanh: lambda x: 2 * x, sp.coth: lambda x: 2 * x, sp.erf: lambda x: x * x, sp.erfc: lambda x: x * x}


@dataclass(frozen=True)
class Finding:
    outcome: Outcome
    bits: int = _QUICK_BITS


def judged(relation: Relation, point: Point, depth: int = 0, floor: int = FIFTY_DIGITS) -> Finding:
    """Whether the relation holds at the point. Raises Unknown for a function that has no error bounds.

    With a `depth`, an equation agrees only if the difference is below 2**-floor times the range of sizes among its own
    terms, taken to that power. So 1 + 10**-80 and tanh(500) are told from 1.
    """
    gap = difference(relation)
    bits, wanted = _QUICK_BITS + 64, None
    while True:
        try:
            with precision(bits):
                values = trace(gap, balls(point))
                wanted = floor + depth * _spread(gap, values)
                return Finding("agrees" if compare(values[-1], relation.op) else "against", bits)
        except Undefined:
            return Finding("undefined")
        except Unsure:
            pass
        if wanted is not None and (not depth or values[-1].rad() < arb(2) ** -min(wanted, 10**9)):
            return Finding("agrees" if relation.op in ("=", "<=", ">=") else "unsure", bits)
        bits = max(2 * bits, (wanted or 0) + 100)
        if bits > (_MAX_BITS if wanted else 1024):
            # A ball around 7/3 lies on both sides of a step at 7/3. Exact arithmetic can tell.
            if not point or wanted or not _is_tame(gap):
                return Finding("unsure")
            return judged(relation.map(lambda side: put(as_written(side), exactly(point))), {}, depth, floor)


def _is_tame(expr: sp.Expr) -> bool:
    """Whether exact arithmetic on it stays quick at any point."""
    powers = (power.exp for power in expr.atoms(sp.Pow))
    return all(e.is_Rational and abs(e) < 100 for e in powers) and not expr.has(
        sp.gamma, sp.factorial, sp.binomial, Root
    )


def _enclosed(expr: sp.Expr, point: Point) -> arb:
    try:
        return enclose(as_written(expr), balls(point))
    except Unsure:
        return enclose(put(as_written(expr), exactly(point)), {})


def _spread(expr: sp.Expr, values: list[arb]) -> int:
    """The bits from the largest to the smallest size that the formula holds, and 1."""
    value_of = dict(zip(nodes(expr), values, strict=True))
    sizes = [0, *(binary_size(value) for value in values if not value.contains(0))]
    for node in value_of:
        if type(node) in _SATURATING:
            sizes.append(-int(min(1.5 * float(_SATURATING[type(node)](abs(value_of[node.args[0]]))), 1e9)))
        elif isinstance(node, sp.Piecewise):
            sizes += [n.p.bit_length() - n.q.bit_length() for n in node.atoms(sp.Rational)]
    return max(sizes) - min(sizes)


def cancelled(relation: Relation) -> Relation:
    """The relation after equal terms have gone from both sides: what is left may be far smaller than they are."""
    return Relation(evaluated(relation.lhs) - evaluated(relation.rhs), relation.op, sp.S.Zero)


def refutation(setting: Setting, relation: Relation, point: Point, depth: int = 2, floor: int = FIFTY_DIGITS) -> Result:
    """The verdict for a point that is against `relation`: the statement, or a form of it with the same difference."""
    statement = setting.statement
    assert isinstance(statement, Relation)

    def still_against(trial: Point) -> bool:
        inside = setting.domain.contains(trial) and judged(statement, trial).outcome in ("against", "agrees")
        return inside and judged(relation, trial, depth, floor).outcome == "against"

    for symbol, value in dict(point).items():
        trials = dict.fromkeys(rounded(value, digits) for digits in range(1, 13))
        rounder = (trial for trial in trials if trial == value or still_against({**point, symbol: trial}))
        point = {**point, symbol: next(rounder, value)}
    with precision(judged(relation, point, depth, floor).bits):
        left, right, one, other = (_enclosed(p, point) for p in (*statement.parts, *relation.parts))
        gap = abs(one - other)
        shared = binary_size(abs(left).max(abs(right)) + gap) - binary_size(gap)
        apart = 6 if gap.contains(0) else math.ceil(shared * 0.302) + 3
        digits = max(apart, 6) if apart <= 24 else 6
        witness = Witness(witness_point(setting, point), shown(left, digits), shown(right, digits))
        detail = "the sides are equal" if gap.contains(0) else f"the sides differ by {shown(gap, 3)}"
    return Result(Verdict.REFUTED, "counterexample", f"{detail}, confirmed with error bounds", witness)


def witness_point(setting: Setting, point: Point) -> dict[str, str]:
    named = {symbol.name: exact_text(value) for symbol, value in point.items()}
    return named | {symbol.name: str(value.xreplace(exactly(point))) for symbol, value in setting.solved}


def exact_text(value: Fraction) -> str:
    """A decimal if the fraction is one, else the fraction."""
    for places in range(value.denominator.bit_length() + 1):
        if 10**places % value.denominator == 0:
            whole = str(value.numerator * 10**places // value.denominator)
            digits = whole.rstrip("0") or "0"
            number = Decimal(f"{digits}e{len(whole) - len(digits) - places}")
            return f"{number:f}" if -5 < number.adjusted() < 7 else f"{number:e}".replace("e+", "e")
    return str(value)


def shown(value: arb, digits: int = 6) -> str:
    if value.contains(0):
        return "0"
    mantissa, _, exponent = value.mid().str(digits, radius=False).partition("e")
    mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa


def is_defined(relation: Relation, point: Point) -> bool:
    try:
        return judged(relation, point).outcome in ("agrees", "against")
    except Unknown:
        return False
