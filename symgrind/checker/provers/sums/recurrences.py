"""Finite sums whose terms hold the number of terms: the binomial theorem, and Zeilberger's method (A = B, 1996).

For terms F(n, k) that method finds polynomials c_j(n), and a rational multiple G of F, with

    Σ c_j(n) F(n + j, k) = G(n, k + 1) - G(n, k).

Summed over k, this is a recurrence for the sum. The identity is verified by the zero test; then a claimed value is
proved if it obeys the recurrence and has the right first values.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp
from sympy.concrete.gosper import gosper_normal
from sympy.polys.matrices import DomainMatrix

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.expressions.rewriting import applied
from symgrind.checker.provers.limits.outcomes import NoClosedForm, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.sums.induction import require_defined, vanishes_by_shifts, within
from symgrind.checker.provers.sums.ratios import line, term_ratio
from symgrind.model.statements import Relation
from symgrind.running.time_limits import attempt

_MAX_ORDER = 2
_SECONDS = 1.0


def by_binomial_theorem(term: sp.Expr, k: sp.Symbol, ends: tuple[sp.Expr, ...], given: Parameters) -> Value | None:
    """A polynomial in k, times binomial(n, k) * a**k * b**(n - k), from 0 or soon after it up to n."""
    (low, n), factors = ends, list(sp.Mul.make_args(term))
    if not (low.is_Integer and 0 <= low < 6 and n.is_integer and sp.binomial(n, k) in factors):
        return None
    factors.remove(sp.binomial(n, k))
    polynomial = a = b = sp.S.One
    for factor in factors:
        base, exponent = factor.as_base_exp()
        if factor.is_polynomial(k) or not factor.has(k):
            polynomial *= factor
            continue
        if base.has(k) or (found := line(exponent, k)) is None:
            return None
        slope, offset = found
        if slope.is_negative and offset.free_symbols:
            b, offset = b * base**-slope, sp.expand(offset + slope * n)
        else:
            a *= base**slope
        polynomial *= base**offset
    rest, parts = sp.expand(polynomial), [a, b, polynomial]
    for j in range(sp.degree(rest, k) + 1):  # in falling powers of k, by Newton's differences
        power = (a + b) ** (n - j) if a + b != 0 else sp.S.Zero
        if not (given.shows(a + b, "!=") or (power != 0 and given.shows(n - j, "!="))):  # here 0**0 is 1
            power = sp.Piecewise((1, sp.Eq(n, j)), (power, True))
        parts.append(rest.xreplace({k: sp.S.Zero}) / sp.factorial(j) * sp.ff(n, j) * a**j * power)
        rest = sp.expand(rest.xreplace({k: k + 1}) - rest)
    parts += [-substituted(term, {k: sp.S(j)}) for j in range(low)]
    with suppress(NoClosedForm):
        require_defined(sp.Tuple(*parts), k, given, whole=True)
        if given.shows(n - low, ">="):
            return Value(sp.Add(*parts[3:]), "the binomial theorem")
    return None


def by_recurrence(
    term: sp.Expr, k: sp.Symbol, ends: tuple[sp.Expr, ...], claimed: sp.Expr, given: Parameters
) -> Value | None:
    counts = sp.Tuple(*ends).free_symbols
    if len(counts) != 1 or not (count := counts.pop()).is_integer or not term.has(count):
        return None
    least = applied("floor", given.domain.spans[count].low)
    if not least.is_Integer:
        return None
    least += given.shows(count - least, ">")
    # The induction runs from the least count up to the actual one, and so within the conditions on the others.
    n = sp.Dummy("n", integer=True)
    term, claimed, low, high = (substituted(u, {count: n}) for u in (term, claimed, *ends))
    induction = _Induction(term, k, (low, high), claimed, n, given.where(Relation(n, "<=", count)))
    with suppress(NoClosedForm):
        if induction.holds_from(least, count):
            return Value(substituted(claimed, {n: count}), "a recurrence by Zeilberger's method, and induction")
    return None


class _Induction:
    def __init__(
        self, term: sp.Expr, k: sp.Symbol, ends: tuple[sp.Expr, ...], claimed: sp.Expr, n: sp.Symbol, given: Parameters
    ) -> None:
        self.term, self.k, self.claimed, self.n, self.given = term, k, claimed, n, given
        self.low, self.high = ends

    def holds_from(self, least: sp.Expr, count: sp.Symbol) -> bool:
        n, k = self.n, self.k
        every = self.given.where(Relation(n, ">=", least))
        steps = [derivative(end, n) for end in (-self.low, self.high)]
        if not (all(step.is_Integer and 0 <= step < 5 for step in steps) and every.shows(self.high - self.low, ">=")):
            return False
        if not all(self._holds_at(least + j, count) for j in range(_MAX_ORDER + 1)):
            return False
        require_defined(self.term, k, within(k, self.low, self.high, every), whole=True)
        require_defined(self.claimed, n, every, whole=True)
        weights, certificate = attempt(_SECONDS, lambda: next(_certificates(self.term, n, k), None)) or ([], None)
        if certificate is None:
            return False
        order = len(weights) - 1
        steady = every.where(Relation(n, ">=", least + _MAX_ORDER + 1 - order), Relation(n + order, "<=", count))
        require_defined(1 / weights[-1], n, steady, whole=True)
        return self._obeys(weights, certificate * self.term, steady)

    def _holds_at(self, value: sp.Expr, count: sp.Symbol) -> bool:
        term, claimed, low, high = (
            substituted(u, {self.n: value}) for u in (self.term, self.claimed, self.low, self.high)
        )
        if not (high - low).is_Integer or high - low > 30:
            return False
        gap = sp.Add(*(substituted(term, {self.k: low + j}) for j in range(high - low + 1)), -claimed)
        return vanishes_by_shifts(gap, self.k, self.given.where(Relation(count, ">=", value)))

    def _obeys(self, weights: list[sp.Expr], partial_sum: sp.Expr, steady: Parameters) -> bool:
        """The identity is summed from the lower end to just short of the upper. The other terms are written out."""
        n, k, low, high = self.n, self.k, self.low, self.high
        require_defined(partial_sum, k, within(k, low, high, steady), whole=True)
        terms = [substituted(self.term, {n: n + j}) for j in range(len(weights))]
        step = substituted(partial_sum, {k: k + 1}) - partial_sum
        if not vanishes_by_shifts(
            sp.Add(*(w * u for w, u in zip(weights, terms, strict=True)), -step), k, within(k, low, high - 1, steady)
        ):
            return False
        gap = substituted(partial_sum, {k: high}) - substituted(partial_sum, {k: low})
        for j, (weight, term) in enumerate(zip(weights, terms, strict=True)):
            below, above = (j * derivative(end, n) for end in (-low, high))
            places = [*(low - 1 - i for i in range(below)), *(high + i for i in range(above + 1))]
            edges = sp.Add(*(substituted(term, {k: place}) for place in places))
            gap += weight * (edges - substituted(self.claimed, {n: n + j}))
        return vanishes_by_shifts(gap, n, steady)


def _certificates(term: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> Iterator[tuple[list[sp.Expr], sp.Expr]]:
    """Proposals for the c_j and for G/F, by Gosper's equation with unknown weights."""
    polynomials, others = sp.sift(sp.Mul.make_args(term), lambda u: bool(u.is_polynomial(n, k)), binary=True)
    along, across = (term_ratio(sp.Mul(*others), u) for u in (k, n))
    if not (along and across):
        return
    polynomial, multiples = sp.Mul(*polynomials), [sp.S.One]
    for order in range(_MAX_ORDER + 1):
        if order:
            multiples.append(sp.factor(multiples[-1] * across.formula(n).xreplace({n: n + order - 1})))
        bottom = sp.lcm_list([sp.denom(u) for u in multiples]).factor()
        tops = [sp.cancel(u * bottom) * polynomial.xreplace({n: n + j}) for j, u in enumerate(multiples)]
        ratio = sp.factor(along.formula(k) * bottom / bottom.xreplace({k: k + 1}))
        a, b, c = gosper_normal(*sp.fraction(ratio), k)
        b, columns = b.shift(-1), [c * sp.Poly(top, k) for top in tops]
        degree = max(u.degree() for u in columns) - max(a.degree(), b.degree()) + 1
        columns = [*(b * k**i - a * (k + 1) ** i for i in range(max(degree, 0) + 1)), *columns]
        rows = [[u.nth(i) for u in columns] for i in range(max(max(u.degree(), 0) for u in columns) + 1)]
        for solution in DomainMatrix.from_Matrix(sp.Matrix(rows)).to_field().nullspace().to_Matrix().tolist():
            if solution[-1] != 0:
                solution = [sp.cancel(u / solution[-1]) for u in solution]
                scale = sp.lcm_list([sp.denom(u) for u in solution[-order - 1 :]])
                x = sp.Add(*(u * k**i for i, u in enumerate(solution[: -order - 1])))
                certificate = sp.factor(scale * b.as_expr() * x / (c.as_expr() * bottom)) / polynomial
                yield [sp.factor(scale * u) for u in solution[-order - 1 :]], certificate
