"""The author's simple macros, put in by substitution of text. No line is gained or lost, and nothing is run."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from symgrind.manuscript.source import MAX_TEXT, Source
from symgrind.model.errors import InputError, Place

MAX_MACRO_DEPTH = 20
MAX_EXPANSIONS = 200_000

_COMMAND = re.compile(r"\\(?:[a-zA-Z]+|.)", re.DOTALL)
_DEFINITION = re.compile(
    r"""\\(?: (?:(?:re)?new|provide)command\*? \s*\{?\s* (?P<name>\\[a-zA-Z]+) \s*\}?\s*
              (?:\[(?P<count>\d)\]\s* (?:\[(?P<default>[^\[\]]*)\])? )?
            | (?P<operator>DeclareMathOperator)\*? \s*\{?\s* (?P<function>\\[a-zA-Z]+) \s*\}?
            | g?def\s* (?P<primitive>\\[a-zA-Z]+) \s* (?P<parameters>(?:\#\d)*) ) \s* (?=\{)""",
    re.VERBOSE,
)
_ALIAS = re.compile(r"\\let\s*(\\[a-zA-Z]+)\s*=?\s*(\\[a-zA-Z]+)")
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_UNBRACED = re.compile(r"\s*(\\[a-zA-Z]+|\\?.)", re.DOTALL)
_OPTIONAL = re.compile(r"\s*\[([^\[\]]*)\]")
_PROGRAM = re.compile(r"\\(?:if(?!f\b)|csname|expandafter|[egx]?def\b|let\b)|@")
# Authors redefine these for their looks, and the reader knows what they mean.
_KEPT = {r"\vec", r"\bar", r"\hat", r"\sqrt", r"\frac", r"\left", r"\right", r"\int", r"\sum", r"\lim", r"\eqref"}


@dataclass(frozen=True)
class _Macro:
    body: str
    count: int = 0
    default: str | None = None
    final: bool = False  # the body is not to be expanded again


def _group_end(text: str, start: int) -> int | None:
    """The end of the group that opens at `start`."""
    depth = 0
    for found in _BRACE.finditer(text, start, start + MAX_TEXT):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth == 0:
            return found.end()
    return None


def expanded(source: Source) -> Source:
    return replace(source, text=_Expander(source).expand(source.text, ()))


class _Expander:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.macros: dict[str, _Macro] = {}
        self.offset = self.expansions = self.size = 0

    def refusal(self, message: str) -> InputError:
        origin = self.source.origin(self.offset)
        return InputError(message, Place(origin.file, origin.line))

    def expand(self, text: str, within: tuple[str, ...]) -> str:
        pieces, done, at = [], 0, 0
        while found := _COMMAND.search(text, at):
            if not within:
                self.offset = found.start()
            replacement, at = self.define(text, found.start()) or self.use(text, found, within) or (None, found.end())
            if replacement is not None:
                lost = text.count("\n", found.start(), at) - replacement.count("\n")
                before = text[done : found.start()]
                pieces += [before, " " * _runs_on(before, replacement), replacement, "\n" * lost]
                pieces.append(" " * _runs_on(replacement, text[at : at + 1]))
                done = at
        return "".join(pieces) + text[done:]

    def define(self, text: str, at: int) -> tuple[str, int] | None:
        if alias := _ALIAS.match(text, at):
            self.macros[alias[1]] = self.macros.get(alias[2], _Macro(alias[2], final=True))
            return "", alias.end()
        found = _DEFINITION.match(text, at)
        if not found:
            return None
        name, end = found["name"] or found["function"] or found["primitive"], _group_end(text, found.end())
        if end is None:
            raise self.refusal(f"the definition of {name} never ends; close its brace")
        body = " ".join(text[found.end() + 1 : end - 1].split("\n"))
        if found["operator"]:
            self.macros[name] = _Macro(f"\\operatorname{{{body}}}")
        elif name not in _KEPT and not _PROGRAM.search(body):
            count = int(found["count"] or 0) or len(found["parameters"] or "") // 2
            self.macros[name] = _Macro(body, count, found["default"] and found["default"].replace("\n", " "))
        return "", end

    def use(self, text: str, found: re.Match[str], within: tuple[str, ...]) -> tuple[str, int] | None:
        macro, at = self.macros.get(found[0]), found.end()
        if macro is None:
            return None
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
            end = _group_end(text, token.start(1)) if token[1] == "{" else token.end()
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
