"""A paper's functions, and users' own against them."""

import math

import numpy as np
import pytest
import sympy as sp

from symgrind import InputError, Paper, error, misprint


@pytest.fixture(scope="module")
def paper():
    paper = Paper("cooling")
    t = paper.quantity("time", unit="s", domain="nonnegative", typical=(0.1, 5))
    k = paper.quantity("rate", unit="1/s", domain="positive", typical=(0.1, 2))
    s = paper.quantity("share", unit="1")
    left = paper.quantity("left", unit="1")
    law = paper.assume("1", left, sp.exp(-k * t), where=k * t < 50, export="left")
    balance = paper.assume("2", s, 1 - left)
    paper.derive(
        "3", s, 1 + sp.exp(-k * t), given=[balance, law], erratum=misprint(1 - sp.exp(-k * t), "a sign"), export="lost"
    )
    paper.derive("4", s, k * t, given=[balance, law], export="unnoticed")
    paper.derive("5", s, 2 * k * t, given=[balance, law], erratum=error(None, "it is not linear"))
    paper.derive("6", s, k * t, given=["eq4"], export="unsettled")
    paper.assume("7", s, sp.Integer(2) * t * k, where=sp.sin(k * t) / (k * t) > sp.S.Half, export="early")
    return paper


def test_a_function_has_the_correction_unless_the_printed_form_is_asked_for(paper):
    assert paper.function("lost")(time=1e-12, rate=1) == pytest.approx(1e-12, rel=1e-11, abs=0)
    assert "Correction applied to eq3 (misprint): a sign." in paper.function("lost").__doc__
    assert paper.function("lost", printed=True)(0, 1) == 2
    assert "Verdict: refuted" in paper.function("lost", printed=True).__doc__


def test_any_equation_can_be_had_by_its_id(paper):
    assert paper.function("eq2")(left=0.25) == 0.75


@pytest.mark.parametrize(("name", "value"), [("unnoticed", 6), ("eq5", 12)])
def test_a_refuted_form_is_given_only_when_asked_for(paper, name, value):
    with pytest.raises(InputError, match="refuted"):
        paper.function(name)
    assert paper.function(name, printed=True)(2, 3) == value


def test_an_undecided_formula_says_so(paper):
    with pytest.warns(RuntimeWarning, match="not verified: eq6 is undecided"):
        assert "Not verified" in paper.function("unsettled").__doc__


def test_conditions_are_inherited_from_premises(paper):
    with pytest.raises(ValueError, match=r"time\*rate < 50 must hold, but time = 30\.0, rate = 2\.0"):
        paper.function("lost")([1, 30], 2)


def test_a_condition_holds_at_its_removable_singularity(paper):
    assert paper.function("early")(0, 1) == 0
    with pytest.raises(ValueError, match="outside the domain"):
        paper.function("early")(3, 1)


def test_an_unknown_name_gets_a_suggestion(paper):
    with pytest.raises(InputError, match="did you mean lost"):
        paper.function("losst")


def test_a_faithful_function_agrees_by_name_or_by_position(paper):
    assert paper.compare("lost", lambda rate, time: 1 - math.exp(-rate * time))
    assert paper.compare("lost", lambda t, k: -np.expm1(-k * t)).error < 1e-15


def test_a_function_that_has_drifted_is_shown_its_worst_point(paper):
    def drifted(time, rate):
        return 1 - math.exp(-rate * time) + (1e-6 if time > 4 else 0)

    found = paper.compare("lost", drifted)
    assert not found
    assert found.point["time"] > 4
    assert found.got == drifted(**found.point)
    assert found.expected == pytest.approx(-math.expm1(-found.point["time"] * found.point["rate"]), rel=1e-15)
    assert repr(found).startswith("<differs: worst relative error")
    assert paper.compare("lost", drifted, tolerance=1e-4)
    assert paper.compare("lost", drifted, ranges={"time": (0.1, 3)})


def test_a_function_that_fails_at_a_point_does_not_agree(paper):
    found = paper.compare("eq2", lambda left: 1 - math.sqrt(left - 1) ** 2 - 1)
    assert (found.ok, found.error) == (False, math.inf)


def test_a_function_of_other_arguments_is_refused(paper):
    with pytest.raises(InputError, match="must take time, rate"):
        paper.compare("lost", lambda time: time)
