import pytest

import symgrind
from symgrind import InputError

HEAD = """import math, numpy, sympy
from sympy import Derivative, Eq, Matrix, diff, exp
from symgrind import Paper, solve_ode, substitute
paper = Paper("mine")
x, y, k = (paper.quantity(name, domain="positive") for name in "xyk")
first = paper.assume("1", y, k * x)
"""


@pytest.fixture
def load(tmp_path):
    def module(body):
        (tmp_path / "mine.py").write_text(HEAD + body)
        return symgrind.load(tmp_path / "mine.py")

    return module


@pytest.mark.parametrize(
    ("body", "read"),
    [
        ("paper.assume('2', Eq(y, x**(1/3)))", "y = x**(1/3)"),
        ("paper.assume(2, 'y = 2*x')", "y = 2*x"),
        ("paper.derive('2', Eq(y / k, x), by=first)", "y/k = x"),
        ("paper.assume('2', first.lhs**2, first.rhs**2)", "y**2 = k**2*x**2"),
        ("paper.assume('2', y(x).diff(x, 2), -k * y(x))", "diff(y, x, 2) = -k*y"),
        ("paper.assume('2', Eq(diff(x * y(x), x), k))", "x*diff(y, x) + y = k"),
        ("paper.assume('2', k, sum(e.diff(v) for e in (x, y) for v in (x,)))", "k = 1"),
    ],
)
def test_a_habit_from_sympy_works(load, body, read):
    assert str(load(body)["eq2"].statement) == read


@pytest.mark.parametrize(
    ("body", "mend"),
    [
        ("paper.assume('2', k * y.diff(x, 2) + y, 0)", r"write Derivative\(y, x\)"),
        ("paper.assume('2', Eq(sympy.diff(y, x), 0))", r"write Derivative\(y, x\)"),
        ("paper.assume('2', y(0), 1)", "substitute"),
        ("paper.assume('2', y(x).subs(x, 0), 1)", "substitute"),
        ("paper.assume('2', y, k(x + 1))", "For a product"),
        ("paper.assume('2', y, (k + 1)(x + 1))", "needs its"),
        ("paper.assume('2', y == x)", "already turned this into False"),
        ("paper.assume('2', y - x)", "two sides"),
        ("paper.assume('2', y > x)", r"claim\(\)"),
        ("paper.assume('2', y, x^2)", r"x\*\*2"),
        ("paper.assume('2', y, x^k)", r"x\*\*2"),
        ("paper.assume('2', y, math.sqrt(x))", "from sympy"),
        ("paper.assume('2', y, numpy.sin(x))", "from sympy"),
        ("paper.assume('2', y, math.pi * x)", "sympy's"),
        ("paper.assume('2', y, max(x, k))", "Max"),
        ("paper.assume('2', y, 2 * first)", "claim.rhs"),
        ("paper.assume('2', y, x * first)", "claim.rhs"),
        ("paper.assume('2', y, exp(first))", "claim.rhs"),
        ("paper.assume('2', y, first.subs(x, 1))", "substitute"),
        ("paper.assume('2', y, 2 * substitute(first))", "derive"),
        ("paper.assume('2', y, 2 * Eq(y, x))", r"\.lhs or \.rhs"),
        ("paper.assume('2', [x, y], [k, k])", "Matrix"),
        ("paper.derive('2', x, y / k, by=sympy.solve(y - k * x, x))", "from symgrind"),
        ("paper.assume('2', y, sqrt(x))", "from sympy import sqrt"),
        ("paper.assume('2', y, z)", r"z = paper.quantity\('z'\)"),
    ],
)
def test_another_gets_its_line_and_the_mend(load, body, mend):
    with pytest.raises(InputError, match=rf"mine\.py:7: (?!(?!Name)\w+Error).*{mend}"):
        load(body)
