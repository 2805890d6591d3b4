"""Manuscripts from Python: their findings, their pages, and the modules that are drafted from them."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from symgrind.library.verifying import verify
from symgrind.manuscript.findings import Scan
from symgrind.manuscript.page import page
from symgrind.manuscript.scanning import READING_SECONDS, scan_files
from symgrind.manuscript.starter import module_from, step_at
from symgrind.model.errors import InputError, Place
from symgrind.running.workers import Lost, call

_NO_STEP = ("assumed", "unchecked")
_ROUNDS = 4
_STEP_SECONDS = 10


def scan(path: str | os.PathLike[str], *, timeout: float = 10, jobs: int | None = None) -> Scan:
    """Find the mistakes in a manuscript, or in all those of a folder. `timeout` is in seconds, for each link.

    The result has `findings`, `queries`, `equations`, `warnings`, and the counts `formulas`, `read` and `checked`.
    A file that cannot be scanned raises InputError; in a folder it is a warning, unless no file can be.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a manuscript or a folder, not {type(path).__name__}")
    scans = scan_files([Path(path)], timeout, jobs)
    if all(part.error for part in scans):
        raise InputError(str(scans[0].error))
    return Scan.joined(str(path), scans) if Path(path).is_dir() else scans[0]


def manuscript_pages(paths: Sequence[Path]) -> dict[Path, str]:
    """For `symgrind report`: the name and text of a page for each manuscript."""
    return {Path(f"{path.stem}.html"): page(scan(path)) for path in paths}


def drafted(name: str, path: Path) -> tuple[str, int, int, int]:
    """A module that verifies, and how many equations it states, only lists, and derives.

    Each step that the scan found is tried, and one that `verify` does not prove is left out.
    """
    unproved: frozenset[str] = frozenset()
    for rounds in count(1):
        try:
            text, stated, listed = call(module_from, name, path.absolute(), unproved, timeout=READING_SECONDS)
        except Lost as error:
            raise InputError(f"could not be read: {error}", Place(str(path))) from None
        proved, dropped = _tried(name, text, is_last=rounds >= _ROUNDS)
        if dropped <= unproved:
            break
        unproved |= dropped
    return text, stated, listed, proved


def _tried(name: str, text: str, is_last: bool) -> tuple[int, set[str]]:
    """How many of a module's steps `verify` proves, and the ids or labels of those to leave out."""
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, f"{name}.py")
        module.write_text(text, encoding="utf-8")
        try:
            results = [one for one in verify(module, timeout=_STEP_SECONDS) if one.claim.kind not in _NO_STEP]
        except InputError as error:
            if label := step_at(text, (error.place and error.place.line) or 0):
                return 0, {label}
            raise
    failing = {one.claim for one in results if not one.verdict.holds}
    first = {claim for claim in failing if failing.isdisjoint(claim.premises)}  # the rest may only inherit
    return len(results) - len(failing), {claim.id for claim in (failing if is_last else first or failing)}
