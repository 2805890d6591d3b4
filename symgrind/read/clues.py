"""What a quantity's symbol, and the formulas in which it stands, have against each sense of its unit.

The symbol gives a hint: ω is an angular speed, n a count, and ΔT a difference. The formulas give more: the π of
v = πDn has turned turns into radians already, so n is a count. A choice of senses is charged for each clue that it
goes against. Two choices whose costs differ by NARROW or less cannot be told apart.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product

import sympy as sp

from symgrind.model.quantity import Quantity, Sense
from symgrind.model.statements import Relation, Statement, symbols_of
from symgrind.read.terms import Term, ratios, unit_of
from symgrind.read.units import Dimension, read_unit

Choice = Mapping[Quantity, Sense | None]
Charge = tuple[Quantity, float]  # each is paid once, however many formulas call for it
_IMPOSSIBLE = 4  # turns equated with radians
_PLAIN_SYMBOL = 3  # ω as a count, or ΔT as a level
_UNLIKELY = 2  # a formula of a kind that is written in the other sense
_HINT = 1.5  # a word, or the usual meaning of the unit
NARROW = 1
_TIE_BREAK = 0.25  # with no clue, a rate is an angular speed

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


def hinted(quantity: Quantity, senses: Iterable[Sense]) -> Sense | None:
    """The one of these senses that the symbol and its description point to, if any."""
    (least, sense), (most, _) = sorted((against(quantity, sense), sense) for sense in senses)
    is_clear = most - least > NARROW / 2 and (sense != "level" or _LEVEL.search(_words(quantity)))
    return sense if is_clear else None


def _words(quantity: Quantity) -> str:
    return f"{quantity.declared.latex} {quantity.name.replace('_', ' ')} {quantity.declared.meaning}"


def against(quantity: Quantity, sense: Sense | None) -> float:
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
            return (NARROW + _TIE_BREAK) * bool(is_count)
        return _HINT if is_count or not against(quantity, "count") else 0
    is_difference = bool(_DIFFERENCE.search(words))
    return _PLAIN_SYMBOL * is_difference if sense == "level" else _HINT * (not is_difference)


@cache
def _dimension(unit: str) -> Dimension:
    return read_unit(unit).dimension


class Clues:
    """The formulas that bear on some quantities. A choice names senses for those; others keep the ones they have."""

    def __init__(self, formulas: Sequence[Statement], quantities: Iterable[Quantity]) -> None:
        self.quantities = list(quantities)
        bearing = [f for f in formulas if isinstance(f, Relation) and symbols_of(f) & set(self.quantities)]
        self.ratios = [ratio for formula in bearing for ratio in ratios(formula)]
        self.heat = [formula for formula in bearing if any(unit_of(q).offset for q in _quantities(formula))]

    def cost(self, choice: Choice) -> float:
        return self.misfit(choice) + sum(against(q, choice.get(q, q.declared.sense)) for q in self.quantities)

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
    yield in_degrees[0], _UNLIKELY if is_of_differences else NARROW


@lru_cache(maxsize=1024)
def _shifted(formula: Relation, levels: tuple[Quantity, ...]) -> int:
    """How a formula changes when these rise alike: not at all (0), in proportion (1), or otherwise (2)."""
    if any(side.is_Matrix for side in formula.parts):
        return 0
    residual, shift = formula.lhs - formula.rhs, sp.Dummy(real=True)
    residual = residual.xreplace({part: sp.Dummy() for part in residual.atoms(sp.Derivative)})
    slope = sp.expand_mul(residual.xreplace({q: q + shift for q in levels}).diff(shift))
    return 0 if slope == 0 else 2 if slope.has(shift) else 1
