"""An integrand as a product of powers, in several ways, and as a sum of such products.

Every step is exact on the segment: a base is split under a root or a logarithm only if each factor has a known sign.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import product

import sympy as sp

from symgrind.checker.expressions.rewriting import instance, rebuilt
from symgrind.checker.provers.integrals.singularities import Segment
from symgrind.checker.provers.limits.outcomes import OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.functions import record_of

Powers = dict[sp.Expr, sp.Expr]  # the exponent of each base
_MAX_TERMS = 150
_MAX_PERIOD = 24


def strict_sign(expr: sp.Expr, given: Parameters) -> int:
    """0 if it is not known to be positive throughout, or negative throughout."""
    return 1 if given.shows(expr, ">") else -1 if given.shows(expr, "<") else 0


def powers_of(expr: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, Powers]:
    """The constant factor and the others, as they stand. All with x in their exponents become one power of e."""
    constant, moving = expr.as_independent(x, as_Add=False) if expr.has(x) else (expr, sp.S.One)
    powers: Powers = defaultdict(lambda: sp.S.Zero)
    for base, exponent in (factor.as_base_exp() for factor in sp.Mul.make_args(moving) if factor != 1):
        if base.has(x):
            powers[base] += exponent
        else:
            powers[sp.E] += exponent * sp.log(base)
    return constant, dict(powers)


def joined(powers: Iterable[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    return sp.Mul(*(base**exponent for base, exponent in powers))


def monomials(expr: sp.Expr, x: sp.Symbol) -> dict[sp.Expr, sp.Expr] | None:
    """The coefficient of each power of x, if it is a sum of those."""
    found: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in terms_of(expr, x):
        constant, powers = powers_of(term, x)
        if set(powers) - {x} or (power := powers.get(x, sp.S.Zero)).has(x):
            return None
        found[sp.expand(power)] += constant
    return {power: constant for power, constant in found.items() if constant != 0}


def terms_of(expr: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, ...]:
    """Multiplied out, but not inside any function, root or denominator."""
    if expr.has(x) and expr.is_Add:
        return sp.Add.make_args(sp.Add(*(term for arg in expr.args for term in terms_of(arg, x))))
    if expr.has(x) and (expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer and 1 < expr.exp < 40)):
        terms: tuple[sp.Expr, ...] = (sp.S.One,)
        for factor in expr.args if expr.is_Mul else [expr.base] * expr.exp:
            terms = sp.Add.make_args(sp.Add(*(a * b for a, b in product(terms, terms_of(factor, x)))))
            if len(terms) > _MAX_TERMS:
                raise OutOfReach("there are too many terms")
        return terms
    return (expr,)


def unfolded(expr: sp.Expr, x: sp.Symbol, kinds: tuple[type, ...]) -> sp.Expr:
    """With the functions of these kinds replaced by their definitions."""
    if not (expr.args and expr.has(x)):
        return expr
    args, record = [unfolded(arg, x, kinds) for arg in expr.args], record_of(expr)
    if record and record.definition and isinstance(expr, kinds):
        return unfolded(instance(record.definition, args), x, kinds)
    return rebuilt(expr, args)


def factored(expr: sp.Expr, part: Segment) -> sp.Expr:
    """As a product of powers of irreducible bases, with each logarithm split up."""
    x = part.variable
    expr = expr.replace(lambda u: isinstance(u, sp.log) and u.has(x), lambda u: _split_logarithm(u.args[0], part))
    constant, powers = powers_of(expr, x)
    found: Powers = defaultdict(lambda: sp.S.Zero)
    for base, exponent in powers.items():
        for factor, count in _factors(base, part, exponent.is_integer) if base.has(x) else [(base, sp.S.One)]:
            found[factor] += count * exponent
    return constant * joined(found.items())


def _factors(base: sp.Expr, part: Segment, any_sign: bool | None) -> list[tuple[sp.Expr, sp.Expr]]:
    """Positive factors with their powers, or else the base alone. With `any_sign` they need not be positive."""
    x, found, sign = part.variable, [], sp.S.One
    for factor in polynomial_factors(base, x):
        inner, count = factor.as_base_exp() if factor.has(x) else (factor, sp.S.One)
        side = strict_sign(inner, part.inside)
        if not (side or any_sign) or (side <= 0 and not count.is_integer and not any_sign):
            return [(base, sp.S.One)]
        is_turned = side < 0 and count.is_integer
        sign *= (-1) ** count if is_turned else 1
        found.append((-inner if is_turned else inner, count))
    return [*found, (sign, sp.S.One)] if any_sign or sign == 1 else [(base, sp.S.One)]


def _with_names(expr: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, dict[sp.Symbol, sp.Expr]]:
    """A rational function of x and of new names, for SymPy's polynomial arithmetic; and what those stand for."""
    names: dict[sp.Expr, sp.Symbol] = {}

    def plain(u: sp.Expr) -> sp.Expr:
        if u.is_Add or u.is_Mul or (u.is_Pow and u.exp.is_Integer):
            return u.func(*map(plain, u.args))
        return u if u.is_Rational or u == x else names.setdefault(u, sp.Dummy())

    return plain(expr), {name: u for u, name in names.items()}


def polynomial_factors(expr: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    if not (expr.is_Add or expr.is_Mul):
        return [expr]
    plain, meanings = _with_names(expr, x)
    return [factor.xreplace(meanings) for factor in sp.Mul.make_args(sp.factor(plain))]


def partial_fractions(fraction: sp.Expr, x: sp.Symbol, max_degree: int) -> list[sp.Expr]:
    """Terms c*x**j/f**k, or none if a factor f has a higher degree. They hold only where each c is defined."""
    plain, meanings = _with_names(fraction, x)
    (top, bottom), _ = sp.parallel_poly_from_expr(sp.fraction(sp.cancel(plain)), x, field=True)
    factors = bottom.factor_list()[1] if bottom.degree() <= _MAX_PERIOD else None
    if factors is None or any(factor.degree() > max_degree for factor, _ in factors):
        return []
    numerators = [(top.quo(bottom), sp.S.One)]
    for factor, count in factors:
        share = (top * bottom.quo(factor**count).invert(factor**count)).rem(factor**count)
        for power in range(count, 0, -1):
            share, digit = share.div(factor)
            numerators.append((digit, factor.as_expr() ** -power))
    terms = (sp.factor(c) * x**j * below for above, below in numerators for (j,), c in above.terms() if c != 0)
    return [term.xreplace(meanings) for term in terms]


def _split_logarithm(argument: sp.Expr, part: Segment) -> sp.Expr:
    """Sums that have the same power stay together, and begin with 1 if they can."""
    x, total = part.variable, sp.S.Zero
    sums: Powers = defaultdict(lambda: sp.S.One)
    for factor, count in _factors(argument, part, False):
        if factor.is_Add and factor.has(x):
            sums[count] *= factor
        else:
            total += count * sp.log(factor)
    for count, factor in sums.items():
        first = (monomials(factor, x) or {}).get(sp.S.Zero, sp.S.One)
        first = first if part.given.shows(first, ">") else sp.S.One
        total += count * (sp.log(first) + sp.log(sp.Add(*terms_of(factor / first, x))))
    return total


def grouped_powers(expr: sp.Expr, part: Segment) -> sp.Expr:
    """Of a factored product. Positive sums whose powers differ by whole numbers become one, at the least power."""
    x = part.variable
    constant, powers = powers_of(expr, x)
    classes: dict[sp.Expr, Powers] = defaultdict(dict)
    for base, exponent in list(powers.items()):
        is_sum = base.is_Add and monomials(base, x) and part.inside.shows(base, ">")
        if is_sum and not (exponent.is_Integer and exponent > 0):
            classes[exponent - math.floor(exponent.as_coeff_Add()[0])][base] = powers.pop(base)
    for fraction, members in classes.items():
        least = fraction + min(exponent - fraction for exponent in members.values())
        together = sp.Add(*terms_of(sp.Mul(*members), x))
        spare = joined((base, exponent - least) for base, exponent in members.items())
        if least == -1 and (part.low, part.high) == (0, 1) and (period := _binomial_multiple(together, x)) is not None:
            spare, together = spare * sp.quo(period, together, x), period
        constant = sp.Add(*(term * together**least for term in terms_of(constant * spare, x)))
    return constant * joined(powers.items())


def _binomial_multiple(polynomial: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """The first 1 ± x**n that it divides."""
    if polynomial.free_symbols != {x} or not polynomial.is_polynomial(x) or len(polynomial.args) == 2:
        return None
    divisor = sp.Poly(polynomial, x)
    multiples = (1 + sign * x**n for n in range(divisor.degree(), _MAX_PERIOD + 1) for sign in (1, -1))
    return next((u for u in multiples if divisor.domain.is_Numerical and sp.Poly(u, x).rem(divisor).is_zero), None)
