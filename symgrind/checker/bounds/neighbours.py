"""Calls on the zero test and on limits. Both ask for signs in turn, which are then found in the quick way only."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

import sympy as sp

from symgrind.checker.bounds.ranges import Box
from symgrind.checker.domain import Domain
from symgrind.model.statements import Relation
from symgrind.running.time_limits import attempt

T = TypeVar("T")
calling_out = ContextVar("calling_out", default=False)
_SECONDS = 2.0


def proved_zero(expr: sp.Expr, box: Box, constraints: tuple[Relation, ...] = ()) -> bool:
    from symgrind.checker.identity import is_zero

    return bool(_call(is_zero, expr, Domain(box, constraints)))


def proved_limit(expr: sp.Expr, variable: sp.Symbol, end: sp.Expr, side: int, box: Box) -> sp.Expr | None:
    """The limit from above (1) or below (-1), for all values of the other symbols. It may be infinite."""
    from symgrind.checker.calculus.limits import one_sided
    from symgrind.checker.calculus.outcomes import NoClosedForm
    from symgrind.checker.calculus.parameters import Parameters

    others = Domain({symbol: span for symbol, span in box.items() if symbol != variable})
    try:
        return _call(one_sided, expr, variable, end, side, Parameters(others))
    except NoClosedForm:
        return None


def leading_term(expr: sp.Expr, variable: sp.Symbol, end: sp.Expr, side: int) -> tuple[int, int | None] | None:
    """For one symbol: the sign close enough to the end, and the order of the zero there if it is whole."""
    from symgrind.checker.calculus.asymptotics import GROWING, Scale
    from symgrind.checker.calculus.germs import Germ
    from symgrind.checker.calculus.limits import approach
    from symgrind.checker.calculus.outcomes import NoClosedForm
    from symgrind.checker.calculus.parameters import Parameters

    def work(expr: sp.Expr) -> tuple[int, int | None]:
        scale = Scale(Parameters(Domain()))
        germ = Germ(scale, variable, approach(end, side)).of(expr)
        base, power = scale.leading(germ)[1].as_base_exp()
        return scale.sign(germ), -int(power) if base == GROWING and power.is_Integer and power < 0 else None

    try:
        return _call(work, expr)
    except NoClosedForm:
        return None


def _call(work: Callable[..., T], expr: sp.Expr, *args: Any) -> T | None:
    token = calling_out.set(True)
    try:
        return attempt(_SECONDS, work, expr, *args)
    finally:
        calling_out.reset(token)
