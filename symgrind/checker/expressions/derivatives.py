"""Derivatives by the chain rule, with each function's own derivative taken from its record."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import sympy as sp

from symgrind.checker.expressions.rewriting import instance, rebuilt
from symgrind.functions import Function, record_of
from symgrind.model.nodes import kind_of
from symgrind.model.quantity import Quantity
from symgrind.model.roots import Root
from symgrind.model.substitution import exchanged, put
from symgrind.notation.plain import to_text


@lru_cache(maxsize=4096)
def derivative(expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """The derivative away from kinks and jumps, with every part taken as real."""
    known: dict[sp.Expr, sp.Expr] = {}

    def of(node: sp.Expr) -> sp.Expr:
        if node not in known:
            known[node] = rule(node) if node.args else sp.S.One if node == variable else sp.S.Zero
        return known[node]

    def rule(node: sp.Expr) -> sp.Expr:
        if isinstance(node, sp.Piecewise):
            return sp.Piecewise(*((of(value), condition) for value, condition in node.args))
        if isinstance(node, Root):  # by implicit differentiation
            function, unknown = node.args[:2]
            rate = -derivative(function, variable) / derivative(function, unknown) if unknown != variable else sp.S.Zero
            return put(rate, {unknown: node}, rebuilt)
        if not (node.is_Add or node.is_Mul or node.is_Pow or node.is_Function) or node.is_Matrix:
            return node.diff(variable)
        args = node.args
        moving = [(i, slope) for i, arg in enumerate(args) if (slope := of(arg)) is not sp.S.Zero]
        if node.is_Add:
            return sp.Add(*(slope for _, slope in moving))
        if node.is_Mul:
            return sp.Add(*(sp.Mul(*args[:i], slope, *args[i + 1 :]) for i, slope in moving))
        if node.is_Pow:
            base, power = args
            lower = rebuilt(node, (base, power - 1)) if moving else None
            return sp.Add(*(slope * (node * sp.log(base) if i else power * lower) for i, slope in moving))
        return sp.Add(*(_partial(node, i) * slope for i, slope in moving))

    return of(expr)


def _partial(call: sp.Expr, place: int) -> sp.Expr:
    """It is nan if it has no closed form."""
    record = record_of(call)
    if record and record.derivative:
        return instance(record.derivative, call.args)[place]
    if not record or record.seamless:
        return call.fdiff(place + 1)
    return instance(_by_sympy(record, place), call.args)


@lru_cache(maxsize=256)
def _by_sympy(record: Function, place: int) -> Callable[..., sp.Expr]:
    def formula(*args: sp.Expr) -> sp.Expr:
        try:
            found = record.sympy(*args, evaluate=False).fdiff(place + 1)
        except sp.core.function.ArgumentIndexError:
            found = sp.nan
        if found is not sp.nan and not found.has(sp.Derivative, sp.Subs, sp.meijerg):
            return found
        return derivative(record.definition(*args), args[place]) if record.definition else sp.nan

    return formula


def unknown_derivatives(expr: sp.Basic) -> set[sp.Derivative]:
    """Derivatives of a paper's quantities that no formula determines, as in a differential equation."""
    if not (every := expr.atoms(sp.Derivative)):
        return every
    found = {d for d in every if d.expr.has(Quantity) and not d.expr.has(*d.variables)}
    return found | {d for d in every if found and d.expr.has(*found)}


def with_named_derivatives(expr: sp.Basic) -> sp.Basic:
    """Each unknown derivative as a variable of its own. Taken literally it would be 0."""
    names = {d: sp.Symbol(to_text(_in_order(d)), **kind_of(d)) for d in unknown_derivatives(expr)}
    return exchanged(expr, names) if names else expr


def _in_order(slope: sp.Derivative) -> sp.Derivative:
    """Mixed partial derivatives are equal, and so have one name."""
    is_mixed = len(slope.variable_count) > 1
    return sp.Derivative(slope.expr, *sp.ordered(slope.variables), evaluate=False) if is_mixed else slope
