"""The closed form of one limit, integral, sum or product, working from the inside out.

It is found by an asymptotic expansion, a verified antiderivative, or induction. SymPy may propose an antiderivative or
a partial sum, but nothing counts on its word.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.binders import Binder, counts_in, crosses_slope, outermost, presumed
from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.derivatives import unknown_derivatives
from symgrind.checker.expressions.domain import Domain, normalised
from symgrind.checker.expressions.evaluation import as_written, rewritten, substituted
from symgrind.checker.numerics.cross_check import Disagreement
from symgrind.checker.numerics.trees import CALCULUS, INFINITE
from symgrind.checker.provers.integrals.definite import antiderivative, integral
from symgrind.checker.provers.integrals.patterns import is_real
from symgrind.checker.provers.integrals.singularities import orientation
from symgrind.checker.provers.limits.limits import SIDES, limit
from symgrind.checker.provers.limits.outcomes import Converges, Depends, NoClosedForm, Nonexistent, OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.routes import check_limit, check_series
from symgrind.checker.provers.sums.induction import is_term, within
from symgrind.checker.provers.sums.recurrences import by_binomial_theorem, by_recurrence
from symgrind.checker.provers.sums.sums import over_integers, written_out
from symgrind.model.nodes import kind_of
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.running.time_limits import attempt

EXACT_SECONDS = 2.5  # leaves time for the numerical methods
_NEAR = sp.Rational(1, 1000)


def value_of(node: sp.Expr, domain: Domain) -> Value | None:
    """The closed form of one Limit, Integral, Sum or Product, if one is proved to hold at every point of the domain."""
    if slopes := unknown_derivatives(node):  # taken literally, each would be 0
        names = {slope: sp.Dummy(**kind_of(slope)) for slope in slopes}
        value = None if crosses_slope(node) else value_of(exchanged(node, names), domain)
        back = {name: slope for slope, name in names.items()}
        return value and replace(value, expr=exchanged(value.expr, back), antiderivative=None)
    presumptions = presumed(node)
    given = Parameters(domain.including(node.free_symbols).where(*presumptions))
    with suppress(NoClosedForm, Disagreement):
        if all(guard.lhs.free_symbols or given.holds(guard.lhs, guard.op) for guard in presumptions):
            return attempt(EXACT_SECONDS, exact_value, node, given, True)
    return None


def exact_value(node: sp.Expr, given: Parameters, thorough: bool, claimed: sp.Expr | None = None) -> Value:
    """By an exact argument, or else it raises NoClosedForm. A `claimed` value is a guess, which is verified."""
    binder = Binder.of(node)
    if binder.kind is sp.Limit and binder.body.has(sp.Sum, sp.Product) and _counts_terms(binder):
        whole = sp.Dummy(binder.variable.name, integer=True)
        binder = replace(binder, body=exchanged(binder.body, {binder.variable: whole}), variable=whole)
    if any(end.has(*CALCULUS) for end in binder.ends):
        binder = replace(binder, ends=tuple(_closed(end, given, thorough) for end in binder.ends))
    if binder.kind in (sp.Sum, sp.Product):
        terms = written_out(binder.kind, binder.body, binder.variable, *binder.ends)
        if terms is not None:
            return Value(_closed(terms, given, thorough), "exact arithmetic, term by term")
    try:
        if binder.kind is sp.Limit:
            return _limit(binder, sides_of_limit(node, given), given, thorough)
        binder = with_closed_body(binder, given, thorough)
        if binder.kind is sp.Integral:
            if not binder.ends:
                return antiderivative(binder.body, binder.variable, given, thorough)
            if len(binder.ends) == 1:
                raise OutOfReach("an integral needs two ends or none")
            value = integral(binder.body, binder.variable, binder.ends, given, thorough, claimed)
            if value.antiderivative is None:
                return value
            return replace(value, antiderivative=value.antiderivative.xreplace({binder.variable: node.limits[-1][0]}))
        return _over_integers(binder, given, thorough, claimed)
    except Depends as depends:
        if binder.ends and depends.expr.has(binder.variable):
            raise OutOfReach(f"{depends}, which changes with {binder.variable.name}") from None
        raise


def with_closed_body(binder: Binder, given: Parameters, thorough: bool) -> Binder:
    """The same, with the nodes inside it worked out and the derivatives taken."""
    body = binder.body
    for guard in (guard for node in body.atoms(sp.Derivative) for guard in guards(node.expr)):
        # The derivative of log(x) is real where log(x) is not.
        is_moving = guard.op in (">", ">=") and guard.lhs.has(binder.variable) and binder.ends
        if is_moving and not given.where(*_range(binder, given)).shows(guard.lhs, ">="):
            raise OutOfReach("a function that is differentiated may not be real throughout")
    if body.has(*CALCULUS):
        body = _closed(body, given.where(*_range(binder, given)), thorough)
    return replace(binder, body=as_written(body))


def sides_of_limit(node: sp.Limit, given: Parameters) -> tuple[int, ...]:
    """A two-sided limit is taken from one side only if the variable's own domain or conditions keep it there."""
    _, variable, point, side = node.args
    if point in INFINITE:
        return (-1,) if point > 0 else (1,)
    if str(side) != "+-":
        return (1,) if str(side) == "+" else (-1,)
    domain, gap = given.domain.including([variable]), variable - rewritten(point)
    edges = [edge.lhs for edge in map(normalised, domain.conditions) if edge and edge.op in (">", ">=")]
    there = (substituted(edge, {variable: rewritten(point)}) for edge in edges if edge.has(variable))
    is_edge = any(is_real(u, given) and given.shows(u, "=") for u in there)
    return tuple(side for side in SIDES if is_edge and Parameters(domain).shows(side * gap, ">=")) or tuple(SIDES)


def _limit(binder: Binder, sides: tuple[int, ...], given: Parameters, thorough: bool) -> Value:
    x, (point,) = binder.variable, binder.ends
    side = [Relation(sides[0] * (x - point), ">", sp.S.Zero)] if len(sides) == 1 and point not in INFINITE else []
    binder = with_closed_body(binder, given.where(*side), thorough)
    value = limit(binder.body, binder.variable, binder.ends[0], sides, given)
    checks = (check_limit(binder.body, binder.variable, binder.ends[0], s, value.expr, given) for s in sides)
    how = f"{value.how}, {SIDES[sides[0]]}" if side else value.how
    return replace(value, how=how, cross_check=max(checks))


def _over_integers(binder: Binder, given: Parameters, thorough: bool, claimed: sp.Expr | None) -> Value:
    kind, term, k, (low, high) = binder.kind, binder.body, binder.variable, binder.ends
    guess = None
    for count in high.free_symbols if claimed is not None and len(high.free_symbols) == 1 else ():
        if (high - count).is_Integer and not term.has(count):
            guess = substituted(claimed, {count: k - (high - count)})
    value = None
    if kind is sp.Sum and not {low, high} & set(INFINITE) and is_term(term, k, within(k, low, high, given)):
        value = by_binomial_theorem(rewritten(term), k, binder.ends, given)
        if not value and claimed is not None and thorough:
            value = by_recurrence(rewritten(term), k, binder.ends, claimed, given)
    value = value or over_integers(kind, term, k, (low, high), given, thorough, guess)
    return replace(value, cross_check=check_series(binder, value.expr, given))


def _closed(expr: sp.Expr, given: Parameters, thorough: bool) -> sp.Expr:
    values = {}
    for node in dict.fromkeys(outermost(expr)):
        if isinstance(node, sp.Integral) and any(len(span) != 3 for span in node.limits):
            raise OutOfReach("an indefinite integral inside has no one value")
        try:
            values[node] = exact_value(node, given, thorough).expr
        except (Nonexistent, Converges) as failure:  # neither says anything of the whole
            raise OutOfReach(f"for a part inside, {failure}") from None
        if values[node] in INFINITE:
            raise OutOfReach("a part inside is infinite")
    return exchanged(expr, values)


def _counts_terms(binder: Binder) -> bool:
    nodes = binder.body.atoms(sp.Sum, sp.Product)
    ends = (rewritten(end) for node in nodes for _, *ends in node.limits for end in ends)
    return any(counts_in(end, binder.variable) for end in ends)


def _range(binder: Binder, given: Parameters) -> list[Relation]:
    """Where the variable goes. For a limit, any neighbourhood of the point will do."""
    x, ends = binder.variable, binder.ends
    if len(ends) == 2 and binder.kind is sp.Integral:
        low, high = ends[:: orientation(*ends, given) or 1]
        return [Relation(x, ">", low), Relation(x, "<", high)]
    if len(ends) == 2:
        return [Relation(x, ">=", ends[0]), Relation(x, "<=", ends[1])]
    if not ends:
        return []
    if ends[0] in INFINITE:
        return [Relation(sp.sign(ends[0]) * x, ">", 1 / _NEAR)]
    return [Relation(x, ">", ends[0] - _NEAR), Relation(x, "<", ends[0] + _NEAR), Relation(x, "!=", ends[0])]
