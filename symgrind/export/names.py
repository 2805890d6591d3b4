"""Users' names and words, made safe for generated code."""

import builtins
import keyword
import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import count

from symgrind.export import runtime
from symgrind.export.operations import OPERATIONS
from symgrind.model.output import printable

_IN_PYTHON = {*keyword.kwlist, "np", "special", "Real"}
# What the rest of a generated module uses, and so what no function's name may hide.
_IN_MODULE = {*vars(runtime), *vars(builtins)}
_C_WORDS = """auto break case char const continue default do double else enum extern float for goto if inline int long
    register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while asm
    typeof bool true false class new delete this template operator namespace private public protected virtual friend
    try catch throw using export and or not xor errno unix linux math_errhandling size_t uint64_t memcpy main
    count result index start end outside unusual lost patience held variable fault own entry any_nan"""
_IN_C = {*_C_WORDS.split(), *(re.findall(r"\w*", operation.c or "")[0] for operation in OPERATIONS.values())}


def python_name(text: str) -> str:
    letters = "".join(c if f"a{c}".isidentifier() else "_" for c in unicodedata.normalize("NFKC", text))
    name = _trimmed(letters)
    return f"{name}_" if name in _IN_PYTHON else name


def python_function_name(text: str) -> str:
    name = python_name(text)
    return f"{name}_" if name in _IN_MODULE else name


def c_name(text: str) -> str:
    """In ASCII, which is all that every compiler takes. Names in capitals may be macros."""
    name = _trimmed("".join(c if c.isascii() else f"u{ord(c):04x}" for c in python_name(text)))
    return f"{name}_" if name in _IN_C or re.fullmatch(r"[A-Z][A-Z\d_]{2,}|M_\w+", name) else name


def _trimmed(letters: str) -> str:
    name = letters.lstrip("_")  # such names are the generated code's own
    return name if name.isidentifier() else f"x{name}"


def distinct_names(texts: Iterable[str], spell: Callable[[str], str], reserved: str = "") -> list[str]:
    """Each name, and the same with `reserved` after it, differs from all others."""
    names: list[str] = []
    for text in texts:
        taken = {name + end for name in names for end in ("", reserved)}
        options = (f"{spell(text)}{n if n > 1 else ''}" for n in count(1))
        names.append(next(name for name in options if not {name, name + reserved} & taken))
    return names


def one_line(text: str) -> str:
    """With no control character, and nothing that a doctest would take for a prompt."""
    return re.sub(">(?=>>)", "> ", " ".join(printable(text).split()))


def c_comment(text: str) -> str:
    """With nothing that would end or open a comment, or be read as a trigraph."""
    return re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", text)
