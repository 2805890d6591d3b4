"""Buckingham's pi theorem as a rule: a homogeneous expression has all its signs where some positive symbols are 1.

Give each symbol a weight w, and multiply it by t**w. If all terms of each sum then gain the same power of t, and the
arguments of functions gain none, no sign changes. A formula in nine physical quantities often has just two ratios left.
"""

from __future__ import annotations

from functools import lru_cache

import sympy as sp
from flint import fmpq, fmpq_mat, fmpz_mat

from symgrind.checker.numerics.conditions import ANY, Signs
from symgrind.checker.numerics.ranges import Span
from symgrind.checker.numerics.trees import symbols_in
from symgrind.checker.provers.sign.goals import Final, Goal, Prover

_Weight = frozenset[tuple[sp.Symbol, fmpq]]  # a linear form in the weights of the symbols


def by_scaling(prover: Prover, goal: Goal) -> Signs:
    if len(goal.box) < 3 or not goal.expr.is_Add:
        return ANY
    units = _units(tuple(goal.box.items()), (goal.expr, *(constraint.lhs for constraint in goal.constraints)))
    if not units or (len(units) == 1 and not prover.thorough) or not prover.spend(goal.expr, 3):
        return ANY
    scaled = goal.putting(dict.fromkeys(units, sp.S.One))
    # One symbol less is no sure gain: it breaks a symmetry.
    return Final(prover.signs(scaled)) if len(units) > 1 else prover.partly(scaled, 0.2)


@lru_cache(maxsize=1024)
def _units(spans: tuple[tuple[sp.Symbol, Span], ...], exprs: tuple[sp.Expr, ...]) -> list[sp.Symbol]:
    """Positive symbols that scaling can bring to 1 all at once. It must map each span onto itself."""
    cones = [s for s, span in spans if not s.is_integer and all(e == 0 or e.is_infinite for e in (span.low, span.high))]
    positive = [s for s, span in spans if s in cones and span == Span(sp.S.Zero)]
    order = [*positive, *(symbol for symbol in cones if symbol not in positive)]
    rows = [dict(row) for row in frozenset().union(*(_weight(expr)[1] for expr in exprs))] or [{}]
    if not positive:
        return []
    whole, _ = fmpq_mat([[row.get(symbol, 0) for symbol in order] for row in rows]).numer_denom()
    basis, nullity = fmpz_mat(whole).nullspace()
    reduced = fmpq_mat(basis.transpose()).rref()[0].tolist()[:nullity]
    pivots = (next(place for place, entry in enumerate(row) if entry) for row in reduced)
    return [order[place] for place in pivots if place < len(positive)]


@lru_cache(maxsize=8192)
def _weight(expr: sp.Expr) -> tuple[_Weight, frozenset[_Weight]]:
    """The power of t that the expression gains, if all of the other forms are zero."""
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function) or isinstance(expr, sp.Piecewise):
        own = [frozenset({(symbol, fmpq(1))}) for symbol in symbols_in(expr)]
        return (own[0], frozenset()) if expr.is_Symbol else (frozenset(), frozenset(own))
    weights, demands = zip(*map(_weight, expr.args), strict=True)
    needs = frozenset().union(*demands)
    if expr.is_Add:
        return weights[0], needs | {_combined((weights[0], 1), (other, -1)) for other in weights[1:]}
    if expr.is_Mul:
        return _combined(*((weight, 1) for weight in weights)), needs
    if expr.is_Pow and expr.exp.is_Rational:
        return _combined((weights[0], fmpq(expr.exp.p, expr.exp.q))), needs
    return frozenset(), needs | set(weights)


def _combined(*terms: tuple[_Weight, fmpq | int]) -> _Weight:
    total: dict[sp.Symbol, fmpq] = {}
    for weight, factor in terms:
        for symbol, share in weight:
            total[symbol] = total.get(symbol, 0) + factor * share
    return frozenset(item for item in total.items() if item[1])
