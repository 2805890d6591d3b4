"""Whether some equations imply another, tried in numbers: the premises are solved at a few points.

Only closed sets are tried, in which each symbol occurs in two equations or more. A premise that has a symbol of its
own can always be solved for that, and so says nothing about the rest.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

import sympy as sp

from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.numerics import FAULTS, TOLERANCE, Point, are_close, program, root, sample

MAX_PREMISES = 6
_BRANCHES = 5  # premises that are tried for one symbol
_MAX_VISITS = 150
_REPEATED = 0.5  # the cost of another link or case of the same statement, which often says nothing new
_TRIALS = 8
_MAX_FAILED = 5

Plan = list[tuple[Fact, str]]  # each premise with the symbol that it is solved for, in order


class Pool:
    """The premises on offer, each at a cost: the cheapest sets are tried first."""

    def __init__(self) -> None:
        self.costs: dict[Fact, float] = {}
        self.having: dict[str, list[Fact]] = defaultdict(list)

    def add(self, fact: Fact | None, cost: float) -> None:
        if fact is None or not fact.essential:
            return
        for name in fact.essential if fact not in self.costs else ():
            self.having[name].append(fact)
        self.costs[fact] = min(cost, self.costs.get(fact, cost))

    def closed_sets(self, target: Fact, given: Sequence[Fact] = ()) -> Iterator[tuple[Fact, ...]]:
        """What is on both sides of the target need not be in a premise."""
        for facts in self.having.values():
            facts.sort(key=self.costs.__getitem__)
        met, loose = target.names, target.essential - (target.sided[0] & target.sided[1])
        for fact in given:
            met, loose = met | fact.essential, (loose - fact.essential) | (fact.essential - met)
        order, seen = count(), set()
        queue = [(0.0, next(order), 0.0, tuple(given), met, loose)]
        for _ in range(_MAX_VISITS):
            if not queue:
                return
            _, _, cost, chosen, met, loose = heapq.heappop(queue)
            if not loose and chosen:
                yield chosen
            if len(chosen) == MAX_PREMISES:
                continue
            for fact in self._choices(chosen, met, loose):
                if (key := frozenset((*chosen, fact))) not in seen:
                    seen.add(key)
                    left = (loose - fact.essential) | (fact.essential - met)
                    spent = cost + self.costs[fact] + (not loose and bool(chosen))
                    spent += _REPEATED * sum(other.position == fact.position for other in chosen if other.statement)
                    entry = spent + 0.7 * len(left), next(order), spent, (*chosen, fact), met | fact.essential, left
                    heapq.heappush(queue, entry)

    def _choices(self, chosen: tuple[Fact, ...], met: frozenset[str], loose: frozenset[str]) -> list[Fact]:
        if loose:
            options = ([fact for fact in self.having.get(name, ()) if fact not in chosen] for name in sorted(loose))
            return min(options, key=len)[:_BRANCHES]
        near = {f: None for name in sorted(met) for f in self.having.get(name, ())[:_BRANCHES] if f not in chosen}
        fitting = [
            fact for fact in near if len(fact.essential - met) <= (not chosen) and not (chosen and fact.is_value)
        ]
        return sorted(fitting, key=self.costs.__getitem__)[:_BRANCHES]


def plan_for(premises: Sequence[Fact], kept: frozenset[str]) -> Plan | None:
    """From the last back, each premise takes a symbol that those before it lack. Those `kept` are the last choice."""
    plan: Plan = []
    rest = list(premises)
    while rest:
        options = [
            (any(name in other.names for other in rest if other is not fact), ease, name in kept, name, n)
            for n, fact in enumerate(rest)
            for name, ease in fact.ease.items()
            if all(name != taken for _, taken in plan)
        ]
        if not options:
            return None
        *_, name, n = min(options)
        plan.insert(0, (rest.pop(n), name))
    return plan


def solved(plan: Plan, names: frozenset[str], trial: int, fixed: Point | None = None) -> Point | None:
    """A point at which all the premises hold."""
    point: Point = {name: sample(name, trial) for name in names.union(*(fact.names for fact, _ in plan))}
    point |= fixed or {}
    try:
        return point if _solve(plan, point, trial, 0) else None
    except FAULTS:
        return None


def _solve(plan: Plan, point: Point, trial: int, nesting: int) -> bool:
    for n, (fact, name) in enumerate(plan):
        is_coupled = any(name in earlier.names for earlier, _ in plan[:n])
        if name in fact.lone and not is_coupled:
            point[name] = fact.lone[name](point)
            continue
        if is_coupled and nesting > 0:
            return False

        def sides(
            value: complex, n: int = n, fact: Fact = fact, name: str = name, again: bool = is_coupled
        ) -> tuple[complex, complex]:
            point[name] = value
            if again and not _solve(plan[:n], point, trial, nesting + 1):
                raise ValueError
            return fact.left(point), fact.right(point)

        found = root(sides, sample(name, trial))
        if found is None or (abs(found) < 1e-9 and len(fact.names) > 1 and not _has_zero(plan[:n], point)):
            return False  # two cases that agree only at zero
    return True


def _has_zero(plan: Plan, point: Point) -> bool:
    return any(point[name] == 0 for _, name in plan)


def points_of(plan: Plan, names: frozenset[str]) -> Iterator[Point]:
    credit = 2  # for trials that find no point
    for trial in range(_TRIALS):
        point = solved(plan, names, trial)
        credit += 1 if point else -1
        if point:
            yield point
        elif not credit:
            return


def is_usual(point: Point) -> bool:
    """Whether no value is negative or complex, so that roots and angles are on the branches that authors mean."""
    return all(complex(value).imag == 0 and complex(value).real >= 0 for value in point.values())


def _is_pinned(plan: Plan, target: Fact, points: list[Point]) -> bool:
    """Whether the premises agree only at some fixed values, as those of two different cases may, and none is given."""
    is_given = len(target.essential) < 2 or any(len(fact.essential) < 2 for fact, _ in plan)
    return not is_given and any(are_close(points[0][name], points[1][name]) for _, name in plan)


def _has_vanishing_factor(target: Fact, point: Point) -> bool:
    """Premises that are changed by a guess may agree only where two symbols are equal, and then prove anything."""
    factors = (factor for side in (target.lhs, target.rhs) for part in side.atoms(sp.Mul) for factor in part.args)
    return any(abs(program(factor)(point)) < 1e-9 for factor in factors if factor.is_Add)


def holds_on(target: Fact, plan: Plan, tolerance: float = TOLERANCE) -> bool | None:
    """None if there are too few points to tell. Where a root or an angle takes another branch, a point may fail."""
    agreed = failed = 0
    points: list[Point] = []
    is_guessed = any(fact.step not in ("", "differentiate", "take a point") for fact, _ in plan)
    for point in points_of(plan, target.names):
        points.append(point)
        if len(points) == 2 and _is_pinned(plan, target, points):
            return None
        try:
            left, right = target.left(point), target.right(point)
        except FAULTS:
            continue
        vanishes = max(abs(left), abs(right)) <= (1e-9 if _has_zero(plan, point) else 0)
        if vanishes and target.lhs != 0 != target.rhs and all(target.sided):
            return None
        if is_guessed and _has_vanishing_factor(target, point):
            return None
        is_close = are_close(left, right, tolerance) or (0 in (target.lhs, target.rhs) and abs(left - right) < 1e-9)
        agreed, failed = (
            agreed + is_close,
            failed + (0 if is_close else _MAX_FAILED if is_usual(point) and not agreed else 1),
        )
        if agreed == (2 if tolerance == TOLERANCE else 3) or failed >= _MAX_FAILED:
            return failed < _MAX_FAILED
    return False if failed and not agreed else None
