"""Whether an equation that fails to follow is a mistake.

Most near misses are not: they are twin cases, other roots, or old letters with new meanings. A finding needs a sign
that the author claims the step, a small edit that mends it, and no sign of anything else. The rest are queries.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

import sympy as sp

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.claims import is_claimed
from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.graph.edits import (
    Edit,
    Slip,
    constant_edit,
    is_solid,
    parts_of,
    relates_functions,
    smallest_edit,
    with_part,
)
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Attempt, Derivation, Linker, is_aside
from symgrind.manuscript.graph.near_misses import doubt_of
from symgrind.manuscript.graph.numerics import FACTOR, FAULTS, Point, are_close, root
from symgrind.manuscript.graph.screening import holds_on, is_usual, plan_for, points_of, solved
from symgrind.manuscript.graph.surroundings import NearMiss
from symgrind.manuscript.graph.terms import is_term, symbol

_MAX_SETS = 3
_NEAR = 3  # statements back, within which "hence" may point


class Slips:
    def __init__(self, linker: Linker, confirmed: dict[int, set[int]]) -> None:
        self.linker = linker
        self.confirmed = confirmed  # the positions of the statements that follow from others, and of those others

    def slip_of(self, target: Fact, attempt: Attempt) -> Slip | None:
        if target.is_approximate or (_gives_a_number(target) and not any(map(is_term, target.names))):
            return None
        cues = self.linker.cues[target.position]
        sets = [premises for premises in attempt.failures if self._is_near(target, premises, cues)]
        sets.sort(
            key=lambda some: (
                not self._is_claimed(target, some),
                -len(cues.cited & {f.position for f in some}),
                len(some),
            )
        )
        one_sided = target.essential - (target.sided[0] & target.sided[1])
        is_long = is_solid(target) or relates_functions(target)
        if not one_sided or (len(one_sided) == 1 and not target.lone and all(target.sided) and is_long):
            sets.insert(0, ())
        found = [slip for premises in sets[:_MAX_SETS] for slip in islice(self._mends(target, premises), 1)]
        if not found and cues.is_step:
            found = [slip for unsolved in attempt.unsolved[:1] for slip in self._mends_of_solution(target, *unsolved)]
        judged = [replace(slip, doubt=doubt_of(NearMiss(slip, self.linker, self.confirmed))) for slip in found]
        judged = [s for s in judged if s.edit.cost <= 2 or not s.doubt or self._is_claimed(target, s.premises)]
        twins = [slip for slip in judged if slip.doubt == Doubt.TWIN_CASE]
        return min(twins or judged, key=lambda slip: (slip.doubt is not None, slip.edit.cost), default=None)

    def _is_claimed(self, target: Fact, premises: Sequence[Fact]) -> bool:
        return is_claimed(target, premises, self.linker, self.confirmed)

    def _is_near(self, target: Fact, premises: Sequence[Fact], cues: Cues) -> bool:
        positions = [fact.position for fact in premises if fact.statement]
        is_close = bool(positions) and (target.position - max(positions) <= 3 * _NEAR or target.is_working)
        is_close |= len(premises) == 1 and premises[0].names == target.names and len(target.names) > 3
        is_pointed = cues.is_recalled or not cues.cited.isdisjoint(positions)
        return (
            (is_close or is_pointed)
            and all(self._may_accuse(fact, target) for fact in premises)
            and not all(is_aside(fact.printed) for fact in premises)
        )

    def _may_accuse(self, premise: Fact, target: Fact) -> bool:
        """A value, or a link of an earlier chain that rests on something unsaid, holds only where it stands."""
        printed, distance = premise.printed, target.position - premise.position
        if premise.is_approximate:
            return False
        if _gives_a_number(printed) or is_aside(printed):
            is_inline = printed.statement is not None and not printed.statement.formula.display
            return (
                is_inline
                and (printed.rhs == 0 or printed.rhs.is_Symbol)
                and self.linker.displays_between(premise.position, target.position) == 0
            )
        return distance < 3 or not printed.is_working or premise.step == "take parts"

    def _mends(self, target: Fact, premises: tuple[Fact, ...]) -> Iterator[Slip]:
        """The edit is in the equation itself if it can be, or else in a premise that nothing bears out."""
        blameable = [f for f in premises if f.members and not f.is_value and f.position not in self.confirmed]
        slips = []
        for fact in (target, *blameable[:3]):
            if slip := _mended_in(fact, target, premises):
                slips.append(slip)
                if slip.edit.cost <= 2 or (fact is target and not slip.edit.is_of_whole_side):
                    break
        yield from sorted(slips, key=lambda slip: slip.edit.cost + 0.6 * (slip.edit.fact is not target))

    def rival(self, slip: Slip) -> Slip | None:
        """As small an edit at the other end of the step, if that is as likely to be the wrong one."""
        shaky = [fact for fact in slip.premises if fact.members and (fact.is_working or self._is_shaky(fact.position))]
        others = shaky[:2] if slip.edit.fact is slip.target and slip.mended.conclusion.parent else []
        found = (_mended_in(fact, slip.target, slip.premises) for fact in others)
        return next((other for other in found if other and other.edit.cost <= slip.edit.cost), None)

    def _is_shaky(self, position: int, depth: int = 2) -> bool:
        """Whether a statement is said to follow and is not confirmed, or rests on such a one."""
        if position in self.confirmed:
            return depth > 0 and any(self._is_shaky(n, depth - 1) for n in self.confirmed[position] - {position})
        cues = self.linker.cues[position]
        return cues.is_step or cues.is_next_row or len(self.linker.at[position]) > 2

    def _mends_of_solution(self, target: Fact, equation: Fact, others: tuple[Fact, ...]) -> Iterator[Slip]:
        """A wrong sign or coefficient in the solution of a differential equation."""

        def premises_with(solution: Fact) -> list[Fact]:
            derived = self.linker.with_derivatives(solution, equation)
            is_needed = bool(derived) and bool(solution.names & equation.names - derived[-1].names)
            return [*others, *[solution] * is_needed, *derived] if derived else []

        for path, part in islice(parts_of(target), 16):
            scaled = target.made(*with_part(target, path, sp.Mul(symbol(FACTOR), part, evaluate=False)), "")
            premises = premises_with(scaled)
            factors = [_factor_for(equation, premises, trial) for trial in (0, 1)]
            if factors[0] is None or factors[1] is None or not are_close(factors[0], factors[1], 1e-6):
                continue
            if found := constant_edit(part, factors[0], lambda _: True):
                edit = Edit(found[0], target, path, part, found[1])
                mended = plan_for(premises_with(edit.mended()), equation.names)
                if mended and holds_on(equation, mended):
                    yield Slip(target, (equation, *others), edit, Derivation(equation, mended, (), ""))
                    return


def _mended_in(fact: Fact, target: Fact, premises: tuple[Fact, ...]) -> Slip | None:
    whole = (target, *premises)
    plan = plan_for([other for other in whole if other is not fact], fact.names)
    if plan is None:
        return None
    found = points_of(plan, fact.names)
    has_branches = any(other.has_branches for other in whole)
    points = list(islice(filter(is_usual, found) if has_branches else found, 4))
    is_off_branch = has_branches and len(points) < 3  # there a root may have another sign, but no other numbers
    points = list(islice(points_of(plan, fact.names), 4)) if is_off_branch else points
    if any(_is_degenerate(fact, point, whole) for point in points):
        return None
    edit = smallest_edit(fact, points, frozenset(name for other in whole for name in other.names if not is_term(name)))
    if edit is None or not _needs_all(edit, whole) or (is_off_branch and (edit.kind != "number" or edit.new < 0)):
        return None
    return Slip(target, premises, edit, Derivation(edit.mended(), plan, premises, ""))


def _is_degenerate(fact: Fact, point: Point, whole: Sequence[Fact]) -> bool:
    """Whether the equation holds there after all, or the others hold only because a value or a difference vanishes."""
    given = {name for other in whole if other.is_value for name in other.names}
    vanishes = any(abs(value) < 1e-9 for name, value in point.items() if name not in given)
    equated = {name for other in whole if len(other.essential) < 3 for name in other.names}
    values = [value for name, value in point.items() if name not in equated and not is_term(name) and ";" not in name]
    vanishes |= any(are_close(a, b) for a, b in combinations(values, 2))  # as the masses of two bodies may be forced to
    try:
        return vanishes or are_close(fact.left(point), fact.right(point), 1e-6)
    except FAULTS:
        return True


def _gives_a_number(fact: Fact) -> bool:
    """Values are given anew for each example, and come with units; `values.py` follows them."""
    numbers = [side for side, names in zip((fact.lhs, fact.rhs), fact.sided, strict=True) if not names]
    return fact.is_value or any(number not in (0, 1) for number in numbers)


def _needs_all(edit: Edit, whole: Sequence[Fact]) -> bool:
    """An edit that cancels a symbol, and so leaves a premise idle, has not mended the step but removed it."""
    mended = edit.mended()
    if len(whole) == 1:
        return True
    lost = edit.fact.essential - mended.essential
    others = [fact for fact in whole if fact is not edit.fact]
    is_idle = any(sum(name in fact.names for fact in others) == 1 for name in lost)
    is_unexplained = any(all(name not in fact.names for fact in others) for name in edit.fact.names - mended.names)
    return not (mended.is_identity or is_idle or is_unexplained or (lost and edit.cost <= 2))


def _factor_for(equation: Fact, premises: list[Fact], trial: int) -> complex | None:
    plan = plan_for(premises, equation.names | {FACTOR})
    if not plan or any(name == FACTOR for _, name in plan):
        return None

    def sides(factor: complex) -> tuple[complex, complex]:
        point = solved(plan, equation.names, trial, {FACTOR: factor})
        if point is None:
            raise ValueError
        return equation.left(point), equation.right(point)

    try:
        return root(sides, 1.1)
    except FAULTS:
        return None
