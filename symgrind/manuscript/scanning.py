"""Scanning files: each is read in a worker, and then each link is judged in one, within a time limit."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import chdir
from dataclasses import dataclass, field, replace
from pathlib import Path

from symgrind.manuscript.context import Context
from symgrind.manuscript.dimensions import Units, judge_dimensions
from symgrind.manuscript.findings import Finding, Kind, Outcome, Scan, Skip, skipped
from symgrind.manuscript.judging import judge
from symgrind.manuscript.links import Link, link_at
from symgrind.manuscript.references import broken_references
from symgrind.manuscript.source import Origin
from symgrind.manuscript.statements import Manuscript, Passage, read_manuscript
from symgrind.model.errors import InputError
from symgrind.read.files import encoding_of
from symgrind.running.workers import Lost, call, in_parallel

READING_SECONDS = 300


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
    """`progress` is told how many files and links are done, and how many are known so far."""
    surveys: list[_Survey] = []
    for survey in in_parallel(_surveyed, paths, jobs):
        surveys.append(survey)
        progress(len(surveys), len(paths))
    checks = [c for survey in surveys for entry in survey.entries for c in entry.checks if isinstance(c.state, Link)]
    outcomes = in_parallel(lambda check: _judged(check.state, timeout), checks, jobs)
    for done, (check, outcome) in enumerate(zip(checks, outcomes, strict=True), len(paths) + 1):
        check.state = outcome
        progress(done, len(paths) + len(checks))
    return [_summary(survey) for survey in surveys]


def _surveyed(path: Path) -> _Survey:
    try:
        return call(survey_of, path, Path.cwd(), timeout=READING_SECONDS)
    except InputError as error:
        return _Survey(Scan(str(path), error=str(error)))
    except Lost as error:
        return _Survey(Scan(str(path), error=f"{path}: could not be read: {error}"))


def _judged(link: Link | Outcome, timeout: float) -> Outcome:
    try:
        return call(judge, link, timeout=timeout)
    except Lost as error:
        return skipped(str(error))
    except InputError as error:
        return skipped(error.message)


def survey_of(path: Path, folder: Path) -> _Survey:
    with chdir(folder):  # a worker may have been started in another
        manuscript = read_manuscript(path)
        encoding = encoding_of(path.read_bytes())
    guessed = [f"{path}: not Unicode, so it is read as Windows-{encoding[2:]}"] if encoding.startswith("cp") else []
    source, context, units = manuscript.source, Context(manuscript), Units(manuscript)
    broken = broken_references(source, manuscript.formulas)
    found = tuple(
        Finding(source.origin(at), "reference", message, repair)
        for at, message, repair in broken
        if not source.is_silenced(at, at)
    )
    scan = Scan(str(path), findings=found, silenced=len(broken) - len(found), warnings=(*guessed, *source.unread))
    return _Survey(scan, [_entry(passage, manuscript, context, units) for passage in manuscript.passages])


def _entry(passage: Passage, manuscript: Manuscript, context: Context, units: Units) -> _Entry:
    source, formula, problem = manuscript.source, passage.formula, passage.problem
    start = problem.at if problem else len(formula.text) - len(formula.text.lstrip())
    entry = _Entry(
        source.origin(formula.start + start), problem.reason if problem else None, source.is_silenced(*formula.outer)
    )
    for statement in passage.statements:
        for index, relation in enumerate(statement.relations):
            link = link_at(statement, index, context)
            origin = source.origin(formula.start + relation.start)
            kind: Kind = "chain" if isinstance(link, str) else link.kind
            state = skipped(link) if isinstance(link, str) else link
            entry.checks.append(_Check(origin, kind, state, statement.number_from(relation.start), follows=index > 0))
        if dimensions := judge_dimensions(statement, units):
            origin = source.origin(formula.start + dimensions[1].owner.start)
            entry.checks.append(_Check(origin, "dimensions", dimensions[0], statement.number))
    return entry


def _summary(survey: _Survey) -> Scan:
    findings, skips = list(survey.scan.findings), []
    checked, silenced = 0, survey.scan.silenced
    for entry in survey.entries:
        outcomes = [(check, check.state) for check in entry.checks if isinstance(check.state, Outcome)]
        found = _findings(outcomes)
        silenced += len(found) * entry.silenced
        findings += [] if entry.silenced else found
        checked += not entry.problem and any(outcome.status != "skipped" for _, outcome in outcomes)
        reasons = {(c.origin, outcome.message): None for c, outcome in outcomes if outcome.status == "skipped"}
        if entry.problem:
            skips.append(Skip(entry.origin, False, entry.problem))
        else:
            unlinked = [] if outcomes else [(entry.origin, "it states no relation")]
            skips += [Skip(origin, True, reason) for origin, reason in (*reasons, *unlinked)]
    findings.sort(
        key=lambda finding: (finding.origin.file != survey.scan.path, finding.origin.file, finding.origin.line)
    )
    read = sum(not entry.problem for entry in survey.entries)
    scan = replace(survey.scan, formulas=len(survey.entries), read=read, checked=checked, silenced=silenced)
    return replace(scan, findings=tuple(findings), skips=tuple(dict.fromkeys(skips)))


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
