"""A formula restated for numbers, as in `v = 3.2 T_3^{1/2} m_1^{-1/2}` km/s, must keep the powers of its symbols.

The coefficient takes in constants that are seldom all given, and is not checked.
"""

from __future__ import annotations

import re
from collections.abc import Container
from fractions import Fraction

import sympy as sp

from symgrind.checker import evaluated
from symgrind.manuscript.findings import Outcome, brief
from symgrind.manuscript.parse.statements import Member, has_units
from symgrind.read.latex.names import latex_of
from symgrind.read.latex.numbers import variables

_SCALED = re.compile(r"(.+?)_(?:minus_)?\d{1,2}")  # T_3 is T in thousands
_STANDARDS = ("_odot", "_oplus")  # the mass of the Sun and its like serve as units


def _powers(member: Member) -> dict[sp.Symbol, Fraction] | None:
    """The power of each symbol, if the member is a product of such powers."""
    if member.expr is None or member.truncated or member.grammar.applied or member.expr.atoms(sp.Function):
        return None
    positive = {symbol: sp.Dummy(positive=True) for symbol in sorted(member.expr.free_symbols, key=str)}
    found = evaluated(member.expr).xreplace(positive).as_powers_dict()
    powers = {symbol: sp.S(found.pop(positive[symbol], 0)) for symbol in positive}
    if any(base.free_symbols or sp.S(power).free_symbols for base, power in found.items()):
        return None
    own = [symbol for symbol in member.symbols if not symbol.name.endswith(_STANDARDS)]
    is_rational = all(power.is_Rational for power in powers.values())
    return {s: Fraction(powers[s].p, powers[s].q) for s in own if powers[s]} if is_rational else None


def is_for_numbers(member: Member) -> bool:
    return member.expr is not None and has_units(member.expr) and len(variables(member.expr)) > 1


def wrong_power(formula: Member, restated: Member, dependent: Container[sp.Symbol]) -> Outcome | None:
    """All powers but one agree. The symbols that are `dependent` have formulas, and may hide a power of another."""
    ours, theirs = _powers(restated), _powers(formula)
    if not ours or not theirs or "slash product" in formula.grammar.ambiguities | restated.grammar.ambiguities:
        return None
    named = {symbol.name: symbol for symbol in theirs}
    pairs = {s: named.get(s.name) or named.get((_SCALED.fullmatch(s.name) or ("", ""))[1]) for s in ours}
    if None in pairs.values() or len(set(pairs.values())) < len(pairs):
        return None
    wrong = [(new, old) for new, old in pairs.items() if old and abs(ours[new] - theirs[old]) > 0.05]
    if len(wrong) != 1 or len(pairs) < 3 or any(symbol in dependent for symbol in theirs.keys() - pairs.values()):
        return None
    [(new, old)] = wrong
    spelled = latex_of(formula.grammar.spelled[old])
    message = f"{brief(formula.source)} has {spelled} to the power {theirs[old]}, but {brief(restated.source)}"
    return Outcome("fails", f"{message} has it to the power {ours[new]}")
