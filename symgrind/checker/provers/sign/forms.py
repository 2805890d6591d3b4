"""Other expressions with the same sign, or from which the sign follows."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import sympy as sp

from symgrind.checker.expressions.definedness import branches_of
from symgrind.checker.expressions.factors import Factors, factors
from symgrind.checker.expressions.rewriting import instance
from symgrind.checker.numerics.ranges import Box, range_of
from symgrind.checker.numerics.trees import NOT_REAL, calls_in, size
from symgrind.functions import Branches, record_of


def inner(expr: sp.Expr) -> sp.Expr | None:
    """What has the same sign as this function of it, or as this difference of logarithms."""
    if (record := record_of(expr)) and record.sign_of:
        return instance(record.sign_of, expr.args)
    terms = [term.as_coeff_Mul() for term in expr.args] if expr.is_Add and len(expr.args) == 2 else []
    if terms and terms[0][0] == -terms[1][0] and all(isinstance(call, sp.log) for _, call in terms):
        return sp.Add(*(sp.sign(weight) * call.args[0] for weight, call in terms))
    return None


def sign_factors(expr: sp.Expr, box: Box) -> Factors:
    """Factors whose product has the sign of `expr`. One that is also a divisor keeps a negative power."""
    powers: dict[sp.Expr, int] = {}
    for factor, count in factors(expr, box):
        core = inner(factor)
        for part, times in ((factor, 1),) if core is None else sign_factors(core, box):
            old, new = powers.get(part, 0), count * abs(times) if times > 0 else -abs(count * times)
            powers[part] = (abs(old) + abs(new)) * (-1 if min(old, new) < 0 else 1)
    return tuple(powers.items())


def linear_in(expr: sp.Expr, part: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """`a` and `b` with expr = a*part + b, where `a` gathers the terms that have `part` as a factor."""
    slopes, rest = [], []
    for term in sp.Add.make_args(expr):
        parts = sp.Mul.make_args(term)
        if part in parts:
            slopes.append(sp.Mul(*(other for other in parts if other != part)))
        else:
            rest.append(term)
    return sp.Add(*slopes), sp.Add(*rest)


def top_level(expr: sp.Expr) -> list[sp.Expr]:
    """The factors of the terms, largest first."""
    found = dict.fromkeys(part for term in sp.Add.make_args(expr) for part in sp.Mul.make_args(term))
    return sorted(found, key=size, reverse=True)


def freed(expr: sp.Expr, variable: sp.Symbol) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Pairs whose product is `expr`: a divisor, and a sum whose slope has one kind of term less.

    A lone logarithm or the like leaves by differentiation. So do the terms without an exponential, once they are 1.
    """
    for part in top_level(expr):
        record = record_of(part.base if part.is_Pow else part)
        if record and record.is_integral and part.has(variable):
            slope, rest = linear_in(expr, part)
            if slope.has(variable):
                yield slope, part + rest / slope
            return
    steep = [
        t
        for t in sp.Add.make_args(expr)
        if any(p.has(variable) and not p.is_polynomial(variable) for _, p in powers_in(t))
    ]
    if steep and (plain := expr - sp.Add(*steep)).has(variable):
        yield plain, 1 + sp.Add(*(term / plain for term in steep))


def logarithm(product: sp.Expr, box: Box) -> sp.Expr:
    """The logarithm of a product of powers of positive bases, taken apart as far as the bases stay positive."""

    def of(base: sp.Expr) -> sp.Expr:
        parts = [part for part, _ in powers_in(base)]
        positive = parts != [base] and all(range_of(part, box).signs == {1} for part in parts)
        return logarithm(base, box) if positive else sp.log(base)

    return sp.Add(*(exponent * of(base) for base, exponent in powers_in(product)))


def powers_in(product: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    return [part.args if part.is_Pow else (sp.E, *part.args) if isinstance(part, sp.exp) else (part, sp.S.One)
            for part in sp.Mul.make_args(product)]  # fmt: skip


def kink_cases(expr: sp.Expr) -> Branches | None:
    """The innermost switch of a formula in pieces, and the formula for each sign of that switch."""
    for node in _outside_binders(expr):
        if found := branches_of(node):
            return Branches(found.switch, *(expr.xreplace({node: branch}) for branch in found[1:]))
    return None


def sides_of(switch: sp.Expr, expr: sp.Expr) -> dict[int, tuple[sp.Expr, str]]:
    """The condition for each of the kink's cases. Where the formula cannot jump, both sides take in the edge."""
    if expr.has(sp.Piecewise) or any(record.branches and not record.seamless for _, record in calls_in(expr)):
        return {-1: (-switch, ">"), 0: (switch, "="), 1: (switch, ">")}
    return {-1: (-switch, ">="), 1: (switch, ">=")}


def _outside_binders(expr: sp.Basic) -> Iterator[sp.Expr]:
    """Subexpressions, parts first, that are defined wherever the whole is. Those of a piece need not be."""
    if expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function:
        for arg in () if isinstance(expr, sp.Piecewise) else expr.args:
            yield from _outside_binders(arg)
    yield expr


def candidate_zeros(expr: sp.Expr, variable: sp.Symbol, box: Box) -> list[sp.Expr]:
    """Values at which a factor or a divisor may vanish. They are guesses: neither all of them, nor all right."""
    found = [zero for factor, _ in sign_factors(expr, box) for zero in preimages(factor, sp.S.Zero, variable)]
    return [zero for zero in dict.fromkeys(found) if not zero.has(variable, *NOT_REAL)]


@lru_cache(maxsize=1024)
def preimages(expr: sp.Expr, value: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    """Guesses at where the expression has this value, by undoing the outermost operation again and again."""
    if expr == variable or not expr.has(variable) or value.has(*NOT_REAL):
        return [value] if expr == variable else []
    steps: list[tuple[sp.Expr, sp.Expr]] = []
    if expr.is_Add or expr.is_Mul:
        fixed, moving = expr.as_independent(variable, as_Add=expr.is_Add)
        if moving != expr and not (expr.is_Add and moving.is_Add):
            steps = [(moving, value - fixed if expr.is_Add else value / fixed)]
        elif expr.is_Add:
            steps = _from_sum(expr - value, variable)
    elif expr.is_Pow and not expr.exp.has(variable):
        root = (abs(value) if value.is_Rational else value) ** (1 / expr.exp)
        steps = [(expr.base, side * root) for side in ((1, -1) if expr.exp.is_Integer else (1,))]
    elif expr.is_Pow and not expr.base.has(variable):
        steps = [(expr.exp, sp.log(value) / sp.log(expr.base))]
    elif isinstance(expr, sp.sin | sp.cos | sp.tan):
        angle = {sp.sin: sp.asin, sp.cos: sp.acos, sp.tan: sp.atan}[type(expr)](value)
        mirror = {sp.sin: sp.pi - angle, sp.cos: -angle, sp.tan: sp.pi + angle}[type(expr)]
        steps = [(expr.args[0], first + 2 * sp.pi * turn) for turn in (0, 1, -1) for first in (angle, mirror)]
    elif isinstance(expr, sp.Abs):
        steps = [(expr.args[0], value), (expr.args[0], -value)]
    elif (record := record_of(expr)) and record.inverse:
        steps = [(expr.args[0], record.inverse(value))]
    return [zero for part, target in steps for zero in preimages(part, target, variable)]


def _from_sum(expr: sp.Expr, variable: sp.Symbol) -> list[tuple[sp.Expr, sp.Expr]]:
    """Solve a sum of two kinds of term, or a quadratic in one of them."""
    groups: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(expr):
        coefficient, kind = term.as_independent(variable, as_Add=False)
        groups[kind] = groups.get(kind, 0) + coefficient
    if len(groups) == 2:
        (first, a), (second, b) = groups.items()
        if isinstance(first, sp.sin | sp.cos) and first.args == second.args and isinstance(second, sp.sin | sp.cos):
            return [(sp.tan(first.args[0]), -b / a if isinstance(first, sp.sin) else -a / b)]
        ratio = sp.powsimp(first / second)
        return [] if ratio.is_Add else [(ratio, -b / a)]
    for kind in groups:
        if set(groups) == {kind**2, kind, sp.S.One}:
            a, b, c = groups[kind**2], groups[kind], groups[sp.S.One]
            return [(kind, (-b + side * sp.sqrt(b * b - 4 * a * c)) / (2 * a)) for side in (1, -1)]
    return []
