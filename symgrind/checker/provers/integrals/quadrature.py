"""Integrals with no parameters, within rigorous error bounds.

The bulk of the range is integrated by Petras's algorithm, which bounds the integrand in the complex plane around it.
A singular end is moved to infinity. Towards infinity the bulk grows until `tail_size` shows that the rest is
negligible, so no peak is missed, however far out it lies. The tail of a wave is integrated by parts.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import sympy as sp
from flint import acb, acb_series, arb, ctx

from symgrind.checker.expressions.definedness import switches
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import inserted, rewritten, substituted
from symgrind.checker.expressions.taylor import taylor_coefficient, taylor_coefficients
from symgrind.checker.expressions.waves import waves
from symgrind.checker.numerics.balls import enclose, finite, precision
from symgrind.checker.numerics.complex_balls import continued
from symgrind.checker.numerics.conditions import Unsure
from symgrind.checker.numerics.spans import near, rounded
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.integrals.singularities import Segment, orientation
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.limits.tails import tail_size

_MAX_EVALUATIONS = 80_000
_MAX_REACH = 2**1600
_SPARE_BITS = 48


@dataclass(frozen=True)
class Bounds:
    """`enclosure` certainly holds the value. `estimate` is narrower, but its error is only estimated."""

    enclosure: arb
    estimate: arb

    @staticmethod
    def of(enclosure: arb) -> Bounds:
        return Bounds(enclosure, enclosure)

    def __add__(self, other: Bounds) -> Bounds:
        return Bounds(self.enclosure + other.enclosure, self.estimate + other.estimate)

    def map(self, function: Callable[[arb], arb]) -> Bounds:
        return Bounds(function(self.enclosure), function(self.estimate))


def integral_bounds(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, bits: int) -> Bounds:
    """Of an integral that converges. It aims at this many bits, and raises NoValue or OutOfReach if it has none."""
    nothing, total = Parameters(Domain()), Bounds.of(arb(0))
    direction = orientation(low, high, nothing)
    low, high = (low, high)[::direction]
    with precision(bits + _SPARE_BITS):
        for part, formula in Segment(x, low, high, nothing).analytic(integrand):
            inner, middle = [], near(part.middle) or Fraction(0)
            for end, side in ((part.low, 1), (part.high, -1)):
                if end in INFINITE:
                    start = int(abs(middle)) + 1
                    total += to_infinity(substituted(formula, {x: -side * x}), x, start, bits)
                    inner.append(arb(-side * start))
                elif continued(formula, x, acb(enclose(end, {}))).is_finite():
                    inner.append(enclose(end, {}))
                else:
                    width = sp.Rational(rounded(abs(middle - (near(end) or 0)), 1)) / 2
                    total += to_infinity(inserted(formula, {x: end + side * width / x}) * width / x**2, x, 1, bits)
                    inner.append(enclose(end + side * width, {}))
            total += Bounds.of(_bulk(partial(continued, formula, x), inner[0], inner[1], bits))
        return total.map(lambda value: direction * value)


def _bulk(function: Callable[[acb], acb], low: arb, high: arb, bits: int, size: arb | None = None) -> arb:
    """Its error is small beside `size`, or beside the values of the function."""
    goal = arb(2) ** -bits
    heights = (abs(function(acb(low + (high - low) * j / 17))).lower() for j in range(1, 17))
    scale = max((height for height in heights if height > 0), default=arb(1)) * (high - low).abs_lower()
    tolerance = goal * (size if size is not None and size > scale else scale)
    options = {"rel_tol": goal, "abs_tol": tolerance, "eval_limit": _MAX_EVALUATIONS, "use_heap": True}
    raised: list[BaseException] = []

    def guarded(z: acb, _: bool) -> acb:
        """FLINT cannot pass on an exception, such as that of a time limit. Zeros bring it to a quick end."""
        try:
            return acb(0) if raised else function(z)
        except BaseException as error:
            raised.append(error)
            return acb(0)

    value = acb.integral(guarded, low, high, **options)
    if raised:
        raise raised[0]
    return finite(value.real)


def to_infinity(formula: sp.Expr, x: sp.Symbol, start: int, bits: int) -> Bounds:
    parts = waves(formula, x)
    rates = [abs(enclose(frequency, {})) for frequency, _ in parts if frequency != 0]
    if not rates:
        return Bounds.of(_steady(formula, x, start, bits))
    for cut in (max(start, 64), max(start, 64, int(float(2 * bits / min(rates, key=arb.mid))))):
        head = _bulk(partial(continued, formula, x), arb(start), arb(cut), bits) if cut > start else arb(0)
        if (rest := tail_size(formula, x, cut)) is not None and rest < abs(head) * arb(2) ** -bits:
            return Bounds.of(head + arb(0, rest))
    total = Bounds.of(head)
    for (frequency, phase), amplitude in parts.items():
        if frequency == 0:
            total += Bounds.of(_steady(amplitude, x, cut, bits))
        else:
            total += by_parts(amplitude, x, cut, (enclose(frequency, {}), enclose(phase, {})), bits, summed=False)
    return total


def _steady(formula: sp.Expr, x: sp.Symbol, start: int, bits: int) -> arb:
    """In ever longer pieces, over the logarithm of x. The narrowest sum of pieces and bounded rest is kept."""
    best, total, low, high = arb(0, arb.pos_inf()), arb(0), start, max(2 * start, 64)
    plain = rewritten(formula)
    while high < _MAX_REACH:
        try:
            with precision(bits + _SPARE_BITS + 2 * high.bit_length()):  # a sum such as 1 + 1/x needs the extra bits
                ends = arb(low).log(), arb(high).log()
                total += _bulk(lambda u: continued(plain, x, u.exp()) * u.exp(), *ends, bits, abs(total).lower())
        except Unsure:
            break
        rest = tail_size(plain, x, high)
        if rest is not None and rest + total.rad() < best.rad():
            best = total + arb(0, rest)
        if best.rad() < (abs(total).lower() * arb(2) ** -bits + 4 * total.rad()):
            break
        low, high = high, high * high
    return finite(best)


def by_parts(amplitude: sp.Expr, x: sp.Symbol, start: int, wave: tuple[arb, arb], bits: int, summed: bool) -> Bounds:
    """The integral or sum of amplitude*cos(frequency*x + phase) from `start` on, from the derivatives there.

    With D for the derivative and w for the frequency, the integral is -1/(iw + D) of the amplitude. By Poisson's
    formula the sum is that of such integrals for all w + 2πl, which is 1/(1 - exp(iw + D)). For w = 0 this is the
    formula of Euler and Maclaurin, and the plain integral is left to the caller.
    """
    (frequency, phase), count = wave, bits // 4 + 8
    times = 3 if bits < 128 else 8  # how often it is integrated by parts for the rigorous bound
    saved, ctx.cap = ctx.cap, count + 1
    try:
        rate = acb_series([acb(0, frequency), 1], prec=count + 1)
        if frequency.is_zero():
            weights, distance = [-arb.bernoulli(j + 1) / arb.fac_ui(j + 1) for j in range(count)], arb.pi()
        elif summed:
            weights, distance = (1 / (1 - rate.exp())).coeffs(), 2 * abs((frequency / 2).sin())
        else:
            weights, distance = (-1 / rate).coeffs(), abs(frequency)
    finally:
        ctx.cap = saved
    turn = acb(0, frequency * start + phase).exp()
    coefficients = taylor_coefficients(amplitude, {x: arb(start)}, x, count)
    terms = [
        turn * weight * c * arb.fac_ui(j) for j, (weight, c) in enumerate(zip(weights, coefficients, strict=False))
    ]
    rest = None if switches(amplitude) else tail_size(taylor_coefficient(amplitude, x, times), x, start)
    if rest is None:
        raise Unsure
    enclosure = sum(terms[:times]).real + arb(0, (4 * rest * arb.fac_ui(times) / distance**times).upper())
    return Bounds(enclosure, sum(terms).real + arb(0, (100 * (abs(terms[-1]) + abs(terms[-2]))).upper()))
