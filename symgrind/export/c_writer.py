"""Operations as statements of C99."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from symgrind.export.operations import ATOM, TRUTHS, Operation
from symgrind.export.program import Node, joined, number
from symgrind.export.writer import Text, Writer, invariants, literal

_HIGHEST_ROOT = 8  # for which `rational_power` converges


@dataclass(frozen=True)
class Path:
    """Statements, and then the expressions that give the results."""

    lines: list[str]
    results: list[str]
    unused: list[str]  # parameters


class CWriter(Writer):
    language = "c"

    def __init__(self, variables: Mapping[str, str], nodes: Sequence[Node], name: str, bodies: dict[Node, Any]) -> None:
        super().__init__(variables, nodes)
        self._variables, self._name, self._bodies = variables, name, bodies

    def number(self, value: Any) -> Text:
        if value == "pi":
            return repr(math.pi), ATOM
        if not math.isfinite(value):
            return "NAN" if math.isnan(value) else "HUGE_VAL" if value > 0 else "(-HUGE_VAL)", ATOM
        return literal(value, "{}.0")

    def assignment(self, name: str, text: str, node: Node) -> str:
        return f"const {'int' if node.op in TRUTHS else 'double'} {name} = {text};"

    def operation(self, node: Node) -> Operation:
        if not _is_low_root(node):
            return super().operation(node)
        exponent = node.operands[1].value
        code = f"rational_power({{0}}, {exponent.numerator}, {exponent.denominator})"
        return super().operation(node)._replace(c=code, cost=1)  # which is no call

    def polynomial(self, node: Node) -> Text:
        variable, name = self.name(node.operands[0]), self.fresh()
        *lower, highest = (self.number(coefficient)[0] for coefficient in node.value.coefficients)
        self.lines.append(f"double {name} = {highest};")
        self.lines += [f"{name} = MUL_ADD({name}, {variable}, {c});" for c in lower[::-1]]
        return name, ATOM

    def function(self, node: Node) -> str:
        held = invariants(node)
        if node not in self._bodies:
            inner = CWriter({node.value: "variable"}, node.operands, self._name, self._bodies)
            inner.known |= {part: f"held[{index}]" for index, part in enumerate(held)}
            path = inner.path(node.operands)
            self._bodies[node] = f"body{len(self._bodies) + 1}_of_{self._name}", path
        values, name = ", ".join(map(self.name, held)), self.fresh()
        self.lines.append(f"const double {name}[] = {{{values or '0.0'}}};")
        self.known[node] = f"{self._bodies[node][0]}, {name}"
        return self.known[node]

    def path(self, nodes: Sequence[Node]) -> Path:
        unused = [name for key, name in self._variables.items() if not any(key in node.variables for node in nodes)]
        return Path(self.lines, [self.code(node) for node in nodes], unused)


def all_of(conditions: Sequence[Node]) -> Node:
    return joined("and", conditions) if conditions else number(1)


def _is_low_root(node: Node) -> bool:
    exponent = node.operands[1].value if node.op == "fractional power" else None
    return isinstance(exponent, Fraction) and 0 < exponent < _HIGHEST_ROOT and exponent.denominator <= _HIGHEST_ROOT
