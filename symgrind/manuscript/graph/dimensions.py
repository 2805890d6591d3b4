"""Dimensions where no unit is stated: from the words for each symbol, and from the equations that define others.

A symbol of unknown dimension has one of its own, which a subscript such as 0 or max keeps. Only a clash in which all
such unknowns cancel counts, and only if another power of one part would mend it.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import HOLDS, Outcome, brief
from symgrind.manuscript.graph.cues import Cues, Prose
from symgrind.manuscript.graph.words import dimension_named
from symgrind.manuscript.parse.formulas import Formula
from symgrind.manuscript.parse.glossary import symbols_in
from symgrind.manuscript.parse.statements import Manuscript, Member, Statement, has_units
from symgrind.notation.plain import to_text
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.names import name_of
from symgrind.read.latex.operators import operator_name
from symgrind.read.units import Dimension, read_unit

Powers = dict[str, Fraction]  # of base units, and of unknowns, whose keys begin with ?
_KEPT = re.compile(r"(?:Delta_|bar_|vec_|bold_)*(.+?)(?:_(?:\d|max|min|in|out|i|f))*")
_APPOSITION = re.compile(r"\b(?:the|an?|its|of|with|and)\s+((?:[a-z'-]+\s+){0,3}[a-z]+)[\s~]+\Z")
_GOES_ON = re.compile(r"\s*(?:per\b|/|\^|-)")
_NO_DIMENSIONS = re.compile(
    r"non-?dimensional|dimensionless|natural units|units (?:in which|where|such)|безразмер|безрозмір"
)
_POWERS = [Fraction(text) for text in ("-1", "2", "1/2", "3/2", "2/3", "3")]
# Where a manuscript does not say what they are: the unit, the meaning, and a sign that this is the field.
_CONSTANTS = {
    "k_B": ("J/K", "Boltzmann's constant", "k_"),
    "hbar": ("J*s", "Planck's constant", "hbar"),
    "G": ("m^3/(kg*s^2)", "the gravitational constant", r"gravitational (?:constant|energy|collapse)|\bG ?M\b"),
}
_SUBJECT = re.compile(
    r"(?:\A|[,.\x03]\s+|\n\n|\b(?:that|then|so|with|and)\s+)([Tt]he\s[^,.\x01\x03]{3,60}?)"
    r"(?:\s+is(?:\s+(?:then|therefore|given\s+by))?)?[\s:]*\Z"
)
_MAX_PARTS = 60


class _Clash(Exception):
    def __init__(self, first: sp.Expr | None, second: sp.Expr, mismatch: Powers) -> None:
        self.first, self.second, self.mismatch = first, second, mismatch


class _Unknown(Exception):
    """The formula has a part whose dimension cannot be told."""


@dataclass(frozen=True)
class Meaning:
    dimension: Dimension | None  # None if the words give none
    words: str
    offset: int
    scope: int | None  # None for a constant of nature


def _combined(first: Powers, second: Powers, power: Fraction | int = 1) -> Powers:
    summed = {key: first.get(key, 0) + power * second.get(key, 0) for key in first | second}
    return {key: Fraction(value) for key, value in summed.items() if value}


def _unknowns(powers: Powers) -> int:
    return sum(key.startswith("?") for key in powers)


class _Analysis:
    def __init__(self, known: Callable[[str], Powers], raised: tuple[int, Fraction] | None = None) -> None:
        self.known, self.raised = (
            known,
            raised,
        )  # the number of the part to which another power is given, and that power
        self.parts = self.comparisons = 0

    def alike(self, terms: list[sp.Expr]) -> Powers:
        found = [(term, self.of(term)) for term in terms if not term.has(sp.oo, sp.S.Zero)]
        for n, (term, powers) in enumerate(found):
            for other, theirs in found[:n]:
                mismatch = _combined(powers, theirs, -1)
                if not _unknowns(mismatch):
                    self.comparisons += 1
                    if mismatch:
                        raise _Clash(other, term, mismatch)
        return min((powers for _, powers in found), key=_unknowns, default={})

    def of(self, expr: sp.Expr) -> Powers:
        self.parts += 1
        power = self.raised[1] if self.raised and self.raised[0] == self.parts else 1
        return _combined({}, self._of(expr), power)

    def _of(self, expr: sp.Expr) -> Powers:
        if expr.is_Symbol or (isinstance(expr, AppliedUndef) and not operator_name(expr)):
            return self.known(expr.name)
        if expr.is_Atom or isinstance(expr, sp.log):
            return {}
        if expr.is_Add or isinstance(expr, sp.Abs) or operator_name(expr) == "d":
            return self.alike(list(expr.args))
        if expr.is_Pow and (exponent := expr.exp.doit()).is_Rational:
            return _combined({}, self.of(expr.base), Fraction(exponent.p, exponent.q))
        if expr.is_Mul or isinstance(expr, sp.Derivative | sp.Integral):
            variables = [] if expr.is_Mul else expr.variables
            total: Powers = {}
            for factor in expr.args if expr.is_Mul else expr.args[:1]:
                total = _combined(total, self.of(factor))
            for variable in variables:
                total = _combined(total, self.of(variable), -1 if isinstance(expr, sp.Derivative) else 1)
            return total
        if isinstance(expr, sp.exp | sp.sin | sp.cos | sp.tan | sp.tanh):
            inside = self.of(expr.args[0])
            if inside and not _unknowns(inside):
                raise _Clash(None, expr.args[0], inside)
            return {}
        raise _Unknown


class Dimensions:
    def __init__(self, manuscript: Manuscript, prose: Prose) -> None:
        self.meanings: dict[str, list[Meaning]] = defaultdict(list)
        for entry in manuscript.glossary:
            if entry.offset is not None and manuscript.source.in_focus(entry.offset):
                dimension = read_unit(entry.unit).dimension if entry.unit else dimension_named(entry.meaning)
                self.meanings[entry.name].append(
                    Meaning(dimension, entry.meaning, entry.offset, prose.scope(entry.offset))
                )
        for formula in manuscript.formulas:
            words = _words_for(formula, manuscript.masked) if manuscript.source.in_focus(formula.start) else ""
            if dimension := dimension_named(words):
                for name in _names_in(formula.text):
                    self.meanings[name].append(Meaning(dimension, words, formula.start, prose.scope(formula.start)))
        for name, (unit, words, sign) in _CONSTANTS.items():
            if name not in self.meanings and re.search(sign, manuscript.source.text):
                self.meanings[name].append(Meaning(read_unit(unit).dimension, words, 0, None))
        plain = _NO_DIMENSIONS.finditer(manuscript.masked)
        self.without_dimensions = {prose.scope(found.start()) for found in plain}

    def meaning(self, name: str, scope: int) -> Meaning | None:
        """The one meaning that the symbol has in this section, or else in the whole manuscript."""
        everywhere = self.meanings.get(name, [])[:200]
        meanings = [meaning for meaning in everywhere if meaning.scope == scope] or everywhere
        return meanings[0] if len({m.dimension for m in meanings}) == 1 and meanings[0].dimension is not None else None

    def judge(self, statement: Statement, cues: Cues) -> tuple[Outcome, Member, Doubt | None] | None:
        members = [m for m in statement.members if m.expr is not None and m.symbols and not has_units(m.expr)]
        used: dict[str, Meaning] = {}

        def known(name: str) -> Powers:
            if (dotted := re.fullmatch(r"(d+)ot_(.+)", name)) and not self.meaning(name, cues.scope):
                return _combined(known(dotted[2]), {"s": Fraction(1)}, -len(dotted[1]))
            stem = name if name in self.meanings else (_KEPT.fullmatch(name) or (name, name))[1]
            if meaning := self.meaning(stem, cues.scope):
                used[stem] = meaning
                return dict((meaning.dimension or Dimension()).powers)
            return {"?" + (stem if stem[0].isupper() else name): Fraction(1)}

        if not members or any(relation.mark not in ("=", r"\equiv", r"\approx") for relation in statement.relations):
            return None
        sides, analysis = [member.expr for member in members if member.expr is not None], _Analysis(known)
        try:
            analysis.alike(sides)
        except _Unknown:
            return None
        except _Clash as clash:
            if not _is_mendable(sides, known) or _has_numbers(sides) or cues.scope in self.without_dimensions:
                return None
            member = next(
                (m for m in reversed(members) if m.expr is not None and m.expr.has(clash.second)), members[-1]
            )
            names = {
                part.name for side in (clash.first, clash.second) if side is not None for part in side.atoms(sp.Symbol)
            }
            is_local = all(
                meaning.scope in (cues.scope, None) or len(self.meanings[n]) > 1 for n, meaning in used.items()
            )
            is_plain = not any(member.grammar.ambiguities or member.grammar.applied for member in members)
            doubt = Doubt.AMBIGUOUS if not is_plain else None if is_local else Doubt.LETTER_REUSED
            return (
                Outcome("fails", _message(clash, {n: m for n, m in used.items() if any(n in name for name in names)})),
                member,
                doubt,
            )
        is_whole = len(used) > 2 and len(sides) > 1 and analysis.comparisons >= len(sides) - 1
        return (
            (HOLDS, members[-1], None)
            if is_whole and not _unknowns(_combined(analysis.of(sides[0]), analysis.of(sides[-1]), -1))
            else None
        )


def _words_for(formula: Formula, masked: str) -> str:
    """The "radius" of "a radius $R$", or "the speed of the wave" in "the speed of the wave is $$v = ...$$"."""
    start, end = formula.outer
    before = masked[max(start - 90, 0) : start]
    if formula.display:
        found = _SUBJECT.search(before)
        is_one = "=" in formula.text and not re.search(r"\b(?:is|are|gives|we|can)\b", found[1] if found else "")
        return " ".join(found[1].split()) if found and is_one else ""
    found = _APPOSITION.search(before)
    return found[1] if found and not _GOES_ON.match(masked, end) else ""


def _names_in(latex: str) -> list[str]:
    latex = latex.partition("=")[0].replace("&", " ")
    try:
        return [name_of(row) for row in symbols_in(latex)[:1]] if len(latex) < 80 and "," not in latex else []
    except Unreadable:
        return []


def _is_mendable(sides: list[sp.Expr], known: Callable[[str], Powers]) -> bool:
    for part in range(1, _MAX_PARTS):
        for power in _POWERS:
            analysis = _Analysis(known, (part, power))
            try:
                analysis.alike(sides)
            except _Clash:
                continue
            except _Unknown:
                return False
            if analysis.comparisons:
                return True
    return False


def _has_numbers(sides: list[sp.Expr]) -> bool:
    """Such as an empirical formula has, or an example in which some quantities have been given their values."""
    numbers = {number for side in sides for number in side.atoms(sp.Rational)}
    is_odd = any(number.q not in (1, 2, 3, 4, 6, 8) or abs(number.p) > 16 or number == 10 for number in numbers)
    terms = (term for side in sides for part in side.atoms(sp.Add) for term in part.args)
    return is_odd or any(term.is_number and abs(term) != 1 for term in terms) or len(sp.Tuple(*sides).free_symbols) < 3


def _shown(expr: sp.Expr) -> str:
    return brief(to_text(expr).replace("@", ""))


def _message(clash: _Clash, used: dict[str, Meaning]) -> str:
    second, unit = _shown(clash.second), Dimension.of(clash.mismatch)
    if clash.first is None:
        claim = f"{second} is in {unit}, but the function needs a pure number"
    else:
        claim = f"{_shown(clash.first)} and {second} differ in dimension, by {unit}"
    return f"{claim} (given {'; '.join(f'{name}: {brief(meaning.words)}' for name, meaning in sorted(used.items()))})"
