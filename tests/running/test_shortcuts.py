import sympy as sp

from symgrind import Root
from symgrind.running.workers import call

x, y, k = sp.symbols("x y k")
FORMULAS = [
    sp.sin(x) * sp.Integral(sp.exp(k * y), (k, 0, 2)) + sp.sqrt(2),
    sp.Piecewise((sp.Sum(1 / k**2, (k, 1, 3)), x > 0), (Root(k - y, k, 0, 1), True)),
    sp.exp(sp.Sum(1 / k**2, (k, 1, 3))),
    sp.Derivative(sp.Function("f")(x) ** 2, x) + sp.ImmutableMatrix([x, sp.cos(y)]).norm(),
]
QUESTION = "[(e.free_symbols, e.is_number, e.atoms(), e.atoms(*kinds), e.atoms(x), (e + 1)**-2) for e in formulas]"


def test_a_worker_gives_the_answers_that_sympy_does_by_itself():
    names = {"formulas": FORMULAS, "x": x, "kinds": (sp.Function, sp.Pow)}
    assert call(eval, QUESTION, names, timeout=30) == eval(QUESTION, dict(names))
