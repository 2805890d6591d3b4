"""An expression as a quotient of polynomials in generators, for one choice of the signs that are not known."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cache, partial

import sympy as sp
from flint import fmpq

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.rewriting import instance, rebuilt
from symgrind.checker.numerics.conditions import possible_pieces
from symgrind.checker.numerics.trees import NOT_REAL
from symgrind.checker.provers.zero.angles import Angles
from symgrind.checker.provers.zero.field import Field, Vacuous
from symgrind.checker.provers.zero.powers import Powers
from symgrind.checker.provers.zero.ratios import NIL, ONE, Ratio, Unprovable
from symgrind.functions import Function, record_of
from symgrind.functions.record import Recurrence

_Kin = list[tuple[list[Ratio], Ratio]]  # the arguments and the generator of each earlier call of a function
_MAX_SHIFT = 50
_MAX_MULTIPLE = 6


class Translation:
    def __init__(self, field: Field, identities: bool = False) -> None:
        """With `identities`, special functions are related by more than their recurrences, which takes longer."""
        self.field, self.identities = field, identities
        self.known: dict[sp.Expr, Ratio] = {}
        self.pending: set[sp.Expr] = set()
        self.calls: list[tuple[sp.Expr, list[Ratio], Ratio]] = []  # those that are generators
        self.jumps: list[sp.Expr] = []  # taken as nonzero, though the expression may jump where one is zero
        self.powers = Powers(field)
        self.angles = Angles(field, self.powers, self)

    def __call__(self, expr: sp.Expr) -> Ratio:
        if expr not in self.known:
            if expr in self.pending:  # an identity and a recurrence lead back to one another
                raise Unprovable
            self.pending.add(expr)
            try:
                self.known[expr] = self._ratio(expr)
            finally:
                self.pending.remove(expr)
        return self.known[expr]

    def _ratio(self, expr: sp.Expr) -> Ratio:
        if expr.is_Rational:
            return Ratio.of(fmpq(expr.p, expr.q))
        if expr.is_Symbol:
            return self.powers.symbol(expr)
        if expr is sp.pi:
            return self.angles.pi
        if expr is sp.E:
            return self.powers.exp(ONE)
        if expr is sp.Catalan:
            return self((sp.polygamma(1, sp.Rational(1, 4)) - sp.pi**2) / 8)
        if expr.is_Add:
            return sum(map(self, expr.args), NIL)
        if expr.is_Mul:
            return math.prod(map(self, expr.args), start=ONE)
        if expr.is_Pow:
            return self.powers.power(self(expr.base), self(expr.exp))
        if isinstance(expr, sp.Piecewise):
            piece = possible_pieces(expr, lambda a, b: [self._strict_sign(a - b)])[0]
            if piece is None:
                raise Vacuous
            return self(piece)
        if expr.is_Function:
            return self._function(expr)
        if expr.is_NumberSymbol or (expr.args and not expr.is_Matrix):
            return self.field.new(expr).value
        raise Unprovable

    def _function(self, call: sp.Expr) -> Ratio:
        record = record_of(call)
        if record and record.branches:
            branches = instance(record.branches, call.args)
            may_jump = branches.switch in record.jumps(*call.args)
            return self(
                branches.where(
                    self._strict_sign(branches.switch) if may_jump else self.field.sign(self(branches.switch))
                )
            )
        if record and record.definition:
            formula = instance(record.definition, call.args)
            # A pole below makes it 0, unless there is one above too: binomial(n, n + 1) is 1 at n = -1.
            needs = record.regular(*call.args) if record.regular and formula == 0 else ()
            if any(self._strict_sign(u) <= 0 for u, _ in needs):
                raise Unprovable
            return self(formula)
        if not all(isinstance(arg, sp.Expr) for arg in call.args):
            raise Unprovable
        args = [self(arg) for arg in call.args]
        match record and record.name:
            case "exp":
                return self.powers.exp(*args)
            case "log":
                return self.powers.log(*args)
            case "cos" | "sin" as name:
                return self.angles.pair(*args)[name == "sin"]
            case "atan":
                return self.angles.atan(*args)
        return self._special(call, record, args)

    def _strict_sign(self, expr: sp.Expr) -> int:
        sign = self.field.sign(self(expr))
        if sign:
            self.jumps.append(expr)
        return sign

    def _special(self, call: sp.Expr, record: Function | None, args: list[Ratio]) -> Ratio:
        """A generator, unless an identity of its record leads to those that there are."""
        kin = [
            (known, value) for other, known, value in self.calls if other.func == call.func and len(known) == len(args)
        ]
        for known, value in kin:
            if self._are_equal(args, known):
                return value
            if record and record.parity and self._are_equal(record.with_variable(args, -args[record.variable]), known):
                return value * record.parity
        if record and self.identities and (formula := self._by_identity(call, record, args, kin)) is not None:
            return self(formula)
        if record and record.recurrence and (found := self._by_recurrence(call, record.recurrence, args, kin)):
            return found
        value = self.field.new(call).value
        self.calls.append((call, args, value))
        if isinstance(call, sp.LambertW):
            self.powers.exponents.know(value, lambda weight: self.powers.power(args[0] / value, Ratio.of(weight)))
        return value

    def _by_identity(self, call: sp.Expr, record: Function, args: list[Ratio], kin: _Kin) -> sp.Expr | None:
        formulas = (rewritten(found) for found in self._formulas(call, record, args, kin) if found is not None)
        return next((found for found in formulas if not found.has(call, *NOT_REAL)), None)

    def _formulas(self, call: sp.Expr, record: Function, args: list[Ratio], kin: _Kin) -> Iterator[sp.Expr | None]:
        """Other forms of a call, each of which comes closer to the generators that there are."""
        if record.closed_form:
            yield record.closed_form(*call.args)
        if record.multiplication and (moving := args[record.variable].moving) is not None:
            # All multiples of one argument are written in their greatest common part.
            weight, unit = moving
            count = abs(self.field.steps((record.name, self.field.meaning(unit)), weight, exists=bool(kin)))
            if 1 < count <= _MAX_MULTIPLE:
                yield instance(_multiplied(record, count), call.args)
        stepping = record.recurrence.place if record.recurrence else None

        def is_known(own: list[Ratio]) -> bool:
            return any(
                self._are_equal(own, known) if stepping is None else self._shift(own, known, stepping) is not None
                for known, _ in kin
            )

        for place, centre, formula in () if is_known(args) else record.reflections:
            if is_known([Ratio.of(centre) - arg if i == place else arg for i, arg in enumerate(args)]):
                yield instance(formula, call.args)

    def _shift(self, args: list[Ratio], known: list[Ratio], place: int) -> int | None:
        """By how many whole steps the arguments differ at this place, if they differ in nothing else."""
        shift = (args[place] - known[place]).constant
        others = ([arg for i, arg in enumerate(some) if i != place] for some in (args, known))
        if shift is None or shift.q != 1 or abs(shift) > _MAX_SHIFT or not self._are_equal(*others):
            return None
        return int(shift.p)

    def _by_recurrence(self, call: sp.Expr, recurrence: Recurrence, args: list[Ratio], kin: _Kin) -> Ratio | None:
        """The first call of a family, and as many after it as the recurrence needs, are the generators."""
        place, order = recurrence.place, len(instance(recurrence.weights, call.args)) - 1

        def moved(steps: int) -> list[sp.Expr]:
            return [arg + steps if i == place else arg for i, arg in enumerate(call.args)]

        for known, _ in kin:
            if (shift := self._shift(args, known, place)) is None:
                continue
            if 0 <= shift < order:
                is_tied = shift and self.identities and recurrence.wronskian
                return self(instance(recurrence.wronskian, call.args)) if is_tied else None  # type: ignore[arg-type]
            own = order if shift > 0 else 0
            weights, rest = (instance(field, moved(-own)) for field in (recurrence.weights, recurrence.rest))
            if self.field.vanishes(self(weights[own])):
                raise Unprovable
            terms = (self(w) * self(rebuilt(call, moved(j - own))) for j, w in enumerate(weights) if j != own)
            return (self(rest) - sum(terms, NIL)) / self(weights[own])
        return None

    def _are_equal(self, some: list[Ratio], others: list[Ratio]) -> bool:
        return all(self.field.vanishes(a - b) for a, b in zip(some, others, strict=True))


@cache
def _multiplied(record: Function, count: int) -> Callable[..., sp.Expr | None]:
    assert record.multiplication
    return partial(record.multiplication, count)
