"""All that symgrind knows of one real function. Readers, provers and evaluators take it from here.

A field that speaks of the function's arguments is a Python function of them, and returns SymPy formulas. A *condition*
is a pair `(u, op)`, which says `u op 0`. `tests/functions/test_records.py` holds every field against mpmath.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import mpmath
import sympy as sp

from symgrind.functions.code import Code

Condition = tuple[sp.Expr, str]
Formula = Callable[..., sp.Expr]
Formulas = Callable[..., list[sp.Expr]]
Conditions = Callable[..., list[Condition]]
REACH = 50  # an expansion holds within 1/REACH of its point, or beyond REACH*(1 + the squares of the parameters)


def _none(*args: Any) -> list[Any]:
    return []


class Branches(NamedTuple):
    """The formula for each sign of `switch`."""

    switch: sp.Expr
    below: sp.Expr
    at: sp.Expr
    above: sp.Expr

    def where(self, sign: int) -> sp.Expr:
        return self[2 + sign]


class Monotone(NamedTuple):
    """From `low` to `high` the function is strictly monotone, with the limits `first` and `last` there.

    A limit that is None is the function's own value.
    """

    low: Any
    high: Any
    first: Any = None
    last: Any = None


class Asymptotic(NamedTuple):
    """For large u the function is `offset + scale*S`, where S has the asymptotic series Σ coefficient(k)/u**k.

    `coefficient` takes k and the parameters. After three terms, S is off by at most (1 + 2|c₃| + 2|c₄|)/|u|³.
    """

    offset: Formula
    scale: Formula
    coefficient: Formula
    ends: tuple[sp.Expr, ...] = (sp.oo,)


class Recurrence(NamedTuple):
    """With n the argument at `place`: Σ weights[j]*f(n + j) = rest.

    A `wronskian` gives f(n) from f(n - 1) alone, with the help of another solution of the recurrence.
    """

    place: int
    weights: Formulas
    rest: Formula = lambda *args: sp.S.Zero
    wronskian: Formula | None = None


class Reflection(NamedTuple):
    """With u the argument at `place`: a formula for f(u) in f(centre - u), wherever both are real. It may be None."""

    place: int
    centre: int
    formula: Formula


@dataclass(frozen=True, eq=False)
class Function:
    """A function of real arguments. One of them is its *variable*, and the others are its *parameters*."""

    name: str  # SymPy's
    arity: int | None = 1  # None for two or more
    aliases: tuple[str, ...] = ()  # other spellings in plain text
    variable: int = -1

    # Where it is real. It has no value outside `domain`, nor where one of `poles` is 0, -1, -2, ...
    domain: Conditions = _none
    poles: Formulas = _none
    regular: Conditions | None = None  # enough for it to be continuous but for its jumps, if `domain` is not

    # Where its formula changes.
    branches: Callable[..., Branches] | None = None
    seamless: bool = False  # whether the outer branches hold where the switch is 0, too
    jumps: Formulas = _none  # it may jump at the zeros of these
    one_sided: bool = False  # whether its value at a jump is its limit from one side
    steps: bool = False  # it has whole values, and never falls

    # What it is. A `definition` holds on all of the domain, and serves every method that the other fields do not.
    definition: Formula | None = None
    derivative: Formulas | None = None  # by each argument, away from kinks and jumps; by default SymPy's
    removable: Formulas = _none  # at the zeros of these it is smooth, but the formulas for its derivatives fail
    parity: int = 0  # 1 if even in its variable, -1 if odd
    recurrence: Recurrence | None = None
    reflections: Sequence[Reflection] = ()
    multiplication: Formula | None = None  # takes k first: f(u) in f(u/k), f((u + 1)/k), ..., or None
    closed_form: Formula | None = None  # for some arguments, a formula in simpler functions; else None
    inverse: Formula | None = None  # the only value of the variable at which it can have this value
    is_integral: bool = False  # whether its derivative is of a simpler kind, as those of log and erf are
    inert: bool = False  # whether SymPy's automatic rewriting of it is unsound, and so kept away from it

    # Bounds.
    monotone: Callable[..., Sequence[Monotone]] = _none  # takes the parameters, as exact numbers
    image: tuple[Any, Any] | None = None  # closed bounds on all of its values
    sign_of: Formula | None = None  # something with the same sign
    asymptotic: Asymptotic | None = None
    # Near a point of the variable. Each takes the arguments, and a remainder that lies between -1 and 1.
    expansions: Mapping[Any, Callable[..., sp.Expr | None]] = field(default_factory=dict)

    # Numbers.
    flint: str | Callable[..., Any] | None = None  # a method of FLINT's balls: on the variable, with the parameters
    cuts: Formulas | None = None  # it is analytic where none of these is real and ≤ 0; by default those of `domain`
    mpmath: Callable[..., Any] | None = None  # by default mpmath's function of this name
    code: Code | None = None  # in doubles; by default it is computed by its `definition`, or else by its `branches`

    @property
    def sympy(self) -> type:
        return getattr(sp, self.name)

    def parameters(self, args: Sequence[Any]) -> list[Any]:
        return [arg for place, arg in enumerate(args) if place != self.variable % len(args)]

    def with_variable(self, args: Sequence[Any], value: Any) -> list[Any]:
        return [value if place == self.variable % len(args) else arg for place, arg in enumerate(args)]

    def continuity(self, *args: sp.Expr) -> list[Condition]:
        """Enough for it to be continuous. It is analytic too where they hold strictly, and no switch is 0."""
        real = self.regular(*args) if self.regular else [*self.domain(*args), *((u, ">") for u in self.poles(*args))]
        return [*real, *((jump, "!=") for jump in self.jumps(*args))]

    def branch_cuts(self, *args: sp.Expr) -> list[sp.Expr]:
        return self.cuts(*args) if self.cuts else [u for u, op in self.domain(*args) if op != "!="]

    def by_mpmath(self, *values: Any) -> Any:
        return (self.mpmath or getattr(mpmath, self.name.lower()))(*values)

    def expansion(self, point: sp.Expr, *args: sp.Expr) -> sp.Expr | None:
        """The function near a point of its variable. The last of `args` is the remainder."""
        *own, remainder = args
        if self.asymptotic and point in self.asymptotic.ends:
            offset, scale, coefficient, _ = self.asymptotic
            u, c = own[self.variable], [coefficient(k, *self.parameters(own)) for k in range(5)]
            rest = remainder * (1 + 2 * abs(c[3]) + 2 * abs(c[4]))
            return offset(*own) + scale(*own) * (c[0] + c[1] / u + c[2] / u**2 + rest / u**3)
        return self.expansions[point](*args) if point in self.expansions else None


def positive(*args: sp.Expr) -> list[Condition]:
    return [(args[-1], ">")]


def nonzero(*args: sp.Expr) -> list[Condition]:
    return [(args[-1], "!=")]


def whole(n: sp.Expr) -> Condition:
    """Balls can confirm this, as they cannot that sin(πn) is 0."""
    return n - sp.floor(n, evaluate=bool(n.is_Rational or n.is_integer)), "="


def at_zero(*args: sp.Expr) -> list[sp.Expr]:
    return [args[-1]]


def itself(u: sp.Expr) -> sp.Expr:
    return u


def throughout(*ends: Any) -> Callable[..., Sequence[Monotone]]:
    """Monotone on one range, whatever the parameters."""
    return lambda *parameters: (Monotone(*ends),)
