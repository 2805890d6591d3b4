"""One pass over a manuscript, in a worker: all that can be said without the checker, and the questions for it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import chdir
from dataclasses import dataclass, field, replace
from pathlib import Path

from symgrind.manuscript.checks.dimensions import Units, judge_dimensions
from symgrind.manuscript.checks.judging import judge
from symgrind.manuscript.checks.links import Link, antiderivative_at, link_at
from symgrind.manuscript.checks.references import broken_references
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.evidence import Notation, notation_of
from symgrind.manuscript.findings import Finding, Kind, Outcome, Scan, held
from symgrind.manuscript.graph.confirming import is_confirmed
from symgrind.manuscript.graph.dimensions import Dimensions
from symgrind.manuscript.graph.following import Follower, Tie
from symgrind.manuscript.graph.tables import wrong_cells
from symgrind.manuscript.parse.context import Context
from symgrind.manuscript.parse.statements import Manuscript, Passage, Statement, read_manuscript
from symgrind.manuscript.project.source import Origin
from symgrind.read.latex.lexemes import Misprint
from symgrind.running.time_limits import attempt

_SECONDS = 2  # of the processor, to confirm one step


@dataclass
class Check:
    """A link or a statement's dimensions. While it has a `link` or a `tie`, it is a question for the checker."""

    origin: Origin
    kind: Kind
    equation: str | None
    outcome: Outcome = field(default_factory=lambda: held(Doubt.UNDECIDED))
    link: Link | None = None
    tie: Tie | None = None
    index: int | None = None  # of the link in its statement
    defines: bool = False  # the terms of a sum, and so claims nothing
    step: str = ""
    premises: tuple[int, ...] = ()
    inherited: tuple[int, ...] = ()  # the premises that it takes as they are printed, and not as they are mended
    doubt: Doubt | None = None  # that makes a failure a query
    notation: Notation = field(default_factory=Notation)


@dataclass
class Stated:
    """A statement. Its position among all is its index."""

    origin: Origin
    number: str | None
    latex: str
    is_read: bool
    is_claimed: bool  # the words say that it follows from something
    is_display: bool
    continues: bool  # the chain of the statement before
    checks: list[Check] = field(default_factory=list)


@dataclass
class Entry:
    """A formula."""

    origin: Origin
    problem: str | None
    silenced: bool
    words: str  # before it, by which it is found in a Word file
    latex: str
    positions: range  # of its statements


@dataclass
class Survey:
    scan: Scan  # with the findings that belong to no formula
    entries: list[Entry] = field(default_factory=list)
    statements: list[Stated] = field(default_factory=list)

    @property
    def questions(self) -> list[Check]:
        return [check for stated in self.statements for check in stated.checks if check.link or check.tie]


def answered(check: Check) -> Check:
    """A link that follows from other equations is no mistake, whatever it is by itself."""
    link, tie, check.link, check.tie = check.link, check.tie, None, None
    if tie is None or tie.outcome.status == "fails" or not tie.premises:
        check.outcome = judge(link) if link else check.outcome
        check.doubt = check.outcome.doubt if check.outcome.status == "fails" else None
    if tie and not tie.premises and check.kind == "chain" and check.outcome.repair and tie.outcome.repair:
        is_mended = any(attempt(_SECONDS, is_confirmed, step) for step in tie.steps)  # in the author's own LaTeX
        check.outcome = replace(check.outcome, repair=tie.outcome.repair) if is_mended else check.outcome
    if tie is None or check.outcome.status != "skipped":
        return check
    if not tie.premises and check.outcome.doubt in (Doubt.CONDITION, Doubt.DEPENDENT, Doubt.PREMISE):
        return check  # the graph takes all symbols as positive, and as constants unless it knows better
    if link and check.outcome.doubt == Doubt.NOT_REAL_NUMBERS and tie.outcome.status == "fails" and not tie.premises:
        return check
    is_sound = not tie.steps or any(attempt(_SECONDS, is_confirmed, step) for step in tie.steps)
    if is_sound or tie.outcome.status == "fails":
        check.outcome, check.step, check.premises = tie.outcome, tie.step, tie.premises
        check.inherited = tuple(position for position in tie.premises if position not in tie.mended)
        check.doubt = tie.doubt or (None if is_sound else Doubt.UNDECIDED)
        check.notation = tie.notation or check.notation
        check.kind = "value" if tie.step == "put in numbers" else "step" if tie.premises or tie.step else "chain"
    elif link and tie.premises:
        by_itself = judge(link)
        check.outcome = by_itself if by_itself.status == "holds" else held(Doubt.UNDECIDED)
    else:
        check.outcome = held(Doubt.UNDECIDED)
    return check


def survey_of(path: Path, folder: Path, is_stray: bool = False) -> Survey:
    with chdir(folder):  # a worker may have been started in another
        manuscript = read_manuscript(path, is_stray)
    return surveyed(manuscript, str(path))


def surveyed(manuscript: Manuscript, name: str) -> Survey:
    source, context, units = manuscript.source, Context(manuscript), Units(manuscript)
    follower = Follower(manuscript, context)
    ties = follower.follow()
    survey, inferred = Survey(Scan(name)), Dimensions(manuscript, follower.prose, follower.cues, follower.name)
    for passage in manuscript.passages:
        first = len(survey.statements)
        for position, statement in enumerate(passage.statements, first):
            cues = follower.cues[position]
            stated = Stated(
                source.origin(statement.formula.start + statement.span[0]),
                statement.number,
                statement.source,
                all(member.expr is not None for member in statement.members),
                cues.is_step or bool(cues.cited),
                statement.formula.display,
                statement.earlier is not None,
                list(_checks(statement, manuscript, context, units)),
            )
            for check in stated.checks:
                check.tie = None if check.index is None else ties.get((position, check.index))
                check.defines = (position, check.index) in follower.definitions
            if all(check.kind != "dimensions" for check in stated.checks) and (found := inferred.judge(position)):
                outcome, member, doubt = found
                origin = source.origin(member.formula.start + member.owner.start)
                stated.checks.append(Check(origin, "dimensions", statement.number, outcome, doubt=doubt))
            survey.statements.append(stated)
        survey.entries.append(_entry(passage, manuscript, context, range(first, len(survey.statements))))
    loose = [
        (at, Finding(source.origin(at), "reference", message, repair))
        for at, message, repair in broken_references(source, manuscript.formulas)
    ]
    for statement in context.statements:
        for member in statement.members:
            if isinstance(member.problem, Misprint) and member.formula is statement.formula:
                at = member.formula.start + member.problem.at
                loose.append(
                    (at, Finding(source.origin(at), "derivative", member.problem.reason, None, statement.number))
                )
    for cell in wrong_cells(manuscript, follower.values):
        premises = tuple(survey.statements[position].origin for position in cell.premises)
        finding = Finding(
            source.origin(cell.offset), "table", cell.outcome.message, cell.outcome.repair, None, premises
        )
        loose.append((cell.offset, finding))
    kept = tuple(finding for at, finding in loose if not source.is_silenced(at, at))
    survey.scan = Scan(name, findings=kept, silenced=len(loose) - len(kept), warnings=tuple(source.warnings))
    return survey


def _entry(passage: Passage, manuscript: Manuscript, context: Context, positions: range) -> Entry:
    source, formula, problem = manuscript.source, passage.formula, passage.problem
    start = problem.at if problem else len(formula.text) - len(formula.text.lstrip())
    return Entry(
        source.origin(formula.start + start),
        problem.reason if problem else None,
        source.is_silenced(*formula.outer),
        context.words_before(formula) if source.format == "word" else "",
        " ".join(formula.text[:2000].split()),
        positions,
    )


def _checks(statement: Statement, manuscript: Manuscript, context: Context, units: Units) -> Iterator[Check]:
    source = manuscript.source
    for index, relation in enumerate(statement.relations):
        origin, number = source.origin(statement.formula.start + relation.start), statement.number_from(relation.start)
        link = link_at(statement, index, context)
        notation = notation_of(statement.members[index : index + 2])
        if isinstance(link, Link):
            yield Check(origin, link.kind, number, link=link, index=index, notation=notation)
        else:
            yield Check(origin, "chain", number, link, index=index, notation=notation)
        if antiderivative := antiderivative_at(statement, index, context):
            yield Check(origin, "integral", number, link=antiderivative, notation=notation)
    if dimensions := judge_dimensions(statement, units):
        outcome, member = dimensions
        yield Check(source.origin(member.formula.start + member.owner.start), "dimensions", statement.number, outcome)
