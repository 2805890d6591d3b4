"""A formula near one end of its variable's range, rewritten for `asymptotics`.

Each kink, piece and branch is settled by a sign that holds close enough to the end. The formula is read as written,
so a part that is not real there is noticed before SymPy can simplify it away. What is left is built from powers, exp,
log, and functions that are analytic around the values which their arguments take.
"""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symgrind.checker.expressions.definedness import guards, own_smoothness, settled
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.expressions.rewriting import applied, quickly, rebuilt
from symgrind.checker.numerics.conditions import SIGNS_OF
from symgrind.checker.numerics.evaluator import slots, template
from symgrind.checker.numerics.trees import INFINITE, NOT_REAL
from symgrind.checker.provers.limits.asymptotics import GROWING, Phase, Scale, scaled, varies
from symgrind.checker.provers.limits.outcomes import NotReal, OutOfReach
from symgrind.functions import Function, record_of
from symgrind.model.substitution import rebuilt_as_written

_VARIABLE, _REMAINDER = sp.Dummy("variable", real=True), sp.Dummy("remainder", real=True)


class Germ:
    """Rewrites formulas in which `variable` is `path`, an expression in GROWING.

    With `whole`, GROWING is an integer. With `angle`, every phase is held at that value: if there is just one in
    `phases`, that follows the formula along a sequence of points.
    """

    def __init__(
        self, scale: Scale, variable: sp.Symbol, path: sp.Expr, whole: bool = False, angle: sp.Expr | None = None
    ) -> None:
        self.scale, self.variable, self.whole, self.angle = scale, variable, whole, angle
        self.phases: dict[sp.Expr, sp.Expr] = {}  # by the growing expression for which each stands
        self._bounded: dict[object, sp.Expr] = {}
        self._known: dict[sp.Expr, sp.Expr] = {variable: path}

    def of(self, expr: sp.Expr) -> sp.Expr:
        return self._read(expr, self._known, (self.variable,))

    def _read(self, expr: sp.Expr, known: dict[sp.Expr, sp.Expr], moving: tuple[sp.Expr, ...]) -> sp.Expr:
        def read(part: sp.Expr) -> sp.Expr:
            return self._read(part, known, moving)

        if expr not in known:
            if not expr.has(*moving):
                found = rewritten(expr)
            elif isinstance(expr, sp.Piecewise):
                piece = settled(expr, lambda part: self.scale.sign(read(part)))
                found = sp.nan if piece is None else read(piece)
            elif expr.is_Add or expr.is_Mul:
                found = expr.func(*map(read, expr.args))
            elif expr.is_Pow or record_of(expr):
                found = self._apply(expr, [read(arg) for arg in expr.args])
            else:
                raise OutOfReach(f"{type(expr).__name__} has no expansion here")
            if found.has(*INFINITE):
                raise OutOfReach("the function holds an infinite value")
            if found.has(*NOT_REAL):
                raise NotReal("the function has no real value there")
            known[expr] = found
        return known[expr]

    def _filled(self, formula: sp.Expr, places: Sequence[sp.Expr], args: Sequence[sp.Expr]) -> sp.Expr:
        """A formula of a record, for arguments that have been read already."""
        known = {place: arg for place, arg in zip(places, args, strict=True) if place.is_Symbol}
        return self._read(formula, known, tuple(known))

    def _apply(self, node: sp.Expr, args: list[sp.Expr]) -> sp.Expr:
        if not any(map(_moves, args)):
            needs = guards(rebuilt_as_written(node, args))
            return rebuilt(node, args) if all(self.scale.parameters.holds(g.lhs, g.op) for g in needs) else sp.nan
        match "Pow" if node.is_Pow else type(node).__name__:
            case "Pow":
                return self._pow(*args)
            case "exp":
                return sp.exp(*args)
            case "log":
                return quickly(sp.log, self._positive(*args))
            case "sin" | "cos" as name:
                return self._sin(args[0] + sp.pi / 2 if name == "cos" else args[0])
            case "Abs":
                return self._abs(*args)
            case "sign":
                return self._sign(*args)
            case "floor":
                return self._floor(*args)
        record = record_of(node)
        assert record
        return self._by_record(record, args)

    def _is_pole(self, u: sp.Expr) -> bool:
        """Whether a parameter is one of 0, -1, -2, ..."""
        return self.scale.parameters.holds(u, "<=") and self.scale.parameters.holds(sp.sin(sp.pi * u), "=")

    def _by_record(self, record: Function, args: list[sp.Expr]) -> sp.Expr:
        places = slots(args)
        if record.branches:
            branches = template(record.branches, places)
            return self._filled(
                branches.where(self.scale.sign(self._filled(branches.switch, places, args))), places, args
            )
        for u, op in template(record.domain, places):
            if self.scale.sign(self._filled(u, places, args)) not in SIGNS_OF[op]:
                return sp.nan
        if any(self._is_pole(u) for u in record.poles(*args) if not _moves(u)):
            return sp.nan
        try:
            if record.flint and not any(map(_moves, record.parameters(args))):
                return self._expanded(record, args)
        except OutOfReach:
            if not (record.definition or record.name == "atan"):
                raise
        if record.definition:
            try:
                return self._filled(template(record.definition, places), places, args)
            except NotReal as reason:  # it may divide by gamma at a pole, and so be 0
                raise OutOfReach(str(reason)) from None
        if record.name == "atan":
            return 2 * self._within_one(record, *args)
        raise OutOfReach(f"{record.name} has no expansion here")

    def _expanded(self, record: Function, args: list[sp.Expr]) -> sp.Expr:
        """By its Taylor series where it is analytic; else by what its record says of that point."""
        u = args[record.variable]
        end, general = self.scale.limit(u), record.with_variable(args, _VARIABLE)
        if end not in INFINITE and self._is_analytic(record, general, end):
            return applied(record.name, *args)
        if end == -sp.oo and record.parity:
            return record.parity * self._expanded(record, record.with_variable(args, -u))
        if record.asymptotic and end in record.asymptotic.ends:
            return scaled(record, *args)
        finite = (p for p in record.expansions if p not in INFINITE and end not in INFINITE)
        point = next((p for p in finite if self.scale.is_zero(end - p)), end)
        if (formula := record.expansion(point, *general, _REMAINDER)) is not None:
            return self._filled(formula, (_VARIABLE, _REMAINDER), (u, self._within_one(record, *args)))
        rule = record.recurrence
        if rule and args[rule.place] == u and end.is_Rational and end > -100:  # steps of 1 lead past the poles
            later = record.sympy(*record.with_variable(args, _VARIABLE + 1), evaluate=False)
            own, other = rule.weights(*general)
            return self._filled((rule.rest(*general) - other * later) / own, (_VARIABLE,), (u,))
        raise OutOfReach(f"{record.name} has no expansion there")

    def _is_analytic(self, record: Function, general: list[sp.Expr], end: sp.Expr) -> bool:
        habits = own_smoothness(record.sympy(*general, evaluate=False))
        assert habits
        there = ((substituted(u, {_VARIABLE: end}), op) for u, op in habits.analytic)
        return all(not u.has(*NOT_REAL) and self.scale.sign(u) in SIGNS_OF[op] for u, op in there)

    def _within_one(self, *key: object) -> sp.Expr:
        """Something between -1 and 1."""
        return self._bounded.setdefault(key, sp.sin(Phase("bounded", real=True)))

    def _positive(self, u: sp.Expr) -> sp.Expr:
        if self.scale.sign(u) <= 0:
            raise NotReal("the function has no real value there")
        return u

    def _pow(self, base: sp.Expr, power: sp.Expr) -> sp.Expr:
        if power.is_Integer and power > 0:
            return base**power
        if power.is_Rational and power > 0 and isinstance(base, sp.Abs) and not varies(base):
            return base**power
        if self.scale.is_zero(base):
            if self.scale.sign(power) > 0:
                return sp.S.Zero
            raise NotReal("a denominator is zero throughout")
        if not varies(power) and power.is_integer:
            return base**power
        if not varies(power) and power.free_symbols and self.scale.sign(base) < 0:
            # It is real just where the parameters make the exponent whole, and then has either sign.
            return self._within_one(sp.Pow, power) * (-base) ** power
        if power.has(Phase) and self.scale.sign(base) < 0:
            raise OutOfReach("a negative number has an exponent that may be whole")
        return self._positive(base) ** power

    def _abs(self, u: sp.Expr) -> sp.Expr:
        if not varies(u):
            return sp.Abs(u)
        try:
            return self.scale.sign(u) * u
        except OutOfReach:
            return sp.Mul(*map(self._abs, u.args)) if u.is_Mul else u * self._within_one(sp.sign, u)

    def _sign(self, u: sp.Expr) -> sp.Expr:
        try:
            return sp.Integer(self.scale.sign(u))
        except OutOfReach:
            return self._within_one(sp.sign, u)

    def _floor(self, u: sp.Expr) -> sp.Expr:
        end = self.scale.limit(u)
        if end in INFINITE and self.angle is not None and not u.has(Phase):
            self.phases[2 * sp.pi * u] = self.angle
            return u - self.angle / (2 * sp.pi) % 1
        if end in INFINITE or end.has(Phase):
            return u - (1 + self._within_one(sp.floor, u)) / 2
        step = applied("floor", end)
        return step - 1 if self.scale.sign(u - step) < 0 else step

    def _sin(self, u: sp.Expr) -> sp.Expr:
        try:
            return sp.sin(self._reduced(u))
        except OutOfReach:
            return self._within_one(sp.sin, u)

    def _reduced(self, u: sp.Expr) -> sp.Expr:
        """An angle that differs by whole turns, and stays bounded but for its phases."""
        angle = sp.S.Zero
        for _ in range(4):
            if self.scale.limit(u) not in INFINITE:
                return angle + u
            constant, monomial = self.scale.leading(u)
            u -= constant * monomial
            base, power = monomial.as_base_exp()
            if self.whole and base == GROWING and power.is_Integer and (constant / (2 * sp.pi)).is_integer:
                continue
            multiple, unit = constant.as_coeff_Mul(rational=True)
            if unit.has(Phase):
                break
            fresh = Phase("phase", real=True) if self.angle is None else self.angle
            angle += multiple * self.phases.setdefault(unit * monomial, fresh)
        raise OutOfReach("an angle has too many growing terms")


def _moves(expr: sp.Expr) -> bool:
    return varies(expr) or expr.has(Phase)
