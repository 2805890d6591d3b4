"""A formula as it is laid out: the one tree from which LaTeX and MathML are both written."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal[
    "letter",  # one character: a variable, or a sign such as ∞
    "number",
    "word",  # upright text, which may hold anything
    "function",  # sin, ln
    "large",  # ∫, ∑, lim
    "sign",  # a leading minus
    "operator",  # + and − between terms
    "relation",
    "times",  # between factors: nothing, a thin space, · or ×
    "slash",
    "comma",  # or the full stop after a display
    "space",  # thin, or the gap between a formula and words
    "delimiter",  # one half of a bracket that spans lines; tall if its one part is
    "row",
    "symbol",  # a row that is one name, such as Δr
    "fraction",  # numerator, denominator
    "root",  # radicand, degree
    "scripts",  # base, subscript, superscript
    "fence",  # the text is the two brackets
    "matrix",  # a "cells" box for each line; the text is "()" or, for cases, "{"
    "cells",
    "accent",  # the text is its LaTeX name
    "font",  # likewise
]


@dataclass(frozen=True)
class Box:
    kind: Kind
    text: str = ""
    parts: tuple[Box, ...] = ()
    marked: bool = False  # as differing from the other form of an erratum

    @property
    def items(self) -> tuple[Box, ...]:
        """What stands side by side in it."""
        return self.parts if self.kind == "row" else (self,)

    @property
    def nucleus(self) -> Box:
        return self.parts[0].nucleus if self.kind == "scripts" else self

    @property
    def is_tall(self) -> bool:
        """Whether brackets round it must grow."""
        inside = self.parts[:1] if self.kind == "scripts" else self.parts
        return self.kind in ("fraction", "matrix", "large") or any(part.is_tall for part in inside)

    def holding(self, parts: Iterable[Box]) -> Box:
        return replace(self, parts=tuple(parts))

    def __bool__(self) -> bool:
        return self.kind != "row" or bool(self.parts)


EMPTY = Box("row")
THIN = Box("space", " ")
GAP = Box("space", "  ")
QUAD = Box("space", "    ")  # between two formulas on one line
COMMA = Box("comma", ",")
EQUALS = Box("relation", "=")
MINUS = Box("sign", "−")
SLASH = Box("slash", "/")


def row(*boxes: Box) -> Box:
    """Rows never nest, so that a formula can be compared and broken item by item."""
    items = tuple(item for box in boxes for item in box.items)
    return items[0] if len(items) == 1 else Box("row", parts=items)


def joined(boxes: Iterable[Box], between: Box = COMMA) -> Box:
    return row(*[item for box in boxes for item in (between, box)][1:])


def marked(box: Box) -> Box:
    return row(*(replace(item, marked=True) for item in box.items))


def word(text: str) -> Box:
    return Box("word", text)


def fence(inside: Box, brackets: str = "()") -> Box:
    return Box("fence", brackets, (inside,))


def scripts(base: Box, below: Box = EMPTY, above: Box = EMPTY) -> Box:
    if base.kind == "scripts" and not (below and base.parts[1]) and not (above and base.parts[2]):
        base, below, above = base.parts[0], below or base.parts[1], above or base.parts[2]
    return Box("scripts", parts=(base, below, above))


_SCRIPT = 0.78  # small type is relatively wide
_FIXED = {"sign": 0.78, "operator": 1.23, "relation": 1.34, "slash": 0.5, "comma": 0.45, "delimiter": 0.75}
_BETWEEN = {"": 0.0, " ": 0.17, "·": 0.73, "×": 1.23, "  ": 0.5, "    ": 2.0}


def width(box: Box) -> float:
    """About how many ems it takes in Computer Modern, in display style."""
    parts = [width(part) for part in box.parts]
    match box.kind:
        case kind if kind in _FIXED:
            return _FIXED[kind]
        case "times" | "space":
            return _BETWEEN[box.text]
        case "letter":
            return 0.78 if box.text.isupper() or box.text in "mw∞" else 0.42 if box.text in "ijltr" else 0.56
        case "number" | "word":
            return sum(0.28 if c in ".,il " else 0.75 if c.isupper() or c == "m" else 0.5 for c in box.text)
        case "function" | "large":
            return 0.45 * len(box.text) + 0.25 if box.text.isalpha() else 1.5
        case "fraction":
            return max(parts) + 0.24
        case "root":
            return parts[0] + 1.0
        case "scripts" if box.parts[0].kind == "large" and box.parts[0].text != "∫":
            return max(parts[0], _SCRIPT * max(parts[1:]))
        case "scripts":
            return parts[0] + _SCRIPT * max(parts[1:])
        case "fence":
            return parts[0] + (1.7 if box.is_tall else 0.8)
        case "matrix":
            columns = zip(*(line.parts for line in box.parts), strict=True)
            return sum(max(map(width, column)) + 1 for column in columns) + 1
    return sum(parts)
