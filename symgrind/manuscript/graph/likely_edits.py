"""Whether the edit that mends a step is one that a slip of the pen would call for."""

from __future__ import annotations

import re

import sympy as sp

from symgrind.manuscript.graph.edits import is_solid, size_of
from symgrind.manuscript.graph.surroundings import NEAR, NearMiss
from symgrind.manuscript.graph.terms import is_term
from symgrind.manuscript.graph.twins import is_copy
from symgrind.manuscript.graph.wrong_premises import MAX_UNCITED, guesses_the_premises, may_vary_under_a_derivative
from symgrind.manuscript.parse.statements import has_units

_ARBITRARY = re.compile(r"C(?:_\d)?|c_\d")


def is_no_chance(miss: NearMiss) -> bool:
    """A long formula does not come within one edit of following by chance, and so needs no claim.

    Its twin would be announced. It would also stand near, and differ in a whole side or an argument, not in a power.
    """
    target, edit = miss.target, miss.edit
    if miss.cues.may_announce_a_case or len(target.essential) < 4 or edit.fact is not target:
        return False
    is_repeated = len(miss.premises) == 1 and not miss.premises[0].parent and is_copy(miss.slip)
    if is_repeated and abs(size_of(miss.premises[0]) - size_of(target)) > 2:  # the edit has made something cancel
        return False
    if is_repeated and edit.is_of_exponent:
        return is_solid(target, 12)
    is_apart = all(target.position - premise.position >= NEAR for premise in miss.premises)
    is_inner = edit.cost == 1 and not (edit.is_of_whole_side or (edit.is_of_argument and not edit.is_of_exponent))
    doubts = is_of_a_constant, may_convert_units, has_a_large_edit, may_vary_under_a_derivative
    is_doubtful = any(applies(miss) for applies in doubts)
    return is_apart and is_inner and is_solid(target) and (is_repeated or (target.is_display and not is_doubtful))


def changes_dimension(miss: NearMiss) -> bool:
    """Cases and conventions differ in signs and coefficients. Another power needs no claim to be a mistake."""
    quantities = sum(not _ARBITRARY.fullmatch(name) for name in miss.edit.fact.essential)
    is_long = quantities > 2 + miss.is_far and is_solid(miss.edit.fact, 9)
    is_direct = len(miss.premises) <= (1 if miss.is_far else MAX_UNCITED) and miss.edit.fact is miss.target
    later = (miss.linker.cues[max(fact.position, miss.target.position)] for fact in (miss.target, *miss.premises))
    is_plain = not (any(map(has_units, miss.slip.sides)) or any(cues.is_other_case for cues in later))
    is_of_definitions = all(fact.lone and not fact.parent for fact in miss.premises) and not is_copy(miss.slip)
    is_direct &= is_of_definitions or miss.cues.is_step or miss.is_below or miss.is_cited or miss.target.is_working
    is_direct &= not guesses_the_premises(miss)
    is_exact = quantities > 3 or not miss.cues.is_approximate
    return miss.edit.is_of_exponent and is_long and is_direct and is_plain and is_exact


def is_of_a_constant(miss: NearMiss) -> bool:
    symbols = miss.edit.old.free_symbols
    return bool(symbols) and all(_ARBITRARY.fullmatch(symbol.name) for symbol in symbols)


def may_convert_units(miss: NearMiss) -> bool:
    is_rounded = miss.edit.kind == "number" and any(fact.rounding for fact in (miss.target, *miss.premises))
    return is_rounded or (any(map(has_units, miss.slip.sides)) and miss.edit.kind != "power")


def has_a_large_edit(miss: NearMiss) -> bool:
    is_pointed = miss.target.is_working or miss.is_cited or miss.cues.is_next_row or len(miss.premises) > 1
    is_local = miss.edit.fact is miss.target and not miss.edit.is_of_whole_side
    if miss.edit.kind == "symbol":  # the author may know the two to be equal, unless all the premises are named
        is_pointed, is_local = miss.is_cited, miss.edit.fact is miss.target
    is_computed = miss.target.is_value  # and so may be wrong by any amount
    if miss.edit.kind == "number" and not is_computed and not _look_alike_numbers(miss.edit.old, miss.edit.new):
        return True
    return miss.edit.cost > 2 and not (is_local and is_pointed and is_solid(miss.target))


def blames_a_premise(miss: NearMiss) -> bool:
    """Some edit of some earlier equation will often serve. It must be of one that the author points to."""
    blamed = miss.edit.fact
    is_above = miss.cues.is_next_row and blamed.position == miss.target.position - 1
    is_pointed = blamed.position in miss.cues.cited or is_above or miss.cues.is_recalled
    is_slight = not (miss.edit.is_of_whole_side or miss.edit.cost > 1)
    is_opaque = any(map(is_term, blamed.names - blamed.lone.keys()))  # and so may have properties that the step uses
    return blamed is not miss.target and (is_opaque or not (is_pointed or is_slight))


def _look_alike_numbers(old: sp.Expr, new: sp.Expr) -> bool:
    """Whether one is a likely slip for the other: by a small factor, a digit, or the order of the digits."""
    ratio = sp.Rational(abs(new / old))
    first, second = (re.sub(r"\D", "", str(number)) for number in (old, new))
    is_retyped = len(first) == len(second) and sum(map(str.__ne__, first, second)) <= 1
    is_small = max(ratio.p, ratio.q) <= 4 or abs(old * new) == 1
    return bool(is_small or is_retyped or sorted(first) == sorted(second))
