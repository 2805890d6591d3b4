"""The conventions of one manuscript, learnt from all its formulas: its decimal mark, names, functions and labels."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from symgrind.manuscript.parse.glossary import Entry
from symgrind.read.latex.atoms import Atom, Row, every_atom, lay_out, marks, split
from symgrind.read.latex.calls import function_at, is_list, shows_euler
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.names import Spellings, is_exponential, is_latin, is_name, key_of, letter_run, name_of
from symgrind.read.latex.numbers import Comma
from symgrind.read.latex.reading import Cursor, Style
from symgrind.read.latex.tokens import THIN, TIGHT
from symgrind.read.latex.vocabulary import (
    CALL_BRACKETS,
    EXPECTATIONS,
    INTEGRALS,
    OPERATORS,
    RELATIONS,
    SIGNS,
    SIMILARITY_NUMBERS,
)

_DECIMAL_COMMA = re.compile(r"(?<![\d,(\[{])(?:0(?:,|\{,\})\d+|\d+(?:,|\{,\})(?:\d{1,2}|\d{4,}))(?![\d,)\]}])")
_FUNCTION_LETTERS = "fghpquvwxy"  # Af(x) is a product, and Nz(x) a name
_VALUE_OF_E = re.compile(r"\s*e\s*(?:=|\\approx)\s*+(?!2(?:[.,]|\{,\})7|\\lim|\\sum)")
_DECIMAL_POINT = re.compile(r"\d\.\d")
_COUNTER = re.compile(r"([a-zA-Z])(?:[-+](?:\d|\d/\d|\\frac\{1\}\{2\}))?")  # the n or n + 1 of a time step
_CAMEL_CASE = re.compile(r"(?:[A-Z][a-z]{3,})+[A-Z]*")
_LONG_NAME = re.compile(r"[A-Za-z](?:in|out|max|min|ref|avg|rms|eff|sat|tot|load)|[A-Za-z][a-z]*[aeiou][a-z]{3,}")


class Notation:
    def __init__(self, texts: list[str], rows: list[Row], entries: list[Entry], is_cyrillic: bool) -> None:
        """`rows` are all the formulas, lone symbols too."""
        levels = [level for row in rows for level in rows_within(row)]
        self.letters = {atom.text for level in levels for atom in _variables_of(level)}  # that are no units
        self.labels = _raised_labels(rows)
        self.names = _long_names(rows, levels)
        pairs = (pair for level in levels for pair in pairwise(level) if is_latin(pair[0]) and pair[0].is_bare)
        counts = Counter(
            (letter.text, digits.text) for letter, digits in pairs if digits.kind == "number" and not digits.gap
        )
        self.numbered = {letter for (letter, _), count in counts.items() if count > 1}  # the x of x1, if it recurs
        self.has_own_e = any(e.name == "e" and e.unit for e in entries) or any(map(_VALUE_OF_E.match, texts))
        self.differentials = {name for level in levels for name in _sure_differentials(level)}
        self.has_own_d = any(_has_lone(level, "d") for level in levels)
        euler = any(is_exponential(atom) or atom.mark == r"\ln" for level in levels for atom in level)
        variations = not any(_has_lone(level, r"\delta") for level in levels)
        spellings = _spellings(levels, entries)
        self.style = Style(spellings, _comma(texts, is_cyrillic), euler, manuscript=True, variations=variations)

    def style_for(self, row: Row) -> Style:
        """Where e is a quantity, such as an eccentricity, it is Euler's number in e^{x} all the same."""
        levels = list(rows_within(row))
        pairs = [pair for level in levels for pair in _after_d(level)]
        tight = {name for name, gap in pairs if gap == TIGHT}
        if any(_has_lone(level, "d") for level in levels):
            differentials = tight & self.differentials
        elif self.differentials and not self.has_own_d:
            differentials = {name for name, _ in pairs}
        else:
            differentials = tight if len(tight) > 1 else tight & self.differentials
        euler = not self.has_own_e and (self.style.euler or shows_euler(row))
        return replace(self.style, euler=euler, differentials=frozenset(differentials))

    def is_label(self, atom: Atom) -> bool:
        """Whether a name's superscript is a part of it: x^{(k)}, G^\\circ, T^{old}, or one that has been learnt."""
        sup = atom.sup or ()
        if not sup or not is_name(atom) or atom.text == "e":
            return False
        key = key_of(sup)
        if len(sup) == 1 and sup[0].text == "(" and sup[0].is_bare:
            return bool(re.fullmatch(r"\w+(?:[-+]\d)?", key_of(sup[0].inside)))
        if key in (r"\circ", "o", "0", r"\ominus"):
            return is_latin(atom) and (atom.text.isupper() or atom.sub is not None)
        counter = _COUNTER.fullmatch(key)
        return (
            (atom.text, counter[1]) in self.labels
            if counter
            else bool(re.fullmatch("[a-z]{3,}", key)) and _is_word(key)
        )


def rows_within(row: Row) -> Iterator[Row]:
    """A row and all inside it, but for subscripts."""
    yield row
    for atom in row:
        is_operator = atom.text == r"\frac" and len(atom.inside) == 1 and atom.parts[1][0].text == atom.inside[0].text
        for part in (*atom.parts[is_operator:], atom.sup):  # the d above d/dx is no formula
            yield from rows_within(part) if part else ()


def _is_word(letters: str) -> bool:
    return bool(re.search("[aeou]|rms|std|pk", letters)) and not re.search("[xjz]|sin|cos|ln", letters)


def _variables_of(row: Row) -> Iterator[Atom]:
    """The letters that do not follow a number, as a unit would."""
    after_number = False
    for atom in row:
        is_joining = atom.kind == "letter" or atom.mark in ("/", r"\cdot")
        after_number = atom.kind == "number" or (after_number and is_joining and atom.sub is None)
        if atom.kind == "letter" and not after_number and atom.sub is None:
            yield atom


def _raised_labels(rows: list[Row]) -> set[tuple[str, str]]:
    """The n of `P^n = P_1^n + ...`: the left side is a lone power, and n stands nowhere but alone on a name."""
    found = set()
    for row in rows:
        atoms = [atom for atom in every_atom(row) if is_name(atom)]
        raised = [(a.text, m[1]) for a in atoms if a.sup and a.text != "e" and (m := _COUNTER.fullmatch(key_of(a.sup)))]
        if not raised:
            continue
        uses, raisings = Counter(atom.text for atom in atoms), Counter(letter for _, letter in raised)
        only_raised = {letter for letter, count in raisings.items() if uses[letter] == count and letter != "T"}
        left = [atom for atom in split(row, *RELATIONS)[0] if atom.mark != "&"]
        is_lone = len(left) == 1 and left[0].sup and is_name(left[0]) and key_of(left[0].sup)[0] in only_raised
        is_grid = any(atom.sub and atom.sup and key_of(atom.sup)[1:] == "+1" for atom in atoms)
        found |= {pair for pair in raised if pair[1] in only_raised and (is_lone or is_grid)}
    return found


def _long_names(rows: list[Row], levels: list[Row]) -> set[str]:
    """Italic words, and runs of letters that stand alone and have a letter that is no symbol elsewhere, as COP has."""
    runs = Counter("".join(atom.text for atom in run) for level in levels for run in letter_runs(level))
    sides = (split(row, *RELATIONS)[0] for row in rows)
    alone = {"".join(a.text for a in side) for side in sides if 1 < len(side) == len(letter_run(side, 0))}
    names = {run for run in runs if _LONG_NAME.fullmatch(run) and _is_word(run[1:] + "a") and run[0] != "d"}
    names |= {name for level in levels for name in _set_apart(level)} | set(filter(_CAMEL_CASE.fullmatch, runs))
    users = Counter(letter for run in runs for letter in set(run))
    names |= {run for run in alone if run[0].isupper() and min(users[letter] for letter in run) == 1}
    return {name for name in names if not name.endswith(("sin", "cos", "tan", "exp", "log"))}


def _set_apart(row: Row) -> Iterator[str]:
    """Letters that stand together where the products around them have dots, as the Np of Np \\cdot A."""
    for term in split(row, *SIGNS, *RELATIONS, "/") if r"\cdot" in marks(row) else ():
        factors = split(term, r"\cdot")
        words = ["".join(a.text for a in f) for f in factors if 1 < len(f) == len(letter_run(f, 0)) and not f[-1].sup]
        yield from (word for word in words if factors[1:] and word.istitle())


def letter_runs(row: Row) -> Iterator[Row]:
    at = 0
    while at < len(row):
        run = letter_run(row, at) if is_latin(row[at]) else ()
        if run:
            yield run
        at += len(run) or 1


def _after_d(row: Row) -> Iterator[tuple[str, int]]:
    for atom, following in pairwise(row):
        if atom.text == "d" and atom.is_bare and (is_name(following) or following.text == "("):
            yield name_of((following.bare(),)) if is_name(following) else "(", following.gap


def _sure_differentials(row: Row) -> Iterator[str]:
    if INTEGRALS.intersection(marks(row)):
        yield from (name for name, _ in _after_d(row))
    for atom in row:
        if atom.text == r"\frac" and atom.parts and all(part[0].text in ("d", r"\dd") for part in atom.parts):
            yield from (name for part in atom.parts for name, _ in _after_d(part[:2]))
        elif (
            atom.text == r"\frac"
            and atom.parts
            and marks(atom.parts[1]) == [r"\partial", ""]
            and is_name(atom.parts[1][1])
        ):
            yield name_of((atom.parts[1][1].bare(),))


def _has_lone(row: Row, letter: str) -> bool:
    """Whether the letter stands where no differential could: last in its term."""
    ends = (atom for atom, after in pairwise((*row, None)) if after is None or after.mark in OPERATORS | RELATIONS)
    return any(atom and atom.text == letter and atom.kind == "letter" and atom.sub is None for atom in ends)


def _spellings(levels: list[Row], entries: list[Entry]) -> Spellings:
    spellings = Spellings()
    for name in SIMILARITY_NUMBERS:
        spellings.declare(lay_out(name), name)
    for entry in entries:
        if len(entry.spelling) > 1 and entry.spelling[0].text != "d":
            spellings.declare(entry.spelling, entry.name)
    for level in levels:
        for run, bracket in _applied_to_a_variable(level):
            try:
                name = name_of(run)
            except Unreadable:
                continue
            spellings.functions.add(name)
            spellings.arguments.setdefault(name, set()).update(atom.text for atom in bracket.inside if is_name(atom))
            if len(run) > 1:
                spellings.declare(run, name)
    return spellings


def _comma(texts: list[str], is_cyrillic: bool) -> Comma:
    commas, points = (sum(len(mark.findall(text)) for text in texts) for mark in (_DECIMAL_COMMA, _DECIMAL_POINT))
    if commas > points or (is_cyrillic and commas >= points):
        return "decimal"
    return "thousands" if points > 4 * commas and not is_cyrillic else "unknown"


def _applied_to_a_variable(row: Row) -> Iterator[tuple[Row, Atom]]:
    """Names such as the V of V(t). No one brackets a lone factor, so they are functions wherever a bracket follows."""
    for i, atom in enumerate(row):
        is_call = i and atom.kind == "fence" and atom.gap < THIN and is_name(row[i - 1])
        is_call = is_call and (atom.text == "(" or row[i - 1].text in EXPECTATIONS) and atom.text in CALL_BRACKETS
        if is_call and _is_argument(atom) and row[i - 1].text not in (r"\pi", r"\Gamma", "d", r"\Delta"):
            if row[i - 1].sup and key_of(row[i - 1].sup or ()).isdecimal() and atom.inside[0].kind == "number":
                continue
            start = next((n for n in range(max(i - 8, 0), i) if len(letter_run(row, n)) == i - n), i - 1)
            word = "".join(letter.text for letter in row[start:i])
            if not any(function_at(Cursor(row, n))[1] == i - n for n in range(start, i)):  # as sin(x) would be
                yield row[start:i] if word.istitle() and word[-1] not in _FUNCTION_LETTERS else row[i - 1 : i], atom


def _is_argument(bracket: Atom) -> bool:
    inside = bracket.inside
    is_number = len(inside) == 1 and inside[0].text.isdecimal() and inside[0].is_bare
    is_lone = len(inside) == 1 and is_name(inside[0]) and inside[0].sup is None
    is_named = marks(inside[1:2]) == ["="]
    return is_number or is_lone or is_named or (is_list(inside) and not any(a.mark in OPERATORS for a in inside))
