"""The conventions of one manuscript, learnt from all its formulas: its decimal mark, names, functions and labels."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from symgrind.manuscript.parse.glossary import Entry
from symgrind.manuscript.parse.runs import Runs
from symgrind.manuscript.parse.superscripts import Superscripts
from symgrind.manuscript.parse.usage import Usage, rows_within, stem
from symgrind.read.latex.atoms import Atom, Row, lay_out, marks, split
from symgrind.read.latex.calls import function_at, is_list, shows_euler
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.names import Spellings, is_latin, is_name, is_squared, key_of, letter_run, name_of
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
_USUAL_DIFFERENTIALS = {*"txyzlspVA", "theta", "phi", "varphi", "tau", "omega", "Omega"}
_GAMMA_FUNCTION = re.compile(r"gamma.function|гамм?а.функ", re.IGNORECASE)
_FREQUENCY = re.compile(r"[ij]\\omega|e\^\{-?[ij]\\[oO]mega\}")
_OWN_PI = re.compile(r"\s*\\pi\s*&?=\s*[A-Za-z][^\d\\/]*$")
_DECIMAL_POINT = re.compile(r"\d\.\d")


class Notation:
    def __init__(self, texts: list[str], rows: list[Row], entries: list[Entry], prose: str, is_word: bool) -> None:
        """`rows` are all the formulas, lone symbols too, and `prose` is the text without them."""
        self.is_word = is_word
        self.usage = Usage(rows, prose)
        self.is_cyrillic = is_cyrillic = len(re.findall("[а-я]", prose)) > len(prose) // 10
        levels = [level for row in rows for level in rows_within(row)]
        self.letters = {atom.text for level in levels for atom in _variables_of(level)}  # that are no units
        self.superscripts = Superscripts(rows, self.usage)
        self.runs = Runs(rows, levels, self.usage)
        pairs = (pair for level in levels for pair in pairwise(level) if is_latin(pair[0]) and pair[0].is_bare)
        counts = Counter(
            (letter.text, digits.text) for letter, digits in pairs if digits.kind == "number" and not digits.gap
        )
        self.numbered = {letter for (letter, _), count in counts.items() if count > 1}  # the x of x1, if it recurs
        self.has_own_e = any(e.name == "e" and e.unit for e in entries) or any(map(_VALUE_OF_E.match, texts))
        self.has_own_e |= any(_has_factor_e(level) for level in levels)
        self.differentials = {name for level in levels for name in _sure_differentials(level)}
        self.has_own_d = any(_has_lone(level, "d") for level in levels)
        variations = not any(_has_lone(level, r"\delta") for level in levels)
        spellings = _spellings(levels, entries, self.usage)
        if any(map(_OWN_PI.match, texts)):  # a profit, or a policy
            spellings.declare(lay_out(r"\pi"), "pi")
        gamma = bool(_GAMMA_FUNCTION.search(prose)) or r"\Gamma" not in self.usage.unapplied | self.usage.lone
        barred = self.usage.has_vectors and any(map(_has_barred_product, levels))
        comma = _comma(texts, is_cyrillic, is_english=prose.count(" the ") > len(prose) // 500)
        self.style = Style(spellings, comma, manuscript=True, variations=variations, gamma=gamma, barred_vectors=barred)

    def style_for(self, row: Row) -> Style:
        """Where e is a quantity, such as an eccentricity, it is Euler's number in e^{x} all the same."""
        levels = list(rows_within(row))
        pairs = [pair for level in levels for pair in _after_d(level)]
        tight = {name for name, gap in pairs if gap == TIGHT}
        if any(_has_lone(level, "d") for level in levels):
            differentials = tight & self.differentials
        elif self.differentials and not self.has_own_d:
            differentials = {name for name, _ in pairs}
        elif len(tight) > 1 or tight & self.differentials or any(map(_opens_with_d, split(row, *RELATIONS, *SIGNS))):
            differentials = tight | {name for name, _ in pairs if name in self.differentials}
        else:
            differentials = set() if self.has_own_d else tight & _USUAL_DIFFERENTIALS
        terms = (term for level in levels for term in split(level, *RELATIONS, *SIGNS, ",", "&"))
        if {"b", "c", "d"} <= {term[0].text for term in terms if len(term) == 2 and not term[1].gap}:
            differentials = set()  # the coefficients of a + bx + cy + dz
        varied = (stem(level[n : n + 2]) for level in levels for n, atom in enumerate(level) if atom.text == r"\delta")
        variations = self.style.variations or all(name != r"\delta" and name in self.usage.lone for name in varied)
        euler = not self.has_own_e and shows_euler(row)
        return replace(self.style, euler=euler, variations=variations, differentials=frozenset(differentials))


def _variables_of(row: Row) -> Iterator[Atom]:
    """The letters that do not follow a number, as a unit would."""
    after_number = False
    for atom in row:
        is_joining = atom.kind == "letter" or atom.mark in ("/", r"\cdot")
        after_number = atom.kind == "number" or (after_number and is_joining and atom.sub is None)
        if atom.kind == "letter" and not after_number and atom.sub is None:
            yield atom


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


def _opens_with_d(term: Row) -> bool:
    """Whether a term is nothing but d and a name."""
    return len(term) == 2 and term[0].text == "d" and term[0].is_bare and is_name(term[1]) and not term[1].gap


def _has_factor_e(row: Row) -> bool:
    """Whether e, or its square, stands beside another letter, as a charge or an energy does."""
    pairs = (pair for a, b in pairwise(row) if is_name(a) and is_name(b) for pair in ((a, b), (b, a)))
    return any(
        e.text == "e"
        and e.kind == "letter"
        and not e.sub
        and (not e.sup or is_squared(e))
        and (other.gap or e.gap or not is_latin(other) or len(row) == 2)
        for e, other in pairs
    )


def _has_barred_product(row: Row) -> bool:
    """Whether letters with a bar or a hat are multiplied as only vectors are."""
    return any(
        {left.text, right.text} <= {r"\bar", r"\hat"}
        and (sign.mark in (r"\times", r"\otimes") or (sign.mark == r"\cdot" and r"\hat" in (left.text, right.text)))
        for left, sign, right in zip(row, row[1:], row[2:], strict=False)
    )


def _has_lone(row: Row, letter: str) -> bool:
    """Whether the letter stands where no differential could: last in its term."""
    ends = (atom for atom, after in pairwise((*row, None)) if after is None or after.mark in OPERATORS | RELATIONS)
    return any(atom and atom.text == letter and atom.kind == "letter" and atom.sub is None for atom in ends)


def _spellings(levels: list[Row], entries: list[Entry], usage: Usage) -> Spellings:
    spellings = Spellings()
    for name in SIMILARITY_NUMBERS:
        spellings.declare(lay_out(name), name)
    for entry in entries:
        is_product = len(entry.spelling) == 2 and all(is_latin(a) and a.text.islower() for a in entry.spelling)
        if len(entry.spelling) > 1 and entry.spelling[0].text != "d" and (entry.offset is None or not is_product):
            spellings.declare(entry.spelling, entry.name)
    for level in levels:
        for atom, bracket in pairwise(level):
            if (
                is_name(atom)
                and bracket.text == "["
                and not bracket.gap
                and _is_lone(bracket)
                and atom.text not in "kK"
            ):
                spellings.sequences.add(name_of((atom,)))
        for run, bracket in _applied_to_a_variable(level, usage):
            try:
                name = name_of(run)
            except Unreadable:
                continue
            spellings.functions.add(name)
            spellings.arguments.setdefault(name, set()).update(atom.text for atom in bracket.inside if is_name(atom))
            if len(run) > 1:
                spellings.declare(run, name)
    return spellings


def _comma(texts: list[str], is_cyrillic: bool, is_english: bool) -> Comma:
    commas, points = (sum(len(mark.findall(text)) for text in texts) for mark in (_DECIMAL_COMMA, _DECIMAL_POINT))
    if is_english and not any(re.search(r"\d(?:\{,\}\d|,\d\d(?!\d))", text) for text in texts):
        commas = 0  # x = 0,2 is a list
    if commas > points or (is_cyrillic and (commas or not points)):
        return "decimal"
    return "thousands" if (points > 4 * commas or (is_english and not commas)) and not is_cyrillic else "unknown"


def _applied_to_a_variable(row: Row, usage: Usage) -> Iterator[tuple[Row, Atom]]:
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
                is_name_of_two = word[-1] not in _FUNCTION_LETTERS and (
                    len(word) > 2 or not usage.is_attested(word[-1])
                )
                yield row[start:i] if word.istitle() and is_name_of_two else row[i - 1 : i], atom


def _is_lone(bracket: Atom) -> bool:
    return len(bracket.inside) == 1 and is_name(bracket.inside[0]) and bracket.inside[0].sup is None


def _is_argument(bracket: Atom) -> bool:
    inside = bracket.inside
    is_number = len(inside) == 1 and inside[0].text.isdecimal() and inside[0].is_bare
    is_lone = _is_lone(bracket) or bool(_FREQUENCY.fullmatch(key_of(inside)))
    is_named = marks(inside[1:2]) == ["="]
    return is_number or is_lone or is_named or (is_list(inside) and not any(a.mark in OPERATORS for a in inside))
