"""Antiderivatives of special functions, by undetermined coefficients. Like all proposals, they are verified later.

The ansatz is a sum of powers of x, times the products of functions that the integrand and its derivatives hold. For
exp(-x)*K0(x) those are exp(-x)*K0(x) and exp(-x)*K1(x), and the answer is x*exp(-x)*(K0(x) - K1(x)).
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator

import sympy as sp

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.numerics.trees import calls_in
from symgrind.checker.provers.integrals.products import joined, monomials, powers_of, terms_of
from symgrind.checker.provers.integrals.proposals import ask_sympy
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.functions import elementary, record_of

_SECONDS = 0.6
_MAX_TERMS = 40


def by_ansatz(integrand: sp.Expr, x: sp.Symbol, inside: Parameters) -> Iterator[sp.Expr]:
    if any(call.has(x) and record not in elementary.RECORDS for call, record in calls_in(integrand)):
        yield from filter(None, [ask_sympy(_SECONDS, _solution, (integrand, x), inside)])
    elif not integrand.is_Add and (found := _by_incomplete_gamma(integrand, x)) is not None:
        yield found


def _by_incomplete_gamma(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """Of c * x**s * exp(-a*x**p), for x > 0."""
    constant, powers = powers_of(integrand, x)
    rates = monomials(powers.pop(sp.E, sp.S.Zero), x)
    if set(powers) - {x} or not rates or len(rates) > 1:
        return None
    ((p, rate),) = rates.items()
    order = (powers.get(x, sp.S.Zero) + 1) / p
    return rewritten(-constant * sp.uppergamma(order, -rate * x**p) / (p * (-rate) ** order))


def _solution(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    orders: list[sp.Expr] = []
    wanted = _collected(integrand, x, orders)
    first = next(iter(wanted))[0]
    offsets = [power - first for power, _ in wanted]
    lowest, highest = min(offsets) - max(math.ceil(first.as_coeff_Add()[0]), 0) - 1, max(offsets) + 1
    slopes: dict[_Term, dict[_Term, sp.Expr]] = {}
    waiting = list(wanted)
    while waiting and len(slopes) < _MAX_TERMS:
        power, product = waiting.pop(0)
        for term in ((power + 1, product), (power, product)):
            if term not in slopes and lowest <= term[0] - first <= highest:
                slopes[term] = _collected(sp.diff(x ** term[0] * product, x), x, orders)
                waiting += slopes[term]
    unknowns = {term: sp.Dummy() for term in slopes}
    equations = [
        sp.Add(*(unknowns[term] * slope.get(row, 0) for term, slope in slopes.items()), -wanted.get(row, 0))
        for row in dict.fromkeys(row for slope in (wanted, *slopes.values()) for row in slope)
    ]
    for weights in sp.linsolve(equations, list(unknowns.values())):
        total = sp.Add(*(w * x**power * product for w, (power, product) in zip(weights, slopes, strict=True)))
        return total.xreplace(dict.fromkeys(unknowns.values(), sp.S.Zero))
    return None


_Term = tuple[sp.Expr, sp.Expr]  # a power of x, and a product of functions


def _collected(expr: sp.Expr, x: sp.Symbol, orders: list[sp.Expr]) -> dict[_Term, sp.Expr]:
    found: dict[_Term, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in terms_of(expr.replace(lambda u: u.is_Function and u.has(x), lambda u: _lowered(u, orders)), x):
        constant, powers = powers_of(term, x)
        power = sp.expand(powers.pop(x, sp.S.Zero))
        found[power, joined(powers.items())] += constant
    return found


def _lowered(call: sp.Expr, orders: list[sp.Expr]) -> sp.Expr:
    """A function of two arguments by its recurrence, in the first orders of its family. `orders` gathers those."""
    record = record_of(call)
    if not (record and record.recurrence and record.recurrence.place == 0 and len(call.args) == 2):
        return call
    n, u = call.args
    first = next((order for order in orders if (n - order).is_Integer), None)
    if first is None:
        orders.append(first := n % 1 if n.is_Rational else n)
    count = len(record.recurrence.weights(n, u)) - 1
    if 0 <= n - first < count:
        return call
    own = count if n - first > 0 else 0
    weights = record.recurrence.weights(n - own, u)
    others = (
        w * _lowered(call.func(n - own + j, u, evaluate=False), orders) for j, w in enumerate(weights) if j != own
    )
    return (record.recurrence.rest(n - own, u) - sp.Add(*others)) / weights[own]
