"""Where a printed formula and its correction differ."""

from dataclasses import replace
from difflib import SequenceMatcher

from symgrind.notation.boxes import Box, marked, row


def contrasted(printed: Box, corrected: Box) -> tuple[Box, Box]:
    """Both, with the smallest parts marked in which they differ."""
    if printed == corrected:
        return printed, corrected
    if bracket := _bracket_round(printed, corrected):  # the whole has been multiplied by something
        printed, inside = contrasted(printed, bracket.parts[0])
        factors = (item for item in corrected.items if item.kind != "times")
        compared = [bracket.holding([inside]) if item is bracket else marked(item) for item in factors]
        return printed, _with_times(corrected.items, compared)
    if _bracket_round(corrected, printed):
        return contrasted(corrected, printed)[::-1]
    if "row" in (printed.kind, corrected.kind):
        return _rows(printed.items, corrected.items)
    if _alike(printed, corrected):
        pairs = [contrasted(*pair) for pair in zip(printed.parts, corrected.parts, strict=True)]
        return printed.holding(pair[0] for pair in pairs), corrected.holding(pair[1] for pair in pairs)
    if printed.kind == "scripts" and printed.parts[0] == corrected:  # a power too many
        return printed.holding((corrected, *map(marked, printed.parts[1:]))), corrected
    if corrected.kind == "scripts" and corrected.parts[0] == printed:
        return contrasted(corrected, printed)[::-1]
    return marked(printed), marked(corrected)


def _bracket_round(one: Box, other: Box) -> Box | None:
    """The bracket in `other` that is more like `one` than `other` itself is."""

    def likeness(box: Box) -> float:
        return SequenceMatcher(None, one.items, box.items, autojunk=False).ratio()

    brackets = (item for item in other.items if item.kind == "fence")
    return next((item for item in brackets if likeness(item.parts[0]) > max(likeness(other), 0.5)), None)


def _shape(box: Box) -> tuple[object, ...]:
    """What two boxes must share to be compared part by part."""
    if box.kind == "scripts":
        return _shape(box.parts[0])
    return box.kind, box.text, len(box.parts), len(box.parts[0].parts) if box.kind == "matrix" else 0


def _alike(one: Box, other: Box) -> bool:
    if one.kind != other.kind or one.kind in ("symbol", "accent", "font") or not one.parts:
        return False
    renamed = one.kind == "scripts" and one.nucleus.kind == "letter" and one.parts[1] != other.parts[1]
    return _shape(one) == _shape(other) and not renamed


def _rows(printed: tuple[Box, ...], corrected: tuple[Box, ...]) -> tuple[Box, Box]:
    """Match equal items first; among the rest, match those of one shape and look inside them."""
    sides = [[item for item in items if item.kind != "times"] for items in (printed, corrected)]
    found: tuple[list[Box], list[Box]] = ([], [])
    for _, a, b, c, d in SequenceMatcher(None, sides[0], sides[1], autojunk=False).get_opcodes():
        old, new = sides[0][a:b], sides[1][c:d]
        shapes = SequenceMatcher(None, [_shape(item) for item in old], [_shape(item) for item in new], autojunk=False)
        for tag, e, f, g, h in shapes.get_opcodes():
            if tag == "equal":
                pairs = [contrasted(*pair) for pair in zip(old[e:f], new[g:h], strict=True)]
                found[0].extend(pair[0] for pair in pairs)
                found[1].extend(pair[1] for pair in pairs)
            else:
                found[0].extend(map(marked, old[e:f]))
                found[1].extend(map(marked, new[g:h]))
    return _with_times(printed, found[0]), _with_times(corrected, found[1])


def _with_times(items: tuple[Box, ...], compared: list[Box]) -> Box:
    """Put the signs of multiplication back, marked where both neighbours are."""
    result: list[Box] = []
    for item in items:
        if item.kind == "times":
            result.append(replace(item, marked=bool(result and compared and result[-1].marked and compared[0].marked)))
        else:
            result.append(compared.pop(0))
    return row(*result)
