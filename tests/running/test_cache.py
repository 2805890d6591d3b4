import pytest

import symgrind
from symgrind.derivation import verifying as papers
from symgrind.model import storage
from symgrind.running import workers


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """The tasks that reach a worker, with an empty cache."""
    monkeypatch.setenv("SYMGRIND_CACHE", str(tmp_path))
    made = []
    monkeypatch.setattr(papers, "call", lambda *args, **options: made.append(args) or workers.call(*args, **options))
    return made


def verdict(premise=2, printed=4, domain="positive", **options):
    paper = symgrind.Paper("cached")
    x, y = paper.quantity("x", domain=domain), paper.quantity("y")
    paper.derive("2", y**2, printed * x**2, given=paper.assume("1", y, premise * x))
    return symgrind.verify(paper, **options)["eq2"].verdict


def test_a_second_run_computes_nothing(calls):
    assert verdict() == verdict() == "proved"
    assert len(calls) == 2


@pytest.mark.parametrize("change", [{"premise": 3}, {"printed": 5}])
def test_a_change_to_a_claim_or_its_premise_is_seen(calls, change):
    assert (verdict(), verdict(**change)) == ("proved", "refuted")


def test_a_change_to_a_domain_or_to_the_software_is_seen(calls, monkeypatch):
    verdict()
    verdict(domain="real")
    monkeypatch.setattr(storage, "software", lambda: "another version")
    verdict()
    assert len(calls) == 6


def test_damaged_and_exchanged_entries_are_computed_again(calls, tmp_path):
    verdict()
    first, second = (tmp_path / "results").iterdir()
    second.write_bytes(first.read_bytes())
    first.write_bytes(first.read_bytes()[:-9])
    assert verdict() == "proved"
    assert len(calls) == 4


def test_a_cache_that_cannot_be_written_does_no_harm(calls, tmp_path):
    (tmp_path / "results").write_text("a file in the folder's place")
    assert verdict() == "proved"


def test_a_time_out_is_not_cached(calls, monkeypatch):
    def late(*args, **options):
        raise workers.Lost("out of time")

    with monkeypatch.context() as patch:
        patch.setattr(papers, "call", late)
        assert verdict() == "undecided"
    assert verdict() == "proved"
