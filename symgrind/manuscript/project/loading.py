"""The one way in: a file of any format as a `Source`, and the manuscripts of a folder."""

from __future__ import annotations

from pathlib import Path

from symgrind.manuscript.project.books import join_book
from symgrind.manuscript.project.folders import MARKUP, OFFICE, TEX, files_in, is_root, roots_above
from symgrind.manuscript.project.macros import Expander
from symgrind.manuscript.project.notebook import markdown_cells
from symgrind.manuscript.project.source import Source, origins_of, text_of
from symgrind.manuscript.project.tex import Document
from symgrind.manuscript.project.word import from_word
from symgrind.model.errors import InputError, Place
from symgrind.read.files import encoding_of

_SAVE_AS = "open it in Word or LibreOffice, save it as .docx, and scan that"
_CONVERSIONS = {
    ".pdf": "this is a PDF; scan its LaTeX source, or convert it to Markdown with a tool that reads formulas "
    "(such as marker or nougat)",
    ".doc": f"this is an old or encrypted Word file; {_SAVE_AS}",
    **dict.fromkeys((".odt", ".rtf"), f"this office format is not read; {_SAVE_AS}"),
}
_SIGNATURES = {b"%PDF": ".pdf", b"PK\x03\x04": ".docx", b"\xd0\xcf\x11\xe0": ".doc", b"{\\rtf": ".rtf"}


def load(path: Path, is_stray: bool = False) -> Source:
    """`is_stray` says that no root file includes this one, which saves looking."""
    kind = _kind_of(path)
    if kind in _CONVERSIONS:
        raise InputError(_CONVERSIONS[kind], Place(str(path)))
    if kind == ".docx":
        return from_word(path)
    text, origins = markdown_cells(path) if kind == ".ipynb" else (text := text_of(path), origins_of(path, text))
    if kind in TEX or (kind not in MARKUP and text.lstrip().startswith(r"\documentclass")):
        source = _tex(path, is_stray)
    else:
        if kind == ".rst":  # each parser takes a tenth of a second to load
            from symgrind.manuscript.project.rst import from_rst as parsed
        else:
            from symgrind.manuscript.project.markdown import from_markdown as parsed
        source, expander = parsed(text, origins), Expander()
        join_book(path, source, expander)
        source.text = expander.expanded(source.text, source.origins)
    if kind != ".ipynb" and not (encoding := encoding_of(path.read_bytes())).startswith("utf"):
        source.warnings.insert(0, f"{path}: not Unicode, so it is read as {encoding.upper().replace('CP', 'Windows-')}")
    return source


def _kind_of(path: Path) -> str:
    if path.exists() and not path.is_file():
        raise InputError("this is not a file; name a .tex, .md, .rst, .ipynb or .docx file", Place(str(path)))
    try:
        with path.open("rb") as file:
            start = file.read(8)
    except OSError:
        return ""  # reading it will say why
    signed = (kind for mark, kind in _SIGNATURES.items() if start.startswith(mark))
    return ".odt" if path.suffix.lower() == ".odt" else next(signed, path.suffix.lower())


def _tex(path: Path, is_stray: bool) -> Source:
    """A chapter is read within the book that includes it, or else with the preamble of the nearest."""
    roots = [] if is_root(path) else roots_above(path)
    for root in () if is_stray else roots:
        if (source := _within(root, path)) is not None:
            return source
    document = Document(path)
    if roots:
        try:
            document = Document(roots[0])
            document.read(roots[0], only_preamble=True)
        except InputError:  # the fault of another file
            document = Document(path)
        document.source.warnings.clear()
        document.source.is_complete = False
    return document.finished(document.read(path))


def _within(root: Path, chapter: Path) -> Source | None:
    document = Document(root)
    try:
        source = document.finished(document.read(root))
    except InputError:
        return None
    if chapter.resolve() not in document.files:
        return None
    own = {name for name in {origin.file for origin in source.origins} if Path(name).resolve() == chapter.resolve()}
    lines = [n for n, origin in enumerate(source.origins) if origin.file in own]
    if not lines:
        return None
    starts = [0, *source.breaks, len(source.text) + 1]
    source.focus = starts[lines[0]], starts[lines[-1] + 1]
    source.origins = [o._replace(file=str(chapter)) if o.file in own else o for o in source.origins]
    source.silenced = {o._replace(file=str(chapter)) if o.file in own else o for o in source.silenced}
    source.warnings = [warning for warning in source.warnings if warning.startswith(tuple(own))]
    return source


def manuscripts_in(folder: Path) -> list[Path]:
    """The root files, and then all that none of them includes."""
    files = list(files_in(folder, TEX + MARKUP + OFFICE))
    roots = [file for file in files if file.suffix.lower() in TEX and is_root(file)]
    included: set[Path] = set()
    for root in roots:
        document = Document(root)
        try:
            document.read(root)
        except InputError:  # scanning it will say why
            continue
        included |= document.files - {root.resolve()}
    found = [file for file in dict.fromkeys(roots + files) if file.resolve() not in included]
    if not found:
        raise InputError("there is no .tex, .md, .qmd, .Rmd, .rst, .ipynb or .docx file here", Place(str(folder)))
    return found
