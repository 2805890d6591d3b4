"""Limits, directly and by L'Hôpital's rule."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker import Evidence, Exact, derivative, examine, substituted, unknown_derivatives, value_of
from symgrind.derivation.conditions import Conditions
from symgrind.derivation.dependence import Dependence
from symgrind.derivation.steps.obligations import side_of, side_within, split_by
from symgrind.derivation.steps.working import Working, carry_out, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.nodes import is_complex
from symgrind.model.statements import Problem, Relation
from symgrind.notation.plain import to_text
from symgrind.read.premises import source, value_for

_MAX_ROUNDS = 8


def limit(formula: Any, variable: sp.Symbol, point: Any, side: str | None = None) -> Step:
    """The limit from `side`, "+" or "-". By default it is from inside the variable's domain: both sides, if it can."""
    return Step(_limit, _inputs("limit", formula, variable, point, side))


def lhopital(formula: Any, variable: sp.Symbol, point: Any, side: str | None = None) -> Step:
    """The limit by L'Hôpital's rule: check the form 0/0 or ∞/∞, differentiate both parts, and repeat as needed."""
    return Step(_lhopital, _inputs("lhopital", formula, variable, point, side))


def _inputs(step: str, formula: Any, variable: sp.Symbol, point: Any, side: str | None) -> tuple[Any, ...]:
    if side not in (None, "+", "-"):
        raise InputError(f"the side of {step}() is '+' or '-'")
    at = value_for(variable_of(step, variable), point)
    return source(formula), variable, at, side or side_of(variable, at)


def approaching(working: Working, variable: sp.Symbol, point: sp.Expr, side: str) -> tuple[Working, str]:
    """The working under the conditions that outlast the limit, and the side from which that may be taken."""
    if point.has(variable):
        raise InputError(f"{variable} cannot tend to {to_text(point)}, which holds {variable} itself")
    if variable not in working.rhs.free_symbols:
        raise Stuck(f"{variable} does not occur in the formula whose limit is to be taken; substitute first")
    for slope in (d for d in unknown_derivatives(working.rhs) if variable in d.variables):
        raise Stuck(f"it is not known how {to_text(slope)} behaves as {variable} moves; substitute its formula first")
    if is_complex(variable) and point.is_finite and not _is_meromorphic(working.rhs, variable, point):
        raise Stuck(f"the limit may depend on the direction from which the complex {variable} comes")
    moving, fixed = split_by(working, variable)
    side = side_within(moving, fixed, variable, point, side)
    subject = working.rhs if working.lhs is None else working.lhs
    lhs = None if subject.has(variable) and not subject.is_Derivative else working.lhs
    ways = (side, "+", "+-") if side == side_of(variable, point) else (side,)
    names = (*working.names, subject, *(sp.Limit(subject, variable, point, way) for way in ways))
    consumed = working.consumed | {variable} | (set() if working.lhs is None else working.lhs.free_symbols)
    moved = working.travelling(variable, fixed).recording(Dependence(tended=frozenset([variable])))
    return replace(moved, consumed=consumed, lhs=lhs, conditions=fixed, names=names), side


def _is_meromorphic(formula: sp.Expr, variable: sp.Symbol, point: sp.Expr) -> bool:
    """Whether it has at worst a pole at the point. Then the real axis speaks for all directions."""
    if any(call.has(variable) for call in formula.atoms(sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate, sp.Piecewise)):
        return False
    inner = [
        *(arg for call in formula.atoms(sp.Function) for arg in call.args),
        *(p.exp for p in formula.atoms(sp.Pow)),
    ]
    return not any(substituted(part, {variable: point}).has(sp.nan, sp.zoo) for part in inner)


def limit_of(node: sp.Limit, working: Working) -> tuple[sp.Expr, Evidence]:
    value = value_of(node, working.domain(node))
    if value is None:
        raise Stuck(f"no value could be proved for {to_text(node)[:150]}; it may not exist, or may need a condition")
    return value.expr, Exact(value.how, value.how, cross_check=value.cross_check)


def _limit(where: Conditions, formula: Any, variable: sp.Symbol, point: sp.Expr, side: str) -> Working:
    working, side = approaching(carry_out(formula, where), variable, point, side)
    node = sp.Limit(working.rhs, variable, point, side)
    with suppress(Stuck):  # with no one formula for it, the limit stays, and is compared with the printed form by cases
        node, check = limit_of(node, working)
        working = working.checked(check)
    return working.then("limit", "Let ", variable, " tend to ", point, ":", rhs=node)


def _lhopital(where: Conditions, formula: Any, variable: sp.Symbol, point: sp.Expr, side: str) -> Working:
    working, side = approaching(carry_out(formula, where), variable, point, side)
    whole = sp.Limit(working.rhs, variable, point, side)
    constant, rest = working.rhs.as_independent(variable, as_Add=False)

    def end_of(part: sp.Expr) -> sp.Expr:
        return limit_of(sp.Limit(part, variable, point, side), working)[0] if part.has(variable) else part

    def form(top: sp.Expr, bottom: sp.Expr) -> str | None:
        ends = end_of(top), end_of(bottom)
        return "0/0" if ends == (0, 0) else "∞/∞" if all(end.is_infinite for end in ends) else None

    def shown(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
        quotient = sp.Mul(top, sp.Pow(bottom, -1, evaluate=False), evaluate=False)
        inside = sp.Limit(quotient, variable, point, side)
        return inside if constant == 1 else sp.Mul(constant, inside, evaluate=False)

    for turn in range(_MAX_ROUNDS):
        quotients = _quotients(rest, variable) if not turn else [sp.fraction(rest)]
        found = next(((top, bottom, kind) for top, bottom in quotients if (kind := form(top, bottom))), None)
        if found is None:
            break
        top, bottom, kind = found
        words = ("As ", variable, " tends to ", point, f", this quotient has the indeterminate form {kind}:")
        working = working.then("L'Hôpital's rule", *words, rhs=shown(top, bottom))
        top, bottom = derivative(top, variable), derivative(bottom, variable)
        working = working.then("L'Hôpital's rule", "Differentiate numerator and denominator:", rhs=shown(top, bottom))
        rest = sp.powsimp(sp.factor_terms(top / bottom))
    else:
        raise Stuck(f"the form is still indeterminate after {_MAX_ROUNDS} rounds of L'Hôpital's rule; use limit()")
    if not turn:
        raise Stuck("L'Hôpital's rule does not apply, as the form is neither 0/0 nor ∞/∞; use limit()")
    value = constant * end_of(rest)
    # The rule has side conditions on the denominator's derivative. The limit is therefore confirmed on its own.
    check = examine(Problem(Relation(whole, "=", value), working.conditions))
    return working.checked(check).then("L'Hôpital's rule", "The form is no longer indeterminate, and so", rhs=value)


def _quotients(expr: sp.Expr, variable: sp.Symbol) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Ways to read a formula as a quotient: as it stands, over a common denominator, or with a factor moved below."""
    for top, bottom in dict.fromkeys((sp.fraction(expr), sp.fraction(sp.together(expr)))):
        if bottom.has(variable) and not (expr.is_Mul and not sp.fraction(expr)[1].has(variable)):
            yield top, bottom
    for factor in sorted(expr.args if expr.is_Mul else (), key=sp.count_ops):
        yield expr / factor, 1 / factor
