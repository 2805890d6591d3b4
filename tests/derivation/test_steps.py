"""Each step confirms a textbook result, and refutes a broken copy of it."""

import pytest
from sympy import Derivative, Eq, Integral, Matrix, Rational, asin, cos, cosh, exp, log, oo, pi, sin, sqrt

import symgrind as sg

QUANTITIES = sg.Paper("quantities")
a, b, k, t, u = (QUANTITIES.quantity(name, domain="positive", typical=(0.5, 2)) for name in "abktu")
x, y, z = (QUANTITIES.quantity(name) for name in "xyz")
n = QUANTITIES.quantity("n", domain="nonnegative", integer=True)
s = QUANTITIES.quantity("s", domain="(0, 1)", typical=(0.01, 0.2))
TURN = Matrix([[cos(x), -sin(x)], [sin(x), cos(x)]])

CASES = {
    "substitute": (sg.substitute(Eq(y, a * x**2), {x: 2 * b}), y, 4 * a * b**2, 2 * a * b**2),
    "solve_linear": (sg.solve(Eq(a / u + 1, b), u), u, a / (b - 1), a / (b + 1)),
    "solve_in_domain": (sg.solve(Eq(u**2, a), u), u, sqrt(a), -sqrt(a)),
    "solve_either_root": (sg.solve(Eq(x**2, a), x), x, -sqrt(a), -a),
    "solve_unlisted_root": (sg.solve(sin(x) - s, x), x, asin(s) + 2 * pi, asin(s) + pi),
    "differentiate": (sg.differentiate(Eq(y, t * exp(-k * t)), t), z, (1 - k * t) * exp(-k * t), exp(-k * t)),
    "differentiate_twice": (sg.differentiate(sin(k * t), t, 2), y, -(k**2) * sin(k * t), -k * sin(k * t)),
    "differentiate_both_sides": (sg.differentiate(Eq(a * t**2, exp(t / b)), t), 2 * a * b * t, exp(t / b), exp(t)),
    "integrate": (sg.integrate(x * sin(k * x), (x, 0, pi / k)), y, pi / k**2, pi / k),
    "integrate_inside": (sg.integrate(Eq(y, 2 * Integral(x**2, (x, -a, a)))), y, 4 * a**3 / 3, 2 * a**3 / 3),
    "limit": (sg.limit((1 + a / t) ** t, t, oo), y, exp(a), exp(-a)),
    "limit_from_inside": (sg.limit(t * log(t) + a, t, 0), y, a, 2 * a),
    "lhopital_twice": (sg.lhopital((1 - cos(k * x)) / x**2, x, 0), y, k**2 / 2, k**2),
    "lhopital_product": (sg.lhopital(b * t * (a ** (1 / t) - 1), t, oo), y, b * log(a), b * log(1 / a)),
    "series": (sg.series(asin(s), s, order=3), y, s + s**3 / 6, s + s**3 / 3),
    "series_in_other_words": (sg.series(exp(s), s, order=1), y, 1 / (1 - s), 1 / (1 + s)),
    "initial_value": (
        sg.solve_ode(Eq(b * Derivative(y, t) + y, a), y, t, at={0: z}),
        y,
        a + (z - a) * exp(-t / b),
        a + (z + a) * exp(-t / b),
    ),
    "boundary_values": (
        sg.solve_ode(Eq(Derivative(y, t, 2), k**2 * y), y, t, at={0: a, b: Eq(Derivative(y, t), 0)}),
        y,
        a * cosh(k * (b - t)) / cosh(k * b),
        a * cosh(k * t) / cosh(k * b),
    ),
    "particular_solution": (
        sg.solve_ode(Eq(Derivative(y, t, 2) - y, cos(k * t)), y, t),
        y,
        -cos(k * t) / (1 + k**2),
        cos(k * t) / (1 + k**2),
    ),
    "recurrence": (
        sg.recurrence(Eq(y, (a + z) / (1 + b)), n, previous=z, start={0: 0}),
        y,
        a / b * (1 - (1 + b) ** -n),
        a / b * (1 - (1 + b) ** (1 - n)),
    ),
    "recurrence_with_index": (sg.recurrence(Eq(y, z + n), n, previous=z, start={0: 0}), y, n * (n + 1) / 2, n**2 / 2),
    "minimum": (sg.stationary(a / t + b * t, t, "minimum"), t, sqrt(a / b), sqrt(b / a)),
    "minimum_not_maximum": (sg.stationary(x**3 - 3 * a**2 * x, x, "minimum"), x, a, -a),
    "equal_parts": (sg.equal_parts(log(t), t, a, k, "maximum"), y, k * log(a / k), log(a / k)),
    "multiply": (sg.multiply(TURN, TURN), y, TURN.subs(x, 2 * x), TURN.subs(x, -2 * x)),
    "component": (sg.component(sg.multiply(TURN, Matrix([a, 0])), 1), y, a * sin(x), a * cos(x)),
    "triple_product": (
        sg.triple_product(Matrix([cos(x), sin(x), 0]), Matrix([-sin(x), cos(x), 0]), Matrix([b, k, a])),
        y,
        a,
        -a,
    ),
}


def result_of(step, lhs, rhs, **options):
    paper = sg.Paper("steps")
    paper.derive("1", lhs, rhs, by=step, **options)
    return sg.verify(paper)["eq1"]


@pytest.mark.parametrize("name", CASES)
def test_a_step_proves_the_right_form_and_refutes_a_wrong_one(name):
    step, lhs, right, wrong = CASES[name]
    result = result_of(step, lhs, wrong, erratum=sg.misprint(right, "broken on purpose"))
    assert (result.verdict, result.standing) == ("refuted", "proved"), (result.printed, result.correction)
    assert result.lines
    assert result.correction.cross_check


@pytest.mark.parametrize(
    ("step", "lhs", "rhs", "reason"),
    [
        (sg.lhopital((x + 1) / (x + 2), x, 0), y, Rational(1, 2), "neither 0/0"),
        (sg.substitute(Eq(y, a * x), {a: 0}), y, 0, "break the condition"),
        (sg.substitute(Eq(y, sin(x) / x), {x: 0}), y, 1, "take a limit"),
        (sg.substitute(sg.solve(Eq(x**2, a), x), {a: 4}), x, 2, "several solutions"),
        (sg.integrate(Eq(y, a * t), (t, -1, 1)), y, 0, "leaves the domain"),
        (sg.equal_parts(t**2, t, a, k, "maximum"), y, a**2 / k, "concave"),
        (sg.solve_ode(Eq(y, a), y, t, at={0: 1}), y, a, "Derivative(y, t)"),
    ],
)
def test_a_step_that_does_not_apply_leaves_the_claim_undecided(step, lhs, rhs, reason):
    result = result_of(step, lhs, rhs)
    assert result.verdict == "undecided"
    assert reason in result.printed.detail


def test_a_limit_that_does_not_exist_is_refuted():
    assert result_of(sg.limit(sin(1 / x), x, 0), y, 0).verdict == "refuted"


def test_a_stationary_point_of_the_wrong_kind_is_refuted():
    assert result_of(sg.stationary(a / t + b * t, t, "maximum"), t, sqrt(a / b)).verdict == "refuted"


def test_a_solution_that_fits_only_on_the_edge_of_the_domain_is_refuted():
    paper = sg.Paper("edge")
    flow, area = (paper.quantity(name, domain="nonnegative") for name in ("flow", "area"))
    assert result_of(sg.solve(Eq(flow, area * a), area), area, -flow / a).verdict == "refuted"


def test_a_flat_minimum_is_not_refuted():
    assert result_of(sg.stationary((x - a) ** 4, x, "minimum"), x, a).verdict != "refuted"


def test_lhopital_keeps_a_line_for_each_round():
    lines = result_of(*CASES["lhopital_twice"][:3]).lines
    assert sum("0/0" in str(line.words) for line in lines) == 2


def test_a_series_states_its_error():
    lines = result_of(*CASES["series"][:3]).lines
    assert 3 * s**5 / 40 in [line.formula for line in lines]
    assert "%" in str(lines[-1].words)


def test_an_ode_is_cross_checked_by_a_numeric_solver():
    assert "numeric solution" in result_of(*CASES["initial_value"][:3]).printed.cross_check
