"""The conditions that a claim passes on to those that rest on it."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import chain

import sympy as sp

from symgrind.checker import CALCULUS, essential, examine, own_span, switches
from symgrind.derivation.conditions import Conditions, being_whole, closure, merged
from symgrind.derivation.given import Given, relevant
from symgrind.derivation.steps.working import Working
from symgrind.derivation.tasks import Stuck, Task
from symgrind.model.statements import Numerical, Problem, Relation, Statement, symbols_of


def rested_on(statement: Statement, working: Working | None, given: Given) -> Conditions:
    """The conditions of the step and of what is given, and the place for which a printed left side was worked out.

    That the result lies in its quantity's domain is left out: it is demanded anew, wherever the printed form is put in.
    Not so if it chose the root, as the formula is then another one elsewhere.
    """
    if working is None:
        return given.support.conditions
    name = statement.parts[0]
    in_domain = own_span(name).conditions(working.rhs) if name.is_Symbol and working.lhs == name else []
    chosen = closure(bound for bound in in_domain if working.choosing and bound in working.conditions)
    shown = name.free_symbols if name.args and not name.has(sp.Derivative, *CALCULUS) else set()
    ends = (limit.args[1:3] for limit in working.names if isinstance(limit, sp.Limit))
    places = merged(working.places_of(shown), (Relation(x, "=", end) for x, end in ends if x in shown))
    kept = (c for c in merged(working.conditions, given.support.conditions, places) if c not in in_domain)
    return merged(kept, chosen)


def in_own_terms(conditions: Conditions, statement: Statement, given: Given, problem: Problem) -> Conditions:
    """For a statement that holds. The `problem` is the one that showed it, before anything given was put in."""
    values = given.values_in(statement)
    pinned = tuple(Relation(key, "=", value) for key, value in values)
    if isinstance(statement, Numerical):
        return merged(conditions, (pin for pin in pinned if pin.rhs.is_number))
    conditions = given.restated(conditions, statement)
    # What holds only for the given value of one of its quantities is passed on only for that value.
    others = replace(given, rules=tuple(rule for rule in given.rules if rule not in values))
    with suppress(Stuck):
        if values and examine(others.applied(problem)).holds:
            return conditions
    return merged(conditions, pinned)


def wholeness(statement: Statement, working: Working) -> Conditions:
    """True of each whole number, and so idle until a later step puts in another."""
    starts = (line.formula for line in working.lines if line.kind == "start")
    taken = (
        start if isinstance(start, Relation) else Relation(start, "=", sp.S.Zero)
        for start in starts
        if isinstance(start, Relation | sp.Expr)
    )
    return merged(*map(_stays_whole, (statement, *taken)))


def cancelled_domains(statement: Statement, working: Working) -> Conditions:
    """A limit or an integral may rest on the domain of a quantity that it removes: exp(-k*t) decays for no other k."""
    shown = symbols_of(statement)
    return working.lost_domains(pair[0] for pair in sp.ordered(working.past.held) if shown.isdisjoint(pair))


def lasting(conditions: Conditions, task: Task) -> Conditions:
    """Those that can still matter. The range of a quantity that has cancelled limits a later step that moves it."""
    ranges = (c for c in conditions if len(symbols_of(c)) == 1 or symbols_of(c) <= set(task.limited))
    return essential(merged(relevant(conditions, task.forms[-1]), ranges))


def _stays_whole(statement: Statement) -> Conditions:
    """That each whole quantity inside a wave, a step or a sign stays whole: sin(pi*n) = 0 holds for no other n."""
    if not any(symbol.is_integer for symbol in symbols_of(statement)):
        return ()
    nodes = [node for part in statement.parts for node in part.atoms(sp.sin, sp.cos, sp.tan, sp.exp, sp.Pow)]
    powers, waves = sp.sift(nodes, lambda node: isinstance(node, sp.Pow | sp.exp), binary=True)
    turning = (power.exp for power in powers if power.has(sp.I) or power.base.could_extract_minus_sign())
    inside = symbols_of(statement) & sp.Tuple(*waves, *turning, *chain(*map(switches, statement.parts))).free_symbols
    return tuple(being_whole(n) for n in sp.ordered(inside) if n.is_integer)
