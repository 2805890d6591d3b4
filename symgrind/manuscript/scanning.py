"""Scanning files: each is read in a worker, and then each link is judged in one, within a time limit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import chdir
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from symgrind.manuscript.checks.dimensions import Units, judge_dimensions
from symgrind.manuscript.checks.judging import judge
from symgrind.manuscript.checks.links import Link, antiderivative_at, link_at
from symgrind.manuscript.checks.references import broken_references
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import Finding, Kind, Outcome, Scan, Skip, held
from symgrind.manuscript.parse.context import Context
from symgrind.manuscript.parse.statements import Manuscript, Passage, read_manuscript
from symgrind.manuscript.project.loading import manuscripts_in
from symgrind.manuscript.project.source import Origin
from symgrind.model.errors import InputError
from symgrind.running.workers import Lost, call, in_parallel

READING_SECONDS = 600
_BATCH = 8


@dataclass
class _Check:
    """A link or a statement's dimensions: a question for the checker, or already an outcome."""

    origin: Origin
    kind: Kind
    state: Link | Outcome
    equation: str | None
    follows: bool = False  # it shares a member with the check before


@dataclass
class _Entry:
    origin: Origin
    problem: str | None
    silenced: bool
    words: str = ""  # before it, by which it is found in a Word file
    checks: list[_Check] = field(default_factory=list)


@dataclass
class _Survey:
    scan: Scan  # with the findings that need no checker
    entries: list[_Entry] = field(default_factory=list)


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
    for survey in in_parallel(_surveyed, targets, jobs):
        checks = [check for entry in survey.entries for check in entry.checks if isinstance(check.state, Link)]
        batches = [checks[at : at + _BATCH] for at in range(0, len(checks), _BATCH)]
        done, known = done + 1, known + len(checks)
        for batch, outcomes in zip(batches, in_parallel(partial(_judged, timeout=timeout), batches, jobs), strict=True):
            for check, outcome in zip(batch, outcomes, strict=True):
                check.state = outcome
            progress(done := done + len(batch), known)
        scans.append(_summary(survey))
    return _without_repeats(scans)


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


def _surveyed(target: tuple[Path, bool] | Scan) -> _Survey:
    if isinstance(target, Scan):
        return _Survey(target)
    path, is_stray = target
    try:
        return call(survey_of, path, Path.cwd(), is_stray, timeout=READING_SECONDS)
    except InputError as error:
        return _Survey(Scan(str(path), error=str(error)))
    except Lost as error:
        return _Survey(Scan(str(path), error=f"{path}: could not be read: {error}"))


def _judged(checks: list[_Check], timeout: float) -> list[Outcome]:
    """Most links take a millisecond, so they go together; if one is late or fails, each goes by itself."""
    try:
        return call(_judge_all, [check.state for check in checks], timeout=timeout)
    except (Lost, InputError) as error:
        if len(checks) > 1:
            return [outcome for check in checks for outcome in _judged([check], timeout)]
        return [held(Doubt.UNDECIDED, str(error))]


def _judge_all(links: list[Link]) -> list[Outcome]:
    return [judge(link) for link in links]


def survey_of(path: Path, folder: Path, is_stray: bool = False) -> _Survey:
    with chdir(folder):  # a worker may have been started in another
        manuscript = read_manuscript(path, is_stray)
    source, context, units = manuscript.source, Context(manuscript), Units(manuscript)
    broken = broken_references(source, manuscript.formulas)
    found = tuple(
        Finding(source.origin(at), "reference", message, repair)
        for at, message, repair in broken
        if not source.is_silenced(at, at)
    )
    scan = Scan(str(path), findings=found, silenced=len(broken) - len(found), warnings=tuple(source.warnings))
    return _Survey(scan, [_entry(passage, manuscript, context, units) for passage in manuscript.passages])


def _entry(passage: Passage, manuscript: Manuscript, context: Context, units: Units) -> _Entry:
    source, formula, problem = manuscript.source, passage.formula, passage.problem
    start = problem.at if problem else len(formula.text) - len(formula.text.lstrip())
    entry = _Entry(
        source.origin(formula.start + start), problem.reason if problem else None, source.is_silenced(*formula.outer)
    )
    if source.format == "word":
        entry.words = context.words_before(formula)
    for statement in passage.statements:
        for index, relation in enumerate(statement.relations):
            link = link_at(statement, index, context)
            origin = source.origin(formula.start + relation.start)
            kind: Kind = link.kind if isinstance(link, Link) else "chain"
            number = statement.number_from(relation.start)
            entry.checks.append(_Check(origin, kind, link, number, follows=index > 0 or bool(statement.earlier)))
            if antiderivative := antiderivative_at(statement, index, context):
                entry.checks.append(_Check(origin, "integral", antiderivative, number, follows=True))
        if dimensions := judge_dimensions(statement, units):
            origin = source.origin(dimensions[1].formula.start + dimensions[1].owner.start)
            entry.checks.append(_Check(origin, "dimensions", dimensions[0], statement.number))
    return entry


def _summary(survey: _Survey) -> Scan:
    findings, skips = list(survey.scan.findings), []
    checked, silenced = 0, survey.scan.silenced
    for entry in survey.entries:
        outcomes = [(check, check.state) for check in entry.checks if isinstance(check.state, Outcome)]
        found = [_with_words(finding, entry.words) for finding in _findings(outcomes)]
        silenced += len(found) * entry.silenced
        findings += [] if entry.silenced else found
        checked += not entry.problem and any(outcome.status != "skipped" for _, outcome in outcomes)
        reasons = {
            (c.origin, outcome.message, outcome.doubt): None for c, outcome in outcomes if outcome.status == "skipped"
        }
        if entry.problem:
            skips.append(Skip(entry.origin, False, entry.problem, Doubt.UNREAD))
        else:
            unlinked = [] if outcomes else [(entry.origin, "it states no relation", None)]
            skips += [Skip(origin, True, reason, doubt) for origin, reason, doubt in (*reasons, *unlinked)]
    findings.sort(
        key=lambda finding: (finding.origin.file != survey.scan.path, finding.origin.file, finding.origin.line)
    )
    read = sum(not entry.problem for entry in survey.entries)
    scan = replace(survey.scan, formulas=len(survey.entries), read=read, checked=checked, silenced=silenced)
    if not checked and not findings:
        cause = (
            "no formula was found" if not scan.formulas else "no formula could be " + ("checked" if read else "read")
        )
        scan = replace(scan, warnings=(*scan.warnings, f"{scan.path}: {cause}, so nothing is known to be right"))
    return replace(scan, findings=tuple(findings), skips=(*skips,))


def _with_words(finding: Finding, words: str) -> Finding:
    return replace(finding, message=f'{finding.message} (after "{words}")') if words else finding


def _findings(outcomes: list[tuple[_Check, Outcome]]) -> list[Finding]:
    """One wrong member breaks the links on both its sides, and perhaps the dimensions too. That is one finding."""
    found: list[Finding] = []
    just_reported = False
    for check, outcome in outcomes:
        is_echo = (just_reported and check.follows) or (
            check.kind == "dimensions" and any(f.origin == check.origin for f in found)
        )
        just_reported = outcome.status == "fails" and not is_echo
        if just_reported:
            found.append(Finding(check.origin, check.kind, outcome.message, outcome.repair, check.equation))
    return found
