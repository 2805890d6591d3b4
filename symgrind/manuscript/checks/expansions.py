"""Truncated series: each printed term is compared with the function's own."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import sympy as sp

from symgrind.checker import decide, evaluated
from symgrind.manuscript.checks.algebra import judge_algebra
from symgrind.manuscript.checks.links import Link
from symgrind.manuscript.checks.rounding import exact, is_whole
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import HOLDS, Outcome, brief, held
from symgrind.manuscript.parse.statements import has_units
from symgrind.model.results import Verdict
from symgrind.model.statements import Problem, Relation
from symgrind.notation.plain import to_text
from symgrind.read.latex.numbers import Printed, variables

_MAX_ORDER = 16
_NO_SERIES = held(Doubt.APPROXIMATION)
_STEP = sp.Dummy("h", positive=True)


@dataclass(frozen=True)
class _Expansion:
    small: sp.Expr  # such as x, x - 1 or 1/x
    inverse: tuple[sp.Symbol, sp.Expr]  # the variable, in terms of the step
    coefficients: dict[int, sp.Expr]


def judge_series(link: Link, left: sp.Expr, right: sp.Expr) -> Outcome:
    if isinstance(left, sp.Sum):
        return _judge_terms(link, exact(left), exact(right))
    if not link.is_open and judge_algebra(replace(link, variable=None), left, right) == HOLDS:
        return HOLDS
    if any(has_units(side) or not all(map(is_whole, side.atoms(Printed))) for side in (left, right)):
        return _NO_SERIES  # decimals belong to a fit as often as to a series
    # Other symbols are taken as positive, as they are wherever an author leaves a sign unsaid.
    positive = {symbol: sp.Symbol(symbol.name, positive=True) for symbol in variables(left)}
    function, terms = evaluated(exact(left).xreplace(positive)), _terms(exact(right), positive)
    expansions = [found for symbol in sorted(positive.values(), key=str) if (found := _expansion(terms, symbol))]
    outcomes = [_compared(link, function, expansion) for expansion in expansions]
    for status in ("holds", "skipped", "fails"):
        for outcome in outcomes:
            if outcome.status == status:
                return outcome
    return _NO_SERIES


def _judge_terms(link: Link, whole: sp.Sum, series: sp.Expr) -> Outcome:
    """A sum against its first terms, written out."""
    index, low, _ = whole.limits[0]
    printed = [evaluated(term) for term in sp.Add.make_args(series)]
    if len(whole.limits) > 1 or not evaluated(low).is_Integer or not 1 < len(printed) <= _MAX_ORDER:
        return _NO_SERIES
    terms = [evaluated(whole.function).subs(index, evaluated(low) + n) for n in range(2 * len(printed) + 2)]
    terms = [term for term in terms if term != 0]
    if any(sp.expand(sp.Add(*terms[:count]) - sp.Add(*printed)) == 0 for count in range(1, len(terms) + 1)):
        return HOLDS
    pairs = list(zip(printed, terms, strict=False))
    wrong = [n for n, (a, b) in enumerate(pairs) if decide(Problem(Relation(a, "=", b))).verdict == Verdict.REFUTED]
    is_alike = len({sp.cancel(a / b) for a, b in pairs}) == 1 or len(wrong) == 1  # or else it may be another series
    if not wrong or not is_alike or not all(term.is_finite is not False for term in terms):
        return _NO_SERIES
    message = (
        f"term {wrong[0] + 1} of {brief(link.shown[0])} is {to_text(terms[wrong[0]])}, not {to_text(printed[wrong[0]])}"
    )
    return Outcome("fails", message, " + ".join(map(to_text, terms[: len(printed)])).replace("+ -", "- ") + " + ...")


def _terms(series: sp.Expr, positive: dict[sp.Symbol, sp.Symbol]) -> list[sp.Expr]:
    """The terms in their printed order; a factor before a bracket goes into each."""
    sums = [factor for factor in series.args if factor.is_Add] if series.is_Mul else []
    if len(sums) == 1:
        rest = [factor for factor in series.args if factor is not sums[0]]
        return [evaluated(sp.Mul(*rest, term, evaluate=False)).xreplace(positive) for term in sums[0].args]
    return [_kept_whole(term).xreplace(positive) for term in sp.Add.make_args(series)]


def _kept_whole(term: sp.Expr) -> sp.Expr:
    """Evaluated, but (x - 1)/2 does not become x/2 - 1/2."""
    return sp.factor_terms(evaluated(term))


def _expansion(terms: list[sp.Expr], symbol: sp.Symbol) -> _Expansion | None:
    """The terms as rising powers of one small quantity, if that is what they are."""
    shifts = {part for term in terms for part in term.atoms(sp.Add) if part.diff(symbol) == 1}
    for small in (symbol, 1 / symbol, *sorted(shifts, key=str)[:2]):
        inverse = 1 / _STEP if small == 1 / symbol else _STEP + symbol - small
        pairs = [sp.factor_terms(sp.expand(term.subs(symbol, inverse))).as_coeff_exponent(_STEP) for term in terms]
        powers = [power for _, power in pairs]
        if any(c.has(_STEP) or not p.is_Integer or abs(p) > _MAX_ORDER for c, p in pairs) or len(pairs) < 2:
            continue
        if all(a < b for a, b in pairwise(powers)) and powers[-1] > 0:
            return _Expansion(small, (symbol, inverse), {int(p): c for c, p in pairs})
    return None


def _compared(link: Link, function: sp.Expr, expansion: _Expansion) -> Outcome:
    printed, shifted = expansion.coefficients, function.subs(*expansion.inverse)
    try:
        own = sp.expand(shifted.series(_STEP, 0, max(printed) + 1).removeO())
    except (NotImplementedError, ValueError, sp.PoleError):
        return _NO_SERIES
    true: dict[sp.Expr, sp.Expr] = {}
    for coefficient, power in (term.as_coeff_exponent(_STEP) for term in sp.Add.make_args(own)):
        if coefficient.has(_STEP) or not power.is_Integer:
            return _NO_SERIES
        true[int(power)] = true.get(int(power), 0) + coefficient
    wrong = [n for n in sorted({*printed, *true}) if sp.simplify(printed.get(n, 0) - true.get(n, 0)) != 0]
    if not wrong:
        return HOLDS
    n = wrong[0]
    # With no dots, only a right first term and a coefficient that is off show that this series was meant.
    is_tied = link.is_tied and len(function.free_symbols) > 1
    if not link.is_open and (n <= min(printed) or n not in printed or printed[n].has(sp.pi) or is_tied):
        return _NO_SERIES
    if n <= min(printed) and len(wrong) >= len(printed) and sp.Add(*true.values()).is_finite is False:
        return _NO_SERIES
    rest = (shifted - sum(c * _STEP**k for k, c in printed.items() if k < n)) / _STEP**n
    confirmation = Relation(sp.Limit(rest, _STEP, 0, "+"), "=", printed.get(n, sp.S.Zero))
    if decide(Problem(confirmation)).verdict != Verdict.REFUTED:
        return held(Doubt.UNDECIDED)
    term = expansion.small**n
    stated, found = (to_text(sp.factor(side.get(n, sp.S.Zero))) for side in (printed, true))
    message = f"in the series of {brief(link.shown[0])}, the coefficient of {to_text(term)} is {found}, not {stated}"
    mended = [sp.Mul(sp.factor(true[k]), expansion.small**k) for k in sorted(true) if true[k] != 0]
    return Outcome("fails", message, " + ".join(map(to_text, mended)).replace("+ -", "- ") + " + ...")
