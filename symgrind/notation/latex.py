"""Formulas and plain text, written as LaTeX."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Literal

from symgrind.notation import glyphs
from symgrind.notation.boxes import EMPTY, Box

# pdfLaTeX with the macros of reports/templates/preamble.tex; MathJax as GitHub runs it; or Matplotlib's mathtext.
Dialect = Literal["tex", "web", "plot"]

_BRACKETS = {"|": "|", "{": r"\{"} | {character: glyphs.LETTERS[character] for character in "⌊⌋⌈⌉"}
_BETWEEN = {"": "", " ": r"\,", "·": r"\cdot", "×": r"\times", "  ": r"\;\;", "    ": r"\qquad"}
# MathJax does not read escapes inside \text, so these stand outside it.
_OUTSIDE_TEXT = {character: "\\" + character for character in "&%$#_{}"}
_OUTSIDE_TEXT |= {"\\": r"\backslash", "<": r"{\lt}", ">": r"{\gt}", "|": r"\vert", "`": r"\grave{}"}


def latex(box: Box, dialect: Dialect = "tex") -> str:
    return _Writer(dialect).row(box.items)


def latex_lines(lines: Sequence[tuple[bool, Box]], dialect: Dialect = "tex", head: Box = EMPTY) -> str:
    """Lines one under another; those that continue a formula are indented. `head` stands before the first."""
    if len(lines) == 1:
        return latex(lines[0][1], dialect)
    gap = "[.6ex]" if dialect == "tex" and any(box.is_tall for _, box in lines) else ""
    body = f" \\\\{gap}\n".join((r"&\qquad{}" if continues else "&") + latex(box, dialect) for continues, box in lines)
    return f"\\begin{{aligned}}\n{latex(head, dialect)}{body}\n\\end{{aligned}}"


def _glued(pieces: Iterable[str]) -> str:
    text = ""
    for piece in pieces:
        text += " " + piece if piece[:1].isalnum() and re.search(r"\\[A-Za-z]+$", text[-20:]) else piece
    return text


class _Writer:
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect

    def row(self, items: Sequence[Box]) -> str:
        pieces = []
        for marked, run in groupby(items, lambda item: item.marked):
            boxes = list(run)
            text = _glued(map(self.item, boxes))
            if marked:  # an operator keeps its spaces only between two neighbours
                before, after = ("{}" * (boxes[end].kind in ("operator", "relation", "times")) for end in (0, -1))
                text = ("\\symgrindmark" if self.dialect == "tex" else "\\boxed") + f"{{{before}{text}{after}}}"
            pieces.append(text)
        return _glued(pieces)

    def item(self, box: Box) -> str:
        parts = [] if box.kind == "matrix" else [self.row(part.items) for part in box.parts]
        match box.kind:
            case "letter" | "sign" | "slash" | "comma":
                return glyphs.COMMANDS.get(box.text, box.text)
            case "operator" | "relation":
                spelled = {"<": r"\lt", ">": r"\gt"}.get(box.text) if self.dialect == "web" else None
                return f" {spelled or glyphs.COMMANDS[box.text]} "
            case "times" | "space":
                return _BETWEEN[box.text]
            case "number":
                return box.text.replace(",", "{,}").replace("…", r"{\ldots}")
            case "word":
                return self.word(box.text)
            case "function" | "large":
                return self.operator(box)
            case "delimiter":
                size = r"\bigg" if box.is_tall else r"\big"
                return size + ("l" if box.text in "([⌊⌈" else "r") + _BRACKETS.get(box.text, box.text)
            case "fraction":
                return "\\{}{{{}}}{{{}}}".format("dfrac" if self.dialect == "tex" else "frac", *parts)
            case "root":
                return f"\\sqrt{f'[{parts[1]}]' if parts[1] else ''}{{{parts[0]}}}"
            case "scripts":
                simple = box.parts[0].kind not in ("scripts", "symbol", "word") and not box.parts[0].marked
                below, above = (text.replace(r"\dfrac", r"\frac") for text in parts[1:])
                base = parts[0] if simple else f"{{{parts[0]}}}"
                return base + (f"_{{{below}}}" if below else "") + (f"^{{{above}}}" if above else "")
            case "fence":
                left, right = (_BRACKETS.get(bracket, bracket) for bracket in box.text)
                grows = box.is_tall or left == "|"
                nests = self.dialect != "plot" and any(i.nucleus.kind in ("fence", "root") for i in box.parts[0].items)
                sizes = (r"\left", r"\right") if grows else (r"\bigl", r"\bigr") if nests else ("", "")
                return self.no_bars(_glued([sizes[0], left, parts[0], sizes[1], right]))
            case "matrix":
                return self.matrix(box)
            case "accent" | "font":
                return f"\\{box.text}{{{parts[0]}}}"
        return self.row(box.parts)

    def no_bars(self, text: str) -> str:
        """A bar would end a cell of a Markdown table."""
        return text.replace("|", r"\vert ") if self.dialect == "web" else text

    def operator(self, box: Box) -> str:
        if box.text in glyphs.FUNCTIONS or box.text in glyphs.LETTERS:
            return glyphs.LETTERS.get(box.text, "\\" + box.text)
        if self.dialect == "plot":
            return self.word(box.text)
        return f"\\mathop{{{{}}{self.word(box.text)}}}" + ("" if box.kind == "large" else r"\nolimits")

    def word(self, text: str) -> str:
        if text.isascii() and text.isalnum():
            return f"\\mathrm{{{text}}}"
        if self.dialect == "tex":
            return f"\\textnormal{{{latex_text(text)}}}"
        runs = re.findall(r"[&%$#_{}\\<>|`]|[^&%$#_{}\\<>|`]+", re.sub(r"\s", " ", text))
        return _glued(_OUTSIDE_TEXT.get(run) or f"\\text{{{run}}}" for run in runs)

    def matrix(self, box: Box) -> str:
        name = "pmatrix" if box.text == "()" else "cases"
        gap = r" \\[2ex] " if any(line.is_tall for line in box.parts) else r" \\ "
        body = gap.join(" & ".join(f"{{{self.row(cell.items)}}}" for cell in line.parts) for line in box.parts)
        return f"\\begin{{{name}}} {body} \\end{{{name}}}"


_SPECIAL = {character: "\\" + character for character in "&%$#_{}"} | {"[": "{[}", "]": "{]}", "\u00a0": "~"}
_SPECIAL |= {
    character: f"\\text{name}{{}}"
    for character, name in zip(
        "\\~^<>|\"'`",
        "backslash asciitilde asciicircum less greater bar quotedbl quotesingle asciigrave".split(),  # noqa: SIM905
        strict=True,
    )
}
_SPECIAL |= {"″": r"\ensuremath{{}^{\prime\prime}}", "′": r"\ensuremath{{}^{\prime}}", "\u202f": r"\,", "\u2009": r"\,"}
_SPECIAL |= {"ℝ": r"\ensuremath{\mathbb{R}}", "ℤ": r"\ensuremath{\mathbb{Z}}", "ℕ": r"\ensuremath{\mathbb{N}}"}
_SPECIAL |= {"·": r"\ensuremath{{\cdot}}", "✓": r"\checkmark{}", "−": r"\ensuremath{-}"}
_COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328"
_ACCENTS = dict(zip(_COMBINING, "`'^~=u.\"rHvdck", strict=True))
# What LaTeX itself reads from UTF-8, in the T1 and TS1 encodings and in T2A.
_NATIVE = re.compile(r"[ -~¡-¬®-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’‚“”„†‡•…‰‹›€№™]")
_CYRILLIC = "[ЁЂЄ-ЋЎ-яёђє-ћўџҐґҒғҚқҢңҮ-ұҺһӘәӨө]"
_RUN = re.compile(
    f"(?P<cyrillic>{_CYRILLIC}+)|(?P<above>[{''.join(glyphs.SUPERSCRIPTS)}]+)|(?P<below>[{''.join(glyphs.SUBSCRIPTS)}]+)"
    r"|(?P<apostrophe>(?<=[^\W\d])'(?=[^\W\d])|(?<=s)'(?=[.,;:]?$))|(?P<ligature>-(?=[-–])|,(?=,)|[!?‘](?=‘)|’(?=’))"
    r"|.[\u0300-\u036f]*"
)
# No line ends inside 30 %, 10 000, 4 µm, Fig. 2 or Table 1. A text that starts with a unit follows a formula.
_TIED = re.compile(r"(?:(?<=\d)|^) (?=%|000\b|[µmkMG]?(?:m|s|N|Pa|Hz)\b)|(?:(?<=Fig\.)|(?<=Table)) (?=\d)")
_LONGEST_WORD = 18


def latex_text(text: str) -> str:
    """Text that pdfLaTeX prints as it stands. A character that its fonts lack appears as its code: [U+4E2D]."""
    text = re.sub(r"[ \t\n\r\f\v]+", " ", unicodedata.normalize("NFC", text).translate(glyphs.TWINS))
    text = _TIED.sub("\u00a0", text)
    return " ".join(
        r"\symgrindbreak{}".join(_RUN.sub(_run, piece) for piece in _pieces(word)) for word in text.split(" ")
    )


def _pieces(word: str) -> list[str]:
    """A long word, cut where a line may end: after punctuation, or failing that anywhere."""
    if len(word) <= _LONGEST_WORD:
        return [word]
    parts = re.split(r"(?<=[/*(_:;=+&\\])(?![*/])", word)
    return [piece for part in parts for piece in (re.findall(".{1,6}", part) if len(part) > 24 else [part]) if piece]


def _run(found: re.Match[str]) -> str:
    text = found[0]
    match found.lastgroup:
        case "cyrillic":
            return f"\\symgrindcyrillic{{{text}}}"
        case "above" | "below":
            level = "".join((glyphs.SUPERSCRIPTS | glyphs.SUBSCRIPTS)[character] for character in text)
            return f"\\text{'super' if found.lastgroup == 'above' else 'sub'}script{{{latex_text(level)}}}"
        case "apostrophe":
            return text
        case "ligature":
            return text + r"\kern0pt{}"
    return _character(text)


def _character(text: str) -> str:
    if text in _SPECIAL:
        return _SPECIAL[text]
    if _NATIVE.fullmatch(text):
        return text
    if text in glyphs.COMMANDS:
        return f"\\ensuremath{{{{{glyphs.COMMANDS[text]}}}}}"
    base, *marks = list(unicodedata.normalize("NFD", text))
    if marks and all(mark in _ACCENTS for mark in marks):
        spelled = latex_text(base)
        for mark in marks:
            spelled = f"\\{_ACCENTS[mark]}{{{spelled}}}"
        return spelled
    if unicodedata.category(base) in ("Zs", "Cf"):
        return " " if base.isspace() else ""
    plain = unicodedata.normalize("NFKC", text)
    return latex_text(plain) if plain != text else "".join(f"{{[}}U+{ord(character):04X}{{]}}" for character in text)
