"""Recording a mistake: what it should have been, and how much it matters."""

from dataclasses import dataclass
from typing import Any

from symgrind.model.claims import ErratumKind


@dataclass(frozen=True)
class Correction:
    """An erratum as written in a module. It becomes a whole statement once its claim is known."""

    kind: ErratumKind
    corrected: Any
    reason: str


def misprint(corrected: Any, reason: str) -> Correction:
    """A slip of the pen: once it is mended, the paper's conclusions stand.

    `corrected` is a right side, a printed number as a string, a whole statement, or None if nothing can stand in.
    """
    return Correction("misprint", corrected, reason)


def rounding(corrected: Any, reason: str) -> Correction:
    """A number whose last digits are off. `corrected` is as for `misprint`."""
    return Correction("rounding", corrected, reason)


def error(corrected: Any, reason: str) -> Correction:
    """A mistake that changes a conclusion or a reported result. `corrected` is as for `misprint`."""
    return Correction("error", corrected, reason)
