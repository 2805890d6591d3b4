"""A quantity, from the words with which a module declares it."""

import math
import re
from collections.abc import Iterable
from typing import Any

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.errors import InputError
from symgrind.model.quantity import About, Quantity, Sense, Unsettled
from symgrind.read.plain import parse_expression
from symgrind.read.senses import assumptions, coherent, decide, senses_of, size_of
from symgrind.read.units import read_unit, respelled

_NAMED = {
    "real": "(-oo, oo)",
    "complex": "(-oo, oo)",
    "positive": "(0, oo)",
    "nonnegative": "[0, oo)",
    "negative": "(-oo, 0)",
}
_INTERVAL = re.compile(r"\s*([(\[])([^,]+),([^,]+)([)\]])\s*")


def new_quantity(
    paper: str,
    name: str,
    latex: str | None,
    unit: str | None,
    meaning: str,
    domain: str,
    typical: Any,
    integer: bool,
    claims: Iterable[Claim] = (),
) -> Quantity:
    """`claims` is a view of the paper's, present and to come. They show which sense a unit such as rpm has."""
    if not isinstance(name, str) or not re.fullmatch(r"[^\W\d_]\w*", name):
        raise InputError(f"{name!r} cannot name a quantity; use letters, digits and _, as in 'wheel_speed'")
    if domain == "complex" and integer:
        raise InputError(f"{name} cannot be both complex and an integer; leave one out")
    size, symbol = read_unit("1" if unit is None else unit), latex or sp.latex(sp.Symbol(name))

    def about(sense: Sense | None) -> About:
        scale, offset = size_of(size, sense)
        span = _interval(domain, scale, offset)
        usual = None if typical is None else _typical(typical, scale, offset, span)
        inner = unit and _coherent(unit, sense)
        return About(
            paper, symbol, inner, unit, meaning, span, usual, integer, scale, offset, sense, domain == "complex"
        )

    senses = {sense: about(sense) for sense in senses_of(size)}
    first = next(iter(senses.values()), None) or about(None)
    return Quantity(name, first, Unsettled(senses, lambda: assumptions(claims), decide) if len(senses) > 1 else None)


def _coherent(text: str, sense: Sense | None) -> str:
    """As declared if that is coherent, in a spelling that other programs read rightly too."""
    unit = read_unit(text)
    if unit.scale != 1 or unit.offset:
        return coherent(unit, sense if unit.turns else None)
    plain = respelled(text)
    return text if set(re.findall(r"[^\W\d]+|[·⋅]", text)) == set(re.findall(r"[^\W\d]+", plain)) else plain


def _interval(domain: str, scale: sp.Expr, offset: sp.Expr) -> sp.Interval:
    found = isinstance(domain, str) and _INTERVAL.fullmatch(_NAMED.get(domain, domain))
    if found:
        low, high = (parse_expression(end).doit() * scale + offset for end in (found[2], found[3]))
        if low.is_comparable and high.is_comparable and low < high:
            return sp.Interval(low, high, found[1] == "(", found[4] == ")")
    raise InputError(f"cannot use the domain {domain!r}; write {', '.join(map(repr, _NAMED))}, or like '[0, pi/2)'")


def _typical(typical: Any, scale: sp.Expr, offset: sp.Expr, domain: sp.Interval) -> tuple[float, float]:
    if not isinstance(typical, tuple | list) or len(typical) != 2:
        raise InputError("typical is a pair of numbers, such as (1e-5, 2e-3)")
    low, high = (finite_number(end) * float(scale) + float(offset) for end in typical)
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
