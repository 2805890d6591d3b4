"""What a function's docstring, or its comment in C, says."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

import sympy as sp

from symgrind.checker import own_span
from symgrind.export.names import one_line
from symgrind.export.routine import FAR_LOSS, Routine
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation
from symgrind.notation.plain import to_text

_WIDTH = 100
_REMEDIES = {False: "says so when it meets one", True: "computes them again with more digits, which is slow"}


@dataclass(frozen=True)
class Subject:
    """A formula in its author's terms."""

    summary: str
    result: sp.Expr
    expr: sp.Expr
    args: tuple[sp.Symbol, ...]
    notes: tuple[str, ...] = ()  # on its source and its standing
    conditions: tuple[Relation, ...] = ()


def wrapped(text: str, indent: str = "") -> list[str]:
    """Where a word is longer than a line, `textwrap` may leave a space at the end of the line before."""
    lines = textwrap.wrap(one_line(text), _WIDTH - len(indent), break_on_hyphens=False)
    return [indent + line.rstrip() for line in lines]


def description(subject: Subject, routine: Routine, arguments: Sequence[str], mends: bool = False) -> list[str]:
    """`mends` is as for `accuracy`."""
    lines = [*wrapped(_sentence(subject.summary)), ""]
    for left, right in _equations(subject):
        first, *rest = wrapped(f"{to_text(left)} = {to_text(right)}", "    ")
        lines += [first, *(f"    {line}" for line in rest)]
    lines += _heading("Parameters") if arguments else []
    for name, symbol, (low, high) in zip(arguments, subject.args, routine.ranges, strict=True):
        span = own_span(symbol)
        ends = f"{'[('[span.low_open]}{to_text(span.low)}, {to_text(span.high)}{'])'[span.high_open]}"
        domain = f"Valid in {ends}{', whole numbers only' if symbol.is_integer else ''}"
        lines += _entry(name, symbol, f"{domain}; typically {low:.4g} to {high:.4g}.")
    shape = f"An array of shape {routine.layout} for each point." if routine.layout else ""
    shape += " It is complex." * routine.is_complex
    lines += [*_heading("Returns"), *_entry(to_text(subject.result), subject.result, shape), *_heading("Notes")]
    names = dict(zip(routine.variables, arguments, strict=True))
    joint = [
        need.text.format_map(names) + f" (or else {need.words})" * bool(need.words)
        for need in routine.requirements
        if need.joint
    ]
    notes = [*subject.notes, *([f"It needs {'; '.join(joint)}."] if joint else []), accuracy(routine, arguments, mends)]
    if far := routine.accuracy.far_loss:
        bound = f"There an error bound tells the points that may be off by more than {_error(FAR_LOSS)}"
        notes.append(f"Outside the typical ranges it can lose digits, as at {_at(arguments, far)}.")
        notes[-1] += f" {bound}, and it {_REMEDIES[mends]}."
    if not routine.accuracy.always_real:
        notes.append("In part of the domain it has no real value; there it gives NaN, and says so.")
    return lines + [line for note in notes for line in wrapped(note)]


def _equations(subject: Subject) -> list[tuple[sp.Basic, sp.Basic]]:
    """The formula; and if it is long, a name for each large part that it repeats, largest first."""
    equations = [(subject.result, subject.expr)]
    taken = {symbol.name for symbol in sp.Tuple(subject.result, subject.expr).atoms(sp.Symbol)}
    names = (sp.Symbol(name, real=True) for n in count(1) if (name := f"part{n}") not in taken)
    while _length(subject.expr) > 2 * _WIDTH:
        uses = Counter(part for _, right in equations for part in sp.preorder_traversal(right))
        repeated = [part for part, times in uses.items() if times > 1 and isinstance(part, sp.Expr)]
        inner = {operand for part in repeated for operand in part.args}
        largest = max((part for part in repeated if part not in inner), key=_length, default=sp.S.Zero)
        if _length(largest) < _WIDTH / 3:
            break
        name = next(names)
        equations = [*((left, right.xreplace({largest: name})) for left, right in equations), (name, largest)]
    return equations


@lru_cache(maxsize=1024)
def _length(expr: sp.Basic) -> int:
    return len(to_text(expr))


def accuracy(routine: Routine, arguments: Sequence[str], mends: bool = False) -> str:
    """If the function `mends`, it computes doubtful points again; otherwise it only names them."""
    found = routine.accuracy
    if found.error is None:
        return "Its accuracy was not measured, as no point of the typical ranges gave a real reference value."
    but = ", but for those beside a zero, a pole or a jump of the formula" * found.has_zeros
    text = f"Worst relative error at {found.count} points of the typical ranges{but}: {_error(found.error)}"
    if found.lost:
        at = _at(arguments, found.point)
        share = f"{found.flagged_share:.0%}".replace("%", " %") if found.flagged_share >= 0.01 else "under 1 %"
        bound = f"By an error bound it tells such points, which are {share} of the ranges, and {_REMEDIES[mends]}"
        rest = f"At the other points the error is at most {_error(found.unflagged_error)}"
        return f"It loses digits in doubles. {text}{f', at {at}' if at else ''}. {bound}. {rest}."
    if found.error_as_written is None:
        return f"{text}."
    if found.error_as_written < 10 * max(found.error, 1e-15):
        return f"{text}. It is rewritten to keep its digits at extreme arguments too."
    before = (
        "it fails at some points" if found.error_as_written >= 1 else f"the error is {_error(found.error_as_written)}"
    )
    return f"{text}. It is rewritten to keep its digits; as written, {before}."


def _at(arguments: Sequence[str], point: Sequence[float]) -> str:
    return ", ".join(f"{name} = {value:.6g}" for name, value in zip(arguments, point, strict=True))


def _error(error: float) -> str:
    return "100 % or more" if error >= 1 else f"{max(error, 1e-16):.0e}".replace("e-0", "e-")


def example(routine: Routine, name: str, arguments: Sequence[str]) -> list[str]:
    """A doctest, whose answer is from mpmath."""
    if routine.example is None:
        return []
    point, true = routine.example
    digits = _safe_digits(true)
    values = [f"{argument}={_exactly(value)}" for argument, value in zip(arguments, point, strict=True)]
    call = [f">>> result = {name}({', '.join(values)})"]
    if len(call[0]) > _WIDTH:
        call = [f">>> result = {name}(", *(f"...     {value}," for value in values), "... )"]
    shown = [f"{x + 0.0:.{digits}g}" for x in true]
    if not routine.shape:
        return [*_heading("Examples"), *call, f">>> print(f'{{result:.{digits}g}}')", *shown]
    columns = routine.shape[-1]
    rows = "np.ravel(result).view(float).reshape(-1, 2) + 0.0" if routine.is_complex else "np.atleast_2d(result + 0.0)"
    loop = [f">>> for row in {rows}:", f"...     print(*(f'{{x:.{digits}g}}' for x in row))"]
    return [
        *_heading("Examples"),
        *call,
        *loop,
        *(" ".join(shown[i : i + columns]) for i in range(0, len(true), columns)),
    ]


def matlab_help(subject: Subject, routine: Routine, name: str, arguments: Sequence[str]) -> list[str]:
    """The same description, with what a module's heading says in Python."""
    lines = description(subject, routine, arguments)
    summary, rest = lines[: lines.index("")], lines[lines.index("") :]
    size = " by ".join(map(str, routine.layout))
    usage = (
        "Arguments and results are in coherent SI units, and angles in radians. Arguments are numbers, or arrays of"
        f" compatible sizes.{f' For N points the result is {size} by N.' if size else ''} An argument outside its"
        " domain is an error. For an optimiser, add the last argument 'nan' to get NaN in silence instead."
    )
    lines = [*summary, "", *_matlab_call(name, arguments), "", *wrapped(usage), *rest]
    if routine.example is None:
        return lines
    point, true = routine.example
    digits, columns = _safe_digits(true), routine.layout[-1] if len(routine.layout) == 2 else 1
    shown = [f"{x + 0.0:.{digits}g}" for x in true]
    if routine.is_complex:
        shown = [f"{a}{'' if b[0] == '-' else '+'}{b}i" for a, b in zip(shown[::2], shown[1::2], strict=True)]
    call = _matlab_call(name, list(map(_exactly, point)))
    rows = ["    " + " ".join(shown[start : start + columns]) for start in range(0, len(shown), columns)]
    return [*lines, *_heading("Example"), *call, "gives", *rows]


def _matlab_call(name: str, arguments: Sequence[str]) -> list[str]:
    *first, last = wrapped(f"result={name}({', '.join(arguments)})")
    return [line.replace("=", " = ", 1) for line in (*(f"{line} ..." for line in first), last)]


def _safe_digits(values: Sequence[float]) -> int:
    """No more than an error at the promised limit would leave as they are."""
    return next(
        n for n in range(9, 0, -1) if all(f"{x * (1 - 1e-11):.{n}g}" == f"{x * (1 + 1e-11):.{n}g}" for x in values)
    )


def _exactly(value: float) -> str:
    return f"{value:.6g}" if float(f"{value:.6g}") == value else repr(value)


def _heading(title: str) -> list[str]:
    return ["", title, "-" * len(title)]


def _entry(name: str, symbol: sp.Expr, more: str) -> list[str]:
    about = symbol.about if isinstance(symbol, Quantity) else None
    unit = "" if about is None or about.unit is None else " : pure number" if about.unit == "1" else f" : {about.unit}"
    return [*wrapped(f"{name}{unit}"), *wrapped(f"{_sentence(about.meaning if about else '')} {more}", "    ")]


def _sentence(text: str) -> str:
    text = one_line(text)
    if re.match(r"[^\W\d_]{2,}(?!\w)", text):  # a symbol keeps its case
        text = text[0].upper() + text[1:]
    return text if not text or text[-1] in ".!?" else f"{text}."
