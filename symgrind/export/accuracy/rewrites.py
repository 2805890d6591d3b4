"""Other forms of an expression, that may keep the digits which it loses at one point."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy.polys.polyerrors import BasePolynomialError

from symgrind.checker import size
from symgrind.export.accuracy.algebra import on_polynomials
from symgrind.export.accuracy.approaches import Way, ways
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.deflation import Unfit, deflated
from symgrind.export.accuracy.growth import complemented, exponential, merged
from symgrind.export.accuracy.measuring import errors, sensitivity
from symgrind.export.accuracy.reference import Point, beside, reference
from symgrind.export.doubles import Doubles
from symgrind.export.forms import Choice, Held, Tail, exact
from symgrind.export.program import lowered
from symgrind.export.series import expansion

_SMALL_ENOUGH = 120  # nodes, for SymPy's own algebra
_LEVELS = 3
# A form that SymPy cannot build, or for which there is no code, is just not offered.
_FAILURES = (Unfit, ArithmeticError, TypeError, ValueError, NotImplementedError, RecursionError, BasePolynomialError)


class Rewrite(NamedTuple):
    site: sp.Expr  # the part to replace
    form: sp.Expr
    small: sp.Expr | None  # what is small where the form is better


class Trouble:
    """A point at which an expression loses digits."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self.generic = beside(point)  # no argument is zero here, and no two are equal
        self._doubles = Doubles({symbol.name: np.array([value]) for symbol, value in point.items()})
        self.true = cache(lambda expr: reference(exact(expr), point).value)
        self.value = cache(lambda expr: reference(exact(expr), self.generic).value)

    def double(self, expr: sp.Basic) -> float:
        return float(self._doubles(lowered(expr))[0])

    def error(self, form: sp.Expr, expr: sp.Expr) -> float:
        return float(errors(np.float64(self.double(form)), np.float64(self.true(expr))))

    def better(self, expr: sp.Expr, forms: Iterable[sp.Expr]) -> list[sp.Expr]:
        error = min(self.error(expr, expr), 1.0)
        enough = max(error / 30, min(error / 5, 1e-13), 1e-15)
        real = [form for form in dict.fromkeys(forms) if not form.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I)]
        return [form for form in real if form != expr and self.error(form, expr) < enough]

    def sites(self, expr: sp.Expr) -> list[sp.Expr]:
        """The part in which the error arises, and then each part around it."""
        if isinstance(expr, Choice | sp.Piecewise):
            return self.sites(self._branch(expr))
        error = min(self.error(expr, expr), 1.0)
        parts = [
            part for part in expr.args if isinstance(part, sp.Expr) and part.args and math.isfinite(self.true(part))
        ]
        worst = max(parts, key=lambda part: self.error(part, part), default=None)
        guilty = worst is not None and self.error(worst, worst) > max(error / 100, 4e-15)
        return [*self.sites(worst), expr] if guilty else [expr]

    def is_curable(self, site: sp.Expr) -> bool:
        """Whether it loses more than rounding the arguments would explain. If not, a larger part must be mended."""
        true = self.true(site)
        moves = (sensitivity(lambda at: reference(exact(site), at).value, self.point, true, probe) for probe in (0, 2))
        return all(self.error(site, site) > 2 * move for move in moves)

    def _branch(self, expr: Choice | sp.Piecewise) -> sp.Expr:
        if isinstance(expr, Choice):
            return expr.args[1 if self.double(expr.args[0]) else 2]
        return next((value for value, test in expr.args if test == sp.true or self.double(test)), sp.S.Zero)

    def active(self, expr: sp.Expr) -> sp.Expr:
        """With each choice made as it is at this point."""
        return expr.replace(lambda part: isinstance(part, Choice), self._branch) if expr.has(Choice) else expr


def rewrites(expr: sp.Expr, trouble: Trouble, budget: Budget) -> Iterator[list[Rewrite]]:
    """Forms that are better at the point, a few at a time, for as long as the budget lasts."""
    *inner, whole = trouble.sites(expr)
    inner = list(filter(trouble.is_curable, inner)) if trouble.is_curable(whole) else inner
    sites = [*inner[: _LEVELS - 1], whole]
    budget.spend(2 * size(expr))
    for level, site in enumerate(sites):
        plain, helped = trouble.active(site), False
        with suppress(*_FAILURES):
            yield [Rewrite(site, form, None) for form in trouble.better(site, [complemented(plain, trouble.value)])]
        with suppress(*_FAILURES):
            if (written := exponential(plain, trouble.value)) != plain:
                budget.spend(2 * size(written))
                yield [Rewrite(site, form, None) for form in trouble.better(site, [written, merged(written)])]
        with suppress(*_FAILURES):
            yield [Rewrite(site, form, None) for form in trouble.better(site, _by_conjugate(plain, budget))]
        with suppress(*_FAILURES):
            for way in ways(plain, trouble.value, trouble.generic):
                # What mends one part is tried on those around it.
                for around in sites[level:]:
                    if not budget:
                        return
                    if not (found := _by_way(way, around, trouble, budget)):
                        break
                    helped = True
                    yield found
        with suppress(*_FAILURES):
            yield [Rewrite(site, form, None) for form in trouble.better(site, _by_algebra(plain, budget))]
        if helped:
            return


def _by_way(way: Way, site: sp.Expr, trouble: Trouble, budget: Budget) -> list[Rewrite]:
    try:
        approach = way(trouble.active(site))
        forms = _tidied(deflated(approach, trouble.generic, budget), site, trouble, budget)
        return [Rewrite(site, form, approach.value) for form in trouble.better(site, forms)]
    except _FAILURES:
        return []


def _tidied(expr: sp.Expr, site: sp.Expr, trouble: Trouble, budget: Budget) -> list[sp.Expr]:
    """If it helps at all: with sin(w)/w, which has a value at zero; and with sin(w), which is cheaper."""
    budget.spend(size(expr))
    plain = expr.replace(lambda part: isinstance(part, Tail) and part.args[1] <= 1, _as_function)
    forms = [expr, plain]
    if not trouble.better(site, forms) and (size(expr) > _SMALL_ENOUGH or not expr.has(sp.exp)):
        return []
    forms = list(dict.fromkeys([*forms, merged(expr), merged(plain)]))
    short = [form for form in trouble.better(site, forms) if size(form) < _SMALL_ENOUGH]
    budget.spend(sum(map(size, forms + short)))
    return forms + list(map(sp.factor_terms, short))


def _as_function(tail: Tail) -> sp.Expr:
    name, order, w = tail.args
    if order == 0:  # SymPy would make erfc(-x) into 2 - erfc(x)
        return Tail(name, 0, 1 / Held(1 / w) if w.could_extract_minus_sign() else w).direct
    return tail.direct if expansion(name).exact_total else tail


def _by_conjugate(expr: sp.Expr, budget: Budget) -> list[sp.Expr]:
    """a + b = (a**2 - b**2)/(a - b), where b holds a square root."""
    roots = [
        term
        for term in sp.Add.make_args(expr)
        if any(factor.is_Pow and factor.exp.is_Rational and factor.exp.q == 2 for factor in sp.Mul.make_args(term))
    ]
    if not expr.is_Add or not roots or len(roots) > (len(expr.args) == 2) + 1 or size(expr) > _SMALL_ENOUGH:
        return []
    budget.spend(5 * size(expr))
    a, b = expr - roots[0], roots[0]
    above = on_polynomials(sp.expand, a**2 - b**2)
    return [sp.factor_terms(above / (a - b))] if size(above) < size(expr) else []


def _by_algebra(expr: sp.Expr, budget: Budget) -> list[sp.Expr]:
    if size(expr) > _SMALL_ENOUGH or not budget:
        return []
    budget.spend(8 * size(expr))
    forms = [on_polynomials(work, expr) for work in (sp.together, sp.factor, sp.expand)]
    if expr.has(sp.log):
        forms += [sp.logcombine(expr, force=True), sp.expand_log(expr, force=True)]
    if expr.has(sp.gamma, sp.loggamma):
        forms.append(sp.expand_func(expr.replace(sp.loggamma, lambda u: sp.log(sp.gamma(u)))))
    return [*forms, merged(expr)]
