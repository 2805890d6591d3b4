"""Roots, integrals and sums: their bodies are made accurate first, and then each is a number like any argument."""

from __future__ import annotations

import random

import numpy as np
import sympy as sp

from symgrind.checker import Domain
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.sample import Sample
from symgrind.export.accuracy.search import improved
from symgrind.export.forms import Held
from symgrind.export.formula import BINDERS, bound_like, parts_of


def computable(expr: sp.Expr) -> sp.Expr:
    """With each integral running from 0, which is the only place where its body may be singular."""
    if not expr.args or not expr.has(sp.Integral):
        return expr
    if not isinstance(expr, BINDERS):
        return expr.func(*map(computable, expr.args))
    body, variable, low, high = map(computable, parts_of(expr))
    if not isinstance(expr, sp.Integral):
        return bound_like(expr, body, variable, low, high)
    # Each half is walked from its own end, as doubles are dense only near zero.
    step = sp.Symbol(variable.name, positive=True) if (high - low).is_nonnegative else variable
    if high.is_infinite or low.is_infinite:
        end, far, sign = (low, high, 1) if high.is_infinite else (high, low, -1)
        way = sp.sign(far)
        folded = _from(body, variable, end, way * step) + _from(body, variable, end, way / step) / step**2
        return sign * way * sp.Integral(folded, (step, 0, 1))
    folded = _from(body, variable, low, step) + _from(body, variable, high, -step)
    return sp.Integral(folded, (step, 0, (high - low) / 2))


def _from(body: sp.Expr, variable: sp.Symbol, end: sp.Expr, step: sp.Expr) -> sp.Expr:
    """The body at `end + step`. In 1 - (end - step), the part 1 - end is taken first."""

    def regrouped(total: sp.Expr) -> sp.Expr:
        fixed, moving = total.as_independent(*step.free_symbols, as_Add=True)
        return Held(fixed) + moving if fixed.is_Add else total

    return body.xreplace({variable: end + step}).replace(
        lambda part: part.is_Add and part.has(*step.free_symbols), regrouped
    )


def improved_throughout(expr: sp.Expr, sample: Sample, box: Domain, budget: Budget) -> sp.Expr:
    """`improved`, for a computable expression that may hold roots, integrals and sums."""
    names, results = {}, {}
    for binder in _outermost(expr):
        body, variable, low, high = parts_of(binder)
        inner = _across(sample, variable, sample.doubles(low), sample.doubles(high))
        better = bound_like(binder, improved_throughout(body, inner, box, budget), variable, low, high)
        names[binder] = symbol = sp.Symbol(f"y{len(sample.columns)}", real=True)
        results[symbol] = better
        sample = sample.adding(symbol, sample.doubles(better))
    return improved(expr.xreplace(names), sample, box, budget).xreplace(results)


def _outermost(expr: sp.Basic) -> list[sp.Expr]:
    return (
        [expr] if isinstance(expr, BINDERS) else list(dict.fromkeys(b for part in expr.args for b in _outermost(part)))
    )


def _across(sample: Sample, variable: sp.Symbol, low: np.ndarray, high: np.ndarray) -> Sample:
    """The typical points, with the bound variable anywhere between its ends, and often near one."""
    rng = random.Random(3)
    near = [rng.choice((0.0, 1.0, rng.random(), rng.random(), *(10 ** -rng.uniform(0, 8) for _ in "123"))) for _ in low]
    values = low + (high - low) * np.array(near)
    inner = sample.adding(variable, np.round(values) if variable.is_integer else values)
    return inner.part(inner.typical & ((inner.columns[variable] > 0) | (not variable.is_positive)))
