import pytest
import sympy as sp

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.provers.thorough import sign
from symgrind.model.statements import symbols_of
from symgrind.read.claims import read_problems


def sign_of(formula, *where, thorough=False):
    (problem,) = read_problems(f"{formula} > 0", where)
    return sign(problem.statement.lhs, Domain.of(symbols_of(problem.statement), problem.conditions), thorough)


@pytest.mark.parametrize(
    ("expected", "case"),
    [
        (">", ("3 - 2*sqrt(2)",)),
        ("<", ("exp(pi*sqrt(163)) - 640320**3 - 744",)),
        (">", ("1 - a*x", "0 < a < 1", "0 < x <= 1")),
        (">=", ("1 - a*x", "0 < a <= 1", "0 < x <= 1")),
        (">", ("1 - 3*x", "0 < x < 1/3")),
        (">", ("1 - tan(w/2)", "0 < w < pi/2")),
        (">=", ("1 - tan(w/2)", "0 < w <= pi/2")),
        ("<", ("b - a", "a > b")),
        (">", ("log(P/y)", "P > y", "y > 0")),
        (">", ("1 - x*y", "0 < y", "y < x", "x < 1")),
        (">", ("1 - x", "Abs(x) < 1")),
        (">", ("1 + x", "x**2 < 1")),
        (">", ("sqrt(1 + x**2) - x",)),
        (">", ("x**2 - x + 1",)),
        (">=", ("x**2 - 2*x*y + y**2",)),
        (">=", ("n - m - 1", "n > m", "integer(n)", "integer(m)")),
    ],
)
def test_plain_signs_are_found_quickly(expected, case):
    assert sign_of(*case) == expected


@pytest.mark.parametrize("thorough", [False, True])
@pytest.mark.parametrize(
    "case",
    [
        ("a**2 - b**2", "a > b"),
        ("log(P/y)", "P > y"),
        ("n - m - 1", "n > m", "integer(n)"),
        ("(-2)**n", "integer(n)"),
        ("x**2 - 10**-40", "x > 0"),
        ("tan(x) - x", "0 < x < 1.5708"),  # past the pole
        ("1 - 1/x", "0 < x"),
        ("x - sign(x - 0.3137)*0.31370001", "x > 0"),  # the slope is 1 on both sides of the step
        ("x**3 - x - 1", "x > 1.324717"),
        ("acot(x) + 1.57", "-1 < x < 5"),
        ("x*y", "x*y != 0", "x > 0"),
        ("integrate(sin(t), (t, 0, x)) - x*0.7246", "x > 0"),
    ],
)
def test_no_sign_is_given_to_what_takes_both(case, thorough):
    assert sign_of(*case, thorough=thorough) is None


def test_a_touching_point_makes_the_sign_weak_unless_it_is_left_out():
    assert sign_of("exp(x) - 1 - x", thorough=True) == ">="
    assert sign_of("exp(x) - 1 - x", "x != 0", thorough=True) == ">"


def test_a_guessed_zero_that_is_not_real_is_no_place_to_cut():
    assert sign_of("sec(sin(x)) + 1", "x < 0", "x**2 < 4", thorough=True) == ">"


def test_a_domain_with_no_point_gives_no_sign():
    x = sp.Symbol("x", real=True)
    (problem,) = read_problems("x > 0", ["x**2 < -1"])
    assert sign(x, Domain.of([x], problem.conditions)) is None
