"""Operations as statements. What is used twice, or would make a line too long, gets a name."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count
from typing import Any, Self

from symgrind.export.operations import ATOM, OPERATIONS, Operation
from symgrind.export.program import Node, distinct

Text = tuple[str, int]  # code, and how tightly it binds


class Writer:
    """One block of statements. A language fills in the spelling."""

    language: str  # a field of `Operation`
    width = 84  # of an expression; the rest of the line is for indentation, a name and a call around it

    def __init__(self, variables: Mapping[str, str], *paths: Iterable[Node]) -> None:
        """`variables` gives the name in code of each variable; each of `paths` is all that one run may compute."""
        self.lines: list[str] = []
        self.known = {Node("variable", value=key): name for key, name in variables.items()}
        self._fresh = (name for n in count(1) if (name := f"v{n}") not in variables.values())
        self._shared = {node for path in paths for node in _used_twice(path)}

    def block(self, *paths: Iterable[Node]) -> Self:
        """A writer for an inner block, which sees the names made so far."""
        inner = copy.copy(self)
        inner.lines, inner.known = [], dict(self.known)
        inner._shared = self._shared | {node for path in paths for node in _used_twice(path)}
        return inner

    def code(self, node: Node) -> str:
        return self._text(node)[0]

    def name(self, node: Node) -> str:
        text = self.code(node)
        return self.known.get(node) or self._declare(node, text)

    def fresh(self) -> str:
        return next(self._fresh)

    def _declare(self, node: Node, text: str) -> str:
        self.known[node] = name = self.fresh()
        self.lines.append(self.assignment(name, text, node))
        return name

    def _text(self, node: Node) -> Text:
        if node in self.known:
            return self.known[node], ATOM
        if node.op == "number":
            return self.number(node.value)
        if node.op == "function":
            return self.function(node), ATOM
        text = self.polynomial(node) if node.op == "polynomial" else self._operation(node)
        return (self._declare(node, text[0]), ATOM) if node in self._shared and node not in self.known else text

    def _operation(self, node: Node) -> Text:
        operation = self.operation(node)
        pattern, binds = getattr(operation, self.language), operation.binds
        for place, operand in enumerate(node.operands):
            if operand.op != "number" and (pattern.count(f"{{{place}}}") > 1 or node.op == "square"):
                self.name(operand)
        parts = [self._text(operand) for operand in node.operands]
        needs = operation.needs or (0,) * len(parts)
        if node.op == "*" and node.operands[0].op == "number":  # 2 * a / b, which is as accurate as 2 * (a / b)
            needs = (needs[0], needs[0])
        while True:
            code = pattern.format(*(p if b >= need else f"({p})" for (p, b), need in zip(parts, needs, strict=True)))
            longest = max(range(len(parts)), key=lambda i: (node.operands[i] not in self.known) * len(parts[i][0]))
            if (
                len(code) <= self.width
                or node.operands[longest] in self.known
                or node.operands[longest].op == "function"
            ):
                return code, binds
            parts[longest] = self._declare(node.operands[longest], parts[longest][0]), ATOM

    def operation(self, node: Node) -> Operation:
        operation = OPERATIONS[node.op]
        is_product = node.op == "square" and "* " in getattr(operation, self.language)
        return operation._replace(binds=OPERATIONS["*"].binds) if is_product else operation

    def number(self, value: Any) -> Text:
        raise NotImplementedError

    def assignment(self, name: str, text: str, node: Node) -> str:
        raise NotImplementedError

    def polynomial(self, node: Node) -> Text:
        raise NotImplementedError

    def function(self, node: Node) -> str:
        raise NotImplementedError


def _used_twice(roots: Iterable[Node]) -> Iterator[Node]:
    roots = list(roots)
    uses = Counter([*roots, *(operand for node in distinct(roots) for operand in node.operands)])
    return (node for node, times in uses.items() if times > 1)


def invariants(function: Node) -> list[Node]:
    """The largest parts of a function's body that do not change with its variable, and so are computed outside it."""

    def within(node: Node, bound: frozenset[str]) -> Iterator[Node]:
        if node.op == "function":
            yield from within(node.operands[0], bound | {node.value})
        elif node.variables & bound:
            for operand in node.operands:
                yield from within(operand, bound)
        elif node.op != "number":
            yield node

    return list(dict.fromkeys(within(function, frozenset())))


def literal(value: Fraction | float, whole: str) -> Text:
    """A finite number, as a short fraction if it is one. `whole` is the pattern for an integer."""
    decimal = repr(float(value)).replace("e+", "e")
    if isinstance(value, Fraction) and value.denominator == 1 and abs(value) < 10**6:
        decimal = whole.format(value)
    elif isinstance(value, Fraction) and len(str(value)) + 2 < len(decimal):
        return f"{whole.format(value.numerator)} / {whole.format(value.denominator)}", OPERATIONS["/"].binds
    return decimal, OPERATIONS["negative"].binds if value < 0 else ATOM


def indented(lines: Sequence[str], depth: int = 1) -> list[str]:
    return [line and "    " * depth + line for line in lines]
