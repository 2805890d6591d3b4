"""Formulas as quick functions of complex doubles, for screening. Nothing is decided by them alone."""

from __future__ import annotations

import cmath
import math
import random
from collections.abc import Callable
from functools import lru_cache

import sympy as sp

Point = dict[str, complex]
Program = Callable[[Point], complex]
Path = tuple[int, ...]  # the indices of the arguments that lead to a part of a formula
FACTOR = "@factor"  # the name of the unknown by which a part is multiplied
FAULTS = (ArithmeticError, ValueError, TypeError)
TOLERANCE = 1e-9
Transposed = sp.Function("@transposed")

_FUNCTIONS: dict[object, Callable[..., complex]] = {
    **{getattr(sp, name): getattr(cmath, name) for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{getattr(sp, name): getattr(cmath, name) for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")},
    sp.cot: lambda z: 1 / cmath.tan(z),
    sp.sec: lambda z: 1 / cmath.cos(z),
    sp.csc: lambda z: 1 / cmath.sin(z),
    sp.coth: lambda z: 1 / cmath.tanh(z),
    sp.sech: lambda z: 1 / cmath.cosh(z),
    sp.acot: lambda z: cmath.atan(1 / z),
    sp.Abs: abs,
    sp.erf: lambda z: math.erf(complex(z).real),
    sp.erfc: lambda z: math.erfc(complex(z).real),
    Transposed: lambda z: z,  # a matrix equation that is false of numbers is false
}


def has_program(part: sp.Basic) -> bool:
    return part.func in _FUNCTIONS or part.is_Add or part.is_Mul or part.is_Pow


def program(expr: sp.Expr, scaled: Path | None = None) -> Program:
    """The part at the path `scaled` is multiplied by the point's FACTOR."""
    if scaled == ():
        inner = program(expr)
        return lambda point: point[FACTOR] * inner(point)
    if expr.is_Symbol:
        name = expr.name
        return lambda point: point[name]
    if not expr.args:
        value = expr.p / expr.q if expr.is_Rational else complex(expr)
        return lambda _: value
    parts = [program(arg, scaled[1:] if scaled and scaled[0] == n else None) for n, arg in enumerate(expr.args)]
    first, last = parts[0], parts[-1]
    if expr.is_Pow:
        return lambda point: first(point) ** last(point)
    if expr.is_Add:
        return (lambda p: first(p) + last(p)) if len(parts) == 2 else lambda p: sum([part(p) for part in parts])
    if expr.is_Mul:
        return (lambda p: first(p) * last(p)) if len(parts) == 2 else lambda p: math.prod([part(p) for part in parts])
    function = _FUNCTIONS[expr.func]
    return lambda point: function(first(point))


@lru_cache(100_000)
def sample(name: str, trial: int) -> float:
    """A positive value that depends on nothing but the name and the trial.

    Each odd trial reverses the last's order, but not linearly, or a ratio of differences would keep its value.
    """
    share = random.Random(f"{name} {trial // 2}").random()
    return 0.95 / (1 + 2.8 * share) if trial % 2 else 0.4 + 1.1 * share


def are_close(a: complex, b: complex, tolerance: float = TOLERANCE) -> bool:
    return abs(a - b) <= tolerance * max(abs(a), abs(b)) or abs(a - b) < 1e-12 > 1e3 * min(abs(a), abs(b))


def root(sides: Callable[[complex], tuple[complex, complex]], start: float) -> complex | None:
    """Where the two sides agree. A linear, Möbius or power law is solved in one step, and any other by secants."""

    def difference(x: complex) -> complex:
        left, right = sides(x)
        return left - right

    xs = start, 1.31 * start, 0.77 * start
    try:
        pairs = [sides(x) for x in xs]
    except FAULTS:
        return None
    (a, b, c), (fa, fb, fc) = xs, (left - right for left, right in pairs)
    if are_close(fa, fb) and are_close(fa, fc):
        return None
    guesses = (
        lambda: (
            (a * fb * fc * (b - c) + b * fa * fc * (c - a) + c * fa * fb * (a - b))
            / (fb * fc * (b - c) + fa * fc * (c - a) + fa * fb * (a - b))
        ),
        lambda: a * (b / a) ** (1 / (1 - cmath.log(pairs[1][0] / pairs[1][1]) / cmath.log(pairs[0][0] / pairs[0][1]))),
        lambda: _secant(difference, a, b, fa, fb),
    )
    for guess in guesses:
        try:
            x = guess()
            x = x.real if abs(x.imag) < 1e-12 * abs(x) else x
            left, right = sides(x)
            if abs(left - right) <= 1e-11 * max(abs(left), abs(right), min(abs(fa), 1)) and abs(x) < 1e30:
                return x
        except FAULTS:
            continue
    return None


def _secant(f: Callable[[complex], complex], a: complex, b: complex, fa: complex, fb: complex) -> complex:
    for _ in range(16):
        if fa == fb or abs(b - a) < 1e-14 * abs(b):
            break
        a, fa, b = b, fb, b - fb * (b - a) / (fb - fa)
        fb = f(b)
    return b
