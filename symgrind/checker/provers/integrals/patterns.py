"""What the tables of integrals and of series share: fitting an entry's symbols, and showing that a value exists."""

from __future__ import annotations

from collections.abc import Iterable

import sympy as sp

from symgrind.checker.expressions.definedness import reality
from symgrind.checker.numerics.balls import ball_at
from symgrind.checker.provers.limits.parameters import Parameters


def solved(slots: Iterable[tuple[sp.Expr, sp.Expr]], given: Parameters) -> dict[sp.Symbol, sp.Expr] | None:
    """Values of the symbols on the left, in which those sides are linear, that make each pair equal throughout."""
    values: dict[sp.Symbol, sp.Expr] = {}
    waiting = list(slots)
    while waiting:
        wanted, own = waiting.pop(min(range(len(waiting)), key=lambda i: len(waiting[i][0].free_symbols - set(values))))
        free, rest = wanted.free_symbols - set(values), wanted.xreplace(values)
        if len(free) > 1 or not (free or given.shows(rest - own, "=")):
            return None
        for symbol in free:
            values[symbol] = (own - rest.xreplace({symbol: sp.S.Zero})) / rest.diff(symbol)
    return values


def is_real(expr: sp.Expr, given: Parameters) -> bool:
    """Whether it is shown to have a value throughout. A formula for an integral can fail where the integral exists."""
    if not expr.free_symbols:
        return ball_at(expr, {}, 128) is not None
    if not expr.args:
        return True
    if not all(is_real(arg, given) for arg in expr.args if isinstance(arg, sp.Expr)):
        return False
    if expr.is_Pow and given.shows(expr.exp, ">") and given.shows(expr.base, ">="):
        return True
    needs = reality(expr)
    return needs is not None and all(given.shows(u, op) for u, op in needs)
