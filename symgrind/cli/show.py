"""`symgrind show`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symgrind.cli.results import say_consequences, say_verdict
from symgrind.cli.terminal import COLOURS, console, say, verified

if TYPE_CHECKING:
    from symgrind.model.results import ClaimResult, PaperResult


def show(
    what: Annotated[
        str | None, typer.Argument(metavar="[KEY[:ID]]", help="A paper's key or file, and perhaps a claim's id.")
    ] = None,
) -> None:
    """List papers and claims, or explain one claim step by step."""
    from symgrind.library.loading import load_all
    from symgrind.library.paper import contents_of

    if what is None:
        for paper in map(contents_of, load_all([])):
            say(f"{paper.title} ({len(paper.claims)} claims)", lead=f"{paper.key:<15}", style="bold")
        return
    target, _, id = what.rpartition(":") if ":" in what and not Path(what).exists() else (what, "", "")
    for result in verified([target]):
        if id:
            _explain(result[f"eq{id}" if id[0].isdigit() else id])
        else:
            _list_claims(result)


def _list_claims(paper: PaperResult) -> None:
    say(paper.paper.title, lead=f"{paper.key}: ", style="bold")
    width, section = min(max((len(result.id) for result in paper), default=0), 28), ""
    for result in paper:
        claim = result.claim
        if claim.section != section:
            say()
            say(section := claim.section, style="bold")
        lead = f"{result.verdict:<10}{claim.id:<{width}} "
        room = max(console().width - len(lead) - 2, 20)
        text = claim.note or str(claim.statement)
        say(text if len(text) <= room else text[: room - 3] + "...", 2, lead=lead, style=COLOURS[result.verdict])
    if paper.paper.exports:
        say()
        say(", ".join(export.name for export in paper.paper.exports), lead="Functions: ", style="bold")


def _explain(result: ClaimResult) -> None:
    claim = result.claim
    origin = "An extension, not in the paper. " if claim.extension else ""
    say(origin + claim.note, lead=f"{claim.paper}:{claim.id} ", style="bold")
    if claim.statement:
        say(str(claim.statement), 2, lead="stated: " if claim.extension else "printed: ")
    if result.conditions:
        say(", ".join(map(str, result.conditions)), 2, lead="where: ")
    for line in result.lines:
        say()
        say("".join(_text(word, claim.paper) for word in line.words), 2)
        if line.formula is not None:
            say(_text(line.formula, claim.paper), 6)
    say()
    say_verdict(result.printed)
    if claim.open and claim.statement:
        say(claim.open, 2, lead="open question: ")
    if claim.erratum:
        say(claim.erratum.reason, lead=f"{claim.erratum.kind}: ", style="bold")
        if claim.erratum.corrected and result.correction:
            say(str(claim.erratum.corrected), 2, lead="corrected: ")
            say_verdict(result.correction, 2)
        if not result.consequences:
            say("No later claim rests on it.", 2)
        say_consequences(result.as_json(), 2)


def _text(piece: Any, paper: str) -> str:
    from sympy import Basic

    from symgrind.model.results import Mention
    from symgrind.notation.plain import to_text

    if isinstance(piece, Mention):
        name = f"({piece.number})" if piece.id == f"eq{piece.number}" else piece.id
        return name if piece.paper == paper else f"{name} of {piece.paper}"
    return to_text(piece) if isinstance(piece, Basic) else str(piece)
