"""Where a formula cancels, found from its structure: at the zeros of each sum and each function in it.

A zero of a denominator is one of those, or of an argument. So a removable singularity is found wherever it lies,
however narrow the band in which it costs digits. Zeros are sought along lines on which one variable moves: a change of
sign, or a dip of a sum against its terms, is narrowed down to neighbouring doubles.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from symgrind.export.doubles import Doubles
from symgrind.export.operations import COMPARISONS, FUNCTIONS
from symgrind.export.program import Node, distinct

_SUMS = ("+", "-")
_DIP = 0.3  # of a sum against its terms, at a point of the grid, for a zero to be sought beside it
_PER_NODE = (12, 3)  # zeros inside the typical ranges, and outside them
_STEPS, _NARROWINGS = 16, 15


class Zero(NamedTuple):
    node: int  # among the watched ones
    variable: int  # that was moved
    row: Any  # the value of each variable
    typical: bool


def watched(roots: Iterable[Node]) -> list[Node]:
    """Whole sums, calls, and the comparisons at which code changes its form. Not what takes an iteration to compute."""
    roots = list(roots)
    nodes, free = list(distinct(roots)), frozenset[str]().union(*(root.variables for root in roots))
    whole = {*roots, *(operand for node in nodes if node.op not in _SUMS for operand in node.operands)}
    kinds = (
        node
        for node in nodes
        if (node.op in _SUMS and node in whole) or node.op in COMPARISONS or (node.op in FUNCTIONS and node.op != "exp")
    )
    return [node for node in kinds if node.variables and node.variables <= free and not node.iterates]


def balance(node: Node, doubles: Doubles) -> Any:
    """From -1 to 1: a sum over the sizes of its terms, or the sign of a call."""
    if node.op in FUNCTIONS:
        return np.sign(doubles(node))
    a, b = map(doubles, node.operands)
    return (a + b if node.op == "+" else a - b) / (np.abs(a) + np.abs(b) + 5e-324)


def zeros(
    nodes: Sequence[Node], names: Sequence[str], bases: Any, grids: Sequence[Any], ranges: Any, rng: Any
) -> list[Zero]:
    """Each line runs through a row of `bases`, with one variable taking the values of its grid."""
    cells: dict[tuple[int, bool], list[tuple[int, Any, float, float]]] = {}
    inside = (ranges[:, 0] <= bases) & (bases <= ranges[:, 1])
    with np.errstate(all="ignore"):
        for variable, grid in enumerate(grids):
            columns = {name: bases[:, [index]] for index, name in enumerate(names) if index != variable}
            doubles = Doubles({names[variable]: np.tile(grid, (len(bases), 1)), **columns})
            others, (low, high) = np.delete(inside, variable, axis=1).all(axis=1), ranges[variable]
            for index, node in enumerate(nodes):
                found = list(_cells(balance(node, doubles))) if names[variable] in node.variables else []
                for line, start, end in (found[n] for n in rng.permutation(len(found))[:60]):
                    typical = bool(others[line] and grid[start] <= high and low <= grid[end])
                    cells.setdefault((index, typical), []).append((variable, bases[line], grid[start], grid[end]))
        chosen = [
            (index, typical, *own[n])
            for (index, typical), own in cells.items()
            for n in rng.permutation(len(own))[: _PER_NODE[not typical]]
        ]
        return _narrowed(nodes, names, chosen) if chosen else []


def _cells(lines: Any) -> Iterator[tuple[int, int, int]]:
    """Each line, with the places on it between which there may be a zero."""
    changes = (lines[:, :-1] * lines[:, 1:] <= 0) & (lines[:, :-1] != lines[:, 1:])
    size = np.abs(lines)
    dips = (size[:, 1:-1] < _DIP) & (size[:, 1:-1] < 0.9 * np.maximum(size[:, :-2], size[:, 2:]))
    dips &= (size[:, 1:-1] <= np.minimum(size[:, :-2], size[:, 2:])) & ~changes[:, :-1] & ~changes[:, 1:]
    for width, found in ((1, changes), (2, dips)):
        yield from ((line, start, start + width) for line, start in np.argwhere(found).tolist())


def _narrowed(nodes: Sequence[Node], names: Sequence[str], cells: Sequence[tuple[Any, ...]]) -> list[Zero]:
    owners, typical, variables, rows, low, high = map(np.array, zip(*cells, strict=True))
    each, shares = np.arange(len(cells)), np.linspace(0, 1, _STEPS + 1)
    own = {node: np.flatnonzero(owners == node) for node in dict.fromkeys(owners.tolist())}
    values = np.empty((len(cells), _STEPS + 1))
    for _ in range(_NARROWINGS):
        places = low[:, None] + (high - low)[:, None] * shares
        places[:, -1] = high
        doubles = Doubles({x: np.where((variables == n)[:, None], places, rows[:, [n]]) for n, x in enumerate(names)})
        for node, chosen in own.items():
            values[chosen] = balance(nodes[node], doubles)[chosen]
        changes = (values[:, :-1] * values[:, 1:] <= 0) & (values[:, :-1] != values[:, 1:])
        least = np.argmin(np.nan_to_num(np.abs(values), nan=2.0), axis=1)
        crossed, first = changes.any(axis=1), np.argmax(changes, axis=1)
        low = places[each, np.where(crossed, first, np.maximum(least - 1, 0))]
        high = places[each, np.minimum(np.where(crossed, first, least) + 1, _STEPS)]
    rows[each, variables] = places[each, least]
    found = crossed | (np.abs(values[each, least]) < 1e-2)
    return [Zero(int(owners[n]), int(variables[n]), rows[n], bool(typical[n])) for n in np.flatnonzero(found)]
