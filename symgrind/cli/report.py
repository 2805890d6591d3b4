"""`symgrind report`: appendices, web pages and lists of errata."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from symgrind.cli.terminal import Targets, console, verified
from symgrind.model.errors import InputError


class Format(StrEnum):
    TEX = "tex"
    PDF = "pdf"
    HTML = "html"
    MD = "md"


def report(
    targets: Targets = None,
    format: Annotated[Format | None, typer.Option("--format", help="Default: tex.")] = None,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="Where to write.")] = Path("reports"),
    fragment: Annotated[bool, typer.Option("--fragment", help="Write LaTeX to \\input into a manuscript.")] = False,
    errata: Annotated[bool, typer.Option("--errata", help="Write errata.md, the findings of all targets.")] = False,
    templates: Annotated[Path | None, typer.Option(metavar="DIR", help="Jinja templates to use first.")] = None,
) -> None:
    """Write each paper's derivations and verdicts as a document."""
    if fragment and format not in (None, Format.TEX):
        raise InputError(f"a fragment is LaTeX; leave out --fragment, or --format {format}")
    from symgrind.model.output import write_generated
    from symgrind.report.document import Document
    from symgrind.report.files import Files, errata_files, html_files, markdown_files, tex_files
    from symgrind.report.pdflatex import compiled, find_pdflatex
    from symgrind.report.templates import Templates

    def write(files: Files) -> None:
        write_generated({output / path: content for path, content in files.items()})
        for path in dict.fromkeys(output / path.parts[0] for path in files):
            print(path)

    chosen = Templates(templates)
    results = verified(targets)
    documents = [Document(result) for result in results]
    format = format or (None if errata and not fragment else Format.TEX)
    files = errata_files(documents, chosen) if errata else {}
    if format == Format.HTML:
        files |= html_files(documents, chosen)
    elif format == Format.MD:
        files |= {path: text for document in documents for path, text in markdown_files(document, chosen).items()}
    elif format:
        appendices = [tex_files(document, chosen, fragment) for document in documents]
        files |= {path: content for appendix in appendices for path, content in appendix.items()}
    if format == Format.PDF:
        try:
            find_pdflatex()
        except InputError:
            write(files)
            raise
        for appendix in appendices:
            (path, source), *figures = appendix.items()
            files[path.with_suffix(".pdf")] = compiled(str(source), dict(figures), path.name).pdf
    write(files)
    surprises = [
        f"{result.key}:{claim.id}: {claim.surprise}" for result in results for claim in result if claim.surprise
    ]
    if surprises:
        console(stderr=True).print("\n".join(surprises), soft_wrap=True)
        raise typer.Exit(1)
