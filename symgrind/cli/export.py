"""`symgrind export`: write each paper's functions."""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from symgrind.cli.terminal import Targets, progress, say
from symgrind.model.errors import InputError
from symgrind.model.output import write_generated

if TYPE_CHECKING:
    from symgrind.export.offers import Offer
    from symgrind.model.paper import Contents, Export


class Language(StrEnum):
    PYTHON = "python"
    C = "c"
    MATLAB = "matlab"


_LACKS = {Language.C: "C99 has no", Language.MATLAB: "MATLAB, without a toolbox, has no"}


def export(
    targets: Targets = None,
    to: Annotated[Language, typer.Option(help="A module, C source and header, or a package.")] = Language.PYTHON,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder.")] = Path("codegen"),
    printed: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Also write this function as printed, even if refuted.")
    ] = None,
) -> None:
    """Write each paper's formulas as accurate functions."""
    from symgrind.export.descriptions import accuracy
    from symgrind.export.modules import c_files, matlab_files, python_files
    from symgrind.export.offers import routines
    from symgrind.export.program import missing
    from symgrind.library.loading import load_all
    from symgrind.library.paper import contents_of

    papers = [contents_of(paper) for paper in load_all(targets or [])]
    offers = _offers(papers, printed or [])
    accepted = [offer for own in offers.values() for offer in own if not offer.refusal]
    with progress("Measuring functions") as advance:
        built = dict(
            zip(map(id, accepted), routines(accepted, advance, to.value if to in _LACKS else "numpy"), strict=True)
        )
    writers = {Language.PYTHON: python_files, Language.C: c_files, Language.MATLAB: matlab_files}
    files: dict[Path, str] = {}
    summary: list[tuple[str, list[tuple[str, str]]]] = []
    for paper, own in offers.items():
        functions, remarks = [], []
        for offer in own:
            name, routine = offer.export.name, built.get(id(offer))
            lacking = missing(routine.nodes, to) if routine and to in _LACKS else []
            if routine is None or lacking:
                cause = f"{_LACKS[to]} {', '.join(lacking)}" if lacking else offer.refusal
                remarks.append(("left out ", f"{name}: {cause}"))
                continue
            functions.append((name, offer.subject, routine))
            remarks += [("not verified ", f"{name}: {offer.doubt}")] * bool(offer.doubt)
            remarks += [
                ("inexact ", f"{name}: {accuracy(routine, list(map(str, offer.export.args)))}")
            ] * routine.accuracy.lost
        written = writers[to](paper, functions) if functions else {}
        files |= {output / name: text for name, text in written.items()}
        paths = ", ".join(dict.fromkeys(str(output / Path(name).parts[0]) for name in written))
        count = f"{len(functions)} function{'s' * (len(functions) != 1)}"
        empty = "nothing to write" if own else "nothing to write; name a function with export= on a claim"
        summary.append((f"{paths}: {count}" if written else f"{paper.key}: {empty}", remarks))
    write_generated(files)
    for heading, remarks in summary:
        say(heading)
        for lead, text in remarks:
            say(text, 2, lead=lead, style="yellow")
    if any(
        offer.results[claim].surprise for own in offers.values() for offer in own for claim in offer.export.premises
    ):
        raise typer.Exit(1)


def _offers(papers: list[Contents], printed: list[str]) -> dict[Contents, list[Offer]]:
    from symgrind.derivation.verifying import verify_claims
    from symgrind.export.offers import Offer
    from symgrind.library.functions import export_named

    wanted: dict[Contents, list[tuple[Export, bool]]] = {p: [(export, False) for export in p.exports] for p in papers}
    for name in dict.fromkeys(printed):
        owners = [p for p in papers if name in (*(e.name for e in p.exports), *(claim.id for claim in p.claims))]
        if not owners:
            raise InputError(f"no function or equation is named {name!r}; `symgrind show KEY` lists a paper's claims")
        for paper in owners:
            wanted[paper].append((replace(export_named(paper, name, True), name=f"{name}_as_printed"), True))
    with progress("Checking claims") as advance:
        claims = [claim for own in wanted.values() for export, _ in own for claim in export.premises]
        results = verify_claims(claims, progress=advance)
    return {paper: [Offer(export, results, asked) for export, asked in own] for paper, own in wanted.items()}
