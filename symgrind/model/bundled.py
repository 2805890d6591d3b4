"""Where the papers and templates that ship with symgrind are, and where its cache is."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def bundled(folder: str) -> Path:
    """Find `derivations`, `codegen/templates` or `reports/templates`: in the checkout, or inside an installed wheel."""
    installed = PACKAGE / "_bundled"
    return (installed if installed.is_dir() else PACKAGE.parent) / folder


def cache_folder() -> Path:
    """The folder for results and compiled functions. It may not exist, and may be deleted at any time."""
    if chosen := os.environ.get("SYMGRIND_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "symgrind"
