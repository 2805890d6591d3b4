"""Derivatives of formulas as they are written. They keep the order of products, and take a tenth of SymPy's time."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import sympy as sp

from symgrind.manuscript.graph.numerics import Transposed
from symgrind.read.functions import negative, power, product, reciprocal

_ONE, _TWO = sp.S.One, sp.Integer(2)


def _sum(*terms: sp.Expr) -> sp.Expr:
    return sp.Add(*terms, evaluate=False)


def _call(function: type[sp.Function], argument: sp.Expr) -> sp.Expr:
    return function(argument, evaluate=False)


def _arcsine(u: sp.Expr) -> sp.Expr:
    return power(_sum(_ONE, negative(power(u, _TWO))), -sp.S.Half)


_OUTER: dict[object, Callable[[sp.Expr], sp.Expr]] = {
    sp.exp: lambda u: _call(sp.exp, u),
    sp.log: reciprocal,
    sp.sin: lambda u: _call(sp.cos, u),
    sp.cos: lambda u: negative(_call(sp.sin, u)),
    sp.tan: lambda u: power(_call(sp.cos, u), -_TWO),
    sp.cot: lambda u: negative(power(_call(sp.sin, u), -_TWO)),
    sp.sinh: lambda u: _call(sp.cosh, u),
    sp.cosh: lambda u: _call(sp.sinh, u),
    sp.tanh: lambda u: power(_call(sp.cosh, u), -_TWO),
    sp.asin: _arcsine,
    sp.acos: lambda u: negative(_arcsine(u)),
    sp.atan: lambda u: reciprocal(_sum(_ONE, power(u, _TWO))),
}


def slope(expr: sp.Expr, changes: Mapping[str, sp.Expr]) -> sp.Expr:
    """By the chain rule, given the derivative of each symbol that varies. Raises ValueError if a function has none."""
    if not expr.args:
        return changes.get(expr.name, sp.S.Zero) if expr.is_Symbol else sp.S.Zero
    inner = [slope(argument, changes) for argument in expr.args]
    varying = [n for n, part in enumerate(inner) if part is not sp.S.Zero]
    if not varying:
        return sp.S.Zero
    if expr.is_Add:
        return _sum(*(inner[n] for n in varying))
    if expr.is_Mul:
        return _sum(*(product(*expr.args[:n], inner[n], *expr.args[n + 1 :]) for n in varying))
    if expr.is_Pow:
        base, exponent = expr.args
        lowered = exponent - 1 if exponent.is_Rational else _sum(exponent, -_ONE)
        parts = product(exponent, power(base, lowered), inner[0]), product(expr, _call(sp.log, base), inner[1])
        return _sum(*(parts[n] for n in varying))
    if expr.func == Transposed:
        return Transposed(inner[0])
    if expr.func not in _OUTER:
        raise ValueError(f"{expr.func} has no derivative here")
    return product(_OUTER[expr.func](expr.args[0]), inner[0])
