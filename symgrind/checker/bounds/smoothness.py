"""What makes a formula continuous in a variable, and where it may then fail to be analytic."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from symgrind.checker.guards import derivative

Need = tuple[sp.Expr, str]  # an expression, and its relation to 0
_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.tanh, sp.sech, sp.atan, sp.asinh, sp.erf, sp.erfc, sp.erfi)
# An inequality that is not strict marks the edge of a function's source: continuous there, but with no derivative.
_NEEDS = {
    **dict.fromkeys((sp.log, sp.gamma, sp.loggamma), lambda u: [(u, ">")]),
    **dict.fromkeys((sp.tan, sp.sec), lambda u: [(sp.cos(u), "!=")]),
    **dict.fromkeys((sp.cot, sp.csc), lambda u: [(sp.sin(u), "!=")]),
    **dict.fromkeys((sp.coth, sp.csch, sp.acot, sp.sign, sp.Heaviside, sp.Ei), lambda u: [(u, "!=")]),
    **dict.fromkeys((sp.asin, sp.acos), lambda u: [(1 - u, ">="), (1 + u, ">=")]),
    sp.atanh: lambda u: [(1 - u, ">"), (1 + u, ">")],
    sp.acosh: lambda u: [(u - 1, ">=")],
    sp.factorial: lambda u: [(u + 1, ">")],
}


@dataclass(frozen=True)
class Smoothness:
    """Where the `needs` hold it is continuous. Off the zeros of `kinks` it is analytic, and `slope` is right."""

    needs: tuple[Need, ...]
    kinks: tuple[sp.Expr, ...]


@lru_cache(maxsize=4096)
def slope(expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    return derivative(expr, variable)


@lru_cache(maxsize=4096)
def smoothness(expr: sp.Expr, variable: sp.Symbol | None) -> Smoothness | None:
    """Of the parts that hold the variable, or of all parts if it is None. None for a function of unknown habits."""
    if not expr.args or (variable is not None and not expr.has(variable)):
        return Smoothness((), ())
    own = own_smoothness(expr, variable)
    parts = [own, *(smoothness(arg, variable) for arg in expr.args)] if own else [None]
    if None in parts:
        return None
    needs = dict.fromkeys(need for part in parts if part for need in part.needs)
    return Smoothness(tuple(needs), tuple(dict.fromkeys(kink for part in parts if part for kink in part.kinks)))


def own_smoothness(node: sp.Expr, variable: sp.Symbol | None = None) -> Smoothness | None:
    """Of the outermost operation alone."""
    first = node.args[0]
    needs: list[Need] = []
    kinks: list[sp.Expr] = []
    if node.is_Pow:
        if node.exp.is_Integer:
            needs = [] if node.exp > 0 else [(first, "!=")]
        else:
            needs = [(first, ">=" if node.exp.is_Rational and node.exp > 0 else ">")]
    elif isinstance(node, sp.LambertW):
        if node.args[1:] not in ((), (-1,)):
            return None
        # SymPy's formula for the derivative divides by the argument.
        needs, kinks = [(first + sp.exp(-1), ">=")] + [(-first, ">")] * (len(node.args) - 1), [first]
    elif isinstance(node, sp.Abs):
        kinks = [first]
    elif isinstance(node, sp.Max | sp.Min):
        kinks = [a - b for i, a in enumerate(node.args) for b in node.args[:i]]
    elif isinstance(node, sp.polygamma) and first.is_Integer and first >= 0:
        needs = [(node.args[1], ">")]
    elif type(node) in _NEEDS:
        needs = _NEEDS[type(node)](first)
    elif not (node.is_Add or node.is_Mul or isinstance(node, _ENTIRE)):
        return None
    return Smoothness(tuple(needs), (*kinks, *(part for part, op in needs if op == ">=")))
