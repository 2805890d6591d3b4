"""Points where counterexamples hide: at and beside each place where a radicand, denominator or switch changes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice, pairwise, permutations, product

import sympy as sp

from symgrind.checker.expressions.definedness import switches
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.numerics.balls import ball_at, centre, precision
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.polynomials import polynomial_in, real_roots
from symgrind.checker.numerics.spans import closed_ends
from symgrind.checker.numerics.trees import nodes_in, symbols_in
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.checker.sampling import between, line_values, named_whole_numbers, ordinary_points
from symgrind.checker.setting import Setting

_MAX_WATCHED = 24
_MAX_CORNERS = 16
_WHOLE_EXPONENTS = (1, 2, -1, 3)


def watched(setting: Setting) -> list[sp.Expr]:
    """The expressions at whose zeros the statement may change its nature."""
    found = [switch for part in setting.statement.parts for switch in switches(part)]
    found += [condition.lhs for condition in (*setting.guards, *setting.stated.constraints)]
    found += [rewritten(power.base) for part in setting.statement.parts for power in _fractional_powers(part)]
    found += [_numerator(exponent - k) for _, exponent in open_powers(setting) for k in _WHOLE_EXPONENTS]
    return [expr for expr in dict.fromkeys(found) if symbols_in(expr)][:_MAX_WATCHED]


def open_powers(setting: Setting) -> list[tuple[sp.Expr, sp.Expr]]:
    """Each base that may be negative, with its variable exponent. Such a power then needs a whole exponent."""
    powers = (power for part in setting.statement.parts for power in _fractional_powers(part))
    pairs = dict.fromkeys((rewritten(power.base), rewritten(power.exp)) for power in powers)
    varying = ((base, exponent) for base, exponent in pairs if symbols_in(exponent) and not exponent.is_integer)
    return [(base, exponent) for base, exponent in varying if -1 in quick_signs(base, setting.domain)]


def _numerator(expr: sp.Expr) -> sp.Expr:
    return sp.together(expr).as_numer_denom()[0]


def _fractional_powers(expr: sp.Expr) -> list[sp.Expr]:
    powers = (node for node in nodes_in(expr) if node.is_Pow and not node.exp.is_Integer)
    return [power for power in powers if set(symbols_in(power)) <= set(symbols_in(expr))]


def centres(setting: Setting) -> dict[sp.Symbol, list[Fraction]]:
    """For each symbol, the zeros of the polynomials in it alone, such as the centre of a narrow peak.

    For a whole one, also the whole numbers that the statement names.
    """
    found: dict[sp.Symbol, list[Fraction]] = {symbol: [] for symbol in setting.domain.symbols}
    sums = (node for part in setting.statement.parts for node in nodes_in(part) if node.is_Add)
    for node in dict.fromkeys(sums):
        if len(symbols := node.free_symbols) == 1 and (symbol := min(symbols)) in found:
            found[symbol] += _polynomial_zeros(node, symbol, {}) or []
    for symbol in (symbol for symbol in found if symbol.is_integer):
        found[symbol] += [Fraction(side * n) for n in named_whole_numbers(setting.statement.parts) for side in (1, -1)]
    return found


def exact_zeros(setting: Setting, base: Point) -> Iterator[Point]:
    """Points on the lines through `base` where a watched polynomial is exactly 0: a domain may have lone points."""
    expressions = watched(setting)
    for symbol in base:
        zeros = (_polynomial_zeros(expr, symbol, base) or [] for expr in expressions if symbol in symbols_in(expr))
        for value in dict.fromkeys(zero for some in zeros for zero in some if zero.denominator < 10**20):
            yield {**base, symbol: value}


def critical_points(setting: Setting, through: Sequence[Point] = ()) -> Iterator[Point]:
    """Points at, beside and between the zeros and turning points of all that is watched. Not all lie inside."""
    expressions, peaks = watched(setting), centres(setting)
    box = Domain(setting.stated.spans)
    bases = [*through] or [*ordinary_points(setting.domain, 2)] or [*ordinary_points(box, 3)]
    bases += filter(box.contains, [{symbol: -value for symbol, value in base.items()} for base in bases[:1]])
    for base in bases[: 1 if len(box.spans) == 1 else None]:
        for symbol, span in box.spans.items():
            line = sorted({*line_values(span, symbol), *peaks[symbol]})
            zeros = set(peaks[symbol])
            for expr in (expr for expr in expressions if expr.has(symbol)):
                for function in (expr, derivative(expr, symbol)):
                    known = _polynomial_zeros(function, symbol, base)
                    zeros.update(islice(_crossings(function, symbol, base, line), 8) if known is None else known)
            for value in _around(sorted(zeros)):
                yield {**base, symbol: Fraction(round(value)) if symbol.is_integer else value}


def diagonal_points(setting: Setting) -> Iterator[Point]:
    """Points at which two symbols are equal, as the orders of two modes are where they cease to be orthogonal."""
    for base in ordinary_points(setting.domain, 1):
        yield from ({**base, one: base[other]} for one, other in permutations(base, 2))


def corner_points(setting: Setting) -> Iterator[Point]:
    """Points at which two closed bounds meet, with either sign of the other symbols."""
    spans = setting.domain.spans
    ends = {s: [Fraction(end.p, end.q) for end in closed_ends(span) if end.is_Rational] for s, span in spans.items()}
    for base, pair in product(ordinary_points(setting.domain, 1), combinations(filter(ends.get, spans), 2)):
        choices = (ends[s] if s in pair else (base[s], -base[s]) for s in spans)
        yield from (dict(zip(spans, values, strict=True)) for values in islice(product(*choices), _MAX_CORNERS))


def _around(zeros: Sequence[Fraction]) -> Iterator[Fraction]:
    yield from (between(low, high, 0.5) for low, high in pairwise(zeros))
    yield from zeros
    for share in (0.5, 1e-3, 1e-9):
        for zero in zeros:
            yield from (between(zero, zero + side * (abs(zero) or 1), share) for side in (1, -1))


def _crossings(function: sp.Expr, symbol: sp.Symbol, base: Point, line: Sequence[Fraction]) -> Iterator[Fraction]:
    def sign(value: Fraction) -> int | None:
        if (result := ball_at(function, {**base, symbol: value}, 160)) is None:
            return None
        return 1 if result > 0 else -1 if result < 0 else 0

    for (low, before), (high, after) in pairwise((value, sign(value)) for value in line):
        if before != after and before != 0 and after != 0:
            for _ in range(50):
                middle = (low + high) / 2
                low, high = (middle, high) if sign(middle) == before else (low, middle)
            yield between(2 * low - high, 2 * high - low, 0.5)


def _polynomial_zeros(expr: sp.Expr, symbol: sp.Symbol, base: Point) -> list[Fraction] | None:
    polynomial = polynomial_in(expr, symbol, base)
    if polynomial is None:
        return None
    zeros = []
    for factor, _ in polynomial.factor()[1] if polynomial.degree() > 0 else ():
        if factor.degree() == 1:
            root = -factor[0] / factor[1]
            zeros.append(Fraction(int(root.p), int(root.q)))
        else:
            with precision(160):
                zeros += [centre(root) for root, _ in real_roots(factor)]
    return zeros
