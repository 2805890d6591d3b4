"""The Airy functions and their derivatives. The expansions are those of the DLMF, section 9.7."""

from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath
import sympy as sp
from sympy import Rational, cos, exp, oo, pi, sqrt

from symgrind.functions.code import Code, Scaled, special
from symgrind.functions.record import Function, throughout


def _expansions(kind: int, order: int) -> dict[Any, Callable[..., sp.Expr]]:
    """Of Ai for the kind -1 and of Bi for 1; `order` is 1 for the derivative."""
    power, first = Rational(2 * order - 1, 4), Rational(-7 if order else 5, 72)
    size = sp.S.One if kind > 0 else Rational((-1) ** order, 2)

    def growing(u: sp.Expr, rest: sp.Expr) -> sp.Expr:
        zeta = 2 * u ** Rational(3, 2) / 3
        return size * u**power * exp(kind * zeta) / sqrt(pi) * (1 + kind * first / zeta + rest / zeta**2)

    def waving(u: sp.Expr, rest: sp.Expr) -> sp.Expr:
        zeta = 2 * (-u) ** Rational(3, 2) / 3
        return (-u) ** power / sqrt(pi) * (cos(zeta + kind * pi / 4 - order * pi / 2) + rest / zeta)

    return {oo: growing, -oo: waving}


def _code(function: type, index: int) -> Code:
    """SciPy and MATLAB count Ai, Ai', Bi and Bi' from 0."""

    def growth(u: sp.Expr) -> sp.Expr:
        return exp((1 if index > 1 else -1) * 2 * u ** Rational(3, 2) / 3)

    code = special(f"special.airye({{0}})[{index}]", f"real(airy({index}, {{0}}, 1))")
    scaled = Scaled(lambda u: function(u) / growth(u), lambda g, u: growth(u) * g(u), code)
    return special(f"special.airy({{0}})[{index}]", f"real(airy({index}, {{0}}))", scaled=scaled)


# fmt: off
RECORDS = (
    Function("airyai", flint="airy_ai", monotone=throughout(-1, oo, None, 0), expansions=_expansions(-1, 0),
             image=(-Rational(42, 100), Rational(54, 100)), code=_code(sp.airyai, 0)),
    Function("airybi", flint="airy_bi", monotone=throughout(-2, oo, None, oo), expansions=_expansions(1, 0),
             code=_code(sp.airybi, 2)),
    Function("airyaiprime", flint=lambda u: u.airy_ai(derivative=1), mpmath=partial(mpmath.airyai, derivative=1),
             monotone=throughout(0, oo, None, 0), expansions=_expansions(-1, 1), code=_code(sp.airyaiprime, 1)),
    Function("airybiprime", flint=lambda u: u.airy_bi(derivative=1), mpmath=partial(mpmath.airybi, derivative=1),
             monotone=throughout(0, oo, None, oo), expansions=_expansions(1, 1), code=_code(sp.airybiprime, 3),
             closed_form=lambda u: (1 / pi + sp.airyaiprime(u) * sp.airybi(u)) / sp.airyai(u)),  # the Wronskian
)
# fmt: on
