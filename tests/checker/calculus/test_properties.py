"""Claims that are true by construction, and broken copies of them."""

import random

import pytest
import sympy as sp

from symgrind.checker.dispatch import decide
from symgrind.model.statements import Problem, Relation

x, h = sp.symbols("x h", real=True)
k, n = sp.symbols("k n", integer=True)
SMOOTH = (sp.sin, sp.cos, sp.atan, sp.tanh, sp.exp, lambda u: sp.sqrt(1 + u**2), lambda u: sp.log(2 + u**2))


def fraction(rng):
    return sp.Rational(rng.choice([-3, -2, -1, 1, 2, 3, 5]), rng.randint(1, 3))


def smooth(rng, depth):
    if not depth:
        return fraction(rng) * x + rng.randint(0, 1)
    inner = rng.choice(SMOOTH)(smooth(rng, depth - 1))
    return rng.choice([inner, inner + fraction(rng) * x**2, inner * x])


def difference_quotient(rng):
    f, at = smooth(rng, 2), fraction(rng) / 4
    return sp.Limit((f.subs(x, at + h) - f.subs(x, at)) / h, h, 0, "+-"), f.diff(x).subs(x, at)


def dominant_terms(rng):
    scale = [1 / x, sp.sin(x), sp.log(sp.log(x)), sp.log(x), sp.sqrt(x), x, x ** sp.log(x), sp.exp(x), x**x]
    top = rng.randrange(2, len(scale))
    a, b = fraction(rng), fraction(rng)
    above, below = (lead * scale[top] + sum(fraction(rng) * s for s in rng.sample(scale[:top], 2)) for lead in (a, b))
    return sp.Limit(above / below, x, sp.oo), a / b


def integral_of_a_derivative(rng):
    f = rng.choice([sp.sin, sp.cos, sp.exp])(fraction(rng) * x + 1) * (x ** rng.randint(0, 3) + fraction(rng))
    low, high = fraction(rng), fraction(rng)
    return sp.Integral(f.diff(x), (x, low, high)), f.subs(x, high) - f.subs(x, low)


def two_triangles(rng):
    kink, left, right = fraction(rng), abs(fraction(rng)), abs(fraction(rng))
    return sp.Integral(sp.Abs(x - kink), (x, kink - left, kink + right)), (left**2 + right**2) / 2


def telescope(rng):
    t = rng.choice([fraction(rng) ** k, 1 / (k + rng.randint(1, 4)), sp.factorial(k)]) * (k + fraction(rng))
    return sp.Sum(t.subs(k, k + 1) - t, (k, 1, n)), t.subs(k, n + 1) - t.subs(k, 1)


def verdict(left, right):
    return decide(Problem(Relation(left, "=", right))).verdict


@pytest.mark.parametrize(
    "build", [difference_quotient, dominant_terms, integral_of_a_derivative, two_triangles, telescope]
)
def test_true_claims_hold_and_broken_copies_are_refuted(build):
    rng = random.Random(3)
    for _ in range(6):
        node, value = build(rng)
        broken = value + rng.choice([1, sp.Rational(1, 1000), sp.Rational(1, 10**40), 1 + value**2])
        assert verdict(node, value).holds, node
        assert verdict(node, broken) == "refuted", node


def test_an_antiderivative_is_never_taken_across_a_pole():
    rng = random.Random(4)
    for _ in range(6):
        pole, power = fraction(rng), rng.randint(1, 4)
        f, low, high = smooth(rng, 0) + (x - pole) ** -power, pole - abs(fraction(rng)), pole + abs(fraction(rng))
        assert verdict(sp.Integral(f.diff(x), (x, low, high)), f.subs(x, high) - f.subs(x, low)) == "refuted"
