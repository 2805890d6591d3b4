"""Formulas in notes and in terminals, and the contrast of two forms."""

import pickle

import pytest
import sympy as sp

from symgrind import Paper
from symgrind.model import nodes
from symgrind.model.display import Hand
from symgrind.notation.difference import contrasted
from symgrind.notation.excerpts import excerpts
from symgrind.notation.formulas import typeset
from symgrind.notation.latex import latex
from symgrind.notation.linear import linear
from symgrind.notation.text import pieces_of, worded
from symgrind.read.plain import parse_expression


def box(text):
    return typeset(parse_expression(text))


@pytest.mark.parametrize(
    ("source", "plain"),
    [
        (r"so \(n_2^2 \le \ln y_1\)", "so n₂² ≤ ln y₁"),
        (r"\(\frac{a + b}{2c}\) and \(\sqrt{D_e}\)", "(a + b)/(2c) and √D_e"),
        (r"\(K_{різ} = 0{,}4\)", "K_різ = 0,4"),
        (r"$x_1$ costs $5", "$x_1$ costs $5"),
        (r"\(\input{secret}\) and \(x_{\) and \(", r"\(\input{secret}\) and \(x_{\) and \("),
    ],
)
def test_a_note_reads_as_unicode_and_what_cannot_be_set_stays_text(source, plain):
    assert worded(source) == plain
    assert (source == plain) == all(isinstance(piece, str) for piece in pieces_of(worded(source)))


def test_a_note_keeps_its_formulas_on_the_way_to_a_worker():
    words, formula = pickle.loads(pickle.dumps(worded(r"the radius \(R_u\)"))).pieces
    assert (words, latex(formula)) == ("the radius ", "R_{u}")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [("a/(b*c)", "a/(b·c)"), ("a/b*c", "(a/b)·c"), ("(a - b)/(c/d)", "(a − b)/(c/d)"), ("x**(a + 1)", "x^(a + 1)")],
)
def test_one_line_keeps_the_brackets_that_a_layout_does_not_need(formula, expected):
    assert linear(box(formula)) == expected


@pytest.mark.parametrize(
    ("printed", "corrected", "marks"),
    [
        ("sqrt(2)*k*n*sqrt(r)*a", "n*k*sqrt(2*r)*b", ["a", "b"]),
        ("h**(3/2)*a + 1", "h**1.5*b + 1", ["a", "b"]),
        ("a/b + c", "b/a + c", ["a", "b"]),
        ("sin(a)*b", "sin(b)*a", ["b"]),
        ("a - b", "b - a", ["b"]),
    ],
)
def test_only_what_changes_the_value_is_marked(printed, corrected, marks):
    def marked(form):
        return [linear(form)] if form.marked else [text for part in form.parts for text in marked(part)]

    found = [text for form in contrasted(box(printed), box(corrected)) for text in marked(form)]
    assert set(marks) <= set(found) <= {*marks, "−", "·"}


def test_both_forms_are_cut_down_alike():
    common = "a*b*c*d + e*f*g*h + i*j*k*l"
    forms = contrasted(box(f"{common} + m*n + p"), box(f"{common} + m*n*q + p"))
    assert [linear(form) for form in excerpts(*forms, 12)] == ["⋯ + m·n + p", "⋯ + m·n·q + p"]
    assert excerpts(*forms, 40) == forms


def test_the_order_of_matrices_is_marked_if_nothing_else_differs():
    printed, corrected = contrasted(box("a*b + c"), box("b*a + c"))
    assert [linear(item) for form in (printed, corrected) for item in form.items if item.marked] == list("abba")


def test_a_quantity_of_two_variables_has_partial_derivatives():
    paper = Paper("heat")
    u, x, t, w = map(paper.quantity, "uxtw")
    claims = [paper.assume(str(n), w, sp.Derivative(*pair)) for n, pair in enumerate([(u, t), (u, x), (x, t)])]
    assert [linear(Hand(claim)(claim.statement)) for claim in claims] == ["w = ∂u/∂t", "w = ∂u/∂x", "w = dx/dt"]


def test_matrices_and_complex_values_have_their_usual_signs():
    a, b, z = sp.Symbol("A", commutative=False), sp.Symbol("B", commutative=False), sp.Symbol("z")
    assert latex(typeset(nodes.transpose(a) * b**-1)) == r"A^{\mathrm{T}}B^{-1}"
    assert linear(typeset(nodes.det(nodes.Grid(2, 1, 0, z, 1)))) == "det([1, 0; z, 1])"
    assert latex(typeset(sp.conjugate(z))) == r"\overline{z}"
    assert linear(typeset(sp.re(z))) == "Re(z)"
