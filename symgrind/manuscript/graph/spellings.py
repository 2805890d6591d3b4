"""Symbols that an author has renamed on the way, or has typed in two ways."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product

from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.terms import is_term
from symgrind.manuscript.graph.variants import letter_of

Renaming = dict[str, str]  # from the old name to the new
Having = Mapping[str, Sequence[Fact]]  # the equations so far that have each symbol

_LOOK_ALIKE = str.maketrans("асекмнортухіїзАВСЕКМНОРТХІ", "acekmhopmyxii3ABCEKMHOPTXI", "_")  # in italics
_MAX_NAMES = 5
_MAX_TRIED = 200


def look_alikes(target: Fact, having: Having) -> Renaming:
    """Names that print alike, but have Cyrillic letters for Latin ones or a subscript on two levels."""
    own = {name.translate(_LOOK_ALIKE): name for name in sorted(target.names) if "_" in name and not is_term(name)}
    others = (name for name, facts in having.items() if facts and name not in target.names)
    found = {old: own[shape] for old in others if (shape := old.translate(_LOOK_ALIKE)) in own}
    return {old: new for old, new in found.items() if not any(new in fact.names for fact in having[old])}


def is_retyped(old: str, new: str) -> bool:
    """Whether two subscripts may be one word typed in two ways. Those with digits or axes are of different things."""
    first, second = (set(name[len(letter_of(name)) :].translate(_LOOK_ALIKE).lower()) for name in (old, new))
    return bool(first & second) and (first ^ second).isdisjoint("0123456789xyz")


def at_special_values(target: Fact, source: Fact, earlier: Sequence[Fact]) -> Renaming:
    """`f = a/x + b x` gives `f_min = 2 sqrt(a b)` where x, which is gone, has the `x_opt` that is given in between."""
    given = [fact.defined for fact in earlier if fact.position > source.position and fact.defined]
    found = {old: new for old in source.names - target.names for new in given if _adds_a_label(old, new)}
    if found and source.defined and target.defined and _adds_a_label(source.defined, target.defined):
        found[source.defined] = target.defined
    return found


def _adds_a_label(old: str, new: str) -> bool:
    return new.startswith(old) and bool(re.fullmatch(r"_?[^\W\d_]+|_0", new[len(old) :])) and "_" in new


def renamings(target: Fact, since: Sequence[Fact], having: Having) -> Iterator[Renaming]:
    """A name that is new since the first of some equations may take over from one with the same letter.

    The old name must be in those equations, and not have been used since the new one came in.
    """
    names = sorted(name for name in target.names.union(*(fact.names for fact in since)) if not is_term(name))
    first = {name: having[name][0].position if having.get(name) else target.position for name in names}
    last = {name: having[name][-1].position for name in names if having.get(name) and name not in target.names}
    choices = {
        new: olds
        for new in sorted(names, key=lambda name: name not in target.names)
        if first[new] > since[0].position
        and (olds := [old for old in last if letter_of(old) == letter_of(new) and last[old] < first[new]])
    }
    news = list(choices)[:_MAX_NAMES]
    found = []
    for chosen in islice(product(*([*choices[new], ""] for new in news)), _MAX_TRIED):
        renaming = {old: new for old, new in zip(chosen, news, strict=True) if old}
        if len(renaming) == sum(map(bool, chosen)) and not target.names.isdisjoint(renaming.values()):
            found.append(renaming)
    yield from sorted(found, key=len, reverse=True)
