"""`symgrind verify`."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from symgrind.cli.results import say_consequences, say_evidence
from symgrind.cli.terminal import Jobs, Json, Targets, Timeout, print_json, say, verified

if TYPE_CHECKING:
    from symgrind.model.results import ClaimResult, PaperResult


def verify(
    targets: Targets = None,
    as_json: Json = False,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on recorded errata and open questions too.")] = False,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Neither read nor write the cache.")] = False,
    jobs: Jobs = None,
    timeout: Timeout = 60.0,
) -> None:
    """Check papers, and list what is wrong with them."""
    papers = verified(targets, jobs=jobs, timeout=timeout, cache=not no_cache)
    claims = [result for paper in papers for result in paper]
    failures = [result for result in claims if result.surprise or (strict and not result.verdict.holds)]
    if as_json:
        print_json({"papers": [paper.as_json() for paper in papers]})
    else:
        for paper in papers:
            _summarise(paper)
        state = f"{len(failures)} {'do not hold as printed' if strict else 'not as recorded'}"
        hint = "`symgrind show KEY:ID` explains one."
        say(f"{len(claims)} claims, {state if failures else 'all as recorded'}. {hint}", style="bold")
    raise typer.Exit(1 if failures else 0)


def _summarise(paper: PaperResult) -> None:
    say(paper.paper.title, lead=f"{paper.key}: ", style="bold")
    for _, group in groupby(paper.findings, _likeness):
        findings = list(group)
        if findings[0].surprise:
            _say_surprise(findings[0])
        else:
            _say_errata(findings)
    if questions := [result for result in paper if result.verdict == "undecided" and not result.surprise]:
        say(_names(questions), 2, lead="open      ", style="dim")
    say(", ".join(f"{count} {verdict}" for verdict, count in paper.counts.items()) or "no claims", 2)
    say()


def _likeness(result: ClaimResult) -> object:
    """Neighbours that have this in common share an entry."""
    erratum = result.claim.erratum
    if result.surprise or not erratum:
        return result.id
    return erratum.kind == "rounding" or (erratum.kind, erratum.reason)


def _names(results: list[ClaimResult]) -> str:
    names = []
    for ref, group in groupby(results, lambda result: result.claim.ref):
        ids = [result.id for result in group]
        names += [f"{len(ids)} cells of {ref.replace(':', ' ')}"] if ref.startswith("table:") and ids[1:] else ids
    return ", ".join(names)


def _say_errata(alike: list[ClaimResult]) -> None:
    erratum = alike[0].claim.erratum
    assert erratum
    text = _names(alike) if erratum.kind == "rounding" else f"{_names(alike)}: {erratum.reason}"
    say(text, 2, lead=f"{erratum.kind:<10}", style="red" if erratum.kind == "error" else "yellow")
    for result in alike:
        say_consequences(result, 12, most=3, lead=f"with {result.id} corrected: " if alike[1:] else "once corrected: ")


def _say_surprise(result: ClaimResult) -> None:
    failing = result.failing
    say(f"{result.id}: {result.surprise}", 2, lead="FAILED    ", style="bold red")
    say(f"{result.claim.place}: {failing.detail}", 12)
    say_evidence(failing, 12)
