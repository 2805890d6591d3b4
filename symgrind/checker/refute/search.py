"""The search for counterexamples. If a thorough one finds none, the statement is supported."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import sympy as sp

from symgrind.checker.expressions.definedness import branch_points, branches_of, jumps, switches
from symgrind.checker.expressions.domain import Domain, exactly, holds_at
from symgrind.checker.expressions.evaluation import as_written, rewritten, substituted
from symgrind.checker.numerics.conditions import Unknown
from symgrind.checker.numerics.cross_check import agreement, both_sides, cross_check
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.trees import CALCULUS, NOT_REAL, calls_in, nodes_in, symbols_in
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.checker.provers.thorough import careful_signs, is_zero
from symgrind.checker.refute.critical_points import (
    centres,
    corner_points,
    critical_points,
    diagonal_points,
    exact_zeros,
    open_powers,
)
from symgrind.checker.refute.witnesses import Outcome, cancelled, is_defined, judged, refutation
from symgrind.checker.sampling import ordinary_points, searching_points
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import NOWHERE, Evidence, Inconclusive, Sample
from symgrind.model.roots import Root
from symgrind.model.statements import Relation

_QUICK_POINTS = 10
_CROSS_CHECK_POINTS = 3
_POINTS = 120
_ENOUGH = 20
_MAX_NEW_REGIONS, _REGION_POINTS = 40, 30
_DEEP_POINTS = 5  # are also compared at a thousand digits, in case two functions touch to a high order
_DEEP = (12, 3400)


def counterexample(setting: Setting) -> Evidence | None:
    """The refutation of a relation, if a quick search finds one.

    An equation in positive symbols with no switch is analytic, and if it fails at all it fails almost everywhere.
    """
    is_positive = all(span.low.is_nonnegative for span in setting.domain.spans.values())
    is_analytic = _relation(setting).op == "=" and is_positive and not _switches(setting)
    return first_against(setting, searching_points(setting.domain, 3 if is_analytic else _QUICK_POINTS, {}))


def confirmed(setting: Setting, proof: Evidence) -> Evidence:
    """A proof stands if the relation claims something, holds as written at its domain's edges, and suits mpmath."""
    relation, domain = _relation(setting), setting.domain
    points = [point for point in ordinary_points(domain, _CROSS_CHECK_POINTS) if is_defined(relation, point)]
    others = chain(searching_points(domain, 30, {}), filter(domain.contains, critical_points(setting)))
    points = points or list(islice((point for point in others if is_defined(relation, point)), 1))
    if not points:
        return NOWHERE
    if refuted := first_against(setting, filter(domain.contains, exact_zeros(setting, points[0]))):
        return refuted
    count = cross_check(both_sides(*map(as_written, relation.parts)), points, relation.op)
    return replace(proof, cross_check=agreement(count) and f"{agreement(count)}, at 50 digits")


def first_against(setting: Setting, points: Iterable[Point]) -> Evidence | None:
    """The refutation at the first of these points of the domain that is against the relation."""
    relation = _relation(setting)
    try:
        point = next((point for point in points if judged(relation, point).outcome == "against"), None)
    except Unknown:
        return None
    return None if point is None else refutation(setting, relation, point)


def search(setting: Setting) -> Evidence:
    """Refuted, supported or undecided."""
    relation = _relation(setting)
    costly = any(part.has(Root, *CALCULUS) for part in relation.parts)
    seen: dict[Outcome, list[Point]] = {"agrees": [], "undefined": [], "unsure": []}
    try:
        for point in _points(setting, costly):
            outcome = judged(relation, point, 2).outcome
            if outcome == "against":
                return refutation(setting, relation, point)
            if not costly and len(seen[outcome]) < _DEEP_POINTS and is_defined(relation, point):
                for form in (relation, cancelled(relation)):
                    if judged(form, point, *_DEEP).outcome == "against":
                        return refutation(setting, form, point, *_DEEP)
            if outcome == "unsure" and relation.op in ("<", ">", "!=") and _is_equal_at(relation, point):
                return refutation(setting, relation, point)
            seen[outcome].append(point)
    except Unknown as unknown:
        return Inconclusive("search", f"there are no error bounds here for {unknown}")
    return _support(setting, seen["agrees"], len(seen["unsure"]))


def _relation(setting: Setting) -> Relation:
    assert isinstance(setting.statement, Relation)
    return setting.statement


def _points(setting: Setting, costly: bool) -> Iterator[Point]:
    domain = setting.domain
    usual = searching_points(domain, _POINTS // 3 if costly else _POINTS, centres(setting))
    corners = islice(corner_points(setting), 0 if costly else 100)
    special = filter(domain.contains, chain(corners, critical_points(setting), diagonal_points(setting)))
    return chain(usual, islice(special, 30 if costly else 500))


def _switches(setting: Setting) -> list[sp.Expr]:
    """Expressions on whose two sides the statement may be two different ones. The base of a power is one."""
    parts = setting.statement.parts
    found = [switch for part in parts for form in (part, rewritten(part)) for switch in switches(form)]
    found += [guard.lhs for part in parts for guard in branch_points(part) if guard.op == "!="]
    found += [cases.switch for part in parts for call, _ in calls_in(rewritten(part)) if (cases := branches_of(call))]
    powers = [(rewritten(p.base), rewritten(p.exp)) for part in parts for p in nodes_in(part) if p.is_Pow]
    found += [base for base, power in powers if symbols_in(power) and not power.is_integer]
    return [u for u in dict.fromkeys(found) if symbols_in(u) and set(symbols_in(u)) <= set(setting.domain.symbols)]


def _is_equal_at(relation: Relation, point: Point) -> bool:
    equation = Relation(relation.lhs, "=", relation.rhs)
    gap = substituted(cancelled(relation).lhs, exactly(point))
    return not gap.has(*NOT_REAL) and is_defined(equation, point) and is_zero(gap, Domain())


def _support(setting: Setting, points: list[Point], unsure: int) -> Evidence:
    if not points and not unsure:
        return NOWHERE
    if len(points) < (_ENOUGH if setting.domain.symbols else 1) or unsure > len(points):
        detail = f"no proof, and the sides could be compared closely enough at only {len(points)} points"
        return Inconclusive("search", detail)
    if found := _in_each_region(setting, setting.domain, _switches(setting), points, iter(range(_MAX_NEW_REGIONS))):
        return found
    for jump in dict.fromkeys(jump for part in setting.statement.parts for jump in jumps(part)):
        if not jump.free_symbols <= set(setting.domain.symbols) or setting.domain.excludes_zero(jump):
            continue
        on_jump = next((point for point in points if holds_at(Relation(jump, "=", sp.S.Zero), point)), None)
        along = critical_points(setting, [on_jump]) if on_jump and len(on_jump) > len(jump.free_symbols) else ()
        if refuted := first_against(setting, islice(filter(setting.domain.contains, along), _POINTS)):
            return refuted
        if on_jump is None and 0 in careful_signs(jump, setting.domain):
            detail = (
                f"no proof, and the search could not try the points where {jump} = 0, at which the formula may jump"
            )
            return Inconclusive("search", detail)
    for base, exponent in open_powers(setting):
        if not any(_is_odd_power(base, exponent, at) for at in points) and -1 in careful_signs(base, setting.domain):
            detail = f"no proof, and the search could not try the points where {base} < 0 and {exponent} is odd"
            return Inconclusive("search", detail)
    where = f" at {len(points)} points" if setting.domain.symbols else ""
    return Sample("search", f"no proof, but nothing against it{where}, to 50 digits or more")


def _is_odd_power(base: sp.Expr, exponent: sp.Expr, point: Point) -> bool:
    return bool(holds_at(Relation(base, "<", sp.S.Zero), point) and substituted(exponent, exactly(point)).is_odd)


def _in_each_region(
    setting: Setting, region: Domain, switches: list[sp.Expr], points: list[Point], tickets: Iterator[int]
) -> Evidence | None:
    """None if each pattern of signs of the switches has been tried or cannot occur. The `points` agree already."""
    if not switches:  # and on the borders of this region, where the formula may have values of its own
        borders = (border for point in points[:3] for border in exact_zeros(setting, point))
        return first_against(setting, filter(setting.domain.contains, borders))
    for sign in (1, -1):
        side = Relation(sign * switches[0], ">", sp.S.Zero)
        inside, part = [point for point in points if holds_at(side, point)], region.where(side)
        if not inside and sign not in quick_signs(switches[0], region):
            continue
        if len(inside) < _ENOUGH and next(tickets, None) is not None:
            fresh = list(searching_points(part, _REGION_POINTS, {}))
            if refuted := first_against(setting, fresh):
                return refuted
            inside += fresh
            if not inside and sign not in careful_signs(switches[0], region):
                continue
        if not inside:
            detail = f"no proof, and the search did not see each side of {switches[0]} = 0, where the formula changes"
            return Inconclusive("search", detail)
        if found := _in_each_region(setting, part, switches[1:], inside, tickets):
            return found
    return None
