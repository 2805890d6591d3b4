"""A claim that stands alone, from its text to its verdict. Reading is done here too, under the time limit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker.combining import weakest
from symgrind.checker.decide import decide
from symgrind.checker.dimensions import check_dimensions
from symgrind.checker.repairs import find_repairs
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Problem
from symgrind.read.claims import read_problems
from symgrind.read.units import Dimension

Units = Mapping[str, Dimension]


def decide_claim(claim: Any, where: Sequence[Any], units: Units, only_dimensions: bool) -> Result:
    problems = read_problems(claim, where, units)
    results = (_decided(problem, units, only_dimensions) for problem in problems)
    if len(problems) == 1:
        return next(results)
    return weakest(
        result if result.verdict.holds else replace(result, detail=f"in link {number} of the chain, {result.detail}")
        for number, result in enumerate(results, 1)
    )


def repair_claim(
    claim: Any, where: Sequence[Any], units: Units, only_dimensions: bool, seconds: float
) -> tuple[str, ...]:
    problems = read_problems(claim, where, units)
    if len(problems) > 1 or only_dimensions:
        return ()
    return find_repairs(problems[0], 0.6 * seconds, lambda mended: _clash(mended, units) is None)


def _decided(problem: Problem, units: Units, only_dimensions: bool) -> Result:
    return _dimensions(problem, units) if only_dimensions else _clash(problem, units) or decide(problem)


def _clash(problem: Problem, units: Units) -> Result | None:
    result = _dimensions(problem, units) if units else None
    return result if result and result.verdict == Verdict.REFUTED else None


def _dimensions(problem: Problem, units: Units) -> Result:
    symbols = {symbol for part in problem.statement.parts for symbol in part.atoms(sp.Symbol)}
    return check_dimensions(problem.statement, {s: units[s.name] for s in symbols if s.name in units})
