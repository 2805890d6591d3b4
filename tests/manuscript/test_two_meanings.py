"""Notation with two meanings is read as the manuscript shows it to be meant, or is declined."""

from dataclasses import replace

import pytest
import sympy as sp

from symgrind.manuscript.parse.context import Context
from symgrind.manuscript.parse.statements import read_manuscript
from symgrind.manuscript.parse.vetting import QUESTIONS

# A manuscript, and what its last formula is read as.
SETTLED = [
    (r"$x = [-2, 5]^T$", "x = @transpose(@brackets(-2, 5))"),
    (r"$\Sigma = 2$, $\Sigma \vec F = 0$", "@sum(vec_F) = 0"),
    (r"$T = 1$, $L = 2$, $L_{wall} = 3$, $x = 2 TL_{wall}$", "x = 2*L_wall*T"),
    (r"$\beta_h = 0.9$, $x = a \beta_h^t + t$", "x = a*beta_h**t + t"),
    (r"$m = 1$, $y = m \left( \left. x^2 \right|_0^r \right)$", "y = m*r**2"),
    (r"$a = 0.5$, $b = 1.5$, $y = (1,37 \pm 0,14)$", "y = 137/100"),
    (r"Даны $a = 0.5$, $b = 1.5$ и $c = 2,5$, откуда $y = (1,5 - 0,5) c$", "y = c"),
    (r"Даны $a = 0.5$ и $b = 1.5$, откуда $y = (1,25 - 0,25) c$", "y = c"),
    (r"$T = 20^\circ$C, at most", "T = 20*degC"),
    (r"$y = a \ast b$", "y = @star(a, b)"),
    (r"$t = 0,\ \pi,\ \ldots$", "t = @each of(0, pi, @and so on())"),
    (r"$c = 2 \text{ J/kg*K}$", "c = 2*J/(kg*K)"),
    (r"$v = 3 \frac{\text{м}}{c}$", "v = 3*m/s"),
    (r"$i = \int \vec J \cdot d\vec A$", "i = @int(@dot(vec_J, @d(vec_A)))"),
    (r"$t = 1 \ \mathrm{femtosecond (fs)}$", "t = fs"),
    (r"$m[k] = 1$, $H = m[\begin{matrix} a \\ b \end{matrix}]$", "H = m*@matrix(1, a, b)"),
    (r"$G = \mathrm{Re} \mathrm{Pr}$", "G = Pr*Re"),
    (r"$G_{\mbox{\tiny{ал}}} = G_{\text{\small\it st}} + G_{\text{{\tiny cu}}}$", "G_ал = G_cu + G_st"),
    (r"$\eta = 12$\,\%, at most", "eta = 12*%"),
    ("$\\eta = 12$ % a comment", "eta = 12"),
    (r"$V = A \diff{l}$", "V = A*@d(l)"),
    (r"A share $f$ is lost: $q = f (a - b)$", "q = f*(a - b)"),
    (r"Here $f$ is the coefficient of friction. $q = f (x - b)$", "q = f*(-b + x)"),
    (r"Коэффициент трения $f$ мал: $q = f (a - b)$", "q = f*(a - b)"),
    (r"Тут $\psi$ – частка тепла. $q = \psi (a - b)$", "q = psi*(a - b)"),
    (r"$a_i^Q = a_i + g$", "a_i_Q = a_i + g"),
    (r"$\vec w^B = 2 \vec u$", "vec_w_up_B = 2*vec_u"),
    (r"$\bar r^{A/B} = s$", "bar_r_A_over_B = s"),
    (r"$\omega_c^0 = 2 \omega$", "omega_c_0 = 2*omega"),
    (r"$p V^\gamma = C$", "V**gamma*p = C"),
    (r"$z^n = a$", "z**n = a"),
    (r"$m = \sum_{i=1}^N \mathbf{q}^{(i)}$", "m = Sum(bold_q_up_i(i), (i, 1, N))"),
    (r"$M = \Sigma_j m_j$", "M = @sum j(m_j)"),
    (r"$\Sigma F = 0$", "@sum(F) = 0"),
    (r"$\Sigma = 2$, $M = \Sigma A$", "M = A*Sigma"),
    (r"$Ax = b$", "A*x = b"),
    (r"$AH = m / V$", "AH = m/V"),
    (r"The WQ is known. $y = 2 WQ$", "y = 2*WQ"),
    (r"$\mathbf{K}$, $\mathbf{u}$: $\mathbf{Ku} = f$", "bold_K*bold_u = f"),
    (r"$m$, $g = Gm(r) / r^2$", "g = G*m(r)/r**2"),
    (r"$V = A dl$", "V = A*@d(l)"),
    (r"$W = S[A]$", "W = S(A)"),
    (r"$F = \mathcal{L}\{f + g\}$", "F = cal_L(f + g)"),
    (r"$x[n] = 1$, $y = x[n - p P]$", "y = x(-P*p + n)"),
    (r"$y = x(t) * h(t)$", "y = @star(x(t), h(t))"),
    (r"$T = O(n^2)$", "T = O(n**2)"),
    (r"$w = \delta u(x)$", "w = delta_u(x)"),
    (r"$\Gamma = 1$, $L = \Gamma(y)$", "L = Gamma(y)"),
    (r"$b = e^{x}$, $a = \rho e$", "a = e*rho"),
    (r"$i = 1, 2, \dots, n$", "i = @each of(1, 2, @and so on(), n)"),
    (r"$a, b > 0$", "@each of(a, b) = 0"),
    (r"$a_j = b \text{ for all } j$", "a_j = b"),
    (r"$v = s / t, \text{ m/s}$", "v = s/t"),
    (r"$[A, B] = C$", "@brackets(A, B) = C"),
    (r"$c = \langle u, v \rangle$", "c = @angle brackets(u, v)"),
    (r"$f = \partial_i p$", "f = @partial_{i}(p)"),
    (r"$q = \mathrm{div} \vec v$", "q = @div(vec_v)"),
    (r"$v = \overset{.}{x} \overset{!}{=} 1$", "v = dot_x = 1"),
    (r"$L = \lim_{n \to \infty} a_n$", "L = Limit(a(n), n, oo, dir='-')"),
    (r"$I = \int r \, dr \, e^{-r}$", "I = Integral(r*exp(-r), r)"),
    (r"$I = \int f \, dx \, dy$", "I = @int(f*@d(x)*@d(y))"),
    (r"$2 = 2 = \int_0^1 9t^4 \, dt$", "2 = 2 = Integral(9*t**4, (t, 0, 1))"),
    (r"$s = \sin 30$", "s = 1/2"),
    (r"$V$, $U = 15V$", "U = 15*V"),
    (r"$i = 1,\ldots,N-1$", "i = @each of(1, @and so on(), N - 1)"),
    (r"$i = 1,\ldots,N$", "i = @each of(1, @and so on(), N)"),
    (r"$A = \begin{pmatrix} a && b \\ c && f \end{pmatrix}$", "A = @matrix(2, a, b, c, f)"),
    (r"Here $ne$ is the density of charge: $J = ne v$", "J = e*n*v"),
    (r"$m = 0, \pm 1, \pm 2$", "m = @each of(0, 1, 2)"),
    (r"$0 \le i, j \le n$", "0 = @each of(i, j) = n"),
    (r"\begin{align} a &= b \\ &\to c = f \end{align}", "a = b; c = f"),
    (r"$a = 1/T$", "a = 1/T"),
    (r"$G = 20 \log k$", "G = 20*log(k)/log(10)"),
    (r"$ds^2 = dx^2 + dy^2$", "@d(s)**2 = @d(x)**2 + @d(y)**2"),
    (r"$J = 2 I \big|_a^R$", "J = @at a to R(2*I)"),
    (r"$k = |a - 1|_0$", "k = @at 0(Abs(a - 1))"),
    (r"$n = ||v||$", "n = @norm(v)"),
    (r"$y = \mathbf{x^2}$", "y = bold_x**2"),
    (r"\[ \boldsymbol{s = v \cdot t} \]", "s = t*v"),
    (r"$E = \langle a | H | b \rangle$", "E = @bra-ket(a, H, b)"),
    (r"$y = \sin k(x - c)$", "y = sin(k*(-c + x))"),
    (r"$y = \sin(n + 1)x$", "y = sin(x*(n + 1))"),
    (r"$y = x^{(2)} - x_2$", "y = -x_2 + x_up_2"),
    (r"$m = \mathbb{E}[X + Y]$", "m = @E(X + Y)"),
    (r"$f(x) = 1$, $y = f(1,2)$", "y = f(1, 2)"),
    (r"$x = e^{i2\pi a} + e^{i2\pi b}$", "x = exp(2*pi*a*i) + exp(2*pi*b*i)"),
    (r"$n = 1,2,\dots,M$", "n = @each of(1, 2, @and so on(), M)"),
    (r"$0 = \underbrace{a + b}_{p} q$", "0 = q*(a + b)"),
    (r"Of the two, $p = (1-2,1+2)$", "p = @tuple(-1, 3)"),
    (r"$T = 25^0 C$", "T = 25*degC"),
    (r"$p = f_\own{o} x$", "p = f_own_o*x"),
    (r"$c = a \rule{0pt}{9pt}$", "c = a"),
    (r"$U = \text{e}^4 n$", "U = e**4*n"),
]

# Each question, and manuscripts whose last formula leaves it open.
OPEN = {
    "letters after a number": [
        r"$K = 1/2mv^2$",
        r"$k = 1$, $f = 10k$",
        r"$\mu = 1$, $C = [0.6 \pm 0.1] \mu A$",
        r"$V = 6 B$",
        r"$K$, $R = 5K\Omega$",
        r"$s = 1 + c$, $t = 0 s$",
        r"$n = 2$, $C = 0.19n$",
        r"$m$, $A$, $k = \frac{5mA}{V^2}$",
    ],
    "letters set off": [r"$y = g t^2 ~[m/s]$", r"$y = \frac{a}{b} \, kg$"],
    "upright unit as a name": [r"$l = \frac{a}{E} \, \mu\text{m}$"],
    "after a unit": [r"$F = 2 \mathrm{m} g$", r"$k = 2 \text{ см} \cdot c$", r"$y = 29~\text{mod}~7$"],
    "commands in a unit": [r"$P = 7\,\si{\deci\bel}\text{W}$", r"$x = 3\,\si{\milli}\text{m}$"],
    "ideograph": ["$x = 1 或 y$"],
    "unit after a slash": [r"$t = 1/5 \text{ s}$"],
    "number after a name": [r"$y = a\,4$"],
    "two signs": [r"$y = (P* + E) R$", r"$y = 3 + \pm 2$"],
    "range": [r"$E \approx 0.4 - 0.5$"],
    "comma": [r"$i=1,2$", r"Вектор $v = \langle 1,1 \rangle$", r"$y = 1,250 x$", r"The values of the first: $y = 0,2$"],
    "angle": [r"$n = \sin(90 - a)$"],
    "plus or minus": [r"$d = (30 \pm 10) \text{ mm}$", r"$y = 2 \cdot 10^{-3} \pm 2 \cdot 10^{-4}$"],
    "letters together": [
        r"$H$, $H = Ho (1 + s)$",
        r"$k = snl + 1$",
        r"$A$, $H$, $AH = m / V$",
        r"$S = кх$",
        r"$O$, $B$, $l = 2 |OB|$",
    ],
    "similarity number": [r"$P$, $r$, $s = Pr / t$"],
    "chemical formula": [r"$m = 2 H_2O$"],
    "subscript with no braces": [r"$K = J - K_hs$"],
    "exponent with no braces": [r"$y = e^-x$", r"$y = e^rt$"],
    "superscript": [
        r"$P$, $g = \ddot x_i^P$",
        r"$c_6^1 = 1$, $c_6^2 = 3$",
        r"$w = p^{n+1} - p^n$",
        r"$T^{\mu\nu} = 0$",
        r"$\sigma^T = E a$",
        r"$y = E_s^{q_1}$",
        r"$p^\alpha = p^\beta$",
        r"$E_{A+B} = E_A^{A+B}$",
        r"$e = y^0(k)$",
    ],
    "prime": [r"For a matrix, $J = x' P x$", r"For a matrix, $K = B' P$"],
    "d": [r"$d = 2$, $s = \pi dq$", r"$q = a + bx + cy + d\mathbf{k}$"],
    "operator": [
        r"$\delta = 1$, $w = 2 \delta u$",
        r"$w = \Delta^2 y$",
        r"$f = \mathcal{L}^{-1}[F + G]$",
        r"$u = \mathrm{Re}\, h$",
        r"$L_f h = 0$",
        r"$\delta = 1$, $\Delta \delta n = 2$",
        r"$y = \hat H \psi$",
        r"$y = D f(x)$",
        r"$q = \mathbf{d} Q$",
        r"$s = 1 + \delta \log a$",
    ],
    "word": [r"$y = \text{mean} \text{speed}$"],
    "wide gap": [r"\[ a \quad b \]"],
    "dot or cross": [
        r"These are vectors: $v = \omega \times r$",
        r"$a = u \cdot \nabla T$",
        r"$w \cdot x + b = 0$",
        r"$g = X \times Y$",
    ],
    "reach of an operator": [r"$y = \partial_k g (a - b)$", r"$y = \det A B$"],
    "reach of a slash": [r"$m = a/2 (b + c)$", r"$V = 4/3 \pi r^3$", r"$k = 3/5 \times 10^6$"],
    "reach of a function": [r"$y = \sin{a \cos{b + c}}$", r"$y = \ln(a + b)^2$", r"$s = \nabla \mathbf{u}^T$"],
    "bracket after a name": [
        r"Take a constant function $f$: $q = f (a - b)$",
        r"We factor $f$: $q = f (a - b)$",
        r"Коэффициенты функции $f$ малы: $q = f (a - b)$",
        r"$y = \phi(a b)$",
        r"$K = 1$, $z = K(x - y)$",
        r"$K = 1$, $y = K(t - \tau)$",
        r"$x = \mathbf{h}^T[k] b$",
        r"$z = \sigma(w^\top x + b)$",
        r"$Q = 3$, $y = Q(0.1 R)$",
        r"$x(k) = q$, $y = x(k + 1) + q(k + 1)$",
    ],
    "argument": [
        r"$\gamma(v) = 1$, $\gamma = 2$, $y = \gamma (x - v t)$",
        r"$R = 1$, $r = R(2 \cos t, t)$",
        r"$S(T) = 1$, $S = 2$, $W = S (T^4 - T_0^4)$",
        r"$r = 1$, $u = r (\text{last line})$",
        r"$\gamma = 2$, $u = 2 \gamma (c, \dot x)$",
    ],
    "bracket after a formula": [
        r"$k = \frac{\partial f}{\partial x}(a)$",
        r"$y = 3.2(1)$",
        r"$y = F(x)[k + N]$",
        r"$y = (f + g)(x)$",
        r"\[ y = \frac{a}{b} \ (12) \]",
    ],
    "entries": [
        r"$N = [N_1 \, N_2 \, N_3]$",
        r"$\vec x = \binom{a}{b}$",
        r"\[ \begin{array}{cc} k & l \\ 2 & 0 \end{array} \]",
        r"$N = \{0\}$",
        r"$A = [a_{ij}]$",
    ],
    "double bars": [r"$R = R_1 || R_2 || R_3$", r"$k = \|a_{ij}\|$", r"$k = \det \|a\|$"],
}

# For each ground of each question in turn, a manuscript whose last formula is read on that ground alone.
GROUNDED = {
    "letters after a number": [
        r"$f = 1.5t$",
        r"$f = s^2 - 12 s$",
        r"$r$, $s = 1.5r$",
        r"$m$, $M = 2m$",
        r"$y = a + 1.5q$",
    ],
    "letters set off": [r"$p = \rho \, g$", r"$m$, $s$, $y = a \, \frac{m}{s}$"],
    "upright unit as a name": [r"$p = \text{C} / q$"],
    "after a unit": [r"$W = 5 \text{ N} \cdot l$", r"$s = 3 \, \text{m} \, t$"],
    "unit after a slash": [r"$v = 6/2 \text{ s} = w$"],
    "number after a name": [r"$q = \sigma 2 \pi r$"],
    "two signs": [r"$y = a \cdot -2$"],
    "range": [r"$y = 1 - 3 = -2$"],
    "comma": [r"$y = 0,25$"],
    "plus or minus": [r"$y = a \pm 5$", r"$y = \frac{1 \pm 3}{2}$"],
    "letters together": [r"$p$, $q$, $y = pq$", r"$\text{SG} = 1$"],
    "similarity number": [r"Prandtl has $P$, $r$, $Pr = 1$", r"$y = Gr / 2$"],
    "subscript with no braces": [r"$F = k_fx$"],
    "superscript": [r"$y = x^2$"],
    "d": [r"$d$, $s = d \, q$", r"$s = d^2q$"],
    "operator": [r"$r = 1 + D$, $s = D \tau$"],
    "word": [r"$y = \text{GDP} \, q$"],
    "dot or cross": [
        r"These are vectors: $y = 2 \times a$",
        r"$c = 2 \times a$, $y = a \times b$",
        r"$y = m \cdot g$",
        r"These are vectors: $a = 2$, $y = a \cdot b$",
        r"$\vec y = a \cdot \vec b$",
    ],
    "reach of an operator": [r"$q = \nabla \phi \, S$", r"$y = \det(A) B$"],
    "reach of a slash": [r"$y = a/b \, (c + 1)$", r"$y = E/kT$"],
    "bracket after a name": [
        r"$y = f \, (a - b)$",
        r"$y = f^2 (a - b)$",
        r"For a matrix, $y = H^T (a - b)$",
        r"$y = f (a b)_k$",
        r"$u(t) = 1$, $y = u (b - u)$",
        r"$q = 2$, $y = q (a - b)$",
        r"$y = q (T_2 - T_1)$",
    ],
    "argument": [
        r"$y = f(a + b, 2)$",
        r"$u = 1$, $y = u(x, t)$",
        r"$u = 1$, $y = u(x)$",
        r"$u(x) = 1$, $u = 1$, $y = u(x + h)$",
    ],
    "bracket after a formula": [
        r"$y = \frac{a}{b} (c)^2$",
        r"$y = \frac{a}{b} (c q)$",
        r"$y = \frac{1}{2}(12)$",
        r"$y = 2(x)$",
    ],
}

# A manuscript whose last formula the grammar itself declines, and words of the reason.
DECLINED = [
    (r"$K = 1$, $c = 2$, $Kc = u t / L$", "one name or a product"),
    (r"$m = 1$, $f = a Y_l^m$", "could be a power"),
    (r"$n = 1$, $f = a C_k^{n'}$", "could be a power"),
    (r"$\mu(x) = 1$, $\mu = 2$, $f = \mu(-a b)$", "product or a function"),
    (r"$T = 1$, $L = 2$, $x = 2 TL_{wall} + a$", "one name or a product"),
    (r"$x = a \beta_h^t + t$", "could be a power"),
    ("$y = " + "a + " * 501 + "1$", "limit of 500 factors"),
    (r"$w = 0110$", "may be a code"),
    (r"$y = 2 \cdot 10{-3}$", "a ^ may be missing"),
    (r"$y = \sum_{n > 0} a_n + b \sin n t$", "reaches"),
    (r"$y = \sum_{i=1}^n a_i + \frac{b_i}{2}$", "still bound"),
    (r"\begin{alignat}{3} x &+ y &+ z &= 1 \\ &+ y &+ z &= 2 \end{alignat}", "goes on from the last"),
    (r"$J = \sum_i a_i + b_i$", "reaches"),
    (r"$J = \int_A x + y \, dA$", "reaches"),
    (r"$[M] = A / m$", "dimension"),
    (r"$x \equiv 3 \mod 7$", "congruence"),
    (r"$F \sim_{h \to 0} 2$", "under a relation"),
    (r"$y = (G p)_i^n$", "limits"),
    (r"$y = R \; ^B p$", "before a symbol"),
    (r"$y = \cos n \pi x / L$", "slash is inside"),
    (r"$y = \ln a/b$", "slash is inside"),
    (r"$y = \cos\alpha L$", "argument of cos"),
    (r"$y = \cos[2](x)$", "physics package"),
    (r"$y = \max_s a(s) + s$", "reaches"),
    (r"$y = 5 \pm 2\%$", "uncertainty"),
    (r"$a = b \; c = d$", "one equation may end"),
    (r"$k_i, i = 0, \dots, n$", "which statement"),
    (r"$y = 1.47 \pm 3.2 \cdot 10^{-3}$", "power of ten"),
    (r"$M = a \to M \propto b$", "one chain"),
]


@pytest.fixture
def last(tmp_path):
    def passage(text):
        (tmp_path / "a.tex").write_text(text, encoding="utf-8")
        return read_manuscript(tmp_path / "a.tex").passages[-1]

    return passage


@pytest.mark.parametrize(("text", "meant"), SETTLED)
def test_the_manuscript_settles_the_meaning(last, text, meant):
    passage = last(text)
    assert passage.problem is None
    sides = [[member.expr for member in statement.members] for statement in passage.statements]
    shown = [[side if side.has(sp.Sum, sp.Integral, sp.Limit) else side.doit() for side in chain] for chain in sides]
    assert "; ".join(" = ".join(map(str, chain)) for chain in shown) == meant


@pytest.mark.parametrize(("text", "reason"), DECLINED)
def test_what_is_in_doubt_is_declined(last, text, reason):
    passage = last(text)
    assert reason in passage.problem.reason
    assert any(member.expr is None for statement in passage.statements for member in statement.members)


@pytest.mark.parametrize("rest", [", 95", " ± 0.1", "--$5$"])
def test_a_number_that_goes_on_in_the_text_is_not_cut_short(last, rest):
    cut, whole = last(f"With $p = 0${rest} we go on."), last("With $p = 0$, we go on.")
    assert ("may go on" in cut.problem.reason, cut.statements, whole.problem) == (True, [], None)


@pytest.mark.parametrize("name", QUESTIONS)
def test_an_open_question_declines_the_formula(last, name):
    assert OPEN[name]
    assert {text: last(text).problem.reason for text in OPEN[name]} == dict.fromkeys(OPEN[name], QUESTIONS[name].reason)


@pytest.mark.parametrize("name", [name for name, question in QUESTIONS.items() if question.grounds])
def test_each_ground_alone_lets_a_formula_be_read(last, monkeypatch, name):
    question = QUESTIONS[name]
    for ground, text in zip(question.grounds, GROUNDED[name], strict=True):
        monkeypatch.setitem(QUESTIONS, name, question)
        assert last(text).problem is None, text
        others = {key: test for key, test in question.grounds.items() if key != ground}
        monkeypatch.setitem(QUESTIONS, name, replace(question, grounds=others))
        assert getattr(last(text).problem, "reason", None) == question.reason, text


def test_an_escaped_bar_in_a_markdown_table_is_a_single_one(tmp_path):
    (tmp_path / "a.md").write_text("| a | b |\n|-|-|\n| $y = \\|x\\|$ | 1 |\n\n$y = \\|x\\|$", encoding="utf-8")
    passages = read_manuscript(tmp_path / "a.md").passages
    assert [str(passage.statements[0].members[1].expr) for passage in passages] == ["Abs(x)", "@norm(x)"]


UNITS_AFTER = {
    "K: then": "K",
    "мм. рт. ст. и": "mmHg",
    "г}&": "g",
    "c & далее": "s",
    r"~$\frac{\text{Н}\cdot\text{м}^2}{\text{кг}^2}$": "N*m^2/kg^2",
    r"\ensuremath{\,\text{GeV}}": "GeV",
    ". В ходе опыта": None,
    "с учётом трения": None,
    ", т. е. больше": None,
}


def test_a_unit_in_the_text_is_taken_up_and_a_word_is_not(tmp_path):
    (tmp_path / "a.tex").write_text(
        "\n\n".join(f"Найдено, что $x = 5${text}" for text in UNITS_AFTER), encoding="utf-8"
    )
    context = Context(read_manuscript(tmp_path / "a.tex"))
    assert dict(zip(UNITS_AFTER, map(context.unit_after, context.statements), strict=True)) == UNITS_AFTER
