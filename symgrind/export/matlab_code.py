"""Routines as MATLAB functions, which Octave runs too. They need no toolbox."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from symgrind.export.names import matlab_name, matlab_string
from symgrind.export.operations import ATOM
from symgrind.export.program import Node
from symgrind.export.routine import Routine
from symgrind.export.templates import rendered
from symgrind.export.writer import Text, Writer, indented, invariants, literal

_OPERATORS = "plus minus uminus times mtimes rdivide power eq ne lt le gt ge and or not colon transpose"  # as functions
_PER_LINE = 4  # coefficients
_DEFINITION = re.compile(r"^function (?:[^=\n]*= )?(\w+)\(.*?^end\n", re.MULTILINE | re.DOTALL)


class _Matlab(Writer):
    language = "matlab"

    def __init__(self, variables: Mapping[str, str], nodes: Sequence[Node], bodies: list[Any]) -> None:
        super().__init__(variables, nodes)
        self._bodies = bodies

    def number(self, value: Any) -> Text:
        if value == "pi":
            return "pi", ATOM
        if not math.isfinite(value):
            return ("NaN", ATOM) if math.isnan(value) else ("Inf", ATOM) if value > 0 else ("(-Inf)", ATOM)
        return literal(value, "{}")

    def assignment(self, name: str, text: str, node: Node) -> str:
        return f"{name} = {text};"

    def polynomial(self, node: Node) -> Text:
        variable, name = self.name(node.operands[0]), self.fresh()
        texts = [self.number(coefficient)[0] for coefficient in node.value.coefficients]
        rows = [", ".join(texts[start : start + _PER_LINE]) for start in range(0, len(texts), _PER_LINE)]
        self.lines += [f"{name} = [ ...", *(f"    {row}, ..." for row in rows[:-1]), f"    {rows[-1]}];"]
        return f"polynomial({variable}, {name})", ATOM

    def function(self, node: Node) -> str:
        """An anonymous function holds one expression, so the body is a local function."""
        held = invariants(node)
        values = [self.name(part) for part in held]
        parameters = [f"held{index}" for index in range(1, len(held) + 1)]
        inner = _Matlab({node.value: "variable"}, node.operands, self._bodies)
        inner.known |= dict(zip(held, parameters, strict=True))
        result = inner.code(node.operands[0])
        self._bodies.append((["variable", *parameters], inner.lines, result))
        name, variable = self.fresh(), self.fresh()
        self.lines.append(f"{name} = @({variable}) body_{len(self._bodies)}({', '.join([variable, *values])});")
        self.known[node] = name
        return name


def matlab_function(routine: Routine, name: str, arguments: Sequence[str], help_text: Sequence[str]) -> str:
    """The text of a file. All names must be safe ones."""
    names = dict(zip(routine.variables, arguments, strict=True))
    bodies: list[Any] = []
    writer = _Matlab(names, routine.nodes, bodies)
    for need in routine.requirements:
        involved = [str(n) for n, key in enumerate(names, 1) if key in need.test.variables]
        fault = matlab_string(need.lead_in(names))
        test = writer.code(need.test)
        writer.lines.append(f"points = require(points, {test}, ...")
        writer.lines.append(f"    {fault}, [{' '.join(involved)}]);")
    if routine.usually:
        test, inner = writer.code(routine.usually), writer.block()
        if routine.usual_overflows:
            _leave_if(inner, f"~any({inner.code(routine.usual_overflows)})", routine, routine.usual_results)
            writer.lines += [f"if all({test})", *indented(inner.lines), "end"]
        else:
            _leave_if(writer, f"all({test})", routine, routine.usual_results)
    if routine.overflows and routine.saturates:
        for result in routine.results:
            writer.name(result)
        _leave_if(writer, f"~any({writer.name(routine.overflows)})", routine, routine.results, routine.reliable)
    lines = _finish(writer, routine, routine.results, routine.sound)
    text = rendered("function.m.j2", name=name, help=help_text, arguments=arguments, lines=lines, bodies=bodies)
    return "\n".join([text, *_support(text)])


def _leave_if(writer: _Matlab, test: str, routine: Routine, results: Sequence[Node], sound: Node | None = None) -> None:
    writer.lines += [f"if {test}", *indented([*_finish(writer.block(), routine, results, sound), "return"]), "end"]


def _finish(writer: _Matlab, routine: Routine, results: Sequence[Node], reliable: Node | None = None) -> list[str]:
    entries = [writer.name(result) for result in results]
    if routine.is_complex:
        entries = [f"{a} + 1i * {b}" for a, b in zip(entries[::2], entries[1::2], strict=True)]
    trusted = writer.name(reliable) if reliable else "true"
    return [*writer.lines, f"result = finish(points, {{{', '.join(entries)}}}, {list(routine.layout)}, {trusted});"]


def _support(code: str) -> list[str]:
    """The local functions that this code needs."""
    known = {found[1]: found[0] for found in _DEFINITION.finditer(rendered("runtime.m.j2"))}
    needed: set[str] = set()
    code = re.sub("^ *%.*", "", code, flags=re.MULTILINE)
    while more := (set(re.findall(r"(\w+)\(", code)) & set(known)) - needed:
        needed |= more
        code += "".join(known[name] for name in more)
    return [text for name, text in known.items() if name in needed]


def matlab_function_name(text: str) -> str:
    """Inside its file, a function would take the place of any other of that name."""
    name = matlab_name(text)
    called = re.findall(r"\w+(?=\()|(?<=@)\w+", rendered("runtime.m.j2"))
    return f"{name}_" if name in (*called, *_OPERATORS.split()) else name
