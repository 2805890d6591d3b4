"""Expressions in the plain-text syntax that `symgrind.read.plain` reads back."""

from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter


class _PlainPrinter(StrPrinter):
    def _call(self, name: str, *parts: Any) -> str:
        return f"{name}({', '.join(part if isinstance(part, str) else self._print(part) for part in parts)})"

    def _print_Derivative(self, expr: sp.Derivative) -> str:
        text = self._print(expr.expr)
        for variable, count in expr.variable_count:
            text = self._call("diff", text, variable) if count == 1 else self._call("diff", text, variable, count)
        return text

    def _print_Integral(self, expr: sp.Integral) -> str:
        return self._call("integrate", expr.function, *(span if len(span) > 1 else span[0] for span in expr.limits))

    def _print_Limit(self, expr: sp.Limit) -> str:
        function, variable, point, side = expr.args
        sides = () if str(side) == "+-" or point.is_infinite else (f"'{side}'",)
        return self._call("limit", function, variable, point, *sides)

    def _print_Dummy(self, expr: sp.Dummy) -> str:
        return str(expr.name)

    def _print_MatrixBase(self, expr: sp.MatrixBase) -> str:
        return self._print(list(expr) if expr.cols == 1 else expr.tolist())


def to_text(expr: sp.Basic) -> str:
    return str(_PlainPrinter().doprint(expr))
