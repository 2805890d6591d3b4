r"""Notes, reasons and captions. They are plain text, but for the formulas that stand between \( and \)."""

from __future__ import annotations

import re

from symgrind.notation.boxes import Box
from symgrind.notation.linear import linear
from symgrind.notation.symbols import formula

_FORMULA = re.compile(r"(\\\(.+?\\\))", re.DOTALL)


class Text(str):
    """Words with formulas among them. As a string it has the formulas in Unicode; documents typeset its pieces."""

    pieces: tuple[str | Box, ...]

    def __new__(cls, *pieces: str | Box) -> Text:
        self = super().__new__(cls, "".join(piece if isinstance(piece, str) else linear(piece) for piece in pieces))
        self.pieces = tuple(part for piece in pieces for part in pieces_of(piece))
        return self


def pieces_of(item: str | Box) -> tuple[str | Box, ...]:
    return item.pieces if isinstance(item, Text) else (item,) if item else ()


def worded(source: str) -> str:
    r"""`The slope \(y_1/y_0\)` as a Text. What is no formula that can be set stays the text that it is."""
    if not isinstance(source, str) or isinstance(source, Text) or not _FORMULA.search(source):
        return source
    parts = _FORMULA.split(source)
    return Text(*((formula(part[2:-2]) or part) if index % 2 else part for index, part in enumerate(parts)))


def spaced(*texts: str, between: str = " ") -> str:
    """One after another, with their formulas."""
    pieces = [piece for text in texts if text for piece in (between, text)][1:]
    return Text(*pieces) if any(isinstance(text, Text) for text in texts) else "".join(pieces)
