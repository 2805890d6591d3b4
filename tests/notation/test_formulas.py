import random
from xml.etree import ElementTree

import pytest
import sympy as sp

from symgrind import Root, read_latex
from symgrind.notation.boxes import width
from symgrind.notation.breaking import broken
from symgrind.notation.difference import contrasted
from symgrind.notation.formulas import typeset
from symgrind.notation.latex import latex
from symgrind.notation.mathml import mathml
from symgrind.notation.numerals import measure, printed, unit
from symgrind.notation.ordering import arranged
from symgrind.notation.symbols import symbol
from symgrind.read.plain import parse_expression

a, b, c, x = sp.symbols("a b c x", real=True)
POINT = {"a": sp.Rational(13, 10), "b": sp.Rational(7, 9), "c": sp.Rational(17, 7), "x": sp.Rational(3, 8)}


def spelled(formula, inline=False):
    expr = parse_expression(formula) if isinstance(formula, str) else arranged(formula)
    return latex(typeset(expr, inline), "web").replace(" ", "")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("x*b + a", "xb+a"),
        ("a*b/c*(1 + x)", r"\frac{ab}{c}(1+x)"),
        ("15/16*a**2/b", r"\frac{15}{16}\cdot\frac{a^{2}}{b}"),
        ("a - (b - c)", "a-(b-c)"),
        ("1*x/1", "x"),
        ("2*3", r"2\cdot3"),
        ("0.329*x", "0.329x"),
        ("0.00001154", r"1.154\times10^{-5}"),
        ("11.54*10**-6", r"11.54\times10^{-6}"),
        ("200000000000", r"2\times10^{11}"),
        ("(a/b)**(1/x)", r"\left(\frac{a}{b}\right)^{1/x}"),
        ("sin(x)**2*a", r"\sin^{2}x\cdota"),
        ("log(x)*exp(-x/a)", r"\lnx\cdot{\mathrm{e}}^{-x/a}"),
        ("limit(1/x, x, 0, '+')", r"\lim_{x\to0^{+}}\frac{1}{x}"),
        ("Sum(x, (x, 1, a))*b", r"\left(\sum_{x=1}^{a}x\right)b"),
        (sp.Float(1.0) * x / 1, "x"),
        (x - 1, "x-1"),
        ("l*n", r"l\,n"),
        (sp.betainc(a, b, 0, x), r"\mathop{{}\mathrm{B}}\nolimits_{x}(a,b)"),
        (1 - x, "1-x"),
        (-3 * a / (7 * b), r"-\frac{3a}{7b}"),
        (sp.Rational(1, 3), r"\frac{1}{3}"),
        (sp.sin(x).series(x, 0, 4), r"x-\frac{x^{3}}{6}+\mathop{{}\mathrm{O}}\nolimits(x^{4})"),
    ],
)
def test_formulas_are_spelled_as_a_person_would(formula, expected):
    assert spelled(formula) == expected


@pytest.mark.parametrize(("given", "same"), [("1/s", "s^-1"), ("1/mm**2", "mm^-2"), ("m/s", "m/s")])
def test_a_reciprocal_unit_after_a_number_is_a_power(given, same):
    assert measure(printed("100"), given).items[2:] == unit(same).items


def random_text(rng, depth):
    if not depth:
        return rng.choice(["a", "b", "c", "x", "2", "3", "0.25", "1.5e-7", "(2/3)"])
    shapes = ["{} + {}", "{} - ({})", "({})*({})", "{}*{}", "{}/({})", "({})/{}", "(-{})", "({})**2", "({})**-3"]
    shapes += [
        "sqrt(({})**2 + 1)",
        "sin({})",
        "cos({})**2",
        "exp(-({})**2/9)",
        "log(2 + ({})**2)",
        "a**(1/(2 + sin({})))",
    ]
    return rng.choice(shapes).format(*(random_text(rng, rng.randrange(depth)) for _ in range(2)))


def value(expr):
    return expr.doit().xreplace({s: POINT[s.name] for s in expr.free_symbols if s.name in POINT}).evalf(40)


@pytest.mark.parametrize("inline", [False, True])
def test_what_is_shown_reads_back_as_the_same_number(inline):
    rng, compared = random.Random(1), 0
    for _ in range(120):
        tree = parse_expression(random_text(rng, 4))
        expected = value(tree)
        for shown in (tree, arranged(tree.doit())) if expected.is_finite else ():
            text = latex(typeset(shown, inline))
            assert abs(value(read_latex(text)) - expected) <= 1e-25 * (1 + abs(expected)), text
            compared += 1
    assert compared > 200


@pytest.mark.parametrize(
    "expr",
    [
        sp.Piecewise((x, (x > 0) & (x < 1)), (sp.floor(x), True)),
        sp.ImmutableMatrix([[a / b, 0], [sp.Abs(x), sp.factorial(a + 1)]]),
        sp.Integral(sp.besselj(0, x), (x, 0, sp.oo), a),
        sp.Derivative(a * x**2, x, x, a) + sp.Subs(sp.Derivative(b, x), x, 0),
        Root(x - sp.LambertW(a, -1), x, 0, 1) * sp.Max(a, b) * sp.cbrt(c),
    ],
)
def test_mathml_is_well_formed_and_names_every_symbol(expr):
    tree = ElementTree.fromstring(mathml(typeset(arranged(expr))))
    assert {s.name for s in expr.free_symbols} <= {node.text for node in tree.iter("mi")}
    arities = {"mfrac": 2, "msub": 2, "msup": 2, "munder": 2, "mroot": 2, "msubsup": 3, "munderover": 3}
    assert all(len(node) == arities[node.tag] for node in tree.iter() if node.tag in arities)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (r"K_{різ}", r"K_{\textnormal{\symgrindcyrillic{різ}}}"),
        (r"P_{y,\text{тр}}", r"P_{y,\textnormal{\symgrindcyrillic{тр}}}"),
        (r"\tau_{\min}", r"\tau_{\mathrm{min}}"),
        (r"\dot{\varepsilon}_{\rm eq}", r"\dot{\varepsilon}_{\mathrm{eq}}"),
        ("σ₁'", r"\sigma_{1}^{\prime}"),
        (r"\input{a}", r"\textnormal{\textbackslash{}input\{a\}}"),
        ("x_{", r"\textnormal{x\_\{}"),
    ],
)
def test_a_symbol_is_understood_or_else_shown_as_text(given, expected):
    assert latex(symbol(given)) == expected


def test_a_compound_symbol_keeps_its_meaning_under_a_power():
    class Named(sp.Symbol):
        about = property(lambda self: type("About", (), {"latex": self.name}))

    shown = [spelled(Named(name) ** 2) for name in (r"\Delta r", r"\tau/B", "P^n", "y_1")]
    assert shown == [r"(\Deltar)^{2}", r"(\tau/B)^{2}", "(P^{n})^{2}", "y_{1}^{2}"]


def test_printed_numbers_keep_their_digits_and_units_are_upright():
    assert [latex(printed(text)) for text in ("3,60", "4,232e-6")] == ["3{,}60", r"4{,}232\times 10^{-6}"]
    assert latex(unit("kg*m/s**2")) == r"\mathrm{kg}\,\mathrm{m}/{\mathrm{s}}^{2}"


@pytest.mark.parametrize(
    ("one", "other", "marked"),
    [
        ("a/(b + c)", "a/(b - c)", [r"\frac{a}{b\boxed{{}+{}}c}", r"\frac{a}{b\boxed{{}-{}}c}"]),
        ("a + b/x**3", "a + b/x**2", [r"a+\frac{b}{x^{\boxed{3}}}", r"a+\frac{b}{x^{\boxed{2}}}"]),
        ("a*b + x", "a*b*sqrt(c) + x", ["ab+x", r"ab\boxed{\sqrt{c}}+x"]),
        ("a + b + x", "c*(a + b - x)", [r"a+b\boxed{{}+{}}x", r"\boxed{c}(a+b\boxed{{}-{}}x)"]),
        ("a*b", "a*b**2", ["ab", r"ab^{\boxed{2}}"]),
    ],
)
def test_only_the_difference_is_marked(one, other, marked):
    pair = contrasted(*(typeset(parse_expression(text)) for text in (one, other)))
    assert [latex(box, "web").replace(" ", "") for box in pair] == marked


LONG = " + ".join(f"{k}*a*sin({k}*x)" for k in range(2, 14))


@pytest.mark.parametrize(
    "text", [LONG, f"b*({LONG})**2", f"c/(1 + b*sqrt({LONG})) - ({LONG})/c", f"sin({LONG})*({LONG})**2"]
)
def test_long_formulas_fit_and_keep_their_value(text):
    tree = parse_expression(text)
    lines = broken(typeset(tree), 30)
    assert len(lines) > 1
    assert all(width(line) + 2 * continues <= 30 for continues, line in lines)
    whole, *parts = "".join(("" if continues else "\n") + latex(line) + " " for continues, line in lines).split("\n")[
        1:
    ]
    for part in parts:
        name, meaning = part.split("}", 1)[1].split(" = ")
        whole = whole.replace(name, f"({meaning})")
    assert abs(value(read_latex(whole)) - value(tree)) < 1e-30


def test_a_factor_before_a_bracketed_quotient_does_not_read_as_a_function():
    product = sp.Mul(a, sp.Mul(b, 1 / c, evaluate=False), x, evaluate=False)
    assert latex(typeset(product, inline=True), "web").replace(" ", "").startswith(r"a\cdot")
    assert r"\cdot" not in spelled("a*(b/c + 1)", inline=True)
