"""The search for wrong verdicts: a slice of it, and that it can tell right from wrong."""

import inspect
from fractions import Fraction

import pytest
from mpmath import mp

import symgrind
from soak import journal
from soak.__main__ import main
from soak.asking import Answer
from soak.balls import Undefined, Unsure, ball
from soak.claims import Claim
from soak.evaluator import value
from soak.functions import SIGNATURES
from soak.search import counterexample
from soak.steps import STEPS
from soak.trees import heads, parse
from soak.trials import PAPERS, drawn, run
from soak.witnesses import objection
from symgrind.read.functions import FUNCTIONS, OPERATIONS


def names(kind, count):
    return [f"{kind}:1:{index}" for index in range(count)]


def test_a_slice_of_the_soak_finds_no_wrong_verdict(capsys):
    status = main(["--claims", "40", "--steps", str(len(PAPERS)), "--jobs", "1"])
    report = capsys.readouterr().out
    assert status == 0, report
    proved, _, refuted, _, refused, *_ = map(int, report.splitlines()[-1].split()[1:])
    assert proved >= 20 and refuted >= 10 and refused <= 3, report


def test_a_run_goes_on_where_its_journal_ends(tmp_path):
    def names_after(count, path):
        main(["--claims", str(count), "--steps", "0", "--only", "constant", "--jobs", "1", "--journal", str(path)])
        return [trial.name for trial in journal.read(path)]

    assert len(names_after(2, tmp_path / "split")) == 2
    with (tmp_path / "split").open("a", encoding="utf-8") as file:
        file.write('{"name": "cut off')
    assert names_after(4, tmp_path / "split") == names_after(4, tmp_path / "whole")


def test_every_function_of_symgrind_is_known_to_the_evaluator():
    assert {name for name, _ in SIGNATURES} == set(FUNCTIONS)


def test_every_function_binder_and_shape_is_drawn():
    claims = [drawn(name)[1] for name in names("claim", 2000)]
    used = set().union(*(heads(parse(text)) for claim in claims for text in (claim.text, *claim.where)))
    binders = {"diff", "limit", "integrate", "Sum", "Product", "Piecewise", "integer"}
    shapes = {"increasing", "decreasing", "convex", "concave", "no_root", "unique_root", "minimum", "maximum"}
    others = {"~", "<<", ">>", "laplace_transform", "inverse_laplace_transform", "complex", "matrix", "function"}
    assert not ({name for name, _ in SIGNATURES} | binders | shapes | others | set(OPERATIONS) - {"eye"}) - used


def test_every_step_of_symgrind_has_its_papers():
    functions = {name: item for name in symgrind.__all__ if inspect.isfunction(item := getattr(symgrind, name))}
    returned = {name: function.__annotations__.get("return") for name, function in functions.items()}
    steps = {name for name, kind in returned.items() if getattr(kind, "__name__", kind) == "Step"}
    assert steps == {step.__name__ for step in STEPS}
    papers = [drawn(name)[1] for name in names("step", 3 * len(PAPERS))]
    assert all(any(paper.step.startswith(f"{step}(") for paper in papers) for step in steps)


def always(answer):
    return lambda case, timeout: answer


def with_a_witness_at_one(case, timeout):
    point = dict.fromkeys(case.variables, "1") if case.is_plain else {}
    return Answer("refuted", witness={"point": point, "left": "1", "right": "2"})


def swayed_by(word):
    return lambda case, timeout: Answer("refuted" if word in str(case) else "proved")


def against_numbers(case, timeout):
    return Answer("proved" if case.variables else "refuted")


@pytest.mark.parametrize(
    ("liar", "kind", "fault"),
    [
        (always(Answer("proved")), "claim", "false, but holds"),
        (always(Answer("supported")), "step", "false, but holds"),
        (always(Answer("proved")), "claim", "holds with its opposite"),
        (always(Answer("refuted")), "claim", "true, but refuted"),
        (always(Answer("refuted")), "step", "true, but refuted"),
        (with_a_witness_at_one, "claim", "false witness"),
        (swayed_by("idle"), "claim", "reversed by an idle condition"),
        (swayed_by("idle"), "step", "reversed by an idle condition"),
        (swayed_by("alpha"), "step", "reversed by renaming"),
        (against_numbers, "claim", "refuted at a point"),
        (always(Answer("undecided", "the checker failed (KeyError)")), "claim", "crash"),
    ],
)
def test_a_checker_that_lies_is_caught(liar, kind, fault):
    assert any(found.kind == fault for name in names(kind, 100) for found in run(name, 1, liar).faults)


def test_a_checker_that_decides_nothing_is_never_wrong():
    assert not any(run(name, 1, always(Answer("undecided"))).faults for name in names("claim", 20) + names("step", 14))


def test_what_is_built_to_be_true_has_no_counterexample():
    cases = [drawn(name)[1] for name in names("claim", 120) + names("step", 28)]
    claims = [case if isinstance(case, Claim) else case.meaning for case in cases if case.truth]
    assert len(claims) > 45
    assert not [str(claim) for claim in claims if counterexample(claim)]


@pytest.mark.parametrize(
    ("text", "where", "place"),
    [
        ("acot(3 - x) + acot(x - 3) < 1", (), "x = 3"),
        ("ceiling(x/7) = floor(x/7) + 1", ("x > 1",), "x = 7"),
        ("diff((x - 2)*Abs(x - 2), x) > 0", (), "x = 2"),
        ("Max(0, 1 - (x - 1000)**2) = 0", (), "x = 1000"),
        ("x*y > 0", ("x + y = 1", "x >= 0", "y > 0"), "x = 0, y = 1"),
        ("diff(c, x) = 0", ("c = erfc(x)",), "x = "),
        ("0*erfcinv(y - x) = x + 1000 - Abs(x + 1000)", (), "x = -1001"),
        ("floor(erf(20)) = 1", (), "is -1"),
        ("limit(Abs(t)/t, t, 0) = 1", (), "no finite limit"),
        ("integrate(1/(1 + t**2), (t, -1, 2)) = atan(-1) - atan(1/2)", (), "is 3.14"),
        ("Sum(Min(k, 3), (k, 1, n)) = n*(n + 1)/2", ("integer(n)", "n >= 1"), "n = "),
        ("increasing(x + Piecewise((1, Eq(x, 5)), (0, True)), x)", (), "x = 5"),
        ("arg(conjugate(z + 1000)) = -arg(z + 1000)", ("complex(z)",), "differ by 6.28"),
        ("Abs((z - 7)**(1/3)) > 0", ("complex(z)",), "z = (7.0 + 0.0j)"),
        ("det(-A) = det(A)", ("matrix(A)",), "A = "),
        ("diff(f(x)**2, x) = 2*f(x)", ("function(f)",), "x = "),
    ],
)
def test_the_evaluator_finds_the_small_place_where_a_claim_fails(text, where, place):
    assert place in counterexample(Claim(text, where))


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        *((text, Undefined) for text in ("0**0", "(-8)**(1/3)", "0*log(0)", "gamma(-2)", "diff(Abs(x), x)")),
        *((text, Unsure) for text in ("tan(pi/2)", "floor(sqrt(2)**2)", "limit(exp(-t)/sin(t), t, oo)")),
    ],
)
def test_the_evaluator_gives_no_value_where_there_is_none_or_rounding_would_decide(text, outcome):
    with pytest.raises(outcome), mp.workdps(35):
        value(parse(text), {"x": Fraction(0)})


def test_rounding_in_a_huge_power_is_no_counterexample():
    assert counterexample(Claim("(x**(x**2))**2 = x**(2*x**2)", ("x > 10**6",))) is None


def test_a_change_of_sign_is_a_witness_against_an_unequal():
    assert objection(Claim("cos(x) != 0"), {"point": {"x": "1", "x'": "2"}, "left": "0.54", "right": "-0.42"}) is None


def test_digits_that_cancel_widen_the_radius():
    with mp.workdps(35):
        lost = ball(value(parse("((1 + exp(-200)) - 1)*exp(200)"), {}))
        assert abs(lost.mid - 1) < lost.radius


@pytest.mark.parametrize(
    ("text", "x", "sides", "why"),
    [
        ("sqrt(x**2) = x", "-0.5", ("0.5", "-0.5"), None),
        ("tanh(x) = 1", "1e30", ("1", "1"), None),
        ("sqrt(x**2) = x", "2", ("2", "2"), "the claim is true at the witness"),
        ("exp(log(x)) = x", "pi", ("3.14", "4"), "the sides agree at the witness"),
        ("sqrt(x) > 1", "-1/3", ("0", "1"), "the witness is outside the domain"),
    ],
)
def test_a_witness_must_really_be_one(text, x, sides, why):
    assert objection(Claim(text), {"point": {"x": x}, "left": sides[0], "right": sides[1]}) == why


@pytest.mark.parametrize(
    ("text", "where", "point", "why"),
    [
        ("sqrt(z**2) = z", "complex(z)", {"re(z)": "-1", "im(z)": "2"}, None),
        ("sqrt(z**2) = z", "complex(z)", {"re(z)": "1", "im(z)": "2"}, "the claim is true at the witness"),
        ("A**-1 = A", "matrix(A)", {"A": "[[1, 2], [3, 4]]"}, None),
        ("A**-1 = A", "matrix(A)", {"A": "[[1, 2], [2, 4]]"}, "the witness is outside the domain"),
        ("f(x) = f(-x)", "function(f)", {"f(u)": "u**3", "x": "2"}, None),
        ("f(x) = f(-x)", "function(f)", {"f(u)": "u**2", "x": "2"}, "the sides agree at the witness"),
    ],
)
def test_a_complex_value_a_matrix_or_a_function_must_really_be_a_witness(text, where, point, why):
    assert objection(Claim(text, (where,)), {"point": point, "left": "1", "right": "2"}) == why


def test_a_replayed_paper_is_a_module(capsys, tmp_path):
    main(["--replay", "step:1:12"])
    (tmp_path / "case.py").write_text(capsys.readouterr().out, encoding="utf-8")
    assert symgrind.load(tmp_path / "case.py")["result"].id == "result"
