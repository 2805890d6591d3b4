"""Closed forms of partial sums and products, each verified by induction."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

import sympy as sp
from sympy.concrete.gosper import gosper_sum

from symgrind.checker.expressions.definedness import reality
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.provers.integrals.proposals import ask_sympy
from symgrind.checker.provers.limits.outcomes import Depends, NoClosedForm, OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.sampling import may_vanish
from symgrind.model.statements import Relation

_SECONDS = 0.4
_MAX_SHIFT = 50


def by_induction(
    kind: type, term: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Parameters, guesses: Iterator[sp.Expr]
) -> sp.Expr | None:
    """The sum or product of the terms from `low` to k, for each k up to `high`, where high >= low."""
    inside = within(k, low, high, given)
    later = inside.where(Relation(k, ">=", low + 1))
    for guess in guesses:
        before = substituted(guess, {k: k - 1})
        step = guess - (before + term if kind is sp.Sum else before * term)
        with suppress(OutOfReach):
            if vanishes_by_shifts(step, k, later) and vanishes_by_shifts(substituted(guess - term, {k: low}), k, given):
                require_defined(guess, k, inside, whole=True)
                return guess
    return None


def guesses(
    kind: type, term: sp.Expr, k: sp.Symbol, low: sp.Expr, given: Parameters, thorough: bool
) -> Iterator[sp.Expr]:
    if kind is sp.Sum and not (ratio := sp.powsimp(substituted(term, {k: k + 1}) / term, combine="exp")).expand().has(
        k
    ):
        ratio, first = ratio.expand(), substituted(term, {k: low})
        yield term * (k - low + 1) if ratio == 1 else (term * ratio - first) / (ratio - 1)
    j = sp.Dummy("j", integer=True)
    arguments = (term.xreplace({k: j}), sp.Tuple(j, low, k))
    methods = [*[gosper_sum] * _is_hypergeometric(term, k), _by_partial_fractions, *[sp.summation] * thorough]
    methods = [sp.product] * _is_hypergeometric(term, k) if kind is sp.Product else methods
    for method in methods:
        if (found := ask_sympy(_SECONDS, lambda f, span: method(f, tuple(span)), arguments, given)) is not None:  # noqa: B023
            yield found.replace(sp.RisingFactorial, lambda u, n: sp.gamma(u + n) / sp.gamma(u))


def _is_hypergeometric(term: sp.Expr, k: sp.Symbol) -> bool:
    """By its form. Gosper's algorithm serves for no other term, and is slow to say so."""
    powers = all(power.exp.is_Integer for power in term.atoms(sp.Pow) if power.base.has(k))
    kinds = (sp.exp, sp.factorial, sp.gamma, sp.binomial)
    return powers and all(isinstance(function, kinds) for function in term.atoms(sp.Function) if function.has(k))


def within(k: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Parameters) -> Parameters:
    return given.where(Relation(k, ">=", low), Relation(k, "<=", high))


def require_defined(expr: sp.Expr, k: sp.Symbol, inside: Parameters, whole: bool = False) -> None:
    """Show that it is real at each whole k of the range. With `whole`, so must be the parts that do not move with k."""
    for node in sp.postorder_traversal(expr):
        moves = isinstance(node, sp.Expr) and (node.has(k) or (whole and node.free_symbols))
        if isinstance(node, sp.Piecewise) and node.args[-1].cond != sp.true:
            raise OutOfReach("the pieces may leave a gap")
        if not (moves and node.args) or isinstance(node, sp.Piecewise):
            continue
        base, power = map(rewritten, node.args) if node.is_Pow else (None, None)
        if power is not None and inside.shows(power, ">=") and (power.is_integer or inside.shows(base, ">=")):
            continue
        if (needs := reality(node)) is None:
            raise OutOfReach(f"the singular points of {type(node).__name__} are not known here")
        for need, op in needs:
            u = _without_positive_binomials(need, inside)
            if not (inside.shows(u, op) or (op == "!=" and _misses_integers(u, k, inside)) or _holds(u, op, k, inside)):
                raise OutOfReach("a term may be undefined")


def is_term(term: sp.Expr, k: sp.Symbol, inside: Parameters) -> bool:
    """Whether it is shown to be real throughout. A binomial coefficient over a whole number is a polynomial."""
    whole = (u for u in term.atoms(sp.binomial) if u.args[1].is_integer and inside.shows(u.args[1], ">="))
    tops = {u: u.args[0] for u in whole if u in sp.Mul.make_args(term)}
    with suppress(NoClosedForm):
        require_defined(sp.Tuple(*(tops.get(u, u) for u in sp.Mul.make_args(term))), k, inside)
        return True
    return False


def _without_positive_binomials(u: sp.Expr, inside: Parameters) -> sp.Expr:
    """A product with the same sign. binomial(n, k) is positive if all three of its gammas are right of their poles."""
    for factor in sp.Mul.make_args(u):
        base, power = factor.as_base_exp()
        if isinstance(base, sp.binomial) and power.is_Rational:
            n, k = base.args
            if all(inside.shows(part + 1, ">") for part in (n, k, n - k)):
                u /= factor
    return u


def _holds(u: sp.Expr, op: str, k: sp.Symbol, inside: Parameters) -> bool:
    try:
        return inside.holds(u, op)
    except Depends as depends:
        if depends.expr.has(k):
            return False
        raise


def _misses_integers(u: sp.Expr, k: sp.Symbol, inside: Parameters) -> bool:
    """Whether a polynomial has no whole root in the range."""
    if u.free_symbols != {k} or not u.is_polynomial(k) or not (polynomial := u.as_poly(k)).domain.is_Numerical:
        return False
    return all(not root.is_Integer or inside.shows(k - root, "!=") for root in polynomial.ground_roots())


def _by_partial_fractions(term: sp.Expr, span: tuple[sp.Expr, ...]) -> sp.Expr | None:
    """The sum of 1/(j + a)**n is a difference of polygamma functions."""
    j, low, high = span
    if not term.is_rational_function(j):
        return None
    found = []
    for fraction in sp.Add.make_args(sp.apart(term, j)):
        constant, moving = fraction.as_independent(j, as_Add=False)
        base, power = moving.as_base_exp()
        if power > 0:
            found.append(sp.summation(fraction, span))
        elif (slope := base.diff(j)).has(j):
            return None
        else:
            order, start = -power - 1, sp.expand(base / slope - j)
            rise = sp.polygamma(order, high + start + 1) - sp.polygamma(order, low + start)
            found.append(constant * slope**power * (-1) ** order / sp.factorial(order) * rise)
    return sp.Add(*found)


def vanishes_by_shifts(expr: sp.Expr, k: sp.Symbol, given: Parameters) -> bool:
    """The zero test, after each function of k + n has been written by its recurrence in terms of its value at k."""
    if expr.has(sp.nan, sp.zoo) or not may_vanish(expr, given.domain):
        return False
    names: dict[sp.Expr, sp.Symbol] = {}

    def name(part: sp.Expr) -> sp.Symbol:
        return names.setdefault(part, sp.Dummy(real=True))

    def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        slope = exponent.diff(k)
        if base.has(k) or not slope.is_Integer or slope == 0:
            return base**exponent
        return name(sp.Pow(base, k, evaluate=False)) ** slope * base ** sp.expand(exponent - slope * k)

    def shifted(part: sp.Expr) -> sp.Expr:
        *order, u = part.args
        steps = math.floor(sp.expand(u).as_coeff_Add()[0])
        if abs(steps) > _MAX_SHIFT:
            return part
        base, side = sp.expand(u - steps), sp.sign(steps)
        passed, own = [base + j for j in range(min(steps, 0), max(steps, 0))], name(part.func(*order, base))
        if not order:
            return own * sp.Mul(*passed) ** side
        return own + side * (-1) ** order[0] * sp.factorial(order[0]) * sp.Add(*(z ** (-order[0] - 1) for z in passed))

    plain = expr.rewrite(sp.factorial, sp.binomial, sp.gamma, piecewise=False).rewrite(sp.harmonic, sp.polygamma)
    plain = plain.replace(sp.digamma, lambda u: sp.polygamma(0, u)).replace(sp.Pow, power)
    plain = plain.xreplace({part: shifted(part) for part in plain.atoms(sp.gamma, sp.polygamma) if part.free_symbols})
    return is_zero(plain, given.domain.including(names.values())) or is_zero(expr, given.domain)
