"""A complex formula as two real ones, with principal branches: 1/(1 + I*x) is 1/(1 + x²) and -x/(1 + x²)."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import cast

import sympy as sp
from sympy.core.relational import Relational

from symgrind.checker.expressions.definedness import branch_points, guards
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.rewriting import applied
from symgrind.checker.numerics.conditions import SIGNS_OF, ZERO, Signs
from symgrind.checker.numerics.evaluator import slots, template
from symgrind.checker.numerics.trees import BINDERS, CALCULUS, calls_in
from symgrind.functions import record_of
from symgrind.model.nodes import is_complex
from symgrind.model.roots import Root
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged, rebuilt_as_written
from symgrind.notation.plain import to_text

Pair = tuple[sp.Expr, sp.Expr]
_MAX_POWER = 40


class Irreducible(Exception):
    """The formula has no real and imaginary parts in closed form here. The argument is what stands in the way."""


def coordinates(symbol: sp.Symbol) -> tuple[sp.Symbol, sp.Symbol]:
    """The two real symbols that a complex one stands for."""
    return sp.Symbol(f"re({symbol.name})", real=True), sp.Symbol(f"im({symbol.name})", real=True)


class Splitter:
    """`signs` gives the signs that a real formula may take.

    For there to be a value, the `needs` must hold, and the integrals, sums and limits in `binders` must exist.
    """

    def __init__(self, signs: Callable[[sp.Expr], Signs]) -> None:
        self.signs = signs
        self.needs: dict[Relation, None] = {}
        self.binders: list[sp.Expr] = []
        self._known: dict[sp.Expr, Pair] = {}

    def __call__(self, expr: sp.Expr) -> Pair:
        if expr not in self._known:
            self._known[expr] = self._split(expr)
        return self._known[expr]

    def real(self, expr: sp.Expr) -> sp.Expr:
        real, imaginary = self(expr)
        if imaginary != 0 and self.signs(imaginary) != ZERO:
            raise Irreducible(f"{to_text(expr)[:80]} may not be real; take its re(), im() or Abs()")
        return real

    def _split(self, expr: sp.Expr) -> Pair:
        if not expr.args:
            is_both = expr.is_Symbol and is_complex(expr)
            return coordinates(expr) if is_both else (sp.S.Zero, sp.S.One) if expr is sp.I else (expr, sp.S.Zero)
        if isinstance(expr, (*BINDERS, sp.Piecewise)):
            pair = self._of_closed(expr)
            self.binders += [part for part in pair if isinstance(part, CALCULUS)]
            return pair
        parts = [self(arg) for arg in expr.args]
        if expr.is_Add:
            return sp.Add(*(a for a, _ in parts)), sp.Add(*(b for _, b in parts))
        if expr.is_Mul:
            return reduce(_times, parts)
        if expr.is_Pow:
            return self._power(*parts)
        return self._of_call(expr, parts)

    def _of_call(self, call: sp.Expr, parts: list[Pair]) -> Pair:
        (a, b), record = parts[-1], record_of(call)
        match call:
            case sp.re() | sp.im():
                return parts[0][isinstance(call, sp.im)], sp.S.Zero
            case sp.conjugate():
                return a, -b
            case sp.arg():
                return self._log(a, b)[1], sp.S.Zero
            case sp.log():
                return self._log(a, b)
        if all(imaginary == 0 for _, imaginary in parts):
            real = rebuilt_as_written(call, [real for real, _ in parts])
            cuts = record.branch_cuts(*real.args) if record else []
            off_cuts = (Relation(u, ">=", sp.S.Zero) for u in cuts if record and record.regular)
            if cuts and not all(map(self._holds, (*guards(real), *off_cuts))):
                raise Irreducible(f"{type(call).__name__} of a number at which it may not be real")
            self.needs.update(dict.fromkeys(guards(real)))
            return rewritten(real), sp.S.Zero
        match call:
            case sp.Abs():
                return sp.sqrt(a**2 + b**2), sp.S.Zero
            case sp.exp():
                return _exp(a, b)
            case sp.sin():
                return sp.sin(a) * sp.cosh(b), sp.cos(a) * sp.sinh(b)
            case sp.cos():
                return sp.cos(a) * sp.cosh(b), -sp.sin(a) * sp.sinh(b)
        # A definition that is meant for real arguments still holds if no function in it has a branch cut.
        formula = record and record.definition and not record.inert and template(record.definition, slots(call.args))
        if not formula or any(inner.branch_cuts(*c.args) or inner.is_integral for c, inner in calls_in(formula)):
            raise Irreducible(f"{type(call).__name__} of a complex number")
        return self(exchanged(formula, dict(zip(slots(call.args), call.args, strict=True))))

    def _holds(self, guard: Relation) -> bool:
        """Whether it holds, but perhaps at the zeros of its formula."""
        return guard.op == "!=" or self.signs(guard.lhs) <= SIGNS_OF[guard.op] | ZERO

    def _nonzero(self, a: sp.Expr, b: sp.Expr) -> sp.Expr:
        """The square of the modulus."""
        self.needs[Relation(a if b == 0 else a**2 + b**2, "!=", sp.S.Zero)] = None
        return a**2 + b**2

    def _log(self, a: sp.Expr, b: sp.Expr) -> Pair:
        square = self._nonzero(a, b)
        if b == 0 and -1 not in self.signs(a):
            return sp.log(a), sp.S.Zero
        return sp.log(square) / 2, sp.atan2(b, a)

    def _power(self, base: Pair, exponent: Pair) -> Pair:
        (a, b), (p, q) = base, exponent
        if b == q == 0 and (p.is_integer or -1 not in self.signs(a)):
            real = sp.Pow(a, p, evaluate=False)
            self.needs.update(dict.fromkeys(guards(real)))
            return rewritten(real), sp.S.Zero
        if q != 0 or not (2 * p).is_Integer or abs(p) > _MAX_POWER:
            if q == 0 and self.signs(p) == {1} and 0 in self.signs(a**2 + b**2):
                angle = p * sp.Piecewise((0, sp.Eq(a**2 + b**2, 0, evaluate=False)), (applied("atan2", b, a), True))
                return (a**2 + b**2) ** (p / 2) * sp.cos(angle), (a**2 + b**2) ** (p / 2) * sp.sin(angle)
            return _exp(*_times(exponent, self._log(a, b)))
        if not p.is_Integer:
            return self._power(_square_root(a, b), (2 * p, q))
        if p <= 0:
            square = self._nonzero(a, b)
            base = a / square, -b / square
        return reduce(_times, [base] * abs(p), (sp.S.One, sp.S.Zero))

    def _of_closed(self, node: sp.Expr) -> Pair:
        """A real variable commutes with taking parts. What is needed inside holds only there: it is not gathered."""
        if isinstance(node, sp.Integral) and len(node.limits[-1]) == 1:  # even a part that is 0 has its constant
            body = self._of_closed(sp.Integral(node.function, *node.limits[:-1])) if node.limits[1:] else None
            return cast(Pair, tuple(sp.Integral(part, node.limits[-1]) for part in body or self(node.function)))
        may_turn = isinstance(node, sp.Piecewise) and any(branch_points(value) for value, _ in node.args)
        if not (is_complex(node) or may_turn or isinstance(node, sp.Derivative)):
            return node, sp.S.Zero
        if isinstance(node, sp.Derivative) and any(map(is_complex, node.variables)):
            if node.has(sp.re, sp.im, sp.arg, sp.conjugate, sp.Abs):
                raise Irreducible("a derivative by a complex symbol, of a formula that is not analytic")
            self(node.expr)
            return self(rewritten(node))
        inner = self if isinstance(node, sp.Derivative) else Splitter(self._signs_inside(node))
        if isinstance(node, sp.Piecewise):
            tests = {test: test.func(*map(inner.real, test.args), evaluate=False) for test in node.atoms(Relational)}
            pieces = [(inner(value), exchanged(condition, tests)) for value, condition in node.args]
            self.binders += inner.binders
            return cast(Pair, tuple(sp.Piecewise(*((pair[i], test) for pair, test in pieces)) for i in (0, 1)))
        if isinstance(node, sp.Product | Root | sp.Subs) or any(is_complex(other) for other in node.args[1:]):
            raise Irreducible(f"a complex {type(node).__name__.lower()}, or one along a complex path")
        parts = (
            part if part == 0 else rebuilt_as_written(node, (part, *node.args[1:])) for part in inner(node.args[0])
        )
        return cast(Pair, tuple(parts))

    def _signs_inside(self, node: sp.Expr) -> Callable[[sp.Expr], Signs]:
        """A bound variable is taken to go anywhere, unless its range begins at a number that is not negative."""
        ranges = [span for span in getattr(node, "limits", ()) if len(span) == 3]
        starts = {x: low for x, low, high in ranges if low.is_nonnegative and (high - low).is_extended_nonnegative}
        bound = node.args[0].free_symbols - node.free_symbols | set(getattr(node, "variables", ()))
        free = {x: sp.Dummy(real=True, nonnegative=x in starts or None) for x in bound}
        return lambda expr: self.signs(expr.xreplace(free))


def _times(first: Pair, second: Pair) -> Pair:
    (a, b), (c, d) = first, second
    return a * c - b * d, a * d + b * c


def _exp(a: sp.Expr, b: sp.Expr) -> Pair:
    return sp.exp(a) * sp.cos(b), sp.exp(a) * sp.sin(b)


def _square_root(a: sp.Expr, b: sp.Expr) -> Pair:
    size = sp.sqrt(a**2 + b**2) if b != 0 else sp.Abs(a)
    return sp.sqrt((size + a) / 2), (2 * sp.Heaviside(b, 1) - 1) * sp.sqrt((size - a) / 2)
