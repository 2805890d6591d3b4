"""Notation with two meanings is read as the manuscript shows it to be meant, or is declined."""

import pytest
import sympy as sp

from symgrind.manuscript.parse.statements import read_manuscript

# A manuscript, and what its last formula is read as.
SETTLED = [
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
    (r"$T = 25^0 C$", "T = 25*degC"),
    (r"$p = f_\own{o} x$", "p = f_own_o*x"),
    (r"$c = a \rule{0pt}{9pt}$", "c = a"),
    (r"$U = \text{e}^4 n$", "U = e**4*n"),
]

# A manuscript whose last formula is declined, and words of the reason.
DECLINED = [
    (r"Take a constant function $f$: $q = f (a - b)$", "product or a function"),
    (r"We factor $f$: $q = f (a - b)$", "product or a function"),
    (r"Коэффициенты функции $f$ малы: $q = f (a - b)$", "product or a function"),
    (r"$P$, $g = \ddot x_i^P$", "power or a label"),
    (r"$c_6^1 = 1$, $c_6^2 = 3$", "power or a label"),
    (r"$w = p^{n+1} - p^n$", "power or a label"),
    (r"$T^{\mu\nu} = 0$", "tensor"),
    (r"$\sigma^T = E a$", "transpose"),
    (r"$H$, $H = Ho (1 + s)$", "one name or a product"),
    (r"$k = snl + 1$", "one name or a product"),
    (r"$A$, $H$, $AH = m / V$", "one name or a product"),
    (r"$K = J - K_hs$", "braces"),
    (r"$d = 2$, $s = \pi dq$", "differential"),
    (r"$q = a + bx + cy + d\mathbf{k}$", "differential"),
    (r"$\delta = 1$, $w = 2 \delta u$", "operator"),
    (r"$w = \Delta^2 y$", "operator"),
    (r"$y = \phi(a b)$", "product or a function"),
    (r"$K = 1$, $y = K(t - \tau)$", "product or a function"),
    (r"$f = \mathcal{L}^{-1}[F + G]$", "product or a function"),
    (r"$k = \frac{\partial f}{\partial x}(a)$", "argument of a function"),
    (r"These are vectors: $v = \omega \times r$", "vectors"),
    (r"$a = u \cdot \nabla T$", "vectors"),
    (r"$s = \nabla \mathbf{u}^T$", "reaches"),
    (r"$J = \sum_i a_i + b_i$", "reaches"),
    (r"$J = \int_A x + y \, dA$", "reaches"),
    (r"$K = 1/2mv^2$", "slash"),
    (r"$m = a/2 (b + c)$", "slash"),
    (r"$k = 1$, $f = 10k$", "unit or a factor"),
    (r"$y = g t^2 ~[m/s]$", "unit or a factor"),
    (r"$[M] = A / m$", "dimension"),
    (r"$N = [N_1 \, N_2 \, N_3]$", "row of entries"),
    (r"$\vec x = \binom{a}{b}$", "column"),
    (r"$n = \sin(90 - a)$", "degrees"),
    (r"$E \approx 0.4 - 0.5$", "range"),
    (r"$x \equiv 3 \mod 7$", "congruence"),
    (r"$F \sim_{h \to 0} 2$", "under a relation"),
    (r"$y = \sin{a \cos{b + c}}$", "braces print nothing"),
    (r"$y = \text{mean} \text{speed}$", "word"),
    (r"$y = (G p)_i^n$", "limits"),
    (r"$y = R \; ^B p$", "before a symbol"),
    (r"$m = 2 H_2O$", "chemical"),
    (r"$\gamma(v) = 1$, $\gamma = 2$, $y = \gamma (x - v t)$", "product or a function"),
    (r"$R = 1$, $r = R(2 \cos t, t)$", "product or a function"),
    (r"$x = \mathbf{h}^T[k] b$", "argument of a function"),
    (r"$y = \cos n \pi x / L$", "slash is inside"),
    (r"$y = \ln a/b$", "slash is inside"),
    (r"$y = \cos\alpha L$", "argument of cos"),
    (r"$y = \cos[2](x)$", "physics package"),
    (r"$y = \ln(a + b)^2$", "of its argument"),
    (r"$V = 4/3 \pi r^3$", "slash"),
    (r"$t = 1/5 \text{ s}$", "slash"),
    (r"$y = \det A B$", "reaches"),
    (r"$y = \max_s a(s) + s$", "reaches"),
    (r"$u = \mathrm{Re}\, h$", "real part"),
    (r"$P$, $r$, $s = Pr / t$", "one name or a product"),
    (r"$S = кх$", "one name or a product"),
    (r"$i=1,2$", "decimal or a list"),
    (r"$\mu = 1$, $C = [0.6 \pm 0.1] \mu A$", "unit or a factor"),
    (r"$L_f h = 0$", "Lie derivative"),
    (r"For a matrix, $J = x' P x$", "transpose"),
    (r"$y = e^-x$", "whole exponent"),
    (r"$y = (P* + E) R$", "star"),
    (r"$R = R_1 || R_2 || R_3$", "parallel"),
    (r"$y = \frac{a}{b} \, kg$", "unit or a factor"),
    (r"$F = 2 \mathrm{m} g$", "unit or a factor"),
    (r"$k = 2 \text{ см} \cdot c$", "unit or a factor"),
    (r"$y = 5 \pm 2\%$", "uncertainty"),
    (r"$d = (30 \pm 10) \text{ mm}$", "two values"),
    (r"$y = 3.2(1)$", "uncertainty"),
    (r"$y = 1,250 x$", "thousands"),
    (r"$y = 29~\text{mod}~7$", "between two numbers"),
    (r"$y = a\,4$", "index"),
    (r"\[ y = \frac{a}{b} \ (12) \]", "equation's number"),
    (r"\[ a \quad b \]", "another formula"),
    (r"$a = b \; c = d$", "one equation may end"),
    (r"$k_i, i = 0, \dots, n$", "which statement"),
    (r"\[ \begin{array}{cc} k & l \\ 2 & 0 \end{array} \]", "table"),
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


def test_a_number_that_goes_on_in_the_text_is_not_cut_short(last):
    cut, whole = last("With $p = 0$, 95 we go on."), last("With $p = 0$, we go on.")
    assert ("may go on" in cut.problem.reason, cut.statements, whole.problem) == (True, [], None)
