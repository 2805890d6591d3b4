"""Kalchenko and others (2018), against numeric matrices, root-finding, a spline, and a wheel swept through the work."""

from math import pi, radians

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from scipy.integrate import quad
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, minimize_scalar
from scipy.spatial.transform import Rotation
from scipy.stats import beta as beta_law

import symgrind

RADII = {"wheel_radius": 0.1, "work_radius": 0.02}
SIZES = {"wheel_width": 0.02, "calibrating_length": 0.005}
EXAMPLE = {**RADII, **SIZES, "feed": 0.01, "tilt": (0.0201**2 - 0.02**2) ** 0.5 / 0.015}
STEEP = dict(zip(EXAMPLE, (0.08, 0.045, 0.03, 0.008, 0.012, 0.28), strict=True))
GRAIN = {
    "shear_stress": 1.5e9,
    "chip_thickness": 3e-6,
    "cut_width": 2e-5,
    "shear_angle": radians(12),
    "friction_angle": radians(25),
    "shear_friction": 0.47,
    "flank_friction": 0.3,
    "density": 7800.0,
    "wheel_speed": 80.0,
    "rake_angle": radians(-40),
}
setups = pytest.mark.parametrize("setup", [EXAMPLE, STEEP], ids=["example", "steep"])


@pytest.fixture(scope="module")
def value(results):
    """An export's formula at 30 digits. Its arguments are picked by name from those that are offered."""
    exports = {export.name: export for export in results.paper.exports}

    def evaluate(name, setup, **more):
        export, offered = exports[name], setup | more
        return numeric(export.expr, {arg: sp.Float(offered[arg.name], 30) for arg in export.args})

    return evaluate


def numeric(formula, values):
    for root in formula.atoms(symgrind.Root):
        function, variable, *ends = (part.xreplace(values) for part in root.args)
        zero = brentq(sp.lambdify(variable, function, "math"), *map(float, ends), xtol=1e-18)
        formula = formula.xreplace({root: sp.Float(zero, 30)})
    result = formula.xreplace(values)
    return np.array(result, dtype=float).ravel() if result.is_Matrix else float(result)


def close(expected, rel=1e-9):
    return approx(expected, rel=rel, abs=0)


def into_work(setup, point, turn):
    """A point of the wheel's frame, moved and turned one step at a time."""
    point = np.add(point, [setup["calibrating_length"] - setup["wheel_width"], 0, 0])
    point = Rotation.from_euler("y", -setup["tilt"]).apply(point) - [0, setup["wheel_radius"] + setup["work_radius"], 0]
    return np.add(Rotation.from_euler("x", turn).apply(point), [turn * setup["feed"] / (2 * pi), 0, 0])


def periphery(setup, x, angle, turn=0.0):
    return into_work(setup, [x, setup["wheel_radius"] * np.cos(angle), setup["wheel_radius"] * np.sin(angle)], turn)


def slopes(setup, *at):
    """The three partial derivatives of (7), by central differences."""
    return [(periphery(setup, *(at + step)) - periphery(setup, *(at - step))) / 2e-5 for step in 1e-5 * np.eye(3)]


def contact_by_search(setup, x):
    return brentq(lambda angle: np.linalg.det(slopes(setup, x, angle, 0.7)), -1, 1, xtol=1e-14)


def swept_height(setup, axial):
    """How far above the finished radius the work is left, on the ray from its axis at this axial position.

    The ray is carried into the wheel's frame and cut with the wheel's cylinder, for each turn of the work.
    """
    centres, pitch = setup["wheel_radius"] + setup["work_radius"], setup["feed"] / (2 * pi)
    untilt = Rotation.from_euler("y", setup["tilt"])

    def reach(turn):
        start = untilt.apply([axial - turn * pitch, centres, 0])[1:]
        along = untilt.apply([0, -np.cos(turn), np.sin(turn)])[1:]
        return min(np.roots([along @ along, 2 * start @ along, start @ start - setup["wheel_radius"] ** 2]))

    passes = (minimize_scalar(reach, bracket=(2 * pi * n - 0.01, 2 * pi * n + 0.01), tol=1e-10).fun for n in (-1, 0, 1))
    return min(passes) - setup["work_radius"]


def test_all_is_as_recorded(results):
    assert results.ok
    assert {result.id for result in results.claims if result.claim.erratum} == {
        "trace_in_plane",
        "face_is_idle",
        "eq14_mean",
    }
    assert {f"eq:{n}" for n in range(1, 19)} <= {result.claim.ref for result in results.claims}
    assert not any(result.printed.timed_out for result in results.claims)


def test_derived_equations_are_proved(results):
    standings = [result.standing for result in results.claims if result.claim.kind == "derived"]
    assert standings.count("proved") >= 0.95 * len(standings)


def test_the_printed_roughness_is_open_for_want_of_three_inputs(results):
    assert results["eq14"].verdict == "undecided"
    assert results["eq14"].printed.detail.endswith("without calibrating_length, depth, work_radius")


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("tilt_value", 0.133500),
        ("exact_tilt_value", 0.133900),
        ("contact_angle_value", 0.0167559),
        ("rim_clearance", 0.016857),
        ("projected_value", 1.54157),
        ("scallop_value", 1.84442),
        ("radius_by_projection", 1.69),
        ("radius_by_section", 1.69),
    ],
)
def test_the_example_gives_the_reference_values(results, claim, expected):
    assert float(results[claim].printed.value) == close(expected, 1e-5)


@pytest.mark.parametrize("axis", range(3))
def test_the_matrices_move_along_and_turn_right_handed_about_each_axis(paper, axis):
    point, unit = np.array([0.3, -0.5, 0.7, 1]), np.eye(3)[axis]
    shift, turn = (
        numeric(paper[f"M{axis + n}"].expr, {paper.symbol("shift"): 0.4, paper.symbol("turn"): 0.4}).reshape(4, 4)
        for n in (1, 4)
    )
    assert shift @ point == close([*(point[:3] + 0.4 * unit), 1])
    assert turn @ point == close([*Rotation.from_rotvec(0.4 * unit).apply(point[:3]), 1])


def test_only_the_exact_tilt_puts_the_rim_point_on_the_blank(value):
    def height_of_a(rule):
        tilt = value(rule, EXAMPLE, depth=1e-4)
        return np.hypot(*periphery(EXAMPLE | {"tilt": tilt}, 0, 0)[1:]) - EXAMPLE["work_radius"]

    assert height_of_a("exact_tilt_angle") == close(1e-4)
    assert 0.99e-4 < height_of_a("tilt_angle") < 0.995e-4


@setups
def test_the_closed_form_is_the_spline_through_the_roots(value, setup):
    knots = np.linspace(0, setup["wheel_width"], 11)
    spline = CubicSpline(knots, [contact_by_search(setup, x) for x in knots])
    for x in np.linspace(0, setup["wheel_width"], 8):
        assert value("contact_angle", setup, position=x) == approx(spline(x), abs=1e-9)
    assert value("contact_angle", setup | {"feed": 0.0}, position=0) != approx(spline(0), abs=1e-6)


def test_the_cubic_of_the_module_is_the_spline_through_four_roots(paper):
    knots = np.linspace(0, STEEP["wheel_width"], 4)
    spline = CubicSpline(knots, [contact_by_search(STEEP, x) for x in knots])
    at = STEEP | {"centre_distance": 0.125, "helix_parameter": 0.006 / pi, "position": 0.004}
    assert numeric(paper["eq9"].expr, {paper.symbol(k): v for k, v in at.items()}) == approx(spline(0.004), abs=1e-10)


@setups
def test_the_contact_line_and_the_ground_surface_lie_on_the_moving_wheel(value, setup):
    angle = contact_by_search(setup, 0.003)
    assert value("contact_line", setup, position=0.003) == approx(periphery(setup, 0.003, angle), abs=1e-11)
    ground = value("ground_surface", setup, position=0.003, work_angle=2.0)
    assert ground == approx(periphery(setup, 0.003, angle, 2.0), abs=1e-11)


@setups
def test_the_axial_profile_is_what_the_swept_wheel_leaves(value, setup):
    for offset in (-0.004, 0.001, 0.003):
        axial = value("profile_position", setup, offset=offset)
        assert value("contact_clearance", setup, offset=offset) == close(swept_height(setup, axial), 1e-7)


@setups
def test_the_scallop_is_the_crest_of_the_sweep_and_the_projection_is_not(value, setup):
    crest = max(swept_height(setup, axial) for axial in np.linspace(0, setup["feed"], 9))
    assert value("scallop_height", setup) == close(crest, 1e-7)
    ratio = crest / value("projected_scallop_height", setup)
    assert ratio == close(1 + setup["work_radius"] / setup["wheel_radius"], 0.03)


@pytest.mark.parametrize(("depth", "claim"), [(1e-4, "face_advance_value"), (1e-5, "face_advance_fine")])
def test_the_face_lies_in_the_stock_and_advances_only_at_the_small_depth(results, value, depth, claim):
    setup = EXAMPLE | {"tilt": value("tilt_angle", EXAMPLE, depth=depth)}
    angle = contact_by_search(setup, 0)
    along_wheel, _, along_turn = slopes(setup, 0, angle, 0)
    assert np.hypot(*periphery(setup, 0, angle)[1:]) < setup["work_radius"] + depth / 5
    assert float(results[claim].printed.value) == close(1e3 * along_wheel @ along_turn, 1e-5)
    assert (along_wheel @ along_turn > 0) == (depth == 1e-5)


def test_the_mean_deviation_of_the_swept_profile_is_a_quarter_of_its_height(paper):
    heights = np.array([swept_height(EXAMPLE, axial) for axial in (np.arange(12) + 0.5) / 12 * 0.005])
    share = np.abs(heights - heights.mean()).mean() / swept_height(EXAMPLE, 0.005)
    assert share == close(float(paper["eq14_mean"].expr / paper.symbol("projected_height")), 0.01)


def test_the_feed_for_a_roughness_is_that_which_sweeps_it(value):
    wanted = {"depth": 1e-4, "scallop_height": swept_height(EXAMPLE | {"feed": 0.008}, 0.004)}
    assert value("feed_for_roughness", EXAMPLE | wanted) == close(0.008, 1e-5)


@setups
def test_the_removal_is_the_flux_of_metal_through_the_wheel(value, setup):
    def flux(angle):
        along, around, turning = slopes(setup, 0.004, angle, 0.3)
        return 12.0 * np.cross(along, around) @ turning

    entry = contact_by_search(setup, 0.004)
    cut = {"position": 0.004, "work_angular_speed": 12.0, "entry_angle": entry, "exit_angle": entry + 0.02}
    assert value("specific_removal", setup, **cut) == close(quad(flux, entry, entry + 0.02, epsabs=1e-12)[0], 1e-7)
    speed = value("normal_speed", setup, **cut, wheel_angle=entry + 0.02)
    assert speed == close(flux(entry + 0.02) / setup["wheel_radius"], 1e-7)
    assert speed > 0


def test_the_edge_count_follows_the_beta_distribution(value):
    relief = {"all_edges": 4000.0, "top_shape": 2.5, "bottom_shape": 3.5, "level": 0.3}
    assert value("edge_count", relief) == close(4000 * beta_law.cdf(0.3, 2.5, 3.5))
    assert value("edge_count", relief) != close(4000 * beta_law.cdf(0.3, 3.5, 2.5), 0.1)


def test_a_balance_of_forces_gives_the_tangential_force_and_all_but_one_term_of_the_normal(value):
    stress, thickness, width, shear, friction, shear_friction, flank_friction, density, speed, rake = GRAIN.values()
    # Components are along the cut and into the work.
    plane, face = np.array([np.cos(shear), -np.sin(shear)]), np.array([np.sin(rake), np.cos(rake)])
    on_plane = stress * thickness * width / np.sin(shear) * (plane + np.array([-plane[1], plane[0]]) / np.tan(friction))
    on_flank = pi * stress * width**2 / (12 * shear_friction) * np.array([flank_friction, 1])
    # The chip slides along the shear plane, and moves with the grain but for its sliding up the rake face.
    sliding, _ = np.linalg.solve(np.column_stack([plane, face]), [speed, 0])
    flow = density * thickness * width * speed
    tangential, normal = on_plane + on_flank + flow * sliding * plane
    assert value("tangential_grain_force", GRAIN) == close(tangential)
    assert value("normal_grain_force", GRAIN) - normal == close(flow * speed)


def test_a_contact_angle_that_ignores_the_feed_is_refuted(paper):
    x, width, length, tilt, centres = map(paper.symbol, ("position", *SIZES, "tilt", "centre_distance"))
    wrong = symgrind.Paper("wrong")
    without_feed = -sp.atan((x - width + length) * sp.tan(tilt) / centres)
    wrong.derive("1", paper.symbol("contact_angle"), without_feed, by=paper["eq7_solved"])
    assert symgrind.verify(wrong)["eq1"].verdict == "refuted"
