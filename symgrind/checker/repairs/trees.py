"""A light copy of a formula, so that thousands of edits can be tried on floating-point numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp

Values = Mapping[sp.Expr, np.ndarray]
Path = tuple[int, ...]
_STEP = np.longdouble(2.0**-14)
_STENCIL = {-3: -1, -2: 9, -1: -45, 1: 45, 2: -9, 3: 1}  # in sixtieths: a central difference of order six

_BASIC = {name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_INVERSE = {"a" + name: getattr(np, "arc" + name) for name in _BASIC}
_RECIPROCAL = {
    name + h: other + h for name, other in (("csc", "sin"), ("sec", "cos"), ("cot", "tan")) for h in ("", "h")
}
OPERATIONS: dict[str, Callable[..., Any]] = {
    **_BASIC,
    **_INVERSE,
    **{name: lambda x, f=_BASIC[other]: 1 / f(x) for name, other in _RECIPROCAL.items()},
    **{"a" + name: lambda x, f=_INVERSE["a" + other]: f(1 / x) for name, other in _RECIPROCAL.items()},
    "exp": np.exp,
    "log": np.log,
    "Abs": np.abs,
    "sign": np.sign,
    "atan2": np.arctan2,
    "Pow": np.power,
    "Add": lambda *terms: reduce(np.add, terms),
    "Mul": lambda *factors: reduce(np.multiply, factors),
}


@dataclass(frozen=True, eq=False)
class Node:
    """An operation on `parts`; or, with none, a `leaf` that is taken whole, such as a symbol or an integral."""

    kind: str
    parts: tuple[Node, ...] = ()
    leaf: Any = None  # for a derivative, its variable
    known: dict[int, Any] = field(default_factory=dict)

    @staticmethod
    def of(expr: Any) -> Node:
        expr = sp.S(expr)
        if isinstance(expr, sp.Derivative):
            return reduce(lambda node, x: Node("Derivative", (node,), x), expr.variables, Node.of(expr.expr))
        if type(expr).__name__ in OPERATIONS:
            return Node(type(expr).__name__, tuple(map(Node.of, expr.args)))
        return Node("number" if expr.is_Rational else "symbol" if expr.is_Symbol else "other", leaf=expr)

    def expr(self) -> sp.Expr:
        parts = [part.expr() for part in self.parts]
        if self.kind == "Derivative":
            return sp.Derivative(*parts, self.leaf, evaluate=False)
        return getattr(sp, self.kind)(*parts, evaluate=False) if parts else self.leaf

    def walk(self, path: Path = ()) -> Iterator[tuple[Path, Node]]:
        yield path, self
        for index, part in enumerate(self.parts):
            yield from part.walk((*path, index))

    def with_parts(self, parts: tuple[Node, ...]) -> Node:
        if self.kind == "Mul" and len(parts) > 1 and parts[0].leaf is sp.S.One:
            parts = parts[1:]
        return parts[0] if len(parts) == 1 and self.kind in ("Add", "Mul") else Node(self.kind, parts, self.leaf)

    def with_node(self, path: Path, new: Node) -> Node:
        if not path:
            return new
        index = path[0]
        return self.with_parts(
            (*self.parts[:index], self.parts[index].with_node(path[1:], new), *self.parts[index + 1 :])
        )


def _extended(whole: int) -> np.longdouble:
    """The nearest long double, or an infinity."""
    excess = max(whole.bit_length() - 100, 0)
    return np.ldexp(np.longdouble(str(whole >> excess)), excess)


class Columns:
    """The leaves' values at a few points. Each node keeps its value, so an edit recomputes only its ancestors."""

    def __init__(self, values: Values) -> None:
        self.values = values
        self.shifted: dict[sp.Symbol, Columns] = {}

    def value(self, node: Node) -> Any:
        if id(self) not in node.known:
            with np.errstate(all="ignore"):
                node.known[id(self)] = self._computed(node)
        return node.known[id(self)]

    def _computed(self, node: Node) -> Any:
        if node.kind == "number":
            return _extended(node.leaf.p) / _extended(node.leaf.q)
        if not node.parts:
            return self.values.get(node.leaf, np.nan)
        if node.kind != "Derivative":
            return OPERATIONS[node.kind](*map(self.value, node.parts))
        at = self.values.get(node.leaf, np.nan)
        step = _STEP * np.abs(at)
        if node.leaf not in self.shifted:
            self.shifted[node.leaf] = Columns({**self.values, node.leaf: np.stack([at + k * step for k in _STENCIL])})
        around = self.shifted[node.leaf]
        heights = around.value(node.parts[0]) + 0 * around.values[node.leaf]
        return np.tensordot(list(_STENCIL.values()), heights, 1) / (60 * step)
