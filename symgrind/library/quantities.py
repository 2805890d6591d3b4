"""A quantity, from the words with which a module declares it."""

import math
import re
from typing import Any

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.model.quantity import About, Quantity
from symgrind.read.plain import parse_expression
from symgrind.read.units import read_unit

_NAMED = {"real": "(-oo, oo)", "positive": "(0, oo)", "nonnegative": "[0, oo)", "negative": "(-oo, 0)"}
_INTERVAL = re.compile(r"\s*([(\[])([^,]+),([^,]+)([)\]])\s*")


def new_quantity(
    paper: str, name: str, latex: str | None, unit: str | None, meaning: str, domain: str, typical: Any, integer: bool
) -> Quantity:
    if not isinstance(name, str) or not re.fullmatch(r"[^\W\d_]\w*", name):
        raise InputError(f"{name!r} cannot name a quantity; use letters, digits and _, as in 'wheel_speed'")
    size = None if unit is None else read_unit(unit)
    if size and size.offset:
        raise InputError(f"{unit} does not start at zero, so formulas cannot use it; declare {name} in K")
    scale = size.scale if size else sp.S.One
    coherent = unit
    if size and scale != 1:
        coherent = str(size.dimension) if size.dimension.powers or not scale.has(sp.pi) else "rad"
    span = _interval(domain, scale)
    usual = None if typical is None else _typical(typical, scale, span)
    return Quantity(
        name, About(paper, latex or sp.latex(sp.Symbol(name)), coherent, unit, meaning, span, usual, integer)
    )


def _interval(domain: str, scale: sp.Expr) -> sp.Interval:
    found = isinstance(domain, str) and _INTERVAL.fullmatch(_NAMED.get(domain, domain))
    if found:
        low, high = (parse_expression(end).doit() * scale for end in (found[2], found[3]))
        if low.is_comparable and high.is_comparable and low < high:
            return sp.Interval(low, high, found[1] == "(", found[4] == ")")
    raise InputError(f"cannot use the domain {domain!r}; write {', '.join(map(repr, _NAMED))}, or like '[0, pi/2)'")


def _typical(typical: Any, scale: sp.Expr, domain: sp.Interval) -> tuple[float, float]:
    if not isinstance(typical, tuple | list) or len(typical) != 2:
        raise InputError("typical is a pair of numbers, such as (1e-5, 2e-3)")
    low, high = (finite_number(end) * float(scale) for end in typical)
    if not float(domain.inf) - 1e-12 * abs(low) <= low < high <= float(domain.sup) + 1e-12 * abs(high):
        raise InputError(f"the typical range {tuple(typical)} must rise, and lie inside the domain")
    return low, high


def finite_number(value: Any) -> float:
    try:
        if not isinstance(value, str) and math.isfinite(number := float(value)):
            return number
    except (TypeError, ValueError):
        pass
    raise InputError(f"expected a finite number, not {value!r}")
