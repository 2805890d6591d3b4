"""How far the solution of a differential equation reaches: from its given points to the nearest poles and jumps."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from symgrind.checker import (
    derivative,
    examine,
    guards,
    is_continuous_in,
    jumps,
    restored,
    substituted,
    switches,
    unknown_derivatives,
    value_of,
    with_named_derivatives,
)
from symgrind.derivation.conditions import Conditions
from symgrind.derivation.formulas import put_in
from symgrind.derivation.steps.obligations import hidden_breaks, require_between, side_of, split_by
from symgrind.derivation.steps.working import Working, proposals
from symgrind.derivation.tasks import Stuck
from symgrind.model.nodes import is_complex
from symgrind.model.statements import Problem, Relation
from symgrind.notation.plain import to_text


def require_unbroken(
    solution: Working, own: Conditions, variable: sp.Symbol, order: int, points: list[sp.Expr]
) -> None:
    """The equation must hold all the way from each given point, and the solution must not jump on the way.

    `own` are the equation's own conditions, at whose edges the solution may be singular too.
    """
    moving, _ = split_by(solution, variable)
    here = sp.Dummy(variable.name, real=True)
    real = [c for c in own if c.op != "!=" and c.lhs.has(variable) and not c.lhs.has(solution.lhs)]
    there = (*solution.conditions, *moving, *real)
    claimed = tuple(c.map(lambda part: put_in(part, {variable: here})) for c in there)
    needed = (
        *moving,
        *real,
        *(need for need in hidden_breaks(solution.rhs, variable, solution.conditions) if need not in own),
    )
    for point in points:
        require_between(needed, claimed, f"the way from {variable} = {point}", (variable, point, here))
    function, domain = solution.rhs, solution.domain(solution.rhs, variable)
    for _ in range(order if switches(function) else 0):
        if any(jump.has(variable) for jump in jumps(function)) and not is_continuous_in(function, variable, domain):
            raise Stuck(f"it is not proved that {to_text(function)} is continuous, as it must be in a solution")
        function = derivative(function, variable)


def divisors_of(solution: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    """At their zeros it is infinite. The argument of a logarithm is one too."""
    found = (guard.lhs for guard in guards(solution) if guard.op in ("!=", ">") and guard.lhs.has(variable))
    bare = (divisor.args[0] if isinstance(divisor, sp.Abs) else divisor for divisor in found)
    return [sp.sqf_part(divisor, variable) if divisor.is_polynomial(variable) else divisor for divisor in bare]


def singular_factors(residual: sp.Expr, unknown: sp.Symbol, variable: sp.Symbol) -> list[sp.Expr]:
    """At their zeros the equation gives no highest derivative, so that a solution may go on in many ways."""
    top = max((d for d in unknown_derivatives(residual) if d.expr == unknown), key=lambda d: d.derivative_count)
    factor = derivative(with_named_derivatives(residual), with_named_derivatives(top))
    parts = (residual, 1 / factor.as_independent(variable, as_Add=False)[1])
    return [gap for part in parts for gap in divisors_of(part, variable) if not gap.has(unknown, sp.Derivative)]


def bounds_before(
    walls: Mapping[sp.Expr, bool], solution: Working, variable: sp.Symbol, start: sp.Expr
) -> Iterator[Relation]:
    """That no divisor has passed through 0 since the start: it keeps its sign, and its nearest zeros are bounds.

    `walls` says of each whether the solution has a pole there. If it has none, the zero itself may be reached.
    """
    for divisor, is_pole in walls.items():
        first = value_at(divisor, variable, start)
        if start.is_infinite and (end := value_of(first, solution.domain(divisor))) and end.expr.is_infinite:
            first = sp.sign(end.expr)
        if first == 0 or first.has(sp.Limit) or is_complex(divisor):
            continue
        weak = Relation(divisor * first, ">=", sp.S.Zero)
        crosses = examine(Problem(weak, solution.conditions)).refutes
        if not (crosses or (is_pole and examine(Problem(replace(weak, op=">"), solution.conditions)).refutes)):
            continue
        yield Relation(divisor * (sp.sign(first) if first.is_number else first), ">" if is_pole else ">=", sp.S.Zero)
        zeros = proposals(partial(sp.solve, restored(divisor), variable)) if first.is_number and start.is_finite else []
        zeros += [-zero for zero in zeros if substituted(divisor, {variable: -zero}) == 0]
        if period := next(iter(proposals(partial(_periods, divisor, variable))), None) if zeros else None:
            zeros = [zero + (sp.floor((start - zero) / period) + turn) * period for zero in zeros for turn in (0, 1)]
        distances = [zero - start for zero in zeros if (zero - start).is_comparable]
        sign_returns = len(zeros) > 1 or not crosses
        for op, side in (("<", 1), (">", -1)) if is_pole else (("<=", 1), (">=", -1)):
            if sign_returns and (ahead := [side * distance for distance in distances if side * distance > 0]):
                yield Relation(variable, op, start + side * min(ahead))  # type: ignore[arg-type]


def _periods(divisor: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    """Half of its period, if it has one and changes its sign after that; else the whole."""
    period = sp.periodicity(restored(divisor), variable) if divisor.has(sp.sin, sp.cos, sp.tan) else None
    if not period:
        return []
    return [period / 2 if substituted(divisor, {variable: variable + period / 2}) == -divisor else period]


def value_at(expr: sp.Expr, variable: sp.Symbol, point: sp.Expr) -> sp.Expr:
    """Where the formula has no value, as at infinity, its limit stands in."""
    value = sp.nan if point.is_infinite and expr.has(variable) else substituted(expr, {variable: point})
    return sp.Limit(expr, variable, point, side_of(variable, point)) if value.has(sp.nan, sp.zoo) else value
