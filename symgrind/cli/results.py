"""Results, as a terminal shows them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from symgrind.cli.terminal import COLOURS, say

if TYPE_CHECKING:
    from symgrind.model.results import Result

_FATES = {
    "survives": ("survives", "survive"),
    "changes": ("changes", "change"),
    "fails": ("still fails", "still fail"),
    "open": ("stays open", "stay open"),
}


def say_verdict(result: Result, indent: int = 0, label: str = "") -> None:
    say(f"({result.method}) {result.detail}", indent, lead=f"{label}{result.verdict} ", style=COLOURS[result.verdict])
    say_evidence(result, indent + 2)
    if result.conditions:
        say(", ".join(result.conditions), indent + 2, lead="wherever: ")
    if result.cross_check:
        say(result.cross_check, indent + 2, lead="cross-check: ")


def say_evidence(result: Result, indent: int) -> None:
    if result.witness and result.method not in ("dimensions", "arithmetic"):
        say(str(result.witness), indent, lead="witness: ")
    for repair in result.repairs:
        say(repair, indent, lead="repair: ")


def say_consequences(claim: dict[str, Any], indent: int, most: int | None = None, lead: str = "once corrected") -> None:
    """From a claim's JSON."""
    parts = []
    for fate, verbs in _FATES.items():
        names = [later["id"] for later in claim["consequences"] if later["fate"] == fate]
        if names:
            named = f"{len(names)} claims" if most and len(names) > most else ", ".join(names)
            parts.append(f"{named} {verbs[len(names) > 1]}")
    if parts:
        say(f"{lead}: {'; '.join(parts)}", indent)
