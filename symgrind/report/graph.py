"""The graph of what follows from what, laid out in columns from premises to conclusions."""

from __future__ import annotations

import itertools
from collections import defaultdict
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from statistics import fmean

from symgrind.model.results import PaperResult, Verdict
from symgrind.report.prose import Link, Names
from symgrind.report.tables import worst

_COLUMN, _NODE_WIDTH, _NODE_HEIGHT, _GAP, _LANE = 104, 62, 24, 7, 2
_WIDTH = 7 * _COLUMN  # small groups of claims stand side by side, up to this
_SWEEPS = 12

Slot = tuple[Link, int]  # a claim in its own column, or its edges as they pass through a later one


@dataclass(frozen=True)
class Node:
    link: Link
    verdict: Verdict
    note: str
    x: int
    y: int
    width = _NODE_WIDTH
    height = _NODE_HEIGHT


@dataclass(frozen=True)
class Edge:
    premise: Link
    conclusion: Link
    path: str


@dataclass(frozen=True)
class Graph:
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    width: int
    height: int


def graph(result: PaperResult, names: Names) -> Graph:
    """A table is one node. Claims that neither use nor serve another in this paper are left out."""
    verdicts: dict[Link, list[Verdict]] = defaultdict(list)
    notes: dict[Link, str] = {}
    premises: dict[Link, list[Link]] = {}
    for one in result:
        link = names(one.claim)
        verdicts[link].append(one.verdict)
        notes.setdefault(link, one.claim.note)
        premises.setdefault(link, [])
    for one in result:
        link = names(one.claim)
        for premise in map(names, one.claim.premises):
            if premise.anchor and premise != link and premise not in premises[link]:
                premises[link].append(premise)
    nodes: list[Node] = []
    edges: list[Edge] = []
    left = top = right = bottom = 2
    for group in _groups(premises):
        columns = _columns({link: premises[link] for link in group})
        heights = _heights(columns, premises)
        span = (max(columns.values()) + 1) * _COLUMN
        if left + span > _WIDTH + 2:
            left, top = 2, bottom + 20 * bool(nodes)
        places = {slot: (left + slot[1] * _COLUMN, top + round(y)) for slot, y in heights.items()}
        for link in group:
            nodes.append(Node(link, worst(verdicts[link]), notes[link], *places[link, columns[link]]))
            for premise in premises[link]:
                if columns[premise] < columns[link]:
                    route = [(premise, column) for column in range(columns[premise], columns[link])]
                    edges.append(Edge(premise, link, _path([places[slot] for slot in (*route, (link, columns[link]))])))
        left += span
        right = max(right, left - _COLUMN + _NODE_WIDTH)
        bottom = max(bottom, *(y + _NODE_HEIGHT // 2 for _, y in places.values()))
    return Graph(tuple(nodes), tuple(edges), right + 2, bottom + 2)


def _groups(premises: dict[Link, list[Link]]) -> list[list[Link]]:
    """The connected parts, largest first, each in the paper's order."""
    group_of = {link: {link} for link in premises}
    for link, used in premises.items():
        for premise in used:
            merged = group_of[link] | group_of[premise]
            group_of.update(dict.fromkeys(merged, merged))
    distinct = dict.fromkeys(frozenset(group) for group in group_of.values() if len(group) > 1)
    return [[link for link in premises if link in group] for group in sorted(distinct, key=len, reverse=True)]


def _columns(premises: dict[Link, list[Link]]) -> dict[Link, int]:
    try:
        order = list(TopologicalSorter(premises).static_order())
    except CycleError:  # the cells of a table may both serve a claim and use it
        order = list(premises)
    columns: dict[Link, int] = {}
    for link in order:
        columns[link] = max((columns[premise] + 1 for premise in premises[link] if premise in columns), default=0)
    for link in reversed(order):  # moving a claim towards its users shortens more edges than it stretches
        users = [columns[user] for user in order if link in premises[user]]
        if len(users) > len(premises[link]):
            columns[link] = max(columns[link], min(users) - 1)
    return columns


def _heights(columns: dict[Link, int], premises: dict[Link, list[Link]]) -> dict[Slot, float]:
    """Sweep to and fro, drawing each slot towards the mean height of its neighbours in the column just placed."""
    neighbours: dict[Slot, dict[Slot, None]] = {slot: {} for slot in columns.items()}
    for link, column in columns.items():
        for premise in premises[link]:
            route = [*((premise, passed) for passed in range(columns[premise], column)), (link, column)]
            for one, other in itertools.pairwise(route):
                neighbours.setdefault(one, {})[other] = neighbours.setdefault(other, {})[one] = None
    order = {link: index for index, link in enumerate(columns)}
    heights = {slot: float(order[slot[0]]) for slot in neighbours}
    sizes = {slot: _GAP + (_NODE_HEIGHT if columns[slot[0]] == slot[1] else _LANE) for slot in neighbours}
    layers = [[slot for slot in neighbours if slot[1] == column] for column in range(max(columns.values()) + 1)]
    for sweep in range(_SWEEPS):
        step = -1 if sweep % 2 else 1
        for layer in layers[::step]:
            wanted = {}
            for slot in layer:
                pulling = [other for other in neighbours[slot] if sweep >= _SWEEPS - 4 or other[1] == slot[1] - step]
                wanted[slot] = fmean(heights[other] for other in pulling) if pulling else heights[slot]
            heights |= _spread(wanted, sizes)
    least = min(heights.values())
    return {slot: height - least + _NODE_HEIGHT / 2 for slot, height in heights.items()}


def _spread(wanted: dict[Slot, float], sizes: dict[Slot, int]) -> dict[Slot, float]:
    """The nearest heights at which none overlap: slots that collide move as one block, about their mean."""
    offsets: dict[Slot, float] = {}
    blocks: list[list[Slot]] = []
    used = 0

    def start(block: list[Slot]) -> float:
        return fmean(wanted[slot] - offsets[slot] for slot in block)

    for slot in sorted(wanted, key=wanted.__getitem__):
        offsets[slot], used = used + sizes[slot] / 2, used + sizes[slot]
        blocks.append([slot])
        while len(blocks) > 1 and start(blocks[-2]) > start(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    return {slot: start(block) + offsets[slot] for block in blocks for slot in block}


def _path(places: list[tuple[int, int]]) -> str:
    bend = (_COLUMN - _NODE_WIDTH) // 2
    path = f"M{places[0][0] + _NODE_WIDTH} {places[0][1]}"
    for (_, before), (x, y) in itertools.pairwise(places):
        path += f"H{x - 2 * bend}C{x - bend} {before} {x - bend} {y} {x} {y}"
    return path
