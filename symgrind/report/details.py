"""The checker explains itself in plain text. Here the formulas, numbers and units in that text are typeset."""

from __future__ import annotations

import re
from collections.abc import Mapping

import sympy as sp

from symgrind.model.display import shown
from symgrind.notation import numerals
from symgrind.notation.boxes import Box, width
from symgrind.read.plain import parse_expression, parse_statements
from symgrind.report.prose import Prose

_UNIT = re.compile(r"(?:(?<=is in )|(?<=\d ))(?:1/)?\(?[^\W\d]{1,3}[*/^][\w.*/^()-]*[\w)]")
_START = re.compile(r"(?<![\w'’])[\w(-]")
_TOKEN = re.compile(r"[\w*/^+-]+|\.(?=\d)|[()]| (?:[-+=<>]|[<>!]=) |, ")
_LONGEST = 45  # ems


def typeset_detail(text: str, symbols: Mapping[str, sp.Symbol]) -> Prose:
    pieces: list[str | Box] = []
    done = at = 0
    while found := _START.search(text, at):
        start = found.start()
        unit = _UNIT.match(text, start)
        end = unit.end() if unit else _extent(text, start)
        has_a_unit = text.startswith(" is in ", end)
        piece = numerals.unit(unit[0]) if unit else _formula(text[start:end], symbols, has_a_unit)
        if piece:
            pieces += [text[done:start], piece if width(piece) <= _LONGEST else "(too long to print)"]
            done = end
        at = max(end, start + 1)
    return (*pieces, text[done:])


def _extent(text: str, start: int) -> int:
    """Where a formula that starts here would end: outside all brackets, at a word or at punctuation."""
    end = at = start
    depth = 0
    while (token := _TOKEN.match(text, at)) and (depth or token[0] not in (")", ", ")):
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        at = token.end()
        end = end if depth or token[0].endswith(" ") else at
    return end


def _formula(text: str, symbols: Mapping[str, sp.Symbol], is_surely_one: bool) -> Box | None:
    """None for whatever may be a word or reads well as it is, such as `depth`, `0/0` and `1.5`."""
    if number := numerals.printed(text):
        return number if re.search("[eo-]", text) else None
    if not is_surely_one and not re.search(r"[*_ (]|[a-z]/", text):
        return None
    try:
        read = parse_statements(text, symbols)[0] if re.search("[<>=]", text) else parse_expression(text, symbols)
    except ValueError:
        return None
    used = {symbol for part in getattr(read, "parts", [read]) for symbol in part.free_symbols}
    return shown(read) if used and used <= set(symbols.values()) and len(re.findall("[<>=]+", text)) < 2 else None
