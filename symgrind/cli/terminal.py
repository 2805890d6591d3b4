"""What the commands share: their common options, the console, progress and JSON."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symgrind.cli.ascii import HANDLER

if TYPE_CHECKING:
    from rich.console import Console

    from symgrind.model.results import PaperResult


def _positive(seconds: float) -> float:
    if not 0 < seconds < 1e7:
        raise typer.BadParameter("give a positive number of seconds")
    return seconds


Targets = Annotated[
    list[str] | None,
    typer.Argument(metavar="[TARGET]...", help="A bundled paper's key, a .py file or a folder. Default: all bundled."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
Jobs = Annotated[int | None, typer.Option(min=1, max=256, metavar="N", help="Worker processes. Default: one a core.")]
Timeout = Annotated[float, typer.Option(metavar="S", callback=_positive, help="Seconds allowed for each claim.")]

COLOURS = {"proved": "green", "supported": "cyan", "refuted": "red", "undecided": "yellow", "assumed": "dim"}


def console(stderr: bool = False) -> Console:
    """A console on which users' text is never taken for markup."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def say(text: str = "", indent: int = 0, *, lead: str = "", style: str = "") -> None:
    """Print a paragraph, wrapped to the terminal. `lead` stands before it in `style`, and the text hangs beside it."""
    from rich.text import Text

    out = console()
    text = text.encode(out.encoding, HANDLER).decode(out.encoding)  # before wrapping, as it may grow
    margin = indent + len(lead)
    lines = _wrapped(text, max(out.width - margin, 20))
    for number, line in enumerate(lines):
        start = Text.assemble(" " * indent, (lead, style)) if number == 0 else Text(" " * margin)
        out.print(start + Text(line, "" if lead else style), soft_wrap=True)


def _wrapped(text: str, width: int) -> list[str]:
    """Broken at spaces, and a formula that no line can hold also after * and / between its factors."""
    lines = [""]
    for word in text.split():
        pieces = [word] if len(word) <= width else re.split(r"(?<=·)|(?<=[^*]\*)(?!\*)|(?<=\)/)|(?<=/)(?=\()", word)
        for index, piece in enumerate(pieces):
            joined = lines[-1] + " " * bool(lines[-1] and not index) + piece
            lines[-1:] = [joined] if len(joined) <= width or not lines[-1] else [lines[-1], piece]
    return lines


def print_json(data: Any, indent: int | None = 2) -> None:
    print(json.dumps(data, indent=indent), flush=True)


@contextmanager
def progress(title: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on standard error, if that is a terminal. Call the result with how many are done, and of how many."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    columns = (title, BarColumn(), MofNCompleteColumn())
    with Progress(*columns, console=console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def verified(targets: list[str] | None, **options: Any) -> list[PaperResult]:
    """Load and verify the targets, showing progress."""
    from symgrind.library.loading import load_all
    from symgrind.library.verifying import verify_all

    papers = load_all(targets or [])
    with progress("Checking claims") as advance:
        return verify_all(papers, progress=advance, **options)
