"""Verifying whole papers."""

from collections.abc import Sequence

from symgrind.derivation.verifying import TIMEOUT, Progress, verify_claims
from symgrind.library.loading import Target, load
from symgrind.library.paper import Paper, contents_of
from symgrind.model.results import PaperResult


def verify(target: Target, *, jobs: int | None = None, timeout: float = TIMEOUT, cache: bool = True) -> PaperResult:
    """Check each claim of a paper: a `Paper`, a bundled key or the path of a module. `timeout` is for each claim."""
    return verify_all([load(target)], jobs=jobs, timeout=timeout, cache=cache)[0]


def verify_all(
    papers: Sequence[Paper],
    *,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    cache: bool = True,
    progress: Progress | None = None,
) -> list[PaperResult]:
    declared = [contents_of(paper) for paper in papers]
    claims = [claim for contents in declared for claim in contents.claims]
    results = verify_claims(claims, jobs=jobs, timeout=timeout, use_cache=cache, progress=progress)
    return [PaperResult(contents, tuple(results[claim] for claim in contents.claims)) for contents in declared]
