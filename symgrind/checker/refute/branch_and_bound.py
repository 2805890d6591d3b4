"""Branch and bound for a counterexample (Moore, "Interval Analysis", 1966).

Pieces of the domain on which error bounds show the relation are cleared, and the rest are cut, however narrow they get.
So the dip of 1 - 2*exp(-10**8*(x - 0.3137)**2) is found, though no sample would fall into it.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count

import sympy as sp

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.taylor import taylor_range
from symgrind.checker.numerics.balls import binary_size
from symgrind.checker.numerics.conditions import SIGNS_OF, Unknown
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.ranges import BITS, Box, range_of
from symgrind.checker.numerics.spans import (
    MAX_DIGITS,
    bits_for,
    cut_at,
    is_empty,
    is_point,
    middle,
    narrowness,
    point,
    tightened,
)
from symgrind.checker.numerics.trees import size
from symgrind.checker.provers.thorough import leading_term
from symgrind.checker.refute.witnesses import judged
from symgrind.model.statements import Relation

_EFFORT = 15_000  # pieces, times the size of the formula
_UNCOVERED = "error bounds could not cover the whole domain"


@dataclass(frozen=True)
class Coverage:
    against: Point | None = None
    doubt: str = ""  # what keeps it from supporting the relation; empty if nothing does
    cleared: bool = False  # not even a sliver is left, which is a proof


class _Pieces:
    """Gives in turn the widest piece, the narrowest, and the one that comes closest to failing."""

    def __init__(self) -> None:
        self.waiting: dict[int, tuple[Box, int]] = {}
        self.orders: tuple[list[tuple[float, int]], ...] = ([], [], [])
        self.numbers = count()

    def add(self, box: Box, level: int, margin: float) -> None:
        number = next(self.numbers)
        self.waiting[number] = box, level
        for order, rank in zip(self.orders, (level, -level, margin), strict=True):
            heappush(order, (rank, number))

    def take(self, turn: int) -> tuple[Box, int]:
        while (number := heappop(self.orders[turn % 3])[1]) not in self.waiting:
            pass
        return self.waiting.pop(number)


def branch_and_bound(relation: Relation, domain: Domain) -> Coverage:
    difference = rewritten(relation.lhs) - rewritten(relation.rhs)
    digits, allowed = _digits_needed(difference, domain), SIGNS_OF[relation.op]
    watched = (difference, *(constraint.lhs for constraint in domain.constraints))
    symbols = [symbol for symbol in domain.symbols if any(expr.has(symbol) for expr in watched)]
    pieces = _Pieces()
    pieces.add({symbol: tightened(span, symbol) for symbol, span in domain.spans.items()}, 0, 0.0)
    slivers: list[Box] = []
    for turn in range(_EFFORT // (size(difference) + 10)):
        if not pieces.waiting:
            return Coverage(doubt=_doubt(difference, relation.op, domain, slivers, digits), cleared=not slivers)
        box, level = pieces.take(turn)
        bits = max(map(bits_for, box.values()), default=BITS)
        if any(not range_of(c.lhs, box, bits).signs & SIGNS_OF[c.op] for c in domain.constraints):
            continue
        signs = range_of(difference, box, bits).signs
        if signs <= allowed or signs & taylor_range(difference, box, bits).signs <= allowed:
            continue
        centre = {symbol: span.low if is_point(span) else middle(span, symbol) for symbol, span in box.items()}
        values = range_of(difference, {symbol: point(value) for symbol, value in centre.items()}, bits)
        if not values.signs <= allowed and (trial := _against(relation, domain, centre)):
            return Coverage(trial)
        reach = MAX_DIGITS if _is_slow(difference, box) else min(digits, MAX_DIGITS)
        wide = [symbol for symbol in symbols if narrowness(box[symbol]) < reach]
        if not wide:
            slivers.append(box)
            continue
        symbol = wide[level % len(wide)]
        for part in cut_at(box[symbol], centre[symbol], bool(symbol.is_integer)):
            if not is_empty(part := tightened(part, symbol)):
                pieces.add({**box, symbol: part}, level + 1, abs(float(values.high)))
    return Coverage(doubt=_UNCOVERED)


def _against(relation: Relation, domain: Domain, centre: dict[sp.Symbol, sp.Expr]) -> Point | None:
    if not all(value.is_Rational for value in centre.values()):
        return None
    trial = {symbol: Fraction(value.p, value.q) for symbol, value in centre.items()}
    try:
        return trial if domain.contains(trial) and judged(relation, trial, 2).outcome == "against" else None
    except Unknown:
        return None


def _digits_needed(expr: sp.Expr, domain: Domain) -> int:
    """A claim with long or extreme constants can fail on a stretch that is as narrow as they are."""
    ends = [end for span in domain.spans.values() for end in (span.low, span.high) if not end.is_infinite]
    bits = 0
    for node in (node for part in (expr, *ends) for node in sp.preorder_traversal(part)):
        if node.is_Rational:
            bits = max(bits, abs(node.p).bit_length(), node.q.bit_length())
        elif node.is_number and (values := range_of(node, {})).is_bounded:
            bits = max(bits, abs(binary_size(values.high)))
    return 20 + 6 * bits // 10


def _is_slow(expr: sp.Expr, box: Box) -> bool:
    """Whether a logarithm or a power runs off to infinity here: it can take any number of decades to win."""
    nodes = (node for node in expr.atoms(sp.log, sp.Pow) if not (node.is_Pow and (2 * node.exp).is_Integer))
    sizes = (range_of(node.args[0], box) for node in nodes)
    endless = any(span.low.is_infinite or span.high.is_infinite for span in box.values())
    return endless or any(not (values.is_bounded and values.low > 0) for values in sizes)


def _doubt(difference: sp.Expr, op: str, domain: Domain, slivers: list[Box], digits: int) -> str:
    """A sliver at an end is vouched for by the leading term there. Any other is a point where the sides touch."""
    symbols = domain.symbols
    if slivers and (len(symbols) != 1 or digits > MAX_DIGITS or len(slivers) > 60):
        return _UNCOVERED
    for box in slivers:
        span, whole = box[symbols[0]], domain.spans[symbols[0]]
        ends = [(end, side) for end, own, side in ((whole.low, span.low, 1), (whole.high, span.high, -1)) if end == own]
        place = f"{symbols[0]} = {ends[0][0] if ends else sp.Float(middle(span, symbols[0]), 6)}"
        terms = (leading_term(difference, symbols[0], *end) for end in ends)
        if _is_slow(difference, box) or not all(term and term[0] in SIGNS_OF[op] for term in terms):
            return f"it is not known to hold as close as one likes to {place}"
        values = range_of(difference, box, BITS + 12 * digits)
        touches = 0 in values.signs and values.is_bounded and values.high - values.low < 1e-10
        closed = ends and not (whole.low_open if ends[0][1] > 0 else whole.high_open)
        if (closed or not ends) and not (touches and 0 in SIGNS_OF[op]):
            return f"the sides cannot be told apart near {place}"
    return ""
