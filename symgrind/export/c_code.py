"""Routines as C99."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from symgrind.export.names import c_string
from symgrind.export.operations import ATOM, OPERATIONS, TRUTHS, Operation
from symgrind.export.program import Node, apply, distinct, joined, number
from symgrind.export.routine import Routine
from symgrind.export.templates import rendered
from symgrind.export.writer import Text, Writer, invariants, literal

_CALL = 8  # the cost from which an operation is a call of the maths library
_HIGHEST_ROOT = 8  # for which `rational_power` converges


@dataclass(frozen=True)
class Path:
    """Statements, and then the expressions that give the results."""

    lines: list[str]
    results: list[str]
    unused: list[str]  # parameters


@dataclass(frozen=True)
class Stages:
    """A path as several loops over a block of points, one for each call, with arrays for what passes between them."""

    arrays: list[str]
    loops: list[list[str]]
    last: Path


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
    whole: Path  # whether the point is inside the domain and no step overflows, then the results
    usual: Path | None  # the same for the usual path, with its condition in the first
    stages: Stages | None  # of the usual path, or else of the whole one
    trusted: Path | None  # whether all digits are kept, if they may not be
    bounded: bool  # it has an error bound, and so that is asked even where no step overflows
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
        return f"const {'int' if node.op in TRUTHS else 'double'} {name} = {text};"

    def operation(self, node: Node) -> Operation:
        if not _is_low_root(node):
            return super().operation(node)
        exponent = node.operands[1].value
        return (
            super().operation(node)._replace(c=f"rational_power({{0}}, {exponent.numerator}, {exponent.denominator})")
        )

    def polynomial(self, node: Node) -> Text:
        variable, name = self.name(node.operands[0]), self.fresh()
        *lower, highest = (self.number(coefficient)[0] for coefficient in node.value.coefficients)
        self.lines.append(f"double {name} = {highest};")
        self.lines += [f"{name} = MUL_ADD({name}, {variable}, {c});" for c in lower[::-1]]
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

    def stages(self, nodes: Sequence[Node], varying: Collection[str]) -> Stages | None:
        """A short loop lets the processor overlap the calls for several points, and saves no registers around them."""
        order = list(distinct(nodes))
        calls = [n for n in order if n.op in OPERATIONS and OPERATIONS[n.op].cost >= _CALL and n.variables & {*varying}]
        if not calls or any(node.iterates for node in nodes):
            return None
        arrays, loops = [], []
        for call in calls:
            inner = self.block()
            inner.name(call)
            # Conditions are cheaper to compute again than to keep.
            made = [n for n in inner.known if n not in self.known and n.op not in TRUTHS and n.variables & {*varying}]
            needed = _needed(nodes, {*self.known, *made})
            for node in (node for node in made if node in needed):
                arrays.append(array := self.fresh())
                self.known[node] = f"{array}[index - start]"
                inner.lines.append(f"{self.known[node]} = {inner.known[node]};")
            loops.append(inner.lines)
        return Stages(arrays, loops, self.path(nodes))


def _needed(roots: Sequence[Node], known: Collection[Node]) -> set[Node]:
    """The nodes that computing the roots comes to, if it stops at those that are known."""
    needed = set(roots)
    for node in reversed(list(distinct(roots))):
        if node in needed and node not in known:
            needed.update(node.operands)
    return needed


def _is_low_root(node: Node) -> bool:
    exponent = node.operands[1].value if node.op == "fractional power" else None
    return isinstance(exponent, Fraction) and 0 < exponent < _HIGHEST_ROOT and exponent.denominator <= _HIGHEST_ROOT


def c_function(
    routine: Routine, name: str, arguments: Sequence[str], comment: Sequence[str] = (), fixed: Collection[str] = ()
) -> CFunction:
    """All names must be safe ones."""
    names = dict(zip(routine.variables, arguments, strict=True))
    bodies: dict[Node, Any] = {}
    tests = [requirement.test for requirement in routine.requirements]

    def path(conditions: Sequence[Node], results: Sequence[Node]) -> Path:
        nodes = [_all(conditions), *results]
        return _C(names, nodes, name, bodies).path(nodes)

    checks = _C(names, tests, name, bodies).path(tests)
    whole = path(inside := [*tests, *_without(routine.overflows)], routine.results)
    still = [need.test for need in routine.requirements if not need.follows_from(routine.limits)]
    usually = [*still, routine.usually, *_without(routine.usual_overflows)] if routine.usually else []
    usual = path(usually, routine.usual_results) if usually else None
    trusted = path([routine.sound], []) if routine.sound else None
    common = [_all(usually), *routine.usual_results] if usually else [_all(inside), *routine.results]
    staged = _C(names, common, name, bodies)
    staged.known = {node: f"{own}[{0 if own in fixed else 'index'}]" for node, own in staged.known.items()}
    operations = [staged.operation(node) for node in distinct(routine.nodes) if node.op in OPERATIONS]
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
        stages=staged.stages(common, [key for key, own in names.items() if own not in fixed]),
        trusted=trusted,
        bounded=routine.reliable is not None,
        comment=comment,
    )


def _all(conditions: Sequence[Node]) -> Node:
    return joined("and", conditions) if conditions else number(1)


def _without(fault: Node | None) -> list[Node]:
    return [apply("not", fault)] if fault else []


def c_source(functions: Sequence[CFunction], header: str | None) -> str:
    used = sorted({call for function in functions for call in function.calls})
    return rendered("module.c.j2", functions=functions, header=header, used=used)
