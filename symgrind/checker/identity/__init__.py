"""The exact zero test.

Each radical, exponential, logarithm and angle becomes a generator, denominators are cleared, and the numerator is
reduced by the generators' relations. A factor whose sign the domain does not fix is tried with both signs.
The argument holds wherever no auxiliary denominator is zero, and extends to those points by continuity;
the points where the expression may jump, and the lone points of the domain, are proved on their own.
"""

from __future__ import annotations

import sympy as sp

from symgrind.checker import bounds
from symgrind.checker.ball_functions import SIGNS_OF, NoValue
from symgrind.checker.balls import balls, enclose, precision
from symgrind.checker.domain import Domain
from symgrind.checker.guards import evaluated, guards
from symgrind.checker.identity.edges import Edges
from symgrind.checker.identity.field import Field, Orders, Refined, Vacuous
from symgrind.checker.identity.ratios import ZERO, Unprovable
from symgrind.checker.identity.residue import vanishes
from symgrind.checker.identity.translation import Translation
from symgrind.checker.sampling import ordinary_points
from symgrind.checker.setting import linear_solution
from symgrind.model.statements import Relation
from symgrind.model.substitution import put

Case = dict[sp.Expr, int]
_MAX_ATTEMPTS = 300
_MAX_SLICES = 3


def is_zero(expr: sp.Expr, domain: Domain) -> bool:
    """Whether `expr` is proved to be 0 wherever it is defined on the domain. False means only: not proved."""
    return _is_zero(expr, domain, _MAX_SLICES)


def _is_zero(expr: sp.Expr, domain: Domain, slices: int) -> bool:
    if evaluated(expr) == 0:
        return True
    proof = _Proof(expr, domain.including(expr.free_symbols).where(*guards(expr)))
    try:
        return proof.holds({}) and all(proof.holds_at_zeros(u, slices) for u in (*proof.jumps, *proof.edges.lone()))
    except Unprovable:
        return False


class _SignUnknown(Exception):
    pass


class _Proof:
    def __init__(self, expr: sp.Expr, domain: Domain) -> None:
        # SymPy turns sqrt(u**2*v) into Abs(u)*sqrt(v), which loses the points u = 0. So slices are cut as written.
        self.written, self.expr, self.domain = expr, evaluated(expr), domain
        self.orders: Orders = {}
        self.signs: dict[sp.Expr, int | None] = {}
        self.jumps: dict[sp.Expr, None] = {}
        self.edges = Edges()
        self.attempts = 0
        self.plausible = False

    def holds(self, case: Case) -> bool:
        if case and self._is_impossible(case):
            return True
        while True:
            self.attempts += 1
            if self.attempts > _MAX_ATTEMPTS:
                raise Unprovable
            try:
                return self._vanishes(case) or self._is_empty(case)
            except Refined:
                continue
            except _SignUnknown as unknown:
                self._stop_if_false()
                return all(self.holds({**case, unknown.args[0]: sign}) for sign in (1, -1))

    def holds_at_zeros(self, u: sp.Expr, slices: int) -> bool:
        if self.domain.excludes_zero(u) or bounds.sign(u, self.domain) in ("<", ">"):
            return True
        return self._holds_on_slice(u, slices) or bounds.sign(u, self.domain, thorough=True) in ("<", ">")

    def _holds_on_slice(self, u: sp.Expr, slices: int) -> bool:
        for symbol in sorted(u.free_symbols, key=str) if slices else ():
            found = linear_solution(u, symbol)
            if found and bounds.sign(found[1], self.domain) in ("<", ">"):
                on_slice = put(self.written, {symbol: found[0]})
                conditions = [c.map(lambda e: put(e, {symbol: found[0]})) for c in self.domain.conditions]  # noqa: B023
                if on_slice.has(sp.zoo, sp.nan):
                    return not on_slice.has(sp.Piecewise)  # another piece may be defined
                there = Domain.of((), conditions)
                return any(map(_is_broken, there.constraints)) or _is_zero(on_slice, there, slices - 1)
        return False

    def _translation(self, case: Case, orders: Orders) -> Translation:
        def sign_of(factor: sp.Expr) -> int:
            if factor not in self.signs:
                self.signs[factor] = _direction(bounds.sign(factor, self.domain))
            if sign := case.get(factor) or self.signs[factor]:
                return sign
            raise _SignUnknown(factor)

        return Translation(Field(orders, sign_of))

    def _vanishes(self, case: Case) -> bool:
        translation = self._translation(case, self.orders)
        try:
            ratio = translation(self.expr)
        except Vacuous as vacuous:
            if vacuous.edge:
                self.edges.add(vacuous.edge, translation.field, case)
            ratio = ZERO
        self.jumps.update(dict.fromkeys(translation.jumps))
        if translation.field.vanishes(ratio):
            return True
        self._stop_if_false()
        region = self.domain.where(*_as_conditions(case))
        return vanishes(ratio, translation, lambda margin: bounds.sign(margin, region, thorough=True) == ">")

    def _stop_if_false(self) -> None:
        """Before the slower arguments, look at one point."""
        for point in () if self.plausible else ordinary_points(self.domain, 1):
            try:
                with precision(128):
                    if not enclose(self.expr, balls(point)).contains(0):
                        raise Unprovable
            except NoValue:
                pass
        self.plausible = True

    def _is_impossible(self, case: Case) -> bool:
        """Whether the signs of this case give a constraint the wrong sign."""
        symbols = set().union(*(factor.free_symbols for factor in case))
        for constraint in self.domain.constraints:
            if constraint.op in (">", ">=") and constraint.lhs.free_symbols & symbols:
                for orders in ({}, dict(self.orders)):
                    try:
                        translation = self._translation(case, orders)
                        if translation.field.sign(edge := translation(constraint.lhs)) < 0:
                            self.jumps.update(dict.fromkeys(translation.jumps))
                            if constraint.op == ">=" and not self.domain.excludes_zero(constraint.lhs):
                                self.edges.add(edge, translation.field, case)
                            return True
                    except (Refined, Vacuous, Unprovable, _SignUnknown):
                        continue
        return False

    def _is_empty(self, case: Case) -> bool:
        """Whether, with more effort, a factor turns out to have the other sign, given the signs before it."""
        earlier: Case = {}
        for factor, sign in case.items():
            found = _direction(bounds.sign(factor, self.domain.where(*_as_conditions(earlier)), thorough=True))
            if found and not earlier:
                self.signs[factor] = found
            if found == -sign:
                self.edges.one_signed.add(factor)
                return True
            earlier |= {} if found else {factor: sign}
        return False


def _is_broken(constraint: Relation) -> bool:
    """Whether it is a false statement about a constant."""
    value = constraint.lhs
    return bool(value.is_Rational and sp.sign(value) not in SIGNS_OF[constraint.op])


def _direction(sign: str | None) -> int | None:
    return None if sign is None else 1 if ">" in sign else -1


def _as_conditions(case: Case) -> list[Relation]:
    return [Relation(sign * factor, ">=", sp.S.Zero) for factor, sign in case.items()]
