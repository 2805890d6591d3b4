"""The lines of a derivation: a sentence for each, and the formula that it leads to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Context
from itertools import groupby

import sympy as sp

from symgrind.model.display import Hand
from symgrind.model.quantity import Quantity
from symgrind.model.results import ClaimResult, Line, Mention
from symgrind.model.statements import Numerical, Relation, Statement
from symgrind.notation import numerals
from symgrind.notation.boxes import Box, joined, width
from symgrind.notation.breaking import broken
from symgrind.notation.formulas import Leading
from symgrind.notation.ordering import with_partials
from symgrind.report.prose import Link, Names, Prose, Styled, listed

_SHORT_CONSTANT = 9  # characters, as in sqrt(2)/2
_LONG, _TOO_LONG = 40, 280  # ems: about one line, and eight


@dataclass(frozen=True)
class Step:
    words: Prose
    formula: Box | None = None


def steps(result: ClaimResult, hand: Hand, names: Names) -> tuple[Step, ...]:
    lines = with_partial_derivatives(result.lines, of_several_variables(result.lines))
    return _products([_step(line, result, hand, names) for line in lines])


def of_several_variables(lines: Sequence[Line]) -> set[sp.Basic]:
    """The quantities that these steps differentiate by more than one variable."""
    slopes = {line.formula.lhs for line in lines if isinstance(line.formula, Relation)}
    pairs = {(d.expr, variable) for d in slopes if isinstance(d, sp.Derivative) for variable, _ in d.variable_count}
    return {name for name, times in Counter(name for name, _ in pairs).items() if times > 1}


def with_partial_derivatives(lines: Sequence[Line], functions: set[sp.Basic]) -> list[Line]:
    return [
        replace(line, formula=replace(line.formula, lhs=with_partials(line.formula.lhs, functions)))
        if isinstance(line.formula, Relation)
        else line
        for line in lines
    ]


def in_sentence(item: Statement | sp.Basic, hand: Hand) -> Box:
    """A value of a quantity is given in the paper's unit, and not in the checker's."""
    if isinstance(item, Relation) and isinstance(item.lhs, Quantity) and item.rhs.is_number and item.rhs.is_nonzero:
        unit = item.lhs.about.printed_unit
        value = (item.rhs - item.lhs.about.offset) / item.lhs.about.scale
        if value.is_Rational:
            digits = value if 10**30 % value.q else sp.Float(value, 30 + len(str(value.p)))
            return numerals.measure(hand(Relation(item.lhs, item.op, digits), inline=True), unit)
    return hand(item, inline=True)


def _step(line: Line, result: ClaimResult, hand: Hand, names: Names) -> Step:
    words: list[str | Box | Link | Styled] = [
        word if isinstance(word, str) else names(word) if isinstance(word, Mention) else in_sentence(word, hand)
        for word in line.words
    ]
    values = [word for word in line.words if isinstance(word, Relation)]
    if words[:1] == ["Put in "] and len(words) == 2 * len(values) + 1:
        # Two papers' quantities may share a symbol, and nobody writes "put in y = y".
        seen = [in_sentence(one, hand) for one in values if hand(one.lhs) != hand(one.rhs)]
        words = ["Put in ", *listed(seen), ":"] if seen else ["With the quantities of the same names:"]
    formula, value = line.formula, (result.correction or result.printed).value
    if words and str(words[-1]).endswith("claim becomes"):
        if isinstance(formula, Numerical) and value and (number := numerals.printed(value)):
            return Step((*words[:-1], ", the value is ", numerals.measure(number, formula.figures.unit), "."))
        if isinstance(formula, Relation) and formula.op == "=" and formula.lhs == formula.rhs:
            whose = " of the corrected claim" * ("corrected" in str(words[-1]))
            words[-1], formula = f", both sides{whose} become", formula.lhs
    box = None if formula is None else hand.cited(formula)
    if box and formula is not None and width(box) > _LONG:
        box = hand.cited(with_decimals(formula))
    if box and width(box) > _TOO_LONG and sum(width(part) for _, part in broken(box, _LONG)) > _TOO_LONG:
        return Step(
            (*words, f" a formula that is too long to print; symgrind show {result.claim.paper}:{result.id} gives it.")
        )
    return Step(tuple(words), box)


def with_decimals(formula: Statement | sp.Basic) -> Statement | sp.Basic:
    """Where measured values have been put in, each long constant as its first six digits, cut off: 0.133499…"""
    parts = [formula] if isinstance(formula, sp.Basic) else formula.parts
    if all(max(abs(number.p), number.q) < 200 for part in parts for number in part.atoms(sp.Rational)):
        return formula

    def shortened(expr: sp.Basic) -> sp.Basic:
        if expr.is_Matrix or expr.is_Symbol:
            return expr
        if expr.is_number and not expr.has(sp.Integral, sp.Sum, sp.Limit):
            return leading(expr)
        args = list(expr.args)
        if (expr.is_Add or expr.is_Mul) and len(numbers := [arg for arg in args if arg.is_number]) > 1:
            args = [expr.func(*numbers), *(arg for arg in args if not arg.is_number)]
        changed = [shortened(arg) for arg in args]
        return expr if changed == args else expr.func(*changed)

    return shortened(formula) if isinstance(formula, sp.Basic) else formula.map(shortened)


def leading(number: sp.Expr) -> sp.Expr:
    if len(str(number)) <= _SHORT_CONSTANT or (number.is_Rational and numerals.as_decimal(number.p, number.q)):
        return number
    value = number.evalf(20, maxn=100)
    if not value.is_Float or value._prec < 60:  # SymPy could not find that many digits
        return number
    digits = Context(prec=6, rounding=ROUND_DOWN).create_decimal(str(abs(value)))
    return sp.sign(value) * Leading(str(digits), positive=True)


def _products(steps: list[Step]) -> tuple[Step, ...]:
    """Factors that the checker lists one by one stand in a row."""
    merged: list[Step] = []
    for is_factor, run in groupby(steps, lambda step: str(next(iter(step.words), "")).startswith("Factor ")):
        group = list(run)
        if is_factor and len(group) > 1 and all(step.formula and step.formula.kind == "matrix" for step in group):
            sources = listed(dict.fromkeys(word for step in group for word in step.words if isinstance(word, Link)))
            words = ("The factors, from ", *sources, ", are") if sources else ("The factors are",)
            group = [Step(words, joined((step.formula for step in group if step.formula), Box("times")))]
        merged += group
    return tuple(merged)
