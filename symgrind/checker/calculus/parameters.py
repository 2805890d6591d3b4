"""Signs of expressions in the parameters. A sign that is needed and not known asks for the domain to be split."""

from __future__ import annotations

import sympy as sp

from symgrind.checker import bounds
from symgrind.checker.ball_functions import SIGNS_OF, NoValue, Unsure
from symgrind.checker.balls import balls, enclose, precision
from symgrind.checker.calculus.outcomes import Depends, OutOfReach
from symgrind.checker.domain import Domain
from symgrind.checker.identity import is_zero
from symgrind.checker.sampling import ordinary_points
from symgrind.model.statements import Relation

SIGNS = {op: frozenset(signs) for op, signs in SIGNS_OF.items()}
_ANY = frozenset({-1, 0, 1})


class Parameters:
    """A domain that answers questions about signs. Each answer holds at all of its points."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self._known: dict[sp.Expr, frozenset[int]] = {}

    def where(self, *conditions: Relation) -> Parameters:
        return Parameters(self.domain.where(*conditions))

    def holds(self, expr: sp.Expr, op: str) -> bool:
        """Whether `expr op 0`, throughout or nowhere. Raises Depends if it is neither."""
        signs = self.signs(expr)
        if signs <= SIGNS[op] or not signs & SIGNS[op]:
            return signs <= SIGNS[op]
        culprit = self._culprit(expr, op in ("=", "!="))
        raise Depends(culprit, self.signs(culprit))

    def shows(self, expr: sp.Expr, op: str) -> bool:
        """Whether `expr op 0` is known to hold throughout."""
        return self.signs(expr) <= SIGNS[op]

    def sign(self, expr: sp.Expr) -> int:
        return 1 if self.holds(expr, ">") else -1 if self.holds(expr, "<") else 0

    def signs(self, expr: sp.Expr) -> frozenset[int]:
        """The signs that `expr` may take."""
        if expr.is_Rational or expr in (sp.oo, -sp.oo):
            return frozenset({int(sp.sign(expr))})
        if expr not in self._known:
            if expr.has(sp.nan, sp.zoo, sp.I, sp.oo, -sp.oo):
                raise OutOfReach(f"{expr} is not a real number")
            self._known[expr] = self._in_parameters(expr) if expr.free_symbols else frozenset({_of_constant(expr)})
        return self._known[expr]

    def _in_parameters(self, expr: sp.Expr) -> frozenset[int]:
        signs = _ANY
        if expr.is_Mul:
            signs = frozenset({1})
            for factor in expr.args:
                signs = frozenset(a * b for a in signs for b in self.signs(factor))
        elif expr.is_Pow and expr.exp.is_Rational:
            power = expr.exp
            signs = frozenset(s ** abs(power.p) if power.is_Integer else abs(s) for s in self.signs(expr.base))
            signs -= {0} if power < 0 else set()
        elif (simpler := _same_sign(expr)) != expr:
            signs = self.signs(simpler)
        for fact in self.domain.constraints:
            if fact.lhs.free_symbols == expr.free_symbols and (ratio := _ratio(expr, fact.lhs)):
                signs &= {ratio * s for s in SIGNS[fact.op]}
        domain = self.domain.including(expr.free_symbols)
        if len(signs) > 1 and (op := bounds.sign(expr, domain)):
            signs &= SIGNS[op]
        if len(signs) > 1 and 0 in signs and expr.args and may_vanish(expr, domain) and is_zero(expr, domain):
            return SIGNS["="]
        if not signs:
            raise OutOfReach("no values meet all the conditions")
        return signs

    def _culprit(self, expr: sp.Expr, only_zeros: bool) -> sp.Expr:
        """The simplest part whose sign is open."""
        parts = expr.args if expr.is_Mul else [expr.base if expr.is_Pow and expr.exp.is_Rational else _same_sign(expr)]
        for part in parts:
            signs = self.signs(part)
            if part != expr and len(signs) > 1 and (0 in signs or not only_zeros):
                return self._culprit(part, only_zeros)
        return expr


def may_vanish(expr: sp.Expr, domain: Domain) -> bool:
    """A quick look at one point, which saves an attempt to prove a false identity."""
    for point in ordinary_points(domain.including(expr.free_symbols), 1):
        try:
            with precision(128):
                return bool(enclose(expr, balls(point)).contains(0))
        except NoValue:
            break
    return True


def _ratio(expr: sp.Expr, other: sp.Expr) -> int:
    """1 or -1 if `expr` is a positive or negative multiple of `other`, else 0."""
    mine, theirs = expr.as_content_primitive()[1], other.as_content_primitive()[1]
    return 1 if mine == theirs else -1 if mine == -theirs else 0


def _same_sign(expr: sp.Expr) -> sp.Expr:
    """An expression with the same sign, in factors where there are any."""
    if isinstance(expr, sp.log):
        return expr.args[0] - 1
    logs = [term.as_coeff_Mul() for term in sp.Add.make_args(expr)]
    if len(logs) == 2 and logs[0][0] == -logs[1][0] and all(isinstance(part, sp.log) for _, part in logs):
        return sp.Add(*(sp.sign(share) * part.args[0] for share, part in logs))
    if isinstance(expr, sp.sign | sp.atan | sp.sinh | sp.tanh | sp.asinh | sp.erf):
        return expr.args[0]
    if expr.is_Add and sp.count_ops(expr) < 40 and expr.is_rational_function():
        factored = sp.factor(expr)
        if not (factored.is_Mul and len(factored.args) == 2 and factored.args[0].is_Number and factored.args[1].is_Add):
            return expr if factored.is_Add else factored
    return expr


def _of_constant(expr: sp.Expr) -> int:
    for bits in (64, 256, 4096):
        try:
            with precision(bits):
                value = enclose(expr, {})
            if value > 0 or value < 0 or value.is_zero():
                return 1 if value > 0 else -1 if value < 0 else 0
        except Unsure:
            pass
        except NoValue:
            break
        if bits == 256 and is_zero(expr, Domain()):
            return 0
    raise OutOfReach(f"the sign of {expr} is not known")
