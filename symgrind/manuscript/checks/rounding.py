"""Printed numbers as intervals: each stands for all the values that an author could have rounded to it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

import sympy as sp
from flint import arb

from symgrind.checker import ball, enclose, shown
from symgrind.model.substitution import exchanged, rebuilt_as_written
from symgrind.read.latex.measures import Measure
from symgrind.read.latex.numbers import Printed, rational

BITS = 200
_JUST_UNDER = Fraction(999, 1000)
_APPROXIMATE = Fraction(1, 20)  # what \approx allows beside the rounding


def digits_of(number: Printed) -> int:
    return len(number.value.as_tuple().digits)


def is_whole(number: Printed) -> bool:
    return number.value.as_tuple().exponent == 0


def exact(expr: sp.Expr) -> sp.Expr:
    """With each number at face value, and degrees in radians."""
    return in_radians(exact_but_units(expr))


def in_radians(expr: sp.Expr) -> sp.Expr:
    return exchanged(expr, {Measure("deg"): sp.pi / 180})


def figures(value: arb, digits: int = 6) -> str:
    """So many digits, with no exponent where a reader would expect none."""
    text = shown(value, digits)
    return f"{Decimal(text):f}" if 1 <= abs(value) < 10**9 else text


def repaired(value: arb, printed: Printed) -> str:
    """To as many digits as were printed, or as many decimals if that is more; a short value is given in full."""
    if not value.is_finite() or value.contains(0):
        return figures(value)
    short = Decimal(shown(value, 12)).normalize()
    digits = max(digits_of(printed), 2)
    if printed.value and abs(short.adjusted() - printed.value.adjusted()) < 3:
        digits = max(digits, short.adjusted() + 1 - int(printed.value.as_tuple().exponent))
    length = len(short.as_tuple().digits)
    return figures(value, length if digits < length <= digits + 1 and length <= 3 else digits)


def mantissa_of(side: sp.Expr) -> Printed | None:
    """The number of a side that is only a number, with any sign, power of ten and unit."""
    if isinstance(side, Printed):
        return side
    if not side.is_Mul:
        return None
    factors = [f for f in side.args if f != -1 and not isinstance(f, Measure) and not is_power_of_ten(f)]
    return mantissa_of(factors[0]) if len(factors) == 1 else None


def is_power_of_ten(expr: sp.Expr) -> bool:
    if expr.is_Mul:
        return all(isinstance(part, Measure) or is_power_of_ten(part) for part in expr.args)
    return bool(expr.is_Pow and expr.base == Printed("10") and all(map(is_whole, expr.exp.atoms(Printed))))


@dataclass
class Rounding:
    """Turns printed numbers into intervals, or into rationals where they are surely exact."""

    approximate: bool
    coarse_inputs: bool = True  # whether a number of one digit, such as 0.2, may be rounded
    whole_inputs: bool = False  # whether a long whole number, such as 628, may be
    may_round_up: bool = False  # whether a result of one digit may be, as an uncertainty often is
    spread: float = 0  # the relative uncertainty that the author states
    intermediates: frozenset[sp.Symbol] = (
        frozenset()
    )  # whole numbers that may be rounded results, as in 2 + 1.02 = 2 + 1
    spans: dict[sp.Symbol, tuple[Fraction, Fraction]] = field(default_factory=dict)

    @staticmethod
    def of(left: sp.Expr, right: sp.Expr, approximate: bool) -> Rounding:
        """A result of three digits or more is not claimed from an input that was rounded to one, nor a result of
        two digits from inputs that all were."""
        results = [digits_of(number) for side in (left, right) if (number := mantissa_of(side))]
        decimals = any(not is_whole(number) for side in (left, right) for number in side.atoms(Printed))
        irrational = any(side.has(sp.pi, sp.E, Measure) for side in (left, right))
        has_root = any(not power.exp.is_Atom and power.exp != -1 for power in left.atoms(sp.Pow)) or left.has(sp.S.Half)
        irrational |= has_root and not mantissa_of(right)
        is_long = any(digits_of(number) > 2 for side in (left, right) for number in side.atoms(Printed))
        divided = is_long and any(power.exp == -1 for side in (left, right) for power in side.atoms(sp.Pow))
        inputs = [digits_of(n) for side in (left, right) if not mantissa_of(side) for n in side.atoms(Printed)]
        coarse = max(results, default=0) < (2 if set(inputs) == {1} and not approximate else 3)
        return Rounding(approximate, coarse, approximate or decimals or irrational or divided)

    def inputs(self, expr: sp.Expr, in_exponent: bool = False) -> sp.Expr:
        if isinstance(expr, Printed):
            value = Fraction(expr.value)
            if is_whole(expr):
                rounded = self.whole_inputs and (digits_of(expr) > 2 or expr in self.intermediates) and not in_exponent
            else:
                is_measured = digits_of(expr) > 1 or (value < Fraction(1, 10) and expr.name[-1] not in "125")  # 0.07
                rounded = (4 * value).denominator > 1 if in_exponent else self.coarse_inputs or is_measured
            return self._span(expr.value, Fraction(1, 2)) if rounded and value else rational(expr.value)
        if expr is sp.pi and self.whole_inputs and not in_exponent:
            return self.between(Fraction("3.14"), Fraction("3.1416"))
        if not expr.args:
            return expr
        is_power = expr.is_Pow and expr.base != Printed("10")
        args = [self.inputs(arg, in_exponent or (is_power and n == 1)) for n, arg in enumerate(expr.args)]
        return rebuilt_as_written(expr, args)

    def result(self, side: sp.Expr, may_be_rounded: bool) -> sp.Expr:
        """A side that is only a number. It may be rounded or cut off; from three digits on, the last may be one out."""
        number = mantissa_of(side)
        if number is None:
            return self.inputs(side)
        value = number.value
        if is_whole(number):
            if not value or not (may_be_rounded or self.whole_inputs):
                return exact_but_units(side)
            zeros = len(number.name) - len(number.name.rstrip("0"))
            is_rough = (
                self.approximate or zeros > 2 or (self.may_round_up and may_be_rounded and digits_of(number) == 2)
            )
            value = value.quantize(Decimal(1).scaleb(min(zeros, max(digits_of(number) - 2 + is_rough, 0))))
        digits = len(value.as_tuple().digits)
        below = _JUST_UNDER if digits > 2 else Fraction(7 if self.may_round_up and digits == 1 else 5, 10)
        return _with_mantissa(side, self._span(value, below, is_result=True))

    def _span(self, value: Decimal, below: Fraction, is_result: bool = False) -> sp.Symbol:
        _, digits, exponent = value.as_tuple()
        last, centre = Fraction(10) ** int(exponent), Fraction(value)
        above = _JUST_UNDER if is_result or len(digits) > 2 else Fraction(1, 2)
        return self.between(centre - below * last, centre + above * last)

    def between(self, low: Fraction, high: Fraction) -> sp.Symbol:
        symbol = sp.Dummy(real=True)
        self.spans[symbol] = low, high
        return symbol

    def value(self, expr: sp.Expr, at: Mapping[sp.Symbol, arb]) -> arb:
        return enclose(expr, {symbol: ball(a).union(ball(b)) for symbol, (a, b) in self.spans.items()} | dict(at))

    def agree(self, left: arb, right: arb) -> bool:
        share = _APPROXIMATE * self.approximate + Fraction(self.spread)
        slack = ball(1 - share).union(ball(1 + share))
        return bool(left.overlaps(right * slack))


def exact_but_units(expr: sp.Expr) -> sp.Expr:
    return exchanged(expr, {number: rational(number.value) for number in expr.atoms(Printed)})


def _with_mantissa(side: sp.Expr, stand_in: sp.Symbol) -> sp.Expr:
    if isinstance(side, Printed):
        return stand_in
    factors = [_with_mantissa(f, stand_in) if mantissa_of(f) else exact_but_units(f) for f in side.args]
    return sp.Mul(*factors, evaluate=False)
