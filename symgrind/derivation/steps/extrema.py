"""Stationary points, and whether they are minima or maxima."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker.decide import decide
from symgrind.checker.guards import derivative
from symgrind.derivation.steps.differentiation import differentiated
from symgrind.derivation.steps.solving import solved
from symgrind.derivation.steps.working import Conditions, Working, carry_out, variable_of
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Problem, Relation, Shape, ShapeKind
from symgrind.model.substitution import put
from symgrind.read.premises import source


def stationary(formula: Any, variable: sp.Symbol, kind: str | None = None) -> Step:
    """Where the derivative is zero. With `kind`, "minimum" or "maximum", the claim is also that it is a local one."""
    if kind not in (None, "minimum", "maximum"):
        raise InputError("the kind of stationary() is 'minimum' or 'maximum'")
    return Step(_stationary, (source(formula), variable_of("stationary", variable), kind))


def _stationary(where: Conditions, formula: Any, variable: sp.Symbol, kind: ShapeKind | None) -> Working:
    function = carry_out(formula, where)
    slope = differentiated(function, variable)
    curvature = derivative(slope.rhs, variable)

    def test(root: sp.Expr, wanted: ShapeKind) -> Relation:
        return Relation(_tidied(put(curvature, {variable: root})), ">" if wanted == "minimum" else "<", sp.S.Zero)

    def is_extreme(done: Working, wanted: ShapeKind) -> Result:
        """Only a second derivative of the wrong sign refutes: at 0 it says nothing."""
        strict = test(done.rhs, wanted)
        if (result := decide(Problem(strict, done.conditions))).verdict.holds:
            return result
        weak = decide(Problem(replace(strict, op=">=" if wanted == "minimum" else "<="), done.conditions))
        if weak.verdict == Verdict.REFUTED:
            return replace(weak, detail=f"it is stationary, but its second derivative shows that it is no {wanted}")
        whole = decide(Problem(Shape(wanted, function.rhs, variable, done.rhs), function.conditions))
        unknown = Result(Verdict.UNDECIDED, "second derivative", f"it is stationary, but may not be a {wanted}")
        return whole if whole.verdict.holds else unknown

    def classified(done: Working) -> Working:
        kinds: list[ShapeKind] = [kind] if kind else ["minimum", "maximum"]
        for wanted in kinds:
            result = is_extreme(done, wanted)
            if result.verdict.holds:
                words = f"This is a {wanted}, as the second derivative shows there:"
                done = done.noting(words, formula=replace(test(done.rhs, wanted), lhs=curvature))
                break
        return replace(done, asserted=(*done.asserted, result)) if kind else done

    level = replace(slope, lhs=None).noting("Set the derivative to zero.")
    working = solved(level, variable, "stationary point", classified)
    assert working.unknown
    unknown = working.unknown
    if kind is None:
        return working

    def demands(root: sp.Expr) -> list[Problem]:
        (level,) = unknown.demands(root)
        return [level, Problem(test(root, kind), level.conditions)]

    fitting = tuple(done for done in unknown.found if done.asserted[-1].verdict.holds)
    return replace(working, unknown=replace(unknown, demands=demands, found=fitting or unknown.found))


def _tidied(expr: sp.Expr) -> sp.Expr:
    """At a stationary point terms merge, but only once powers of products are split and exponents are in one form."""
    split = sp.expand(expr, mul=False, multinomial=False, power_exp=False, log=False)
    return sp.factor_terms(sp.Add(*(_merged_powers(term) for term in sp.Add.make_args(sp.expand_mul(split)))))


def _merged_powers(term: sp.Expr) -> sp.Expr:
    return sp.powsimp(term, combine="exp").replace(lambda e: e.is_Pow, lambda e: e.base ** sp.cancel(e.exp))
