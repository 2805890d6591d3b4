"""`symgrind show`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from symgrind.cli.results import say_consequences, say_verdict
from symgrind.cli.terminal import COLOURS, console, say, verified

if TYPE_CHECKING:
    from symgrind.model.claims import Claim
    from symgrind.model.results import ClaimResult, PaperResult, Result


def show(
    what: Annotated[
        str | None, typer.Argument(metavar="[KEY[:ID]]", help="A paper's key or file, and perhaps a claim's id.")
    ] = None,
    names: Annotated[bool, typer.Option("--names", help="Write formulas as `check` reads them, by name.")] = False,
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
            _explain(result[f"eq{id}" if id[0].isdigit() else id], _Spelling(result, names))
        else:
            _list_claims(result, _Spelling(result, names))


def _list_claims(paper: PaperResult, spelled: _Spelling) -> None:
    say(paper.paper.title, lead=f"{paper.key}: ", style="bold")
    width, section = min(max((len(result.id) for result in paper), default=0), 28), ""
    for result in paper:
        claim = result.claim
        if claim.section != section:
            say()
            say(section := claim.section, style="bold")
        lead = f"{result.verdict:<10}{claim.id:<{width}} "
        room = max(console().width - len(lead) - 2, 20)
        text = claim.note or spelled(claim.statement, claim, result)
        say(text if len(text) <= room else text[: room - 3] + "...", 2, lead=lead, style=COLOURS[result.verdict])
    if paper.paper.exports:
        say()
        say(", ".join(export.name for export in paper.paper.exports), lead="Functions: ", style="bold")


def _explain(result: ClaimResult, spelled: _Spelling) -> None:
    claim = result.claim
    origin = "An extension, not in the paper. " if claim.extension else ""
    say(origin + claim.note, lead=f"{claim.paper}:{claim.id} ", style="bold")
    if claim.statement:
        label = "stated" if claim.extension else "restated" if claim.restated else "printed"
        say(spelled(claim.statement, claim, result), 2, lead=f"{label}: ")
    for lead, text in (("in the paper: ", claim.restated), ("place: ", claim.at)):
        if text:
            say(text, 2, lead=lead)
    if result.conditions:
        say(", ".join(spelled(condition, claim) for condition in result.conditions), 2, lead="where: ")
    for line in result.lines:
        say()
        say("".join(spelled(word, claim) for word in line.words), 2)
        if line.formula is not None:
            say(spelled(line.formula, claim), 6)
    say()
    say_verdict(spelled.result(result.printed, claim))
    if claim.open and claim.statement:
        say(claim.open, 2, lead="open question: ")
    if claim.erratum:
        say(claim.erratum.reason, lead=f"{claim.erratum.kind}: ", style="bold")
        if claim.erratum.corrected and result.correction:
            say(spelled(claim.erratum.corrected, claim, result), 2, lead="corrected: ")
            say_verdict(spelled.result(result.correction, claim), 2)
        for lead, text in (("check: ", claim.erratum.check), ("effect: ", claim.erratum.effect)):
            if text:
                say(text, 2, lead=lead)
        if not result.consequences:
            say("No later claim rests on it.", 2)
        say_consequences(result.as_json(), 2)


class _Spelling:
    """Formulas in the paper's symbols; or by the quantities' names, on request or if the terminal lacks the symbols."""

    def __init__(self, paper: PaperResult, by_name: bool) -> None:
        from symgrind.model.display import shown
        from symgrind.notation.linear import linear

        self.paper = paper.paper
        try:
            "".join(["−·√→", *(linear(shown(q)) for q in self.paper.quantities)]).encode(console().encoding)
        except UnicodeError:
            by_name = True
        self.by_name = by_name

    def __call__(self, piece: Any, claim: Claim, after: ClaimResult | None = None) -> str:
        """`after` adds where the formula holds, if it is a limit or a boundary value."""
        from sympy import Basic

        from symgrind.model.display import Hand
        from symgrind.model.results import Mention
        from symgrind.notation.boxes import row
        from symgrind.notation.linear import linear
        from symgrind.notation.plain import to_text
        from symgrind.report.places import situation
        from symgrind.report.steps import in_sentence

        if isinstance(piece, Mention):
            name = f"({piece.number})" if piece.id == f"eq{piece.number}" else piece.id
            return name if piece.paper == claim.paper else f"{name} of {piece.paper}"
        if self.by_name or isinstance(piece, str):
            return to_text(piece) if isinstance(piece, Basic) else str(piece)
        hand = Hand(claim)
        place = [situation(after, hand)] if after and not claim.number else []
        return linear(row(hand(piece, inline=True) if after else in_sentence(piece, hand), *place))

    def result(self, result: Result, claim: Claim) -> Result:
        """The checker's plain text, with its formulas and names respelled."""
        from symgrind.notation.linear import linear
        from symgrind.notation.text import Text
        from symgrind.report.details import typeset_detail
        from symgrind.report.evidence import Evidence

        if self.by_name:
            return result
        evidence, witness = Evidence(claim, self.paper.quantities), result.witness
        names = {
            name: self(symbol, claim) for name, symbol in evidence.symbols.items() if witness and name in witness.point
        }
        return replace(
            result,
            detail=Text(*typeset_detail(result.detail, evidence.symbols)),  # type: ignore[arg-type]
            conditions=tuple(linear(evidence.statement(text)) for text in result.conditions),
            # Two quantities may share a symbol.
            witness=replace(witness, point={names.get(name, name): value for name, value in witness.point.items()})
            if witness and len(set(names.values())) == len(names)
            else witness,
        )
