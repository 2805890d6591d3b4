"""Definite integrals by the fundamental theorem, on each segment where integrand and antiderivative are analytic."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.definedness import guards, smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import exactly
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.numerics.balls import enclose
from symgrind.checker.numerics.conditions import NoValue
from symgrind.checker.numerics.cross_check import Disagreement
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.integrals.antiderivatives import candidates, with_real_logarithms
from symgrind.checker.provers.integrals.quadrature import integral_bounds
from symgrind.checker.provers.integrals.singularities import Segment, orientation, pole_between
from symgrind.checker.provers.limits.convergence import integral_tail
from symgrind.checker.provers.limits.limits import one_sided
from symgrind.checker.provers.limits.outcomes import Converges, Divergent, Nonexistent, OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.routes import check_integral
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.sampling import may_vanish, ordinary_points
from symgrind.notation.plain import to_text

_HOW = "an antiderivative, verified by differentiation"


def integral(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Parameters, thorough: bool) -> Value:
    """Raises Converges if it exists, but no antiderivative is found. Only `thorough` asks SymPy for one."""
    if _is_entire(integrand, x) and low not in INFINITE and high not in INFINITE:
        # The order of the ends does not matter here, so the domain need not settle it.
        for found in _verified(rewritten(integrand), x, given, given, thorough=False):
            if _is_entire(found, x):
                value = substituted(found, {x: high}) - substituted(found, {x: low})
                return Value(value, _HOW, _checked(integrand, x, [low, high], value, given), found)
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
    cuts = [part.low for part, _ in parts] + [parts[-1][0].high]
    quick = [_rise(part, formula, False) for part, formula in parts]
    tail = None if all(quick) else _divergence(parts)
    if tail in INFINITE:
        return Value(direction * tail, "divergence by comparison with the leading term of the integrand")
    rises = []
    for rise, (part, formula) in zip(quick, parts, strict=True):
        rise = rise or (_rise(part, formula, True) if thorough else None)
        if rise is None:
            raise (OutOfReach if tail is None else Converges)("no antiderivative was found")
        rises.append(rise)
    total = direction * _total([rise.expr for rise in rises])
    check = _checked(integrand, x, cuts[::direction], total, given)
    if len(parts) > 1:
        return Value(total, f"{rises[0].how}, between the points {', '.join(map(to_text, cuts))}", check)
    return replace(rises[0], expr=total, cross_check=check)


def antiderivative(integrand: sp.Expr, x: sp.Symbol, given: Parameters, thorough: bool) -> Value:
    for found in _verified(rewritten(integrand), x, given, given, thorough):
        return Value(found, _HOW, antiderivative=found)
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


def _ends(part: Segment) -> tuple[tuple[sp.Expr, int], ...]:
    return (part.low, 1), (part.high, -1)


def _divergence(parts: list[tuple[Segment, sp.Expr]]) -> sp.Expr | None:
    """oo or -oo; 0 if the integral converges; None if the tests cannot tell."""
    try:
        tails = [
            sp.S.Zero
            if _is_regular(formula, part, end)
            else integral_tail(formula, part.variable, end, side, part.given)
            for part, formula in parts
            for end, side in _ends(part)
        ]
    except OutOfReach:
        return None
    return _total(tails)


def _total(steps: list[sp.Expr]) -> sp.Expr:
    infinite = {step for step in steps if step in INFINITE}
    if len(infinite) == 2:
        raise Nonexistent("one part of the integral diverges to oo, and another to -oo")
    return infinite.pop() if infinite else sp.Add(*steps)


def _is_regular(formula: sp.Expr, part: Segment, end: sp.Expr) -> bool:
    habits, at = smoothness(formula, part.variable), {part.variable: end}
    return (
        end not in INFINITE
        and habits is not None
        and all(part.given.shows(substituted(u, at), op) for u, op in habits.analytic)
    )


def _rise(part: Segment, formula: sp.Expr, thorough: bool) -> Value | None:
    """The integral over one segment."""
    x = part.variable
    if (euler := _eulers_integral(part, formula)) is not None:
        return Value(euler, "Euler's integral for the gamma function")
    for found in _verified(formula, x, part.given, part.inside, thorough):
        with suppress(OutOfReach):
            # An antiderivative can jump where the integrand does not, as atan(tan(x/2)) does at pi.
            pieces = part.analytic(with_real_logarithms(found))
            if all(piece == found or _differentiates_to(piece, formula, x, on.inside) for on, piece in pieces):
                steps = [-side * _at_end(piece, on, end, side) for on, piece in pieces for end, side in _ends(on)]
                return Value(_total(steps), _HOW, antiderivative=pieces[0][1] if len(pieces) == 1 else None)
    return None


def _at_end(function: sp.Expr, part: Segment, end: sp.Expr, side: int) -> sp.Expr:
    if _is_regular(function, part, end):
        return substituted(function, {part.variable: end})
    try:
        return one_sided(function, part.variable, end, side, part.given)
    except Nonexistent:
        raise Divergent(f"the antiderivative {to_text(function)} has no limit at {to_text(end)}") from None


def _verified(
    integrand: sp.Expr, x: sp.Symbol, given: Parameters, inside: Parameters, thorough: bool
) -> Iterator[sp.Expr]:
    for found in candidates(integrand, x, inside, thorough):
        # At a value of the parameters for which the formula fails, such as 1/(a + 1) at -1, it proves nothing.
        fixed = [guard for guard in guards(found) if not guard.lhs.has(x)]
        with suppress(OutOfReach):
            is_right = not found.has(sp.I) and _differentiates_to(found, integrand, x, inside)
            if is_right and all(given.holds(guard.lhs, guard.op) for guard in fixed):
                yield found


def _differentiates_to(function: sp.Expr, integrand: sp.Expr, x: sp.Symbol, inside: Parameters) -> bool:
    gap = derivative(function, x) - integrand
    return may_vanish(gap, inside.domain) and is_zero(gap, inside.domain)


def _eulers_integral(part: Segment, formula: sp.Expr) -> sp.Expr | None:
    """c * x**s * exp(-a*x**p) from 0 to oo, which the substitution t = a*x**p turns into the gamma function."""
    x, given = part.variable, part.given
    constant, moving = formula.as_independent(x, as_Add=False)
    decay = next((factor for factor in sp.Mul.make_args(moving) if isinstance(factor, sp.exp)), None)
    if (part.low, part.high) != (0, sp.oo) or decay is None:
        return None
    (one, s), (a, p) = sp.powsimp(moving / decay).as_coeff_exponent(x), (-decay.args[0]).as_coeff_exponent(x)
    if one != 1 or sp.Tuple(s, a, p).has(x) or (p in (1, 2) and s.is_Integer):
        return None
    if all(given.holds(factor, ">") for factor in (a, p, s + 1)):
        return constant * sp.gamma((s + 1) / p) / (p * a ** ((s + 1) / p))
    return None
