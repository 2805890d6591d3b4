"""Putting expressions for symbols, with care for the variables that integrals, limits and derivatives bind."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.model.roots import Root

Rule = tuple[sp.Expr, sp.Expr]
Builder = Callable[[sp.Basic, Sequence[sp.Basic]], sp.Basic]
_BINDERS = (sp.Integral, sp.Sum, sp.Product, sp.Limit, Root)


def rebuilt_by_sympy(node: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    if isinstance(node, sp.Derivative):  # not doit(), which would also trust SymPy with integrals
        return args[0].replace(sp.Derivative, sp.diff).diff(*node.variable_count)
    return node.func(*args)


def rebuilt_as_written(node: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    """The node with other parts, and no rewriting."""
    evaluates = (
        node.is_Add or node.is_Mul or node.is_Pow or node.is_Relational or node.is_Function or node.is_Derivative
    )
    is_unknown = isinstance(node, sp.core.function.AppliedUndef | sp.logic.boolalg.Boolean) and not node.is_Relational
    return node.func(*args, evaluate=False) if evaluates and not is_unknown else node.func(*args)


def exchanged(expr: sp.Basic, parts: Mapping[sp.Basic, sp.Basic]) -> sp.Basic:
    """Exchange parts wherever they stand, bound or not. The rest stays as written, so that its domain does not grow."""
    if expr in parts:
        return parts[expr]
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(lambda entry: exchanged(entry, parts))
    args = [exchanged(arg, parts) for arg in expr.args]
    return expr if all(map(operator.is_, args, expr.args)) else rebuilt_as_written(expr, args)


def put(expr: sp.Basic, values: Mapping[sp.Expr, sp.Expr], build: Builder = rebuilt_by_sympy) -> sp.Basic:
    """Replace all keys at once. A key that is no symbol is matched as SymPy's `subs` matches it.

    `build` makes each changed node from its new parts. It takes a derivative whose variable is to be replaced.
    """
    stand_ins = {key: sp.Dummy(real=True) for key in values if not key.is_Symbol}
    for key, dummy in stand_ins.items():
        expr = exchanged(expr, {key: dummy})
        if key.free_symbols <= expr.free_symbols and not key.is_Derivative:
            expr = expr.subs(key, dummy)
    return _put(expr, {stand_ins.get(key, key): value for key, value in values.items()}, build)


def _put(expr: sp.Basic, values: Mapping[sp.Symbol, sp.Expr], build: Builder) -> sp.Basic:
    if expr.is_Symbol:
        return values.get(expr, expr)
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(lambda entry: _put(entry, values, build))
    if isinstance(expr, sp.Derivative):
        return _put_in_derivative(expr, values, build)
    if isinstance(expr, _BINDERS):
        return _put_in_binder(expr, values, build)
    args = [_put(arg, values, build) for arg in expr.args]
    return expr if all(map(operator.is_, args, expr.args)) else build(expr, args)


def _put_in_derivative(expr: sp.Derivative, values: Mapping[sp.Symbol, sp.Expr], build: Builder) -> sp.Expr:
    """The function is put in before it is differentiated, and the variable after."""
    after = {key: value for key, value in values.items() if key in expr.variables}
    function = _put(expr.expr, {key: value for key, value in values.items() if key not in after}, build)
    if not after:
        return sp.Derivative(function, *expr.variable_count, evaluate=False)
    taken = None if function.is_Symbol and function not in after else build(expr, [function])
    if taken is None or taken == expr:
        raise InputError(f"the derivative of {function} cannot be evaluated; give the formula for {function} first")
    return _put(taken, after, build)


def _put_in_binder(expr: sp.Expr, values: Mapping[sp.Symbol, sp.Expr], build: Builder) -> sp.Expr:
    """The bound variable keeps its place. A formula that is put in may use it, and so `y` may vary with `t`."""
    if isinstance(expr, sp.Limit | Root):
        function, variable, *ends = expr.args
        inside = _put(function, {key: value for key, value in values.items() if key != variable}, build)
        return expr.func(inside, variable, *(_put(end, values, build) for end in ends))
    inside = _put(expr.function, {key: value for key, value in values.items() if key not in expr.variables}, build)
    limits = ((variable, *(_put(end, values, build) for end in ends)) for variable, *ends in expr.limits)
    return expr.func(inside, *limits)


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
