"""A verified paper, arranged for reading. Templates receive this."""

from __future__ import annotations

import platform
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from importlib.metadata import version

import sympy as sp

from symgrind.model.display import shown
from symgrind.model.paper import Figure
from symgrind.model.quantity import Quantity
from symgrind.model.results import PaperResult, Verdict
from symgrind.model.version import __version__
from symgrind.notation import numerals
from symgrind.notation.boxes import EMPTY, Box, row
from symgrind.report.entries import Entry, entry
from symgrind.report.findings import SEVERITIES, Finding, findings
from symgrind.report.graph import Graph, graph
from symgrind.report.prose import Names, Prose, counted, listed, sentence, slug, tallied
from symgrind.report.tables import Sheet, sheet

MEANINGS = {
    Verdict.PROVED: "An exact argument, or ball arithmetic over the whole domain; mpmath found nothing against it.",
    Verdict.SUPPORTED: "A search at 50 digits or more found no difference, or a number agrees to its last digit.",
    Verdict.REFUTED: "A counterexample confirmed with error bounds, a clash of dimensions, or a number that disagrees.",
    Verdict.UNDECIDED: "Data are missing, or the statement is beyond the methods or the time allowed.",
    Verdict.ASSUMED: "A definition, premise or empirical law; only its dimensions are checked.",
}
_FINDINGS = {
    "unexpected": ("outcome that is not as recorded", "outcomes that are not as recorded"),
    "error": ("error that changes a result", "errors that change a result"),
    "misprint": ("misprint", "misprints"),
    "rounding": ("slip in rounding", "slips in rounding"),
}


@dataclass(frozen=True)
class Term:
    """A line of the nomenclature."""

    symbol: Box
    name: str
    meaning: str
    unit: Box
    domain: Box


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
    def __init__(self, result: PaperResult) -> None:
        paper, names = result.paper, Names(result.paper)
        self.key, self.title, self.authors = paper.key, paper.title, ", ".join(paper.authors)
        year = "" if paper.year is None or str(paper.year) in paper.source else str(paper.year)
        self.source = ", ".join(filter(None, (paper.source, year)))
        self.note = paper.note
        self.counts = result.counts
        self.total = len(result.claims)
        self.nomenclature = tuple(map(_term, paper.quantities))
        self._result, self._names = result, names
        self.findings: tuple[Finding, ...] = findings(result, names)
        self.open_questions = names.all(one.claim for one in result if one.verdict == Verdict.UNDECIDED)

    @property
    def tally(self) -> Prose:
        return tallied(self.counts, "claim") or ("No claim is declared.",)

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
        severities = [finding.severity for finding in self.findings]
        found = [counted(severities.count(kind), *_FINDINGS[kind]) for kind in SEVERITIES if kind in severities]
        return ("The check found ", *listed(found), ".") if found else ("The check found no mistake.",)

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
        return tuple(self._plate(number, figure) for number, figure in enumerate(self._result.paper.figures, 1))

    def _plate(self, number: int, figure: Figure) -> Plate:
        sources = self._names.all(premise for curve in figure.curves for premise in curve.premises)
        caption = (
            sentence(figure.caption or figure.id.replace("_", " ")),
            *((" Drawn from ", *sources, ".") if sources else ()),
        )
        return Plate(figure, number, slug("figure", figure.id), caption)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        paper, results = self._result.paper, {one.id: one for one in self._result}
        sheets = {
            f"table:{table.number}": (table.section, sheet(table, results, self._names)) for table in paper.tables
        }
        placed: list[tuple[str, Entry | Sheet | Plate]] = []
        for claim in paper.claims:
            if not claim.ref.startswith("table:"):
                placed.append((claim.section, entry(results[claim.id], paper, self._names)))
            elif claim.ref in sheets:
                placed.append(sheets.pop(claim.ref))
        placed += [*sheets.values(), *((plate.figure.section, plate) for plate in self.plates)]
        texts = {"": ""} | {section.title: section.text for section in paper.sections}
        parts = [
            Part(title or "Statements", text, f"part-{index}", tuple(item for own, item in placed if own == title))
            for index, (title, text) in enumerate(texts.items())
        ]
        return tuple(part for part in parts if part.items or part.text)


def _term(quantity: Quantity) -> Term:
    about = quantity.about
    unit = about.printed_unit
    low, high = (_end((end - about.offset) / about.scale) for end in (about.domain.inf, about.domain.sup))
    below, above = (Box("relation", "≤<"[bool(end)]) for end in (about.domain.left_open, about.domain.right_open))
    symbol = shown(quantity)
    if low and not high:
        domain = row(symbol, Box("relation", ">" if about.domain.left_open else "≥"), low)
    else:
        domain = row(*((low, below) if low else ()), symbol, above, high) if high else EMPTY
    meaning = ", ".join(filter(None, (about.meaning, "an integer" * about.integer)))
    return Term(symbol, quantity.name, meaning, numerals.unit(unit) or (Box("number", "1") if unit else EMPTY), domain)


def _end(value: sp.Expr) -> Box:
    if value.is_infinite:
        return EMPTY
    return shown(value) if value.has(sp.pi) or value.is_Rational else numerals.decimal(Decimal(str(value.evalf(6))))
