"""Which quantities vary with which, and which a step has held fixed.

The checker takes distinct symbols, and distinct derivatives, as independent, and so does each derivative, integral or
limit. With u = x**2, du/dx = 1 or u + x = 1 they are not. Rules are therefore read as a graph, from each key to the
symbols of its value, and no path in it may lead from what was held fixed to what moved.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import permutations, product

import sympy as sp

from symgrind.checker import CALCULUS, unknown_derivatives, variables_of
from symgrind.derivation.formulas import slopes_in, waves_in
from symgrind.derivation.tasks import Stuck
from symgrind.model.statements import Shape, Statement
from symgrind.model.substitution import Rule, exchanged
from symgrind.notation.plain import to_text

Pairs = frozenset[tuple[sp.Symbol, sp.Symbol]]  # each of a quantity and a variable


@dataclass(frozen=True)
class Dependence:
    held: Pairs = frozenset()  # the quantity stood still while the variable moved
    varies: Pairs = frozenset()  # it changed with the variable
    tended: frozenset[sp.Symbol] = frozenset()  # the variables that a limit has removed
    whole: frozenset[sp.Symbol] = frozenset()  # whole numbers in the waves of an integral or the like
    placed: frozenset[sp.Derivative] = frozenset()  # derivatives that kept their names when their quantity got a number
    pinned: frozenset[sp.Symbol] = frozenset()  # variables that a value under a derivative has tied to one place

    def __or__(self, other: Dependence) -> Dependence:
        return Dependence(*(getattr(self, part.name) | getattr(other, part.name) for part in fields(self)))

    @staticmethod
    def of_slopes(slopes: Iterable[sp.Derivative]) -> Dependence:
        """A quantity that has a derivative varies."""
        return Dependence(varies=frozenset((d.expr, x) for d in slopes if d.expr.is_Symbol for x in d.variables))

    @staticmethod
    def of_binders(nodes: Collection[sp.Expr]) -> Dependence:
        """Each derivative, integral, sum or limit holds all but its variables fixed."""
        held = (product(node.args[0].free_symbols - set(variables_of(node)), variables_of(node)) for node in nodes)
        whole = (n for node in nodes if waves_in(node) for n in node.free_symbols if n.is_integer)
        return Dependence(held=frozenset().union(*held), whole=frozenset(whole))

    @staticmethod
    def of_statement(statement: Statement) -> Dependence:
        """What the checker will hold fixed."""
        parts = sp.Tuple(*statement.parts)
        own = Dependence.of_binders(parts.atoms(sp.Derivative, *CALCULUS) - unknown_derivatives(parts))
        if not isinstance(statement, Shape):
            return own
        x = statement.variable
        return own | Dependence(held=frozenset(product(statement.function.free_symbols - {x}, [x])))

    @staticmethod
    def of_places(slopes: Iterable[sp.Derivative], values: Mapping[sp.Expr, sp.Expr]) -> Dependence:
        """A derivative that keeps its name, at a number for its quantity or a value of its variable, cannot move."""
        kept = [slope for slope in slopes if slope not in values]
        placed = frozenset(slope for slope in kept if values.get(slope.expr, slope).is_number)
        places = ({x, *values[x].free_symbols} for slope in kept for x in slope.variables if x in values)
        return Dependence(placed=placed, pinned=frozenset().union(*places, *(slope.variables for slope in placed)))

    def varying_with(self, variable: sp.Symbol) -> set[sp.Symbol]:
        return {quantity for quantity, other in self.varies if other == variable}

    def with_values(self, values: Mapping[sp.Expr, sp.Expr]) -> Dependence:
        """What stands for a fixed quantity was fixed too, and one whose derivative is 0 varies no longer."""
        heirs = {(s, x) for key, x in self.held if key in values for s in values[key].free_symbols - {x}}
        level = {(key.expr, *key.variables) for key, value in values.items() if key.is_Derivative and value == 0}
        return replace(self, held=self.held | heirs, varies=self.varies - level)

    def require_whole(self, rules: Iterable[Rule]) -> None:
        for key, value in (rule for rule in rules if rule[0] in self.whole and not rule[1].is_integer):
            raise Stuck(f"the step took {key} to be whole, so it cannot be {to_text(value)}")

    def require_fixed(
        self, rules: Collection[Rule], defined: Collection[sp.Expr] = (), heeded: Collection[sp.Derivative] = ()
    ) -> None:
        for fixed, moved in self.broken_by(rules, defined, heeded):
            raise Stuck(f"{fixed} depends on {moved}, but the step held it fixed; substitute it before the step")

    def broken_by(
        self, rules: Collection[Rule], defined: Collection[sp.Expr] = (), heeded: Collection[sp.Derivative] = ()
    ) -> Iterator[tuple[sp.Symbol, sp.Symbol]]:
        """Each quantity that was held fixed, with the one that moved, if the rules make it depend on that.

        A value for that one is a place, unless it is `defined` by an assumption, or a limit has removed it.
        A chain rule may use the `heeded` derivatives beside a partial one.
        """
        for fixed, moved in sp.ordered(self.held if rules else ()):
            reach = _reached(fixed, rules, moved, heeded)
            place = _reached(moved, rules) if moved in defined or moved in self.tended else {moved}
            if reach & place or (reach - {fixed}) & self.varying_with(moved):
                yield fixed, moved

    def require_no_parameter(self, rules: Collection[Rule], defined: Collection[sp.Expr]) -> None:
        """For binders that are yet to be worked out. With y = g*t**2, a premise x = v*t is no place on a curve y(x)."""
        for fixed, moved in sp.ordered(pair for pair in self.held if pair[1] in defined):
            if (_reached(fixed, rules, moved) & _reached(moved, rules)) - {moved}:
                raise Stuck(f"what is given ties {moved} to {fixed}, which is held fixed; solve it for what varies")


def _reached(
    start: sp.Symbol, rules: Iterable[Rule], place: sp.Symbol | None = None, heeded: Collection[sp.Derivative] = ()
) -> set[sp.Symbol]:
    """All that it comes to depend on, as the rules are put in, in their order. That for the `place` is left out."""
    reach = {start}
    for key, value in rules:
        if not key.is_Derivative and key != place and key.free_symbols & reach:
            reach |= key.free_symbols | value.free_symbols
        slopes = unknown_derivatives(sp.Tuple(key, value)) if value != 0 or not key.is_Derivative else ()
        reach.update(*[slope.variables for slope in slopes if slope.expr in reach and slope not in heeded])
    return reach


def require_free_slopes(statement: Statement, rules: Sequence[Rule], placed: frozenset[sp.Derivative]) -> None:
    """A witness gives each unknown derivative any value that it likes. So nothing may tie those down."""
    slopes = list(sp.ordered(set(slopes_in(statement))))
    for one, other in permutations(slopes, 2):
        if one.expr in other.variables:
            raise Stuck(f"{to_text(one)} and {to_text(other)} are tied by the chain rule; assume its result")
    for slope in slopes:
        if slope in placed or any(key == slope.expr and value.is_number for key, value in rules):
            mend = f"if {slope.expr} is constant, put in {to_text(slope)} = 0 too"
            raise Stuck(f"the number for {slope.expr} says nothing of its derivative; {mend}")
        for key, value in rules:
            rule = exchanged(sp.Tuple(key, value), {slope: sp.Dummy()})
            if rule.has(slope.expr) and (
                not key.is_Symbol or any(d.has(slope.expr) for d in unknown_derivatives(rule))
            ):
                raise Stuck(f"what is given for {to_text(key)} may fix {to_text(slope)}; use differentiate() on it")
