"""Judging a statement with no parameters from numerical values of its integrals, sums and products.

Only rigorous enclosures prove or refute. An equation that they leave open is supported if the estimates agree with it.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import sympy as sp
from flint import arb

from symgrind.checker.expressions.binders import Binder
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written, inserted
from symgrind.checker.numerics.balls import BALLS, ball_at, binary_size, centre, compare, enclose, precision
from symgrind.checker.numerics.conditions import NoValue, Unsure
from symgrind.checker.numerics.cross_check import Disagreement
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.integrals.quadrature import Bounds, integral_bounds
from symgrind.checker.provers.limits.outcomes import OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.routes import check_integral, check_series
from symgrind.checker.provers.sums.enclosures import series_bounds
from symgrind.checker.refute.witnesses import FIFTY_DIGITS, shown, told_apart
from symgrind.checker.verdict import Counterexample, Enclosure, Estimate, Evidence, Examine
from symgrind.model.results import Witness
from symgrind.model.statements import Numerical, Problem, Relation
from symgrind.model.substitution import exchanged

_QUICK_BITS = 64
_MAX_BITS = 800
_DEEP_BITS = 1700


def judged_numerically(
    statement: Relation | Numerical, binders: Mapping[sp.Expr, Binder], decide: Examine, deep: bool
) -> Evidence:
    """With `deep`, series whose terms fall quickly are compared at far more digits: many of those are near misses."""
    names = {node: sp.Dummy(real=True) for node in binders}
    sides = [as_written(exchanged(part, names)) for part in statement.parts]
    bits = _QUICK_BITS + (4 * len(statement.figures.text) if isinstance(statement, Numerical) else 0)
    while True:
        try:
            found = {names[node]: _bounds(binder, bits) for node, binder in binders.items()}
            with precision(bits + _QUICK_BITS):
                enclosures = [enclose(side, {name: value.enclosure for name, value in found.items()}) for side in sides]
                traces = [BALLS.trace(side, {name: value.estimate for name, value in found.items()}) for side in sides]
                evidence = _by_enclosures(statement, enclosures, decide)
                wanted = FIFTY_DIGITS + 20 + _spread([*chain(*traces), *_scales(binders)])
                gap = traces[0][-1] - traces[-1][-1]
                size = max((abs(value).upper() for values in traces for value in values), key=arb.mid).max(1)
        except NoValue:
            raise OutOfReach("no error bounds could be found for its value") from None
        if evidence is None and deep and wanted <= bits < _DEEP_BITS and all(map(_falls_quickly, binders.values())):
            bits = _DEEP_BITS
            continue
        if evidence is None and bits >= wanted:
            is_equation = isinstance(statement, Relation) and statement.op == "="
            if not (is_equation and gap.contains(0) and gap.rad() < size * arb(2) ** (20 - wanted)):
                raise OutOfReach("the error bounds are too wide to tell")
            evidence = Estimate("numerical", f"the sides agree to {int((wanted - 20) * 0.301)} digits")
        if evidence:
            with suppress(Disagreement):  # mpmath can step over a narrow peak, and error bounds cannot
                checks = (_cross_check(binder, found[names[node]].estimate) for node, binder in binders.items())
                return replace(evidence, cross_check="; ".join(filter(None, dict.fromkeys(checks))))
            return evidence
        if bits >= _MAX_BITS:
            raise OutOfReach("its scales need more digits than the numerical methods give")
        bits = min(wanted + 8, _MAX_BITS)


def _bounds(binder: Binder, bits: int) -> Bounds:
    if binder.kind is sp.Integral:
        return integral_bounds(binder.body, binder.variable, binder.ends[0], binder.ends[1], bits + 16)
    return series_bounds(binder, bits + 16)


def _falls_quickly(binder: Binder) -> bool:
    late = None if binder.kind is not sp.Sum else ball_at(binder.body, {binder.variable: Fraction(1000)})
    return late is not None and bool(abs(late) < 1e-280)


def _by_enclosures(statement: Relation | Numerical, sides: list[arb], decide: Examine) -> Evidence | None:
    left, right = sides[0], sides[-1]
    if isinstance(statement, Numerical):
        low, high = (decide(Problem(replace(statement, lhs=_rational(end)))) for end in (left.lower(), left.upper()))
        same = (type(low), low.value) == (type(high), high.value)
        return replace(low, method="numerical", detail=f"with error bounds, {low.detail}") if same else None
    with suppress(Unsure):
        if compare(left - right, statement.op):
            return Enclosure("numerical", f"the sides are {shown(left)} and {shown(right)}, with error bounds")
        detail = f"the sides differ by {shown(abs(left - right), 3)}, confirmed with error bounds"
        return Counterexample("numerical", detail, Witness({}, *told_apart(left, right)))
    return None


def _rational(exact: arb) -> sp.Rational:
    if abs(binary_size(exact)) > 10**5:
        raise OutOfReach("the value is too large or too small to write out")
    return sp.Rational(centre(exact))


def _scales(binders: Mapping[sp.Expr, Binder]) -> list[arb]:
    """Sizes inside the nodes that a difference might be as small as: constants, and the function at the ends."""
    found = []
    for binder in binders.values():
        fixed = [node for node in sp.preorder_traversal(binder.body) if isinstance(node, sp.Expr) and node.is_number]
        fixed += [sp.S(constant.q) for constant in fixed if constant.is_Rational]
        fixed += [inserted(binder.body, {binder.variable: end}) for end in binder.ends if end not in INFINITE]
        found += [value for constant in fixed if (value := ball_at(constant, {})) is not None]
    return found


def _spread(values: list[arb]) -> int:
    sizes = [0, *(binary_size(value) for value in values if not value.contains(0))]
    return max(sizes) - min(sizes)


def _cross_check(binder: Binder, value: arb) -> str:
    if value.rel_accuracy_bits() < _QUICK_BITS - 20:
        return ""
    nothing, middle = Parameters(Domain()), _rational(value.mid())
    if binder.kind is sp.Integral:
        return check_integral(binder.body, binder.variable, binder.ends, middle, nothing)
    return check_series(binder, middle, nothing)
