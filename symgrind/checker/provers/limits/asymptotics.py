"""Leading terms and limits as a variable grows, by nested expansions (Gruntz, "On Computing Limits", 1996).

A function is expanded in w = exp(-h), its fastest-varying part. The coefficients are exact expressions in the slower
parts, and are expanded in their turn. The scale starts from the variable and its repeated logarithms; an exponential
that turns out to vary faster than w becomes the new w. `germs` brings a formula into the form that is needed here.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial, reduce

import sympy as sp

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.expressions.taylor import taylor_coefficient
from symgrind.checker.numerics.trees import NOT_REAL, calls_in
from symgrind.checker.provers.limits.outcomes import Depends, NotReal, OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.limits.series import Arithmetic, Series, TooFewTerms, term
from symgrind.checker.provers.zero.proof import reduces_to_zero
from symgrind.checker.sampling import may_vanish
from symgrind.functions import Function
from symgrind.model.substitution import rebuilt_as_written

LOGS = tuple(sp.Dummy(f"log{depth}", positive=True) for depth in range(12))  # each is the logarithm of the one before
GROWING = LOGS[0]
_LENGTHS = (1, 2, 3, 5, 8, 12, 18)
_Z = sp.Dummy("z", real=True)


class Phase(sp.Dummy):
    """An angle about which nothing is known. It occurs only in sines and cosines, so it ranges over a compact set,
    and an expansion whose strict signs hold for all of its values holds uniformly."""


class Scaled(sp.Function):
    """The factor S of a function's `Asymptotic` form, which is like a power of its variable where that is large."""

    record: Function

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        """f = offset + scale*S, differentiated and solved for the derivative of S."""
        *parameters, u = self.args
        assert self.record.asymptotic and argindex == len(self.args)
        offset, scale = (field(*parameters, _Z) for field in self.record.asymptotic[:2])
        rate = derivative(self.record.sympy(*parameters, _Z, evaluate=False), _Z)
        rate = rate.xreplace({call: scaled(record, *call.args) for call, record in calls_in(rate) if record.asymptotic})
        rest = rate - derivative(offset, _Z) - derivative(scale, _Z) * self.func(*parameters, _Z)
        return sp.powsimp(sp.expand_mul(rest / scale)).xreplace({_Z: u})


@cache
def _scaled_kind(record: Function) -> type:
    return type(f"scaled_{record.name}", (Scaled,), {"record": record})


def scaled(record: Function, *args: sp.Expr) -> sp.Expr:
    """The function in its asymptotic form, exactly."""
    assert record.asymptotic
    return record.asymptotic.offset(*args) + record.asymptotic.scale(*args) * _scaled_kind(record)(*args)


def varies(expr: sp.Expr) -> bool:
    return expr.has(*LOGS)


class Scale:
    """Answers that hold for all large values of GROWING, at each point of the parameters' domain."""

    def __init__(self, parameters: Parameters, exact_rates: bool = False) -> None:
        self.parameters, self.exact_rates = parameters, exact_rates
        self._first: dict[sp.Expr, tuple[sp.Expr, sp.Expr]] = {}

    def limit(self, expr: sp.Expr) -> sp.Expr:
        """oo, -oo, or an expression in the parameters and phases from which `expr` differs by less and less."""
        if not varies(expr):
            return expr
        for series, _ in self._expansions(expr):
            for exponent, coefficient in series.terms:
                side = self.exponent_sign(exponent)
                if side >= 0:
                    return sp.S.Zero if side else self.limit(coefficient)
                if sign := self.sign(coefficient):
                    return sign * sp.oo
            if series.order is None or self.exponent_sign(series.order) > 0:
                return sp.S.Zero
        raise OutOfReach("too many terms of the expansion cancel")

    def sign(self, expr: sp.Expr) -> int:
        constant = self._like(expr)
        return 1 if self._holds(constant, ">") else -1 if self._holds(constant, "<") else 0

    def is_zero(self, expr: sp.Expr) -> bool:
        """Whether `expr` is 0 throughout. If not, it is nowhere 0."""
        return bool(self._like(expr) == 0)

    def leading(self, expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """A constant and a positive monomial whose product is asymptotic to `expr`; the constant is 0 only for 0."""
        if not varies(expr):
            return self._like(expr), sp.S.One
        coefficient, power = self._first_term(expr)
        constant, monomial = self.leading(coefficient)
        return constant, monomial * power

    def rate_like(self, expr: sp.Expr) -> sp.Expr:
        """Something positive and of the same size, to serve as h.

        The leading monomial is simplest. But two exponents that agree to every order, and differ beyond them all,
        are told apart only if h is one of them.
        """
        if self.exact_rates and varies(expr) and not expr.has(Phase):
            return self.sign(expr) * expr
        return self.leading(expr)[1]

    def exponent_sign(self, exponent: sp.Expr) -> int:
        if exponent.has(Phase):
            raise OutOfReach("an exponent oscillates")
        return self.parameters.sign(exponent)

    def _holds(self, constant: sp.Expr, op: str) -> bool:
        try:
            return self.parameters.holds(constant, op)
        except Depends as error:
            if error.expr.has(Phase):
                raise OutOfReach("a leading term oscillates") from None
            raise

    def _like(self, expr: sp.Expr) -> sp.Expr:
        """A constant with the same sign. An exponential need not be expanded for that, and may have no end."""
        if not varies(expr):
            return expr if self._holds(expr, "!=") else sp.S.Zero
        if isinstance(expr, sp.exp) or expr.is_Symbol:
            return sp.S.One
        return sp.Mul(*map(self._like, expr.args)) if expr.is_Mul else self._like(self._first_term(expr)[0])

    def _first_term(self, expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The first coefficient that is not zero, and its power of w."""
        if expr not in self._first:
            self._first[expr] = self._find_first_term(expr)
        return self._first[expr]

    def _find_first_term(self, expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        for trial, (series, rate) in enumerate(self._expansions(expr)):
            for exponent, coefficient in series.terms:
                if not self.is_zero(coefficient):
                    return coefficient, _small_power(rate, exponent)
            if series.order is None or (trial == 1 and self._vanishes(expr)):
                return sp.S.Zero, sp.S.One
        raise OutOfReach("too many terms of the expansion cancel")

    def _vanishes(self, expr: sp.Expr) -> bool:
        domain = self.parameters.domain.including(expr.free_symbols)
        return may_vanish(expr, domain) and (sp.expand(expr) == 0 or reduces_to_zero(expr, domain))

    def _expansions(self, expr: sp.Expr) -> Iterator[tuple[Series, sp.Expr]]:
        """Ever longer series, each with its h."""
        depth = next(depth for depth, symbol in enumerate(LOGS) if expr.has(symbol))
        if depth + 1 == len(LOGS):
            raise OutOfReach("logarithms are nested too deeply")
        rate = LOGS[depth + 1]
        for length in _LENGTHS:
            while True:
                try:
                    yield _Expansion(self, rate, length).of(expr), rate
                except _Faster as faster:
                    rate = faster.args[0]
                    continue
                except TooFewTerms:
                    pass
                break


class _Faster(Exception):
    """The argument is the h of a part that varies faster than w."""


def _small_power(rate: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    return LOGS[LOGS.index(rate) - 1] ** -exponent if rate in LOGS[1:] else sp.exp(-exponent * rate)


class _Expansion:
    """Series in w = exp(-rate)."""

    def __init__(self, scale: Scale, rate: sp.Expr, length: int) -> None:
        self.scale, self.rate = scale, rate
        self.math = Arithmetic(length, scale.exponent_sign)
        self._known: dict[sp.Expr, Series] = {}

    def of(self, expr: sp.Expr) -> Series:
        if expr not in self._known:
            self._known[expr] = self._rule(expr) if varies(expr) else term(expr)
        return self._known[expr]

    def _rule(self, expr: sp.Expr) -> Series:
        if expr.is_Symbol:
            is_base = self.rate in LOGS[1:] and LOGS[LOGS.index(self.rate) - 1] == expr
            return term(sp.S.One, sp.S.NegativeOne) if is_base else term(expr)
        if expr.is_Add:
            return self.math.add(*map(self.of, expr.args))
        if expr.is_Mul or varies(expr.as_base_exp()[1]):
            # Exponentials are joined first: the sign of a slow exponent need not be known beside a faster one.
            factors = sp.sift(sp.Mul.make_args(expr), lambda factor: varies(factor.as_base_exp()[1]))
            joined = [self._exp(self.math.add(*map(self._exponent, factors[True])))] if factors[True] else []
            return reduce(self.math.multiply, [*joined, *map(self.of, factors[False])])
        if expr.is_Pow:
            return self._power(self.of(expr.base), expr.exp)
        if isinstance(expr, sp.Abs):
            return self.of(self.scale.sign(expr.args[0]) * expr.args[0])
        if not expr.is_Function or any(map(varies, expr.args[:-1])):
            raise OutOfReach(f"{type(expr).__name__} has no expansion here")
        inside = self.of(expr.args[-1])
        if isinstance(expr, sp.log):
            return self._log(inside)
        function = rebuilt_as_written(expr, (*expr.args[:-1], _Z))
        inside, centre = self._centred(inside)
        if centre is not None:
            return self.math.taylor(partial(_coefficient_at, function, centre), inside)
        if not isinstance(expr, Scaled) or not expr.record.asymptotic:
            raise OutOfReach(f"{type(expr).__name__} has no expansion at infinity here")
        coefficient = expr.record.asymptotic.coefficient
        return self.math.taylor(lambda k: coefficient(k, *expr.args[:-1]), self._power(inside, sp.S.NegativeOne))

    def _exponent(self, power: sp.Expr) -> Series:
        base, exponent = power.as_base_exp()
        return self.math.multiply(self.of(exponent), self._log(self.of(base)))

    def _centred(self, series: Series) -> tuple[Series, sp.Expr | None]:
        """The part that tends to 0 and the term free of w; or, for a series that grows, itself and None."""
        while series.terms and self.math.sign(series.terms[0][0]) < 0:
            if not self.scale.is_zero(series.terms[0][1]):
                return series, None
            series = series.rest
        if series.order is not None and self.math.sign(series.order) <= 0:
            raise TooFewTerms
        if series.terms and self.math.sign(series.terms[0][0]) == 0:
            return series.rest, series.terms[0][1]
        return series, sp.S.Zero

    def _factored(self, series: Series) -> tuple[sp.Expr, sp.Expr, Series] | None:
        """e, c and s, for c * w**e * (1 + s); None for zero."""
        while series.terms:
            (exponent, coefficient), series = series.terms[0], series.rest
            if not self.scale.is_zero(coefficient):
                return exponent, coefficient, self.math.multiply(series, term(1 / coefficient, -exponent))
        if series.order is not None:
            raise TooFewTerms
        return None

    def _power(self, base: Series, power: sp.Expr) -> Series:
        if power.is_Integer and power > 0:
            return self.math.whole_power(base, int(power))
        factors = self._factored(base)
        if factors is None:
            if self.scale.exponent_sign(power) > 0:
                return Series()
            raise NotReal("a denominator is zero throughout")
        exponent, coefficient, small = factors
        binomial = self.math.taylor(lambda k: sp.Mul(*((power - j) / (j + 1) for j in range(k))), small)
        return self.math.multiply(term(coefficient**power, sp.expand_mul(exponent * power)), binomial)

    def _log(self, series: Series) -> Series:
        factors = self._factored(series)
        if factors is None:
            raise NotReal("a logarithm of zero")
        exponent, coefficient, small = factors
        large = LOGS[LOGS.index(coefficient) + 1] if coefficient in LOGS[:-1] else sp.log(coefficient)
        return self.math.taylor(lambda k: -sp.Rational((-1) ** k, k) if k else large - exponent * self.rate, small)

    def _exp(self, series: Series) -> Series:
        series, centre = self._centred(series)
        if centre is None:
            exponent, coefficient = series.terms[0]
            raise _Faster(self.scale.rate_like(coefficient) * _small_power(self.rate, exponent))
        share = self.scale.limit(centre / self.rate)
        if share in (sp.oo, -sp.oo):
            raise _Faster(self.scale.rate_like(centre))
        # What is left in the exponent is small beside h, so it varies more slowly than any power of w.
        slow = term(sp.exp(sp.expand_mul(centre - share * self.rate, deep=False)), -share)
        return self.math.multiply(slow, self.math.taylor(lambda k: 1 / sp.factorial(k), series))


def _coefficient_at(function: sp.Expr, centre: sp.Expr, k: int) -> sp.Expr:
    found = substituted(taylor_coefficient(function, _Z, k), {_Z: centre})
    if found.has(*NOT_REAL):
        raise OutOfReach(f"the derivatives of {type(function).__name__} have no formula there")
    return found
