"""Where to use a new form, if it is not the better one everywhere."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from symgrind.export.accuracy.sample import Sample
from symgrind.export.forms import Finite, Tail, exact
from symgrind.export.program import cost, lowered

_MOST_CONDITIONS = 3
_LOCAL, _HARM, _FATAL = 10, 30, 10**5  # bits


@dataclass(frozen=True)
class Contest:
    """An old and a new form, compared at each point of a sample."""

    sample: Sample
    gain: Any  # bits that the new form wins; negative where it loses
    harmed: Any  # where it must not be used
    needed: Any  # where the old form is not good enough, and the new one is better


def conditions(contest: Contest, old: sp.Expr, new: sp.Expr, small: sp.Expr | None) -> list[sp.Basic] | None:
    """Inequalities that shut out all harm and keep most of the gain; None if there are no such."""
    if not contest.harmed.any():
        return []
    sizes = _sizes(old, new, small)

    def kept(tests: list[sp.Basic]) -> float:
        inside = np.all([contest.sample.doubles(test) for test in tests], axis=0)
        return float(contest.gain[inside].sum()) - sum(_expense(test, old, new) for test in tests)

    # One test that bears no harm at all may do better than several that each bear some.
    found = (_greedily(contest, old, new, sizes, penalty) for penalty in (_FATAL, _HARM))
    return max(filter(None, found), key=kept, default=None)


def _greedily(contest: Contest, old: sp.Expr, new: sp.Expr, sizes: list[sp.Expr], penalty: float) -> list[sp.Basic]:
    chosen: list[sp.Basic] = []
    inside = np.ones(len(contest.sample), dtype=bool)
    # Harmless losses do not count. They would push a bound up against the last point that is known to need it.
    worth = np.where(contest.harmed, np.minimum(contest.gain, 0) - penalty, np.maximum(contest.gain, 0))
    while (contest.harmed & inside).any():
        bounds = [_bound(size, contest, worth, inside) for size in sizes]
        tests = [*signs(old), *(test for test in bounds if test is not None), Finite(new)]
        kept = {test: inside & contest.sample.doubles(test) for test in tests}
        useful = [test for test in kept if (contest.harmed & inside & ~kept[test]).any()]
        if not useful or len(chosen) == _MOST_CONDITIONS:
            return []
        chosen.append(max(useful, key=lambda test: worth[kept[test]].sum() - _expense(test, old, new)))
        inside = kept[chosen[-1]]
    return chosen


@lru_cache(maxsize=1024)
def _expense(test: sp.Basic, *forms: sp.Expr) -> float:
    """The work that it adds. A bound on a lone symbol is put last: it fits the other symbols' typical values only."""
    nodes = list(map(lowered, forms))
    is_local = len(test.free_symbols) < len(forms[0].free_symbols) and test.is_Relational and test.rhs != 0
    return (cost([*nodes, lowered(test)]) - cost(nodes)) / 2 + _LOCAL * is_local + _LOCAL * isinstance(test, Finite)


def signs(expr: sp.Expr) -> Iterator[sp.Basic]:
    """Both signs of each symbol, and of whatever stands under a bar."""
    for part in sorted(
        {*expr.free_symbols, *(bar.args[0] for bar in exact(expr).atoms(sp.Abs))}, key=sp.default_sort_key
    ):
        yield from (test for test in (part > 0, part < 0) if test not in (sp.true, sp.false))


def cancelling(expr: sp.Expr) -> list[sp.Expr]:
    """For each sum that is not inside another: its size, over that of one of its terms."""
    if expr.is_Add:
        return [sp.Abs(expr / min(expr.args, key=sp.count_ops), evaluate=False)]
    parts = () if isinstance(expr, sp.Piecewise) else expr.args
    return [ratio for part in parts if isinstance(part, sp.Expr) for ratio in cancelling(part)]


def _sizes(old: sp.Expr, new: sp.Expr, small: sp.Expr | None) -> list[sp.Expr]:
    """Measures of how near the trouble is."""
    calls = sorted(exact(old).atoms(sp.Function) | new.atoms(sp.Function, Tail), key=sp.default_sort_key)
    inner = [
        call.args[-1] for call in calls if isinstance(call.args[-1], sp.Expr) and not isinstance(call, sp.Piecewise)
    ]
    parts = [*([] if small is None else [small]), *sorted(old.free_symbols, key=str), *inner[:8]]
    sizes = [u if u.is_nonnegative else sp.Abs(u, evaluate=False) for u in dict.fromkeys(parts) if u.free_symbols]
    return sizes + cancelling(exact(old))[:2]


def _bound(size: sp.Expr, contest: Contest, worth: Any, inside: Any) -> sp.Basic | None:
    """The best condition of the form `size < bound` or `size > bound`, with a round bound."""
    values = contest.sample.doubles(size)
    usable = inside & ~np.isnan(values)
    with np.errstate(all="ignore"):
        logs = np.log10(values[usable & (values > 0) & np.isfinite(values)])
    if not logs.size:
        return None
    decades = np.unique(np.floor(np.clip(logs, -300, 300)).astype(int))
    bounds = np.unique([float(f"{m}e{e}") for e in decades for m in (1, 2, 5, 10)])
    order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]

    def sums(weights: Any) -> Any:
        """Over the points below each bound, and over those above it."""
        running = np.append(0, np.cumsum(weights[order]))
        below, through = (running[np.searchsorted(values[order], bounds, side)] for side in ("left", "right"))
        return np.array([below, running[-1] - through])

    # Between equal bounds, prefer one that leaves the ordinary points all on one side, and so on one path.
    ordinary = sums(contest.sample.ordinary)
    one_path = (ordinary == 0) | (ordinary == contest.sample.ordinary.sum())
    totals = sums((worth + 30 * contest.needed) * inside) + 30 * one_path
    side = int(np.argmax(totals.max(axis=1)))
    best = np.flatnonzero(totals[side] >= totals.max() - 1)
    bound = bounds[
        best[:: -1 if side else 1][len(best) // 3]
    ]  # where both forms will do, the new one gets the less room
    return (sp.Lt, sp.Gt)[side](size, sp.Rational(repr(float(bound))), evaluate=False)
