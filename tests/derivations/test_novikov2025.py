"""The paper's closed forms against simulations that do not use them."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, minimize, minimize_scalar

import symgrind
from symgrind.library.paper import contents_of

pytestmark = pytest.mark.xdist_group("bundled")
MACHINE = {"cutting_stress": 5e10, "grinding_ratio": 0.4, "stiffness": 5e6, "wheel_speed": 35, "feed": 0.01}
WORK = {"diameter": 0.1, "work_length": 0.15, "allowance": 5e-4, "tolerance": 1e-5}


def value(formula, **values):
    return float(formula.subs({symbol: values[symbol.name] for symbol in formula.free_symbols}))


def after_passes(count, depth, work_speed, deflection=0.0):
    """On each pass the wheel cuts so deep that the force of the cut equals that of the bent system."""
    m = MACHINE
    force_per_depth = m["cutting_stress"] * m["feed"] * work_speed / (m["grinding_ratio"] * m["wheel_speed"])
    for _ in range(count):
        met = depth + deflection
        deflection = met - brentq(
            lambda cut, met=met: force_per_depth * cut - m["stiffness"] * (met - cut), 0, met, xtol=1e-20
        )
    return deflection


def after_stage(time, stock, start=0.0):
    """The deflection after feeding `stock` evenly in `time` time constants."""
    return solve_ivp(lambda _, y: stock / time - y, (0, time), [start], rtol=1e-11, atol=1e-14).y[0, -1]


def stage_time(refinement):
    return brentq(lambda time: 1 / after_stage(time, 1) - refinement, 1e-4, 200)


def test_stepping_the_passes_gives_equation_5(paper):
    cut = MACHINE | {"work_speed": 0.5, "depth": 1e-5, "nominal_rate": 0.01 * 0.5 * 1e-5, "passes": 7}
    cut |= {"refinement": value(paper["per_pass"].expr, **cut), "steady_deflection": value(paper["steady"].expr, **cut)}
    assert after_passes(7, 1e-5, 0.5) == pytest.approx(value(paper["eq5"].expr, **cut), rel=1e-9)


def test_sparking_out_pass_by_pass_takes_the_time_12_and_tends_to_13(paper):
    def time_of(count):
        speed = brentq(lambda v: after_passes(count, 0, v, WORK["allowance"]) - WORK["tolerance"], 1e-3, 1e3)
        return count * math.pi * WORK["diameter"] * WORK["work_length"] / (MACHINE["feed"] * speed)

    assert time_of(6) == pytest.approx(value(paper["eq12"].expr, **MACHINE, **WORK, spark_out_passes=6), rel=1e-8)
    assert 1 < time_of(400) / value(paper["eq13"].expr, **MACHINE, **WORK) < 1.006


def test_a_free_search_finds_equal_stages():
    times = np.linspace(0.3, 2.7, 25)
    time_for = CubicSpline([-math.log(after_stage(time, 1)) for time in times], times)

    def total(logs):
        return sum(time_for(log) for log in (*logs, math.log(5.376) - sum(logs)))

    best = minimize(total, [0.4, 0.7], method="Nelder-Mead", options={"xatol": 1e-3, "fatol": 1e-6})
    assert best.x == pytest.approx([math.log(5.376) / 3] * 2, abs=3e-3)
    assert best.fun == pytest.approx(3.74944, abs=1e-5)


def test_table_2_falls_throughout_and_three_of_its_totals_are_off(paper):
    results = symgrind.verify(paper)
    cells = [results[f"table2_row{row}_column3"] for row in range(1, 10)]
    true = [count * stage_time(5.376 ** (1 / count)) for count in (1, 2, 3, 4, 5, 6, 8, 10, 12)]
    assert true == pytest.approx(
        [5.35049, 4.01405, 3.74944, 3.6377, 3.57613, 3.53716, 3.49061, 3.46377, 3.44631], abs=1e-5
    )
    assert [float(cell.printed.value) for cell in cells] == pytest.approx(true, abs=1e-5)
    assert [cell.id[:11] for cell in cells if cell.verdict == "refuted"] == [
        "table2_row6",
        "table2_row7",
        "table2_row9",
    ]


def test_the_worked_numbers_are_recomputed_in_full(paper):
    results = symgrind.verify(paper)
    expected = {
        "log_total": math.log(5.376),
        "count_for_example": math.log(5.376) / math.log(1.215),
        "time_for_hundred": 23 * stage_time(100 ** (1 / 23)),
        "two_against_eight": 100 * (stage_time(5.376 ** (1 / 2)) / (4 * stage_time(5.376 ** (1 / 8))) - 1),
    }
    assert {id: float(results[id].printed.value) for id in expected} == pytest.approx(expected, rel=1e-5)


def test_the_optimum_reproduces_but_is_no_minimum(paper):
    results = symgrind.verify(paper)
    assert (results["optimum"].verdict, results["optimum"].printed.value) == ("supported", "1.21581")
    assert (results["optimum_is_minimum"].verdict, results["optimum_is_minimum"].standing) == ("refuted", "proved")
    assert 0.2 / -math.log(after_stage(0.2, 1)) < 0.4 / -math.log(after_stage(0.4, 1))
    assert results["two_equal_stages"].verdict == results["equal_stages"].verdict == results["eq13"].verdict == "proved"


@pytest.mark.parametrize("idle", [0.0144474, 0.1, 1])
def test_the_best_refinement_with_idle_time_is_what_a_search_finds(paper, idle):
    best = minimize_scalar(
        lambda x: (x + idle) / -math.log(after_stage(x, 1)), bounds=(0.05, 9), options={"xatol": 1e-6}
    )
    assert paper.function("best_refinement")(idle) == pytest.approx(1 / after_stage(best.x, 1), rel=1e-4)


def test_two_stages_in_contact_follow_22_as_corrected_and_not_as_printed(paper):
    simulated = after_stage(2, 0.25, after_stage(1, 0.75))
    cycle = {
        "first_allowance": 0.75,
        "second_allowance": 0.25,
        "second_steady_deflection": 0.125,
        "time": 3,
        "time_constant": 1,
    }
    assert value(paper["eq22"].expr, **cycle) == pytest.approx(simulated, rel=1e-8)
    assert value(paper["eq22"].printed, **cycle) == pytest.approx(0.128247, abs=1e-6)


@pytest.mark.parametrize("count", [1, 2, 5])
def test_planned_stages_leave_just_the_tolerance(paper, count):
    formulas = {export.name: export.expr for export in contents_of(paper).exports}
    plan = {"allowance": 1.0, "tolerance": 0.02, "time_constant": 1, "stages": count}
    time, left = value(formulas["stage_duration"], **plan), 1.0
    for stage in range(1, count + 1):
        assert value(formulas["stage_infeed"], **plan, stage_number=stage) * time == pytest.approx(left)
        left = after_stage(time, left)
    assert left == pytest.approx(0.02)


def test_the_passes_needed_are_the_first_that_reach_the_tolerance(paper):
    formulas = {export.name: export.expr for export in contents_of(paper).exports}
    refinement = value(formulas["pass_refinement"], **MACHINE, work_speed=0.5)
    count = int(value(formulas["spark_out_passes_needed"], **WORK, first_deflection=2e-4, refinement=refinement))
    assert after_passes(count, 0, 0.5, 2e-4) <= WORK["tolerance"] < after_passes(count - 1, 0, 0.5, 2e-4)


def test_a_search_finds_the_same_best_preload_for_a_sharp_wheel_and_a_dull_one(paper):
    def best(stress):
        def time(preload):
            setup = MACHINE | WORK | {"cutting_stress": stress, "volume": math.pi * 0.1 * 0.15 * 5e-4}
            return value(paper["eq11"].expr, **setup, spark_out_passes=4, first_deflection=1e-4 * preload)

        return minimize_scalar(time, bounds=(0.5, 5), method="bounded").x

    assert best(2e10) == pytest.approx(best(2e11), rel=1e-4)
    assert symgrind.verify(paper)["preload_and_wheel"].verdict == "refuted"
