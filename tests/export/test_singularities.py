"""Removable singularities, wherever they lie, and overflow: no digit is lost in silence."""

import logging
import math
import random
import warnings

import mpmath
import numpy as np
import pytest
import sympy as sp

from symgrind import to_function
from symgrind.export import building, function
from symgrind.export.accuracy import budget, search
from symgrind.export.runtime.calls import _Call

x, y, z, w = sp.symbols("x y z w", real=True)
# Each has a removable singularity where u is 0, and no zero or pole for |u| < 1.
REMOVABLE = [
    lambda u: u / (sp.exp(u) - 1),
    lambda u: sp.sin(u) / u,
    lambda u: u / sp.log(1 + u),
    lambda u: (1 - sp.cos(u)) / u**2,
    lambda u: (sp.sqrt(1 + u) - 1) / u,
    lambda u: (sp.exp(u) - 1 - u) / u**2,
    lambda u: (sp.tan(u) - u) / u**3,
    lambda u: ((1 + u) ** sp.Rational(13, 10) - 1) / sp.tanh(u),
    lambda u: sp.atan(u) / (sp.exp(2 * u) - sp.exp(u)),
    lambda u: sp.erf(u) / sp.asinh(u),
]
# Each is about x/place - 1, where the place may depend on y.
VANISHING = [
    lambda c: ((x - c) / c, lambda at: c),
    lambda c: (x / (c * y) - 1, lambda at: c * at),
    lambda c: ((x + c * y - 2 * c) / (2 * c), lambda at: c * (2 - at)),
    lambda c: (sp.log(x / c) * y, lambda at: c),
    lambda c: ((x**2 / c**2 - y) / 3, lambda at: c * math.sqrt(at)),
    lambda c: (sp.sqrt(x / c) - y, lambda at: c * at**2),
]


def as_in_a_file(live):
    """The same code, with none of symgrind behind it."""
    live.__globals__["_Call"] = _Call
    return live


def true_values(expr, args, rows, digits=200):
    """A hair beside each point, so that a singularity gives its limit."""
    exact = sp.lambdify(args, expr, "mpmath")
    with mpmath.workdps(digits):
        hair = mpmath.mpf(10) ** -30
        return np.array(
            [float(exact(mpmath.mpf(row[0]) - (row[0] or 1) * hair, *map(mpmath.mpf, row[1:]))) for row in rows]
        )


def random_case(seed):
    rng = random.Random(seed)
    centre = sp.Rational(f"{10 ** rng.uniform(-3, 4):.{rng.choice((1, 3, 7))}g}")
    u, place = VANISHING[seed % len(VANISHING)](centre)
    expr = rng.choice(REMOVABLE)(u) * rng.choice((1, y, 2 + sp.cos(y), x)) + rng.choice((0, 0, y))
    ranges = {x: (float(centre) * rng.uniform(0.6, 0.9), float(centre) * rng.uniform(1.1, 1.5)), y: (0.95, 1.05)}
    rows = []
    for gap in (0, 0, 2e-16, *(side * 10.0**-n for n in range(2, 16) for side in (1, -1))):
        other = rng.choice((1.0, rng.uniform(0.96, 1.04)))
        rows.append((float(place(other)) * (1 + gap), other))
    return expr, ranges, rows


@pytest.mark.parametrize("seed", range(12))
def test_a_removable_singularity_at_a_random_place_costs_no_digits_in_silence(seed):
    expr, ranges, rows = random_case(seed)
    true = true_values(expr, [x, y], rows)
    with warnings.catch_warnings(action="ignore"):
        live = to_function(expr, [x, y], ranges)
    np.testing.assert_allclose(live(*np.transpose(rows)), true, rtol=1e-12)
    filed = as_in_a_file(live)
    for row, value in zip(rows, true, strict=True):
        with warnings.catch_warnings(record=True, action="always") as said:
            assert filed(*row) == pytest.approx(value, rel=1e-12, abs=0) or said


def test_those_points_do_defeat_the_formula_as_written():
    for expr, _, rows in map(random_case, range(3)):
        with np.errstate(all="ignore"):
            plain = sp.lambdify([x, y], expr, ["scipy", "numpy"])(*np.transpose(rows))
        assert not np.allclose(plain, true_values(expr, [x, y], rows), rtol=1e-6)


KNOWN = {
    "log-mean difference": (
        ((x - w) - (y - z)) / sp.log((x - w) / (y - z)),
        {x: (350, 420), y: (330, 360), z: (275, 300), w: (300, 330)},
        [(380.1, 350.2, 290.3, 320.2), (400, 340, 280, 340 - 1e-9)],
    ),
    "a gate at its threshold, outside the ranges": (
        (x + 55) / (1 - sp.exp(-(x + 55) / 10)),
        {x: (1, 9)},
        [(-55,), (-55 + 1e-11,)],
    ),
    "typed with floats": (
        0.1 * (x + 41.5) / (1 - sp.exp(-(x + 41.5) / 18.0)),
        {x: (-90, 40)},
        [(-41.5,), (-41.5 + 1e-9,)],
        (x + sp.Rational("41.5")) / 10 / (1 - sp.exp(-(x + sp.Rational("41.5")) / 18)),
    ),
    "equal decay rates": (
        x / (y - x) * (sp.exp(-x * z) - sp.exp(-y * z)),
        {x: (1e-3, 2), y: (1e-3, 2), z: (0.01, 200)},
        [(2, 2, 200), (1e-3, 1e-3, 0.01), (1.5, 1.5 + 1e-12, 150), (2, 1e-3, 200)],
    ),
    "pipe friction": (
        (sp.LambertW(x * sp.exp(x * y)) - x * y) ** -2,
        {x: (2e3, 5e7), y: (1e-7, 0.02)},
        [(5e7, 0.02), (1e6, 1e-3), (2e3, 1e-7)],
    ),
    "a diode": (sp.LambertW(sp.exp(40 * x) / 10**8) / 40, {x: (0.1, 100)}, [(0.1,), (17.9,), (100,)]),
    "a convecting solid": (1 - sp.exp(x**2) * sp.erfc(x), {x: (0.1, 1e4)}, [(0.1,), (7.9,), (27,), (1e4,)]),
    "Bessel functions": (
        sp.besseli(y, x) * sp.besselk(0, x),
        {x: (0.1, 1e5), y: (0, 2)},
        [(0.1, 0.5), (800, 1), (1e5, 2)],
    ),
    "a moving band of heat": (
        x * sp.exp(x) * (sp.besselk(0, x) + sp.besselk(1, x)) - 1,
        {x: (1e-2, 1e4)},
        [(1e-2,), (1e4,)],
    ),
    "gamma functions": (sp.gamma(x + sp.S.Half) / sp.gamma(x), {x: (0.5, 1e9)}, [(0.5,), (172,), (1e9,)]),
    "a step response at critical damping": (
        sp.exp(-x * y) * sp.sin(y * sp.sqrt(1 - x**2)) / sp.sqrt(1 - x**2),
        {x: (0.1, 1), y: (0.1, 3)},
        [(1, 2), (1 - 1e-13, 2)],
    ),
    "a narrow band in a normal tail": (sp.erf(y) - sp.erf(x), {x: (2, 6), y: (6.5, 8)}, [(2, 7), (6, 6.5)]),
    "distant coils": (
        (2 - x) * sp.elliptic_k(x) - 2 * sp.elliptic_e(x),
        {x: (1e-10, 0.99)},
        [(1e-10,), (0.39,), (0.41,)],
    ),
    "a boundary layer at the start of overflow": (
        (sp.exp(x * y) - 1) / (sp.exp(x) - 1),
        {x: (-900, 900), y: (0.3, 1)},
        [(0, 0.5), (710, 0.3), (716, 0.3), (900, 0.9)],
    ),
    "black body": (
        1 / (x**5 * (sp.exp(sp.Rational("0.014387768775") / (x * y)) - 1)),
        {x: (2e-7, 10), y: (250, 6000)},
        [(2e-7, 250), (10, 6000)],
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", KNOWN)
def test_a_well_known_hard_formula_keeps_its_digits_by_rewrites_alone(kind):
    expr, ranges, rows, *meant = KNOWN[kind]
    filed = as_in_a_file(to_function(expr, list(ranges), ranges))
    true = true_values(meant[0] if meant else expr, list(ranges), rows, digits=70)
    np.testing.assert_allclose([filed(*row) for row in rows], true, rtol=1e-12)
    np.testing.assert_allclose(filed(*np.transpose(rows)), true, rtol=1e-12)


@pytest.mark.parametrize("backend", ["numpy", "c"])
def test_what_no_rewrite_mends_is_measured_named_and_computed_again(monkeypatch, need, backend):
    need("cc", "gcc", "clang") if backend == "c" else None
    monkeypatch.setattr(search, "is_sound", lambda *_: False)
    with pytest.warns(RuntimeWarning, match=r"loses digits.* at x = 7\.3\b"):
        live = to_function((sp.exp(x - 7.3) - 1) / (x - 7.3), [x], {x: (1, 100)}, backend)
    points = np.array([7.3, 7.3 + 1e-11, 8.3])
    np.testing.assert_allclose(live(points), [1, 1 + 5e-12, math.e - 1], rtol=1e-14)
    with pytest.warns(RuntimeWarning, match=r"may lose digits at 1 of 2 points; first at x = 7\.30000000001"):
        as_in_a_file(live)(points[1:])


def test_ill_conditioning_in_a_part_of_the_range_is_no_excuse():
    with pytest.warns(RuntimeWarning, match="loses digits"):
        live = to_function(sp.sin(sp.exp(30 * x)), [x], {x: (1e-9, 1)})
    assert live(0.9) == pytest.approx(true_values(sp.sin(sp.exp(30 * x)), [x], [(0.9,)])[0], rel=1e-15)


def test_an_overflow_outside_the_ranges_is_not_called_a_lack_of_real_values(monkeypatch):
    monkeypatch.setattr(search, "is_sound", lambda *_: False)
    live = to_function(sp.sinh(x) / sp.cosh(x - 1), [x], {x: (2, 3)})
    assert "Outside the typical ranges it can lose digits, as at x = " in live.__doc__
    assert live(800) == pytest.approx(math.e, rel=1e-15)
    with pytest.warns(RuntimeWarning, match="overflows"):
        as_in_a_file(live)(800)


def test_building_stops_when_its_work_is_spent_and_shows_progress(monkeypatch, caplog):
    monkeypatch.setattr(building, "_WORK", (1, 0))
    monkeypatch.setattr(budget, "_PATIENCE", -1)
    with caplog.at_level(logging.WARNING), pytest.warns(RuntimeWarning, match="loses digits"):
        live = to_function(sp.cosh(5 * x) - 1, [x], {x: (1e-9, 1)})
    assert "seeking an accurate form" in caplog.text
    assert live(1e-9) == pytest.approx(12.5e-18, rel=1e-14, abs=0)


def test_a_function_is_built_once_and_then_comes_from_the_cache(monkeypatch):
    to_function(sp.sinh(9 * x) - 9 * x, [x], {x: (1e-9, 1)})
    function._built.cache_clear()
    monkeypatch.setattr(building, "build", None)
    assert to_function(sp.sinh(9 * y) - 9 * y, [y], {y: (1e-9, 1)})(1e-9) == pytest.approx(121.5e-27, rel=1e-14, abs=0)
