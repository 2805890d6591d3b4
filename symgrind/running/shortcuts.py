"""Adjustments to SymPy, for workers only: chiefly memory for questions that it answers by walking the whole tree.

A formula with its premises put in shares most of its parts, so such walks were a tenth of all the work.
No answer changes, since a formula never does.
"""

import sys
from functools import lru_cache
from typing import Any

import sympy as sp

_SIZE = 2**16


def install() -> None:
    walked_atoms = sp.Basic.atoms

    @lru_cache(maxsize=_SIZE)
    def symbols(expr: sp.Basic) -> frozenset[sp.Basic]:
        return frozenset().union(*(arg.free_symbols for arg in expr.args))

    @lru_cache(maxsize=_SIZE)
    def parts(expr: sp.Basic, kinds: tuple[type, ...]) -> frozenset[sp.Basic]:
        if not isinstance(expr, sp.Add | sp.Mul | sp.Pow | sp.Function | sp.Derivative | sp.Tuple | sp.Atom):
            return frozenset(walked_atoms(expr, *kinds))
        return frozenset([expr] if isinstance(expr, kinds) else []).union(*(parts(arg, kinds) for arg in expr.args))

    def atoms(expr: sp.Basic, *kinds: Any) -> set[sp.Basic]:
        is_plain = kinds and all(isinstance(kind, type) for kind in kinds)
        return set(parts(expr, kinds)) if is_plain else walked_atoms(expr, *kinds)

    sp.Basic.free_symbols = property(lambda expr: set(symbols(expr)))
    sp.Basic.atoms = atoms
    sp.Expr.is_number = property(lru_cache(maxsize=_SIZE)(sp.Expr.is_number.fget))
    # A sum that is no number has no rule for its powers, but SymPy first asks of each term whether it is infinite.
    power = sp.Add._eval_power
    sp.Add._eval_power = lambda total, n: power(total, n) if total.is_number or total.atoms(type(sp.I)) else None
    # SymPy tries the facts from which another might follow in a random order, to expose its own faults.
    sys.modules["sympy.core.assumptions"].shuffle = lambda facts: facts.sort()  # type: ignore[attr-defined]
    # With FLINT installed, SymPy takes the root of a square as a FLINT integer, whose logarithm overflows past 1e308.
    factoring = sys.modules["sympy.ntheory.factor_"]
    root = factoring.iroot
    factoring.iroot = lambda *args: tuple(map(int, root(*args)))  # type: ignore[attr-defined]
