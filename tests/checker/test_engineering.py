"""Complex values, matrices, unknown functions, transforms, approximations and definitions, each right and wrong."""

import pytest

import symgrind
from symgrind.checker.dispatch import decide
from symgrind.read.claims import read_problems

# A true right side, a false one, and the conditions.
PAIRS = [
    ("exp(1j*x) =", "cos(x) + 1j*sin(x)", "cos(x) - 1j*sin(x)"),
    ("Abs(R + j*w*L) =", "sqrt(R**2 + w**2*L**2)", "R + w*L", "imaginary(j)"),
    ("arg(1/(1 + 1j*u)) =", "-atan(u)", "atan(u)"),
    ("z*conjugate(z) =", "Abs(z)**2", "z**2", "complex(z)"),
    ("re(1/z) =", "re(z)/Abs(z)**2", "1/re(z)", "complex(z)"),
    ("sqrt(1j) =", "(1 + 1j)/sqrt(2)", "-(1 + 1j)/sqrt(2)"),
    ("det(Matrix([[a, b], [c, d]])) =", "a*d - b*c", "a*d + b*c"),
    ("Matrix([[1, a], [0, 1]])**-1 =", "Matrix([[1, -a], [0, 1]])", "Matrix([[1, 0], [-a, 1]])"),
    ("transpose(A*B) =", "transpose(B)*transpose(A)", "transpose(A)*transpose(B)", "matrix(A, B)"),
    ("(A*B)**-1 =", "B**-1*A**-1", "A**-1*B**-1", "matrix(A, B)"),
    ("trace(A*B) =", "trace(B*A)", "trace(A)*trace(B)", "matrix(A, B)"),
    ("diff(f(x)*g(x), x) =", "diff(f(x), x)*g(x) + f(x)*diff(g(x), x)", "diff(f(x), x)*g(x)", "function(f, g)"),
    ("diff(f(x - c*t), t) =", "-c*diff(f(x - c*t), x)", "c*diff(f(x - c*t), x)", "function(f)"),
    ("laplace_transform(t*exp(-a*t), t, s) =", "1/(s + a)**2", "1/(s - a)**2", "a > 0"),
    ("inverse_laplace_transform(1/(s**2 + w**2), s, t) =", "sin(w*t)/w", "cos(w*t)/w", "w > 0"),
    ("integrate(x**2*DiracDelta(x - 3), (x, 0, 5)) =", "9", "3"),
    ("cos(x) ~", "1 - x**2/2", "1 - x**2/4", "x << 1"),
    ("sqrt(x**2 + 1) ~", "x + 1/(2*x)", "x + 1/x", "x >> 1"),
    ("1/(R + h) ~", "(1 - h/R)/R", "(1 + h/R)/R", "h << R", "R > 0"),
    ("tan(x) =", "x + x**3/3 + O(x**5)", "x + x**3/3 + O(x**6)"),
    ("exp(1j*x) =", "1 + 1j*x + O(x**2)", "1 - 1j*x + O(x**2)"),
    ("log(x) =", "x - 1 + O((x - 1)**2)", "x - 1 + O((x - 1)**3)"),
    ("sqrt(x**2 + x**4) ~", "Abs(x)", "x", "Abs(x) << 1"),
    ("laplace_transform(DiracDelta(t), t, s) =", "1", "1/s"),
    ("laplace_transform(y, t, s) =", "1/s**2", "1/s", "y = t"),
    ("diff(y, x) =", "m", "0", "y = m*x + b"),
    ("diff(y, x) =", "2*x", "0", "y = 4", "y = x**2"),
    ("diff(sin(pi*n), n) =", "pi*cos(pi*n)", "0", "integer(n)"),
]


def verdict(claim, *where):
    (problem,) = read_problems(claim, where)
    return decide(problem).verdict


@pytest.mark.parametrize("case", PAIRS, ids=lambda case: case[0])
def test_the_true_side_is_proved_and_the_false_one_refuted(case):
    start, true, false, *where = case
    assert (verdict(f"{start} {true}", *where), verdict(f"{start} {false}", *where)) == ("proved", "refuted")


def test_a_rounded_coefficient_stands_for_what_rounds_to_it():
    assert [verdict(f"sqrt(2*x) ~ {c}*sqrt(x)") for c in ("1.41", "1.43")] == ["supported", "refuted"]


@pytest.mark.parametrize(
    "case",
    [
        ("diff(x*Abs(x), x) > 0",),
        ("diff(x*Abs(x), x) >= 1", "integer(x)"),
        ("diff(x*Abs(x), x) >= 1", "x**2*(x - 1) >= 0"),
        ("diff(integrate(sign(t - x), (t, -5, 5)), x) = 0", "x = 1"),
        ("integrate(sin(pi*n), n) = 0", "integer(n)"),
        ("f(-1) = -1", "function(f)", "f(x) = x", "x > 0"),
        ("limit(f(x)*exp(-x), x, oo) = 0", "function(f)"),
        ("inverse_laplace_transform(1/s, s, t) = 1", "t < 0"),
        ("Abs(x) = x + O(x**2)", "x != 0"),
        ("x*sqrt(log(log(1/x))) = O(x)", "x > 0"),
        ("Abs(z**(1/3)) > 0", "complex(z)"),
        ("im(asin(x)) = 0",),
        ("conjugate(asin(z/1000)) = asin(conjugate(z/1000))", "complex(z)"),
        ("sqrt((trace(A) + 1000)**2) = trace(A) + 1000", "matrix(A)"),
        ("1.13*x ~ 2*x/sqrt(pi) + Max(0, 1 - Abs(x - 77))",),
        ("acot(-x) + acot(x) < 1",),
        ("floor(erf(100)) = 1",),
        ("limit(exp(-x)/sin(x), x, oo) = 0",),
    ],
    ids=" ; ".join,
)
def test_what_fails_at_a_hidden_point_does_not_hold(case):
    assert not verdict(*case).holds


@pytest.mark.parametrize(
    "case",
    [
        ("diff(Sum(sin(k*x)/k, (k, 1, oo)), x) = -1/2", "x = 1"),
        ("integrate(exp(-(x - 2000)**2), (x, 0, oo)) > 1",),
        ("x != 0", "y = 1j/x"),
        ("laplace_transform(exp(sqrt(t**2)), t, s) = 1/(s - 1)",),
        ("laplace_transform(diff(Heaviside(t - 1), t), t, s) = exp(-s)",),
        ("1/sin(x) = O(1/x)",),
        ("x**2 + x = O(x**2)",),
        ("sin(pi*n) + 1/(n + 1) ~ 1/n", "integer(n)", "n >> 1"),
        ("Matrix([[1, 2], [3, 4]]) + 1 = Matrix([[2, 3], [4, 5]])",),
        ("Abs(asin(sin(10**200))) <= pi/2",),
    ],
    ids=" ; ".join,
)
def test_what_is_true_for_a_hidden_reason_is_not_refuted(case):
    assert verdict(*case) != "refuted"


@pytest.mark.parametrize(
    ("claim", "mend"),
    [
        ("exp(I*x) = cos(x) + I*sin(x)", "imaginary(I)"),
        ("log(e**x) = x", "write E"),
        ("2*x/sqrt(pi) = 1.13*x", "write ~"),
        ("diff(u*v, x) = u", "function(u)"),
    ],
)
def test_a_claim_that_holds_in_another_reading_is_undecided(claim, mend):
    result = symgrind.check(claim)
    assert result.verdict == "undecided"
    assert mend in result.detail
