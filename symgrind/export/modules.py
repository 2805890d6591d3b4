"""The files of a paper's functions: a Python module, C source and header, or a MATLAB package."""

from __future__ import annotations

import ast
import inspect
import re
from collections.abc import Sequence

from symgrind.export import runtime
from symgrind.export.c_code import c_function, c_source
from symgrind.export.descriptions import Subject, description, matlab_help, wrapped
from symgrind.export.function import python_definition
from symgrind.export.matlab_code import matlab_function, matlab_function_name
from symgrind.export.names import c_comment, c_name, distinct_names, matlab_name, python_function_name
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


def matlab_files(paper: Contents, functions: Sequence[Function]) -> dict[str, str]:
    """A package, as MATLAB has one space for all other names. Each file stands alone."""
    files, package = {}, matlab_name(paper.key)
    # Names that differ only in case would be one file on Windows.
    names = distinct_names((name for name, _, _ in functions), matlab_function_name, fold=str.lower)
    for name, (_, subject, routine) in zip(names, functions, strict=True):
        arguments = distinct_names((symbol.name for symbol in subject.args), matlab_name)
        text = matlab_help(subject, routine, f"{package}.{name}", arguments)
        files[f"+{package}/{name}.m"] = matlab_function(routine, name, arguments, [*text, "", *_heading(paper)[2:]])
    return files


def _heading(paper: Contents) -> list[str]:
    citation = [", ".join(paper.authors), paper.title, paper.source, str(paper.year or "")]
    return [
        f"The functions of {paper.key}.",
        "",
        *wrapped(". ".join(part.rstrip(".") for part in citation if part) + "."),
    ]


def _support(definitions: str) -> tuple[str, str]:
    """The imports and the definitions of the runtime that this code needs."""
    sources = {module: inspect.getsource(module) for module in runtime.MODULES}
    texts = {s: _text(s, source) for source in sources.values() for s in ast.parse(source).body[1:]}
    statements = [s for s in texts if not (isinstance(s, ast.ImportFrom) and str(s.module).startswith("symgrind"))]
    needed, kept = _names_in(ast.parse(definitions)), []
    while more := [s for s in statements if s not in kept and _defined_by(s) & needed]:
        kept += more
        needed |= {name for statement in more for name in _names_in(statement)}
    imports: dict[tuple[bool, bool, str], set[str]] = {}
    for s in kept:
        if isinstance(s, ast.Import):
            imports[s.names[0].name.startswith("numpy"), False, ast.unparse(s)] = set()
        elif isinstance(s, ast.ImportFrom):
            key = str(s.module).startswith("numpy"), True, f"from {s.module} import "
            imports.setdefault(key, set()).update(alias.name for alias in s.names if alias.name in needed)
    lines = "\n".join(key[2] + ", ".join(sorted(imports[key])) for key in sorted(imports))
    values = [texts[s] for s in statements if s in kept and isinstance(s, ast.Assign)]
    blocks = [texts[s] for s in statements if s in kept and isinstance(s, ast.FunctionDef | ast.ClassDef)]
    made = [text for text in values if text.endswith("()")]  # of a class among the blocks
    rest = "\n\n\n".join(["\n".join(text for text in values if text not in made), *blocks, *made])
    return re.sub("^(?=import numpy)", "\n", lines, flags=re.MULTILINE), rest


def _text(statement: ast.stmt, source: str) -> str:
    """With the comment above it."""
    lines = source.splitlines()
    start = statement.lineno - 1 - lines[statement.lineno - 2].startswith("#")
    return "\n".join(lines[start : statement.end_lineno])


def _names_in(code: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(code) if isinstance(node, ast.Name)}


def _defined_by(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {alias.asname or alias.name for alias in statement.names}
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    return _names_in(statement.targets[0]) if isinstance(statement, ast.Assign) else set()
