"""References to equations that do not exist."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator
from itertools import pairwise

from symgrind.manuscript.parse.formulas import LABEL, NUMBER, Formula
from symgrind.manuscript.project.source import MATHTYPE, Source

_BY_LABEL = re.compile(
    r"\\(?P<command>eqref|ref|[cC]ref|autoref)\*?\{(?P<tex>[^{}#\\]{1,200})\}"
    r"|\{eq\}`(?P<myst>[^`\n]{1,200})`|(?<!\w)@(?P<quarto>eq-[\w-]*\w)|\\@ref\((?P<bookdown>eq:[\w:.-]+)\)"
)
_NOUN = (
    r"\b(?:eq(?:uation|n)?s?\.?|formula[es]?|expressions?|relations?|"
    r"(?:формул|зависимост|залежн|уравнени|рівнян|выражени|вираз|соотношени|співвідношен|равенств|рівн[іо]ст)\w*)"
)
_TYPED = re.compile(rf"{_NOUN}[\s~]*((?:\({NUMBER}\)(?:[\s~,–—-]|and\b|to\b|[иіта]{{1,2}}\b){{0,8}})+)", re.IGNORECASE)
# A number in another work: "Eq. (3) of [7]", "Smith's equation (3)", "[7, Eq. (3)]".
_FOREIGN_AFTER = re.compile(
    r"\s*(?:\]|\[\d|\\cite|(?:of|in|from|из|із|[зву]|работы|роботи)\b[\s~]*(?:[\[\\A-ZА-Я]|р[ао]бот|the\s+(?:main|paper|book|text|suppl)))"
)
_FOREIGN_BEFORE = re.compile(r"(?:['’]s|their|his|her|[\]}],?|\d{4}\)?,)[\s~]*\Z")
_PART_OF_A_BOOK = re.compile(r"\\chapter\b|\\externaldocument|\\documentclass\[[^\]]*\]\{subfiles\}")
_MAX_MISSING = 3  # labels; a file that lacks more is taken for a part of something larger

Broken = tuple[int, str, str | None]  # where, the message, and a repair


def broken_references(source: Source, formulas: list[Formula]) -> list[Broken]:
    broken = [*_by_label(source, formulas), *_by_number(source, formulas)] if source.is_complete else []
    return [reference for reference in broken if source.in_focus(reference[0])]


def _by_label(source: Source, formulas: list[Formula]) -> Iterator[Broken]:
    text = source.text
    own = [label for formula in formulas for label in formula.labels]
    labels = {(a or b).strip() for a, b in LABEL.findall(text)} | set(own) | source.labels
    missing, elsewhere = [], False
    for found in _BY_LABEL.finditer(text):
        names = found["tex"] or found["myst"] or found["quarto"] or found["bookdown"]
        for name in map(str.strip, names.split(",") if found["command"] in ("cref", "Cref") else [names]):
            if name in labels:
                continue
            if found["command"] in (None, "eqref") or re.match(r"eqn?[:._-]", name):
                missing.append((found.start(), name))
            else:
                elsewhere = True
    # One file of a larger work may refer to labels in the others.
    is_whole = r"\begin{document}" in text and not re.search(r"\\externaldocument|\A[^{]*\{subfiles\}", text)
    elsewhere |= len({name for _, name in missing}) > _MAX_MISSING
    if is_whole or not (elsewhere or _PART_OF_A_BOOK.search(text) or not own):
        first = {name: at for at, name in reversed(missing) if source.in_focus(at)}
        for n, (name, at) in enumerate(reversed(first.items())):
            near = difflib.get_close_matches(name, own, 1, 0.8) if n < 100 else []
            yield at, f"no equation has the label {name}", f"perhaps {near[0]}" if near else None


def _by_number(source: Source, formulas: list[Formula]) -> Iterator[Broken]:
    text = source.text
    numbers = [row.number for formula in formulas for row in formula.numbers]
    is_counted = r"\begin{document}" in text and not re.search(r"\\(?:setcounter\{equation|theequation)", text)
    if source.format == "word" and (
        MATHTYPE in text or len(numbers) < 3 or not all(map(_is_one_series, pairwise(numbers)))
    ):
        return  # some numbers are in the objects, or are of a list that Word counts
    if not numbers or not (is_counted or any(formula.is_typed for formula in formulas)):
        return
    # A number at the end of a line, with no noun before it, may belong to a formula that is a picture or plain text.
    cited = {
        found.end(1) - len(found[1]) + m.start()
        for found in _TYPED.finditer(text)
        for m in re.finditer(r"\(", found[1])
    }
    lone = [m[1] for m in re.finditer(rf"\(({NUMBER})\)[ \t|]*$", text, re.MULTILINE) if m.start() not in cited]
    known = {form for number in (*numbers, *lone) for form in (number, _stem(number))}
    series = {_series(number) for number in numbers}
    counted = sorted({int(number) for number in known if number.isdecimal()})
    if counted and counted != list(range(1, len(counted) + 1)):
        return  # a gap shows that it is an extract, or that some numbers were not read
    reported: set[str] = set()
    for found in _TYPED.finditer(text):
        end = found.start(1) + found[1].rindex(")") + 1
        if _FOREIGN_AFTER.match(text, end) or _FOREIGN_BEFORE.search(text[max(found.start() - 12, 0) : found.start()]):
            continue
        for number in re.finditer(rf"\(({NUMBER})\)", found[1], re.IGNORECASE):
            name = _stem(number[1])
            if name not in known | reported and _series(name) in series and name != "0":
                reported.add(name)
                message = f"there is no equation ({number[1]}); the numbers run from ({numbers[0]}) to ({numbers[-1]})"
                yield found.start(1) + number.start(), message, None


def _is_one_series(pair: tuple[str, str]) -> bool:
    first, second = (int(re.findall(r"\d+", "0." + number)[-1]) for number in pair)
    return second <= first + 1


def _stem(number: str) -> str:
    """3 for 3a."""
    return re.sub(r"(?<=\d)\D+$", "", number)


def _series(number: str) -> str:
    """The chapter or appendix: an equation of another may well be in another file."""
    return _stem(number).rstrip("0123456789")
