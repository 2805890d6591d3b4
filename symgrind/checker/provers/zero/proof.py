"""The exact zero test, by a structure theorem in the manner of Risch (1979).

Each radical, exponential, logarithm and angle becomes a generator, denominators are cleared, and the numerator is
reduced by the generators' relations. So sqrt(1 + x)**3 - (1 + x)*sqrt(1 + x) becomes r³ - (1 + x)r with r² = 1 + x.
A factor whose sign the domain does not fix is tried with both signs. The argument holds wherever no auxiliary
denominator is zero, and extends to those points by continuity; the points where the expression may jump, and the lone
points of the domain, are proved on their own, as *slices*.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import sympy as sp

from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.domain import Domain, linear_solution
from symgrind.checker.expressions.evaluation import inserted, rewritten
from symgrind.checker.numerics.conditions import POSITIVE, SIGNS_OF, Signs
from symgrind.checker.numerics.evaluator import slots, template
from symgrind.checker.numerics.trees import calls_in
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.checker.provers.zero.edges import Edges
from symgrind.checker.provers.zero.field import Field, Orders, Refined, Vacuous
from symgrind.checker.provers.zero.ratios import NIL, Unprovable
from symgrind.checker.provers.zero.residue import vanishes
from symgrind.checker.provers.zero.translation import Translation
from symgrind.checker.sampling import may_vanish
from symgrind.functions import Function
from symgrind.model.statements import Relation

SignProver = Callable[[sp.Expr, Domain], Signs]
Case = dict[sp.Expr, int]
_MAX_ATTEMPTS = 300


def reduces_to_zero(expr: sp.Expr, domain: Domain, careful: SignProver = quick_signs, slices: int = 3) -> bool:
    """Whether `expr` is proved to be 0 wherever it is defined on the domain. False means only: not proved.

    `careful` is asked for a sign where the quick way fails. Slices are cut within slices to the depth `slices`.
    """
    if rewritten(expr) == 0:
        return True
    domain = domain.including(expr.free_symbols).where(*guards(expr))

    def is_proved(identities: bool) -> bool:
        proof = _Proof(expr, domain, careful, identities)
        try:
            return proof.holds({}) and all(proof.holds_at_zeros(u, slices) for u in (*proof.jumps, *proof.edges.lone()))
        except Unprovable:
            return False

    return is_proved(False) or (_may_use_identities(rewritten(expr), domain) and is_proved(True))


def _may_use_identities(expr: sp.Expr, domain: Domain) -> bool:
    """They hold at the poles of gamma only as limits, and binomial(-n, n) is not its limit at n = 1."""
    calls = list(calls_in(expr))
    needs = (
        need for call, record in calls if record.definition and record.regular for need in record.regular(*call.args)
    )
    return (
        (expr.has(sp.Catalan) or any(_has_identities(*call) for call in calls))
        and all(quick_signs(u, domain) <= SIGNS_OF[op] for u, op in needs)
        and may_vanish(expr, domain)
    )


def _has_identities(call: sp.Expr, record: Function) -> bool:
    if record.closed_form or record.reflections:
        return True
    inner = calls_in(template(record.definition, slots(call.args))) if record.definition else ()
    return any(_has_identities(*other) for other in inner)


class _SignUnknown(Exception):
    pass


class _Proof:
    def __init__(self, expr: sp.Expr, domain: Domain, careful: SignProver, identities: bool) -> None:
        self.careful, self.identities = careful, identities
        self.written, self.expr, self.domain = expr, rewritten(expr), domain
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
        if self.domain.excludes_zero(u) or 0 not in quick_signs(u, self.domain):
            return True
        return self._holds_on_slice(u, slices) or 0 not in self.careful(u, self.domain)

    def _holds_on_slice(self, u: sp.Expr, slices: int) -> bool:
        for symbol in sorted(u.free_symbols, key=str) if slices else ():
            found = linear_solution(u, symbol)
            if found and 0 not in quick_signs(found[1], self.domain):
                on_slice = inserted(self.written, {symbol: found[0]})
                conditions = [c.map(partial(inserted, values={symbol: found[0]})) for c in self.domain.conditions]
                there = Domain.of((), (*conditions, *guards(on_slice)))
                return any(map(_is_broken, there.constraints)) or reduces_to_zero(
                    on_slice, there, self.careful, slices - 1
                )
        return False

    def _translation(self, case: Case, orders: Orders) -> Translation:
        def sign_of(factor: sp.Expr) -> int:
            if factor not in self.signs:
                self.signs[factor] = _direction(quick_signs(factor, self.domain))
            if sign := case.get(factor) or self.signs[factor]:
                return sign
            raise _SignUnknown(factor)

        return Translation(Field(orders, sign_of), self.identities)

    def _vanishes(self, case: Case) -> bool:
        translation = self._translation(case, self.orders)
        try:
            ratio = translation(self.expr)
        except Vacuous as vacuous:
            if vacuous.edge:
                self.edges.add(vacuous.edge, translation.field, case)
            ratio = NIL
        self.jumps.update(dict.fromkeys(translation.jumps))
        if translation.field.vanishes(ratio):
            return True
        self._stop_if_false()
        region = self.domain.where(*_as_conditions(case))
        return vanishes(ratio, translation, lambda margin: self.careful(margin, region) == POSITIVE)

    def _stop_if_false(self) -> None:
        """Before the slower arguments, look at one point."""
        if not (self.plausible or may_vanish(self.expr, self.domain)):
            raise Unprovable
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
            found = _direction(self.careful(factor, self.domain.where(*_as_conditions(earlier))))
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


def _direction(signs: Signs) -> int | None:
    return 1 if -1 not in signs else -1 if 1 not in signs else None


def _as_conditions(case: Case) -> list[Relation]:
    return [Relation(sign * factor, ">=", sp.S.Zero) for factor, sign in case.items()]
