"""Names, strings and calls as Python source."""

from __future__ import annotations

import json
import keyword
import re
import unicodedata

from symgrind.model.output import printable

_WIDTH = 120
_RESERVED = re.compile(r"paper|Paper|NO_STEP|eq\d.*|substitute|solve|series|limit|differentiate|line\d.*")


def literal(text: str) -> str:
    """A Python string. A manuscript's words reach the module in no other way."""
    text = " ".join(printable(text).split())
    is_raw = "\\" in text and '"' not in text and not text.endswith("\\")
    return f'r"{text}"' if is_raw else json.dumps(text, ensure_ascii=False)


def call_of(start: str, *arguments: str) -> str:
    line = f"{start}({', '.join(arguments)})"
    return line if len(line) <= _WIDTH else start + "(\n" + "".join(f"    {part},\n" for part in arguments) + ")"


def variable_for(name: str) -> str:
    """What goes before `=` to keep a value under this name, if Python allows it."""
    name += "_" * bool(keyword.iskeyword(name) or _RESERVED.fullmatch(name))
    return f"{name} = " if name.isidentifier() and unicodedata.is_normalized("NFKC", name) else ""
