"""Rounded coefficients: 1.13*x stands for 2*x/sqrt(pi), as 2/sqrt(pi) = 1.128... rounds to 1.13.

Each typed decimal becomes an unknown. Their true values are fitted at a few points, by the Gauss-Newton method. The
equation is supported if it then holds at many other points, and each value rounds to its decimal.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, islice, permutations, product
from typing import Any

import mpmath
import sympy as sp

from symgrind.checker.expressions.binders import outermost
from symgrind.checker.expressions.definedness import jumps, switches
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written, rewritten, substituted
from symgrind.checker.numerics.conditions import NoValue
from symgrind.checker.numerics.evaluator import Point
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.provers.thorough import careful_signs, is_zero
from symgrind.checker.provers.values import value_of
from symgrind.checker.refute.critical_points import critical_points
from symgrind.checker.sampling import defined_points, searching_points
from symgrind.checker.setting import Ambiguous, Setting
from symgrind.checker.verdict import Counterexample, Digits, Evidence, Inconclusive
from symgrind.model.nodes import holds_matrix, is_complex
from symgrind.model.results import Witness
from symgrind.model.statements import Problem, Relation, symbols_of
from symgrind.model.substitution import exchanged, rebuilt_as_written

_DIGITS = 60
_MAX_PRINTED = 20
_POINTS = 40
_CLOSE = 1e-25  # the relative error that a fit may leave
_MAX_READINGS = 6
_MAX_ORDERS = 720


def by_rounded_coefficients(problem: Problem) -> Evidence | None:
    """None if no values for its decimals make the equation hold; a counterexample if those do not round to them."""
    equation = problem.statement
    if not isinstance(equation, Relation) or equation.op not in "=~" or not equation.decimals:
        return None
    if has_parts(problem):
        return None

    def best(left_too: bool) -> Evidence | None:
        both = (reading for roots in (False, True) for reading in _readings(equation, left_too, roots))
        found = filter(None, (_with_true_values(problem, *reading) for reading in both))
        return max(found, key=lambda evidence: evidence.holds, default=None)

    # With decimals on both sides, those on the left are the data: 1.05**20 is not 2.9, though 1.0547**20 is.
    on_left, on_right = sides_with_decimals(equation)
    if ((found := best(left_too=not on_right)) and found.holds) or not (on_left and on_right):
        return found
    if (loose := best(left_too=True)) and loose.holds:
        return Inconclusive("rounded coefficient", "it holds only if the decimals on its left side are rounded too")
    return loose


def has_parts(problem: Problem) -> bool:
    """Whether it is multiplied out into entries, or into real and imaginary parts."""
    return any(is_complex(part) or holds_matrix(part) for part in problem.parts)


def is_long(decimal: str) -> bool:
    """Whether its value is unlikely to stand in a formula for any other reason, as that of 0.5 or 12.0 is."""
    _, digits, exponent = Decimal(decimal).normalize().as_tuple()
    return len(digits) > 1 and int(exponent) < 0


def with_named_decimals(problem: Problem) -> tuple[Problem, dict[sp.Symbol, sp.Expr]]:
    """With a symbol for each fractional decimal, so that no algebra merges it with other numbers; and their values."""
    typed = {_value_of(text): text for text in getattr(problem.statement, "decimals", ())}
    names = {value: sp.Dummy(text, positive=True) for value, text in typed.items() if not value.is_integer}
    named = problem.statement.map(lambda part: _with_unknowns(part, names, names.__getitem__, exact=names))
    return replace(problem, statement=named), {name: value for value, name in names.items()}


def with_decimals_back(problem: Problem, values: Mapping[sp.Symbol, sp.Expr]) -> Problem:
    """In a part of the named statement, such as an entry, only the decimals whose names stand there count."""
    statement = problem.statement
    if isinstance(statement, Relation):
        absent = {values[name] for name in values.keys() - symbols_of(statement)}
        statement = replace(statement, decimals=tuple(d for d in statement.decimals if _value_of(d) not in absent))
    return replace(problem, statement=statement).map(partial(exchanged, parts=values))


def _value_of(decimal: str) -> sp.Expr:
    return sp.Rational(Fraction(Decimal(decimal)))


def sides_with_decimals(equation: Relation) -> list[bool]:
    """An exponent that both sides have, and that was typed once, is taken to be the right side's."""
    typed = [*map(_value_of, equation.decimals)]
    left, right = ({abs(number) for number in side.atoms(sp.Rational)} & set(typed) for side in equation.parts)
    exponents = {abs(power.exp) for power in equation.lhs.atoms(sp.Pow) if typed.count(abs(power.exp)) == 1}
    return [bool(left - (exponents & right)), bool(right)]


def _readings(
    equation: Relation, left_too: bool, roots_too: bool
) -> Iterator[tuple[Relation, dict[sp.Symbol, Decimal]]]:
    """The equation with an unknown for each decimal; with `roots_too`, even for a whole or half exponent.

    In 0.5*x + y/2 the tree does not show which half was typed with a point, so each is tried. A longer decimal that
    is no whole number is taken to be itself wherever its value stands.
    """
    typed = [(_value_of(text), Decimal(text)) for text in equation.decimals]
    typed.sort(key=lambda pair: pair[1].as_tuple().exponent)  # of 0.50 and 0.5, the coarser counts
    unknowns = {value: (sp.Dummy(real=True), decimal) for value, decimal in typed}
    places: dict[sp.Expr, list[sp.Symbol]] = defaultdict(list)

    def marked(value: sp.Expr) -> sp.Symbol:
        places[value].insert(0, sp.Dummy(real=True))
        return places[value][0]

    def choices(value: sp.Expr) -> Iterator[tuple[sp.Symbol, ...]]:
        count = len(places[value]) if is_long(str(unknowns[value][1])) else sum(own == value for own, _ in typed)
        return combinations(places[value], min(count, len(places[value])))

    powers = sp.Tuple(*equation.parts).atoms(sp.Pow)
    exponents = {abs(p.exp) for p in powers if p.exp.is_Rational and p.exp.q <= 2} & set(unknowns)
    if roots_too and not exponents:
        return
    unknown = partial(_with_unknowns, values=unknowns, name=marked, exact=() if roots_too else exponents)
    general = replace(equation, lhs=unknown(equation.lhs) if left_too else equation.lhs, rhs=unknown(equation.rhs))
    for chosen in (set(chain(*choice)) for choice in islice(product(*map(choices, places)), _MAX_READINGS)):
        parts = {u: unknowns[value][0] if u in chosen else value for value in places for u in places[value]}
        yield general.map(partial(exchanged, parts=parts)), dict(unknowns[value] for value in places)
    if len(typed) > len(unknowns):  # one decimal, typed twice, may stand for two values
        yield general, {u: unknowns[value][1] for value in places for u in places[value]}


def _with_true_values(problem: Problem, general: Relation, printed: Mapping[sp.Symbol, Decimal]) -> Evidence | None:
    try:
        signs = [Relation(name, ">", sp.S.Zero) for name, decimal in printed.items() if decimal]
        setting = Setting.of(Problem(general, (*problem.conditions, *signs)))
        nodes = {node: value_of(node, setting.domain) for part in setting.statement.parts for node in outermost(part)}
        if not printed or None in nodes.values():
            return None
        sides = [
            as_written(exchanged(part, {n: v.expr for n, v in nodes.items() if v})) for part in setting.statement.parts
        ]
        printed_setting = Setting.of(problem)
        domain = printed_setting.domain
        if any(constraint.op == "=" for constraint in domain.constraints):  # samples would miss most of its solutions
            return None
        if any(len(decimal.as_tuple().digits) > _MAX_PRINTED for decimal in printed.values()):
            return Inconclusive("rounded coefficient", f"no fit is made for a decimal of over {_MAX_PRINTED} digits")
        with mpmath.workdps(_DIGITS):
            if not any(map(switches, sides)) and (values := _named_outright(sides, printed, domain)):
                return _compared(printed, values, True)
            parts = () if nodes else printed_setting.statement.parts
            values, is_unique = _fitted(sides, printed, defined_points(parts, domain, len(printed) + 2))
            points = list(searching_points(domain, _POINTS, {}))
            if any(abs(_error(sides, {**point, **values}) or 0) > _CLOSE for point in points[:3]):  # most fits end here
                return None
            critical = islice(critical_points(printed_setting), 0 if nodes else 200)
            near_switches = list(filter(domain.contains, critical))
            found = (_error(sides, {**point, **values}) for point in (*points, *near_switches))
            errors = [error for error in found if error is not None]
            if 2 * len(errors) < len(points) or not errors or max(map(abs, errors)) > _CLOSE:
                return None
            is_switched = any(switches(side) or switches(rewritten(side)) for side in sides)
            if is_switched and any(_is_vast(sides[0], {**point, **values}) for point in near_switches):
                return Inconclusive("rounded coefficient", "the sides are too large at a jump or kink for it to show")
    except (NoValue, Ambiguous, ZeroDivisionError):
        return None
    evidence = _compared(printed, values, is_unique)
    if evidence and evidence.holds and _may_jump_unseen(sides, domain):
        return Inconclusive("rounded coefficient", "it may fail at a jump, which lies at no fraction")
    orders = islice(permutations(values.values()), _MAX_ORDERS) if evidence and evidence.refutes else ()
    if any(all(map(_stands_for, (printed[name] for name in values), order)) for order in orders):
        return Inconclusive("rounded coefficient", "it may hold with its true values in another order")
    waves = sp.Tuple(*sides).atoms(sp.sin, sp.cos, sp.tan, sp.cot)
    loose = [n for n, d in printed.items() if int(d.as_tuple().exponent) >= 0 or abs(values[n] - float(d)) > 1]
    if evidence and evidence.refutes and any(wave.has(*loose) for wave in waves):
        return Inconclusive("rounded coefficient", "the fit of a number inside a wave may have found another period")
    return evidence


def _may_jump_unseen(sides: list[sp.Expr], domain: Domain) -> bool:
    """Whether a jump may be at an irrational point of the domain, where no sample falls."""
    steps = (jump for side in sides for jump in jumps(side) if jump.free_symbols <= set(domain.symbols))
    return any(not jump.is_rational_function() and 0 in careful_signs(jump, domain) for jump in steps)


def _compared(
    printed: Mapping[sp.Symbol, Decimal], values: Mapping[sp.Symbol, Any], is_unique: bool
) -> Evidence | None:
    """The true values against the decimals. None if they are the same."""
    for name, decimal in printed.items():
        if not _stands_for(decimal, values[name]):
            # Values that round to the decimals lie within one last digit each, and no fit lies nearer than this one.
            if not is_unique and sum(_excess(d, values[n]) ** 2 for n, d in printed.items()) < len(printed):
                return Inconclusive("rounded coefficient", "its decimals share one true value, and may each be rounded")
            true = mpmath.nstr(values[name], len(decimal.as_tuple().digits) + 3)
            detail = f"it holds with {true}, which does not round to {decimal}"
            return Counterexample("rounded coefficient", detail, Witness({}, true, str(decimal)))
    off = {d: values[name] for name, d in printed.items() if abs(_excess(d, values[name])) > 1e-14}
    shown = " and ".join(_in_words(decimal, value) for decimal, value in off.items())
    return Digits("rounded coefficient", f"it holds if {shown}") if off else None


def _in_words(decimal: Decimal, value: Any) -> str:
    true = f"{decimal} is {mpmath.nstr(value, len(decimal.as_tuple().digits) + 3)}"
    return f"{true}, rounded by {100 * abs(float(decimal) / float(value) - 1):.2f} %" if decimal else true


def _with_unknowns(
    expr: sp.Basic, values: Container[sp.Expr], name: Callable[[sp.Expr], sp.Symbol], exact: Container[sp.Expr]
) -> sp.Basic:
    """`exact` are the exponents that stay as they are."""
    if expr.is_Rational and abs(expr) in values:
        return (sp.sign(expr) or 1) * name(abs(expr))
    if not expr.args or expr.is_Matrix or isinstance(expr, sp.Tuple):
        return expr
    is_kept = expr.is_Pow and expr.exp.is_Rational and abs(expr.exp) in exact
    inner = [_with_unknowns(arg, values, name, exact) for arg in expr.args[: 1 if is_kept else None]]
    return rebuilt_as_written(expr, (*inner, expr.exp) if is_kept else inner)


def _error(sides: list[sp.Expr], at: Mapping[sp.Symbol, Any]) -> Any:
    """Relative; None where a side has no value, or where more digits would change them."""
    with suppress(NoValue):
        left, right = (approximate(side, at) for side in sides)
        with mpmath.workdps(2 * _DIGITS):
            if abs(approximate(sides[0], at) - left) + abs(approximate(sides[1], at) - right) <= 1e-30 * abs(left):
                return (left - right) / (abs(left) + abs(right) or 1)
    return None


def _is_vast(side: sp.Expr, at: Mapping[sp.Symbol, Any]) -> bool:
    with suppress(NoValue):
        return bool(abs(approximate(side, at)) > 1e20)
    return False


def _fitted(
    sides: list[sp.Expr], printed: Mapping[sp.Symbol, Decimal], points: list[Point]
) -> tuple[dict[sp.Symbol, Any], bool]:
    """Of the values that fit, those nearest to the printed ones in units of their last digits; and if no others fit."""
    values = {name: mpmath.mpf(str(decimal)) for name, decimal in printed.items()}
    units = {name: mpmath.mpf(10) ** decimal.as_tuple().exponent for name, decimal in printed.items()}
    sizes = [sum(abs(approximate(side, {**point, **values})) for side in sides) or 1 for point in points]

    def residuals(trial: Mapping[sp.Symbol, Any]) -> Any:
        gaps = (approximate(sides[0], {**p, **trial}) - approximate(sides[1], {**p, **trial}) for p in points)
        return mpmath.matrix([gap / size for gap, size in zip(gaps, sizes, strict=True)])

    if not points:
        return values, True
    for _ in range(12):
        now, nudge = residuals(values), mpmath.mpf(10) ** -25
        rows = mpmath.matrix(
            [list((residuals({**values, n: values[n] + nudge * u}) - now) / nudge) for n, u in units.items()]
        )
        gram = rows * rows.T
        diagonal = [gram[i, i] for i in range(gram.rows)]
        damping = 1e-12 * min(filter(None, diagonal), default=1)  # or errors move the values along a free direction
        steps = mpmath.lu_solve(gram + damping * mpmath.eye(len(units)), rows * now)
        values = {name: values[name] - step * unit for (name, unit), step in zip(units.items(), steps, strict=True)}
    return values, abs(mpmath.det(gram)) > 1e-30 * mpmath.fprod(diagonal)


def _named_outright(sides: list[sp.Expr], printed: Mapping[sp.Symbol, Decimal], domain: Domain) -> dict[sp.Symbol, Any]:
    """A lone decimal may stand for a constant factor elsewhere. No fit finds that inside a fast wave."""
    left, right = map(rewritten, sides)
    terms = sp.ordered(left.atoms(sp.Mul) | right.atoms(sp.Mul) if len(printed) == 1 else ())
    for (name, decimal), term in product(printed.items(), terms):
        constant = abs(term.as_independent(*term.free_symbols, as_Add=False)[0])
        with suppress(NoValue):
            value = approximate(constant, {})
            if _stands_for(decimal, value) and is_zero(substituted(left - right, {name: constant}), domain):
                return {name: value}
    return {}


def _excess(decimal: Decimal, value: Any) -> Any:
    """In units of its last digit."""
    return (value - mpmath.mpf(str(decimal))) / mpmath.mpf(10) ** decimal.as_tuple().exponent


def _stands_for(decimal: Decimal, value: Any) -> bool:
    """It is rounded; or it is cut off, as a printed number may be, if it has more than one digit."""
    excess = _excess(decimal, value)
    return bool(abs(excess) <= 0.5 + 1e-12 or (len(decimal.as_tuple().digits) > 1 and 0 < excess < 1 - 1e-12))
