"""Proposals for an antiderivative. None is trusted: each is differentiated before it is used."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp
from sympy.integrals.rationaltools import ratint

from symgrind.checker.expressions.domain import linear_solution
from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.expressions.waves import waves
from symgrind.checker.numerics.trees import symbols_in
from symgrind.checker.provers.integrals.products import partial_fractions, powers_of, strict_sign
from symgrind.checker.provers.integrals.proposals import ask_sympy
from symgrind.checker.provers.limits.parameters import Parameters

_SECONDS = 0.4


def by_rules(integrand: sp.Expr, x: sp.Symbol, inside: Parameters) -> Iterator[sp.Expr]:
    if (found := _by_waves(integrand, x)) is not None or (found := _of_fraction(integrand, x, inside)) is not None:
        yield found


def by_sympy(integrand: sp.Expr, x: sp.Symbol, inside: Parameters) -> Iterator[sp.Expr]:
    from sympy.integrals.manualintegrate import manualintegrate  # slow to import, and seldom needed

    methods: list[Callable[..., sp.Expr]] = [ratint] if integrand.is_rational_function(x) else []
    for method in [*methods, manualintegrate, partial(sp.integrate, meijerg=False, manual=False)]:
        found = ask_sympy(_SECONDS, method, (integrand, x), inside)
        if found is not None and not found.has(sp.Integral, sp.RootSum, sp.meijerg, sp.hyper):
            yield found


def from_claim(claimed: sp.Expr, integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> list[sp.Expr]:
    """If a parameter moves one end and nothing else, the integral is an antiderivative as a function of that end."""
    return [
        side * substituted(claimed, {symbol: found[0]})
        for end, other, side in ((high, low, 1), (low, high, -1))
        for symbol in symbols_in(end)
        if not sp.Tuple(integrand, other).has(symbol) and (found := linear_solution(end - x, symbol))
    ]


def with_real_logarithms(antiderivative: sp.Expr) -> sp.Expr:
    """The same up to a constant on each segment, but real on both sides of each singular point."""
    plain = antiderivative.replace(
        lambda part: isinstance(part, sp.atanh | sp.acoth),
        lambda part: (sp.log(1 + part.args[0]) - sp.log(1 - part.args[0])) / 2,
    )
    return plain.replace(sp.log, lambda u: sp.log(sp.Abs(u, evaluate=False), evaluate=False))


def _by_waves(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    found = []
    for (frequency, phase), amplitude in waves(integrand, x).items() if integrand != 0 else ():
        whole = _of_product(amplitude, x, frequency, phase)
        terms = sp.Add.make_args(sp.expand(amplitude, power_exp=False, log=False)) if whole is None else ()
        found += [_of_product(term, x, frequency, phase) for term in terms] or [whole]
    return None if None in found else sp.Add(*found)


def _of_product(term: sp.Expr, x: sp.Symbol, frequency: sp.Expr, phase: sp.Expr) -> sp.Expr | None:
    """Of term * cos(frequency*x + phase), where the term is a power of x times exponentials, or a logarithm's power."""
    constant, moving = term.as_independent(x, as_Add=False)
    power, logs, exponent, others = sp.S.Zero, sp.S.Zero, sp.S.Zero, []
    for factor in sp.Mul.make_args(moving) if moving != 1 else ():
        base, count = factor.as_base_exp()
        if not base.has(x):
            exponent += count * sp.log(base)
        elif base == x and not count.has(x):
            power += count
        elif base == sp.log(x) and count.is_Integer and count > 0:
            logs += count
        else:
            others.append((base, count))
    rate, found = exponent.diff(x), None
    if frequency == 0 and exponent == 0 and not others:
        found = _of_power(x, power, int(logs))
    elif frequency == 0 and exponent == 0 and power == logs == 0 and len(others) == 1:
        (base, count), slope = others[0], others[0][0].diff(x)
        found = None if slope.has(x) or count.has(x) else _of_power(base, count, 0) / slope
    elif not others and logs == 0 and power.is_Integer and 0 <= power <= 60:
        if not rate.has(x):
            found = sp.exp(exponent) * _of_damped_wave(x, int(power), rate, frequency, phase)
        elif frequency == 0 and not rate.diff(x).has(x):
            found = _of_gaussian(x, int(power), exponent)
    return None if found is None else constant * found


def _of_power(u: sp.Expr, power: sp.Expr, logs: int) -> sp.Expr:
    """Of u**power * log(u)**logs, with respect to u."""
    if power == -1:
        return sp.log(u) ** (logs + 1) / (logs + 1)
    parts = ((-1) ** j * sp.ff(logs, j) * sp.log(u) ** (logs - j) / (power + 1) ** (j + 1) for j in range(logs + 1))
    return u ** (power + 1) * sp.Add(*parts)


def _of_damped_wave(x: sp.Symbol, power: int, rate: sp.Expr, frequency: sp.Expr, phase: sp.Expr) -> sp.Expr:
    """By parts: each step divides the complex amplitude by rate + i*frequency."""
    size = rate**2 + frequency**2
    real, imaginary, parts = sp.S.One, sp.S.Zero, []
    for j in range(power + 1):
        real, imaginary = (real * rate + imaginary * frequency) / size, (imaginary * rate - real * frequency) / size
        wave = real * sp.cos(frequency * x + phase) - imaginary * sp.sin(frequency * x + phase)
        parts.append((-1) ** j * sp.ff(power, j) * x ** (power - j) * wave)
    return sp.Add(*parts)


def _of_gaussian(x: sp.Symbol, power: int, exponent: sp.Expr) -> sp.Expr:
    """Of x**power * exp(exponent), where the exponent is c + b*x - a*x**2."""
    a, b, c = -exponent.diff(x, 2) / 2, exponent.diff(x).subs(x, 0), exponent.subs(x, 0)
    before = sp.S.Zero
    moment = sp.sqrt(sp.pi) / sp.sqrt(a) / 2 * sp.exp(c + b**2 / (4 * a)) * sp.erf(sp.sqrt(a) * (x - b / (2 * a)))
    for n in range(power):
        before, moment = moment, (b * moment + n * before - x**n * sp.exp(exponent)) / (2 * a)
    return moment


def _of_fraction(fraction: sp.Expr, x: sp.Symbol, inside: Parameters) -> sp.Expr | None:
    """Of a rational function whose denominator has linear and quadratic factors."""
    parts = partial_fractions(fraction, x, 2) if fraction.is_rational_function(x) else []
    found = [_of_partial_fraction(term, x, inside) for term in parts]
    return sp.Add(*found) if found and None not in found else None


def _of_partial_fraction(term: sp.Expr, x: sp.Symbol, inside: Parameters) -> sp.Expr | None:
    if (plain := _of_product(term, x, sp.S.Zero, sp.S.Zero)) is not None:
        return plain
    constant, powers = powers_of(term, x)
    degree = powers.pop(x, 0)
    if len(powers) != 1 or degree not in (0, 1):
        return None
    ((base, count),) = powers.items()
    if (polynomial := base.as_poly(x)) is None or polynomial.degree() != 2:
        return None
    a, b, c = polynomial.all_coeffs()
    gap, slope = sp.factor(4 * a * c - b**2), 2 * a * x + b
    if not (side := strict_sign(gap, inside)):
        return None
    found = side * 2 / sp.sqrt(side * gap) * (sp.atan if side > 0 else sp.atanh)(slope / sp.sqrt(side * gap))
    for n in range(1, -count):
        found = (slope / base**n + (4 * n - 2) * a * found) / (n * gap)
    return constant * ((_of_power(base, count, 0) - b * found) / (2 * a) if degree else found)
