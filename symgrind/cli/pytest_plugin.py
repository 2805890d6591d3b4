"""`pytest --symgrind PATH`: each claim of a derivation module is a test. Without the flag, nothing more is loaded."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from symgrind.model.errors import InputError

if TYPE_CHECKING:
    from symgrind.library.paper import Paper
    from symgrind.model.claims import Claim
    from symgrind.model.results import PaperResult


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--symgrind", action="store_true", help="make each claim of the derivation modules a test")


@pytest.hookimpl(hookwrapper=True)  # the older kind, which every version of pluggy knows: this is loaded by each run
def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> Generator[None, Any, None]:
    outcome = yield
    is_test = file_path.stem.startswith("test_") or file_path.stem.endswith("_test") or file_path.stem == "conftest"
    if parent.config.getoption("symgrind") and file_path.suffix == ".py" and not is_test:
        # In place of pytest's own collector, which would import a module that is named outright.
        outcome.force_result([DerivationFile.from_parent(parent, path=file_path)])


class DerivationFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from symgrind.library.loading import papers_in
        from symgrind.library.paper import contents_of

        package = self.path.parent
        try:
            whole = papers_in(package) if (package / "__init__.py").exists() else ()
            if self.path.name == "__init__.py":
                papers = whole
            else:  # a section of a package is collected with the package
                papers = () if whole and not self.session.isinitpath(self.path) else whole or papers_in(self.path)
            for paper in papers:
                verification = _Verification(paper)
                for claim in contents_of(paper).claims:
                    name = claim.id if len(papers) == 1 else f"{paper.key}:{claim.id}"
                    yield ClaimTest.from_parent(self, name=name, claim=claim, verification=verification)
        except InputError as error:
            raise self.CollectError(str(error)) from None


class _Verification:
    """A paper is verified once, in parallel, when its first test runs."""

    def __init__(self, paper: Paper) -> None:
        self.paper = paper

    @cached_property
    def result(self) -> PaperResult | InputError:
        from symgrind.library.verifying import verify

        try:
            return verify(self.paper)
        except InputError as error:
            return error


class ClaimTest(pytest.Item):
    def __init__(self, *, claim: Claim, verification: _Verification, **options: Any) -> None:
        super().__init__(**options)
        self.claim, self.verification = claim, verification

    def runtest(self) -> None:
        results, claim = self.verification.result, self.claim
        if isinstance(results, InputError):
            pytest.fail(str(results), pytrace=False)
        result = results[claim.id]
        if result.surprise:
            failing = result.failing
            lines = [f"{claim.place}: {claim.id}: {result.surprise}", str(claim.statement), failing.detail]
            lines += [f"witness: {failing.witness}"] if failing.witness else []
            pytest.fail("\n".join([*lines, *(f"repair: {repair}" for repair in failing.repairs)]), pytrace=False)
        if claim.erratum:
            pytest.xfail(f"{claim.erratum.kind}: {claim.erratum.reason}")
        if not result.verdict.holds:
            pytest.xfail(f"open question: {claim.open}")

    def reportinfo(self) -> tuple[Path, int, str]:
        return Path(self.claim.place.file or self.path), (self.claim.place.line or 1) - 1, self.name
