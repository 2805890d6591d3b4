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
_IN_MODULE = {*runtime.NAMES, *vars(builtins)}
_C_WORDS = """auto break case char const continue default do double else enum extern float for goto if inline int long
    register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while asm
    typeof bool true false class new delete this template operator namespace private public protected virtual friend
    try catch throw using export and or not xor errno unix linux math_errhandling size_t uint64_t memcpy main
    count result index start end outside unusual doubtful lost patience held variable fault own entry any_nan
    odd clean infinite all_finite any_infinite rational_power fma"""
_IN_C = {*_C_WORDS.split(), *(re.findall(r"\w*", operation.c or "")[0] for operation in OPERATIONS.values())}


_MATLAB_WORDS = """break case catch classdef continue else elseif end for function global if otherwise parfor persistent
    return spmd switch try while do until endif endfor endwhile endfunction unwind_protect arguments
    pi Inf NaN true false nargin result points option inside as_columns require finish polynomial"""
_IN_MATLAB = {
    *_MATLAB_WORDS.split(),
    *re.findall(r"\w+(?=\()", " ".join(op.matlab or "" for op in OPERATIONS.values())),
}
_MATLAB_LENGTH = 56  # of a name, which leaves room for a number after it


def python_name(text: str) -> str:
    name = _letters(text)
    return f"{name}_" if name in _IN_PYTHON else name


def python_function_name(text: str) -> str:
    name = python_name(text)
    return f"{name}_" if name in _IN_MODULE else name


def c_name(text: str) -> str:
    """In ASCII, which is all that every compiler takes. Names in capitals may be macros."""
    name = _in_ascii(python_name(text))
    return f"{name}_" if name in _IN_C or re.fullmatch(r"[A-Z][A-Z\d_]{2,}|M_\w+", name) else name


def matlab_name(text: str) -> str:
    name = _in_ascii(_letters(text))[:_MATLAB_LENGTH]
    return f"{name}_" if name in _IN_MATLAB else name


def _letters(text: str) -> str:
    return _trimmed("".join(c if f"a{c}".isidentifier() else "_" for c in unicodedata.normalize("NFKC", text)))


def _in_ascii(name: str) -> str:
    return "".join(c if c.isascii() else f"u{ord(c):04x}" for c in name)


def _trimmed(letters: str) -> str:
    name = letters.lstrip("_")  # such names are the generated code's own
    return name if name.isidentifier() else f"x{name}"


def distinct_names(
    texts: Iterable[str], spell: Callable[[str], str], reserved: str = "", fold: Callable[[str], str] = str
) -> list[str]:
    """Each name, and the same with `reserved` after it, differs from all others, even after `fold`."""
    names: list[str] = []
    for text in texts:
        taken = {fold(name + end) for name in names for end in ("", reserved)}
        options = (f"{spell(text)}{n if n > 1 else ''}" for n in count(1))
        names.append(next(name for name in options if not {fold(name), fold(name + reserved)} & taken))
    return names


def one_line(text: str) -> str:
    """With no control character, and nothing that a doctest would take for a prompt."""
    return re.sub(">(?=>>)", "> ", " ".join(printable(text).split()))


def python_string(text: str) -> str:
    """A literal, in double quotes unless that takes more escapes."""
    text = one_line(text).replace("\\", "\\\\")
    quote = "'" if text.count('"') > text.count("'") else '"'
    return quote + text.replace(quote, "\\" + quote) + quote


def c_string(text: str) -> str:
    """What stands between the quotes of a literal: UTF-8, with no trigraph."""
    plain = (chr(byte) if 32 <= byte < 127 and chr(byte) not in '"\\?' else f"\\{byte:03o}" for byte in text.encode())
    return "".join(plain)


def matlab_string(text: str) -> str:
    return "'" + one_line(text).replace("'", "''") + "'"


def c_comment(text: str) -> str:
    """With nothing that would end or open a comment, or be read as a trigraph."""
    return re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", text)
