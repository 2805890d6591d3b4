"""Where a project ends, and which of its files are manuscripts."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from symgrind.model.errors import InputError, Place

TEX = (".tex", ".ltx", ".latex")
MARKUP = (".md", ".markdown", ".qmd", ".rmd", ".myst", ".rst", ".ipynb")
OFFICE = (".docx", ".doc", ".odt", ".rtf")
BOOK_FILES = ("_quarto.yml", "_toc.yml", "_bookdown.yml", "myst.yml", "conf.py")
MAX_FILES = 5000
_REPOSITORIES = (".git", ".hg", ".svn")
_GENERATED = {"_build", "_book", "_site", "_freeze", "_extensions", "node_modules", "venv", "site-packages"}
_LEVELS = 3  # above a file that is in no repository, in which its root file is looked for
_MAX_ROOTS = 20
_ROOT = re.compile(rb"^[^%\n]*\\begin\s*\{document\}", re.MULTILINE)
_CHILD = re.compile(rb"\\documentclass\s*(?:\[[^\]]*\])?\s*\{(?:subfiles|standalone)\}")


def _is_shared(folder: Path) -> bool:
    """Whether a folder holds everything, and so is no project."""
    everything = (Path(os.path.expanduser("~")), Path(tempfile.gettempdir()))
    return any(shared.resolve().is_relative_to(folder) for shared in everything) or folder == folder.parent


def repository_of(path: Path) -> Path | None:
    for folder in path.resolve().parents:
        if _is_shared(folder):
            break
        if any((folder / name).exists() for name in _REPOSITORIES):
            return folder
    return None


def folders_above(path: Path) -> list[Path]:
    """The file's folder, and those above it that may be of its project, spelled as the user spelled the path."""
    top, real = repository_of(path), path.resolve().parents
    count = real.index(top) + 1 if top else 1 + sum(not _is_shared(folder) for folder in real[1 : _LEVELS + 1])
    return [Path(os.path.normpath(path.parent.joinpath(*[".."] * level))) for level in range(count)]


def is_root(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(1_000_000).replace(b"\0", b"")
    except OSError:
        return False
    return b"{document}" in start and bool(_ROOT.search(start)) and not _CHILD.search(start)


def roots_above(path: Path) -> list[Path]:
    """The LaTeX documents of which this file may be a part, nearest first."""
    files = (file for folder in folders_above(path) for file in sorted(folder.glob("*.tex"))[:MAX_FILES])
    return [file for file in files if _is_plain(file) and is_root(file)][:_MAX_ROOTS]


def _is_plain(path: Path) -> bool:
    return path.is_file() and not path.is_symlink()


def book_of(path: Path) -> Path | None:
    """The file that configures the Quarto, Jupyter, bookdown or Sphinx book of which this is a part."""
    return next((f / name for f in folders_above(path) for name in BOOK_FILES if _is_plain(f / name)), None)


def files_in(folder: Path, suffixes: tuple[str, ...]) -> Iterator[Path]:
    """In order of their names. Hidden and generated folders are passed over, and links are not followed."""
    count = 0
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _GENERATED)
        for path in (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$"))):
            if path.suffix.lower() in suffixes and _is_plain(path):
                if (count := count + 1) > MAX_FILES:
                    raise InputError(f"over the limit of {MAX_FILES:,} files; scan a part of it", Place(str(folder)))
                yield path
