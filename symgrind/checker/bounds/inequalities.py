"""Inequalities: a quick search, then a proof over the whole domain, then every way of finding a counterexample."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symgrind.checker import search
from symgrind.checker.bounds.hunt import hunt
from symgrind.checker.bounds.points import cross_checked, defined_points
from symgrind.checker.bounds.signs import careful_prover, goal_for
from symgrind.checker.bounds.touching import at_exact_points, between_points
from symgrind.checker.guards import evaluated
from symgrind.checker.setting import Setting
from symgrind.checker.witnesses import refutation
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Relation

METHOD = "error bounds"
_CLAIMS = {">": "positive", ">=": "never negative", "<": "negative", "<=": "never positive", "!=": "never zero"}
_CROSS_CHECK_POINTS = 5


def decide_inequality(setting: Setting) -> Result | None:
    relation = setting.statement
    if not isinstance(relation, Relation) or relation.op not in _CLAIMS:
        return None
    if refuted := search.counterexample(setting):
        return refuted
    goal = goal_for(evaluated(relation.lhs) - evaluated(relation.rhs), setting.domain)
    proved = careful_prover().proves(goal, relation.op)
    return _proved(setting, relation) if proved else without_proof(setting, relation)


def _proved(setting: Setting, relation: Relation) -> Result:
    points = defined_points(relation.parts, setting.domain, _CROSS_CHECK_POINTS)
    if not points:
        return search.NOWHERE
    detail = f"by intervals, factors and slopes, the left side less the right is {_CLAIMS[relation.op]} throughout"
    sums = ([(relation.lhs, point, sp.S.One), (relation.rhs, point, sp.S.NegativeOne)] for point in points)
    return cross_checked(Result(Verdict.PROVED, METHOD, detail), sums, relation.op)


def without_proof(setting: Setting, relation: Relation) -> Result:
    """Look for a counterexample. Branch and bound may, on the way, clear the whole domain."""
    searched = search.search(setting)
    if searched.verdict == Verdict.REFUTED:
        return searched
    if exact := at_exact_points(setting, relation):
        return exact
    quarry = hunt(relation, setting.domain)
    if quarry.against is not None:
        return refutation(setting, relation, quarry.against)
    if quarry.cleared:
        return _proved(setting, relation)
    if crossing := between_points(setting, relation):
        return crossing
    if searched.verdict != Verdict.SUPPORTED:
        return searched
    if quarry.doubt:
        return Result(Verdict.UNDECIDED, METHOD, f"no counterexample was found, but {quarry.doubt}")
    return replace(searched, detail=f"{searched.detail}; error bounds cover all but slivers of the domain")
