"""Branch and bound in search of a counterexample.

Pieces of the domain on which error bounds show the relation are cleared, and the rest are cut, however narrow they get.
So the dip of 1 - 2*exp(-10**8*(x - 0.3137)**2) is found, though no sample would fall into it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.numerics.balls import binary_size
from symgrind.checker.numerics.conditions import SIGNS_OF, Unknown
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.ranges import BITS, Box, range_of
from symgrind.checker.numerics.spans import MAX_DIGITS, middle, narrowness, near, tightened
from symgrind.checker.provers.sign.branch_and_bound import Piece, Search
from symgrind.checker.provers.thorough import leading_term
from symgrind.checker.refute.witnesses import judged
from symgrind.checker.sampling import ordinary_points
from symgrind.model.statements import Relation, symbols_of

_EFFORT = 60_000  # in the sign prover's units
_UNCOVERED = "error bounds could not cover the whole domain"


@dataclass(frozen=True)
class Coverage:
    against: Point | None = None
    doubt: str = ""  # what keeps it from supporting the relation; empty if nothing does
    cleared: bool = False  # not even a sliver is left, which is a proof


def branch_and_bound(relation: Relation, domain: Domain, effort: int = _EFFORT) -> Coverage:
    used = symbols_of(relation, *domain.constraints)
    if not used.issuperset(domain.spans) and (base := next(ordinary_points(domain, 1), None)):
        spans = {symbol: span for symbol, span in domain.spans.items() if symbol in used}
        found = branch_and_bound(relation, replace(domain, spans=spans), effort)
        return found if found.against is None else Coverage({**base, **found.against})
    difference = rewritten(relation.lhs) - rewritten(relation.rhs)
    digits, allowed = _digits_needed(difference, domain), SIGNS_OF[relation.op]
    box = {symbol: tightened(span, symbol) for symbol, span in domain.spans.items()}
    search = Search(difference, box, domain.constraints, allowed, effort)
    slivers: list[Box] = []
    for piece, value in search:
        if not value.signs <= allowed and (trial := _against(relation, domain, piece)):
            return Coverage(trial)
        search.effort -= 10
        is_fine = min(map(narrowness, piece.box.values()), default=0) < digits
        if not search.cut(
            piece, value, MAX_DIGITS if not is_fine and _is_slow(difference, piece.box) else min(digits, MAX_DIGITS)
        ):
            slivers.append(piece.box)
    if not search.is_finished:
        return Coverage(doubt=_UNCOVERED)
    return Coverage(doubt=_doubt(difference, relation.op, domain, slivers, digits), cleared=not slivers)


def _against(relation: Relation, domain: Domain, piece: Piece) -> Point | None:
    """The centre. On a face at an end that is open or irrational, a point just inside."""
    trial = {}
    for symbol, value in piece.centre.items():
        span, place = domain.spans[symbol], near(value) or Fraction(0)
        inward = (value == span.low and span.low_open) - (value == span.high and span.high_open)
        inward = inward if value.is_Rational else (value == span.low) - (value == span.high)
        trial[symbol] = place + inward * (abs(place) or 1) * Fraction(1, 10 ** (6 + piece.level))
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
