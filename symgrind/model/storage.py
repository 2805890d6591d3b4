"""The cache's files. An entry that is missing, damaged or cannot be written is simply computed again."""

from __future__ import annotations

import contextlib
import hashlib
import os
import sys
import uuid
from functools import cache
from importlib.metadata import version
from pathlib import Path

from symgrind.model.bundled import PACKAGE, cache_folder


def key_for(text: str) -> str:
    """A key that changes with the text, with any source file of symgrind, and with the libraries that it uses."""
    return hashlib.sha256(f"{software()}{text}".encode(errors="surrogatepass")).hexdigest()


@cache
def software() -> str:
    return repr((sys.version, *map(version, ("sympy", "mpmath", "python-flint")), digest_of(PACKAGE)))


def digest_of(folder: Path) -> str:
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in sorted(folder.rglob("*.py")))).hexdigest()


def read_entry(key: str) -> bytes | None:
    try:
        data = _path(key).read_bytes()
    except OSError:
        return None
    return data[32:] if data[:32] == _seal(key, data[32:]) else None


def write_entry(key: str, data: bytes) -> None:
    """An entry appears whole or not at all, so runs may share the cache."""
    path = _path(key)
    draft = path.with_name(f".{uuid.uuid4().hex}")
    with contextlib.suppress(OSError):
        try:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            draft.write_bytes(_seal(key, data) + data)
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)


def _path(key: str) -> Path:
    return cache_folder() / "results" / key


def _seal(key: str, data: bytes) -> bytes:
    return hashlib.sha256(key.encode() + data).digest()
