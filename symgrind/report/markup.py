"""How each format spells text, formulas and links. Whatever a template prints passes through one of these."""

from __future__ import annotations

import re
from collections.abc import Iterable
from html import escape
from typing import Any

from markupsafe import Markup

from symgrind.notation.boxes import EMPTY, Box, row, width
from symgrind.notation.breaking import Lines, broken, terms
from symgrind.notation.latex import latex, latex_lines, latex_text
from symgrind.notation.mathml import mathml
from symgrind.notation.text import Text
from symgrind.report.article import Display
from symgrind.report.prose import Link, Prose, Styled, slug

_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
_PUNCTUATED = re.compile(r"<math>(?:(?!</math>).)*</math>[.,:;)]+")
_PHONE = 17  # ems
_MOST_LINES = 10  # in one display, which is never split between pages


class Format:
    def __init__(self, room: float, key: str = "") -> None:
        self.room = room  # the width of the text, in ems
        self.key = key

    def __call__(self, value: Any) -> Markup:
        match value:
            case Markup():
                return value
            case Text():
                return self(value.pieces)
            case Styled():
                return Markup(self.styled(self(value.text), value.style))
            case tuple() | list():
                return Markup("".join(map(self, value)))
            case Box():
                return Markup(self.math(value) if value else "")
            case Link():
                return Markup(self.link(value) if value.anchor else self.text(value.text))
        return Markup(self.text(_CONTROLS.sub("\ufffd", "" if value is None else str(value))))

    def abreast(self, *formulas: Box | None) -> bool:
        """Whether a printed and a corrected form fit side by side."""
        return all(formula and width(formula) <= self.room / 2 - 2 for formula in formulas)

    def text(self, text: str) -> str:
        raise NotImplementedError

    def math(self, formula: Box) -> str:
        raise NotImplementedError

    def link(self, link: Link) -> str:
        raise NotImplementedError

    def styled(self, text: str, style: str) -> str:
        raise NotImplementedError

    def display(self, formula: Box, tag: str = "") -> Markup:
        raise NotImplementedError


class Tex(Format):
    def text(self, text: str) -> str:
        return latex_text(text)

    def math(self, formula: Box) -> str:
        if any(width(item) > self.room / 2 for item in formula.items):  # TeX could not break it
            lines = broken(formula, self.room / 2)
            return "".join((r"\allowbreak${}" if more else " $") + latex(line) + "$" for more, line in lines).lstrip()
        return f"${latex(formula)}$"

    def label(self, anchor: str) -> Markup:
        return Markup(slug("symgrind", self.key) + "-" + anchor)

    def link(self, link: Link) -> str:
        return f"\\symgrindlink{{{self.label(str(link.anchor))}}}{{{self.text(link.text).replace(' ', '~')}}}"

    def placing(self, words: Prose, formula: Box) -> str:
        """Where a step's formula stands: "beside" its sentence, "below" it in the same column, or "apart"."""
        if width(formula) > 0.64 * self.room:
            return "apart"
        lengths = [
            width(word) if isinstance(word, Box) else 0.48 * len(str(getattr(word, "text", word))) for word in words
        ]
        longest = max((length for length, word in zip(lengths, words, strict=True) if isinstance(word, Box)), default=0)
        return "beside" if sum(lengths) < 0.75 * self.room and longest < 0.25 * self.room else "below"

    def styled(self, text: str, style: str) -> str:
        return f"\\{'textbf' if style == 'bold' else 'emph'}{{{text}}}"

    def widest(self, symbols: Iterable[Box]) -> str:
        """The width of a column for these, in ems. One that is much wider than the rest pushes its text aside."""
        return f"{max((size for size in map(width, symbols) if size < 4), default=3) + 1:.1f}"

    def bare(self, formula: Box) -> Markup:
        return Markup(latex(formula))

    def display(self, formula: Box, tag: str = "", like: str = "") -> Markup:
        """With `like` it leaves room for that tag, so that a correction breaks where the printed form does."""
        lines = broken(formula, self.room - (0.55 * len(tag or like) + 1 if tag or like else 0))
        return self._set(EMPTY, lines, Link(tag))

    def numbered(self, display: Display) -> Markup:
        return self._set(*display.lines(self.room), display.tag or Link(""))

    def _set(self, head: Box, lines: Lines, tag: Link) -> Markup:
        blocks = []
        for start in range(0, len(lines), _MOST_LINES):
            number = f"\\tag*{{{self.text(tag.text)}}}" if tag.text and not start else ""
            number += f"\\label{{{self.label(tag.anchor)}}}" if number and tag.anchor else ""
            body = latex_lines(lines[start : start + _MOST_LINES], head=EMPTY if start else head)
            blocks.append(f"\\begin{{equation*}}\n\\symgrindfit{{{body}}}{number}\n\\end{{equation*}}")
        return Markup("\n".join(blocks))


class Html(Format):
    def __call__(self, value: Any) -> Markup:
        """A browser may end a line after any formula, even before a full stop."""
        text = str(super().__call__(value))
        return Markup(_PUNCTUATED.sub(r'<span class="tied">\g<0></span>', text) if isinstance(value, tuple) else text)

    def text(self, text: str) -> str:
        return escape(text)

    def math(self, formula: Box) -> str:
        return "<wbr>".join(map(mathml, terms(formula, _PHONE))) if width(formula) > 14 else mathml(formula)

    def link(self, link: Link) -> str:
        return f'<a href="#{link.anchor}">{self.text(link.text)}</a>'

    def styled(self, text: str, style: str) -> str:
        return f"<strong>{text}</strong>" if style == "bold" else f"<em>{text}</em>"

    def display(self, formula: Box, tag: str = "") -> Markup:
        """The browser wraps the terms to the screen; only what no screen could wrap is broken here."""
        lines: Lines = ((False, formula),)
        if width(formula) > 3 * self.room or any(width(piece) > self.room for piece in terms(formula, _PHONE)):
            lines = broken(formula, self.room - 4)
        return self._set(lines, Link(tag))

    def numbered(self, display: Display) -> Markup:
        head, ((_, first), *others) = display.lines(self.room)
        lines = ((False, row(head, first)), *((more or bool(head), line) for more, line in others))
        return self._set(lines, display.tag or Link(""))

    def _set(self, lines: Lines, tag: Link) -> Markup:
        body = "".join(
            f'<div class="line{" more" * more}">{"".join(mathml(piece, True) for piece in terms(line, _PHONE))}</div>'
            for more, line in lines
        )
        number = f'<span class="tag">{self.text(tag.text)}</span>' if tag.text else ""
        anchor = f' id="{tag.anchor}"' if tag.anchor else ""
        return Markup(f'<div class="formula"{anchor}><div class="lines">{body}</div>{number}</div>')


class Markdown(Format):
    """As GitHub reads it."""

    def text(self, text: str) -> str:
        text = re.sub(r"[\\`*_{}\[\]#|~$]|^[-+=](?=[ =-])|(?<=^\d)[.)](?= )", r"\\\g<0>", re.sub(r"\s+", " ", text))
        text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        return re.sub(r"\\\$(?=\S)", r"<span>\\$</span>", text)  # GitHub finds formulas after it has read the escapes

    def math(self, formula: Box) -> str:
        return f"$`{latex(formula, 'web')}`$"

    def large(self, formula: Box) -> Markup:
        return Markup(f"$`\\displaystyle {latex(formula, 'web')}`$")

    def link(self, link: Link) -> str:
        return f"[{self.text(link.text)}](#{link.anchor})" if self.key else self.text(link.text)

    def styled(self, text: str, style: str) -> str:
        return f"**{text}**" if style == "bold" else f"*{text}*"

    def display(self, formula: Box, tag: str = "") -> Markup:
        return self._set(EMPTY, broken(formula, self.room - 4), tag)

    def numbered(self, display: Display) -> Markup:
        return self._set(*display.lines(self.room), display.tag.text if display.tag else "")

    def _set(self, head: Box, lines: Lines, tag: str) -> Markup:
        number = f" \\qquad {latex(Box('word', tag), 'web')}" if tag else ""
        return Markup(f"```math\n{latex_lines(lines, 'web', head)}{number}\n```")
