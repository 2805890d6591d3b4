"""Given equations that tie quantities together without giving a formula for one.

The checker takes distinct symbols, and distinct derivatives, as independent. With du/dt = 1 or u + v = 1 they are not.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import permutations, product

import sympy as sp

from symgrind.checker import CALCULUS, unknown_derivatives
from symgrind.derivation.steps.working import Stuck, Working, slopes_in
from symgrind.model.statements import Shape, Statement
from symgrind.model.substitution import Rule, exchanged
from symgrind.notation.plain import to_text


def require_independence(statement: Statement, rules: Sequence[Rule]) -> None:
    """What a derivative, integral, limit or shape in the statement holds fixed must not vary with its variable."""
    parts = sp.Tuple(*statement.parts)
    nodes = parts.atoms(sp.Derivative, *CALCULUS) - unknown_derivatives(parts)
    held = list(Working(None, sp.S.Zero).working_out(*nodes).held)
    if isinstance(statement, Shape):
        held += [(symbol, statement.variable) for symbol in statement.function.free_symbols - {statement.variable}]
    for key, value in rules if held else ():
        rule = sp.Tuple(key, value)
        varying = {(d.expr, x) for d in unknown_derivatives(rule) if (d, value) != (key, 0) for x in d.variables}
        tied = set(product(key.free_symbols, [value] if key.args and not key.is_Derivative else []))
        for fixed, moved in (pair for pair in held if pair in varying | tied):
            raise Stuck(f"by what is given for {to_text(key)}, {fixed} varies with {moved}; give its formula instead")


def require_free_slopes(statement: Statement, rules: Sequence[Rule], placed: frozenset[sp.Derivative]) -> None:
    """A witness gives each unknown derivative any value that it likes. So nothing may tie those down."""
    slopes = list(sp.ordered(set(slopes_in(statement))))
    for one, other in permutations(slopes, 2):
        if one.expr in other.variables:
            raise Stuck(f"{to_text(one)} and {to_text(other)} are tied by the chain rule; assume its result")
    for slope in slopes:
        if slope in placed or any(key == slope.expr and value.is_number for key, value in rules):
            mend = f"if {slope.expr} is constant, put in {to_text(slope)} = 0 too"
            raise Stuck(f"the number for {slope.expr} says nothing of its derivative; {mend}")
        for key, value in rules:
            rule = exchanged(sp.Tuple(key, value), {slope: sp.Dummy()})
            if rule.has(slope.expr) and (
                not key.is_Symbol or any(d.has(slope.expr) for d in unknown_derivatives(rule))
            ):
                raise Stuck(f"what is given for {to_text(key)} may fix {to_text(slope)}; use differentiate() on it")


def require_no_feedback(working: Working, expanded: Callable[[sp.Expr], sp.Expr]) -> None:
    """What is given must not bring the step's own result back into its formula, as y = 2*x does into x = a - y."""
    lhs = working.lhs
    names = lhs.free_symbols if lhs is not None and (lhs.is_Symbol or lhs.is_Matrix) else set()
    formula = working.unknown.residual if working.unknown else working.rhs
    others = working.consumed | working.rhs.free_symbols if formula is None else formula.free_symbols
    for symbol in sp.ordered(others - names if names else ()):
        for name in sp.ordered(expanded(symbol).free_symbols & names):
            raise Stuck(f"{symbol} is given in terms of {name}, the step's result; substitute it first, and solve")
