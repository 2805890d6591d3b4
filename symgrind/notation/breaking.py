"""Long formulas, broken into lines; and where no break will do, shortened by naming their parts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate

from symgrind.notation.boxes import EMPTY, EQUALS, THIN, Box, fence, row, scripts, width, word

Lines = tuple[tuple[bool, Box], ...]  # each line, and whether it continues the one above

_INDENT = 2
_PENALTIES = {"relation": 0, "space": 0, "operator": 15, "times": 200, "slash": 260}
_FOR_EACH_LINE, _FOR_EACH_BRACKET = 100, 30
_WORTH_A_NAME = 6  # ems
_SQUEEZE = 1.15  # a fraction may be this much too wide, and be scaled down, before its parts are named
_LONG = 2  # lines; beyond it, parts that recur are named


def broken(formula: Box, room: float) -> Lines:
    """Lines of at most `room` ems, or very little more."""
    names: list[Box] = []
    while _is_long([formula, *names], room) and (part := _most_repeated([formula, *names])):
        name = _name(len(names))
        formula, *names = (_replaced(box, part, name) for box in (formula, *names))
        names.append(part)
    lines = _lines(formula, room, names)
    for index, part in enumerate(names):  # the list grows if a named part needs names of its own
        lines += _lines(row(word("and " if index else "where "), _name(index), EQUALS, part), room, names)
    return lines


def _may_start_a_line(item: Box) -> bool:
    return item.kind in _PENALTIES and item != THIN


def _is_long(boxes: list[Box], room: float) -> bool:
    unbreakable = (item for box in boxes for item in box.items if item.nucleus.kind != "fence")
    return sum(map(width, boxes)) > _LONG * room or any(width(item) > _SQUEEZE * room for item in unbreakable)


def _most_repeated(boxes: list[Box]) -> Box | None:
    """The part whose naming saves the most, if that is more than the line which it costs."""
    counts: Counter[Box] = Counter()
    waiting = list(boxes)
    while waiting:
        box = waiting.pop()
        counts.update(_nameable(box))
        waiting += [] if box.kind == "symbol" else box.parts
    savings = {part: (count - 1) * (width(part) - 2) for part, count in counts.items() if width(part) > _WORTH_A_NAME}
    return max((part for part in savings if savings[part] > 2 * _WORTH_A_NAME), key=savings.__getitem__, default=None)


def _nameable(box: Box) -> list[Box]:
    """What in it is a whole quantity: the inside of a bracket or root, or one side of a fraction."""
    whole = box.parts[:1] if box.kind in ("fence", "root") else box.parts if box.kind == "fraction" else ()
    return [
        part for part in whole if box.text != "d/d" and not any(i.kind in ("comma", "relation") for i in part.items)
    ]


def _replaced(box: Box, part: Box, name: Box) -> Box:
    items: list[Box] = []
    for item in box.items:
        named = part in _nameable(item)
        inside = [name if named and own == part else _replaced(own, part, name) for own in item.parts]
        short = item.holding(inside)
        if item.kind == "scripts" and inside[0] == name and not inside[1]:
            short = scripts(name, above=inside[2])
        # A name needs no brackets, unless they are a function's.
        called = items and items[-1].nucleus.kind in ("function", "letter", "large")
        items.append(name if short == fence(name) and not called else short)
    return row(*items)


def _name(index: int) -> Box:
    return scripts(Box("font", "mathcal", (Box("letter", "E"),)), Box("number", str(index + 1)))


def _lines(formula: Box, room: float, names: list[Box]) -> Lines:
    if width(formula) <= room:
        return ((False, formula),)
    inner = room - _INDENT - 1.5  # beside an operator, on a line that is indented
    placed = _opened(formula, inner)
    items = [
        item if width(item) <= _SQUEEZE * (inner + _INDENT) else _shortened(item, inner, names) for item, _ in placed
    ]
    ends = [0.0, *accumulate(map(width, items))]
    # The cheapest way to set all that stands before each item at which a line may start.
    best: dict[int, tuple[float, tuple[int, ...]]] = {0: (0, ())}
    for end in range(1, len(items) + 1):
        if end < len(items) and not _may_start_a_line(items[end]):
            continue
        penalty = _PENALTIES[items[end].kind] + _FOR_EACH_BRACKET * placed[end][1] if end < len(items) else 0
        options = []
        for start, (cost, starts) in list(best.items())[-200:]:
            spare = 1 - (ends[end] - ends[start] + (_INDENT + 1.2 if start else 0)) / room
            badness = 40 * spare**2 + 60 * (spare > 0.8) if spare >= 0 else 300 - 3000 * spare
            options.append((cost + _FOR_EACH_LINE + penalty + badness, (*starts, start)))
        best[end] = min(options)
    starts = best[len(items)][1]
    for start in starts[1:]:
        if items[start].kind == "times":
            items[start] = replace(items[start], text="×")
    return tuple((a > 0, row(*items[a:b])) for a, b in zip(starts, (*starts[1:], len(items)), strict=True))


def terms(formula: Box, room: float) -> list[Box]:
    """Pieces that a browser may wrap: each term with its sign, and the factors of a term that is wider than `room`."""
    pieces: list[list[Box]] = []
    for item, _ in _opened(formula, room, lambda fence: not _has_storeys(fence)):
        if not pieces or (_may_start_a_line(item) and item.kind not in ("times", "slash")):
            pieces.append([])
        pieces[-1].append(item)
    split: list[list[Box]] = []
    for piece in pieces:
        split.append([])
        for item, following in zip(piece, [*piece[1:], EMPTY], strict=True):
            if item.kind == "times" and following.is_tall and width(row(*piece)) > room:
                split.append([])
            split[-1].append(item)
    return [row(*piece) for piece in split if piece]


def _has_storeys(box: Box) -> bool:
    """Whether it is taller than a bracket of fixed size."""
    stacked = box.kind == "matrix" or (box.kind == "fraction" and any(part.is_tall for part in box.parts))
    return stacked or any(map(_has_storeys, box.parts))


def _opened(box: Box, room: float, may_open: Callable[[Box], bool] = bool, depth: int = 0) -> list[tuple[Box, int]]:
    """Its items, with each bracket that is wider than `room` in two halves, and how many brackets are open at each."""
    placed = []
    for item in box.items:
        bracket = item.nucleus
        if bracket.kind != "fence" or bracket.text == "||" or width(item) <= room or not may_open(bracket):
            placed.append((item, depth))
            continue
        height = (Box("large", "∫"),) if bracket.is_tall else ()
        left, right = (Box("delimiter", mark, height, item.marked) for mark in bracket.text)
        inside = _opened(bracket.parts[0], room, may_open, depth + 1)
        inside = [(replace(part, marked=part.marked or item.marked), level) for part, level in inside]
        closing = item.holding((right, *item.parts[1:])) if item.kind == "scripts" else right
        placed += [(left, depth), *inside, (closing, depth)]
    return placed


def _shortened(box: Box, room: float, names: list[Box]) -> Box:
    if width(box) <= room:
        return box
    if box.kind == "matrix":
        share = max(room / len(box.parts[0].parts) - 1, _WORTH_A_NAME)
        return box.holding(line.holding(_shortened(cell, share, names) for cell in line.parts) for line in box.parts)
    if box.kind != "row":
        around = width(box) - max(map(width, box.parts), default=0)
        return box.holding(_shortened(part, max(room - around, _WORTH_A_NAME), names) for part in box.parts)
    widest = max(box.parts, key=width)
    if widest.kind in ("fence", "root") and width(box) - width(widest) + 3 <= room:
        inside = _named(widest.parts[0], names)
        short = inside if widest.text == "()" else widest.holding((inside, *widest.parts[1:]))
        before = box.parts[box.parts.index(widest) - 1]
        short = widest.holding((inside,)) if before.nucleus.kind == "function" else short
        return row(*(short if part == widest else part for part in box.parts))
    return _named(box, names)


def _named(box: Box, names: list[Box]) -> Box:
    if box not in names:
        names.append(box)
    return _name(names.index(box))
