"""Arithmetic on matrices whose entries stay as they are written, so that an inverse is defined only where it exists."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial, reduce
from typing import Any

import sympy as sp

from symgrind.checker.expressions.evaluation import as_written, rewritten
from symgrind.model.nodes import Grid, det, eye, holds_matrix, trace, transpose
from symgrind.model.substitution import rebuilt_as_written

Rows = list[list[sp.Expr]]
_MAX_SIZE = 7  # for a determinant, whose expansion grows with the number of subsets of columns
_MAX_POWER = 12


class Misfit(Exception):
    """The matrices of a formula cannot be combined. The message says why."""


def entries_of(expr: sp.Expr, known: Mapping[sp.Expr, Rows], size: int | None = None) -> Rows | sp.Expr:
    """The rows of a matrix formula, or the value of a scalar one. `size` is that of an identity that states none."""

    def of(node: Any) -> Any:
        if node in known:
            return known[node]
        if not holds_matrix(node):
            return node
        if isinstance(node, Grid | sp.MatrixBase):
            return [
                [_scalar(of(entry)) for entry in row]
                for row in (node.rows if isinstance(node, Grid) else node.tolist())
            ]
        if isinstance(node, eye | sp.Identity):
            count = node.args[0] if node.args[0].is_Integer else size
            if not count or not 0 < count <= 100:
                raise Misfit("the size of eye() must be a whole number from 1 to 100")
            return _identity(int(count))
        first = of(node.args[0])
        if node.is_Add or node.is_Mul:
            return reduce(_plus if node.is_Add else _times, map(of, node.args[1:]), first)
        if node.is_Pow or isinstance(node, sp.MatPow):
            return _power(first, _scalar(of(node.args[1])))
        if isinstance(node, sp.Derivative | sp.Integral | sp.Sum | sp.Limit):
            if any(map(holds_matrix, node.args[1:])):
                raise Misfit("a matrix cannot be the variable or an end of a derivative, an integral or a limit")
            return _each(lambda entry: rebuilt_as_written(node, (entry, *node.args[1:])), first)
        if isinstance(node, transpose | sp.Transpose):
            return list(map(list, zip(*first, strict=True))) if isinstance(first, list) else first
        if isinstance(node, det | sp.Determinant):
            return _determinant(square(first))
        if isinstance(node, trace | sp.Trace):
            return reduce(_plus, (row[i] for i, row in enumerate(square(first))))
        return rebuilt_as_written(node, [_scalar(of(arg)) for arg in node.args])

    return of(expr)


def _scalar(value: Any) -> sp.Expr:
    if isinstance(value, list) and not len(value) == len(value[0]) == 1:
        raise Misfit(f"a {shape_of(value)} matrix stands where a number is needed")
    return value[0][0] if isinstance(value, list) else value


def shape_of(rows: Rows) -> str:
    return f"{len(rows)}x{len(rows[0])}"


def square(value: Any) -> Rows:
    rows = value if isinstance(value, list) else [[value]]
    if len(rows) != len(rows[0]):
        raise Misfit(f"a {shape_of(rows)} matrix stands where a square one is needed")
    return rows


def _identity(count: int) -> Rows:
    return [[sp.Integer(int(i == j)) for j in range(count)] for i in range(count)]


def _each(change: Callable[[sp.Expr], sp.Expr], value: Any) -> Any:
    return [list(map(change, row)) for row in value] if isinstance(value, list) else change(value)


def alike(a: Any, b: Any) -> tuple[Rows, Rows]:
    """Two matrices of one shape. Beside a matrix, 0 is the zero matrix, and k is k times the identity."""
    like = a if isinstance(a, list) else b

    def filled(value: Any) -> Rows:
        if isinstance(value, list):
            return value
        return _each(lambda _: value, like) if value == 0 else _times(value, _identity(len(square(like))))

    a, b = filled(a), filled(b)
    if shape_of(a) != shape_of(b):
        raise Misfit(f"a {shape_of(a)} matrix and a {shape_of(b)} one cannot be added or compared")
    return a, b


def _plus(a: Any, b: Any) -> Any:
    if not (isinstance(a, list) or isinstance(b, list)):
        return a + b if a == 0 or b == 0 or (a.is_Rational and b.is_Rational) else sp.Add(a, b, evaluate=False)
    if any(not isinstance(term, list) and term.is_number and term != 0 for term in (a, b)):
        raise Misfit("a number added to a matrix has two readings; multiply it by eye(n), or write the entries out")
    return [list(map(_plus, *rows)) for rows in zip(*alike(a, b), strict=True)]


def _times(a: Any, b: Any) -> Any:
    if not (isinstance(a, list) or isinstance(b, list)):
        return a * b if a.is_Atom and b.is_Atom else sp.Mul(a, b, evaluate=False)
    if not (isinstance(a, list) and isinstance(b, list)):
        return _each(partial(_times, b), a) if isinstance(a, list) else _each(partial(_times, a), b)
    if len(a[0]) != len(b):
        raise Misfit(f"a {shape_of(a)} matrix cannot be multiplied by a {shape_of(b)} one")
    return [[reduce(_plus, map(_times, row, column)) for column in zip(*b, strict=True)] for row in a]


def _power(base: Any, exponent: sp.Expr) -> Any:
    if not isinstance(base, list):
        return as_written(sp.Pow(base, exponent, evaluate=False))
    count, rows = rewritten(exponent), square(base)
    if not count.is_Integer or abs(count) > _MAX_POWER:
        raise Misfit(f"the power of a matrix must be a whole number from -{_MAX_POWER} to {_MAX_POWER}")
    if count < 0:
        places = range(len(rows))
        adjugate = [[_times(sp.S((-1) ** (i + j)), _determinant(_minor(rows, j, i))) for j in places] for i in places]
        rows = _times(adjugate, _power(_determinant(rows), sp.S.NegativeOne))
    return reduce(_times, [rows] * abs(count)) if count else _identity(len(rows))


def _minor(rows: Rows, i: int, j: int) -> Rows:
    return [row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]]


def _determinant(rows: Rows) -> sp.Expr:
    """By Laplace's expansion, in which each minor is made once."""
    if len(rows) > _MAX_SIZE:
        raise Misfit(f"a determinant or an inverse is taken of at most {_MAX_SIZE} rows")

    @cache
    def of(columns: tuple[int, ...]) -> sp.Expr:
        row = rows[len(rows) - len(columns)] if columns else []
        minors = (
            (j, of(columns[:k] + columns[k + 1 :]), sp.S((-1) ** k)) for k, j in enumerate(columns) if row[j] != 0
        )
        return reduce(_plus, (_times(_times(sign, row[j]), minor) for j, minor, sign in minors), sp.S(int(not columns)))

    return of(tuple(range(len(rows))))
