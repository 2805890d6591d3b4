"""Pickling that keeps expressions as written. SymPy's own would evaluate them on the way back in."""

import io
import pickle
from typing import Any

import sympy as sp

_EVALUATING = (sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Max, sp.Min, sp.core.relational.Relational)


class _Pickler(pickle.Pickler):
    def reducer_override(self, item: Any) -> Any:
        if isinstance(item, sp.core.function.AppliedUndef):
            return _call_of_unknown, (item.name, item.args)
        if isinstance(item, _EVALUATING):
            return _unevaluated, (type(item), item.args)
        return NotImplemented


def _unevaluated(kind: type, args: tuple[sp.Basic, ...]) -> sp.Basic:
    return kind(*args, evaluate=False)


def _call_of_unknown(name: str, args: tuple[sp.Basic, ...]) -> sp.Basic:
    return sp.Function(name)(*args)


def dumps(item: Any) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer, pickle.HIGHEST_PROTOCOL).dump(item)
    return buffer.getvalue()
