"""Formulas for bare numbers in handbook units. Expected values are computed in those units, in plain floats."""

import pytest
from scipy.integrate import quad
from sympy import Derivative, Integral, Rational, pi

import symgrind
from symgrind import InputError, Paper, differentiate, integrate, solve, stationary, substitute
from symgrind.read.figures import read_figures


@pytest.fixture(scope="module")
def wear():
    paper = Paper("wear")
    units = {"v": "m/min", "T": "min", "C": "m/min", "t": "min", "w": "mm", "rate": "um/min", "L": "km", "D": "mm"}
    units |= {"n": "rpm", "cost": "грн", "wage": "грн/год", "tool": "грн", "area": "mm*min"}
    v, T, C, t, w, rate, L, D, n, cost, wage, tool, area = (
        paper.quantity(name, unit=unit, domain="positive") for name, unit in units.items()
    )
    m, heat = paper.quantity("m", unit="1", domain="(0, 1)"), paper.quantity("heat", r"\theta", unit="degF")
    taylor = paper.assume("taylor", v * T**m, C, empirical=True)
    life = paper.derive("life", T, (C / v) ** (1 / m), by=solve(taylor, T), export="life")
    paper.derive("false_life", T, (C / v) ** m, by=solve(taylor, T))
    flank = paper.assume("flank", w, 0.002 * v**0.5 * t**0.75, empirical=True)
    paper.derive("slope", Derivative(w, t), 0.0015 * v**0.5 * t**-0.25, by=differentiate(flank, t))
    paper.derive("rate", rate, 1.5 * v**0.5 * t**-0.25, by=differentiate(flank, t))
    paper.derive("false_rate", rate, 1.6 * v**0.5 * t**-0.25, by=differentiate(flank, t))
    paper.derive("rounded", w, 0.0219 * t**0.75, by=substitute(flank, {v: 120}))
    paper.derive("false_rounded", w, 0.0221 * t**0.75, by=substitute(flank, {v: 120}))
    summed = paper.assume("summed", area, Integral(w, (t, 0, T)), empirical=True)
    paper.derive("area", area, v**0.5 * T**1.75 / 875, by=integrate(substitute(summed, flank)), export="area")
    bill = paper.assume("bill", cost, L / v * (wage + tool / T))
    best = C * (m / (1 - m) * wage / (60 * tool)) ** m
    paper.derive("best", v, best, by=stationary(substitute(bill, life), v))
    paper.claim("worn", w > Rational(1, 50), given=flank, where=[v > 100, t > 1])
    paper.claim("false_worn", w > Rational(1, 50), given=flank, where=[v > 90, t > 1])
    hot = paper.assume("hot", heat, 300 * v**0.25, empirical=True)
    paper.number("heat", heat, "900", given=[hot, {v: 81}])
    paper.number("celsius", heat, "482.2 °C", given=[hot, {v: "1.35 m/s"}])
    paper.number("measured", T, "15 ± 1", given=[life, {v: 100, C: 200, m: 0.25}])
    paper.number("false_measured", T, "15 ± 5 %", given=[life, {v: 100, C: 200, m: 0.25}])
    rim = paper.assume("rim", v, pi * D * n)
    paper.derive("handbook", v, pi * D * n / 1000, by=rim, empirical=True)
    paper.derive("unsure_handbook", v, pi * D * n / 1000, by=rim)
    paper.assume("false_undeclared", w, 0.002 * v**0.35)
    return paper, symgrind.verify(paper, jobs=1)


def test_what_is_derived_from_an_empirical_formula_is_in_its_units(wear):
    paper, result = wear
    found = {claim.id: "holds" if result[claim.id].verdict.holds else result[claim.id].verdict for claim in paper}
    assert found == {id: {"false": "refuted", "unsure": "undecided"}.get(id.split("_")[0], "holds") for id in found}


def test_the_mend_is_named(wear):
    assert all("empirical=True" in wear[1][id].printed.detail for id in ("false_undeclared", "unsure_handbook"))


def test_exports_take_si_units(wear):
    assert wear[0].function("life")(v=100 / 60, C=200 / 60, m=0.25) == pytest.approx(16 * 60)
    in_mm_min = quad(lambda t: 0.002 * 90**0.5 * t**0.75, 0, 20)[0]
    assert wear[0].function("area")(v=1.5, T=1200) == pytest.approx(in_mm_min * 0.06)


@pytest.mark.parametrize(
    ("text", "unit", "value", "tolerance"),
    [
        ("1150 ± 40", "N", 1150, 40),
        ("1,5+/-0,25 mm", None, 1.5, 0.25),
        ("(1.2 ± 0.1)·10^3", None, 1200, 100),
        ("(85 ± 2) %", None, 85, 2),
        ("85 ± 2 %", "%", 85, 2),
        ("200 ± 5 %", "N", 200, 10),
    ],
)
def test_a_tolerance_is_read(text, unit, value, tolerance):
    figures = read_figures(text, unit)
    assert (float(figures.value), float(figures.tolerance)) == (value, tolerance)


@pytest.mark.parametrize("text", ["1.2 ± 0.1e3", "85 ± 2 %", "1 ±", "(1 ± 2", "(1)", "± 1"])
def test_a_tolerance_that_reads_in_two_ways_or_none_is_refused(text):
    with pytest.raises(InputError):
        read_figures(text)


def test_a_printed_number_keeps_its_digits_and_refuses_a_wrong_dimension():
    assert str(read_figures("3,60").value) == "3.60"
    assert read_figures("1,5·10^-3 m/min", "m/s").exact == Rational(1, 40000)
    with pytest.raises(InputError, match="cannot be converted"):
        read_figures("3 USD", "EUR")


def test_the_working_is_shown_in_the_declared_units(wear):
    assert str(wear[1]["slope"].lines[-1].formula.rhs) == "3*sqrt(v)/(2000*t**(1/4))"
