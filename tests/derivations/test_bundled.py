"""What holds for each of the five papers."""

import ast
import math
import re
from pathlib import Path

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


@pytest.mark.parametrize("key", NUMBERED)
def test_each_finding_has_a_place_and_each_cause_one_grade_a_check_and_an_effect(key):
    paper = symgrind.load(key)
    for claim in paper:
        if claim.erratum or claim.is_query:
            assert claim.at or claim.ref != "text", claim.id
        if erratum := claim.erratum:
            cause = paper[erratum.repeats].erratum if erratum.repeats else erratum
            assert (erratum.kind, bool(cause.check and cause.effect)) == (cause.kind, True), claim.id
            assert cause.kind != "error" or not cause.effect.startswith("none"), claim.id
    places = [claim.at for claim in paper if claim.at and claim.erratum and not claim.erratum.repeats]
    assert len(set(places)) == len(places)


@pytest.mark.parametrize("key", NUMBERED)
def test_no_derived_formula_is_computed_from_the_premise_that_it_is_compared_with(key):
    files = Path(next(iter(symgrind.load(key))).place.file).parent.glob("*.py")
    calls = [
        node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8"))) if isinstance(node, ast.Call)
    ]
    derived = [call for call in calls if ast.unparse(call.func).endswith("derive")]
    assert derived
    for call in derived:
        sources = {node.value.id for node in ast.walk(call.args[2]) if getattr(node, "attr", "") == "expr"}
        route = [option.value for option in call.keywords if option.arg == "by"]
        assert not sources & {node.id for step in route for node in ast.walk(step) if isinstance(node, ast.Name)}


def test_the_sums_that_the_briefs_ask_their_readers_to_redo():
    def refinement(x):
        return x / -math.expm1(-x)

    found = [x / math.log(refinement(x)) for x in (0.4, 0.2, 0.1)] + [n * (25 ** (1 / n) - 1) for n in (10, 100)]
    found += [
        refinement(0.288),
        12 * 0.288,
        1.215**8,
        2 * math.log(5.376),
        (1 / math.tan(math.radians(22)) ** 2 - 1) / 2,
    ]
    said = " ".join(f"{c.erratum.reason} {c.erratum.check}" for c in symgrind.load("novikov2025") if c.erratum)
    assert [x for x in found if f"{x:.3f}" not in said and f"{x:.2f}" not in said] == []
    assert refinement(0.288) ** 12 > 5.376
    angle, depth = 628 * math.sqrt(11.54e-6 * 0.1) / 0.25, 11.54e-6
    ends = re.search(r"from (\d+)° to (\d+)°", symgrind.load("bratan2022")["eq6_phase_pi"].erratum.effect)
    for phase in (math.radians(int(end)) for end in ends.groups()):  # Ψ, but for a positive factor
        square = 0.2 * depth * (1 + math.cos(2 * phase) * math.sin(2 * angle) / (2 * angle))
        assert square + 8 * depth * math.cos(phase) * (math.sin(angle) - angle * math.cos(angle)) / angle**3 < 0
    tilt = math.sqrt(20.01**2 - 20**2) / 15
    check = symgrind.load("kalchenko2018")["face_is_idle"].erratum.check
    assert f"{tilt:.3f}" in check
    assert f"{2 * math.pi * 20 * math.tan(tilt):.1f}" in check
