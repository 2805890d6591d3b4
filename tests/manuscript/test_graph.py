"""Links between equations. Each wrong form is a step of a textbook, with one slip."""

import pytest
import sympy as sp

from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.screening import holds_on
from symgrind.manuscript.page import page

# The step, a text with a gap in its last line, what is wrong in the gap, and what is right.
STEPS = [
    ("substitute", "$$F = m a$$\n$$a = v / t$$\nSubstituting, $$F = m v @ t$$", r"\cdot", "/"),
    ("solve", "$$1/f = 1/u + 1/v$$\nSolving for the image, $$v = \\frac{u f}{u @ f}$$", "+", "-"),
    ("solve", "$$h = g t^2 / 2$$\nЗвідки $$t = \\sqrt{@ h / g}$$", "4", "2"),
    ("rearrange", "\\begin{align} a x + b y &= c x \\\\\n b y &= (c @ a) x \\end{align}", "+", "-"),
    ("solve", "$$0 = a - b + k (c - d)$$\nHence $$k = \\frac{a - b}{d @ c}$$", "+", "-"),
    ("rearrange", "$$0 = a - (b - k c) x + k y$$\nThis gives $$0 = a - b x @ k c x + k y$$", "-", "+"),
    (
        "rearrange",
        "\\begin{align} a &= u v \\\\ p x &= q y \\end{align}"
        "\\begin{align} a - u v &= 0 \\\\\n p x @ q y &= 0 \\end{align}",
        "",
        "-",
    ),
    ("", "\nIn complex form $$e^{j @ x} = \\cos(k x) + j \\sin(k x)$$", "", "k"),
    ("substitute", "$$v = w r$$ $$K = (J w^2 + m v^2) / 2$$\nHence $$K = (J w^2 + m (w r)^@) / 2$$", "3", "2"),
    ("differentiate", "$$x = A \\sin(\\omega t)$$\nHence $$\\ddot x = @ A \\omega^2 \\sin(\\omega t)$$", "", "-"),
    ("differentiate", "$$p V = R T$$\nThis gives $$dp / p @ dV / V = dT / T$$", "-", "+"),
    ("integrate", "$$\\dot y + 3 y = 6 t$$\nIts solution is $$y = 2 t @ \\frac{2}{3}$$", "+", "-"),
    ("take a point", "$$s(t) = 5 t^2 + 2 t$$\n$$s(3) = @$$", "49", "51"),
    ("take a case", "$$E = m v^2 / 2 + m g h \\tag{1}$$\nBy (1), $$E_1 = m v_1^@ / 2 + m g h_1$$", "3", "2"),
    ("put in numbers", "With $m = 4$ kg and $v = 3$ m/s,\n$$E = \\frac{m v^2}{2} = @ \\text{ J}$$", "24", "18"),
    ("put in numbers", "$$s = v t$$ где $v = 12$ м/с; $t = 7$ с. Тогда\n$$s = 12 \\cdot @$$", "9", "7"),
    ("", "\n$$z = \\frac{1}{1 + i b} = \\frac{1 - i b}{1 @ b^2}$$ in complex form", "-", "+"),
    ("", "\n$$S = \\sum_{k=1}^n (x_k + c) = \\sum_{k=1}^n x_k @ n c$$", "-", "+"),
    (
        "",
        "\n" + r"$$Y = (\bm A + \bm B)^T \bm C = \bm A^T \bm C @ \bm B^T \bm C$$",
        "-",
        "+",
    ),
]


@pytest.mark.parametrize(("step", "text", "wrong", "right"), STEPS, ids=[f"{s[0]}{n}" for n, s in enumerate(STEPS)])
def test_a_right_step_is_linked_and_a_wrong_one_is_found(scan, step, text, wrong, right):
    last = text.count("\n") + 1
    assert [finding.origin.line for finding in scan(text.replace("@", wrong)).findings] == [last]
    mended = scan(text.replace("@", right))
    equation = mended.equations[-1]
    assert (mended.findings, equation.status, equation.step or "") == ((), "follows" if step else "holds", step)


CARRIED = r"""\begin{equation} I = \frac{b h^3}{12} \label{i} \end{equation}
\begin{equation} W = \frac{2 I}{h} \label{w} \end{equation}
Putting \eqref{i} into \eqref{w}, \begin{equation} W = \frac{b\,h^2}{3} \end{equation}
so that \begin{equation} b = \frac{3 W}{h^2} \end{equation}
"""


def test_a_finding_names_its_premises_its_repair_and_its_heirs(scan):
    result = scan(CARRIED, "a.tex")
    [finding] = result.findings
    assert (finding.equation, finding.repair) == ("3", r"W = \frac{b\,h^2}{6}")
    assert [[origin.line for origin in origins] for origins in (finding.premises, finding.heirs)] == [[1, 2], [4]]
    listed = result.as_json(why=False)["equations"]
    assert [(entry["number"], entry["status"]) for entry in listed] == [
        ("1", "premise"),
        ("2", "premise"),
        ("3", "wrong"),
        ("4", "follows"),
    ]
    assert scan(CARRIED, "a.tex") == result


def test_a_premise_that_is_itself_unconfirmed_is_named_as_the_other_suspect(scan):
    text = "@ $$s = u + f (s + w) \\tag{1}$$ Solving (1), $$s = \\frac{u - f w}{1 - f}$$"
    messages = [scan(text.replace("@", words)).findings[0].message for words in ("Hence", "The law is")]
    assert ["or else (1) is to be s = u + f (s - w)" in message for message in messages] == [True, False]


def test_the_premise_is_blamed_if_it_comes_from_unconfirmed_working_and_the_conclusion_is_used(scan):
    text = r"""$$u = f (q - r) = f (s + w) \tag{1}$$ $$s = v + u \tag{2}$$ Putting (1) into (2),
    $$s = v + f (s + w) \tag{3}$$ Solving (3),
    $$s = \frac{v - f w}{1 - f} \tag{4}$$"""
    [alone] = scan(text).findings
    [used] = scan(text + r" By (4), $$s (1 - f) + f w = v$$").findings
    assert (alone.equation, used.equation, used.repair) == ("4", "3", "s = v + f (s - w)")


def test_a_wrong_number_is_found_under_a_root_that_is_seldom_real(found):
    text = "$$r = \\sqrt{b^2 - 9 m k} / m$$\nHence $$m r = \\sqrt{b^2 - @ m k}$$"
    assert (found(text.replace("@", "8")), found(text.replace("@", "9"))) == ([(2, "step")], [])


def test_a_later_equation_that_rests_on_the_mended_form_makes_a_query_a_finding(scan):
    text = "$$q = k A / L$$ The wall is thin.\n$$L = 2 k A / q$$"
    assert ([query.origin.line for query in scan(text).queries], scan(text).findings) == ([2], ())
    assert [f.origin.line for f in scan(text + " Hence\n$$L / A = k / q$$").findings] == [2]


def test_a_twin_is_a_slip_if_the_next_step_needs_its_mended_form_and_nothing_uses_it(scan):
    text = "$$q = h (T - U)$$ At the other wall,\n$$q = h (T + U)$$ Hence\n$$h = q / (T - U)$$"
    [finding] = scan(text).findings
    assert (finding.origin.line, finding.message.endswith("line 3 rests on the mended form")) == (2, True)
    assert scan(text + " and $$h = q / (T + U)$$").findings == ()


@pytest.mark.parametrize(
    ("formula", "right", "wrong"),
    [(r"m a = F - c v @ k (x - L) + m g \sin b", "-", "+"), (r"w = \sqrt{g \cdot h \cdot (k^2 + l^@)}", "2", "3")],
)
def test_a_long_formula_that_is_printed_again_must_be_the_same(found, formula, right, wrong):
    def summary(gap, words=""):
        between = "$p = 1$, $q = 2$, $r = 3$, $s = 4$.\n# Summary\n"
        return found(f"$${formula.replace('@', right)}$$ {between}{words} $${formula.replace('@', gap)}$$")

    assert (summary(wrong), summary(right), summary(wrong, "In the opposite case")) == ([(3, "step")], [], [])


def test_a_long_formula_that_all_but_follows_from_distant_ones_is_a_slip(found):
    premises = r"$$m a = F - c v - k x + m g \sin b$$ $$x = y - L$$ $p = 1$, $q = 2$, $r = 3$, $s = 4$."
    text = premises + "\n# Summary\n" + r"@ $$m a = F - c v - k (y + L) + m g \sin b$$"
    leads = "", "In the opposite case", "Liegt der Anschlag auf der anderen Seite, kehrt sich dieses Glied um. " * 6
    assert [found(text.replace("@", words)) for words in leads] == [[(3, "step")], [], []]


def test_a_formula_that_is_printed_twice_outvotes_a_third_printing(found):
    def notes(*signs, words=""):
        return found("".join(f"# Part\n{words} $$q = h A (T {sign} U)$$\n" for sign in signs))

    assert notes("-", "-", "+") == [(6, "step")]
    assert notes("-", "+") == notes("-", "-", "+", "+") == notes("-", "-", "+", words="In this other case") == []


def test_a_zero_that_makes_both_sides_vanish_links_nothing():
    a, b, c, x, y = sp.symbols("a b c x y", positive=True)
    plan = [(Fact(a, sp.S.Zero, None, 0), "a"), (Fact(x, a + sp.Rational(1, 10**15), None, 0), "x")]
    assert holds_on(Fact(x * b, x * c * y, None, 0), plan) is None


# The step, a text with a gap, what links its last equation, and what does not.
ANNOUNCED = [
    ("take a limit", r"$$t = k n (r^{1/n} - 1)$$ As $n \to \infty$, $$t = k @ r$$", r"\ln", r"\sin"),
    ("take a limit", r"$$x = v (1 - e^{-b t}) / b$$ @ $$x = v t$$", "In the limit of no drag,", "For a puck,"),
    ("take an extremum", "$$C = a / v + b v^2$$ The cost is @ where $$v^3 = a / (2 b)$$", "minimal", "taken"),
    ("take an extremum", "$$C = a / v + b v^2$$ At the minimum, $$v^3 = a / (@ b)$$", "2", "3"),
    ("reverse a sign", r"$$s = k \tan(a - b)$$ The rake is @. $$s = k \tan(a + b)$$", "negative", "worn"),
    ("rename", r"$$y = F / (c_w L_w) \tag{1}$$ The tool sags. @ $$F = y c_t L_t$$", "By (1),", "And"),
    ("rename", r"$$F_{тр} = f N$$ $$N = m g$$ Тогда $$F_{@} = f m g$$", "mp", "k"),
    ("rename", r"$$A = b D_{shaft}$$ $$p = F / A$$ So $$F = p b D_{@}$$", "sh", "2"),
    ("rename", r"$$C = a / v + b v$$ The best is $v_{opt} = \sqrt{a / b}$: $$C_{min} = @ \sqrt{a b}$$", "2", "3"),
    ("take parts", r"$$t = t_1 + t_2 = k (a / u + b^2 / w)$$ $$t_2 w = k @$$", "b^2", "a"),
    ("substitute", r"$$c = k u$$ $$t = t_1 + t_2 = a / u + b / u = @ (a + b) / c$$", "k", "m"),
    ("solve", r"$$(t - r)^{5/2} = K / c - s$$ Hence $$r = t - (K / c - s)^{@}$$", "2/5", "3/7"),
    (
        "take a case",
        r"$$y = a + (y_0 - a) e^{-k t} \tag{1}$$ By (1) with $y_0 = @$, $$y_2 = a_2 + (b - a_2) e^{-k t_2}$$",
        "b",
        "c",
    ),
]


@pytest.mark.parametrize(("step", "text", "right", "other"), ANNOUNCED, ids=range(len(ANNOUNCED)))
def test_a_step_that_changes_its_premise_is_linked_only_if_it_is_announced_and_right(scan, step, text, right, other):
    linked, unlinked = (scan(text.replace("@", gap)).equations[-1] for gap in (right, other))
    assert (linked.status, linked.step, unlinked.status == "follows") == ("follows", step, False)


def test_two_cases_that_agree_only_where_two_symbols_are_equal_prove_nothing():
    s, u, y, y_0, y_1 = sp.symbols("s u y y_0 y_1", positive=True)
    law, target = Fact(s, u + y, None, 0), Fact((y_0 - y_1) * s + u, u, None, 1)
    cases = [(law.made(s, u + case, "take a case"), case.name) for case in (y_0, y_1)]
    stated = [(Fact(fact.lhs, fact.rhs, None, 0), name) for fact, name in cases]
    assert (holds_on(target, cases), holds_on(target, stated)) == (None, True)


INNOCENT = [
    r"$$H(x) = \frac{x - m}{1 - m x}$$ Hence $$H(z) = \frac{1 - m z}{z - m}$$",
    r"$$b = a \cos(t / 2)$$ Hence $$dS = d(\pi b^2) = \frac{\pi a^2}{2} \sin t \, dt$$",
    r"$$\begin{cases} m u + k x = 2 F \\ m u = 2 F + k x \end{cases}$$",
    r"$$q^2 = q$$ Hence $$\dot q q + q \dot q = \dot q$$",
    r"$$m_1 \vec g + \vec T = m_1 \vec a$$ $$T = m_1 (a + g)$$ Then "
    r"$$m_2 \vec g + \vec T = m_2 \vec a \Rightarrow T - m_2 g = -m_2 a$$",
    r"$$x = v t \tag{1}$$ $$v = a t \tag{2}$$ We cannot use (1) with (2). The distance is $$x = a t^2 / 2$$",
    r"With $T = 390$ K, $$T_c = \frac{4}{27} T = 60 \text{ K}$$",
    r"With $a = 1.623$, $b = 1.608$, $$D = a - b = 0.015$$ The catalogue has $$D = a - b = 0.0266$$",
    r"$$v = u + w$$ and upstream we get $$v = u - w$$",
    r"$$x^2 = a b$$ Hence $$x = \sqrt{a b}$$ or $$x = -\sqrt{a b}$$",
    "## Disc\n$$J = m r^2 / 2$$\n## Ring\nHere we obtain $$m = J / r^2$$",
    r"$$R = r + 2 s$$ Neglecting the leads, this gives $$R = r$$",
    r"$$a = \sqrt{\pi} b$$ Hence $$b = 0.564 a$$",
    r"$$\begin{cases} a x + b y = c \\ a x - b y = c \end{cases}$$",
    r"$$\bm i \bm j  = \bm k $$ $$\bm j \bm i  = -\bm k $$ so $$\bm k \bm i  = \bm j $$",
    r"$$p V = \text{const}$$ $$p = R T / V$$ Hence $$2 T = \text{const}$$",
    r"$$K = \cot(a - b)$$ Hence $$y = \frac{\sqrt{1 + K^2}}{K} = \sqrt{\tan^2(a - b) + 1}$$",
    r"With $D = 400$ and $n = 1500$, $$v = \pi D n = 31.4 \text{ m/s}$$",
    r"With $F = 2$ N the sag is small. With $F = 5$ N, and $c = 4$ N/m, it is not; before, $$y = F / c = 0.5$$",
    r"$$F = c y$$ where $F$ is the force per unit width, $c$ is the pressure and $y$ is the length.",
    r"$$Q = U + W$$ $$U = 0$$ $$Q = W$$ Sealed. $$U = Q$$ $$W = -U$$",
    r"$$G = \frac{y}{x} = \frac{k}{s T}$$ Swapped wires. $$G = \frac{y}{x} = -\frac{k}{s T}$$",
    r"$$f = A r^n e^{-b r}$$ The bell is $$f = A r^n e^{-b r^2}$$",
    r"$$g = K m / r^2$$ Here $$g = K m / r_0^2$$ We find $$\frac{1}{3} K m / r_0^2 = K m / r^2$$",
    r"$$a = h + d \quad h < 1$$ Hence $$h = a + d \quad \text{for } h > 1$$",
    r"$$P = \frac{dW}{dt}$$ $$W = \int_{r(t_0)}^{r(t_1)} F dr$$ Hence $$P = F \dot r$$",
    r"$$P(A) = 1 - P(A^c)$$ Then $P(B) = 1 - P(B^c) = 1 - 1/8 = 7/8$.",
    r"$$dm = \mu \, dx$$ where $m$ is the mass, $x$ is the distance and $\mu$ is the linear mass density.",
    r"Then $a - b = n$ and $a + b = n$. The plane is $$2 x - 2 y + z = 1$$ $$x / 2 = -y / 2 = z - 1$$",
    r"$$m \dot v = -k v$$ In fast flow, $$m \dot v = -k v^2$$",
    r"$$c / x^{1/2} = a / x^{1/2} + k x^{3/2}$$ Hence $$\frac{d(c / x^{1/2})}{dx} = -\frac{a}{2 x^{3/2}} + "
    r"\frac{3}{2} k x^{1/2}$$",
    r"$$m g + N = m w$$ $p = 1$, $q = 2$, $r = 3$, $s = 4$, $u = 5$. $$a = w$$ Hence $$m g - N = m a$$",
    r"$$\dot v + k v / m = g$$ With the other law of drag instead, $$\dot v + k v^2 / m = g$$",
    r"$$a + d + e = b$$ Hence $$r = \frac{|d + e|}{a} = \frac{|d + e|}{|d + e| + b}$$",
    r"A tank has a volume $V$. $$V \dot c = q c - V k_A c$$ $$V \dot b = q b - V k_B b$$",
    r"Bytes lie in a Galois field, GF(4). Add them. $$s = (x^2 + x + 1) + (x + 1) = x^2$$",
]


@pytest.mark.parametrize("text", INNOCENT, ids=range(len(INNOCENT)))
def test_what_only_looks_like_a_slip_is_no_finding(found, text):
    assert found(text) == []


def test_equations_that_agree_only_at_zero_prove_nothing(scan):
    assert scan("$$s = a + b$$ $$s = a - b$$ Hence $$s = a + 7 b$$").equations[-1].status == "unlinked"


@pytest.mark.parametrize(
    "text",
    [
        r"$$P = F v@$$ where $P$ is the power, $F$ is the cutting force and $v$ is the velocity of the tool.",
        r"$$P = F \cdot V@$$ де $P$ – потужність; $F$ – сила різання; $V$ – швидкість круга.",
        r"A sphere of radius $R$ holds $$U = B^2 R - B_0^2 R_0@$$",
    ],
)
def test_dimensions_come_from_words(found, text):
    assert (found(text.replace("@", "^2")), found(text.replace("@", ""))) == ([(1, "dimensions")], [])


def test_dimensions_come_from_other_equations(scan):
    text = r"""The mass $m$ moves at a velocity $v$ through a distance $s$ in a time $t$.
    $$q = m v / t$$ and in the bend $$q = m v@ / s$$"""
    [finding] = scan(text.replace("@", "")).findings
    assert "q: in N, as in the equation on line 2" in finding.message
    assert scan(text.replace("@", "^2")).findings == ()


@pytest.mark.parametrize("between", ["=", "$$ For numbers, $$v ="])
def test_a_formula_for_numbers_keeps_its_powers(found, between):
    text = rf"$$v = \frac{{a p^2 r}}{{\eta L}} {between} 3.2 \, p_5^@ r_3 L_2^{{-1}} \text{{ m/s}}$$"
    assert (found(text.replace("@", "3")), found(text.replace("@", "2"))) == ([(1, "step")], [])


def test_one_cell_of_a_computed_table_is_found_and_a_measured_column_is_not(found):
    table = (
        "$$A = a^2$$\n\n| $a$, mm | $A$, mm² |\n|-|-|\n| 2 | 4.0 |\n| 3 | {} |\n| 4 | {} |\n| 5 | 25.0 |\n| 6 | 36.0 |"
    )
    assert (found(table.format("9.0", "18.0")), found(table.format("9.5", "18.0"))) == ([(7, "table")], [])


def test_the_page_has_each_equation_its_premises_and_no_markup_of_the_authors(scan):
    text = page(scan(CARRIED + r"\[ x = \text{<script>} \]", "a.tex"))
    assert (text.count("<article"), text.count('class="fails"'), "<script>" in text) == (5, 2, False)
    assert "<strong>Finding.</strong> <math" in text
    assert 'From\n<a href="#e2">(3)</a>: solve.' in text
