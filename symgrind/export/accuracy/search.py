"""The search for an accurate form: find the worst point, try rewrites there, keep the one that measures best."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from symgrind.checker import Domain
from symgrind.export.accuracy import regimes
from symgrind.export.accuracy.reference import Point, reference
from symgrind.export.accuracy.rewrites import Trouble, rewrites
from symgrind.export.accuracy.sample import Sample, errors, sensitivity
from symgrind.export.accuracy.soundness import is_sound, stays_defined
from symgrind.export.forms import Choice, Finite, exact
from symgrind.export.program import cost, lowered
from symgrind.export.routine import ACCURATE
from symgrind.running.time_limits import attempt

_TOO_LARGE = 1e-13  # a tenth of what is promised, as a sample does not find the very worst point
_NEGLIGIBLE = 4e-15
_FAR_WEIGHT = 0.5  # of a point outside the typical ranges
_ROUNDS = (10, 4)  # for points within the typical ranges, and outside them
_ROUND_SECONDS = 20.0  # against algebra that swells; no ordinary round comes near it
_CHECKED = 6  # forms put to the checker in one round


@dataclass(frozen=True)
class _Option:
    merit: float
    site: sp.Expr
    form: sp.Expr
    tests: tuple[sp.Basic, ...]


def _excuses(moves: Any, ordinary: Any, typical: Any) -> Any:
    """The error to put up with at each point, where rounding the arguments alone would change the value so much.

    That is so near a zero or a pole. It is no excuse in a typical range that is as bad throughout.
    """
    usual = np.median(moves[ordinary]) if ordinary.any() else 0.0
    return np.where(typical & (moves < 10 * usual), 0.0, 4 * moves)


def improved(expr: sp.Expr, sample: Sample, box: Domain) -> sp.Expr:
    """The expression, or a form of it that the checker accepts and that measures better on the sample."""
    if not len(sample) or not expr.free_symbols:
        return expr
    search = _Search(expr, sample, box)
    for region, rounds in zip((sample.typical, ~sample.typical), _ROUNDS, strict=True):
        open_points = region.copy()
        for _ in range(rounds):
            bad = np.flatnonzero(open_points & (search.errors > search.limit))
            if not bad.size:
                break
            # The most telling point is the worst one that is still a number: the others may have a second fault.
            worst = int(max(bad, key=lambda index: (search.errors[index] < 1, search.errors[index])))
            if not attempt(_ROUND_SECONDS, search.mend, worst):
                open_points[search.like(worst, bad)] = False
    return search.best[1]


class _Search:
    def __init__(self, expr: sp.Expr, sample: Sample, box: Domain) -> None:
        def true_at(point: Point) -> float:
            return reference(exact(expr), point).value

        self.expr, self.sample, self.box = expr, sample, box
        self.points = points = [sample.point(index) for index in range(len(sample))]
        self.true = np.array([true_at(point) for point in points])
        pairs = zip(points, self.true, strict=True)
        moves = np.array([sensitivity(true_at, point, true) if np.isfinite(true) else 0.0 for point, true in pairs])
        excused = _excuses(moves, sample.ordinary, sample.typical)
        self.floor, self.limit = np.maximum(excused, _NEGLIGIBLE), np.maximum(excused, _TOO_LARGE)
        self.weights = np.where(sample.typical, 1.0, _FAR_WEIGHT)
        self.errors = self._errors(expr)
        self.best = float(self._bits_lost(self.errors).sum()), expr
        self._sites = {expr: self.true}

    def like(self, index: int, others: Any) -> list[int]:
        """The points at which the same part is at fault, in the same way."""

        def culprit(at: int) -> tuple[sp.Expr, bool]:
            return Trouble(self.points[at]).sites(self.expr)[0], self.errors[at] < 1

        own = culprit(index)
        return [other for other in others if culprit(other) == own]

    def mend(self, index: int) -> bool:
        trouble = Trouble(self.sample.point(index))
        options = [self._option(*rewrite) for rewrite in dict.fromkeys(rewrites(self.expr, trouble))]
        for option in sorted(filter(None, options), key=lambda option: -option.merit)[:_CHECKED]:
            for tests in _narrowings(option, trouble):
                if is_sound(option.site, option.form, tests, self.box):
                    if not stays_defined(option.site, option.form, tests, self.box):
                        tests = (*tests, Finite(option.form))
                    mended = self._with(option.site, option.form, tests)
                    self.expr, self.errors = mended, self._errors(mended)
                    self.best = min(self.best, (self._bits_lost(self.errors).sum(), self.expr), key=lambda b: b[0])
                    return True
        return False

    def _errors(self, expr: sp.Expr) -> Any:
        return errors(self.sample.doubles(expr), self.true)

    def _bits_lost(self, errors: Any) -> Any:
        return self.weights * (np.log2(np.maximum(errors / self.floor, 1.0)) + 10 * (errors > self.limit))

    def _with(self, site: sp.Expr, form: sp.Expr, tests: tuple[sp.Basic, ...]) -> sp.Expr:
        return self.expr.xreplace({site: _chosen(form, tests, site)})

    def _own_errors(self, site: sp.Expr, form: sp.Expr) -> Any:
        if site not in self._sites:
            self._sites[site] = np.array([reference(exact(site), point).value for point in self.points])
        return errors(self.sample.doubles(form), self._sites[site])

    def _option(self, site: sp.Expr, form: sp.Expr, small: sp.Expr | None) -> _Option | None:
        """A form is judged by the whole result, and by its own value too, as a second fault may hide its effect."""
        before, own_before = self.errors, self._own_errors(site, site)
        with np.errstate(invalid="ignore"):
            matters = self.sample.doubles(self._with(site, form, ())) != self.sample.doubles(self.expr)

        def outcome(tests: tuple[sp.Basic, ...]) -> tuple[Any, Any, Any]:
            whole = self._errors(self._with(site, form, tests))
            own = np.where(matters, self._own_errors(site, _chosen(form, tests, site)), own_before)
            hidden = (self._bits_lost(own_before) - self._bits_lost(own)) * (before > self.limit)
            return whole, own, self._bits_lost(before) - self._bits_lost(whole) + hidden / 3

        after, own, gain = outcome(())
        needed = (before > self.limit) & ((after <= self.limit) | (own < own_before / 100))
        for limit in (self.limit, np.maximum(self.limit, ACCURATE)):  # a small loss is borne if nothing can shut it out
            harmed = (after > limit) & (
                ((after > 2 * before) & (own >= own_before)) | (own > 100 * own_before + _TOO_LARGE)
            )
            tests = regimes.conditions(regimes.Contest(self.sample, gain, harmed, needed), site, form, small)
            if tests is not None:
                break
        if tests is None:
            return None
        growth = cost([lowered(self._with(site, form, tuple(tests)))]) - cost([lowered(self.expr)])
        merit = float(outcome(tuple(tests))[2].sum()) - growth / 2
        return _Option(merit, site, form, tuple(tests)) if merit > 0 else None


def _chosen(form: sp.Expr, tests: tuple[sp.Basic, ...], otherwise: sp.Expr) -> sp.Expr:
    return Choice(sp.And(*tests, evaluate=False), form, otherwise) if tests else form


def _narrowings(option: _Option, trouble: Trouble) -> Iterator[tuple[sp.Basic, ...]]:
    """The tests that measuring called for; then with signs as at the point too, or only where a sum cancels."""
    signs = [test for test in regimes.signs(option.site) if trouble.double(test) and test not in option.tests]
    cancels = [sp.Lt(ratio, sp.Rational(1, 10), evaluate=False) for ratio in regimes.cancelling(exact(option.site))[:1]]
    extras = [[], *([test] for test in signs[:4]), cancels, signs, signs + cancels]
    return iter(dict.fromkeys((*option.tests, *extra) for extra in extras))
