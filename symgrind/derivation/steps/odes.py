"""Ordinary differential equations, with initial or boundary values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.ball_functions import Unsure
from symgrind.checker.balls import Point
from symgrind.checker.guards import derivative
from symgrind.checker.multiprecision import approximate, number
from symgrind.checker.setting import linear_solution
from symgrind.derivation.steps.spot_checks import spot_check
from symgrind.derivation.steps.unknowns import confirmed, proposals
from symgrind.derivation.steps.working import Conditions, Stuck, Working, carry_out, variable_of
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Problem, Relation
from symgrind.model.substitution import put
from symgrind.read.claims import read_statements
from symgrind.read.premises import source, value_for

Boundary = tuple[tuple[sp.Expr, Relation], ...]
_MAX_EVALUATIONS = 2500  # for mpmath's solver, which crawls where the equation is stiff


def solve_ode(equation: Any, unknown: sp.Symbol, variable: sp.Symbol, at: Mapping[Any, Any] | None = None) -> Step:
    """Solve an equation in `Derivative(unknown, variable)`.

    `at` maps points to the unknown's value there, or to an equation or a list of them, as in
    `{0: y0, L: Eq(Derivative(y, x), 0)}`. Without `at`, any particular solution is right.
    """
    unknown, variable = variable_of("solve_ode", unknown), variable_of("solve_ode", variable)
    if not isinstance(at or {}, Mapping):
        raise InputError("`at` maps each point to a value or an equation, as in {0: y0}")
    boundary = tuple(
        (value_for(variable, point), _condition(unknown, item))
        for point, items in (at or {}).items()
        for item in (items if isinstance(items, list | tuple) else [items])
    )
    return Step(_solve_ode, (source(equation), unknown, variable, boundary))


def _condition(unknown: sp.Symbol, item: Any) -> Relation:
    if isinstance(item, sp.Equality | bool | sp.logic.boolalg.BooleanAtom):
        return read_statements(item)[0]  # type: ignore[return-value]
    return Relation(unknown, "=", value_for(unknown, item))


def _solve_ode(
    where: Conditions, equation: Any, unknown: sp.Symbol, variable: sp.Symbol, boundary: Boundary
) -> Working:
    working = carry_out(equation, where)
    working = replace(working, conditions=working.without(unknown))
    ode = Relation(sp.S.Zero if working.lhs is None else working.lhs, "=", working.rhs)
    order = max((d.derivative_count for d in working.residual.atoms(sp.Derivative) if d.expr == unknown), default=0)
    if not order:
        raise Stuck(f"the equation holds no derivative of {unknown}; write it as Derivative({unknown}, {variable})")
    if boundary and len(boundary) != order:
        raise Stuck(f"an equation of order {order} needs {order} condition(s) in `at`, not {len(boundary)}")
    for point, condition in boundary:
        working = working.noting("At ", Relation(variable, "=", point), ",", formula=condition)

    def with_solution(relation: Relation, solution: sp.Expr) -> Relation:
        return relation.map(lambda side: put(side, {unknown: solution}).replace(sp.Derivative, sp.diff))

    def at_ends(solution: sp.Expr) -> list[Relation]:
        return [with_solution(c, solution).map(lambda side: _at(side, variable, point)) for point, c in boundary]  # noqa: B023

    def demands(solution: sp.Expr) -> list[Problem]:
        ends = [Problem(relation, working.without(variable)) for relation in at_ends(solution)]
        return [Problem(with_solution(ode, solution), working.conditions), *ends]

    general: dict[sp.Expr, sp.Expr] = {}

    def solutions() -> list[sp.Expr]:
        function = sp.Function("y", real=True)(variable)
        answer = sp.dsolve(working.residual.xreplace({unknown: function}), function, simplify=False)
        for one in answer if isinstance(answer, list) else [answer]:
            for family in [one.rhs] if one.lhs == function else sp.solve(one, function):
                constants = sorted(family.free_symbols - working.residual.free_symbols, key=str)
                ends = [end.lhs - end.rhs for end in at_ends(family)]
                general.update({family.xreplace(fixed): family for fixed in sp.solve(ends, constants, dict=True)})
        return list(general)

    def finish(solution: sp.Expr) -> Working:
        done = working.noting("The general solution is", formula=Relation(unknown, "=", general[solution]))
        words = "The conditions fix the constants, and putting the result back into the equation confirms it:"
        return done.then("differential equation", words, lhs=unknown, rhs=solution)

    def numeric(solution: sp.Expr) -> Result:
        start = next((point for point, _ in boundary if point.is_finite is not False), None)
        return _against_numeric_solution(working, unknown, variable, order, solution, start)

    found = proposals(solutions) if boundary else []
    return confirmed(working, "differential equation", found, demands, finish, numeric, lhs=unknown)


def _at(expr: sp.Expr, variable: sp.Symbol, point: sp.Expr) -> sp.Expr:
    return sp.Limit(expr, variable, point) if point.is_infinite and expr.has(variable) else put(expr, {variable: point})


def _against_numeric_solution(
    working: Working, unknown: sp.Symbol, variable: sp.Symbol, order: int, solution: sp.Expr, start: sp.Expr | None
) -> Result:
    """Step from the solution's own state at the first point. The conditions themselves have been checked exactly."""
    state = [sp.Dummy(real=True) for _ in range(order + 1)]
    names = {sp.Derivative(unknown, (variable, i)): state[i] for i in range(1, order + 1)}
    highest = linear_solution(working.residual.xreplace(names).xreplace({unknown: state[0]}), state[-1])
    if highest is None:
        return Result(Verdict.PROVED, "differential equation")
    slopes = [solution]
    for _ in range(order - 1):
        slopes.append(derivative(slopes[-1], variable))

    def integrated(point: Point) -> mpmath.mpf:
        calls = count()
        with mpmath.workdps(20):
            end = number(point[variable])
            begin = end / 2 if start is None else approximate(start, point)
            initial = [approximate(slope, {**point, variable: begin}) for slope in slopes]
            # mpmath's tolerance is absolute, so the variable and the state are scaled to about 1.
            size = max(abs(approximate(solution, point)), *(abs(v * (end - begin) ** i) for i, v in enumerate(initial)))
            if not size or end == begin:
                raise Unsure
            scales = [size / (end - begin) ** i for i in range(order + 1)]

            def rates(share: Any, scaled: list[Any]) -> list[Any]:
                if next(calls) > _MAX_EVALUATIONS:
                    raise Unsure
                values = {name: value * scale for name, value, scale in zip(state, scaled, scales, strict=False)}
                now = {**point, **values, variable: begin + share * (end - begin)}
                return [*scaled[1:], approximate(highest[0], now) / scales[-1]]

            value = mpmath.odefun(rates, 0, [v / s for v, s in zip(initial, scales, strict=False)])(1)[0]
            if abs(value) < 1e-6:  # it has decayed below what the tolerance resolves
                raise Unsure
            return value * size

    domain = working.domain(solution, variable, start or variable, *(highest[0].free_symbols - set(state)))
    return spot_check("mpmath's numeric solution of the equation", integrated, solution, domain, digits=10)
