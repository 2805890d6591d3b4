"""The points that the formula for a derivative leaves out, although the derivative may exist there.

The derivative of x*Abs(x) is 2*Abs(x) off the kink, and so positive; but at the kink it exists too, and is 0. By
Darboux's theorem a derivative at such a point is a limit of its values nearby. So an equation or a weak inequality
carries over by itself, unless something in it jumps to a value that is no such limit, as sign(x) does.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import sympy as sp

from symgrind.checker.expressions.definedness import guards, jumps, kinks_under, switches
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain, linear_solution
from symgrind.checker.expressions.evaluation import as_written, inserted, rewritten
from symgrind.checker.numerics.conditions import SIGNS_OF
from symgrind.checker.numerics.trees import CALCULUS, INFINITE, calls_in, symbols_in
from symgrind.checker.provers.limits.limits import limit
from symgrind.checker.provers.limits.outcomes import NoClosedForm, Nonexistent
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.sign.forms import kink_cases, sign_factors
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.checker.provers.thorough import careful_signs
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Evidence, Examine, Inconclusive, Nowhere
from symgrind.model.statements import Problem, Relation, Shape, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text

_METHOD = "derivative at a kink"


class _Kink(NamedTuple):
    conditions: tuple[Relation, ...]
    values: dict[sp.Expr, sp.Expr]  # of the derivatives there


def at_kinks(setting: Setting, decide: Examine) -> Iterator[Evidence]:
    """For a statement that holds off the kinks of its derivatives: the evidence at each that may break it."""
    relation = setting.statement
    nodes = [node for part in relation.parts for node in sp.ordered(part.atoms(sp.Derivative))]
    nodes = [node for node in nodes if symbols_of(relation).issuperset(node.variables)]
    if not (nodes and isinstance(relation, Relation)):
        return
    if any(part.has(*CALCULUS) for part in relation.parts):
        yield from _beside_binders(relation, nodes, setting.stated)
        return
    outside = relation.map(lambda part: exchanged(part, {node: sp.Dummy(real=True) for node in nodes}))
    is_closed = 0 in SIGNS_OF.get(relation.op, ()) and _is_attained(outside, nodes, setting.stated)
    is_closed &= not _has_lone_points(setting.stated)
    is_closed &= sum(bool(jumps(node.expr)) for node in nodes) < 2  # two may have no sequence of points in common
    others = setting.stated.where(
        *(guard for part in outside.parts for guard in guards(part) if guard.lhs.free_symbols <= symbols_of(relation))
    )
    for node in nodes:
        domain = others.where(*(guard for guard in guards(_innermost(node))))
        for u in _in_doubt(node, is_closed, domain):
            for kink in _at_zeros(u, nodes, domain):
                there = kink and Problem(relation.map(partial(exchanged, parts=kink.values)), kink.conditions)
                if not isinstance(found := decide(there) if there else _unknown_at(u), Nowhere):
                    yield found


def at_lost_points(problem: Problem) -> Evidence | None:
    """A shape or a condition would lose such a point from its domain. So there must be none."""
    is_shape = isinstance(problem.statement, Shape)
    parts = problem.parts if is_shape else [part for condition in problem.conditions for part in condition.parts]
    nodes = [node for part in parts for node in sp.ordered(part.atoms(sp.Derivative)) if node.expr.has(*node.variables)]
    plain = (condition for condition in problem.conditions if not sp.Tuple(*condition.parts).has(sp.Derivative))
    stated = Domain.of((), plain) if nodes else Domain()
    for node in (node for node in nodes if not node.has(*CALCULUS)):
        domain = stated.including(node.free_symbols).where(*guards(_innermost(node)))
        for u in _in_doubt(node, False, domain):
            if any(True for _ in _at_zeros(u, [node], domain)):
                mend = f"state the claim for {to_text(u)} != 0, or give the derivative's formula"
                return Inconclusive(_METHOD, f"{to_text(node)} may exist where its usual formula does not; {mend}")
    return None


def _in_doubt(node: sp.Derivative, is_closed: bool, domain: Domain) -> Iterator[sp.Expr]:
    """Formulas with zeros in the domain at which the derivative may exist, though its formula fails."""
    for u in _left_out(node, is_closed, domain):
        if not domain.excludes_zero(u) and 0 in careful_signs(u, domain) and not _is_corner(node, u, domain):
            yield u


def _beside_binders(relation: Relation, nodes: list[sp.Expr], domain: Domain) -> Iterator[Evidence]:
    """With an integral, sum or limit in it, a claim must carry over to the kinks by itself."""
    outside = relation.map(lambda part: exchanged(part, {node: sp.Dummy(real=True) for node in nodes}))
    if 0 in SIGNS_OF.get(relation.op, ()) and _is_attained(outside, nodes, domain):
        return
    for u in (u for node in nodes for u in switches(node.expr) if u.has(*node.variables)):
        if 0 in quick_signs(u, domain.including(u.free_symbols)):
            yield _unknown_at(u)


def _unknown_at(u: sp.Expr) -> Evidence:
    return Inconclusive(_METHOD, f"it holds where {to_text(u)} is not 0; where it is, the derivative is not known")


def _is_attained(outside: Relation, nodes: list[sp.Expr], domain: Domain) -> bool:
    """Whether, but for the derivatives, each value at a jump is a limit along their variable from inside the domain."""
    if not any(map(jumps, outside.parts)):
        return True
    calls = {call: record for part in outside.parts for call, record in calls_in(part) if jumps(call)}
    variables = {x for node in nodes for x in node.variables}
    if len(variables) > 1 or any(part.has(sp.Piecewise) for part in outside.parts) or len(calls) != 1:
        return False
    ((call, record),), (x,) = calls.items(), variables
    is_open = all(c.op in ("<", ">", "!=") for c in domain.conditions if x in symbols_of(c))
    crossings = (derivative(u, x) ** 2 + u**2 for u in jumps(call))
    return record.one_sided and is_open and all(0 not in careful_signs(u, domain) for u in crossings)


def _has_lone_points(domain: Domain) -> bool:
    """Whether it may hold a point that is no limit of its other points."""
    curved = (
        c
        for c in domain.conditions
        if c.op in ("=", ">=", "<=") and not all(linear_solution(c.lhs, s) for s in c.lhs.free_symbols)
    )
    return any(symbol.is_integer for symbol in domain.spans) or any(True for _ in curved)


def _innermost(node: sp.Expr) -> sp.Expr:
    return _innermost(node.expr) if node.is_Derivative else node


def _left_out(node: sp.Derivative, is_closed: bool, domain: Domain) -> list[sp.Expr]:
    """A jump that holds other symbols too may be at its zero for all values of the variable at once."""
    if is_closed:
        shared = [u for u in jumps(node.expr) if u.has(*node.variables) and len(u.free_symbols) > 1]
        return [u for u in shared if any(0 in careful_signs(derivative(u, x), domain) for x in node.variables)]
    singular = (g.lhs for g in guards(rewritten(node)) if g.op != ">=" and g not in guards(node.expr))
    return [u for u in dict.fromkeys((*kinks_under(node), *singular)) if u.has(*node.variables)]


def _is_corner(node: sp.Derivative, u: sp.Expr, domain: Domain) -> bool:
    """Whether the slopes on the two sides differ wherever u is 0, so that there is no derivative."""
    function, x = rewritten(node.expr), node.variables[0]
    cases = kink_cases(function)
    if not cases or len(switches(function)) > 1 or jumps(function) or cases.switch != u or len(set(node.variables)) > 1:
        return False
    return 0 not in careful_signs(derivative(cases.above - cases.below, x) ** 2 + u**2, domain)


def _at_zeros(u: sp.Expr, nodes: list[sp.Expr], domain: Domain) -> Iterator[_Kink | None]:
    """Each zero of u at which the derivatives exist. None stands for one at which that is not known."""
    for factor in (factor for factor, count in sign_factors(u, domain.spans) if count > 0):
        if 0 not in careful_signs(factor, domain):
            continue
        factor = factor.args[0] if isinstance(factor, sp.Abs) else factor
        solutions = ((symbol, linear_solution(factor, symbol)) for symbol in symbols_in(factor))
        place = next(
            ({s: found[0]} for s, found in solutions if found and 0 not in quick_signs(found[1], domain)), None
        )
        if place is None:
            yield None
            continue
        conditions = tuple(condition.map(partial(inserted, values=place)) for condition in domain.conditions)
        try:
            given = Parameters(Domain.of((), conditions))
            values = {node: _at(node, place, given) for node in nodes}
        except Nonexistent:
            continue
        except NoClosedForm:
            yield None
            continue
        yield _Kink((*(Relation(s, "=", v) for s, v in place.items()), *conditions), values)


def _at(expr: sp.Expr, place: dict[sp.Symbol, sp.Expr], given: Parameters) -> sp.Expr:
    """The value at the place, with each derivative taken as the limit of its difference quotient."""
    if not expr.is_Derivative:
        inner = {node: _at(node, place, given) for node in expr.atoms(sp.Derivative)}
        return inserted(exchanged(expr, inner), place)
    *earlier, x = expr.variables
    function, step = sp.Derivative(expr.expr, *earlier, evaluate=False) if earlier else expr.expr, sp.Dummy(real=True)
    nearby = inserted(inserted(as_written(function), {x: x + step}), place)
    quotient = sp.Mul(sp.Add(nearby, -rewritten(_at(function, place, given)), evaluate=False), 1 / step, evaluate=False)
    if (value := limit(quotient, step, sp.S.Zero, (1, -1), given).expr) in INFINITE:
        raise Nonexistent
    return value
