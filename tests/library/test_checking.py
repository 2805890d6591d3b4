import pytest
import sympy as sp

import symgrind

x = sp.Symbol("x")


@pytest.mark.parametrize(
    ("claim", "where", "verdict"),
    [
        (sp.Eq(sp.sqrt(x**2), x), [], "refuted"),
        (sp.Eq(sp.sqrt(x**2), x), [x > 0], "proved"),
        (sp.Eq(sp.sqrt(x**2), x), "x > 0", "proved"),
        (sp.exp(x) >= 1 + x, [], "proved"),
        (sp.Eq(sp.sqrt(2), 1.4142, evaluate=False), [], "supported"),
        (sp.Eq(1.4152, sp.sqrt(2), evaluate=False), [], "refuted"),
        (sp.Eq(x, x), [], "undecided"),
        (r"\frac{\ln 5,376}{\ln 1,215} = 8,4", [], "refuted"),
        ("1 < 2 < 1", [], "refuted"),
    ],
    ids=str,
)
def test_a_claim_may_be_sympy_latex_or_a_chain(claim, where, verdict):
    assert symgrind.check(claim, where).verdict == verdict


@pytest.mark.parametrize(
    "options", [{"claim": len}, {"claim": "x = x", "timeout": 0}, {"claim": "x = x", "units": "m"}]
)
def test_a_bad_argument_is_bad_input(options):
    with pytest.raises(symgrind.InputError):
        symgrind.check(**options)
