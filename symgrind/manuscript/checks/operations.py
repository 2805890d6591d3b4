"""Definite integrals, limits, sums and products. Parameters are given values, as their conditions are not known."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import sympy as sp

from symgrind.checker import CALCULUS, Domain, ball, balls, decide, evaluated, precision, value_of
from symgrind.manuscript.checks.links import Link
from symgrind.manuscript.checks.rounding import BITS, Rounding, exact, is_whole, mantissa_of
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import HOLDS, Outcome, brief, held
from symgrind.model.results import Result, Verdict, Witness
from symgrind.model.statements import Problem, Relation
from symgrind.model.substitution import exchanged, put
from symgrind.notation.plain import to_text
from symgrind.read.latex.measures import Measure
from symgrind.read.latex.numbers import Printed, variables
from symgrind.running.time_limits import attempt

_REPAIR_SECONDS = 1.0
_COUNTING = set("nmklN")
_ROUNDED_INPUTS = Fraction(1, 20)  # their effect on the value is not followed through the operation
_ESTIMATE = Fraction(1, 4)  # a rule of quadrature or an asymptotic form may be this far out


def judge_operation(link: Link, left: sp.Expr, right: sp.Expr) -> Outcome:
    claim = Relation(_in_whole_steps(exact(left)), "=", _in_whole_steps(exact(right)))
    if any(side.has(Measure) for side in claim.parts):
        return held(Doubt.UNKNOWN_UNIT)
    parameters = sorted(variables(claim.lhs) | variables(claim.rhs), key=str)
    if link.approximate and parameters:
        return held(Doubt.APPROXIMATION)
    against: list[tuple[dict[sp.Symbol, sp.Rational], Result]] = []
    for point in _points(parameters, claim):
        result = _decided(Relation(put(claim.lhs, point), "=", put(claim.rhs, point)))
        if result.verdict.holds or _within_rounding(link, left, right, result.witness):
            return HOLDS
        if result.verdict == Verdict.REFUTED and (not parameters or _values(result.witness)):
            against.append((point, result))
    is_between_operations = left.has(*CALCULUS) and right.has(*CALCULUS)  # both may have no value, and be said to
    if len(against) < (2 if parameters else 1) or (is_between_operations and not _values(against[0][1].witness)):
        return held(Doubt.UNDECIDED)
    if not _values(against[0][1].witness) and _may_be_principal(*claim.parts):
        return held(Doubt.AMBIGUOUS, "it may be a principal value")
    if link.excuse or link.is_tied:
        return link.excuse or held(Doubt.PREMISE)
    return _evidence(link, claim.parts, *against[0])


def _may_be_principal(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether an odd function is said to give zero between opposite limits."""
    integral, value = (left, right) if isinstance(left, sp.Integral) else (right, left)
    if not isinstance(integral, sp.Integral) or value != 0 or [len(span) for span in integral.limits] != [3]:
        return False
    (variable, low, high), function = integral.limits[0], evaluated(integral.function)
    return bool(evaluated(low) == -evaluated(high) and function.subs(variable, -variable) == -function)


def _in_whole_steps(side: sp.Expr) -> sp.Expr:
    """As n tends to infinity, it does so through the integers."""
    counting = [part.args[1] for part in side.atoms(sp.Limit) if part.args[2].is_infinite]
    return exchanged(side, {n: sp.Symbol(n.name, integer=True) for n in counting if n.name in _COUNTING})


def _points(parameters: list[sp.Symbol], claim: Relation) -> Iterator[dict[sp.Symbol, sp.Rational]]:
    """Values below 1 and above it, each in rising and in falling order."""
    sums = [part for side in claim.parts for part in side.atoms(sp.Sum, sp.Product)]
    ends = {symbol for part in sums for _, *span in part.limits for end in span for symbol in end.free_symbols}
    for n in range(4 if parameters else 1):
        ordered = parameters[:: -1 if n % 2 else 1]
        reals = [sp.Rational(3 + 4 * k + n, 4 * len(ordered) + 7) + 2 * (n > 1) * (k + 1) for k in range(len(ordered))]
        yield {
            symbol: sp.Integer(3 + n + 2 * k) if symbol in ends or symbol.name in _COUNTING else reals[k]
            for k, symbol in enumerate(ordered)
        }


def _decided(claim: Relation) -> Result:
    """A limit is often written with no side where only one is meant."""
    result = decide(Problem(claim))
    limits = [part for side in claim.parts for part in side.atoms(sp.Limit) if str(part.args[3]) == "+-"]
    for side in "+-" if limits and result.verdict == Verdict.REFUTED and not _values(result.witness) else "":
        sided = {limit: sp.Limit(*limit.args[:3], side) for limit in limits}
        other = decide(Problem(Relation(claim.lhs.xreplace(sided), "=", claim.rhs.xreplace(sided))))
        if other.verdict != Verdict.REFUTED:
            return other
    return result


def _values(witness: Witness | None) -> tuple[Fraction, Fraction] | None:
    try:
        return (Fraction(witness.left), Fraction(witness.right)) if witness else None
    except ValueError:
        return None


def _within_rounding(link: Link, left: sp.Expr, right: sp.Expr, witness: Witness | None) -> bool:
    values = _values(witness)
    numbers = [side for side in (left, right) if mantissa_of(side)]
    others = [side for side in (left, right) if side not in numbers]
    has_decimals = any(not is_whole(number) for side in others for number in side.atoms(Printed))
    if values is None:
        return False
    slack = _ESTIMATE if link.approximate else _ROUNDED_INPUTS if has_decimals else Fraction(0)
    with precision(BITS):
        spans = [ball(value) for value in values]
        if numbers and not numbers[0].has(Measure):
            rounding, n = Rounding.of(left, right, link.approximate), int(numbers[0] is right)
            is_long = len(str(mantissa_of(numbers[0]))) > 1 and values[1 - n].denominator > 1
            spans[n] = rounding.value(rounding.result(numbers[0], is_long), balls({}))
        elif not slack:
            return False
        return bool(spans[0].overlaps(spans[1] * ball(1 - slack).union(ball(1 + slack))))


def _evidence(link: Link, sides: tuple[sp.Expr, ...], point: dict[sp.Symbol, sp.Rational], result: Result) -> Outcome:
    ours = 0 if sides[0].has(*CALCULUS) else 1
    claim = f"{brief(link.shown[ours])} is not {brief(link.shown[1 - ours])}"
    if result.witness is None or not _values(result.witness):
        return Outcome("fails", f"{claim}: {result.detail}")
    found = (result.witness.left, result.witness.right)
    at = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
    message = f"{claim}: {f'at {at} ' if at else ''}they are {found[ours]} and {found[1 - ours]}"
    closed = attempt(_REPAIR_SECONDS, _closed_form, sides[ours])
    return Outcome("fails", message, closed or (None if point else found[ours]))


def _closed_form(side: sp.Expr) -> str | None:
    """The value for positive parameters, if the side is one operation and has one."""
    node = exchanged(
        side, {s: sp.Symbol(s.name, positive=True, integer=s.name in _COUNTING or None) for s in variables(side)}
    )
    value = value_of(node, Domain.of(node.free_symbols, ())) if isinstance(node, CALCULUS) else None
    return to_text(value.expr) if value else None
