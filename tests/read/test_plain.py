import random

import pytest
import sympy as sp

from symgrind import InputError
from symgrind.notation.plain import to_text
from symgrind.read.claims import read_problems
from symgrind.read.plain import parse_expression

x, y = sp.symbols("x y", real=True)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("-x**2", -(x**2)),
        ("2^-x^2", 2 ** -(x**2)),
        ("x/2/y", x / (2 * y)),
        ("1/2*x - -y", x / 2 + y),
        ("0.1*x + 1e-3", x / 10 + sp.Rational(1, 1000)),
        ("log(x, 2) − π·y", sp.log(x) / sp.log(2) - sp.pi * y),
        ("I*S*gamma*lambda", sp.prod(sp.symbols("I S gamma lambda", real=True))),
        ("diff(x**3*y, x, 2, y)", 6 * x),
    ],
)
def test_text_means_what_it_means_in_mathematics(text, meaning):
    assert parse_expression(text).doit() == meaning


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os').system('true') = 1", "not code"),
        ("x.real = x", "not code"),
        ("exec(x) = 1", "unknown function"),
        ("[x for x in y] = 1", "expected a number"),
        ("2 x = y", "write a product with *"),
        ("x = 1,5", "decimals with a point"),
        ("sin(x, y) = 1", "takes 1 argument"),
        ("x + 1", "expected one of ="),
        ("9**9**9**9 = 1", "exponent is over the limit"),
        ("(10**99999)**99 = 1", "digits"),
        ("1e999999 = 1", "digits"),
        ("(" * 500 + "x" + ")" * 500 + " = 1", "nesting"),
        ("-" * 500 + "x = 1", "nesting"),
        ("x + " * 9000 + "x = 1", "characters"),
    ],
    ids=lambda value: value[:20],
)
def test_code_and_oversized_input_are_refused(text, cause):
    with pytest.raises(InputError) as caught:
        read_problems(text)
    assert cause in str(caught.value)


@pytest.mark.parametrize(("where", "is_variable"), [("E > 0", True), ("0 < E < 1", True), ("x > E", False)])
def test_e_is_a_variable_once_a_condition_is_about_it(where, is_variable):
    assert read_problems("E = x", [where])[0].statement.lhs.is_Symbol == is_variable


def random_text(rng, depth):
    if not depth:
        return rng.choice(["x", "y", "2", "3", "1", "pi"])
    form = rng.choice(
        ["({} + {})", "({} - {})", "{}*{}", "{}/{}", "(-{})", "({})**({})", "sqrt({})", "-{}*{}", "({})**-1"]
    )
    return form.format(*(random_text(rng, rng.randrange(depth)) for _ in range(2)))


def test_what_is_printed_reads_back_with_the_same_value():
    rng = random.Random(5)
    for text in (random_text(rng, 4) for _ in range(300)):
        tree = parse_expression(text)
        for form in (tree, tree.doit()):
            if not form.doit().has(sp.zoo, sp.nan, sp.I):
                ours, back = (e.doit().evalf(subs={x: 0.7, y: 1.3}) for e in (form, parse_expression(to_text(form))))
                assert ours == back or abs(ours - back) <= 1e-9 * abs(ours), text
