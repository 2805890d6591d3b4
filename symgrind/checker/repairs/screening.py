"""Which edits of an equation are worth verifying: those that make its sides agree in floating point."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written
from symgrind.checker.numerics.conditions import NoValue
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.numerics.trees import CALCULUS
from symgrind.checker.provers.values import value_of
from symgrind.checker.repairs.edits import edits
from symgrind.checker.repairs.trees import Columns, Node
from symgrind.checker.sampling import ordinary_points

_POINTS = 8
TOLERANCE = 1e-8


def sample_of(trees: Sequence[Node], domain: Domain, meanings: Mapping[sp.Expr, sp.Expr]) -> Columns:
    """Values for the leaves and for the keys of `meanings`, which gives them in the domain's symbols."""
    points = list(ordinary_points(domain, _POINTS))
    leaves = {node.leaf for tree in trees for _, node in tree.walk() if node.leaf is not None and node.kind != "number"}
    formulas = {leaf: leaf for leaf in (*leaves, sp.pi, *domain.symbols)} | dict(meanings)
    return Columns({leaf: _column(formula, points, domain) for leaf, formula in formulas.items()})


def _column(formula: sp.Expr, points: Sequence[Point], domain: Domain) -> np.ndarray:
    known = isinstance(formula, CALCULUS) and value_of(formula, domain)
    formula = as_written(known.expr if known else formula)

    def at(point: Point) -> str:
        try:
            with mpmath.workdps(40):
                return str(approximate(formula, point))
        except NoValue:
            return "nan"

    return np.array([np.longdouble(at(point)) for point in points])


def promising(
    tree: Node, target: Any, sample: Columns, symbols: Sequence[sp.Symbol], tolerance: float = TOLERANCE
) -> Iterator[tuple[float, Node]]:
    """The edited trees whose value is the target, smallest edit first, and one only for each new function."""
    found = []
    with np.errstate(all="ignore"):
        for size, path, new in edits(tree, symbols):
            edited = tree.with_node(path, new)
            gaps = np.atleast_1d(np.abs(sample.value(edited) - target) - tolerance * np.abs(target))
            real = np.count_nonzero(np.isfinite(gaps))
            # Rounding spoils the points near a pole and those where terms cancel, so a few agreements are enough.
            if real and np.count_nonzero(gaps <= (0 if np.any(target) else tolerance)) >= 0.3 * real:
                inside = edited.parts[0] if edited.kind == "Derivative" else edited
                found.append((size, edited, sample.value(inside)))
    seen: list[Any] = []
    for size, edited, values in sorted(found, key=lambda edit: edit[0]):
        if not any(np.allclose(values, other, 1e-12, 0, equal_nan=True) for other in seen):
            seen.append(values)
            yield size, edited
