"""From a formula to a routine: rewrite it, order its operations, measure it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import sympy as sp
from sympy.functions.elementary.piecewise import ExprCondPair

from symgrind.export.accuracy.binders import computable, improved_throughout
from symgrind.export.accuracy.economy import cheapened
from symgrind.export.accuracy.measuring import Yardstick
from symgrind.export.accuracy.reference import true_value
from symgrind.export.accuracy.sample import Sample, drawn
from symgrind.export.formula import BINDERS, Formula
from symgrind.export.program import Node, apply, cost, joined, lowered, number
from symgrind.export.python_code import computed
from symgrind.export.requirements import accurate_condition, needed_conditions, requirements
from symgrind.export.routine import Accuracy, Requirement, Routine

_POINTS = 150
_MOST_TERMS = 1000
_REPORTED = 1e-14  # smaller errors are stated as they are, near a zero or not


def build(formula: Formula) -> Routine:
    written = [computable(entry) for entry in formula.entries]
    as_written = tuple(map(lowered, written))  # this also refuses what there is no code for, before any work
    stated = replace(formula, conditions=tuple(needed_conditions(formula)))
    formula = replace(formula, conditions=tuple(accurate_condition(c, formula) for c in stated.conditions))
    checks = tuple(requirements(stated, formula.conditions))
    sample = _sample(formula)
    domain = formula.box.where(*(c for c in stated.conditions if not any(part.has(*BINDERS) for part in c.parts)))
    accurate = [improved_throughout(entry, sample, domain) for entry in written]
    results = tuple(lowered(cheapened(entry, sample, domain, [need.test for need in checks])) for entry in accurate)
    results = tuple(_keeping_nan(result, entry, checks) for result, entry in zip(results, written, strict=True))
    return Routine(
        tuple(variable.symbol.name for variable in formula.variables),
        checks,
        formula.shape,
        results,
        *_usual_path(results, sample.part(sample.ordinary)),
        tuple(variable.typical for variable in formula.variables),
        _accuracy(formula, results, as_written if accurate != written else (), sample),
        _example(formula, checks, results, sample),
    )


def _keeping_nan(result: Node, entry: sp.Expr, checks: Sequence[Requirement]) -> Node:
    """NaN fails every comparison, so it would choose a piece and come out as a number, unless a check refuses it."""
    compared = {symbol.name for pair in entry.atoms(ExprCondPair) for symbol in pair.cond.free_symbols}
    refused = {name for need in checks if not need.joint for name in need.test.variables}
    for name in sorted(compared & result.variables - refused):
        is_number = apply(">=", apply("Abs", Node("variable", value=name)), number(0))
        result = apply("where", is_number, result, number(np.nan))
    return result


def _sample(formula: Formula) -> Sample:
    """A number of terms is not taken to extremes."""
    sample = drawn(formula, _POINTS, seed=1)
    keep = np.ones(len(sample), dtype=bool)
    for series in (series for entry in formula.entries for series in entry.atoms(sp.Sum, sp.Product)):
        for symbol in sp.Tuple(*series.limits).free_symbols & set(sample.columns):
            keep &= sample.typical | (np.abs(sample.columns[symbol]) < _MOST_TERMS)
    return sample.part(keep)


def _usual_path(results: Sequence[Node], ordinary: Sample) -> tuple[Node | None, tuple[Node, ...]]:
    """Make each choice that goes the same way at all ordinary points, so that code need not compute both sides."""
    tests: dict[Node, None] = {}

    def resolved(node: Node) -> Node:
        if node.op == "function":
            return node
        if node.op != "where":
            return replace(node, operands=tuple(map(resolved, node.operands)))
        test, then, otherwise = resolved(node.operands[0]), *node.operands[1:]
        holds = computed(test, ordinary.named)
        if holds.all() or not holds.any():
            tests[test if holds.all() else apply("not", test)] = None
            return resolved(then if holds.all() else otherwise)
        return apply("where", test, resolved(then), resolved(otherwise))

    usual = tuple(map(resolved, results)) if len(ordinary) else ()
    if not tests:
        return None, ()
    condition = joined("and", tests)
    return (condition, usual) if cost([condition, *usual]) < cost(results) - 4 else (None, ())


def _accuracy(formula: Formula, results: Sequence[Node], as_written: Sequence[Node], wide: Sample) -> Accuracy:
    yardstick = Yardstick.of(formula)
    always_real = not any(np.isnan(computed(result, wide.named)).any() for result in results)
    count = int(np.isfinite(yardstick.true).all(axis=0).sum())
    if not count:
        return Accuracy(None, (), 0, None, always_real)

    def worst(nodes: Sequence[Node]) -> tuple[float, int, int]:
        return yardstick.worst(np.array([computed(node, yardstick.sample.named) for node in nodes]), _REPORTED)

    error, _, index = worst(results)
    before = worst(as_written)[0] if as_written else None
    return Accuracy(error, tuple(yardstick.sample.point(index).values()), count, before, always_real)


def _example(
    formula: Formula, checks: Sequence[Requirement], results: Sequence[Node], sample: Sample
) -> tuple[tuple[float, ...], tuple[float, ...]] | None:
    """Round arguments from the middle of the typical ranges, at which the formula is real."""
    ordinary = sample.part(sample.ordinary)
    columns = list(ordinary.columns.values())
    rows = [[float(np.median(column)) for column in columns], *zip(*columns, strict=True)] if len(ordinary) else []
    for row in rows[:20]:
        for digits in (2, 3, 6):
            point = {s: float(f"{x:.{digits}g}") for s, x in zip(ordinary.columns, row, strict=True)}
            named = {symbol.name: np.array([value]) for symbol, value in point.items()}
            typical = all(v.typical[0] <= point[v.symbol] <= v.typical[1] for v in formula.variables)
            if typical and all(computed(need.test, named)[0] for need in checks):
                got = [float(computed(result, named)[0]) for result in results]
                if np.isfinite(got).all() and any(got):
                    true = [true_value(entry, point) for entry in formula.entries]
                    if np.allclose(got, true, rtol=1e-11, atol=0):
                        return tuple(point.values()), tuple(true)
    return None
