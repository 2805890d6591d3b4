"""From a survey whose questions are answered to what the author is told. One slip is one finding."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import Equation, Finding, Scan, Skip, Status
from symgrind.manuscript.surveying import Check, Entry, Stated, Survey

_MAX_WRONG = 2  # statements of one formula
_MAX_FAILING = 4  # links of plain numbers in one manuscript, unless more hold
_MAX_HEIRS = 20
_NAMED_HEIRS = 4


def summary(survey: Survey) -> Scan:
    scan, statements = survey.scan, survey.statements
    findings, equations = list(scan.findings), []
    queries: list[Finding] = []
    skips: list[Skip] = []
    checked, silenced = 0, scan.silenced
    _doubt_without_evidence(statements)
    _doubt_if_most_fail([check for stated in statements for check in stated.checks if check.kind == "arithmetic"])
    for entry in survey.entries:
        _doubt_if_many_fail([statements[position] for position in entry.positions])
    reported, heirs = _reported(statements), _heirs(statements)
    for entry in survey.entries:
        own = [(position, check) for position in entry.positions for check in statements[position].checks]
        for position, check in (pair for pair in own if id(pair[1]) in reported):
            finding = replace(_finding(check, entry, statements, _inheriting(position, heirs)), position=position)
            silenced += entry.silenced and not check.doubt
            (queries if check.doubt else findings).extend([] if entry.silenced else [finding])
        checked += not entry.problem and any(_is_judged(check) for _, check in own)
        skips += _skips(entry, [check for _, check in own])
        equations += [_equation(n, statements) for n in entry.positions if statements[n].checks]
        if entry.problem and all(statements[n].is_read or not statements[n].checks for n in entry.positions):
            equations.append(Equation(entry.origin, None, "unread", entry.latex))
    findings.sort(key=lambda finding: (finding.origin.file != scan.path, finding.origin.file, finding.origin.line))
    read = sum(not entry.problem for entry in survey.entries)
    scan = replace(scan, formulas=len(survey.entries), read=read, checked=checked, silenced=silenced)
    if not checked and not findings:
        cause = "no formula could be " + ("checked" if read else "read") if scan.formulas else "no formula was found"
        scan = replace(scan, warnings=(*scan.warnings, f"{scan.path}: {cause}, so nothing is known to be right"))
    return replace(scan, findings=(*findings,), queries=(*queries,), skips=(*skips,), equations=(*equations,))


def _doubt_without_evidence(statements: list[Stated]) -> None:
    """A failure is a finding only if its notation is plain or vouched for, and it looks like a slip.

    A link between formulas does so if one small edit mends it, or if another link of the same chain holds.
    """
    holding = [[check for check in stated.checks if check.outcome.status == "holds"] for stated in statements]
    vouched = {sign for checks in holding for check in checks for sign in check.notation.signs}
    for position, stated in enumerate(statements):
        goes_on = any(later.continues for later in statements[position + 1 : position + 2])
        chain = holding[position - stated.continues : position + 1 + goes_on]
        is_working = any(check.index is not None for checks in chain for check in checks)
        for check in (check for check in stated.checks if check.outcome.status == "fails" and not check.doubt):
            if unvouched := check.notation.unvouched(vouched):
                check.doubt = Doubt.UNVOUCHED
                check.outcome = replace(check.outcome, message=f"{check.outcome.message}; it has {unvouched[0]}")
            elif check.kind == "chain" and not check.outcome.repair and not is_working:
                check.doubt = Doubt.LARGE_EDIT


def _doubt_if_many_fail(statements: list[Stated]) -> None:
    """Slips are rare. A display with several wrong statements is more likely a table of some other algebra."""
    wrong = [stated for stated in statements if any(c.outcome.status == "fails" and not c.doubt for c in stated.checks)]
    for check in (check for stated in wrong for check in stated.checks) if len(wrong) > _MAX_WRONG else ():
        check.doubt = Doubt.CONVENTION if check.outcome.status == "fails" else None


def _doubt_if_most_fail(checks: list[Check]) -> None:
    """A manuscript in which most of the arithmetic fails has an arithmetic of its own."""
    failing = [check for check in checks if check.outcome.status == "fails"]
    if len(failing) > max(_MAX_FAILING, sum(check.outcome.status == "holds" for check in checks)):
        for check in failing:
            check.doubt = check.doubt or Doubt.CONVENTION


def _is_judged(check: Check) -> bool:
    return check.outcome.status != "skipped" and not check.doubt


def _reported(statements: list[Stated]) -> set[int]:
    """A wrong member breaks the links on both its sides, and perhaps the dimensions and the next step too."""
    reported: set[int] = set()
    wrong: set[int] = set()
    just_reported = False
    for position, stated in enumerate(statements):
        just_reported &= stated.continues
        for check in stated.checks:
            is_echo = just_reported or (check.index is None and position in wrong)
            is_echo |= check.kind in ("step", "dimensions") and not wrong.isdisjoint(check.premises)
            is_new = check.outcome.status == "fails" and not is_echo
            reported.update([id(check)] if is_new else [])
            just_reported = is_new and not check.doubt
            wrong.update([position] if check.outcome.status == "fails" and not check.doubt else [])
    return reported


def _heirs(statements: list[Stated]) -> dict[int, list[int]]:
    heirs: dict[int, list[int]] = {}
    for position, stated in enumerate(statements):
        for premise in {n for check in stated.checks if check.outcome.status == "holds" for n in check.inherited}:
            heirs.setdefault(premise, []).append(position)
    return heirs


def _inheriting(position: int, heirs: dict[int, list[int]]) -> list[int]:
    found = [position]
    for premise in found:
        found += [heir for heir in heirs.get(premise, ()) if heir not in found and len(found) <= _MAX_HEIRS]
    return sorted(found[1:])


def _finding(check: Check, entry: Entry, statements: list[Stated], heirs: list[int]) -> Finding:
    message = check.outcome.message + (f' (after "{entry.words}")' if entry.words else "")
    if heirs and not check.doubt:
        names = (f"({s.number})" if s.number else f"line {s.origin.line}" for s in map(statements.__getitem__, heirs))
        listed = list(dict.fromkeys(names))
        message += f"; it is carried into {', '.join(listed[:_NAMED_HEIRS])}" + ", ..." * (len(listed) > _NAMED_HEIRS)
    premises, inheriting = (tuple(statements[n].origin for n in positions) for positions in (check.premises, heirs))
    return Finding(
        check.origin, check.kind, message, check.outcome.repair, check.equation, premises, inheriting, check.doubt
    )


def _skips(entry: Entry, checks: list[Check]) -> Iterator[Skip]:
    if entry.problem:
        yield Skip(entry.origin, False, entry.problem, Doubt.UNREAD)
    elif not checks:
        yield Skip(entry.origin, True, "it states no relation")
    else:
        unjudged = (check for check in checks if not _is_judged(check))
        yield from dict.fromkeys(
            Skip(c.origin, True, c.doubt.value if c.doubt else c.outcome.message, c.doubt or c.outcome.doubt)
            for c in unjudged
        )


def _equation(position: int, statements: list[Stated]) -> Equation:
    """A link of a chain may define its symbol, or the terms of a sum; the chain follows if all the others do."""
    stated = statements[position]
    links = [check for check in stated.checks if check.index is not None]
    claims = links[1:] if links[1:] and not _is_judged(links[0]) and not stated.continues else links
    claims = [check for check in claims if _is_judged(check) or not check.defines]
    judged = [check for check in stated.checks if _is_judged(check)]
    premises = sorted({premise for check in judged for premise in check.premises})
    status: Status
    if any(check.outcome.status == "fails" for check in judged):
        status = "wrong"
    elif not stated.is_read:
        status = "unread"
    elif claims and all(map(_is_judged, claims)):
        status = "follows" if premises else "holds"
    else:
        status = "unlinked" if stated.is_claimed or len(links) > 1 or any(c.doubt for c in links) else "premise"
    step = next((check.step for check in judged if check.premises), "")
    origins = tuple(statements[premise].origin for premise in premises)
    return Equation(
        stated.origin,
        stated.number,
        status,
        stated.latex,
        step or None,
        origins,
        stated.is_display,
        position,
        (*premises,),
    )
