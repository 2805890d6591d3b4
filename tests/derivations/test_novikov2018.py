"""Novikov, Gutsalenko and Ryabenkov (2018), against balances of force and heat, and a grinder stepped in time."""

from math import atan, cos, pi, radians, sin, sqrt, tan

import pytest
from pytest import approx

GRINDER = {"wheel_speed": 35.0, "grinding_ratio": 0.4, "specific_energy": 2e10, "stiffness": 5e6}
SHAFT = {"diameter": 0.08, "work_length": 0.1}
AREA = pi * SHAFT["diameter"] * SHAFT["work_length"]
STEEL = {"heat_capacity": 460.0, "density": 7800.0}
CUT = {**STEEL, "conductivity": 40.0, "cut_thickness": 1e-4, "shear_angle": radians(30)}


def close(value, rel=1e-9):
    return approx(value, rel=rel, abs=0)


def removal_rate(deflection):
    """The spring's force, turned tangential, times the wheel's speed, over the energy of a unit volume."""
    power = GRINDER["stiffness"] * deflection * GRINDER["grinding_ratio"] * GRINDER["wheel_speed"]
    return power / GRINDER["specific_energy"]


def grind(preload, infeed, duration, steps=400):
    """The final deflection and the mean removal rate, by Runge-Kutta steps in the stock removed."""

    def speed(time, removed):
        return removal_rate(preload + infeed * time - removed) / AREA

    removed, step = 0.0, duration / steps
    for time in (index * step for index in range(steps)):
        k1 = speed(time, removed)
        k2 = speed(time + step / 2, removed + step * k1 / 2)
        k3 = speed(time + step / 2, removed + step * k2 / 2)
        k4 = speed(time + step, removed + step * k3)
        removed += step * (k1 + 2 * k2 + 2 * k3 + k4) / 6
    return preload + infeed * duration - removed, removed * AREA / duration


def test_all_is_as_recorded_and_each_derived_equation_is_proved(results):
    assert [(result.id, result.surprise) for result in results if result.surprise] == []
    assert {result.standing for result in results if result.claim.kind == "derived"} == {"proved"}
    assert {result.claim.kind for result in results if result.verdict == "undecided"} == {"unchecked"}


def test_each_equation_is_there(paper):
    assert {claim.ref for claim in paper} == {"text", *(f"eq:{n}" for n in range(1, 11))}


def test_the_errata_are_these(results):
    refuted = {result.id: result.claim.erratum.kind for result in results if result.verdict == "refuted"}
    assert refuted == {"eq6": "misprint", "feed_off": "misprint"}


@pytest.mark.parametrize("degrees", [45, 60, 80])
def test_a_force_balance_gives_the_corrected_6_and_the_printed_one_only_at_45_degrees(paper, degrees):
    friction_angle, action, resultant = atan(0.4), radians(degrees), 150.0
    tangential, radial = resultant * cos(action), resultant * sin(action)
    energy = paper.function("specific_grinding_energy")(
        strength=2e9, friction_angle=friction_angle, negative_rake=action - friction_angle
    )
    rate = tangential * 35 / energy
    assert paper.function("removal_rate")(tangential_force=tangential, cutting_speed=35, specific_energy=energy) == (
        close(rate)
    )
    inputs = {"radial_force": radial, "wheel_speed": 35, "grinding_ratio": tangential / radial, "strength": 2e9}
    assert paper.function("grinding_rate")(**inputs) == close(rate)
    assert (paper.function("grinding_rate", printed=True)(**inputs) == close(rate, 1e-3)) == (degrees == 45)


@pytest.mark.parametrize("speed", [2.0, 100.0])
def test_the_work_of_cutting_heats_the_chip_and_the_layer_that_heat_reaches(paper, speed):
    per_kelvin, thickness = STEEL["heat_capacity"] * STEEL["density"], CUT["cut_thickness"]
    time = thickness / tan(CUT["shear_angle"]) / speed  # in which the shear plane passes
    depth = sqrt(CUT["conductivity"] / per_kelvin * time)
    temperature = paper.function("chip_temperature")(specific_energy=4e9, cutting_speed=speed, **CUT)
    assert per_kelvin * temperature * (thickness + depth) == close(4e9 * thickness)
    assert paper.function("heated_depth")(cutting_speed=speed, **CUT) == close(depth)
    share = thickness / (thickness + depth)
    assert paper.function("chip_heat_share")(cutting_speed=speed, **CUT) == close(share)
    assert paper.function("speed_for_chip_share")(chip_share=share, **CUT) == close(speed)
    assert paper.function("limiting_temperature")(specific_energy=4e9, **STEEL) * share == close(temperature)


@pytest.mark.parametrize("preload", [4e-5, 2e-5, 0.0])
def test_a_stepped_grinder_follows_7_and_8_in_each_regime(paper, preload):
    nominal = removal_rate(2e-5)
    deflection, mean = grind(preload, nominal / AREA, 8.0)
    decay = paper.function("decay_rate")(**GRINDER, **SHAFT)
    steady = paper.function("steady_deflection")(nominal_rate=nominal, **GRINDER)
    rates = {
        "nominal_rate": nominal,
        "initial_rate": paper.function("initial_rate")(initial_deflection=preload, **GRINDER),
    }
    now = {"decay_rate": decay, "time": 8.0}
    assert paper.function("plunge_deflection")(initial_deflection=preload, steady_deflection=steady, **now) == close(
        deflection
    )
    assert paper.function("plunge_rate")(**rates, **now) == close(removal_rate(deflection))
    assert paper.function("mean_rate")(**rates, decay_rate=decay, duration=8.0) == close(mean)


def test_a_stepped_spark_out_follows_9_and_10(paper):
    deflection, _ = grind(1e-4, 0.0, 15.0)
    machine = {**GRINDER, **SHAFT}
    assert paper.function("spark_out_deflection")(initial_deflection=1e-4, time=15.0, **machine) == close(deflection)
    rate = paper.function("spark_out_rate")(initial_rate=removal_rate(1e-4), time=15.0, **machine)
    assert rate == close(removal_rate(deflection))
    assert paper.function("spark_out_time")(initial_deflection=1e-4, deflection=deflection, **machine) == close(15.0)


def test_of_stepped_schemes_that_end_alike_spark_out_removes_most(paper):
    final, best = grind(8e-5, 0.0, 10.0)
    end = {"deflection": final, "duration": 10.0, "decay_rate": paper.function("decay_rate")(**GRINDER, **SHAFT)}
    means = []
    for preload in (0.0, 2e-5, 5e-5, 7.9e-5):
        nominal = paper.function("rate_for_accuracy")(initial_deflection=preload, **end, **GRINDER)
        deflection, mean = grind(preload, nominal / AREA, 10.0)
        assert deflection == close(final)
        means.append(mean)
    assert [*means, best] == sorted([*means, best])


def test_the_held_force_is_that_of_the_spring(paper):
    wheel = {name: value for name, value in GRINDER.items() if name != "stiffness"}
    assert paper.function("force_for_rate")(initial_rate=removal_rate(3e-5), **wheel) == close(5e6 * 3e-5)


def test_the_later_paper_has_the_same_deflection_and_a_greater_energy(results):
    for id in ("same_ode", "same_deflection", "same_rate", "same_spark_out", "same_spark_out_rate"):
        assert results[id].verdict == "proved"
        assert "novikov2025:eq14" in results[id].as_json()["depends_on"]
    values = [float(results[f"{law}_at_{angle}"].printed.value) for angle in (0, 45) for law in ("earlier", "later")]
    assert values == approx([0, 1, 2, 1 + sqrt(2)], rel=1e-5)
