"""A range cut at every pole, kink, jump and branch point, so that one analytic formula holds on each open stretch."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp

from symgrind.checker import bounds
from symgrind.checker.calculus.needs import needs
from symgrind.checker.calculus.outcomes import INFINITE, Depends, NotReal, OutOfReach
from symgrind.checker.calculus.parameters import SIGNS, Parameters
from symgrind.checker.calculus.switching import SWITCHING, settled
from symgrind.checker.guards import evaluated
from symgrind.model.statements import Relation
from symgrind.model.substitution import put
from symgrind.notation.plain import to_text

_MAX_STRETCHES = 200
_INVERSES = {sp.log: sp.exp, sp.sinh: sp.asinh, sp.asinh: sp.sinh, sp.atan: sp.tan, sp.asin: sp.sin, sp.acos: sp.cos}
_LIKELY = (*map(sp.Integer, (0, 1, -1, 2, -2)), *(sp.pi * k / 4 for k in range(-8, 9) if k))


def orientation(low: sp.Expr, high: sp.Expr, given: Parameters) -> int:
    if low in INFINITE or high in INFINITE:
        return 0 if low == high else 1 if low == -sp.oo or high == sp.oo else -1
    return given.sign(high - low)


class _Cut(Exception):
    """The argument is a point inside the stretch at which something may change."""


class Stretch:
    """The open range of `variable` from `low` to `high`, where low < high."""

    def __init__(self, variable: sp.Symbol, low: sp.Expr, high: sp.Expr, given: Parameters) -> None:
        self.variable, self.low, self.high, self.given = variable, low, high, given
        self.inside = given.where(Relation(variable, ">", low), Relation(variable, "<", high))
        if low in INFINITE:
            self.middle = sp.S.Zero if high in INFINITE else high - 1
        else:
            self.middle = low + 1 if high in INFINITE else (low + high) / 2

    def analytic(self, expr: sp.Expr) -> list[tuple[Stretch, sp.Expr]]:
        """The parts of this stretch in order, each with an analytic formula that equals `expr` on it."""
        found, waiting = [], [self]
        while waiting:
            part = waiting.pop()
            try:
                found.append((part, part._formula(expr)))
            except _Cut as cut:
                ends = ((cut.args[0], part.high), (part.low, cut.args[0]))
                waiting += [Stretch(self.variable, low, high, self.given) for low, high in ends]
            if len(found) + len(waiting) > _MAX_STRETCHES:
                raise OutOfReach("the function has too many singular points")
        return found

    def _formula(self, expr: sp.Expr) -> sp.Expr:
        if not expr.args or not expr.has(self.variable):
            return evaluated(expr)
        if isinstance(expr, sp.Piecewise):
            return self._formula(settled(expr, lambda part: self._sign(self._formula(part))))
        args = tuple(map(self._formula, expr.args))
        if isinstance(expr, SWITCHING):
            return settled(expr.func(*args, evaluate=False), self._sign)
        if isinstance(expr, sp.floor | sp.ceiling):
            return self._floor(args[0]) if isinstance(expr, sp.floor) else -self._floor(-args[0])
        if isinstance(expr, sp.Mod):
            return args[0] - args[1] * self._floor(self._formula(args[0] / args[1]))
        for part, op in needs(expr.func, args) if any(arg.has(self.variable) for arg in args) else ():
            if not self._meets(part, op):
                raise NotReal(f"the function is not real from {to_text(self.low)} to {to_text(self.high)}")
        formula = expr.func(*args)
        # SymPy writes sqrt(u**2) as Abs(u).
        kinks = [kink for kink in formula.atoms(sp.Abs) if kink.has(self.variable)]
        return formula.xreplace({kink: self._formula(kink) for kink in kinks})

    def _floor(self, u: sp.Expr) -> sp.Expr:
        step = sp.floor(put(u, {self.variable: self.middle}))
        if not step.is_Integer or self._sign(u - step) < 0 or self._sign(u - step - 1) >= 0:
            raise OutOfReach("the steps of a function cannot be placed")
        return step

    def _sign(self, u: sp.Expr) -> int:
        return 1 if self._meets(u, ">") else -1 if self._meets(u, "<") else 0

    def _meets(self, u: sp.Expr, op: str) -> bool:
        """Whether `u op 0`, for a continuous `u`. It has one sign throughout, or else the stretch is cut."""
        if not u.has(self.variable):
            return self.given.holds(u, op)
        if len(signs := self.inside.signs(u)) == 1 or signs == SIGNS[op]:
            return signs <= SIGNS[op]
        self._exclude(u, sp.S.Zero)
        return op == "!=" or self.given.holds(put(u, {self.variable: self.middle}), op)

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
        if type(u) in _INVERSES:
            return [(u.args[0], _INVERSES[type(u)](level))]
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
        ends = [sp.expand_mul(put(angle, {self.variable: end}) / (2 * sp.pi)) for end in (self.low, self.high)]
        if angle.diff(self.variable).has(self.variable) or not all(end.is_number and end.is_real for end in ends):
            return None
        turns = sorted(int(sp.floor(end)) for end in ends)
        if turns[1] - turns[0] > _MAX_STRETCHES:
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
                if put(u, {x: point}) == 0 and self._is_inside(point):
                    raise _Cut(point)
        if bounds.sign(u, self.inside.domain, thorough=True) not in ("<", ">"):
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
