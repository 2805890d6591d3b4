"""A paper's claims: what it prints, and how it gets there."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import sympy as sp

from symgrind.model import display
from symgrind.model.empirical import in_si
from symgrind.model.errors import InputError, Place
from symgrind.model.statements import Numerical, Relation, Statement

ClaimKind = Literal["assumed", "derived", "claim", "number", "unchecked"]
ErratumKind = Literal["misprint", "rounding", "error"]


@dataclass(frozen=True)
class Step:
    """A step as declared. The checker carries it out by calling `action` with `inputs`."""

    action: Callable[..., Any]
    inputs: tuple[Any, ...]  # nested tuples of expressions, plain values, claims, citations, values and steps
    approximate: bool = False  # whether it leads to ≈


@dataclass(frozen=True)
class Citation:
    """A claim of the same paper named by its id, so that it may stand further down."""

    id: str


@dataclass(frozen=True)
class Values:
    """Expressions to put for quantities, all at once."""

    pairs: tuple[tuple[sp.Expr, sp.Expr], ...]


@dataclass(frozen=True)
class Erratum:
    """A recorded mistake. The printed form must fail, and the corrected one, if there is one, must hold."""

    kind: ErratumKind
    corrected: Statement | None
    reason: str
    check: str = ""  # one that a reader can redo by hand
    effect: str = ""  # what the correction changes
    repeats: str = ""  # the id of the claim whose erratum is the cause of this one
    weight: int = 0  # among the findings of one grade, the heavier comes first


@dataclass(frozen=True, eq=False, repr=False)
class Claim:
    """One statement of a paper."""

    paper: str
    id: str  # "eq12", "eq1_tangent", "table2_row3_time", "threshold"
    ref: str  # "eq:12", "table:2" or "text"
    kind: ClaimKind
    statement: Statement | None  # as printed; None only if unchecked
    place: Place
    by: Any = None  # a step, or a claim, citation or formula that is taken as it stands
    given: tuple[Any, ...] = ()  # claims, citations, values and steps whose results are put into the statement
    where: tuple[Relation, ...] = ()
    erratum: Erratum | None = None
    note: str = ""  # the claim in words
    source: str = ""  # why an assumed claim needs no proof
    open: str = ""  # why it is expected to stay undecided
    extension: bool = False  # ours, not the paper's
    section: str = ""
    scope: Mapping[str, Claim] = field(default_factory=dict)  # the claims of its paper, for citations
    at: str = ""  # where the paper has it, in the paper's terms: "after (19)"
    restated: str = ""  # what the paper prints, if `statement` is our restatement of that
    is_query: bool = False  # an unchecked statement about which the authors should be asked
    empirical: bool | None = None  # whether it relates bare numbers in the declared units; None if its premises decide

    @property
    def number(self) -> str | None:
        """The paper's own equation number."""
        return self.ref.removeprefix("eq:") if self.ref.startswith("eq:") else None

    @property
    def accepted(self) -> Statement | None:
        """What later steps and exports use: the corrected form, if the printed one is wrong, and in SI units."""
        return self.meant(self.written)

    @property
    def written(self) -> Statement | None:
        """The same as its module writes it, which for an empirical formula is in the declared units."""
        return self.erratum.corrected if self.erratum else self.statement

    def meant(self, form: Statement | None) -> Statement | None:
        """A printed or corrected form of this claim, as a relation between values in SI units."""
        return in_si(form) if self.is_empirical else form

    @property
    def is_empirical(self) -> bool:
        """What is derived from an empirical formula is so too. A printed number has its own unit, and ends that."""
        return any(claim.empirical for claim in self._reached(lambda c: c.empirical is None and c.kind != "number"))

    @property
    def ancestry(self) -> list[Claim]:
        """This claim and all that it rests on, as far as those have been declared."""
        return self._reached(lambda _: True)

    def _reached(self, is_passed: Callable[[Claim], bool]) -> list[Claim]:
        found, seen = [self], {self}
        for claim in filter(is_passed, found):
            with suppress(InputError):  # a premise that stands further down
                found += [premise for premise in claim.premises if premise not in seen]
                seen.update(claim.premises)
        return found

    @property
    def expr(self) -> sp.Expr:
        """The right side, with any correction applied."""
        return self._right_side(self.accepted)

    @property
    def lhs(self) -> sp.Expr:
        """The left side, with any correction applied."""
        self._right_side(accepted := self.accepted)
        assert accepted
        return accepted.parts[0]

    @property
    def rhs(self) -> sp.Expr:
        """The same as `expr`."""
        return self.expr

    @property
    def printed(self) -> sp.Expr:
        """The right side as printed."""
        return self._right_side(self.meant(self.statement))

    @cached_property
    def premises(self) -> tuple[Claim, ...]:
        """The claims that this one uses directly."""
        return tuple(dict.fromkeys(cited((self.by, self.given), self.scope, self.place)))

    def name_from(self, paper: str) -> str:
        """The id, with the key in front if it is cited from another paper."""
        return self.id if paper == self.paper else f"{self.paper}:{self.id}"

    def _right_side(self, statement: Statement | None) -> sp.Expr:
        if isinstance(statement, Relation):
            return statement.rhs
        if isinstance(statement, Numerical):
            return statement.figures.exact
        raise InputError(f"{self.id} states no formula or number that holds", self.place)

    def __repr__(self) -> str:
        return f"<Claim {self.paper}:{self.id}: {self.statement or self.note}>"

    def _repr_html_(self) -> str:
        return display.notebook_claim(self)

    def _repr_latex_(self) -> str | None:
        return display.notebook_latex(self)


def cited(item: Any, scope: Mapping[str, Claim], place: Place | None = None) -> Iterator[Claim]:
    """Each claim inside nested steps and tuples."""
    if isinstance(item, Claim):
        yield item
    elif isinstance(item, Citation):
        if item.id not in scope:
            raise InputError(f"no claim has the id {item.id!r}; numbered equations have ids like 'eq12'", place)
        yield scope[item.id]
    elif isinstance(item, Step | tuple):
        for part in item.inputs if isinstance(item, Step) else item:
            yield from cited(part, scope, place)


def values_in(item: Any) -> Iterator[Values]:
    """Each set of values inside nested steps and tuples."""
    if isinstance(item, Values):
        yield item
    elif isinstance(item, Step | tuple):
        for part in item.inputs if isinstance(item, Step) else item:
            yield from values_in(part)
