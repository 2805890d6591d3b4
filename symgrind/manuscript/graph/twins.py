"""Twins: two equations that are both right, of two cases, roots or conventions, and differ in one sign or number."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.graph.edits import Slip, is_solid
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.terms import symbol


def is_copy(slip: Slip) -> bool:
    """Whether the edit only makes two equations the same, which then differ as two cases or two roots do."""
    mended = slip.edit.mended().sides
    others = (
        fact for fact in (slip.target, *slip.premises) if fact is not slip.edit.fact and fact.step != "take a point"
    )
    copies = (fact for fact in others if fact.sides == mended and fact.step != "differentiate")
    return any(abs(fact.position - slip.edit.fact.position) > 1 or _look_alike(fact, slip.edit.fact) for fact in copies)


def _look_alike(first: Fact, second: Fact) -> bool:
    """Twins are printed alike. The next line of a working is not, even if only brackets have been opened."""
    ours, theirs = (
        Counter(
            re.findall(
                r"\\[a-zA-Z]+|[\w()/]",
                re.sub(r"\\(?:left|right|cdot)", "", " ".join(m.source for m in fact.printed.members)),
            )
        )
        for fact in (first, second)
    )
    return (ours - theirs).total() + (theirs - ours).total() < 2 or not is_solid(second, 10)


def gives_anew(target: Fact, premises: Sequence[Fact], cues: Cues) -> bool:
    """Whether a chain conflicts only with an earlier formula for the symbol that it begins by defining."""
    heads = {fact.defined for fact in premises if fact.position == target.position}
    return any(f.defined and f.defined in heads and f.position not in (target.position, *cues.cited) for f in premises)


def are_two_cases(premises: Sequence[Fact]) -> bool:
    """Whether two premises give one symbol by the same formula in other letters, as at two places."""
    for first, second in combinations(premises, 2):
        ours, theirs = first.names - second.names, second.names - first.names
        if first.lone.keys() & second.lone.keys() and len(ours) == len(theirs) == 1 and len(first.names) > 2:
            renamed = {symbol(min(ours)): symbol(min(theirs))}
            if {side.xreplace(renamed) for side in first.sides} == second.sides:
                return True
    return False
