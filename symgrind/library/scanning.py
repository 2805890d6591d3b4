"""`symgrind.scan`: the command of that name, from Python."""

from __future__ import annotations

import os
from pathlib import Path

from symgrind.manuscript.findings import Scan
from symgrind.manuscript.scanning import scan_files
from symgrind.model.errors import InputError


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
