"""Branch and bound for a counterexample: clear what can be cleared, and look closer at the rest, however narrow."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from symgrind.checker.ball_functions import Unknown
from symgrind.checker.balls import Point
from symgrind.checker.bounds.forms import size, symbols_in
from symgrind.checker.bounds.neighbours import eventual_sign
from symgrind.checker.bounds.ranges import BITS, SIGNS_OF, Box, range_of
from symgrind.checker.bounds.spans import cut_at, is_empty, is_point, middle, point, tightened
from symgrind.checker.bounds.taylor import taylor_range
from symgrind.checker.domain import Domain, Span
from symgrind.checker.guards import evaluated
from symgrind.checker.sampling import near
from symgrind.checker.witnesses import judged
from symgrind.model.statements import Relation

_EFFORT = 40_000  # pieces, times the size of the formula
_MAX_DIGITS = 400


@dataclass(frozen=True)
class Quarry:
    against: Point | None = None
    doubt: str = ""  # what keeps the hunt from supporting the relation; empty if nothing does


def hunt(relation: Relation, domain: Domain) -> Quarry:
    difference = evaluated(relation.lhs) - evaluated(relation.rhs)
    digits = _digits_needed(difference, domain)
    bits, allowed = BITS + 12 * min(digits, _MAX_DIGITS), SIGNS_OF[relation.op]
    waiting = deque([({symbol: tightened(span, symbol) for symbol, span in domain.spans.items()}, 0)])
    slivers: list[Box] = []
    for _ in range(_EFFORT // (size(difference) + 5)):
        if not waiting:
            return Quarry(doubt=_doubt(difference, relation.op, domain, slivers, digits))
        box, level = waiting.popleft()
        if any(not range_of(c.lhs, box, bits).signs & SIGNS_OF[c.op] for c in domain.constraints):
            continue
        signs = range_of(difference, box, bits).signs
        if signs <= allowed or signs & taylor_range(difference, box, bits).signs <= allowed:
            continue
        centre = {symbol: span.low if is_point(span) else middle(span, symbol) for symbol, span in box.items()}
        if not range_of(difference, {s: point(value) for s, value in centre.items()}, bits).signs <= allowed:
            if trial := _against(relation, domain, centre):
                return Quarry(trial)
        wide = [symbol for symbol in symbols_in(difference) if not _is_sliver(box[symbol], min(digits, _MAX_DIGITS))]
        if not wide:
            slivers.append(box)
            continue
        symbol = wide[level % len(wide)]
        parts = (tightened(part, symbol) for part in cut_at(box[symbol], centre[symbol], bool(symbol.is_integer)))
        waiting.extend(({**box, symbol: part}, level + 1) for part in parts if not is_empty(part))
    return Quarry(doubt="error bounds could not cover the whole domain")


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
            mantissa, exponent = values.high.man_exp()
            bits = max(bits, abs(int(exponent) + int(mantissa).bit_length()))
    return 20 + 6 * bits // 10


def _is_sliver(span: Span, digits: int) -> bool:
    low, high = (near(end) for end in (span.low, span.high))
    if low is None or high is None:
        return (low or 0) > 10**digits or (high or 0) < -(10**digits)
    exact = span.low.is_Rational and span.high.is_Rational  # `near` has only 60 digits of any other end
    return (high - low) * 10 ** (digits if exact else min(digits, 50)) <= (max(abs(low), abs(high)) if low and high else 1)


def _doubt(difference: sp.Expr, op: str, domain: Domain, slivers: list[Box], digits: int) -> str:
    """A sliver at an end is vouched for by the leading term there. Any other is a point where the sides touch."""
    symbols = symbols_in(difference)
    if slivers and (len(symbols) != 1 or digits > _MAX_DIGITS or len(slivers) > 60):
        return "error bounds could not cover the whole domain"
    for box in slivers:
        span, whole = box[symbols[0]], domain.spans[symbols[0]]
        ends = [(end, side) for end, own, side in ((whole.low, span.low, 1), (whole.high, span.high, -1)) if end == own]
        place = f"{symbols[0]} = {ends[0][0] if ends else sp.Float(middle(span, symbols[0]), 6)}"
        if ends and eventual_sign(difference, symbols[0], *ends[0]) not in SIGNS_OF[op]:
            return f"it is not known to hold as close as one likes to {place}"
        values = range_of(difference, box, BITS + 12 * digits)
        touches = values.is_bounded and values.high - values.low < 1e-10
        closed = ends and not (whole.low_open if ends[0][1] > 0 else whole.high_open)
        if (closed or not ends) and not (touches and 0 in SIGNS_OF[op]):
            return f"the sides cannot be told apart near {place}"
    return ""
