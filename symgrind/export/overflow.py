"""Overflow in a step of a formula.

Most operations pass infinity on, and the result shows it. Others hide it: a/inf is 0, though a may be nearly as large
as what overflowed. So the operands of those are watched.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from functools import cache

from symgrind.export.operations import COMPARISONS, OPERATIONS, TRUTHS
from symgrind.export.program import Node, apply, distinct, joined, number

_LARGEST = sys.float_info.max
_SAME, _NOTHING = 1e-13, 1e-295  # differences that do not count: relative, and absolute
_ARITHMETIC = ("+", "-", "*", "/", "square")
_NO_LARGER = ("negative", "Abs", "Max", "Min", "where", "floor", "ceiling", "cbrt")
_BOUNDED = ("sin", "cos", "tan", "asin", "acos", "atan", "atan22", "tanh", "erf", "erfc", "sign")
_LOGARITHMS = ("log", "log1p", "asinh", "acosh")
_PASSING = ("negative", "Abs", "floor", "ceiling", "sqrt", "cbrt", "sinh", "cosh", "polynomial", "sin", "cos", "tan")


def watched(results: Sequence[Node], raising: bool = False) -> list[Node]:
    """The steps that may overflow and leave the results finite. If `raising`, functions raise in place of that."""
    free = frozenset[str]().union(*(result.variables for result in results))
    sizes = _sizes(results, raising)
    used, shown, hidden, steps = set(results), set(results), set(), []
    for node in reversed(sizes):
        if node not in used or node.op == "finite":
            continue
        if node in hidden and node not in shown and sizes[node] == math.inf and node.variables <= free:
            steps.append(node)
            shown.add(node)
        used.update(node.operands)
        for place, part in enumerate(node.operands):
            if _passes_on(node, place):
                shown.update([part] * (node in shown))
            elif node.op != "where":  # whose sides matter only as far as it does itself
                hidden.add(part)
    return steps[::-1]


def overflows(results: Sequence[Node]) -> Node | None:
    """The condition that such a step is infinite. A comparison also hides NaN, as from inf - inf."""
    compared = {part for node in distinct(results) if node.op in COMPARISONS for part in node.operands}
    tests = [apply("not", apply("finite", s)) if s in compared else apply("infinite", s) for s in watched(results)]
    return joined("or", tests) if tests else None


def is_harmless(results: Sequence[Node]) -> Node:
    """The condition that overflow does not change the results, as in 1 + x/sinh(x).

    The true value of a step that overflows lies between the largest double and infinity. So if both give the same
    result, that is taken as the true one.
    """
    inner, sizes = set(distinct(watched(results))), _sizes(results, raising=False)

    @cache
    def saturated(node: Node) -> Node:
        if node.op == "finite":  # so that the same form is chosen
            return node
        new = node.on(map(saturated, node.operands))
        keeps_size = node.op in (*_NO_LARGER, "sqrt")
        return apply("saturated", new) if node in inner and sizes[node] == math.inf and not keeps_size else new

    tests = []
    for result in (result for result in dict.fromkeys(results) if saturated(result) is not result):
        allowed = apply("+", apply("*", number(_SAME), apply("Abs", result)), number(_NOTHING))
        tests.append(apply("<", apply("Abs", apply("-", saturated(result), result)), allowed))
    return joined("and", tests)


def _passes_on(node: Node, place: int) -> bool:
    """Whether it is infinite or NaN if that operand is."""
    if node.op in ("power", "fractional power"):
        exponent = node.operands[1]
        return not place and exponent.op == "number" and exponent.value != "pi" and exponent.value > 0
    return not place if node.op == "/" else node.op in (*_ARITHMETIC, *_PASSING, *_LOGARITHMS)


def _sizes(results: Sequence[Node], raising: bool) -> dict[Node, float]:
    sizes: dict[Node, float] = {}
    for node in distinct(results):
        sizes[node] = _size(node, [sizes[part] for part in node.operands], raising)
    return sizes


def _size(node: Node, operands: Sequence[float], raising: bool) -> float:
    """A bound on its magnitude for finite arguments, or infinity if it may overflow."""
    if node.op == "number":
        return math.pi if node.value == "pi" else abs(float(node.value)) if math.isfinite(node.value) else 1.0
    if node.op == "variable":
        return _LARGEST
    if node.op in (*TRUTHS, "function"):
        return 1.0
    if node.op in ("+", "-"):
        return sum(operands)
    if node.op in ("*", "square"):
        return operands[0] * operands[-1] if all(operands) else 0.0
    if node.op == "/":
        return operands[0] / (operands[1] or 1.0) if node.operands[1].op == "number" else math.inf
    if node.op in _NO_LARGER:
        return max(*operands, 1.0)
    if node.op == "sqrt":
        return math.sqrt(operands[0])
    if node.op in _BOUNDED:
        return 1e19 if node.op == "tan" else 4.0
    if node.op in _LOGARITHMS:
        return 745.0 if operands[0] < math.inf else math.inf
    raises = raising and node.op in OPERATIONS and str(OPERATIONS[node.op].python).startswith("math.")
    return _LARGEST if raises and (operands[0] < math.inf or not _passes_on(node, 0)) else math.inf
