"""Bratan and Chasovitina (2022), against quadrature, plane geometry, root-finding and independently computed values."""

from inspect import signature
from math import cos, degrees, exp, hypot, log, pi, sqrt

import pytest
import sympy as sp
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

import symgrind
from codegen import bratan2022 as exported

EXAMPLE = {
    "depth": 11.54e-6,
    "level": 0.0,
    "equivalent_diameter": 0.1,
    "work_speed": 0.25,
    "wheel_speed": 35.0,
    "relative_speed": 35.25,
    "amplitude": 0.2 * 11.54e-6,
    "angular_frequency": 628.0,
    "grain_density": 15.866e6,
    "chip_factor": 0.9,
    "grain_radius": 7.31e-6,
    "working_layer": 180e-6,
    "boundary_probability": 0.5,
}
OTHER = EXAMPLE | {
    "depth": 20e-6,
    "level": 3e-6,
    "equivalent_diameter": 0.23,
    "work_speed": 0.4,
    "amplitude": 1.1e-6,
    "angular_frequency": 2100.0,
}
ERRORS = {
    "phase_conclusion",
    "accuracy_of_eq5",
    "eq6_phase_pi",
    "eq7_phase_pi",
    "example_psi_pi",
    "table1_row5_column2",
}


@pytest.fixture(scope="module")
def value(results):
    """An export's formula at 30 digits. Its arguments are picked by name from those that are offered."""
    exports = {export.name: export for export in results.paper.exports}
    return lambda name, setup, **more: numeric(exports[name].expr, setup | more)


def numeric(formula, setup):
    exact = {s: sp.Rational(str(setup[s.name])) for s in formula.free_symbols}
    if not isinstance(formula, symgrind.Root):
        return complex(formula.xreplace(exact).doit().evalf(30))
    function, variable, low, high = (part.xreplace(exact).doit() for part in formula.args)
    return brentq(sp.lambdify(variable, function, "math"), float(low), float(high) * (1 - 1e-12), xtol=1e-20)


def close(expected, rel=1e-9):
    return approx(expected, rel=rel, abs=0)


def gamma(setup, phase):
    """By quadrature, in micrometres of depth."""
    reach = setup["depth"] - setup["level"]
    half = sqrt(reach * setup["equivalent_diameter"])
    angle = setup["angular_frequency"] * half / setup["work_speed"]

    def depth(u):
        return 1e6 * (reach * (1 - u * u) + setup["amplitude"] * cos(angle * u + phase))

    return 1e-12 * half * quad(lambda u: depth(u) ** 2, -1, 1, epsrel=1e-12)[0]


def vibration_part(setup, phase):
    surface = setup | {"level": 0.0}
    return gamma(surface, phase) - gamma(surface | {"amplitude": 0.0}, phase)


def exponent(setup, integral):
    grains = setup["grain_density"] * setup["chip_factor"] * sqrt(2 * setup["grain_radius"])
    return (
        3 * pi * grains * setup["relative_speed"] * integral / (8 * setup["work_speed"] * setup["working_layer"] ** 1.5)
    )


def contact(setup, phase, level):
    """The exponent of one contact, with the part that is due to vibration taken at the surface, as in (3)."""
    return exponent(setup, gamma(setup | {"level": level, "amplitude": 0.0}, 0) + vibration_part(setup, phase))


def test_all_is_as_recorded(results):
    assert [(result.id, result.surprise) for result in results if result.surprise] == []
    assert not any(result.printed.timed_out for result in results)
    assert {f"eq:{number}" for number in range(1, 9)} | {"table:1"} <= {claim.ref for claim in results.paper.claims}
    assert {r.id for r in results.findings if r.claim.erratum.kind == "error"} == ERRORS


def test_each_derived_equation_is_proved_as_printed_or_corrected(results):
    assert {result.standing for result in results if result.claim.kind == "derived"} == {"proved"}
    assert "integration" in results["gamma_any_phase"].printed.method


@pytest.mark.parametrize("setup", [EXAMPLE, OTHER], ids=["example", "other"])
@pytest.mark.parametrize("phase", [0, 1, pi / 2, pi, 3 * pi / 2])
def test_closed_forms_agree_with_quadrature(value, setup, phase):
    assert value("vibration_integral", setup, phase=phase) == close(gamma(setup, phase))
    term = 15 * vibration_part(setup, phase) / (16 * sqrt(setup["equivalent_diameter"]))
    assert value("vibration_term", setup, phase=phase) == close(term)
    probability = 1 - exp(-0.2 - exponent(setup, gamma(setup, phase)))
    assert value("removal_probability", setup, phase=phase, earlier_exponent=0.2) == close(probability)


@pytest.mark.parametrize("frequency", [0.0, 1e-6])
def test_exported_gamma_agrees_with_quadrature_at_and_near_zero_frequency(paper, results, frequency):
    setup = OTHER | {"angular_frequency": frequency, "phase": 1.0}
    function = paper.function("vibration_integral")
    assert function(*(setup[name] for name in signature(function).parameters)) == close(gamma(setup, 1), 1e-11)


@pytest.mark.parametrize(
    ("phase", "integral", "term", "removal"),
    [
        (0, 1.908888652e-13, 1.13524e-13, 4.23240e-6),
        (pi / 2, 1.591397486e-13, 1.93997e-14, 4.73901e-6),
        (3 * pi / 2, 1.591397486e-13, 1.93997e-14, 4.73901e-6),
        (pi, 1.241051777e-13, -8.44650e-14, None),
    ],
)
def test_worked_example(value, phase, integral, term, removal):
    assert value("vibration_integral", EXAMPLE, phase=phase) == close(integral)
    assert value("vibration_term", EXAMPLE, phase=phase) == close(term, 1e-5)
    found = value("approximate_removal_at_phase", EXAMPLE, phase=phase)
    assert found.imag != 0 if removal is None else found == close(removal, 1e-5)


def test_removal_is_not_real_where_quadrature_gives_a_negative_term(results):
    for id, ends in {"not_real_from": (0, pi), "not_real_to": (pi, 2 * pi)}.items():
        edge = brentq(lambda phase: 1e13 * vibration_part(EXAMPLE, phase), *ends)
        assert float(results[id].printed.value) == close(degrees(edge), 1e-6)


def test_table_1_by_the_approximate_formula(results):
    ids = ["table1_row5_column2" if row == 5 else f"row{row}_with_example_constants" for row in range(1, 7)]
    found = [float(results[id].printed.value) for id in ids]
    assert found == close([1.60176, 1.26521, 2.94916, 2.20109, 4.23240, 4.15795], 1e-5)


def test_only_the_row_whose_constants_are_given_is_refuted(results):
    verdicts = [results[f"table1_row{row}_column2"].verdict for row in range(1, 7)]
    assert verdicts == ["undecided"] * 4 + ["refuted", "undecided"]


@pytest.mark.parametrize("layer", [60e-6, 180e-6])
def test_whatever_the_constants_eq4_reverses_the_order_of_the_phases(results, layer):
    """The earlier contacts are whatever makes one contact at the phase 0 remove 4.7 % more than (5) says."""
    setup = EXAMPLE | {"working_layer": layer}
    needed = contact(setup, 0, 1.047 * 4.232e-6)
    quarter = brentq(lambda level: contact(setup, pi / 2, level) - needed, 0, 11e-6, xtol=1e-20)
    assert float(results["quarter_at_most"].printed.value) == close(1e6 * quarter, 1e-5)
    assert quarter < 2.76e-6
    assert (results["phase_conclusion"].verdict, results["phase_conclusion"].standing) == ("refuted", "proved")


def test_no_one_grain_density_gives_the_printed_column_of_table_1(value):
    """Rows 4 and 5 need different densities, even at the ends of what their last digits allow."""

    def density_needed(work_speed, depth, removal):
        row = EXAMPLE | {"work_speed": work_speed, "depth": depth, "amplitude": 0.2 * depth, "phase": 0}

        def excess(share):
            return value("approximate_removal_at_phase", row, grain_density=share * 15.866e6).real - removal

        return brentq(excess, 0.5, 0.7, xtol=1e-4)

    assert density_needed(0.25, 11.54e-6, 3.607e-6) < 0.6 < 0.64 < density_needed(0.5, 8.8e-6, 1.765e-6)


def test_corrected_depth_follows_the_two_circles(paper):
    wheel, bore, depth, position = 0.03, 0.075, 11.54e-6, 0.7e-3  # radii
    height = bore - wheel + depth + sqrt(wheel**2 - position**2)
    setup = {"wheel_diameter": 2 * wheel, "bore_diameter": 2 * bore, "depth": depth, "position": position}
    assert numeric(paper["local_depth"].expr, setup) == close(hypot(position, height) - bore, 1e-3)


def test_corrected_eq4_brings_the_probability_to_its_boundary_value(value):
    known = {
        "first_exponent": 0.1,
        "exponent_sum": 0.3,
        "vibration_term": value("vibration_term", EXAMPLE, phase=1).real,
    }
    removal = value("removal_in_one_contact", EXAMPLE, **known).real
    assert 1 - exp(-0.1 - 0.3 - contact(EXAMPLE, 1, removal)) == close(0.5)


@pytest.mark.parametrize(("name", "phase"), [("0", 0), ("half_pi", pi / 2), ("pi", pi)])
def test_steady_state_agrees_with_contacts_added_one_by_one(results, value, name, phase):
    def excess(removal):
        return sum(contact(EXAMPLE, phase, count * removal) for count in (1, 2, 3)) - log(2)

    removal = brentq(excess, 0, 3.8e-6, xtol=1e-20)
    term = value("vibration_term", EXAMPLE, phase=phase).real
    assert value("steady_removal", EXAMPLE, contacts=3, vibration_term=term) == close(removal)
    assert float(results[f"steady_removal_phase_{name}"].printed.value) == close(1e6 * removal, 1e-6)


def test_contacts_that_remove_nothing_are_refused_in_words():
    wheel = {"depth": 4.81e-6, "equivalent_diameter": 0.1, "work_speed": 0.15, "relative_speed": 35.15}
    wheel |= {"grain_density": 15.866e6, "chip_factor": 0.9, "grain_radius": 7.31e-6, "working_layer": 180e-6}
    wheel |= {"boundary_probability": 0.5, "vibration_term": 0}
    with pytest.raises(ValueError, match="so it removes nothing"):
        exported.removal_in_one_contact(**wheel, first_exponent=0, exponent_sum=0)
    with pytest.raises(ValueError, match="so they remove nothing"):
        exported.steady_removal(**wheel, contacts=2)


def test_printed_sign_makes_the_probability_negative(paper):
    """With D_e = 1 m the lost factor √D_e is 1, and with two contacts so is n − 1: only the sign is left."""
    setup = EXAMPLE | {"equivalent_diameter": 1, "contacts": 2, "first_level": 6e-6, "removal": 3e-6}
    setup |= {"vibration_term": 2e-14, "first_vibration_term": 1e-14}
    claim = paper["steady_probability"]
    printed, corrected = (numeric(form, setup).real for form in (claim.printed, claim.expr))
    assert printed < 0 < corrected < 1
    assert (1 - printed) * (1 - corrected) == close(1)
