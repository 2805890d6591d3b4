"""What an appendix tells: which claims, in what order, which of them together, and under what numbers."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, groupby
from string import ascii_lowercase

from symgrind.model.claims import Claim
from symgrind.model.results import ClaimResult, PaperResult
from symgrind.report.prose import Link, slug
from symgrind.report.selection import in_order

_MOST_TOGETHER = 6  # premises under one number


class Outline:
    def __init__(self, result: PaperResult, chosen: Sequence[Claim]) -> None:
        """With `chosen` claims, the premises all come first. Otherwise each stands where its module has it."""
        self.results = {one.claim: one for one in result}
        exported = set() if chosen else {claim for export in result.paper.exports for claim in export.premises}
        claims = in_order(chosen or [one.claim for one in result if _is_of_interest(one, exported)], result.paper)
        sources = list(dict.fromkeys(claim.source for claim in claims if claim.kind == "assumed"))
        places = {claim: sources.index(claim.source) if claim.kind == "assumed" else len(sources) for claim in claims}
        self.claims = sorted(claims, key=places.__getitem__) if chosen else claims
        cited = {premise for claim in claims for premise in claim.premises}
        self.displayed = {c for c in claims if c in cited or c in exported or c in chosen or is_numbered(c)}
        self._is_whole = not chosen
        self.runs: list[list[Claim]] = []
        for _, group in groupby(self.claims, self._company):
            run = list(group)
            size = _MOST_TOGETHER if run[0].kind == "assumed" else len(run)
            self.runs += [run[start : start + size] for start in range(0, len(run), size)]
        self.tags: dict[Claim, Link] = {}  # of each display, under its first claim
        self.links: dict[str, Link] = {}  # by which each claim is cited
        foreign = dict.fromkeys(p for claim in self.claims for p in claim.premises if p.paper != claim.paper)
        self.quoted = {p: Link(f"(B{i})", slug("claim", p.paper, p.id)) for i, p in enumerate(foreign, 1)}
        numbers = count(1)
        for run in self.runs:
            first, anchor = run[0], slug("claim", run[0].id)
            if first.ref.startswith("table:"):
                self.links |= dict.fromkeys(
                    (cell.id for cell in run), Link(f"Table {first.ref.removeprefix('table:')}")
                )
            elif is_numbered(first) or not cited.isdisjoint(run):
                number = first.number if is_numbered(first) else f"A{next(numbers)}"
                letters = list(ascii_lowercase[: len(run)]) if run[1:] else [""]
                span = f"{letters[0]}{'–' if letters[2:] else ','}{letters[-1]}" if run[1:] else ""
                self.tags[first] = Link(f"({number}{span})", anchor)
                self.links |= {
                    c.id: Link(f"({number}{letter})", anchor) for c, letter in zip(run, letters, strict=True)
                }

    def _company(self, claim: Claim) -> object:
        """Equal for neighbours that are told together: premises from one source, a table, corollaries of one result."""
        result, section = self.results[claim], claim.section * self._is_whole
        if claim.ref.startswith("table:"):
            return claim.ref
        if is_numbered(claim) or claim.note or claim.erratum or not result.standing.holds:
            return claim
        if claim.kind == "assumed":
            return section, claim.source, claim.is_empirical
        is_corollary = claim not in self.displayed and claim.by is None and not any(n.depth for n in result.lines)
        return (section, claim.premises) if is_corollary else claim


def is_numbered(claim: Claim) -> bool:
    return claim.id == f"eq{claim.number}"


def _is_of_interest(result: ClaimResult, exported: set[Claim]) -> bool:
    """All but open questions, bare arithmetic, numbers of our own with no note, and further forms of an equation."""
    claim = result.claim
    if claim.kind == "number" and claim.ref == "text" and not claim.premises:
        return bool(result.surprise)
    if claim.kind == "assumed" and claim.extension and not result.surprise:  # it comes in with whatever cites it
        return False
    if is_numbered(claim) or claim in exported or result.surprise or claim.erratum or claim.ref.startswith("table:"):
        return claim.statement is not None
    if not result.standing.holds or claim.kind == "assumed":
        return False
    if claim.number:
        whole = claim.scope.get(f"eq{claim.number}")
        if not (whole and whole.written and claim.written):
            return True
        return claim.written != whole.written and (bool(claim.note) or claim.written.parts[0] != whole.written.parts[0])
    return claim.kind != "number" or bool(claim.note) or not claim.extension
