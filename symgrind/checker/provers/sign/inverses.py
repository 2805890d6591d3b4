"""A comparison with an inverse function, turned into one with the function itself."""

import sympy as sp

from symgrind.checker.numerics.conditions import ANY, Signs
from symgrind.checker.provers.sign.algebra import is_hopeless
from symgrind.checker.provers.sign.forms import linear_in
from symgrind.checker.provers.sign.goals import Goal, Prover


def by_lambert(prover: Prover, goal: Goal) -> Signs:
    """v exp(v) rises for v >= -1, so there W(u) - v has the sign of u - v exp(v)."""
    calls = goal.expr.atoms(sp.LambertW)
    if len(calls) != 1 or len((call := calls.pop()).args) != 1 or not prover.thorough or is_hopeless(goal):
        return ANY
    slope, rest = linear_in(goal.expr, call)
    if slope.has(call) or rest.has(call):
        return ANY
    value, direction = sp.expand_mul(-rest / slope), prover.partly(goal.about(slope, "strict"), 0.2)
    if direction not in ({1}, {-1}) or not prover.sparingly(0.2, Prover.shows, goal.about(value + 1), ">="):
        return ANY
    return prover.partly(goal.about(min(direction) * (call.args[0] - value * _exp(value))), 0.8)


def _exp(value: sp.Expr) -> sp.Expr:
    """With exp(k log b) as b**k, so that it can cancel against the same power elsewhere."""
    factors = []
    for term in sp.Add.make_args(value):
        log = next((factor for factor in sp.Mul.make_args(term) if isinstance(factor, sp.log)), None)
        factors.append(sp.exp(term) if log is None else log.args[0] ** (term / log))
    return sp.Mul(*factors)
