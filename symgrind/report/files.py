"""The files of each format, by their paths inside the output folder. Nothing here writes to it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from markupsafe import Markup

from symgrind.model.errors import InputError
from symgrind.report.document import Document, Plate
from symgrind.report.findings import SEVERITIES
from symgrind.report.markup import Html, Markdown, Tex
from symgrind.report.templates import Templates

Files = dict[Path, str | bytes]

# The width of the text in ems: of the appendix, of a standard 12 pt article, and of a page in a browser.
_APPENDIX, _MANUSCRIPT, _SCREEN = 42, 33, 42


def tex_files(document: Document, templates: Templates, fragment: bool = False) -> Files:
    """The .tex file comes first, and then what it needs."""
    name = "fragment.tex" if fragment else "appendix.tex"
    tex = Tex(_MANUSCRIPT if fragment else _APPENDIX, document.key)
    paths, figures = _figures(document, "pdf")
    files: Files = {
        Path(f"{document.key}{'-fragment' * fragment}.tex"): templates.fill(name, tex, paper=document, files=paths)
    }
    if fragment:
        files[Path("symgrind.sty")] = templates.fill("symgrind.sty", tex)
    return files | figures


def html_files(documents: Sequence[Document], templates: Templates) -> Files:
    _keep_free("index", documents)
    files: Files = {
        Path(f"{document.key}.html"): templates.fill("paper.html", Html(_SCREEN), paper=document, svg=_svg)
        for document in documents
    }
    return files | {Path("index.html"): templates.fill("index.html", Html(_SCREEN), papers=documents)}


def markdown_files(document: Document, templates: Templates) -> Files:
    _keep_free("errata", [document])
    paths, figures = _figures(document, "svg")
    text = templates.fill("paper.md", Markdown(_SCREEN, document.key), paper=document, files=paths)
    return {Path(f"{document.key}.md"): text, **figures}


def errata_files(documents: Sequence[Document], templates: Templates) -> Files:
    text = templates.fill("errata.md", Markdown(_SCREEN), papers=documents, severities=SEVERITIES)
    return {Path("errata.md"): text}


def _keep_free(name: str, documents: Sequence[Document]) -> None:
    if any(document.key.lower() == name for document in documents):
        raise InputError(f"the key {name!r} would clash with the report's own {name} file; give the paper another key")


def _svg(plate: Plate) -> Markup:
    from symgrind.report.plots import inline_svg

    return Markup(inline_svg(plate.figure, f"f{plate.number}"))


def _figures(document: Document, format: Literal["svg", "pdf"]) -> tuple[dict[int, Markup], Files]:
    """The path of each figure, by its number, and the files. Matplotlib is loaded only if there is one."""
    if not document.plates:
        return {}, {}
    from symgrind.report.plots import drawn

    paths = {plate.number: f"{document.key}-figures/{plate.figure.id}.{format}" for plate in document.plates}
    files: Files = {Path(paths[plate.number]): drawn(plate.figure, format) for plate in document.plates}
    return {number: Markup(path) for number, path in paths.items()}, files
