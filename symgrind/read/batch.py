"""A file with one claim on each line, as JSON. It is read line by line, however long it is."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from symgrind.model.errors import InputError, Place
from symgrind.read.files import encoding_of

_MAX_LINE = 200_000
_SAMPLE = 2**16
_KEYS = ("id", "claim", "where", "units", "ask")
_FOR_WHERE = ("conditions", "condition", "assumptions", "assume", "assuming", "given", "constraints", "when", "if")


@dataclass(frozen=True)
class Question:
    line: int
    id: Any
    claim: str = ""
    where: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    dimensions: bool = False
    trouble: str = ""  # why the line cannot be used


class _Pairs(dict[str, Any]):
    """A JSON object that remembers a key which it has twice."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.keys_as_written, self.values_as_written = [key for key, _ in pairs], [value for _, value in pairs]


def read_batch(path: Path) -> Iterator[Question]:
    """The lines of a file, or of standard input for `-`. Empty ones are passed over."""
    try:
        with io.BufferedReader(io.FileIO(sys.stdin.fileno() if str(path) == "-" else path), _SAMPLE) as raw:
            text = io.TextIOWrapper(raw, encoding_of(raw.peek(_SAMPLE)), errors="replace")
            for number, line in enumerate(iter(lambda: text.readline(_MAX_LINE), ""), 1):
                if len(line) == _MAX_LINE and not line.endswith("\n"):
                    while not text.readline(_MAX_LINE).endswith("\n") and raw.peek(1):
                        pass
                    yield Question(
                        number, str(number), trouble=f"the line is over the limit of {_MAX_LINE:,} characters"
                    )
                elif line.strip("\ufeff\x1a \t\n\xa0"):
                    yield _question(number, line.lstrip("\ufeff"))
    except OSError as error:
        raise InputError(f"cannot read this file ({error.strerror}); check the path", Place(str(path))) from None


def _question(number: int, line: str) -> Question:
    if "\ufffd" in line:
        return Question(number, str(number), trouble="not text in a known encoding; save the file as UTF-8")
    try:
        row = json.loads(line, object_pairs_hook=_Pairs)
    except (ValueError, RecursionError) as error:
        cause = getattr(error, "msg", "too large")
        return Question(number, str(number), trouble=f'not JSON ({cause}); write {{"claim": "..."}} on one line')
    if not isinstance(row, _Pairs):
        return Question(number, str(number), trouble='not a JSON object; write {"claim": "..."}')
    keys = [key.strip().lower() if key.strip().lower() in _KEYS else key for key in row.keys_as_written]
    row = dict(zip(keys, row.values_as_written, strict=True))
    id, where, units = row.get("id", str(number)), row.get("where") or [], row.get("units") or {}
    if slip := next(filter(None, (_slip(key, keys) for key in keys)), ""):
        return Question(number, id, trouble=slip)
    where = [where] if isinstance(where, str) else where
    ask = str(row.get("ask") or "").strip().lower()
    needs = {
        '"claim" must be a string': isinstance(row.get("claim"), str),
        '"where" must be a list of strings': isinstance(where, list) and all(isinstance(w, str) for w in where),
        '"units" must map names to strings': isinstance(units, dict)
        and all(isinstance(u, str) for u in units.values()),
        '"ask" must be "dimensions", or be left out': ask in ("", "dimensions"),
    }
    if unmet := [need for need, met in needs.items() if not met]:
        return Question(number, id, trouble=unmet[0])
    return Question(number, id, row["claim"], where, units, bool(ask))


def _slip(key: str, keys: list[str]) -> str:
    """Other keys are the user's own, and are passed over. But a lost condition would get a true claim refuted."""
    if key in _KEYS:
        return f'"{key}" is given twice; keep one' * (keys.count(key) > 1)
    meant = ["where"] if key.lower() in _FOR_WHERE else get_close_matches(key.lower(), ("where", "units"), 1, 0.75)
    return f'"{key}" is not read; write "{meant[0]}"' if meant and meant[0] not in keys else ""
