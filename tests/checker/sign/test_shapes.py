import pytest
import sympy as sp

from symgrind.checker.dispatch import decide
from symgrind.checker.methods.shape.zeros import decide_shape
from symgrind.checker.setting import Setting
from symgrind.model.roots import Root
from symgrind.model.statements import Problem, Shape, symbols_of
from symgrind.read.claims import read_formula, read_problems

LOG_RATIO = "log(x/(1 - exp(-x)))"
STAGES = "P/y + n*((y/y0)**(1/n) - 1)"
BEST = "P**(n/(1 + n))*y0**(1/(1 + n))"


def decided(kind, function, variable, where="", at=None):
    (problem,) = read_problems(f"{function} = {variable}", where.split("; ") if where else ())
    symbols = {symbol.name: symbol for symbol in symbols_of(problem.statement, *problem.conditions)}
    shape = Shape(kind, *problem.statement.parts, at and read_formula(at, symbols))
    return decide(Problem(shape, problem.conditions))


def name(case):
    return " ".join(case[:3])


TRUE = [
    ("increasing", f"x/{LOG_RATIO}", "x", "x > 0"),
    ("concave", LOG_RATIO, "x", "x > 0"),
    ("decreasing", "B*n*((P/y)**(1/n) - 1)", "n", "P > y; y > 0; n > 0; B > 0; integer(n)"),
    ("increasing", "B*P*(1 - (1 + 1/(B*n))**(-n))", "n", "B > 0; P > 0; n > 0"),
    ("increasing", "(1/tan(pi/4 - w/2)**2 - 1)/2", "w", "0 < w < pi/2"),
    ("increasing", "ys + (y0 - ys)*exp(-t/B)", "t", "y0 < ys; B > 0; t >= 0"),
    ("decreasing", "sqrt((R + t)**2 - R**2)/(B - C)", "B", "B > C; C > 0; R > 0; t > 0"),
    ("decreasing", "(1 - f/Kp)/(1 - f/K)", "K", "0 < f; f < K; K < Kp"),
    ("increasing", "e + LambertW(-e*exp(-e))", "e", "e > 1"),
    ("decreasing", "S**(1/n) + LambertW(-S**(1/n)*exp(-S**(1/n)))", "n", "S > 1; n > 0"),
    ("increasing", "a*(x - b)**0.37", "x", "a > 0; x >= b"),
    ("increasing", "(x - a)**3", "x"),
    ("increasing", "x - sin(x)", "x"),
    ("increasing", "x*Abs(x)", "x"),
    ("increasing", "Piecewise((x, x < 0), (2*x, True))", "x"),
    ("increasing", "n**2 - n/2", "n", "n >= 0; integer(n)"),
    ("convex", "x**4", "x"),
    ("concave", "sqrt(1 - x**2)", "x"),
    ("no_root", f"{LOG_RATIO} - 1 + x*exp(-x)/(1 - exp(-x))", "x", "x > 0"),
    ("unique_root", f"diff((x + d)/{LOG_RATIO}, x)", "x", "x > 0; d > 0"),
    ("unique_root", "x**3 - x - 1", "x"),
    ("unique_root", "x**2", "x"),
    ("unique_root", "1/x - 1", "x"),
    ("unique_root", "x - e*sin(x) - M", "x", "0 <= e < 1"),
    ("unique_root", "x - (a + b)/2", "x", "a < x; x < b"),
    ("unique_root", "n**2 - 49", "n", "n > 0; integer(n)"),
    ("minimum", STAGES, "y", "P > 0; y0 > 0; n > 0; y > 0", BEST),
    ("minimum", STAGES, "y", "P > y; y > y0; y0 > 0; n > 0", BEST),
    ("minimum", "(n - 2.3)**2", "n", "integer(n)", "2"),
    ("minimum", "Abs(x - 1)", "x", "", "1"),
    ("minimum", f"(x + d)/{LOG_RATIO}", "x", "x > 0; d > 0"),
    ("minimum", "x", "x", "x >= 1"),
    ("maximum", "x**3/(exp(x) - 1)", "x", "x > 0"),
    ("maximum", "sin(x)", "x"),
]
FALSE = [
    ("increasing", "-1/x", "x"),
    ("increasing", "tan(x)", "x"),
    ("increasing", "x + Abs(x)", "x"),
    ("increasing", "a*x", "x", "a >= 0"),
    ("increasing", "x**3 - 10**-12*x", "x"),
    ("increasing", "x - 0.001*atan(10**6*(x - 0.3137))", "x"),
    ("increasing", "x - sign(x - 0.7771)/10**6", "x"),
    ("increasing", "Piecewise((x, x < 0.3137), (x - 10**-9, True))", "x"),
    ("increasing", "n**2 - n", "n", "n >= 0; integer(n)"),
    ("convex", "1/x**2", "x"),
    ("convex", "Abs(x)", "x"),
    ("concave", "sin(x)", "x", "0 < x < 3.1416"),
    ("no_root", "x**3 - x - 1", "x"),
    ("unique_root", "x**2 - 2", "x"),
    ("unique_root", "1/x", "x"),
    ("unique_root", "x**2/x", "x"),
    ("unique_root", "(x - 5)*(x - 5.000001)**2", "x"),
    ("unique_root", "x**2 - a", "x", "x > 0"),
    ("unique_root", "n**2 - 50", "n", "n > 0; integer(n)"),
    ("minimum", f"x/{LOG_RATIO}", "x", "x > 0"),
    ("minimum", f"x/{LOG_RATIO}", "x", "x > 0", "0.4"),
    ("minimum", "B*n*((P/y)**(1/n) - 1)", "n", "P > y; y > 0; n > 0; B > 0"),
    ("minimum", "exp(-x**2)", "x"),
    ("minimum", "x", "x", "x > 1", "1"),
    ("minimum", "x**3 - 3*x", "x", "", "1"),
    ("minimum", "x**2", "x", "", "10**-20"),
    ("minimum", "(n - 2.3)**2", "n", "integer(n)", "2.3"),
    ("maximum", "x*exp(-a*x)", "x", "a > 0", "a"),
]


@pytest.mark.parametrize("case", TRUE, ids=name)
def test_true_shapes_are_proved(case):
    assert decided(*case).verdict == "proved"


@pytest.mark.parametrize("case", FALSE, ids=name)
def test_false_shapes_are_refuted_with_a_witness(case):
    result = decided(*case)
    assert result.verdict == "refuted"
    assert result.witness


@pytest.mark.parametrize("case", [case for case in FALSE if case[0] == "increasing"], ids=name)
def test_the_function_does_not_rise_between_the_two_points_of_the_witness(case):
    variable = case[2]
    point = {name: sp.sympify(text, rational=True) for name, text in decided(*case).witness.point.items()}
    later = point.pop(f"{variable}'")
    first, second = (sp.sympify(case[1], rational=True).subs(at) for at in (point, point | {variable: later}))
    assert point[variable] < later
    assert first >= second


def test_an_integral_up_to_the_variable_is_not_taken_for_a_constant():
    assert decided("increasing", "x - integrate(2, (t, 0, x))", "x").verdict != "proved"


def test_a_minimum_may_be_placed_at_the_root_of_the_derivative():
    x = sp.Symbol("x", real=True)
    function = sp.exp(x) + x**2
    verdicts = [
        decide_shape(Setting.of(Problem(Shape("minimum", function, x, Root(sp.exp(x) + k * x, x, -1, 0))))).verdict
        for k in (2, 3)
    ]
    assert verdicts == ["proved", "refuted"]
