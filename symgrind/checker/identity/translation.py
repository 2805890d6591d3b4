"""An expression as a quotient of polynomials in generators, for one choice of the signs that are not known."""

from __future__ import annotations

import math
from collections.abc import Callable

import sympy as sp
from flint import fmpq

from symgrind.checker.ball_functions import SIGNS_OF
from symgrind.checker.identity.angles import Angles
from symgrind.checker.identity.field import Field, Vacuous
from symgrind.checker.identity.powers import Powers
from symgrind.checker.identity.ratios import ONE, ZERO, Ratio, Unprovable

_MAX_SHIFT = 50
# Each holds wherever its left side is real.
_IN_OTHER_TERMS: dict[type, Callable[..., sp.Expr]] = {
    sp.asinh: lambda u: sp.log(u + sp.sqrt(u**2 + 1)),
    sp.acosh: lambda u: sp.log(u + sp.sqrt(u**2 - 1)),
    sp.atanh: lambda u: (sp.log(1 + u) - sp.log(1 - u)) / 2,
    sp.acoth: lambda u: sp.atanh(1 / u),
    sp.asech: lambda u: sp.acosh(1 / u),
    sp.acsch: lambda u: sp.asinh(1 / u),
    sp.acos: lambda u: sp.pi / 2 - sp.asin(u),
    sp.asec: lambda u: sp.acos(1 / u),
    sp.acsc: lambda u: sp.asin(1 / u),
    sp.erfc: lambda u: 1 - sp.erf(u),
    sp.factorial: lambda n: sp.gamma(n + 1),
    sp.binomial: lambda n, k: sp.gamma(n + 1) / (sp.gamma(k + 1) * sp.gamma(n - k + 1)),
    sp.beta: lambda a, b: sp.gamma(a) * sp.gamma(b) / sp.gamma(a + b),
    sp.loggamma: lambda u: sp.log(sp.gamma(u)),
}
# From the cosine and sine, or the cosh and sinh, to a numerator and a denominator.
_QUOTIENTS = {"sin": "s1", "cos": "c1", "tan": "sc", "cot": "cs", "sec": "1c", "csc": "1s"}


class Translation:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.known: dict[sp.Expr, Ratio] = {}
        self.calls: list[tuple[type, list[Ratio], Ratio]] = []
        self.jumps: list[sp.Expr] = []  # taken as nonzero, though the expression may jump where one is zero
        self.powers = Powers(field)
        self.angles = Angles(field, self.powers, self)

    def __call__(self, expr: sp.Expr) -> Ratio:
        if expr not in self.known:
            self.known[expr] = self._ratio(expr)
        return self.known[expr]

    def _ratio(self, expr: sp.Expr) -> Ratio:
        if expr.is_Rational:
            return Ratio.of(fmpq(expr.p, expr.q))
        if expr.is_Symbol:
            return self.powers.symbol(expr)
        if expr is sp.pi:
            return self.angles.pi
        if expr is sp.E:
            return self.powers.exp(ONE)
        if expr.is_Add:
            return sum(map(self, expr.args), ZERO)
        if expr.is_Mul:
            return math.prod(map(self, expr.args), start=ONE)
        if expr.is_Pow:
            return self.powers.power(self(expr.base), self(expr.exp))
        if isinstance(expr, sp.Piecewise):
            return self._piece(expr)
        if expr.is_Function or isinstance(expr, sp.Max | sp.Min):
            return self._function(expr)
        if expr.is_NumberSymbol or (expr.args and not expr.is_Matrix):
            return self.field.new(expr).value
        raise Unprovable

    def _function(self, call: sp.Expr) -> Ratio:
        kind, name = type(call), type(call).__name__
        if kind in _IN_OTHER_TERMS:
            return self(_IN_OTHER_TERMS[kind](*call.args))
        if not all(isinstance(arg, sp.Expr) for arg in call.args):
            raise Unprovable
        args = [self(arg) for arg in call.args]
        if isinstance(call, sp.core.function.AppliedUndef):
            return self._opaque(call, args)
        if name.removesuffix("h") in _QUOTIENTS:
            return self._quotient(name, *args)
        if kind is sp.exp:
            return self.powers.exp(*args)
        if kind is sp.log:
            return self.powers.log(*args)
        if kind in (sp.atan, sp.acot, sp.asin, sp.atan2):
            return self._angle(call, *args)
        if kind is sp.Abs:
            return args[0] * self.field.sign(*args)
        if kind is sp.sign:
            return Ratio.of(self._strict_sign(*call.args))
        if kind is sp.Heaviside:
            return (args[1], ONE, ZERO)[self._strict_sign(call.args[0])]
        if kind in (sp.Max, sp.Min):
            best = args[0]
            for other in args[1:]:
                best = other if (self.field.sign(other - best) > 0) == (kind is sp.Max) else best
            return best
        return self._opaque(call, args)

    def _quotient(self, name: str, argument: Ratio) -> Ratio:
        if name.endswith("h"):
            grown = self.powers.exp(argument)
            cosine, sine = (grown + grown**-1) * fmpq(1, 2), (grown - grown**-1) * fmpq(1, 2)
        else:
            cosine, sine = self.angles.pair(argument)
        top, bottom = ({"c": cosine, "s": sine, "1": ONE}[letter] for letter in _QUOTIENTS[name.removesuffix("h")])
        return top * self.powers.power(bottom, -ONE)

    def _angle(self, call: sp.Expr, u: Ratio, x: Ratio | None = None) -> Ratio:
        atan, right_angle = self.angles.atan, self.angles.pi * fmpq(1, 2)
        if isinstance(call, sp.asin):
            cosine = self.powers.power(ONE - u**2, Ratio.of(fmpq(1, 2)))
            return right_angle * u if self.field.vanishes(cosine) else atan(u / cosine)
        if isinstance(call, sp.acot):
            self.jumps.append(call.args[0])
            return right_angle if self.field.vanishes(u) else atan(u**-1)
        if x is None:
            return atan(u)
        if self.field.vanishes(x):
            return right_angle * self.field.sign(u)
        half_turns = 0 if self.field.sign(x) > 0 else self._strict_sign(call.args[0]) or 1
        return atan(u / x) + self.angles.pi * half_turns

    def _strict_sign(self, expr: sp.Expr) -> int:
        sign = self.field.sign(self(expr))
        if sign:
            self.jumps.append(expr)
        return sign

    def _piece(self, expr: sp.Piecewise) -> Ratio:
        for value, condition in expr.args:
            if self._is_true(condition):
                return self(value)
        raise Vacuous

    def _is_true(self, condition: sp.Basic) -> bool:
        if isinstance(condition, sp.And | sp.Or):
            return (all if isinstance(condition, sp.And) else any)(map(self._is_true, condition.args))
        if isinstance(condition, sp.core.relational.Relational):
            return self._strict_sign(condition.lhs - condition.rhs) in SIGNS_OF[condition.rel_op]
        if condition is not sp.true:
            raise Unprovable
        return True

    def _opaque(self, call: sp.Expr, args: list[Ratio]) -> Ratio:
        """A function of which we use little more than that equal arguments give equal values."""
        for kind, known, value in self.calls:
            if kind is not type(call) or len(known) != len(args):
                continue
            if all(self.field.vanishes(a - b) for a, b in zip(args, known, strict=True)):
                return value
            if kind in (sp.erf, sp.erfi, sp.Si) and self.field.vanishes(args[0] + known[0]):
                return -value
            shift = (args[0] - known[0]).constant
            if kind is sp.gamma and shift is not None and shift.q == 1 and abs(shift) <= _MAX_SHIFT:
                lower, steps = (known[0] if shift > 0 else args[0]), int(shift.p)
                rising = math.prod((lower + Ratio.of(i) for i in range(abs(steps))), start=ONE)
                return value * rising if steps > 0 else value / rising
        value = self.field.new(call).value
        self.calls.append((type(call), args, value))
        if isinstance(call, sp.LambertW):
            self.powers.exponents.know(value, lambda weight: self.powers.power(args[0] / value, Ratio.of(weight)))
        return value
