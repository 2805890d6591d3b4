"""Other forms of an expression, that may keep the digits which it loses at one point."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

import numpy as np
import sympy as sp
from sympy.polys.polyerrors import BasePolynomialError

from symgrind.checker import size
from symgrind.export.accuracy.approaches import Way, ways
from symgrind.export.accuracy.deflation import Unfit, deflated
from symgrind.export.accuracy.reference import Point, beside, reference
from symgrind.export.accuracy.sample import errors
from symgrind.export.forms import Choice, Tail, exact
from symgrind.export.program import lowered
from symgrind.export.python_code import computed
from symgrind.export.series import SERIES

_SMALL_ENOUGH = 120  # nodes, for SymPy's own algebra
_GENERATORS = 6  # beyond which factoring is slow
_LEVELS = 4
_ENOUGH_WAYS = 5
# A form that SymPy cannot build, or for which there is no code, is just not offered.
_FAILURES = (Unfit, ArithmeticError, TypeError, ValueError, NotImplementedError, RecursionError, BasePolynomialError)


class Trouble:
    """A point at which an expression loses digits."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self.generic = beside(point)  # no argument is zero here, and no two are equal
        self._columns = {symbol.name: np.array([value]) for symbol, value in point.items()}
        self.true = cache(lambda expr: reference(exact(expr), point).value)
        self.value = cache(lambda expr: reference(exact(expr), self.generic).value)

    def double(self, expr: sp.Basic) -> float:
        return float(computed(lowered(expr), self._columns)[0])

    def error(self, form: sp.Expr, expr: sp.Expr) -> float:
        return float(errors(np.float64(self.double(form)), np.float64(self.true(expr))))

    def better(self, expr: sp.Expr, forms: Iterable[sp.Expr]) -> list[sp.Expr]:
        enough = max(min(self.error(expr, expr), 1.0) / 30, 1e-15)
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

    def _branch(self, expr: Choice | sp.Piecewise) -> sp.Expr:
        if isinstance(expr, Choice):
            return expr.args[1 if self.double(expr.args[0]) else 2]
        return next((value for value, test in expr.args if test == sp.true or self.double(test)), sp.S.Zero)

    def active(self, expr: sp.Expr) -> sp.Expr:
        """With each choice made as it is at this point."""
        return expr.replace(lambda part: isinstance(part, Choice), self._branch) if expr.has(Choice) else expr


def rewrites(expr: sp.Expr, trouble: Trouble) -> Iterator[tuple[sp.Expr, sp.Expr, sp.Expr | None]]:
    """Each part to replace, with a form of it that is better at the point, and what is small there."""
    sites = trouble.sites(expr)
    helpful: list[Way] = []  # what mends the innermost part is tried on those around it
    for site in dict.fromkeys(sites[: _LEVELS - 1] + sites[-1:]):
        plain, found = trouble.active(site), []
        for way in helpful or list(ways(plain, trouble.value)):
            with suppress(*_FAILURES):
                approach = way(plain)
                better = trouble.better(site, _tidied(deflated(approach, trouble.generic), site, trouble))
                yield from ((site, new, approach.value) for new in better)
                found += [way] * bool(better)
            if len(found) >= _ENOUGH_WAYS and size(plain) > _SMALL_ENOUGH / 2:
                break
        helpful = helpful or found
        with suppress(*_FAILURES):
            yield from ((site, new, None) for new in trouble.better(site, _by_algebra(plain)))


def _tidied(expr: sp.Expr, site: sp.Expr, trouble: Trouble) -> list[sp.Expr]:
    """If it helps at all: with sin(w)/w, which has a value at zero; and with sin(w), which is cheaper."""
    plain = expr.replace(lambda part: isinstance(part, Tail) and part.args[1] == 1, _as_function)
    forms = [expr, plain]
    if not trouble.better(site, forms) and (size(expr) > _SMALL_ENOUGH or len(expr.atoms(sp.exp)) < 2):
        return []
    forms.append(_merged(plain))
    return forms + [sp.factor_terms(form) for form in dict.fromkeys(forms) if size(form) < 3 * _SMALL_ENOUGH]


def _as_function(tail: Tail) -> sp.Expr:
    return tail if SERIES[str(tail.args[0])].branching else tail.direct


def _merged(expr: sp.Expr) -> sp.Expr:
    """Exponentials that would overflow apart, in one."""
    if not expr.has(sp.exp):
        return expr
    return sp.powsimp(expr, combine="exp", deep=True).replace(
        sp.exp, lambda u: sp.exp(sp.factor_terms(sp.expand_mul(u)))
    )


def _by_algebra(expr: sp.Expr) -> list[sp.Expr]:
    if size(expr) > _SMALL_ENOUGH or any(abs(p.exp) > 8 for p in expr.atoms(sp.Pow) if p.exp.is_Rational):
        return []
    forms = [sp.together(expr), sp.logcombine(expr, force=True)]
    if len(expr.atoms(sp.Symbol, sp.Function)) + sum(not p.exp.is_Integer for p in expr.atoms(sp.Pow)) <= _GENERATORS:
        forms += [sp.factor(expr, deep=True), sp.expand(expr)]
    forms += [sp.expand_log(expr, force=True), sp.expand_func(expr.replace(sp.loggamma, lambda u: sp.log(sp.gamma(u))))]
    return [*forms, sp.expand_trig(expr), _merged(expr)]
