"""What an export tells its user."""

import pytest

from symgrind import InputError, Paper
from symgrind.library.paper import contents_of


@pytest.fixture
def paper():
    paper = Paper("cut")
    stock, rest = (paper.quantity(name, unit="mm", domain="positive") for name in ("stock", "rest"))
    paper.quantity("width", unit="mm")
    paper.assume("1", paper.quantity("cut", unit="mm"), stock - rest)
    return paper


def test_a_need_may_name_the_result_and_an_example_is_in_the_declared_units(paper):
    example = {paper.symbol("rest"): "0,5", paper.symbol("stock"): 2}
    paper.export("cut", "eq1", needs={"more is left than there was": "cut >= 0"}, example=example)
    (export,) = contents_of(paper).exports
    assert [(name.name, float(value)) for name, value in export.example] == [("stock", 0.002), ("rest", 0.0005)]
    assert paper.function("cut")(3, 1) == 2
    with pytest.raises(ValueError, match="more is left"):
        paper.function("cut")(1, 3)


def test_an_example_that_lacks_a_value_and_a_need_on_a_stranger_are_refused(paper):
    paper.export("one", "eq1", example={paper.symbol("stock"): 2})
    paper.export("two", "eq1", needs={"too wide": "width < stock"})
    with pytest.raises(InputError, match="gives no value for rest"):
        contents_of(paper).exports[0]
    with pytest.raises(InputError, match="condition on width"):
        contents_of(paper).exports[1]
