"""Conditions that add nothing to the others."""

from collections.abc import Sequence

from symgrind.checker.expressions.derivatives import with_named_derivatives
from symgrind.checker.expressions.domain import Domain, normalised
from symgrind.checker.numerics.conditions import SIGNS_OF
from symgrind.checker.numerics.trees import size, symbols_in
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.model.statements import Relation

_LONGEST = 40  # nodes; longer conditions are kept unexamined, which is always sound


def is_implied(constraint: Relation, domain: Domain) -> bool:
    """Whether a quick look shows that `expr op 0` holds all over the domain."""
    if constraint.op == "=":
        return bool(constraint.lhs == 0)
    if constraint in domain.constraints:
        return True
    allowed = SIGNS_OF[constraint.op]
    return quick_signs(constraint.lhs, domain.including(symbols_in(constraint.lhs)), allowed) <= allowed


def is_idle(constraint: Relation, domain: Domain) -> bool:
    """Whether it is a true statement about a constant; or short, and implied."""
    if not symbols_in(constraint.lhs) and normalised(constraint) is None:
        return True
    return size(constraint.lhs) <= _LONGEST and is_implied(constraint, domain)


def essential(conditions: Sequence[Relation]) -> tuple[Relation, ...]:
    """Without those that plainly follow from shorter ones. A derivation would otherwise gather dozens."""
    kept, domain = set(), Domain()
    for condition in sorted(conditions, key=lambda c: size(c.lhs) + size(c.rhs)):
        named = condition.map(with_named_derivatives)
        constraint = normalised(named)
        if constraint and not is_idle(constraint, domain):
            kept.add(condition)
            domain = domain.where(named)
    return tuple(condition for condition in conditions if condition in kept)
