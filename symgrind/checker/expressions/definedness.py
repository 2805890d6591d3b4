"""Where a formula, as written, has a value; where it is smooth; and where it changes from one formula to another."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.rewriting import instance
from symgrind.checker.numerics.conditions import SIGNS_OF, possible_pieces
from symgrind.checker.numerics.trees import CALCULUS, INFINITE, calls_in
from symgrind.functions import Branches, Condition, Function, record_of
from symgrind.model.nodes import is_complex
from symgrind.model.roots import Root
from symgrind.model.statements import Relation

# Inside these, whether a part must be defined depends on a condition or on a bound variable.
_CLOSED = (*CALCULUS, Root, sp.Piecewise, sp.LaplaceTransform, sp.InverseLaplaceTransform)


@lru_cache(maxsize=8192)
def guards(expr: sp.Basic) -> tuple[Relation, ...]:
    """Conditions, each with 0 on the right, that hold wherever the formula as written is a real number.

    They are necessary, but not always enough: the poles of gamma, and the insides of pieces, have none. A derivative
    is taken off the kinks of its function, and `methods/kinks.py` looks at those.
    """
    if not expr.args or isinstance(expr, _CLOSED):
        return ()
    if isinstance(expr, sp.Derivative):
        own: list[tuple[sp.Expr, Any]]
        parts, own = [expr.expr], [(u, "!=") for u in kinks_under(expr)]
    else:
        parts, own = expr if isinstance(expr, sp.MatrixBase) else expr.args, _own_domain(expr)
    found = (
        Relation(_bare(u, op), op, sp.S.Zero) for u, op in own if not (u.is_Rational and sp.sign(u) in SIGNS_OF[op])
    )
    real = (guard for guard in found if not is_complex(guard.lhs))  # `real_parts` has the conditions for the others
    return tuple(dict.fromkeys((*(guard for part in parts for guard in guards(part)), *real)))


def _own_domain(node: sp.Basic) -> list[tuple[sp.Expr, Any]]:
    if record := record_of(node):
        return record.domain(*map(rewritten, node.args))
    if not node.is_Pow:
        return []
    exponent = rewritten(node.exp)
    if exponent.is_number and exponent.is_integer is False:
        return [(rewritten(node.base), ">" if exponent.is_negative else ">=")]
    return [(rewritten(node.base), "!=")] if exponent.is_nonpositive else []


def _bare(expr: sp.Expr, op: str) -> sp.Expr:
    """|u| and u² are nonzero just where u is."""
    is_shell = isinstance(expr, sp.Abs) or (expr.is_Pow and expr.exp.is_Integer and expr.exp > 0)
    return _bare(expr.args[0], op) if op == "!=" and is_shell else expr


@lru_cache(maxsize=4096)
def jumps(expr: sp.Basic) -> tuple[sp.Expr, ...]:
    """Expressions at whose zeros the formula may jump."""
    found = [jump for arg in expr.args for jump in jumps(arg)]
    if expr.is_Relational:
        found.append(rewritten(expr.lhs) - rewritten(expr.rhs))
    elif record := record_of(expr):
        found += record.jumps(*map(rewritten, expr.args))
    return tuple(dict.fromkeys(jump for jump in found if not jump.has(*INFINITE)))


@lru_cache(maxsize=4096)
def switches(expr: sp.Basic) -> tuple[sp.Expr, ...]:
    """Expressions at whose zeros the formula may jump or have a kink."""
    return tuple(dict.fromkeys((*jumps(expr), *(kink for call in calls_in(expr) for kink in _own_kinks(*call)))))


def kinks_under(node: sp.Derivative) -> list[sp.Expr]:
    """The switches that a derivative crosses. Rewriting shows some that the written form hides, as in sqrt(x**2)."""
    return [u for u in dict.fromkeys((*switches(node.expr), *switches(rewritten(node.expr)))) if u.has(*node.variables)]


def _own_kinks(call: sp.Expr, record: Function) -> list[sp.Expr]:
    if not record.seamless:
        return []
    args = [rewritten(arg) for arg in call.args]
    return args if len(args) == 1 else [a - b for i, a in enumerate(args) for b in args[:i]]


def branch_points(expr: sp.Basic) -> list[Relation]:
    """The guards of each root and inverse function: at their zeros it may change branch, with no Abs to show it."""
    roots = [power for power in sp.ordered(expr.atoms(sp.Pow)) if _is_radical(power)]
    inverses = [call for call, record in calls_in(expr) if record.branch_cuts(*call.args) and record.name != "log"]
    return list(dict.fromkeys(guard for node in (*roots, *inverses) for guard in guards(node)))


def _is_radical(power: sp.Expr) -> bool:
    return bool(rewritten(power.exp).is_Rational and not rewritten(power.exp).is_Integer)


@dataclass(frozen=True)
class Smoothness:
    """Where the `needs` hold a formula is continuous. Off the zeros of `kinks` it is analytic too."""

    needs: tuple[Condition, ...]
    kinks: tuple[sp.Expr, ...]

    @property
    def analytic(self) -> list[Condition]:
        """Enough for it to be analytic."""
        edges = [u for u, op in self.needs if op == ">="]
        strict = [(u, op.replace(">=", ">")) for u, op in self.needs]
        return [*strict, *((kink, "!=") for kink in self.kinks if kink not in edges)]


@lru_cache(maxsize=8192)
def smoothness(expr: sp.Expr, variable: sp.Symbol | None) -> Smoothness | None:
    """Of the parts that hold the variable, or of all parts if it is None. None for a function with no record."""
    if not expr.args or (variable is not None and not expr.has(variable)):
        return Smoothness((), ())
    own = own_smoothness(expr)
    parts = [*(smoothness(arg, variable) for arg in expr.args), own] if own else [None]
    if None in parts:
        return None
    needs = dict.fromkeys(need for part in parts if part for need in part.needs)
    return Smoothness(tuple(needs), tuple(dict.fromkeys(kink for part in parts if part for kink in part.kinks)))


def own_smoothness(node: sp.Expr) -> Smoothness | None:
    """Of the outermost operation alone."""
    needs: list[Condition] = []
    kinks: list[sp.Expr] = []
    if node.is_Pow:
        base, power = map(rewritten, node.args)
        if not power.is_integer:
            needs = [(base, ">=" if power.is_Rational and power > 0 else ">")]
        elif not power.is_nonnegative:
            needs = [(base, "!=")]
    elif record := record_of(node):
        args = [rewritten(arg) for arg in node.args]
        needs, kinks = record.continuity(*args), [*_own_kinks(node, record), *record.removable(*args)]
    elif not (node.is_Add or node.is_Mul):
        return None
    needs = [(u, op) for u, op in needs if not (u.is_Rational and sp.sign(u) in SIGNS_OF[op])]
    return Smoothness(tuple(needs), (*kinks, *(u for u, op in needs if op == ">=")))


def reality(node: sp.Expr) -> list[Condition] | None:
    """Enough for the outermost operation to have a value, though it may jump there. None if that is not known."""
    habits, record = own_smoothness(node), record_of(node)
    steps = record.jumps(*map(rewritten, node.args)) if record else []
    return None if habits is None else [(u, op) for u, op in habits.needs if u not in steps or op != "!="]


def branches_of(node: sp.Expr) -> Branches | None:
    """The first switch of a node, and the node for each sign of it."""
    if isinstance(node, sp.Piecewise):
        for test in sp.preorder_traversal(node.args[0].cond):
            # A quotient or a root in a condition might be undefined at points that never reach it.
            if test.is_Relational and (test.lhs - test.rhs).is_polynomial():
                cases = (node.xreplace({test: test.func(sign, 0)}) for sign in (-1, 0, 1))
                return Branches(test.lhs - test.rhs, *cases)
    record = record_of(node)
    return instance(record.branches, node.args) if record and record.branches else None


def settled(node: sp.Expr, sign: Callable[[sp.Expr], int]) -> sp.Expr | None:
    """The formula that applies to a node in pieces or branches, given the sign of each switch. None if none does."""
    if isinstance(node, sp.Piecewise):
        return possible_pieces(node, lambda a, b: [sign(sp.Add(a, sp.Mul(-1, b, evaluate=False), evaluate=False))])[0]
    branches = branches_of(node)
    assert branches
    return branches.where(sign(branches.switch))


def has_branches(node: sp.Expr) -> bool:
    return isinstance(node, sp.Piecewise) or bool((record := record_of(node)) and record.branches)
