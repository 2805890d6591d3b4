"""The search for counterexamples. If a thorough one finds none, the statement is supported."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, islice

import sympy as sp

from symgrind.checker import bounds, identity
from symgrind.checker.ball_functions import Unknown
from symgrind.checker.balls import Point
from symgrind.checker.domain import Domain, exactly, holds_at
from symgrind.checker.guards import CALCULUS, branchings, jumps, switches
from symgrind.checker.landmarks import centres, landmark_points
from symgrind.checker.sampling import searching_points
from symgrind.checker.setting import Setting
from symgrind.checker.witnesses import Outcome, cancelled, is_defined, judged, refutation
from symgrind.model.results import Result, Verdict
from symgrind.model.roots import Root
from symgrind.model.statements import Relation
from symgrind.model.substitution import put

NOWHERE = Result(Verdict.UNDECIDED, "search", "no point was found at which the conditions hold and both sides are real")
_QUICK_POINTS = 10
_POINTS = 120
_ENOUGH = 20
_DEEP_POINTS = 5  # are also compared at a thousand digits, in case two functions touch to a high order
_DEEP = (12, 3400)


def counterexample(setting: Setting, thorough: bool = False) -> Result | None:
    """The refutation of a relation, if a search finds one."""
    if not thorough:
        return first_against(setting, searching_points(setting.domain, _QUICK_POINTS, {}))
    result = search(setting)
    return result if result.verdict == Verdict.REFUTED else None


def first_against(setting: Setting, points: Iterable[Point]) -> Result | None:
    """The refutation at the first of these points of the domain that is against the relation."""
    relation = _relation(setting)
    try:
        point = next((point for point in points if judged(relation, point).outcome == "against"), None)
    except Unknown:
        return None
    return None if point is None else refutation(setting, relation, point)


def search(setting: Setting) -> Result:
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
        return Result(Verdict.UNDECIDED, "search", f"there are no error bounds here for {unknown}")
    return _support(setting, seen["agrees"], len(seen["unsure"]))


def _relation(setting: Setting) -> Relation:
    assert isinstance(setting.statement, Relation)
    return setting.statement


def _points(setting: Setting, costly: bool) -> Iterator[Point]:
    domain = setting.domain
    usual = searching_points(domain, _POINTS // 3 if costly else _POINTS, centres(setting))
    special = (point for point in landmark_points(setting) if domain.contains(point))
    return chain(usual, islice(special, 30 if costly else 400))


def _is_equal_at(relation: Relation, point: Point) -> bool:
    equation = Relation(relation.lhs, "=", relation.rhs)
    difference = put(cancelled(relation).lhs, exactly(point))
    return is_defined(equation, point) and identity.is_zero(difference, Domain())


def _support(setting: Setting, points: list[Point], unsure: int) -> Result:
    if not points and not unsure:
        return NOWHERE
    if len(points) < (_ENOUGH if setting.domain.symbols else 1) or unsure > len(points):
        detail = f"no proof, and the sides could be compared closely enough at only {len(points)} points"
        return Result(Verdict.UNDECIDED, "search", detail)
    poles = [guard.lhs for part in setting.statement.parts for guard in branchings(part) if guard.op == "!="]
    for switch in (*(switch for part in setting.statement.parts for switch in switches(part)), *poles):
        if switch.free_symbols <= set(setting.domain.symbols) and not _both_sides_known(switch, points, setting.domain):
            detail = f"no proof, and the search saw only one side of {switch} = 0, where the formula changes"
            return Result(Verdict.UNDECIDED, "search", detail)
    for jump in (jump for part in setting.statement.parts for jump in jumps(part)):
        if jump.free_symbols <= set(setting.domain.symbols) and not _zero_known(jump, points, setting.domain):
            detail = (
                f"no proof, and the search could not try the points where {jump} = 0, at which the formula may jump"
            )
            return Result(Verdict.UNDECIDED, "search", detail)
    where = f" at {len(points)} points" if setting.domain.symbols else ""
    return Result(Verdict.SUPPORTED, "search", f"no proof, but nothing against it{where}, to 50 digits or more")


def _both_sides_known(switch: sp.Expr, points: list[Point], domain: Domain) -> bool:
    sides = (Relation(switch, ">", sp.S.Zero), Relation(switch, "<", sp.S.Zero))
    if all(any(holds_at(side, point) for point in points) for side in sides):
        return True
    return bounds.sign(switch, domain, thorough=True) is not None


def _zero_known(jump: sp.Expr, points: list[Point], domain: Domain) -> bool:
    if domain.excludes_zero(jump) or any(holds_at(Relation(jump, "=", sp.S.Zero), point) for point in points):
        return True
    return bounds.sign(jump, domain, thorough=True) in ("<", ">")
