"""The fundamental theorem on one segment, where the integrand is analytic; and whether it converges at the ends."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

import sympy as sp

from symgrind.checker.expressions.definedness import guards, smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.integrals.antiderivatives import with_real_logarithms
from symgrind.checker.provers.integrals.singularities import Segment
from symgrind.checker.provers.limits.convergence import integral_tail
from symgrind.checker.provers.limits.limits import one_sided
from symgrind.checker.provers.limits.outcomes import Divergent, Nonexistent, OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.sampling import may_vanish
from symgrind.notation.plain import to_text

BY_ANTIDERIVATIVE = "an antiderivative, verified by differentiation"


def _ends(part: Segment) -> tuple[tuple[sp.Expr, int], ...]:
    return (part.low, 1), (part.high, -1)


def divergence(parts: list[tuple[Segment, sp.Expr]]) -> sp.Expr | None:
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
    return total_of(tails)


def converges(formula: sp.Expr, part: Segment) -> bool:
    return divergence([(part, formula)]) == 0


def total_of(steps: list[sp.Expr]) -> sp.Expr:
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


def rise(part: Segment, formula: sp.Expr, proposals: Iterable[sp.Expr]) -> Value | None:
    """The integral over one segment, by the first of the proposals that is an antiderivative."""
    x = part.variable
    for found in verified(formula, x, part.given, part.inside, proposals):
        with suppress(OutOfReach):
            # An antiderivative can jump where the integrand does not, as atan(tan(x/2)) does at pi.
            pieces = part.analytic(with_real_logarithms(found))
            if all(piece == found or _differentiates_to(piece, formula, x, on.inside) for on, piece in pieces):
                steps = [-side * at_end(piece, on, end, side) for on, piece in pieces for end, side in _ends(on)]
                return Value(
                    total_of(steps), BY_ANTIDERIVATIVE, antiderivative=pieces[0][1] if len(pieces) == 1 else None
                )
    return None


def at_end(function: sp.Expr, part: Segment, end: sp.Expr, side: int) -> sp.Expr:
    if _is_regular(function, part, end):
        return substituted(function, {part.variable: end})
    try:
        return one_sided(function, part.variable, end, side, part.given)
    except Nonexistent:
        raise Divergent(f"the antiderivative {to_text(function)} has no limit at {to_text(end)}") from None


def verified(
    integrand: sp.Expr, x: sp.Symbol, given: Parameters, inside: Parameters, proposals: Iterable[sp.Expr]
) -> Iterator[sp.Expr]:
    for found in proposals:
        # At a value of the parameters for which the formula fails, such as 1/(a + 1) at -1, it proves nothing.
        fixed = [guard for guard in guards(found) if not guard.lhs.has(x)]
        with suppress(OutOfReach):
            is_right = not found.has(sp.I) and _differentiates_to(found, integrand, x, inside)
            if is_right and all(given.holds(guard.lhs, guard.op) for guard in fixed):
                yield found


def _differentiates_to(function: sp.Expr, integrand: sp.Expr, x: sp.Symbol, inside: Parameters) -> bool:
    gap = derivative(function, x) - integrand
    return may_vanish(gap, inside.domain) and is_zero(gap, inside.domain)
