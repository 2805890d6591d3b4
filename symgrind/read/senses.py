"""Which of its two senses a unit has for a quantity: a turn as 1 or as 2π, and °C as a level or as a difference.

Of all choices for the quantities that formulas tie together, the one with the least against it in `clues.py` is
taken. A choice that wins narrowly is a guess, and `doubts` names it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.quantity import Quantity, Sense
from symgrind.model.statements import Statement, symbols_of
from symgrind.read.clues import NARROW, Choice, Clues
from symgrind.read.terms import built_in_conversion, unit_of
from symgrind.read.units import Dimension, Unit, written

OTHER: dict[Sense, Sense] = {"angle": "count", "count": "angle", "level": "difference", "difference": "level"}
_TOGETHER = 8  # quantities that are settled at once
_RATE = Dimension.of({"s": -1})


def senses_of(unit: Unit) -> tuple[Sense, ...]:
    """Those that a quantity of this unit may have."""
    if unit.offset:
        return "level", "difference"
    if unit.radians and not unit.turns:
        return ("angle",)
    return ("count", "angle") if unit.turns or unit.dimension == _RATE else ()


def size_of(unit: Unit, sense: Sense | None) -> tuple[sp.Expr, sp.Expr]:
    """The scale and the zero of a unit, in coherent SI units."""
    return unit.counted if sense == "count" else unit.scale, sp.S.Zero if sense == "difference" else unit.offset


def assumptions(claims: Iterable[Claim]) -> list[Statement]:
    """The formulas that count as clues. Those that are derived add nothing, and may have lost a 2π on the way."""
    forms = (
        claim.erratum.corrected if claim.erratum else claim.statement for claim in claims if claim.kind == "assumed"
    )
    return [form for form in forms if form]


def decide(quantity: Quantity, also: Sequence[Statement] = ()) -> None:
    """Settle a quantity, and those that formulas tie to it."""
    group, formulas = [quantity], list(also)
    for member in group:
        formulas += member.unsettled.formulas() if member.unsettled else ()
        formulas = list(dict.fromkeys(formulas))
        tied = symbols_of(*(formula for formula in formulas if member in symbols_of(formula)))
        group += sorted((q for q in tied if getattr(q, "unsettled", None) and q not in group), key=str)
    for start in range(0, len(group), _TOGETHER):
        waiting = {q: list(q.unsettled.senses) for q in group[start : start + _TOGETHER] if q.unsettled}
        clues = Clues(formulas, waiting)
        choices = (dict(zip(waiting, senses, strict=True)) for senses in product(*waiting.values()))
        for member, sense in min(choices, key=clues.cost).items():
            member.settle(sense)


def rivals(quantities: Iterable[Quantity], formulas: Sequence[Statement]) -> Iterator[tuple[Quantity, ...]]:
    """The sets of these quantities whose other sense the formulas would allow, or the symbols suggest."""
    open = _two_sided(quantities)
    clues = Clues(formulas, open)
    for flipped in _subsets(open):
        if any(measure(_flipped(flipped)) <= measure({}) + NARROW for measure in (clues.misfit, clues.cost)):
            yield flipped


def doubts(quantities: Iterable[Quantity], formulas: Sequence[Statement]) -> list[Quantity]:
    """Those whose sense is a guess."""
    open = _two_sided(quantities)
    clues = Clues(formulas, open)
    close = [flipped for flipped in _subsets(open) if clues.cost(_flipped(flipped)) <= clues.cost({}) + NARROW]
    return [q for q in open if any(q in flipped for flipped in close)]


def cautions(claims: Iterable[Claim], quantities: Iterable[Quantity]) -> list[str]:
    """What the user of a function of these quantities, made from these claims, must be told about its units."""
    sources = list(dict.fromkeys(premise for claim in claims for premise in claim.ancestry))
    found = [doubt for claim in sources if claim.kind == "assumed" and (doubt := built_in_conversion(claim))]
    formulas = assumptions(dict.fromkeys(other for claim in sources for other in claim.scope.values()))
    for q in doubts(quantities, formulas):
        unit, sense = unit_of(q), q.about.sense
        if sense and (unit.turns or unit.offset):
            found.append(f"it takes {reading(q, sense)}, though the paper may mean {reading(q, OTHER[sense])}")
        elif sense == "angle" and unit.cycles:
            found.append(f"{q.name} looks like an angular frequency, but its Hz is taken as 1/s; declare it in rad/s")
    return found


def reading(quantity: Quantity, sense: Sense) -> str:
    """A sense in words, and how to declare it."""
    unit = unit_of(quantity)
    words, declared = {
        "angle": ("an angle, with 2π to the turn", coherent(unit, "angle")),
        "count": ("a count of turns", "1/min" if unit.dimension == _RATE else str(unit.dimension)),
        "level": ("a temperature from absolute zero", "K"),
        "difference": ("a difference of temperatures", "delta_degC" if unit.scale == 1 else "delta_degF"),
    }[sense]
    return f"{quantity.name} as {words} (to say so, declare it in {declared})"


def coherent(unit: Unit, sense: Sense | None) -> str:
    """The coherent unit, with its turns or radians written out: rev/s, m/rad."""
    power = unit.turns + unit.radians or Fraction(sense == "angle")
    if not power:
        return str(unit.dimension)
    return written([*unit.dimension.powers, ("rev" if sense == "count" else "rad", power)])


def _two_sided(quantities: Iterable[Quantity]) -> list[Quantity]:
    return sorted({q for q in quantities if q.about.sense and len(senses_of(unit_of(q))) > 1}, key=str)[:_TOGETHER]


def _subsets(quantities: Sequence[Quantity]) -> Iterator[tuple[Quantity, ...]]:
    return (some for count in range(len(quantities)) for some in combinations(quantities, count + 1))


def _flipped(quantities: Iterable[Quantity]) -> Choice:
    return {q: OTHER[q.about.sense] for q in quantities if q.about.sense}
