"""LaTeX as a flat list of what is printed: one spelling for each command, and no spacing, sizing or labels."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from pylatexenc import latexwalker as walker
from pylatexenc.macrospec import LatexContextDb

from symgrind.model.errors import InputError, Place
from symgrind.read.latex.vocabulary import ALIGNMENTS, INVISIBLE, SPACES, SYNONYMS, TEXTS, WITH_HIDDEN_ARGUMENT
from symgrind.read.sizes import MAX_DEPTH, MAX_LENGTH

TIGHT, SPACED, THIN, WIDE = range(4)  # before a token: nothing, a space in the source, a printed space, about a quad
_WIDE_FROM = 12
_NO_ARGUMENTS = LatexContextDb()  # TeX's rule for arguments is applied later, as it must be for ^ and _
_NESTING = re.compile(r"\\begin\b|\\end\b|\\.|[{}%]", re.DOTALL)
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))
_CHARACTERS = re.compile(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+|\.\.\.|:=|<=|>=|[^\s\u200b\ufeff]")
_DIGRAPHS = {"...": r"\dots", ":=": r"\equiv", "<=": r"\le", ">=": r"\ge"}
_DEGREES = {"°", r"\degree", r"\textdegree"}


class Unreadable(Exception):
    """Why a formula is refused, and at which character."""

    def __init__(self, reason: str, at: int) -> None:
        super().__init__(reason, at)
        self.reason, self.at = reason, at

    def within(self, text: str) -> InputError:
        before = text[: self.at]
        return InputError(self.reason, Place(None, before.count("\n") + 1, len(before) - before.rfind("\n")))


class Token(NamedTuple):
    text: str  # a character, a command, `\begin{cases}`, or the source of a word
    start: int
    end: int
    gap: int
    is_word: bool = False  # upright or running text


def tokens(text: str) -> list[Token]:
    _check_size(text)
    try:
        nodes = walker.LatexWalker(text, _NO_ARGUMENTS, tolerant_parsing=False).get_latex_nodes()[0]
    except walker.LatexWalkerError as error:
        at = min(getattr(error, "pos", None) or len(text), len(text))
        raise Unreadable("a brace, dollar sign or environment has no partner", at) from None
    flat = _Flattener(text)
    flat.add_all(nodes)
    return flat.tokens


def _check_size(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"the formula is over the limit of {MAX_LENGTH:,} characters; split it", 0)
    if (len(text) - len(text.rstrip("\\"))) % 2:
        raise Unreadable("the formula ends in a backslash", len(text) - 1)
    depth = 0
    for mark in _NESTING.finditer(text):
        if mark[0] == "%":
            raise Unreadable("% would hide the rest of the line; remove the comment", mark.start())
        depth += (mark[0] in ("{", r"\begin")) - (mark[0] in ("}", r"\end"))
        check_depth(depth, mark.start())


def check_depth(depth: int, at: int) -> None:
    if depth > MAX_DEPTH:
        raise Unreadable(f"nesting is over the limit of {MAX_DEPTH} levels; name the inner parts", at)


class _Flattener:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[Token] = []
        self.width = 0

    def add(self, text: str, start: int, end: int, is_word: bool = False) -> None:
        if not is_word and text in SPACES:
            self.width += SPACES[text]
        elif not is_word and text in _DEGREES:
            self.add("^", start, end)
            self.add(r"\circ", start, end)
        elif is_word or text not in INVISIBLE:
            spaced = SPACED if self.text[start - 1 : start].isspace() else TIGHT
            gap = WIDE if self.width >= _WIDE_FROM else THIN if self.width else spaced
            self.tokens.append(Token(text if is_word else SYNONYMS.get(text, text), start, end, gap, is_word))
            self.width = 0

    def add_all(self, nodes: Sequence[Any]) -> None:
        waiting = list(reversed(nodes))
        while waiting:
            node = waiting.pop()
            if isinstance(node, walker.LatexCharsNode):
                self.characters(node.chars, node.pos)
            elif isinstance(node, walker.LatexMacroNode):
                self.command(node, waiting)
            elif isinstance(node, walker.LatexGroupNode):
                self.enclosed("{", node.nodelist, "}", node)
            elif isinstance(node, walker.LatexEnvironmentNode):
                self.environment(node)
            elif len(self.text[: node.pos].strip() + self.text[node.pos + node.len :].strip()) == 0:
                self.add_all(node.nodelist)  # the whole text stands between dollar signs
            else:
                raise Unreadable("give one formula, with no text around it", node.pos)

    def enclosed(self, opening: str, nodes: Sequence[Any], closing: str, node: Any) -> None:
        self.add(opening, node.pos, node.pos + 1)
        self.add_all(nodes)
        self.add(closing, node.pos + node.len - 1, node.pos + node.len)

    def characters(self, characters: str, offset: int) -> None:
        for found in _CHARACTERS.finditer(characters):
            raised = found[0][0] in _RAISED
            for text in ("^", "{", *map(_RAISED.__getitem__, found[0]), "}") if raised else (found[0],):
                self.add(_DIGRAPHS.get(text, text), offset + found.start(), offset + found.end())

    def command(self, node: Any, waiting: list[Any]) -> None:
        name = "\\" + node.macroname
        end = node.pos + len(name)
        if name in WITH_HIDDEN_ARGUMENT:
            self.argument(node, waiting)
            self.width += SPACES.get(name, 0)
        elif name in (r"\SI", r"\qty", r"\num"):
            self.number(node, self.argument(node, waiting))
            if name != r"\num":
                self.word(node, self.argument(node, waiting))
        elif name == r"\operatorname":
            group = self.argument(node, waiting)
            self.add(
                "\\" + self.text[group.pos + 1 : group.pos + group.len - 1].strip(), node.pos, group.pos + group.len
            )
        elif name in TEXTS:
            self.word(node, self.argument(node, waiting))
        elif name in (r"\rm", r"\it"):  # these hold to the end of the group
            last = waiting[0] if waiting else node
            waiting.clear()
            self.add(self.text[end : last.pos + last.len].strip(), node.pos, last.pos + last.len, is_word=True)
        else:
            self.add(name, node.pos, end)
            if name == "\\\\" and (skip := re.match(r"\[[-\d.]+ ?[a-z]{2}\]", self.text[end : end + 12])):
                self.characters(waiting.pop().chars[skip.end() :], end + skip.end())

    def argument(self, command: Any, waiting: list[Any]) -> Any:
        while waiting and isinstance(waiting[-1], walker.LatexCharsNode) and waiting[-1].chars.strip() in ("", "*"):
            waiting.pop()
        if not waiting or not isinstance(waiting[-1], walker.LatexGroupNode):
            raise Unreadable(f"\\{command.macroname} needs an argument in braces", command.pos)
        return waiting.pop()

    def number(self, command: Any, group: Any) -> None:
        """A number of siunitx, which prints 2e-3 with its power of ten."""
        start, end = group.pos + 1, group.pos + group.len
        self.add("{", command.pos, start)
        if scientific := re.fullmatch(r"\s*(-?[\d.,]+)[eE]\+?(-?\d+)\s*", self.text[start : end - 1]):
            for text in (*scientific[1], r"\cdot", *"10^{", *scientific[2], "}"):
                self.add(text, start, end)
        else:
            self.add_all(group.nodelist)
        self.add("}", end - 1, end)

    def word(self, command: Any, group: Any) -> None:
        end = group.pos + group.len
        source = re.sub(r"\\[ ,;:]|[~\s]", " ", self.text[group.pos + 1 : end - 1])
        if not source.strip():
            self.width += SPACES["~"] * len(source)
        elif source.strip() in (",", ".", ";", "?"):
            self.add(source.strip(), command.pos, end)
        else:
            self.add(source, command.pos, end, is_word=True)

    def environment(self, node: Any) -> None:
        name, nodes = node.environmentname.rstrip("*"), node.nodelist
        if name in ("array", "alignat", "alignedat", "IEEEeqnarray"):  # these begin with their columns
            nodes = nodes[next((i + 1 for i, n in enumerate(nodes[:2]) if isinstance(n, walker.LatexGroupNode)), 0) :]
        if name in ALIGNMENTS:
            self.add_all(nodes)
        else:
            self.enclosed(f"\\begin{{{name.replace('dcases', 'cases')}}}", nodes, r"\end", node)
