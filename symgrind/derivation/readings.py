"""A refutation accuses an author.

One that another usual reading, or a forgotten definition, would lift is only undecided.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import sympy as sp

from symgrind.checker import Inconclusive, result_of
from symgrind.derivation.definitions import lacking_definitions
from symgrind.model.claims import Claim, Step, Values, values_in
from symgrind.model.empirical import in_declared_units
from symgrind.model.quantity import Quantity
from symgrind.model.results import Line, Result, Verdict
from symgrind.model.statements import Numerical, symbols_of
from symgrind.read.senses import OTHER, assumptions, reading, rivals, size_of
from symgrind.read.terms import built_in_conversion, unit_of
from symgrind.read.units import read_unit

_TRIES = 7
_SENSES = {
    "count": "a count of turns (to say so, write 1/min or 1 for them)",
    "angle": "an angle (to say so, give the left side a quantity in radians)",
    "level": "a temperature from absolute zero (to say so, give it in K)",
    "difference": "a difference (to say so, write delta_degC)",
}


def reconsidered(claim: Claim, result: Result, check: Callable[[Claim], Result]) -> Result:
    """`check` gives the result of the claim as printed, under another reading. A recorded erratum stands."""
    if result.verdict != Verdict.REFUTED or claim.erratum:
        return result
    if result.by_dimensions:
        return replace(result, detail=result.detail + _empirical_look(claim))
    for premise in claim.ancestry if isinstance(claim.statement, Numerical) else ():
        if premise.kind == "assumed" and (doubt := built_in_conversion(premise)):
            return result_of(Inconclusive("units", f"in SI units {result.detail}; but {doubt}"))
    for other, words in islice(_readings(claim), _TRIES):
        if check(other).verdict.holds:
            return result_of(Inconclusive("units", f"it fails as declared, but holds with {words}"))
    if mend := lacking_definitions(claim, check):
        return result_of(Inconclusive("step", f"it fails while its quantities are independent, but {mend}"))
    return result


def in_own_units(claim: Claim, lines: tuple[Line, ...]) -> tuple[Line, ...]:
    """The working of an empirical claim is done in SI units, and shown in those of its paper."""
    if not claim.is_empirical or claim.kind == "number" or not lines:
        return lines
    return Line(("Each symbol is a number in its declared unit.",)), *(
        replace(line, formula=in_declared_units(line.formula)) for line in lines
    )


def _empirical_look(claim: Claim) -> str:
    """Handbook formulas have odd powers, and numbers that carry units."""
    parts = claim.statement.parts if claim.statement and claim.kind != "number" else ()
    powers = [p for part in parts for p in part.atoms(sp.Pow) if _has_dimension(p.base)]
    is_odd = any(not (2 * power.exp.doit()).is_Integer for power in powers)
    has_logarithm = any(_has_dimension(log.args[0]) for part in parts for log in part.atoms(sp.log))
    numbers = {number for part in parts for number in part.atoms(sp.Rational)}
    if not (is_odd or has_logarithm or any(abs(number.p) * number.q > 20 for number in numbers)):
        return ""
    return "; if it is an empirical formula for bare numbers in the declared units, add empirical=True"


def _has_dimension(expr: sp.Expr) -> bool:
    return any(unit_of(q).dimension.powers for q in expr.atoms(Quantity))


def _readings(claim: Claim) -> Iterator[tuple[Claim, str]]:
    if not isinstance(claim.statement, Numerical):
        if claim.is_empirical and claim.kind != "assumed":
            yield replace(claim, empirical=False), "its quantities in SI units (to say so, add empirical=False)"
        elif built_in_conversion(claim):
            yield replace(claim, empirical=True), "bare numbers in the declared units (to say so, add empirical=True)"
        return
    lhs, figures = claim.statement.lhs, claim.statement.figures
    formulas = assumptions(claim.ancestry)
    valued = {key for values in values_in((claim.by, claim.given)) for key, _ in values.pairs}
    # In an empirical formula a quantity is its bare number, which is the same in either sense.
    bare = symbols_of(*assumptions(premise for premise in claim.ancestry if premise.is_empirical))
    for flipped in rivals([q for q in (valued | {lhs}) - bare if isinstance(q, Quantity)], formulas):
        changes = {q: _change(q) for q in flipped}
        statement = claim.statement
        if lhs in changes:
            factor, shift = changes[lhs]
            statement = Numerical(lhs, replace(figures, scale=figures.scale * factor, offset=figures.offset + shift))
        words = " and ".join(reading(q, OTHER[q.about.sense]) for q in flipped if q.about.sense)
        by, given = _changed((claim.by, claim.given), changes)
        yield replace(claim, statement=statement, by=by, given=given), words
    unit = read_unit(figures.unit or "1")
    if (unit.turns or unit.offset) and not (isinstance(lhs, Quantity) and lhs.about.sense):
        for sense in ("count", "angle") if unit.turns else ("level", "difference"):
            scale, offset = size_of(unit, sense)
            if (scale, offset) != (figures.scale, figures.offset):
                other = Numerical(lhs, replace(figures, scale=scale, offset=offset))
                yield replace(claim, statement=other), f"its {figures.unit} read as {_SENSES[sense]}"


def _change(quantity: Quantity) -> tuple[sp.Expr, sp.Expr]:
    """The factor and the shift that take a value to the quantity's other sense."""
    unit, sense = unit_of(quantity), quantity.about.sense
    if unit.offset:
        return sp.S.One, unit.offset if sense == "difference" else -unit.offset
    return (2 * sp.pi) ** (sp.Rational(unit.turns or 1) * (1 if sense == "count" else -1)), sp.S.Zero


def _changed(item: Any, changes: Mapping[Quantity, tuple[sp.Expr, sp.Expr]]) -> Any:
    if isinstance(item, Values):
        moved = {k: v * changes[k][0] + changes[k][1] for k, v in item.pairs if k in changes and v.is_number}
        return Values(tuple((key, moved.get(key, value)) for key, value in item.pairs))
    if isinstance(item, Step):
        return replace(item, inputs=_changed(item.inputs, changes))
    return tuple(_changed(part, changes) for part in item) if isinstance(item, tuple) else item
