"""Notation with two meanings is read as the manuscript shows it to be meant, or is declined."""

import pytest
import sympy as sp

from symgrind.manuscript.parse.statements import read_manuscript

# A manuscript, and what its last formula is read as.
SETTLED = [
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
]

# A manuscript whose last formula is declined, and words of the reason.
DECLINED = [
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
