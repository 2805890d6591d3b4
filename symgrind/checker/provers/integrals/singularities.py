"""A range cut at every pole, kink, jump and branch point, so that one analytic formula holds on each open piece."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import pairwise

import sympy as sp
from flint import acb

from symgrind.checker.expressions.definedness import own_smoothness, settled
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.expressions.rewriting import applied, instance, rebuilt
from symgrind.checker.numerics.balls import enclose
from symgrind.checker.numerics.complex_balls import continued
from symgrind.checker.numerics.conditions import SIGNS_OF, NoValue
from symgrind.checker.numerics.spans import near
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.limits.outcomes import Depends, NotReal, OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.thorough import careful_signs
from symgrind.functions import record_of
from symgrind.model.statements import Relation
from symgrind.model.substitution import rebuilt_as_written
from symgrind.notation.plain import to_text

_MAX_SEGMENTS = 200
_CELLS = 257
_LIKELY = (*map(sp.Integer, (0, 1, -1, 2, -2)), *(sp.pi * k / 4 for k in range(-8, 9) if k))


def orientation(low: sp.Expr, high: sp.Expr, given: Parameters) -> int:
    if low in INFINITE or high in INFINITE:
        return 0 if low == high else 1 if low == -sp.oo or high == sp.oo else -1
    return given.sign(high - low)


class _Cut(Exception):
    """The argument is a point inside the segment at which something may change."""


class Segment:
    """The open range of `variable` from `low` to `high`, where low < high."""

    def __init__(self, variable: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Parameters) -> None:
        self.variable, self.low, self.high, self.given = variable, low, high, given
        self.inside = given.where(Relation(variable, ">", low), Relation(variable, "<", high))
        if low in INFINITE:
            self.middle = sp.S.Zero if high in INFINITE else high - 1
        else:
            self.middle = low + 1 if high in INFINITE else (low + high) / 2

    def analytic(self, expr: sp.Expr) -> list[tuple[Segment, sp.Expr]]:
        """The parts of this segment in order, each with an analytic formula that equals `expr` on it."""
        found, waiting = [], [self]
        while waiting:
            part = waiting.pop()
            try:
                found.append((part, part._formula(expr)))
            except _Cut as cut:
                ends = ((cut.args[0], part.high), (part.low, cut.args[0]))
                waiting += [Segment(self.variable, low, high, self.given) for low, high in ends]
            if len(found) + len(waiting) > _MAX_SEGMENTS:
                raise OutOfReach("the function has too many singular points")
        return found

    def _formula(self, expr: sp.Expr) -> sp.Expr:
        if not expr.args or not expr.has(self.variable):
            return rewritten(expr)
        if isinstance(expr, sp.Piecewise):
            return self._formula(self._real(settled(expr, lambda part: self._sign(self._formula(part)))))
        args, record = [self._formula(arg) for arg in expr.args], record_of(expr)
        node = rebuilt_as_written(expr, args)
        if record and record.branches:
            return self._formula(self._real(settled(node, lambda switch: self._sign(self._formula(switch)))))
        if record and record.inert and record.definition:
            return self._formula(instance(record.definition, args))
        if record and record.steps:
            return self._floor(*args)
        if (habits := own_smoothness(node)) is None:
            raise OutOfReach(f"the singular points of {type(expr).__name__} are not known here")
        for u, op in habits.analytic if node.has(self.variable) else ():
            self._real(u if self._meets(u, op) else None)
        formula = rebuilt(expr, args)
        # SymPy writes sqrt(u**2) as Abs(u).
        kinks = [kink for kink in formula.atoms(sp.Abs) if kink.has(self.variable)]
        return formula.xreplace({kink: self._formula(kink) for kink in kinks})

    def _real(self, formula: sp.Expr | None) -> sp.Expr:
        if formula is None:
            raise NotReal(f"the function is not real from {to_text(self.low)} to {to_text(self.high)}")
        return formula

    def _floor(self, u: sp.Expr) -> sp.Expr:
        step = applied("floor", substituted(u, {self.variable: self.middle}))
        if not step.is_Integer or self._sign(u - step) < 0 or self._sign(u - step - 1) >= 0:
            raise OutOfReach("the steps of a function cannot be placed")
        return step

    def _sign(self, u: sp.Expr) -> int:
        return 1 if self._meets(u, ">") else -1 if self._meets(u, "<") else 0

    def _meets(self, u: sp.Expr, op: str) -> bool:
        """Whether `u op 0`, for a continuous `u`. It has one sign throughout, or else the segment is cut."""
        if not u.has(self.variable):
            return self.given.holds(u, op)
        if len(signs := self.inside.signs(u)) == 1 or signs == SIGNS_OF[op]:
            return signs <= SIGNS_OF[op]
        self._exclude(u, sp.S.Zero)
        return op == "!=" or self.given.holds(substituted(u, {self.variable: self.middle}), op)

    def _exclude(self, u: sp.Expr, level: sp.Expr) -> None:
        """Show that `u` never takes this value inside, or cut where it may."""
        x, given = self.variable, self.given
        if u == x:
            if self._is_inside(level):
                raise _Cut(level)
            return
        if self.inside.shows(u - level, "!="):
            return
        constant, moving = u.as_independent(x, as_Add=u.is_Add)
        if u.is_Add and constant != 0:
            steps = [(moving, level - constant)] if not moving.is_Add else None
        elif u.is_Mul and constant != 1:
            if not given.holds(constant, "!="):
                raise OutOfReach("a factor is zero throughout")
            steps = [(moving, level / constant)]
        else:
            steps = self._preimages(u, level)
        if steps is None:
            self._exclude_zeros(u - level)
        for inner, value in steps or ():
            self._exclude(inner, value)

    def _preimages(self, u: sp.Expr, level: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]] | None:
        """Parts and values, one of which must meet for `u` to be at this level."""
        x, given = self.variable, self.given
        if u.is_Mul:
            return [(factor, level) for factor in u.args] if level == 0 else None
        if u.is_Pow and not u.exp.has(x):
            if given.holds(level, "="):
                return [] if u.exp.is_negative else [(u.base, sp.S.Zero)]
            if not u.exp.is_odd and given.holds(level, "<"):
                return [] if u.exp.is_even or not u.exp.is_integer else None
            root = (given.sign(level) * level) ** (1 / u.exp)
            return [(u.base, root), (u.base, -root)] if given.holds(u.exp, "!=") else None
        if isinstance(u, sp.exp):
            return [(u.args[0], sp.log(level))] if given.holds(level, ">") else []
        if (record := record_of(u)) and record.inverse:
            return [(u.args[0], record.inverse(level))]
        if isinstance(u, sp.sin | sp.cos | sp.tan) and level.is_number:
            return self._angles(u, level)
        return None

    def _angles(self, wave: sp.Expr, level: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]] | None:
        angle = wave.args[0]
        if isinstance(wave, sp.tan):
            firsts = [sp.atan(level), sp.atan(level) + sp.pi]
        elif self.given.holds(level**2 - 1, ">"):
            return []
        else:
            centre = sp.pi / 2 if isinstance(wave, sp.sin) else sp.S.Zero
            firsts = [centre + sp.acos(level), centre - sp.acos(level)]
        ends = [sp.expand_mul(substituted(angle, {self.variable: end}) / (2 * sp.pi)) for end in (self.low, self.high)]
        if angle.diff(self.variable).has(self.variable) or not all(end.is_number and end.is_real for end in ends):
            return None
        turns = sorted(math.floor(near(end) or 0) for end in ends)
        if turns[1] - turns[0] > _MAX_SEGMENTS:
            raise OutOfReach("the function has too many singular points")
        return [(angle, first + 2 * sp.pi * turn) for turn in range(turns[0] - 1, turns[1] + 2) for first in firsts]

    def _exclude_zeros(self, u: sp.Expr) -> None:
        x = self.variable
        numerator = sp.factor(sp.numer(sp.together(u))) if u.is_rational_function(x) else sp.factor(u)
        factors = [factor for factor in sp.Mul.make_args(numerator) if factor.has(x)]
        if not factors:
            if not self.given.holds(numerator, "!="):
                raise OutOfReach("a factor is zero throughout")
            return
        if numerator != u and (len(factors) > 1 or not factors[0].is_Add):
            self._exclude(numerator, sp.S.Zero)
            return
        polynomial = factors[0].as_poly(x)
        is_simple = len(factors) == 1 and polynomial is not None and polynomial.degree() <= 2
        if is_simple and self.given.holds(numerator / factors[0], "!="):
            for root in self._roots(polynomial):
                self._exclude(x, root)
            return
        for point in _LIKELY:
            with suppress(Depends):
                if substituted(u, {x: point}) == 0 and self._is_inside(point):
                    raise _Cut(point)
        if 0 in careful_signs(u, self.inside.domain):
            raise OutOfReach(f"the zeros of {to_text(u)} cannot be placed")

    def _roots(self, polynomial: sp.Poly) -> list[sp.Expr]:
        a, b, c = [sp.S.Zero, *polynomial.all_coeffs()][-3:]
        if self.given.holds(a, "="):
            if self.given.holds(b, "="):
                raise OutOfReach("a polynomial is constant")
            return [-c / b]
        discriminant = sp.factor(b**2 - 4 * a * c)
        if self.given.holds(discriminant, "<"):
            return []
        return [(-b + side * sp.sqrt(discriminant)) / (2 * a) for side in (-1, 1)]

    def _is_inside(self, point: sp.Expr) -> bool:
        if point.has(sp.zoo, *INFINITE):
            return False
        gaps = [
            gap for end, gap in ((self.low, point - self.low), (self.high, self.high - point)) if end not in INFINITE
        ]
        return not any(self.given.shows(gap, "<=") for gap in gaps) and all(self.given.holds(gap, ">") for gap in gaps)


def pole_between(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> str | None:
    """Roughly where an analytic factor of the denominator changes sign while the numerator is not zero, if it does."""
    top, bottom = sp.fraction(integrand)
    if not (integrand.free_symbols == {x} and low.is_number and high.is_number):
        return None
    with suppress(NoValue):
        start, stop = enclose(low, {}), enclose(high, {})
        marks = [start + (stop - start) * j / _CELLS for j in range(1, _CELLS)]
        for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(bottom)):
            for a, b in pairwise(marks) if power.is_Integer else ():
                cell = a.union(b)
                if enclose(base, {x: a}) * enclose(base, {x: b}) < 0 and continued(bottom, x, acb(cell)).is_finite():
                    return None if continued(top, x, acb(cell)).real.contains(0) else cell.mid().str(3, radius=False)
    return None
