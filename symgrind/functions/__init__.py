"""One record for each function. To add a function, add its record to one of these files; `record.py` has the fields."""

from functools import lru_cache
from typing import Any

import sympy as sp

from symgrind.functions import airy, bessel, elementary, gamma, integrals, polynomials, switching
from symgrind.functions.code import Code
from symgrind.functions.record import REACH, Branches, Condition, Function, Monotone

__all__ = ["REACH", "RECORDS", "Branches", "Code", "Condition", "Function", "Monotone", "record_for", "record_of"]

RECORDS = tuple(
    record
    for family in (elementary, switching, gamma, integrals, bessel, airy, polynomials)
    for record in family.RECORDS
)


@lru_cache(maxsize=1024)
def record_for(name: str, count: int = 1) -> Function | None:
    """The record of the function with this name and this many arguments."""
    return next((record for record in RECORDS if record.name == name and record.arity in (count, None)), None)


def record_of(node: Any) -> Function | None:
    """The record of a call. None for any other node, and for a user's own function, whatever its name."""
    if not node.args or node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, sp.core.function.AppliedUndef):
        return None
    return record_for(type(node).__name__, len(node.args))
