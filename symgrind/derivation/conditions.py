"""The conditions that go with a formula from one line of a derivation to the next."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp

from symgrind.checker import Domain, guards, is_idle, normalised, own_span, with_named_derivatives
from symgrind.derivation.formulas import put_in
from symgrind.derivation.tasks import Stuck
from symgrind.model.nodes import is_complex
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation, symbols_of

Conditions = tuple[Relation, ...]


def merged(*groups: Iterable[Relation]) -> Conditions:
    return tuple(dict.fromkeys(condition for group in groups for condition in group))


def being_whole(value: sp.Expr) -> Relation:
    """The condition that a real value is a whole number."""
    return Relation(value, "<=", sp.floor(value, evaluate=False))


def closure(bounds: Iterable[Relation]) -> Conditions:
    """With equality allowed."""
    return tuple(replace(bound, op={"<": "<=", ">": ">="}.get(bound.op, bound.op)) for bound in bounds)  # type: ignore[arg-type]


def lost_guards(before: Iterable[sp.Expr], after: Iterable[sp.Expr], gaps: bool = False) -> Conditions:
    """Conditions under which the old formulas are real, and that the new ones no longer show: as x > 0 for log(x).

    A divisor that has cancelled leaves only a gap, which continuity fills; with `gaps`, those are kept too.
    """
    old, new = (merged(*(guards(with_named_derivatives(part)) for part in parts)) for parts in (before, after))
    lost = (guard for guard in old if guard not in new and (gaps or guard.op != "!="))
    return tuple(g for g in lost if all(isinstance(s, Quantity) for s in symbols_of(g)) and not is_idle(g, Domain()))


def conditions_with(conditions: Conditions, values: dict[sp.Expr, sp.Expr], used: Iterable[sp.Expr]) -> Conditions:
    """The conditions once values are put in. A value that is `used` must lie in the domain of its quantity."""
    limits = [bound for key in used if key.is_Symbol for bound in own_span(key).conditions(key)]
    kept = []
    for condition in (*conditions, *limits):
        changed = condition.map(lambda part: put_in(part, values))
        if changed == condition:
            kept.append(condition)
        elif not any(part.is_Matrix for part in changed.parts) and not _is_evident(changed, condition):
            kept.append(changed)
    return merged(kept)


def _is_evident(condition: Relation, origin: Relation) -> bool:
    if any(map(is_complex, condition.parts)) or (condition.op == "<<" and symbols_of(condition)):
        return False
    if condition.op == "<<":
        condition = Relation(abs(condition.lhs), "<", abs(condition.rhs))
    constraint = normalised(condition.map(with_named_derivatives))
    if constraint is None:
        return True
    value = constraint.lhs
    if not value.free_symbols and value.is_number:
        raise Stuck(f"the values that are put in break the condition {origin}")
    return is_idle(constraint, Domain.of(value.free_symbols))
