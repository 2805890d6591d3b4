import pytest

import symgrind

UNITS = {"F": "N", "m": "kg", "a": "m/s**2", "x": "mm", "y": "m", "t": "s", "p": "MPa", "w": "deg", "n": "1", "E": "J"}


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("F = m*a", "proved"),
        ("F = m*a*t", "refuted"),
        ("E = F*x*cos(w)", "proved"),
        ("p = F/x", "refuted"),
        ("x**2.5 = y**2*sqrt(x)", "proved"),
        ("x**2.5 = y**2", "refuted"),
        ("x = x**(n/(1 + n))*y**(1/(1 + n))", "proved"),
        ("x = x**(n/(1 + n))*y**(1/n)", "refuted"),
        ("n = log(x) - log(y)", "proved"),
        ("n = log(x) - 2*log(y)", "refuted"),
        ("n = exp(t)", "refuted"),
        ("w = atan2(x, y)", "proved"),
        ("a = diff(x, t, 2)", "proved"),
        ("E = integrate(F, (x, 0, y))", "proved"),
        ("E = integrate(F, (x, 0, t))", "refuted"),
        ("x = Piecewise((y, t > 0), (0, True))", "proved"),
        ("x = y + 1", "refuted"),
        ("x = y*unknown", "undecided"),
    ],
)
def test_dimensions(claim, verdict):
    assert symgrind.check(claim, units=UNITS, dimensions=True).verdict == verdict


def test_a_clash_names_both_terms_with_their_units():
    assert symgrind.check("F = m*a + p", units=UNITS).detail == "m*a is in N but p is in Pa"


@pytest.mark.parametrize(
    ("claim", "where", "verdict"),
    [
        ("x = re(y*exp(1j*w)) + im(conjugate(x + 1j*y))", [], "proved"),
        ("w = arg(x + 1j*y)", [], "proved"),
        ("w = arg(x + 1j*t)", [], "refuted"),
        ("x = y*t*DiracDelta(t)", [], "proved"),
        ("x = y*DiracDelta(t)", [], "refuted"),
        ("x = y + O(n**2)", [], "proved"),
        ("x*t = laplace_transform(y, t, r)", [], "proved"),
        ("x = inverse_laplace_transform(y/r, r, t)", [], "proved"),
        ("x = laplace_transform(y, t, r)", [], "refuted"),
        ("x = f(t)", ["function(f)"], "undecided"),
        ("Matrix([[F], [E]]) = Matrix([[m, 0], [0, m*x]])*Matrix([[a], [a]])", [], "proved"),
        ("Matrix([[F], [F]]) = Matrix([[m, 0], [0, m*x]])*Matrix([[a], [a]])", [], "refuted"),
        ("E = det(Matrix([[F, E], [1, x]]))", [], "proved"),
        ("F = det(Matrix([[F, E], [1, x]]))", [], "refuted"),
        ("K = transpose(K) + eye(2)*F/x", ["matrix(K)"], "proved"),
        ("F = trace(K)", ["matrix(K)"], "refuted"),
        ("F = det(K)", ["matrix(K)"], "undecided"),
    ],
)
def test_dimensions_of_complex_values_transforms_and_matrices(claim, where, verdict):
    assert symgrind.check(claim, where, UNITS | {"r": "1/s", "K": "N/m"}, dimensions=True).verdict == verdict
