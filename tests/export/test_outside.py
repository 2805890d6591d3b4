"""Outside the typical ranges, where nothing is measured."""

import inspect
import logging
import math

import mpmath
import numpy as np
import pytest
import sympy as sp

from symgrind import Paper, to_function
from symgrind.export.accuracy import budget, search
from symgrind.export.runtime.calls import _Call

x, y = sp.symbols("x y", real=True)


@pytest.fixture
def unmended(monkeypatch):
    """A formula that is accurate from 0.1 to 10, and loses digits below; no rewrite is allowed."""
    monkeypatch.setattr(search, "is_sound", lambda *_: False)
    return lambda backend="numpy": to_function(y * (sp.sqrt(1 + 3 * x) - 1), [x, y], backend=backend)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("backend", ["numpy", "c"])
def test_a_point_that_loses_digits_is_computed_again(unmended, need, backend):
    need("cc", "gcc", "clang") if backend == "c" else None
    function = unmended(backend)
    assert function(1e-15, 2) == pytest.approx(3e-15, rel=1e-14, abs=0)
    np.testing.assert_allclose(function([*np.ones(600), 1e-15, 33], 2)[-3:], [2, 3e-15, 18], rtol=1e-14)


@pytest.mark.filterwarnings("error")
def test_a_file_warns_at_such_a_point_and_at_no_other(unmended):
    function = unmended()
    function.__globals__["_Call"] = _Call
    assert (function(33, 1e9), *function([1, 33], 1)) == (9e9, 1, 9)
    with pytest.warns(RuntimeWarning, match="may lose digits at 1 of 3 points; first at x = 1e-09"):
        function([1, 33, 1e-9], 1)


def test_computing_many_points_again_shows_progress(unmended, monkeypatch, caplog):
    function = unmended()
    monkeypatch.setattr(budget, "_PATIENCE", -1)
    with caplog.at_level(logging.WARNING):
        function(np.full(1000, 1e-15), 1)
    assert "computing 1000 points with more digits" in caplog.text


def test_a_loss_that_needs_two_small_arguments_is_found_with_no_ranges():
    function = to_function(sp.exp(x) - sp.exp(-x) + y, [x, y])
    assert function(1e-12, 1e-12) == pytest.approx(3e-12, rel=1e-10, abs=0)


def test_a_formula_that_loses_only_what_its_arguments_do_carries_no_bound():
    assert "Outside the typical ranges" not in inspect.getsource(to_function(x * sp.sin(y) - 3 * y, [x, y]))


def test_a_costly_rewrite_that_the_ranges_do_not_need_still_serves_outside_them():
    function = to_function((x - sp.sin(x)) / (sp.sinh(x) - x), [x], {x: (2, 3)})
    assert "x >= 2.0 and x <= 3.0" in inspect.getsource(function)
    function.__globals__["_Call"] = _Call
    assert function([2, 1e-9]) == pytest.approx([(2 - math.sin(2)) / (math.sinh(2) - 2), 1], rel=1e-14)


def test_the_default_range_is_in_the_declared_unit():
    paper = Paper("expansion")
    length = paper.quantity("length", unit="mm", domain="positive")
    level = paper.quantity("level", unit="degC")
    described = to_function(length * level, [length, level]).__doc__
    assert "typically 0.0001 to 0.01" in described
    assert "typically 273.2 to 283.1" in described


def test_polygamma_ends_however_far_to_the_left():
    function = to_function(sp.polygamma(1, x), [x])
    with mpmath.workdps(30):
        assert function(-50.25) == pytest.approx(float(mpmath.polygamma(1, -50.25)), rel=1e-14)
    assert function(-1e12 - 0.5) == pytest.approx(math.pi**2 - 1e-12, rel=1e-14)  # by reflection
