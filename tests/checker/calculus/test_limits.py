import pytest

# Textbook values; the towers are from Gruntz's thesis (1996).
KNOWN = [
    ("(sin(tan(x)) - tan(sin(x)))/x**7, x, 0", "-1/30"),
    ("sqrt(x**2 + x) + x, x, -oo", "-1/2"),
    ("5**x, x, -oo", "0"),
    ("(1 + 1/x)**(x**2)/exp(x), x, oo", "exp(-1/2)"),
    ("(1 - x)*tan(pi*x/2), x, 1", "2/pi"),
    ("acos(1 - x)/sqrt(x), x, 0, '+'", "sqrt(2)"),
    ("atanh(x) + log(1 - x)/2, x, 1", "log(2)/2"),
    ("asinh(x) - log(x), x, oo", "log(2)"),
    ("x/(x + 10**100), x, oo", "1"),
    ("1/log(log(log(x + 10**30))), x, oo", "0"),
    ("exp(x)*(exp(1/x - exp(-x)) - exp(1/x)), x, oo", "-1"),
    ("exp(exp(x))/exp(exp(x - exp(-exp(exp(x))))), x, oo", "1"),
    ("(erf(x - exp(-exp(x))) - erf(x))*exp(exp(x))*exp(x**2), x, oo", "-2/sqrt(pi)"),
    ("(Ei(x - exp(-exp(x))) - Ei(x))*exp(-x)*exp(exp(x))*x, x, oo", "-1"),
    ("x*(gamma(x - 1/gamma(x)) - gamma(x) + log(x)), x, oo", "1/2"),
    ("exp(exp(x)/(1 - 1/x))/exp(x) - exp(exp(x)/(1 - 1/x) + exp(-exp(x)/(1 - 1/x)))/exp(x), x, oo", "0"),
    ("(2*E)**x*(zeta(x + exp(-x)) - zeta(x)), x, oo", "-log(2)"),
    ("x*(x*exp(x)*expint(3, x) - 1), x, oo", "-3"),
    ("binomial(2*x, x)*sqrt(x)/4**x, x, oo", "1/sqrt(pi)"),
    ("x**2*polygamma(2, x), x, oo", "-1"),
    ("gamma(x) - 1/x, x, 0", "digamma(1)"),
    ("LambertW(x)/log(x), x, oo", "1"),
    ("sin(sqrt(x + 1)) - sin(sqrt(x)), x, oo", "0"),
    ("x**2*sin(1/x)/sin(x), x, 0", "0"),
    ("x*floor(1/x), x, 0", "1"),
    ("floor(sin(x)/x), x, 0", "0"),
    ("atan2(x, -1), x, 0, '-'", "-pi"),
    ("Piecewise((2, x < 1), (3, True)), x, 1, '-'", "2"),
    ("(x + (-1)**x)/(x - (-1)**x), x, oo", "1"),
]


@pytest.mark.parametrize(("arguments", "value"), KNOWN)
def test_a_known_limit_is_proved_and_a_neighbour_refuted(judge, arguments, value):
    assert judge(f"limit({arguments}) = {value}").verdict == "proved"
    assert judge(f"limit({arguments}) = {value} + 1/10**30").verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        "limit(atan(1/x), x, 0) = pi/2",
        "limit(1/x, x, 0) = oo",
        "limit(floor(x), x, 2) = 2",
        "limit(Piecewise((1, x < 0), (2, x < oo)), x, 0) = 1",
        "limit(cos(log(x)), x, oo) = 0",
        "limit(x*(1 + sin(x)), x, oo) = oo",
        "limit(x - floor(x), x, oo) = 0",
        "limit(sin(pi*n), n, oo) = 0",
        "limit(sin(n), n, oo) = 0 ; n integer",
        "limit((-1)**n, n, oo) = 1 ; n integer",
        "limit(Abs(x)/x, x, 0) = 1 ; x > 1",
    ],
)
def test_a_limit_that_does_not_exist_is_refuted(judge, claim):
    result = judge(claim)
    assert result.verdict == "refuted"
    assert "does not exist" in result.detail


@pytest.mark.parametrize(
    "claim",
    [
        "limit(sin(pi*n), n, oo) = 0 ; n integer",
        "limit(sin(pi*sqrt(n**2 + n))**2, n, oo) = 1 ; n integer",
        "limit(a**n, n, oo) = 0 ; -1 < a < 1 ; n integer",
        "limit(x*(2 + sin(x)), x, oo) = oo",
        "limit(gamma(x), x, -1, '+') = -oo",
        "limit((a**x + b**x)**(1/x), x, oo) = Max(a, b) ; a > 0 ; b > 0",
        "limit(sin(a*x)/sin(b*x), x, 0) = a/b",
        "limit(x**a*log(x), x, 0) = 0 ; a > 0",
        "limit(Abs(x - a)/(x - a), x, a) = 1 ; x > a",
    ],
)
def test_sequences_infinities_and_parameters_are_proved(judge, claim):
    assert judge(claim).verdict == "proved"


@pytest.mark.parametrize(
    ("claim", "point"),
    [
        ("limit(a**x, x, oo) = 0 ; 0 < a <= 1", {"a": "1"}),
        ("limit(log(x)/x**a, x, oo) = 0 ; a >= 0", {"a": "0"}),
        ("limit(x/(x + a - 17/3), x, 0) = 0", {"a": "17/3"}),
    ],
)
def test_one_special_value_of_a_parameter_refutes(judge, claim, point):
    result = judge(claim)
    assert (result.verdict, result.witness.point) == ("refuted", point)


def test_a_function_that_is_real_on_one_side_has_its_limit_from_there(judge):
    result = judge("limit(x**x, x, 0) = 1")
    assert result.verdict == "proved"
    assert "from above, where it is real" in result.detail


@pytest.mark.parametrize(
    "claim",
    [
        "limit(x**(-n), x, 0) = oo ; n > 0",  # for n = 1 it is real on both sides
        "limit(1/(n*sin(n)), n, oo) = 0 ; n integer",
        "limit(sqrt(x)**2, x, -oo) = -oo",
        "limit(acos(3) - x, x, oo) = -oo",
    ],
)
def test_a_doubtful_limit_does_not_hold(judge, claim):
    assert not judge(claim).verdict.holds


def test_a_limit_through_poles_has_no_value(judge):
    assert not judge("limit(exp(-x)/cos(x)**2, x, oo) = 0").verdict.holds
