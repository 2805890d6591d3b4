"""The classical orthogonal polynomials, as in the DLMF, chapter 18. Their degree is a whole number from 0 up.

Each derivative is written in the degrees n and n + 1, so that it stays within the domain at n = 0.
"""

from typing import Any

import mpmath
import sympy as sp
from sympy import S, chebyshevt, chebyshevu, cos, hermite, laguerre, legendre

from symgrind.functions.code import special
from symgrind.functions.record import Condition, Formula, Formulas, Function, Recurrence, at_zero, whole


def _degree(n: sp.Expr, u: sp.Expr) -> list[Condition]:
    return [(n, ">="), whole(n)]


def _polynomial(name: str, flint: str, weights: Formulas, slope: Formula, **others: Any) -> Function:
    return Function(
        name,
        2,
        domain=_degree,
        regular=lambda n, u: [(n + 1, ">"), whole(n)],
        cuts=lambda n, u: [],
        flint=flint,
        code=special(f"_of_degree(special.eval_{name.replace('shev', '')}, {{0}}, {{1}})"),
        recurrence=Recurrence(0, weights),
        derivative=lambda n, u: [S.NaN, slope(n, u)],
        **others,
    )


def _at_the_ends(n: sp.Expr, u: sp.Expr) -> list[sp.Expr]:
    return [1 - u, 1 + u]


def _chebyshev(n: sp.Expr, u: sp.Expr) -> list[sp.Expr]:
    return [S.One, -2 * u, S.One]


# fmt: off
RECORDS = (
    _polynomial("legendre", "legendre_p", lambda n, u: [n + 1, -(2 * n + 3) * u, n + 2],
                lambda n, u: (n + 1) * (u * legendre(n, u) - legendre(n + 1, u)) / (1 - u**2), removable=_at_the_ends),
    _polynomial("chebyshevt", "chebyshev_t", _chebyshev,
                lambda n, u: n * (u * chebyshevt(n, u) - chebyshevt(n + 1, u)) / (1 - u**2), removable=_at_the_ends,
                closed_form=lambda n, u: cos(n * u.args[0]) if isinstance(u, cos) else None, mpmath=mpmath.chebyt),
    _polynomial("chebyshevu", "chebyshev_u", _chebyshev,
                lambda n, u: ((n + 2) * u * chebyshevu(n, u) - (n + 1) * chebyshevu(n + 1, u)) / (1 - u**2),
                closed_form=lambda n, u: (chebyshevt(n, u) - u * chebyshevt(n + 1, u)) / (1 - u**2),
                removable=_at_the_ends, mpmath=mpmath.chebyu),
    _polynomial("hermite", "hermite_h", lambda n, u: [2 * (n + 1), -2 * u, S.One],
                lambda n, u: 2 * u * hermite(n, u) - hermite(n + 1, u)),
    _polynomial("laguerre", "laguerre_l", lambda n, u: [n + 1, u - 2 * n - 3, n + 2],
                lambda n, u: ((n + 1) * laguerre(n + 1, u) - (n + 1 - u) * laguerre(n, u)) / u, removable=at_zero,
                mpmath=lambda n, u: mpmath.laguerre(n, 0, u, zeroprec=4 * mpmath.mp.prec)),
)
# fmt: on
