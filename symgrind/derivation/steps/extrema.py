"""Stationary points, and whether they are minima or maxima."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from symgrind.checker import Evidence, Inconclusive, derivative, examine
from symgrind.derivation.conditions import Conditions, conditions_with
from symgrind.derivation.formulas import put_in
from symgrind.derivation.steps.differentiation import differentiated
from symgrind.derivation.steps.solving import solved
from symgrind.derivation.steps.working import Assertion, Working, carry_out, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.statements import Problem, Relation, Shape, ShapeKind
from symgrind.read.premises import source


def stationary(formula: Any, variable: sp.Symbol, kind: str | None = None) -> Step:
    """Where the derivative is zero. With `kind`, "minimum" or "maximum", the claim is also that it is a local one."""
    if kind not in (None, "minimum", "maximum"):
        raise InputError("the kind of stationary() is 'minimum' or 'maximum'")
    return Step(_stationary, (source(formula), variable_of("stationary", variable), kind))


def _stationary(where: Conditions, formula: Any, variable: sp.Symbol, kind: ShapeKind | None) -> Working:
    function = carry_out(formula, where)
    if function.lhs is not None and function.lhs.has(variable):
        raise Stuck(f"both sides hold {variable}; solve for the quantity that is to be stationary first")
    function = replace(function, conditions=conditions_with(function.conditions, function.values, function.values))
    slope = differentiated(function, variable)
    curvature = derivative(slope.rhs, variable)

    def test(root: sp.Expr, wanted: ShapeKind) -> Relation:
        return Relation(_tidied(put_in(curvature, {variable: root})), ">" if wanted == "minimum" else "<", sp.S.Zero)

    def is_extreme(done: Working, wanted: ShapeKind, given: Callable[[Problem], Problem]) -> Evidence:
        """Only a second derivative of the wrong sign refutes: at 0 it says nothing."""
        strict = test(done.rhs, wanted)
        if (result := examine(given(Problem(strict, done.conditions)))).holds:
            return result
        weak = examine(given(Problem(replace(strict, op=">=" if wanted == "minimum" else "<="), done.conditions)))
        if weak.refutes:
            return replace(weak, detail=f"it is stationary, but its second derivative shows that it is no {wanted}")
        whole = examine(given(Problem(Shape(wanted, function.rhs, variable, done.rhs), function.conditions)))
        unknown = Inconclusive("second derivative", f"it is stationary, but may not be a {wanted}")
        return whole if whole.holds else unknown

    def classified(done: Working) -> Working:
        kinds: list[ShapeKind] = [kind] if kind else ["minimum", "maximum"]
        for wanted in kinds:
            result = is_extreme(done, wanted, lambda problem: problem)
            if result.holds:
                words = f"This is a {wanted}, as the second derivative shows there:"
                done = done.noting(words, formula=replace(test(done.rhs, wanted), lhs=curvature))
                break
        asserted = [Assertion(result, partial(is_extreme, done, kind))] if kind else []
        return replace(done, asserted=(*done.asserted, *asserted))

    level = replace(slope, lhs=None, names=(), earlier=()).noting("Set the derivative to zero.")
    return solved(level, variable, "stationary point", classified)


def _tidied(expr: sp.Expr) -> sp.Expr:
    """At a stationary point terms merge, but only once powers of products are split and exponents are in one form."""
    split = sp.expand(expr, mul=False, multinomial=False, power_exp=False, log=False)
    return sp.factor_terms(sp.Add(*(_merged_powers(term) for term in sp.Add.make_args(sp.expand_mul(split)))))


def _merged_powers(term: sp.Expr) -> sp.Expr:
    return sp.powsimp(term, combine="exp").replace(lambda e: e.is_Pow, lambda e: e.base ** sp.cancel(e.exp))
