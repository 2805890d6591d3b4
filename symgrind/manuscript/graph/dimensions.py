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
from functools import cache

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import HOLDS, Outcome, brief
from symgrind.manuscript.graph.consistency import Condition, Consistency
from symgrind.manuscript.graph.cues import Cues, Prose
from symgrind.manuscript.graph.powers import Analysis, Clash, Powers, Unknown, combined, unknowns
from symgrind.manuscript.graph.terms import is_too_large
from symgrind.manuscript.graph.words import dimension_named
from symgrind.manuscript.parse.formulas import Formula
from symgrind.manuscript.parse.glossary import symbols_in
from symgrind.manuscript.parse.statements import Manuscript, Member, Statement, has_units
from symgrind.notation.plain import to_text
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.names import name_of
from symgrind.read.latex.operators import operator_name
from symgrind.read.units import Dimension, read_unit

_KEPT = re.compile(r"(?:Delta_|bar_|vec_|bold_)*(.+?)(?:_(?:\d|max|min|in|out|i|f))*")
_APPOSITION = re.compile(r"\b(?:[Tt]he|an?|its|of|with|and)\s+((?:[a-z'-]+\s+){0,3}[a-z]+)[\s~]+\Z")
_GOES_ON = re.compile(r"\s*(?:per\b|/|\^|-)")
_NO_DIMENSIONS = re.compile(
    r"non-?dimensional|dimensionless|natural units|units (?:in which|where|such)|безразмер|безрозмір"
)
_POWERS = [Fraction(text) for text in ("-1", "2", "1/2", "3/2", "2/3", "3")]
_KT = r"k_\W*(?:\\\w+\W*)?B\W* ?T\b"
# Where a manuscript does not say what they are: the unit, the meaning, and a sign that this is the field.
_CONSTANTS = {
    "k_B": ("J/K", "Boltzmann's constant", rf"Boltzmann|Больцман|{_KT}"),
    "hbar": ("J*s", "Planck's constant", "hbar"),
    "h": ("J*s", "Planck's constant", r"\bh ?c\b.{0,30}k_|\bh ?\\nu.{0,30}k_"),
    "c": ("m/s", "the speed of light", r"\bh ?c\b.{0,30}k_|\\hbar ?c\b"),
    "T": ("K", "the temperature", _KT),
    "G": ("m^3/(kg*s^2)", "the gravitational constant", r"gravitational (?:constant|energy|collapse)|\bG ?M\b"),
}
_SUBJECT = re.compile(
    r"(?:\A|[,.\x03]\s+|\n\n|\b(?:that|then|so|with|and)\s+)([Tt]he\s[^,.\x01\x03]{3,60}?)"
    r"(?:\s+is(?:\s+(?:then|therefore|given\s+by))?)?[\s:]*\Z"
)
_MAX_PARTS = 60
_NEAR = 1000  # characters


@dataclass(frozen=True)
class Meaning:
    dimension: Dimension | None  # None if the words give none
    words: str
    offset: int
    scope: int | None  # None for a constant of nature


class Dimensions:
    def __init__(self, manuscript: Manuscript, prose: Prose, cues: list[Cues], name: Callable[[int], str]) -> None:
        """`name` says how a message refers to the statement at a position."""
        self.statements, self.cues, self.name = prose.statements, cues, name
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
                for symbol in _names_in(formula.text):
                    self.meanings[symbol].append(Meaning(dimension, words, formula.start, prose.scope(formula.start)))
        for symbol, (unit, words, sign) in _CONSTANTS.items():
            if symbol not in self.meanings and re.search(sign, manuscript.source.text):
                self.meanings[symbol].append(Meaning(read_unit(unit).dimension, words, 0, None))
        plain = _NO_DIMENSIONS.finditer(manuscript.masked)
        self.without_dimensions = {prose.scope(found.start()) for found in plain}
        conditions = (self._conditions(statement, n, cues[n].scope) for n, statement in enumerate(self.statements))
        self.consistency = Consistency([condition for some in conditions for condition in some], self._stated)

    def meaning(self, name: str, scope: int) -> Meaning | None:
        """The one meaning that the symbol has in this section, or else in the whole manuscript."""
        everywhere = self.meanings.get(name, [])[:200]
        meanings = [meaning for meaning in everywhere if meaning.scope == scope] or everywhere
        return meanings[0] if len({m.dimension for m in meanings}) == 1 and meanings[0].dimension is not None else None

    def _stated(self, name: str, scope: int) -> Powers | None:
        meaning = self.meaning(name, scope)
        return dict(meaning.dimension.powers) if meaning and meaning.dimension is not None else None

    def _in_unknowns(self, name: str) -> Powers:
        """A dot divides by a time, and a subscript such as 0 changes nothing."""
        if (dotted := re.fullmatch(r"(d+)ot_(.+)", name)) and name not in self.meanings:
            return combined(self._in_unknowns(dotted[2]), {"s": Fraction(1)}, -len(dotted[1]))
        stem = name if name in self.meanings else (_KEPT.fullmatch(name) or (name, name))[1]
        return {"?" + (stem if stem[0].isupper() or stem in self.meanings else name): Fraction(1)}

    def _conditions(self, statement: Statement, position: int, scope: int) -> list[Condition]:
        sides, analysis = [m.expr for m in _members(statement) if m.expr is not None], Analysis(self._in_unknowns)
        if not sides or scope in self.without_dimensions or _has_numbers(sides):
            return []
        try:
            analysis.alike(sides)
        except (Unknown, Clash):
            return []
        return [Condition(powers, position, scope) for powers in analysis.open[:_MAX_PARTS]]

    def judge(self, position: int) -> tuple[Outcome, Member, Doubt | None] | None:
        """By the words alone, and then with what the other equations say of the rest of its symbols."""
        return self._judged(position, may_infer=False) or self._judged(position, may_infer=True)

    def _judged(self, position: int, may_infer: bool) -> tuple[Outcome, Member, Doubt | None] | None:
        members, scope = _members(self.statements[position]), self.cues[position].scope
        used: dict[str, Meaning] = {}
        inferred: set[str] = set()

        def looked_up(stem: str) -> Powers | None:
            if meaning := self.meaning(stem, scope):
                used[stem] = meaning
            elif (
                may_infer
                and len(self.meanings.get(stem, ())) < 2
                and (found := self.consistency.inferred(stem, position, scope))
            ):
                dimension = Dimension.of(found[0])
                used[stem] = Meaning(dimension, f"in {dimension}, as in {self.name(found[1])}", 0, scope)
                inferred.add(stem)
            return dict((used[stem].dimension or Dimension()).powers) if stem in used else None

        @cache
        def known(name: str) -> Powers:
            return Condition(self._in_unknowns(name), position, scope).given(looked_up)

        sides, analysis = [member.expr for member in members if member.expr is not None], Analysis(known)
        try:
            analysis.alike(sides)
        except Unknown:
            return None
        except Clash as clash:
            parts = sp.Tuple(*(side for side in (clash.first, clash.second) if side is not None))
            names = {key[1:] for part in parts.atoms(sp.Symbol, AppliedUndef) for key in self._in_unknowns(part.name)}
            concerned = {name: meaning for name, meaning in used.items() if name in names}
            if _has_numbers(sides) or scope in self.without_dimensions:
                return None
            if not (_is_of_constants(clash, concerned) or _lacks_a_factor(clash, used) or _is_mendable(sides, known)):
                return None
            holding = (m for m in reversed(members) if m.expr is not None and m.expr.has(clash.second))
            outcome = Outcome("fails", _message(clash, concerned))
            return outcome, next(holding, members[-1]), self._doubt(position, concerned, inferred & names)
        is_whole = len(used) > 2 and len(sides) > 1 and analysis.comparisons >= len(sides) - 1
        if not is_whole or inferred or unknowns(combined(analysis.of(sides[0]), analysis.of(sides[-1]), -1)):
            return None
        return HOLDS, members[-1], None

    def _doubt(self, position: int, concerned: dict[str, Meaning], inferred: set[str]) -> Doubt | None:
        """The words for a symbol must stand near, or be said twice, or be borne out by another equation."""
        statement = self.statements[position]
        members, (start, end) = _members(statement), statement.formula.outer
        calls = (call for member in members if member.expr is not None for call in member.expr.atoms(AppliedUndef))
        has_arguments = any(not operator_name(call) and not call.args[0].is_Atom for call in calls)
        if has_arguments or any(member.grammar.ambiguities or member.grammar.applied for member in members):
            return Doubt.AMBIGUOUS

        def is_sure(name: str, meaning: Meaning) -> bool:
            if re.search("densit|густин", meaning.words) and "rho" not in name:  # it may be of a line or a surface
                return False
            is_near = meaning.scope == self.cues[position].scope and start - _NEAR < meaning.offset < end + _NEAR
            is_borne_out = bool(self.consistency.borne_out.get(name)) and meaning.scope == self.cues[position].scope
            return meaning.scope is None or is_near or is_borne_out or len(self.meanings[name]) > 1

        stated = concerned.keys() - inferred
        if not stated or not all(is_sure(name, concerned[name]) for name in stated):
            return Doubt.LETTER_REUSED
        is_guessed = len(concerned) < 3 or (str(members[0].expr) in inferred and _is_rescaled(members))
        return Doubt.LETTER_REUSED if inferred and is_guessed else None


def _members(statement: Statement) -> list[Member]:
    if any(relation.mark not in ("=", r"\equiv", r"\approx") for relation in statement.relations):
        return []
    members = [m for m in statement.members if m.expr is not None and m.symbols and not has_units(m.expr)]
    return [] if is_too_large(member.expr for member in members) else members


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
            analysis = Analysis(known, (part, power))
            try:
                analysis.alike(sides)
            except Clash:
                continue
            except Unknown:
                return False
            if analysis.comparisons:
                return True
    return False


def _lacks_a_factor(clash: Clash, used: dict[str, Meaning]) -> bool:
    """Whether a term that is said to be per unit of something has been left so, beside terms that are not."""
    is_per_unit = any("per unit" in meaning.words for meaning in used.values())
    dimensions = {Dimension.of(clash.mismatch), Dimension() / Dimension.of(clash.mismatch)}
    return is_per_unit and any(meaning.dimension in dimensions for meaning in used.values())


def _is_of_constants(clash: Clash, concerned: dict[str, Meaning]) -> bool:
    """Whether a function's argument clashes by constants of nature, as hc/kT would."""
    return clash.first is None and sum(meaning.scope is None for meaning in concerned.values()) > 1


def _is_rescaled(members: list[Member]) -> bool:
    """Whether a letter is given anew as a ratio of its own values, as in P = P_1/P_0."""
    return any(s.name.startswith(f"{members[0].expr}_") for member in members[1:] for s in member.symbols)


def _has_numbers(sides: list[sp.Expr]) -> bool:
    """Such as an empirical formula has, or an example in which some quantities have been given their values."""
    numbers = {number for side in sides for number in side.atoms(sp.Rational)}
    is_odd = any(number.q not in (1, 2, 3, 4, 6, 8) or abs(number.p) > 16 or number == 10 for number in numbers)
    terms = (term for side in sides for part in side.atoms(sp.Add) for term in part.args)
    return is_odd or any(term.is_number and abs(term) != 1 for term in terms) or len(sp.Tuple(*sides).free_symbols) < 3


def _shown(expr: sp.Expr) -> str:
    return brief(to_text(expr).replace("@", ""))


def _message(clash: Clash, used: dict[str, Meaning]) -> str:
    second, unit = _shown(clash.second), Dimension.of(clash.mismatch)
    if clash.first is None:
        claim = f"{second} is in {unit}, but the function needs a pure number"
    else:
        claim = f"{_shown(clash.first)} and {second} differ in dimension, by {unit}"
    return f"{claim} (given {'; '.join(f'{name}: {brief(meaning.words)}' for name, meaning in sorted(used.items()))})"
