"""Judging a statement with no parameters from numerical values of its integrals, sums and products."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import sympy as sp
from flint import arb

from symgrind.checker.ball_functions import NoValue, Unsure, compare
from symgrind.checker.balls import binary_size, centre, enclose, precision, trace
from symgrind.checker.calculus.crosschecks import check_integral, check_series
from symgrind.checker.calculus.estimates import constants, estimate
from symgrind.checker.calculus.nodes import Binder, replaced
from symgrind.checker.calculus.outcomes import INFINITE, Disagreement, OutOfReach
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.domain import Domain
from symgrind.checker.guards import as_written
from symgrind.checker.witnesses import FIFTY_DIGITS, shown
from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.statements import Numerical, Problem, Relation

_QUICK_BITS = 64
_MAX_BITS = 800
_DEEP_BITS = 1700
_MARGIN = 1000  # an estimated error must be exceeded this many times over before it refutes


def judged_numerically(
    statement: Relation | Numerical, binders: Mapping[sp.Expr, Binder], decide: Callable[[Problem], Result], deep: bool
) -> Result:
    """With `deep`, series whose terms fall quickly are compared at far more digits: many of those are near misses."""
    names = {node: sp.Dummy(real=True) for node in binders}
    sides = [as_written(replaced(part, names)) for part in statement.parts]
    bits = _QUICK_BITS + (4 * len(statement.figures.text) if isinstance(statement, Numerical) else 0)
    while True:
        found = {node: estimate(binder, bits) for node, binder in binders.items()}
        how = "; ".join(dict.fromkeys(value.how for value in found.values()))
        rigorous = "estimated" not in how
        try:
            with precision(bits + _QUICK_BITS):
                at = {names[node]: _trusted(value.ball, rigorous) for node, value in found.items()}
                traces = [trace(side, at) for side in sides]
                result = _verdict(statement, traces, how, rigorous, decide)
                wanted = FIFTY_DIGITS + 20 + _spread([*chain(*traces), *_scales(binders)])
                gap = traces[0][-1] - traces[-1][-1]
                size = max((abs(value).upper() for values in traces for value in values), key=arb.mid).max(1)
        except NoValue:
            raise OutOfReach("the formula around the numerical values has no error bounds") from None
        if result is None and deep and wanted <= bits < _DEEP_BITS and all(value.quick for value in found.values()):
            bits = _DEEP_BITS
            continue
        if result is None and bits >= wanted:
            if not (
                isinstance(statement, Relation) and statement.op == "=" and gap.rad() < size * 2.0 ** (20 - wanted)
            ):
                raise OutOfReach("the numerical values are not accurate enough to tell")
            result = Result(
                Verdict.SUPPORTED, "numerical", f"the sides agree to {int((wanted - 20) * 0.301)} digits, by {how}"
            )
        if result:
            with suppress(*[Disagreement] * rigorous):  # mpmath can step over a narrow peak
                checks = (_cross_check(binders[node], value.ball) for node, value in found.items())
                return replace(result, cross_check="; ".join(filter(None, dict.fromkeys(checks))))
            return result
        if bits >= _MAX_BITS:
            raise OutOfReach("its scales need more digits than the numerical methods give")
        bits = min(wanted + 8, _MAX_BITS)


def _trusted(ball: arb, rigorous: bool) -> arb:
    return ball if rigorous else ball + arb(0, (_MARGIN * ball.rad()).upper())


def _verdict(
    statement: Relation | Numerical,
    traces: list[list[arb]],
    how: str,
    rigorous: bool,
    decide: Callable[[Problem], Result],
) -> Result | None:
    left, right = traces[0][-1], traces[-1][-1]
    if isinstance(statement, Numerical):
        low, high = (decide(Problem(replace(statement, lhs=_rational(end)))) for end in (left.lower(), left.upper()))
        same = (low.verdict, low.value) == (high.verdict, high.value)
        return replace(low, method="numerical", detail=f"by {how}, {low.detail}") if same else None
    with suppress(Unsure):
        if compare(left - right, statement.op):
            detail = f"the sides are {shown(left)} and {shown(right)}, by {how}"
            return Result(Verdict.PROVED if rigorous else Verdict.SUPPORTED, "numerical", detail)
        shared = binary_size(abs(left) + abs(right)) - binary_size(left - right)
        digits = min(max(6, shared * 3 // 10 + 4), 24)
        witness = Witness({}, shown(left, digits), shown(right, digits))
        return Result(
            Verdict.REFUTED, "numerical", f"the sides differ by {shown(abs(left - right), 3)}, by {how}", witness
        )
    return None


def _rational(exact: arb) -> sp.Rational:
    if abs(binary_size(exact)) > 10**5:
        raise OutOfReach("the value is too large or too small to write out")
    return sp.Rational(centre(exact))


def _scales(binders: Mapping[sp.Expr, Binder]) -> list[arb]:
    """Sizes inside the nodes that a difference might be as small as: constants, and the function at the ends."""
    found = []
    for binder in binders.values():
        fixed = constants(binder.body, binder.variable)
        found += [value for constant in fixed for value in trace(constant, {})]
        found += [arb(constant.q) for constant in fixed if constant.is_Rational]
        for end in binder.ends:
            with suppress(NoValue):
                found += [] if end in INFINITE else [enclose(binder.body, {binder.variable: enclose(end, {})})]
    return found


def _spread(values: list[arb]) -> int:
    sizes = [0, *(binary_size(value) for value in values if not value.contains(0))]
    return max(sizes) - min(sizes)


def _cross_check(binder: Binder, ball: arb) -> str:
    nothing, value = Parameters(Domain()), sp.S.Zero if ball.contains(0) else _rational(ball.mid())
    if ball.rel_accuracy_bits() < _QUICK_BITS - 20 and value != 0:
        return ""
    if binder.kind is sp.Integral:
        return check_integral(binder.body, binder.variable, binder.ends, value, nothing)
    if binder.ends[0] in INFINITE:
        return ""
    return check_series(binder.kind, binder.body, binder.variable, binder.ends, value, nothing)
