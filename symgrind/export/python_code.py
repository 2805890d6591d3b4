"""Routines as Python: the same text serves generated modules and `to_function`.

A function first tries plain floats and `math`. All else, and any point at which that fails, goes to NumPy.
"""

from __future__ import annotations

import linecache
import math
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from symgrind.export import runtime
from symgrind.export.names import python_string
from symgrind.export.operations import ATOM, OPERATIONS, Operation
from symgrind.export.overflow import watched
from symgrind.export.program import Node, apply, distinct, joined, missing, number
from symgrind.export.routine import Requirement, Routine, conjuncts, is_bound
from symgrind.export.writer import Text, Writer, indented, invariants, literal

LINE = 120
_INDENT = 4
_FOR_FLOATS = {"type", "float", "complex", "math"}  # an argument of such a name would hide what the quick path needs
_LOGIC: dict[str, Any] = {"and": {"binds": -1, "needs": (-1, -1)}, "or": {"binds": -2, "needs": (0, 0)}}


class _NumPy(Writer):
    language = "numpy"
    whole = "{}"  # the pattern for an integer
    depth = 2

    def number(self, value: Any) -> Text:
        if value == "pi" or not math.isfinite(value):
            return (f"np.{value}", ATOM) if value != -math.inf else ("-np.inf", OPERATIONS["negative"].binds)
        return literal(value, self.whole)

    def assignment(self, name: str, text: str, node: Node) -> str:
        return f"{name} = {text}"

    def polynomial(self, node: Node) -> Text:
        (variable,) = node.operands
        text = self.code(variable)
        return f"_polynomial({text if len(text) < 30 else self.name(variable)}, _{node.value.label})", ATOM

    def function(self, node: Node) -> str:
        for part in invariants(node):
            self.name(part)
        name, variable = self.fresh(), self.fresh()
        inner = self.nested(node.operands)
        inner.known[Node("variable", value=node.value)] = variable
        result = inner.code(node.operands[0])
        self.lines += ["", f"def {name}({variable}: Real) -> Real:", *indented([*inner.lines, f"return {result}"]), ""]
        self.known[node] = name
        return name

    def nested(self, *paths: Sequence[Node]) -> Any:
        inner = self.block(*paths)
        inner.depth, inner.width = self.depth + 1, max(self.width - _INDENT, 40)
        return inner

    def leave(self, results: Sequence[Node], shape: tuple[int, ...], trusted: Node | None = None) -> list[str]:
        entries = [self.name(result) if trusted else self.code(result) for result in results]
        end = f", {self.name(trusted)}" if trusted else ""
        if not (shape or trusted) and self.lines and self.lines[-1].startswith(f"{entries[0]} = "):
            return [*self.lines[:-1], f"return {self.lines[-1].split(' = ', 1)[1]}"]
        if not shape:
            return [*self.lines, f"return {entries[0]}{end}"]
        return self.lines + _bracketed("return _stack", [str(shape), *entries], self.depth, end)

    def leave_if(self, test: str, results: Sequence[Node], shape: tuple[int, ...], trusted: Node | None = None) -> None:
        self.lines += [f"if {test}:", *indented(self.nested().leave(results, shape, trusted))]

    def within(self, limits: Sequence[Node], implied: Sequence[Requirement], names: Mapping[str, str]) -> str:
        """The name of whether all points are within the limits. Only if they are not are the `implied` checks made."""
        ends = {test.operands[0]: {">=": "-np.inf", "<=": "np.inf"} for test in limits}
        for test in limits:
            ends[test.operands[0]][test.op] = self.code(test.operands[1])
        spans = [f"({self.code(variable)}, {end['>=']}, {end['<=']})" for variable, end in ends.items()]
        name, inner = self.fresh(), self.nested()
        self.lines += _bracketed(f"{name} = _within", spans, self.depth)
        for requirement in implied:
            inner.require(requirement, names)
        self.lines += [f"if not {name}:", *indented(inner.lines)] if implied else []
        return name

    def require(self, requirement: Requirement, names: Mapping[str, str]) -> None:
        test = requirement.test
        if is_bound(test) and not requirement.words:
            name, bound = map(self.code, test.operands)
            self.lines += _bracketed("_check", [f'"{name}"', name, f'"{test.op}"', bound], self.depth)
            return
        values = [f"{name}={name}" for key, name in names.items() if key in test.variables]
        fault = requirement.lead_in(names)
        fits = len(python_string(fault)) + _INDENT * (self.depth + 1) < LINE
        *first, last = textwrap.wrap(fault, LINE if fits else 90, break_on_hyphens=False, break_long_words=False)
        text = "\n".join(
            [*(python_string(f"{line} .")[:-2] + python_string(line)[0] for line in first), python_string(last)]
        )
        self.lines += _bracketed("_require", [self.code(test), text, *values], self.depth)


class _Floats(_NumPy):
    """Only the chosen side of a choice is computed, as the other may raise."""

    language = "python"
    whole = "{}.0"

    def __init__(self, variables: Mapping[str, str], tests: Sequence[Node], results: Sequence[Node]) -> None:
        super().__init__(variables, [*tests, *results])
        self._watched = watched(results, raising=True)
        self._shared |= set(self._watched)

    def steps(self) -> list[Node]:
        """Those so far whose overflow would not show."""
        return [node for node in self._watched if node in self.known]

    def operation(self, node: Node) -> Operation:
        return super().operation(node)._replace(**_LOGIC.get(node.op, {}))

    def _operation(self, node: Node) -> Text:
        if node.op == "==" and node.operands[1] is apply("floor", node.operands[0]):
            return f"{self.name(node.operands[0])}.is_integer()", ATOM
        if node.op != "where":
            return super()._operation(node)
        test, sides = self.code(node.operands[0]), [self.nested() for _ in range(2)]
        then, otherwise = (side.code(part) for side, part in zip(sides, node.operands[1:], strict=True))
        for side in sides:
            if steps := [step for step in side.steps() if step not in self.known]:
                is_finite = side.code(apply("finite", joined("+", steps)))
                side.lines += [f"if not {is_finite}:", *indented(["raise OverflowError"])]
        self.known[node] = name = self.fresh()
        line = f"{name} = {then} if {test} else {otherwise}"
        if sides[0].lines or sides[1].lines or len(line) + _INDENT * self.depth > LINE:
            self.lines += [f"if {test}:", *indented([*sides[0].lines, f"{name} = {then}"])]
            self.lines += ["else:", *indented([*sides[1].lines, f"{name} = {otherwise}"])]
        else:
            self.lines.append(line)
        return name, ATOM

    def condition(self, tests: Sequence[Node]) -> list[str]:
        """The head of one `if`, as Python is quickest at a comparison that leads straight to a jump."""
        texts = [f"({text})" if binds < -1 and len(tests) > 1 else text for text, binds in map(self._text, tests)]
        room = LINE - _INDENT * self.depth
        if len(line := " and ".join(texts)) + len("if :") <= room:
            return [f"if {line}:"]
        return ["if (", *indented([texts[0], *(f"and {text}" for text in texts[1:])]), "):"]


def _bracketed(start: str, items: Sequence[str], depth: int, end: str = "") -> list[str]:
    line = f"{start}({', '.join(items)}){end}"
    if len(line) + _INDENT * depth <= LINE and "\n" not in line:
        return [line]
    return [f"{start}(", *indented([part for item in items for part in f"{item},".split("\n")]), f"){end}"]


def constants(nodes: Sequence[Node]) -> list[str]:
    """The lines that define the coefficients of each series that is used."""
    used = {node.value.label: node.value.coefficients for node in distinct(nodes) if node.op == "polynomial"}
    texts = {label: [literal(value, "{}")[0] for value in used[label]] for label in sorted(used)}
    return [line for label in texts for line in _bracketed(f"_{label} = ", texts[label], 0)]


def definition(
    routine: Routine, name: str, arguments: Sequence[str], units: Sequence[str | None], docstring: Sequence[str]
) -> str:
    """The text of a function. All names must be safe ones."""
    names = dict(zip(routine.variables, arguments, strict=True))
    kind, hint = ("is_complex=True", "Any") if routine.is_complex else ("", "Real")
    parameters = [f"{argument}: Real" for argument in arguments]
    quoted = in_docstring(docstring)
    given = [f"{a}=({a}, {unit and python_string(unit)})" for a, unit in zip(arguments, units, strict=True)]
    body = [
        f'"""{quoted[0]}',
        *quoted[1:],
        '"""',
        *_for_floats(routine, names),
        "",
        *_bracketed("def _on_arrays", [f"{argument}: Any" for argument in arguments], 1, " -> Any:"),
        *indented(_for_arrays(routine, names)),
        "",
        *_bracketed("return _Call", [f'"{name}"', "_on_arrays", str(routine.shape), *given], 1, f".result({kind})"),
    ]
    text = "\n".join(["@_with_or_nan", *_bracketed(f"def {name}", parameters, 0, f" -> {hint}:"), *indented(body)])
    return text.replace("\n\n\n", "\n\n") + "\n"


def _for_floats(routine: Routine, names: Mapping[str, str]) -> list[str]:
    if missing(routine.nodes, "python") or _FOR_FLOATS & set(names.values()):
        return []
    tests = [requirement.test for requirement in routine.requirements]
    varying = [result for result in dict.fromkeys(routine.results) if result.variables] or routine.results[:1]
    writer = _Floats(names, [*tests, *varying, *filter(None, [routine.measured, routine.trusted])], routine.results)
    for group in _in_lines(list(names.values())):
        kinds = " is ".join(f"type({name})" for name in group)
        writer.lines.append(f"if not {kinds} is float:" if len(group) > 1 else f"if {kinds} is not float:")
        writer.lines += indented([f"{name} = _FLOAT[type({name})]({name})" for name in group])
    entries = [writer.name(result) if result.variables else writer.code(result) for result in routine.results]
    if routine.is_complex:
        entries = [f"complex({a}, {b})" for a, b in zip(entries[::2], entries[1::2], strict=True)]
    tests.append(apply("finite", joined("+", [*varying, *writer.steps()])))
    if routine.trusted:
        inside = apply("where", routine.measured, number(1), routine.trusted) if routine.measured else None
        tests.append(inside or routine.trusted)
    head, shape = writer.condition(tests), routine.layout
    leave = _bracketed("return _matrix", [str(shape), *entries], 3) if shape else [f"return {entries[0]}"]
    return ["try:", *indented([*writer.lines, *head, *indented(leave)]), "except _NOT_QUICK:", "    pass"]


def _in_lines(names: list[str]) -> Iterator[list[str]]:
    """As many at a time as one test of their types can hold."""
    while names:
        count = max(n for n in range(1, len(names) + 1) if n == 1 or sum(len(x) + 10 for x in names[:n]) < LINE - 24)
        yield names[:count]
        names = names[count:]


def _for_arrays(routine: Routine, names: Mapping[str, str]) -> list[str]:
    others = [test for test in conjuncts(routine.usually) if test not in routine.limits] if routine.usually else []
    first = [*(requirement.test for requirement in routine.requirements), *others]
    is_flagged = not any(map(_needs_scipy, distinct(routine.results)))  # SciPy clears NumPy's flag for an overflow
    usual = [*routine.usual_results, *filter(None, [None if is_flagged else routine.usual_overflows])]
    writer = _NumPy(names, [*first, *usual], [*first, *routine.results, *filter(None, [routine.sound])])
    implied = [need for need in routine.requirements if need.follows_from(routine.limits)]
    tests = [writer.within(routine.limits, implied, names)] if routine.limits else []
    for requirement in routine.requirements:
        if requirement not in implied:
            writer.require(requirement, names)
    if routine.usually:
        tests += [f"np.all({writer.name(joined('and', others))})"] if others else []
        inner = writer.nested()
        if found := routine.usual_overflows:
            for result in routine.usual_results:
                inner.name(result)
            calm = "not _OVERFLOWED.get()" if is_flagged else f"not np.any({inner.name(found)})"
            if inner.lines:
                inner.leave_if(calm, routine.usual_results, routine.shape)
            else:  # the conditions have computed it all
                tests.append(calm)
        lines = inner.lines if found and inner.lines else inner.leave(routine.usual_results, routine.shape)
        writer.lines += [f"if {' and '.join(tests)}:", *indented(lines)]
    if routine.overflows:
        for node in filter(None, [*routine.results, routine.reliable]):
            writer.name(node)
        raised = "_OVERFLOWED.get()" if is_flagged else f"np.any({writer.name(routine.overflows)})"
        writer.leave_if(raised, routine.results, routine.shape, routine.sound)
    return writer.leave(routine.results, routine.shape, routine.reliable)


def _needs_scipy(node: Node) -> bool:
    return node.op in OPERATIONS and any(word in OPERATIONS[node.op].numpy for word in ("special.", "_polygamma"))


def in_docstring(lines: Sequence[str]) -> list[str]:
    return [line.replace("\\", "\\\\").replace('"""', r"\"\"\"") for line in lines]


def defined(source: str, name: str, routine: Routine, call: type) -> Callable[..., Any]:
    """The function that a definition gives, with `call` for `_Call`. Tracebacks and `inspect` can show its text."""
    file = f"<symgrind {name} {hash(source):x}>"
    linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
    namespace = {**runtime.NAMES, "_Call": call, "__name__": "symgrind"}
    exec("\n".join(constants(routine.nodes)), namespace)
    exec(compile(source, file, "exec", dont_inherit=True), namespace)
    return namespace[name]
