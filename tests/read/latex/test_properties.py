import contextlib
import random
import re

import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from symgrind import InputError, read_latex
from symgrind.checker import evaluated

SYMBOLS = sp.symbols("x y_1 alpha rho_g", real=True)
POINT = dict(zip(SYMBOLS, map(sp.Rational, ("0.37", "1.21", "0.83", "2.3")), strict=True))
FUNCTIONS = [sp.sin, sp.cos, sp.atan, sp.sinh, sp.exp, sp.log, sp.sqrt, sp.Abs]


def grown(parts):
    pairs = st.tuples(parts, parts)
    return st.one_of(
        pairs.map(lambda p: p[0] + p[1]),
        pairs.map(lambda p: p[0] - p[1]),
        pairs.map(lambda p: p[0] * p[1]),
        pairs.map(lambda p: p[0] / p[1]),
        st.tuples(parts, st.sampled_from([2, -3, sp.Rational(2, 3), SYMBOLS[0]])).map(lambda p: p[0] ** p[1]),
        st.tuples(st.sampled_from(FUNCTIONS), parts).map(lambda p: p[0](p[1] + SYMBOLS[1])),
    )


FORMULAS = st.recursive(st.sampled_from([*SYMBOLS, sp.pi, sp.Integer(2), sp.Rational(3, 7)]), grown, max_leaves=8)


@settings(max_examples=80)
@given(FORMULAS, st.sampled_from([{}, {"mul_symbol": "dot"}, {"inv_trig_style": "full", "ln_notation": True}]))
def test_what_sympy_prints_is_read_back(formula, style):
    assume(not formula.has(sp.I, sp.zoo, sp.nan, sp.re, sp.im, sp.arg, sp.atan2))
    read = read_latex(sp.latex(formula, **style))
    expected, found = (expr.xreplace(POINT).evalf(30) for expr in (formula, evaluated(read)))
    assert abs(found - expected) <= 1e-20 * (1 + abs(expected))


WHOLE = [
    r"\frac{d^2}{dx^2}\left[ \sin^2 x' + |y_{a_1}| \right] = \int_0^1 \sqrt[3]{t}\,dt \approx 1{,}5 \cdot 10^{-3}",
    r"\sum_{k=1}^{n} a_{k+1} \binom{n}{k} \le \lim_{x \to 0^+} \left. \log_2(x)! \right|_{x=1} + \text{Re} \SI{1}{m}",
    r"\begin{aligned} f(x, 2) &= \begin{cases} 1 & x < 0 \\[2pt] \bar{z}^* & \text{else} \end{cases} \end{aligned}",
    r"{\rm d}y/dx + \Delta T \operatorname{tg} 45^\circ - \max(1,2) {a \over b} \mod 3 \quad (1) \tag{2}",
]


def test_a_damaged_formula_is_read_or_refused_and_never_crashes():
    rng = random.Random(1)
    pieces = [re.findall(r"\\[a-zA-Z]+|\\.|.", text) for text in WHOLE]
    for _ in range(800):
        start = rng.randrange(30)
        damaged = rng.choice(pieces)[start * rng.randrange(2) :][: rng.randrange(3, 90)]
        for _ in range(rng.randrange(1, 4)):
            at = rng.randrange(len(damaged) + 1)
            damaged[at : at + rng.randrange(3)] = rng.sample(rng.choice(pieces), rng.randrange(3))
        with contextlib.suppress(InputError):
            assert isinstance(read_latex("".join(damaged)), sp.Basic | tuple)
