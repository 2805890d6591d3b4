"""Clashes of dimensions, by the units that the text or the side file gives."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from fractions import Fraction
from itertools import combinations

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import check_dimensions
from symgrind.manuscript.checks.rounding import exact
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import HOLDS, Outcome, held
from symgrind.manuscript.parse.glossary import Entry
from symgrind.manuscript.parse.statements import Manuscript, Member, Statement, has_units
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.vocabulary import COMPARISONS
from symgrind.read.units import Dimension, read_unit

_NEAR = 1200  # characters after a formula, in which its "where" stands
_OTHER_POWERS = (-1, 2, Fraction(1, 2), Fraction(3, 2), Fraction(2, 3))
_LARGEST_PURE = 16  # a larger coefficient may be a constant with a unit


class Units:
    """A letter may change its meaning. The entry just after a formula holds for it; others, only if all agree."""

    def __init__(self, manuscript: Manuscript) -> None:
        self.entries: dict[str, list[Entry]] = defaultdict(list)
        for entry in manuscript.glossary:
            self.entries[entry.name].append(entry)
        self.displays = [formula.start for formula in manuscript.formulas if formula.display]
        self.declared = {entry.name: entry.unit for entry in manuscript.glossary if entry.offset is None}
        self.agreed = {name: _agreed(entries) for name, entries in self.entries.items()}
        self.offsets = {
            name: [e.offset for e in entries if e.offset is not None] for name, entries in self.entries.items()
        }

    def of(self, name: str, statement: Statement) -> tuple[str | None, bool]:
        """The unit, and whether it is surely meant for this formula."""
        if name in self.declared or name not in self.entries:
            return self.declared.get(name), True
        start, end = statement.formula.outer
        n = bisect_left(self.offsets[name], start)
        following = self.displays[(after := bisect_left(self.displays, end)) : after + 1]
        if n < len(self.offsets[name]) and self.offsets[name][n] < end + _NEAR:
            is_its_own = statement.formula.display and all(self.offsets[name][n] < start for start in following)
            return self.entries[name][n].unit, is_its_own and not self.entries[name][n].is_listed
        return self.agreed[name], False


def _agreed(entries: list[Entry]) -> str | None:
    units = [entry.unit for entry in entries if entry.unit]
    return units[0] if len({read_unit(unit).dimension for unit in units}) == 1 else None


def judge_dimensions(statement: Statement, units: Units) -> tuple[Outcome, Member] | None:
    """The first clash and a member that has a part in it; None if too few units are known to say anything."""
    members = [m for m in statement.members if m.expr is not None and m.symbols and not has_units(m.expr)]
    stated = {symbol: units.of(symbol.name, statement) for member in members for symbol in member.symbols}
    given = {symbol: unit for symbol, (unit, _) in stated.items() if unit}
    if len(given) < 2 or not all(relation.mark in COMPARISONS for relation in statement.relations):
        return None
    known = {symbol: read_unit(unit).dimension for symbol, unit in given.items()}
    outcome = None
    for left, right in combinations(members[:12], 2) if members[1:] else [(members[0], members[0])]:
        result = _checked(left.expr, right.expr, known)
        if result.verdict == Verdict.PROVED and left is not right:
            outcome = HOLDS, right
        elif result.verdict == Verdict.REFUTED:
            if excuse := _excuse(left, right, known):
                return held(excuse), right
            used = sorted((left.symbols | right.symbols) & set(given), key=str)
            if not all(stated[symbol][1] for symbol in used) and not _is_mendable(left, right, known):
                return held(Doubt.LETTER_REUSED), right
            listed = ", ".join(f"{symbol} in {given[symbol]}" for symbol in used)
            return Outcome("fails", f"{result.detail} (given {listed})"), right
    return outcome


def _checked(left: sp.Expr, right: sp.Expr, known: dict[sp.Symbol, Dimension]) -> Result:
    """Engineers take the logarithm of a pressure without dividing it by its unit, and no harm comes of it."""
    pure = {log: sp.Dummy() for side in (left, right) for log in side.atoms(sp.log)}
    calls = {call for side in (left, right) for call in side.atoms(AppliedUndef)}
    named = {call: sp.Symbol(call.name, real=True) if call.name.isidentifier() else sp.Dummy() for call in calls}
    relation = Relation(exchanged(left, pure | named), "=", exchanged(right, pure | named))
    return check_dimensions(relation, known | dict.fromkeys(pure.values(), Dimension()))


def _is_mendable(left: Member, right: Member, known: dict[sp.Symbol, Dimension]) -> bool:
    """Whether another power of one symbol would mend it, as after a slip, and not after a change of meaning."""
    symbols = (left.symbols | right.symbols) & set(known)
    changed = (known | {symbol: known[symbol] ** power} for symbol in symbols for power in _OTHER_POWERS)
    is_long = len(symbols) > 2 and symbols == left.symbols | right.symbols
    return is_long and any(_checked(left.expr, right.expr, units).verdict == Verdict.PROVED for units in changed)


def _excuse(left: Member, right: Member, known: dict[sp.Symbol, Dimension]) -> Doubt | None:
    sides = [member.expr for member in (left, right) if member.expr is not None]
    exponents = {number for side in sides for power in side.atoms(sp.Pow) for number in power.exp.atoms(sp.Rational)}
    numbers = {number for side in sides for number in side.atoms(sp.Rational)} - {-1, 1}
    odd = [n for n in numbers if n.q not in (1, 2, 3, 4, 6, 8) or abs(n.p) > _LARGEST_PURE or n == 10]
    few = len(variables(sides[0]) | variables(sides[1])) < 3
    powered = any(
        variables(power.exp) and variables(power.base) & set(known) for side in sides for power in side.atoms(sp.Pow)
    )
    if odd or powered or (few and numbers - exponents):
        return Doubt.EMPIRICAL
    if (left.grammar.applied - left.grammar.alone) | (right.grammar.applied - right.grammar.alone) and few:
        return Doubt.UNKNOWN_FUNCTION
    for ambiguity in sorted(left.grammar.ambiguities | right.grammar.ambiguities):
        try:
            other = [exact(member.reread(frozenset([ambiguity]))) for member in (left, right)]
        except Unreadable:
            continue
        if _checked(other[0], other[1], known).verdict != Verdict.REFUTED:
            return Doubt.AMBIGUOUS
    return None
