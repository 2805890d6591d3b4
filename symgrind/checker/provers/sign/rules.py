"""The signs that an expression can take on a domain: the rules in their order, and the effort that they may spend."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import sympy as sp

from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.numerics.conditions import ANY, Signs
from symgrind.checker.numerics.ranges import Span, range_of
from symgrind.checker.numerics.spans import span_of
from symgrind.checker.numerics.trees import BINDERS
from symgrind.checker.provers.sign import (  # keep
    algebra,
    constraints,
    inverses,
    scaling,
    slopes,
    subdivision,
    variables,
)
from symgrind.checker.provers.sign.goals import Aim, Goal, Prover, Rule
from symgrind.model.statements import Relation

_QUICK = 2_500  # a unit of effort is about one interval operation
RULES: tuple[Rule, ...] = (
    algebra.by_precision,
    algebra.by_facts,
    algebra.by_structure,
    scaling.by_scaling,
    variables.by_image,
    variables.by_bounded_sum,
    constraints.by_short_constraints,
    constraints.by_constraints,
    constraints.by_box_alone,
    constraints.by_gaps,
    algebra.by_roots,
    algebra.by_identity,
    algebra.by_kinks,
    algebra.by_terms,
    algebra.by_logarithms,
    subdivision.by_one_turn,
    algebra.by_factors,
    inverses.by_lambert,
    algebra.by_squares,
    algebra.by_leading_term,
    variables.by_period,
    variables.by_fractional_part,
    variables.by_whole_powers,
    variables.by_argument,
    algebra.by_discriminant,
    variables.by_order,
    variables.by_orthants,
    slopes.by_slopes,
    subdivision.by_stationary_points,
    subdivision.by_subdivision,
)


def quick_signs(expr: sp.Expr, domain: Domain, hoped: Signs = ANY) -> Signs:
    """A set that holds each sign that `expr` takes where it is defined on the domain, found with little effort."""
    signs = range_of(expr, domain.spans).signs
    if len(signs) == 1 or (hoped != ANY and signs <= hoped):
        return signs
    return _quickly(expr, tuple(domain.spans.items()), domain.constraints, hoped) or ANY


@lru_cache(maxsize=4096)
def _quickly(
    expr: sp.Expr, spans: tuple[tuple[sp.Symbol, Span], ...], facts: tuple[Relation, ...], hoped: Signs
) -> Signs:
    goal = goal_for(expr, Domain(dict(spans), facts))
    aim: Aim = "weak" if len(hoped) == 2 and 0 in hoped else "strict"
    return Prover(RULES, _QUICK).signs(replace(goal, depth=2, cut_below=0, hoped=hoped, aim=aim))


def goal_for(expr: sp.Expr, domain: Domain) -> Goal:
    """Each integral, sum or root becomes a symbol with its range, as the rules know nothing of bound variables."""
    domain = domain.including(expr.free_symbols)
    facts = (fact for fact in (*domain.constraints, *guards(expr)) if not fact.lhs.has(*BINDERS))
    expr, box = rewritten(expr), dict(domain.spans)
    for index, node in enumerate(reversed(list(sp.ordered(expr.atoms(*BINDERS))))):  # the outermost first
        if expr.has(node):
            stand_in = sp.Symbol(f"[{index}]", real=True)
            expr, box[stand_in] = expr.xreplace({node: stand_in}), span_of(range_of(node, domain.spans))
    return Goal(expr, box, tuple(facts), depth=12, cut_below=99)
