"""`symgrind scan`: find mistakes in manuscripts as they stand."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from symgrind.cli.terminal import Jobs, Json, Timeout, console, print_json, progress, say
from symgrind.model.output import printable

if TYPE_CHECKING:
    from symgrind.manuscript.findings import Scan

_OBSTACLES = 3


def scan(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", readable=False, help="A manuscript, or a folder of them.")
    ],
    why: Annotated[bool, typer.Option("--why", help="Say why each formula or link was skipped.")] = False,
    queries: Annotated[bool, typer.Option("--queries", help="Also list near misses that are less sure.")] = False,
    as_json: Json = False,
    jobs: Jobs = None,
    timeout: Timeout = 10,
) -> None:
    """Find mistakes in a manuscript as it stands."""
    from symgrind.manuscript.scanning import scan_files

    with progress("Scanning") as advance:
        scans = scan_files(list(dict.fromkeys(files)), timeout, jobs, advance)
    if as_json:
        print_json({"files": [result.as_json(why) for result in scans]})
    empty = [result for result in scans if not result.formulas and not result.error and Path(result.path) not in files]
    for result in scans:
        if result.error:
            print(f"symgrind: {result.error}", file=sys.stderr)
        elif not as_json and result not in empty:
            _show(result, why, queries)
    if empty and not as_json:
        names = ", ".join(result.path for result in empty[: None if why else 3]) + ", ..." * (
            not why and len(empty) > 3
        )
        say(printable(f"No formula was found in {_counted(len(empty), 'file')}: {names}"), style="yellow")
    if not as_json and not why and any(result.skips for result in scans):
        say("What is skipped is not approved; --why gives the reasons.", style="dim")
    raise typer.Exit(2 if any(result.error for result in scans) else int(any(result.findings for result in scans)))


def _show(result: Scan, why: bool, queries: bool) -> None:
    for finding in (*result.findings, *(result.queries if queries else ())):
        heading = f"{finding.origin}: {'query, ' * bool(finding.doubt)}{finding.kind}"
        heading += f" in ({finding.equation})" if finding.equation else ""
        console().print(printable(heading), style="yellow" if finding.doubt else "red", soft_wrap=True)
        say(printable(finding.message), 2)
        if finding.repair:
            say(printable(finding.repair), 2, lead="repair: ", style="green")
        if finding.doubt:
            say(finding.doubt.value, 2, lead="but: ", style="dim")
    for skip in result.skips if why else ():
        say(printable(f"{skip.origin}: {'not checked' if skip.was_read else 'not read'}: {skip.reason}"), style="dim")
    for warning in result.warnings:
        say(printable(warning), style="yellow")
    counts = f"{result.read} read, {result.checked} checked, {result.formulas - result.checked} skipped"
    found = _counted(len(result.findings), "finding") if result.checked or result.findings else "nothing checked"
    found += f", {result.silenced} silenced" if result.silenced else ""
    console().print(f"{result.path}: {found}", style="bold", soft_wrap=True)
    say(f"{_counted(result.formulas, 'formula')}: {counts}", 2)
    if linked := sum(equation.status == "follows" for equation in result.equations):
        say(f"{_counted(linked, 'equation')} follow{'s' * (linked == 1)} from others", 2)
    if result.queries and not queries:
        say(f"{len(result.queries)} less sure; --queries lists {'it' if len(result.queries) == 1 else 'them'}", 2)
    for reason, count in result.obstacles[:_OBSTACLES]:
        say(printable(f"{count} not read: {reason}"), 2, style="dim")


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
