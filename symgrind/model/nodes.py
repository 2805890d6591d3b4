"""Parts of a formula that SymPy would work out at once, and that are to stay as they are written."""

from __future__ import annotations

from typing import Any

import sympy as sp


class Grid(sp.Function):
    """A matrix. The arguments are its number of columns, and then its entries, row by row."""

    is_commutative = False

    @property
    def rows(self) -> list[list[sp.Expr]]:
        width, *entries = self.args
        return [entries[start : start + width] for start in range(0, len(entries), width)]

    def _sympystr(self, printer: Any) -> str:
        return f"Matrix({printer.doprint(self.rows)})"


class eye(sp.Function):
    """The identity matrix of a size."""

    is_commutative = False


class transpose(sp.Function):
    is_commutative = False


class det(sp.Function):
    is_commutative = True


class trace(sp.Function):
    is_commutative = True


class O(sp.Function):  # noqa: E742
    """A remainder that is at most a constant times its argument, in the limit."""


def is_complex(expr: sp.Basic) -> bool:
    """Whether it holds the imaginary unit, a complex symbol, or a function that is there to take one apart."""
    if expr.has(sp.I, sp.re, sp.im, sp.arg, sp.conjugate):
        return True
    return any(symbol.is_complex and not symbol.is_real for symbol in expr.atoms(sp.Symbol))


def kind_of(expr: sp.Basic) -> dict[str, bool]:
    """The assumptions for a symbol that is to stand in for the formula."""
    real_parts = {part: sp.Dummy(real=True) for part in expr.atoms(sp.re, sp.im, sp.arg, sp.Abs)}
    return {"complex" if is_complex(expr.xreplace(real_parts)) else "real": True}


def holds_matrix(expr: sp.Basic) -> bool:
    if expr.is_Matrix or expr.has(Grid, eye, transpose, det, trace, sp.MatrixExpr):
        return True
    return not all(symbol.is_commutative for symbol in expr.atoms(sp.Symbol))
