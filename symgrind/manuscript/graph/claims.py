"""Whether the author says that an equation follows from certain others."""

from __future__ import annotations

from collections.abc import Sequence

from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Linker

_REACH = 3  # statements back, within which "hence" may point
_SENTENCES = 200  # and letters of prose


def is_claimed(target: Fact, premises: Sequence[Fact], linker: Linker, confirmed: dict[int, set[int]]) -> bool:
    """Whether the author says that it follows from these."""
    cues, positions = linker.cues[target.position], {fact.position for fact in premises if fact.statement}
    earlier = {position for position in positions if position < target.position}
    if target.is_working or not positions.isdisjoint(cues.cited) or cues.is_recalled:
        return True
    if any(fact.step == "take a point" for fact in premises) and len(target.names) == 1:
        return True
    is_restated = {n - 1 for n in positions} == confirmed.get(target.position - 1)  # a system, row by row
    if cues.is_next_row and (target.position - 1 in positions or is_restated):
        return True
    if not (cues.is_step and earlier):
        return False
    is_close = cues.letters - linker.cues[max(earlier)].letters < _SENTENCES
    return (
        is_close
        and target.position - max(earlier) <= _REACH
        and linker.displays_between(max(earlier), target.position) < 2
    )
