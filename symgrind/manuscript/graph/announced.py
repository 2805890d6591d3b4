"""Steps that change a premise before it is used: a limit, an extremum, a reversed sign, other names for its symbols.

Some such change would explain many a slip. So each is tried last, only if the words call for it, and accuses nobody.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

import sympy as sp

from symgrind.manuscript.graph import variants
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Derivation, Linker
from symgrind.manuscript.graph.numerics import FAULTS, are_close
from symgrind.manuscript.graph.screening import Pool
from symgrind.manuscript.graph.spellings import Renaming, at_special_values, is_retyped, look_alikes, renamings
from symgrind.manuscript.graph.terms import symbol

Offer = tuple[Pool, tuple[Fact, ...]]  # the premises that may be used, and those that must
_DISPLAYS = 4  # back from the equation, if it cites none
_MAX_RENAMINGS = 6  # for each of them
_MAX_SETS = 4


def announced_step(linker: Linker, target: Fact, ahead: Sequence[Fact], skipped: Sequence[Fact]) -> list[Derivation]:
    if len(target.essential) < 2:
        return []
    cues = linker.cues[target.position]
    cited = [fact for position in sorted(cues.cited) for fact in linker.at[position]]
    earlier = [fact for fact in linker.facts[-40:] if fact.position < target.position]
    displays = list({f.position: f for f in earlier if f.statement and f.statement.formula.display}.values())
    for fact in (*cited, *reversed(displays[-2:])) if cues.is_limit else ():
        if limit := _limit(fact, target):
            return [Derivation(target, [], (fact,), "take a limit", limit=limit)]
    changed = (
        *(_stationary(target, cited or displays[-2:]) if cues.is_extremum else ()),
        *(_reversed(target, cited or displays[-1:]) if cues.is_reversed else ()),
    )
    found: list[Renaming] = [look_alikes(target, linker.having)]
    if cited or (target.statement and target.statement.formula.display):
        for source in cited[:2] or reversed(displays[-_DISPLAYS:]):
            since = [source, *(fact for fact in earlier if fact.position >= source.position)]
            some = (r for r in renamings(target, since, linker.having) if cited or _is_of_typing(r, target))
            found += islice(some, _MAX_RENAMINGS)
    found += (renaming for source in cited or displays[-2:] if (renaming := at_special_values(target, source, earlier)))
    distinct = [renaming for n, renaming in enumerate(found) if renaming and renaming not in found[:n]]
    for pool, given in chain(
        ((linker.pool(target, ahead, skipped)[0], (fact,)) for fact in changed),
        ((_renamed(linker, target, ahead, skipped, renaming), ()) for renaming in distinct),
    ):
        for premises in islice(pool.closed_sets(target, given), _MAX_SETS):
            if derivations := linker.tried(target, premises).derivations:
                return derivations
    return []


def _limit(premise: Fact, target: Fact) -> sp.Limit | None:
    """The one symbol that is gone may have gone to zero or to infinity. A value near there screens the limit."""
    gone = sorted(premise.sided[1] - target.names)
    if len(gone) != 1 or premise.lhs != target.lhs or target.sided[0] & premise.sided[1]:
        return None
    points = [premise.point(trial) | target.point(trial) for trial in (0, 1)]
    for near, end, side in ((1e-6, sp.S.Zero, "+"), (1e6, sp.oo, "-")):
        with suppress(*FAULTS):
            if all(are_close(premise.right(p | {gone[0]: near}), target.right(p), 1e-3) for p in points):
                return sp.Limit(premise.rhs, symbol(gone[0]), end, side)
    return None


def _is_of_typing(renaming: Renaming, target: Fact) -> bool:
    """With nothing cited, the same formula for another quantity is a new premise, and does not follow."""
    return all(is_retyped(old, new) and new not in target.lone for old, new in renaming.items())


def _stationary(target: Fact, sources: Sequence[Fact]) -> Iterator[Fact]:
    """A variable that occurs once, or linearly, gives no extremum."""
    is_of_derivative = any(member.expr is not None and member.expr.has(sp.Derivative) for member in target.members)
    for fact in () if is_of_derivative else sources:
        variables = sorted(name for name in target.names if fact.ease.get(name) == 3)
        yield from filter(None, (variants.stationary(fact, name) for name in variables))


def _reversed(target: Fact, sources: Sequence[Fact]) -> Iterator[Fact]:
    for fact in (fact for fact in sources if fact.names == target.names):
        yield from filter(None, (variants.with_sign_reversed(fact, n) for n in sorted(fact.names - fact.lone.keys())))


def _renamed(linker: Linker, target: Fact, ahead: Sequence[Fact], skipped: Sequence[Fact], renaming: Renaming) -> Pool:
    pool = Pool()
    for fact, cost in linker.pool(target, ahead, skipped, frozenset(renaming))[0].costs.items():
        own = {old: new for old, new in renaming.items() if old in fact.names}
        pool.add(variants.renamed(fact, own, "rename") if own else fact, cost - 0.2 * bool(own))
    return pool
