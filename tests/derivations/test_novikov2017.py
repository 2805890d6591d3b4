"""Novikov and Andilakhai (2017), against a balance of raw forces that uses none of the paper's formulas."""

import random
from types import SimpleNamespace

import pytest
from pytest import approx

ERRATA = {
    "contact_force": "misprint",
    "eq7": "misprint",
    "eq8": "misprint",
    "eq10_middle": "misprint",
    "second_term_from": "misprint",
    "second_term_larger": "misprint",
    "even_at_075": "misprint",
    "energy_share": "error",
    "eq13": "misprint",
}


def ground(seed):
    """Some passes of a wheel on a spring. All is found from the four forces, the power and the volume removed."""
    draw = random.Random(seed)
    s = SimpleNamespace(cutting_ratio=draw.uniform(0.45, 0.9), friction=draw.uniform(0.1, 0.3))
    s.stiffness, s.passes = draw.uniform(2e6, 2e7), draw.randint(1, 12)
    s.nominal_depth, s.actual_depth = draw.uniform(2e-5, 4e-5), draw.uniform(5e-6, 1.8e-5)
    s.wheel_speed, s.work_speed, s.width = draw.uniform(25, 60), draw.uniform(0.2, 1), draw.uniform(0.01, 0.05)
    s.grain_deflection = s.deflection = s.nominal_depth - s.actual_depth
    s.bond_deflection = sum(s.grain_deflection for _ in range(s.passes))
    s.grain_radial, s.bond_radial = s.stiffness * s.grain_deflection, s.stiffness * s.bond_deflection
    s.grain_tangential, s.bond_tangential = s.cutting_ratio * s.grain_radial, s.friction * s.bond_radial
    s.radial_force, s.tangential_force = s.grain_radial + s.bond_radial, s.grain_tangential + s.bond_tangential
    s.removal_rate = s.width * s.work_speed * s.actual_depth
    s.cut_section = s.removal_rate / s.wheel_speed
    s.specific_energy, s.cutting_energy, s.friction_energy = (
        force * s.wheel_speed / s.removal_rate for force in (s.tangential_force, s.grain_tangential, s.bond_tangential)
    )
    s.grinding_ratio, s.friction_share = s.tangential_force / s.radial_force, s.bond_radial / s.radial_force
    s.radial_stress, s.sharp_radial_stress = s.radial_force / s.cut_section, s.grain_radial / s.cut_section
    return vars(s)


def sides(statement, state):
    return [float(side.xreplace({q: state[q.name] for q in side.free_symbols})) for side in statement.parts]


def test_all_is_as_recorded_and_each_derived_equation_is_proved(results):
    assert [(result.id, result.surprise) for result in results if result.surprise] == []
    assert {result.standing for result in results if result.claim.kind == "derived"} == {"proved"}
    assert {result.claim.kind for result in results if result.verdict == "undecided"} == {"unchecked"}


def test_each_equation_and_table_is_there(paper):
    assert {claim.ref for claim in paper} == {"text", "table:1", "table:2", *(f"eq:{n}" for n in range(1, 17))}


def test_the_errata_are_these(results):
    assert {result.id: result.claim.erratum.kind for result in results if result.verdict == "refuted"} == ERRATA


@pytest.mark.parametrize("seed", range(3))
def test_raw_forces_meet_each_accepted_equation_and_no_misprinted_one(paper, seed):
    state = ground(seed)
    for claim in (claim for claim in paper if claim.number not in (None, "1")):
        left, right = sides(claim.accepted, state)
        assert left == approx(right, rel=1e-11), claim.id
        left, right = sides(claim.statement, state)
        assert (left == approx(right, rel=1e-3)) == (claim.id not in ERRATA), claim.id


def test_the_sum_rule_that_the_paper_rejects_overstates_the_ratio_and_nothing_rests_on_it(paper):
    true, summed = sides(paper["eq1"].statement, ground(0))
    assert summed > true
    assert not any(paper["eq1"] in claim.premises for claim in paper)


@pytest.mark.parametrize(
    ("name", "result", "arguments"),
    [
        ("grinding_ratio", "grinding_ratio", "cutting_ratio friction friction_share"),
        ("share_from_grinding_ratio", "friction_share", "grinding_ratio cutting_ratio friction"),
        ("energy_from_grinding_ratio", "specific_energy", "cutting_energy grinding_ratio cutting_ratio friction"),
        ("specific_energy", "specific_energy", "cutting_energy cutting_ratio friction friction_share"),
        ("friction_energy", "friction_energy", "cutting_energy cutting_ratio friction friction_share"),
        ("radial_stress", "radial_stress", "friction_share sharp_radial_stress"),
        ("share_from_radial_stress", "friction_share", "radial_stress sharp_radial_stress"),
        ("share_after_passes", "friction_share", "passes"),
        ("energy_after_passes", "specific_energy", "cutting_energy cutting_ratio friction passes"),
        ("cutting_energy_from_depths", "cutting_energy", "cutting_ratio nominal_depth actual_depth MACHINE"),
        ("energy_from_depths", "specific_energy", "cutting_ratio friction nominal_depth actual_depth passes MACHINE"),
        ("actual_depth", "actual_depth", "cutting_energy cutting_ratio nominal_depth MACHINE"),
    ],
)
def test_an_export_agrees_with_raw_forces(paper, name, result, arguments):
    state, names = ground(7), arguments.replace("MACHINE", "stiffness wheel_speed work_speed width").split()
    assert paper.function(name)(**{key: state[key] for key in names}) == approx(state[result], rel=1e-11, abs=0)


def test_at_the_break_even_share_bond_and_grains_pull_alike(paper):
    share = paper.function("break_even_share")(cutting_ratio=0.6, friction=0.2)
    assert 0.2 * share == approx(0.6 * (1 - share))


def test_the_printed_sign_of_8_would_double_the_energy_of_the_example(results):
    # Radial forces of 1 N each give tangential forces of 0.6 N on the grains and 0.2 N on the bond.
    assert float(results["example"].printed.value) == approx((0.6 + 0.2) / 0.6, rel=1e-5)
    assert float(results["example_with_plus"].printed.value) == approx(2.66667, rel=1e-5)


def test_the_tables_hold_the_ratios_of_the_radial_forces(results):
    for row, (bond, grains) in enumerate([(0, 4), (1, 3), (2, 2), (3, 1)], 1):
        assert float(results[f"table1_row{row}_column1"].printed.value) == approx(bond / grains, rel=1e-5)
        assert float(results[f"table2_row{row}_column1"].printed.value) == approx((bond + grains) / grains, rel=1e-5)


def test_the_later_equations_survive_the_corrected_sign(results):
    fates = {consequence.claim.id: consequence.fate for consequence in results["eq8"].consequences}
    assert {fates[f"eq{n}"] for n in (9, 10, 11, 12, 14, 16)} == {"survives"}


def test_the_later_paper_has_the_same_law(results):
    assert results["same_as_2025"].verdict == "proved"
    assert "novikov2025:eq7" in results["same_as_2025"].as_json()["depends_on"]


def test_friction_takes_less_of_the_energy_than_of_the_radial_force(paper):
    state = ground(0)
    formula = paper["energy_share"].expr
    share = float(formula.subs({symbol: state[symbol.name] for symbol in formula.free_symbols}))
    assert share == pytest.approx(state["bond_tangential"] / state["tangential_force"])
    assert share < state["friction_share"]
