"""Nodes that say how a value is to be computed. Each stands for an ordinary expression, which `exact` gives back."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p
from sympy.core.symbol import Str

from symgrind.export.operations import CODES, FUNCTIONS
from symgrind.export.series import expansion

_PLACE = sp.Dummy(real=True)


class Form(sp.Expr):
    """SymPy knows no rule for these, and so leaves them whole."""

    is_commutative = True
    is_number = False
    is_real = True

    def __new__(cls, *args: Any) -> sp.Expr:
        return sp.Expr.__new__(cls, *args)


class Held(Form):
    """A value that is computed before anything else is done with it: x - 1 is exact near 1, and x/3 - 1/3 is not."""

    def __new__(cls, value: sp.Expr) -> sp.Expr:
        return sp.Expr.__new__(cls, value) if value.args else value


class Choice(Form):
    """`Choice(condition, better, otherwise)`: two forms of one value."""


class Finite(sp.logic.boolalg.BooleanFunction):
    """The condition that a form gives a finite number."""


class Tail(Form):
    """What is left of a series from its term in `w**order` on, over `w**order`: (sin w - w)/w**3 has order 3."""

    def __new__(cls, name: Any, order: Any, w: sp.Expr) -> sp.Expr:
        name = Str(name) if isinstance(name, str) else name
        first = expansion(name).coefficient(int(order))
        if w == 0:
            return first
        if first == 0:
            return w * Tail(name, order + 1, w)
        return sp.Expr.__new__(cls, name, sp.Integer(order), w)

    @property
    def direct(self) -> sp.Expr:
        name, order, w = self.args
        series = expansion(name)
        head = sp.Add(*(series.coefficient(n) * w**n for n in range(order)))
        return (series.total(w) - head) / w**order


class Scaled(Form):
    """`Scaled(key, *arguments)`: a function's companion that does not overflow, such as exp(-x)*besseli(0, x)."""

    @property
    def direct(self) -> sp.Expr:
        key, *args = self.args
        scaled = CODES[str(key)].scaled
        assert scaled
        return scaled.meaning(*args)


class Remainder(Form):
    """The same for any function of SymPy's, about `start`. For a short step it is computed as Taylor's integral.

    The function is a tuple: its key, and any arguments before the last, such as the order of a Bessel function.
    """

    def __new__(cls, function: sp.Tuple, order: Any, start: sp.Expr, w: sp.Expr) -> sp.Expr:
        if w == 0:
            return derivative_at(function, order, start) / sp.factorial(order)
        return sp.Expr.__new__(cls, function, sp.Integer(order), start, w)

    @property
    def direct(self) -> sp.Expr:
        function, order, start, w = self.args
        head = sp.Add(*(derivative_at(function, n, start) * w**n / sp.factorial(n) for n in range(order)))
        return (derivative_at(function, 0, start + w) - head) / w**order


def derivative_at(function: sp.Tuple, order: int, place: sp.Expr) -> sp.Expr:
    return _derivative(function, int(order)).xreplace({_PLACE: place})


@lru_cache(maxsize=256)
def _derivative(function: sp.Tuple, order: int) -> sp.Expr:
    key, *parameters = function
    return _derivative(function, order - 1).diff(_PLACE) if order else FUNCTIONS[str(key)].sympy(*parameters, _PLACE)


@lru_cache(maxsize=4096)
def exact(expr: sp.Basic) -> sp.Basic:
    if not expr.args:
        return expr
    if isinstance(expr, Held | Choice):
        return exact(expr.args[-1])
    if isinstance(expr, Tail | Scaled | Remainder):
        return exact(expr.direct)
    args = tuple(map(exact, expr.args))
    if isinstance(expr, expm1 | log1p):
        return sp.exp(args[0]) - 1 if isinstance(expr, expm1) else sp.log(1 + args[0])
    return expr if args == expr.args else expr.func(*args)
