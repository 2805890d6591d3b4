"""The search over boxes in several symbols, held against a grid and a local optimiser."""

import random

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import minimize

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.numerics.ranges import Span
from symgrind.checker.provers.sign.goals import Goal, Prover
from symgrind.checker.provers.sign.scaling import by_scaling
from symgrind.checker.provers.sign.subdivision import by_subdivision
from symgrind.checker.refute.coverage import branch_and_bound
from symgrind.model.statements import Relation

x, y, z = SYMBOLS = sp.symbols("x y z", real=True)


def random_problem(seed):
    """A formula, a box with some ends open, perhaps a constraint, and the least value that SciPy finds."""
    rng = random.Random(seed)

    def term():
        a, b = rng.sample(SYMBOLS, 2)
        shapes = [a * b, a**2, a**3 * b, a, sp.sin(a + b), a * sp.exp(-b), abs(a - b), sp.sqrt(a + 2), a / (3 + b)]
        return rng.choice([-3, -2, -1, 1, 2, 3]) * rng.choice(shapes)

    formula = x**2 + y * z + sum(term() for _ in range(4))
    bounds = [(rng.choice([-2, -1, 0]), rng.choice([1, 2])) for _ in SYMBOLS]
    spans = [Span(sp.S(low), sp.S(high), rng.random() < 0.5, rng.random() < 0.5) for low, high in bounds]
    margin = rng.choice([sp.S.One, sp.S.One, x * y, 2 - x**2 - y**2])
    function, inside = (sp.lambdify([SYMBOLS], part) for part in (formula, margin))
    grid = np.array(np.meshgrid(*(np.linspace(*ends, 31) for ends in bounds))).reshape(3, -1)
    values = np.where(inside(grid) > 0, function(grid), np.inf)
    found = minimize(function, grid[:, values.argmin()], bounds=bounds, constraints={"type": "ineq", "fun": inside})
    least = min(values.min(), found.fun if inside(found.x) > 0 else np.inf)
    domain = Domain(dict(zip(SYMBOLS, spans, strict=True))).where(Relation(margin, ">", sp.S.Zero))
    return formula - sp.Rational(f"{least:.6f}"), domain


@pytest.mark.parametrize("seed", range(10))
def test_no_box_is_cleared_whose_least_value_is_below_the_bound(seed):
    formula, domain = random_problem(seed)
    gap = formula - sp.Rational(1, 1000)
    assert not branch_and_bound(Relation(gap, ">", sp.S.Zero), domain, 5000).cleared
    assert -1 in by_subdivision(Prover([], 5000), Goal(gap, domain.spans, domain.constraints, cut_below=9))


def test_a_box_with_no_constraint_is_cleared_just_below_its_least_value():
    problems = [
        (f, domain) for f, domain in map(random_problem, range(10)) if not (domain.constraints or f.has(sp.Abs))
    ]
    assert len(problems) > 1
    for formula, domain in problems:
        assert branch_and_bound(Relation(formula, ">", sp.Rational(-1, 1000)), domain).cleared


def test_a_zero_on_an_open_face_is_no_counterexample_but_one_on_a_closed_face_is():
    claim = Relation(x * (1 + y**2 - y) + x**2 * y, ">", sp.S.Zero)
    spans = {x: Span(sp.S.Zero, sp.S.One), y: Span(-sp.S.One, sp.S.One)}
    assert branch_and_bound(claim, Domain(spans)).cleared
    closed = Domain({**spans, x: Span(sp.S.Zero, sp.S.One, False)})
    assert branch_and_bound(claim, closed).against[x] == 0


@pytest.mark.parametrize(
    ("formula", "left"),
    [
        (x * y * sp.log(x / z) - y * (x - z), 1),
        (x * y - sp.exp(x * y) * z, 2),
        (x * sp.sin(y) - z**2, 2),
        (x + sp.sin(y) - z**2, 3),
        (x - y**z, 3),
    ],
)
def test_scaling_removes_just_the_symbols_that_homogeneity_allows(formula, left):
    asked = []
    prover = Prover([lambda _, goal: asked.append(len(goal.box)) or frozenset((-1, 0, 1))], 10**4, neighbours=object())
    by_scaling(prover, Goal(formula, dict.fromkeys(SYMBOLS, Span(sp.S.Zero))))
    assert min(asked, default=3) == left
