"""A paper's symbols."""

from __future__ import annotations

import pickle
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp


@dataclass(frozen=True)
class About:
    """What a paper says of a quantity. All values are in coherent SI units, and angles in radians."""

    paper: str
    latex: str
    unit: str | None  # coherent SI; "1" for a pure number; None if unknown
    printed_unit: str | None  # the unit of bare printed numbers, as declared
    meaning: str
    domain: sp.Interval  # where claims must hold
    typical: tuple[float, float] | None  # for plots, cross-checks and the accuracy of exports
    integer: bool


class Quantity(sp.Symbol):
    """A real symbol that carries its unit, domain and typography into every expression that uses it."""

    __slots__ = ("_identity", "about")
    about: About

    def __new__(cls, name: str, about: About) -> Quantity:
        low, high = about.domain.inf, about.domain.sup
        facts = {"integer": True} if about.integer else {"real": True}
        if low >= 0:
            facts["positive" if low > 0 or about.domain.left_open else "nonnegative"] = True
        elif high <= 0:
            facts["negative" if high < 0 or about.domain.right_open else "nonpositive"] = True
        self = sp.Symbol.__xnew__(cls, name, **facts)
        self.about = about
        self._identity = repr(about)
        return self

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.name, self._identity)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _unpacked, (_packed(self),)

    def _latex(self, printer: Any) -> str:
        return self.about.latex


# A paper's results name each quantity hundreds of times, and building one is slow.
@lru_cache(maxsize=4096)
def _packed(quantity: Quantity) -> bytes:
    return pickle.dumps((quantity.name, quantity.about))


@lru_cache(maxsize=4096)
def _unpacked(packed: bytes) -> Quantity:
    return Quantity(*pickle.loads(packed))
