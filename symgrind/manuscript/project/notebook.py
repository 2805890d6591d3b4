"""The Markdown of a Jupyter notebook."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from pathlib import Path
from typing import Any

from symgrind.manuscript.project.source import MAX_TEXT, Origin, plain
from symgrind.model.errors import InputError, Place
from symgrind.read.files import read_text

MAX_NOTEBOOK = 50_000_000  # bytes, most of which are pictures


class _Located(str):
    offset = 0


def markdown_cells(path: Path) -> tuple[str, list[Origin]]:
    """The Markdown cells. Each line's origin is the line of the JSON file on which its string stands."""

    def string(text: str, start: int, strict: bool) -> tuple[str, int]:
        value, end = json.decoder.scanstring(text, start, strict)  # type: ignore[attr-defined]
        located = _Located(value)
        located.offset = start
        return located, end

    raw = read_text(path, MAX_NOTEBOOK).replace("\u00a0", " ")
    decoder: Any = json.JSONDecoder()
    decoder.parse_string = string
    decoder.scan_once = py_make_scanner(decoder)
    breaks = [found.end() for found in re.finditer("\n", raw)]
    texts, origins = [], []
    try:
        for number, cell in enumerate(decoder.decode(raw)["cells"], 1):
            if cell["cell_type"] != "markdown":
                continue
            strings: list[Any] = [cell["source"]] if isinstance(cell["source"], str) else cell["source"]
            lines = [bisect_right(breaks, part.offset) + 1 for part in strings]
            ends = [line for line, part in zip(lines, strings, strict=True) for _ in range(part.count("\n"))]
            origins += [Origin(str(path), line, number) for line in ends + (lines[-1:] or [1]) * 2]
            texts.append("".join(strings) + "\n")
    except json.JSONDecodeError as error:
        raise InputError(f"not a notebook ({error.msg}); save it again", Place(str(path), error.lineno)) from None
    except (LookupError, TypeError, AttributeError, RecursionError, ValueError):
        raise InputError("not a notebook of format 4; open and save it in Jupyter", Place(str(path))) from None
    text = plain("\n".join(texts).replace("\r", " "))
    if len(text) > MAX_TEXT:
        raise InputError(f"its text is over the limit of {MAX_TEXT:,} characters; split it", Place(str(path)))
    return text, origins or [Origin(str(path), 1)]
