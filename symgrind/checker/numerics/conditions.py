"""Comparisons with zero, and the conditions of a formula in pieces."""

from collections.abc import Callable, Iterable

import sympy as sp

Signs = frozenset[int]
ANY, POSITIVE, ZERO, NONE = Signs((-1, 0, 1)), Signs((1,)), Signs((0,)), Signs()
# The signs of x for which `x op 0` holds. SymPy spells equality "==".
SIGNS_OF = {
    op: Signs(signs)
    for op, signs in {">": [1], ">=": [0, 1], "<": [-1], "<=": [-1, 0], "=": [0], "==": [0], "!=": [-1, 1]}.items()
}


class NoValue(Exception):
    """There are no error bounds to give."""


class Undefined(NoValue):
    """Certainly not a real number."""


class Unsure(NoValue):
    """More digits or a narrower ball might tell."""


class Unknown(NoValue):
    """A function that has no error bounds here."""


def possible_pieces(node: sp.Piecewise, signs_of: Callable[[sp.Expr, sp.Expr], Iterable[int]]) -> list[sp.Expr | None]:
    """The pieces that may apply, given the signs that a - b may take in each comparison of a with b.

    None stands last if it may be that no piece applies.
    """
    found: list[sp.Expr | None] = []
    for value, condition in node.args:
        truths = _truths(condition, signs_of)
        if True in truths:
            found.append(value)
        if False not in truths:
            return found
    return [*found, None]


def _truths(condition: sp.Basic, signs_of: Callable[[sp.Expr, sp.Expr], Iterable[int]]) -> set[bool]:
    if condition.is_Relational:
        if all(side.is_Rational for side in condition.args):  # which no ball around 7/3 could settle
            return {sp.sign(condition.lhs - condition.rhs) in SIGNS_OF[condition.rel_op]}
        ends = [
            side * (1 if end > 0 else -1) for side, end in zip((1, -1), condition.args, strict=True) if end.is_infinite
        ]
        return {sign in SIGNS_OF[condition.rel_op] for sign in (ends if len(ends) == 1 else signs_of(*condition.args))}
    if isinstance(condition, sp.Not):
        return {not truth for truth in _truths(condition.args[0], signs_of)}
    if not isinstance(condition, sp.And | sp.Or):
        if condition in (sp.true, sp.false):
            return {bool(condition)}
        raise Unknown(type(condition).__name__)
    # One part can settle it, even if another has no value: as in (x > 0) & (log(x) > 1), in either order.
    decisive, truths, failure = isinstance(condition, sp.Or), set(), None
    for part in condition.args:
        try:
            found = _truths(part, signs_of)
        except NoValue as reason:
            failure = reason
            continue
        if found == {decisive}:
            return found
        truths |= found
    if failure:
        raise failure
    return truths
