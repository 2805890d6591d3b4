"""From a formula to a routine: rewrite it, order its operations, measure it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair

from symgrind.checker import size
from symgrind.export.accuracy.binders import computable, improved_throughout
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.economy import cheapened
from symgrind.export.accuracy.error_bound import trusted
from symgrind.export.accuracy.measuring import Yardstick, errors
from symgrind.export.accuracy.outside import far_loss, far_sample, in_ranges
from symgrind.export.accuracy.reference import second_opinion, true_value
from symgrind.export.accuracy.sample import Sample, drawn
from symgrind.export.doubles import Doubles
from symgrind.export.formula import BINDERS, Formula
from symgrind.export.overflow import is_harmless, overflows
from symgrind.export.program import Node, apply, cost, joined, lowered, number
from symgrind.export.requirements import accurate_condition, needed_conditions, requirements
from symgrind.export.routine import ACCURATE, FAR_LOSS, Accuracy, Requirement, Routine
from symgrind.model.errors import InputError

_POINTS = 120
_REPORTED = 1e-14  # smaller errors are stated as they are, near a zero or not
_WORK = (5000, 20)  # allowed for any formula, and more for each of its nodes
_FRESH_SEEDS = (2, 3, 4)
_MARGIN = 0.45  # as an error bound is only an estimate
_HARMLESS = 1e-13
_SAVING = 0.9  # a second form must cost less than this share of the first
_RARE = 20  # points with a fault; the search saw any commoner one, and failed


def build(formula: Formula) -> Routine:
    with np.errstate(all="ignore"):  # points are taken to extremes on purpose
        return _built(formula)


def _built(formula: Formula) -> Routine:
    written = [computable(entry) for entry in formula.entries]
    as_written = tuple(map(lowered, written))  # this also refuses what there is no code for, before any work
    budget = Budget(_WORK[0] + _WORK[1] * sum(map(size, written)), formula.language)
    stated = replace(formula, conditions=tuple(needed_conditions(formula)))
    formula = replace(formula, conditions=tuple(accurate_condition(c, formula, budget) for c in stated.conditions))
    checks = tuple(requirements(stated, formula.conditions))
    tests = [need.test for need in checks]
    domain = formula.box.where(*(c for c in stated.conditions if not any(part.has(*BINDERS) for part in c.parts)))
    sample, accurate = drawn(formula, _POINTS, 1, as_written), written
    for seed in _FRESH_SEEDS:  # if fresh points find a fault, they join the search, and others are drawn
        before, accurate = accurate, [improved_throughout(entry, sample, domain, budget) for entry in accurate]
        if seed != _FRESH_SEEDS[0] and accurate == before:
            break
        results = tuple(lowered(cheapened(entry, sample, domain, tests)) for entry in accurate)
        results = tuple(_keeping_nan(result, entry, checks) for result, entry in zip(results, written, strict=True))
        yardstick = Yardstick.of(formula, [*as_written, *results], seed)
        faults = (_errors(yardstick, results) > ACCURATE / 2).any(axis=0)
        if not 0 < faults.sum() <= _RARE:
            break
        sample += yardstick.sample.part(faults)
    rewritten = results
    if accurate != written:
        results = _plain_in_ranges(formula, as_written, rewritten, sample, yardstick)
    accuracy = _accuracy(formula, yardstick, results, as_written if accurate != written else (), sample)
    seen, trust, measured = sample + yardstick.sample, None, None
    if formula.variables and len(sample) and not any(result.iterates for result in results):
        seen += (far := far_sample(formula, checks, rewritten, sample))
        accuracy = accuracy if accuracy.lost else replace(accuracy, far_loss=far_loss(formula, rewritten, far))
    if accuracy.lost:
        trust = trusted(results, seen, ACCURATE * _MARGIN)
    elif accuracy.far_loss:
        trust, measured = trusted(rewritten, seen, FAR_LOSS), in_ranges(formula)
    return Routine(
        tuple(variable.symbol.name for variable in formula.variables),
        checks,
        formula.shape,
        results,
        *_usual_path(() if accuracy.lost else results, sample.part(sample.ordinary), measured),
        tuple(variable.typical for variable in formula.variables),
        _with_bound(accuracy, yardstick, results, trust) if trust and accuracy.lost else accuracy,
        _example(formula, checks, results, sample),
        trust,
        formula.is_complex,
        measured,
        _overflows_harmlessly(results, seen),
    )


def _overflows_harmlessly(results: Sequence[Node], points: Sample) -> bool:
    test = overflows(results)
    found = points.part(points.values(test)) if test and len(points) else None
    return bool(found and found.values(is_harmless(results)).any())


def _plain_in_ranges(
    formula: Formula, as_written: Sequence[Node], results: tuple[Node, ...], sample: Sample, yardstick: Yardstick
) -> tuple[Node, ...]:
    """A costly rewrite that is needed only outside the typical ranges is used only there."""
    inside, (usually, usual) = in_ranges(formula), _usual_path(results, sample.part(sample.ordinary))
    work = cost([usually, *usual] if usually else results)
    if cost([inside, *as_written]) > _SAVING * work or any(result.iterates for result in results):
        return results
    pairs = zip(map(sample.values, as_written), map(sample.values, results), strict=True)
    agree = np.all([np.isclose(a, b, rtol=_HARMLESS / 2, atol=0, equal_nan=True) for a, b in pairs], axis=0)
    for points in (yardstick, Yardstick.at(formula, sample.part(sample.typical & ~agree))):
        if _errors(points, as_written).max(initial=0.0) > _HARMLESS:
            return results
    return tuple(a if a is b else apply("where", inside, a, b) for a, b in zip(as_written, results, strict=True))


def _keeping_nan(result: Node, entry: sp.Expr, checks: Sequence[Requirement]) -> Node:
    """NaN fails every comparison, so it would choose a piece and come out as a number, unless a check refuses it."""
    compared = {symbol.name for pair in entry.atoms(ExprCondPair) for symbol in pair.cond.free_symbols}
    refused = {name for need in checks if not need.joint for name in need.test.variables}
    for name in sorted(compared & result.variables - refused):
        is_number = apply(">=", apply("Abs", Node("variable", value=name)), number(0))
        result = apply("where", is_number, result, number(np.nan))
    return result


def _usual_path(
    results: Sequence[Node], ordinary: Sample, measured: Node | None = None
) -> tuple[Node | None, tuple[Node, ...]]:
    """Make each choice that goes the same way at all ordinary points, so that code need not compute both sides.

    If there is a condition of being `measured`, the path needs it too.
    """
    tests: dict[Node, None] = dict.fromkeys([measured] if measured else [])

    @cache
    def resolved(node: Node) -> Node:
        if node.op == "function":
            return node
        if node.op != "where":
            return node.on(map(resolved, node.operands))
        test, (then, otherwise) = resolved(node.operands[0]), node.operands[1:]
        holds = ordinary.values(test)
        if holds.all() or not holds.any():
            tests[test if holds.all() else apply("not", _cheapest_failing(test, ordinary))] = None
            return resolved(then if holds.all() else otherwise)
        return apply("where", test, resolved(then), resolved(otherwise))

    usual = tuple(map(resolved, results)) if len(ordinary) else ()
    if not tests:
        return None, ()
    condition = joined("and", tests)
    return (condition, usual) if measured or cost([condition, *usual]) < cost(results) - 4 else (None, ())


def _cheapest_failing(test: Node, points: Sample) -> Node:
    """Of a condition that fails at all these points, one part may be enough to show it."""
    parts = [part for part in test.operands if test.op == "and" and not points.values(part).any()]
    return min((_cheapest_failing(part, points) for part in parts), key=lambda part: cost([part]), default=test)


def _values(yardstick: Yardstick, nodes: Sequence[Node]) -> Any:
    return np.array(list(map(yardstick.sample.values, nodes)))


def _errors(yardstick: Yardstick, nodes: Sequence[Node]) -> Any:
    return yardstick.errors(_values(yardstick, nodes), _REPORTED)


def _accuracy(
    formula: Formula, yardstick: Yardstick, results: Sequence[Node], as_written: Sequence[Node], wide: Sample
) -> Accuracy:
    pairs = zip(formula.entries, results, strict=True)
    suspects = ((entry, n) for entry, result in pairs for n in np.flatnonzero(np.isnan(wide.values(result)))[:10])
    always_real = not any(entry.has(*BINDERS) or np.isnan(true_value(entry, wide.point(n))) for entry, n in suspects)
    count = int(np.isfinite(yardstick.true).all(axis=0).sum())
    if not count:
        return Accuracy(None, (), 0, None, always_real)
    found = _errors(yardstick, results).max(axis=0, initial=0.0)
    before = yardstick.worst(_values(yardstick, as_written), _REPORTED)[0] if as_written else None
    worst = tuple(yardstick.sample.point(int(np.argmax(found))).values())
    plain = errors(_values(yardstick, results), yardstick.true)
    has_zeros = bool(plain.max() > max(10 * found.max(), ACCURATE))
    return Accuracy(float(found.max()), worst, count, before, always_real, has_zeros)


def _with_bound(accuracy: Accuracy, yardstick: Yardstick, results: Sequence[Node], trust: Node) -> Accuracy:
    """How well the error bound tells the bad points."""
    good, real = yardstick.sample.values(trust), np.isfinite(yardstick.true).all(axis=0)
    unflagged = float(_errors(yardstick, results)[:, good].max(initial=0.0))
    share = np.count_nonzero(~good & real & yardstick.sample.ordinary) / max(
        1, (real & yardstick.sample.ordinary).sum()
    )
    return replace(accuracy, unflagged_error=unflagged, flagged_share=float(share))


def _example(
    formula: Formula, checks: Sequence[Requirement], results: Sequence[Node], sample: Sample
) -> tuple[tuple[float, ...], tuple[float, ...]] | None:
    """The author's arguments, or round ones from the middle of the typical ranges, at which the formula is real."""
    ordinary = sample.part(sample.ordinary)
    columns = list(ordinary.columns.values())
    rows = [[float(np.median(column)) for column in columns], *zip(*columns, strict=True)] if len(ordinary) else []
    rounded = ([float(f"{x:.{digits}g}") for x in row] for row in rows[:20] for digits in (2, 3, 6))
    typical = (
        r for r in rounded if all(v.typical[0] <= x <= v.typical[1] for v, x in zip(formula.variables, r, strict=True))
    )
    for row in [formula.example] if formula.example else typical:
        point = dict(zip(ordinary.columns, row, strict=True))
        doubles = Doubles({symbol.name: np.array([value]) for symbol, value in point.items()})
        if all(doubles(need.test)[0] for need in checks):
            got = [float(doubles(result)[0]) for result in results]
            if np.isfinite(got).all() and (any(got) or formula.example):
                true = [second_opinion(entry, point) for entry in formula.entries]
                if np.allclose(got, true, rtol=1e-11, atol=0):
                    return tuple(row), tuple(true)
    if formula.example:
        raise InputError("its example lies outside its domain, or has no accurate real value; choose another")
    return None
