"""One verdict from the verdicts on a statement's parts."""

from collections.abc import Iterable
from dataclasses import replace

from symgrind.model.results import Result, Verdict

_WORST_FIRST = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.SUPPORTED, Verdict.PROVED)


def weakest(results: Iterable[Result]) -> Result:
    """All parts must hold, so the worst speaks for the whole. Parts after a refuted one are not asked for."""
    seen = []
    for result in results:
        seen.append(result)
        if result.verdict == Verdict.REFUTED:
            break
    worst = min(seen, key=lambda result: _WORST_FIRST.index(result.verdict))
    conditions = tuple(dict.fromkeys(condition for result in seen for condition in result.conditions))
    return replace(worst, conditions=conditions, timed_out=any(result.timed_out for result in seen))
