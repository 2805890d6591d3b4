"""Sentences that belong to no format, and the names by which they refer to claims."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from symgrind.model.claims import Claim
from symgrind.model.paper import Contents
from symgrind.model.results import Mention, Verdict
from symgrind.notation.boxes import Box
from symgrind.notation.text import Text


@dataclass(frozen=True)
class Link:
    text: str
    anchor: str | None = None  # None if the target is in another paper


@dataclass(frozen=True)
class Styled:
    text: Prose
    style: Literal["bold", "italic"]


Prose = tuple[str | Box | Link | Styled, ...]  # plain text, formulas and references, joined as they are


def sentence(text: str) -> str:
    """With a full stop, and a capital unless it starts with what may be a symbol or a program's name."""
    end = "" if text.strip()[-1:] in ".!?…:" else "."
    return Text(*opening(text.pieces), end) if isinstance(text, Text) else _capital(text.strip()) + end


def clause(text: str) -> str:
    """To go on with a sentence: with no capital, unless it may be a name's, and no full stop."""
    return unstopped(Text(*opening(text.pieces, upper=False)) if isinstance(text, Text) else _lowered(text.strip()))


def unstopped(text: str) -> str:
    if not isinstance(text, Text):
        return text.removesuffix(".")
    *start, last = text.pieces
    return Text(*start, last.removesuffix(".") if isinstance(last, str) else last)


def opening(text: Prose, upper: bool = True) -> Any:
    """With its first letter as at the start of a sentence, or as inside one."""
    if not text or not isinstance(text[0], str):
        return text
    if isinstance(text[0], Text):
        return (*opening(text[0].pieces, upper), *text[1:])
    return (_capital(text[0]) if upper else _lowered(text[0]), *text[1:])


def _capital(text: str) -> str:
    is_word = re.match(r"[a-z]{2,}(?:-[a-z]+)*[ ,:;]|[a-z]{4,}$|a (?:[A-Za-z]{2}|$)", text)
    return text[0].upper() + text[1:] if is_word and not _KEEPS_ITS_CASE.match(text) else text


def _lowered(text: str) -> str:
    return text[0].lower() + text[1:] if _NO_NAME.match(text) else text


_NO_NAME = re.compile(
    r"(?:A|An|The|This|That|These|It|Its|We|Our|By|From|With|In|At|As|For|If|No|Each|There|What|One|Start|Given|"
    r"[A-Z][a-z]+ing)(?: |$)"
)
_KEEPS_ITS_CASE = re.compile(r"(?:mpmath|ln|log|exp|a?(?:sin|cos|tan|cot|sec)h?|tg|ctg|lim|min|max)\b|\w+ [=<>≤≥≈+*/]")


def listed(items: Iterable[str | Box | Link | Prose], between: str = ", ", last: str = " and ") -> Prose:
    """a, b and c."""
    found = list(items)
    pieces: Prose = ()
    for index, item in enumerate(found, 1):
        pieces += (last if index == len(found) else between, *(item if isinstance(item, tuple) else (item,)))
    return pieces[1:]


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"


def tallied(counts: Mapping[Verdict, int], noun: str) -> Prose:
    """7 cells: 6 supported and 1 refuted."""
    each = listed(f"{count} {verdict}" for verdict, count in counts.items())
    return (f"{counted(sum(counts.values()), noun)}: ", *each, ".") if counts else ()


def cited(key: str) -> str:
    """Another paper as a reader knows it: a key such as smith2020 is Smith (2020)."""
    found = re.fullmatch(r"([a-z]+)((?:19|20)\d\d[a-z]?)", key)
    return f"{found[1].title()} ({found[2]})" if found else key


def slug(*names: str) -> str:
    """Safe as a LaTeX label and an HTML id, and distinct for distinct names."""
    return "-".join(re.sub(r"[^A-Za-z0-9_]", lambda found: f".{ord(found[0]):x}.", name) for name in names)


class Names:
    """Numbered equations keep the paper's numbers. Its other statements are (U1), (U2), and ours (X1), (X2)."""

    def __init__(self, paper: Contents) -> None:
        self.key = paper.key
        self._links: dict[str, Link] = {}
        seen: Counter[str] = Counter()
        ids = {claim.id for claim in paper.claims}
        for claim in paper.claims:
            if claim.ref.startswith("table:"):
                self._links[claim.id] = self.table(claim.ref.removeprefix("table:"))
                continue
            if claim.number is None:
                series = "X" if claim.extension else "U"
                seen[series] += 1
                tag = f"{series}{seen[series]}"
            elif claim.id == f"eq{claim.number}":
                tag = claim.number
            else:  # a further part of the equation
                seen[claim.ref] += 1
                part = seen[claim.ref] + (f"eq{claim.number}" in ids)
                tag = f"{claim.number}.{_roman(part)}"
            self._links[claim.id] = Link(f"({tag})", slug("claim", claim.id))

    def table(self, number: str) -> Link:
        return Link(f"Table {number}", slug("table", number))

    def __call__(self, claim: Claim | Mention) -> Link:
        if claim.paper == self.key and claim.id in self._links:
            return self._links[claim.id]
        whole = claim.id == f"eq{claim.number}"
        return Link(f"{claim.paper} ({claim.number})" if whole else f"{claim.paper}:{claim.id}")

    def all(self, claims: Iterable[Claim]) -> Prose:
        return listed(dict.fromkeys(map(self, claims)))


def _roman(number: int) -> str:
    return "x" * (number // 10) + ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")[number % 10]
