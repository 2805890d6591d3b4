import pytest
import sympy as sp

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.provers import values
from symgrind.checker.provers.integrals import definite, fundamental
from symgrind.checker.provers.limits.outcomes import Value
from symgrind.checker.provers.values import value_of
from symgrind.model.quantity import About, Quantity
from symgrind.model.statements import Relation

a, x = sp.symbols("a x", real=True)
time = Quantity("t", About("paper", "t", "s", "s", "time", sp.Interval.open(0, sp.oo), None, False))


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("limit(Sum(1/(n + k), (k, 1, n)), n, oo) = log(2)", "proved"),
        ("limit(Sum(1/factorial(k), (k, 0, n)), n, oo) = E", "proved"),
        ("limit(s*integrate(exp(-s*t), (t, 0, oo)), s, 0, '+') = 1", "proved"),
        ("limit(limit((x - y)/(x + y), y, 0), x, 0) = 1", "proved"),
        ("limit(limit((x - y)/(x + y), x, 0), y, 0) = 1", "refuted"),
        ("diff(integrate(exp(-t**2), (t, 0, x)), x) = exp(-x**2)", "proved"),
        ("1/integrate(x, (x, 0, a)) = 2/a**2", "proved"),
        ("increasing(integrate(t**2 + 1, (t, 0, x)), x)", "proved"),
        ("decreasing(integrate(t**2 + 1, (t, 0, x)), x)", "refuted"),
        ("integrate(x, (x, 0, L)) > 0 ; 0 < x < L", "proved"),
        ("limit(harmonic(n) - log(n), n, oo) = 0.5772", "supported"),
        ("limit(x**2, x, oo) = limit(exp(x), x, oo)", "proved"),
        ("limit(1/x, x, 0, '-') > 5", "refuted"),
        ("integrate(1/x, (x, 1, oo)) < oo", "refuted"),
        ("Sum(1/k, (k, 1, oo)) > 100", "undecided"),
        ("Sum(1/k, (k, 1, oo)) - Sum(1/k, (k, 2, oo)) = 1", "undecided"),
        ("Piecewise((limit(1/x, x, 0), a < 0), (1, True)) = 1 ; a > 0", "undecided"),
        ("limit(1/x, x, 0) = 1 ; a > 1 ; a < 0", "undecided"),
        ("limit(x, x, 0) = a ; a > integrate(x, (x, 0, 1))", "refuted"),
    ],
)
def test_nodes_may_stand_anywhere_in_any_statement(judge, claim, verdict):
    assert judge(claim).verdict == verdict


def test_a_value_comes_with_its_antiderivative_and_cross_check():
    value = value_of(sp.Integral(x * sp.cos(x), (x, 0, a)), Domain())
    assert sp.expand(value.expr) == a * sp.sin(a) + sp.cos(a) - 1
    assert sp.expand(value.antiderivative.diff(x)) == x * sp.cos(x)
    assert "quadrature agrees" in value.cross_check


def test_there_is_no_value_unless_one_holds_throughout_the_domain():
    node = sp.Integral(x**a, (x, 0, 1))
    assert value_of(node, Domain.of([a])) is None
    assert value_of(node, Domain.of([a], [Relation(a, ">", sp.S.Zero)])).expr == 1 / (a + 1)


def test_a_quantity_as_bound_variable_reaches_the_end_of_its_domain():
    assert value_of(sp.Integral(sp.exp(-time), (time, 0, sp.oo)), Domain.of([time])).expr == 1
    assert value_of(sp.Limit(sp.exp(-1 / time), time, 0, "+-"), Domain()).expr == 0


def test_a_wrong_antiderivative_is_not_used(judge, monkeypatch):
    monkeypatch.setattr(definite, "by_rules", lambda integrand, x, *_: iter([x**3]))
    assert judge("integrate(x**2, (x, 0, 1)) = 1").verdict == "refuted"


@pytest.mark.parametrize(
    ("module", "name", "fault", "claim"),
    [
        (values, "limit", lambda *_: Value(sp.Integer(2), ""), "limit(sin(x)/x, x, 0) = 2"),
        (values, "over_integers", lambda *_: Value(sp.Integer(3), ""), "Sum(1/2**k, (k, 0, oo)) = 3"),
        (fundamental, "at_end", lambda function, part, end, side: end, "integrate(1/x, (x, 1, 2)) = 1"),
    ],
)
def test_mpmath_stops_a_faulty_exact_argument(judge, monkeypatch, module, name, fault, claim):
    monkeypatch.setattr(module, name, fault)
    result = judge(claim)
    assert result.verdict == "undecided"
    assert "an exact argument gives" in result.detail
