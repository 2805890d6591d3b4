"""What callers pass: quantities, masks, labelled data, single numbers, and an optimiser's trial steps."""

import math

import numpy as np
import pandas as pd
import pint
import pytest
import sympy as sp
import xarray as xr
from scipy.optimize import curve_fit

from symgrind import Paper, to_function
from symgrind.export.accuracy.reference import second_opinion
from symgrind.export.operations import CODES, FUNCTIONS
from symgrind.export.program import lowered
from symgrind.export.python_code import defined, definition
from symgrind.export.routine import Accuracy, Routine
from symgrind.export.runtime.calls import _Call

units = pint.UnitRegistry()
a, b = sp.symbols("a b", positive=True)
x = sp.Symbol("x", real=True)
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(scope="module")
def paper():
    paper = Paper("shop")
    q = paper.quantity
    stock, rest, diameter = (q(name, unit="mm", domain="positive") for name in ("stock", "rest", "diameter"))
    lag, time = q("lag", unit="s", domain="positive"), q("time", unit="s")
    spin, rate = q("spin", unit="rad/s"), q("revolutions", unit="rpm")
    paper.assume("1", time, lag * sp.log(stock / rest), export="time")
    paper.assume("2", q("rim", unit="m/s"), spin * diameter / 2, export="rim")
    paper.assume("3", q("cutting", unit="m/s"), sp.pi * diameter * rate, export="cutting")
    return paper


@pytest.fixture(params=["numpy", "c"])
def ratio(request, need):
    if request.param == "c":
        need("cc", "gcc", "clang")
    return to_function(a / b, [a, b], backend=request.param)


def test_a_quantity_is_converted_and_a_clash_is_refused(paper):
    time = paper.function("time")
    assert time(500 * units.um, 0.005 * units.mm, 10) == pytest.approx(10 * math.log(100))
    assert time([5, 50] * units.cm, 0.005, 1 * units.min) == pytest.approx([60 * math.log(10), 60 * math.log(100)])
    with pytest.raises(ValueError, match="rest is in second, which cannot be converted to m"):
        time(1, 2 * units.s, 3)


def test_turns_and_radians_are_not_confused(paper):
    rim, cutting = paper.function("rim"), paper.function("cutting")
    assert rim(diameter=2, spin=60 * units.rpm) == pytest.approx(2 * math.pi)
    for rate in (60 * units.rpm, 1 * units.Hz, 2 * math.pi * units("rad/s")):
        assert cutting(diameter=2, revolutions=rate) == pytest.approx(2 * math.pi)
    with pytest.raises(ValueError, match="factor of 2 pi"):
        rim(diameter=2, spin=1 * units.Hz)


def test_a_quantity_for_a_plain_symbol_goes_in_si_units(ratio):
    assert ratio(units.Quantity(20, "degC"), 180 * units.deg) == pytest.approx(293.15 / math.pi)
    assert ratio(pint.UnitRegistry(system="cgs").Quantity(3, "g/cm^3"), 1) == pytest.approx(3000)


def test_another_library_s_quantity_is_not_taken_for_its_bare_number(ratio):
    with pytest.raises(TypeError, match="not pint's"):
        ratio(np.ones(2).view(type("Length", (np.ndarray,), {"unit": "mm"})), 1)


def test_a_masked_value_is_no_data(ratio):
    result = ratio(np.ma.masked_equal([[6], [-9999]], -9999), np.ma.masked_equal([2, 0, 3], 0))
    assert result.tolist() == [[3, None, 2], [None, None, None]]
    assert ratio(np.ma.masked, 1) is np.ma.masked
    assert ratio(units.Quantity(np.ma.masked_less([4, -1], 0), "km"), 2).tolist() == [2000, None]
    assert to_function([a, 1], [a])(np.ma.masked_less([4, -1], 0)).tolist() == [[4, 1], [None, None]]


def test_series_are_paired_by_their_labels(ratio):
    top, bottom = pd.Series([6, 8, 1], list("qpr")), pd.Series([4.0, 2, 5], list("pqs"))
    pd.testing.assert_series_equal(ratio(top, bottom), pd.Series([3, 2, math.nan, math.nan], list("qprs")))
    pd.testing.assert_series_equal(
        ratio(pd.Series([6, None], [7, 7], dtype="Int64"), 3), pd.Series([2, math.nan], [7, 7])
    )
    table = pd.DataFrame({"q": [6.0, 4], "p": [8.0, 4], "s": [5.0, 10]}, index=[5, 1])
    pd.testing.assert_frame_equal(ratio(table, bottom), (table / bottom)[table.columns])
    with pytest.raises(ValueError, match="cannot be paired"):
        ratio(pd.Series([1, 2], list("pp")), bottom)


def test_data_arrays_broadcast_by_name_and_are_paired_by_their_coordinates(ratio):
    top = xr.DataArray([[6, 8], [2, math.nan]], coords={"run": [1, 2], "depth": [10, 20]})
    bottom = xr.DataArray([4, 2, 9], coords={"run": [2, 1, 3]})
    xr.testing.assert_identical(ratio(top, bottom), top / bottom)
    assert to_function([a, 2 * a], [a])(bottom).dims == ("run", "entry")


def test_an_optimiser_gets_nan_in_place_of_an_error(ratio):
    np.testing.assert_array_equal(ratio.or_nan([[6], [-6]], [3, -3]), [[2, math.nan], [math.nan, math.nan]])
    assert (ratio.or_nan(6, b=3), math.isnan(ratio.or_nan(-1, 1))) == (2, True)
    with pytest.raises(ValueError, match="outside the domain"):
        ratio(-1, 1)


def test_a_fit_outlasts_a_trial_step_outside_the_domain():
    decay, times = to_function(a * sp.exp(-b * x), [x, a, b]), np.linspace(0, 20, 40)
    with pytest.raises(ValueError, match="outside the domain"):
        curve_fit(decay, times, 3 * np.exp(-times / 10), p0=(20, 4))
    assert curve_fit(decay.or_nan, times, 3 * np.exp(-times / 10), p0=(20, 4))[0] == pytest.approx([3, 0.1])


def test_single_numbers_do_not_go_through_arrays():
    function = to_function(sp.Piecewise((sp.log(x) * a, x > 0), (sp.sin(x) / x, True)), [a, x])
    function.__globals__["_Call"] = None
    assert [function(2, np.float64(math.e)), function(a=1.0, x=-math.pi / 2)] == pytest.approx([2, 2 / math.pi])


@pytest.mark.parametrize("key", [key for key, code in CODES.items() if code.numpy])
def test_each_function_s_code_agrees_with_mpmath_for_numbers_and_arrays(key):
    record, points = FUNCTIONS[key], [-2.5, -0.3, 0.3, 2.5]
    others = [sp.Integer(-1 if record.name == "LambertW" else 2)] * ((record.arity or 2) - 1)
    call = record.sympy(*([x, *others] if record.variable == 0 else [*others, x]), evaluate=False)
    routine = Routine(("x",), (), (), (lowered(call),), None, (), (), Accuracy(None, (), 0, None, True), None)
    function = defined(definition(routine, "f", ["x"], [None], ["f"]), "f", routine, _Call).or_nan
    true = [second_opinion(call, {x: point}) for point in points]
    np.testing.assert_allclose(function(points), true, rtol=1e-13)
    np.testing.assert_allclose(list(map(function, points)), true, rtol=1e-13)
