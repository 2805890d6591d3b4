"""`symgrind.compare`, which needs no paper."""

import math

import numpy as np
import pytest
import sympy as sp

from symgrind import InputError, compare

stock, rest, lag = sp.symbols("stock rest lag", positive=True)
TIME = lag * sp.log(stock / rest)
RANGES = {stock: (1, 2), "rest": (0.01, 0.1), lag: (2, 30)}


def test_a_latex_equation_is_compared_by_its_right_side():
    law, ranges = r"q = \frac{\lambda \Delta T}{d}", {r"\lambda": (1, 50), "dT": (5, 90), "d": (0.01, 1)}
    assert compare(law, lambda d, dT, lambda_: lambda_ * dT / d, ranges, symbols={r"\Delta T": "dT"})
    assert not compare(law, lambda d, dT, lambda_: lambda_ * dT * d, ranges, symbols={r"\Delta T": "dT"})


def test_a_shared_name_is_never_paired_by_position():
    found = compare(TIME, lambda rest, stock, tau: tau * math.log(stock / rest), RANGES)
    assert (found.ok, found.paired) == (True, {"lag": "tau"})
    assert not compare(TIME, lambda rest, stock, tau: tau * math.log(rest / stock), RANGES)
    with pytest.raises(InputError, match="must take stock, rest, lag"):
        compare(TIME, lambda rest, allowance, tau: tau * math.log(allowance / rest), RANGES)


def test_other_names_are_paired_in_the_order_of_the_ranges_and_shown():
    assert compare(TIME, lambda a, b, c: c * math.log(a / b), RANGES)
    assert "given stock as b, rest as a, lag as c" in repr(compare(TIME, lambda b, a, c: c * math.log(a / b), RANGES))


def test_hard_points_show_a_removable_singularity():
    def mean(stock, rest):
        return (stock - rest) / np.log(stock / rest)

    formula, ranges = (stock - rest) / sp.log(stock / rest), {stock: (1, 3), rest: (1.1, 2.9)}
    assert compare(formula, mean, ranges)
    found = compare(formula, mean, ranges, hard=True)
    assert not found
    assert found.point["stock"] == pytest.approx(found.point["rest"])


@pytest.mark.parametrize(
    ("formula", "ranges", "message"),
    [
        (TIME, {stock: (1, 2)}, "depends on lag, rest too"),
        (TIME, {**RANGES, "q": (1, 2)}, "range is given for q"),
        (TIME, [(1, 2)], "must map each symbol"),
        ("x < 2", {"x": (0, 1)}, "inequality"),
        ("y = x = 2", {"x": (0, 1)}, "chain"),
        (r"x = \cos x", {"x": (0, 1)}, "both sides"),
        (None, {}, "expected a SymPy expression"),
    ],
)
def test_bad_input_is_explained(formula, ranges, message):
    with pytest.raises(InputError, match=message):
        compare(formula, lambda *args: 1, ranges)
