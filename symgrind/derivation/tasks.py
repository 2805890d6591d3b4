"""A claim packed for a worker, with its premises in place of references to them, and what comes back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from symgrind.model.claims import Citation, Claim, ClaimKind, Step
from symgrind.model.results import Line, Mention, Result
from symgrind.model.statements import Relation, Statement, symbols_of


class Stuck(Exception):
    """A step cannot be carried out. The claim is then undecided, with the message as its reason."""


@dataclass(frozen=True)
class Premise:
    """A claim, as a later step sees it."""

    mention: Mention
    statement: Statement | None  # corrected, if it has an erratum
    conditions: tuple[Relation, ...]
    is_assumed: bool = False  # if so it defines its left side, whereas a derived value may be just one place


@dataclass(frozen=True)
class Task:
    kind: ClaimKind
    forms: tuple[Statement, ...]  # as printed; then corrected, if there is a correction
    by: Any
    given: tuple[Any, ...]
    where: tuple[Relation, ...]
    source: str
    empirical: bool = False  # its forms have been restated in SI units, and have no dimensions to check
    limited: tuple[sp.Symbol, ...] = ()  # the symbols in the stated conditions of all that it rests on


@dataclass(frozen=True)
class Outcome:
    printed: Result
    correction: Result | None = None
    lines: tuple[Line, ...] = ()
    conditions: tuple[Relation, ...] = ()
    unrounded: Relation | None = None  # the equation with its true coefficients, if the printed ones are rounded
    held: frozenset[tuple[sp.Symbol, sp.Symbol]] = frozenset()  # each quantity that stood still, and what moved

    @property
    def timed_out(self) -> bool:
        return any(result.timed_out for result in (self.printed, self.correction) if result)


def task_for(
    claim: Claim,
    conditions_of: Callable[[Claim], tuple[Relation, ...]],
    as_printed: bool = False,
    instead: Mapping[Claim, Statement] | None = None,
) -> Task:
    """With `as_printed`, no correction is applied: to the claim, or to its premises.

    `instead` has other statements for some of the premises.
    """

    def packed(item: Any) -> Any:
        if isinstance(item, Claim | Citation):
            premise = item if isinstance(item, Claim) else claim.scope[item.id]
            statement = premise.meant(premise.statement) if as_printed else premise.accepted
            statement = (instead or {}).get(premise, statement)
            mention = Mention(premise.paper, premise.id, premise.number)
            return Premise(mention, statement, conditions_of(premise), premise.kind == "assumed")
        if isinstance(item, Step):
            return replace(item, inputs=packed(item.inputs))
        return tuple(map(packed, item)) if isinstance(item, tuple) else item

    corrected = claim.erratum.corrected if claim.erratum and not as_printed else None
    forms = tuple(filter(None, map(claim.meant, (claim.statement, corrected))))
    by, given = packed((claim.by, claim.given))
    limited = tuple(sp.ordered(symbols_of(*(condition for premise in claim.ancestry for condition in premise.where))))
    return Task(claim.kind, forms, by, given, claim.where, claim.source, claim.is_empirical, limited)
