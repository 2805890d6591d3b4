import pytest
from sympy import Rational, Symbol, sympify

from symgrind.checker.dispatch import decide
from symgrind.checker.expressions.evaluation import difference
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.setting import Setting
from symgrind.read.claims import read_problems


def decided(claim, *where):
    (problem,) = read_problems(claim, where)
    return decide(problem)


TRUE = [
    ("sqrt(x**2) = Abs(x)",),
    ("sqrt(x)**2 = Abs(x)",),
    ("log(x*y) = log(x) + log(y)",),
    ("log(x**2) = 2*log(Abs(x))",),
    ("sqrt(x*y) = sqrt(-x)*sqrt(-y)",),
    ("sqrt((a - b)**2) = a - b", "a > b"),
    ("sqrt(1 - cos(x)) = sqrt(2)*sin(x/2)", "0 < x < 6"),
    ("sqrt(5 - 2*sqrt(6)) = sqrt(3) - sqrt(2)",),
    ("(2 + sqrt(5))**(1/3) = (1 + sqrt(5))/2",),
    ("4*atan(1/5) - atan(1/239) = pi/4",),
    ("acos(x) = 2*atan(sqrt((1 - x)/(1 + x)))",),
    ("atan(tan(x)) = x - pi", "2 < x < 4"),
    ("atan2(y, x) = atan(y/x)", "x > 0"),
    ("asinh(x) = -log(sqrt(x**2 + 1) - x)",),
    ("tanh(x/2) = (cosh(x) - 1)/sinh(x)",),
    ("cos(5*x) = 16*cos(x)**5 - 20*cos(x)**3 + 5*cos(x)",),
    ("tan(pi/4 + x/2) = sec(x) + tan(x)",),
    ("(x**a)**b = x**(a*b)", "x > 0"),
    ("x**(n + 1) = x*x**n",),
    ("(-1)**(2*n + 1) = -1", "integer(n)"),
    ("Max(x, y) = (x + y + Abs(x - y))/2",),
    ("Piecewise((x, x > 0), (-x, True)) = Abs(x)",),
    ("diff(Abs(x), x) = x/Abs(x)",),
    ("gamma(x + 2) = x*(x + 1)*gamma(x)",),
    ("exp(LambertW(x)) = x/LambertW(x)",),
    ("sqrt(1 + cot(a - b)**2) = 1/sin(a - b)", "0 < a - b < 2", "0 < a < 1.5", "-1.5 < b < 1.5"),
    ("x**0.123*x**0.877*sqrt(1 + x) = x*sqrt(1 + x)",),
    ("y**2 = 4*x**2", "y = 2*x"),
    ("sqrt(x**2*(x - 1)) = Abs(x)*sqrt(x - 1)",),
    ("sqrt(a*b)*sqrt(b*c) = Abs(b)*sqrt(a*c)",),
]
FALSE = [
    ("sqrt(x*y) = x*sqrt(y/x)",),
    ("log(x**2)/2 = log(Abs(x)) + sign(x) - 1",),
    ("sqrt(1 - cos(x)) = sqrt(2)*sin(x/2)", "0 < x < 6.3"),
    ("sqrt(5 - 2*sqrt(6)) = sqrt(2) - sqrt(3)",),
    ("atan(x) + atan(y) = atan((x + y)/(1 - x*y))",),
    ("acos(cos(x)) = x", "-0.001 < x < 3"),
    ("atan2(y, x) = atan(y/x)",),
    ("(x**a)**b = x**(a*b)",),
    ("sign(x)**2 = 1",),
    ("acot(-x) = -acot(x)",),
    ("Piecewise((1, x > 7/3), (0, True)) = Piecewise((1, x >= 7/3), (0, True))",),
    ("Abs((x - 17.001)*(x - 17.002)) = (x - 17.001)*(x - 17.002)",),
    ("Max(0, 2*exp(-10**8*(x - 0.3137)**2) - 1) = 0", "0 < x < 1"),
    ("sqrt(x**2*(x - 1)) + Abs(x - 1) = sqrt(x**2*(x - 1)) + x - 1",),
    ("sin(tan(x)) = tan(sin(x))", "0 < x < 1/10**30"),
    ("erf(x) = 1", "x > 40"),
    ("1 + exp(-exp(x)) = 1", "x > 100"),
    ("floor(x + 1/10**6) = floor(x)", "0 < x < 1"),
    ("Abs(x) = x", "x*y >= 0", "y >= 0"),
    ("Abs(x - 7) = x - 7", "(x - 7)*(y - 13)**2 >= 0"),
    ("Abs(x - 4) = x - 4", "sin(x)**2*(x - 4) >= 0", "x > 1"),
    ("sign(x**2 - 2)**2 = 1",),
    ("atan2(-y, x) = -atan2(y, x)",),
    ("atan2(sin(t), cos(t)) = t", "-pi <= t < -3"),
]


@pytest.mark.parametrize("case", TRUE, ids=str)
def test_true_identities_are_proved(case):
    assert decided(*case).verdict == "proved"


@pytest.mark.parametrize("case", FALSE, ids=str)
def test_false_identities_are_refuted_however_well_they_hide(case):
    assert decided(*case).verdict == "refuted"


@pytest.mark.parametrize(
    "case",
    [("sqrt(-1 - x**2) = sqrt(-1 - x**2)",), ("x = x", "x > 1", "x < 0"), ("log(-x) = log(x)",), ("sin(x) ~ x",)],
    ids=str,
)
def test_a_claim_about_no_point_or_with_no_error_bound_is_undecided(case):
    assert decided(*case).verdict == "undecided"


@pytest.mark.parametrize(
    "case",
    [
        ("sqrt(x*y) + Abs(x) = sqrt(x*y) + x", "y >= 0"),
        ("sqrt((x**2 - 2)**2*(x - 3)) + Abs(x - 3) = sqrt((x**2 - 2)**2*(x - 3)) + x - 3",),
        ("(sqrt((x**2 - 2)**2*(x - 3)) + 1)*(Abs(x - 3) - x + 3) = 0",),
        ("sqrt(cos(x) - 1) + x = 0",),
        ("sqrt(-1 - cos(x)) + x = pi",),
        ("sqrt(x*y) + sqrt(-x*z) + Abs(y) + Abs(z) = sqrt(x*y) + sqrt(-x*z) + Abs(y - z)",),
        ("Piecewise((1, x >= 3)) = 2", "x <= 3"),
        ("Piecewise((1/x, y < 40), (sign(x)**2, True)) = Piecewise((1/x, y < 40), (1, True))",),
    ],
    ids=str,
)
def test_the_zero_test_proves_nothing_that_fails_only_at_lone_points(case):
    (problem,) = read_problems(case[0], case[1:])
    assert not is_zero(difference(problem.statement), Setting.of(problem).domain)


def test_an_unseen_side_of_a_pole_inside_an_arctangent_is_not_supported():
    assert not decided("atan(x) + atan(y) = atan((x + y)/(1 - x*y))", "0 < x < 1.001", "0 < y < 1").verdict.holds


def test_a_true_identity_with_no_proof_is_only_supported():
    assert decided("elliptic_k(-x/(1 - x)) = sqrt(1 - x)*elliptic_k(x)", "0 < x < 1").verdict == "supported"


def test_a_witness_is_round_and_can_be_checked_by_hand():
    witness = decided("(x + y)**2 = x**2 + y**2").witness
    point = {Symbol(name): Rational(value) for name, value in witness.point.items()}
    assert all(len(value) <= 4 for value in witness.point.values())
    assert [sympify(side).subs(point) for side in ("(x + y)**2", "x**2 + y**2")] == [
        Rational(witness.left),
        Rational(witness.right),
    ]


def test_a_proof_names_the_conditions_that_it_needs():
    assert set(decided("log(x*y) = log(x) + log(y)", "y > 0").conditions) >= {"x > 0"}


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("2/3 = 0.67", "supported"),
        ("2/3 = 0.66", "supported"),
        ("2/3 = 0.68", "refuted"),
        ("2/3 = 0.660", "refuted"),
        ("-2/3 = -0.66", "supported"),
        ("2/3 = -0.66", "refuted"),
        ("sqrt(2)**2/8 = 0.3", "supported"),
        ("sqrt(2)**2/5 = 0.3", "refuted"),
        ("6.67*10**-14 = 2/(3*10**13)", "supported"),
        ("pi = 3", "refuted"),
        ("0.1 + 0.2 = 3/10", "proved"),
    ],
)
def test_a_printed_number_may_be_rounded_or_cut_off(claim, verdict):
    assert decided(claim).verdict == verdict
