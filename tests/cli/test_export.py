import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from symgrind import InputError
from symgrind.cli.main import app

NASTY = '''x""" \\ \\N */ /* ??/ >>> 1 Шлиф \u202e\n#error no\\'''
PAPER = f"""
import sympy as sp
from symgrind import Paper, Root, misprint

words = {NASTY!r}
paper = Paper("odd-1", title=words, authors=[words])
a = paper.quantity("lambda", unit="m", domain="positive", typical=(1, 2), meaning=words)
b = paper.quantity("угол", unit="rad", domain="[0, 1]", typical=(1e-9, 1))
c = paper.quantity("double", unit="1", domain="[1, 9]", integer=True)
i = paper.quantity("i", unit="1", integer=True)
t = paper.quantity("t", unit="1")
s = paper.quantity("NAN", unit="m", meaning=words)
first = paper.assume("1", s, a * (b - sp.sin(b)), source=words, export="class")
paper.derive("2", 2 * s, a * b, given=first, erratum=misprint(2 * a * (b - sp.sin(b)), words), export=words)
paper.assume("3", t, sp.Sum(Root(t**3 - i, t, 0, 3), (i, 1, c)) + sp.LambertW(b), export="sum")
paper.assume("4", sp.Matrix([s, s]), sp.Matrix([a * sp.Max(b, 0.5), 0]), export="sum_array")
"""
WRONG = """
from symgrind import Paper

paper = Paper("wrong")
x, y = paper.quantity("x", unit="1"), paper.quantity("y", unit="1")
law = paper.assume("1", y, 2 * x, export="double")
paper.derive("2", y, 3 * x, given=law, export="treble")
"""
CALLER = """
#include <errno.h>
#include <stdio.h>
#include "odd-1.h"

int main(void)
{
    double lengths[] = {2, -1}, angles[] = {1e-6, 1}, results[2], point[2];
    const char *fault = odd_1_class_array(2, lengths, angles, results);
    printf("%.10e %d %s\\n", results[0], results[1] != results[1], fault);
    errno = 0;
    odd_1_class(1, 2);
    odd_1_sum_array2(4, 0.1, point);
    printf("%d %.10f %g\\n", errno == EDOM, odd_1_sum(0, 2), point[0]);
}
"""

EXCESS = """
import sympy as sp
from symgrind import Paper

paper = Paper("excess")
x = paper.quantity("x", unit="1", domain="positive", typical=(1.2, 2))
paper.assume("1", paper.quantity("y", unit="1"), sp.gamma(1 + x) - 1, export="f")
"""
EXCESS_CALLER = r"""
#include <errno.h>
#include <stdio.h>
#include "excess.h"

int main(void)
{
    const double x[] = {1.5, 3, 1e-9};
    double y[3];
    errno = 0, excess_f(x[0]), excess_f(x[1]);
    printf("%d ", errno);
    excess_f(x[2]);
    printf("%d %d ", errno == ERANGE, !excess_f_array(2, x, y));
    puts(excess_f_array(3, x, y));
    return 0;
}
"""


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *args: CliRunner().invoke(app, ["export", *args], catch_exceptions=False)


def python(folder, *args, **options):
    return subprocess.run([sys.executable, *args], cwd=folder, capture_output=True, text=True, check=False, **options)


def test_a_module_stands_alone_and_keeps_odd_words_as_text(export, tmp_path):
    (tmp_path / "odd.py").write_text(PAPER, encoding="utf-8")
    done = export("odd.py")
    assert (done.exit_code, done.stdout) == (0, f"codegen{os.sep}odd-1.py: 4 functions\n"), done.stderr
    script = """
import doctest, importlib, sys
sys.modules.update(sympy=None, symgrind=None, mpmath=None, scipy=None)
module = importlib.import_module("odd-1")
print(doctest.testmod(module), f"{module.class_(lambda_=6, угол=1e-6):.9e}", ascii(module.__doc__))
"""
    shown = python(tmp_path / "codegen", "-c", script).stdout
    assert "failed=0, attempted=8) 1.000000000e-18" in shown
    assert ascii('x""" \\ \\N */ /* ??/ > >> 1 Шлиф #error no\\')[1:-1] in shown
    linted = python(tmp_path, "-m", "ruff", "check", "--isolated", "codegen")
    assert linted.returncode == 0, linted.stdout


def test_c_compiles_without_warnings_and_computes(export, tmp_path, need):
    compiler = need("cc", "gcc", "clang")
    (tmp_path / "odd.py").write_text(PAPER, encoding="utf-8")
    (tmp_path / "caller.c").write_text(CALLER)
    assert export("odd.py", "--to", "c", "-o", ".").exit_code == 0
    for tuning in (["-O0"], ["-O3", "-fno-math-errno", "-fno-trapping-math"]):
        strict = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", *tuning]
        subprocess.run([compiler, *strict, "caller.c", "odd-1.c", "-o", "caller", "-lm"], cwd=tmp_path, check=True)
        shown = subprocess.run([tmp_path / "caller"], capture_output=True, text=True, check=True).stdout
        assert shown == f"3.3333333333e-19 1 outside the domain: lambda_ > 0 must hold\n1 {1 + 2 ** (1 / 3):.10f} 2\n"


def test_c_with_an_error_bound_compiles_and_tells_a_loss(export, tmp_path, need):
    (tmp_path / "excess.py").write_text(EXCESS)
    (tmp_path / "caller.c").write_text(EXCESS_CALLER)
    assert export("excess.py", "--to", "c", "-o", ".").exit_code == 0
    strict = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    command = [need("cc", "gcc", "clang"), *strict, "caller.c", "excess.c", "-o", "caller", "-lm"]
    subprocess.run(command, cwd=tmp_path, check=True)
    shown = subprocess.run([tmp_path / "caller"], capture_output=True, text=True, check=True).stdout
    assert shown == "0 1 1 digits may be lost at some of the points\n"


def test_a_refuted_formula_is_left_out_unless_it_is_named(export, tmp_path):
    (tmp_path / "wrong.py").write_text(WRONG)
    done = export("wrong.py")
    assert done.exit_code == 1
    assert "left out treble: eq2 is refuted" in done.stdout
    assert "treble" not in (tmp_path / "codegen" / "wrong.py").read_text()
    export("wrong.py", "--printed", "treble")
    assert "def treble_as_printed(" in (tmp_path / "codegen" / "wrong.py").read_text()


@pytest.mark.parametrize(("options", "message"), [(["-o", "."], "did not generate"), (["--printed", "q"], "named 'q'")])
def test_a_mistaken_call_writes_nothing(export, tmp_path, options, message):
    (tmp_path / "wrong.py").write_text(WRONG)
    with pytest.raises(InputError, match=message):
        export("wrong.py", *options)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("wrong.py", WRONG)]
