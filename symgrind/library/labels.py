"""From the label that a module gives a claim, to its id and its reference."""

import re

from symgrind.model.errors import InputError

_NUMBERED = re.compile(r"(?:(?P<bare>\d[\w.]*?)|\((?P<bracketed>[\w.'*-]+)\))(?P<part>_\w+)?")
WORD = re.compile(r"[^\W\d_][\w.-]*")


def id_and_ref(label: str) -> tuple[str, str]:
    """`12` and `(A.1)` are numbered equations, and `12_middle` is a further part of one. Any other label is a name."""
    label = str(label) if type(label) is int else label
    if isinstance(label, str) and (numbered := _NUMBERED.fullmatch(label)):
        number = numbered["bare"] or numbered["bracketed"]
        return f"eq{number}{numbered['part'] or ''}", f"eq:{number}"
    if not isinstance(label, str) or not WORD.fullmatch(label):
        raise InputError(f"cannot use the label {label!r}; write a number like '12', or a name like 'threshold'")
    return label, "text"
