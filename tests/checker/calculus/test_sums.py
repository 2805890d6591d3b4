import pytest

EXACT = [
    ("Sum(k**3, (k, 1, 10))", "3025"),
    ("Sum(k, (k, 1, 10**9))", "500000000500000000"),
    ("Sum(k, (k, m, n))", "(n - m + 1)*(n + m)/2"),
    ("Sum(k*2**k, (k, 1, n))", "(n - 1)*2**(n + 1) + 2"),
    ("Sum(k*factorial(k), (k, 1, n))", "factorial(n + 1) - 1"),
    ("Sum(Sum(j, (j, 1, k)), (k, 1, n))", "n*(n + 1)*(n + 2)/6"),
    ("Sum(1/(4*k**2 - 1), (k, 1, oo))", "1/2"),
    ("Sum(1/k**2, (k, 1, oo))", "pi**2/6"),
    ("Sum((-1)**(k + 1)/k, (k, 1, oo))", "log(2)"),
    ("Product(1 + 1/k, (k, 1, n))", "n + 1"),
    ("Product(1 - 1/k**2, (k, 2, oo))", "1/2"),
    ("Sum((-2)**k/factorial(k), (k, 0, oo))", "exp(-2)"),
    ("Sum(1/k**(3/2), (k, 1, oo))", "zeta(3/2)"),
    ("Sum(1/(k**2 + 1), (k, -oo, oo))", "pi*coth(pi)"),
    ("Sum(sin(k)/k, (k, 1, oo))", "(pi - 1)/2"),
    ("Sum(binomial(n, k), (k, 0, n))", "2**n"),
    ("Sum(1/(k**2*binomial(2*k, k)), (k, 1, oo))", "pi**2/18"),
]
NUMERICAL = [
    ("Sum(sin(k)/k**5, (k, 1, oo))", "pi**4/90 - pi**2/36 + pi/48 - 1/240"),
    ("Sum(1/k**k, (k, 1, oo))", "integrate(x**(-x), (x, 0, 1))"),
    ("Product(1 + 1/k**2, (k, 1, oo))", "sinh(pi)/pi"),
]


@pytest.mark.parametrize(("node", "value"), EXACT)
def test_a_closed_form_is_proved_and_a_neighbour_refuted(judge, node, value):
    assert judge(f"{node} = {value}").verdict == "proved"
    assert judge(f"{node} = {value} + 1/10**30").verdict == "refuted"


@pytest.mark.parametrize(("node", "value"), NUMERICAL)
def test_other_sums_are_supported_and_a_neighbour_refuted(judge, node, value):
    assert judge(f"{node} = {value}").verdict == "supported"
    assert judge(f"{node} = {value} + 1/10**12").verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        "Sum((-1)**k, (k, 0, oo)) = 1/2",
        "Sum(k, (k, 1, oo)) = -1/12",
        "Sum(sin(k), (k, 1, oo)) = cot(1/2)/2",
        "Sum(1/(k*log(k)), (k, 2, oo)) = 5",
        "Sum(x**k, (k, 0, oo)) = 1/(1 - x)",
        "Sum(x**k, (k, 0, oo)) = 1/(1 - x) ; -1 <= x < 1",
        "Sum(sin(k*x)/k, (k, 1, oo)) = (pi - x)/2 ; x >= 0",
        "Sum((-1)**k*binomial(n, k), (k, 0, n)) = 0",  # not for n = 0
        "Product(1 + 1/k, (k, 1, oo)) = E",
    ],
)
def test_divergence_and_special_parameters_refute(judge, claim):
    assert judge(claim).verdict == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        "Sum(floor(k/50), (k, 1, n)) = 0",
        "Sum(Min(k, 1000), (k, 1, n)) = n*(n + 1)/2",
        "Sum(sqrt(k**2 - 120*k + 3600), (k, 1, n)) = 60*n - n*(n + 1)/2",
        "Sum(exp(-k**2/100), (k, -oo, oo)) = 10*sqrt(pi)",  # Poisson's formula puts the gap at 10**-427
        "Sum(x**k/factorial(k), (k, 0, oo)) = exp(x)*sqrt(x**2 - 40*x + 400)/(20 - x) ; x > 0",
    ],
)
def test_what_fails_only_far_out_does_not_hold(judge, claim):
    assert not judge(claim).verdict.holds


def test_an_inner_sum_is_no_constant_factor_of_the_outer(judge):
    outer = "Sum(k**{}*Sum(j, (j, 1, k)), (k, 1, n))".format
    claim = f"{outer(2)}*Sum(k, (k, 1, n)) = {outer(1)}*Sum(k**2, (k, 1, n)) ; integer(n) ; 1 <= n <= 4"
    assert judge(claim).verdict == "refuted"


def test_terms_that_tend_to_zero_in_disguise_do_not_diverge(judge):
    assert judge("Sum((-1)**k*(sin(1)**2 + cos(1)**2 - k/(k + 1)), (k, 0, oo)) = log(2)").verdict.holds


def test_a_geometric_sum_names_its_side_conditions(judge):
    result = judge("Sum(x**k, (k, 0, n)) = (1 - x**(n + 1))/(1 - x)")
    assert result.verdict == "proved"
    assert set(result.conditions) == {"n is an integer", "n >= 0", "1 - x != 0"}


@pytest.mark.parametrize(
    "claim",
    [
        "(1 - x)*Sum(x**k, (k, 0, n)) = 1 - x**(n + 1)",
        "Sum(k*x**k, (k, 1, oo)) = x/(1 - x)**2 ; Abs(x) < 1",
        "Sum(k, (k, 1, n)) = n*(n + 1)/2 ; n >= 0",
        "Sum(1/k, (k, 1, oo)) = oo",
        "Sum(1/(k*log(k)**2), (k, 2, oo)) < oo",
    ],
)
def test_each_case_of_the_parameters_is_proved(judge, claim):
    assert judge(claim).verdict == "proved"


@pytest.mark.parametrize(
    "claim",
    [
        "Sum(1/(k - 5), (k, 1, 10)) = 1/5",
        "Sum(1/(k - 1000)**2, (k, 1, oo)) = pi**2/3",
        "Sum(1, (k, 1, floor(x))) = x ; x > 1",
        "Sum(k, (k, 1, n)) = Piecewise((1, n <= 1), (n*(n + 1)/2 + 7, n > 5))",  # induction must not cross the gap
        "Sum(1/factorial(k), (k, 0, 1200)) = E",
    ],
)
def test_a_doubtful_sum_does_not_hold(judge, claim):
    assert not judge(claim).verdict.holds
