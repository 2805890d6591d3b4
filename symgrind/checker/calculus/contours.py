"""Quadrature with rigorous error bounds, which need the integrand's size in the complex plane around the range."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from itertools import pairwise
from operator import add, mul

import sympy as sp
from flint import acb, arb

from symgrind.checker.ball_functions import NoValue
from symgrind.checker.balls import enclose
from symgrind.checker.calculus.outcomes import OutOfReach

_Function = Callable[[acb], acb]
_MAX_EVALUATIONS = 20_000
_CELLS = 257
_NAN = acb(arb.nan(), arb.nan())


def _where(function: _Function, is_analytic: Callable[[acb], bool]) -> _Function:
    """A ball that may touch a branch cut has no bound."""
    return lambda z: function(z) if is_analytic(z) else _NAN


def _off_negative_axis(z: acb) -> bool:
    return bool(z.real > 0 or not z.imag.contains(0))


def _off_real_cuts(z: acb) -> bool:
    return bool(abs(z.real) < 1 or not z.imag.contains(0))


def _off_imaginary_cuts(z: acb) -> bool:
    return bool(abs(z.imag) < 1 or not z.real.contains(0))


_MEROMORPHIC = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch sinc erf erfc erfi gamma digamma zeta"
_FUNCTIONS: dict[str, _Function] = {
    **{name: getattr(acb, name) for name in _MEROMORPHIC.split()},
    **{name: _where(getattr(acb, name), _off_real_cuts) for name in ("asin", "acos", "atanh")},
    **{name: _where(getattr(acb, name), _off_imaginary_cuts) for name in ("atan", "asinh")},
    "log": _where(acb.log, _off_negative_axis),
    "loggamma": _where(acb.lgamma, _off_negative_axis),
    "acosh": _where(acb.acosh, lambda z: _off_negative_axis(z - 1)),
    "LambertW": _where(acb.lambertw, lambda z: _off_negative_axis(z + arb(-1).exp())),
    "Ci": _where(acb.ci, _off_negative_axis),
    "Ei": _where(acb.ei, lambda z: z.real > 0),
    "Si": acb.si,
    "factorial": lambda z: (z + 1).gamma(),
    "elliptic_k": _where(acb.elliptic_k, lambda z: _off_negative_axis(1 - z)),
    "elliptic_e": _where(acb.elliptic_e, lambda z: _off_negative_axis(1 - z)),
}
_BESSEL = {"besselj": acb.bessel_j, "besseli": acb.bessel_i, "bessely": acb.bessel_y, "besselk": acb.bessel_k}


def continued(expr: sp.Expr, x: sp.Symbol) -> _Function:
    """The formula for complex balls, with its constants at the current precision. It is finite only where analytic."""
    if expr == x:
        return lambda z: z
    if not expr.has(x):
        constant = acb(enclose(expr, {}))
        return lambda z: constant
    name, parts = type(expr).__name__, [continued(arg, x) for arg in expr.args]
    first, last = parts[0], parts[-1]
    if expr.is_Add or expr.is_Mul:
        combine = add if expr.is_Add else mul
        return lambda z: reduce(combine, [part(z) for part in parts])
    if expr.is_Pow and expr.exp.is_Integer:
        count = int(expr.exp)
        return lambda z: first(z) ** count
    if expr.is_Pow:
        return lambda z: base ** last(z) if _off_negative_axis(base := first(z)) else _NAN
    if name in _BESSEL and not expr.args[0].has(x):
        entire = name in ("besselj", "besseli") and expr.args[0].is_Integer
        return lambda z: _BESSEL[name](u, first(z)) if _off_negative_axis(u := last(z)) or entire else _NAN
    if name not in _FUNCTIONS or len(parts) > 1:
        raise OutOfReach(f"{name} has no error bounds in the complex plane here")
    function = _FUNCTIONS[name]
    return lambda z: function(first(z))


def pole_between(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> str | None:
    """Roughly where an analytic factor of the denominator changes sign while the numerator is not zero, if it does."""
    top, bottom = sp.fraction(integrand)
    if not (integrand.free_symbols == {x} and low.is_number and high.is_number):
        return None
    with suppress(OutOfReach, NoValue):
        start, stop = enclose(low, {}), enclose(high, {})
        marks = [start + (stop - start) * j / _CELLS for j in range(1, _CELLS)]
        for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(bottom)):
            for a, b in pairwise(marks) if power.is_Integer else ():
                cell = a.union(b)
                if enclose(base, {x: a}) * enclose(base, {x: b}) < 0 and continued(bottom, x)(acb(cell)).is_finite():
                    return None if continued(top, x)(acb(cell)).real.contains(0) else cell.mid().str(3, radius=False)
    return None


def bounded_integral(function: _Function, low: arb, high: arb, bits: int) -> arb:
    """A ball that holds the integral of a real function. It is wide if the work ran out first."""
    goal = arb(2) ** -bits
    size = max((abs(function(acb(low + (high - low) * j / 17))).lower() for j in range(1, 17)), key=arb.mid)
    floor = goal * size * (high - low).abs_lower() if size > 0 else goal
    found = acb.integral(
        lambda z, _: function(z), low, high, rel_tol=goal, abs_tol=floor, eval_limit=_MAX_EVALUATIONS, use_heap=True
    )
    return found.real
