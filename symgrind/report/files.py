"""The files of each format, by their paths inside the output folder. Nothing here writes to it."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from markupsafe import Markup

from symgrind.model.errors import InputError
from symgrind.report.causes import SEVERITIES
from symgrind.report.document import Document, Plate
from symgrind.report.ledger import ledger
from symgrind.report.markup import Html, Markdown, Tex
from symgrind.report.templates import Templates
from symgrind.report.word import word_file

Files = dict[Path, str | bytes]

# The width of the text in ems: of the full report, of a standard 12 pt article, and of a page in a browser;
# of an appendix or a brief, and of one column of a journal.
_APPENDIX, _MANUSCRIPT, _SCREEN, _ARTICLE, _COLUMN = 42, 33, 42, 45, 25


def tex_files(document: Document, templates: Templates, fragment: bool = False, style: str = "full") -> Files:
    """The .tex file comes first, and then what it needs."""
    if style == "full":
        name, room = ("fragment.tex", _MANUSCRIPT) if fragment else ("appendix.tex", _APPENDIX)
        paths, figures = _figures(document, "pdf")
        context: dict[str, Any] = {"files": paths}
    else:
        name, room = ("article-fragment.tex", _COLUMN) if fragment else ("article.tex", _ARTICLE)
        figures, context = {}, {"article": document.article(style)}
    tex = Tex(room, document.name)
    files: Files = {
        Path(f"{document.name}{'-fragment' * fragment}.tex"): templates.fill(name, tex, paper=document, **context)
    }
    if fragment:  # the package serves every style, even if a user's template of it knows only the full one
        files[Path("symgrind.sty")] = templates.fill("symgrind.sty", tex) + templates.fill("prose.tex", tex)
    return files | figures


def html_files(documents: Sequence[Document], templates: Templates, style: str = "full") -> Files:
    """Only whole papers in the full style have an index."""
    _keep_free("index", documents)
    files: Files = {}
    for document in documents:
        name, context = (
            ("paper.html", {}) if style == "full" else ("article.html", {"article": document.article(style)})
        )
        files[Path(f"{document.name}.html")] = templates.fill(name, Html(_SCREEN), paper=document, svg=_svg, **context)
    if all(document.name == document.key for document in documents):
        files[Path("index.html")] = templates.fill("index.html", Html(_SCREEN), papers=documents)
    return files


def markdown_files(document: Document, templates: Templates, style: str = "full") -> Files:
    _keep_free("errata", [document])
    path = Path(f"{document.name}.md")
    if style != "full":
        return {path: templates.fill("article.md", Markdown(_SCREEN), paper=document, article=document.article(style))}
    paths, figures = _figures(document, "svg")
    return {path: templates.fill("paper.md", Markdown(_SCREEN, document.key), paper=document, files=paths), **figures}


def word_files(document: Document, templates: Templates, style: str = "full") -> Files:
    article = ledger(document) if style == "full" else document.article(style)
    heading = (document.title, document.authors, document.source)
    return {Path(f"{document.name}.docx"): word_file(article, heading, templates.verbatim("word-styles.xml"))}


def errata_files(documents: Sequence[Document], templates: Templates) -> Files:
    text = templates.fill("errata.md", Markdown(_SCREEN), papers=documents, severities=SEVERITIES)
    return {Path("errata.md"): text}


def _keep_free(name: str, documents: Sequence[Document]) -> None:
    if any(document.name.lower() == name for document in documents):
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
