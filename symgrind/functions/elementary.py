"""The exponential, the circular and hyperbolic functions, and their inverses."""

from collections.abc import Callable
from functools import cache

import mpmath
import sympy as sp
from sympy import Rational, S, cos, exp, log, oo, pi, sin, sqrt
from sympy.codegen.cfunctions import expm1, log1p

from symgrind.functions.code import Code, Scaled, Series, elementary, odd_series
from symgrind.functions.record import (
    Branches,
    Condition,
    Function,
    Monotone,
    at_zero,
    itself,
    nonzero,
    positive,
    throughout,
)


def _within_one(u: sp.Expr) -> list[Condition]:
    return [(1 - u, ">="), (1 + u, ">=")]


def _beyond_one(u: sp.Expr) -> list[Condition]:
    return [(u**2 - 1, ">=")]


def _off_cosine(u: sp.Expr) -> list[Condition]:
    return [(cos(u), "!=")]


def _off_sine(u: sp.Expr) -> list[Condition]:
    return [(sin(u), "!=")]


def _lambert_expansion(u: sp.Expr, rest: sp.Expr) -> sp.Expr:
    return log(u) - log(log(u)) + log(log(u)) / log(u) + rest * (log(log(u)) / log(u)) ** 2


def _over_factorial(n: int) -> sp.Expr:
    return 1 / sp.factorial(n)


def _arcsine(n: int) -> sp.Expr:
    return sp.binomial(n - 1, n // 2) / (2 ** (n - 1) * n)


def _by_half_angle(u: sp.Expr) -> sp.Expr:
    """acos(u)"""
    return 2 * sp.asin(sqrt((1 - u) / 2))


def _cosine(sine: sp.Expr) -> sp.Expr:
    return sqrt((1 - sine) * (1 + sine))


def _hyperbolic_sine(cosine: sp.Expr) -> sp.Expr:
    return sqrt((cosine - 1) * (cosine + 1))


def _conjugate(u: sp.Expr, v: sp.Expr, cosine: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    """The sine of the difference of two angles whose sines are u and v, over u - v."""
    return (u + v) / (u * cosine(v) + v * cosine(u)) if v != 0 else S.One


@cache
def _branch_point_coefficient(n: int) -> sp.Expr:
    """Corless, Gonnet, Hare, Jeffrey and Knuth (1996), equations 4.23 and 4.24."""
    mu = _branch_point_coefficient
    if n < 2:
        return sp.Integer(2 * n - 1)

    def alpha(k: int) -> sp.Expr:
        return sp.Integer(2 - 3 * k) if k < 2 else sp.Add(*(mu(j) * mu(k + 1 - j) for j in range(2, k)))

    return Rational(n - 1, n + 1) * (mu(n - 2) / 2 + alpha(n - 2) / 4) - alpha(n) / 2 - mu(n - 1) / (n + 1)


def _lambert_code(branch: int, scaled: Scaled | None = None) -> Code:
    """Generated code has its own iteration for W."""
    call, sign = f"({{0}}, {'{1}' if branch else 0})", -1 if branch else 1
    series = Series(
        coefficient=lambda n: sign**n * _branch_point_coefficient(n),
        reach=0.25,
        total=lambda p: 1 + sp.LambertW((p**2 / 2 - 1) / sp.E, branch),
        centre=-1 / sp.E,
        variable=lambda u: sqrt(2 + 2 * sp.E * u),
    )
    spellings = (name + call for name in ("_lambert", "_lambert_of_float", "lambert", "lambert"))
    return Code(*spellings, cost=60, series=series, scaled=scaled)  # type: ignore[arg-type,misc]


def _wright_omega(z: sp.Expr) -> sp.Expr:
    """W(exp(z)). Beyond 700, each step of w = z - log(w) gains almost three digits."""
    w = z - log(z) + log(z) / z
    for _ in range(4):
        w = z - log(w)
    return sp.Piecewise((sp.LambertW(exp(z)), z < 700), (w, True))


# fmt: off
RECORDS = (
    Function("exp", flint="exp", monotone=throughout(-oo, oo, 0, oo), inverse=log,
             code=elementary("exp", cost=8, series=Series(_over_factorial, 0.5, expm1),
                             difference=lambda u, v: (exp(v), "exp", 1))),
    Function("log", domain=positive, flint="log", monotone=throughout(0, oo, -oo, oo), inverse=exp, is_integral=True,
             sign_of=lambda u: u - 1,
             code=elementary("log", True, cost=8, difference=lambda u, v: (1, "log", 1 / v),
                             series=Series(lambda n: Rational((-1) ** (n + 1), n), 0.25, log1p, centre=1))),

    Function("sin", flint="sin", parity=-1, image=(-1, 1),
             code=elementary("sin", series=odd_series(_over_factorial, -1, 1),
                             difference=lambda u, v: (2 * cos((u + v) / 2), "sin", S.Half))),
    Function("cos", flint="cos", parity=1, image=(-1, 1),
             code=elementary("cos", difference=lambda u, v: (-2 * sin((u + v) / 2), "sin", S.Half))),
    Function("tan", domain=_off_cosine, definition=lambda u: sin(u) / cos(u), flint="tan",
             code=elementary("tan", difference=lambda u, v: (1 / (cos(u) * cos(v)), "sin", 1))),
    Function("cot", domain=_off_sine, definition=lambda u: cos(u) / sin(u), code=Code(formula=lambda u: 1 / sp.tan(u))),
    Function("sec", domain=_off_cosine, definition=lambda u: 1 / cos(u)),
    Function("csc", domain=_off_sine, definition=lambda u: 1 / sin(u)),
    Function("sinc", branches=lambda u: Branches(u, sin(u) / u, sp.S.One, sin(u) / u), flint="sinc", parity=1,
             derivative=lambda u: [(cos(u) - sp.sinc(u)) / u], removable=at_zero,
             image=(-sp.Rational(2, 9), 1)),

    Function("asin", aliases=("arcsin",), domain=_within_one, flint="asin", parity=-1, inverse=sin, is_integral=True,
             image=(-pi / 2, pi / 2),
             monotone=throughout(-1, 1, -pi / 2, pi / 2), sign_of=itself,
             definition=lambda u: 2 * sp.atan(u / (1 + sqrt(1 - u**2))),
             code=elementary("asin", True, series=odd_series(_arcsine, 1, 0.5),
                             near={1: lambda u: pi / 2 - _by_half_angle(u)},
                             difference=lambda u, v: (1, "asin", _conjugate(u, v, _cosine)))),
    Function("acos", aliases=("arccos",), domain=_within_one, flint="acos", inverse=cos, is_integral=True,
             image=(0, pi),
             monotone=throughout(-1, 1, pi, 0), definition=lambda u: pi / 2 - sp.asin(u),
             code=elementary("acos", True, near={1: _by_half_angle, -1: lambda u: pi - _by_half_angle(-u)},
                             difference=lambda u, v: (-1, "asin", _conjugate(u, v, _cosine)))),
    Function("atan", aliases=("arctan",), flint="atan", cuts=lambda u: [1 + u**2], parity=-1, inverse=sp.tan,
             image=(-pi / 2, pi / 2),
             is_integral=True, monotone=throughout(-oo, oo, -pi / 2, pi / 2), sign_of=itself,
             code=elementary("atan", series=odd_series(lambda n: Rational(1, n), -1, 0.5),
                             near={oo: lambda u: pi / 2 - sp.atan(1 / u)},
                             difference=lambda u, v: (1, "atan", 1 / (1 + u * v))),
             expansions={oo: lambda u, rest: pi / 2 - sp.atan(1 / u)}),
    Function("acot", aliases=("arccot",), branches=lambda u: Branches(u, sp.atan(1 / u), pi / 2, sp.atan(1 / u)),
             jumps=lambda u: [u], one_sided=True, derivative=lambda u: [-1 / (1 + u**2)], inert=True),
    Function("asec", aliases=("arcsec",), domain=_beyond_one, definition=lambda u: sp.acos(1 / u)),
    Function("acsc", aliases=("arccsc",), domain=_beyond_one, definition=lambda u: sp.asin(1 / u)),

    Function("sinh", definition=lambda u: (exp(u) - exp(-u)) / 2, flint="sinh", parity=-1, inverse=sp.asinh,
             monotone=throughout(-oo, oo, -oo, oo), sign_of=itself,
             code=elementary("sinh", series=odd_series(_over_factorial, 1, 1),
                             near={oo: lambda u: (exp(u) - exp(-u)) / 2},
                             difference=lambda u, v: (2 * sp.cosh((u + v) / 2), "sinh", S.Half))),
    Function("cosh", definition=lambda u: (exp(u) + exp(-u)) / 2, flint="cosh", parity=1,
             monotone=lambda: (Monotone(-oo, 0, oo, 1), Monotone(0, oo, 1, oo)),
             code=elementary("cosh", near={oo: lambda u: (exp(u) + exp(-u)) / 2},
                             difference=lambda u, v: (2 * sp.sinh((u + v) / 2), "sinh", S.Half))),
    Function("tanh", definition=lambda u: 1 - 2 / (exp(2 * u) + 1), flint="tanh", parity=-1, inverse=sp.atanh,
             monotone=throughout(-oo, oo, -1, 1), sign_of=itself,
             code=elementary("tanh", near={oo: lambda u: (exp(u) - exp(-u)) / (exp(u) + exp(-u))},
                             difference=lambda u, v: (1 / (sp.cosh(u) * sp.cosh(v)), "sinh", 1))),
    Function("coth", domain=nonzero, definition=lambda u: 1 / sp.tanh(u), sign_of=itself),
    Function("sech", definition=lambda u: 1 / sp.cosh(u)),
    Function("csch", domain=nonzero, definition=lambda u: 1 / sp.sinh(u), sign_of=itself),

    Function("asinh", aliases=("arcsinh",), definition=lambda u: log(u + sqrt(u**2 + 1)), flint="asinh", parity=-1,
             cuts=lambda u: [1 + u**2], inverse=sp.sinh, is_integral=True, monotone=throughout(-oo, oo, -oo, oo),
             sign_of=itself,
             code=elementary("asinh", series=odd_series(_arcsine, -1, 0.5),
                             near={oo: lambda u: log(u + sqrt(u**2 + 1))},
                             difference=lambda u, v: (1, "asinh", _conjugate(u, v, lambda s: sqrt(1 + s**2))))),
    Function("acosh", aliases=("arccosh",), domain=lambda u: [(u - 1, ">=")], flint="acosh", inverse=sp.cosh,
             definition=lambda u: log(u + sqrt(u - 1) * sqrt(u + 1)), is_integral=True,
             monotone=throughout(1, oo, 0, oo),
             code=elementary("acosh", True,
                             near={1: lambda u: 2 * sp.asinh(sqrt((u - 1) / 2)), oo: lambda u: log(u + sqrt(u**2 - 1))},
                             difference=lambda u, v: (1, "asinh", _conjugate(u, v, _hyperbolic_sine)))),
    Function("atanh", aliases=("arctanh",), domain=lambda u: [(1 - u, ">"), (1 + u, ">")], flint="atanh", parity=-1,
             definition=lambda u: (log(1 + u) - log(1 - u)) / 2, inverse=sp.tanh, is_integral=True,
             monotone=throughout(-1, 1, -oo, oo), sign_of=itself,
             code=elementary("atanh", True, series=odd_series(lambda n: Rational(1, n), 1, 0.5),
                             near={1: lambda u: (log(1 + u) - log(1 - u)) / 2},
                             difference=lambda u, v: (1, "atanh", 1 / (1 - u * v)))),
    Function("acoth", aliases=("arccoth",), domain=lambda u: [(u**2 - 1, ">")], definition=lambda u: sp.atanh(1 / u),
             derivative=lambda u: [1 / (1 - u**2)], inert=True),
    Function("asech", aliases=("arcsech",), domain=lambda u: [(u, ">"), (1 - u, ">=")],
             definition=lambda u: sp.acosh(1 / u)),
    Function("acsch", aliases=("arccsch",), domain=nonzero, definition=lambda u: sp.asinh(1 / u)),

    Function("LambertW", domain=lambda u: [(u + exp(-1), ">=")], flint="lambertw", inverse=lambda w: w * exp(w),
             removable=at_zero, sign_of=itself,
             monotone=throughout(-exp(-1), oo, -1, oo),
             expansions={oo: _lambert_expansion, 0: lambda u, rest: u - u**2 + 3 * u**3 / 2 + 3 * u**4 * rest},
             code=_lambert_code(0, Scaled(lambda z: sp.LambertW(exp(z)), lambda g, u: log(u) - log(g(log(u))),
                                          Code(formula=_wright_omega)))),
    # Only the branches 0 and -1 are ever real.
    Function("LambertW", 2, variable=0, removable=lambda u, k: [u],
             flint=lambda u, k: u.lambertw(int(k.unique_fmpz())),
             domain=lambda u, k: [(u + exp(-1), ">="), (k * (k + 1), "="), (1 + k + k * u, ">")],
             monotone=lambda k: (Monotone(-exp(-1), 0, -1, -oo),) if k == -1 else (),
             mpmath=lambda u, k: mpmath.lambertw(u, int(k)), code=_lambert_code(-1)),
)
# fmt: on
