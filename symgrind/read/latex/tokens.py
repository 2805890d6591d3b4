"""LaTeX as a flat list of what is printed: one spelling for each command, and no spacing, sizing or labels."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from symgrind.read.latex.lexemes import Lexeme, Lexemes, Unreadable, source_of
from symgrind.read.latex.vocabulary import (
    ALIGNMENTS,
    FONTS,
    FUNCTION_NAMES,
    INVISIBLE,
    LETTERS,
    NAMED_OPERATORS,
    RELATIONS,
    SIMILARITY_NUMBERS,
    SPACES,
    SYNONYMS,
    TEXTS,
    WITH_HIDDEN_ARGUMENT,
    WRAPPERS,
)

TIGHT, SPACED, THIN, WIDE = range(4)  # before a token: nothing, a space in the source, a printed space, about a quad
_WIDE_FROM = 12
_SCIENTIFIC = re.compile(r"(-?[\d.,]*)[eE]\+?(-?\d+)")
_ENCLOSED = re.compile(r"\s*(?:\$\$(.*)\$\$|\$(.*)\$|\\\[(.*)\\\]|\\\((.*)\\\))\s*", re.DOTALL)
_WITH_COLUMNS = ("array", "alignat", "alignedat", "IEEEeqnarray", "subarray")
_FONT_SWITCHES = {r"\bf": r"\bold", r"\cal": r"\mathcal"}
_IN_WORDS = FONTS | {r"\rm", r"\it", r"\sf", r"\em", r"\emph", r"\textit", r"\textrm", r"\textup", r"\textsf"}
_NUMBER_FIRST = re.compile(r"\d+(?:[.,]\d+)?(?=[~\\]|[^\W\d_])")  # \text{25 kg}
_UNITS = (r"\si", r"\unit")
_NO_WORD = re.compile(r"[-+=*/()\[\],.;:?<>\d\s]+")

TokenKind = Literal["mark", "word", "operator"]  # a word is upright or running text; an operator, an unknown function


class Token(NamedTuple):
    text: str  # a character, a command, `\begin{cases}`, or the source of a word
    start: int
    end: int
    gap: int
    kind: TokenKind = "mark"


def tokens(text: str) -> list[Token]:
    if enclosed := _ENCLOSED.fullmatch(text):
        start, end = enclosed.span(enclosed.lastindex or 0)
        text = " " * start + text[start:end]
    flat = _Flattener(Lexemes(text))
    while flat.rest.waiting:
        flat.read(flat.rest.take())
    return flat.tokens


class _Flattener:
    def __init__(self, rest: Lexemes) -> None:
        self.rest = rest
        self.tokens: list[Token] = []
        self.width = 0

    def add(self, text: str, at: Lexeme, end: int | None = None, kind: TokenKind = "mark") -> None:
        gap = WIDE if self.width >= _WIDE_FROM else THIN if self.width else SPACED if at.spaced else TIGHT
        self.tokens.append(Token(text, at.start, end or at.end, gap, kind))
        self.width = 0

    def read(self, lexeme: Lexeme) -> None:
        text = lexeme.text
        if text in WITH_HIDDEN_ARGUMENT:
            self.rest.optional()
            for _ in range(1 + (text == r"\rule")):
                self.rest.group(lexeme)
        if text in SPACES or text in WITH_HIDDEN_ARGUMENT or text in INVISIBLE:
            self.width += SPACES.get(text, 0)
        elif text in ("$", r"\(", r"\["):
            raise Unreadable("give one formula, with no text around it", lexeme.start)
        elif text in WRAPPERS:
            self.wrapped(lexeme)
        elif text == r"\num":
            self.number(lexeme)
        elif text in (r"\operatorname", r"\mathop") and self.rest.next in ("{", "*"):
            self.operator(lexeme)
        elif text in NAMED_OPERATORS:
            self.add(text[1:], lexeme, kind="word" if text[1:] in SIMILARITY_NUMBERS else "operator")
        elif text in TEXTS:
            if text in _UNITS:
                self.rest.optional()
            self.word(lexeme, *self.rest.group(lexeme))
        elif text in (r"\rm", r"\it", r"\sf"):  # these hold to the end of the group
            inside = self.rest.rest_of_group()
            self.word(
                lexeme, [first._replace(spaced=False) for first in inside[:1]] + inside[1:], (lexeme, *inside)[-1]
            )
        elif text in _FONT_SWITCHES:
            self.add(SYNONYMS.get(_FONT_SWITCHES[text], _FONT_SWITCHES[text]), lexeme)
        elif text.startswith((r"\begin{", r"\end{")):
            self.environment(lexeme)
        else:
            self.add(SYNONYMS.get(text, text), lexeme)
            if text == "\\\\" and re.match(r"\[[-\d.]+[a-z]{2}\]", "".join(x.text for x in self.rest.waiting[:-12:-1])):
                self.rest.optional()

    def wrapped(self, command: Lexeme) -> None:
        """A box, or a brace whose script is a remark. A sum in it is one thing, as if in brackets."""
        self.rest.optional()
        inside, closing = self.rest.group(command)
        is_brace = command.text.endswith("brace")
        if is_brace and self.rest.next in ("^", "_"):
            self.rest.group(self.rest.waiting.pop())
        texts = {SYNONYMS.get(lexeme.text, lexeme.text) for lexeme in inside[1:]}
        is_factor = bool(self.tokens) and self.tokens[-1].text not in ("+", "&", *RELATIONS)
        is_factor |= bool(self.rest.next) and self.rest.next[-1].isalpha() and SYNONYMS.get(self.rest.next) is None
        if is_brace and is_factor and texts & {"+", "-"} and not texts & RELATIONS:
            inside = [command._replace(text="("), *inside, closing._replace(text=")")]
        self.rest.put_back(inside)

    def number(self, command: Lexeme) -> None:
        """A number of siunitx, which prints 2e-3 with its power of ten."""
        self.rest.optional()
        inside, closing = self.rest.group(command)
        if scientific := _SCIENTIFIC.fullmatch("".join(lexeme.text for lexeme in inside)):
            texts = (*(scientific[1] or "1"), r"\cdot", *"10^{", *scientific[2], "}")
            inside = [Lexeme(text, command.start, closing.end, False) for text in texts]
        self.rest.put_back([command._replace(text="{"), *inside, closing._replace(text="}")])

    def operator(self, command: Lexeme) -> None:
        inside, closing = self.rest.group(command)
        name = re.sub(r"\\(?:mathrm|rm|text|[,;! ])|[{}\s]", "", source_of(inside))
        if name in FUNCTION_NAMES or name == "lim":
            self.add("\\" + name, command, closing.end)
        elif name.isalpha():
            self.add(name, command, closing.end, "word" if name in (*SIMILARITY_NUMBERS, "d") else "operator")
        else:
            self.rest.put_back(inside)

    def word(self, command: Lexeme, inside: list[Lexeme], closing: Lexeme) -> None:
        inside = _without_fonts(inside)
        source = source_of(inside) + " " * (closing.spaced and closing.text == "}")
        source = re.sub(r"\\[ ,;:]|[~\s]", " ", source)
        texts = [SYNONYMS.get(lexeme.text, lexeme.text) for lexeme in inside]
        is_math = command.text.startswith(r"\math") or command.text == r"\rm"
        if not source.strip():
            self.width += SPACES["~"] * len(source)
        elif command.text == r"\mathbb" and source == "E":  # an expectation
            self.add(source, command, closing.end, "operator")
        elif command.text == r"\textbf" and len(source) == 1 and source.isalpha():
            self.rest.put_back([command._replace(text=r"\bold"), *inside])
        elif _NO_WORD.fullmatch(source) or (len(texts) == 1 and (texts[0] in LETTERS or texts[0] in TEXTS)):
            self.rest.put_back([command._replace(text="{"), *inside, closing._replace(text="}")])
        elif (digits := _NUMBER_FIRST.match("".join(text[0] for text in texts))) and command.text not in _UNITS:
            number, rest = inside[: digits.end()], inside[digits.end() :]
            braces = command._replace(text="{"), closing._replace(text="}")
            self.rest.put_back([*number, rest[0]._replace(text=r"\text"), braces[0], *rest, braces[1]])
        elif "$" in texts and RELATIONS.intersection(texts):
            self.text_with_formulas(command, inside, closing)
        elif r"\ensuremath" in texts[:2] or (is_math and {"_", "=", r"\frac", r"\bold"}.intersection(texts)):
            self.rest.put_back([command._replace(text="{"), *_upright(inside), closing._replace(text="}")])
        else:
            self.add(re.sub(r"\\(?:text|mathrm)\{([^{}]*)\}", r"\1", source), command, closing.end, "word")

    def text_with_formulas(self, command: Lexeme, inside: list[Lexeme], closing: Lexeme) -> None:
        cuts = [-1, *(i for i, lexeme in enumerate(inside) if lexeme.text == "$"), len(inside)]
        parts = []
        for n in range(len(cuts) - 1):
            part = inside[cuts[n] + 1 : cuts[n + 1]]
            parts += part if n % 2 else [command, command._replace(text="{"), *part, closing._replace(text="}")]
        self.rest.put_back(parts)

    def environment(self, lexeme: Lexeme) -> None:
        side, name = lexeme.text[1:-1].rstrip("*").split("{")
        if side == "begin" and name in _WITH_COLUMNS:
            self.rest.optional()
            if self.rest.next == "{":
                self.rest.group(lexeme)
        if name not in ALIGNMENTS:
            self.add(f"\\begin{{{name.replace('dcases', 'cases')}}}" if side == "begin" else r"\end", lexeme)
        elif self.tokens and side == "end":  # what follows is another equation, unless it begins with an operator
            self.width += SPACES[r"\quad"]


def _without_fonts(lexemes: list[Lexeme]) -> list[Lexeme]:
    """A word without the commands that only size or shape it, and without their braces."""
    kept: list[Lexeme] = []
    is_of_font: list[bool] = []  # for each brace that is open
    for n, lexeme in enumerate(lexemes):
        follows_font = n > 0 and lexemes[n - 1].text in _IN_WORDS
        if lexeme.text == "{":
            is_of_font.append(follows_font or lexemes[n + 1].text in _IN_WORDS)
        is_dropped = is_of_font[-1] if lexeme.text == "{" else lexeme.text == "}" and is_of_font.pop()
        if not is_dropped and lexeme.text not in _IN_WORDS:
            kept.append(lexeme._replace(spaced=lexemes[n - 1].spaced) if follows_font else lexeme)
    return kept


def _upright(lexemes: list[Lexeme]) -> list[Lexeme]:
    """Mathematics in an upright font: each run of two letters or more is a word."""
    done: list[Lexeme] = []
    run: list[Lexeme] = []
    for lexeme in (*lexemes, None):
        if run and (lexeme is None or lexeme.spaced or not lexeme.text.isalpha()):
            braces = [
                run[0]._replace(text=r"\text"),
                run[0]._replace(text="{"),
                run[-1]._replace(text="}", spaced=False),
            ]
            done += [*braces[:2], run[0]._replace(spaced=False), *run[1:], braces[2]] if run[1:] else run
            run = []
        if lexeme is not None:
            (run if lexeme.text.isalpha() else done).append(lexeme)
    return done
