"""What holds for each of the five papers."""

import pytest

import symgrind

pytestmark = pytest.mark.xdist_group("bundled")
NUMBERED = {
    "bratan2022": (8, 1),
    "kalchenko2018": (18, 0),
    "novikov2017": (16, 2),
    "novikov2018": (10, 0),
    "novikov2025": (22, 2),
}


@pytest.mark.parametrize("key", NUMBERED)
def test_a_paper_is_whole_and_as_recorded(key):
    results = symgrind.verify(key)
    equations, tables = NUMBERED[key]
    wanted = {f"eq:{n + 1}" for n in range(equations)} | {f"table:{n + 1}" for n in range(tables)} | {"text"}
    assert {result.claim.ref for result in results} == wanted
    assert [(result.id, result.surprise) for result in results if result.surprise] == []
    assert [result.id for result in results if result.printed.timed_out] == []


@pytest.mark.parametrize("key", NUMBERED)
def test_derived_equations_that_hold_are_proved(key):
    holding = [r.standing for r in symgrind.verify(key) if r.claim.kind == "derived" and r.standing.holds]
    assert holding.count("proved") >= 0.95 * len(holding) > 0
