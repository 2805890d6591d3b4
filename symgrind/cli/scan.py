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


def scan(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", readable=False, help="A .tex, .md or .ipynb file.")],
    why: Annotated[bool, typer.Option("--why", help="Say why each formula or link was skipped.")] = False,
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
    for result in scans:
        if result.error:
            print(f"symgrind: {result.error}", file=sys.stderr)
        elif not as_json:
            _show(result, why)
    if not as_json and not why and any(result.skips for result in scans):
        say("What is skipped is not approved; --why gives the reasons.", style="dim")
    raise typer.Exit(2 if any(result.error for result in scans) else int(any(result.findings for result in scans)))


def _show(result: Scan, why: bool) -> None:
    for finding in result.findings:
        number = f" in ({finding.equation})" if finding.equation else ""
        console().print(printable(f"{finding.origin}: {finding.kind}{number}"), style="red", soft_wrap=True)
        say(printable(finding.message), 2)
        if finding.repair:
            say(printable(finding.repair), 2, lead="repair: ", style="green")
    for skip in result.skips if why else ():
        say(printable(f"{skip.origin}: {'not checked' if skip.was_read else 'not read'}: {skip.reason}"), style="dim")
    for warning in result.warnings:
        say(printable(warning), style="yellow")
    counts = f"{result.read} read, {result.checked} checked, {result.formulas - result.checked} skipped"
    found = _counted(len(result.findings), "finding") + (f", {result.silenced} silenced" if result.silenced else "")
    console().print(f"{result.path}: {found}", style="bold", soft_wrap=True)
    say(f"{_counted(result.formulas, 'formula')}: {counts}", 2)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
