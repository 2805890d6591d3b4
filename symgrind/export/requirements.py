"""The checks that a function makes of its arguments."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import sympy as sp

from symgrind.checker import Domain, guards, is_implied, normalised, sign
from symgrind.export.accuracy.binders import computable, improved_throughout
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.economy import cheapened
from symgrind.export.accuracy.measuring import Truth
from symgrind.export.accuracy.sample import comparison, drawn
from symgrind.export.formula import BINDERS, Formula
from symgrind.export.program import lowered
from symgrind.export.routine import Requirement
from symgrind.model.statements import Relation

_POINTS = 60


def needed_conditions(formula: Formula) -> Iterator[Relation]:
    """Leave out what always holds, and what is intricate and only says that the result is real."""
    domain = formula.box
    real = {guard for entry in formula.entries for guard in guards(entry)}
    for condition in formula.conditions:
        constraint = normalised(condition)
        if constraint is None or is_implied(constraint, domain) or _holds_for_any_argument(constraint):
            continue
        if constraint not in real or constraint.lhs.is_polynomial() or condition in dict(formula.refusals):
            domain = domain.where(condition)
            yield condition


def _holds_for_any_argument(constraint: Relation) -> bool:
    """As atan(u) < pi/2 does, whatever u is."""
    calls = [
        factor for term in sp.Add.make_args(constraint.lhs) for factor in sp.Mul.make_args(term) if factor.is_Function
    ]
    if len(calls) != 1 or len(calls[0].args) != 1 or constraint.op == "=":
        return False
    free = sp.Symbol("u", real=True)
    general = constraint.lhs.xreplace({calls[0]: calls[0].func(free)})
    if general.free_symbols != {free}:
        return False
    return sign(general, Domain.of([free]), thorough=True) == ">"


def accurate_condition(condition: Relation, formula: Formula, budget: Budget) -> Relation:
    """The condition for doubles. It is rewritten as a result would be, if they misjudge it as it stands."""
    written = condition.map(computable)
    if any(part.has(*BINDERS) for part in condition.parts) or sum(map(sp.count_ops, condition.parts)) < 2:
        return written
    margin = condition.lhs - condition.rhs
    sample = drawn(replace(formula, conditions=()), _POINTS, 1, [lowered(margin)])
    truth = Truth(margin, sample)
    misjudged = (
        np.isfinite(truth.values) & (truth.values != 0) & (np.sign(sample.doubles(margin)) != np.sign(truth.values))
    )
    if not (misjudged & (truth.excused(1.0 * misjudged) < 1)).any():
        return written.map(lambda side: cheapened(side, sample, formula.box))
    return Relation(improved_throughout(margin, sample, formula.box, budget), condition.op, sp.S.Zero)


def requirements(formula: Formula, computed_as: tuple[Relation, ...]) -> Iterator[Requirement]:
    """`computed_as` has the form for doubles of each of the formula's conditions."""
    for variable in formula.variables:
        symbol = variable.symbol
        whole = [Relation(symbol, "=", sp.floor(symbol, evaluate=False))] if symbol.is_integer else []
        for condition in variable.span.conditions(symbol) + whole:
            yield Requirement(lowered(comparison(condition)), _text(condition))
    for condition, form in zip(formula.conditions, computed_as, strict=True):
        yield Requirement(lowered(comparison(form)), _text(condition), True, dict(formula.refusals).get(condition, ""))


def _text(condition: Relation) -> str:
    return re.sub(r"\bx\d\d+\b", r"{\g<0>}", str(condition))
