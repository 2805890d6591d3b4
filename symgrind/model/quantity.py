"""A paper's symbols."""

from __future__ import annotations

import pickle
import uuid
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import sympy as sp

from symgrind.model.errors import InputError

# What a unit leaves open. A turn is an angle of 2π in P = Tω, and a count of 1 in v = πDn.
# A temperature in °C is a level, 273.15 K above its number, in pV = nRT, and a difference in Q = mcΔT.
Sense = Literal["angle", "count", "level", "difference"]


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
    scale: sp.Expr = sp.S.One  # a bare number x stands for x*scale + offset
    offset: sp.Expr = sp.S.Zero
    sense: Sense | None = None
    is_complex: bool = False  # if so, its domain is the whole plane, and `domain` is the real line


@dataclass(frozen=True)
class Unsettled:
    """A quantity whose unit has two senses, before the paper's formulas have been asked which is meant."""

    senses: Mapping[Sense, About]
    formulas: Callable[[], Iterable[Any]]  # those that the paper has assumed so far
    decide: Callable[[Quantity], None]


class Quantity(sp.Symbol):
    """A symbol that carries its unit, domain and typography into every expression. It is real, unless complex.

    One whose unit has two senses is settled once, when `about` is first needed. Until then it equals only itself,
    so that SymPy's cache cannot hand back its twin from a paper with other formulas.
    """

    __slots__ = ("_identity", "declared", "unsettled")
    declared: About  # as `about`, but in either sense while that is open
    unsettled: Unsettled | None

    def __new__(cls, name: str, about: About, unsettled: Unsettled | None = None) -> Quantity:
        first, *others = (_facts(each) for each in (about, *(unsettled.senses.values() if unsettled else ())))
        self = sp.Symbol.__xnew__(cls, name, **dict.fromkeys(first.intersection(*others), True))
        self.declared, self.unsettled = about, unsettled
        self._identity = uuid.uuid4().hex if unsettled else repr(about)
        self._mhash = hash((name, about.paper, about.latex))
        return self

    @property
    def about(self) -> About:
        if self.unsettled:
            self.unsettled.decide(self)
        return self.declared

    def settle(self, sense: Sense) -> None:
        if self.unsettled:
            self.declared = self.unsettled.senses[sense]
            self._identity, self.unsettled = repr(self.declared), None

    def __call__(self, *variables: Any) -> sp.Expr:
        if not variables or not all(isinstance(variable, Quantity) for variable in variables):
            raise InputError(
                f"{self.name}(...) only shows which quantities {self.name} depends on. For a product write "
                f"{self.name}*(...); for a value at a point, use substitute(claim, {{x: 0}}), or at= in solve_ode"
            )
        return Dependent(self, *variables)

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.name, self._identity)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _unpacked, (_packed(self),)

    def _latex(self, printer: Any) -> str:
        return self.declared.latex


class Dependent(sp.Function):
    """y(x) as typed in a module: SymPy then leaves y(x).diff(x) standing. It is read as the quantity y."""

    def _sympystr(self, printer: Any) -> str:
        return f"{self.args[0]}({', '.join(map(str, self.args[1:]))})"


def without_arguments(expr: sp.Basic) -> sp.Basic:
    """With y for each y(x)."""
    applied = expr.atoms(Dependent)
    if applied and (expr.has(sp.Subs) or not all(isinstance(a, Quantity) for f in applied for a in f.args)):
        raise InputError("a quantity has no value at a point; use substitute(claim, {x: 0}), or at= in solve_ode")
    return expr.xreplace({function: function.args[0] for function in applied}) if applied else expr


def _facts(about: About) -> set[str]:
    if about.is_complex:
        return {"complex"}
    low, high = about.domain.inf, about.domain.sup
    facts = {"integer" if about.integer else "real"}
    if low >= 0:
        facts.add("positive" if low > 0 or about.domain.left_open else "nonnegative")
    elif high <= 0:
        facts.add("negative" if high < 0 or about.domain.right_open else "nonpositive")
    return facts


# A paper's results name each quantity hundreds of times, and building one is slow.
@lru_cache(maxsize=4096)
def _packed(quantity: Quantity) -> bytes:
    return pickle.dumps((quantity.name, quantity.about))


@lru_cache(maxsize=4096)
def _unpacked(packed: bytes) -> Quantity:
    return Quantity(*pickle.loads(packed))
