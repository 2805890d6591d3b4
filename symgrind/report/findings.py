"""What is wrong in a paper, most serious first. The cells of one table that fail alike make one finding."""

from __future__ import annotations

from dataclasses import dataclass, replace

from symgrind.model.results import ClaimResult, PaperResult, Verdict
from symgrind.notation.text import spaced
from symgrind.report.entries import Entry, entry
from symgrind.report.evidence import Evidence, consequences
from symgrind.report.places import place_of
from symgrind.report.prose import Link, Names, Prose, counted, sentence
from symgrind.report.tables import Sheet, sheet


@dataclass(frozen=True)
class Finding:
    severity: str
    link: Link
    reason: str
    entry: Entry | None  # if it is about one statement
    cells: Sheet | None  # if it is about a table: the rows and columns that hold the failing cells
    evidence: Prose  # only what every run and machine gives alike
    consequence: Prose
    place: str = ""  # to follow the link, if the paper has no such label: ", after (19)"

    @property
    def is_refuted(self) -> bool:
        """Whether the printed form was shown to fail. An outcome may be unexpected and yet be no mistake."""
        return (
            self.entry.verdict == Verdict.REFUTED
            if self.entry
            else bool(self.cells and Verdict.REFUTED in self.cells.counts)
        )


def findings(result: PaperResult, names: Names, whole: PaperResult) -> tuple[Finding, ...]:
    groups: dict[tuple[str, Link], list[ClaimResult]] = {}
    for found in result.findings:
        severity: str = found.claim.erratum.kind if found.claim.erratum and not found.surprise else "unexpected"
        groups.setdefault((severity, names(found.claim)), []).append(found)
    listing = []
    for (severity, link), group in groups.items():
        first = group[0]
        reasons = dict.fromkeys(sentence(one.surprise or one.claim.erratum.reason) for one in group)  # type: ignore[union-attr]
        later = [consequence for one in group for consequence in one.consequences]
        effect = consequences(later, names) if first.claim.erratum else ()
        if not first.claim.ref.startswith("table:"):
            shown = entry(first, result.paper, names)
            is_labelled = link.text == (place := place_of(first.claim, result.paper)) or first.claim.extension
            place = "" if is_labelled else f", {place}"
            listing.append(
                Finding(severity, link, spaced(*reasons), shown, None, _evidence(first, result), effect, place)
            )
        else:
            reason = spaced(f"{counted(len(group), 'cell')}.", *reasons)
            listing.append(Finding(severity, link, reason, None, _failing(group, whole, names), (), effect))
    return tuple(listing)


def _evidence(found: ClaimResult, result: PaperResult) -> Prose:
    """A proof may give way to a search on a slow machine, so a correction is only said to hold."""
    witness = Evidence(found.claim, result.paper.quantities).against(found.printed)
    mended = found.correction and ("holds" if found.correction.verdict.holds else f"is {found.correction.verdict}")
    if found.correction and found.correction.verdict == "assumed":
        mended = "is a premise, and only its dimensions are checked"
    return (*witness, f"The corrected form {mended}." if mended else "")


def _failing(group: list[ClaimResult], result: PaperResult, names: Names) -> Sheet:
    failing = {one.claim for one in group}
    table = next(table for table in result.paper.tables if f"table:{table.number}" == group[0].claim.ref)
    columns = [column for column in table.columns if failing & set(column.cells)]
    rows = [
        i for i, cells in enumerate(zip(*(column.cells for column in columns), strict=True)) if failing & set(cells)
    ]
    inputs = tuple((quantity, tuple(values[i] for i in rows)) for quantity, values in table.inputs)
    kept = tuple(replace(column, cells=tuple(column.cells[i] for i in rows)) for column in columns)
    return sheet(replace(table, inputs=inputs, columns=kept), {one.id: one for one in result.claims}, names)
