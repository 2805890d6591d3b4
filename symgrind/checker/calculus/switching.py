"""Functions that switch between formulas, on a stretch where each deciding sign stays the same."""

from collections.abc import Callable
from functools import reduce

import sympy as sp

from symgrind.checker.calculus.outcomes import NotReal, OutOfReach
from symgrind.checker.calculus.parameters import SIGNS

SWITCHING = (sp.Piecewise, sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, sp.atan2)
_Sign = Callable[[sp.Expr], int]


def settled(node: sp.Expr, sign: _Sign) -> sp.Expr:
    """The formula that applies."""
    if isinstance(node, sp.Piecewise):
        for value, condition in node.args:
            if is_met(condition, lambda expr, op: sign(expr) in SIGNS[op]):
                return value
        raise NotReal("no piece applies there")
    if isinstance(node, sp.Max | sp.Min):
        wanted = 1 if isinstance(node, sp.Max) else -1
        return reduce(lambda best, other: other if sign(other - best) == wanted else best, node.args)
    first, side = node.args[0], sign(node.args[0])
    if isinstance(node, sp.atan2):
        if side:
            return side * sp.pi / 2 - sp.atan(node.args[1] / first)
        return {1: sp.S.Zero, -1: sp.pi, 0: sp.nan}[sign(node.args[1])]
    if isinstance(node, sp.Heaviside):
        return sp.Integer(int(side > 0)) if side else node.args[1]
    return side * first if isinstance(node, sp.Abs) else sp.Integer(side)


def is_met(condition: sp.Basic, holds: Callable[[sp.Expr, str], bool]) -> bool:
    """Decide the condition of a piece, given whether `expr op 0` for each comparison in it."""
    if isinstance(condition, sp.And | sp.Or):
        return (all if isinstance(condition, sp.And) else any)(is_met(part, holds) for part in condition.args)
    if isinstance(condition, sp.Not):
        return not is_met(condition.args[0], holds)
    if isinstance(condition, sp.core.relational.Relational):
        gap, op = condition.lhs - condition.rhs, condition.rel_op.replace("==", "=")
        infinite = [side * sp.sign(end) for side, end in zip((1, -1), condition.args, strict=True) if end.is_infinite]
        return holds(infinite[0] if len(infinite) == 1 else gap, op)
    if condition in (sp.true, sp.false):
        return bool(condition)
    raise OutOfReach(f"the condition {condition} is not understood")
