"""Sums and products with no parameters, within rigorous error bounds: the first terms, and a bounded tail."""

from __future__ import annotations

import operator
from contextlib import suppress
from functools import partial, reduce

import sympy as sp
from flint import arb

from symgrind.checker.expressions.binders import Binder
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import inserted, rewritten, substituted
from symgrind.checker.expressions.waves import waves
from symgrind.checker.numerics.balls import enclose, precision
from symgrind.checker.numerics.conditions import NoValue, Unsure
from symgrind.checker.provers.integrals.quadrature import Bounds, by_parts, to_infinity
from symgrind.checker.provers.limits.outcomes import OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.limits.tails import tail_size
from symgrind.checker.provers.sums.sums import grouped

_MAX_TERMS = 2**17
_SPARE_BITS = 48


def series_bounds(binder: Binder, bits: int) -> Bounds:
    """Of a sum or product that converges. It aims at this many bits, or raises NoValue or OutOfReach."""
    kind, term, k, (low, high) = binder.kind, binder.body, binder.variable, binder.ends
    combine = operator.add if kind is sp.Sum else operator.mul
    with precision(bits + _SPARE_BITS):
        if low == -sp.oo:
            mirrored = inserted(term, {k: -k})
            halves = [(mirrored, -high)] if high != sp.oo else [(term, sp.S.Zero), (mirrored, sp.S.One)]
            found = [series_bounds(Binder(kind, half, k, (start, sp.oo)), bits) for half, start in halves]
            return Bounds(reduce(combine, (b.enclosure for b in found)), reduce(combine, (b.estimate for b in found)))
        if high != sp.oo:
            return Bounds.of(reduce(combine, _terms(term, k, int(low), int(high) + 1)))
        group, x = grouped(rewritten(term), k, low, Parameters(Domain())), sp.Dummy("x", positive=True)
        step = substituted(sp.Add(*group) if kind is sp.Sum else sp.log(sp.Mul(*group)), {k: x})
        head, done = arb(int(kind is sp.Product)), 0
        for start in (64, 256, 1024, 4096, 32768, _MAX_TERMS):
            head = reduce(combine, _terms(term, k, int(low) + len(group) * done, int(low) + len(group) * start), head)
            tail = _tail(step, x, done := start, bits, abs(head) if kind is sp.Sum else arb(1))
            if tail is not None:
                return tail.map(partial(_joined, kind, head))
    raise Unsure


def _joined(kind: type, head: arb, tail: arb) -> arb:
    return head + tail if kind is sp.Sum else head * tail.exp()


def _terms(term: sp.Expr, k: sp.Symbol, start: int, stop: int) -> list[arb]:
    if not 0 < stop - start <= _MAX_TERMS:
        raise OutOfReach("there are too many terms")
    return [enclose(term, {k: arb(j)}) for j in range(start, stop)]


def _tail(step: sp.Expr, x: sp.Symbol, start: int, bits: int, size: arb) -> Bounds | None:
    """The sum from `start` on; None if more of the first terms would do better."""
    rest = tail_size(step, x, start - 1)
    if rest is not None and rest < size.max(arb(2) ** -bits) * arb(2) ** -bits:
        return Bounds.of(arb(0, rest))
    if start < 4 * bits:
        return None
    with suppress(NoValue):
        total = Bounds.of(arb(0))
        for (frequency, phase), amplitude in waves(step, x).items():
            total += by_parts(amplitude, x, start, (enclose(frequency, {}), enclose(phase, {})), bits, summed=True)
            total += to_infinity(amplitude, x, start, bits) if frequency == 0 else Bounds.of(arb(0))
        return total
    return None if rest is None else Bounds.of(arb(0, rest))
