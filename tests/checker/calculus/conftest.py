import pytest

from symgrind.checker.dispatch import decide
from symgrind.read.claims import read_problems


@pytest.fixture(scope="session")
def judge():
    """judge("claim ; condition ; condition") gives the result."""

    def result(text):
        claim, *where = text.split(" ; ")
        return decide(read_problems(claim, where)[0])

    return result
