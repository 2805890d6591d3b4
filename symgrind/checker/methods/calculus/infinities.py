"""Verdicts where a node or a side is infinite, or a node does not exist."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symgrind.checker.expressions.binders import outermost
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written, rewritten
from symgrind.checker.numerics.balls import balls, enclose, precision
from symgrind.checker.numerics.conditions import SIGNS_OF, NoValue
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.trees import CALCULUS, INFINITE
from symgrind.checker.provers.limits.outcomes import Divergent, Nonexistent, OutOfReach, Value
from symgrind.checker.refute.witnesses import shown, witness_point
from symgrind.checker.sampling import searching_points
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Counterexample, Digits, Evidence, Exact
from symgrind.model.results import Witness
from symgrind.model.statements import Numerical, Relation, Statement
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text


def judged_without_value(
    setting: Setting, domain: Domain, node: sp.Expr, failure: Nonexistent, method: str
) -> Evidence:
    sides = _sides(setting.statement)
    may_be_infinite = any(side.has(*CALCULUS) or is_infinity(side) for side in sides if not side.has(node))
    if isinstance(failure, Divergent) and (may_be_infinite or getattr(setting.statement, "op", "=") != "="):
        raise OutOfReach(f"it has no finite value, since {failure}")
    point, texts = _shown_at_a_point(domain, sides)
    left, right = ("no value" if side.has(node) else text for side, text in zip(sides, texts, strict=True))
    witness = Witness(witness_point(setting, point), left, right)
    return Counterexample(method, f"it does not exist: {failure}", witness)


def judged_with_infinity(
    setting: Setting, domain: Domain, rest: Statement, values: Mapping[sp.Expr, Value]
) -> Evidence:
    """`rest` is the statement with the values put in. Any node that is left in it converges."""
    stated = _sides(setting.statement)
    infinite = [node for node, value in values.items() if value.expr in INFINITE]
    sides = [_extended(side) for side in _sides(rest)]
    if not isinstance(rest, Relation | Numerical) or None in sides or not set(sides) & set(INFINITE):
        raise OutOfReach("an infinite value stands inside a formula")
    point, texts = _shown_at_a_point(domain, sides)
    op = rest.op if isinstance(rest, Relation) else "="
    left, right = (sp.sign(side) if side in INFINITE else 0 for side in sides)
    if sp.sign(left - right) not in SIGNS_OF[op]:
        return Counterexample("", "", Witness(witness_point(setting, point), *texts))
    is_bare = not all(isinstance(node, sp.Limit) for node in infinite) and not any(map(is_infinity, stated))
    if is_bare:
        raise OutOfReach("it diverges, so that there is no value to compare")
    return Digits("") if isinstance(rest, Numerical) else Exact("")


def is_infinity(side: sp.Expr) -> bool:
    return not side.has(*CALCULUS) and rewritten(side) in INFINITE


def _extended(side: sp.Expr) -> sp.Expr | None:
    """oo or -oo; the side itself if it is finite; None if it cannot be told."""
    hidden = exchanged(side, {node: sp.Dummy(real=True) for node in outermost(side)})
    if not hidden.has(*INFINITE):
        return side
    return plain if (plain := rewritten(hidden)) in INFINITE else None


def _sides(statement: Statement) -> tuple[sp.Expr, ...]:
    if isinstance(statement, Numerical):
        return statement.lhs, statement.figures.exact
    return statement.parts[:2]


def _shown_at_a_point(domain: Domain, sides: tuple[sp.Expr, ...] | list[sp.Expr]) -> tuple[Point, list[str]]:
    """A point at which each ordinary side is defined, so that something is claimed there."""
    for point in searching_points(domain, 20, {}):
        try:
            with precision(256):
                return point, [_text(side, point) for side in sides]
        except NoValue:
            continue
    raise OutOfReach("no point was found at which the conditions hold and the other side is defined")


def _text(side: sp.Expr, point: Point) -> str:
    if side.has(*CALCULUS):
        return "a finite value"
    return to_text(rewritten(side)) if is_infinity(side) else shown(enclose(as_written(side), balls(point)))
