"""The files of a paper's functions: a Python module, or C source and header."""

from __future__ import annotations

import ast
import inspect
import re
from collections.abc import Sequence

from symgrind.export import runtime
from symgrind.export.c_code import c_function, c_source
from symgrind.export.descriptions import Subject, description, wrapped
from symgrind.export.function import python_definition
from symgrind.export.names import c_comment, c_name, distinct_names, python_function_name
from symgrind.export.python_code import constants, in_docstring
from symgrind.export.routine import Routine
from symgrind.export.templates import rendered
from symgrind.model.paper import Contents

Function = tuple[str, Subject, Routine]


def python_files(paper: Contents, functions: Sequence[Function]) -> dict[str, str]:
    names = distinct_names((name for name, _, _ in functions), python_function_name)
    definitions = [python_definition(name, *function[1:]) for name, function in zip(names, functions, strict=True)]
    imports, support = _support("\n".join(definitions))
    series = constants([node for _, _, routine in functions for node in routine.nodes])
    values = {"heading": in_docstring(_heading(paper)), "imports": imports, "support": support, "series": series}
    return {f"{paper.key}.py": rendered("module.py.j2", names=sorted(names), definitions=definitions, **values)}


def c_files(paper: Contents, functions: Sequence[Function]) -> dict[str, str]:
    written = []
    # With the paper's key in front, as C has one space for all names.
    names = distinct_names((f"{paper.key}_{name}" for name, _, _ in functions), c_name, reserved="_array")
    for name, (_, subject, routine) in zip(names, functions, strict=True):
        arguments = distinct_names((symbol.name for symbol in subject.args), c_name)
        comment = [c_comment(line) for line in description(subject, routine, arguments)]
        written.append(c_function(routine, name, arguments, comment))
    heading, guard = [c_comment(line) for line in _heading(paper)], f"SYMGRIND_{c_name(paper.key)}_H"
    return {
        f"{paper.key}.c": c_source(written, header=f"{paper.key}.h"),
        f"{paper.key}.h": rendered("module.h.j2", heading=heading, guard=guard, functions=written),
    }


def _heading(paper: Contents) -> list[str]:
    citation = [", ".join(paper.authors), paper.title, paper.source, str(paper.year or "")]
    return [
        f"The functions of {paper.key}.",
        "",
        *wrapped(". ".join(part.rstrip(".") for part in citation if part) + "."),
    ]


def _support(definitions: str) -> tuple[str, str]:
    """The imports and the definitions of the runtime that this code needs."""
    source = inspect.getsource(runtime)
    statements = ast.parse(source).body[1:]
    needed, kept = _names_in(ast.parse(definitions)), []
    while more := [s for s in statements if s not in kept and _defined_by(s) & needed]:
        kept += more
        needed |= {name for statement in more for name in _names_in(statement)}
    for statement in kept:
        if isinstance(statement, ast.ImportFrom):
            statement.names = [alias for alias in statement.names if alias.name in needed]
    imports, rest = "", ""
    for s in (statement for statement in statements if statement in kept):
        if isinstance(s, ast.Import | ast.ImportFrom):
            imports += f"{ast.unparse(s)}\n"
        else:
            rest += "\n\n" * isinstance(s, ast.FunctionDef) + f"{ast.get_source_segment(source, s)}\n"
    return re.sub("^(?=import numpy)", "\n", imports, flags=re.MULTILINE).strip(), rest


def _names_in(code: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(code) if isinstance(node, ast.Name)}


def _defined_by(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {alias.asname or alias.name for alias in statement.names}
    return {statement.name} if isinstance(statement, ast.FunctionDef) else _names_in(statement.targets[0])  # type: ignore[attr-defined]
