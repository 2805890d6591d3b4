"""Plain text, cut into numbers, names and marks."""

import re
from typing import NamedTuple

from symgrind.model.errors import InputError, Place
from symgrind.read.sizes import MAX_LENGTH

_TOKEN = re.compile(
    r"""(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:j(?!\w))?)
      | (?P<name>[^\W\d_]\w*)
      | (?P<side>'(?:\+-|[-+])'|"(?:\+-|[-+])")
      | (?P<mark>\*\*|<<|>>|<=|>=|==|!=|[-+*/^(),=<>~&|\[\]])""",
    re.VERBOSE,
)
_ONE_FOR_ONE = str.maketrans("−–·⋅×≈", "--***~")
_SPELLINGS = {
    "≪": "<<",
    "≫": ">>",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "∞": "oo",
    "π": "pi",
    "^": "**",
    "==": "=",
    "and": "&",
    "or": "|",
}


class Token(NamedTuple):
    kind: str  # "number", "name", "side", "mark" or "end"
    text: str  # in one spelling: `^` becomes `**`
    start: int
    end: int


def tokens(text: str) -> list[Token]:
    """All tokens, and a last one of kind "end"."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the text is over the limit of {MAX_LENGTH:,} characters; split the claim")
    text = text.translate(_ONE_FOR_ONE)
    found, at = [], 0
    while at < len(text):
        if text[at].isspace():
            at += 1
            continue
        match = _TOKEN.match(text, at)
        word = match[0] if match else text[at]
        if "²" in word or "³" in word or not (match or word in _SPELLINGS):
            message = f"{word!r} has no meaning here; write mathematics such as sqrt(x**2) = Abs(x), not code"
            raise InputError(message, Place(column=at + 1))
        kind = "name" if word == "∞" else "mark" if not match or word in ("and", "or") else str(match.lastgroup)
        found.append(Token(kind, _SPELLINGS.get(word, word), at, at + len(word)))
        at += len(word)
    return [*found, Token("end", "", len(text), len(text))]
