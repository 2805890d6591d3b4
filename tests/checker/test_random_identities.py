"""Identities that are true by construction, and broken copies that mpmath tells from them."""

import random

import mpmath
import pytest
import sympy as sp

from symgrind.checker.dispatch import decide
from symgrind.read.claims import read_problems

LAWS = [
    ("sin({a} + {b})", "sin({a})*cos({b}) + cos({a})*sin({b})"),
    ("cosh({a})**2", "1 + sinh({a})**2"),
    ("exp({a} - {b})", "exp({a})/exp({b})"),
    ("sqrt({a}**2*(1 + {b}**2))", "Abs({a})*sqrt(1 + {b}**2)"),
    ("log((2 + sin({a}))*exp({b}))", "log(2 + sin({a})) + {b}"),
    ("({a} + {b})**3", "{a}**3 + 3*{a}*{b}*({a} + {b}) + {b}**3"),
    ("cos(atan({a}))", "1/sqrt(1 + {a}**2)"),
    ("1/(sqrt(1 + {a}**2) + {a})", "sqrt(1 + {a}**2) - {a}"),
    ("Max({a}, {b}) + Min({a}, {b})", "{a} + {b}"),
]
PARTS = ["x", "y", "(x - y)", "(2*x)", "(x*y)", "sin(y)", "(x**2 - 1)", "(y/3)", "Abs(x)", "atan(x)"]
SLIPS = [(" + ", " - "), (" - ", " + "), ("sin", "cos"), ("**2", "**4"), ("Abs", ""), ("(x", "(y"), ("1", "1.000001")]


def identity(rng):
    first, second = (rng.choice(LAWS) for _ in range(2))
    one, two = ({"a": rng.choice(PARTS), "b": rng.choice(PARTS)} for _ in range(2))
    joint = rng.choice("+-*")
    return [f"({first[side].format(**one)}) {joint} ({second[side].format(**two)})" for side in (0, 1)]


def differ(left, right, rng):
    function = sp.lambdify(sp.symbols("x y"), [sp.sympify(side, rational=True) for side in (left, right)], "mpmath")
    with mpmath.workdps(60):
        values = [function(*(mpmath.mpf(rng.uniform(-2, 2)) for _ in range(2))) for _ in range(30)]
        return any(abs(a - b) > 1e-30 and mpmath.im(b) == 0 for a, b in values)


def verdict(left, right):
    return decide(read_problems(f"{left} = {right}")[0]).verdict


@pytest.mark.parametrize("seed", range(40))
def test_no_verdict_on_a_random_identity_or_its_broken_copy_is_wrong(seed):
    rng = random.Random(seed)
    left, right = identity(rng)
    assert verdict(left, right) in ("proved", "supported")
    old, new = rng.choice([slip for slip in SLIPS if slip[0] in right])
    broken = right.replace(old, new, 1)
    assert (verdict(left, broken) == "refuted") == differ(left, broken, rng)
