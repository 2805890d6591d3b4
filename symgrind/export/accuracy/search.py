"""The search for an accurate form: find the worst point, try rewrites there, keep the one that measures best."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from symgrind.checker import Domain, size
from symgrind.export.accuracy import regimes
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.measuring import Truth, errors
from symgrind.export.accuracy.rewrites import Rewrite, Trouble, rewrites
from symgrind.export.accuracy.sample import Sample
from symgrind.export.accuracy.soundness import is_sound, stays_defined
from symgrind.export.accuracy.zeros import balance, watched
from symgrind.export.forms import Choice, Finite, exact
from symgrind.export.program import cost, lowered, missing
from symgrind.export.routine import ACCURATE
from symgrind.running.time_limits import attempt

_TOO_LARGE = 1e-13  # a tenth of what is promised, as a sample does not find the very worst point
_NEGLIGIBLE = 4e-15
_FAR_WEIGHT = 0.5  # of a point outside the typical ranges
_ROUNDS = (10, 4)  # for points within the typical ranges, and outside them
_FAR_SHARE = 0.6  # of the budget
_ROUND_SECONDS = 10.0  # against algebra that swells in one step; the budget ends any ordinary round long before
_CHECKED = 4  # forms whose soundness is tried in one round
_ENOUGH_TRIALS = 6  # helpful forms, of which none mends all


def improved(expr: sp.Expr, sample: Sample, box: Domain, budget: Budget) -> sp.Expr:
    """The expression, or a form of it that is sound and measures better on the sample."""
    if not len(sample) or not expr.free_symbols or not budget:
        return expr
    search = _Search(expr, sample, box)
    search.mend(sample.typical, _ROUNDS[0], budget)
    far = Budget(min(int(_FAR_SHARE * budget.units), budget.units - budget.used), budget.language)
    search.mend(~sample.typical, _ROUNDS[1], far)
    budget.spend(far.used)
    return search.best[1]


@dataclass(frozen=True)
class _Trial:
    """A rewrite, measured as if it were used everywhere."""

    rewrite: Rewrite
    after: Any  # errors of the whole
    own: Any  # errors of the part itself
    own_before: Any
    gain: Any  # bits won at each point
    growth: int  # in cost

    @cached_property
    def promise(self) -> float:
        """Its merit, if conditions can shut out all harm."""
        return _merit(self.gain[self.gain > 0].sum(), self.growth)


class _Option(NamedTuple):
    merit: float
    site: sp.Expr
    form: sp.Expr
    tests: tuple[sp.Basic, ...]


class _Search:
    def __init__(self, expr: sp.Expr, sample: Sample, box: Domain) -> None:
        self.expr, self.sample, self.box = expr, sample, box
        self._truths: dict[sp.Expr, Truth] = {}
        self.truth = self._truth(expr)
        self.weights = np.where(sample.typical, 1.0, _FAR_WEIGHT)
        self.errors = self._errors(expr)
        self.best = self.errors, expr

    def mend(self, region: Any, rounds: int, budget: Budget) -> None:
        open_points = region.copy()
        for _ in range(rounds if budget else 0):
            bad = open_points & (self.errors > self._limit(self.errors * open_points))
            if not bad.any() or not budget:
                return
            budget.report(int(bad.sum()), len(bad))
            # The most telling point is the worst one that is still a number: the others may have a second fault.
            worst = int(max(np.flatnonzero(bad), key=lambda index: (self.errors[index] < 1, self.errors[index])))
            alike = bad & self._like(worst)
            before, count = self.errors, int(bad.sum())
            if not attempt(_ROUND_SECONDS, self._round, worst, alike, budget):
                open_points &= ~(alike & ((before < 1) == (before[worst] < 1)))
            elif self.errors[worst] >= before[worst] and (open_points & (self.errors > _TOO_LARGE)).sum() < count:
                open_points[worst] = False  # the form served others, and the same one would be found again

    def _like(self, index: int) -> Any:
        """The points at which the same sum cancels most, or at which none does."""
        with np.errstate(all="ignore"):
            sums = [np.abs(balance(node, self.sample.values)) for node in watched([lowered(exact(self.expr))])]
        culprit = np.argmin(np.nan_to_num([np.full(len(self.sample), 0.01), *sums], nan=1.0), axis=0)
        return culprit == culprit[index]

    def _round(self, index: int, alike: Any, budget: Budget) -> bool:
        """The first forms that mend all points of this kind are tried at once, and the others only if those fail."""
        trouble = Trouble(self.sample.point(index))
        partial: dict[Rewrite, _Trial] = {}
        for batch in rewrites(self.expr, trouble, budget):
            usable = [rewrite for rewrite in batch if not missing([lowered(rewrite.form)], budget.language)]
            trials = [self._trial(rewrite, budget) for rewrite in usable if rewrite not in partial]
            whole = [trial for trial in trials if (trial.after <= self._limit(trial.after * alike))[alike].all()]
            if self._adopt(whole, trouble, budget):
                return True
            partial |= {trial.rewrite: trial for trial in trials if not any(trial is other for other in whole)}
            if len({rewrite.small for rewrite in partial}) >= _ENOUGH_TRIALS:
                break
        return self._adopt(partial.values(), trouble, budget)

    def _adopt(self, trials: Iterable[_Trial], trouble: Trouble, budget: Budget) -> bool:
        waiting, options = sorted(trials, key=lambda trial: -trial.promise), list[_Option]()
        for _ in range(_CHECKED if budget else 1):
            while waiting and waiting[0].promise > max((1.02 * option.merit for option in options), default=0):
                options += filter(None, [self._option(waiting.pop(0), budget)])
            if not options:
                return False
            options.sort(key=lambda option: -option.merit)
            option = options.pop(0)
            for tests in _narrowings(option, trouble):
                if is_sound(option.site, option.form, tests, self.sample, self.box, budget):
                    if Finite(option.form) not in tests and not stays_defined(
                        option.site, option.form, tests, self.box
                    ):
                        tests = (*tests, Finite(option.form))
                    self.expr = self._with(option.site, option.form, tests)
                    self.errors = self._errors(self.expr)
                    self.best = min(self.best, (self.errors, self.expr), key=lambda b: self._bits_lost(b[0]).sum())
                    return True
        return False

    def _truth(self, expr: sp.Expr) -> Truth:
        plain = exact(expr)
        if plain not in self._truths:
            self._truths[plain] = Truth(plain, self.sample)
        return self._truths[plain]

    def _errors(self, expr: sp.Expr) -> Any:
        return errors(self.sample.doubles(expr), self.truth.values)

    def _limit(self, found: Any, probes: int = 3) -> Any:
        """The largest harmless error at each point."""
        return np.maximum(self.truth.excused(found * (found > _TOO_LARGE), probes), _TOO_LARGE)

    def _bits_lost(self, found: Any) -> Any:
        limit = self._limit(found, probes=1)
        floor = np.where(limit > _TOO_LARGE, limit, _NEGLIGIBLE)
        return self.weights * (np.log2(np.maximum(found / floor, 1.0)) + 10 * (found > limit))

    def _with(self, site: sp.Expr, form: sp.Expr, tests: tuple[sp.Basic, ...]) -> sp.Expr:
        return self.expr.xreplace({site: Choice(sp.And(*tests, evaluate=False), form, site) if tests else form})

    def _trial(self, rewrite: Rewrite, budget: Budget) -> _Trial:
        """A form is judged by the whole result, and by its own value too, as a second fault may hide its effect."""
        site, form, _ = rewrite
        mended = self._with(site, form, ())
        is_known = site == self.expr or exact(site) in self._truths
        budget.spend(10 + size(form) // 2 + cost([lowered(form)]) // 8 + 3 * cost([lowered(site)]) * (not is_known))
        true = (self.truth if site == self.expr else self._truth(site)).values
        before, after = self.errors, self._errors(mended)
        own_before = errors(self.sample.doubles(site), true)
        matters = self.sample.doubles(mended) != self.sample.doubles(self.expr)
        own = np.where(matters, errors(self.sample.doubles(form), true), own_before)
        self._limit(np.maximum(before, after), probes=1)
        is_bad = before > self._limit(before)
        hidden = self._bits_lost(own_before * is_bad) - self._bits_lost(own * is_bad)
        gain = self._bits_lost(before) - self._bits_lost(after) + hidden / 3
        return _Trial(rewrite, after, own, own_before, gain, cost([lowered(mended)]) - cost([lowered(self.expr)]))

    def _option(self, trial: _Trial, budget: Budget) -> _Option | None:
        (site, form, small), before, after, own = trial.rewrite, self.errors, trial.after, trial.own
        limit = self._limit(after * (after < 1e-3))
        needed = (before > limit) & ((after <= limit) | (own < trial.own_before / 100))
        worse = ((after > 2 * before) & (own >= trial.own_before)) | (own > 100 * trial.own_before + _TOO_LARGE)
        for borne in (limit, np.maximum(limit, ACCURATE)):  # a small loss is borne if nothing can shut it out
            contest = regimes.Contest(self.sample, trial.gain, worse & (after > borne), needed)
            budget.spend(40 * bool(contest.harmed.any()))
            if (tests := regimes.conditions(contest, site, form, small)) is not None:
                inside = np.all([self.sample.doubles(test) for test in tests], axis=0)
                growth = cost([lowered(self._with(site, form, tuple(tests)))]) - cost([lowered(self.expr)])
                merit = _merit((trial.gain * inside).sum(), growth)
                return _Option(merit, site, form, tuple(tests)) if merit > 0 else None
        return None


def _merit(gain: float, growth: int) -> float:
    """Bits won, less the added cost. Yet a costly form is better than none."""
    return float(max(gain - growth / 2, (gain - growth / 10) / 10))


def _narrowings(option: _Option, trouble: Trouble) -> Iterator[tuple[sp.Basic, ...]]:
    """The tests that measuring called for; then with signs as at the point too, or only where a sum cancels."""
    yield option.tests
    signs = [test for test in regimes.signs(option.site) if trouble.double(test) and test not in option.tests]
    cancels = [sp.Lt(ratio, sp.Rational(1, 10), evaluate=False) for ratio in regimes.cancelling(exact(option.site))[:1]]
    extras = [*([test] for test in signs[:4]), cancels, signs, signs + cancels]
    yield from dict.fromkeys((*option.tests, *extra) for extra in extras if extra)
