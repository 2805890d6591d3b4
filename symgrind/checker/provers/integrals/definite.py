"""Definite integrals, on each segment where the integrand is analytic: by an antiderivative, or from the table."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import chain

import sympy as sp

from symgrind.checker.expressions.definedness import smoothness
from symgrind.checker.expressions.domain import exactly
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.numerics.balls import enclose
from symgrind.checker.numerics.conditions import NoValue
from symgrind.checker.numerics.cross_check import Disagreement
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.integrals.ansatz import by_ansatz
from symgrind.checker.provers.integrals.antiderivatives import by_rules, by_sympy, from_claim
from symgrind.checker.provers.integrals.fundamental import BY_ANTIDERIVATIVE, divergence, rise, total_of, verified
from symgrind.checker.provers.integrals.quadrature import integral_bounds
from symgrind.checker.provers.integrals.search import transformed
from symgrind.checker.provers.integrals.singularities import Segment, orientation, pole_between
from symgrind.checker.provers.limits.outcomes import Converges, Divergent, OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.routes import check_integral
from symgrind.checker.sampling import ordinary_points
from symgrind.notation.plain import to_text
from symgrind.running.time_limits import attempt

_SEARCH_SECONDS = 1.2


def integral(
    integrand: sp.Expr,
    x: sp.Symbol,
    ends: tuple[sp.Expr, ...],
    given: Parameters,
    thorough: bool,
    claimed: sp.Expr | None = None,
) -> Value:
    """Raises Converges if it exists, but no closed form is found. Only `thorough` searches for one, or asks SymPy."""
    low, high = ends
    hints = [] if claimed is None else from_claim(claimed, integrand, x, low, high)
    if _is_entire(integrand, x) and low not in INFINITE and high not in INFINITE:
        # The order of the ends does not matter here, so the domain need not settle it.
        plain = rewritten(integrand)
        for found in verified(plain, x, given, given, chain(by_rules(plain, x, given), hints)):
            if _is_entire(found, x):
                value = substituted(found, {x: high}) - substituted(found, {x: low})
                return Value(value, BY_ANTIDERIVATIVE, _checked(integrand, x, [low, high], value, given), found)
    direction = orientation(low, high, given)
    if not direction:
        return Value(sp.S.Zero, "the range is empty")
    start, stop = (low, high)[::direction]
    try:
        parts = Segment(x, start, stop, given).analytic(integrand)
    except OutOfReach:
        if (pole := pole_between(rewritten(integrand), x, low, high)) is not None:
            raise Divergent(f"the integrand has a pole near {x.name} = {pole}") from None
        raise
    quick = [rise(part, formula, by_rules(formula, x, part.inside)) for part, formula in parts]
    tail = None if all(quick) else divergence(parts)
    if tail in INFINITE:
        return Value(direction * tail, "divergence by comparison with the leading term of the integrand")
    values = []
    for found, (part, formula) in zip(quick, parts, strict=True):
        if not (found := found or (_searched(part, formula, hints) if thorough else None)):
            raise (OutOfReach if tail is None else Converges)("no antiderivative was found")
        values.append(found)
    cuts = [part.low for part, _ in parts] + [parts[-1][0].high]
    total = direction * total_of([value.expr for value in values])
    check = _checked(integrand, x, cuts[::direction], total, given)
    if len(parts) > 1:
        return Value(total, f"{values[0].how}, between the points {', '.join(map(to_text, cuts))}", check)
    return replace(values[0], expr=total, cross_check=check)


def _searched(part: Segment, formula: sp.Expr, hints: list[sp.Expr]) -> Value | None:
    """Where an end is a parameter the value is an antiderivative, so that is sought first."""
    x = part.variable
    methods = [
        lambda: attempt(_SEARCH_SECONDS, transformed, part, formula),
        lambda: rise(part, formula, by_sympy(formula, x, part.inside)),
    ]
    order = -1 if part.low.free_symbols or part.high.free_symbols else 1
    found = rise(part, formula, chain(hints, by_ansatz(formula, x, part.inside)))
    return found or next(filter(None, (method() for method in methods[::order])), None)


def antiderivative(integrand: sp.Expr, x: sp.Symbol, given: Parameters, thorough: bool) -> Value:
    plain, methods = rewritten(integrand), (by_rules, by_ansatz, by_sympy) if thorough else (by_rules,)
    for found in verified(plain, x, given, given, chain.from_iterable(method(plain, x, given) for method in methods)):
        return Value(found, BY_ANTIDERIVATIVE, antiderivative=found)
    raise OutOfReach("no antiderivative was found")


def _checked(integrand: sp.Expr, x: sp.Symbol, cuts: list[sp.Expr], value: sp.Expr, given: Parameters) -> str:
    """mpmath can step over a narrow peak. Quadrature with error bounds cannot, so it has the last word."""
    if value.has(sp.nan, sp.zoo, sp.I):
        raise OutOfReach("the antiderivative has no real value at an end")
    try:
        return check_integral(integrand, x, cuts, value, given)
    except Disagreement:
        for point in ordinary_points(given.domain, 1):
            body, exact, low, high = (
                substituted(part, exactly(point)) for part in (integrand, value, cuts[0], cuts[-1])
            )
            with suppress(OutOfReach, NoValue):
                ball = integral_bounds(body, x, low, high, 60).enclosure
                if ball.rel_accuracy_bits() > 20 and ball.overlaps(enclose(exact, {})):
                    return "quadrature with error bounds agrees"
        raise


def _is_entire(expr: sp.Expr, x: sp.Symbol) -> bool:
    """Whether it is analytic on the whole real line, by its form."""
    habits = smoothness(expr, x)
    return habits is not None and all(part.is_positive for part, _ in habits.analytic)
