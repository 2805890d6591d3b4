"""What a scan reports."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import reduce
from operator import add, attrgetter
from typing import Any, Literal

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.project.source import Origin

Kind = Literal[
    "arithmetic", "chain", "derivative", "integral", "limit", "sum", "series", "reference", "dimensions",
    "step", "value", "table",
]  # fmt: skip
Status = Literal["holds", "follows", "premise", "unlinked", "unread", "wrong"]


@dataclass(frozen=True)
class Outcome:
    """What became of one link. The message is the evidence against it, or the reason why it is skipped."""

    status: Literal["holds", "fails", "skipped"]
    message: str = ""
    repair: str | None = None
    doubt: Doubt | None = None


HOLDS = Outcome("holds")


def held(doubt: Doubt, detail: str = "") -> Outcome:
    return Outcome("skipped", doubt.value + (f" ({detail})" if detail else ""), doubt=doubt)


@dataclass(frozen=True)
class Finding:
    origin: Origin
    kind: Kind
    message: str
    repair: str | None = None
    equation: str | None = None  # its number
    premises: tuple[Origin, ...] = ()  # the equations that it conflicts with
    heirs: tuple[Origin, ...] = ()  # the later equations that follow from it as it is printed
    doubt: Doubt | None = None  # that makes it a query
    position: int | None = field(default=None, compare=False)  # of its statement

    def as_json(self) -> dict[str, Any]:
        about = {"kind": self.kind, "message": self.message, "repair": self.repair, "equation": self.equation}
        ties = {"from": _places(self.premises), "inherited_by": _places(self.heirs)}
        return self.origin._asdict() | about | ties | ({"doubt": self.doubt.name.lower()} if self.doubt else {})


@dataclass(frozen=True)
class Equation:
    origin: Origin
    number: str | None
    status: Status
    latex: str
    step: str | None = None
    premises: tuple[Origin, ...] = ()
    is_display: bool = True
    position: int | None = None  # among the statements of its file
    uses: tuple[int, ...] = ()  # the positions of its premises

    def as_json(self) -> dict[str, Any]:
        about = {"number": self.number, "status": self.status, "step": self.step, "from": _places(self.premises)}
        return self.origin._asdict() | about | {"latex": self.latex}


def _places(origins: tuple[Origin, ...]) -> list[dict[str, Any]]:
    return [origin._asdict() for origin in dict.fromkeys(origins)]


@dataclass(frozen=True)
class Skip:
    """A formula that was not read, or in which something that was read went unchecked."""

    origin: Origin
    was_read: bool
    reason: str
    doubt: Doubt | None = None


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
    queries: tuple[Finding, ...] = ()  # near misses that are less sure
    equations: tuple[Equation, ...] = ()
    error: str | None = None  # why the file could not be scanned

    @staticmethod
    def joined(path: str, scans: Sequence[Scan]) -> Scan:
        """The scans of a folder's manuscripts as one. A file that could not be scanned becomes a warning."""
        summed = [part.name for part in fields(Scan) if part.name not in ("path", "error")]
        whole = Scan(path, warnings=tuple(scan.error for scan in scans if scan.error))
        return replace(whole, **{name: reduce(add, map(attrgetter(name), (whole, *scans))) for name in summed})

    @property
    def doubts(self) -> dict[str, int]:
        return dict(Counter(skip.doubt.name.lower() for skip in self.skips if skip.doubt).most_common())

    @property
    def obstacles(self) -> list[tuple[str, int]]:
        """Why formulas were not read, with the number for each reason, the commonest first."""
        return Counter(skip.reason for skip in self.skips if not skip.was_read).most_common()

    def as_json(self, why: bool) -> dict[str, Any]:
        data: dict[str, Any] = {"path": self.path, "formulas": self.formulas, "read": self.read}
        data |= {"checked": self.checked, "skipped": self.formulas - self.checked, "silenced": self.silenced}
        data |= {"findings": [finding.as_json() for finding in self.findings]}
        data |= {"queries": [query.as_json() for query in self.queries]}
        data |= {"equations": [equation.as_json() for equation in self.equations]}
        data |= {"warnings": list(self.warnings), "error": self.error, "doubts": self.doubts}
        data |= {"unread": [{"reason": reason, "formulas": count} for reason, count in self.obstacles]}
        if why:
            data["why"] = [
                skip.origin._asdict() | {"read": skip.was_read, "reason": skip.reason} for skip in self.skips
            ]
        return data


def brief(latex: str) -> str:
    latex = latex.replace("&", "").replace("\\\\", "").strip()
    if len(latex) <= 110:
        return latex
    return f"{latex[:70].rpartition(' ')[0] or latex[:70]} ... {latex[-30:].partition(' ')[2] or latex[-30:]}"
