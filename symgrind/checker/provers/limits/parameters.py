"""Signs of expressions in the parameters. A sign that is needed and not known asks for the domain to be split."""

from __future__ import annotations

import sympy as sp

from symgrind.checker.expressions.domain import Domain
from symgrind.checker.numerics.balls import signs_by_balls
from symgrind.checker.numerics.conditions import SIGNS_OF, ZERO, Signs
from symgrind.checker.numerics.trees import INFINITE, NOT_REAL
from symgrind.checker.provers.limits.outcomes import Depends, OutOfReach
from symgrind.checker.provers.sign.forms import sign_factors
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.checker.provers.zero.proof import reduces_to_zero
from symgrind.checker.sampling import may_vanish
from symgrind.model.statements import Relation


class Parameters:
    """A domain that answers questions about signs. Each answer holds at all of its points."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self._known: dict[sp.Expr, Signs] = {}

    def where(self, *conditions: Relation) -> Parameters:
        return Parameters(self.domain.where(*conditions))

    def holds(self, expr: sp.Expr, op: str) -> bool:
        """Whether `expr op 0`, throughout or nowhere. Raises Depends if it is neither."""
        signs = self.signs(expr)
        if signs <= SIGNS_OF[op] or not signs & SIGNS_OF[op]:
            return signs <= SIGNS_OF[op]
        culprit = self._culprit(expr, op in ("=", "!="))
        raise Depends(culprit, self.signs(culprit))

    def shows(self, expr: sp.Expr, op: str) -> bool:
        """Whether `expr op 0` is known to hold throughout."""
        return self.signs(expr) <= SIGNS_OF[op]

    def sign(self, expr: sp.Expr) -> int:
        return 1 if self.holds(expr, ">") else -1 if self.holds(expr, "<") else 0

    def signs(self, expr: sp.Expr) -> Signs:
        """The signs that `expr` may take. A constant has just one."""
        if expr.is_Rational or expr in INFINITE:
            return Signs((int(sp.sign(expr)),))
        if expr not in self._known:
            if expr.has(*NOT_REAL) or not (expr.free_symbols or signs_by_balls(expr, {}, (64,))):
                raise OutOfReach(f"{expr} is not a real number")
            domain = self.domain.including(expr.free_symbols)
            signs = quick_signs(expr, domain)
            if (
                len(signs) > 1
                and 0 in signs
                and expr.args
                and may_vanish(expr, domain)
                and reduces_to_zero(expr, domain)
            ):
                signs = ZERO
            if len(signs) > 1 and not expr.free_symbols:
                raise OutOfReach(f"the sign of {expr} is not known")
            self._known[expr] = signs
        return self._known[expr]

    def _culprit(self, expr: sp.Expr, only_zeros: bool) -> sp.Expr:
        """The simplest factor whose sign is open."""
        top, bottom = sp.fraction(sp.together(expr)) if expr.is_Add else (expr, sp.S.One)
        if bottom.free_symbols and len(self.signs(bottom)) == 1 and len(self.signs(top)) > 1:
            expr = top
        for factor, _ in sign_factors(expr, self.domain.spans):
            part = (
                factor.args[0] if isinstance(factor, sp.Abs) or (factor.is_Pow and factor.exp.is_Rational) else factor
            )
            if len(signs := self.signs(part)) > 1 and (0 in signs or not only_zeros):
                return part if part == factor else self._culprit(part, only_zeros)
        return expr
