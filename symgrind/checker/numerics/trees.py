"""Plain facts about a formula's tree."""

from functools import lru_cache

import sympy as sp

from symgrind.functions import Function, record_of
from symgrind.model.roots import Root

CALCULUS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
BINDERS = (Root, *CALCULUS, sp.Derivative, sp.Subs)
INFINITE = (sp.oo, -sp.oo)
NOT_REAL = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I)


@lru_cache(maxsize=8192)
def size(expr: sp.Basic) -> int:
    return 1 + sum(map(size, expr.args))


@lru_cache(maxsize=8192)
def symbols_in(expr: sp.Expr) -> tuple[sp.Symbol, ...]:
    is_plain = expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function  # a shared part is then walked only once
    found = {symbol for arg in expr.args for symbol in symbols_in(arg)} if is_plain else expr.free_symbols
    return tuple(sorted(found, key=lambda symbol: symbol.name))


@lru_cache(maxsize=8192)
def nodes_in(expr: sp.Basic) -> tuple[sp.Basic, ...]:
    """The distinct subexpressions, each before its parts."""
    return tuple(dict.fromkeys((expr, *(node for arg in expr.args for node in nodes_in(arg)))))


@lru_cache(maxsize=8192)
def calls_in(expr: sp.Basic) -> tuple[tuple[sp.Expr, Function], ...]:
    """Each call of a function, inner ones first, with its record."""
    inner = dict.fromkeys(call for arg in expr.args for call in calls_in(arg))
    return (*inner, (expr, record)) if (record := record_of(expr)) else tuple(inner)


def variables_of(node: sp.Expr) -> tuple[sp.Symbol, ...]:
    """Of a derivative, integral, sum or limit."""
    return tuple(node.args[1:2] if isinstance(node, sp.Limit) else node.variables)
