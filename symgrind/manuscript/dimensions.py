"""Clashes of dimensions, by the units that the text or the side file gives."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from itertools import combinations

import sympy as sp

from symgrind.checker import check_dimensions
from symgrind.manuscript.findings import HOLDS, Outcome, skipped
from symgrind.manuscript.glossary import Entry
from symgrind.manuscript.rounding import exact
from symgrind.manuscript.statements import Manuscript, Member, Statement, has_units
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Relation
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.tokens import Unreadable
from symgrind.read.latex.vocabulary import COMPARISONS
from symgrind.read.units import Dimension, read_unit

_NEAR = 1200  # characters after a formula, in which its "where" stands
_LARGEST_PURE = 16  # a larger coefficient may be a constant with a unit


class Units:
    """A letter may change its meaning. The entry just after a formula holds for it; others, only if all agree."""

    def __init__(self, manuscript: Manuscript) -> None:
        self.entries: dict[str, list[Entry]] = defaultdict(list)
        for entry in manuscript.glossary:
            self.entries[entry.name].append(entry)
        self.declared = {entry.name: entry.unit for entry in manuscript.glossary if entry.offset is None}
        self.agreed = {name: _agreed(entries) for name, entries in self.entries.items()}
        self.offsets = {
            name: [e.offset for e in entries if e.offset is not None] for name, entries in self.entries.items()
        }

    def of(self, name: str, statement: Statement) -> str | None:
        if name in self.declared or name not in self.entries:
            return self.declared.get(name)
        start, end = statement.formula.outer
        n = bisect_left(self.offsets[name], start)
        if n < len(self.offsets[name]) and self.offsets[name][n] < end + _NEAR:
            return self.entries[name][n].unit
        return self.agreed[name]


def _agreed(entries: list[Entry]) -> str | None:
    units = [entry.unit for entry in entries if entry.unit]
    return units[0] if len({read_unit(unit).dimension for unit in units}) == 1 else None


def judge_dimensions(statement: Statement, units: Units) -> tuple[Outcome, Member] | None:
    """The first clash and a member that has a part in it; None if too few units are known to say anything."""
    members = [m for m in statement.members if m.expr is not None and m.symbols and not has_units(m.expr)]
    given = {s: unit for m in members for s in m.symbols if (unit := units.of(s.name, statement))}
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
                return skipped(excuse), right
            used = sorted((left.symbols | right.symbols) & set(given), key=str)
            listed = ", ".join(f"{symbol} in {given[symbol]}" for symbol in used)
            return Outcome("fails", f"{result.detail} (given {listed})"), right
    return outcome


def _checked(left: sp.Expr, right: sp.Expr, known: dict[sp.Symbol, Dimension]) -> Result:
    """Engineers take the logarithm of a pressure without dividing it by its unit, and no harm comes of it."""
    pure = {log: sp.Dummy() for side in (left, right) for log in side.atoms(sp.log)}
    with sp.evaluate(False):
        relation = Relation(left.xreplace(pure), "=", right.xreplace(pure))
    return check_dimensions(relation, known | dict.fromkeys(pure.values(), Dimension()))


def _excuse(left: Member, right: Member, known: dict[sp.Symbol, Dimension]) -> str:
    sides = [member.expr for member in (left, right) if member.expr is not None]
    exponents = {number for side in sides for power in side.atoms(sp.Pow) for number in power.exp.atoms(sp.Rational)}
    numbers = {number for side in sides for number in side.atoms(sp.Rational)} - {-1, 1}
    odd = [n for n in numbers if n.q not in (1, 2, 3, 4, 6, 8) or abs(n.p) > _LARGEST_PURE or n == 10]
    few = len(variables(sides[0]) | variables(sides[1])) < 3
    powered = any(variables(power.exp) and power.base in known for side in sides for power in side.atoms(sp.Pow))
    if odd or powered or (few and numbers - exponents):
        return "its dimensions clash, but it may be an empirical formula whose constants have units"
    if (left.grammar.applied - left.grammar.alone) | (right.grammar.applied - right.grammar.alone) and few:
        return "its dimensions clash, but a name before a bracket may be a function"
    for doubt in sorted(left.grammar.doubts | right.grammar.doubts):
        try:
            other = [exact(member.reread(frozenset([doubt]))) for member in (left, right)]
        except Unreadable:
            continue
        if _checked(other[0], other[1], known).verdict != Verdict.REFUTED:
            return "its dimensions clash in one reading of its notation, but not in another"
    return ""
