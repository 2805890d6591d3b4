"""What a scan reports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

from symgrind.manuscript.source import Origin

Kind = Literal["arithmetic", "chain", "derivative", "integral", "limit", "sum", "series", "reference", "dimensions"]


@dataclass(frozen=True)
class Outcome:
    """What became of one link. The message is the evidence against it, or the reason why it is skipped."""

    status: Literal["holds", "fails", "skipped"]
    message: str = ""
    repair: str | None = None


HOLDS = Outcome("holds")
THROUGH_ANOTHER = "the sides have different symbols: a definition, an equation, or a link that rests on another"
NO_ORDER = "an approximation with no stated order or error"


def skipped(reason: str) -> Outcome:
    return Outcome("skipped", reason)


@dataclass(frozen=True)
class Finding:
    origin: Origin
    kind: Kind
    message: str
    repair: str | None = None
    equation: str | None = None  # its number

    def as_json(self) -> dict[str, Any]:
        about = {"kind": self.kind, "message": self.message, "repair": self.repair, "equation": self.equation}
        return self.origin._asdict() | about


@dataclass(frozen=True)
class Skip:
    """A formula that was not read, or in which something that was read went unchecked."""

    origin: Origin
    was_read: bool
    reason: str


@dataclass(frozen=True)
class Scan:
    path: str
    formulas: int = 0  # displays, and inline formulas that state a relation
    read: int = 0
    checked: int = 0  # in at least one link, or for their dimensions
    findings: tuple[Finding, ...] = ()
    silenced: int = 0
    skips: tuple[Skip, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str | None = None  # why the file could not be scanned

    def as_json(self, why: bool) -> dict[str, Any]:
        data: dict[str, Any] = {"path": self.path, "formulas": self.formulas, "read": self.read}
        data |= {"checked": self.checked, "skipped": self.formulas - self.checked, "silenced": self.silenced}
        data |= {"findings": [finding.as_json() for finding in self.findings]}
        data |= {"warnings": list(self.warnings), "error": self.error}
        if why:
            data["why"] = [
                skip.origin._asdict() | {"read": skip.was_read, "reason": skip.reason} for skip in self.skips
            ]
        return data


def brief(latex: str) -> str:
    latex = latex.replace("&", "").replace("\\\\", "").strip()
    return latex if len(latex) <= 70 else f"{latex[:45]} ... {latex[-20:]}"
