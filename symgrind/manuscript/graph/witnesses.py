"""Later equations as witnesses of what an author meant.

An equation that is one edit from following may be another case. But if the next step follows from its mended form and
not from the printed one, and nothing is ever drawn from the printed one, it is contradicted from both sides. So is a
formula that is printed once in one way, and twice or more in its mended form.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.edits import COSTS, Slip, is_solid
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Derivation, Linker

Key = tuple[int, int]  # the position of a statement, and the index of a link in it
_OF_INTENT = (Doubt.NO_STEP_CLAIMED, Doubt.TWIN_CASE, Doubt.OTHER_CASE, Doubt.LETTER_REUSED, Doubt.LARGE_EDIT)
_REACH = 2  # statements
_MAX_PREMISES = 3
_MAX_SETS = 3
_MAX_COMPARED = 200  # equations with a symbol in common


@dataclass
class Suspect:
    key: Key
    slip: Slip
    mended: Fact
    witness: tuple[Key, Derivation] | None = None
    is_used: bool = False  # as it is printed


class Witnesses:
    def __init__(self, linker: Linker) -> None:
        self.linker = linker
        self.suspects: dict[int, Suspect] = {}  # by position

    def suspect(self, key: Key, slip: Slip) -> None:
        """Among many premises, or with a short equation, two steps may agree on an edit by chance."""
        is_telling = len(slip.target.essential) > 2 and is_solid(slip.target, 6) and len(slip.premises) <= _MAX_PREMISES
        if slip.doubt in _OF_INTENT and slip.edit.fact is slip.target and slip.edit.cost <= 2 and is_telling:
            self.suspects.setdefault(key[0], Suspect(key, slip, slip.edit.mended()))

    def hear(self, key: Key, link: Fact, derivations: Sequence[Derivation], ahead: Sequence[Fact]) -> None:
        for premise in derivations[0].premises if derivations else ():
            if premise.position in self.suspects and premise.position < link.position:
                self.suspects[premise.position].is_used = True
        cues = self.linker.cues[link.position]
        is_claimed = cues.is_step or (cues.is_next_row and not cues.is_joined)
        near = range(max(link.position - _REACH, 0), link.position) if is_claimed else ()
        above = (position for position in near if self.linker.cues[position].scope == cues.scope)
        for position in sorted({*cues.cited, *above} & self.suspects.keys()):
            suspect = self.suspects[position]
            if not suspect.witness and (derivation := self._from_mended(suspect, link, ahead)):
                suspect.witness = key, derivation

    def _from_mended(self, suspect: Suspect, link: Fact, ahead: Sequence[Fact]) -> Derivation | None:
        is_premise = any(fact.position == link.position for fact in suspect.slip.premises)
        if is_premise or link.sides == suspect.mended.sides:  # a return to the first of two cases is no step
            return None
        pool, _ = self.linker.pool(link, ahead, self.linker.at[suspect.key[0]])
        for premises in islice(pool.closed_sets(link, [suspect.mended]), _MAX_SETS):
            is_direct = len(premises) <= _MAX_PREMISES or suspect.key[0] in self.linker.cues[link.position].cited
            found = self.linker.tried(link, premises).derivations if is_direct else []
            if found and self.linker.tried(link, (suspect.slip.target, *premises[1:])).failures:
                return found[0]
        return None

    def convicted(self) -> Iterator[tuple[Suspect, Key, Derivation]]:
        for suspect in self.suspects.values():
            if suspect.witness and not suspect.is_used:
                yield suspect, *suspect.witness

    def outvoted(self) -> Iterator[tuple[Suspect, list[int]]]:
        """Each suspect with the positions at which its mended form is printed."""
        for suspect in self.suspects.values():
            target, edit = suspect.slip.target, suspect.slip.edit
            is_a_case = self.linker.cues[target.position].may_announce_a_case or not target.is_display
            is_a_case |= edit.is_of_whole_side and not edit.is_of_exponent
            if suspect.witness or suspect.is_used or is_a_case or edit.cost > COSTS["power"]:
                continue
            related = min((self.linker.having[name] for name in sorted(target.essential)), key=len)
            alike = [fact for fact in related[:_MAX_COMPARED] if fact.members and fact.names == target.names]
            printed, mended = (
                {fact.position for fact in alike if fact.sides == form.sides} for form in (target, suspect.mended)
            )
            if len(mended) > 1 and printed <= {target.position} and len(related) <= _MAX_COMPARED:
                yield suspect, sorted(mended)
