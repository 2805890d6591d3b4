"""Putting expressions for symbols, with care for the variables that integrals, limits and derivatives bind."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.model.roots import Root

Rule = tuple[sp.Expr, sp.Expr]
_BINDERS = (sp.Integral, sp.Sum, sp.Product, sp.Limit, Root)


def put(expr: sp.Basic, values: Mapping[sp.Expr, sp.Expr]) -> sp.Basic:
    """Replace all keys at once. A key that is no symbol is matched as SymPy's `subs` matches it."""
    stand_ins = {key: sp.Dummy(real=True) for key in values if not key.is_Symbol}
    for key, dummy in stand_ins.items():
        expr = expr.xreplace({key: dummy}).subs(key, dummy)
    return _put(expr, {stand_ins.get(key, key): value for key, value in values.items()})


def _put(expr: sp.Basic, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    if expr.is_Symbol:
        return values.get(expr, expr)
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(lambda entry: _put(entry, values))
    if not expr.args:
        return expr
    if isinstance(expr, sp.Derivative):
        return _put_in_derivative(expr, values)
    if isinstance(expr, _BINDERS):
        return _put_in_binder(expr, values)
    args = tuple(_put(arg, values) for arg in expr.args)
    return expr if args == expr.args else expr.func(*args)


def _put_in_derivative(expr: sp.Derivative, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The function is put in before it is differentiated, and the variable after."""
    after = {key: value for key, value in values.items() if key in expr.variables}
    function = _put(expr.expr, {key: value for key, value in values.items() if key not in after})
    if not after:
        return sp.Derivative(function, *expr.variable_count, evaluate=False)
    if function.is_Symbol and function not in after:
        raise InputError(f"the derivative of {function} cannot be evaluated; give the formula for {function} first")
    inner_taken = function.replace(sp.Derivative, sp.diff)  # not doit(), which would also trust SymPy with integrals
    return _put(inner_taken.diff(*expr.variable_count), after)


def _put_in_binder(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The bound variable keeps its place. A formula that is put in may use it, and so `y` may vary with `t`."""
    if isinstance(expr, sp.Limit | Root):
        function, variable, *ends = expr.args
        inside = _put(function, {key: value for key, value in values.items() if key != variable})
        return expr.func(inside, variable, *(_put(end, values) for end in ends))
    inside = _put(expr.function, {key: value for key, value in values.items() if key not in expr.variables})
    return expr.func(inside, *((variable, *(_put(end, values) for end in ends)) for variable, *ends in expr.limits))


def in_order(rules: Sequence[Rule]) -> list[Rule]:
    """Facts that hold together, sorted so that each is put in after those whose right sides use it."""
    keys = [key for key, _ in rules]
    for key in keys:
        if keys.count(key) > 1:
            raise InputError(f"{key} is given twice; keep one")
    users = {i: [j for j, (_, value) in enumerate(rules) if _uses(value, key)] for i, key in enumerate(keys)}
    for i, key in enumerate(keys):  # a compound key must be matched before its symbols are replaced
        users[i] += [j for j, other in enumerate(keys) if j != i and other.has(key) and i not in users[j]]
    try:
        return [rules[i] for i in TopologicalSorter(users).static_order()]
    except CycleError as error:
        names = ", ".join(sorted({str(keys[i]) for i in error.args[1]}))
        raise InputError(f"what is given for {names} goes in a circle; leave one out, or use substitute()") from None


def _uses(value: sp.Expr, key: sp.Expr) -> bool:
    return bool(key in value.free_symbols if key.is_Symbol else value.has(key))
