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

_TERM = r"(?:[\w.*/^()+-]|, (?=[^(), ]*\)))*[\w)]"  # no spaces, but for those between a call's arguments
_PIECE = re.compile(
    r"(?P<unit>(?:(?<=is in )|(?<=\d ))(?:1/)?\(?[^\W\d]{1,3}[*/^][\w.*/^()-]*[\w)])"
    rf"|(?<![\w'’])(?P<formula>{_TERM}(?: (?:[-+=<>]|[<>!]=) {_TERM})*)(?P<cut>[-+*/( ]* \.\.\.)?"
)
_LONGEST = 45  # ems


def typeset_detail(text: str, symbols: Mapping[str, sp.Symbol]) -> Prose:
    pieces: list[str | Box] = []
    end = 0
    for found in _PIECE.finditer(text):
        piece = numerals.unit(found["unit"]) if found["unit"] else _formula(found["formula"], symbols)
        if found["cut"] or (piece and width(piece) > _LONGEST):
            pieces += [text[end : found.start()], "(too long to print)" if piece else "a long term"]
        elif piece:
            pieces += [text[end : found.start()], piece]
        else:
            continue
        end = found.end()
    return (*pieces, text[end:])


def _formula(text: str, symbols: Mapping[str, sp.Symbol]) -> Box | None:
    """None for whatever may be a word or reads well as it is, such as `depth`, `0/0` and `1.5`."""
    if number := numerals.printed(text):
        return number if re.search("[eo-]", text) else None
    if not re.search(r"[*_ (]|[a-z]/", text):
        return None
    try:
        read = parse_statements(text, symbols)[0] if re.search("[<>=]", text) else parse_expression(text, symbols)
    except ValueError:
        return None
    used = {symbol for part in getattr(read, "parts", [read]) for symbol in part.free_symbols}
    return shown(read) if used and used <= set(symbols.values()) and len(re.findall("[<>=]+", text)) < 2 else None
