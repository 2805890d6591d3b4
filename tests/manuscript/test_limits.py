"""What is too large or too deep for the graph, a table or a Word file is left out, and the rest is still scanned."""

import pytest

from symgrind.manuscript.graph.tables import MAX_COLUMNS, MAX_ROWS
from symgrind.manuscript.graph.terms import MAX_NODES

STEP = "$$p = F / A$$ Hence $$F = 2 p A$$"  # a slip that must be found beside whatever is left out


def table(cells, heading="$a$", formula="a^2"):
    rows = "".join(f"| {a} | {area} |\n" for a, area in cells)
    return f"$$S = {formula}$$\n\n| {heading} | $S$ |\n|-|-|\n{rows}\n"


def squares(count):
    return [(f"{n}.000", f"{n * n}.0") for n in range(2, count + 2)]


def test_an_equation_past_the_limit_is_read_and_not_linked(scan):
    def status(terms):
        total = " + ".join(f"{n} x" for n in range(2, terms + 2))
        return scan(f"$$y = {total}$$ Hence $$y - ({total}) = 0$$").equations[-1].status

    assert (status(5), status(MAX_NODES // 3)) == ("follows", "unlinked")


def test_rows_and_columns_past_the_limits_are_not_checked(found):
    wrong = [("3.000", "19.0")]
    assert found(table(squares(MAX_ROWS - 2) + wrong)) == [(MAX_ROWS + 3, "table")]
    assert found(table(squares(MAX_ROWS) + wrong)) == []
    narrow = table(squares(5) + wrong)
    assert found(narrow) == [(10, "table")]
    assert found(narrow.replace("\n|", "\n" + "| - " * MAX_COLUMNS + "|")) == []


HOSTILE = {
    "deep brackets": "$$y = " + "(" * 500 + "x" + ")" * 500 + "$$ Hence $$x = y$$",
    "deep subscripts": "$$y = " + "x_{" * 500 + "1" + "}" * 500 + "$$",
    "a long sum": "$$y = " + "w + " * 1000 + "w$$",
    "a tower": "$$y = x^{9^{9^9}}$$ Hence $$2 y = 3 x^{9^{9^9}}$$",
    "a tower of values": "With $b = 99$, $$y = b^{b^{b^b}} = 5$$",
    "a high derivative": r"$$y = \sin x$$ Hence $$\frac{d^{99} y}{dx^{99}} = \cos x$$",
    "a long cell": table([*squares(5), ("9" * 50_000, "1.0")]),
    "a deep heading": table(squares(5), heading="$" + "{" * 19 + "a" + "}" * 19 + "$, " + "(" * 5000),
    "a tower in a table": table(squares(5), formula="a^{a^{a^{a^a}}}"),
}


@pytest.mark.parametrize("text", HOSTILE.values(), ids=HOSTILE)
def test_what_is_too_large_costs_only_itself(found, text):
    assert found(f"{STEP}\n\n# Next\n\n{text}") == [(1, "step")]


@pytest.mark.parametrize("use", [r"\[ p = F / A \] Hence \[ F = \a \]", r"\begin{tabular}{cc} $a$ & $\a$ \\ 1 & 2"])
def test_a_macro_that_calls_itself_is_refused_in_a_step_or_a_table(scan, use):
    assert "calls itself" in scan(r"\def\a{\a x}" + use, "a.tex").error
