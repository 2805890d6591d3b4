"""A failing step in its place: its words, and how its premises stand to it."""

from __future__ import annotations

from functools import cached_property

from symgrind.manuscript.graph.edits import Slip
from symgrind.manuscript.graph.linking import Linker

NEAR = 5  # statements


class NearMiss:
    """A slip, with what surrounds it."""

    def __init__(self, slip: Slip, linker: Linker, confirmed: dict[int, set[int]]) -> None:
        self.slip, self.linker, self.confirmed = slip, linker, confirmed
        self.target, self.edit, self.cues = slip.target, slip.edit, linker.cues[slip.target.position]
        self.premises = [fact for fact in slip.premises if fact.statement]
        self.is_cited = not self.cues.cited.isdisjoint(fact.position for fact in self.premises)
        self.is_below = self.cues.is_next_row and any(f.position == self.target.position - 1 for f in self.premises)

    @cached_property
    def is_far(self) -> bool:
        uncited = (fact for fact in self.premises if fact.position not in self.cues.cited)
        return any(self.linker.cues[fact.position].scope != self.cues.scope for fact in uncited)
