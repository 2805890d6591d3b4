import math

import pint
import pytest
from sympy import Rational, pi

from symgrind import InputError
from symgrind.read.unit_names import CURRENCIES, DEFINITIONS
from symgrind.read.units import read_unit, respelled, usual_unit

# Where pint has no such name, or means something else by it: the same in terms that it has.
FOR_PINT = {
    "count": "1",
    "dimensionless": "1",
    "dozen": "12",
    "thousand": "1e3",
    "million": "1e6",
    "billion": "1e9",
    "ppb": "1e-9",
    "strain": "1",
    "‰": "1e-3",
    "uin": "microinch",
    "fpm": "ft/min",
    "ips": "inch/s",
    "ipm": "inch/min",
    "ipr": "inch/turn",
    "cfm": "ft**3/min",
    "gpm": "gallon/min",
    "lpm": "liter/min",
    "kp": "kgf",
    "mmH2O": "kgf/m**2",
    "Msi": "1e6*psi",
    "psf": "lbf/ft**2",
    "PS": "metric_horsepower",
    "var": "V*A",
    "gauss": "1e-4*T",
    "Oe": "79.57747154594767*A/m",
}


def test_each_unit_of_the_list_has_the_size_that_pint_gives_it():
    registry = pint.UnitRegistry()
    for symbol in DEFINITIONS.keys() - set(CURRENCIES):
        unit = read_unit(symbol)
        theirs = registry.Quantity(1, symbol) if unit.offset else registry.Quantity(FOR_PINT.get(symbol, symbol))
        assert theirs.to(str(unit.dimension)).magnitude == pytest.approx(float(unit.scale + unit.offset), 1e-12), symbol


@pytest.mark.parametrize(
    ("text", "scale", "dimension"),
    [
        ("W/(m*K)", 1, "kg*m/(s^3*K)"),
        ("mm²", Rational(1, 10**6), "m^2"),
        ("m^2.5", 1, "m^2.5"),
        ("rpm", pi / 30, "1/s"),
        ("тыс. руб./т", 1, "RUB/kg"),
    ],
)
def test_units_are_exact(text, scale, dimension):
    assert (read_unit(text).scale, str(read_unit(text).dimension)) == (scale, dimension)


SPELLINGS = {
    "N*m": ["Nm", "N m", "N·m", "N.m", "N-m", "Нм", "Н·м", "H·м", "newton metres"],
    "kN*m": ["kNm", "KNm", "кНм"],
    "N*mm": ["Nmm", "Н∙мм"],
    "N/m^2": ["Nm^-2", "N m-2", "N/m2", "Н/м²", "N·m⁻²"],
    "N*s/m": ["Ns/m", "N/m*s"],
    "Pa*s": ["Pas", "Па·с"],
    "mPa*s": ["mPas", "мПа·с"],
    "kW*hour": ["kWh", "kwh", "кВт·год", "кВт·ч", "кВтч", "kW-hr"],
    "W/(m*K)": ["W/mK", "W/m·K", "W/m*K", "W/m K", "W/m/K", "W/(m C)", "Вт/(м·К)", "Вт/мК", "Вт/(м·град)", "Wm^-1K^-1"],
    "W/(m^2*K)": ["W/m2K", "W/m²K", "W/m^2*K"],
    "m^2*K/W": ["m^2/W*K", "m2K/W"],
    "J/(kg*K)": ["J/kgK", "J/kg*K", "Дж/кг·К"],
    "kg/(m*s)": ["kg/ms", "kg/m*s"],
    "m/ms": ["m/ms"],
    "mV/mK": ["mV/mK"],
    "kg/m^3": ["kg/m3", "kgm^-3", "кг/м3", "Kg/m³"],
    "mm/turn": ["mm/rev", "mm/r", "mm/U", "мм/об", "мм/об.", "mm per revolution"],
    "turn/min": ["rev/min", "r/min", "об/мин", "об/хв", "об./хв.", "turns per minute"],
    "1/min": ["min^-1", "хв-1", "мин⁻¹", "per minute"],
    "m/s": ["м/с", "м/c", "м/сек", "m/sec", "meters/second"],
    "um": ["µm", "μm", "мкм", "micrometres"],
    "MPa": ["МПа", "MПа", "Mpa", "megapascals"],
    "kgf/mm^2": ["кгс/мм²"],
    "degC": ["°C", "°С", "℃", "deg C", "º C", "degrees Celsius"],
    "PS": ["л.с.", "к. с."],
    "mmHg": ["мм рт. ст.", "mm Hg"],
    "psi": ["lb/in^2"],
    "ft*lbf": ["ft-lb", "ft·lbs"],
    "thou": ["mil"],
    "cP": ["cp", "сП"],
    "A": ["amps", "Amperes"],
    "%": ["wt%", "mol %"],
    "MPa*m^0.5": ["MPa√m", "MPa·m^(1/2)"],
    "bar": ["bar(a)"],
    "million*EUR": ["M€", "млн євро"],
    "ft^2": ["sq ft", "square feet"],
    "rad": ["rads"],
    "mm/count": ["mm/tooth", "мм/зуб", "мм/дв.ход"],
    "UAH/hour": ["грн/год"],
    "USD/min": ["$/min"],
}


@pytest.mark.parametrize("meant", SPELLINGS)
def test_a_spelling_means_what_engineers_mean_by_it(meant):
    assert {text: respelled(text) for text in SPELLINGS[meant]} == dict.fromkeys(SPELLINGS[meant], meant)
    assert {read_unit(text) for text in SPELLINGS[meant]} == {read_unit(meant)}


@pytest.mark.parametrize(
    ("text", "size"),
    [("fortnight", 14 * 86400), ("kpc", 3.0857e19), ("short_ton", 907.18), ("mCi", 3.7e7), ("kiloinch", 25.4)],
)
def test_a_rare_unit_is_read_too(text, size):
    assert float(read_unit(text).scale) == pytest.approx(size, 1e-4)


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("ton", "tonne, short_ton"),
        ("ms^-1", "m/s or 1/ms"),
        ("кг/мм²", "kgf/mm"),
        ("руб/год", "year"),
        ("MPA", "MPa or mPa"),
        ("Nm3/h", "normal cubic"),
        ("MPa(g)", "above that of the air"),
        ("lb/in", "lbf/in"),
        ("1e-6/K", "cannot read"),
        ("dB", "use '1'"),
        ("mtons", "unknown unit"),
        ("Pr", "unknown unit"),
        ("k", "perhaps K"),
    ],
)
def test_a_doubtful_spelling_is_refused_with_the_mend(text, mend):
    with pytest.raises(InputError, match=mend):
        read_unit(text)


@pytest.mark.parametrize("text", ["m/", "(m", "m^9^9", "2*m", "__class__", "m**(1/0)", "m7", "()", "\0"])
def test_a_malformed_unit_is_refused(text):
    with pytest.raises(InputError):
        read_unit(text)


def test_words_are_not_taken_for_units_in_running_text():
    assert not any(map(usual_unit, ["at", "in", "am", "as", "a", "are", "fortnight", "the", "mum", "1", ""]))
    assert list(map(usual_unit, ["turns", "thousand", "руб.", "lbf/in^2"])) == ["turn", "thousand", "RUB", "lbf/inch^2"]


def test_a_turn_is_an_angle_or_a_count():
    feed = read_unit("mm/rev")
    assert (float(feed.scale), float(feed.counted)) == pytest.approx((1e-3 / math.tau, 1e-3))
    assert (feed * read_unit("rpm")).turns == 0
