"""What a step has reached, and how one step builds on another."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from symgrind.checker.domain import Domain, holds_at, normalised, own_span
from symgrind.checker.guards import evaluated, unknown_derivatives, with_named_derivatives
from symgrind.checker.implication import is_idle
from symgrind.derivation.tasks import Premise
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.expansion import rule_of
from symgrind.model.results import Line, Result
from symgrind.model.statements import Problem, Relation, Statement, symbols_of
from symgrind.model.substitution import put

Conditions = tuple[Relation, ...]
SYMPY_SECONDS = 8.0  # for one call of SymPy's solve, dsolve or series


class Stuck(Exception):
    """A step cannot be carried out. The claim is then undecided, with the message as its reason."""


@dataclass(frozen=True)
class Unknown:
    """A result that is defined by what it must satisfy. A printed form that satisfies it is right, found or not."""

    demands: Callable[[sp.Expr], list[Problem]]
    cross_check: Callable[[sp.Expr], Result] | None
    found: tuple[Working, ...]
    trouble: str = ""  # why none was found


@dataclass(frozen=True)
class Working:
    lhs: sp.Expr | None  # None for a formula that has no name
    rhs: sp.Expr
    conditions: Conditions = ()
    lines: tuple[Line, ...] = ()
    steps: tuple[str, ...] = ()
    checks: tuple[Result, ...] = ()  # of the steps themselves: if one fails, nothing is known
    asserted: tuple[Result, ...] = ()  # parts of the claim, such as "and it is a minimum": these may refute
    unknown: Unknown | None = None

    @property
    def formula(self) -> Relation | sp.Expr:
        return self.rhs if self.lhs is None else Relation(self.lhs, "=", self.rhs)

    @property
    def residual(self) -> sp.Expr:
        """What is 0 if this is an equation. A formula with no name is itself set to 0."""
        return self.rhs if self.lhs is None else self.lhs - self.rhs

    def then(self, step: str, *words: Any, **changes: Any) -> Working:
        """The next line: the changed formula, under a sentence."""
        after = replace(self, steps=(*self.steps, step), **changes)
        return replace(after, lines=(*after.lines, Line(words, after.formula)))

    def noting(self, *words: Any, formula: Statement | sp.Basic | None = None) -> Working:
        return replace(self, lines=(*self.lines, Line(words, formula)))

    def checked(self, *results: Result) -> Working:
        return replace(self, checks=(*self.checks, *results))

    def using(self, other: Working, lines: bool = True) -> Working:
        """This, with all that another result rests on."""
        return replace(
            self,
            conditions=merged(self.conditions, other.conditions),
            lines=self.lines + (other.lines if lines else ()),
            steps=self.steps + other.steps,
            checks=self.checks + other.checks,
            asserted=self.asserted + other.asserted,
        )

    def without(self, *symbols: sp.Symbol) -> Conditions:
        return tuple(condition for condition in self.conditions if not symbols_of(condition) & set(symbols))

    def domain(self, *formulas: sp.Expr) -> Domain:
        return Domain.of(set().union(*(formula.free_symbols for formula in formulas)), self.conditions)


def carry_out(source: Any, where: Conditions) -> Working:
    """The one result of a premise, a formula or a step, under the claim's conditions."""
    working = begin(source, where)
    if working.unknown is None:
        return working
    if len(working.unknown.found) != 1:
        raise Stuck(working.unknown.trouble or f"{working.lhs} has several solutions; choose one with where=")
    return working.unknown.found[0]


def begin(source: Any, where: Conditions) -> Working:
    """Like `carry_out`, but the result may be an unknown with no solution, or with several."""
    if isinstance(source, Step):
        return source.action(where, *source.inputs)
    if isinstance(source, Premise):
        lhs, rhs = map(as_formula, rule_of(source.statement, source.mention.id))
        working = Working(lhs, rhs, merged(where, source.conditions))
        return working.noting("Take ", source.mention, ":", formula=source.statement)
    if isinstance(source, Relation):
        lhs, rhs = map(as_formula, rule_of(source, str(source)))
        return Working(lhs, rhs, where).noting("Take", formula=source)
    return Working(None, as_formula(source), where).noting("Take", formula=source)


def as_formula(expr: sp.Expr) -> sp.Expr:
    """Ready for SymPy's algebra. The derivative of one quantity by another stays as it is."""
    unknown = {d: sp.Dummy(real=True) for d in unknown_derivatives(expr)}
    return evaluated(expr.xreplace(unknown)).xreplace({dummy: d for d, dummy in unknown.items()})


def merged(*groups: Iterable[Relation]) -> Conditions:
    return tuple(dict.fromkeys(condition for group in groups for condition in group))


def conditions_with(conditions: Conditions, values: dict[sp.Expr, sp.Expr], used: Iterable[sp.Expr]) -> Conditions:
    """The conditions once values are put in. A value that is `used` must lie in the domain of its quantity."""
    limits = [bound for key in used if key.is_Symbol for bound in own_span(key).conditions(key)]
    kept = []
    for condition in (*conditions, *limits):
        changed = condition.map(lambda part: put(part, values))
        if changed == condition:
            kept.append(condition)
        elif not any(part.is_Matrix for part in changed.parts) and not _is_evident(changed, condition):
            kept.append(changed)
    return merged(kept)


def _is_evident(condition: Relation, origin: Relation) -> bool:
    constraint = normalised(condition.map(with_named_derivatives))
    if constraint is None:
        return True
    value = constraint.lhs
    if not value.free_symbols and value.is_number and not holds_at(constraint, {}):
        raise Stuck(f"the values that are put in break the condition {origin}")
    return is_idle(constraint, Domain.of(value.free_symbols))


def variable_of(step: str, variable: Any) -> sp.Symbol:
    if not isinstance(variable, sp.Symbol):
        raise InputError(f"the variable of {step}() must be one quantity, not {variable!r}")
    return variable
