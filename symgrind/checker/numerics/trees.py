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
    return tuple(sorted(expr.free_symbols, key=lambda symbol: symbol.name))


@lru_cache(maxsize=8192)
def calls_in(expr: sp.Basic) -> tuple[tuple[sp.Expr, Function], ...]:
    """Each call of a function, inner ones first, with its record."""
    inner = dict.fromkeys(call for arg in expr.args for call in calls_in(arg))
    return (*inner, (expr, record)) if (record := record_of(expr)) else tuple(inner)
