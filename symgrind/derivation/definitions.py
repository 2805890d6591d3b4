"""Definitions that a paper has, and that a claim was not given. Without them its quantities count as independent."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import takewhile
from typing import Any

import sympy as sp

from symgrind.derivation.dependence import Dependence, Pairs
from symgrind.derivation.steps.substitution import substitute
from symgrind.model.claims import Citation, Claim, Step, cited, values_in
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Relation, Shape, symbols_of

_TRIES = 7


def lacking_definitions(claim: Claim, check: Callable[[Claim], Result]) -> str:
    """What to add to a refuted claim, in words, if it then holds."""

    def late(more: Sequence[Claim]) -> Result:
        return check(replace(claim, given=(*claim.given, *more)))

    def either(more: Sequence[Claim]) -> Result:
        """A step that has held a quantity fixed is undecided if its definition comes too late."""
        if (result := late(more)).verdict != Verdict.UNDECIDED or not isinstance(claim.by, Step):
            return result
        named = {premise.accepted.parts[0] for premise in cited(claim.by, claim.scope) if premise.accepted}
        early = _in_order([other for other in more if other.lhs not in named])
        return check(replace(claim, by=_written_out(claim.by, early), given=(*claim.given, *early)))

    needed = _fewest(_definitions(claim), either)
    if not needed:
        return ""
    named = " and ".join(f"{other.id}, the definition of {other.lhs}" for other in needed)
    them = "them" if needed[1:] else "it"
    mend = f"add {them} to given=" if late(needed).verdict.holds else f"substitute {them} before the step"
    return f"it holds with {named}; {mend}"


def held_in_spite_of(claim: Claim, held: Pairs) -> str:
    """In words, each quantity that the step held fixed, though a premise was given a formula in which it varies."""
    given = (other for premise in claim.ancestry[1:] if held for other in cited(premise.given, premise.scope))
    used = [other for other in dict.fromkeys(given) if _is_definition(other)]
    by_name = {other.lhs: other.name_from(claim.paper) for other in used}
    return "".join(
        f"; {fixed} is held fixed, though {by_name[fixed]} ties it to {moved}"
        for fixed, moved in Dependence(held, ties=frozenset((other.lhs, other.rhs) for other in used)).broken()
        if fixed in by_name
    )


def _written_out(item: Any, definitions: Sequence[Claim]) -> Any:
    """The step, with the definitions put into each premise first."""
    if isinstance(item, Claim | Citation):
        return substitute(item, *definitions)
    if isinstance(item, Step):
        start, *rest = _written_out(item.inputs, definitions)
        is_outright = isinstance(start, Relation | sp.Expr)
        return replace(item, inputs=(substitute(start, *definitions) if is_outright else start, *rest))
    return tuple(_written_out(part, definitions) for part in item) if isinstance(item, tuple) else item


def _in_order(definitions: Sequence[Claim]) -> Sequence[Claim]:
    """Each after those that use it; as they are, if they go in a circle."""
    users = {one: [other for other in definitions if other.rhs.has(one.lhs)] for one in definitions}
    try:
        return list(TopologicalSorter(users).static_order())
    except CycleError:
        return definitions


def _fewest(candidates: list[Claim], check: Callable[[Sequence[Claim]], Result]) -> Sequence[Claim]:
    """The fewest that make the claim hold. Most often all of them together do not, and one try shows that."""
    firsts = list({other.lhs: other for other in reversed(candidates)}.values())[::-1]
    together = check(firsts).verdict if firsts else Verdict.REFUTED
    if together.holds:
        for other in firsts[:_TRIES]:
            fewer = [kept for kept in firsts if kept is not other]
            firsts = fewer if fewer and check(fewer).verdict.holds else firsts
        return firsts
    singles = [other for other in candidates if together != Verdict.REFUTED or other not in firsts][:_TRIES]
    return next(([other] for other in singles if len(candidates) > 1 and check([other]).verdict.holds), ())


def _definitions(claim: Claim) -> list[Claim]:
    """Formulas for the quantities of a claim, of its direct premises, and of these formulas; assumed ones first.

    A derived formula for the claim's own left side is no definition that it lacks, but the same result again.
    """
    assert claim.statement
    given = {premise.accepted.parts[0] for premise in cited(claim.given, claim.scope) if premise.accepted}
    given |= {key for values in values_in(claim.given) for key, _ in values.pairs}
    given |= {claim.statement.parts[0]} if claim.kind != "claim" else set()
    given |= {claim.statement.variable} if isinstance(claim.statement, Shape) else set()
    papers = list(claim.scope.values())
    earlier = set(takewhile(lambda other: other is not claim, papers))
    available = [
        other
        for other in sorted(papers, key=lambda other: other.kind != "assumed")
        if (other.kind == "assumed" or (other.kind == "derived" and other in earlier))
        and other is not claim
        and other not in claim.premises
        and _is_definition(other)
        and other.lhs not in given
    ]
    reach = symbols_of(claim.statement, *filter(None, (premise.accepted for premise in claim.premises)))
    reach |= _symbols_in(claim.by)
    while (wider := reach.union(*(other.rhs.free_symbols for other in available if other.lhs in reach))) != reach:
        reach = wider
    return [other for other in available if other.lhs in reach]


def _is_definition(claim: Claim) -> bool:
    formula = claim.written
    if not isinstance(formula, Relation) or formula.op != "=":
        return False
    return bool(formula.lhs.is_Symbol and formula.rhs.free_symbols and formula.lhs not in formula.rhs.free_symbols)


def _symbols_in(item: Any) -> set[sp.Symbol]:
    """Of the formulas and equations that a step is given outright."""
    if isinstance(item, Step | tuple):
        return set().union(*map(_symbols_in, item.inputs if isinstance(item, Step) else item))
    return symbols_of(item) if isinstance(item, Relation) else item.free_symbols if isinstance(item, sp.Expr) else set()
