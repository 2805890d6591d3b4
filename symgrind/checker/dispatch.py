"""The one way into the checker: offer a statement to each method in turn, until one takes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

import sympy as sp

from symgrind.checker.expressions.rewriting import certified_signs
from symgrind.checker.methods.calculus.cases import decide_calculus
from symgrind.checker.methods.calculus.shared_sums import decide_shared_sums
from symgrind.checker.methods.equation import decide_approximation, decide_equation
from symgrind.checker.methods.inequality import decide_inequality
from symgrind.checker.methods.kinks import at_kinks
from symgrind.checker.methods.number import decide_number
from symgrind.checker.methods.shape.zeros import decide_shape
from symgrind.checker.numerics.cross_check import Disagreement
from symgrind.checker.provers.sign.implication import is_idle
from symgrind.checker.setting import Ambiguous, Setting
from symgrind.checker.verdict import Evidence, Inconclusive, result_of, weakest
from symgrind.model.results import Result, Witness
from symgrind.model.statements import Problem, Relation
from symgrind.model.substitution import exchanged
from symgrind.running.time_limits import expiries

_STAND_IN = re.compile(r"§(\d+)§")


def decide(problem: Problem) -> Result:
    """Decide in this process, with no time limit."""
    before = expiries()
    evidence = examine(problem)
    return result_of(evidence, expiries() > before)


def examine(problem: Problem) -> Evidence:
    """The symbols are numbered in the order in which they are written, so that their names can have no effect."""
    parts = [part for statement in (problem.statement, *problem.conditions) for part in statement.parts]
    nodes = (node for part in parts for node in sp.preorder_traversal(part))
    symbols = list(dict.fromkeys(node for node in nodes if type(node) is sp.Symbol and node.is_real))
    numbered = {s: sp.Symbol(f"§{place:03}§", **s.assumptions0) for place, s in enumerate(symbols)}
    with certified_signs():
        evidence = _examined(problem.map(lambda part: exchanged(part, numbered)) if numbered else problem)

    def named(text: str) -> str:
        return _STAND_IN.sub(lambda found: symbols[int(found[1])].name, text)

    witness = evidence.witness
    if witness:
        point = dict(sorted((named(name), named(value)) for name, value in witness.point.items()))
        witness = Witness(point, named(witness.left), named(witness.right))
    return replace(
        evidence, detail=named(evidence.detail), witness=witness, conditions=tuple(map(named, evidence.conditions))
    )


def _examined(problem: Problem) -> Evidence:
    if any(part.is_Matrix for part in problem.statement.parts):
        return weakest(_entries(problem))
    try:
        setting = Setting.of(problem)
        evidence = next(filter(None, (method(setting) for method in METHODS)), None)
        if evidence and evidence.holds:
            evidence = weakest(chain([evidence], at_kinks(setting, _examined)))
    except Ambiguous as reason:
        return Inconclusive("none", str(reason))
    except Disagreement as reason:
        return Inconclusive("cross-check", str(reason))
    if evidence is None or not evidence.holds:
        return evidence or Inconclusive("none", "no method applies to such a statement")
    sides = (str(guard) for guard in setting.guards if not is_idle(guard, setting.stated))
    return replace(evidence, conditions=tuple(dict.fromkeys((*evidence.conditions, *sides))))


# Each gives None for a statement that is not of its kind. The first to answer decides.
METHODS: tuple[Callable[[Setting], Evidence | None], ...] = (
    decide_approximation,
    decide_shared_sums,
    partial(decide_calculus, decide=_examined),
    decide_number,
    decide_shape,
    decide_inequality,
    decide_equation,
)


def _entries(problem: Problem) -> Iterator[Evidence]:
    statement = problem.statement
    shapes = {getattr(part, "shape", None) for part in statement.parts}
    if not isinstance(statement, Relation) or len(shapes) > 1:
        yield Inconclusive("none", "a matrix can only be compared with a matrix of the same shape")
        return
    for index, (left, right) in enumerate(zip(*statement.parts, strict=True)):
        evidence = _examined(replace(problem, statement=Relation(left, statement.op, right)))
        row, column = divmod(index, statement.lhs.cols)
        where = "each entry" if evidence.holds else f"row {row + 1}, column {column + 1}"
        yield replace(evidence, detail=f"in {where}, {evidence.detail}")
