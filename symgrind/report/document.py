"""A verified paper, arranged for reading. Templates receive this."""

from __future__ import annotations

import platform
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version

from symgrind.model.claims import Claim
from symgrind.model.paper import Figure
from symgrind.model.results import PaperResult, Verdict, counts_of
from symgrind.model.statements import symbols_of
from symgrind.model.version import __version__
from symgrind.report.appendix import appendix
from symgrind.report.article import Article
from symgrind.report.brief import brief, graded, queries
from symgrind.report.causes import Cause, causes
from symgrind.report.entries import Entry, entry
from symgrind.report.findings import Finding, findings
from symgrind.report.graph import Graph, graph
from symgrind.report.nomenclature import term
from symgrind.report.prose import Names, Prose, counted, listed, sentence, slug, tallied
from symgrind.report.selection import narrowed
from symgrind.report.tables import Sheet, sheet

MEANINGS = {
    Verdict.PROVED: "An exact argument, or ball arithmetic over the whole domain; mpmath found nothing against it.",
    Verdict.SUPPORTED: "A search at 50 digits or more found no difference, or a number agrees to its last digit.",
    Verdict.REFUTED: "A counterexample confirmed with error bounds, a clash of dimensions, or a number that disagrees.",
    Verdict.UNDECIDED: "Data are missing, or the statement is beyond the methods or the time allowed.",
    Verdict.ASSUMED: "A definition, premise or empirical law; only its dimensions are checked.",
}


@dataclass(frozen=True)
class Plate:
    figure: Figure
    number: int
    anchor: str
    caption: Prose
    kind = "figure"


@dataclass(frozen=True)
class Part:
    title: str
    text: str
    anchor: str
    items: tuple[Entry | Sheet | Plate, ...]


class Document:
    def __init__(self, whole: PaperResult, chosen: Sequence[Claim] = (), name: str = "") -> None:
        """With `chosen` claims, it holds just those and what they rest on. `name` is that of its files."""
        result, paper, names = narrowed(whole, chosen), whole.paper, Names(whole.paper)
        self.name = name or paper.key
        self.key, self.title, self.authors = paper.key, paper.title, ", ".join(paper.authors)
        year = "" if paper.year is None or str(paper.year) in paper.source else str(paper.year)
        self.source = ", ".join(filter(None, (paper.source, year)))
        self.note = paper.note
        self.counts = result.counts
        self.total = len(result.claims)
        self.own_counts = counts_of(one for one in result if not one.claim.extension)
        used = symbols_of(*(form for one in result for form in (one.claim.statement, one.claim.written) if form))
        self.nomenclature = tuple(term(quantity) for quantity in paper.quantities if quantity in used or not chosen)
        self._whole, self._result, self._names, self._chosen = whole, result, names, chosen
        self.surprises = {one.id: one.surprise for one in result if one.surprise}
        self.open_questions = names.all(one.claim for one in result if one.verdict == Verdict.UNDECIDED)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return findings(self._result, self._names, self._whole)

    @cached_property
    def causes(self) -> tuple[Cause, ...]:
        return causes(self._result)

    @property
    def queries(self) -> list[tuple[str, str]]:
        return queries(self._result)

    def article(self, style: str) -> Article:
        """The appendix or the brief."""
        return brief(self._result) if style == "brief" else appendix(self._result, self._chosen)

    @property
    def tally(self) -> Prose:
        """What is ours is counted apart from the paper's claims."""
        ours = [one for one in self._result if one.claim.extension]
        numbers = [one for one in ours if one.claim.kind == "number"]
        extensions = tallied(counts_of(one for one in ours if one not in numbers), "extension")
        pinned = tallied(counts_of(numbers), "number")
        added = (
            " Ours, and not the paper's, are ",
            *listed((p[:-1] for p in (extensions, pinned) if p), last="; and "),
            ".",
        )
        return (
            *(tallied(self.own_counts, "claim") or ("No claim of the paper is declared.",)),
            *(added if ours else ()),
        )

    @property
    def legend(self) -> str:
        claims = self._result.paper.claims
        legend = "Equations keep the paper's own numbers."
        if any(claim.number and claim.id != f"eq{claim.number}" for claim in claims):
            legend += " Roman numerals mark further parts of an equation."
        if any(claim.ref == "text" and not claim.extension for claim in claims):
            legend += " Statements that it does not number are (U1), (U2) and so on."
        if any(claim.extension for claim in claims):
            legend += " What is headed “Our extension”, such as (X1), is ours and not the paper's."
        return legend

    @property
    def summary(self) -> Prose:
        found = ("Counted by cause, the check found ", *graded(self.causes), ".")
        surprises = len(self.surprises)
        unexpected = f" {counted(surprises, 'outcome is', 'outcomes are')} not as recorded." * bool(surprises)
        return (*(found if self.causes else ("The check found no mistake.",)), unexpected)

    @property
    def graph(self) -> Graph:
        return graph(self._result, self._names)

    @property
    def versions(self) -> str:
        packages = {"SymPy": "sympy", "mpmath": "mpmath", "python-flint": "python-flint", "Matplotlib": "matplotlib"}
        used = [f"Python {platform.python_version()}", *(f"{name} {version(key)}" for name, key in packages.items())]
        return f"symgrind {__version__}, with {', '.join(used[:-1])} and {used[-1]}"

    @cached_property
    def plates(self) -> tuple[Plate, ...]:
        figures = () if self._chosen else self._result.paper.figures
        return tuple(self._plate(number, figure) for number, figure in enumerate(figures, 1))

    def _plate(self, number: int, figure: Figure) -> Plate:
        sources = self._names.all(premise for curve in figure.curves for premise in curve.premises)
        caption = (
            sentence(figure.caption or figure.id.replace("_", " ")),
            *((" Drawn from ", *sources, ".") if sources else ()),
        )
        return Plate(figure, number, slug("figure", figure.id), caption)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        paper, results = self._result.paper, {one.id: one for one in self._whole}
        sheets = {
            f"table:{table.number}": (table.section, sheet(table, results, self._names)) for table in paper.tables
        }
        placed: list[tuple[str, Entry | Sheet | Plate]] = []
        for claim in (one.claim for one in self._result):
            if not claim.ref.startswith("table:"):
                placed.append((claim.section, entry(results[claim.id], paper, self._names)))
            elif claim.ref in sheets:
                placed.append(sheets.pop(claim.ref))
        placed += [
            *(() if self._chosen else sheets.values()),
            *((plate.figure.section, plate) for plate in self.plates),
        ]
        texts = {"": ""} | {section.title: section.text for section in paper.sections}
        parts = [
            Part(title or "Statements", text, f"part-{index}", tuple(item for own, item in placed if own == title))
            for index, (title, text) in enumerate(texts.items())
        ]
        return tuple(part for part in parts if part.items or (part.text and not self._chosen))
