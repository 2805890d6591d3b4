"""The one walk over a formula. A subclass says what its numbers are, and how they are combined.

The tree is evaluated as it is written, each distinct part once. A function is evaluated as its record says: directly
if the arithmetic has it, or else through its branches or its definition.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial, reduce
from operator import itemgetter
from typing import Any, Generic, TypeVar

import sympy as sp

from symgrind.checker.numerics.conditions import Signs, Undefined, Unknown, Unsure, possible_pieces
from symgrind.functions import Function, record_of

N = TypeVar("N")
Point = Mapping[sp.Symbol, Fraction]
_Instruction = tuple[Callable[..., Any], Callable[[list[Any]], Any] | None]  # an operation, and what picks its operands


@lru_cache(maxsize=64)
def _slot(place: int) -> sp.Symbol:
    return sp.Dummy(f"argument{place}", real=True)


def slots(args: Sequence[sp.Expr]) -> tuple[sp.Expr, ...]:
    """Symbols on which to build the formulas of a record, so that SymPy never sees the arguments. Fractions stay."""
    return tuple(arg if arg.is_Rational and len(args) > 1 else _slot(place) for place, arg in enumerate(args))


@lru_cache(maxsize=4096)
def template(field: Callable[..., N], args: tuple[sp.Expr, ...]) -> N:
    """A field of a record, on the `slots` of a call."""
    return field(*args)


def _picker(first: int, *others: int) -> Callable[[list[Any]], Any]:
    return itemgetter(first, *others) if others else itemgetter(slice(first, first + 1))


class Evaluator(Generic[N]):
    def __init__(self) -> None:
        self._program = lru_cache(maxsize=4096)(self._compiled)

    def __call__(self, expr: sp.Expr, at: Mapping[sp.Symbol, Any]) -> N:
        return self.trace(expr, at)[-1]

    def trace(self, expr: sp.Expr, at: Mapping[sp.Symbol, Any]) -> list[N]:
        """The value of each of `nodes(expr)`."""
        values: list[N] = []
        for operation, operands in self._program(expr)[1]:
            values.append(operation(at) if operands is None else operation(*operands(values)))
        return values

    def nodes(self, expr: sp.Expr) -> Sequence[sp.Expr]:
        """The distinct subexpressions, each after its parts, so that `expr` is last."""
        return self._program(expr)[0]

    def _compiled(self, expr: sp.Expr) -> tuple[list[sp.Expr], list[_Instruction]]:
        places: dict[sp.Expr, int] = {}
        code: list[_Instruction] = []

        def visit(node: sp.Expr) -> int:
            if node not in places:
                whole = self.leaf(node)
                code.append((whole, None) if whole else (self._operation(node), _picker(*map(visit, node.args))))
                places[node] = len(code) - 1
            return places[node]

        visit(expr)
        return list(places), code

    def _operation(self, node: sp.Expr) -> Callable[..., N]:
        if node.is_Add or node.is_Mul:
            combine = self.add if node.is_Add else self.multiply
            return combine if len(node.args) == 2 else lambda *parts: reduce(combine, parts)
        if node.is_Pow:
            return self.power(node)
        record = record_of(node)
        assert record
        return self.function(record, slots(node.args))

    def leaf(self, node: sp.Expr) -> Callable[[Any], N] | None:
        """How to evaluate an atom, or a node that chooses where its parts are evaluated. None for any other node."""
        if node.is_Symbol:
            return itemgetter(node)
        if not node.args:
            return self.constant(node)
        if isinstance(node, sp.Piecewise):
            return partial(self._pieces, node)
        return None if node.is_Add or node.is_Mul or node.is_Pow or record_of(node) else partial(self.other, node)

    def _pieces(self, node: sp.Piecewise, at: Any) -> N:
        minus = self(sp.S.NegativeOne, at)
        pieces = possible_pieces(
            node, lambda a, b: self.signs(self.add(self(a, at), self.multiply(minus, self(b, at))))
        )
        return self.either(pieces, at)

    def indirectly(self, record: Function, args: tuple[sp.Expr, ...], *values: N) -> N:
        """A function by its branches or its definition."""
        at = dict(zip(args, values, strict=True))
        if record.branches:
            branches = template(record.branches, args)
            return self.either(list(dict.fromkeys(map(branches.where, self.signs(self(branches.switch, at))))), at)
        if not record.definition:
            raise Unknown(record.name)
        return self(template(record.definition, args), at)

    def either(self, formulas: Sequence[sp.Expr | None], at: Any) -> N:
        """The value, if one of these formulas applies. None stands for no formula."""
        if len(formulas) > 1:
            raise Unsure
        if formulas[0] is None:
            raise Undefined
        return self(formulas[0], at)

    def other(self, node: sp.Expr, at: Any) -> N:
        """A node with no record, such as a root or an integral."""
        raise Unknown(type(node).__name__)

    add: Callable[[N, N], N] = staticmethod(operator.add)
    multiply: Callable[[N, N], N] = staticmethod(operator.mul)

    def constant(self, node: sp.Expr) -> Callable[[Any], N]:
        raise NotImplementedError

    def power(self, node: sp.Expr) -> Callable[[N, N], N]:
        raise NotImplementedError

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., N]:
        """`args` are the call's `slots`."""
        return partial(self.indirectly, record, args)

    def signs(self, value: N) -> Signs:
        raise NotImplementedError
