"""What a manuscript's notation is read as."""

import pytest
import sympy as sp

from symgrind.manuscript.parse.statements import read_manuscript
from symgrind.read.latex.measures import Measure, Noun
from symgrind.read.latex.operators import operator_name

READINGS = [
    (
        r"\dv[2]{y}{x} + \pdv{u}{x}{y} = \abs{a} \qty(b + c)",
        "Derivative(y, (x, 2)) + Derivative(u, x, y) = (b + c)*Abs(a)",
    ),
    (r"m = \qty[mode=text]{2.5}{\kilo\gram\per\metre\cubed}", "m = 5*kg/m^3/2"),
    (r"\sum F_x = m a", "sum(F_x) = a*m"),
    (r"m = \int_V \rho \, dV", "m = int V(rho*d(V))"),
    (r"c = \left( \frac{\partial h}{\partial T} \right)_p", "c = at p(Derivative(h, T))"),
    (r"\tau = \mu \frac{du}{dy} \Big|_{y=0}", "tau = mu*at y=0(Derivative(u, y))"),
    (r"A = x^2 + x \Big|_1^b", "A = b**2 + b - 2"),
    (r"\frac{D\rho}{Dt} = -\rho \nabla \cdot \mathbf{u}", "material(rho) = -rho*div(bold_u)"),
    (r"(\vec u \cdot \nabla) T = a \nabla^2 T", "dot(vec_u, grad(T)) = a*laplacian(T)"),
    (r"\vec L = \vec r \times m \vec v", "vec_L = cross(vec_r, m*vec_v)"),
    (r"q = \mathbf{x}^T \begin{bmatrix} 1 & a \\ 0 & 1 \end{bmatrix}", "q = matrix(2, 1, a, 0, 1)*transpose(bold_x)"),
    (r"k = \overline{u'v'} + \langle p \rangle", "k = mean(p) + mean(u_prime*v_prime)"),
    (r"r = k [X_j] + \Delta G^\circ", "r = Delta_G_circ + k*of_X_j"),
    (r"u_i^{n+1} = u_i^n + x^{(k)}", "u_i_n_plus_1 = u_i_n + x_up_k"),
    (r"dp = -\rho g \, dz", "d(p) = -g*rho*d(z)"),
    (r"v = \pi d n", "v = pi*d*n"),
    (r"N = p V/k T + 1/2 m", "N = m/2 + V*p/(T*k)"),
    (r"y = \cot\theta (1 + x)", "y = (x + 1)*cot(theta)"),
    (r"M = mgsin(\theta)", "M = g*m*sin(theta)"),
    (r"Np = Vin * R2", "Np = R_2*Vin"),
    (r"f = {2\pi R}_2 {k_w}_1 𝜆", "f = 2*pi*R_2*k_w_1*lambda"),
    (r"a = 1 \quad if \quad b = v^{rms}", "a = 1; b = v_rms"),
    (r"Fill\ factor = 20 \celsius \; (293 \text{ K})", "Fillfactor = 20*degC"),
    (r"U = 150mV", "U = 150*mV"),
    (r"N = 40 \text{ bolts}", "N = 40*bolts"),
    (r"z = \underbrace{a + b}_{\text{both}} \quad \text{(stable)}", "z = a + b"),
    (r"\left\{ \begin{array}{l} a = 1, \\ b = 2 \end{array} \right.", "a = 1; b = 2"),
    (r"\symbf{a} = {\bf{b}} + \tcboxmath{c}", "bold_a = bold_b + c"),
    (r"\alpha = 10^\circ 30' 36''", "alpha = 1051*pi/18000"),
    (r"s = \sum_{k=1}^{k=3} k", "s = 6"),
    (r"I = 0.5 (2-1,2+1) + 1.5", "I = tuple(1, 3)/2 + 3/2"),
    (r"m = E[x] \] \[ v = E[x^2] / \pi(n)", "m = E(x); v = E(x**2)/pi(n)"),
    (r"\begin{aligned} a &= b \end{aligned} c = d", "a = b; c = d"),
    (r"p = x p^{sat}(T) + e(x, t)", "p = x*p_sat(T) + e(x, t)"),
    (r"k(t) = 1 \] \[ h = k \, (q / w)^2", "k(t) = 1; h = k*q**2/w**2"),
    (r"w = \frac{\partial U}{\partial V} dV", "w = d(V)*Derivative(U, V)"),
    (r"a = b + c = \] \[ = 2 d", "a = b + c; b + c = 2*d"),
]


def shown(expr):
    named = expr.replace(
        lambda part: bool(operator_name(part)), lambda part: sp.Function(operator_name(part))(*part.args)
    )
    return str(named.doit(deep=True) if not named.has(sp.Derivative) else named)


@pytest.mark.parametrize(("latex", "meant"), READINGS)
def test_notation_is_read_as_it_is_meant(tmp_path, latex, meant):
    (tmp_path / "a.tex").write_text(rf"\[ {latex} \]", encoding="utf-8")
    passages = read_manuscript(tmp_path / "a.tex").passages
    assert [passage.problem for passage in passages if passage.problem] == []
    statements = [statement for passage in passages for statement in passage.statements]
    assert "; ".join(" = ".join(shown(member.expr) for member in s.members) for s in statements) == meant


def test_units_and_nouns_are_no_variables(tmp_path):
    (tmp_path / "a.tex").write_text(r"$U = 150mV$, $N = 40 \text{ bolts}$")
    values = [passage.statements[0].members[1] for passage in read_manuscript(tmp_path / "a.tex").passages]
    assert [(value.symbols, value.expr.has(Measure), value.expr.has(Noun)) for value in values] == [
        (set(), True, False),
        (set(), False, True),
    ]
