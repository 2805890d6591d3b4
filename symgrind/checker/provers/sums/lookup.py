"""Finding a series in the table.

A term is taken apart into a polynomial, a part that is known by its ratio, and at most one other factor, its *kernel*.
Two parts with the same ratio differ by a constant factor. The index may be shifted; and the polynomial is that of the
operator z d/dz on the entry's value. So Σ k/(k + 1)! is (z d/dz - 1) exp(z) at z = 1, but for its first term.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import permutations, product, takewhile
from typing import NamedTuple

import sympy as sp

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.expressions.waves import waves
from symgrind.checker.provers.integrals.patterns import is_real, solved
from symgrind.checker.provers.integrals.products import (
    monomials,
    partial_fractions,
    polynomial_factors,
    terms_of,
    unfolded,
)
from symgrind.checker.provers.limits.outcomes import OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.sums.induction import is_term, within
from symgrind.checker.provers.sums.ratios import TermRatio, line, term_ratio
from symgrind.checker.provers.sums.table import INDEX, VARIABLE, StandardSeries, standard_series
from symgrind.functions import record_of

_SHIFTS = (0, 1, -1, 2, -2, 3, -3, 4)
_MAX_SKIPPED = 6
_MAX_ROOTS = 4


class _Kernel(NamedTuple):
    """A function of slope*k + offset. The kinds are a function's name, "power", and "quadratic" for 1/(u² + c)."""

    kind: str
    slope: sp.Expr = sp.S.Zero
    offset: sp.Expr = sp.S.Zero
    parameter: sp.Expr = sp.S.Zero


@dataclass(frozen=True)
class _Shape:
    polynomial: sp.Expr
    part: sp.Expr
    ratio: TermRatio
    kernel: _Kernel


def from_series_table(term: sp.Expr, k: sp.Symbol, low: sp.Expr, given: Parameters) -> Value | None:
    """The sum from `low` on, of terms that are all defined. It may ask for the sign of a power series' variable."""
    if not low.is_Integer:
        term, low = substituted(term, {k: k + low}), sp.S.Zero
    term = unfolded(term, k, (sp.fibonacci, sp.sinh, sp.cosh)).replace(
        lambda u: isinstance(u, sp.polygamma | sp.digamma) and u.has(k) and u.args[:-1] in ((), (0,)),
        lambda u: sp.harmonic(u.args[-1] - 1) - sp.EulerGamma,
    )
    with suppress(OutOfReach):
        for terms in _ways(term, k, given):
            found = list(takewhile(bool, (next(_values(part, k, int(low), given), None) for part in terms)))
            inside = within(k, low, sp.oo, given)
            if found and len(found) == len(terms) and (len(terms) == 1 or all(is_term(u, k, inside) for u in terms)):
                values = list(filter(None, found))
                return Value(sp.Add(*(u.expr for u in values)), " and ".join(dict.fromkeys(u.how for u in values)))
    return None


def _ways(term: sp.Expr, k: sp.Symbol, given: Parameters) -> Iterator[list[sp.Expr]]:
    yield [term]
    if term.has(sp.sin, sp.cos):
        parts = waves(term, k).items()
        term = sp.Add(*(u * (sp.cos(w * k) * sp.cos(lag) - sp.sin(w * k) * sp.sin(lag)) for (w, lag), u in parts))
    rational, others = sp.sift(
        sp.Mul.make_args(term), lambda u: u.has(k) and bool(u.is_rational_function(k)), binary=True
    )
    fraction, products = sp.Mul(*rational), terms_of(sp.Mul(*others), k)
    if len(products) > 1 or products[0].has(sp.sin, sp.cos):
        yield [fraction * other for other in products]
    if len(fractions := partial_fractions(fraction, k, 2)) > 1:
        yield [fraction * other for fraction in fractions for other in products]


def _shapes(term: sp.Expr, k: sp.Symbol) -> Iterator[_Shape]:
    """A lone power of a linear factor in the denominator is read both by its ratio and as a kernel."""
    polynomial = sp.S.One
    known: list[sp.Expr] = []
    others: list[sp.Expr] = []
    for factor in (u for whole in sp.Mul.make_args(term) for u in _split(whole, k)):
        if factor.has(k) and factor.is_polynomial(k):
            polynomial *= factor
        else:
            (known if term_ratio(factor, k) else others).append(factor)
    linear = [u for u in known if u.is_Pow and u.has(k) and u.is_rational_function(k)]
    for lone in [others] if others else [[], *([linear] * (len(linear) == 1))]:
        found = _kernel(lone[0], k) if len(lone) == 1 else None if lone else (sp.S.One, _Kernel("none"))
        if found:
            part = sp.Mul(*(u for u in known if u not in lone))
            yield _Shape(polynomial, found[0] * part, term_ratio(part, k) or TermRatio(), found[1])


def _split(factor: sp.Expr, k: sp.Symbol) -> list[sp.Expr]:
    base, exponent = factor.as_base_exp()
    if base.has(k) and exponent.is_Integer and exponent < 0 and base.is_polynomial(k):
        return [u for part in polynomial_factors(base, k) for u in sp.Mul.make_args(part**exponent)]
    return [factor]


def _kernel(factor: sp.Expr, k: sp.Symbol) -> tuple[sp.Expr, _Kernel] | None:
    """The factor as a constant times a kernel."""
    if record_of(factor) and len(factor.args) == 1:
        return (found := line(factor.args[0], k)) and (sp.S.One, _Kernel(type(factor).__name__, *found))
    base, exponent = factor.as_base_exp()
    terms = None if exponent.has(k) else monomials(base, k)
    if not terms or not set(terms) <= {0, 1, 2}:
        return None
    c, b, a = (terms.get(sp.S(power), sp.S.Zero) for power in range(3))
    if a == 0 and b.is_Rational and (b > 0 or exponent.is_integer):
        return b**exponent, _Kernel("power", sp.S.One, c / b, exponent)
    if a != 0 and exponent == -1:
        return 1 / a, _Kernel("quadratic", sp.S.One, b / (2 * a), c / a - (b / (2 * a)) ** 2)
    return None


@cache
def _pattern(entry: StandardSeries) -> _Shape:
    return next(_shapes(entry.term, INDEX))


def _values(term: sp.Expr, k: sp.Symbol, low: int, given: Parameters) -> Iterator[Value]:
    for shape in _shapes(term, k):
        ratio = shape.ratio.cancelled()
        # From here on the ratio carries each term to the next.
        starts = range(low, low + _MAX_SKIPPED)
        first = next((n for n in starts if all(given.shows(n + b, ">") for b in shape.ratio.lower)), None)
        if first is None or not is_real(ratio.factor, given) or max(len(ratio.upper), len(ratio.lower)) > _MAX_ROOTS:
            continue
        for entry in standard_series():
            for shift, values in _fits(_pattern(entry), shape.kernel, ratio, given):
                start = max(first, entry.start - shift)
                if _holds(entry, values, shape.polynomial.has(k), given):
                    head = sp.Add(*(substituted(term, {k: sp.S(n)}) for n in range(low, start)))
                    tail = _tail(entry, values, shape, k, (start, shift), given)
                    if tail is not None and is_real(head + tail, given):
                        yield Value(head + tail, entry.name)


def _fits(
    pattern: _Shape, kernel: _Kernel, ratio: TermRatio, given: Parameters
) -> Iterator[tuple[int, dict[sp.Symbol, sp.Expr]]]:
    """Each shift, and values of the entry's symbols, with which its term k + shift has this ratio and kernel."""
    wanted, its = pattern.ratio.cancelled(), pattern.kernel
    if (its.kind, len(wanted.upper), len(wanted.lower)) != (kernel.kind, len(ratio.upper), len(ratio.lower)):
        return
    fixed = [(wanted.factor, ratio.factor), (its.slope, kernel.slope), (its.parameter, kernel.parameter)]
    orders = dict.fromkeys(a + b for a in permutations(ratio.upper) for b in permutations(ratio.lower))
    for shift, order in product(_SHIFTS, orders):
        slots = [(root + shift, own) for root, own in zip(wanted.upper + wanted.lower, order, strict=True)]
        slots.append((sp.expand(its.offset + shift * its.slope), kernel.offset))
        if all(a.free_symbols or a == b for a, b in slots) and (values := solved([*fixed, *slots], given)) is not None:
            yield shift, values


def _holds(entry: StandardSeries, values: dict[sp.Symbol, sp.Expr], is_differentiated: bool, given: Parameters) -> bool:
    if is_differentiated and VARIABLE not in values:
        return False
    needs = [*((u, ">") for u in entry.positive), *((u, ">" if is_differentiated else ">=") for u in entry.nonnegative)]
    signs = (VARIABLE, abs(VARIABLE))  # only these are worth a case of their own
    return all(
        is_real(value := substituted(u, values), given) and (given.holds if u in signs else given.shows)(value, op)
        for u, op in sorted(needs, key=lambda need: need[0] in signs)
    )


def _tail(
    entry: StandardSeries,
    values: dict[sp.Symbol, sp.Expr],
    shape: _Shape,
    k: sp.Symbol,
    place: tuple[int, int],
    given: Parameters,
) -> sp.Expr | None:
    """The sum from the start on, where the entry's index is k + shift."""
    (start, shift), pattern = place, _pattern(entry)
    if not all(given.shows(substituted(start + shift + b, values), ">") for b in pattern.ratio.cancelled().lower):
        return None
    own = substituted(shape.part, {k: sp.S(start)})
    its = substituted(pattern.part.xreplace({INDEX: sp.S(start + shift)}), values)
    if not (is_real(own, given) and is_real(its, given) and given.holds(its, "!=")):
        return None
    weights = sp.Poly(shape.polynomial.xreplace({k: k - shift}), k)
    total, moment = sp.S.Zero, rewritten(entry.value)
    for power, weight in enumerate(reversed(weights.all_coeffs())):
        moment = VARIABLE * derivative(moment, VARIABLE) if power else moment
        if not is_real(value := substituted(moment, values), given):
            return None
        total += weight * value
    for j in range(entry.start, start + shift):
        total -= weights.as_expr().xreplace({k: sp.S(j)}) * substituted(entry.term.xreplace({INDEX: sp.S(j)}), values)
    return own / its * total
