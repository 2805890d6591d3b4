import random

import pytest
import sympy as sp

import symgrind
from symgrind.checker import NoValue, approximate
from symgrind.library.loading import load_all
from symgrind.model.display import Hand
from symgrind.notation.latex import latex
from symgrind.notation.ordering import arranged
from symgrind.notation.written import spellings

MODULE = """
from sympy import Integral, Matrix, Rational, exp, log, sqrt
from symgrind import Paper

paper = Paper("order")
z, y, b, a = (paper.quantity(name, domain="positive") for name in "zyba")
share = z / b

def ratio(u):
    "A function of the module."
    below = 1 - exp(-u)
    return u / below

first = paper.assume("1", y, z * b - a)
paper.assume("last", y, {})
"""


def shown(tmp_path, formula, after=""):
    (tmp_path / "order.py").write_text(MODULE.format(formula) + after)
    claim = symgrind.load(tmp_path / "order.py")["last"]
    return latex(Hand(claim)(claim.statement), "web").replace(" ", "").removeprefix("y=")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("z * b + a", "zb+a"),
        ("2 * (z + a)", "2(z+a)"),
        ("sqrt(z * a) / b * (z - 1)", r"\frac{\sqrt{za}}{b}(z-1)"),
        ("0.5 * z**2.5", "0.5z^{2.5}"),
        ("Rational(2, 5) * z", r"\frac{2}{5}z"),
        ("log(share) * a", r"\ln\left(\frac{z}{b}\right)a"),
        ("ratio(z * a)", r"\frac{za}{1-{\mathrm{e}}^{-za}}"),
        ("z / first.expr", r"\frac{z}{zb-a}"),
        ("Integral(z * b, (z, 0, z + a))", r"\int_{0}^{z+a}zb\,\mathrm{d}z"),
        ("Matrix([z * a, 1])", r"\begin{pmatrix}{za}\\{1}\end{pmatrix}"),
        ("a + first.expr - a", "a+zb-a-a"),
        ("'11.54e-6/0.25'", r"\frac{11.54\times10^{-6}}{0.25}"),
        ("Matrix([0 * z, 1, 0])", r"\begin{pmatrix}{0}\\{1}\\{0}\end{pmatrix}"),
        ("'z*b - a/2'", r"zb-\frac{a}{2}"),
    ],
)
def test_formulas_keep_the_order_in_which_they_were_written(tmp_path, formula, expected):
    assert shown(tmp_path, formula) == expected


def test_a_name_that_is_bound_anew_does_not_change_what_is_shown(tmp_path):
    assert shown(tmp_path, "share * a", after="share = z + 1") == r"\frac{z}{b}a"


def test_the_modules_code_is_not_run_again(tmp_path, capsys):
    shown(tmp_path, "print('run') or z * a")
    assert "".join(capsys.readouterr()).count("run") == 1


def test_each_bundled_formula_is_shown_with_the_value_that_was_checked():
    rng, compared = random.Random(1), 0
    for claim in (claim for paper in load_all([]) for claim in paper if claim.statement):
        known = spellings(claim.place.file, claim.place.line)
        for part in {*claim.statement.parts, *(claim.accepted or claim.statement).parts}:
            if not part.args or part.is_Matrix or part.has(sp.Integral, sp.Sum, symgrind.Root):
                continue
            shown = arranged(part, known)
            point = {s: rng.uniform(0.3, 0.9) for s in sorted(shown.free_symbols | part.free_symbols, key=str)}
            try:
                expected, found = (float(approximate(expr, point)) for expr in (part, shown))
            except NoValue:
                continue
            assert found == pytest.approx(expected, rel=1e-8), claim
            compared += 1
    assert compared > 200
