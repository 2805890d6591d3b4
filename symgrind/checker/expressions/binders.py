"""Limits, integrals, sums and products as parts of a formula: finding them, taking them apart, replacing them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.derivatives import unknown_derivatives
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.numerics.trees import CALCULUS, variables_of
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged


@dataclass(frozen=True)
class Binder:
    """The outermost layer of a node, with a fresh variable that is free of the old one's assumptions and domain."""

    kind: type
    body: sp.Expr
    variable: sp.Symbol
    ends: tuple[sp.Expr, ...]  # the point of a limit; none for an indefinite integral

    @staticmethod
    def of(node: sp.Expr) -> Binder:
        if isinstance(node, sp.Limit):
            body, old, *ends = node.args[:3]
            whole = old.is_integer
        else:
            *inner, (old, *ends) = node.limits
            body = node.func(node.function, *inner) if inner else node.function
            whole = not isinstance(node, sp.Integral)
        fresh = sp.Dummy(old.name, **{"integer" if whole else "real": True}) if ends else old
        return Binder(type(node), exchanged(body, {old: fresh}), fresh, tuple(map(rewritten, ends)))


def outermost(expr: sp.Basic) -> Iterator[sp.Expr]:
    if isinstance(expr, CALCULUS):
        yield expr
    else:
        for arg in expr.args:
            yield from outermost(arg)


def crosses_slope(node: sp.Expr) -> bool:
    """Whether it, or a node inside it, runs along a derivative that no formula determines, as ∫ (du/dt) dt does."""
    return any(
        set(slope.variables) & set(variables_of(inner))
        for inner in node.atoms(*CALCULUS)
        for slope in unknown_derivatives(inner.args[0])
    )


def with_infinite_ranges(expr: sp.Expr) -> sp.Expr:
    """A limit of partial sums, products or integrals is by definition the one over the infinite range."""
    whole = {}
    for node in (node for node in outermost(expr) if isinstance(node, sp.Limit)):
        body, end, point, _ = node.args
        if point == sp.oo and isinstance(body, sp.Sum | sp.Product | sp.Integral) and len(body.limits) == 1:
            *others, high = body.limits[0]
            is_definition = not (end.is_integer and isinstance(body, sp.Integral))
            if is_definition and len(others) == 2 and high == end and not sp.Tuple(body.function, *others).has(end):
                whole[node] = body.func(body.function, (*others, sp.oo))
    return exchanged(expr, whole)


def presumed(expr: sp.Expr) -> list[Relation]:
    """What the parameters must meet for the formulas inside the nodes to be real anywhere."""
    found = []
    for node in outermost(expr):
        binder = Binder.of(node)
        inside = [guard for part in (binder.body, *binder.ends) for guard in guards(part)]
        inside += presumed(binder.body)
        found += [g for g in inside if not g.lhs.has(binder.variable, *CALCULUS)]
    return found


def counts_in(end: sp.Expr, symbol: sp.Symbol) -> bool:
    """Whether the end of a sum makes the symbol a whole number. It does not from inside floor() or ceiling()."""
    return not end.is_integer and (end == symbol or any(counts_in(part, symbol) for part in _parts(end)))


def _parts(node: sp.Basic) -> list[sp.Expr]:
    return [part for arg in node.args for part in ([arg] if isinstance(arg, sp.Expr) else _parts(arg))]
