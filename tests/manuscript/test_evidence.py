"""A failure is a finding only with evidence. Each pair differs in that evidence alone."""

import pytest

from symgrind.manuscript.doubts import Doubt

PROSE = "The rim is thin, and it is kept cold by a stream of water that runs through a jacket of brass. " * 3
STARRED = r"$y = 2 * (a + b) = 2 * a + 3 * b$"
SUMS = "$2 + 3 = 1$, $4 + 3 = 2$, $3 + 3 = 1$, $2 + 4 = 1$, $4 + 4 = 3$"
LAW = r"$$p = F / A \tag{1}$$"

# The doubt, a text that has only a query, and one that has a finding.
PAIRS = {
    "a sign that a true link vouches for": (Doubt.UNVOUCHED, STARRED, STARRED + r" and $z = 3 * (a + 1) = 3 * a + 3$"),
    "a bracket that may hold an argument": (
        Doubt.UNVOUCHED,
        r"$y = (a + b)^2 - b (2 a) = a^2 + a b + b^2$",
        r"$y = (a + b)^2 - 2 a b = a^2 + a b + b^2$",
    ),
    "a bracket around a side": (Doubt.UNVOUCHED, r"$(\frac{2}{7}) = 1$", r"$\frac{2}{7} = 1$"),
    "a square bracket around a number": (Doubt.UNVOUCHED, r"$[2] = \frac{1}{3}$", r"$2 = \frac{1}{3}$"),
    "ones and zeros": (Doubt.UNVOUCHED, r"$1.1 \cdot 2^2 = 6$", r"$1.2 \cdot 2^2 = 7$"),
    "a result without its sign": (Doubt.MAGNITUDE, r"$a = (0 - 3^2) / 2 = 4.5$", r"$a = (0 - 3^2) / 2 = 5.5$"),
    "a working after a result": (Doubt.RUNNING, r"$t = 900 = 900 / 20$", r"$t = 900 / 20 = 900$"),
    "a comparison": (Doubt.APPROXIMATION, r"$7.1 \cdot 10^6 \approx 2^{23}$", r"$2^{23} \approx 7.1 \cdot 10^6$"),
    "an order of magnitude": (Doubt.APPROXIMATION, r"$n \sim 85^2 / 5 = 1200$", r"$n = 85^2 / 5 = 1200$"),
    "squares that vanish": (
        Doubt.CONDITION,
        r"$$a^2 + c = b^2 + c \tag{1}$$ By (1), $$a^2 + b^2 = 0$$",
        r"$$a^2 + c = b^2 + c \tag{1}$$ By (1), $$a^2 - 2 b^2 = 0$$",
    ),
    "a rounded input": (Doubt.ROUNDED_INPUT, r"$T = 0.7 / 0.00215 = 341$", r"$T = 0.7 / 0.00215 = 431$"),
    "digits that are carried": (Doubt.ROUNDED_INPUT, r"$8.31 \cdot 80 = 662$", r"$8.31 \cdot 80 = 646$"),
    "an arithmetic of its own": (Doubt.CONVENTION, SUMS, SUMS + ", $2 + 2 = 4$" * 5),
    "a series put in": (
        Doubt.APPROXIMATION,
        r"$y = 3 \ln(1 + x) = 3 x - 3 x^2 / 2 + x^3 = x (3 - 3 x / 2 + x^2)$",
        r"$y = 3 (1 + x) = 3 x - 3 x^2 / 2 + x^3 = x (3 - 3 x / 2 + x^2)$",
    ),
    "a claim across much prose": (
        Doubt.NO_STEP_CLAIMED,
        LAW + PROSE + "Hence $$F = 2 p A$$",
        LAW + PROSE + "By (1), $$F = 2 p A$$",
    ),
    "a formula in running text": (
        Doubt.OTHER_CASE,
        LAW + PROSE[:96] + "Hence $F = 2 p A$.",
        LAW + PROSE[:96] + "Hence $$F = 2 p A$$",
    ),
    "an unlikely number": (Doubt.LARGE_EDIT, LAW + "Hence $$F = 12 p A$$", LAW + "Hence $$F = 3 p A$$"),
    "another symbol": (
        Doubt.LARGE_EDIT,
        r"$$k = a / b + c^2 / d + 1 \tag{1}$$ Hence $$k b d = a d + c^2 b + b c$$",
        r"$$k = a / b + c^2 / d + 1 \tag{1}$$ By (1), $$k b d = a d + c^2 b + b c$$",
    ),
    "a mistake that is shown": (
        Doubt.DENIED,
        LAW + "Hence $$F = 2 p A$$ Can you find the mistake?",
        LAW + "Hence $$F = 2 p A$$ Can you find the load?",
    ),
}


@pytest.mark.parametrize(("doubt", "without", "evident"), PAIRS.values(), ids=PAIRS)
def test_without_evidence_a_failure_is_a_query(scan, doubt, without, evident):
    result = scan(without)
    assert (result.findings, {query.doubt for query in result.queries}) == ((), {doubt})
    assert scan(evident).findings


# A text that is right in its own notation, and one like it that is wrong.
NEIGHBOURS = {
    "a length that depends on its components": (
        r"$\frac{\partial}{\partial q_1} (q_1 |\mathbf{q}|) = |\mathbf{q}| + q_1^2 / |\mathbf{q}|$",
        r"$\frac{\partial}{\partial q_1} (q_1 k) = k + q_1^2 / k$",
    ),
    "cycles and radians": (r"$60\,\text{Hz} = 377\,\text{rad/s}$", r"$60\,\text{Hz} = 277\,\text{rad/s}$"),
    "a rate of rotation": (
        r"$c = 2\Omega\cos(\pi/3) = 7.3 \cdot 10^{-5}\,\text{s}^{-1}$",
        r"$c = 2\,\Omega \cdot \cos(\pi/3) = 7.3 \cdot 10^{-5}\,\text{s}^{-1}$",
    ),
    "a principal value": (r"$\int_{-2}^{2} \frac{1}{x^3} dx = 0$", r"$\int_{-2}^{2} \frac{1}{x^2} dx = -1$"),
    "a condition in a macro": (r"$$\Mean{N \if K=k} = 4k = 3k + k$$", r"$$N = k = 4k = 3k + 2k$$"),
    "a letter that a bar binds": (
        r"$\left. G(s) \right|_{s=0} = 1 + 0 = \left. \frac{1}{(5s + 1)(s + 1)} \right|_{s=0} = 1$",
        r"$\left. G(s) \right|_{s=0} = 1 + 0 = \left. \frac{1}{(5s + 1)(s + 1)} \right|_{s=0} = 7$",
    ),
    "next to nothing": (r"$p = e^{-40} \approx 0$", r"$p = e^{-4} \approx 0.18$"),
    "answers in a list": (
        r"\begin{solution} Hoop: $J = \frac{m R^2 w}{2 c}$, ball: $J = \frac{m R^2 w}{3 c}$ \end{solution}",
        r"Hoop: $J = \frac{m R^2 w}{2 c}$, hence $J = \frac{m R^2 w}{3 c}$",
    ),
    "a value that is chosen later": (
        r"$a = 7$ $$s = a h = 7 \cdot 0.35$$ where $b = 2$. " + PROSE + "We now take $h = 0.65$.",
        r"$a = 7$ $$s = a h = 7 \cdot 0.35$$ where $b = 2$ and $h = 0.65$.",
    ),
    "another quadrant": (r"$\arctan(-3/4) = 143.1^\circ$", r"$\arctan(-3/4) = 134.1^\circ$"),
    "a density of a line": (
        r"The mass density $w$, the length $L$ and the mass $m$ have $$m = w L$$",
        r"The mass density $\rho$, the length $L$ and the mass $m$ have $$m = \rho L$$",
    ),
    "a derivative in two braces": (r"$\diff[2]{(t^3)}{t} = 6t$", r"$\diff{(t^3)}{t} = 6t$"),
}


@pytest.mark.parametrize(("right", "wrong"), NEIGHBOURS.values(), ids=NEIGHBOURS)
def test_other_notation_is_no_mistake(found, right, wrong):
    assert (found(right), len(found(wrong))) == ([], 1)


def test_a_label_in_a_role_may_have_escapes(found):
    text = ".. math::\n   :label: heat_in\n\n   q = a\n\nSee :eq:`heat\\_@`.\n"
    assert [found(text.replace("@", end), "a.rst") for end in ("in", "out")] == [[], [(6, "reference")]]


def test_a_number_is_missing_only_from_a_whole_series(found):
    text = r"$$a = b \tag{1}$$ $$c = d \tag{@}$$ By Eq. (7), and again by Eq. (7), it is so."
    assert (found(text.replace("@", "2")), found(text.replace("@", "3"))) == ([(1, "reference")], [])
