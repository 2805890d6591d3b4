"""Links between plain numbers, with their rounding and their units."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from flint import arb

from symgrind.checker import NoValue, check_dimensions, enclose, precision
from symgrind.manuscript.checks.links import Link
from symgrind.manuscript.checks.rounding import (
    BITS,
    Rounding,
    digits_of,
    exact_but_units,
    figures,
    is_power_of_ten,
    is_whole,
    mantissa_of,
    repaired,
)
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import HOLDS, Outcome, brief, held
from symgrind.model.results import Verdict
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged, rebuilt_as_written
from symgrind.read.functions import negative, product
from symgrind.read.latex.measures import Measure, Noun
from symgrind.read.latex.numbers import Printed, rational, variables
from symgrind.read.units import Dimension, read_unit

_CONVERSIONS = {Printed(text) for text in ("60", "100", "180", "1000", "3600")}
# Between a number and its value in a unit that is not known: multiples, bytes, dozens and the calendar.
_ANY_UNIT = (*(10**n for n in range(1, 13)), 2**10, 2**20, 2**30, 7, 8, 12, 24, 60, 365, 3600, 8760, 86400)
_CARRIED = 0.01  # the share by which digits that are not printed may move a result
_WILD = 20  # a ratio
_INVERSES = (sp.asin, sp.acos, sp.atan, sp.acot)
_PURE = ("%", "deg")
Scales = dict[sp.Symbol, arb]  # of each unit


def judge_arithmetic(link: Link, left: sp.Expr, right: sp.Expr) -> Outcome:
    if variables(left) or variables(right):
        return held(Doubt.AMBIGUOUS)
    link = replace(link, noun=None) if link.unit or right.has(Measure) else link
    if nouns := left.atoms(Noun) | right.atoms(Noun):
        link = replace(link, noun=min(map(str, nouns)), unit=None)
        is_converted = bool(left.atoms(Noun) - right.atoms(Noun)) and not mantissa_of(without_nouns(right))
        left, right = (without_nouns(side) for side in (left, right))
        if is_converted or (mantissa_of(left) and mantissa_of(right)):
            return held(Doubt.UNKNOWN_UNIT, str(link.noun))
    if link.unit and not right.has(Measure):
        right = product(right, Measure(link.unit))
    units = left.atoms(Measure) | right.atoms(Measure)
    if units and any(
        sp.E in part.args or negative(sp.E) in part.args for side in (left, right) for part in side.atoms(sp.Mul)
    ):
        return held(Doubt.AMBIGUOUS, "e may be a charge")
    if any(read_unit(unit.name).offset for unit in units):
        return held(Doubt.TEMPERATURE)
    both = left.has(Measure) and right.has(Measure)
    if not both and all(_is_literal(side) for side in (left, right)):
        return HOLDS if mantissa_of(left) == mantissa_of(right) else held(Doubt.NOTHING_COMPUTED)
    is_bare = all(is_power_of_ten(side) or _is_literal(side) for side in (left, right))
    known = {unit: read_unit(unit.name).dimension for unit in units}
    dimensions = check_dimensions(Relation(exact_but_units(left), "=", exact_but_units(right)), known)
    if both and dimensions.verdict == Verdict.REFUTED and _all_have_units(left) and _all_have_units(right):
        if link.is_substituted or (mantissa_of(left) and mantissa_of(right)):
            return held(Doubt.UNKNOWN_UNIT)
        return Outcome("fails", f"the units clash: {_with_decimals(left, right, known) or dimensions.detail}")
    try:
        with precision(BITS):
            outcome = _compared(link, left, right, strict=both and dimensions.verdict != Verdict.REFUTED)
    except NoValue:
        return held(Doubt.UNDECIDED, "a side has no finite real value")
    return held(Doubt.NOTHING_COMPUTED) if is_bare and not both and outcome.status == "fails" else outcome


def _with_decimals(left: sp.Expr, right: sp.Expr, known: dict[sp.Symbol, Dimension]) -> str:
    """The clash of units, told with the decimals as they are printed."""
    numbers = left.atoms(Printed) | right.atoms(Printed)
    whole = {number: rational(number.value) for number in numbers if is_whole(number)}
    claim = Relation(exchanged(left, whole), "=", exchanged(right, whole))
    result = check_dimensions(claim, known | dict.fromkeys(numbers, Dimension()))
    return result.detail if result.verdict == Verdict.REFUTED else ""


def without_nouns(expr: sp.Expr) -> sp.Expr:
    if not expr.has(Noun):
        return expr
    parts = [without_nouns(part) for part in expr.args if not isinstance(part, Noun)]
    return rebuilt_as_written(expr, parts)


def _is_literal(side: sp.Expr) -> bool:
    return mantissa_of(side) is not None and not side.has(sp.Pow)


def _all_have_units(expr: sp.Expr) -> bool:
    if isinstance(expr, Printed):
        return False
    if mantissa_of(expr):
        return bool(expr.has(Measure))
    return all(map(_all_have_units, expr.args[:1] if expr.is_Pow else expr.args))


def _compared(link: Link, left: sp.Expr, right: sp.Expr, strict: bool, is_coarse: bool = False) -> Outcome:
    rounding = replace(Rounding.of(left, right, link.approximate), spread=link.spread)
    if not mantissa_of(left) and not mantissa_of(right) and not link.is_substituted:
        rounding.intermediates = frozenset(right.atoms(Printed) - left.atoms(Printed) - {Printed("10")})
    rounding.coarse_inputs &= not (link.spread or link.is_substituted)  # they are given, or the ± covers them
    if is_coarse:  # measured numbers are often printed with fewer digits than were used
        rounding.coarse_inputs |= not (link.spread or link.is_substituted)
        rounding.spread += _CARRIED
        rounding.may_round_up = True
    units = left.atoms(Measure) | right.atoms(Measure)
    coherent = {unit: enclose(read_unit(unit.name).scale, {}) for unit in units}
    inside = {unit for side in (left, right) for call in side.atoms(sp.Function) for unit in call.atoms(Measure)}
    face = coherent | dict.fromkeys(units - inside, arb(1))
    plain = [enclose(exact_but_units(side), face) for side in (left, right)]
    sides = [
        rounding.result(side, _may_be_rounded(side, other)) for side, other in ((left, plain[1]), (right, plain[0]))
    ]
    converts = any(
        side.has(*_CONVERSIONS) for side in (left, right) if not (mantissa_of(side) or _all_have_units(side))
    )  # as in 5 m * 1000
    scales = [coherent] if strict and not converts else [coherent, face]
    factors = list(_factors(link, [unit.name for unit in units], strict))
    for ours in scales:
        for theirs in scales if not strict else [ours]:
            a, b = rounding.value(sides[0], ours), rounding.value(sides[1], theirs)
            if any(rounding.agree(a * factor, b) for factor in factors):
                return HOLDS
            if mantissa_of(right) and a * b < 0 and any(rounding.agree(-a * factor, b) for factor in factors):
                return replace(_evidence(link, (left, right), coherent, face, strict), doubt=Doubt.MAGNITUDE)
            converted = (a * arb(factor) ** sign for factor in _ANY_UNIT for sign in (1, -1))
            if link.noun and any(rounding.agree(value, b) for value in converted):
                return held(Doubt.UNKNOWN_UNIT, link.noun)
    turns = (enclose(exact_but_units(left), coherent) - enclose(exact_but_units(right), coherent)) / (2 * arb.pi())
    if all(side.has(sp.pi, Measure("deg")) for side in (left, right)) and any(abs(turns - n) < 1e-3 for n in (1, -1)):
        return held(Doubt.OTHER_ARITHMETIC, "the angles differ by a turn")
    if left.has(*_INVERSES) and _is_of_another_branch(rounding, sides, coherent):
        return held(Doubt.CONDITION, "the angle may lie in another quadrant")
    ratio = abs(plain[0] / plain[1]) if not plain[1].contains(0) else arb(0)
    if not (mantissa_of(left) or mantissa_of(right) or units) and not arb(1) / _WILD < ratio < _WILD:
        return held(Doubt.CUT_OFF, "two workings that are so far apart may be of two formulas")
    doubt = link.excuse.doubt if link.excuse else None
    working = [number for side in (left, right) if not mantissa_of(side) for number in side.atoms(Printed)]
    if not is_coarse and any(digits_of(n) > 1 and (link.is_substituted or not is_whole(n)) for n in working):
        is_rounded = _compared(link, left, right, strict, is_coarse=True) == HOLDS
        doubt = Doubt.ROUNDED_INPUT if is_rounded else doubt
    return replace(_evidence(link, (left, right), coherent, face, strict), doubt=doubt)


def _is_of_another_branch(rounding: Rounding, sides: list[sp.Expr], scales: Scales) -> bool:
    """Authors take the inverse of a sine or a tangent in whichever quadrant their figure has the angle."""
    principal, printed = (rounding.value(side, scales) for side in sides)
    others = (sign * principal + turns * arb.pi() for sign in (1, -1) for turns in (-2, -1, 1, 2))
    return any(rounding.agree(angle, printed) for angle in others)


def _may_be_rounded(side: sp.Expr, other: arb) -> bool:
    """12 * 12 = 145 is wrong, but 100/3 = 33 and 123 * 456 = 56000 are not."""
    number = mantissa_of(side)
    if number is None:
        return False
    if side.has(sp.Pow) or (digits_of(number) > 3 and number.name.endswith("0")):
        return True
    return digits_of(number) > 1 and not other.contains_integer()


def _factors(link: Link, units: list[str], strict: bool) -> Iterator[arb]:
    """What may stand between the sides unseen. Inputs that carry no unit may be in mm, kN, inches or minutes."""
    steps = [arb(1)]
    if not strict and any(unit not in _PURE for unit in units):
        steps += [arb(10) ** step for step in link.steps]
    extras = [arb(1)]
    if not strict and any(re.search(r"min|hour|rpm|/s", unit) for unit in units):
        extras += [arb(60), arb(3600)]
    if not strict and any("ft" in unit for unit in units):
        extras += [arb(12) ** power for power in (1, 2, 3)]
    if not strict and any(re.search(r"day|week|month|year|bit|B\b", unit) for unit in units):
        extras += map(arb, _ANY_UNIT)
    sizes = [read_unit(unit) for unit in units]
    is_angular = any(size.cycles for size in sizes) and any(size.radians for size in sizes)  # Hz and rad/s
    if is_angular or any(size.turns for size in sizes) or (units == ["rad"] and not strict):  # a turn is 1, or 2 pi
        extras.append(2 * arb.pi())
    return (step**a * extra**b for step in steps for extra in extras for a in (1, -1) for b in (1, -1))


def _evidence(link: Link, sides: tuple[sp.Expr, sp.Expr], coherent: Scales, face: Scales, strict: bool) -> Outcome:
    values = [enclose(exact_but_units(side), coherent) for side in sides]
    texts = [brief(text) for text in link.shown]
    for n in (1, 0):
        if number := mantissa_of(sides[n]):
            unit = min(sides[n].atoms(Measure), key=str, default=None)
            scale, name = (coherent[unit], f" {unit}") if unit else (arb(1), "")
            value = values[1 - n] / scale
            if unit and not strict and unit.name not in _PURE:  # bare inputs are in SI, or suit the result's unit
                value = min(values[1 - n], value, key=lambda v: abs(float(abs(v * scale / values[n]).log())))
            digits = digits_of(number)
            message = f"{texts[1 - n]} is {figures(value, max(digits + 1, 6))}{name}, not {texts[n]}"
            return Outcome("fails", message, f"{repaired(value, number)}{name}")
    if not strict:
        values = [enclose(exact_but_units(side), face) for side in sides]
    return Outcome("fails", f"{texts[0]} is {figures(values[0])}, but {texts[1]} is {figures(values[1])}")
