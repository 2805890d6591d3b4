"""Finding and running pandoc, which reads and writes Word files."""

from __future__ import annotations

import importlib.util
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from symgrind.model.errors import InputError, Place

_SECONDS = 120


def find_pandoc() -> str:
    """The pandoc that the `word` extra installs, or else the one on the PATH."""
    package = importlib.util.find_spec("pypandoc")
    beside = str(Path(package.origin).with_name("files")) if package and package.origin else None
    if program := (beside and shutil.which("pandoc", path=beside)) or shutil.which("pandoc"):
        return program
    raise InputError('Word files need pandoc, which was not found; install it with: pip install "symgrind[word]"')


def pandoc(arguments: Sequence[str], source: bytes, name: str) -> tuple[bytes, str]:
    """What pandoc writes when it is given `source`, and its warnings. `name` is the file's, for messages.

    `pandoc(["--from=docx", "--to=json"], path.read_bytes(), str(path))` reads a Word file.
    """
    command = [find_pandoc(), *arguments, "--output=-"]
    try:
        run = subprocess.run(command, input=source, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(f"pandoc did not finish in {_SECONDS} s", Place(name)) from None
    except OSError as error:
        raise InputError(f"pandoc could not be run ({error.strerror}); install it again", Place(name)) from None
    warnings = run.stderr.decode(errors="replace").strip()
    if run.returncode:
        raise InputError(f"pandoc failed: {warnings.partition(chr(10))[0] or 'it gave no reason'}", Place(name))
    return run.stdout, warnings
