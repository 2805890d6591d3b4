"""Where a printed formula and its correction differ."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from fractions import Fraction
from itertools import accumulate, groupby

from symgrind.notation.boxes import Box, marked, row

_STARTS_A_TERM = ("operator", "relation", "comma", "space")


def contrasted(printed: Box, corrected: Box) -> tuple[Box, Box]:
    """Both, with the smallest parts marked in which they differ. Another order of factors is no difference.

    If there is no other, the factors are matrices, and their order is marked.
    """
    if (compared := _compared(printed, corrected)) != (printed, corrected) or printed == corrected:
        return compared
    pairs = list(zip(printed.items, corrected.items, strict=False))
    if len(printed.items) != len(corrected.items):
        return marked(printed), marked(corrected)
    return row(*(a if a == b else marked(a) for a, b in pairs)), row(*(b if a == b else marked(b) for a, b in pairs))


def _compared(printed: Box, corrected: Box) -> tuple[Box, Box]:
    if _meaning(printed) == _meaning(corrected):
        return printed, corrected
    if bracket := _bracket_round(printed, corrected):  # the whole has been multiplied by something
        printed, inside = _compared(printed, bracket.parts[0])
        factors = (item for item in corrected.items if item.kind != "times")
        compared = [bracket.holding([inside]) if item is bracket else marked(item) for item in factors]
        return printed, _with_times(corrected.items, compared)
    if _bracket_round(corrected, printed):
        return _compared(corrected, printed)[::-1]
    if "row" in (printed.kind, corrected.kind):
        return _rows(printed.items, corrected.items)
    if _alike(printed, corrected):
        pairs = [_compared(*pair) for pair in zip(printed.parts, corrected.parts, strict=True)]
        return printed.holding(pair[0] for pair in pairs), corrected.holding(pair[1] for pair in pairs)
    if printed.kind == "scripts" and printed.parts[0] == corrected:  # a power too many
        return printed.holding((corrected, *map(marked, printed.parts[1:]))), corrected
    if corrected.kind == "scripts" and corrected.parts[0] == printed:
        return _compared(corrected, printed)[::-1]
    return marked(printed), marked(corrected)


def term_positions(items: Sequence[Box]) -> list[list[int]]:
    """The positions of each term's items, its sign first."""
    numbers = list(accumulate(item.kind in _STARTS_A_TERM for item in items))
    return [list(term) for _, term in groupby(range(len(items)), numbers.__getitem__)]


def _meaning(box: Box) -> Hashable:
    """The same for two spellings of one formula: 3/2 and 1.5, ab and ba, √(2x) and √2·√x, √x and x^0.5."""
    items = [item for item in box.items if item.kind != "times"]
    if (number := _value(items)) is not None:
        return number
    terms = [[items[i] for i in term] for term in term_positions(items)]
    return tuple(
        frozenset(_factors(term).items()) if _commutes(term) else tuple(map(_own_meaning, term)) for term in terms
    )


def _own_meaning(item: Box) -> Hashable:
    if (number := _value([item])) is not None:
        return number
    if item.kind == "symbol":
        return item
    if item.kind == "scripts" and not item.parts[1] and _meaning(item.parts[2]) == Fraction(1, 2):
        base = item.parts[0]
        return "root", "", (_meaning(base.parts[0] if base.text == "()" else base), ())
    return item.kind, item.text, tuple(map(_meaning, item.parts))


def _value(items: Sequence[Box]) -> Fraction | None:
    if len(items) == 1 and items[0].kind == "fraction":
        items = [items[0].parts[0], Box("slash", "/"), items[0].parts[1]]
    try:
        match [item.kind for item in items]:
            case ["number"]:
                return Fraction(items[0].text.replace(",", "."))
            case ["number", "slash", "number"]:
                return Fraction(items[0].text) / Fraction(items[2].text)
    except (ValueError, ZeroDivisionError):
        pass
    return None


def _commutes(term: Sequence[Box]) -> bool:
    """Whether its factors may stand in any order."""
    return not any(
        item.nucleus.kind in ("slash", "function", "large", "matrix", "word") or item.text == "d/d" for item in term
    )


def _factors(items: Sequence[Box]) -> Counter[Hashable]:
    found: Counter[Hashable] = Counter()
    for item in items:
        inside = [part for part in item.parts[0].items if part.kind != "times"] if item.kind == "root" else []
        if len(inside) > 1 and len(term_positions(inside)) == 1 and _commutes(inside) and inside[0].kind != "sign":
            found.update(_own_meaning(item.holding((part, item.parts[1]))) for part in inside)
        else:
            found[_own_meaning(item)] += 1
    return found


def _shared(sides: Sequence[Sequence[Box]]) -> list[set[int]]:
    """On each side, the positions of the factors that the same term of the other side has too, in any place."""
    found: list[set[int]] = [set(), set()]
    terms = [term_positions(side) for side in sides]
    for pair in zip(*terms, strict=True) if len(terms[0]) == len(terms[1]) else ():
        items = [[side[i] for i in term] for side, term in zip(sides, pair, strict=True)]
        for side, term, positions in zip(sides, pair, found, strict=True) if all(map(_commutes, items)) else ():
            common = _factors(items[0]) & _factors(items[1])
            for i in term:
                if (own := _factors([side[i]])) <= common:
                    common -= own
                    positions.add(i)
    return found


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
    meanings = [list(map(_own_meaning, side)) for side in sides]
    for _, a, b, c, d in SequenceMatcher(None, meanings[0], meanings[1], autojunk=False).get_opcodes():
        old, new = sides[0][a:b], sides[1][c:d]
        shapes = SequenceMatcher(None, [_shape(item) for item in old], [_shape(item) for item in new], autojunk=False)
        for tag, e, f, g, h in shapes.get_opcodes():
            if tag == "equal":
                pairs = [_compared(*pair) for pair in zip(old[e:f], new[g:h], strict=True)]
                found[0].extend(pair[0] for pair in pairs)
                found[1].extend(pair[1] for pair in pairs)
            else:
                found[0].extend(map(marked, old[e:f]))
                found[1].extend(map(marked, new[g:h]))
    for side, compared, positions in zip(sides, found, _shared(sides), strict=True):
        for i in positions:
            compared[i] = side[i]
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
