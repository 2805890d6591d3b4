"""Results kept between runs. An entry that is missing, damaged or cannot be written is simply computed again."""

from __future__ import annotations

import contextlib
import dataclasses
import hashlib
import os
import pickle
import sys
import uuid
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import flint
import mpmath
import sympy as sp

from symgrind.checker.wire import dumps
from symgrind.model.bundled import PACKAGE, cache_folder


def fingerprint(*items: Any) -> str:
    """A key that changes with the items, with any source file of symgrind, and with the libraries that it uses."""
    return hashlib.sha256(f"{_code()}{_spelled(items)}".encode(errors="surrogatepass")).hexdigest()


def recall(key: str) -> Any:
    """What was stored under the key, or None."""
    try:
        data = _path(key).read_bytes()
        return pickle.loads(data[32:]) if data[:32] == _seal(key, data[32:]) else None
    except Exception:  # whatever is wrong with an entry, it is only a miss
        return None


def store(key: str, value: Any) -> None:
    """An entry appears whole or not at all, so runs may share the cache."""
    data, path = dumps(value), _path(key)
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


@cache
def _code() -> str:
    digest = hashlib.sha256(repr((sys.version, sp.__version__, mpmath.__version__, flint.__version__)).encode())
    for file in sorted(PACKAGE.rglob("*.py")):
        digest.update(file.read_bytes())
    return digest.hexdigest()


def _spelled(item: Any) -> str:
    if isinstance(item, sp.Basic):
        return _tree(item)
    if dataclasses.is_dataclass(item):
        return type(item).__name__ + _spelled([getattr(item, field.name) for field in dataclasses.fields(item)])
    if isinstance(item, tuple | list | dict):
        return f"({','.join(map(_spelled, item.items() if isinstance(item, dict) else item))})"
    return f"{item.__module__}.{item.__qualname__}" if callable(item) else repr(item)


@lru_cache(maxsize=20_000)
def _tree(expr: sp.Basic) -> str:
    content = ",".join(map(_tree, expr.args)) if expr.args else repr(expr._hashable_content())
    return hashlib.sha256(f"{type(expr).__name__}({content})".encode(errors="surrogatepass")).hexdigest()[:32]
