"""Before a claim is refuted, it is tried from unrounded premises, and with the definitions that it was not given."""

import pytest
from sympy import Derivative, pi, sqrt

import symgrind
from symgrind import Paper, differentiate, misprint, substitute


@pytest.fixture(scope="module")
def results():
    paper = Paper("tries")
    a, b, c, x, y, z, r, w = (paper.quantity(name, unit="1", domain="positive") for name in "abcxyzrw")
    exact = paper.assume("exact", y, 4 * x / (3 * sqrt(pi)))  # 0.752253
    rounded = paper.derive("rounded", y, 0.752 * x, by=exact)
    doubled = paper.derive("doubled", y, 1.504 * z, by=substitute(rounded, {x: 2 * z}))
    paper.derive("from_unrounded", y, 150.45 * w, by=substitute(doubled, {z: 100 * w}))
    paper.derive("false_from_either", y, 150.6 * w, by=substitute(doubled, {z: 100 * w}))
    root = paper.number("root", r, "1.41", given={r: sqrt(2)})
    paper.number("chained", 1000 * r, "1414", given=root)
    paper.number("chained_as_printed", 1000 * r, "1410", given=root)
    paper.number("false_chained", 1000 * r, "1412", given=root)

    paper.assume("ratio", c, a / b)
    paper.assume("idle", z, x**2)
    law = paper.assume("law", w, a * z / b)
    paper.derive("lacking", w, c * z, by=law)
    paper.derive("false_anyway", w, z / c, by=law)
    paper.derive("recorded", w, c * z, by=law, erratum=misprint(a * z / b, "c is another quantity here"))

    p, q = paper.quantity("p"), paper.quantity("q")
    square = paper.assume("square", p, x**2)
    short = paper.derive("short", q, p * x, by=paper.assume("cube", q, x**3), given=square)
    paper.derive("total", Derivative(q, x), 3 * p, by=differentiate(short, x))
    paper.derive("partial", Derivative(q, x), p, by=differentiate(short, x))
    paper.derive("neither_slope", Derivative(q, x), 2 * p, by=differentiate(short, x))
    return symgrind.verify(paper, jobs=1)


@pytest.mark.parametrize("id", ["from_unrounded", "chained", "chained_as_printed"])
def test_a_result_may_come_from_the_printed_premise_or_the_unrounded_one(results, id):
    assert results[id].verdict == "supported"
    assert ("before rounding" in results[id].printed.detail) == (id != "chained_as_printed")


def test_the_one_missing_definition_is_named(results):
    assert results["lacking"].verdict == "undecided"
    assert results["lacking"].printed.detail.endswith("it holds with ratio, the definition of c; add it to given=")


def test_a_slope_that_is_right_if_an_abbreviation_varies_is_not_refuted(results):
    assert results["total"].verdict == "undecided"
    assert results["total"].printed.detail.endswith("square, the definition of p; substitute it before the step")


def test_a_proof_says_that_it_held_an_abbreviation_fixed(results):
    assert results["partial"].verdict == "proved"
    assert results["partial"].printed.detail.endswith("p is held fixed, though square ties it to x")


@pytest.mark.parametrize("id", ["false_from_either", "false_chained", "false_anyway", "neither_slope", "recorded"])
def test_what_fails_in_each_try_or_has_an_erratum_is_refuted(results, id):
    assert results[id].verdict == "refuted"
