"""The formulas of a manuscript, inline and displayed, with their numbers and labels."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from symgrind.manuscript.project.macros import group_end
from symgrind.manuscript.project.source import Source, blank
from symgrind.read.latex.vocabulary import ALIGNMENTS
from symgrind.read.sizes import MAX_LENGTH

_BY_ROW = {"align", "alignat", "flalign", "eqnarray", "gather", "IEEEeqnarray"}
_NUMBERED = _BY_ROW | {"equation", "multline", "dmath"}
_OPENING = re.compile(
    rf"""\\begin\{{(?P<environment>(?:{"|".join(sorted(ALIGNMENTS))})\*?)\}}
       | (?P<directive>(?P<fence>`{{3,9}}+|:{{3,9}}+)[ ]?\{{?math\b\}}?
           (?P<options>(?:[ \t]*\n[ \t]*:\w+:[^\n]*)*) (?:\s*?\n[ \t]*---\n(?s:.{{0,200}}?)---)? )
       | \\(?P<counter>chapter(?=[{{\[])|section(?=[{{\[])|appendix\b|(?:begin|end)\{{subequations\}})
       | (?P<ensured>\\ensuremath\{{)
       | (?P<mark>\$\$|\$`|\$|\\\[|\\\(|\{{math\}}`) | \\.""",
    re.VERBOSE | re.DOTALL,
)
_CLOSINGS = {"$$": "$$", "$`": "`$", r"\[": r"\]", r"\(": r"\)", "{math}`": "`"}
_INLINE_END = re.compile(r"\\.|[{}$]|\n[ \t]*\n", re.DOTALL)
NUMBER = r"(?:[A-ZА-Я]\.?)?\d{1,3}(?:\.\d{1,3}){0,2}[a-zа-я]?"
_TYPED = re.compile(
    rf"\\tag\*?\s*\{{\s*\(?([^{{}}]+?)\)?\s*\}}"
    rf"|(?:\\q?quad|\\eqno|\\hfill|[,;.&~]|\\[ ;])\s*(?:\\text\{{ ?)?\(({NUMBER})\)"
)
_AFTER = re.compile(
    rf"[ \t,.;]*(?:\(({NUMBER})\)[ \t|]*$|\(([\w:./-]+)\)[ \t]*$|\{{#([\w:.-]+)[^{{}}\n]*\}})", re.MULTILINE
)
_BELOW = re.compile(rf"[ \t,.;]*\n\s{{0,9}}\(({NUMBER})\)[ \t]*$", re.MULTILINE)
_ROW_MARKS = re.compile(r"\\begin\b|\\end\b|\\\\|\\.|[{}]")
LABEL = re.compile(r"\\label\s*\{([^{}]*)\}|(?:\(\\#|:?\b(?:label|name):[ \t]*)([^\s)]+)")
_ASIDE = re.compile(r"\\(?:short)?intertext\s*\{")
# What the text adds to the end of a formula: a percent sign to a number, or a scale to a degree sign.
_SIGN = re.compile(r"(?:[ ~\u00a0\u202f]|\\[ ,;]|&nbsp;)?(?:\\?%(?![ \t]*symgrind:|[ ]?/)|([CСFK])\b)")
_BEFORE = re.compile(r"(?<![\w^])\d++\s*\Z"), re.compile(r"(?:\^\{?\\circ\}?|°|\\degree)\s*\Z")
_MATHEMATICS = re.compile(r"[=<>^_]|\\[a-zA-Z]")


class Numbered(NamedTuple):
    start: int
    end: int
    number: str


@dataclass
class Formula:
    text: str
    start: int  # of the text, in the source
    outer: tuple[int, int]  # with its delimiters
    display: bool
    closed: bool = True
    numbers: list[Numbered] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    asides: list[tuple[int, str]] = field(default_factory=list)  # the text between its rows, and where that ends
    is_typed: bool = False  # the author wrote the numbers, and did not leave them to LaTeX

    def labels_at(self, start: int, end: int) -> list[str]:
        """The labels of the rows that this stretch of the text meets."""
        if len(self.numbers) < 2:
            return self.labels
        rows = [row for row in self.numbers if start <= row.end and row.start <= end]
        return [a or b for row in rows for a, b in LABEL.findall(self.text, row.start, row.end)]

    def number_at(self, start: int, end: int) -> str | None:
        """The number of the first numbered row that this stretch of the text meets."""
        return next((row.number for row in self.numbers if start <= row.end and row.start <= end), None)


class _Counter:
    """LaTeX's count of equations."""

    def __init__(self, text: str) -> None:
        self.within = "section" if re.search(r"\\numberwithin\{equation\}\{section\}", text) else "chapter"
        self.part = self.count = 0
        self.letter: int | None = None
        self.in_appendix = False

    def meet(self, command: str) -> None:
        if command == self.within:
            self.part, self.count = self.part + 1, 0
        elif command == "appendix" and self.part:
            self.part, self.in_appendix = 0, True
        elif command == "begin{subequations}":
            self.count, self.letter = self.count + 1, 0
        elif command == "end{subequations}":
            self.letter = None

    def next(self) -> str:
        part = "" if not self.part else f"{_letter(self.part).upper() if self.in_appendix else self.part}."
        if self.letter is None:
            self.count += 1
            return f"{part}{self.count}"
        self.letter += 1
        return f"{part}{self.count}{_letter(self.letter)}"


def _letter(n: int) -> str:
    return chr(ord("a") + (n - 1) % 26)


def formulas(source: Source) -> list[Formula]:
    text, found = source.text, []
    counter = _Counter(text)
    unclosed: set[str] = set()  # looking for these again would take quadratic time
    at = max(text.find(r"\begin{document}"), 0) if source.is_tex else 0
    while opening := _OPENING.search(text, at):
        at = start = opening.end()
        mark, environment = opening["mark"], opening["environment"] or ""
        closing = rf"\end{{{environment}}}" if environment else opening["fence"] or _CLOSINGS.get(mark, mark)
        if opening["counter"]:
            counter.meet(opening["counter"])
        if opening["ensured"] and (end := group_end(text, at - 1, MAX_LENGTH) or 0):
            found.append(Formula(text[start : end - 1], start, (opening.start(), end), display=False))
            at = end
        if not closing:
            continue
        end = _inline_end(source, start) if mark == "$" else -1 if closing in unclosed else text.find(closing, start)
        display = mark in (None, "$$", r"\[") and environment != "math"
        if mark == r"\[" and not source.is_tex and not _MATHEMATICS.search(text, start, end if end > 0 else start + 80):
            continue  # in Markdown, \[1\] is a citation
        if end < 0:
            if display and closing not in unclosed:
                found.append(Formula("", start, opening.span(), display, closed=False))
            unclosed.add(closing)
            continue
        at = end + len(closing)
        formula = Formula(_without_markup(text[start:end], environment, source), start, (opening.start(), at), display)
        _set_asides(formula)
        if not display and (sign := _SIGN.match(text, at)) and _BEFORE[bool(sign[1])].search(formula.text):
            formula.text, formula.outer = (
                formula.text + (f" {sign[1]}" if sign[1] else r"\%"),
                (opening.start(), sign.end()),
            )
        formula.labels = [a or b for a, b in LABEL.findall(text, opening.start(), end)]
        if display:
            _number(formula, environment, text, counter)
        found.append(formula)
    return found


def _inline_end(source: Source, start: int) -> int:
    """Where the inline formula ends. In Markdown, the dollars of `$5 or $6` enclose none."""
    depth = 0
    for found in _INLINE_END.finditer(source.text, start, start + MAX_LENGTH):
        depth += (found[0] == "{") - (found[0] == "}")
        if found[0] == "$" and (depth <= 0 or not source.is_tex or depth > 9):
            is_price = not source.is_tex and source.text[found.end() : found.end() + 1].isdigit()
            return -1 if is_price else found.start()
        if found[0] == "\n\n" or (found[0].startswith("\n") and not source.is_tex):  # a comment leaves spaces
            break
    return -1


def _without_markup(text: str, environment: str, source: Source) -> str:
    """Blank the columns that some environments begin with, comments, and what Markdown adds to a formula."""
    columns = r"\A\s*\{(?:[^{}]|\{[^{}]*\})*\}|" if environment.startswith(("alignat", "IEEE")) else ""
    markup = columns + r"(?<=\n)[ \t]*%.*|(?<=\s)%[ \t]*symgrind:.*|\(\\#[\w:.-]+\)"
    markup += "" if source.is_tex else r"|(?<=\n)[ \t]*(?:> ?)+(?![=\d])|\\(?=[*_])"
    return re.sub(markup, lambda found: blank(found[0]), text)


def _set_asides(formula: Formula) -> None:
    """\\intertext ends a row, whether or not the author does."""
    text = formula.text
    for found in _ASIDE.finditer(text) if len(text) <= MAX_LENGTH else ():
        if end := group_end(text, found.end() - 1, MAX_LENGTH):
            formula.asides.append((end, text[found.end() : end - 1]))
            ending = "  " if text[: found.start()].rstrip().endswith("\\\\") else "\\\\"
            formula.text = formula.text[: found.start()] + ending + blank(text[found.start() + 2 : end]) + text[end:]


def _number(formula: Formula, environment: str, text: str, counter: _Counter) -> None:
    inner = re.match(r"\s*\\begin\{(\w+)\}", formula.text)  # Markdown often has an environment between dollars
    environment = environment or (inner[1] if inner else "")
    for start, end in _rows(formula.text) if environment.rstrip("*") in _BY_ROW else [(0, len(formula.text))]:
        row = formula.text[start:end]
        typed = [(start + found.end(), found[1] or found[2]) for found in _TYPED.finditer(row)]
        formula.numbers += [Numbered(start, end if tag is typed[-1] else tag[0], tag[1]) for tag in typed]
        formula.is_typed |= bool(typed)
        if not typed and environment in _NUMBERED and not re.search(r"\\(?:nonumber|notag)\b", row):
            formula.numbers.append(Numbered(start, end, counter.next()))
    after = _AFTER.match(text, formula.outer[1]) or _BELOW.match(text, formula.outer[1])
    if after and after[1]:
        formula.is_typed = True
        formula.numbers = [Numbered(0, len(formula.text), after[1])]
    if after:
        formula.labels.append(after[after.lastindex or 0])
        formula.outer = formula.outer[0], after.end()
    if formula.labels and not formula.numbers:
        formula.numbers.append(Numbered(0, len(formula.text), counter.next()))


def _rows(text: str) -> Iterator[tuple[int, int]]:
    start, depth = 0, -text.lstrip().startswith(r"\begin{align")
    for found in _ROW_MARKS.finditer(text):
        depth += (found[0] in ("{", r"\begin")) - (found[0] in ("}", r"\end"))
        if found[0] == "\\\\" and depth <= 0:
            yield start, found.start()
            start = found.end()
    yield start, len(text)
