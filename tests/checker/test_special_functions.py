import pytest

from symgrind import InputError
from symgrind.checker.dispatch import decide
from symgrind.read.claims import read_problems


def verdict(claim, *where):
    return decide(read_problems(claim, where)[0]).verdict


# Each function against its defining integral or series, or an identity from the DLMF.
@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("limit(harmonic(n) - log(n), n, oo)", "-digamma(1)"),
        ("Sum((-1)**k/(2*k + 1)**2, (k, 0, oo))", "(trigamma(1/4) - pi**2)/8"),
        ("Rational(1, 3)*6", "2"),
        ("frac(-7/4)", "1/4"),
        ("diff(frac(x**2), x)", "2*x"),
        ("real_root(-32*x**5, 5)", "-2*x"),
        ("x*sinc(x)", "sin(x)"),
        ("erfinv(1 - erfc(1/3))", "1/3"),
        ("erfcinv(1 - erf(1/3))", "1/3"),
        ("integrate(sinh(t)/t, (t, 0, 1))", "Shi(1)"),
        ("Chi(2) + Shi(2)", "Ei(2)"),
        ("integrate(sin(pi*t**2/2), (t, 0, 2))", "fresnels(2)"),
        ("integrate(cos(pi*t**2/2), (t, 0, 2))", "fresnelc(2)"),
        ("airyai(2)*airybiprime(2) - airyaiprime(2)*airybi(2)", "1/pi"),
        ("expint(2, 3)", "exp(-3) - 3*E1(3)"),
        ("E1(3)", "-Ei(-3)"),
        ("li(3) - li(2)", "integrate(1/log(t), (t, 2, 3))"),
        ("trigamma(1/2)", "pi**2/2"),
        ("fibonacci(12)", "144"),
        ("Piecewise((1, Eq(x, 0)), (0, (Ne(x, 0)) | (x > 1)))", "1 - sign(x)**2"),
    ],
)
def test_a_name_means_what_it_does_in_sympy(left, right):
    assert verdict(f"{left} = {right}").holds
    assert verdict(f"{left} = {right} + 1/10**9") == "refuted"


@pytest.mark.parametrize("value", ["erfinv(2)", "erfcinv(3)", "Chi(-1)", "E1(-1)", "li(1)", "real_root(-1, 2)"])
def test_nothing_is_said_of_a_value_that_is_not_real(value):
    assert verdict(f"{value} = {value}") == "undecided"


def test_a_series_that_divides_by_a_vanishing_binomial_has_no_value():
    assert not verdict("Sum(1/binomial(3, k), (k, 0, oo)) = 8/3").holds


def test_a_real_root_needs_a_whole_degree():
    with pytest.raises(InputError, match="whole number"):
        read_problems("real_root(x, n) = 1")
