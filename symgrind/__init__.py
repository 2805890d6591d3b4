"""Check the mathematics of engineering papers; generate appendices and numeric code from it."""

import re
from importlib import import_module
from pathlib import Path
from typing import Any

# The stub lists the public names, so type checkers see them. They load on first use, so `--help` needs no SymPy.
_STUB = Path(__file__).with_suffix(".pyi").read_text(encoding="utf-8")
_HOMES = {name: home for home, name in re.findall(r"^from (\S+) import (\w+)", _STUB, re.MULTILINE)}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'symgrind' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
