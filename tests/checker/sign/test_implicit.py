"""Claims under conditions that are nonlinear equations."""

import mpmath
import pytest

from symgrind.checker.dispatch import decide
from symgrind.checker.numerics.conditions import SIGNS_OF
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.model.statements import symbols_of
from symgrind.read.claims import read_formula, read_problems

FREE_END = "2*cos(u)*cosh(u) + sin(u)**2 + cos(u)**2 + cosh(u)**2 - sinh(u)**2 = 0"


def decided(claim, *where):
    return decide(*read_problems(claim, where))


@pytest.mark.parametrize(
    "case",
    [
        ("cos(u)*cosh(u) = -1", FREE_END),
        ("u > 1.8", FREE_END, "u > 0"),
        ("x = sqrt(2)", "x**2 = 2", "x > 0"),
        ("x**4 = x**2 + x", "x**3 - x - 1 = 0"),
        ("Abs(x) < 2", "x**3 - 3*x + 1 = 0"),
        ("s + c <= sqrt(2)", "s**2 + c**2 = 1"),
        ("sin(2*x) = 1", "sin(x) = cos(x)"),
        ("y = log(1 + x**2)", "exp(y) = 1 + x**2"),
        ("x*y = 1", "x**2 + y**2 = 3", "x**4 + y**4 = 7", "x > 0", "y > 0"),
        ("r <= 1 + t**2/2", "r**2 = 1 + t**2"),
        ("x < 0", "x**3 = -1 - y**2"),
        ("integrate(t, (t, 0, x)) = 1", "x**2 = 2"),
    ],
    ids=" where ".join,
)
def test_what_holds_at_every_solution_is_proved(case):
    assert decided(*case).verdict == "proved"


@pytest.mark.parametrize(
    "case",
    [
        ("x > 0", "x**2 = 2"),
        ("s + c <= 1.41", "s**2 + c**2 = 1"),
        ("x = 0", "x*y = 0"),
        ("x = -y", "a*x**2 = a*y**2", "x < 0", "y > 0"),
        ("x*y = 1", "x**2 + y**2 = 3", "x**4 + y**4 = 7"),
        ("x >= 0", "x**3 = y**2 - 2"),
        ("x > 1", "Abs(x - 1) = y**2 + 1"),
    ],
    ids=" where ".join,
)
def test_a_witness_solves_the_equations_and_breaks_the_claim(case):
    result, (problem,) = decided(*case), read_problems(case[0], case[1:])
    with mpmath.workdps(50):
        symbols = symbols_of(problem.statement, *problem.conditions)
        point = {s: approximate(read_formula(result.witness.point[s.name]), {}) for s in symbols}

        def holds(relation):
            gap = approximate(relation.lhs, point) - approximate(relation.rhs, point)
            return mpmath.sign(mpmath.chop(gap, 1e-40)) in SIGNS_OF[relation.op]

        assert all(map(holds, problem.conditions))
        assert not holds(problem.statement)


def test_a_slip_is_refuted_at_a_root_with_no_closed_form():
    witness = decided("cos(u)*cosh(u) = 1", FREE_END, "u > 0").witness
    assert witness.point["u"].startswith("Root(")
    assert (witness.left, witness.right) == ("-1", "1")


def test_agreement_at_the_first_roots_supports_nothing():
    assert not decided("u < 10**40", FREE_END).verdict.holds


@pytest.mark.parametrize("condition", ["x**2 + y**2 = -1", "atan(x) = 2 + y**2", "sqrt(x) = -1 - y**2"])
def test_an_equation_with_no_solution_decides_nothing(condition):
    assert decided("x = 1", condition).verdict == "undecided"


def test_a_shape_is_decided_for_each_solution():
    assert decided("increasing(a*x, x)", "a**2 = 4").witness.point["a"] == "-2"
    assert decided("increasing(a*x, x)", "a**2 = 4", "a > 0").verdict == "proved"
