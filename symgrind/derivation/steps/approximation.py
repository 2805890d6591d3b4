"""Approximation by a truncated series, with its error."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker import NoValue, approximate, linear_solution, ordinary_points, restored
from symgrind.derivation.conditions import Conditions
from symgrind.derivation.steps.limits import approaching, limit_of
from symgrind.derivation.steps.obligations import side_of
from symgrind.derivation.steps.working import Unknown, Working, carry_out, proposals, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.results import Line
from symgrind.model.statements import Problem, Relation, Statement
from symgrind.notation.plain import to_text
from symgrind.read.premises import source, value_for

_ERROR_POINTS = 60


def series(formula: Any, variable: sp.Symbol, about: Any = 0, *, order: int) -> Step:
    """Keep the terms up to and including the power `order` of the distance from `about` (of 1/variable, about oo).

    The printed form is right if its error vanishes faster than that power.
    """
    if not isinstance(order, int):
        raise InputError("the order of series() is a whole number: the highest power that is kept")
    at = value_for(variable_of("series", variable), about)
    return Step(_series, (source(formula), variable, at, order), approximate=True)


def _series(where: Conditions, formula: Any, variable: sp.Symbol, about: sp.Expr, order: int) -> Working:
    working = carry_out(formula, where)
    exact = working.rhs
    if variable not in exact.free_symbols:
        raise Stuck(f"{variable} does not occur in the formula that is to be expanded; substitute first")
    small = 1 / variable if about.is_infinite else variable - about
    near, side = approaching(working, variable, about, side_of(variable, about))
    working = working.moving(variable)

    def error_over(approximation: sp.Expr, power: int) -> sp.Limit:
        return sp.Limit((exact - approximation) / small**power, variable, about, side)

    def demands(approximation: sp.Expr) -> list[Problem]:
        # A term that is printed beyond the order must be right too.
        h = sp.Dummy(real=True)
        lines = ((part, linear_solution(part, variable)) for part in (variable, *approximation.atoms(sp.Add)))
        distances = {part: line[1] * h for part, line in lines if line and sp.cancel(line[0] - about) == 0}
        shifted = approximation.xreplace({variable: 1 / h} if about.is_infinite else distances)
        terms = (term.as_coeff_exponent(h) for term in _terms(shifted, h))
        highest = max([order, *(n for weight, n in terms if n.is_Rational and not weight.has(h, variable))])
        return [Problem(Relation(error_over(approximation, highest), "=", sp.S.Zero), near.conditions)]

    def leading_error(approximation: sp.Expr) -> sp.Expr | None:
        for power in range(order + 1, order + 5):
            try:
                weight = limit_of(error_over(approximation, power), near)[0]
            except Stuck:
                return None
            if weight != 0:
                return None if weight.is_infinite else weight * small**power
        return None

    def finish(approximation: sp.Expr) -> Working:
        words = ("Expand in ", variable, " about ", about, f", and keep the terms up to order {order}:")
        shown = Line(
            words, approximation if working.lhs is None else Relation(working.lhs, "~", approximation), "series"
        )
        done = replace(
            working,
            rhs=approximation,
            lines=(*working.lines, shown),
            steps=(*working.steps, "series"),
            names=(*working.names, exact),
            earlier=(),
        )
        if (error := leading_error(approximation)) is not None:
            done = done.noting("The first term that is left out, and so the error near that point, is", formula=error)
        if (worst := _worst_error(working, approximation)) is not None:
            done = done.noting(f"At {_ERROR_POINTS} points of the typical ranges the error is at most {worst:.2g} %.")
        return done

    def expansion() -> list[sp.Expr]:
        h = sp.Dummy(positive=True)
        shift = sp.sign(about) / h if about.is_infinite else about + (-h if side == "-" else h)
        back = sp.sign(about) / variable if about.is_infinite else -small if side == "-" else small
        return [sp.series(restored(exact).xreplace({variable: shift}), h, 0, order + 1).removeO().xreplace({h: back})]

    def vet(printed: Statement) -> None:
        left, name = printed.parts[0], working.lhs
        if name is None or left == name or (name.is_Symbol and not isinstance(printed, Relation)):
            return
        if left.free_symbols & name.free_symbols:
            raise Stuck(f"the series is that of {to_text(name)} alone; expand the whole left side")

    polynomial = Unknown(demands, finish, partial(proposals, expansion), variable=variable, vet=vet)
    return working.seeking("series", polynomial)


def _terms(expr: sp.Expr, h: sp.Symbol) -> list[sp.Expr]:
    """As printed, but for a common factor: a product of sums is left whole."""
    if expr.is_Add:
        return [term for arg in expr.args for term in _terms(arg, h)]
    sums = [factor for factor in sp.Mul.make_args(expr) if factor.is_Add and factor.has(h)]
    return [expr / sums[0] * term for term in _terms(sums[0], h)] if len(sums) == 1 else [expr]


def _worst_error(working: Working, approximation: sp.Expr) -> float | None:
    if not all(getattr(symbol, "about", None) and symbol.about.typical for symbol in working.rhs.free_symbols):
        return None
    try:
        with mpmath.workdps(40):
            points = ordinary_points(working.domain(working.rhs), _ERROR_POINTS)
            errors = [abs(approximate(approximation / working.rhs, point) - 1) for point in points]
    except NoValue:
        return None
    return 100 * float(max(errors)) if len(errors) == _ERROR_POINTS else None
