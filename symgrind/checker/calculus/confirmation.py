"""SymPy's closed form, accepted only where an independent numerical method arrives at the same value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import mpmath
import sympy as sp
from flint import arb

from symgrind.checker.ball_functions import NoValue
from symgrind.checker.balls import Point, balls, enclose, precision
from symgrind.checker.calculus.crosschecks import values_towards
from symgrind.checker.calculus.estimates import estimate
from symgrind.checker.calculus.nodes import Binder
from symgrind.checker.calculus.outcomes import OutOfReach, Value
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.calculus.values import sides_of, with_closed_body
from symgrind.checker.calculus.witness import ask_sympy
from symgrind.checker.domain import Domain, exactly
from symgrind.checker.guards import evaluated, guards
from symgrind.checker.multiprecision import approximate
from symgrind.checker.sampling import between, near, ordinary_points, searching_points
from symgrind.model.substitution import put

_SECONDS = 1.0
_BITS = 100
_DIGITS = 20


def confirmed_limit(node: sp.Limit, given: Parameters) -> Value:
    """Only with no parameters: at a special value of one, the limit might jump unseen."""
    binder, sides = with_closed_body(Binder.of(node), given, True), sides_of(node, given)
    function, x, (end,) = binder.body, binder.variable, binder.ends
    if node.free_symbols or x.is_integer:
        raise OutOfReach("SymPy's answer cannot be confirmed")
    side = "+" if sides[0] > 0 else "-"
    value = ask_sympy(_SECONDS, lambda f, y: sp.limit(f, y, end, side), (evaluated(function), x), given)
    if value is None or value.free_symbols or not value.is_finite:
        raise OutOfReach("SymPy has no answer that can be confirmed")
    with mpmath.workdps(3 * _DIGITS):
        try:
            target = approximate(value, {})
        except NoValue:
            raise OutOfReach("SymPy's answer has no numerical value") from None
        for towards in sides:
            gaps = [abs(found - target) for found in values_towards(function, x, end, towards, {})[-3:]]
            if len(gaps) < 3 or not (gaps[2] <= gaps[1] <= gaps[0] and gaps[2] < 10**-_DIGITS * (abs(target) or 1)):
                raise OutOfReach("the values of the function do not confirm SymPy's answer")
    return Value(value, False, "SymPy's answer", f"mpmath's values of the function approach it to {_DIGITS} digits")


def confirmed_value(node: sp.Expr, given: Parameters) -> Value:
    """Of an integral, sum or product that is known to converge throughout the domain."""
    binder = with_closed_body(Binder.of(node), given, True)
    whole = binder.kind(evaluated(binder.body), (binder.variable, *binder.ends))
    value = ask_sympy(_SECONDS, lambda part: part.doit(), (whole,), given)
    if value is None or not all(given.holds(guard.lhs, guard.op) for guard in guards(value)):
        raise OutOfReach("SymPy has no answer")
    confirmed = 0
    for point in probes(given.domain):
        values = exactly(point)
        there = replace(binder, body=put(binder.body, values), ends=tuple(put(end, values) for end in binder.ends))
        try:
            ball = estimate(there, _BITS).ball
        except OutOfReach:
            continue
        try:
            with precision(2 * _BITS):
                gap = ball - enclose(value, balls(point))
        except NoValue:
            raise OutOfReach("SymPy's answer has no numerical value") from None
        if not gap.contains(0):
            raise OutOfReach("SymPy's answer is numerically wrong")
        confirmed += gap.rad() < arb(10) ** -_DIGITS * (1 if ball.contains(0) else abs(ball))
    if confirmed < (3 if node.free_symbols else 1):
        raise OutOfReach("SymPy's answer could not be confirmed numerically")
    check = f"a numerical value agrees to {_DIGITS} digits" + f" at {confirmed} points" * (confirmed > 1)
    return Value(value, False, "SymPy's answer", check)


def probes(domain: Domain) -> Iterator[Point]:
    """A few points that are fit for numerical work: round, generic, and towards each end of each range."""
    seen = []
    base = [*searching_points(domain, 3, {}), *ordinary_points(domain, 2)]
    moved = ({**base[0], symbol: value} for symbol in domain.symbols for value in _far(domain, symbol)) if base else ()
    for point in (*base, *moved):
        if point not in seen and domain.contains(point):
            seen.append(point)
            yield point


def _far(domain: Domain, symbol: sp.Symbol) -> Iterator[Fraction]:
    span = domain.spans[symbol]
    low, high = near(span.low), near(span.high)
    for end, other, is_open, inward in ((low, high, span.low_open, 1), (high, low, span.high_open, -1)):
        if end is None:
            value = (other or 0) - inward * Fraction(13)
        else:
            value = between(end, end + inward if other is None else other, 0.1) if is_open else end
        yield Fraction(round(value)) if symbol.is_integer else value
