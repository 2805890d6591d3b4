"""Running pdflatex, in a folder of its own and with no shell escape."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from symgrind.model.errors import InputError
from symgrind.model.output import MARK

_INSTALL = "on Debian or Ubuntu: apt install texlive-latex-recommended texlive-lang-cyrillic lmodern cm-super-minimal"
_JOB = "appendix"
_SECONDS = 120
_MOST_RUNS = 4


@dataclass(frozen=True)
class Typeset:
    pdf: bytes
    log: str


def find_pdflatex() -> str:
    if not (program := shutil.which("pdflatex")):
        raise InputError(f"pdflatex was not found, so there is no PDF. Install TeX Live or MiKTeX; {_INSTALL}")
    return program


def compiled(source: str, files: Mapping[Path, str | bytes], name: str) -> Typeset:
    """`files` are those that the source includes, by relative path. `name` is for messages."""
    command = [find_pdflatex(), "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", f"{_JOB}.tex"]
    # The date is fixed so that two runs give the same PDF; TeX may write only inside its folder.
    environment = {"SOURCE_DATE_EPOCH": "0", **os.environ, "openout_any": "p", "max_print_line": "1000"}
    with tempfile.TemporaryDirectory(prefix="symgrind-") as folder:
        job = Path(folder, _JOB)
        for path, content in {**files, job.with_suffix(".tex"): source}.items():
            Path(folder, path).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, path).write_bytes(content.encode() if isinstance(content, str) else content)
        for _ in range(_MOST_RUNS):
            try:
                run = subprocess.run(
                    command,
                    cwd=folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=_SECONDS,
                )
            except (subprocess.TimeoutExpired, OSError) as error:
                cause = getattr(error, "strerror", f"no end after {_SECONDS} s")
                raise InputError(f"pdflatex failed on {name} ({cause}); try it on the output of --format tex") from None
            has_log = job.with_suffix(".log").exists()
            log = (job.with_suffix(".log").read_bytes() if has_log else run.stdout).decode(errors="replace")
            if run.returncode or not job.with_suffix(".pdf").exists():
                raise InputError(f"pdflatex failed on {name}: {_complaint(log)}")
            if "Rerun to get" not in log:
                break
        pdf = job.with_suffix(".pdf").read_bytes()
    return Typeset(pdf if MARK.encode() in pdf else pdf + f"%{MARK}\n".encode(), log)


def _complaint(log: str) -> str:
    error, line = re.search(r"^! ?(.*)", log, re.MULTILINE), re.search(r"^l\.(\d+)", log, re.MULTILINE)
    cause = error[1].rstrip(". ") if error else "it made no PDF"
    if re.search("not found|not loadable|Cyrillic", cause):
        return f"{cause}. Install what is missing; {_INSTALL}"
    return f"{cause}{f', at line {line[1]}' if line else ''}; --format tex writes the file"
