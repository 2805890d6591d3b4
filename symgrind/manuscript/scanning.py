"""Scanning files: each is read in a worker, and then each link is judged in one, within a time limit."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir
from dataclasses import replace
from functools import partial
from pathlib import Path

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import Finding, Scan, held
from symgrind.manuscript.project.loading import manuscripts_in
from symgrind.manuscript.summary import summary
from symgrind.manuscript.surveying import Check, Survey, answered, survey_of
from symgrind.model.errors import InputError
from symgrind.running.workers import Lost, call, in_parallel

READING_SECONDS = 600
_GROUP = 16  # files that are read before their links are judged
_BATCH = 8


def scan_files(
    paths: Sequence[Path],
    timeout: float,
    jobs: int | None = None,
    progress: Callable[[int, int], None] = lambda *_: None,
) -> list[Scan]:
    """One scan for each file, and for each manuscript in a folder. `progress` is told how many are done, and of all."""
    targets = [target for path in paths for target in _targets(path)]
    scans: list[Scan] = []
    done, known = 0, len(targets)
    groups = (targets[at : at + _GROUP] for at in range(0, len(targets), _GROUP))  # so that memory stays level
    for survey in (survey for group in groups for survey in list(in_parallel(_surveyed, group, jobs))):
        done, known = done + 1, known + len(survey.questions)
        for count in answer(survey, timeout, jobs):
            progress(done := done + count, known)
        scans.append(summary(survey))
    return _without_repeats(scans)


def answer(survey: Survey, timeout: float, jobs: int | None) -> Iterator[int]:
    """Put a survey's questions to the checker. Yields how many are answered each time."""
    checks = survey.questions
    batches = [checks[at : at + _BATCH] for at in range(0, len(checks), _BATCH)]
    for batch, answers in zip(batches, in_parallel(partial(_answered, timeout=timeout), batches, jobs), strict=True):
        for check, result in zip(batch, answers, strict=True):
            vars(check).update(vars(result))
        yield len(batch)


def _targets(path: Path) -> list[tuple[Path, bool] | Scan]:
    if not path.is_dir():
        return [(path, False)]
    try:
        return [(file, True) for file in call(_listed, path, Path.cwd(), timeout=READING_SECONDS)]
    except InputError as error:
        return [Scan(str(path), error=str(error))]
    except Lost as error:
        return [Scan(str(path), error=f"{path}: could not be read: {error}")]


def _listed(path: Path, folder: Path) -> list[Path]:
    with chdir(folder):
        return manuscripts_in(path)


def _without_repeats(scans: list[Scan]) -> list[Scan]:
    """A chapter that two root files include has its findings once."""
    seen: set[Finding] = set()
    for n, scan in enumerate(scans):
        scans[n] = replace(scan, findings=tuple(finding for finding in scan.findings if finding not in seen))
        seen.update(scan.findings)
    return scans


def _surveyed(target: tuple[Path, bool] | Scan) -> Survey:
    if isinstance(target, Scan):
        return Survey(target)
    path, is_stray = target
    try:
        return call(survey_of, path, Path.cwd(), is_stray, timeout=READING_SECONDS)
    except InputError as error:
        return Survey(Scan(str(path), error=str(error)))
    except Lost as error:
        return Survey(Scan(str(path), error=f"{path}: could not be read: {error}"))


def _answered(checks: list[Check], timeout: float) -> list[Check]:
    """Most links take a millisecond, so they go together; if one is late or fails, each goes by itself."""
    try:
        return call(_answer_all, checks, timeout=timeout)
    except (Lost, InputError) as error:
        if len(checks) > 1:
            return [result for check in checks for result in _answered([check], timeout)]
        return [replace(checks[0], outcome=held(Doubt.UNDECIDED, str(error)), link=None, tie=None)]


def _answer_all(checks: list[Check]) -> list[Check]:
    return [answered(replace(check)) for check in checks]
