"""The slips that a hand makes, undone. Each edit has a size; the commonest slips are the smallest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from symgrind.checker.repairs.trees import Node, Path

Edit = tuple[float, Node]
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_FAMILIES = [
    *({prefix + name + h for name in _CIRCULAR for h in ("", "h")} for prefix in ("", "a")),
    *({name, "a" + name} for name in _CIRCULAR),
    {"exp", "log"},
]
_FACTORS = [sp.Integer(n) for n in (2, 3, 4, 5, 6, 8, 10, 100, 1000)] + [sp.pi]
_MINUS_ONE = sp.S.NegativeOne


def edits(tree: Node, symbols: Sequence[sp.Symbol]) -> Iterator[tuple[float, Path, Node]]:
    """Each edit: its size, where it is, and what is to stand there."""
    nodes = dict(tree.walk())
    for path, node in nodes.items():
        parent = nodes[path[:-1]] if path else None
        if parent and parent.kind == "Pow" and path[-1] == 1 and node.leaf is _MINUS_ONE:
            found = [(2.0, Node.of(-2))]  # it stands for a division, and was never written
        else:
            found = [*_of_leaf(node, symbols), *_of_operation(node), *_of_operand(node, parent, symbols)]
        yield from ((size, path, new) for size, new in found)


def _of_leaf(node: Node, symbols: Sequence[sp.Symbol]) -> Iterator[Edit]:
    if node.kind == "symbol":
        yield from ((1.5, Node.of(other)) for other in symbols if other != node.leaf)
    elif node.kind == "number":
        top, bottom, sign = abs(node.leaf.p), node.leaf.q, -1 if node.leaf < 0 else 1
        yield from ((size, Node.of(sp.Rational(sign * new, bottom))) for size, new in _digits(top))
        if bottom != 1:
            yield from ((size, Node.of(sp.Rational(sign * top, new))) for size, new in _digits(bottom) if new)
            yield from ((1.0, Node.of(sign * top * bottom)), (1.4, Node.of(1 / node.leaf)))


def _digits(whole: int) -> Iterator[tuple[float, int]]:
    """Off by one, one digit wrong, two digits exchanged, or a digit too many."""
    yield from ((1.0, new) for new in (whole - 1, whole + 1) if new > 0)
    text = str(whole)
    for i in range(len(text) if len(text) < 30 else 0):
        spellings = [text[:i] + digit + text[i + 1 :] for digit in ("", *"0123456789")]
        spellings.append(text[:i] + text[i : i + 2][::-1] + text[i + 2 :])
        yield from ((1.3, int(new)) for new in spellings if new and int(new) and abs(int(new) - whole) > 1)


def _of_operation(node: Node) -> Iterator[Edit]:
    parts = node.parts
    for family in _FAMILIES:
        if node.kind in family:
            for other in sorted(family - {node.kind}):
                yield 1.0 if {node.kind, other} == {"sin", "cos"} else 1.5, Node(other, parts)
    if node.kind in ("Add", "Mul"):
        for i, part in enumerate(parts):
            if part.leaf is not _MINUS_ONE or node.kind == "Add":
                yield 2.0 if node.kind == "Mul" else 2.6, node.with_parts(parts[:i] + parts[i + 1 :])
            if node.kind == "Mul" and part.leaf is not _MINUS_ONE:
                yield 1.0, node.with_parts((*parts[:i], _inverted(part), *parts[i + 1 :]))
            if node.kind == "Mul" and i and _is_divisor(part) and not _is_divisor(parts[i - 1]):
                yield 1.1, node.with_parts((*parts[: i - 1], _inverted(part), _inverted(parts[i - 1]), *parts[i + 1 :]))
        if node.kind == "Mul" and any(map(_is_divisor, parts)):
            yield 1.6, node.with_parts(tuple(sorted(map(_inverted, parts), key=_is_divisor)))
    elif node.kind == "Pow" and not _is_divisor(node):
        yield 1.6, parts[0]
    elif len(parts) == 1 and node.kind != "Derivative":
        yield 2.4, parts[0]


def _of_operand(node: Node, parent: Node | None, symbols: Sequence[sp.Symbol]) -> Iterator[Edit]:
    """A sign, a factor or a power that was lost."""
    role = parent.kind if parent else "side"
    if role != "Mul":
        yield 1.0 if role == "Add" else 1.2, _negated(node)
        for factor in map(Node.of, (*_FACTORS, *symbols)):
            size = 1.8 if factor.leaf == 2 else 2.2
            factors = node.parts if node.kind == "Mul" else (node,)
            yield from ((size, Node("Mul", (factor, *factors))), (size, Node("Mul", (*factors, _inverted(factor)))))
        if node.kind != "Mul":
            yield 1.1 if _is_divisor(node) else 1.7, _inverted(node)
    if node.kind not in ("Pow", "Derivative") and node.leaf not in (1, -1):
        yield from ((1.9, Node("Pow", (node, Node.of(power)))) for power in (2, 3, sp.S.Half))
        yield from [(2.5, Node("Abs", (node,)))] if node.kind != "number" else ()


def _is_divisor(node: Node) -> bool:
    return node.kind == "Pow" and node.parts[1].leaf is _MINUS_ONE


def _inverted(node: Node) -> Node:
    return node.parts[0] if _is_divisor(node) else Node("Pow", (node, Node.of(-1)))


def _negated(node: Node) -> Node:
    if node.kind == "number":
        return Node.of(-node.leaf)
    if node.kind != "Mul":
        return Node("Mul", (Node.of(-1), node))
    first, *rest = node.parts
    if first.leaf is _MINUS_ONE:
        return node.with_parts(tuple(rest))
    return Node("Mul", (_negated(first), *rest) if first.kind in ("number", "Mul") else (Node.of(-1), node))
