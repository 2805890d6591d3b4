"""What the checker found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

import sympy as sp

from symgrind.model import display
from symgrind.model.claims import Claim
from symgrind.model.errors import InputError
from symgrind.model.paper import Contents
from symgrind.model.statements import Relation, Statement


class Verdict(StrEnum):
    PROVED = "proved"
    SUPPORTED = "supported"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    ASSUMED = "assumed"

    @property
    def holds(self) -> bool:
        return self in (Verdict.PROVED, Verdict.SUPPORTED, Verdict.ASSUMED)

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Witness:
    """Evidence against a statement: a point and the two values there, or two clashing terms with their units."""

    point: dict[str, str] = field(default_factory=dict)  # exact, in plain text, in SI units
    left: str = ""
    right: str = ""

    def __str__(self) -> str:
        at = ", ".join(f"{name} = {value}" for name, value in self.point.items())
        return f"{f'at {at}: ' if at else ''}{self.left} against {self.right}"


@dataclass(frozen=True)
class Result:
    """The verdict on one statement. All text is plain."""

    verdict: Verdict
    method: str  # a few words: "exact algebra", "counterexample", "dimensions"
    detail: str = ""  # the argument, the points and digits, or the reason why it is undecided
    witness: Witness | None = None
    conditions: tuple[str, ...] = ()  # side conditions: where both sides are defined
    cross_check: str = ""  # what mpmath was asked, independently
    value: str | None = None  # the recomputed value of a printed number, unrounded, in the printed unit
    repairs: tuple[str, ...] = ()
    timed_out: bool = False  # a time limit or a lost worker had a part in it, so it is never cached
    by_dimensions: bool = False  # it is refuted by a clash of dimensions

    def as_json(self) -> dict[str, Any]:
        witness = self.witness
        return {
            "verdict": self.verdict.value,
            "method": self.method,
            "detail": self.detail,
            "witness": witness and {"point": dict(witness.point), "left": witness.left, "right": witness.right},
            "conditions": list(self.conditions),
            "cross_check": self.cross_check,
            "value": self.value,
            "repairs": list(self.repairs),
        }

    def _repr_html_(self) -> str:
        return display.notebook_result(self)


@dataclass(frozen=True)
class Mention:
    """A claim, named in a sentence."""

    paper: str
    id: str
    number: str | None


@dataclass(frozen=True)
class Line:
    """One line of a derivation: a sentence, whose pieces are joined as they are, and the formula that it leads to."""

    words: tuple[str | sp.Basic | Statement | Mention, ...]
    formula: Statement | sp.Basic | None = None
    kind: str = ""  # the step that made it, such as "solving"; or "start", "recall", "boundary" or "given"
    depth: int = 0  # above 0 in a side calculation, whose result a later line puts in


@dataclass(frozen=True)
class Consequence:
    """What becomes of a later claim once an erratum that it rests on is corrected."""

    claim: Claim
    fate: Literal["survives", "changes", "fails", "open"]  # "fails" with or without that correction


@dataclass(frozen=True)
class ClaimResult:
    claim: Claim
    printed: Result
    correction: Result | None = None  # of the corrected form, if the erratum has one
    lines: tuple[Line, ...] = ()
    conditions: tuple[Relation, ...] = ()  # its own and those that it inherits from its premises
    consequences: tuple[Consequence, ...] = ()

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def verdict(self) -> Verdict:
        """The verdict on the statement as printed."""
        return self.printed.verdict

    @property
    def standing(self) -> Verdict:
        """The verdict on the form that later steps and exports use."""
        return (self.correction or self.printed).verdict

    @property
    def failing(self) -> Result:
        """The result that a surprise is about: of the correction, if the printed form fails as recorded."""
        return self.correction if self.correction and self.verdict == Verdict.REFUTED else self.printed

    @property
    def surprise(self) -> str | None:
        """How the outcome departs from what the module records, if it does."""
        if self.claim.erratum:
            if self.verdict != Verdict.REFUTED:
                return f"an erratum is recorded, but the printed form is {self.verdict}"
            if self.correction and not self.correction.verdict.holds:
                return f"the correction is {self.correction.verdict}"
        elif self.verdict == Verdict.REFUTED:
            return "refuted, and no erratum is recorded"
        elif self.verdict == Verdict.UNDECIDED and not self.claim.open:
            return "undecided, and not recorded as an open question"
        return None

    def as_json(self) -> dict[str, Any]:
        claim, erratum = self.claim, self.claim.erratum
        correction = erratum and {
            "kind": erratum.kind,
            "reason": erratum.reason,
            "repeats": erratum.repeats or None,
            "statement": erratum.corrected and str(erratum.corrected),
            **(self.correction.as_json() if self.correction else {"verdict": None}),
        }
        return {
            "id": claim.id,
            "ref": claim.ref,
            "kind": claim.kind,
            "statement": claim.statement and str(claim.statement),
            "note": claim.note,
            "extension": claim.extension,
            "at": claim.at or None,
            "restated": claim.restated or None,
            **self.printed.as_json(),
            "depends_on": [premise.name_from(claim.paper) for premise in claim.premises],
            "correction": correction,
            "consequences": [{"id": c.claim.name_from(claim.paper), "fate": c.fate} for c in self.consequences],
            "as_recorded": self.surprise is None,
        }

    def _repr_html_(self) -> str:
        return display.notebook_claim(self.claim) + display.notebook_result(self.printed)


def counts_of(results: Iterable[ClaimResult]) -> dict[Verdict, int]:
    found = Counter(result.verdict for result in results)
    return {verdict: found[verdict] for verdict in Verdict if found[verdict]}


@dataclass(frozen=True)
class PaperResult:
    paper: Contents
    claims: tuple[ClaimResult, ...]

    @property
    def key(self) -> str:
        return self.paper.key

    @property
    def ok(self) -> bool:
        """Whether all is as the module records it."""
        return not any(result.surprise for result in self.claims)

    @property
    def counts(self) -> dict[Verdict, int]:
        return counts_of(self.claims)

    @property
    def findings(self) -> tuple[ClaimResult, ...]:
        """Surprises and errata, most serious first."""
        order = {"error": 1, "misprint": 2, "rounding": 3}
        ranked = [
            (0 if result.surprise else order[erratum.kind] if (erratum := result.claim.erratum) else None, result)
            for result in self.claims
        ]
        return tuple(result for rank in range(4) for own, result in ranked if own == rank)

    def __getitem__(self, id: str) -> ClaimResult:
        for result in self.claims:
            if result.id == id:
                return result
        raise InputError(f"{self.key} has no claim {id!r}; `symgrind show {self.key}` lists them")

    def __repr__(self) -> str:
        return f"<PaperResult {self.key}: {', '.join(f'{n} {verdict}' for verdict, n in self.counts.items())}>"

    def __iter__(self) -> Iterator[ClaimResult]:
        return iter(self.claims)

    def as_json(self) -> dict[str, Any]:
        return {"key": self.key, "title": self.paper.title, "claims": [result.as_json() for result in self.claims]}

    def _repr_html_(self) -> str:
        return display.notebook_table(self.paper.title, self.paper.claims, self.claims)
