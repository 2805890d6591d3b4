import pytest

from symgrind.checker.claims import decide_claim


@pytest.mark.parametrize(
    ("claim", "where", "verdict"),
    [
        ("log(u) > 1 + LambertW(-u*exp(-u))", "u > 1", "proved"),
        ("log(u) > 1.01 + LambertW(-u*exp(-u))", "u > 1", "refuted"),
        ("LambertW(x) < log(x)", "x > 2.72", "proved"),
        ("LambertW(x) < log(x)", "x > 2.71", "refuted"),
    ],
)
def test_a_bound_on_lambert_s_function_is_decided_through_its_inverse(claim, where, verdict):
    assert decide_claim(claim, [where], {}, False).verdict == verdict
