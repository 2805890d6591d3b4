"""A real formula, continued into the complex plane. Its ball is finite only where that continuation is analytic."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from flint import acb, arb

from symgrind.checker.numerics.balls import BALLS, RealBalls, by_flint, real_power, signs_of_ball
from symgrind.checker.numerics.conditions import Signs, Undefined, Unknown, Unsure
from symgrind.checker.numerics.evaluator import template
from symgrind.functions import Function


def _off_cut(value: Any) -> None:
    if not (value.real > 0 or not value.imag.contains(0)):
        raise Unsure


class _Continuation(RealBalls):
    """The parts that do not hold the variable stay real balls, and so may have kinks."""

    def power(self, node: sp.Expr) -> Callable[[Any, Any], Any]:
        def raised(base: Any, exponent: Any) -> Any:
            if isinstance(base, arb) and isinstance(exponent, arb):
                return real_power(base, exponent)
            if node.exp.is_Integer:
                return base**node.exp.p
            _off_cut(base)
            return acb(base) ** exponent

        return raised

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., Any]:
        real, cuts = BALLS.function(record, args), template(record.branch_cuts, args)

        def continued(*values: Any) -> Any:
            if all(isinstance(value, arb) for value in values):
                return real(*values)
            if record.seamless or template(record.jumps, args):
                raise Unknown(record.name)
            if not record.flint:
                return self.indirectly(record, args, *values)
            for cut in cuts:
                _off_cut(self(cut, dict(zip(args, values, strict=True))))
            try:
                return by_flint(record, *record.with_variable(values, acb(values[record.variable])))
            except (AttributeError, TypeError):
                raise Unknown(record.name) from None

        return continued

    def signs(self, value: Any) -> Signs:
        if not isinstance(value, arb):
            raise Unknown("a formula in pieces")
        return signs_of_ball(value)


_CONTINUATION = _Continuation()


def continued(expr: sp.Expr, x: sp.Symbol, z: acb) -> acb:
    """The value for x = z. Raises Unknown for a function that cannot be continued."""
    try:
        return acb(_CONTINUATION(expr, {x: z}))
    except (Unsure, Undefined):
        return acb(arb.nan(), arb.nan())
