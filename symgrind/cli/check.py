"""`symgrind check`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symgrind.cli.results import say_evidence, say_verdict
from symgrind.cli.terminal import COLOURS, Jobs, Json, Timeout, print_json, say
from symgrind.model.errors import InputError, Place

if TYPE_CHECKING:
    from symgrind.model.results import Result
    from symgrind.read.batch import Question


def check(
    claim: Annotated[str | None, typer.Argument(metavar="[CLAIM]", help="In plain text or LaTeX.")] = None,
    where: Annotated[list[str] | None, typer.Option(metavar="COND", help="A condition, such as 'x > 0'.")] = None,
    unit: Annotated[list[str] | None, typer.Option(metavar="NAME=UNIT", help="A unit, such as F=N.")] = None,
    dimensions: Annotated[bool, typer.Option("--dimensions", help="Check the dimensions only.")] = False,
    repair: Annotated[bool, typer.Option("--repair", help="Look for small edits that make it true.")] = False,
    batch: Annotated[Path | None, typer.Option(metavar="FILE", help="One claim a line, as JSON; - is stdin.")] = None,
    as_json: Json = False,
    jobs: Jobs = None,
    timeout: Timeout = 20.0,
) -> None:
    """Check one claim, or a batch of them."""
    if (claim is None) == (batch is None):
        raise InputError('give one claim in quotes, as in: symgrind check "sqrt(x**2) = x"; or --batch FILE')
    if batch is not None and (where or unit):
        raise InputError('--where and --unit are for one claim; in a batch, each line has its "where" and "units"')
    from symgrind.running.workers import warm_up

    warm_up(1 if batch is None else jobs)
    if batch is not None:
        raise typer.Exit(_check_batch(batch, dimensions, repair, as_json, jobs, timeout))
    from symgrind.library import checking

    units = dict(map(_name_and_unit, unit or []))
    result = checking.check(claim, where or [], units, dimensions=dimensions, repair=repair, timeout=timeout)
    if as_json:
        print_json(result.as_json())
    else:
        say_verdict(result)
        if repair and result.verdict == "refuted" and not result.repairs:
            say("no small edit makes it true", 2, lead="repair: ")
    raise typer.Exit(0 if result.verdict.holds else 1)


def _name_and_unit(text: str) -> tuple[str, str]:
    name, _, unit = text.partition("=")
    if not name.strip() or not unit.strip():
        raise InputError(f"--unit {text}: write NAME=UNIT, as in F=N")
    return name.strip(), unit


def _check_batch(path: Path, dimensions: bool, repair: bool, as_json: bool, jobs: int | None, timeout: float) -> int:
    from symgrind.library import checking
    from symgrind.read.batch import read_batch
    from symgrind.running.workers import in_parallel

    def answer(asked: Question) -> tuple[Question, Result | str]:
        options: dict[str, Any] = {"dimensions": dimensions or asked.dimensions, "repair": repair, "timeout": timeout}
        try:
            return asked, asked.trouble or checking.check(asked.claim, asked.where, asked.units, **options)
        except InputError as error:
            return asked, str(error)

    status = -1
    for asked, result in in_parallel(answer, read_batch(path), jobs):
        if isinstance(result, str):
            message = f"line {asked.line}: {result}"
            row: dict[str, Any] = {
                "verdict": "error",
                "message": message,
                "method": None,
                "witness": None,
                "repairs": [],
            }
        else:
            message, row = f"({result.method}) {result.detail}", result.as_json()
        status = max(status, 2 if isinstance(result, str) else int(not result.verdict.holds))
        if as_json:
            print_json({"id": asked.id, **row}, indent=None)
            continue
        say(message, lead=f"{asked.id}: {row['verdict']} ", style=COLOURS.get(str(row["verdict"]), "red"))
        if not isinstance(result, str):
            say_evidence(result, 2)
    if status < 0:
        raise InputError('there is no claim here; write {"claim": "..."} on each line', Place(str(path)))
    return status
