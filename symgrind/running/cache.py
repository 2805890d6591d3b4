"""Results kept between runs, under keys that are made of formulas."""

from __future__ import annotations

import dataclasses
import hashlib
import pickle
from functools import lru_cache
from typing import Any

import sympy as sp

from symgrind.model.quantity import Quantity
from symgrind.model.storage import key_for, read_entry, write_entry
from symgrind.running.pickling import dumps


def fingerprint(*items: Any) -> str:
    return key_for(_spelled(items))


def recall(key: str) -> Any:
    """What was stored under the key, or None."""
    data = read_entry(key)
    return data and pickle.loads(data)


def store(key: str, value: Any) -> None:
    write_entry(key, dumps(value))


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
    if isinstance(expr, Quantity):
        content = f"{expr.name},{expr.about!r}"
    else:
        content = ",".join(map(_tree, expr.args)) if expr.args else repr(expr._hashable_content())
    return hashlib.sha256(f"{type(expr).__name__}({content})".encode(errors="surrogatepass")).hexdigest()[:32]
