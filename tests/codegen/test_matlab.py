"""Generated MATLAB, run in Octave."""

import re
import subprocess

import numpy as np
import pytest
import sympy as sp
from typer.testing import CliRunner

from symgrind import load
from symgrind.cli.main import app
from symgrind.export.accuracy.measuring import Yardstick
from symgrind.export.accuracy.reference import second_opinion
from symgrind.export.accuracy.sample import drawn
from symgrind.export.formula import BINDERS, new_formula
from symgrind.export.matlab_code import matlab_function
from symgrind.export.operations import CODES, FUNCTIONS
from symgrind.export.program import lowered
from symgrind.export.routine import Accuracy, Routine
from symgrind.library.loading import bundled_keys
from symgrind.library.paper import contents_of

ODD = """
import sympy as sp
from symgrind import Paper, Root

words = "it's 100%s \\\\n Шлиф\\n%{\\nexit(3)"
paper = Paper("odd-1", title=words)
a = paper.quantity("end", unit="1", domain="positive", typical=(1, 2), meaning=words)
b = paper.quantity("угол", unit="1", typical=(1e-9, 1))
n = paper.quantity("exp", unit="1", domain="[1, 9]", integer=True)
i, t, s = paper.quantity("i", unit="1", integer=True), paper.quantity("t", unit="1"), paper.quantity("s", unit="1")
paper.export("gap", paper.assume("1", s, a * (b - sp.sin(b))), needs={words: b < 5 * a})
paper.assume("2", s, sp.Sum(Root(t**3 - i, t, 0, 3), (i, 1, n)) + sp.exp(b), export="sum")
paper.assume("3", sp.Matrix([[s, s, s], [s, s, s]]), sp.Matrix([[a, 2, 3], [4, 5, b]]), export="table")
paper.assume("4", s, sp.sqrt(b) * sp.Max(b, 2), export="root")
paper.assume("5", s, sp.sin(sp.exp(30 * b)), export="rough")
paper.assume("7", paper.quantity("g", unit="1", domain="complex"), 1 / (a + sp.I), export="gain")
paper.assume("8", s, a**n, export="power")
paper.assume("9", s, b**2 / sp.cosh(a), export="steep")
paper.assume("6", s, sp.zeta(a + 1), export="lacking")
"""


@pytest.fixture
def octave(need, tmp_path, monkeypatch):
    """Runs a script, and gives what it prints."""
    program = need("octave-cli", "octave")
    monkeypatch.chdir(tmp_path)

    def run(script):
        (tmp_path / "script.m").write_text(f"1;\n{script}\n", encoding="utf-8")
        command = [program, "--norc", "--quiet", "--no-history", "script.m"]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=200, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    return run


def export(*targets):
    return CliRunner().invoke(app, ["export", *targets, "--to", "matlab", "-o", "."], catch_exceptions=False)


def shown(call):
    return f"printf('%.17g ', {call}); printf('\\n');"


def numbers(line):
    return np.array(line.split(), dtype=float)


@pytest.mark.xdist_group("bundled")
@pytest.mark.parametrize("key", bundled_keys())
def test_each_bundled_function_agrees_with_mpmath(octave, key):
    assert export(key).exit_code == 0
    cases = {}
    for own in contents_of(load(key)).exports:
        formula = new_formula(own.expr, own.args, None, own.conditions)
        cases[own.name] = formula, drawn(formula, 40, seed=12)
    rows = {name: [str(column.tolist()) for column in sample.columns.values()] for name, (_, sample) in cases.items()}
    lines = octave("\n".join(shown(f"{key}.{name}({', '.join([*rows[name], repr('nan')])})") for name in cases))
    for (name, (formula, sample)), line in zip(cases.items(), lines, strict=True):
        got = numbers(line).reshape(len(sample), *formula.shape[::-1]).T.reshape(len(formula.entries), -1)
        slow = any(entry.has(*BINDERS) for entry in formula.entries)
        chosen = np.flatnonzero(~np.isnan(got).any(axis=0))[: 2 if slow else 5]  # premises may refuse the others
        true = np.array([[second_opinion(entry, sample.point(n)) for n in chosen] for entry in formula.entries])
        assert np.isfinite(true).all(axis=0).any(), name
        assert Yardstick.at(formula, sample.part(chosen), true).worst(got[:, chosen], 1e-12)[0] <= 1e-12, name


def test_a_function_checks_warns_and_keeps_odd_words_as_text(octave, tmp_path):
    (tmp_path / "odd.py").write_text(ODD, encoding="utf-8")
    done = export("odd.py")
    assert "+odd_1: 8 functions" in done.stdout
    assert "left out lacking: MATLAB, without a toolbox, has no zeta" in done.stdout
    failing = ["gap([1 -2], 1)", "gap(1, 6)", "gap([1 2], [1 2 3])", "gap(1, 2i)", "sum_(0, 1.5)", "gap(1, 1, 'x')"]
    script = [f"try, odd_1.{call}; disp('no error'); catch fault, disp(fault.message); end" for call in failing]
    script += [
        f"lastwarn(''); odd_1.{call}; disp(['<' lastwarn() '>']);" for call in ("root([4 -1])", "rough([0.01 1])")
    ]
    script += ["lastwarn(''); odd_1.root(-1, 'nan'); disp(['<' lastwarn() '>']);"]
    calls = ["gap(int8([6; 12]), [1e-6 -1e-6])", "gap([6 -1], 1e-6, 'nan')", "sum_(0, [1 2])", "table(1, 6)"]
    calls += ["size(odd_1.table(1:4, 6))", "size(odd_1.gap(ones(2, 0), 1))", "size(odd_1.table(ones(4, 5), 6))"]
    script += [shown(call if call.startswith("size") else f"odd_1.{call}") for call in calls]
    lines = octave("\n".join([*script, "disp(get_help_text('odd_1.gap'))"]))
    assert lines[0] == "gap: outside the domain: end_ > 0 must hold, but end_ = -2"
    assert lines[1].startswith("gap: outside the domain: it's 100%s \\n Шлиф %{ exit(3), at end_ = 1")
    for line, words in zip(
        lines[2:9],
        [
            "does not fit",
            "a real number",
            "exp_ = 1.5",
            "may be 'nan'",
            "no real value",
            "may lose digits at 1 of 2",
            "<>",
        ],
        strict=True,
    ):
        assert words in line
    expected = [[1e-18, 2e-18, -1e-18, -2e-18], [1e-18, np.nan], [2, 2 + 2 ** (1 / 3)], [1, 4, 2, 5, 3, 6]]
    for line, values in zip(lines[9:16], [*expected, [2, 3, 4], [2, 0], [2, 3, 4, 5]], strict=True):
        np.testing.assert_allclose(numbers(line), values, rtol=1e-12)
    steep = ["steep([1 712], 1e150)", "steep(700, 1e160)", "steep([1 800], 1)"]
    script = [f"lastwarn(''); odd_1.{call}; [~, kind] = lastwarn(); disp(['<' kind '>']);" for call in steep]
    gain, power, *kinds = octave("\n".join([shown("imag(odd_1.gain([1 2]))"), shown("odd_1.power_(3, 2)"), *script]))
    assert numbers(gain) == pytest.approx([-0.5, -0.2])
    assert numbers(power) == 9
    assert kinds == ["<symgrind:digits>", "<symgrind:infinite>", "<>"]
    described = "\n".join(lines[16:])
    assert "It is rewritten to keep its digits" in " ".join(described.split())
    call, answer = re.search(r"Example\s+-+\s+result = (.*)\s+gives\s+(\S+)", described).groups()
    assert numbers(octave(shown(call))[0]) == pytest.approx(float(answer), rel=1e-8)


def test_each_function_that_matlab_has_is_spelled_right(octave, tmp_path):
    x, points = sp.Symbol("x", real=True), [-2.5, -0.3, 0.3, 2.5]
    calls = {}
    for key, record in FUNCTIONS.items():
        if key in CODES and CODES[key].matlab:
            others = [sp.Integer(-1) if record.name == "LambertW" else sp.Integer(2)] * ((record.arity or 2) - 1)
            calls[f"of_{key}"] = record.sympy(*([x, *others] if record.variable == 0 else [*others, x]), evaluate=False)
    for name, call in calls.items():
        routine = Routine(("x",), (), (), (lowered(call),), None, (), (), Accuracy(None, (), 0, None, True), None)
        (tmp_path / f"{name}.m").write_text(matlab_function(routine, name, ["x"], [name]), encoding="utf-8")
    tried = {
        name: points[2:] if name in ("of_polygamma2", "of_lowergamma2", "of_uppergamma2") else points for name in calls
    }
    lines = octave("\n".join(shown(f"{name}({tried[name]}, 'nan')") for name in calls))
    for (name, call), line in zip(calls.items(), lines, strict=True):
        true = [second_opinion(call, {x: point}) for point in tried[name]]
        np.testing.assert_allclose(numbers(line), true, rtol=1e-13, err_msg=name)
