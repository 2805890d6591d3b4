import pytest

import symgrind


@pytest.fixture(scope="module")
def paper(request):
    """The paper that the test module is named for."""
    return symgrind.load(request.path.stem.removeprefix("test_"))


@pytest.fixture(scope="module")
def results(paper):
    return symgrind.verify(paper)
