import pytest
import sympy as sp

from symgrind import InputError, read_latex
from symgrind.checker import evaluated
from symgrind.read.plain import parse_expression

MEANINGS = [
    (r"2 a b^2 c", "2*a*b**2*c"),
    (r"-x^2 + \frac12 y", "-x**2 + y/2"),
    (r"a / b \cdot c \div d", "a*c/b/d"),
    (r"{a + b \over c}", "(a + b)/c"),
    (r"P_{y_{тр}} / K_{\text{ш}}", "P_y_тр/K_ш"),
    (r"a_{n+1} - a_{n-1}", "a_n_plus_1 - a_n_minus_1"),
    (r"\bar{\beta}_1 x' + x^{\prime\prime}_1 + T^*", "bar_beta_1*x_prime + x_1_prime_prime + T_star"),
    (r"x^2_a \, \Delta T_{\rm in}", "x_a**2*Delta_T_in"),
    (r"g \cdot \text{head}", "g*head"),
    (r"3,75 \cdot 10^{-6} + 1{,}5 + 12\,000", "3.75e-6 + 1.5 + 12000"),
    (r"1,250,000 + 1.5e-3", "1250000.0015"),
    (r"\operatorname{tg}^2 30^\circ + \ctg x + \sh x + \lg x", "1/3 + cot(x) + sinh(x) + log(x)/log(10)"),
    (r"\sin^2 x \cos 2\omega t", "sin(x)**2*cos(2*omega*t)"),
    (r"\tan^{-1} x + \ln(x)^2 + \log_b x", "atan(x) + log(x)**2 + log(x)/log(b)"),
    (r"\cos 60^o + 10^0 \varGamma + x / \num{2e-3}", "1/2 + Gamma + 500*x"),
    (r"\ln x / \ln y", "log(x)/log(y)"),
    (r"sin(x) + \max(1,2)", "sin(x) + 2"),
    (r"\Bigl[ a \bigl( b + c \bigr) \Bigr]^{2} \left\{ d \right\}", "(a*(b + c))**2*d"),
    (r"|2|x| - 1| + |a| - 3|b|", "Abs(2*Abs(x) - 1) + Abs(a) - 3*Abs(b)"),
    (r"\sqrt[3]{x} + \binom{n}{2} + n!", "x**(1/3) + binomial(n, 2) + factorial(n)"),
    (r"e^{-t/\tau} + \mathrm{e}", "exp(-t/tau) + E"),
    ("α·x² − 45°", "alpha*x**2 - pi/4"),
    (r"\int_0^L q x \,\mathrm{d}x + 1", "integrate(q*x, (x, 0, L)) + 1"),
    (r"\int \frac{2\,dz}{z}", "integrate(2/z, z)"),
    (r"\int_0^1 \int_0^x x y \, dy \, dx", "integrate(x*y, (y, 0, x), (x, 0, 1))"),
    (r"\sum_{k=1}^{n} k^2 + 1", "Sum(k**2, (k, 1, n)) + 1"),
    (r"\lim\limits_{x \to 0^+} x \ln x", "limit(x*log(x), x, 0, '+')"),
    (r"\lim_{x \to -\infty} 2^x", "limit(2**x, x, -oo)"),
    (r"\frac{d^2}{dx^2} \sin x + \frac{\partial^2 (x y)}{\partial x \partial y}", "1 - sin(x)"),
    (r"\frac{d}{d + 1}", "d/(d + 1)"),
    (r"\left[ x^2 \right]_1^a", "a**2 - 1"),
    (r"\begin{cases} -x, & \text{if } x < 0 \\ x & \text{otherwise} \end{cases}", "Piecewise((-x, x < 0), (x, True))"),
    (r"\begin{aligned} & \left( a + \right. \\ & \left. + b \right) - \\ & - c \end{aligned}", "a + b - c"),
    (r"$x + 1, \quad (3)$", "x + 1"),
]


@pytest.mark.parametrize(("latex", "plain"), MEANINGS)
def test_a_formula_means_what_its_plain_text_means(latex, plain):
    assert evaluated(read_latex(latex)) == evaluated(parse_expression(plain))


REFUSED = [
    *(r"a/2b", r"\sin x/2", r"\cos\theta (1 + x)", r"2\frac{1}{2}", "x^23", "x_12", "x2", "2 3", "1,000", "(1,2)"),
    *("2e-3", "n!!", "{a+b}c", "{ab}^2", "x^{(1)}", "f'(x)", r"\frac{e}{D}", "Re^{0.8}", "speed", r"5\,\text{mm}"),
    *(r"a \pm b", r"1 + \dots + n", r"\sum_i a_i", r"\sum_{k=1}^n k + k^2", r"\int x", r"\int dx\, x", r"a + b \mod c"),
    *(r"\frac{d}{dx}(x) y", r"\operatorname{gcd}(a, b)", r"\vec a \times \vec b", r"x \text{ for } y", r"a \sim b"),
    *(r"x = 1 \quad y = 2", r"\begin{pmatrix} a \end{pmatrix}", "a % b", r"20^\circ C", r"\max(x, 0,5)", r"a \\ b"),
    *(r"\sin 30^0", r"x \, {\rm d}x", "(x^2)'"),
    *("", "(", "()", "a +", "a =", r"\sqrt", r"\frac{a}", "||x|", "a^b^c", r"\sin^2", "{", "}", "\\", "a & b", "#"),
]


@pytest.mark.parametrize("latex", REFUSED)
def test_what_is_ambiguous_or_broken_is_refused_with_a_place(latex):
    with pytest.raises(InputError) as caught:
        read_latex(latex)
    assert caught.value.place.line == 1
    assert 1 <= caught.value.place.column <= len(latex) + 1


def test_an_error_points_at_its_cause():
    with pytest.raises(InputError, match=r"line 2, column 5: \\foo is not read"):
        read_latex("a +\n  b \\foo")


def test_declared_spellings_hold_whatever_their_braces_and_fonts():
    symbols = {r"\Delta P": "dP", "Re": "Re", "K_{ш}": "K", "e": "e", "f()": "f"}
    read = read_latex(r"\frac{\Delta{P} \text{Re}_D^2 K_\text{ш}}{e Re} + f(x)", symbols)
    assert evaluated(read.args[0]) == evaluated(parse_expression("dP*Re_D**2*K/(e*Re)"))
    assert read.args[1] == sp.Function("f")(sp.Symbol("x", real=True))


def test_a_name_before_a_bracket_is_a_product_unless_it_holds_a_list():
    assert read_latex("a(x)").is_Mul
    assert read_latex("a(x, y)").is_Function


def test_a_term_of_a_sequence_changes_with_the_index():
    assert len(read_latex(r"\sum_{k=1}^3 a_k").doit().args) == 3


def test_relations_are_never_evaluated_and_a_chain_gives_its_links():
    assert isinstance(read_latex("1 = 2"), sp.Eq)
    links = read_latex(r"\begin{aligned} a &= b = \\ &= 1 \approx 2 \le 3. \end{aligned}")
    assert [(str(link.lhs), link.rel_op) for link in links] == [("a", "=="), ("b", "=="), ("1", "~"), ("2", "<=")]
    assert sp.latex(links[2]) == r"1 \approx 2"


def test_the_tree_is_as_written_and_so_keeps_its_domain():
    assert read_latex(r"\sqrt{x}^2").base == sp.sqrt(sp.Symbol("x", real=True))


@pytest.mark.parametrize(
    "latex",
    [
        "{" * 500 + "x" + "}" * 500,
        "(" * 500 + "x" + ")" * 500,
        r"\sin " * 500 + "x",
        r"\sqrt" * 500 + " x",
        "-" * 500 + "x",
        "x+" * 20_000,
        "9" * 3000,
        "9^{9^{9^9}}",
        r"\lim_{x \to 0}" * 200 + "x",
    ],
    ids=lambda latex: latex[:8],
)
def test_input_past_the_limits_is_refused(latex):
    with pytest.raises(InputError, match="limit"):
        read_latex(latex)
