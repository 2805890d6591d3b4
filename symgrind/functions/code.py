"""How a function is computed in doubles, and the other forms in which it keeps its digits."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy as sp

Formula = Callable[..., Any]


class Series(NamedTuple):
    """f(u) = f(centre) + Σ coefficient(n)*w**n from n = 1, where w = u - centre. Its non-zero terms never grow."""

    coefficient: Callable[[int], sp.Expr]
    reach: float  # the series serves for smaller w; for larger w, taking its first terms off `total` costs few digits
    total: Formula | None = None  # its sum as a formula in w, if that is not f(w)
    centre: Any = 0
    variable: Formula | None = None  # w as a formula in u, if the centre is a branch point; then w is never negative


class Scaled(NamedTuple):
    """A companion g of the function f, that stays within the range of doubles where f or its variable does not."""

    meaning: Formula  # g in terms of f
    restored: Formula  # f in terms of g, for a large variable: it takes g, and then the arguments of f
    code: Code


@dataclass(frozen=True, eq=False)
class Code:
    """In a spelling, {0}, {1}, ... stand for the arguments. It is None if the language has no such function."""

    numpy: str | None = None  # `special` is SciPy's
    python: str | None = None  # for one float; it may raise where NumPy gives NaN or infinity
    c: str | None = None
    matlab: str | None = None
    cost: int = 12  # in multiplications
    exceeds: bool = False  # whether the spellings give numbers outside the function's domain too
    formula: Formula | None = None  # in place of spellings; it may give None for parameters that it does not serve

    # f(u) - f(v) = scale*g(rate*(u - v)), where g is the sum of a series. From u and v: scale, g's function, rate.
    difference: Callable[[sp.Expr, sp.Expr], tuple[Any, str, Any]] | None = None
    series: Series | None = None
    # Equal formulas that are better near a point of the variable, which may be infinite. Parity gives the mirror image.
    near: Mapping[Any, Formula] = field(default_factory=dict)
    scaled: Scaled | None = None


def elementary(name: str, partial: bool = False, **fields: Any) -> Code:
    """A function of one argument that C, Python and MATLAB call alike. It is `partial` if it is not always real."""
    numpy, call = f"arc{name[1:]}" if name[0] == "a" else name, f"{name}({{0}})"
    return Code(f"np.{numpy}({{0}})", f"math.{call}", call, f"real_only({call})" if partial else call, **fields)


def special(scipy: str, matlab: str | None = None, c: str | None = None, **fields: Any) -> Code:
    """A function of SciPy's. Python's `math` has those that C has."""
    python = f"math.{c.replace('tgamma', 'gamma')}" if c else f"float({scipy})"
    return Code(scipy, python, c, matlab, **{"cost": 30 if c else 60, **fields})


def odd_series(size: Callable[[int], sp.Expr], sign: int, reach: float) -> Series:
    """With terms of this size for each odd n, which alternate if `sign` is -1."""
    return Series(lambda n: sign ** (n // 2) * size(n) if n % 2 else sp.S.Zero, reach)
