"""Ordinary differential equations, with initial or boundary values."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial, reduce
from itertools import count, pairwise
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker import (
    Evidence,
    Exact,
    Point,
    Unsure,
    approximate,
    branch_points,
    derivative,
    guards,
    inserted,
    linear_solution,
    number,
    own_span,
    restored,
    rewritten,
    switches,
    unknown_derivatives,
    with_named_derivatives,
)
from symgrind.derivation.conditions import Conditions, conditions_with, merged
from symgrind.derivation.formulas import as_formula, slopes_in
from symgrind.derivation.steps.differentiation import total_derivative
from symgrind.derivation.steps.obligations import require_between, require_freedom
from symgrind.derivation.steps.ode_ranges import (
    bounds_before,
    divisors_of,
    require_unbroken,
    singular_factors,
    value_at,
)
from symgrind.derivation.steps.spot_checks import spot_check
from symgrind.derivation.steps.working import Unknown, Working, carry_out, proposals, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Problem, Relation, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text
from symgrind.read.claims import read_statements
from symgrind.read.premises import source, value_for

Boundary = tuple[tuple[sp.Expr, Relation], ...]
_MAX_EVALUATIONS = 2500  # for mpmath's solver, which crawls where the equation is stiff


def solve_ode(equation: Any, unknown: sp.Symbol, variable: sp.Symbol, at: Mapping[Any, Any] | None = None) -> Step:
    """Solve an equation in `Derivative(unknown, variable)`.

    `at` maps points to the unknown's value there, or to an equation or a list of them, as in
    `{0: y0, L: Eq(Derivative(y, x), 0)}`. With fewer conditions than the order, or none, any solution or
    family of solutions that meets them is right.
    """
    unknown, variable = variable_of("solve_ode", unknown), variable_of("solve_ode", variable)
    if not isinstance(at or {}, Mapping):
        raise InputError("`at` maps each point to a value or an equation, as in {0: y0}")
    boundary = tuple(
        (value_for(variable, point), _condition(unknown, item))
        for point, items in (at or {}).items()
        for item in (items if isinstance(items, list | tuple) else [items])
    )
    if any(point.has(variable) for point, _ in boundary):
        raise InputError(f"a point in `at` cannot hold {variable} itself")
    return Step(_solve_ode, (source(equation), unknown, variable, boundary))


def _condition(unknown: sp.Symbol, item: Any) -> Relation:
    if isinstance(item, sp.Equality | bool | sp.logic.boolalg.BooleanAtom):
        return read_statements(item)[0]  # type: ignore[return-value]
    return Relation(unknown, "=", value_for(unknown, item))


def _solve_ode(
    where: Conditions, equation: Any, unknown: sp.Symbol, variable: sp.Symbol, boundary: Boundary
) -> Working:
    working = carry_out(equation, where).moving(variable, unknown)
    require_freedom(replace(working, lhs=None), variable, unknown)
    if any(not slope.expr.is_Symbol for slope in unknown_derivatives(working.residual)):
        lhs, rhs = (_opened(side, unknown, variable) for side in working.equation.parts)
        working = working.then("differential equation", "Work out the derivatives of products:", lhs=lhs, rhs=rhs)
    order = max((d.derivative_count for d in working.residual.atoms(sp.Derivative) if d.expr == unknown), default=0)
    if not order:
        raise Stuck(f"the equation holds no derivative of {unknown}; write it as Derivative({unknown}, {variable})")
    if len(boundary) > order:
        raise Stuck(f"an equation of order {order} takes at most {order} condition(s) in `at`, not {len(boundary)}")
    for point, condition in boundary:
        if condition.lhs == condition.rhs or (condition.lhs == unknown and condition.rhs.has(variable)):
            raise Stuck(f"the value at {point} cannot be {to_text(condition.rhs)}; give it a name of its own")
        working = working.noting("At ", Relation(variable, "=", point), ",", formula=condition, kind="boundary")

    starts = (condition.rhs for _, condition in boundary if condition.lhs == unknown and condition.rhs.free_symbols)
    in_domain = merged(*(conditions_with((), {unknown: start}, [unknown]) for start in starts))

    def with_solution(relation: Relation, solution: sp.Expr) -> Relation:
        slopes = (d for d in slopes_in(relation) if d.expr == unknown and variable in d.variables)
        level = {} if solution.has(variable) else dict.fromkeys(slopes, sp.S.Zero)
        return relation.map(lambda side: as_formula(inserted(exchanged(side, level), {unknown: solution})))

    def at_ends(solution: sp.Expr) -> list[Relation]:
        return [
            with_solution(c, solution).map(partial(value_at, variable=variable, point=point)) for point, c in boundary
        ]

    def conditions_for(solution: sp.Expr) -> Conditions:
        stated = (with_solution(c, solution) if unknown in symbols_of(c) else c for c in working.conditions)
        return merged(stated, in_domain)

    def demands(solution: sp.Expr) -> list[Problem]:
        relations = (with_solution(working.equation, solution), *at_ends(solution))
        return [Problem(relation, conditions_for(solution)) for relation in relations]

    def solutions() -> list[sp.Expr]:
        function = sp.Function("y", real=True)(variable)
        answer = sp.dsolve(restored(working.residual).xreplace({unknown: function}), function, simplify=False)
        found = []
        for one in answer if isinstance(answer, list) else [answer]:
            for family in [one.rhs] if one.lhs == function else sp.solve(one, function):
                constants = sorted(family.free_symbols - working.residual.free_symbols, key=str)
                ends = [end.lhs - end.rhs for end in at_ends(family)]
                found += [rewritten(family.xreplace(fixed)) for fixed in sp.solve(ends, constants, dict=True)]
        return [solution for solution in found if all(isinstance(s, Quantity) for s in solution.free_symbols)]

    def finish(solution: sp.Expr) -> Working:
        done = replace(working, lhs=unknown, rhs=solution, conditions=conditions_for(solution))
        require_unbroken(done, guards(working.residual), variable, order, [point for point, _ in boundary])
        poles = [Relation(divisor, "!=", sp.S.Zero) for divisor in divisors_of(solution, variable)]
        for one, other in pairwise(dict.fromkeys(point for point, _ in boundary)):
            require_between(poles, done.without(variable), f"the way from {one} to {other}", (variable, one, other))
        if boundary:
            singular = dict.fromkeys(singular_factors(working.residual, unknown, variable), False)
            walls = singular | dict.fromkeys(divisors_of(solution, variable), True)
            done = replace(
                done, conditions=merged(done.conditions, bounds_before(walls, done, variable, boundary[0][0]))
            )
        words = "Putting it back confirms that the solution is" if len(boundary) == order else "A solution is"
        return done.then("differential equation", words)

    def numeric(solution: sp.Expr) -> Evidence:
        start = next((point for point, _ in boundary if point.is_finite is not False), None)
        claimed = replace(working, conditions=conditions_for(solution))
        return _against_numeric_solution(claimed, unknown, variable, order, solution, start)

    search = partial(proposals, solutions) if len(boundary) == order else list
    is_unique = partial(_has_one_solution, working.residual, unknown, boundary)
    function = Unknown(demands, finish, search, cross_check=numeric, finds_all=is_unique, variable=variable)
    # A formula that is claimed only after a switch, or for some values of the unknown, need not meet a condition.
    may_switch = switches(working.residual) or working.residual.has(sp.DiracDelta)
    may_stall = branch_points(working.residual) and variable in symbols_of(*where)
    is_outside = any((point - own_span(variable).low).is_negative for point, _ in boundary)
    is_partial = may_switch or may_stall or is_outside or unknown in symbols_of(*working.conditions)
    return working.seeking("differential equation", replace(function, decisive=1 if is_partial else None), lhs=unknown)


def _has_one_solution(residual: sp.Expr, unknown: sp.Symbol, boundary: Boundary) -> bool:
    """A linear equation has one, if its conditions fix the constants. So has a smooth one with initial values.

    Not so if 0 meets conditions at two points, which may be an eigenvalue's; or if an impulse may fall on a condition.
    """
    points = {point for point, _ in boundary}
    sides = (residual, *(condition.lhs - condition.rhs for _, condition in boundary))
    is_homogeneous = all(as_formula(inserted(side, {unknown: sp.S.Zero})) == 0 for side in sides)
    if residual.has(sp.DiracDelta) or (is_homogeneous and len(points) > 1):
        return False
    slopes = sorted((d for d in residual.atoms(sp.Derivative) if d.expr == unknown), key=lambda d: d.derivative_count)
    state = [unknown, *map(with_named_derivatives, slopes)]
    plain = with_named_derivatives(residual)
    if not any(derivative(plain, part).has(*state) for part in state):
        orders = (0, *(slope.derivative_count for slope in slopes))
        weights = {order: derivative(plain, part) for order, part in zip(orders, state, strict=True)}
        return len(points) < 2 or not _may_resonate(weights)
    breaks = (*switches(plain), *(guard.lhs for guard in branch_points(plain)))
    return len(points) == 1 and not any(u.has(*state) for u in breaks) and bool(linear_solution(plain, state[-1]))


def _may_resonate(weights: Mapping[int, sp.Expr]) -> bool:
    """Whether a linear equation, with these coefficients of its derivatives, may have waves that fit between points."""
    top = max(weights)
    ratios = (weight / weights[top] * (-1) ** ((top - n) // 2) for n, weight in weights.items() if (top - n) % 2 == 0)
    return not all(ratio.is_nonnegative for ratio in ratios)


def _opened(expr: sp.Expr, unknown: sp.Symbol, variable: sp.Symbol) -> sp.Expr:
    """d(r du/dr)/dr becomes du/dr + r d²u/dr²."""

    def taken(slope: sp.Derivative) -> sp.Expr:
        total = partial(total_derivative, varying=(unknown,))
        return reduce(total, slope.variables, slope.expr) if set(slope.variables) == {variable} else slope

    return expr.replace(lambda node: node.is_Derivative and not node.expr.is_Symbol, taken)


def _against_numeric_solution(
    working: Working, unknown: sp.Symbol, variable: sp.Symbol, order: int, solution: sp.Expr, start: sp.Expr | None
) -> Evidence:
    """Step from the solution's own state at the first point. The conditions themselves have been checked exactly."""
    state = [sp.Dummy(real=True) for _ in range(order + 1)]
    names = {sp.Derivative(unknown, (variable, i)): state[i] for i in range(1, order + 1)}
    highest = linear_solution(working.residual.xreplace(names).xreplace({unknown: state[0]}), state[-1])
    if highest is None:
        return Exact("differential equation")
    slopes = [solution]
    for _ in range(order - 1):
        slopes.append(derivative(slopes[-1], variable))

    def integrated(point: Point) -> mpmath.mpf:
        calls = count()
        with mpmath.workdps(mpmath.mp.dps + 3):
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
    return spot_check("mpmath's numeric solution of the equation", integrated, solution, domain, digits=15)
