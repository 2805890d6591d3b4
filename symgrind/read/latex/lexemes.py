"""TeX's own tokens, with the commands of physics, siunitx and like packages written out in plain LaTeX."""

from __future__ import annotations

import re
import unicodedata
from itertools import accumulate
from typing import NamedTuple

from symgrind.model.errors import InputError, Place
from symgrind.read.latex.vocabulary import RELATIONS, SYNONYMS
from symgrind.read.sizes import MAX_DEPTH, MAX_LENGTH

_LEXEME = re.compile(
    r"\\(?:begin|end)\s*\{[^{}]*\}|\\not\s*=|\\[a-zA-Z]+|\\.|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+|[₀-₉]+|\.\.\.|:=|<=|>=|<<|>>"
    r"|[^\s\u200b\ufeff\u2061-\u2063]",
    re.DOTALL,
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_CLOSING = {"(": ")", "[": "]", "|": "|"}
_MAX_AHEAD = 120  # lexemes
_MAX_LEXEMES = 4 * MAX_LENGTH

# For each command, its meaning with one argument in braces, with two, and so on. #0 is the order in square brackets.
_DERIVATIVES = (r"\frac{D^{#0}}{D#1^{#0}}", r"\frac{D^{#0}#1}{D#2^{#0}}", r"\frac{D^2#1}{D#2D#3}")
_PACKAGES: dict[str, tuple[str, ...]] = {
    name: forms
    for names, forms in {
        "dv derivative": tuple(form.replace("D", r"\dd ") for form in _DERIVATIVES[:2]),
        "pdv pderivative partialderivative": tuple(form.replace("D", r"\partial ") for form in _DERIVATIVES),
        "od odv diff": ("", _DERIVATIVES[1].replace("D", r"\dd ")),
        "pd diffp": ("", _DERIVATIVES[1].replace("D", r"\partial ")),
        "abs absolutevalue vqty": (r"\left|#1\right|",),
        "norm": (r"\left\|#1\right\|",),
        "pqty del": ("(#1)",),
        "bqty sbr": ("[#1]",),
        "Bqty cbr": (r"\{#1\}",),
        "qty": (r"\{#1\}", r"\num{#1}\si{#2}"),
        "SI": ("", r"\num{#1}\si{#2}"),
        "ang": (r"\num{#1}^\circ",),
        "eval evaluated": (r"\left.#1\right|",),
        "expval ev": (r"\langle#1\rangle", r"\langle#2|#1|#2\rangle"),
        "order": ("O(#1)",),
        "qq qqtext": (r"\quad\text{#1}\quad",),
        "flatfrac": ("", "(#1)/(#2)"),
        "vb va vectorbold vectorarrow": (r"\bold{#1}",),
        "vu vectorunit": (r"\hat{\bold{#1}}",),
        "accentset": ("", r"\accented{#2}"),
        "dd": (r"\d#1",),
        "overset stackrel underset": ("", "#2"),
    }.items()
    for name in ("\\" + name for name in names.split())
}
_STACKED = {
    r"\to": r"\vec",
    "\u20d7": r"\vec",
    "¯": r"\bar",
    "-": r"\bar",
    ".": r"\dot",
    r"\cdot": r"\dot",
    "˙": r"\dot",
}
_SHORTHANDS = {r"\grad": r"\nabla", r"\gradient": r"\nabla", r"\curl": r"\nabla\times", r"\laplacian": r"\nabla^2"}
_SHORTHANDS |= {r"\divergence": r"\nabla\cdot", r"\celsius": r"\si{°C}", "℃": r"\si{°C}", r"\qc": r",\quad"}
_SHORTHANDS |= {"°": r"^\circ", r"\degree": r"^\circ", r"\textdegree": r"^\circ", "″": "''", "½": r"\frac12"}


class Unreadable(Exception):
    """Why a formula is refused, and at which character."""

    def __init__(self, reason: str, at: int) -> None:
        super().__init__(reason, at)
        self.reason, self.at = reason, at

    def within(self, text: str) -> InputError:
        before = text[: self.at]
        return InputError(self.reason, Place(None, before.count("\n") + 1, len(before) - before.rfind("\n")))


class Misprint(Unreadable):
    """A formula that cannot be read because it is wrong as it stands."""


class Lexeme(NamedTuple):
    text: str
    start: int
    end: int
    spaced: bool  # white space stands before it


def check_depth(depth: int, at: int) -> None:
    if depth > MAX_DEPTH:
        raise Unreadable(f"nesting is over the limit of {MAX_DEPTH} levels; name the inner parts", at)


def source_of(lexemes: list[Lexeme]) -> str:
    return "".join(" " * lexeme.spaced + lexeme.text for lexeme in lexemes)


class Lexemes:
    """What is still to be read of a formula, in which braces and environments are known to pair."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise Unreadable(f"the formula is over the limit of {MAX_LENGTH:,} characters; split it", 0)
        if (len(text) - len(text.rstrip("\\"))) % 2:
            raise Unreadable("the formula ends in a backslash", len(text) - 1)
        found = [
            Lexeme(
                "".join(m[0].split()) if len(m[0]) > 2 else m[0], *m.span(), text[m.start() - 1 : m.start()].isspace()
            )
            for m in _LEXEME.finditer(text)
        ]
        _check_pairs(found)
        self.waiting = found[::-1]
        self.made = 0

    @property
    def next(self) -> str:
        return self.waiting[-1].text if self.waiting else ""

    def put_back(self, lexemes: list[Lexeme]) -> None:
        self.made += len(lexemes)
        if self.made > _MAX_LEXEMES:
            raise Unreadable("the formula grows past the limit when its commands are written out", lexemes[0].start)
        self.waiting += reversed(lexemes)

    def take(self) -> Lexeme:
        """The next lexeme that is plain LaTeX."""
        while True:
            lexeme = self.waiting.pop()
            written = self._written_out(lexeme)
            if written is None or not (written or self.waiting):
                return lexeme
            self.put_back(written)

    def group(self, command: Lexeme) -> tuple[list[Lexeme], Lexeme]:
        """What stands in the braces after a command, and the closing brace. One letter needs no braces."""
        if self.next == "*":
            self.waiting.pop()
        if self.next.isalnum() or self.next[1:].isalpha():
            return [self.waiting[-1]._replace(spaced=False)], self.waiting.pop()
        if self.next != "{":
            raise Unreadable(f"{command.text} needs an argument in braces", command.start)
        self.waiting.pop()
        inside = self.rest_of_group()
        return inside, self.waiting.pop()

    def rest_of_group(self, closing: str = "}") -> list[Lexeme]:
        inside, depth = [], 0
        while self.waiting and (depth or not (self.next in ("}", closing) or self.next.startswith(r"\end{"))):
            depth += _nesting(self.next)
            inside.append(self.waiting.pop())
        return inside

    def optional(self) -> list[Lexeme]:
        """What stands in square brackets, if they come next."""
        if self.next != "[":
            return []
        opening = self.waiting.pop()
        inside = self.rest_of_group("]")
        if self.next != "]":
            raise Unreadable("this bracket has no partner", opening.start)
        self.waiting.pop()
        return inside

    def _written_out(self, lexeme: Lexeme) -> list[Lexeme] | None:
        text = lexeme.text
        if text in _SHORTHANDS:
            return _filled(_SHORTHANDS[text], lexeme, lexeme.end, [])
        if text in _PACKAGES:
            return self._package_command(lexeme)
        if text.isascii():
            return None
        if text[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻":
            return _filled(f"^{{{text.translate(_RAISED)}}}", lexeme, lexeme.end, [])
        plain = unicodedata.normalize("NFKC", text)
        if "₀" <= text[0] <= "₉":
            return _filled(f"_{{{plain}}}", lexeme, lexeme.end, [])
        if "\U0001d400" <= text[0] <= "\U0001d7ff" or text == "ℎ":  # the italic and bold letters of Unicode
            is_bold = "BOLD" in unicodedata.name(text[0], "") and plain.isalpha()
            return None if plain == text else _filled(r"\bold " * is_bold + plain, lexeme, lexeme.end, [])
        return None

    def _package_command(self, command: Lexeme) -> list[Lexeme] | None:
        forms = _PACKAGES[command.text]
        if command.text in (r"\qty", r"\eval") and self.next in _CLOSING and not self._has_options():
            return []  # it only sizes the bracket
        if command.text in (r"\dd", r"\abs") and self.next != "{":
            return None
        if command.text == r"\diff" and not self._has_two_arguments():
            return None  # a differential
        if self.next == "*":
            self.waiting.pop()
        arguments, end = [self.optional() or [command._replace(text="1", spaced=False)]], command.end
        while len(arguments) <= len(forms) and (self.next == "{" or len(arguments) == 1):
            inside, closing = self.group(command)
            arguments.append(inside)
            end = closing.end
        if not forms[len(arguments) - 2]:
            raise Unreadable(f"{command.text} lacks an argument", command.start)
        form = forms[len(arguments) - 2]
        if form == "#2":
            form = _stacked(command.text, source_of(arguments[1]).strip(), source_of(arguments[2]).strip())
        return _filled(form.replace("^{#0}", "") if source_of(arguments[0]) == "1" else form, command, end, arguments)

    def _has_two_arguments(self) -> bool:
        """Whether two groups come next, after any order in square brackets."""
        ahead = [lexeme.text for lexeme in self.waiting[:-_MAX_AHEAD:-1]]
        ahead = ahead[ahead.index("]") + 1 :] if self.next == "[" and "]" in ahead else ahead
        end = next((n for n, depth in enumerate(accumulate(map(_nesting, ahead))) if not depth), 0)
        return ahead[:1] == ahead[end + 1 : end + 2] == ["{"]

    def _has_options(self) -> bool:
        """Whether this is the \\qty[...]{1}{m} of siunitx, and not the \\qty[...] of physics."""
        ahead = "".join(lexeme.text for lexeme in self.waiting[:-_MAX_AHEAD:-1])
        return bool(re.match(r"\[[^\]]*\]\{[^{}]*\}\{", ahead))


def _stacked(command: str, mark: str, base: str) -> str:
    """A remark over a relation is dropped, unless it asks a question. Over a name, it is an accent."""
    if "?" in mark:
        return "#2^{#1}"
    if SYNONYMS.get(base, base) in (*RELATIONS, r"\implies"):
        return "#2"
    if command == r"\underset" and re.search(r"lim|max|min|sup|inf|sum|prod|int", base):
        return "#2_{#1}"
    return _STACKED.get(SYNONYMS.get(mark, mark), r"\accented") + "{#2}"


def _filled(form: str, command: Lexeme, end: int, arguments: list[list[Lexeme]]) -> list[Lexeme]:
    """The form with its arguments. All that it adds stands where the command does."""
    filled: list[Lexeme] = []
    for piece in re.findall(r"#\d|\\[a-zA-Z]+|\\.|\S", form):
        is_argument = piece[0] == "#"
        filled += arguments[int(piece[1])] if is_argument else [Lexeme(piece, command.start, end, False)]
    return [filled[0]._replace(spaced=command.spaced), *filled[1:]] if filled else []


def _nesting(text: str) -> int:
    return (text == "{" or text.startswith(r"\begin{")) - (text == "}" or text.startswith(r"\end{"))


def _check_pairs(lexemes: list[Lexeme]) -> None:
    opened: list[Lexeme] = []
    for lexeme in lexemes:
        if lexeme.text == "%":
            raise Unreadable("% would hide the rest of the line; remove the comment", lexeme.start)
        if (change := _nesting(lexeme.text)) > 0:
            opened.append(lexeme)
            check_depth(len(opened), lexeme.start)
        elif change:
            partner = "{" if lexeme.text == "}" else lexeme.text.replace(r"\end", r"\begin")
            if not opened or opened.pop().text != partner:
                raise Unreadable("a brace or environment has no partner", lexeme.start)
    if opened:
        raise Unreadable("a brace or environment has no partner", opened[-1].start)
