"""The exponential, the circular and hyperbolic functions, and their inverses."""

import mpmath
import sympy as sp
from sympy import cos, exp, log, oo, pi, sin, sqrt

from symgrind.functions.record import Branches, Condition, Function, Monotone, itself, nonzero, positive, throughout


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


# fmt: off
RECORDS = (
    Function("exp", flint="exp", monotone=throughout(-oo, oo, 0, oo), inverse=log),
    Function("log", domain=positive, flint="log", monotone=throughout(0, oo, -oo, oo), inverse=exp, is_integral=True,
             sign_of=lambda u: u - 1),

    Function("sin", flint="sin", parity=-1, image=(-1, 1)),
    Function("cos", flint="cos", parity=1, image=(-1, 1)),
    Function("tan", domain=_off_cosine, definition=lambda u: sin(u) / cos(u), flint="tan"),
    Function("cot", domain=_off_sine, definition=lambda u: cos(u) / sin(u)),
    Function("sec", domain=_off_cosine, definition=lambda u: 1 / cos(u)),
    Function("csc", domain=_off_sine, definition=lambda u: 1 / sin(u)),
    Function("sinc", branches=lambda u: Branches(u, sin(u) / u, sp.S.One, sin(u) / u), flint="sinc", parity=1,
             derivative=lambda u: [(cos(u) - sp.sinc(u)) / u], image=(-sp.Rational(2, 9), 1)),

    Function("asin", aliases=("arcsin",), domain=_within_one, flint="asin", parity=-1, inverse=sin, is_integral=True,
             monotone=throughout(-1, 1, -pi / 2, pi / 2), sign_of=itself,
             definition=lambda u: 2 * sp.atan(u / (1 + sqrt(1 - u**2)))),
    Function("acos", aliases=("arccos",), domain=_within_one, flint="acos", inverse=cos, is_integral=True,
             monotone=throughout(-1, 1, pi, 0), definition=lambda u: pi / 2 - sp.asin(u)),
    Function("atan", aliases=("arctan",), flint="atan", cuts=lambda u: [1 + u**2], parity=-1, inverse=sp.tan,
             is_integral=True, monotone=throughout(-oo, oo, -pi / 2, pi / 2), sign_of=itself),
    Function("acot", aliases=("arccot",), branches=lambda u: Branches(u, sp.atan(1 / u), pi / 2, sp.atan(1 / u)),
             jumps=lambda u: [u], derivative=lambda u: [-1 / (1 + u**2)], inert=True),
    Function("asec", aliases=("arcsec",), domain=_beyond_one, definition=lambda u: sp.acos(1 / u)),
    Function("acsc", aliases=("arccsc",), domain=_beyond_one, definition=lambda u: sp.asin(1 / u)),

    Function("sinh", definition=lambda u: (exp(u) - exp(-u)) / 2, flint="sinh", parity=-1, inverse=sp.asinh,
             monotone=throughout(-oo, oo, -oo, oo), sign_of=itself),
    Function("cosh", definition=lambda u: (exp(u) + exp(-u)) / 2, flint="cosh", parity=1,
             monotone=lambda: (Monotone(-oo, 0, oo, 1), Monotone(0, oo, 1, oo))),
    Function("tanh", definition=lambda u: 1 - 2 / (exp(2 * u) + 1), flint="tanh", parity=-1, inverse=sp.atanh,
             monotone=throughout(-oo, oo, -1, 1), sign_of=itself),
    Function("coth", domain=nonzero, definition=lambda u: 1 / sp.tanh(u), sign_of=itself),
    Function("sech", definition=lambda u: 1 / sp.cosh(u)),
    Function("csch", domain=nonzero, definition=lambda u: 1 / sp.sinh(u), sign_of=itself),

    Function("asinh", aliases=("arcsinh",), definition=lambda u: log(u + sqrt(u**2 + 1)), flint="asinh", parity=-1,
             cuts=lambda u: [1 + u**2], inverse=sp.sinh, is_integral=True, monotone=throughout(-oo, oo, -oo, oo),
             sign_of=itself),
    Function("acosh", aliases=("arccosh",), domain=lambda u: [(u - 1, ">=")], flint="acosh", inverse=sp.cosh,
             definition=lambda u: log(u + sqrt(u - 1) * sqrt(u + 1)), is_integral=True,
             monotone=throughout(1, oo, 0, oo)),
    Function("atanh", aliases=("arctanh",), domain=lambda u: [(1 - u, ">"), (1 + u, ">")], flint="atanh", parity=-1,
             definition=lambda u: (log(1 + u) - log(1 - u)) / 2, inverse=sp.tanh, is_integral=True,
             monotone=throughout(-1, 1, -oo, oo), sign_of=itself),
    Function("acoth", aliases=("arccoth",), domain=lambda u: [(u**2 - 1, ">")], definition=lambda u: sp.atanh(1 / u)),
    Function("asech", aliases=("arcsech",), domain=lambda u: [(u, ">"), (1 - u, ">=")],
             definition=lambda u: sp.acosh(1 / u)),
    Function("acsch", aliases=("arccsch",), domain=nonzero, definition=lambda u: sp.asinh(1 / u)),

    Function("LambertW", domain=lambda u: [(u + exp(-1), ">=")], flint="lambertw", inverse=lambda w: w * exp(w),
             derivative=lambda u: [exp(-sp.LambertW(u)) / (1 + sp.LambertW(u))], sign_of=itself,
             monotone=throughout(-exp(-1), oo, -1, oo), expansions={oo: _lambert_expansion}),
    # Only the branches 0 and -1 are ever real.
    Function("LambertW", 2, variable=0, flint=lambda u, k: u.lambertw(int(k.unique_fmpz())),
             domain=lambda u, k: [(u + exp(-1), ">="), (k * (k + 1), "="), (1 + k + k * u, ">")],
             monotone=lambda k: (Monotone(-exp(-1), 0, -1, -oo),) if k == -1 else (),
             mpmath=lambda u, k: mpmath.lambertw(u, int(k))),
)
# fmt: on
