"""Printed numbers: right if the true value rounds to them, or is cut off to them, or lies within their ±."""

from __future__ import annotations

import sympy as sp

from symgrind.checker.expressions.domain import Domain, exactly
from symgrind.checker.expressions.evaluation import as_written, inserted, rewritten, substituted
from symgrind.checker.numerics.balls import centre, enclose, precision
from symgrind.checker.numerics.conditions import NoValue, Undefined, Unknown, Unsure
from symgrind.checker.numerics.cross_check import cross_check
from symgrind.checker.numerics.multiprecision import approximate, number
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.refute.witnesses import shown
from symgrind.checker.sampling import ordinary_points
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Counterexample, Digits, Evidence, Inconclusive
from symgrind.model.figures import Figures
from symgrind.model.results import Witness
from symgrind.model.roots import Root
from symgrind.model.statements import Numerical

_LONGEST = 40  # operations; in a longer formula a symbol that is left over is taken to be needed


def decide_number(setting: Setting) -> Evidence | None:
    statement = setting.statement
    if not isinstance(statement, Numerical):
        return None
    formula, figures = as_written(statement.lhs), statement.figures
    needed = sorted(symbol.name for symbol in formula.free_symbols if not _cancels(symbol, rewritten(formula)))
    if needed:
        return Inconclusive("arithmetic", f"it cannot be computed without {', '.join(needed)}")
    point = next(ordinary_points(setting.domain, 1), None)
    if point is None:
        broken = [str(c) for c in setting.domain.constraints if not c.lhs.free_symbols]
        return Inconclusive("arithmetic", f"the inputs lie outside the domain: {'; '.join(broken)}")
    value = inserted(formula, exactly(point)) if formula.free_symbols else formula
    if rewritten(value) in (sp.oo, -sp.oo):
        return _verdict(rewritten(value) == figures.exact, str(rewritten(value)), figures, "")
    try:
        return _compared(_in_unit(value, figures), figures)
    except NoValue as failure:
        reasons = {Undefined: "the formula has no real value here", Unknown: f"there are no error bounds for {failure}"}
        return Inconclusive("arithmetic", reasons.get(type(failure), "the error bounds stay too wide"))


def _cancels(symbol: sp.Symbol, formula: sp.Expr) -> bool:
    """Whether the value is the same for all values of a symbol, as a ratio of two times is for their scale."""
    if symbol not in formula.free_symbols:
        return True
    if formula.has(Root) or sp.count_ops(formula) > _LONGEST:
        return False
    other = sp.Dummy(**symbol.assumptions0)
    return is_zero(formula - substituted(formula, {symbol: other}), Domain())


def _compared(value: sp.Expr, figures: Figures) -> Evidence:
    digits = len(figures.value.as_tuple().digits)
    if figures.value.is_infinite():
        with precision(256):
            return _verdict(False, shown(enclose(value, {})), figures, "")
    agrees = _agrees(value, figures, digits)
    with precision(_bits_for(value, digits)):
        bounded = enclose(value, {})
        text = shown(bounded, max(6, digits + 2))
    count = (
        cross_check(lambda _: (approximate(value, {}), number(centre(bounded))), [{}], digits=digits + 9)
        if not bounded.contains(0)
        else 0
    )
    return _verdict(agrees, text, figures, "mpmath gives the same value" * count)


def _in_unit(value: sp.Expr, figures: Figures) -> sp.Expr:
    above_zero = sp.Add(value, -figures.offset, evaluate=False) if figures.offset else value
    return above_zero if figures.scale == 1 else sp.Mul(above_zero, 1 / figures.scale, evaluate=False)


def _agrees(value: sp.Expr, figures: Figures, digits: int) -> bool:
    printed = sp.Rational(*figures.value.as_integer_ratio())
    if figures.tolerance is not None:
        reach = sp.Rational(*figures.tolerance.as_integer_ratio())
        return _side(value, printed - reach, digits) >= 0 >= _side(value, printed + reach, digits)
    last = sp.Integer(10) ** figures.value.as_tuple().exponent
    # Away from zero the value may run up to, but not reach, the next digit. Towards zero it has half a digit.
    above = _side(value, printed - (last if printed <= 0 else last / 2), digits)
    below = _side(value, printed + (last if printed >= 0 else last / 2), digits)
    return (above > 0 or (above == 0 and printed > 0)) and (below < 0 or (below == 0 and printed < 0))


def _bits_for(value: sp.Expr, digits: int) -> int:
    for bits in (128 + 4 * digits, 1024 + 4 * digits):
        try:
            with precision(bits):
                if enclose(value, {}).rel_accuracy_bits() > 30 + 4 * digits:
                    return bits
        except Unsure:
            continue
    return 8192 + 4 * digits


def _side(value: sp.Expr, edge: sp.Rational, digits: int) -> int:
    """The sign of value - edge."""
    for bits in (128, 1024, 8192):
        try:
            with precision(bits + 4 * digits):
                gap = enclose(value, {}) - enclose(edge, {})
        except Unsure:
            continue
        if not gap.contains(0):
            return 1 if gap > 0 else -1
        if bits == 128 and is_zero(rewritten(value) - edge, Domain()):
            return 0
    raise Unsure


def _verdict(agrees: bool, value: str, figures: Figures, check: str) -> Evidence:
    unit = f" {figures.unit}" if figures.unit else ""
    detail = f"the value is {value}{unit}, which {'agrees' if agrees else 'does not agree'} with the printed digits"
    if figures.tolerance is not None:
        detail = f"the value is {value}{unit}, which lies {'within' if agrees else 'outside'} {figures}"
    witness = None if agrees else Witness({}, f"{value}{unit}", str(figures))
    return (Digits if agrees else Counterexample)("arithmetic", detail, witness, cross_check=check, value=value)
