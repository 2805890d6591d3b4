import random

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy.optimize import minimize_scalar

from symgrind.checker.dispatch import decide
from symgrind.checker.methods import inequality
from symgrind.checker.numerics.conditions import SIGNS_OF
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.provers.sign.goals import Prover
from symgrind.model.statements import symbols_of
from symgrind.read.claims import read_formula, read_problems

LOG_RATIO = "log(x/(1 - exp(-x)))"


def decided(claim, *where):
    (problem,) = read_problems(claim, where)
    return decide(problem)


TRUE = [
    ("sinh(x) > x", "x > 0"),
    ("tan(x) > x", "0 < x < pi/2"),
    ("log(1 + x) <= x",),
    ("cos(x) <= 1 - x**2/2 + x**4/24",),
    ("sin(tan(x)) < tan(sin(x))", "0 < x < 1"),
    ("sin(x) >= 2*x/pi", "0 <= x <= pi/2"),
    ("sin(x) + cos(x) <= sqrt(2)",),
    ("x*log(x) >= -1/E",),
    ("exp(x) >= x**E", "x > 0"),
    ("(1 + 1/n)**n < E", "n > 0"),
    ("x**2 - x*sin(x) + 1 > 0",),
    ("gamma(x) > 0.8856", "x > 0"),
    ("floor(x) <= x",),
    ("2**n > n**2", "n >= 5", "integer(n)"),
    ("n**2 != 2", "integer(n)"),
    ("1/x != 0",),
    ("1 - 0.999*exp(-10**8*(x - 0.3137)**2) > 0", "0 < x < 1"),
    ("Abs(a + b) <= Abs(a) + Abs(b)",),
    ("a + b >= 2*sqrt(a*b)", "a >= 0", "b >= 0"),
    ("a/(b + c) + b/(a + c) + c/(a + b) >= 3/2", "a > 0", "b > 0", "c > 0"),
    ("x*y <= exp(x) + y*log(y) - y",),
    ("(1 + x)**r >= 1 + r*x", "x > -1", "r >= 1"),
    (f"x/{LOG_RATIO} > 2", "x > 0"),
    (f"diff(x/{LOG_RATIO}, x) > 0", "0.01 < x < 20"),
    ("1/(4*sinh(x/2)**2) - 1/x**2 < 0",),
    ("B*n*((P/y)**(1/n) - 1) > B*log(P/y)", "P > y", "y > 0", "n > 0", "B > 0"),
    ("(1 + sqrt(1 + K**2))/K > 1", "K > 0"),
    ("(1 - f/Kp)/(1 - f/K) > 1", "0 < f", "f < K", "K < Kp"),
    ("LambertW(x) <= log(1 + x)", "x >= 0"),
    ("asin(x) < pi*x/(2 + sqrt(1 - x**2))", "0 < x < 1"),
    ("exp(-x)*cos(3*x) + x**2*exp(-x/2)*sin(x) < 2.2", "x >= 0"),
    ("(a*x + b*y + c*z)**2 <= (a**2 + b**2 + c**2)*(x**2 + y**2 + z**2)",),
    ("a/b + b/c + c/a >= 3", "a > 0", "b > 0", "c > 0"),
    ("a**4 + b**4 + c**4 + d**4 >= 4*a*b*c*d",),
]
FALSE = [
    ("1 - 2*exp(-10**8*(x - 0.3137)**2) > 0", "0 < x < 1"),
    ("1 - 2*exp(-10**12*(x + sin(x) - 0.3137)**2) > 0", "0 < x < 1"),
    ("1 - 2*exp(-10**8*((x - 0.3137)**2 + (y - 2.77)**2)) > 0",),
    ("x**2 - 2*x + 0.9999999999 > 0", "0 < x < 5"),
    ("(cos(x) - x)**2 >= 10**-60",),
    ("x**2 >= exp(-1000)*x", "x > 0"),
    ("x**0.01 + 100 > log(x)", "x > 0"),
    ("log(log(x)) < 100",),
    ("sin(x) > x - x**3/6.00001", "x > 0"),
    ("x**x >= 0.69220063", "x > 0"),
    ("(1 + x)**r >= 1 + r*x", "x > -1", "r >= 0.9999"),
    ("n**2 != 1369*10**8", "n > 0", "integer(n)"),
]


@pytest.mark.parametrize("case", TRUE, ids=lambda case: case[0])
def test_true_inequalities_are_proved_and_cross_checked(case):
    result = decided(*case)
    assert result.verdict == "proved"
    assert "mpmath" in result.cross_check


@pytest.mark.parametrize("case", FALSE, ids=lambda case: case[0])
def test_false_inequalities_are_refuted_at_a_point_where_they_fail(case):
    result = decided(*case)
    assert result.verdict == "refuted"
    claim = read_problems(case[0], case[1:])[0].statement
    with mpmath.workdps(200):
        point = {s: approximate(read_formula(result.witness.point[s.name]), {}) for s in symbols_of(claim)}
        left, right = (approximate(side, point) for side in claim.parts)
        assert (0 if mpmath.almosteq(left, right, 1e-150, 0) else mpmath.sign(left - right)) not in SIGNS_OF[claim.op]


@pytest.mark.parametrize(
    ("claim", "place"),
    [("x**2 > 0", "0"), ("(x - 1/3)**2 > 0", "1/3"), ("(x**2 - 2)**2 > 0", "sqrt(2)"), ("log(x) < x/E", "E")],
)
def test_a_touching_point_breaks_a_strict_inequality(claim, place):
    assert decided(claim).witness.point["x"].lstrip("-") == place
    assert decided(claim.replace(">", ">=").replace("<", "<=")).verdict == "proved"


def test_a_zero_with_no_closed_form_is_shown_between_two_points():
    low, high = map(float, decided("(cos(x) - x)**2 > 0").witness.point.values())
    assert low < 0.739085 < high


def test_a_change_of_sign_at_a_pole_or_a_step_is_no_zero():
    assert decided("1/(x**3 - x - 1) != 0").verdict == "proved"
    assert decided("floor(x) != 1/2", "-3 < x < 3").verdict != "refuted"


def test_what_is_nowhere_defined_is_undecided():
    assert decided("sqrt(-1 - x**2) > 0").verdict == "undecided"


def test_mpmath_stops_a_wrong_proof(monkeypatch):
    monkeypatch.setattr(Prover, "proves", lambda *_: True)
    monkeypatch.setattr(inequality, "counterexample", lambda _: None)
    assert decided("sinh(x) < x", "x > 0").method == "cross-check"


def test_without_a_proof_support_needs_error_bounds_on_all_but_slivers(monkeypatch):
    monkeypatch.setattr(Prover, "proves", lambda *_: False)
    assert decided("exp(x) > 1 + x", "0.1 < x < 1").verdict == "proved"  # no sliver is left
    assert decided("exp(x) > 1 + x", "0 < x < 1").verdict == "supported"
    assert decided("exp(x) > 1 + x", "x > 0").verdict == "undecided"
    assert decided("x**2 + y**2 >= 2*x*y", "0 < x < 1", "0 < y < 1").verdict == "undecided"


def test_a_failure_that_only_one_value_of_another_symbol_allows_is_not_supported():
    result = decided("x >= 1", "x != 0", "integer(x)", "y != 0", "-1 <= y <= 1", "x >= y")
    assert not result.verdict.holds


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(["x", "x", "(x/2)", "(1 - x)", "(2*x + 1/3)"])
    a, b = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    forms = [
        f"({a} + {b})",
        f"({a} - {b})",
        f"{a}*{b}",
        f"{a}/(1 + ({b})**2)",
        f"log(2 + cos({a}))",
        f"sqrt(1 + ({a})**2)",
    ]
    return rng.choice([*forms, f"sin({a})", f"exp(-({a})**2)", f"atan({a})", f"Abs({a})", f"tanh({a})"])


@pytest.mark.parametrize("seed", range(12))
def test_bounds_just_above_and_below_a_numerical_minimum_get_opposite_verdicts(seed):
    rng = random.Random(seed)
    formula, low = random_formula(rng, 3), rng.randrange(-3, 2)
    function, grid = sp.lambdify("x", sp.sympify(formula)), np.linspace(low, low + 3, 3001)
    best = np.argmin(function(grid) + 0 * grid)
    around = (grid[max(best - 1, 0)], grid[min(best + 1, 3000)])
    least = min(function(grid[best]), minimize_scalar(function, bounds=around, options={"xatol": 1e-10}).fun)
    where = f"{low} <= x <= {low + 3}"
    assert decided(f"{formula} > {least - 1e-6:.9f}", where).verdict == "proved"
    assert decided(f"{formula} > {least + 1e-6:.9f}", where).verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        "sqrt((x + 1000)**(2*a)) = (x + 1000)**a",
        "Piecewise((1, (x > 50) & (x < 51) & (y > x**2)), (0, True)) = 0",
        "atan2(-y, x + 1000) = -atan2(y, x + 1000)",
    ],
)
def test_a_search_looks_into_each_region_of_the_switches_and_along_each_jump(claim):
    assert decided(claim).verdict == "refuted"


def test_a_tail_of_the_normal_distribution_is_bounded_through_its_turning_point():
    assert decided("erfc(3*x) < exp(-9*x**2)", "x > 0").verdict == "proved"
    assert decided("erfc(3*x) < exp(-9*x**2)", "x > -1/1000").verdict == "refuted"
