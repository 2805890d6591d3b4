"""`symgrind verify`."""

from __future__ import annotations

import json
from collections import Counter
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symgrind.cli.results import say_consequences, say_evidence
from symgrind.cli.terminal import COLOURS, Jobs, Json, Targets, Timeout, print_json, say, verified
from symgrind.model.bundled import bundled

if TYPE_CHECKING:
    from symgrind.model.results import ClaimResult

Data = dict[str, Any]  # the JSON of a paper or a claim
_KINDS = {"error": "red", "misprint": "yellow", "rounding": "yellow"}


def verify(
    targets: Targets = None,
    as_json: Json = False,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on recorded errata and open questions too.")] = False,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Neither read nor write the cache.")] = False,
    jobs: Jobs = None,
    timeout: Timeout = 60.0,
) -> None:
    """Check papers, and list what is wrong with them."""
    papers, surprises = _outcome(targets or [], not no_cache, jobs=jobs, timeout=timeout)
    claims = [claim for paper in papers for claim in paper["claims"]]
    failures = [c for c in claims if not c["as_recorded"] or (strict and c["verdict"] in ("refuted", "undecided"))]
    if as_json:
        print_json({"papers": papers})
    else:
        for paper in papers:
            _summarise(paper, [result for result in surprises if result.claim.paper == paper["key"]])
        state = f"{len(failures)} {'failing or open' if strict else 'not as recorded'}"
        hint = "`symgrind show KEY:ID` explains one."
        ours = sum(claim["extension"] for claim in claims)
        total = f"{len(claims) - ours} claims{f' and {ours} of our own' * bool(ours)}"
        say(f"{total}, {state if failures else 'all as recorded'}. {hint}", style="bold")
    raise typer.Exit(1 if failures else 0)


def _outcome(targets: list[str], cache: bool, **options: Any) -> tuple[list[Data], list[ClaimResult]]:
    """The bundled papers depend on nothing but their source, so a repeated run need not even load them, or SymPy."""
    from symgrind.model.storage import digest_of, key_for, read_entry, write_entry
    from symgrind.running.workers import warm_up

    folder = bundled("derivations")
    is_kept = cache and all(name.isidentifier() and (folder / name / "__init__.py").exists() for name in targets)
    key = key_for(f"verify {targets} {digest_of(folder)}") if is_kept else ""
    if known := key and read_entry(key):
        return json.loads(known), []
    if key or not cache:  # there is surely work to do
        warm_up(options["jobs"])
    results = verified(targets, cache=cache, **options)
    papers, claims = [paper.as_json() for paper in results], [result for paper in results for result in paper]
    surprises = [result for result in claims if result.surprise]
    if key and not surprises and not any(result.printed.timed_out for result in claims):
        write_entry(key, json.dumps(papers).encode())
    return papers, surprises


def _summarise(paper: Data, surprises: list[ClaimResult]) -> None:
    say(paper["title"], lead=f"{paper['key']}: ", style="bold")
    for result in surprises:
        _say_surprise(result)
    recorded = [claim for claim in paper["claims"] if claim["as_recorded"]]
    errata = {claim["id"]: claim["correction"] for claim in paper["claims"]}
    for kind in _KINDS:
        causes: dict[str, list[Data]] = {}
        for claim in (claim for claim in recorded if claim["correction"] and claim["correction"]["kind"] == kind):
            cause = errata[claim["correction"]["repeats"] or claim["id"]]
            causes.setdefault(cause["reason"] * (kind != "rounding"), []).append(claim)
        for reason, alike in causes.items():
            _say_errata(kind, reason, alike)
    if questions := [claim for claim in recorded if claim["verdict"] == "undecided"]:
        say(_names(questions), 2, lead="open      ", style="dim")
    ours = [claim for claim in paper["claims"] if claim["extension"]]
    say(_tally([claim for claim in paper["claims"] if not claim["extension"]]) or "no claims", 2)
    for lead, is_number in (("our extensions: ", False), ("our own numbers: ", True)):
        if tally := _tally([claim for claim in ours if (claim["kind"] == "number") == is_number]):
            say(tally, 2, lead=lead)
    say()


def _tally(claims: list[Data]) -> str:
    counts = Counter(claim["verdict"] for claim in claims)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in COLOURS if counts[verdict])


def _names(claims: list[Data]) -> str:
    names: list[str] = []
    for ref, group in groupby(claims, lambda claim: claim["ref"]):
        ids = [claim["id"] for claim in group]
        names += [f"{len(ids)} cells of {ref.replace(':', ' ')}"] if ref.startswith("table:") and ids[1:] else ids
    return ", ".join(names)


def _say_errata(kind: str, reason: str, alike: list[Data]) -> None:
    say(": ".join(filter(None, (_names(alike), reason))), 2, lead=f"{kind:<10}", style=_KINDS[kind])
    for claim in alike:
        say_consequences(claim, 12, most=3, lead=f"with {claim['id']} corrected" if alike[1:] else "once corrected")


def _say_surprise(result: ClaimResult) -> None:
    failing = result.failing
    say(f"{result.id}: {result.surprise}", 2, lead="FAILED    ", style="bold red")
    say(f"{result.claim.place}: {failing.detail}", 12)
    say_evidence(failing, 12)
