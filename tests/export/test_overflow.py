"""An overflow in a step gives the right value, or is told."""

import ctypes
import errno
import math
import subprocess

import mpmath
import numpy as np
import pytest
import sympy as sp

from symgrind import to_function
from symgrind.export.building import build
from symgrind.export.c_code import c_function, c_source
from symgrind.export.formula import new_formula
from symgrind.export.overflow import watched
from symgrind.export.program import lowered
from symgrind.export.runtime.calls import _Call

x, y = sp.symbols("x y", real=True)
# A formula, a point at which a step overflows, and its value there.
HIDDEN = [
    ((sp.exp(x * y) - 1) / (sp.exp(x) - 1), (719.0, 0.25), math.exp(-719 * 0.75)),
    (x / y**2, (1e300, 1e160), 1e-20),
    (sp.Piecewise((y, x**2 > y**2), (x, True)), (3e200, 1e200), 1e200),
    (x / sp.gamma(y), (1e300, 175.0), 10**300 / math.factorial(174)),
]
SHOWN = [(x**2 / y, (1e180, 1e200), 1e160)]


def as_in_a_file(function):
    function.__globals__["_Call"] = _Call
    return function


@pytest.mark.parametrize(("expr", "point", "value"), HIDDEN + SHOWN)
def test_a_function_gives_the_true_value_and_a_file_warns(expr, point, value):
    function = to_function(expr, [x, y])
    for args in (point, [[own, 1.5] for own in point]):
        assert np.ravel(function(*args))[0] == pytest.approx(value, rel=1e-12, abs=0)
    for args in (point, [[own, 1.5] for own in point]):
        with pytest.warns(RuntimeWarning, match="overflows|may lose digits"):
            as_in_a_file(function)(*args)


def test_c_finds_the_true_value_among_ordinary_points(need):
    need("cc", "gcc", "clang")
    (expr, point, value), columns = HIDDEN[0], np.full((2, 300), 0.5)
    columns[:, 200] = point
    assert to_function(expr, [x, y], backend="c")(*columns)[200] == pytest.approx(value, rel=1e-12, abs=0)


def test_a_c_file_tells_of_it(need, tmp_path):
    routine = build(new_formula(x**2 / y**3, (x, y), None))
    (tmp_path / "f.c").write_text(c_source([c_function(routine, "f", ["x", "y"])], None), encoding="utf-8")
    subprocess.run([need("cc", "gcc", "clang"), "-fPIC", "-shared", "f.c", "-o", "f.so"], cwd=tmp_path, check=True)
    library = ctypes.CDLL(str(tmp_path / "f.so"), use_errno=True)
    library.f_array.restype = ctypes.c_char_p
    for point, code, words in [
        ((2, 3), 0, b""),
        ((1e150, 1e110), errno.ERANGE, b"digits"),
        ((1e180, 1e90), errno.ERANGE, b"overflows"),
    ]:
        values = [ctypes.c_double(value) for value in (*point, 0)]
        ctypes.set_errno(0)
        library.f(*values[:2])
        assert ctypes.get_errno() == code
        text = library.f_array(ctypes.c_size_t(1), *map(ctypes.byref, values))
        assert words in text if words else text is None


@pytest.mark.filterwarnings("error")
def test_an_overflow_that_does_no_harm_is_not_told():
    assert as_in_a_file(to_function(1 + x / sp.cosh(x), [x]))([800, 1e9]).tolist() == [1, 1]
    assert as_in_a_file(to_function(x / y**2, [x, y]))(1, math.inf) == 0


def test_only_steps_that_can_overflow_unseen_are_watched():
    assert watched([lowered(x * y / (2 + sp.sin(x)) + sp.sqrt(x * y) / x)]) == []
    assert watched([lowered(x / (1 + y**2))]) == [lowered(1 + y**2)]
    assert watched([lowered(x / sp.cosh(y))], raising=True) == []


def test_a_root_of_low_order_in_c_keeps_its_digits_at_every_size(need):
    need("cc", "gcc", "clang")
    powers = [sp.Rational(*pair) for pair in ((2, 5), (1, 8), (7, 8), (6, 7), (1, 3), (5, 4), (1, 6))]
    function = to_function([x**power for power in powers], [x], {x: (1, 1)}, backend="c")
    values = np.concatenate([np.geomspace(1e-230, 1e230, 100), np.linspace(1, 256, 100)])
    with mpmath.workdps(30):
        true = [[float(mpmath.mpf(value) ** (mpmath.mpf(p.p) / p.q)) for p in powers] for value in values]
    np.testing.assert_allclose(function(values), true, rtol=2e-15)
    ends = function.or_nan([2.0**-1070, 2.0**1020, 0, math.inf, -1])[:, 0]
    np.testing.assert_allclose(ends, [2.0**-428, 2.0**408, 0, math.inf, math.nan], rtol=2e-15)
