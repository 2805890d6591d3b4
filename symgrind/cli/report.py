"""`symgrind report`: appendices, briefs, web pages and lists of errata."""

from __future__ import annotations

import re
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from symgrind.cli.terminal import Targets, console, verified
from symgrind.model.errors import InputError

if TYPE_CHECKING:
    from symgrind.model.results import PaperResult
    from symgrind.report.document import Document

_MANUSCRIPTS = (".tex", ".ltx", ".md", ".markdown", ".qmd", ".rmd", ".myst", ".rst", ".ipynb", ".docx")


class Format(StrEnum):
    TEX = "tex"
    PDF = "pdf"
    HTML = "html"
    MD = "md"
    DOCX = "docx"


class Style(StrEnum):
    FULL = "full"
    APPENDIX = "appendix"
    BRIEF = "brief"


def report(
    targets: Targets = None,
    format: Annotated[Format | None, typer.Option("--format", help="Default: tex.")] = None,
    style: Annotated[
        Style, typer.Option(help="full: all the evidence. appendix: the derivations. brief: the findings.")
    ] = Style.FULL,
    only: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Just this result, and what it rests on. May be repeated.")
    ] = None,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="Where to write.")] = Path("reports"),
    fragment: Annotated[bool, typer.Option("--fragment", help="Write LaTeX to \\input into a manuscript.")] = False,
    errata: Annotated[bool, typer.Option("--errata", help="Write errata.md, the findings of all targets.")] = False,
    templates: Annotated[Path | None, typer.Option(metavar="DIR", help="Jinja templates to use first.")] = None,
) -> None:
    """Write each paper's derivations and verdicts as a document."""
    if fragment and format not in (None, Format.TEX):
        raise InputError(f"a fragment is LaTeX; leave out --fragment, or --format {format}")
    names = [name.strip() for option in only or () for name in option.split(",")]
    if names and (len(targets or ()) != 1 or errata):
        raise InputError("--only chooses results of one paper; name one target, and leave out --errata")
    from symgrind.model.output import write_generated
    from symgrind.report.files import Files, errata_files, html_files, markdown_files, tex_files, word_files
    from symgrind.report.pdflatex import compiled, find_pdflatex
    from symgrind.report.templates import Templates

    def write(files: Files) -> None:
        write_generated({output / path: content for path, content in files.items()})
        for path in dict.fromkeys(output / path.parts[0] for path in files):
            print(path)

    if manuscripts := [Path(target) for target in targets or () if Path(target).suffix.lower() in _MANUSCRIPTS]:
        is_plain = format in (None, Format.HTML) and style == Style.FULL and not (fragment or errata or names)
        if len(manuscripts) < len(targets or ()) or not is_plain:
            raise InputError("a manuscript gets a web page of its own; name only manuscripts, and no option but -o")
        from symgrind.library.scanning import manuscript_pages

        write(dict(manuscript_pages(manuscripts)))
        return
    chosen = Templates(templates)
    results = verified(targets)
    documents = [_document(result, style, names) for result in results]
    format = format or (None if errata and not fragment and style == Style.FULL else Format.TEX)
    files = errata_files(documents, chosen) if errata else {}
    if format == Format.HTML:
        files |= html_files(documents, chosen, style)
    elif format in (Format.MD, Format.DOCX):
        make = markdown_files if format == Format.MD else word_files
        files |= {path: text for document in documents for path, text in make(document, chosen, style).items()}
    elif format:
        appendices = [tex_files(document, chosen, fragment, style) for document in documents]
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
    if surprises := [f"{one.key}:{id}: {surprise}" for one in documents for id, surprise in one.surprises.items()]:
        console(stderr=True).print("\n".join(surprises), soft_wrap=True)
        raise typer.Exit(1)


def _document(result: PaperResult, style: Style, names: list[str]) -> Document:
    """Each style and each choice has files of its own: KEY-appendix-eq13."""
    from symgrind.report.document import Document
    from symgrind.report.selection import named

    chosen = named(result.paper, names)
    ids = dict.fromkeys(claim.ref.replace(":", "") if claim.ref.startswith("table:") else claim.id for claim in chosen)
    parts = [result.key, *[style.value] * (style != Style.FULL), *list(ids)[:3], *["etc"] * (len(ids) > 3)]
    return Document(result, chosen, re.sub(r"[^\w.-]", "_", "-".join(parts)))
