import random

import mpmath
import pytest
import sympy as sp

from symgrind.checker.expressions.factors import factors
from symgrind.checker.expressions.taylor import taylor_range
from symgrind.checker.numerics.balls import ball_at
from symgrind.checker.numerics.conditions import NoValue
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.numerics.ranges import Span, range_of
from symgrind.model.roots import Root
from symgrind.read.claims import read_formula

x = sp.Symbol("x", real=True)
NAMES = "exp log sqrt sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec acsc asinh acosh"
MORE = "atanh acoth asech acsch erf erfc erfi Abs sign floor ceiling gamma factorial LambertW Heaviside"
FORMULAS = [f"{name}(x)" for name in f"{NAMES} {MORE}".split()] + [
    "1/x - x**2",
    "x**3*(1 - x)**-2",
    "x**x",
    "(x - 1)**(1/3)",
    "(-2)**x",
    "LambertW(x, -1)",
    "polygamma(0, x) + polygamma(1, x + 9)",
    "polygamma(2, x + 9)",
    "Max(x, 1/x) - Min(x, 0)",
    "Piecewise((x**2, x < 1), (-x, x <= 2), (5, True))",
    "sin(pi/3 - 2*x)",
    "tanh(x)**2 - sinh(2*x)/cosh(x) + exp(x/2 + 1)",
    "sqrt(2*x)*x**(x/(x + 1))/(x**(1/3) - 1) + tan(x)*cos(x)**3",
]
ENDS = [-7, -sp.pi, -2, -1, sp.Rational(-1, 3), 0, sp.Rational(1, 4), 1, sp.Rational(3, 2), sp.pi / 2, 2, sp.pi, 9]


def spans_and_values(formula):
    """Random spans, each with mpmath's values at points of it."""
    expr, rng = read_formula(formula, {"x": x}).doit(), random.Random(formula)
    for _ in range(8):
        low, high = map(sp.sympify, sorted(rng.sample(ENDS, 2)))
        span = Span(low, high, rng.random() < 0.5, rng.random() < 0.5)
        inside = [low + (high - low) * sp.Rational(rng.randrange(1, 997), 997) for _ in range(5)]
        ends = [
            end for end, is_open in ((low, span.low_open), (high, span.high_open)) if end.is_Integer and not is_open
        ]
        values = {}
        for point in inside + ends:
            try:
                values[approximate(point, {})] = approximate(expr, {x: approximate(point, {})})
            except NoValue:
                continue
        yield expr, rng.choice([span, span, Span(low, sp.oo, span.low_open), Span(high=high, high_open=False)]), values


@pytest.mark.parametrize("formula", FORMULAS)
def test_intervals_and_taylor_forms_hold_every_value(formula):
    with mpmath.workdps(30):
        for expr, span, values in spans_and_values(formula):
            for bounds in (range_of(expr, {x: span}), taylor_range(expr, {x: span})):
                for value in map(float, values.values()):
                    slack = 1e-12 * abs(value)
                    assert float(bounds.low) - slack <= value <= float(bounds.high) + slack, span
                    assert sp.sign(value) in bounds.signs, span


@pytest.mark.parametrize("formula", FORMULAS[-11:])
def test_factors_multiply_back_to_the_expression(formula):
    with mpmath.workdps(30):
        for expr, span, values in spans_and_values(formula):
            parts = factors(expr, {x: span})
            for point, value in values.items():
                product = mpmath.fprod(approximate(factor, {x: point}) ** count for factor, count in parts)
                assert mpmath.almosteq(product, value, 1e-20)


def test_open_ends_stay_open_and_closed_ends_closed():
    assert range_of(1 / x + sp.exp(-x), {x: Span(sp.S.Zero)}).signs == {1}
    assert range_of(sp.sin(x), {x: Span(sp.S.Zero, sp.pi)}).signs == {1}
    assert range_of(sp.sin(x), {x: Span(sp.S.Zero, sp.pi, True, False)}).signs == {0, 1}


@pytest.mark.parametrize(
    ("formula", "low", "high", "value"),
    [
        ("exp(50*x) - 2", -3, 9, "log(2)/50"),
        ("x - 1/2", 0, 1, "1/2"),
        ("x**3 + x", -1, 2, "0"),
        ("(x - 1/3)**3", 1, 0, "1/3"),
        ("x*exp(x) - 1", 0, 1000, "LambertW(1)"),
        ("floor(x) + x - 5/2", 0, 3, "3/2"),
    ],
)
def test_a_root_is_enclosed_tightly(formula, low, high, value):
    found = ball_at(Root(read_formula(formula, {"x": x}), x, low, high), {})
    assert found.overlaps(ball_at(read_formula(value), {}))
    assert found.rad() < 1e-60


def test_a_root_stays_enclosed_where_terms_cancel():
    noisy = read_formula("sin(3*x)**2 + (cos(3*x) + cosh(3*x))**2 - sinh(3*x)**2", {"x": x})
    plain = read_formula("cos(3*x) + 1/cosh(3*x)", {"x": x})
    ends = sp.Rational(151, 10), sp.Rational(152, 10)
    true = ball_at(Root(plain, x, *ends), {}, 1000)
    assert all(ball_at(Root(noisy, x, *ends), {}, bits).overlaps(true) for bits in range(200, 400, 4))


@pytest.mark.parametrize("formula", ["floor(x**2) - 3/2", "1/(x**2 - 2)", "atan2(x**2 - 2, -1)"])
def test_a_jump_or_a_pole_is_no_root(formula):
    assert ball_at(Root(read_formula(formula, {"x": x}), x, 1, 2), {}) is None
