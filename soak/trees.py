"""Formulas in symgrind's plain text, read by Python's own parser into trees that nothing ever rewrites."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias


class Node(NamedTuple):
    """An operator or a function with its arguments. A bracketed list, such as `(k, 1, n)`, has the head ","."""

    head: str
    args: tuple[Tree, ...]


Tree: TypeAlias = Fraction | str | Node  # a string is a name

CONSTANTS = {"pi", "E", "oo"}
_HEADS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
    ast.BitAnd: "&",
    ast.BitOr: "|",
    ast.Eq: "=",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Is: "~",
    ast.LShift: "<<",
    ast.RShift: ">>",
}
_SPELLINGS = {"Eq": "=", "Ne": "!=", "Derivative": "diff", "Limit": "limit", "Integral": "integrate"}
_NAME = re.compile(r"\b[A-Za-z]\w*\b(?!\()")


@lru_cache(maxsize=4096)
def parse(text: str) -> Tree:
    """The tree of a formula, a relation or a shape. A chain such as `0 < x < 1` becomes the "&" of its links."""
    source = re.sub(r"(?<![<>!=])=(?!=)", "==", text.strip()).replace(" ~ ", " is ")

    def convert(node: ast.expr) -> Tree:
        match node:
            case ast.Constant(value=True):
                return Node("&", ())
            case ast.Constant(value=str(side)):
                return Node(f"side {side}", ())
            case ast.Constant(value=complex() as imaginary):
                return Node("*", (Fraction(imaginary.imag), Node("imaginary unit", ())))
            case ast.Constant():
                if len((number := source[node.col_offset : node.end_col_offset]).partition("e")[2]) > 5:
                    raise SyntaxError(f"{number} is too long to write out")
                return Fraction(number)
            case ast.Name(id=name):
                return name
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                inner = convert(operand)
                return -inner if isinstance(inner, Fraction) else Node("*", (Fraction(-1), inner))
            case ast.BinOp(left=left, op=op, right=right):
                return Node(_HEADS[type(op)], (convert(left), convert(right)))
            case ast.Compare(left=left, ops=ops, comparators=others):
                sides = [convert(side) for side in (left, *others)]
                links = tuple(Node(_HEADS[type(op)], (sides[i], sides[i + 1])) for i, op in enumerate(ops))
                return links[0] if len(links) == 1 else Node("&", links)
            case ast.Tuple(elts=items) | ast.List(elts=items):
                return Node(",", tuple(map(convert, items)))
            case ast.Call(func=ast.Name(id=name), args=args):
                return Node(_SPELLINGS.get(name, name), tuple(map(convert, args)))
        raise SyntaxError(f"cannot read {text!r}")

    return convert(ast.parse(source, mode="eval").body)


def node(tree: Tree) -> Node:
    """The tree, which must be no leaf."""
    assert isinstance(tree, Node), tree
    return tree


def walk(tree: Tree) -> Iterator[Tree]:
    yield tree
    if isinstance(tree, Node):
        for arg in tree.args:
            yield from walk(arg)


def heads(tree: Tree) -> set[str]:
    return {part.head for part in walk(tree) if isinstance(part, Node)}


def numbers(tree: Tree) -> set[Fraction]:
    return {part for part in walk(tree) if isinstance(part, Fraction)}


def variables(tree: Tree) -> set[str]:
    """The names that are free: not constants, and not bound by a limit, a definite integral, a sum or a product."""
    match tree:
        case str(name):
            return {name} - CONSTANTS
        case Node("limit", (body, str(bound), end, *_)):
            return variables(body) - {bound} | variables(end)
        case Node("integrate" | "Sum" | "Product", (body, Node(",", (str(bound), low, high)))):
            return variables(body) - {bound} | variables(low) | variables(high)
        case Node(_, args):
            return set().union(*map(variables, args))
    return set()


def put(text: str, **values: object) -> str:
    """The text with each value in place of its name, all at once. Bound names are replaced like any other."""
    return _NAME.sub(lambda name: bracketed(values[name[0]]) if name[0] in values else name[0], text)


def bracketed(value: object) -> str:
    text = str(value)
    return text if re.fullmatch(r"\w+|-oo|\w*\((?:[^()]|\([^()]*\))*\)", text) else f"({text})"


def with_calls(text: str, name: str, formula: str) -> str:
    """The text with `formula`, which is in u, in place of each call of the function."""
    while calls := list(re.finditer(rf"\b{name}\(", text)):
        start, depth = calls[-1], 1
        end = start.end()
        while depth:
            depth, end = depth + (text[end] == "(") - (text[end] == ")"), end + 1
        text = f"{text[: start.start()]}({put(formula, u=text[start.end() : end - 1])}){text[end:]}"
    return text
