"""Formulas inside a step: rewritten for algebra, but with unknown derivatives and waves at whole numbers kept."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symgrind.checker import rewritten, substituted, unknown_derivatives
from symgrind.model.nodes import kind_of
from symgrind.model.statements import Statement
from symgrind.model.substitution import exchanged

_WAVES = ("sin", "cos", "tan", "cot", "sec", "csc", "floor", "ceiling", "frac", "Mod")


def as_formula(expr: sp.Expr) -> sp.Expr:
    """Ready for SymPy's algebra. The derivative of one quantity by another stays as it is.

    So does sin(pi*n) for a whole n, as a step may move n or put a real value in its place.
    """
    if whole := _real_twins(*waves_in(expr)):
        return exchanged(as_formula(exchanged(expr, whole)), {real: n for n, real in whole.items()})
    unknown = {d: sp.Dummy(**kind_of(d)) for d in unknown_derivatives(expr)}
    if not unknown:
        return rewritten(expr)
    return rewritten(expr.xreplace(unknown)).xreplace({dummy: d for d, dummy in unknown.items()})


def put_in(expr: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """An unknown derivative keeps its name at a value of its variable, and at a number for its quantity."""
    inside = [wave for wave in waves_in(expr) if wave.has(*values)]
    if whole := inside and _real_twins(*inside, *values.values()):
        real = {exchanged(key, whole): exchanged(value, whole) for key, value in values.items()}
        return exchanged(put_in(exchanged(expr, whole), real), {twin: n for n, twin in whole.items()})
    formulas = [key for key, value in values.items() if not value.is_number]
    slopes = [d for d in unknown_derivatives(expr) if d not in values and not d.expr.has(*formulas, sp.Derivative)]
    names = {d: sp.Dummy(**kind_of(d)) for d in slopes}
    return substituted(exchanged(expr, names), values).xreplace({name: d for d, name in names.items()})


def slopes_in(statement: Statement) -> list[sp.Derivative]:
    """The derivatives, in any of its parts, that no formula determines."""
    return [slope for part in statement.parts for slope in unknown_derivatives(part)]


def factor_without(expr: sp.Expr, symbol: sp.Symbol) -> sp.Expr:
    """The factor that all its terms share, and that does not hold the symbol: b for b*x**2 + b."""
    return sp.factor_terms(expr).as_independent(symbol, as_Add=False)[0]


def is_further(node: sp.Expr, slope: sp.Expr) -> bool:
    """Whether it is a higher derivative of the same quantity."""
    is_alike = node.is_Derivative and slope.is_Derivative and node.expr == slope.expr
    return bool(is_alike and node.derivative_count > slope.derivative_count)


def waves_in(expr: sp.Expr) -> list[sp.Expr]:
    """The parts that would be rewritten at whole numbers."""
    calls = [call for call in expr.atoms(sp.Function) if type(call).__name__ in _WAVES]
    return calls + [power for power in expr.atoms(sp.Pow) if power.base.is_Number and power.base.is_negative]


def _real_twins(*formulas: sp.Expr) -> dict[sp.Symbol, sp.Dummy]:
    return {n: sp.Dummy(real=True) for formula in formulas for n in formula.free_symbols if n.is_integer}
