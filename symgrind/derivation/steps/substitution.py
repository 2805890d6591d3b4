"""Putting premises and values into a formula."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.derivation.steps.working import Conditions, Stuck, Working, carry_out, conditions_with
from symgrind.derivation.tasks import Premise
from symgrind.model.claims import Step, Values
from symgrind.model.statements import Relation
from symgrind.model.substitution import put
from symgrind.read.premises import facts, source


def substitute(into: Any, *what: Any) -> Step:
    """Put claims, results of steps and `{quantity: value}` into a claim or formula, one after another."""
    return Step(_substitute, (source(into), facts(what)))


def _substitute(where: Conditions, into: Any, what: tuple[Any, ...]) -> Working:
    working = carry_out(into, where)
    for fact in what:
        working, values, words = taken(working, fact, where)
        sides = [side for side in (working.lhs, working.rhs) if side is not None]
        used = {k: v for k, v in values.items() if not k.is_Symbol or any(k in side.free_symbols for side in sides)}
        # A slope at a point has no name of its own.
        is_slope_at = isinstance(working.lhs, sp.Derivative) and values.keys() & set(working.lhs.variables)
        lhs = None if working.lhs is None or is_slope_at else put(working.lhs, values)
        rhs = finite(put(working.rhs, values), words)
        working = replace(working, conditions=conditions_with(working.conditions, values, used))
        if (lhs, rhs) != (working.lhs, working.rhs):
            working = working.then("substitution", "Put in ", *words, ":", lhs=lhs, rhs=rhs)
    return working


def taken(working: Working, fact: Any, where: Conditions) -> tuple[Working, dict[sp.Expr, sp.Expr], tuple[Any, ...]]:
    """The working with all that the fact rests on, what the fact says, and words that name it."""
    if isinstance(fact, Values):
        return working, dict(fact.pairs), listed([Relation(key, "=", value) for key, value in fact.pairs])
    other = carry_out(fact, where)
    if other.lhs is None:
        raise Stuck("a step's result has no left side, so there is nothing to put it in for; make it a claim first")
    if isinstance(fact, Step):
        words: tuple[Any, ...] = ("this result for ", other.lhs)
    else:
        words = (other.lhs, " from ", fact.mention) if isinstance(fact, Premise) else (fact,)
    new = replace(other, conditions=tuple(c for c in other.conditions if c not in where))
    return working.using(new, lines=isinstance(fact, Step)), {other.lhs: other.rhs}, words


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
