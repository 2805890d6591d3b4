"""Every standard integral and series, against mpmath. A new entry needs no test of its own."""

import itertools
import random

import mpmath
import pytest
import sympy as sp

from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.provers.integrals.table import REAL_X, X, standard_integrals
from symgrind.checker.provers.sums.table import INDEX, standard_series
from symgrind.functions.polynomials import RECORDS as POLYNOMIALS

VALUES = [sp.Rational(text) for text in ("-13/10", "-3/5", "-1/4", "2/5", "2/3", "6/5", "7/4", "12/5", "7/2")]
MARGIN = sp.Rational(1, 5)  # nearer to the edge of its conditions, an entry converges too slowly for a quick test


def points(formula, needs, bound):
    """The two that meet the conditions and lie furthest apart, so that negative values are tried if they may be."""
    degrees = {call.args[0] for record in POLYNOMIALS for call in formula.atoms(record.sympy)}
    symbols = sorted(formula.free_symbols - bound, key=str)
    every = list(itertools.product(*(map(sp.Integer, (0, 2, 3)) if s in degrees else VALUES for s in symbols)))
    random.Random(0).shuffle(every)
    slack = sp.lambdify(symbols, [u - MARGIN for u in needs], "mpmath")
    fit = (values for values in every if all(mpmath.im(u) == 0 and u >= 0 for u in slack(*map(float, values))))
    found = sorted(itertools.islice(fit, 12), key=min)
    return [dict(zip(symbols, values, strict=True)) for values in dict.fromkeys([found[0], found[-1]])]


def window(place, width):
    """A smooth step down. It sums a wave whose amplitude is smooth, with an error like that of a Gaussian's tail."""
    return mpmath.erfc(place / width - 4.5) / 2


def quadrature(entry, point):
    x = X if entry.integrand.has(X) else REAL_X
    body = entry.integrand.xreplace(point)
    waves = [abs(call.args[-1] / x) for call in body.atoms(sp.sin, sp.cos, sp.besselj)]

    def function(at):
        return approximate(body, {x: at})

    if sp.oo not in entry.ends:  # the powers smooth the ends, where rounding would lose too much
        low, high = entry.ends
        with mpmath.workdps(60):
            nodes = mpmath.calculus.quadrature.TanhSinh(mpmath.mp).get_nodes
            return sum(w * function(at) for degree in (1, 2, 3) for at, w in nodes(low, high, degree, 150)) / 8
    if entry.ends[0] != 0:
        return mpmath.quad(function, [-9, -3, 0, 3, 9], method="gauss-legendre")
    if waves and not body.has(sp.exp, sp.cosh, sp.sinh, sp.besselk):
        width = 9 / float(waves[0])
        rest = mpmath.linspace(1, 9 * width, 9)
        wave = mpmath.quad(lambda at: function(at) * window(at, width), rest, method="gauss-legendre", maxdegree=3)
        return mpmath.quad(lambda u: function(u**5) * 5 * u**4, [0, 1], maxdegree=4) + wave
    # The trapezoidal rule in the logarithm, with more nodes for a damped wave.
    step, total = mpmath.mpf(1) / (12 if waves else 5), 0
    for side in (1, -1):
        for j in itertools.count(0.5):
            t = side * j * step
            at = mpmath.exp(t - mpmath.exp(-t) + mpmath.exp(t - 6))
            total += (part := step * function(at) * at * (1 + mpmath.exp(-t) + mpmath.exp(t - 6)))
            if abs(t) > 2 and abs(part) < 1e-12:
                break
    return total


def summation(entry, point):
    term = entry.term.xreplace(point)
    first = [approximate(term, {INDEX: k}) for k in range(entry.start, entry.start + 60)]
    if abs(first[-1]) + abs(first[-2]) < 1e-12:
        return sum(first)
    if min(first[20:]) * max(first[20:]) > 0:
        rest = [entry.start + 1, mpmath.inf]
        return first[0] + mpmath.nsum(lambda k: approximate(term, {INDEX: k}), rest, method="levin", tol=1e-9)
    width = 30 if term.has(sp.sin, sp.cos) else 6
    return sum(approximate(term, {INDEX: entry.start + j}) * window(j, width) for j in range(9 * width))


def faults(entry):
    if hasattr(entry, "integrand"):
        route, tried = quadrature, points(entry.integrand, (*entry.positive, *entry.at_zero), {X, REAL_X})
    else:
        route, tried = summation, points(entry.term, (*entry.positive, *entry.nonnegative), {INDEX})
    pairs = ((point, route(entry, point), approximate(entry.value.xreplace(point), {})) for point in tried)
    return [(point, found, value) for point, found, value in pairs if abs(found - value) > 3e-6 * (1 + abs(value))]


@pytest.mark.parametrize("entry", standard_integrals(), ids=lambda entry: str(entry.integrand))
def test_a_standard_integral_agrees_with_mpmath(entry):
    assert not faults(entry)


@pytest.mark.parametrize("entry", standard_series(), ids=lambda entry: str(entry.term))
def test_a_standard_series_agrees_with_mpmath(entry):
    assert not faults(entry)


def test_a_wrong_value_or_a_missing_condition_is_noticed():
    beta, sawtooth = standard_integrals()[0], next(entry for entry in standard_series() if entry.term.has(sp.sin))
    assert faults(beta._replace(value=beta.value * sp.Rational(10001, 10000)))
    assert faults(sawtooth._replace(value=-sawtooth.value))
    assert faults(next(e for e in standard_series() if e.value == sp.pi / 4)._replace(positive=()))
