"""The signs that an expression can take on a domain: the rules in their order, and the effort that they may spend."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import Literal

import sympy as sp

from symgrind.checker.ball_functions import SIGNS_OF
from symgrind.checker.bounds import algebra, constraints, inverses, pieces, renaming, slopes
from symgrind.checker.bounds.goals import Goal, Prover, Rule
from symgrind.checker.bounds.intervals import Signs
from symgrind.checker.bounds.neighbours import calling_out
from symgrind.checker.bounds.ranges import range_of
from symgrind.checker.bounds.spans import span_of
from symgrind.checker.domain import Domain, Span
from symgrind.checker.guards import CALCULUS, evaluated, guards
from symgrind.model.roots import Root
from symgrind.model.statements import Relation

Sign = Literal[">", ">=", "<", "<="]
_STRONGEST_FIRST: tuple[Sign, ...] = (">", "<", ">=", "<=")
BINDERS = (Root, *CALCULUS, sp.Derivative, sp.Subs)
_QUICK, _THOROUGH = 2_500, 100_000  # a unit of effort is about one interval operation
_RULES: tuple[Rule, ...] = (
    algebra.by_precision,
    algebra.by_facts,
    algebra.by_structure,
    renaming.by_bounded_sum,
    constraints.by_short_constraints,
    constraints.by_constraints,
    constraints.by_box_alone,
    constraints.by_gaps,
    algebra.by_roots,
    algebra.by_identity,
    algebra.by_kinks,
    algebra.by_terms,
    algebra.by_logarithms,
    algebra.by_factors,
    inverses.by_lambert,
    algebra.by_squares,
    algebra.by_leading_term,
    renaming.by_period,
    renaming.by_fractional_part,
    renaming.by_whole_powers,
    renaming.by_argument,
    renaming.by_symmetry,
    slopes.by_slopes,
    pieces.by_stationary_points,
    pieces.by_subdivision,
)


def sign(expr: sp.Expr, domain: Domain, thorough: bool = False) -> Sign | None:
    """The relation to 0 that provably holds at every point of the domain where `expr` is defined; None if unknown."""
    signs = range_of(expr, domain.spans).signs
    if len(signs) > 1:
        signs = _quickly(expr, tuple(domain.spans.items()), domain.constraints)
    if len(signs) > 1 and thorough and not calling_out.get():
        signs &= careful_prover().deepening(goal_for(expr, domain))
    return next((op for op in _STRONGEST_FIRST if signs <= SIGNS_OF[op]), None) if signs else None


@lru_cache(maxsize=4096)
def _quickly(expr: sp.Expr, spans: tuple[tuple[sp.Symbol, Span], ...], facts: tuple[Relation, ...]) -> Signs:
    goal = goal_for(expr, Domain(dict(spans), facts))
    return Prover(_RULES, _QUICK, thorough=False).signs(replace(goal, depth=2, cut_below=0))


def careful_prover() -> Prover:
    return Prover(_RULES, _THOROUGH, thorough=True)


def goal_for(expr: sp.Expr, domain: Domain) -> Goal:
    """Each integral, sum or root becomes a symbol with its range, since the rules do not know bound variables."""
    domain = domain.including(expr.free_symbols)
    facts = (fact for fact in (*domain.constraints, *guards(expr)) if not fact.lhs.has(*BINDERS))
    expr, box = evaluated(expr), dict(domain.spans)
    for index, node in enumerate(reversed(list(sp.ordered(expr.atoms(*BINDERS))))):  # the outermost first
        if expr.has(node):
            stand_in = sp.Symbol(f"[{index}]", real=True)
            expr, box[stand_in] = expr.xreplace({node: stand_in}), span_of(range_of(node, domain.spans))
    return Goal(expr, box, tuple(facts), depth=12, cut_below=99)
