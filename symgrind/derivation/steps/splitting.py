"""Sharing a total among any number of parts, by Jensen's inequality."""

from __future__ import annotations

import random
from dataclasses import replace
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker import (
    Evidence,
    Exact,
    Inconclusive,
    NoValue,
    approximate,
    examine,
    number,
    ordinary_points,
    substituted,
)
from symgrind.derivation.conditions import Conditions, conditions_with, merged
from symgrind.derivation.steps.obligations import require, split_by
from symgrind.derivation.steps.working import ANY_NAME, Working, carry_out, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.statements import Problem, Relation, Shape, symbols_of
from symgrind.read.claims import read_formula
from symgrind.read.premises import source

_TRIALS = 24


def equal_parts(formula: Any, variable: sp.Symbol, total: Any, parts: Any, kind: str) -> Step:
    """The "maximum" or "minimum" of a sum of `parts` terms f(variable) whose variables add up to `total`.

    It is reached by equal parts, and by no others, if f is strictly concave (for a maximum) or convex; that is checked.
    """
    if kind not in ("minimum", "maximum"):
        raise InputError("the kind of equal_parts() is 'minimum' or 'maximum'")
    sizes = read_formula(total), read_formula(parts)
    return Step(_equal_parts, (source(formula), variable_of("equal_parts", variable), *sizes, kind))


def _equal_parts(
    where: Conditions, formula: Any, variable: sp.Symbol, total: sp.Expr, parts: sp.Expr, kind: str
) -> Working:
    if variable.is_integer or (parts.is_number and not (parts.is_Integer and parts > 0)):
        raise Stuck("equal_parts() shares a total among a whole number of parts, each of any real size")
    working = carry_out(formula, where).moving(variable)
    moving, fixed = split_by(working, variable)
    require(moving, fixed, "a part", {})
    shape = Shape("concave" if kind == "maximum" else "convex", working.rhs, variable)
    bent = examine(Problem(shape, tuple(c for c in working.conditions if symbols_of(c) <= symbols_of(shape))))
    if not bent.holds:
        raise Stuck(f"equal parts are best if the formula is {shape.kind}, and that is {bent.verdict}")
    mean = {variable: total / parts}
    working = working.checked(bent, _against_unequal_parts(working, variable, kind))
    side = "below" if kind == "maximum" else "above"
    working = working.noting(
        f"It is strictly {shape.kind} in ",
        variable,
        f", so it lies {side} its tangent at the mean ",
        total / parts,
        ".",
    )
    several = [] if parts.is_positive else [Relation(parts, ">", sp.S.Zero)]
    working = replace(working, conditions=merged(conditions_with(working.conditions, mean, mean), several))
    words = f"Summed over the parts, the tangent's slope terms cancel. So equal parts, and only they, give the {kind}"
    # A sum of logarithms is the logarithm of a product, which the paper may name.
    names = (sp.log(ANY_NAME),) if isinstance(working.names[0] if working.names else working.rhs, sp.log) else ()
    best = parts * substituted(working.rhs, mean)
    return working.then("Jensen's inequality", words, lhs=None, rhs=best, names=names)


def _against_unequal_parts(working: Working, variable: sp.Symbol, kind: str) -> Evidence:
    rng, domain = random.Random(3), working.domain(working.rhs, variable)
    points = list(ordinary_points(domain, _TRIALS))
    tried = 0
    for point in points:
        shares = [other[variable] for other in rng.choices(points, k=rng.randint(2, 9))]
        if not all(domain.contains({**point, variable: share}) for share in shares):
            continue
        try:
            with mpmath.workdps(40):
                *each, equal = (
                    approximate(working.rhs, {**point, variable: number(x)})
                    for x in (*shares, sum(shares) / len(shares))
                )
                gain = (equal * len(each) - mpmath.fsum(each)) * (1 if kind == "maximum" else -1)
        except NoValue:
            continue
        if gain < -1e-30 * abs(equal):
            return Inconclusive("Jensen's inequality", "mpmath found unequal parts that do better")
        tried += 1
    return Exact("Jensen's inequality", cross_check=f"none of {tried} unequal splits does better")
