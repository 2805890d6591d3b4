from sympy import Matrix, eye

import symgrind as sg


def derived(step):
    paper = sg.Paper("matrices")
    paper.derive("1", paper.quantity("y"), 0, by=step)
    return sg.verify(paper)["eq1"]


def test_a_product_shows_each_factor_though_two_are_equal():
    row, swap, column = Matrix([[1, 0]]), Matrix([[0, 1], [1, 0]]), Matrix([0, 1])
    result = derived(sg.component(sg.multiply(row, swap, swap, column), 0))
    assert result.verdict == "proved"
    assert [line.formula for line in result.lines[:4]] == [row, swap, swap, column]


def test_factors_that_do_not_fit_are_named_by_shape():
    result = derived(sg.multiply(Matrix([1, 2]), Matrix([3, 4, 5])))
    assert result.verdict == "undecided"
    assert "2x1, 3x1" in result.printed.detail


def test_a_square_matrix_is_no_vector_of_a_triple_product():
    assert derived(sg.triple_product(eye(3), eye(3), eye(3))).verdict == "undecided"
