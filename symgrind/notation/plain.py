"""Expressions in the plain-text syntax that `symgrind.read.plain` reads back."""

from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter


class _PlainPrinter(StrPrinter):
    written = False

    def _call(self, name: str, *parts: Any) -> str:
        return f"{name}({', '.join(part if isinstance(part, str) else self._print(part) for part in parts)})"

    def _print_Add(self, expr: sp.Add, order: Any = None) -> str:
        terms = [self._operand(term, term.is_Add) for term in (expr.args if self.written else _in_order(expr))]
        return terms[0] + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in terms[1:])

    def _print_Mul(self, expr: sp.Mul) -> str:
        if not self.written and _is_canonical(expr):
            return str(super()._print_Mul(expr))
        first, *rest = expr.args
        if first is sp.S.NegativeOne and not _is_divisor(rest[0]):
            text = self._operand(rest[0], rest[0].is_Add or self._print(rest[0])[0] == "-")
            return "-" + text + "".join(map(self._further_factor, rest[1:]))
        return self._operand(first, first.is_Add) + "".join(map(self._further_factor, rest))

    def _further_factor(self, factor: sp.Expr) -> str:
        mark, operand = ("/", factor.base) if _is_divisor(factor) else ("*", factor)
        return mark + self._operand(operand, not self._is_tight(operand))

    def _print_Pow(self, expr: sp.Pow, rational: bool = False) -> str:
        base, exponent = expr.args
        if exponent is sp.S.Half:
            return self._call("sqrt", base)
        if _is_divisor(expr):
            return "1" + self._further_factor(expr)
        if exponent == -sp.S.Half:
            return "1/" + self._call("sqrt", base)
        bare = [self._is_tight(part) and not (part.is_Pow and part.exp is not sp.S.Half) for part in expr.args]
        return f"{self._operand(base, not bare[0])}**{self._operand(exponent, not bare[1])}"

    def _is_tight(self, expr: sp.Expr) -> bool:
        """Whether it can follow * or / with no brackets."""
        if expr.is_Pow:
            return not _is_divisor(expr) and expr.exp != -sp.S.Half
        return not (expr.is_Add or expr.is_Mul or (expr.is_Number and (expr < 0 or not expr.is_Integer)))

    def _operand(self, expr: sp.Expr, bracketed: bool) -> str:
        return f"({self._print(expr)})" if bracketed else str(self._print(expr))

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


def _is_divisor(expr: sp.Expr) -> bool:
    return bool(expr.is_Pow and expr.exp is sp.S.NegativeOne)


def _is_canonical(expr: sp.Expr) -> bool:
    """Whether SymPy has ordered this sum or product. If not, it is as someone wrote it, and keeps that order."""
    powers = (arg for arg in expr.args if arg.is_Pow)
    return bool(expr.func(*expr.args) == expr and all(sp.Pow(*power.args) == power for power in powers))


def _in_order(expr: sp.Add) -> list[sp.Expr]:
    terms = list(expr.as_ordered_terms() if _is_canonical(expr) else expr.args)
    if _is_canonical(expr) and len(terms) == 2 and terms[0].could_extract_minus_sign():
        return terms if terms[1].could_extract_minus_sign() else terms[::-1]
    return terms


def to_text(expr: sp.Basic, written: bool = False) -> str:
    """With `written`, terms and factors keep their order even where it happens to be SymPy's own."""
    printer = _PlainPrinter()
    printer.written = written
    return str(printer.doprint(expr))
