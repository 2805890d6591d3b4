"""A search for a definite integral: it is split, changed and integrated by parts until the rules or the table have it.

Each step keeps the integrand analytic on an open segment. A value is found only if each part converges.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.numerics.trees import INFINITE, NOT_REAL, size
from symgrind.checker.provers.integrals.antiderivatives import by_rules, with_real_logarithms
from symgrind.checker.provers.integrals.fundamental import at_end, rise, verified
from symgrind.checker.provers.integrals.lookup import from_table
from symgrind.checker.provers.integrals.patterns import is_real
from symgrind.checker.provers.integrals.products import factored, joined, partial_fractions, powers_of, terms_of
from symgrind.checker.provers.integrals.singularities import Segment
from symgrind.checker.provers.integrals.substitutions import (
    Piece,
    by_angle,
    by_exponential,
    by_logarithm,
    by_quarter_turns,
    by_root,
    by_symmetry,
    renamed,
    to_standard_range,
)
from symgrind.checker.provers.limits.outcomes import NoClosedForm, Value
from symgrind.functions import record_of

_MAX_VISITS = 60
_MAX_DEPTH = 7
_Ways = Callable[[Piece], Iterator[list[Piece]]]


def transformed(part: Segment, formula: sp.Expr) -> Value | None:
    with suppress(NoClosedForm):
        return _Search().value(renamed((part, formula)), ())
    return None


class _Search:
    def __init__(self) -> None:
        self.known: dict[tuple[sp.Expr, ...], Value | None] = {}

    def value(self, piece: Piece, path: tuple[str, ...]) -> Value | None:
        """`path` names the steps that led here."""
        part, formula = piece
        constant, moving = formula.as_independent(part.variable, as_Add=False)
        if formula == 0:
            return Value(formula, "the integrand cancels")
        if formula.has(*NOT_REAL) or not is_real(constant, part.given):
            return None
        key = (part.low, part.high, moving)
        if key not in self.known and len(self.known) < _MAX_VISITS:
            self.known[key] = None  # so that no path goes in a circle
            self.known[key] = next(filter(None, self._attempts((part, moving), path)), None)
        found = self.known.get(key)
        return found and replace(found, expr=constant * found.expr, antiderivative=None)

    def _attempts(self, piece: Piece, path: tuple[str, ...]) -> Iterator[Value | None]:
        part, formula = piece
        with suppress(NoClosedForm):
            yield from_table(formula, part)
        with suppress(NoClosedForm):
            found = rise(part, formula, by_rules(formula, part.variable, part.inside)) if path else None
            yield None if found is None or found.expr in INFINITE else found
        for name, ways, times in _STEPS if len(path) < _MAX_DEPTH else ():
            with suppress(NoClosedForm):
                for pieces in ways(piece) if path.count(name) < times else ():
                    yield self._total(pieces, (*path, name))

    def _total(self, pieces: list[Piece], path: tuple[str, ...]) -> Value | None:
        found = []
        for piece in pieces:
            if (value := self.value(piece, path)) is None:
                return None
            found.append(value)
        how = max((value.how for value in found), key=len)
        is_told = path[-1] in how or path[-1] == "terms"
        return Value(sp.Add(*(value.expr for value in found)), how if is_told else f"{path[-1]}, then {how}")


def _by_terms(piece: Piece) -> Iterator[list[Piece]]:
    """Multiplied out, or with its rational factor in partial fractions."""
    part, formula = piece
    x = part.variable
    if formula.is_Add:
        yield [(part, term) for term in formula.args]
        return
    constant, powers = powers_of(factored(formula, part), x)
    rational = joined(item for item in powers.items() if (item[0] ** item[1]).is_rational_function(x))
    others = joined(item for item in powers.items() if not (item[0] ** item[1]).is_rational_function(x))
    if len(terms := terms_of(others, x)) > 1:
        yield [(part, constant * rational * term) for term in terms]
    elif len(terms := tuple(partial_fractions(rational, x, 8))) > 1:
        yield [(part, constant * term * others) for term in terms]


def _by_parts(piece: Piece) -> Iterator[list[Piece]]:
    """A factor such as a logarithm is differentiated. The other's antiderivative may be made to vanish at an end."""
    part, formula = piece
    x, ends = part.variable, ((part.low, 1), (part.high, -1))
    constant, powers = powers_of(formula, x)
    simpler = (u for u, count in powers.items() if count.is_Integer and count > 0 and _has_simpler_derivative(u))
    if (base := max(simpler, key=size, default=None)) is None:
        return
    u = base ** powers.pop(base)
    rest = constant * joined(powers.items())
    for found in verified(rest, x, part.given, part.inside, by_rules(rest, x, part.inside)):
        (_, v), *others = part.analytic(with_real_logarithms(found))
        for offset in () if others else (sp.S.Zero, *(at_end(v, part, *end) for end in ends)):
            if offset in INFINITE:
                continue
            low, high = (at_end(u * (v - offset), part, *end) for end in ends)
            if low not in INFINITE and high not in INFINITE:
                unit = Segment(x, sp.S.Zero, sp.S.One, part.given)  # carries the terms at the ends
                yield [(unit, high - low), (part, factored((offset - v) * derivative(u, x), part))]
                return


def _has_simpler_derivative(call: sp.Expr) -> bool:
    record = record_of(call)
    return bool(record and record.is_integral)


# Each with how often it may be taken along one path.
_STEPS: tuple[tuple[str, _Ways, int], ...] = (
    ("periodicity", by_quarter_turns, 2),
    ("a trigonometric substitution", by_angle, 1),
    ("symmetry", by_symmetry, 1),
    ("an exponential substitution", by_exponential, 1),
    ("a logarithmic substitution", by_logarithm, 1),
    ("a substitution for the root", by_root, 1),
    ("integration by parts", _by_parts, 3),
    ("terms", _by_terms, 3),
    ("a change of the range", to_standard_range, 1),
)
