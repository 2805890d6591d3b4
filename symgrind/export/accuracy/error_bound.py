"""A running error bound, for code that loses digits somewhere: it tells at each point whether they are lost there.

See Higham, Accuracy and Stability of Numerical Algorithms, section 3.3. Each value carries a bound on its error, in
units of the rounding of 1. For a - b it is the sum of those of a and b, and |a - b| for the new rounding. A
function's change over a small step gives the growth of its argument's error. It is an estimate, and no proof.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from symgrind.export.accuracy.reference import SMALLEST
from symgrind.export.accuracy.sample import Sample
from symgrind.export.operations import OPERATIONS, TRUTHS
from symgrind.export.program import Node, apply, distinct, joined, number

_TAME = 60  # a value whose relative error never passes this needs no code for its bound
_STEP = 2**40  # a function is moved by its argument's bound over this
_ROUNDING = 2.0**-53
_UNDERFLOW = 2.3e-308  # what is lost below the least normal double, in the same units
_TESTS = (*TRUTHS, "function")
_EXACT = ("negative", "Abs", "sign", "floor", "ceiling", "Max", "Min", "where")


def doubtful(results: Sequence[Node], sample: Sample, tolerance: float) -> Any:
    """The points at which the relative error may pass the tolerance."""
    return ~sample.values(_within(results, _Bounds(), tolerance))


def trusted(results: Sequence[Node], sample: Sample, tolerance: float) -> Node:
    """The condition that all the bounds are small. It fails for NaN and for infinity too.

    A step that is harmless all over the sample gets no code.
    """
    is_finite = np.all([np.isfinite(sample.values(result)) for result in results], axis=0)
    telling = sample.typical | (is_finite & doubtful(results, sample, tolerance))
    return _within(results, _Bounds(sample, telling), tolerance)


def _within(results: Sequence[Node], bounds: _Bounds, tolerance: float) -> Node:
    units = int(float(f"{tolerance / _ROUNDING:.0e}"))
    free = frozenset[str]().union(*(result.variables for result in results))
    for node in distinct(results):
        if node.op not in _TESTS and node.variables <= free:
            bounds.add(node)
    limits = [(r, apply("+", _times(units, _size(r)), number(units * SMALLEST))) for r in results if r.variables]
    return joined("and", [apply("<", bounds.absolute(result), limit) for result, limit in limits])


class _Bounds:
    """At the `telling` points of the sample a step counts even if it overflows or underflows."""

    def __init__(self, sample: Sample | None = None, telling: Any = None) -> None:
        self.sample, self.telling = sample, telling
        self.relative: dict[Node, int] = {}
        self.code: dict[Node, Node] = {}

    def absolute(self, node: Node) -> Node:
        return self.code.get(node) or _times(self.relative[node], _size(node))

    def add(self, node: Node) -> None:
        if not node.operands:
            is_rounded = node.op == "number" and not (
                isinstance(node.value, Fraction) and node.value == float(node.value)
            )
            self.relative[node] = int(is_rounded)
            return
        bound = self._bound(node)
        if (worst := self._worst(node, bound)) < _TAME:
            self.relative[node] = int(np.ceil(worst - 0.01))
        else:
            self.code[node] = bound

    def _worst(self, node: Node, bound: Node) -> float:
        """The largest relative bound."""
        if self.sample is None:
            return np.inf
        value, error = np.abs(self.sample.values(node)), self.sample.values(bound)
        seen = self.telling | (np.isfinite(value) & (value > SMALLEST))
        with np.errstate(all="ignore"):
            return float(np.max((error / value)[seen & ~np.isnan(value) & (error != 0)], initial=0.0))

    def _bound(self, node: Node) -> Node:
        if node.op == "where":
            return node.on([node.operands[0], *map(self.absolute, node.operands[1:])])
        inexact = [n for n, part in enumerate(node.operands) if part in self.code or self.relative.get(part)]
        # A product passes a small relative error on as it is.
        tame = [n for n in inexact if node.op in ("*", "/", "square") and node.operands[n] not in self.code]
        passed = sum(self.relative[node.operands[n]] for n in tame) * (1 + (node.op == "square"))
        carried = [self._carried(node, n) for n in inexact if n not in tame and node.operands[0].op != "function"]
        if node.op == "*" and all(part in self.code for part in node.operands):  # both may be nothing but error
            carried.append(joined("*", [number(_ROUNDING), *map(self.absolute, node.operands)]))
        if node.op in _EXACT:
            return joined("+", carried or [number(0)])
        cost = OPERATIONS[node.op].cost if node.op in OPERATIONS else 8
        own = 1 if cost < 8 else 2 if cost < 30 else 20
        return joined(
            "+", [*carried, _times(own + passed, _size(node))] + [number(_UNDERFLOW)] * self._underflows(node)
        )

    def _underflows(self, node: Node) -> bool:
        if node.op in ("+", "-"):
            return False
        if self.sample is None:
            return True
        parts = [self.sample.values(part) != 0 for part in node.operands if part.op != "function"]
        return bool(np.all([np.abs(self.sample.values(node)) < _UNDERFLOW, *parts], axis=0).any())

    def _carried(self, node: Node, place: int) -> Node:
        """What the error of one operand adds."""
        error = self.absolute(node.operands[place])
        if node.op in ("+", "-", "negative", "Abs", "Max", "Min", "sin", "cos"):
            return error
        if node.op == "*":
            return apply("*", error, _size(node.operands[1 - place]))
        if node.op == "/":
            share = apply("/", error, _size(node.operands[1]))
            return apply("*", share, _size(node)) if place else share
        if node.op == "exp":
            return apply("*", error, node)
        operands = list(node.operands)
        operands[place] = apply("+", operands[place], apply("/", error, number(_STEP)))
        return _times(_STEP, _size(apply("-", node.on(operands), node)))


def _size(node: Node) -> Node:
    if node.op == "number":
        return node if node.value == "pi" else number(abs(node.value))
    return node if node.op in ("Abs", "exp", "square", "sqrt", "cosh") else apply("Abs", node)


def _times(factor: int, node: Node) -> Node:
    return node if factor == 1 else apply("*", number(factor), node) if factor else number(0)
