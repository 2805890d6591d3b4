"""What generated code gives, without writing it."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from symgrind.export import runtime
from symgrind.export.operations import OPERATIONS
from symgrind.export.program import Node


class Doubles:
    """The values of nodes, where the variables have arrays of one shape. Each is computed once; none is checked."""

    def __init__(self, columns: Mapping[str, Any], outer: Doubles | None = None) -> None:
        self._known = {Node("variable", value=name): column for name, column in columns.items()}
        self._names, self._outer = set(columns), outer
        self._shape = np.shape(next(iter(columns.values()), [0]))

    def __call__(self, node: Node) -> Any:
        if node not in self._known:
            with np.errstate(all="ignore"):
                self._value(node)
        value = self._known[node]
        return value if np.shape(value) == self._shape else np.broadcast_to(value, self._shape)

    def _value(self, node: Node) -> Any:
        if (value := self._known.get(node)) is None:
            value = self._known[node] = self._computed(node)
        return value

    def _computed(self, node: Node) -> Any:
        if node.op == "number":
            return np.float64(math.pi if node.value == "pi" else node.value)
        if self._outer and not node.variables & self._names:
            return self._outer._value(node)
        if node.op == "function":
            return lambda variable: Doubles({node.value: variable}, self)._value(node.operands[0])
        operands = [self._value(operand) for operand in node.operands]
        if node.op == "polynomial":
            return runtime.NAMES["_polynomial"](*operands, [float(c) for c in node.value.coefficients])
        return _operation(node.op, len(operands))(*operands)


@cache
def _operation(op: str, count: int) -> Callable[..., Any]:
    names = "abc"[:count]
    return eval(f"lambda {', '.join(names)}: {OPERATIONS[op].numpy.format(*names)}", dict(runtime.NAMES))
