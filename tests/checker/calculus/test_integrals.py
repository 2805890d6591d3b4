import pytest

# Values from standard tables.
EXACT = [
    ("1/x, (x, -2, -1)", "-log(2)"),
    ("1/x**2, (x, oo, 1)", "-1"),
    ("log(x), (x, 0, 1)", "-1"),
    ("x**(-99/100), (x, 0, 1)", "100"),
    ("1/sqrt(Abs(x)), (x, -1, 1)", "4"),
    ("Abs(sin(x)), (x, 0, 10*pi)", "20"),
    ("floor(x), (x, 0, 5)", "10"),
    ("Max(x, 1 - x), (x, 0, 1)", "3/4"),
    ("Piecewise((x, x < 1), (2, True)), (x, 0, 3)", "9/2"),
    ("exp(-(x - 1000)**2), (x, -oo, oo)", "sqrt(pi)"),
    ("x**(1/3)*exp(-x), (x, 0, oo)", "gamma(4/3)"),
    ("x*y, (y, 0, x), (x, 0, 1)", "1/8"),
]
NUMERICAL = [
    ("1/(5 - 4*cos(x)), (x, 0, 4*pi)", "4*pi/3"),  # the usual antiderivative jumps
    ("log(sin(x)), (x, 0, pi/2)", "-pi*log(2)/2"),
    ("x/(exp(x) - 1), (x, 0, oo)", "pi**2/6"),
    ("cos(x)/(1 + x**2), (x, -oo, oo)", "pi/E"),
]


@pytest.mark.parametrize(("arguments", "value"), EXACT)
def test_an_integral_with_an_antiderivative_is_proved_and_a_neighbour_refuted(judge, arguments, value):
    assert judge(f"integrate({arguments}) = {value}").verdict == "proved"
    assert judge(f"integrate({arguments}) = {value} + 1/10**30").verdict == "refuted"


@pytest.mark.parametrize(("arguments", "value"), NUMERICAL)
def test_other_integrals_hold_and_a_neighbour_is_refuted(judge, arguments, value):
    assert judge(f"integrate({arguments}) = {value}").verdict.holds
    assert judge(f"integrate({arguments}) = {value} + 1/10**12").verdict == "refuted"


def test_a_small_term_raises_the_precision(judge):
    assert judge("integrate(log(sin(x)), (x, 0, pi/2)) = -pi*log(2)/2 + 1/10**55").verdict == "refuted"


def test_a_tail_below_fifty_digits_is_not_overlooked(judge):
    assert not judge("integrate(x/(exp(x) - 1), (x, 0, 130)) = pi**2/6").verdict.holds


@pytest.mark.parametrize(
    "claim",
    [
        "integrate(1/(x - 1)**2, (x, 0, 3)) = -3/2",
        "integrate(1/x, (x, -1, 1)) = 0",
        "integrate(1/cos(x)**2, (x, 0, pi)) = 0",
        "integrate(1/(exp(x) - 2), (x, 0, 1)) = 0",
        "integrate(1/(x - cos(x)), (x, 0, 1)) = 0",
        "integrate(x/(1 + x**2), (x, -oo, oo)) = 0",
        "integrate(sin(x), (x, 0, oo)) = 1",
        "integrate(1/(x*log(x)), (x, 2, oo)) = 100",
        "integrate(1/log(x), (x, 0, 2)) = 1.045",  # the principal value
        "integrate(x**a, (x, 0, 1)) = 1/(a + 1)",
        "integrate(exp(-a*x), (x, 0, oo)) = 1/a",
        "integrate(1/x**2, (x, a, b)) = 1/a - 1/b",
        "integrate(Abs(x - a), (x, 0, 1)) = a**2 - a + 1/2",
        "integrate(sin(m*x)*sin(n*x), (x, 0, pi)) = 0 ; m integer ; n integer",
    ],
)
def test_divergence_and_special_parameters_refute(judge, claim):
    assert judge(claim).verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        "integrate(x**a, (x, 0, 1)) = 1/(a + 1) ; a > -1",
        "integrate(Abs(x - a), (x, 0, 1)) = a**2 - a + 1/2 ; 0 < a < 1",
        "integrate(exp(-a*x)*cos(b*x), (x, 0, oo)) = a/(a**2 + b**2) ; a > 0",
        "integrate(x**2*exp(-a*x**2), (x, 0, oo)) = sqrt(pi)/(4*a**(3/2)) ; a > 0",
        "integrate(sin(n*pi*x/L)**2, (x, 0, L)) = L/2 ; n integer ; n > 0 ; L > 0",
        "integrate(x, (x, a, b)) = (b**2 - a**2)/2",
        "integrate(1/x, (x, 0, 1)) = oo",
    ],
)
def test_an_integral_with_its_conditions_is_proved(judge, claim):
    assert judge(claim).verdict == "proved"


def test_with_no_closed_form_a_parameter_is_tried_at_points(judge):
    claim = "integrate(1/sqrt(1 - m*sin(t)**2), (t, 0, pi/2)) = elliptic_k({}) ; 0 < m < 1"
    assert judge(claim.format("m")).verdict == "supported"
    assert judge(claim.format("m**2")).verdict == "refuted"


def test_a_printed_number_is_checked_by_quadrature(judge):
    result = judge("integrate(x**x, (x, 0, 1)) = 0.7834")  # Bernoulli's series gives 0.78343051
    assert (result.verdict, result.value) == ("supported", "0.783431")
    assert judge("integrate(x**x, (x, 0, 1)) = 0.7836").verdict == "refuted"


def test_a_narrow_peak_is_not_stepped_over(judge):
    assert judge("integrate(1 + exp(-10**8*(x - 0.4321)**2)*x**x, (x, 0.1, 1)) = 9/10").verdict == "refuted"


def test_an_integrand_that_is_not_real_leaves_it_undecided(judge):
    assert judge("integrate(sqrt(x), (x, -1, 1)) = 2/3").verdict == "undecided"


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("integrate(x*cos(x), x) = x*sin(x) + cos(x) + C", "proved"),
        ("integrate(x*cos(x), x) = x*sin(x) - cos(x)", "refuted"),
        ("integrate(x*exp(x), x) = x*exp(x) - integrate(exp(x), x)", "proved"),
        ("x*integrate(1, x) = x**2", "undecided"),
        ("integrate(1, x) > x - 1", "undecided"),
    ],
)
def test_an_integral_with_no_ends_claims_an_antiderivative(judge, claim, verdict):
    assert judge(claim).verdict == verdict
