"""Sums and products: term by term, by induction, and as limits of their partial values."""

from __future__ import annotations

from itertools import chain

import sympy as sp

from symgrind.checker.expressions.evaluation import as_written, inserted, rewritten, substituted
from symgrind.checker.numerics.balls import signs_by_balls
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.limits.convergence import series_tail
from symgrind.checker.provers.limits.limits import differ, residue_classes, sequence_limit
from symgrind.checker.provers.limits.outcomes import Converges, Divergent, Nonexistent, NotReal, OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.sums.induction import by_induction, guesses, is_term, require_defined, within
from symgrind.checker.provers.sums.lookup import from_series_table

MAX_TERMS = 2000


def written_out(kind: type, term: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> sp.Expr | None:
    """All terms as they are written, if they are few enough. So the whole is defined only where each of them is."""
    count = high - low + 1
    if not (count.is_Integer and low.is_integer and 0 <= count <= MAX_TERMS):
        return None
    terms = [as_written(inserted(term, {k: low + j})) for j in range(count)]
    for j, found in enumerate(terms):
        if not found.free_symbols and not signs_by_balls(found, {}, (64,)):
            raise NotReal(f"the term for {k.name} = {low + j} is not a real number")
    return as_written((sp.Add if kind is sp.Sum else sp.Mul)(*terms, evaluate=False))


def over_integers(
    kind: type,
    term: sp.Expr,
    k: sp.Symbol,
    ends: tuple[sp.Expr, sp.Expr],
    given: Parameters,
    thorough: bool,
    guess: sp.Expr | None = None,
) -> Value:
    """`guess` is the value if the upper end were k. Raises Converges if it exists, but no closed form is found."""
    low, high = ends
    if low == -sp.oo:
        return _towards_minus_infinity(kind, term, k, high, given, thorough)
    if not (low.is_integer and (high.is_integer or high == sp.oo)):
        raise OutOfReach("the ends of a sum must be whole numbers")
    if high == sp.oo:
        return (_series if kind is sp.Sum else _infinite_product)(term, k, low, given, thorough)
    if not given.holds(high - low, ">="):
        if not given.holds(high - low + 1, ">="):
            raise OutOfReach("the upper end lies below the lower")
        return Value(sp.S.Zero if kind is sp.Sum else sp.S.One, "there are no terms")
    require_defined(term, k, within(k, low, high, given))
    term = rewritten(term)
    tried = chain([] if guess is None else [guess], guesses(kind, term, k, low, given, thorough))
    if (found := by_induction(kind, term, k, low, high, given, tried)) is None:
        raise Converges("no closed form was found")
    if high.is_number and high > 10 * MAX_TERMS and found.has(sp.polygamma, sp.harmonic, sp.gamma, sp.factorial):
        raise Converges("its exact value is too long to write out")
    return Value(substituted(found, {k: high}), "induction on the number of terms")


def grouped(term: sp.Expr, k: sp.Symbol, low: sp.Expr, given: Parameters) -> list[sp.Expr]:
    """Consecutive terms that fill one period of the signs, as functions of a k that starts at 0."""
    return residue_classes(substituted(term, {k: k + low}), k, given)


def _series(term: sp.Expr, k: sp.Symbol, low: sp.Expr, given: Parameters, thorough: bool) -> Value:
    inside = within(k, low, sp.oo, given)
    if not is_term(term, k, inside):
        require_defined(term, k, inside)
    term = rewritten(term)
    zeros = {power: sp.S.Zero for power in term.atoms(sp.Pow) if power.base == 0}
    later = within(k, low + 2, sp.oo, given)
    if zeros and term.xreplace(zeros) == 0 and all(later.shows(power.exp, ">") for power in zeros):
        # A power series at its centre.
        return Value(substituted(term, {k: low}) + substituted(term, {k: low + 1}), "all later terms are 0")
    if found := from_series_table(term, k, low, given):
        return found
    group = grouped(term, k, low, given)
    try:
        vanishing = not any(differ(sequence_limit(part, k, given), sp.S.Zero, given) for part in group)
    except Nonexistent:
        vanishing = False
    if not vanishing and len(group) > 1:
        raise Divergent("the terms do not tend to 0")
    # As the terms tend to 0, the series converges just if its groups do.
    step = sp.Add(*group)
    try:
        tail = sp.S.Zero if len(group) > 1 and _each_converges(group, k, given) else series_tail(step, k, given)
    except OutOfReach:
        if not vanishing:
            raise Divergent("the terms do not tend to 0") from None
        tail = None
    if tail in INFINITE:
        return Value(tail, "divergence by comparison with the leading part of the terms")
    if tail is not None and not thorough:
        raise Converges("no closed form was sought")
    for part, start in ((term, low), (step, sp.S.Zero))[: len(group)]:
        partial = by_induction(sp.Sum, part, k, start, sp.oo, given, guesses(sp.Sum, part, k, start, given, False))
        if partial is not None:
            return Value(sequence_limit(partial, k, given), "partial sums by induction, and their limit")
    raise (OutOfReach if tail is None else Converges)("no closed form was found")


def _each_converges(group: list[sp.Expr], k: sp.Symbol, given: Parameters) -> bool:
    return all(series_tail(part, k, given) == 0 for part in group)


def _infinite_product(term: sp.Expr, k: sp.Symbol, low: sp.Expr, given: Parameters, thorough: bool) -> Value:
    inside = within(k, low, sp.oo, given)
    require_defined(term, k, inside)
    term = rewritten(term)
    found = by_induction(sp.Product, term, k, low, sp.oo, given, guesses(sp.Product, term, k, low, given, thorough))
    if found is not None:
        return Value(sequence_limit(found, k, given), "partial products by induction, and their limit")
    try:
        tends_to_one = sequence_limit(term, k, given) == 1
    except Nonexistent:  # the product may still tend to 0 or to infinity
        tends_to_one = False
    if tends_to_one:
        tail = series_tail(sp.log(sp.Mul(*grouped(term, k, low, given))), k, given)
        if tail == 0:
            raise Converges("no closed form was found")
        if tail == -sp.oo or inside.shows(term, ">"):
            return Value(sp.exp(tail), "the series of the logarithms diverges")
    raise OutOfReach("no closed form was found")


def _towards_minus_infinity(
    kind: type, term: sp.Expr, k: sp.Symbol, high: sp.Expr, given: Parameters, thorough: bool
) -> Value:
    mirrored = inserted(term, {k: -k})
    if high != sp.oo:
        return over_integers(kind, mirrored, k, (-high, sp.oo), given, thorough)
    halves, failures = [], []
    for half, start in ((term, sp.S.Zero), (mirrored, sp.S.One)):
        try:
            halves.append(over_integers(kind, half, k, (start, sp.oo), given, thorough))
        except Converges as failure:
            failures.append(failure)
    if any(half.expr in INFINITE for half in halves):
        raise Divergent("one half diverges") if kind is sp.Sum else OutOfReach("one half diverges")
    if failures:
        raise failures[0]
    return Value((sp.Add if kind is sp.Sum else sp.Mul)(*(half.expr for half in halves)), halves[0].how)
