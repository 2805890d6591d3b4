import pytest

import symgrind


@pytest.mark.parametrize(
    ("claim", "repair"),
    [
        ("cos(a + b) = cos(a)*cos(b) + sin(a)*sin(b)", "cos(a + b) = cos(a)*cos(b) - sin(a)*sin(b)"),
        ("(x + 12)**2 = x**2 + 24*x + 194", "(x + 12)**2 = x**2 + 24*x + 144"),
        ("diff(x**5/5, x) = x**3", "diff(x**5/5, x) = x**4"),
        ("sin(2*x) = sin(x)*cos(x)", "sin(2*x) = 2*sin(x)*cos(x)"),
        ("diff(exp(k*x), x) = exp(k*x)", "diff(exp(k*x), x) = k*exp(k*x)"),
        ("diff(log(x), x) = 3*k/x/k", "diff(log(x), x) = k/x/k"),
        ("log(a) - log(b) = log(b/a)", "log(a) - log(b) = log(a/b)"),
        ("(a - b)*(a + b) = a**2 - a**2", "(a - b)*(a + b) = a**2 - b**2"),
        ("diff(sinh(x), x) = cos(x)", "diff(sinh(x), x) = cosh(x)"),
        ("integrate(x**2, (x, 0, a)) = a**3/2", "integrate(x**2, (x, 0, a)) = a**3/3"),
        ("sqrt(2) = 1.474", "sqrt(2) = 1.414"),
        ("exp(x) > 1 + x", "exp(x) >= 1 + x"),
    ],
)
def test_each_kind_of_slip_is_undone_and_each_repair_is_true(claim, repair):
    repairs = symgrind.check(claim, repair=True).repairs
    assert repair in repairs
    assert all(symgrind.check(offered).verdict.holds for offered in repairs)


def test_the_other_side_is_no_repair():
    assert symgrind.check("exp(x)*sin(x) + 7 = x**3/(1 + x**2)", repair=True).repairs == ()


def test_an_edit_that_holds_only_at_the_sampled_points_is_not_offered():
    assert "sqrt(x**2) = x" not in symgrind.check("sqrt(x**2) = 2*x", ["x > -1/10**6"], repair=True).repairs
