import pytest

import symgrind
from symgrind.report.details import typeset_detail
from symgrind.report.markup import Markdown

paper = symgrind.Paper("details")
SYMBOLS = {name: paper.quantity(name, latex) for name, latex in {"depth": "t", "half_length": "L"}.items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("depth**2 - 1 is in m^2.5 but 3 is not.", r"$t^{2} - 1$ is in ${\mathrm{m}}^{2.5}$ but 3 is not."),
        ("the depth needs half_length.", "the depth needs $L$."),
        ("it breaks Max(depth, 1) >= 2; so", r"it breaks $\max(1,t) \geq 2$; so"),
        ("they differ by 1.2e10, not oo", r"they differ by $1.2\times 10^{10}$, not $\infty$"),
        (
            "Sum(depth, (depth, 1, half_length)) is in m but depth is in s",
            r"$\sum_{t = 1}^{L}t$ is in m but $t$ is in s",
        ),
        ("the form 0/0 (see row 2), and/or mpmath's well-known value", None),
    ],
)
def test_formulas_in_the_checkers_words_are_typeset_and_words_are_not(text, expected):
    assert Markdown(40)(typeset_detail(text, SYMBOLS)).replace("`", "") == (expected or text)
