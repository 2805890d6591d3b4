"""A manuscript's text, with its inputs put in and its comments and code blanked, and the origin of each line."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from symgrind.read.files import read_text

MAX_TEXT = 5_000_000  # characters, with all inputs
_PLAIN = str.maketrans("\u00a0\u202f\u2009\u2007\ufeff\f−\x01\x02\x03\x04", "      -    ")
# In the text, each of these stands between dollar signs for a formula that the file holds in some other form.
MATHTYPE, PICTURE = r"\MathTypeObject", r"\PictureOfAFormula"
_SILENCE = re.compile(r"(?:%|<!--|^\s*\.\.)\s*symgrind:\s*ignore\b")


class Origin(NamedTuple):
    file: str
    line: int  # in a Word file, the paragraph
    cell: int | None = None  # of a notebook, counted from 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" + (f" (cell {self.cell})" if self.cell else "")


@dataclass
class Source:
    """Formulas stand in it as in LaTeX or Markdown, whatever the file's own format."""

    text: str
    origins: list[Origin]  # of each line of the text
    format: Literal["tex", "markdown", "rst", "word"]
    silenced: set[Origin] = field(default_factory=set)  # lines with the comment, or just below one that stands alone
    warnings: list[str] = field(default_factory=list)
    is_complete: bool = True  # no part of the project is missing, so all its labels are known
    labels: set[str] = field(default_factory=set)  # of the book's other files
    focus: tuple[int, int] | None = None  # the chapter that was asked for, if the text is of a whole book

    @property
    def is_tex(self) -> bool:
        return self.format == "tex"

    @cached_property
    def breaks(self) -> list[int]:
        return [found.end() for found in re.finditer("\n", self.text)]

    def origin(self, offset: int) -> Origin:
        return self.origins[bisect_right(self.breaks, offset)]

    def is_silenced(self, start: int, end: int) -> bool:
        lines = self.origins[bisect_right(self.breaks, start) : bisect_right(self.breaks, end) + 1]
        return not self.silenced.isdisjoint(lines)

    def in_focus(self, offset: int) -> bool:
        return self.focus is None or self.focus[0] <= offset < self.focus[1]


def text_of(path: Path) -> str:
    return plain(read_text(path, MAX_TEXT))


def plain(text: str) -> str:
    """With ordinary spaces, and each letter in one piece with its accent."""
    return unicodedata.normalize("NFC", text).translate(_PLAIN)


def origins_of(path: Path, text: str) -> list[Origin]:
    return [Origin(str(path), n) for n in range(1, text.count("\n") + 2)]


def blank(text: str) -> str:
    """As many spaces, on the same lines."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def silenced(text: str, origins: list[Origin]) -> set[Origin]:
    found: set[Origin] = set()
    is_pending = False
    for line, origin in zip(text.split("\n"), origins, strict=False) if "symgrind:" in text else ():
        comment = _SILENCE.search(line)
        if comment or (is_pending and line.strip()):
            found.add(origin)
            is_pending = comment is not None and not line[: comment.start()].strip()
    return found
