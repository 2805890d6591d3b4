import json
import subprocess
import sys

import pytest

MODULE = """
from symgrind import Paper, misprint, substitute
print("chatter")
paper = Paper("mine", title="Über [bold] ε")
x, y = paper.quantity("x"), paper.quantity("y")
law = paper.assume("1", y, x**2)
paper.derive("2", y, 2 * x**2, by=substitute(law, {x: 2 * x})%s)
paper.unchecked("trial", "It works in practice", reason="a measurement")
"""
RECORDED = ', erratum=misprint(4 * x**2, "the factor is squared too")'


@pytest.fixture
def module(tmp_path):
    return lambda erratum: (tmp_path / "mine.py").write_text(MODULE % erratum, encoding="utf-8")


def test_an_unrecorded_mistake_fails_with_place_witness_and_repair(run, module):
    module("")
    done = run("verify", "mine.py")
    assert done.returncode == 1
    assert all(part in done.stdout for part in ("mine.py:7", "witness: at x = 2", "repair: y = 4*x**2"))


def test_a_recorded_erratum_fails_only_when_strict(run, module):
    module(RECORDED)
    done = run("verify", ".", "--json")
    claim = json.loads(done.stdout)["papers"][0]["claims"][1]
    assert (claim["ref"], claim["verdict"], claim["depends_on"]) == ("eq:2", "refuted", ["eq1"])
    assert (claim["correction"]["kind"], claim["correction"]["verdict"]) == ("misprint", "proved")
    assert (done.returncode, run("verify", "mine.py", "--strict").returncode) == (0, 1)


def test_show_explains_a_claim_in_an_ascii_locale(run, module):
    module(RECORDED)
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "NO_COLOR": "1"}
    listing, claim = (run("show", target, env=ascii_only).stdout for target in ("mine.py", "mine.py:eq2"))
    assert listing.startswith("mine: Uber [bold] epsilon")
    assert all(part in claim for part in ("Take (1):", "corrected: y = 4*x**2", "No later claim"))


@pytest.mark.xdist_group("bundled")
@pytest.mark.parametrize("args", [["verify"], ["show", "novikov2025:eq13"]])
def test_bundled_output_fits_a_pipe_of_80_columns(run, args):
    done = run(*args)
    assert done.returncode == 0
    assert "\x1b" not in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80


@pytest.mark.parametrize("args", [["verify", "nothing"], ["verify", "."], ["show", "novikov2025:eq99"]])
def test_a_bad_target_is_bad_input(run, args):
    done = run(*args)
    assert (done.returncode, done.stderr[:10], done.stdout) == (2, "symgrind: ", "")


def test_help_starts_without_sympy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "symgrind", "--help"], capture_output=True, text=True
    )
    assert "verify" in done.stdout
    assert "typer" in done.stderr
    assert "sympy" not in done.stderr and "numpy" not in done.stderr
