"""Putting premises and values into a formula."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from typing import Any

import sympy as sp

from symgrind.checker import guards, normalised, own_span, unknown_derivatives
from symgrind.derivation.conditions import Conditions, conditions_with, lost_guards, merged
from symgrind.derivation.dependence import Dependence
from symgrind.derivation.formulas import as_formula, put_in, slopes_in
from symgrind.derivation.steps.obligations import at_roots, require_inside_binders
from symgrind.derivation.steps.working import Working, carry_out
from symgrind.derivation.tasks import Premise, Stuck
from symgrind.model.claims import Step, Values
from symgrind.model.statements import Relation, symbols_of
from symgrind.notation.plain import to_text
from symgrind.read.premises import facts, source

Rules = dict[sp.Expr, sp.Expr]


def substitute(into: Any, *what: Any) -> Step:
    """Put claims, results of steps and `{quantity: value}` into a claim or formula, one after another."""
    return Step(_substitute, (source(into), facts(what)))


def _substitute(where: Conditions, into: Any, what: tuple[Any, ...]) -> Working:
    # The claim's conditions are about the new variables, so they come in only after a change.
    changed = set().union(*map(_changed_by, what))
    later = tuple(condition for condition in where if symbols_of(condition) & changed)
    where = tuple(condition for condition in where if condition not in later)
    working = carry_out(into, where)
    for fact in what:
        working = _with_fact(working, fact, where)
    return replace(working, conditions=merged(working.conditions, later))


def _with_fact(before: Working, fact: Any, where: Conditions) -> Working:
    working, values, words = taken(before, fact, where, before.equation.parts)
    if not isinstance(fact, Values):
        brought = symbols_of(*(c for c in working.conditions if c not in before.conditions))
        brought |= sp.Tuple(*values.values()).free_symbols
        working = replace(working, conditions=merged(working.conditions, before.places_of(brought)))
    values = {**_at_rest(before, fact, values), **values}
    change = _changed_by(fact)
    _require_order(before, fact, values, change)
    working = working.recording(before.heeding | Dependence.of_places(slopes_in(working.equation), values))
    slopes = sp.Tuple(*before.equation.parts).atoms(sp.Derivative) - set(slopes_in(before.equation))
    working = working.recording(Dependence.of_binders([d for d in slopes if not values.keys().isdisjoint(d.variables)]))
    working = _in_conditions(working, before, values)
    lhs = None if working.lhs is None else put_in(working.lhs, values)
    lhs = as_formula(lhs) if lhs is not None and lhs.is_Derivative and lhs != working.lhs else lhs
    rhs = finite(put_in(working.rhs, values), words)
    # Each condition for the old formula to be real stays in force, even if the part that needed it has cancelled.
    # So does a divisor that a 0 has wiped out, as no continuity fills the gap of x/z at x = z = 0.
    gaps = lost_guards([before.rhs], [], gaps=True) if 0 in values.values() else ()
    wiped = (gap for gap in gaps if not symbols_of(gap) & (rhs.free_symbols | set(values)))
    needs = conditions_with(merged(lost_guards(before.equation.parts, ()), wiped), values, ())
    needs = tuple(need for need in needs if normalised(need) not in guards(rhs))
    working = replace(working, conditions=merged(working.conditions, needs))
    if (lhs, rhs) == (working.lhs, working.rhs):  # x**2 = u matches nothing in x**3, and yet it holds
        unmatched = [pair for pair in values.items() if not change and pair[0] != pair[1]]
        consumed = working.consumed | sp.Tuple(*unmatched).free_symbols
        return replace(working, earlier=(*working.earlier, *unmatched), consumed=consumed)
    earlier = tuple((name, put_in(value, values)) for name, value in before.earlier if not name.has(*values))
    earlier = tuple((name, value) for name, value in earlier if not value.has(name, *change))
    names = (*before.names, before.rhs if before.lhs is None else before.lhs)
    # A quantity that comes back, as x does by {x: 2*u} and then {u: x}, has a new meaning.
    brought_back = sp.Tuple(*values.values()).free_symbols - symbols_of(before.equation)
    changes = {
        "lhs": lhs,
        "rhs": rhs,
        "conditions": at_roots(working.conditions, rhs),
        "names": tuple(name for name in names if not name.free_symbols & change),
        "used": tuple(pair for pair in working.used if not pair[0].has(*change, *brought_back)),
        "earlier": earlier if change else (*earlier, *values.items()),
        "renamed": (*before.renamed, *((k, v) for k, v in values.items() if v.is_Symbol and not k.is_Symbol)),
        "past": working.dependence.with_values(values),
    }
    return working.then("substitution", "Put in ", *words, ":", **changes)


def _at_rest(working: Working, fact: Any, values: Rules) -> Rules:
    """The derivatives of each quantity that the fact makes a constant.

    A premise does. A mere number says where to look, but for 0: that drops a quantity, unless a step has made it vary,
    or its variable has a value too.
    """
    if not isinstance(fact, Values):
        return derivatives_of_constants(working.equation.parts, values)
    zeros = {key: value for key, value in values.items() if value == 0 and key not in dict(working.past.varies)}
    placed = {*values, *dict(working.earlier)}
    slopes = derivatives_of_constants(working.equation.parts, zeros)
    return {slope: zero for slope, zero in slopes.items() if placed.isdisjoint(slope.variables)}


def derivatives_of_constants(formulas: Iterable[sp.Expr], values: Rules) -> Rules:
    slopes = (slope for formula in formulas for slope in unknown_derivatives(formula))
    return {slope: sp.S.Zero for slope in slopes if values.get(slope.expr, slope).is_number}


def _require_order(working: Working, fact: Any, values: Rules, change: set[sp.Symbol]) -> None:
    """The fact must not come too late for the derivatives that the formula has, or has had."""
    for slope in (slope for slope in slopes_in(working.equation) if change & set(slope.variables)):
        raise Stuck(f"a change of the variable of {to_text(slope)} needs the chain rule; assume its result")
    working.past.require_whole(values.items())
    for late in (key for key in values if key.is_Derivative and key.expr in dict(working.earlier)):
        if not any(side.has(late) for side in working.equation.parts):
            raise Stuck(f"{late.expr} has a value already; put in {to_text(late)} before it")


def _in_conditions(working: Working, before: Working, values: Rules) -> Working:
    """With the values put into its conditions, and into all that it asserts."""
    used = [key for key in values if not key.is_Symbol or key in symbols_of(before.equation)]
    return replace(
        working,
        conditions=conditions_with(working.conditions, values, [*used, *before.cancelled(values)]),
        asserted=tuple(part.with_values(values) for part in working.asserted),
    )


def _changed_by(fact: Any) -> set[sp.Symbol]:
    """The variables that get a new meaning, as x does if 2*x is put for it. Such values are no equations."""
    pairs = fact.pairs if isinstance(fact, Values) else ()
    new = {symbol for key, value in pairs if key != value for symbol in value.free_symbols}
    return {s for key, _ in pairs if key.free_symbols <= new and not key.is_Derivative for s in key.free_symbols}


def taken(
    working: Working, fact: Any, where: Conditions, targets: Iterable[sp.Expr]
) -> tuple[Working, dict[sp.Expr, sp.Expr], tuple[Any, ...]]:
    """The working with all that the fact rests on, what the fact says, and words that name it.

    `targets` are the formulas that it is to be put into.
    """
    if isinstance(fact, Values):
        for key, value in (pair for pair in fact.pairs if pair[0].is_Symbol and not pair[1].is_Matrix):
            span = own_span(key)  # it counts even if it is unused: a premise may rest on it
            if any(gap.is_extended_positive for gap in (span.low - value, value - span.high)):
                raise Stuck(f"the value {to_text(value)} lies outside the domain of {key}")
        return working, dict(fact.pairs), listed([Relation(key, "=", value) for key, value in fact.pairs])
    other = carry_out(fact, where)
    if other.lhs is None:
        raise Stuck("a step's result has no left side, so there is nothing to put it in for; make it a claim first")
    if other.lhs.is_Number:  # 1 = u + v says nothing of any other 1
        other = replace(other, lhs=other.rhs, rhs=other.lhs)
    targets = list(targets)
    other.require_usable_in(targets)
    if isinstance(fact, Step):
        words: tuple[Any, ...] = ("this result for ", other.lhs)
    else:
        words = (other.lhs, " from ", fact.mention) if isinstance(fact, Premise) else (fact,)
    new = replace(other, conditions=tuple(c for c in other.conditions if c not in where))
    new = new if isinstance(fact, Step) else replace(new, past=replace(new.past, sources=frozenset()))
    require_inside_binders(targets, new, merged(where, working.conditions))
    defined = other.values if isinstance(fact, Premise) and fact.is_assumed else {}
    ranges = (condition for condition in new.conditions if condition.op != "!=")
    links = product((key for key in other.values if key.is_Symbol), symbols_of(*ranges))
    ties = Dependence(ties=frozenset(other.values.items()), links=frozenset(links), defined=frozenset(defined))
    return working.using(new, lines=isinstance(fact, Step)).recording(ties), other.values, words


def finite(expr: sp.Expr, words: tuple[Any, ...]) -> sp.Expr:
    if expr.has(sp.nan, sp.zoo):
        named = "".join(str(getattr(word, "id", word)) for word in words)
        raise Stuck(f"putting in {named} divides by zero; take a limit instead")
    return expr


def listed(items: list[Any]) -> tuple[Any, ...]:
    """a, b and c."""
    words: list[Any] = []
    for index, item in enumerate(items):
        words += [", " if index < len(items) - 1 else " and "] if index else []
        words += item if isinstance(item, tuple) else [item]
    return tuple(words)
