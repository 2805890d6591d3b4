"""What a step owes when it moves a variable: a proof that its premise holds wherever the variable goes.

From y = 1 - x where x < 1, nothing follows about the limit at 5. An obligation that is not proved stops the step.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import permutations

import sympy as sp

from symgrind.checker import (
    CALCULUS,
    branch_points,
    examine,
    follows_from,
    guards,
    holds_near,
    own_span,
    switches,
    with_named_derivatives,
)
from symgrind.derivation.conditions import Conditions, being_whole, merged
from symgrind.derivation.formulas import put_in
from symgrind.derivation.steps.working import Working
from symgrind.derivation.tasks import Stuck
from symgrind.model.roots import Root
from symgrind.model.statements import Problem, Relation, symbols_of

_SIDES = {"+": (1,), "-": (-1,), "+-": (1, -1)}


def split_by(working: Working, *variables: sp.Symbol) -> tuple[Conditions, Conditions]:
    """The conditions that change as these variables move, and the others. The quantity that is defined moves too."""
    defined = {name: value for name, value in working.values.items() if not name.is_number and value.has(*variables)}
    compound = (name for name in defined if not (name.is_Symbol or name.is_Derivative))
    changing = set(variables).union(*(name.free_symbols for name in compound))
    stated = (condition.map(lambda part: put_in(part, defined)) for condition in working.conditions)
    own = (bound for variable in variables for bound in own_span(variable).conditions(variable))
    moving, fixed = sp.sift(merged(stated, own), lambda c: bool(symbols_of(c) & changing), binary=True)
    return tuple(moving), tuple(fixed)


def require(needed: Iterable[Relation], region: Iterable[Relation], what: str, at: Mapping[sp.Expr, sp.Expr]) -> None:
    """Each needed condition, with the values `at` put in, must hold all over the region."""
    region = tuple(condition.map(with_named_derivatives) for condition in region)
    for condition in needed:
        there = condition.map(lambda part: with_named_derivatives(put_in(part, at)))
        if there.op == "<<" and len(symbols_of(there, *region)) == 1:  # among plain numbers, small is at least less
            there = replace(there, op="<")
        if not follows_from(there, region):
            leaves = "leaves" if examine(Problem(there, region)).refutes else "may leave"
            raise Stuck(f"{what} {leaves} the domain of the premise, which needs {condition}")


def require_between(
    needed: Iterable[Relation], fixed: Conditions, what: str, over: tuple[sp.Symbol, sp.Expr, sp.Expr]
) -> None:
    """Strictly between the two ends, whichever is the greater."""
    variable, *ends = over
    x = sp.Dummy(variable.name, real=True)
    for low, high in permutations(ends):
        if low != sp.oo and high != -sp.oo and not follows_from(Relation(low, ">=", high), fixed):
            require(needed, (*fixed, Relation(x, ">", low), Relation(x, "<", high)), what, {variable: x})


def require_for_integral(moving: Conditions, fixed: Conditions, over: tuple[sp.Symbol, sp.Expr, sp.Expr]) -> None:
    """Lone points add nothing to an integral, so a condition that leaves out only those is idle."""
    needed = [c for c in moving if c.op != "!=" or any(switches(part) or branch_points(part) for part in c.parts)]
    require_between(needed, fixed, "the range of integration", over)


def hidden_breaks(formula: sp.Expr, variable: sp.Symbol, conditions: Conditions) -> list[Relation]:
    """Conditions that keep the variable off each jump or kink that no switch shows.

    Those lie at a pole inside a function, as in atan(1/x), and where a radicand touches 0, as in asin(sin(x)).
    """
    inside = (guard for call in sp.ordered(formula.atoms(sp.Function)) for arg in call.args for guard in guards(arg))
    poles = [guard for guard in inside if guard.op == "!=" and guard.lhs.has(variable)]
    edges = (guard for guard in branch_points(formula) if guard.op == ">=" and guard.lhs.has(variable))
    return [*poles, *(replace(edge, op=">") for edge in edges if follows_from(edge, conditions))]


def side_of(variable: sp.Symbol, point: sp.Expr) -> str:
    """The side or sides from which the variable's own domain lets it tend to the point."""
    span = own_span(variable)
    return "+" if point == span.low else "-" if point == span.high else "+-"


def side_within(moving: Conditions, fixed: Conditions, variable: sp.Symbol, point: sp.Expr, side: str) -> str:
    """The side from which the premise lets the variable tend to the point. Of "+-", one may be ruled out."""
    kept = []
    for direction in _SIDES[side][: 1 if point.is_infinite else 2]:
        near = partial(holds_near, variable=variable, end=point, side=direction, conditions=fixed)
        doubt = next((condition for condition in moving if not near(condition)), None)
        if overtaken := [c for c in moving if c.op == "<<" and near(replace(c, op=">="))]:
            broken = overtaken[0]
        elif doubt is None:
            kept.append(direction)
        elif not any(near(condition.opposite) for condition in moving if condition.op != "<<"):
            raise Stuck(f"it is not proved that the premise holds as {variable} tends to {point}: it needs {doubt}")
        else:
            broken = doubt
    if not kept:
        raise Stuck(f"as {variable} tends to {point} it leaves the domain of the premise, which needs {broken}")
    return side if len(kept) == 2 or point.is_infinite else "+" if kept == [1] else "-"


def require_freedom(working: Working, *variables: sp.Symbol) -> None:
    """What holds only at one value of a variable has no derivative by it."""
    moving = split_by(working, *variables)[0]
    weak = [condition for condition in moving if condition.op in ("<=", ">=")]
    spans = working.domain(*variables).spans if weak else {}
    pinched = [Relation(x, "=", spans[x].low) for x in variables if x in spans and spans[x].low == spans[x].high]
    for bound in (bound for bound in weak if bound in working.conditions):
        is_whole = bound.rhs == being_whole(bound.lhs).rhs
        if is_whole or (len(weak) > 1 and follows_from(Relation(bound.rhs, bound.op, bound.lhs), moving)):
            pinched.append(replace(bound, op="="))
    for tie in (condition for condition in (*moving, *pinched) if condition.op == "="):
        raise Stuck(f"the premise holds only where {tie}, so {variables[0]} cannot vary; put that in first")


def require_inside_binders(targets: Iterable[sp.Expr], fact: Working, others: Conditions) -> None:
    """A formula that is put into a derivative, integral, sum or limit must hold wherever that moves its variable."""
    nodes = {node for target in targets for node in target.atoms(*CALCULUS, sp.Derivative)}
    for node in sp.ordered(node for node in nodes if node.args[0].has(*fact.values)):
        if node.is_Derivative:
            require_freedom(fact, *node.variables)
            continue
        ranges = [node.args[1:]] if isinstance(node, sp.Limit) else node.limits
        for variable, *ends in ranges:
            moving, fixed = split_by(fact, variable)
            moving = moving if fact.rhs.has(variable) else tuple(c for c in moving if c in fact.conditions)
            fixed = merged(fixed, (condition for condition in others if variable not in symbols_of(condition)))
            if isinstance(node, sp.Limit):
                for side in side_of(variable, ends[0]) if str(ends[1]) == "+-" else str(ends[1]):
                    side_within(moving, fixed, variable, ends[0], side)
            elif isinstance(node, sp.Sum | sp.Product):
                k = sp.Dummy(variable.name, integer=True)
                require(
                    moving, (*fixed, Relation(k, ">=", ends[0]), Relation(k, "<=", ends[1])), "the sum", {variable: k}
                )
            elif ends:
                require_for_integral(moving, fixed, (variable, ends[0], ends[1]))


def at_roots(conditions: Conditions, formula: sp.Expr) -> Conditions:
    """A condition on the variable of a Root must hold at that root."""
    roots = {root.args[1]: root for root in sp.ordered(formula.atoms(Root)) if root.args[1] not in formula.free_symbols}
    return tuple(condition.map(partial(put_in, values=roots)) for condition in conditions) if roots else conditions
