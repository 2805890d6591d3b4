"""A manuscript's page: its equations in order, each with its status, step and premises, and the graph of them."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import jinja2
from markupsafe import Markup

from symgrind.manuscript.findings import Equation, Finding, Scan
from symgrind.manuscript.typesetting import typeset
from symgrind.model.bundled import bundled
from symgrind.model.output import MARK

# The colour of each status is that of a verdict.
_HUES = {"holds": "proved", "follows": "proved", "wrong": "refuted", "unlinked": "undecided", "unread": "undecided"}
_OF_A_STEP = re.compile(r"(.+?)( does not follow from .+?(?: is to be |$))(.*?)(; it is carried .*)?")
_PITCH, _RISE = 54, 90  # between two nodes, and the greatest height of an arc


@dataclass(frozen=True)
class Drawing:
    """Equations that are linked, in order along a line, with an arc from each premise to its conclusion."""

    nodes: list[tuple[Equation, int]]
    arcs: list[tuple[str, bool]]  # the path, and whether the step fails
    width: int
    height: int


def page(scan: Scan) -> str:
    by_position = {equation.position: equation for equation in scan.equations if equation.position is not None}
    used = {position for equation in scan.equations for position in equation.uses}
    shown = [
        e for e in scan.equations if e.is_display or e.position in used or e.status in ("follows", "holds", "wrong")
    ]
    remarks: dict[int, list[Finding]] = defaultdict(list)
    for finding in (*scan.findings, *scan.queries):
        remarks[-1 if finding.position is None else finding.position].append(finding)
    loader = jinja2.FileSystemLoader(bundled("reports/templates"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    text = environment.get_template("manuscript.html").render(
        scan=scan,
        name=Path(scan.path).name,
        equations=shown,
        counts=Counter(equation.status for equation in shown),
        at=by_position,
        remarks=remarks,
        drawings=[_drawing(group) for group in _groups(by_position)],
        hue=lambda status: _HUES.get(status, "assumed"),
        label=_label,
        worded=_worded,
        math=lambda latex: Markup(typeset(latex)),
    )
    doctype, _, rest = text.partition("\n")
    return f"{doctype}\n<!-- {MARK}. Edit the manuscript, not this file. -->\n{rest}\n"


def _worded(message: str) -> Markup:
    """A finding's message, with the equations that it quotes whole set as mathematics."""
    found = _OF_A_STEP.fullmatch(message)
    parts = found.groups("") if found and " ... " not in message else ("", message)
    return Markup().join(text if n % 2 or not text else Markup(typeset(text)) for n, text in enumerate(parts))


def _label(equation: Equation) -> str:
    return f"({equation.number})" if equation.number else f"l. {equation.origin.line}"


def _groups(equations: dict[int, Equation]) -> list[list[Equation]]:
    neighbours: dict[int, list[int]] = defaultdict(list)
    for position, equation in equations.items():
        for premise in (premise for premise in equation.uses if premise in equations):
            neighbours[position].append(premise)
            neighbours[premise].append(position)
    groups, seen = [], set()
    for first in sorted(neighbours):
        group = [] if first in seen else [first]
        seen.add(first)
        for position in group:
            group += [other for other in dict.fromkeys(neighbours[position]) if other not in seen]
            seen.update(neighbours[position])
        groups += [[equations[position] for position in sorted(group)]] if group else []
    return groups


def _drawing(group: list[Equation]) -> Drawing:
    places = {equation.position: _PITCH // 2 + n * _PITCH for n, equation in enumerate(group)}
    spans = [(places[p], places[e.position], e.status == "wrong") for e in group for p in e.uses if p in places]
    rises = [min(10 + abs(end - start) // 5, _RISE) for start, end, _ in spans]
    top = max(rises) * 3 // 4 + 4
    arcs = [
        (f"M{start + 6} {top}C{start + 6} {top - rise} {end - 6} {top - rise} {end - 6} {top}", fails)
        for (start, end, fails), rise in zip(spans, rises, strict=True)
    ]
    return Drawing([(equation, places[equation.position]) for equation in group], arcs, _PITCH * len(group), top)
