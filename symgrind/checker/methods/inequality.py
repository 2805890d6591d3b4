"""Inequalities: a quick search, then a proof over the whole domain, then every way of finding a counterexample."""

from __future__ import annotations

from dataclasses import replace

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.provers.sign.rules import goal_for
from symgrind.checker.provers.thorough import careful_prover
from symgrind.checker.refute.branch_and_bound import branch_and_bound
from symgrind.checker.refute.exact_points import at_exact_points, between_points
from symgrind.checker.refute.search import confirmed, counterexample, search
from symgrind.checker.refute.witnesses import refutation
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Enclosure, Evidence, Inconclusive, Sample
from symgrind.model.statements import Relation

METHOD = "error bounds"
_CLAIMS = {">": "positive", ">=": "never negative", "<": "negative", "<=": "never positive", "!=": "never zero"}


def decide_inequality(setting: Setting) -> Evidence | None:
    relation = setting.statement
    if not isinstance(relation, Relation) or relation.op not in _CLAIMS:
        return None
    if refuted := counterexample(setting):
        return refuted
    goal = goal_for(rewritten(relation.lhs) - rewritten(relation.rhs), setting.domain)
    proved = careful_prover().proves(goal, relation.op)
    return _proved(setting, relation) if proved else without_proof(setting, relation)


def _proved(setting: Setting, relation: Relation) -> Evidence:
    detail = f"by intervals, factors and slopes, the left side less the right is {_CLAIMS[relation.op]} throughout"
    return confirmed(setting, Enclosure(METHOD, detail))


def without_proof(setting: Setting, relation: Relation) -> Evidence:
    """Look for a counterexample. Branch and bound may, on the way, clear the whole domain."""
    searched = search(setting)
    if searched.refutes:
        return searched
    if exact := at_exact_points(setting, relation):
        return exact
    coverage = branch_and_bound(relation, setting.domain)
    if coverage.against is not None:
        return refutation(setting, relation, coverage.against)
    if coverage.cleared:
        return _proved(setting, relation)
    if crossing := between_points(setting, relation):
        return crossing
    if not isinstance(searched, Sample):
        return searched
    if coverage.doubt:
        return Inconclusive(METHOD, f"no counterexample was found, but {coverage.doubt}")
    return replace(searched, detail=f"{searched.detail}; error bounds cover all but slivers of the domain")
