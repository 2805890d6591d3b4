"""Functions with kinks or jumps."""

from functools import reduce
from typing import Any

import mpmath
import sympy as sp
from flint import arb
from sympy import S, atan, floor, pi, sin

from symgrind.functions.code import Code
from symgrind.functions.record import Branches, Function, itself


def _greatest(first: sp.Expr, *others: sp.Expr) -> Branches:
    rest = sp.Max(*others, evaluate=False)
    return Branches(first - rest, rest, first, first)


def _least(first: sp.Expr, *others: sp.Expr) -> Branches:
    rest = sp.Min(*others, evaluate=False)
    return Branches(first - rest, first, first, rest)


def _angle(y: sp.Expr, x: sp.Expr) -> Branches:
    return Branches(x, atan(y / x) + pi * (2 * sp.Heaviside(y, 1) - 1), pi / 2 * sp.sign(y), atan(y / x))


def _level(*args: sp.Expr) -> list[sp.Expr]:
    return [S.Zero] * len(args)


def _step(u: Any, at_zero: Any) -> Any:
    return mpmath.mpf(u > 0) if u else at_zero


# fmt: off
RECORDS = (
    Function("Abs", aliases=("abs",), branches=lambda u: Branches(u, -u, S.Zero, u), seamless=True, parity=1,
             derivative=lambda u: [sp.sign(u)], flint=abs, mpmath=abs,
             code=Code("np.abs({0})", "math.fabs({0})", "fabs({0})", "abs({0})", 1)),
    Function("Max", None, aliases=("max",), branches=_greatest, seamless=True, mpmath=max,
             flint=lambda *parts: reduce(arb.max, parts),
             code=Code("np.maximum({0}, {1})", "_larger({0}, {1})", "larger({0}, {1})", "larger({0}, {1})", 1)),
    Function("Min", None, aliases=("min",), branches=_least, seamless=True, mpmath=min,
             flint=lambda *parts: reduce(arb.min, parts),
             code=Code("np.minimum({0}, {1})", "_smaller({0}, {1})", "smaller({0}, {1})", "smaller({0}, {1})", 1)),
    Function("sign", branches=lambda u: Branches(u, S.NegativeOne, S.Zero, S.One), jumps=lambda u: [u], parity=-1,
             derivative=_level, sign_of=itself, image=(-1, 1),
             code=Code("np.sign({0})", "_signum({0})", "signum({0})", "sign({0})", 1)),
    Function("Heaviside", 2, variable=0, branches=lambda u, at_zero: Branches(u, S.Zero, at_zero, S.One),
             jumps=lambda u, at_zero: [u], derivative=lambda u, at_zero: [S.Zero, 1 - sp.sign(u) ** 2],
             mpmath=_step),
    Function("atan2", 2, domain=lambda y, x: [(x**2 + y**2, ">")], branches=_angle, image=(-pi, pi),
             jumps=lambda y, x: [] if x.is_positive else [y], flint=arb.atan2,
             code=Code("np.arctan2({0}, {1})", "math.atan2({0}, {1})", "atan2({0}, {1})", "atan2({0}, {1})")),
    Function("floor", steps=True, jumps=lambda u: [sin(pi * u)], derivative=_level, flint="floor", inert=True,
             one_sided=True, code=Code("np.floor({0})", "float(math.floor({0}))", "floor({0})", "floor({0})", 1)),
    Function("ceiling", steps=True, jumps=lambda u: [sin(pi * u)], derivative=_level, flint="ceil", inert=True,
             definition=lambda u: -floor(-u), mpmath=mpmath.ceil, one_sided=True,
             code=Code("np.ceil({0})", "float(math.ceil({0}))", "ceil({0})", "ceil({0})", 1)),
    Function("Mod", 2, domain=lambda u, v: [(v, "!=")], definition=lambda u, v: u - v * floor(u / v), inert=True,
             jumps=lambda u, v: [sin(pi * u / v)], derivative=lambda u, v: [S.One, -floor(u / v)],
             mpmath=lambda u, v: u % v,
             code=Code("np.mod({0}, {1})", "float.__mod__({0}, {1})", "modulo({0}, {1})", "mod({0}, {1})", 8)),
)
# fmt: on
