"""What a claim is given: premises and values, which are put into both of its sides."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import sympy as sp

from symgrind.checker import (
    CALCULUS,
    follows_from,
    guards,
    has_room,
    inserted,
    own_span,
    rewritten,
    unknown_derivatives,
    with_named_derivatives,
)
from symgrind.derivation.conditions import Conditions, being_whole, conditions_with, merged
from symgrind.derivation.dependence import Dependence, Pairs
from symgrind.derivation.formulas import put_in, slopes_in
from symgrind.derivation.met_conditions import met_by
from symgrind.derivation.steps.obligations import require_inside_binders, side_of, side_within, split_by
from symgrind.derivation.steps.substitution import derivatives_of_constants, finite, listed, taken
from symgrind.derivation.steps.working import Working
from symgrind.derivation.tasks import Premise, Stuck
from symgrind.model.claims import Values
from symgrind.model.nodes import is_complex
from symgrind.model.statements import Numerical, Problem, Relation, Shape, Statement, symbols_of
from symgrind.model.substitution import Rule, in_order
from symgrind.notation.plain import to_text


@dataclass(frozen=True)
class Given:
    """All that a claim is given, as rules in the order in which they apply."""

    rules: tuple[Rule, ...]
    words: tuple[Any, ...]
    support: Working  # what the rules rest on
    places: tuple[sp.Expr, ...] = ()  # the keys that have mere values, and no premise
    shaped: Pairs = frozenset()  # quantities of which a premise gives the shape along a variable, which is no rule

    @staticmethod
    def of(facts: tuple[Any, ...], where: Conditions, targets: Iterable[sp.Expr]) -> Given:
        """`targets` are the formulas that the facts are to be put into."""
        targets = [
            *targets,
            *(part for fact in facts if isinstance(fact, Premise) and fact.statement for part in fact.statement.parts),
        ]
        support = Working(None, sp.S.Zero)
        rules: list[Rule] = []
        constants: dict[sp.Expr, sp.Expr] = {}  # a premise holds everywhere; a mere number says where to look
        named: list[Any] = []
        shaped: set[tuple[sp.Symbol, sp.Symbol]] = set()
        for fact in facts:
            if isinstance(fact, Premise) and not _is_equation(fact.statement):
                lemma = (fact.statement,) if isinstance(fact.statement, Relation) else ()
                support = replace(support, conditions=merged(support.conditions, fact.conditions, lemma))
                if isinstance(shape := fact.statement, Shape) and not shape.function.has(shape.variable):
                    shaped.update((quantity, shape.variable) for quantity in shape.function.free_symbols)
                support = support.noting("Recall ", fact.mention, ":", formula=fact.statement, kind="recall")
                continue
            support, values, words = taken(support, fact, where, targets)
            rules += values.items()
            constants |= {} if isinstance(fact, Values) else values
            named += [Relation(key, "=", value) for key, value in fact.pairs] if isinstance(fact, Values) else [words]
        rules += (rule for rule in derivatives_of_constants(targets, constants).items() if rule[0] not in dict(rules))
        rules = in_order(rules)
        support = support.recording(Dependence(ties=frozenset(rules)))
        for node in sp.ordered(sp.Tuple(*targets).atoms(*CALCULUS, sp.Derivative)):
            _require_throughout(node, rules, support.conditions, where)
            defined = support.past.defined if node.is_Derivative else frozenset(constants)
            replace(Dependence.of_binders([node]), ties=frozenset(rules), defined=defined).require_no_parameter()
        places = tuple(key for key, _ in rules if key not in constants)
        return Given(tuple(rules), listed(named), support, places, frozenset(shaped))

    @property
    def open_symbols(self) -> set[sp.Symbol]:
        """Those that the rules and their conditions bring in, and give no value."""
        brought = symbols_of(*self.support.conditions).union(*(value.free_symbols for _, value in self.rules))
        return brought - {key for key, _ in self.rules}

    def expanded(self, expr: sp.Expr) -> sp.Expr:
        for key, value in self.rules:
            expr = put_in(expr, {key: value})
        return expr

    def values_in(self, statement: Statement) -> tuple[Rule, ...]:
        """The numbers and mere values that are given for the statement's quantities, but for its lone left side."""
        parts = statement.parts[1:] if statement.parts[0].is_Symbol else statement.parts
        shown = sp.Tuple(*map(with_named_derivatives, parts)).free_symbols
        return tuple(
            (key, value) for key, value in self.rules if key in shown and (value.is_number or key in self.places)
        )

    def restated(self, conditions: Conditions, statement: Statement) -> Conditions:
        """With the rules put in for the quantities that the statement does not hold."""
        for key, value in self.rules:
            if key not in symbols_of(statement):
                conditions = conditions_with(conditions, {key: value}, ())
        return tuple(condition for condition in conditions if symbols_of(condition))

    def applied(self, problem: Problem, in_full: bool = False) -> Problem:
        """`in_full`, a rule binds the symbols of its value even if the statement has no use for its key."""
        statement, conditions = problem.statement, merged(problem.conditions, self.support.conditions)
        is_limit = any(key.is_Symbol and _is_open_end(key, value) for key, value in self.rules)
        is_met = met_by(() if is_limit else self.rules)
        conditions = tuple(condition for condition in conditions if not is_met(condition))
        stages: list[tuple[sp.Expr, sp.Expr]] = []
        for key, value in self.rules:
            if isinstance(statement, Shape) and key == statement.variable:
                raise Stuck(f"{key} is the variable of this claim, so it cannot also be given")
            if isinstance(statement, Numerical) and key in statement.lhs.free_symbols and _is_open_end(key, value):
                if isinstance(statement.lhs, sp.Limit) and statement is not problem.statement:
                    raise Stuck(f"{key} is the second value at an open end of its domain; take each limit() in turn")
                moving, conditions = split_by(Working(None, statement.lhs, conditions), key)
                side = side_within(moving, conditions, key, value, side_of(key, value))
                statement = Numerical(sp.Limit(statement.lhs, key, value, side), statement.figures)
                continue
            used = [key] if key in symbols_of(statement) or (in_full and key.is_Symbol) else []
            before, statement = statement, statement.map(partial(_with_value, key, value))
            if in_full and key.is_Symbol and key not in symbols_of(before):
                conditions = merged(conditions, _unused_needs(key, value))
            is_inside = not used or all(map(is_met, own_span(key).conditions(key)))
            conditions = conditions_with(conditions, {key: value}, [] if is_inside else used)
            stages += [(key, part) for old, part in zip(before.parts, statement.parts, strict=True) if part is not old]
            left = key.free_symbols & symbols_of(statement)
            is_loose = left and (before == statement or left == key.free_symbols)
            if (is_loose or in_full) and not key.is_Symbol and not key.has(sp.Derivative):
                conditions += (Relation(key, "=", value),)  # what matching has missed is still bound by the equation
        # Rewriting each stage is slow. A division by zero shows in the last too, and then its cause is looked for.
        if stages and any(not _is_plain(part) or rewritten(part).has(sp.nan, sp.zoo) for part in statement.parts):
            for key, part in (stage for stage in stages if _is_plain(stage[1])):
                finite(rewritten(part), (key,))
        require_plain_slopes(statement)
        replace(Dependence.of_statement(statement), ties=frozenset(self.rules)).require_fixed()
        kept = relevant(conditions, statement)
        _require_no_clash([condition for condition in conditions if condition not in kept])
        return Problem(statement, kept)


def require_plain_slopes(statement: Statement) -> None:
    """The checker takes an unknown derivative for a free symbol, which that of a formula is not."""
    for unknown in (d for d in slopes_in(statement) if not d.expr.is_Symbol):
        raise Stuck(f"it is not known which quantities vary in {to_text(unknown)}; use differentiate(varying=)")


def _require_throughout(node: sp.Expr, rules: list[Rule], conditions: Conditions, where: Conditions) -> None:
    """One rule may bring the key of the next into an integral or the like, where that must then hold all along."""
    inside = node.args[0]
    for key, value in () if node.is_Derivative else rules:
        if inside.has(key) and not node.args[0].has(key):
            require_inside_binders([node.func(key, *node.args[1:])], Working(key, value, conditions), where)
        inside = put_in(inside, {key: value})


def _unused_needs(key: sp.Symbol, value: sp.Expr) -> Conditions:
    """Where a premise that the statement has no use for can hold at all: its value is real, and whole if it must be."""
    is_fraction = key.is_integer and value.free_symbols and not value.is_integer
    whole = [being_whole(value)] if is_fraction else []
    return merged(guards(with_named_derivatives(value)), whole)


def _require_no_clash(conditions: list[Relation]) -> None:
    """Conditions on other symbols may be left out of a claim, but only if some point meets them."""
    real = [c.map(with_named_derivatives) for c in conditions if c.op != "<<" and not any(map(is_complex, c.parts))]
    for condition in () if not real or has_room(Problem(real[0], tuple(real))) else real:
        if follows_from(condition.opposite, (other for other in real if other is not condition)):
            raise Stuck(f"it needs {condition}, which its other conditions or its quantities' domains rule out")


def _with_value(key: sp.Expr, value: sp.Expr, part: sp.Expr) -> sp.Expr:
    """As written, so that no condition for it to be real is lost."""
    slopes = [slope for slope in unknown_derivatives(part) if key in slope.variables]
    for slope in (slope for slope in slopes if value.has(slope.expr)):
        raise Stuck(f"{key} is given in terms of {slope.expr}; solve that for {slope.expr}, to take {to_text(slope)}")
    is_placed = slopes or (value.is_number and any(slope.expr.has(key) for slope in unknown_derivatives(part)))
    return put_in(part, {key: value}) if is_placed else inserted(part, {key: value})


def _is_plain(part: sp.Expr) -> bool:
    return not part.atoms(*CALCULUS, sp.Derivative)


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
