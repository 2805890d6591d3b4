"""Rewriting, judged by mpmath at points of the test's own."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from sympy.core.symbol import Str

from symgrind import to_function
from symgrind.checker import Domain
from symgrind.export.accuracy import search
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.reference import true_value
from symgrind.export.accuracy.sample import Sample
from symgrind.export.accuracy.soundness import is_sound
from symgrind.export.forms import Tail, exact
from symgrind.export.operations import CODES, FUNCTIONS
from symgrind.export.series import asymptotic_name, expansion, truncated

x, y, n = sp.symbols("x y n", real=True)


def worst(function, expr, ranges):
    rng = np.random.default_rng(3)
    columns = [np.sign(a) * np.exp(rng.uniform(*sorted(np.log(np.abs([a, b]))), 40)) for a, b in ranges.values()]
    exact = sp.lambdify(list(ranges), expr, "mpmath")
    with np.errstate(all="ignore"), mpmath.workdps(330):
        pairs = zip(function(*columns), zip(*columns, strict=True), strict=True)
        errors = [float(abs(float(got) / exact(*map(mpmath.mpf, point)) - 1)) for got, point in pairs]
    return math.inf if np.isnan(errors).any() else max(errors)


LOSING = {
    "conjugate": (y - sp.sqrt(y**2 - x**2 / 4), {x: (1e-9, 1), y: (1, 100)}),
    "second difference": (sp.sqrt(x + 2) - 2 * sp.sqrt(x + 1) + sp.sqrt(x), {x: (1, 1e14)}),
    "annuity": (x / (1 - (1 + x) ** -n), {x: (1e-15, 0.2), n: (1, 480)}),
    "sum to product": (sp.cosh(x + y) - sp.cosh(x), {x: (0.5, 3), y: (1e-14, 0.1)}),
    "series": ((sp.sinh(x) - x * sp.cosh(x)) / x**3, {x: (1e-14, 3)}),
    "poles that cancel": (1 / sp.sin(x) ** 2 - 1 / x**2, {x: (1e-14, 1)}),
    "near one": (sp.acosh(1 + x**2), {x: (1e-12, 1)}),
    "two that nearly meet": ((x - y) / sp.log(x / y), {x: (1, 1.000001), y: (1, 1.000001)}),
    "near a right angle": ((1 - sp.sin(x)) / sp.cos(x), {x: (1.5707, 1.5707963)}),
    "two scales": (x - y * sp.sin(x), {x: (1e-9, 3), y: (0.9999999, 1)}),
    "lower tail": (1 + sp.erf(x), {x: (-6, -1)}),
    "two faults": (sp.log(1 + x) / (1 - sp.cos(y)), {x: (1e-15, 1), y: (1e-12, 1)}),
    "overflowing exponentials": (sp.cosh(x * (1 - y)) / sp.cosh(x), {x: (1, 5000), y: (1e-3, 0.05)}),
    "overflowing squares": (sp.sqrt(x**2 + y**2), {x: (1e-200, 1e200), y: (1e-200, 1e200)}),
    "negative": (sp.log(x + sp.sqrt(x**2 + 1)), {x: (-1e12, -1e-12)}),
    "special function": (sp.erf(x + y) - sp.erf(x), {x: (0.1, 2), y: (1e-14, 0.1)}),
}


@pytest.mark.filterwarnings("error:formula")  # so it is the rewrites that keep them
@pytest.mark.parametrize("kind", LOSING)
def test_a_formula_that_loses_its_digits_as_written_keeps_them(kind):
    expr, ranges = LOSING[kind]
    assert worst(sp.lambdify(list(ranges), expr), expr, ranges) > 1e-12
    assert worst(to_function(expr, list(ranges), ranges), expr, ranges) < 1e-13


def test_lambert_keeps_its_digits_at_the_branch_point():
    e = sp.Symbol("e", positive=True)
    function = to_function(1 + e + sp.LambertW(-(1 + e) * sp.exp(-1 - e)), [e], {e: (1e-9, 50)})
    for excess in (1e-9, 1e-5, 0.01, 0.215, 3, 40):
        with mpmath.workdps(60):
            root = mpmath.mpf(function(excess))
            assert root / -mpmath.expm1(-root) - 1 == pytest.approx(excess, rel=1e-13, abs=0)


def test_a_rewritten_function_is_right_outside_its_ranges_too():
    root = to_function(sp.sqrt(y**2 - 4 * x) - y, [x, y], {x: (1, 2), y: (100, 1e9)})
    assert root(2.0, np.array([-3.0, 3.0, -1e9])) == pytest.approx([4, -2, 2e9], rel=1e-15)
    assert to_function(sp.atan(x + y) - sp.atan(x), [x, y], {x: (1, 1e9), y: (1, 2)})(-2, 4) == pytest.approx(
        2 * math.atan(2), rel=1e-15
    )


def test_a_rewrite_gives_no_value_where_the_formula_has_none():
    with pytest.warns(RuntimeWarning, match="no real value"):
        assert math.isnan(to_function(sp.log(x + 2) - sp.log(x), [x], {x: (1, 1e15)})(-5))


def test_a_removable_singularity_gives_its_limit_even_with_no_ranges():
    assert to_function((sp.sin(x * y) - x * y * sp.cos(x * y)) / x**3, [x, y])(0, 3) == pytest.approx(9, rel=1e-15)


def test_digits_that_stay_lost_are_reported():
    with pytest.warns(RuntimeWarning, match="loses digits.* at x = "):
        function = to_function(sp.sin(sp.exp(x)), [x], {x: (20, 30)})
    assert "loses digits" in function.__doc__


def test_a_rewrite_that_is_wrong_anywhere_in_the_domain_is_refused():
    old, sample = sp.sqrt(x**2 + 1) - x, Sample({x: np.geomspace(1, 9, 5)}, np.ones(5, bool), np.ones(5, bool))
    where = sample, Domain.of([x]), Budget(1000)
    assert is_sound(old, 1 / (sp.sqrt(x**2 + 1) + x), [], *where)
    assert not is_sound(old, 1 / (sp.sqrt(x**2 + 1) + x) + sp.Rational(1, 10**30), [], *where)
    assert not is_sound(old, x * (sp.sqrt(1 + x**-2) - 1), [], *where)
    assert is_sound(old, x * (sp.sqrt(1 + x**-2) - 1), [x > 0], *where)


def test_no_rewrite_is_used_unless_it_is_sound(monkeypatch):
    monkeypatch.setattr(search, "is_sound", lambda *_: False)
    with pytest.warns(RuntimeWarning, match="loses digits"):
        to_function(sp.exp(3 * x) - 1, [x], {x: (1e-12, 1)})


def series_names():
    yield from (Str(key) for key, code in CODES.items() if code.series)
    for record in (FUNCTIONS[key] for key, code in CODES.items() if code.numpy and FUNCTIONS[key].asymptotic):
        parameter = sp.Rational(1, 3) if record.name == "uppergamma" else sp.S.One  # whose series would end
        yield asymptotic_name(record, [parameter] * (record.arity - 1), 1)


@pytest.mark.parametrize("name", list(series_names()), ids=str)
def test_each_series_is_cut_off_below_rounding_at_the_end_of_its_reach(name):
    series, w = expansion(name), sp.Symbol("w", positive=True)
    for order in [n for n in range(6) if series.coefficient(n)][:3]:
        kept = truncated(name, order)
        for end in (kept.reach,) if series.one_sided else (kept.reach, -kept.reach):
            total = sum(sp.Rational(c) * sp.Rational(end) ** (kept.stride * i) for i, c in enumerate(kept.coefficients))
            direct = exact(Tail(name, order, w)).subs(w, sp.Rational(end)).evalf(40, maxn=500)
            assert abs(direct / total - 1) < 2.0**-52


def test_a_reference_value_outlasts_cancellation_that_fools_two_precisions():
    assert true_value(1 + sp.exp(x) * sp.log(1 + sp.exp(-x)), {x: 600.0}) == 2


def test_a_jump_or_a_pole_has_no_limit_for_a_reference():
    assert true_value(sp.sin(x) / x, {x: 0.0}) == 1
    assert math.isinf(true_value(sp.Abs(x) / x, {x: 0.0}))
    assert math.isinf(true_value(1 / x**2, {x: 0.0}))
    assert math.isnan(true_value(sp.sqrt(x), {x: -1.0}))
