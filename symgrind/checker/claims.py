"""A claim that stands alone, from its text to its verdict. Reading is done here too, under the time limit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker.dispatch import examine
from symgrind.checker.methods.dimensions import dimension_evidence
from symgrind.checker.methods.readings import in_each_reading, is_real_and_scalar
from symgrind.checker.repairs.search import find_repairs
from symgrind.checker.verdict import Evidence, result_of, weakest
from symgrind.model.results import Result
from symgrind.model.statements import Problem
from symgrind.read.claims import read_problems
from symgrind.read.units import Dimension
from symgrind.running.time_limits import expiries

Units = Mapping[str, Dimension]


def decide_claim(claim: Any, where: Sequence[Any], units: Units, only_dimensions: bool) -> Result:
    before = expiries()
    problems = read_problems(claim, where, units)
    links = (_decided(problem, units, only_dimensions) for problem in problems)
    evidence = weakest(
        link
        if link.holds or len(problems) == 1
        else replace(link, detail=f"in link {number} of the chain, {link.detail}")
        for number, link in enumerate(links, 1)
    )
    return result_of(evidence, expiries() > before)


def repair_claim(
    claim: Any, where: Sequence[Any], units: Units, only_dimensions: bool, seconds: float
) -> tuple[str, ...]:
    problems = read_problems(claim, where, units)
    if len(problems) > 1 or only_dimensions or not is_real_and_scalar(problems[0]):
        return ()
    return find_repairs(problems[0], 0.6 * seconds, lambda mended: _clash(mended, units) is None)


def _decided(problem: Problem, units: Units, only_dimensions: bool) -> Evidence:
    return (
        _dimensions(problem, units)
        if only_dimensions
        else _clash(problem, units) or in_each_reading(problem, examine, units)
    )


def _clash(problem: Problem, units: Units) -> Evidence | None:
    result = _dimensions(problem, units) if units else None
    return result if result and result.refutes else None


def _dimensions(problem: Problem, units: Units) -> Evidence:
    symbols = {symbol for part in problem.statement.parts for symbol in part.atoms(sp.Symbol)}
    return dimension_evidence(problem.statement, {s: units[s.name] for s in symbols if s.name in units})
