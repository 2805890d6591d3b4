"""Routines as NumPy code: the same text serves generated modules, `to_function` and the measuring of errors."""

from __future__ import annotations

import linecache
import math
import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from symgrind.export import runtime
from symgrind.export.operations import OPERATIONS, Operation
from symgrind.export.program import Node, distinct
from symgrind.export.routine import Requirement, Routine
from symgrind.export.series import truncated
from symgrind.export.writer import ATOM, Text, Writer, indented, invariants, literal

LINE = 120


class _Python(Writer):
    def spelling(self, node: Node, operation: Operation) -> Text:
        return operation.numpy, operation.binds

    def number(self, value: Any) -> Text:
        if value == "pi" or not math.isfinite(value):
            return (f"np.{value}", ATOM) if value != -math.inf else ("-np.inf", OPERATIONS["negative"].binds)
        return literal(value, "{}")

    def assignment(self, name: str, text: str, node: Node) -> str:
        return f"{name} = {text}"

    def polynomial(self, node: Node) -> Text:
        return f"_polynomial({self.code(node.operands[0])}, {_series_name(*node.value)})", ATOM

    def function(self, node: Node) -> str:
        for part in invariants(node):
            self.name(part)
        name, variable = self.fresh(), self.fresh()
        inner = self.block(node.operands)
        inner.known[Node("variable", value=node.value)] = variable
        result = inner.code(node.operands[0])
        self.lines += ["", f"def {name}({variable}: Real) -> Real:", *indented([*inner.lines, f"return {result}"]), ""]
        self.known[node] = name
        return name

    def leave(self, results: Sequence[Node], shape: tuple[int, ...]) -> list[str]:
        entries = [self.code(result) for result in results]
        return self.lines + (_bracketed("return _stack", [str(shape), *entries]) if shape else [f"return {entries[0]}"])

    def require(self, requirement: Requirement, names: Mapping[str, str]) -> None:
        test = requirement.test
        if test.op in ("<", "<=", ">", ">=") and [operand.op for operand in test.operands] == ["variable", "number"]:
            name, bound = map(self.code, test.operands)
            self.lines += _bracketed("_check", [f'"{name}"', name, f'"{test.op}"', bound])
            return
        values = [f"{name}={name}" for key, name in names.items() if key in requirement.test.variables]
        text = textwrap.shorten(requirement.text.format_map(names), 100, placeholder=" ...")
        parts = [self.code(requirement.test), f'"{text}"', *values]
        self.lines += _bracketed("_require", parts)


def _bracketed(start: str, items: Sequence[str], end: str = "") -> list[str]:
    line = f"{start}({', '.join(items)}){end}"
    return [line] if len(line) <= LINE - 12 else [f"{start}(", *indented([f"{item}," for item in items]), f"){end}"]


def _series_name(name: str, order: int) -> str:
    return f"_{name.upper()}_FROM_{order}"


def constants(nodes: Sequence[Node]) -> list[str]:
    """The lines that define the coefficients of each series that is used."""
    used = sorted({node.value for node in distinct(nodes) if node.op == "polynomial"})
    coefficients = {series: [literal(value, "{}")[0] for value in truncated(*series)] for series in used}
    return [line for series in used for line in _bracketed(f"{_series_name(*series)} = ", coefficients[series])]


def _imports(nodes: Sequence[Node]) -> list[str]:
    needed = any("special." in OPERATIONS[node.op].numpy for node in distinct(nodes) if node.op in OPERATIONS)
    return ["from scipy import special", ""] if needed else []


def definition(routine: Routine, name: str, arguments: Sequence[str], docstring: Sequence[str]) -> str:
    """The text of a function. All names must be safe ones."""
    names = dict(zip(routine.variables, arguments, strict=True))
    first = [requirement.test for requirement in routine.requirements] + [routine.usually] * bool(routine.usually)
    writer = _Python(names, [*first, *routine.usual_results], [*first, *routine.results])  # type: ignore[list-item]
    writer.lines += _imports(routine.nodes)
    for requirement in routine.requirements:
        writer.require(requirement, names)
    if routine.usually:
        test = f"if np.all({writer.code(routine.usually)}):"
        writer.lines += [test, *indented(writer.block().leave(routine.usual_results, routine.shape))]
    head = _bracketed(f"def {name}", [f"{argument}: Real" for argument in arguments], " -> Real:")
    body = "\n".join(indented(writer.leave(routine.results, routine.shape))).replace("\n\n\n", "\n\n")
    quoted = in_docstring(docstring)
    described = indented([f'"""{quoted[0]}', *quoted[1:], '"""'])
    return "\n".join([f"@_elementwise({', '.join(map(str, routine.shape))})", *head, *described, body]) + "\n"


def in_docstring(lines: Sequence[str]) -> list[str]:
    return [line.replace("\\", "\\\\").replace('"""', r"\"\"\"") for line in lines]


def defined(source: str, name: str, routine: Routine) -> Callable[..., Any]:
    """The function that a definition gives. Tracebacks and `inspect.getsource` can show its text."""
    file = f"<symgrind {name} {hash(source):x}>"
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    return _run(source, name, file, routine.nodes)


def _run(source: str, name: str, file: str, nodes: Sequence[Node]) -> Callable[..., Any]:
    namespace = {**vars(runtime), "__name__": "symgrind"}
    exec("\n".join(constants(nodes)), namespace)
    exec(compile(source, file, "exec", dont_inherit=True), namespace)
    return namespace[name]


def computed(node: Node, columns: Mapping[str, Any]) -> Any:
    """The value of a node in doubles, where each variable has an array of one length. Nothing is checked."""
    with np.errstate(all="ignore"):
        value = _bare(node)(*(columns[variable] for variable in sorted(node.variables)))
    return np.broadcast_to(value, np.shape(next(iter(columns.values()), [0])))


@lru_cache(maxsize=1024)
def _bare(node: Node) -> Callable[..., Any]:
    names = {variable: f"a{index}" for index, variable in enumerate(sorted(node.variables))}
    body = _imports([node]) + _Python(names, [node]).leave([node], ())
    return _run("\n".join([f"def bare({', '.join(names.values())}):", *indented(body)]), "bare", "<symgrind>", [node])
