"""The author's simple macros, put in by substitution of text. No line is gained or lost, and nothing is run."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from symgrind.manuscript.project.source import MAX_TEXT, Origin
from symgrind.model.errors import InputError, Place

MAX_MACRO_DEPTH = 20
MAX_EXPANSIONS = 200_000

_COMMAND = re.compile(r"\\(?:[a-zA-Z]+|.)", re.DOTALL)
_DEFINITION = re.compile(
    r"""\\(?: (?P<verb>(?:(?:re)?new|provide)command|DeclareRobustCommand|DeclareSIUnit)\*?
              \s*\{?\s* (?P<name>\\[a-zA-Z@]+) \s*\}?\s* (?:\[(?P<count>\d)\]\s* (?:\[(?P<default>[^\[\]]*)\])? )?
            | DeclareMathOperator\*? \s*\{?\s* (?P<function>\\[a-zA-Z]+) \s*\}?
            | (?:New|Renew|Provide|Declare)DocumentCommand \s*\{?\s* (?P<specified>\\[a-zA-Z]+) \s*\}?\s*
              \{(?P<specification>(?:[^{}]|\{[^{}]*\})*)\}
            | DeclarePairedDelimiter \s*\{?\s* (?P<fence>\\[a-zA-Z]+) \s*\}?\s* \{(?P<opening>[^{}]*|\\\{)\}
            | (?:re)?newenvironment\*? \s*\{(?P<environment>[^{}]+)\} \s*(?:\[[^\]]*\]\s*)*
            | [gex]?def\s* (?P<primitive>\\[a-zA-Z@]+) \s* (?P<parameters>[^{}\n]{0,40}) ) \s* (?=\{)""",
    re.VERBOSE,
)
_ALIAS = re.compile(r"\\let\s*(\\[a-zA-Z]+)\s*=?\s*(\\[a-zA-Z]+)(?!@)")
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_UNBRACED = re.compile(r"\s*(\\[a-zA-Z]+|\\?.)", re.DOTALL)
_OPTIONAL = re.compile(r"\s*\[([^\[\]]*)\]")
_ENVIRONMENT = re.compile(r"\\(?:begin|end)\s*\{[^{}]+\}")
_MATH_MODE = re.compile(r"\\(?:relax\s*\\)?ifmmode\b(.*?)\\else\b.*?\\fi\b")
_PROGRAM = re.compile(r"\\(?:if(?!f\b)|If(?!File)|csname|expandafter|[egx]?def\b|let\b)|@")
_OPENS_A_DISPLAY = re.compile(r"\s*(?:\\begin\{(?:equation|align|gather|eqnarray|multline|split)\w*\*?\}\s*|\\\[\s*)+")
# Authors redefine these for their looks, and the reader knows what they mean.
_KEPT_NAMES = """vec bar hat dot sqrt frac left right int sum lim eqref ref label chapter section subsection begin end
item text overline input include caption appendix tag dv pdv"""
_KEPT = {"\\" + name for name in _KEPT_NAMES.split()}

# Given a text, a position in it and its origin: what takes the place of the command there, and where that ends.
Inclusion = Callable[[str, int, Origin], tuple[str, int] | None]


@dataclass(frozen=True)
class _Macro:
    body: str
    count: int = 0
    default: str | None = None
    starred: bool = False  # a star may follow the name
    final: bool = False  # the body is not to be expanded again


def group_end(text: str, start: int, limit: int = MAX_TEXT) -> int | None:
    """The end of the group that opens at `start`."""
    depth = 0
    for found in _BRACE.finditer(text, start, start + limit):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth == 0:
            return found.end()
    return None


class Expander:
    def __init__(self, inclusion: Inclusion = lambda *_: None) -> None:
        self.inclusion = inclusion
        self.macros: dict[str, _Macro] = {}
        self.origins = [Origin("", 1)]
        self.line = self.expansions = self.size = 0

    @property
    def origin(self) -> Origin:
        return self.origins[min(self.line, len(self.origins) - 1)]

    def refusal(self, message: str) -> InputError:
        return InputError(message, Place(self.origin.file, self.origin.line))

    def expanded(self, text: str, origins: list[Origin]) -> str:
        """The whole of a file, which may be an input of another."""
        outer, (self.origins, self.line) = (self.origins, self.line), (origins, 0)
        text = self.expand(text, ())
        self.origins, self.line = outer
        return text

    def plain(self, name: str) -> str:
        """The name of a file, which may have macros in it."""
        return re.sub(r'[{}"]|(?<=/) +| +(?=/)', "", self.expand(name, ("",))).strip()

    def expand(self, text: str, within: tuple[str, ...]) -> str:
        pieces, done, at, counted = [], 0, 0, 0
        while found := _COMMAND.search(text, at):
            if not within:
                self.line, counted = self.line + text.count("\n", counted, found.start()), found.start()
            replacement, at = (
                self.use(text, found, within)
                or self.define(text, found.start())
                or self.inclusion(text, found.start(), self.origin)
                or (None, found.end())
            )
            if replacement is not None:
                lost = text.count("\n", found.start(), at) - replacement.count("\n")
                before = text[done : found.start()]
                pieces += [before, " " * _runs_on(before, replacement), replacement, "\n" * lost]
                pieces.append(" " * _runs_on(replacement, text[at : at + 1]))
                done = at
        return "".join(pieces) + text[done:]

    def define(self, text: str, at: int) -> tuple[str, int] | None:
        """A definition leaves a space, or `$\\def...$` would become the `$$` of a display."""
        if alias := _ALIAS.match(text, at):
            if alias[2] == r"\relax":
                self.macros.pop(alias[1], None)
            elif alias[1] not in _KEPT:
                self.macros[alias[1]] = self.macros.get(alias[2], _Macro(alias[2], final=True))
            return " ", alias.end()
        found = _DEFINITION.match(text, at)
        if not found:
            return None
        name = next(filter(None, found.group("name", "function", "specified", "fence", "environment", "primitive")))
        body, end = self.body(text, found.end(), name)
        if found["environment"]:
            following = _UNBRACED.match(text, end)
            closing, end = self.body(text, following.start(1) if following else end, name)
            if _OPENS_A_DISPLAY.fullmatch(body) and f"{{{name}}}" not in body:
                self.macros |= {f"\\begin{{{name}}}": _Macro(body), f"\\end{{{name}}}": _Macro(closing)}
        elif name not in _KEPT and not (found["verb"] == "providecommand" and name in self.macros):
            macro = _macro(found, _MATH_MODE.sub(r"\1", body))
            is_appended = found[0][1] in "ex" and name in body  # \edef\list{\list, ...}
            self.macros.pop(name, None)
            self.macros |= {name: macro} if macro and not is_appended else {}
        return " ", end

    def body(self, text: str, start: int, name: str) -> tuple[str, int]:
        end = group_end(text, start) if text[start : start + 1] == "{" else start
        if end is None:
            raise self.refusal(f"the definition of {name} never ends; close its brace")
        return text[start + 1 : end - 1].replace("\n", " ").strip(), end

    def use(self, text: str, found: re.Match[str], within: tuple[str, ...]) -> tuple[str, int] | None:
        found = _ENVIRONMENT.match(text, found.start()) or found
        macro, at = self.macros.get(found[0]), found.end()
        if macro is None or text[at : at + 1] == "@":
            return None
        at += macro.starred and text[at : at + 1] == "*"
        if len(within) >= MAX_MACRO_DEPTH:
            raise self.refusal(f"{found[0]} calls itself, or macros nest over {MAX_MACRO_DEPTH} deep; write it out")
        arguments = []
        if macro.default is not None:
            optional = _OPTIONAL.match(text, at)
            arguments.append(optional[1] if optional else macro.default)
            at = optional.end() if optional else at
        while len(arguments) < macro.count:
            token = _UNBRACED.match(text, at)
            if not token:
                return None
            end = group_end(text, token.start(1)) if token[1] == "{" else token.end()
            if not end:
                raise self.refusal(f"an argument of {found[0]} never ends; close its brace")
            arguments.append(text[token.end() : end - 1] if token[1] == "{" else token[1])
            at = end
        self.expansions += 1
        self.size += len(macro.body) + macro.body.count("#") * max(map(len, arguments), default=0)
        if self.expansions > MAX_EXPANSIONS or self.size > MAX_TEXT:
            limits = f"{MAX_EXPANSIONS:,} uses or {MAX_TEXT:,} characters"
            raise self.refusal(f"the macros grow past the limit of {limits}; write {found[0]} out")
        body = _filled(macro.body, arguments)
        return (body if macro.final else self.expand(body, (*within, found[0]))), at


def _macro(found: re.Match[str], body: str) -> _Macro | None:
    """None for one that does more than put its arguments into a text."""
    if found["function"]:
        return _Macro(f"\\operatorname{{{body}}}")
    if found["fence"]:
        return _Macro(f"\\left{found['opening']} #2 \\right{body} ", 2, default="", starred=True)
    if _PROGRAM.search(body) or not re.fullmatch(r"(?:#\d)*\s*", found["parameters"] or ""):
        return None
    if found["specified"]:
        simple = re.fullmatch(r"(?:O\{([^{}]*)\})?(m*)", "".join(found["specification"].split()))
        return _Macro(body, len(simple[2]) + (simple[1] is not None), simple[1]) if simple else None
    count = int(found["count"] or 0) or (found["parameters"] or "").count("#")
    return _Macro(body, count, found["default"] and found["default"].replace("\n", " "))


def _runs_on(left: str, right: str) -> bool:
    """Whether a command's name would take in the letters after it."""
    return right[:1].isalpha() and bool(re.search(r"\\[a-zA-Z]+\Z", left[-40:]))


def _filled(body: str, arguments: list[str]) -> str:
    """Only the first use of an argument keeps its line breaks, so that the lines after it keep their numbers."""

    def argument(found: re.Match[str]) -> str:
        n = int(found[1]) - 1
        if not 0 <= n < len(arguments):
            return found[0]
        text, arguments[n] = arguments[n], arguments[n].replace("\n", " ")
        before, after = body[max(found.start() - 40, 0) : found.start()], body[found.end() : found.end() + 1]
        return " " * _runs_on(before, text) + text + " " * _runs_on(text, after)

    return re.sub(r"#([1-9])", argument, body)
