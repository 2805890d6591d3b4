"""The forms that stand between the two sides of a result: U = ∫ M² dx = [F] = P²L³/6."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symgrind.model.display import Hand
from symgrind.model.statements import Relation, Statement
from symgrind.notation.boxes import Box, row, width
from symgrind.report.narration import Formula

LONGEST_STEP = 110  # ems
_LONGEST_RESULT = 22  # ems; a longer one is not also given as its last step left it
_MOST_OPERATIONS = 80  # in a formula that is multiplied out, to see whether a step has done more than that


def links_to(statement: Statement, formulas: Sequence[Formula], hand: Hand) -> list[sp.Expr]:
    """What the last step gives, where that is neither plainly the statement nor much longer."""
    if not isinstance(statement, Relation) or statement.op not in "=~":
        return []
    values = [value for formula in formulas if (value := _value(formula, statement)) is not None]
    if values:
        size = width(hand(statement.rhs))
        room = 1.3 * size + 3 if size <= _LONGEST_RESULT else 0
        if width(hand(values[-1])) > room or _is_plainly(values[-1], statement.rhs):
            values.pop()
    return [value for value in values if width(hand(value)) <= LONGEST_STEP]


def _value(formula: Formula, statement: Relation) -> sp.Expr | None:
    """The formula's right side, if it is a value of the statement's left side."""
    if isinstance(formula, Relation):
        return formula.rhs if formula.lhs == statement.lhs else None
    return formula if isinstance(formula, sp.Expr) else None


def _is_plainly(one: sp.Expr, other: sp.Expr) -> bool:
    """Whether a common denominator and multiplying out make one of the other. What is too large to try counts so."""
    if one.is_Matrix or other.is_Matrix or one.has(sp.Derivative) or sp.count_ops(one - other) > _MOST_OPERATIONS:
        return True
    if one.free_symbols != other.free_symbols:
        return not one.free_symbols
    is_large = any(abs(power.exp) > 6 for power in (one - other).atoms(sp.Pow) if power.exp.is_Rational)
    return one == other or is_large or sp.expand(sp.together(one - other).as_numer_denom()[0]) == 0


def chained(links: list[Box], statement: Box, between: Box | None) -> Box:
    """The statement, with the links between its sides. They follow its own sign, unless another is given."""
    if not links:
        return statement
    sign = next(index for index, item in enumerate(statement.items) if item.kind == "relation")
    items = statement.items
    return row(*items[:sign], *(row(between or items[sign], link) for link in links), *items[sign:])
