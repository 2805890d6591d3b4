"""`to_function`, with both back ends."""

import inspect
import math

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, special

from symgrind import InputError, Root, to_function

x, y, t = sp.symbols("x y t", real=True)
a, b = sp.symbols("a b", positive=True)
n, k = sp.symbols("n k", integer=True, positive=True)


@pytest.fixture(params=["numpy", "c"])
def make(request, need):
    if request.param == "c":
        need("cc", "gcc", "clang")
    return lambda expr, args, ranges=None: to_function(expr, args, ranges, backend=request.param)


def close(expected):
    return pytest.approx(np.asarray(expected), rel=1e-12, abs=0)


def test_numbers_and_arrays_broadcast(make):
    function = make(a * sp.sin(x) + sp.cos(x) * a**3, [a, x])
    column, row = np.linspace(1, 2, 700)[:, None], np.linspace(0.1, 1, 120)[::2]
    assert type(function(2, x=0)) is float
    for first, second in ((column, row), (1.5, np.tile(row, (700, 1)).T), ([1, 2], np.float32(0.5)), (column[:0], row)):
        expected = np.asarray(first) * np.sin(np.float64(second)) + np.cos(np.float64(second)) * np.power(first, 3.0)
        assert function(first, second).shape == expected.shape
        np.testing.assert_allclose(function(first, second), expected, rtol=1e-14)
    with pytest.raises(ValueError, match=r"a > 0 must hold, but a = -2\.0"):
        function(np.append(np.ones(40_000), -2), 1)
    with pytest.raises(ValueError, match="a = nan"):
        function(math.nan, 1)
    with pytest.raises(ValueError, match=r"a has shape \(2,\), x has shape \(3,\)"):
        function([1, 2], [1, 2, 3])
    assert function([sp.Rational(1, 2), 10**30], 0) == close([0.125, 1e90])
    for wrong in (2j, None, [1, None], t, 10**400, [[1], [1, 2]]):
        with pytest.raises(TypeError, match="x must be a real number"):
            function(1, wrong)


def test_a_result_that_is_not_real_is_nan_with_a_warning(make):
    with pytest.warns(RuntimeWarning, match=r"no real value at 1 of 3 points.* x = -8\.0"):
        values = make(x ** sp.Rational(1, 3), [x])([8, -8, 27])
    np.testing.assert_allclose(values, [2, math.nan, 3])


def test_the_usual_path_and_the_rare_one_agree_in_one_array(make):
    function = make(sp.sqrt(x**2 + 1) - x, [x], {x: (10, 1e9)})
    values = np.full(9000, 1e8)
    values[[700, 8999]] = -1e8
    np.testing.assert_allclose(function(values), np.where(values > 0, 5e-9, 2e8), rtol=1e-15)


def test_matrices_lie_along_the_last_axes(make):
    turn = make(sp.Matrix([[sp.cos(x), -sp.sin(x), 0], [sp.sin(x), sp.cos(x), 1]]), [x])
    assert turn(0).tolist() == [[1, 0, 0], [0, 1, 1]]
    assert turn(np.ones((4, 5))).shape == (4, 5, 2, 3)
    assert make([x, 2], [x])([1, 3]).tolist() == [[1, 2], [3, 2]]


def test_a_complex_formula_gives_complex_values_and_its_parts_real_ones(make):
    gain, values = sp.exp(-sp.I * x) / (1 - x**2 + sp.I * a * x), np.array([-2, 1e-9, 1, 3])
    expected = np.exp(-1j * values) / (1 - values**2 + 0.1j * values)
    function = make(gain, [x, a])
    assert function(values, 0.1) == close(expected)
    assert (type(function(3, 0.1)), function(np.array(3), 0.1)) == (complex, close(expected[-1]))
    assert make([sp.Abs(gain), sp.im(gain)], [x, a])(3, 0.1) == close([abs(expected[-1]), expected[-1].imag])
    assert make([sp.I * x, 2], [x])([1, 3]).tolist() == [[1j, 2], [3j, 2]]


def test_pieces_and_steps_take_the_right_branch(make):
    expr = sp.Piecewise((sp.sqrt(x), (x > 0) & (x < 4)), (sp.Max(x, y), True)) + 10 * sp.sign(y) + 100 * sp.Mod(x, 3)
    assert make(expr, [x, y])([1, -1, 9], [0, -5, 11]) == close([101, 189, 21])


@pytest.mark.parametrize(
    ("expr", "expected"),
    [(sp.Piecewise((x, x > 0), (0, True)), [0, 2]), (sp.Heaviside(x), [0, 1]), (sp.sign(x), [-1, 1])],
)
def test_nan_chooses_no_piece(make, expr, expected):
    with pytest.warns(RuntimeWarning, match="first at x = nan"):
        np.testing.assert_array_equal(make(expr, [x])([-1, 2, math.nan]), [*expected, math.nan])


def test_a_symbol_with_no_assumptions_is_real_in_a_derivative_too():
    z = sp.Symbol("z")
    assert to_function((sp.Abs(z) ** 3).diff(z), [z])([-2, 3]) == close([-12, 27])


def test_a_root_may_stand_inside_a_formula(make):
    anomaly = make(2 * Root(t - sp.sin(t) / 2 - a, t, 0, 4), [a], {a: (0.1, 3)})
    means = np.array([1e-9, 0.3, 3.0])
    assert anomaly(means) / 2 - np.sin(anomaly(means) / 2) / 2 == close(means)
    with pytest.warns(RuntimeWarning, match="no real value"):
        assert math.isnan(anomaly(9))


def test_a_pole_is_no_root_and_an_edge_does_not_hide_one(make):
    with pytest.warns(RuntimeWarning, match="no real value"):
        assert math.isnan(make(Root(sp.tan(t) + 0 * a, t, 1, 1 + a), [a], {a: (2.2, 3)})(1))
    counts = np.arange(1, 60)
    edge = make(Root(sp.sqrt(a - n * t) - sp.sqrt(a) / 2, t, 0, a / n), [a, n])
    assert edge(0.1, counts) == close(0.075 / counts)


def test_an_integral_may_be_singular_at_both_ends(make):
    law = make(sp.Integral(t ** (a - 1) / sp.sqrt(1 - t), (t, 0, x)), [a, x], {a: (1, 2), x: (0.1, 0.5)})
    shapes, ends = np.array([[0.2], [3]]), np.array([0, 1e-8, 0.4, 1 - 1e-9, 1])
    assert law(shapes, ends) == close(special.betainc(shapes, 0.5, ends) * special.beta(shapes, 0.5))


def test_an_integral_may_have_a_kink_and_no_end(make):
    function = make(sp.Integral(sp.exp(-t) * sp.Abs(t - x), (t, 0, sp.oo)), [x], {x: (2, 2)})
    assert function([-1, 2]) == close([2, 1 + 2 * math.exp(-2)])


def test_a_sum_takes_its_bound_from_an_argument(make):
    function = make(sp.Sum(sp.sqrt(k + a), (k, 2, n)), [a, n])
    assert function(0.5, [1, 2, 500]) == close([math.fsum(np.sqrt(np.arange(2, m + 1) + 0.5)) for m in (1, 2, 500)])
    with pytest.raises(ValueError, match=r"n = 2\.5"):
        function(1, 2.5)


@pytest.mark.parametrize("branch", [0, -1])
def test_lambert_agrees_with_scipy(make, branch):
    values = -np.geomspace(1e-200, 0.367, 300)
    values = values if branch else np.concatenate([values, np.geomspace(1e-200, 1e300, 300), np.linspace(-0.36, 3, 99)])
    function = make(sp.LambertW(x, branch), [x], {x: (-0.3, -0.1)})
    np.testing.assert_allclose(function(values), special.lambertw(values, branch).real, rtol=1e-13)


def test_a_special_function_comes_from_scipy_and_c_says_that_it_lacks_it():
    expected = integrate.quad(lambda angle: math.cos(2 * math.sin(angle)) / math.pi, 0, math.pi)[0]
    assert to_function(sp.besselj(0, x), [x], {x: (0.1, 2)})(2) == close(expected)
    with pytest.raises(InputError, match="C has no besselj; use"):
        to_function(sp.besselj(0, x), [x], {x: (0.1, 2)}, backend="c")


def test_a_polynomial_takes_its_degree_from_an_argument():
    function = to_function(sp.chebyshevt(n, x), [n, x], {n: (2, 9), x: (0.1, 0.9)})
    assert function([1, 2, 40], math.cos(0.2)) == close(np.cos([0.2, 0.4, 8]))
    with pytest.raises(InputError, match="C has no chebyshevt"):
        to_function(sp.chebyshevt(n, x), [n, x], {n: (2, 9), x: (0.1, 0.9)}, backend="c")


def test_c_is_not_refused_for_a_function_that_only_a_rewrite_needs(need):
    need("cc", "gcc", "clang")
    function = to_function(sp.gamma(1 + a) - 1, [a], {a: (2, 3)}, backend="c")
    assert function([3, 1e-14]) == close([5, -np.euler_gamma * 1e-14])


def test_without_a_compiler_it_says_so(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("CC", raising=False)
    with pytest.raises(InputError, match="no C compiler"):
        to_function(x + 1, [x], backend="c")
    monkeypatch.setenv("CC", "absent-cc -O2")
    with pytest.raises(InputError, match="CC names absent-cc, which was not found"):
        to_function(x + 1, [x], backend="c")


def test_a_damaged_or_unwritable_cache_does_no_harm(monkeypatch, tmp_path, need):
    need("cc", "gcc", "clang")
    monkeypatch.setenv("SYMGRIND_CACHE", str(tmp_path / "first"))
    to_function(x + 7, [x], backend="c")
    (library,) = (tmp_path / "first" / "compiled").iterdir()
    damaged = tmp_path / "second" / "compiled" / library.name
    damaged.parent.mkdir(parents=True)
    damaged.write_bytes(library.read_bytes()[:3000])
    for folder in (tmp_path / "second", damaged / "no folder"):
        monkeypatch.setenv("SYMGRIND_CACHE", str(folder))
        assert to_function(x + 7, [x], backend="c")(1) == 8


def test_any_symbol_can_be_an_argument(make):
    symbols = [sp.Symbol(name) for name in ("lambda", "np", "v1", "a b", 'q"\\', "угол", "a_b", "x01")]
    function = make(sum(10**power * symbol for power, symbol in enumerate(symbols)), symbols)
    assert function(*range(1, 9)) == 87654321
    assert list(inspect.signature(function).parameters)[:2] == ["lambda_", "np_"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("x + 1", [x]), "expected a SymPy expression"),
        ((x + y, [x]), "depends on y"),
        ((x, [x, x]), "different symbols"),
        ((x, [sp.Symbol("x")]), "other assumptions"),
        ((x, [x], {y: (0, 1)}), "range is given for y"),
        (([], [x]), "matrix is empty"),
        ((x, [x], [(1, 2)]), "must map each argument"),
        ((x, [x], {x: (2, 1)}), "the lower first"),
        ((a, [a], {a: (-1, 1)}), "inside its domain"),
        ((sp.Function("f")(x), [x]), "no numeric code for f"),
        ((sp.besselj(0, x + sp.I), [x]), "real and imaginary parts"),
        ((sp.Derivative(y, x), [x, y]), "no formula to differentiate"),
        ((sp.Sum(x**k, (k, 1, sp.oo)), [x], {x: (2, 2)}), "finite ends"),
        ((x, [x], None, "fortran"), "no backend"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(InputError, match=message):
        to_function(*arguments)
