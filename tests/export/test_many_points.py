"""The ways in which many points are made quick change no value, error or warning."""

import math
import warnings
from dataclasses import replace

import mpmath
import numpy as np
import pytest
import sympy as sp

from symgrind.export.building import build
from symgrind.export.c_loops import QUICK
from symgrind.export.formula import new_formula
from symgrind.export.native import _kernel
from symgrind.export.program import Node, apply, lowered
from symgrind.export.python_code import defined, definition
from symgrind.export.routine import Requirement
from symgrind.export.runtime import replay
from symgrind.export.runtime.calls import _Call

x, y = sp.symbols("x y", real=True)
ODD = [0.0, -1.0, 5e-324, 1e200, -1e200, math.inf, math.nan]


@pytest.fixture(scope="module")
def as_written():
    routine = build(new_formula(x, (x,), None))
    return lambda results, variables, **rest: replace(routine, results=tuple(results), variables=variables, **rest)


def outcome(function, *args):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return repr(function(*args).tolist()), [str(warning.message) for warning in caught]
        except ValueError as error:
            return str(error)


@pytest.mark.parametrize(
    ("entries", "conditions"),
    [
        ([x * (1 + sp.sqrt(1 + y**2)) / y**2], [x > 0, y > 0]),
        ([sp.sqrt(x) * sp.tan(y) + sp.exp(x)], [x > -5, y < 1e300]),
        ([x * y + 1], [x > 0]),
        ([sp.log(x) / sp.erf(y) + sp.LambertW(x)], [x + y > 0]),
        ([sp.Piecewise((sp.sin(x) / x, x > y), (2, x > 0))], [x > -5, y > -5]),
        ([x, sp.S(3), sp.cos(y) * x, sp.cos(y) * x], [y >= 0]),
        ([sp.S(3), sp.S(4)], [x > 0]),
    ],
)
def test_a_replay_gives_the_bits_and_the_messages_of_the_formula(as_written, monkeypatch, entries, conditions):
    needs = tuple(Requirement(lowered(condition), "it") for condition in conditions)
    shape = (len(entries),) if entries[1:] else ()
    routine = as_written(map(lowered, entries), ("x", "y"), requirements=needs, shape=shape)
    function = defined(definition(routine, "f", "xy", [None, None], ["."]), "f", routine, _Call)
    a, b = np.random.default_rng(1).uniform(0.5, 2, (2, 20))
    calls = [(a, b), (a, 1.5), (np.float32(a), np.arange(1, 21)), (a.reshape(4, 5), b.reshape(5, 4).T)]
    for value in ODD:
        odd = np.where(np.arange(20) == 13, value, a)
        calls += [(odd, b), (b.reshape(4, 5), odd.reshape(4, 5)), (value, b)]
    expected = [outcome(own, *args) for args in calls for own in (function, function.or_nan)]
    monkeypatch.setattr(replay, "_MANY", 10)
    monkeypatch.setattr(replay, "_BLOCK", 6)
    assert [outcome(own, *args) for args in calls for own in (function, function.or_nan)] == expected
    monkeypatch.setattr(_Call, "fill_by_formula", None)  # which ordinary points must not need
    assert outcome(function, a, b) == expected[0]


def test_the_quick_functions_of_c_are_within_four_units_of_the_last_place(as_written, need):
    need("cc", "gcc", "clang")
    rng, count = np.random.default_rng(2), 128
    wide = np.exp(rng.uniform(-740, 709, count))
    # Doubles beside multiples of pi/2 leave the least after reduction. The last is too wide, so its block is redone.
    angles = [np.rint(np.geomspace(1, 6e8, count)) * math.pi / 2, rng.uniform(-9, 9, 7 * count), [1e22]]
    powers = [rng.uniform(-745, 709.78, count), rng.uniform(-2, 2, count), np.minimum(wide, 1), [709.7]]
    chosen = dict.fromkeys(("sin", "cos", "tan"), angles) | {"exp": powers, "expm1": powers}
    chosen |= {"atan": [wide, rng.uniform(-3, 3, count)], "log": [wide, rng.uniform(0.5, 2, count)]}
    chosen |= {"log1p": [wide, rng.uniform(-1, 1, count)]}
    assert set(chosen) == set(QUICK)
    names = tuple(f"of_{op}" for op in chosen)
    results = [apply(op, Node("variable", value=name)) for op, name in zip(chosen, names, strict=True)]
    kernel = _kernel(as_written(results, names, shape=(len(names),)), ())

    def computed(columns):
        result = np.empty((len(columns[0]), len(columns)))
        kernel(len(result), *[column.ctypes.data for column in columns], result.ctypes.data)
        return dict(zip(chosen, result.T, strict=True))

    columns = [np.resize(np.concatenate(parts), 8 * count + 1) for parts in chosen.values()]
    for (op, values), column in zip(computed(columns).items(), columns, strict=True):
        with mpmath.workprec(80):
            for point, value in dict(zip(column.tolist(), values.tolist(), strict=True)).items():
                assert abs(value - getattr(mpmath, op)(point)) <= 4 * math.ulp(value), (op, point)
    edges = np.array([0.0, -0.0, -1.0, -800.0, 800.0, 5e-324, math.nan, math.inf, -math.inf, 1e300, -1e300])
    columns = [np.where(abs(edges) > 1e9, 0, edges) if parts is angles else edges for parts in chosen.values()]
    with np.errstate(all="ignore"):
        for (op, values), column in zip(computed(columns).items(), columns, strict=True):
            expected = getattr(np, op.replace("atan", "arctan"))(column)
            np.testing.assert_allclose(values, expected, rtol=1e-15, err_msg=op)
            assert (np.signbit(values) == np.signbit(expected))[:2].all(), op
