"""Branch and bound, for proofs and for counterexamples alike (Hansen and Walster, "Global Optimization Using Interval
Analysis", 2004).

A piece of the box is cleared if intervals, a Taylor form or the mean-value form keep its signs to those allowed. Where
the function is monotone in a symbol, its worst values are on one face of the piece, which takes the place of the piece.
If the function falls strictly beyond that face too, no worst point of the box lies in the piece, and it is dropped.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import count

import sympy as sp

from symgrind.checker.expressions.definedness import smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.taylor import taylor_range
from symgrind.checker.numerics.balls import precision
from symgrind.checker.numerics.conditions import NONE, SIGNS_OF, ZERO, Signs
from symgrind.checker.numerics.intervals import Interval, minus, plus, times
from symgrind.checker.numerics.ranges import BITS, Box, Span, interval, ranges_of
from symgrind.checker.numerics.spans import (
    MAX_DIGITS,
    bits_for,
    is_empty,
    is_point,
    middle,
    narrowness,
    parts_of,
    point,
)
from symgrind.checker.numerics.trees import nodes_in, symbols_in
from symgrind.model.statements import Relation

_Marks = Mapping[sp.Symbol, list[sp.Expr]]


@dataclass(frozen=True)
class Piece:
    box: Box
    constraints: tuple[Relation, ...]  # those that may cut it
    level: int = 0
    may_vanish: bool = False  # it is a face just outside the box, from which the function moves strictly away from 0
    signs: Signs = NONE  # that the bounds leave open
    shares: Mapping[sp.Symbol, float] | None = None  # of each symbol in the width of the bounds

    @property
    def centre(self) -> dict[sp.Symbol, sp.Expr]:
        return {symbol: span.low if is_point(span) else middle(span, symbol) for symbol, span in self.box.items()}

    @property
    def bits(self) -> int:
        return max(map(bits_for, self.box.values()), default=BITS)


class Search:
    """Gives the pieces that it cannot clear, with the value at the centre. The caller settles each, or has it cut.

    It takes in turn the widest piece, the narrowest, and the one that comes closest to failing.
    """

    def __init__(self, expr: sp.Expr, box: Box, constraints: Sequence[Relation], allowed: Signs, effort: int) -> None:
        self.expr, self.whole, self.allowed = expr, box, allowed
        self.effort = 0 if any(map(is_empty, box.values())) else effort  # nothing is shown of conditions that clash
        self._is_box = not constraints
        self.signs = NONE  # on the pieces that are cleared
        self.side = sum(allowed)
        watched = {symbol for part in (expr, *(c.lhs for c in constraints)) for symbol in symbols_in(part)}
        self._symbols = [symbol for symbol in box if symbol in watched]
        habits = smoothness(expr, None) if len(symbols_in(expr)) > 1 else None
        self._analytic = habits.analytic if habits else []
        self._slopes = {s: derivative(expr, s) for s in symbols_in(expr) if habits and not s.is_integer}
        self._repeated = {symbol for symbol in self._slopes if expr.count(symbol) > 1}
        self._waiting: dict[int, Piece] = {}
        self._orders: tuple[list[tuple[float, int]], ...] = ([], [], [])
        self._numbers = count()
        self._add(Piece(box, tuple(constraints)), 0.0)

    @property
    def is_finished(self) -> bool:
        return not self._waiting

    def __iter__(self) -> Iterator[tuple[Piece, Interval]]:
        for turn in count():
            if self.is_finished or self.effort <= 0:
                return
            while (number := heappop(self._orders[turn % 3])[1]) not in self._waiting:
                pass
            if piece := self._bounded(self._waiting.pop(number)):
                centre = {symbol: point(value) for symbol, value in piece.centre.items()}
                yield piece, self._ranges([self.expr], centre, piece.bits)[0]

    def cut(
        self,
        piece: Piece,
        value: Interval,
        digits: int = MAX_DIGITS,
        marks: _Marks | None = None,
    ) -> bool:
        """False if each side is as narrow as so many digits. With `marks`, cut there first, and keep each cut apart."""
        wide = [symbol for symbol in self._symbols if narrowness(piece.box[symbol]) < digits]
        if not wide:
            return False
        shares = piece.shares or {}
        is_steered = any(map(shares.get, wide)) and not (piece.constraints or any(s.is_integer for s in wide))
        symbol = max(wide, key=lambda s: shares.get(s, 0)) if is_steered else wide[piece.level % len(wide)]
        for part in parts_of(piece.box[symbol], symbol, marks and marks[symbol], bool(marks) and len(piece.box) == 1):
            self._add(replace(piece, box={**piece.box, symbol: part}, level=piece.level + 1), abs(float(value.high)))
        return True

    def accept(self, piece: Piece, signs: Signs) -> None:
        """The piece is settled with these signs. Once the function may be zero, that is allowed everywhere."""
        if not self._clears(piece, signs):
            self.signs |= signs
            self.allowed |= signs & ZERO

    def _add(self, piece: Piece, margin: float) -> None:
        number = next(self._numbers)
        self._waiting[number] = piece
        for order, rank in zip(self._orders, (piece.level, -piece.level, margin), strict=True):
            heappush(order, (rank, number))

    def _ranges(self, exprs: Sequence[sp.Expr], box: Mapping[sp.Symbol, Span | Interval], bits: int) -> list[Interval]:
        found, work = ranges_of(tuple(exprs), box, bits)
        self.effort -= (3 + work // 3) * (1 + bits // 512)
        return found

    def _clears(self, piece: Piece, signs: Signs) -> bool:
        signs = Signs((self.side,)) if piece.may_vanish and -self.side not in signs else signs
        self.signs |= signs if signs <= self.allowed else NONE
        return signs <= self.allowed

    def _bounded(self, piece: Piece) -> Piece | None:
        """The piece or a face of it, with what is known of it. None if it is cleared."""
        box, bits = piece.box, piece.bits
        values, *margins = self._ranges([self.expr, *(c.lhs for c in piece.constraints)], box, bits)
        outcomes = [(c, margin.signs, SIGNS_OF[c.op]) for c, margin in zip(piece.constraints, margins, strict=True)]
        if any(not found & wanted for _, found, wanted in outcomes) or self._clears(piece, values.signs):
            return None
        cutting = tuple(constraint for constraint, found, wanted in outcomes if not found <= wanted)
        piece = replace(piece, constraints=cutting, signs=values.signs, shares=None)
        moving = [symbol for symbol in symbols_in(self.expr) if not is_point(box[symbol])]
        if len(moving) == 1 and interval(box[moving[0]]).is_bounded:
            self.effort -= 3 * len(nodes_in(self.expr)) * (1 + bits // 256)
            piece = replace(piece, signs=piece.signs & taylor_range(self.expr, box, bits).signs)
        if not self._clears(piece, piece.signs) and (slopes := self._slopes_on(piece, moving)):
            for symbol, slope in slopes.items() if self.side else ():
                if (face := self._face(piece, symbol, slope.signs)) is not piece:
                    return face and self._bounded(face)
            piece = self._by_mean_value(piece, slopes)
        return None if self._clears(piece, piece.signs) else piece

    def _slopes_on(self, piece: Piece, moving: list[sp.Symbol]) -> dict[sp.Symbol, Interval]:
        """None unless the function is analytic on the piece and on its edges."""
        if not (moving := [symbol for symbol in moving if symbol in self._slopes]):
            return {}
        closed = {symbol: Interval(*interval(span, piece.bits)[:2]) for symbol, span in piece.box.items()}
        needs, slopes = [u for u, _ in self._analytic], [self._slopes[symbol] for symbol in moving]
        found = self._ranges([*needs, *slopes], closed, piece.bits)
        is_analytic = all(u.signs <= SIGNS_OF[op] for u, (_, op) in zip(found, self._analytic, strict=False))
        return dict(zip(moving, found[len(needs) :], strict=True)) if is_analytic else {}

    def _face(self, piece: Piece, symbol: sp.Symbol, slope: Signs) -> Piece | None:
        """The face that holds the worst values; or else the piece itself. None if worse ones lie beyond it."""
        if len(slope - ZERO) != 1 or any(symbol in symbols_in(c.lhs) for c in piece.constraints):
            return piece
        span, whole = piece.box[symbol], self.whole[symbol]
        if self.side in slope:
            end, edge, is_outside = span.low, whole.low, whole.low_open
        else:
            end, edge, is_outside = span.high, whole.high, whole.high_open
        if end.is_infinite or (end == edge and is_outside and 0 in slope):
            return piece
        if end != edge and self._is_box and 0 not in slope and all(interval(s).is_bounded for s in piece.box.values()):
            self.signs |= {self.side}
            return None
        may_vanish = piece.may_vanish or (end == edge and is_outside)
        return replace(piece, box={**piece.box, symbol: point(end)}, may_vanish=may_vanish)

    def _by_mean_value(self, piece: Piece, slopes: Mapping[sp.Symbol, Interval]) -> Piece:
        """Intervals lose nothing on a symbol that occurs once, so it keeps its span, and is cut only if it must be."""
        sides = {symbol: interval(piece.box[symbol], piece.bits) for symbol in slopes}
        if not all(side.is_bounded and slopes[symbol].is_bounded for symbol, side in sides.items()):
            return piece
        with precision(piece.bits):
            centre = {s: Interval(*[side.ball.mid()] * 2) for s, side in sides.items() if s in self._repeated}
            total = core = self._ranges([self.expr], {**piece.box, **centre}, piece.bits)[0]
            for symbol in centre:
                total = plus(total, times(slopes[symbol], plus(sides[symbol], minus(centre[symbol]))))
            worth = centre if core.signs <= self.allowed else sides
            shares = {s: float((abs(slopes[s].ball) * (sides[s].high - sides[s].low)).upper()) for s in worth}
        return replace(piece, signs=piece.signs & total.signs, shares=shares)
