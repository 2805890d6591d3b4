"""Numerical values of convergent integrals, sums and products that have no parameters.

The bulk of a range has rigorous error bounds. Next to a singular or infinite end the error is estimated, from the
difference between successive approximations.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import count, pairwise, takewhile
from operator import add, mul

import sympy as sp
from flint import acb, arb, ctx

from symgrind.checker.ball_functions import NoValue, Unsure
from symgrind.checker.balls import enclose, precision
from symgrind.checker.calculus.contours import bounded_integral, continued
from symgrind.checker.calculus.nodes import Binder
from symgrind.checker.calculus.outcomes import INFINITE, OutOfReach
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.calculus.stretches import Stretch, orientation
from symgrind.checker.calculus.sums import grouped
from symgrind.checker.calculus.waves import waves
from symgrind.checker.domain import Domain
from symgrind.checker.guards import evaluated
from symgrind.model.substitution import put

_NO_PARAMETERS = Parameters(Domain())
_SPARE_BITS = 64
_MAX_BITS = 20_000
_MAX_TERMS = 100_000
_ESTIMATED = "and an estimated remainder"


@dataclass(frozen=True)
class Estimate:
    ball: arb
    how: str
    quick: bool = False  # the terms fall so fast that many more digits cost little


def estimate(binder: Binder, bits: int) -> Estimate:
    """Aims at this many bits. The ball is wider if they cannot be had."""
    try:
        with precision(bits + _SPARE_BITS):
            found = (_integral if binder.kind is sp.Integral else _over_integers)(binder, bits + _SPARE_BITS // 4)
    except NoValue:
        found = None
    # An estimate of the error means nothing unless the approximations have settled.
    if found is None or not found.ball.rad() < arb(2) ** (-bits // 2) * abs(found.ball).max(1):
        raise OutOfReach("no numerical value was reached")
    return found


def _integral(binder: Binder, bits: int) -> Estimate:
    x, (low, high) = binder.variable, binder.ends
    direction = orientation(low, high, _NO_PARAMETERS)
    low, high = binder.ends[::direction]
    total, how = arb(0), "quadrature with error bounds"
    for part, formula in Stretch(x, low, high, _NO_PARAMETERS).analytic(binder.body):
        function, inner = continued(formula, x), []
        for end, other, side in ((part.low, part.high, 1), (part.high, part.low, -1)):
            if end not in INFINITE and function(acb(enclose(end, {}))).is_finite():
                inner.append(end)
                continue
            how = f"quadrature with error bounds, {_ESTIMATED} at the ends"
            if end in INFINITE:
                mirrored, start = put(formula, {x: -side * x}), -side * other
                cut = _reach(mirrored, x, start)
                tail = _infinite_tail(mirrored, x, cut, bits)
                inner.append(-side * cut)
            else:
                width = sp.S.One if other in INFINITE else side * (other - end)
                gap = width / _reach(formula, x, sp.S.One)
                inner.append(end + side * gap)
                tail = _towards_zero(put(formula, {x: end + side * gap * x}) * gap, x, bits)
            total += tail
        total += bounded_integral(function, enclose(inner[0], {}), enclose(inner[1], {}), bits)
    return Estimate(direction * total, how)


def _reach(formula: sp.Expr, x: sp.Symbol, start: sp.Expr) -> sp.Integer:
    """A scale beyond those of the formula's own constants, past which it has no more features."""
    sizes = [abs(enclose(c, {})) for c in (*constants(formula, x), start) if c not in INFINITE and c != 0]
    return sp.Integer(int(8 * max(float(size.max(1 / size).upper().min(1e300)) for size in [arb(4), *sizes])))


def constants(expr: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    if not expr.has(x):
        return [expr] if isinstance(expr, sp.Expr) and expr.is_number else []
    return [constant for arg in expr.args for constant in constants(arg, x)]


def _infinite_tail(formula: sp.Expr, x: sp.Symbol, cut: sp.Expr, bits: int) -> arb:
    total = arb(0)
    for (frequency, phase), amplitude in waves(formula, x).items():
        if frequency == 0:
            total += _towards_zero(put(amplitude, {x: cut / x}) * cut / x**2, x, bits)
        else:
            wave = continued(amplitude * sp.cos(frequency * x + phase), x)
            total += _oscillating_tail(wave, enclose(cut, {}), abs(enclose(sp.pi / frequency, {})), bits)
    return total


def _oscillating_tail(wave: Callable[[acb], acb], start: arb, half_period: arb, bits: int) -> arb:
    """The integrals over half periods alternate, so that repeated means of their partial sums converge quickly."""
    sums = [arb(0)]
    for j in range(bits // 2 + 10):
        sums.append(sums[-1] + bounded_integral(wave, start + j * half_period, start + (j + 1) * half_period, bits))
        if abs(sums[-1] - sums[-2]).mid() < arb(2) ** (-2 * bits):
            return _widened(sums[-1], sums[-1] - sums[-2])
    sums = sums[len(sums) // 3 :]
    while len(sums) > 2:
        sums = [(a + b) / 2 for a, b in pairwise(sums)]
    return _widened(sums[1], sums[1] - sums[0])


def _towards_zero(formula: sp.Expr, x: sp.Symbol, bits: int) -> arb:
    """The integral from 0 to 1 by the tanh-sinh rule, whose nodes crowd towards a singular end."""
    goal = arb(2) ** -bits

    def weighted(t: arb) -> arb:
        growth = (arb.pi() * t.sinh()).exp()
        node = (1 / (1 + growth)).mid()
        return _at(formula, x, node, bits) * node * growth / (1 + growth) * arb.pi() * t.cosh()

    def row(start: float, step: float) -> arb:
        total = arb(0)
        for t in takewhile(lambda t: abs(t - step) <= 9, count(start, step)):
            addend = weighted(arb(t))
            total += addend
            if abs(t) > 1 and abs(addend).upper() < goal * (abs(total).upper() + goal) / 1000:
                return total
        raise Unsure

    area = row(0, 1) + row(-1, -1)
    for level in range(1, 9):
        step = 2.0**-level
        before, area = area, area / 2 + step * (row(step, 2 * step) + row(-step, -2 * step))
        if level > 2 and abs(area - before).mid() < goal * (abs(area).mid() + goal):
            break
    return _widened(area, abs(area - before) + goal * area)


def _at(formula: sp.Expr, x: sp.Symbol, point: arb, bits: int) -> arb:
    """The value at an exact point, with as many more digits as cancel there."""
    working = ctx.prec
    while working < _MAX_BITS:
        with precision(working), suppress(Unsure):
            value = enclose(formula, {x: point})
            if value.rel_accuracy_bits() > bits or value.rad() < arb(2) ** (-4 * bits) * point.min(1 / point):
                return value
        working *= 3
    raise Unsure


def _over_integers(binder: Binder, bits: int) -> Estimate:
    kind, term, k, (low, high) = binder.kind, evaluated(binder.body), binder.variable, binder.ends
    combine = add if kind is sp.Sum else mul
    if low == -sp.oo:
        halves = [(put(term, {k: -k}), -high)] if high != sp.oo else [(term, 0), (put(term, {k: -k}), 1)]
        found = [_over_integers(Binder(kind, half, k, (sp.S(start), sp.oo)), bits) for half, start in halves]
        return Estimate(reduce(combine, (half.ball for half in found)), found[0].how, all(h.quick for h in found))
    if high != sp.oo:
        return Estimate(reduce(combine, _terms(term, k, int(low), int(high) + 1)), "ball arithmetic, term by term")
    group = grouped(term, k, low, _NO_PARAMETERS)
    step = sp.Add(*group) if kind is sp.Sum else sp.log(sp.Mul(*group))
    for more in (bits // 4, bits, 4 * bits):
        start = int(_reach(term, k, low)) // 2 + more
        head = reduce(combine, _terms(term, k, int(low), int(low) + len(group) * start))
        negligible = arb(2) ** -bits * (abs(head) if kind is sp.Sum else 1)
        later = [*range(start, start + 8), *(start * 2**j + 1 for j in range(1, 12))]
        if all(abs(enclose(step, {k: arb(j)})) * j**3 < negligible for j in later):
            tail, quick = arb(0, negligible.upper()), more <= bits
            break
    else:
        parts, quick = waves(step, k).items(), False
        tail = sum((_series_tail(amplitude, k, start, wave, bits) for wave, amplitude in parts), arb(0))
    return Estimate(head + tail if kind is sp.Sum else head * tail.exp(), f"the first terms, {_ESTIMATED}", quick)


def _terms(term: sp.Expr, k: sp.Symbol, start: int, stop: int) -> list[arb]:
    if not 0 < stop - start <= _MAX_TERMS:
        raise OutOfReach("there are too many terms")
    return [enclose(term, {k: arb(j)}) for j in range(start, stop)]


def _series_tail(term: sp.Expr, k: sp.Symbol, start: int, wave: tuple[sp.Expr, sp.Expr], bits: int) -> arb:
    """The sum of term * cos(frequency*k + phase) from `start` on, from the differences of its first terms.

    This is Euler's transformation; or with no frequency, Gregory's formula, in which they correct an integral.
    """
    frequency, phase = (enclose(part, {}) for part in wave)
    with precision(2 * ctx.prec):
        differences = _terms(term, k, start, start + bits // 4)
        total = correction = acb(0)
        turn, first = acb(0, frequency).exp(), acb(0, frequency * start + phase).exp()
        euler = (first * turn**j / (1 - turn) ** (j + 1) for j in range(len(differences)))
        for weight in _gregory(len(differences)) if frequency.is_zero() else euler:
            correction = weight * differences[0]
            total += correction
            differences = [b - a for a, b in pairwise(differences)]
    if not frequency.is_zero():
        return _widened(total.real, abs(correction))
    x = sp.Dummy("x", positive=True)
    return _widened(total.real, abs(correction)) + _towards_zero(put(term, {k: start / x}) * start / x**2, x, bits)


def _gregory(length: int) -> list[arb]:
    """The coefficients of 1/log(1 + z) - 1/z."""
    quotient = [arb(1)]
    for n in range(1, length + 1):
        quotient.append(sum((-1) ** (j + 1) * quotient[n - j] / (j + 1) for j in range(1, n + 1)))
    return quotient[1:]


def _widened(value: arb, last_change: arb) -> arb:
    return value + arb(0, (100 * abs(last_change)).upper())
