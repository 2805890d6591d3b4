"""What can come of working out one limit, integral, sum or product."""

from dataclasses import dataclass

import sympy as sp


@dataclass(frozen=True)
class Value:
    """A closed form that is proved to hold at every point of the domain."""

    expr: sp.Expr  # may be oo or -oo
    how: str
    cross_check: str = ""  # what mpmath confirmed
    antiderivative: sp.Expr | None = None


class NoClosedForm(Exception):
    """There is no value to give."""


class OutOfReach(NoClosedForm):
    """These methods cannot tell. The argument is the reason."""


class NotReal(OutOfReach):
    """The function has no real value on a whole stretch where one is needed."""


class Converges(OutOfReach):
    """It exists at every point of the domain, but no closed form was found."""


class Nonexistent(NoClosedForm):
    """Shown not to exist, even as oo or -oo, at any point of the domain. The argument is the reason."""


class Divergent(Nonexistent):
    """Shown to have no finite value. It may be infinite."""


class Depends(NoClosedForm):
    """The outcome turns on the sign of `expr`, for which the domain leaves more than one of `signs` open."""

    def __init__(self, expr: sp.Expr, signs: frozenset[int]) -> None:
        super().__init__(f"it depends on the sign of {expr}")
        self.expr, self.signs = expr, signs
