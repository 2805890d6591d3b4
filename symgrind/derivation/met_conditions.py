"""A quick way to drop the conditions that given numbers plainly meet.

Putting rules into a condition one at a time builds a formula at each stage, and tries to prove it. Where the rules end
in numbers, as in each cell of a table, one evaluation with error bounds shows the same.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import sympy as sp

from symgrind.checker import NoValue, enclose, precision
from symgrind.model.statements import Relation, symbols_of
from symgrind.model.substitution import Rule

_BITS = 64


def met_by(rules: Sequence[Rule]) -> Callable[[Relation], bool]:
    """A test of whether a condition certainly holds once the rules are put in, each before those that it uses."""
    values: dict[sp.Symbol, Any] = {}
    with precision(_BITS):
        for key, value in reversed(rules) if all(key.is_Symbol for key, _ in rules) else ():
            if not value.is_Matrix and value.free_symbols <= values.keys():
                with suppress(NoValue):
                    values[key] = enclose(value, values)

    def is_met(condition: Relation) -> bool:
        if not values or not symbols_of(condition) <= values.keys() or any(p.is_Matrix for p in condition.parts):
            return False
        with precision(_BITS), suppress(NoValue):
            gap = enclose(condition.lhs, values) - enclose(condition.rhs, values)
            return bool({">": gap > 0, ">=": gap >= 0, "<": gap < 0, "<=": gap <= 0}.get(condition.op))
        return False

    return is_met
