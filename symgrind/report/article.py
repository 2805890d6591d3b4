"""A document as running text: headings, paragraphs with displays, and tables. It belongs to no format."""

from __future__ import annotations

from dataclasses import dataclass

from symgrind.model.paper import Figure
from symgrind.notation.boxes import COMMA, EMPTY, QUAD, Box, row, width, word
from symgrind.notation.breaking import Lines, broken
from symgrind.report.prose import Link, Prose, Styled

_WHERE = word("where ")


@dataclass(frozen=True)
class Display:
    """Formulas that stand apart from the text, under one number."""

    formulas: tuple[Box, ...]
    tag: Link | None = None
    kind = "display"

    def lines(self, room: float) -> tuple[Box, Lines]:
        """What stands before the first line, so that the signs of a chain are one under another; and the lines."""
        room -= 0.55 * len(self.tag.text) + 1 if self.tag else 0
        if len(self.formulas) == 1:
            head, lines = _chained(self.formulas[0], room)
            return head, _punctuated(lines)
        packed: list[Box] = []
        for formula in self.formulas:
            abreast = row(*packed[-1:], QUAD, formula)
            packed[-1:] = [abreast] if packed and width(abreast) <= room else [*packed[-1:], formula]
        return EMPTY, tuple(line for formula in packed for line in _punctuated(broken(formula, room)))


def _punctuated(lines: Lines) -> Lines:
    """If parts of a formula are defined below it, its full stop goes after them."""
    end = next((index for index, (_, line) in enumerate(lines[1:]) if line.items[0] == _WHERE), None)
    if end is None or (mark := lines[end][1].items[-1]).kind != "comma":
        return lines
    changed = [*lines[:-1], (lines[-1][0], row(lines[-1][1], mark))]
    changed[end] = (lines[end][0], row(*lines[end][1].items[:-1], COMMA))
    return tuple(changed)


def _chained(formula: Box, room: float) -> tuple[Box, Lines]:
    signs = [index for index, item in enumerate(formula.items) if item.kind == "relation"]
    head = row(*formula.items[: signs[0]]) if signs else EMPTY
    links = [row(*formula.items[a:b]) for a, b in zip(signs, [*signs[1:], None], strict=False)]
    if width(formula) <= room or len(links) < 2 or width(head) > room / 3:
        return EMPTY, broken(formula, room)
    lines = tuple(line for link in links for line in broken(link, room - width(head)))
    names_parts = any(line.items[0] == _WHERE for _, line in lines)
    return (EMPTY, broken(formula, room)) if names_parts else (head, lines)


Piece = str | Box | Link | Styled | Display


@dataclass(frozen=True)
class Paragraph:
    parts: tuple[Prose | Display, ...]
    is_small: bool = False
    kind = "paragraph"


@dataclass(frozen=True)
class Heading:
    text: str
    kind = "heading"


@dataclass(frozen=True)
class Term:
    """A line of the nomenclature."""

    symbol: Box
    name: str
    meaning: str
    unit: Box
    domain: Box


@dataclass(frozen=True)
class Nomenclature:
    rows: tuple[tuple[Box, Prose], ...]
    kind = "nomenclature"


@dataclass(frozen=True)
class Grid:
    """A table whose first row holds the headings."""

    rows: tuple[tuple[Prose, ...], ...]
    kind = "grid"


@dataclass(frozen=True)
class Picture:
    figure: Figure
    caption: Prose
    kind = "picture"


Block = Heading | Paragraph | Nomenclature | Grid | Picture


@dataclass(frozen=True)
class Article:
    genre: str  # "Derivations", "Findings"
    blocks: tuple[Block, ...]


def paragraph(*pieces: Piece, is_small: bool = False) -> Paragraph:
    """From words, formulas, references and displays, in the order in which they are read."""
    parts: list[Prose | Display] = []
    for piece in filter(None, pieces):
        if isinstance(piece, Display):
            parts.append(piece)
        elif parts and isinstance(parts[-1], tuple):
            parts[-1] += (piece,)
        elif not isinstance(piece, str) or piece.strip():
            parts.append((piece,))
    return Paragraph(tuple(parts), is_small)
