"""A question about signs, and the limited effort that goes into answering it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Literal, NamedTuple, TypeVar

import sympy as sp

from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.numerics.balls import compare, enclose, precision
from symgrind.checker.numerics.conditions import ANY, NONE, SIGNS_OF, ZERO, NoValue, Signs
from symgrind.checker.numerics.ranges import BITS, Box, Span, range_of
from symgrind.checker.numerics.spans import is_empty, is_point, tightened
from symgrind.checker.numerics.trees import NOT_REAL, size, symbols_in
from symgrind.checker.sampling import spread_points
from symgrind.model.statements import Relation
from symgrind.running.time_limits import expiries

T = TypeVar("T")
Aim = Literal["weak", "strict", "nonzero"]
_AIMS: dict[str, Aim] = {">": "strict", "<": "strict", "=": "strict", ">=": "weak", "<=": "weak", "!=": "nonzero"}
_MAX_NESTING = 70


@dataclass(frozen=True)
class Goal:
    """Which signs can `expr` take, where it is defined, on the part of the box that meets the constraints?"""

    expr: sp.Expr
    box: Box
    constraints: tuple[Relation, ...] = ()
    aim: Aim = "strict"  # the answer at which to stop: one side of zero, one sign, or no zero
    depth: int = 0  # how many more derivatives may be taken
    cut_below: int = 0  # the box may be cut in pieces if there are fewer symbols than this
    hoped: Signs = ANY  # no answer is of use once another sign has been seen

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        return symbols_in(self.expr)

    @property
    def is_for_cutting(self) -> bool:
        """Whether the rules that lead to longer formulas are to stand back."""
        return self.depth == 0 and self.cut_below > 0

    def about(self, expr: sp.Expr, aim: Aim | None = None, **changes: Any) -> Goal:
        return replace(self, expr=expr, aim=aim or self.aim, hoped=ANY, **changes)

    def within(self, symbol: sp.Symbol, span: Span) -> Goal:
        return replace(self, box={**self.box, symbol: span})

    def given(self, expr: sp.Expr, op: Any) -> Goal:
        return replace(self, constraints=(Relation(expr, op, sp.S.Zero), *self.constraints))

    def putting(self, values: Mapping[sp.Symbol, sp.Expr]) -> Goal:
        constraints = (Relation(substituted(c.lhs, values), c.op, c.rhs) for c in self.constraints)
        box = {other: span for other, span in self.box.items() if other not in values}
        kept = tuple(constraint for constraint in constraints if not constraint.lhs.has(*NOT_REAL))
        return replace(self, expr=substituted(self.expr, values), box=box, constraints=kept)

    def apart_from(self, symbol: sp.Symbol) -> Goal:
        """With only those constraints that leave the symbol free over all its span."""
        return replace(self, constraints=tuple(c for c in self.constraints if not c.lhs.has(symbol)))

    def is_met(self, signs: Signs) -> bool:
        if self.aim == "nonzero":
            return 0 not in signs or len(signs) == 1
        return len(signs) <= 1 or (self.aim == "weak" and not signs >= {-1, 1})

    @cached_property
    def seen(self) -> Signs:
        """The signs at a few points. They steer the proof, and have no part in it."""
        return _seen(self.expr, tuple(self.box.items()), self.constraints)


@lru_cache(maxsize=4096)
def _seen(expr: sp.Expr, spans: tuple[tuple[sp.Symbol, Span], ...], constraints: tuple[Relation, ...]) -> Signs:
    found: set[int] = set()
    with precision(BITS):
        for at in spread_points(spans):
            with suppress(NoValue):
                if all(compare(enclose(c.lhs, at), c.op) for c in constraints):
                    value = enclose(expr, at)
                    found.add(1 if value > 0 else -1 if value < 0 else 0)
            if found >= {-1, 1}:
                break
    return Signs(found)


class Final(Signs):
    """What a rule found for a simpler goal that is just as true. No other rule need be tried."""


Rule = Callable[["Prover", Goal], Signs]


class Neighbours(NamedTuple):
    """The other provers, for the slow rules. They ask for signs in turn, and are told only those that come quickly."""

    is_zero: Callable[[sp.Expr, Box, tuple[Relation, ...]], bool]
    # The limit at an end, from above (1) or below (-1), for all values of the other symbols. It may be infinite.
    limit: Callable[[sp.Expr, sp.Symbol, sp.Expr, int, Box], sp.Expr | None]
    # For one symbol: the sign close enough to an end, and the order of the zero there if it is whole.
    leading_term: Callable[[sp.Expr, sp.Symbol, sp.Expr, int], tuple[int, int | None] | None]
    # For one symbol: the signs for all its values from a whole number on.
    tail: Callable[[sp.Expr, sp.Symbol, int], Signs]


class Prover:
    """Applies rules until one meets the goal. Effort is counted, not timed, so every machine gives the same answer."""

    def __init__(self, rules: Sequence[Rule], effort: int, neighbours: Neighbours | None = None) -> None:
        self.rules, self.effort, self._neighbours, self._expiries = rules, effort, neighbours, expiries()
        self._known: dict[Any, tuple[Signs, Goal | None]] = {}
        self._nesting = 0

    @property
    def thorough(self) -> Neighbours | None:
        """The other provers, while the slow rules are in use. Those stop once one has run out of time."""
        return self._neighbours if expiries() == self._expiries else None

    def spend(self, expr: sp.Expr, weight: int = 1) -> bool:
        """Pay for work on an expression; False if the effort is used up."""
        self.effort -= weight * size(expr)
        return self.effort > 0

    def partly(self, goal: Goal, share: float = 0.6) -> Signs:
        return self.sparingly(share, Prover.signs, goal)

    def sparingly(self, share: float, way: Callable[..., T], *args: Any) -> T:
        """Try a way that may lead nowhere, and keep some effort for the others."""
        kept = self._keep(share)
        outcome = way(self, *args)
        self.effort += kept
        return outcome

    def shows(self, goal: Goal, op: str) -> bool:
        return self.signs(replace(goal, aim=_AIMS[op], hoped=SIGNS_OF[op])) <= SIGNS_OF[op]

    def proves(self, goal: Goal, op: str) -> bool:
        return self.deepening(replace(goal, aim=_AIMS[op], hoped=SIGNS_OF[op])) <= SIGNS_OF[op]

    def deepening(self, goal: Goal) -> Signs:
        """Short arguments first, and then cutting alone, so that a long one that leads nowhere crowds out neither."""
        signs = ANY
        for share, depth, cut_below in ((0.1, 4, 0), (0.4, 0, min(2, goal.cut_below)), (1, goal.depth, goal.cut_below)):
            if not goal.is_met(signs) and (depth or cut_below):
                signs &= self.partly(replace(goal, depth=depth, cut_below=cut_below), share)
        return signs

    def union(self, goal: Goal, cases: Iterable[Goal]) -> Signs:
        """The signs over cases that together cover the goal."""
        total = NONE
        for case in cases:
            total |= self.signs(replace(case, aim="weak") if 0 in total and goal.aim == "strict" else case)
            if total == ANY or (goal.aim != "nonzero" and total >= {-1, 1}):
                return ANY
        return total

    def signs(self, goal: Goal) -> Signs:
        """A set that holds every sign that is taken."""
        self.spend(goal.expr)
        found, whole = range_of(goal.expr, goal.box).signs, goal
        if goal.is_met(found) and not goal.constraints:
            return found
        trimmed = self._trimmed(goal)
        if trimmed is None:
            return NONE
        if goal.is_met(found) or trimmed.expr.has(*NOT_REAL):
            return found
        goal = trimmed
        key = (goal.expr, tuple(goal.box.items()), goal.constraints, goal.aim)
        known, tried = self._known.get(key, (ANY, None))
        is_same = goal.expr is whole.expr and all(whole.box.get(s) is span for s, span in goal.box.items())
        found &= known if is_same else known & range_of(goal.expr, goal.box).signs
        if goal.is_met(found) or (goal.hoped != ANY and not goal.seen <= goal.hoped | ZERO):
            return found
        if tried and tried.depth >= goal.depth and tried.cut_below >= goal.cut_below:
            return found
        self._known[key] = found, goal  # so that an argument cannot go in a circle
        self._nesting += 1
        kept = 0
        for rule in self.rules if self._nesting < _MAX_NESTING else ():
            if goal.is_met(found) or self.effort <= 0:
                break
            if not kept and goal.aim == "strict" and not found >= {-1, 1}:  # only strictness is left, and may be false
                kept = self._keep(0.25)
            found &= (answer := rule(self, goal))
            if isinstance(answer, Final):
                break
        self._nesting -= 1
        self._known[key] = found, goal if self.effort > 0 or kept else None
        self.effort += kept
        return found

    def _keep(self, share: float) -> int:
        kept = int(max(self.effort, 0) * (1 - share))
        self.effort -= kept
        return kept

    def _trimmed(self, goal: Goal) -> Goal | None:
        """The goal without what has no bearing on it. None if it has no point."""
        box = {symbol: tightened(span, symbol) for symbol, span in goal.box.items()}
        if any(map(is_empty, box.values())):
            return None
        for symbol, span in box.items():
            if is_point(span):
                return (
                    None if _is_pole(goal.expr, symbol, span.low) else self._trimmed(goal.putting({symbol: span.low}))
                )
        open_constraints = []
        for constraint in dict.fromkeys(goal.constraints):
            self.spend(constraint.lhs)
            signs = range_of(constraint.lhs, box).signs
            if not signs & SIGNS_OF[constraint.op]:
                return None
            open_constraints += [] if signs <= SIGNS_OF[constraint.op] else [constraint]
        linked = set(goal.symbols)
        for _ in open_constraints:
            linked.update(s for c in open_constraints if linked & set(symbols_in(c.lhs)) for s in symbols_in(c.lhs))
        constraints = tuple(c for c in open_constraints if linked & set(symbols_in(c.lhs)))
        box = {symbol: box.get(symbol, Span()) for symbol in sorted(linked, key=lambda symbol: symbol.name)}
        return replace(goal, box=box, constraints=constraints)


def _is_pole(expr: sp.Expr, symbol: sp.Symbol, value: sp.Expr) -> bool:
    return any(guard.op != ">=" and substituted(guard.lhs, {symbol: value}) == 0 for guard in guards(expr))
