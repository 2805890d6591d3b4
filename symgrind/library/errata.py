"""Recording a mistake: what it should have been, and how much it matters."""

from dataclasses import dataclass
from typing import Any, TypedDict, Unpack

from symgrind.model.claims import Claim, ErratumKind


class Details(TypedDict, total=False):
    """What a brief says of a finding beside its reason. Without them, it says what the checker found."""

    check: str  # one that a reader can redo by hand
    effect: str  # what the correction changes
    repeats: Claim | str  # the claim, or its id, whose erratum is the cause of this one
    weight: int  # among the findings of one grade, the heavier comes first


@dataclass(frozen=True)
class Correction:
    """An erratum as written in a module. It becomes a whole statement once its claim is known."""

    kind: ErratumKind
    corrected: Any
    reason: str
    details: Details


def misprint(corrected: Any, reason: str, **details: Unpack[Details]) -> Correction:
    """A slip: once it is mended, the paper's results and conclusions stand.

    `corrected` is a right side, a printed number as a string, a whole statement, or None if nothing can stand in.
    The details are `check`, `effect`, `repeats` and `weight`.
    """
    return Correction("misprint", corrected, reason, details)


def rounding(corrected: Any, reason: str, **details: Unpack[Details]) -> Correction:
    """A number that is off through rounding, and changes no conclusion. The arguments are as for `misprint`."""
    return Correction("rounding", corrected, reason, details)


def error(corrected: Any, reason: str, **details: Unpack[Details]) -> Correction:
    """A mistake that changes a conclusion or a reported result. The arguments are as for `misprint`."""
    return Correction("error", corrected, reason, details)
