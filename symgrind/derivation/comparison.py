"""From what a paper prints and what its step gives, to the problem that the checker decides."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from symgrind.checker import bounds, identity
from symgrind.checker.domain import Domain, own_span
from symgrind.checker.guards import guards, unknown_derivatives, with_named_derivatives
from symgrind.checker.setting import linear_solution
from symgrind.derivation.steps.limits import side_of
from symgrind.derivation.steps.substitution import finite, listed, taken
from symgrind.derivation.steps.working import Conditions, Stuck, Working, as_formula, conditions_with, merged
from symgrind.derivation.tasks import Premise
from symgrind.model.claims import Values
from symgrind.model.statements import Numerical, Problem, Relation, Shape, Statement, symbols_of
from symgrind.model.substitution import Rule, in_order, put
from symgrind.notation.plain import to_text


@dataclass(frozen=True)
class Given:
    """All that a claim is given, as rules in the order in which they apply."""

    rules: tuple[Rule, ...]
    words: tuple[Any, ...]
    support: Working  # what the rules rest on

    @staticmethod
    def of(facts: tuple[Any, ...], where: Conditions) -> Given:
        support = Working(None, sp.S.Zero)
        rules: list[Rule] = []
        named: list[Any] = []
        for fact in facts:
            if isinstance(fact, Premise) and not _is_equation(fact.statement):
                lemma = (fact.statement,) if isinstance(fact.statement, Relation) else ()
                support = replace(support, conditions=merged(support.conditions, fact.conditions, lemma))
                support = support.noting("Recall ", fact.mention, ":", formula=fact.statement)
                continue
            support, values, words = taken(support, fact, where)
            rules += values.items()
            named += [Relation(key, "=", value) for key, value in fact.pairs] if isinstance(fact, Values) else [words]
        return Given(tuple(in_order(rules)), listed(named), support)

    def applied(self, problem: Problem) -> Problem:
        statement, conditions = problem.statement, merged(problem.conditions, self.support.conditions)
        for key, value in self.rules:
            if isinstance(statement, Shape) and key == statement.variable:
                raise Stuck(f"{key} is the variable of this claim, so it cannot also be given")
            if isinstance(statement, Numerical) and key in statement.lhs.free_symbols and _is_open_end(key, value):
                statement = Numerical(sp.Limit(statement.lhs, key, value, side_of(key, value)), statement.figures)
                conditions = tuple(condition for condition in conditions if key not in symbols_of(condition))
                continue
            used = [key] if key in symbols_of(statement) else []
            before, statement = statement, statement.map(lambda part: finite(put(part, {key: value}), (key,)))  # noqa: B023
            conditions = conditions_with(conditions, {key: value}, used)
            left = key.free_symbols & symbols_of(statement)
            is_loose = left and (before == statement or left == key.free_symbols)
            if is_loose and not key.is_Symbol and not key.has(sp.Derivative):
                conditions += (Relation(key, "=", value),)  # what matching has missed is still bound by the equation
        for unknown in (d for part in statement.parts for d in unknown_derivatives(part) if not d.expr.is_Symbol):
            raise Stuck(f"it is not known which quantities vary in {to_text(unknown)}; use differentiate(varying=)")
        return Problem(statement, relevant(conditions, statement))


def _is_equation(statement: Statement | None) -> bool:
    return isinstance(statement, Numerical) or (isinstance(statement, Relation) and statement.op in "=~")


def _is_open_end(key: sp.Symbol, value: sp.Expr) -> bool:
    span = own_span(key)
    return bool((span.low_open and value == span.low) or (span.high_open and value == span.high))


def relevant(conditions: Conditions, statement: Statement) -> Conditions:
    """The conditions that bear on the statement's symbols, directly or through one another, or on none."""
    reach = symbols_of(statement)
    while (wider := reach | symbols_of(*(c for c in conditions if symbols_of(c) & reach))) != reach:
        reach = wider
    return tuple(condition for condition in conditions if symbols_of(condition) <= reach)


def against(printed: Statement, working: Working | None) -> Problem:
    """The problem whose verdict is that of the printed statement, given the step's result."""
    defined = tuple(guard for part in printed.parts for guard in guards(part) if not part.has(sp.Derivative))
    if working is None:
        return Problem(_plain(printed), defined)
    conditions = merged(working.conditions, defined)
    name, value = working.lhs, working.rhs
    lhs = as_formula(printed.parts[0])
    if name is not None and name.is_Symbol and not value.has(name) and name in symbols_of(printed):
        statement = _plain(printed).map(lambda part: put(part, {name: value}))
        return Problem(statement, conditions_with(conditions, {name: value}, []))
    mine, theirs = lhs.free_symbols, symbols_of(Relation(name, "=", value)) if name is not None else set()
    is_named_anew = mine and not mine & theirs
    is_explicit = name is not None and (name.is_Symbol or isinstance(name, sp.Derivative)) and not value.has(name)
    if lhs.is_Symbol and lhs in value.free_symbols and is_explicit:
        raise Stuck(f"the step gives {name} and not {lhs}; solve it for {lhs} first")
    if name is None or is_named_anew or is_explicit or (name == lhs and not lhs.free_symbols & value.free_symbols):
        return Problem(replace(_plain(printed), lhs=value), conditions)
    if not isinstance(printed, Relation):
        raise Stuck("the step gives an equation and not a value; solve it first")
    return _follows(_plain(printed), working, conditions)  # type: ignore[arg-type]


def _plain(statement: Statement) -> Statement:
    """An approximation has been justified by its step, and is compared as an equation."""
    return replace(statement, op="=") if isinstance(statement, Relation) and statement.op == "~" else statement


def _follows(printed: Relation, working: Working, conditions: Conditions) -> Problem:
    """That one equation follows from another: it is a multiple of it, or holds at each of its solutions."""
    printed = printed.map(lambda side: with_named_derivatives(as_formula(side)))
    mine, theirs = printed.lhs - printed.rhs, with_named_derivatives(working.residual)
    domain = Domain.of(mine.free_symbols | theirs.free_symbols, conditions)
    for factor in _common_factors(mine, theirs, domain):
        if identity.is_zero(mine - factor * theirs, domain):
            return Problem(Relation(mine, "=", factor * theirs), conditions)
    top = sp.together(theirs).as_numer_denom()[0]
    symbols = sorted(theirs.free_symbols, key=lambda s: (s not in printed.lhs.free_symbols, s.name))
    linear = ((s, linear_solution(theirs, s) or linear_solution(top, s)) for s in symbols)
    solutions = [(s, *found) for s, found in linear if found and (found[0] != 0 or not s.is_nonzero)]
    if not solutions:
        raise Stuck("the step gives an equation that cannot be compared with the printed one; solve it for a quantity")
    symbol, value, slope = max(solutions, key=lambda solution: bool(solution[2].is_nonzero))
    conditions += () if slope.is_nonzero else (Relation(slope, "!=", sp.S.Zero),)
    statement = printed.map(lambda part: put(part, {symbol: value}))
    return Problem(statement, conditions_with(conditions, {symbol: value}, [symbol]))


def _common_factors(mine: sp.Expr, theirs: sp.Expr, domain: Domain) -> Iterator[sp.Expr]:
    """Factors by which one equation might differ from another, and which are nowhere zero or infinite."""
    yield from (sp.S.One, sp.S.NegativeOne)
    if mine != 0 and theirs != 0:
        parts = sp.Mul.make_args(sp.factor(mine) / sp.factor(theirs))
        yield sp.Mul(*(part for part in parts if bounds.sign(part.as_base_exp()[0], domain, True) in ("<", ">")))
