"""Judging a relation at one point, with error bounds, and telling a reader what was found there."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Literal

import sympy as sp
from flint import arb, fmpq

from symgrind.checker.expressions.domain import exactly
from symgrind.checker.expressions.evaluation import as_written, difference, inserted, rewritten, substituted
from symgrind.checker.numerics.balls import BALLS, ball_at, balls, binary_size, compare, enclose, finite, precision
from symgrind.checker.numerics.conditions import NoValue, Undefined, Unknown, Unsure
from symgrind.checker.numerics.evaluator import Point, slots, template
from symgrind.checker.numerics.spans import rounded
from symgrind.checker.numerics.trees import BINDERS, calls_in
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Counterexample, Evidence
from symgrind.functions import Function, record_of
from symgrind.model.results import Witness
from symgrind.model.roots import Root
from symgrind.model.statements import Relation
from symgrind.model.substitution import rebuilt_as_written
from symgrind.notation.plain import to_text

Outcome = Literal["against", "agrees", "undefined", "unsure"]
FIFTY_DIGITS = 170  # bits
_QUICK_BITS = 192
_MAX_BITS = 40_000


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
                values = BALLS.trace(gap, balls(point))
                finite(values[-1])
                wanted = floor + (depth and depth * _spread(gap, values))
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
            exact = relation if wanted or not _is_tame(gap) else relation.map(partial(exactly_at, point=point))
            return Finding("unsure") if exact == relation else judged(exact, {}, depth, floor)


def exactly_at(expr: sp.Expr, point: Point) -> sp.Expr:
    """The formula as written, at the point. A part that SymPy takes for a fraction becomes that, if the balls agree."""

    def confirmed(node: sp.Basic) -> sp.Basic:
        if not node.args or isinstance(node, BINDERS):
            return node
        node = rebuilt_as_written(node, [confirmed(arg) for arg in node.args])
        value = ball_at(node, {}) if isinstance(node, sp.Expr) else None
        record = record_of(node)
        is_exact = record and record.inert and all(arg.is_Rational for arg in node.args)
        if (value is not None or is_exact) and (plain := rewritten(node)).is_Rational:
            return plain if value is None or value.contains(fmpq(plain.p, plain.q)) else node
        return node

    return confirmed(as_written(inserted(as_written(expr), exactly(point))))


def _enclosed(expr: sp.Expr, point: Point) -> arb:
    try:
        return enclose(as_written(expr), balls(point))
    except Unsure:
        return enclose(exactly_at(expr, point), {})


def _is_tame(expr: sp.Expr) -> bool:
    """Whether exact arithmetic on it stays quick at any point."""
    powers = (power.exp for power in expr.atoms(sp.Pow))
    counts = any(record.poles(*call.args) or record.regular for call, record in calls_in(expr) if call.free_symbols)
    return all(e.is_Rational and abs(e) < 100 for e in powers) and not counts and not expr.has(Root)


def _spread(expr: sp.Expr, values: list[arb]) -> int:
    """The bits from the largest to the smallest size that the formula holds, and 1."""
    value_of = dict(zip(BALLS.nodes(expr), values, strict=True))
    sizes = [0, *(binary_size(value) for value in values if not value.contains(0))]
    for node in value_of:
        if isinstance(node, sp.Piecewise):
            sizes += [n.p.bit_length() - n.q.bit_length() for n in node.atoms(sp.Rational)]
        elif record := record_of(node):
            sizes += _hidden_sizes(record, slots(node.args), [value_of[arg] for arg in node.args])
    return max(sizes) - min(sizes)


def _hidden_sizes(record: Function, args: tuple[sp.Expr, ...], values: list[arb]) -> list[int]:
    """tanh(500) differs from 1 by about exp(-1000), which only its definition or its asymptotic form shows."""
    field = record.asymptotic.scale if record.asymptotic else record.definition
    if not field or not abs(values[record.variable]) > 10:
        return []
    formula = template(field, args)
    with suppress(NoValue), precision(64):
        inside = BALLS.trace(formula, dict(zip(args, values, strict=True)))
        return [-min(_spread(formula, inside), 10**9)]
    return []


def cancelled(relation: Relation) -> Relation:
    """The relation after equal terms have gone from both sides: what is left may be far smaller than they are."""
    return Relation(rewritten(relation.lhs) - rewritten(relation.rhs), relation.op, sp.S.Zero)


def refutation(
    setting: Setting, relation: Relation, point: Point, depth: int = 2, floor: int = FIFTY_DIGITS
) -> Evidence:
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
        witness = Witness(witness_point(setting, point), *told_apart(left, right))
        detail = "the sides are equal" if gap.contains(0) else f"the sides differ by {shown(gap, 3)}"
    return Counterexample("counterexample", f"{detail}, confirmed with error bounds", witness)


def witness_point(setting: Setting, point: Point) -> dict[str, str]:
    named = {symbol.name: exact_text(value) for symbol, value in point.items()}
    return named | {
        symbol.name: to_text(substituted(rewritten(value), exactly(point))) for symbol, value in setting.solved
    }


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


def told_apart(first: arb, second: arb) -> tuple[str, str]:
    """Two values, with as many digits as show that they differ, within reason."""
    enough = (n for n in range(6, 23) if shown(first, n - 2) != shown(second, n - 2))
    digits = 6 if first.overlaps(second) else next(enough, 6)
    return shown(first, digits), shown(second, digits)


def other_symbols(setting: Setting, base: Point, variable: sp.Symbol) -> dict[str, str]:
    """The part of a witness that stays fixed while the variable moves."""
    moving = {variable.name} | {symbol.name for symbol, value in setting.solved if value.has(variable)}
    return {name: text for name, text in witness_point(setting, base).items() if name not in moving}


def along_line(setting: Setting, base: Point, variable: sp.Symbol, values: tuple[Fraction, ...]) -> dict[str, str]:
    """The names and values of a witness that consists of points along one variable."""
    moving = {variable.name + "'" * index: exact_text(value) for index, value in enumerate(values)}
    return other_symbols(setting, base, variable) | moving
