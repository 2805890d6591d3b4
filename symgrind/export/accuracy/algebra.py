"""SymPy's own algebra, kept from swelling.

Its polynomials take exp(14387*x) for the 14387th power of exp(x). So they are shown symbols in place of functions.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import sympy as sp

from symgrind.checker import size

_LARGEST = 60  # nodes
_HIGHEST_POWER = 8
_GENERATORS = 6


def on_polynomials(work: Callable[[sp.Expr], sp.Expr], expr: sp.Expr) -> sp.Expr:
    """The work is left undone if it might take long."""
    names: dict[sp.Expr, sp.Symbol] = {}

    def hidden(part: sp.Expr) -> sp.Expr:
        if part.is_Add or part.is_Mul:
            return part.func(*map(hidden, part.args))
        if part.is_Pow and part.exp.is_Integer and abs(part.exp) <= _HIGHEST_POWER:
            return hidden(part.base) ** part.exp
        return part if part.is_Rational else names.setdefault(part, sp.Symbol(f"g{len(names)}"))

    plain = hidden(expr)
    if size(plain) > _LARGEST or len(names) > _GENERATORS or _degree(plain) > 2 * _HIGHEST_POWER:
        return expr
    return work(plain).xreplace({name: part for part, name in names.items()})


def _degree(expr: sp.Expr) -> int:
    if expr.is_Pow:
        return _degree(expr.base) * abs(int(expr.exp))
    degrees = list(map(_degree, expr.args))
    return sum(degrees) if expr.is_Mul else max(degrees, default=int(expr.is_Symbol))


@lru_cache(maxsize=1024)
def plain_ratio(ratio: sp.Expr) -> sp.Expr:
    return ratio if not ratio.has(sp.Add) else on_polynomials(sp.cancel, ratio)
