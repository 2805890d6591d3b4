"""Inequalities: a quick search, then a proof over the whole domain, then every way of finding a counterexample."""

from __future__ import annotations

from dataclasses import replace

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.numerics.ranges import interval
from symgrind.checker.provers.sign.rules import goal_for
from symgrind.checker.provers.thorough import careful_prover
from symgrind.checker.refute.coverage import Coverage, branch_and_bound
from symgrind.checker.refute.exact_points import at_exact_points, between_points
from symgrind.checker.refute.search import confirmed, counterexample, search
from symgrind.checker.refute.witnesses import refutation
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Enclosure, Evidence, Inconclusive, Sample
from symgrind.model.statements import Relation

METHOD = "error bounds"
_FIRST_EFFORT = 12_000
_CLAIMS = {">": "positive", ">=": "never negative", "<": "negative", "<=": "never positive", "!=": "never zero"}


def decide_inequality(setting: Setting) -> Evidence | None:
    relation = setting.statement
    if not isinstance(relation, Relation) or relation.op not in _CLAIMS:
        return None
    if refuted := counterexample(setting):
        return refuted
    goal = goal_for(rewritten(relation.lhs) - rewritten(relation.rhs), setting.domain)
    # On a bounded box in several symbols, a claim with room to spare needs none of the rules, which are slow to fail.
    spans = setting.domain.spans.values()
    is_compact = len(spans) > 1 and all(interval(span).is_bounded for span in spans)
    if is_compact and (found := _covered(setting, relation, branch_and_bound(relation, setting.domain, _FIRST_EFFORT))):
        return found
    proved = careful_prover().proves(goal, relation.op)
    return _proved(setting, relation) if proved else without_proof(setting, relation)


def _proved(setting: Setting, relation: Relation) -> Evidence:
    detail = f"by intervals, factors and slopes, the left side less the right is {_CLAIMS[relation.op]} throughout"
    return confirmed(setting, Enclosure(METHOD, detail))


def _covered(setting: Setting, relation: Relation, coverage: Coverage) -> Evidence | None:
    if coverage.against is not None:
        return refutation(setting, relation, coverage.against)
    return _proved(setting, relation) if coverage.cleared else None


def without_proof(setting: Setting, relation: Relation) -> Evidence:
    """Look for a counterexample. Branch and bound may, on the way, clear the whole domain."""
    searched = search(setting)
    if searched.refutes:
        return searched
    if exact := at_exact_points(setting, relation):
        return exact
    coverage = branch_and_bound(relation, setting.domain)
    if found := _covered(setting, relation, coverage) or between_points(setting, relation):
        return found
    if not isinstance(searched, Sample):
        return searched
    if coverage.doubt:
        return Inconclusive(METHOD, f"no counterexample was found, but {coverage.doubt}")
    return replace(searched, detail=f"{searched.detail}; error bounds cover all but slivers of the domain")
