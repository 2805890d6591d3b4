import pint
import pytest
from sympy import Rational, pi

from symgrind import InputError
from symgrind.read.figures import read_figures
from symgrind.read.units import _MULTIPLES, read_unit


def test_the_units_that_are_read_without_pint_agree_with_it():
    registry = pint.UnitRegistry()
    for name in _MULTIPLES.keys() - {"1"}:
        unit = read_unit(name)
        assert registry.Quantity(1, name).to(str(unit.dimension)).magnitude == pytest.approx(float(unit.scale))


@pytest.mark.parametrize(
    ("text", "scale", "dimension"),
    [
        ("W/(m*K)", 1, "kg*m/(s^3*K)"),
        ("mm²", Rational(1, 10**6), "m^2"),
        ("m^2.5", 1, "m^2.5"),
        ("rpm", pi / 30, "1/s"),
    ],
)
def test_units_are_exact(text, scale, dimension):
    assert (read_unit(text).scale, str(read_unit(text).dimension)) == (scale, dimension)


@pytest.mark.parametrize("text", ["m/", "(m", "m^9^9", "2*m", "__class__", "m**(1/0)"])
def test_a_malformed_unit_is_refused(text):
    with pytest.raises(InputError):
        read_unit(text)


def test_a_printed_number_keeps_its_digits_and_refuses_a_wrong_dimension():
    assert str(read_figures("3,60").value) == "3.60"
    assert read_figures("1,5·10^-3 m/min", "m/s").exact == Rational(1, 40000)
    with pytest.raises(InputError, match="cannot be converted"):
        read_figures("3 kg", "m")
