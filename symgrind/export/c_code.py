"""Routines as C99."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symgrind.export.names import c_string
from symgrind.export.operations import ATOM, COMPARISONS, OPERATIONS
from symgrind.export.program import Node, distinct, joined, number
from symgrind.export.routine import Routine
from symgrind.export.templates import rendered
from symgrind.export.writer import Text, Writer, invariants, literal

_TRUTHS = {*COMPARISONS, "and", "or", "not", "finite"}


@dataclass(frozen=True)
class Path:
    """Statements, and then the expressions that give the results."""

    lines: list[str]
    results: list[str]
    unused: list[str]  # parameters


@dataclass(frozen=True)
class CFunction:
    """The pieces from which the template writes one function."""

    name: str
    arguments: list[str]
    fixed: Collection[str]  # arguments that have one value for all points
    size: int  # of the result at one point
    shaped: bool
    calls: Collection[str]
    bodies: list[tuple[str, Path]]  # of its roots, integrals and sums
    checks: Path
    messages: list[str]
    whole: Path  # whether the point is inside the domain, then the results
    usual: Path | None  # the same for the usual path, with its condition in the first
    trusted: Path | None  # whether an error bound is small, if the formula may lose digits
    comment: Sequence[str]


class _C(Writer):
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
        return f"const {'int' if node.op in _TRUTHS else 'double'} {name} = {text};"

    def polynomial(self, node: Node) -> Text:
        variable, name = self.name(node.operands[0]), self.fresh()
        *lower, highest = (self.number(coefficient)[0] for coefficient in node.value.coefficients)
        self.lines += [f"double {name} = {highest};", *(f"{name} = {name} * {variable} + {c};" for c in lower[::-1])]
        return name, ATOM

    def function(self, node: Node) -> str:
        held = invariants(node)
        if node not in self._bodies:
            inner = _C({node.value: "variable"}, node.operands, self._name, self._bodies)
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


def c_function(
    routine: Routine, name: str, arguments: Sequence[str], comment: Sequence[str] = (), fixed: Collection[str] = ()
) -> CFunction:
    """All names must be safe ones."""
    names = dict(zip(routine.variables, arguments, strict=True))
    bodies: dict[Node, Any] = {}
    tests = [requirement.test for requirement in routine.requirements]

    def path(conditions: Sequence[Node], results: Sequence[Node]) -> Path:
        nodes = [joined("and", conditions) if conditions else number(1), *results]
        return _C(names, nodes, name, bodies).path(nodes)

    checks = _C(names, tests, name, bodies).path(tests)
    whole = path(tests, routine.results)
    usual = path([*tests, routine.usually], routine.usual_results) if routine.usually else None
    trusted = path([routine.reliable], []) if routine.reliable else None
    operations = [OPERATIONS[node.op] for node in distinct(routine.nodes) if node.op in OPERATIONS]
    return CFunction(
        name=name,
        arguments=list(arguments),
        fixed=fixed,
        size=len(routine.results),
        shaped=bool(routine.shape),
        calls={(operation.c or "").split("(")[0] for operation in operations},
        bodies=list(bodies.values()),
        checks=checks,
        messages=[c_string(requirement.fault(names)) for requirement in routine.requirements],
        whole=whole,
        usual=usual,
        trusted=trusted,
        comment=comment,
    )


def c_source(functions: Sequence[CFunction], header: str | None) -> str:
    used = sorted({call for function in functions for call in function.calls})
    return rendered("module.c.j2", functions=functions, header=header, used=used)
