"""What a chapter in Markdown or reStructuredText takes from its book: labels, and MathJax macros."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import islice
from pathlib import Path

from symgrind.manuscript.project.folders import MARKUP, book_of, files_in, repository_of
from symgrind.manuscript.project.macros import Expander
from symgrind.manuscript.project.notebook import MAX_NOTEBOOK
from symgrind.manuscript.project.source import Source, origins_of, text_of
from symgrind.model.errors import InputError
from symgrind.read.files import read_text

_LABEL = re.compile(
    r"\\label\s*\{([^{}\s]+)\}|:(?:label|name):[ \t]*([^\n\\\"]*[^\s\\\"])|\{#([\w:.-]+)|\(\\+#([\w:.-]+)\)"
    r"|\$\$ *\(([\w:./-]+)\)"
)
_CHAPTER = re.compile(r"\bfile: *[\"']?([^\s\"']+)|([\w./-]+\.(?:qmd|Rmd|ipynb))\b")
# name: "body" or name: ["body", 2], in YAML or Python
_MACRO = re.compile(r"""["']?\\*(\w+)["']?\s*:\s*\[?\s*(r?)(["'])([^\n]*?\\[^\n]*?)\3\s*(?:,\s*(\d)\s*\])?""")
_PREAMBLES = ("preamble.tex", "_macros.tex", "macros.tex", "_macros.qmd", "macros.qmd", "_macros.md")
_NEIGHBOURS = 50


def join_book(path: Path, source: Source, expander: Expander) -> None:
    """With no book, the other files of the checkout, or else those beside this one, may still hold its labels."""
    configuration = book_of(path)
    top = configuration.parent if configuration else repository_of(path)
    beside = (file for file in path.parent.iterdir() if file.suffix.lower() in MARKUP and not file.is_symlink())
    if re.search(r"\{eq\}`|@eq-|\\(?:eq|@)?ref\b", source.text):
        try:
            for file in files_in(top, MARKUP) if top else islice(beside, _NEIGHBOURS):
                source.labels |= _labels(file, file.stat().st_mtime_ns) if file.is_file() else set()
        except InputError:  # too many to look through
            source.is_complete = False
    if configuration is None:
        return
    folder = configuration.parent
    chapters = [a or b for a, b in _CHAPTER.findall(re.sub("#.*", "", _text(configuration)))]
    if not all(any((folder / f"{name}{suffix}").is_file() for suffix in ("", *MARKUP)) for name in chapters):
        source.is_complete = False
    for file in (configuration, folder / "_config.yml", *(folder / name for name in _PREAMBLES)):
        text = _text(file)
        if settings := re.search(r"\b[Mm]acros[\"']?\s*[:=]", text):
            text = "\n".join(map(_definition, _MACRO.finditer(text, settings.end())))
        expander.expanded(text, origins_of(file, text))


def _text(path: Path) -> str:
    try:
        return text_of(path) if path.is_file() and not path.is_symlink() else ""
    except InputError:
        return ""


def _definition(found: re.Match[str]) -> str:
    body = found[4] if found[2] else found[4].replace("\\\\", "\\")
    count = found[5] or max(re.findall(r"#(\d)", body), default="0")
    return f"\\newcommand{{\\{found[1]}}}[{count}]{{{body}}}" if body.count("{") == body.count("}") else ""


@lru_cache(1024)
def _labels(path: Path, _changed: int) -> frozenset[str]:
    try:
        return frozenset("".join(groups) for groups in _LABEL.findall(read_text(path, MAX_NOTEBOOK)))
    except InputError:
        return frozenset()
