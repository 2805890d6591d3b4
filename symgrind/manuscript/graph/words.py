"""The dimension that a description gives: "the mass per unit length", "швидкість деталі".

The list is closed, and holds only words with one meaning. "Speed" may be of a shaft, and "moment" of anything.
"""

from __future__ import annotations

import re

from symgrind.read.units import Dimension, read_unit

# unit | English names, the last word of which is the noun | Ukrainian and Russian stems
_TABLE = """
m | length, radius, diameter, distance, height, depth, width, thickness, wavelength, separation, altitude, chord, \
mean free path, semimajor axis | длин, довжин, радиус, радіус, диаметр, діаметр, расстояни, відстан, высот, висот, \
глубин, глибин, ширин, толщин, товщин
m^2 | area | площад, площ
m^3 | volume | объ[её]м, об.єм
kg | mass | масс, мас[аиу]
s | time, duration, period, timescale, lifetime | врем[яе], час[у]?$, длительност, тривалі, период, період
K | temperature | температур
m/s | velocity, the speed, sound speed, wave speed, flow speed, wind speed, cutting speed | скорост, швидк[іо]ст
1/s | frequency, angular velocity, angular speed | частот, углов\\w+ скорост, кутов\\w+ швидк
m/s^2 | acceleration | ускорени, прискоренн
N | force, thrust | сил[аыиуе]$, усили, зусилл
N*m | torque, bending moment, energy, work | крутящ\\w+ момент, крутн\\w+ момент, энерги, енергі
W | power, luminosity | мощност, потужн[іо]ст
Pa | pressure, stress, young's modulus, shear modulus, bulk modulus, energy density | давлени, тиск
kg/m^3 | the density, mass density, gas density, fluid density, air density | густин
1/m^3 | number density |
kg*m^2 | mass moment of inertia |
kg/s | mass flow rate |
m^3/s | volume flow rate, volumetric flow rate |
m^2/s | kinematic viscosity, diffusivity |
Pa*s | dynamic viscosity |
W/(m*K) | thermal conductivity |
W/m^2 | heat flux |
V | voltage |
A | electric current | сил\\w+ тока, сил\\w+ струму
m^3/(kg*s^2) | gravitational constant |
J/K | boltzmann constant, boltzmann's constant |
1 | angle, mach number, reynolds number, efficiency | уг[о]?л[ау]?$, кут[ау]?$
"""
_PER = {"length": "m", "area": "m^2", "volume": "m^3", "mass": "kg", "time": "s"}
# With one of these, a noun may have any dimension.
_QUALIFIER = re.compile(
    r"\b(?:specific|molar|molecular|atomic|dimensionless|non|normal[i]|relative|reduced|scaled|generali|body|unit|optical"
    r"|linear|line\b|surface|areal|column|angular|log|square|inverse|reciprocal|spectral|spatial|kinematic|modified|fractional|resolving|stopping|per"
    r"|and|or|ratio|rate|times|number|than|with|in|to|at|by|for|from|on|over|code|natural)"
    r"|удельн|питом|относит|віднос|безразм|безрозм|привед|зведен|моляр|углов|кутов|погонн|объ[её]мн|об.ємн|массов|масов"
    r"|единиц|одиниц|вращ|оберт|измен|зміни|деформ|реакци|реакці|съ[её]м|знім|износ|знош|нагрев|охла|света|простран",
)
_LINKS = re.compile(
    r"\s(?:of|in|at|on|for|from|between|along|across|due|that|which|acting|exerted|applied|to|through)\b|[,(;]"
)
_ENGLISH: dict[str, str] = {}
_SLAVIC: list[tuple[re.Pattern[str], str]] = []
for _line in _TABLE.strip().splitlines():
    _unit, _names, _stems = (part.strip() for part in _line.split("|"))
    _ENGLISH |= dict.fromkeys(_names.split(", "), _unit)
    _SLAVIC += [(re.compile(stem.replace("$", r"\b")), _unit) for stem in filter(None, _stems.split(", "))]
_SLAVIC.sort(key=lambda entry: " " not in entry[0].pattern)


def dimension_named(description: str) -> Dimension | None:
    text = " ".join(description.lower().replace("’", "'").split())
    if re.search(r"\b(?:the|an?|along|of|in|to)$", text):  # the phrase is about something that follows
        return None
    return _in_english(text) if text.isascii() else _in_slavic(text)


def _in_english(text: str) -> Dimension | None:
    per = re.search(rf" per unit ({'|'.join(_PER)})\b(?! per| and)", text)
    head = _LINKS.split(text[: per.start()] if per else text)[0]
    words = re.sub(r"^(?:an?|its|their)\b", "the", head).split()
    words = words if words[:1] == ["the"] else ["the", *words]
    for start in range(len(words)):
        if unit := _ENGLISH.get(" ".join(words[start:])):
            rest = text[len(head) :].replace(per[0], "") if per else text[len(head) :]
            if (
                _QUALIFIER.search(" ".join(words[:start]))
                or start > 3
                or re.search(r"\bper\b|/|unit|ratio|dimens", rest)
            ):
                return None
            return read_unit(unit).dimension / read_unit(_PER[per[1]] if per else "1").dimension
    return None


def _in_slavic(text: str) -> Dimension | None:
    """The noun comes first, after any adjectives."""
    for start in (0, *(found.end() for found in re.finditer(r"\A\w+(?:ая|ый|ий|ое|на|не|ва|ня|ої|ой) ", text))):
        for stem, unit in _SLAVIC:
            if (found := stem.match(text, start)) and re.match(r"\w{0,2}(?!\w)", text[found.end() :]):
                return (
                    None if _QUALIFIER.search(text[:start] + " " + text[found.end() :]) else read_unit(unit).dimension
                )
    return None
