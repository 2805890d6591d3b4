"""Which of its two senses a unit has for a quantity: a turn as 1 or as 2π, and °C as a level or as a difference.

The symbol gives a hint: ω is an angular speed, n a count, and ΔT a difference. The paper's formulas give more:
the π of v = πDn has turned turns into radians already, so n is a count. Each choice of senses is charged for each
hint that it goes against, and the cheapest is taken. A choice that wins narrowly is a guess, and `doubts` names it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, product

import sympy as sp

from symgrind.model.claims import Claim
from symgrind.model.quantity import Quantity, Sense
from symgrind.model.statements import Relation, Statement, symbols_of
from symgrind.read.terms import Term, built_in_conversion, ratios, unit_of
from symgrind.read.units import Dimension, Unit, read_unit, written

Choice = Mapping[Quantity, Sense | None]
Charge = tuple[Quantity, float]  # each is paid once, however many formulas call for it
OTHER: dict[Sense, Sense] = {"angle": "count", "count": "angle", "level": "difference", "difference": "level"}
_IMPOSSIBLE, _PLAIN_SYMBOL, _UNLIKELY, _HINT, _NARROW, _TIE_BREAK = 4, 3, 2, 1.5, 1, 0.25
_TOGETHER = 8  # quantities that are settled at once

_OMEGA = re.compile(r"\\[oO]mega|[ωΩ]|\\dot\b|^w(?![a-z])")
_ANGLE = re.compile(r"angular|angle|circular|phase|omega|кут|угл|угол|кругов|циклич|циклічн", re.IGNORECASE)
_ANGLE_LETTER = re.compile(r"\\(?:var)?(?:theta|phi|psi|alpha|beta|gamma)")
_COUNT = re.compile(
    r"turns|revolutions|revs|spindle|шпинд|frequency|number|оберт|оборот|частот|числ|кількіст", re.IGNORECASE
)
_COUNT_LETTER = re.compile(r"[nNf](?![a-z])")
_FEED = re.compile(r"^[fsS](?![a-z])|feed|pitch|lead|per |подач|шаг|крок")
_DIAMETER = re.compile(r"^[dDrR](?![a-z])|diameter|radius|діаметр|диаметр")
_RADIUS = re.compile(r"^[rR](?![a-z])|radius|радіус|радиус")
_DIFFERENCE = re.compile(
    r"delta|[Δ∆]|\bd_?t\b|\brise|differ|\bexcess|\bdrop|increase|increment|change|span|swing|superheat|subcool|lmtd"
    r"|різниц|разност|перепад|приріст|прирост|приращ|підвищ|повыш|надлиш|избыт|перегр",
    re.IGNORECASE,
)
_LEVEL = re.compile(r"^T(?![a-z])|temp|ambient|absolute|темпер", re.IGNORECASE)
# Conductivity, heat transfer, expansion and thermal resistance: what they multiply is always a difference.
_OF_DIFFERENCES = ("W/(m*K)", "W/(m^2*K)", "W/K", "K/W", "1/K", "m^2*K/W")


def senses_of(unit: Unit) -> tuple[Sense, ...]:
    """Those that a quantity of this unit may have."""
    if unit.offset:
        return "level", "difference"
    if unit.radians and not unit.turns:
        return ("angle",)
    return ("count", "angle") if unit.turns or unit.dimension == _dimension("1/s") else ()


def size_of(unit: Unit, sense: Sense | None) -> tuple[sp.Expr, sp.Expr]:
    """The scale and the zero of a unit, in coherent SI units."""
    return unit.counted if sense == "count" else unit.scale, sp.S.Zero if sense == "difference" else unit.offset


def hinted(quantity: Quantity, senses: Iterable[Sense]) -> Sense | None:
    """The one of these senses that the symbol and its description point to, if any."""
    (least, sense), (most, _) = sorted((_against(quantity, sense), sense) for sense in senses)
    is_clear = most - least > _NARROW / 2 and (sense != "level" or _LEVEL.search(_words(quantity)))
    return sense if is_clear else None


def assumptions(claims: Iterable[Claim]) -> list[Statement]:
    """The formulas that count as evidence. Those that are derived add nothing, and may have lost a 2π on the way."""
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
        evidence = _Evidence(formulas, waiting)
        choices = (dict(zip(waiting, senses, strict=True)) for senses in product(*waiting.values()))
        for member, sense in min(choices, key=evidence.cost).items():
            member.settle(sense)


def rivals(quantities: Iterable[Quantity], formulas: Sequence[Statement]) -> Iterator[tuple[Quantity, ...]]:
    """The sets of these quantities whose other sense the formulas would allow, or the symbols suggest."""
    open = _two_sided(quantities)
    evidence = _Evidence(formulas, open)
    for flipped in _subsets(open):
        if any(measure(_flipped(flipped)) <= measure({}) + _NARROW for measure in (evidence.misfit, evidence.cost)):
            yield flipped


def doubts(quantities: Iterable[Quantity], formulas: Sequence[Statement]) -> list[Quantity]:
    """Those whose sense is a guess."""
    open = _two_sided(quantities)
    evidence = _Evidence(formulas, open)
    close = [flipped for flipped in _subsets(open) if evidence.cost(_flipped(flipped)) <= evidence.cost({}) + _NARROW]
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
        "count": ("a count of turns", "1/min" if unit.dimension == _dimension("1/s") else str(unit.dimension)),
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


def _words(quantity: Quantity) -> str:
    return f"{quantity.declared.latex} {quantity.name.replace('_', ' ')} {quantity.declared.meaning}"


def _against(quantity: Quantity, sense: Sense | None) -> float:
    """What the symbol, the words and the unit have against a sense."""
    unit, latex, words = unit_of(quantity), quantity.declared.latex, _words(quantity)
    is_rate = unit.dimension == _dimension("1/s")
    if sense == "count":
        is_angle = _ANGLE.search(words) or (_ANGLE_LETTER.match(latex) and not unit.dimension.powers)
        return _PLAIN_SYMBOL if _OMEGA.search(latex) else _HINT if is_angle else _TIE_BREAK * is_rate
    if sense == "angle":
        if is_rate and not unit.turns and (unit.cycles or unit.scale != 1):  # Hz, 1/min
            return _PLAIN_SYMBOL - _TIE_BREAK
        is_count = _COUNT_LETTER.match(latex) or (_COUNT.search(words) and not _ANGLE.search(words))
        if is_rate:  # n is written for ω too often for the letter alone to settle it
            return (_NARROW + _TIE_BREAK) * bool(is_count)
        return _HINT if is_count or not _against(quantity, "count") else 0
    is_difference = bool(_DIFFERENCE.search(words))
    return _PLAIN_SYMBOL * is_difference if sense == "level" else _HINT * (not is_difference)


@cache
def _dimension(unit: str) -> Dimension:
    return read_unit(unit).dimension


class _Evidence:
    """The formulas that bear on some quantities. A choice names senses for those; others keep the ones they have."""

    def __init__(self, formulas: Sequence[Statement], quantities: Iterable[Quantity]) -> None:
        self.quantities = list(quantities)
        bearing = [f for f in formulas if isinstance(f, Relation) and symbols_of(f) & set(self.quantities)]
        self.ratios = [ratio for formula in bearing for ratio in ratios(formula)]
        self.heat = [formula for formula in bearing if any(unit_of(q).offset for q in _quantities(formula))]

    def cost(self, choice: Choice) -> float:
        return self.misfit(choice) + sum(_against(q, choice.get(q, q.declared.sense)) for q in self.quantities)

    def misfit(self, choice: Choice) -> float:
        charges = {charge for ratio in self.ratios for charge in _turn_charges(ratio, choice)}
        charges |= {charge for formula in self.heat for charge in _level_charges(formula, choice)}
        return sum(amount for _, amount in charges)


def _quantities(formula: Statement) -> list[Quantity]:
    return sorted((symbol for symbol in symbols_of(formula) if isinstance(symbol, Quantity)), key=str)


def _turn_charges(ratio: Term, choice: Choice) -> Iterator[Charge]:
    """Radians may vanish from a formula, as in v = ωr, and so may turns, as in T = 1/n. Between the two stands a π."""
    held: dict[Sense | None, dict[Quantity, float]] = {"angle": {}, "count": {}}
    for q, power in ratio.powers.items():
        unit, sense = unit_of(q), choice.get(q, q.declared.sense)
        if sense in held:
            held[sense][q] = power * float(unit.turns + unit.radians or 1)
    radians, turns = sum(held["angle"].values()) + ratio.radians, sum(held["count"].values())
    pi = conversion[1] if (conversion := ratio.conversion) else ratio.pi
    for power, whole in product((1, -1), (math.tau, 360)):  # 6.28*n, and 360*n in degrees
        pi = pi or power * (abs(ratio.coefficient / whole**power - 1) < 0.005)
    doubled = [q for q, power in held["angle"].items() if not unit_of(q).radians and power * pi > 0]
    if doubled and not any(unit_of(q).turns < 0 for q in held["angle"]):  # in Q = πDtfn, the feed cancels the turns
        yield doubled[0], _UNLIKELY  # the π would convert it a second time
    counts = [q for q, power in held["count"].items() if power * turns > 0]
    if counts and pi * turns <= 0:
        if turns * radians < 0:
            yield counts[0], _IMPOSSIBLE
        elif _needs_radians(ratio) if unit_of(counts[0]).turns >= 0 else _is_screw(ratio):
            yield counts[0], _UNLIKELY
    rates = [q for q, power in held["angle"].items() if not unit_of(q).radians and power * radians > 0]
    if rates and not pi and unit_of(rates[0]).turns >= 0 and _needs_turns(ratio):
        yield rates[0], _HINT
    feeds = [q for q, power in held["angle"].items() if unit_of(q).turns < 0 and power * radians > 0]
    if feeds and not _is_screw(ratio):  # no other formula wants the feed for one radian on its own
        yield feeds[0], _UNLIKELY


def _needs_radians(ratio: Term) -> bool:
    """P = Tω, v = ωr, E = Iω²/2 and F = mω²e."""
    dimensions = {unit_of(q).dimension: q for q in ratio.powers}
    torque = dimensions.get(_dimension("N*m"))
    is_torque = torque is not None and not re.search("J|Дж", torque.declared.printed_unit or "")
    is_inertia = _dimension("kg*m^2") in dimensions or {_dimension("kg"), _dimension("N")} <= dimensions.keys()
    return (is_torque and _dimension("W") in dimensions) or is_inertia or _is_at_radius(ratio)


def _is_at_radius(ratio: Term) -> bool:
    """Its one length is a radius, or half a diameter."""
    lengths = [q for q in ratio.powers if unit_of(q).dimension == _dimension("m")]
    is_halved = len(lengths) == 1 and math.isclose(ratio.coefficient, 0.5 ** ratio.powers[lengths[0]])
    return len(lengths) == 1 and bool((_DIAMETER if is_halved else _RADIUS).search(_words(lengths[0])))


def _is_screw(ratio: Term) -> bool:
    """T = F·lead and T = p·V: with no π, they hold for the lead or the volume for one radian."""
    others = {unit_of(q).dimension for q in ratio.powers if not unit_of(q).turns} - {Dimension()}
    return others in ({_dimension("N*m"), _dimension(load)} for load in ("N", "Pa"))


def _needs_turns(ratio: Term) -> bool:
    """v = fn and Q = Vn have the shape of v = ωr, but with a feed or a volume for each turn."""
    has_volume = any(unit_of(q).dimension == _dimension("m^3") for q in ratio.powers)
    has_feed = any(unit_of(q).dimension == _dimension("m") and _FEED.search(_words(q)) for q in ratio.powers)
    return (has_volume or has_feed) and not _needs_radians(ratio)


def _level_charges(formula: Relation, choice: Choice) -> Iterator[Charge]:
    """A formula that holds when all levels shift alike, as q = h(T - T0) does, fits whatever zero they have."""
    present = _quantities(formula)
    temperatures = [q for q in present if unit_of(q).dimension == _dimension("K")]
    senses = {q: choice.get(q, q.declared.sense) or hinted(q, ("level", "difference")) or "level" for q in temperatures}
    levels = tuple(q for q in temperatures if senses[q] == "level")
    in_degrees = [q for q in temperatures if unit_of(q).offset]
    if not _shifted(formula, levels):
        return
    if _shifted(formula, tuple(temperatures)) == 2:  # T**4, exp(-E/(R*T)): only an absolute one will do
        return
    transports = {_dimension(unit) for unit in _OF_DIFFERENCES}
    is_of_differences = present == temperatures or any(unit_of(q).dimension in transports for q in present)
    yield in_degrees[0], _UNLIKELY if is_of_differences else _NARROW


@lru_cache(maxsize=1024)
def _shifted(formula: Relation, levels: tuple[Quantity, ...]) -> int:
    """How a formula changes when these rise alike: not at all (0), in proportion (1), or otherwise (2)."""
    if any(side.is_Matrix for side in formula.parts):
        return 0
    residual, shift = formula.lhs - formula.rhs, sp.Dummy(real=True)
    residual = residual.xreplace({part: sp.Dummy() for part in residual.atoms(sp.Derivative)})
    slope = sp.expand_mul(residual.xreplace({q: q + shift for q in levels}).diff(shift))
    return 0 if slope == 0 else 2 if slope.has(shift) else 1
