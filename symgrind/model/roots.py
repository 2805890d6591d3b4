"""A number that is known only as the solution of an equation."""

from __future__ import annotations

from typing import Any

import sympy as sp


class Root(sp.Expr):
    """The zero of `function` for `variable` between `low` and `high`, where the function changes sign.

    It is defined only where the signs at the two finite ends differ. That there is just one zero is for
    the paper to claim, with `unique_root`.
    """

    is_commutative = True
    is_number = False  # SymPy cannot evaluate it, and must not try
    is_real = True

    def __new__(cls, function: Any, variable: sp.Symbol, low: Any, high: Any) -> Root:
        return sp.Expr.__new__(cls, *(sp.sympify(part, strict=True) for part in (function, variable, low, high)))

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        function, variable, low, high = self.args
        return (function.free_symbols - {variable}) | low.free_symbols | high.free_symbols

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> sp.Expr | None:
        function, variable, low, high = self.args
        if old.has(variable):
            return Root(function, variable, low.subs(old, new), high.subs(old, new))
        return None

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        function, variable, _, _ = self.args
        if symbol == variable:
            return sp.S.Zero
        return (-function.diff(symbol) / function.diff(variable)).subs(variable, self)
