"""Which quantities vary with which, and which a step has held fixed.

The checker takes distinct symbols, and distinct derivatives, as independent, and so does each derivative, integral or
limit. With u = x**2, du/dx = 1 or u + x = 1 they are not. All the equations that a claim uses are therefore read as one
graph, in whatever order they came, and no path in it may lead from what was held fixed to what moved. A symbol on the
left depends on all the others, as does the only one on the right of k*t = u. A quantity depends on the variable of its
derivative.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import permutations, product

import sympy as sp

from symgrind.checker import CALCULUS, unknown_derivatives, variables_of
from symgrind.derivation.formulas import is_further, slopes_in, waves_in
from symgrind.derivation.tasks import Stuck
from symgrind.model.statements import Problem, Relation, Shape, Statement
from symgrind.model.substitution import Rule, exchanged
from symgrind.notation.plain import to_text

Pairs = frozenset[tuple[sp.Symbol, sp.Symbol]]  # each of a quantity and a variable


@dataclass(frozen=True)
class Dependence:
    held: Pairs = frozenset()  # the quantity stood still while the variable moved
    varies: Pairs = frozenset()  # it changed with the variable
    ties: frozenset[Rule] = frozenset()  # the equations that were put in
    links: Pairs = frozenset()  # its formula was given for some values of the variable only
    followed: Pairs = frozenset()  # it was the left side of a formula in which the variable moved
    sources: frozenset[Rule] = frozenset()  # the equations that steps began from
    defined: frozenset[sp.Expr] = frozenset()  # the left sides of those that are assumed; any other may name a place
    heeded: frozenset[Rule | sp.Derivative] = frozenset()  # equations and derivatives that a step has allowed for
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
    def of_conditions(conditions: Collection[Relation]) -> Dependence:
        """Their equations. Any other that holds a derivative says just that there is one."""
        equations = (c.parts[:: -1 if c.lhs.is_number else 1] for c in conditions if c.op == "=")
        slopes = ((slope, slope) for c in conditions if c.op != "=" for slope in slopes_in(c))
        return Dependence(ties=frozenset((key, value) for key, value in (*equations, *slopes)))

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
        standing = ((key, x) for fixed, x in self.held for key in values if key.has(fixed) and not key.has(x))
        heirs = {(s, x) for key, x in standing if not key.has(sp.Derivative) for s in values[key].free_symbols - {x}}
        level = {(key.expr, *key.variables) for key, value in values.items() if key.is_Derivative and value == 0}
        return replace(self, held=self.held | heirs, varies=self.varies - level)

    def require_whole(self, rules: Iterable[Rule]) -> None:
        for key, value in (rule for rule in rules if rule[0] in self.whole and not rule[1].is_integer):
            raise Stuck(f"the step took {key} to be whole, so it cannot be {to_text(value)}")

    def require_fixed(self) -> None:
        for fixed, moved in self.broken():
            raise Stuck(f"{fixed} depends on {moved}, but the step held it fixed; substitute it before the step")
        for name, moved, key in self._twice_governed():
            mend = "eliminate what varies before the step"
            raise Stuck(f"the premise for {to_text(key)} also says how {name} varies with {moved}; {mend}")

    def _twice_governed(self) -> Iterator[tuple[sp.Symbol, sp.Symbol, sp.Expr]]:
        """With p = R*T/V, a second premise p*V**n = C makes T vary with V, though no equation says so outright."""
        moved = {x for _, x in self.held}
        premises = [rule for rule in self.ties - self.sources if rule[0] in self.defined and not rule[0].is_Matrix]
        for key, _ in sp.ordered(rule for rule in premises if moved and not rule[0].has(sp.Derivative)):
            given = {(name, x) for name, value in premises if name != key for x in moved & value.free_symbols}
            for name, x in sp.ordered(self.followed | given):
                if x in moved and name.is_Symbol and key.has(name):
                    yield name, x, key

    def broken(self) -> Iterator[tuple[sp.Symbol, sp.Symbol]]:
        """Each quantity that was held fixed, with the one that moved, if the ties make it depend on that.

        A formula for the one that moved is a place, unless it is assumed, or a limit has removed it.
        """
        for fixed, moved in sp.ordered(self.held if self._edges else ()):
            reach = self._reached(fixed, moved)
            place = self._reached(moved) if moved in self.defined | self.tended else {moved}
            if reach & place or (reach - {fixed}) & self.varying_with(moved):
                yield fixed, moved

    def require_no_parameter(self) -> None:
        """For binders that are yet to be worked out. With y = g*t**2, a premise x = v*t is no place on a curve y(x)."""
        for fixed, moved in sp.ordered(pair for pair in self.held if pair[1] in self.defined):
            if (self._reached(fixed, moved) & self._reached(moved)) - {moved}:
                raise Stuck(f"what is given ties {moved} to {fixed}, which is held fixed; solve it for what varies")

    def require_varying(self, printed: Statement) -> None:
        """To print the derivative of a quantity is to say that it varies."""
        for fixed, moved in sp.ordered(Dependence.of_slopes(slopes_in(printed)).varies & (self.held - self.varies)):
            raise Stuck(f"the step held {fixed} fixed; if it varies with {moved}, name it in varying=")

    def require_free_slopes(self, problem: Problem) -> None:
        """A witness gives each unknown derivative any value that it likes. So nothing may tie those down."""
        slopes = list(sp.ordered(set(slopes_in(problem.statement))))
        for one, other in permutations(slopes, 2):
            ways = product(one.variables, set(other.variables) - set(one.variables)) if one.expr == other.expr else ()
            if one.expr in other.variables or any({x, z} <= self.pinned or z in self._reached(x) for x, z in ways):
                raise Stuck(f"{to_text(one)} and {to_text(other)} are tied by the chain rule; assume its result")
        for slope in slopes:
            if slope in self.placed or any(key == slope.expr and value.is_number for key, value in self.ties):
                mend = f"if {slope.expr} is constant, put in {to_text(slope)} = 0 too"
                raise Stuck(f"the number for {slope.expr} says nothing of its derivative; {mend}")
            stated = (rule for rule in Dependence.of_conditions(problem.conditions).ties if _shows(rule, slope))
            implicit = (rule for rule in self.ties - self.heeded if _shows(rule, slope) and _may_fix(rule, slope))
            compound = (rule for rule in self.ties - self.heeded if rule[0] != slope and rule[0].has(slope))
            for key, _ in sp.ordered({*stated, *implicit, *compound}):
                raise Stuck(f"what is given for {to_text(key)} may fix {to_text(slope)}; use differentiate() on it")

    def twice_given(self) -> Iterator[tuple[Rule, Rule]]:
        """Each equation that a derivative leads, with a formula for the quantity of that derivative."""
        for rule, formula in sp.ordered(permutations(self.ties, 2)):
            name, value = formula
            is_lower = (slope.expr == name or is_further(slope, name) for slope in unknown_derivatives(rule[0]))
            if any(is_lower) and (not value.is_number or name in self.defined):
                yield rule, formula

    def _reached(self, start: sp.Symbol, place: sp.Symbol | None = None) -> set[sp.Symbol]:
        """All that it depends on. A formula for the `place` is left out."""
        reach, new = set(), {start}
        while new:
            reach |= new
            new = {other for source, other in self._edges if source in new and source != place} - reach
        return reach

    @cached_property
    def _edges(self) -> set[tuple[sp.Symbol, sp.Symbol]]:
        edges = set(self.links | self.followed)
        for key, value in self.ties - self.heeded:
            both = sp.Tuple(key, value)
            slopes = () if key.is_Derivative and value == 0 else unknown_derivatives(both) - self.heeded
            edges.update((slope.expr, x) for slope in slopes for x in slope.variables)
            if key.is_Derivative:
                edges.update(product(key.expr.free_symbols, value.free_symbols))
            elif not key.has(sp.Derivative):
                is_backwards = not key.is_Symbol and len(value.free_symbols) == 1
                edges.update(product(both.free_symbols if is_backwards else key.free_symbols, both.free_symbols))
        return edges


def _shows(rule: Rule, slope: sp.Derivative) -> bool:
    """Whether the equation holds the derivative's quantity, apart from that derivative."""
    return bool(exchanged(sp.Tuple(*rule), {slope: sp.Dummy()}).has(slope.expr))


def _may_fix(rule: Rule, slope: sp.Derivative) -> bool:
    """Whether it does more than name a formula: it is implicit, or holds another derivative of the same quantity."""
    return not rule[0].is_Symbol or any(d.has(slope.expr) for d in unknown_derivatives(rule[1]) - {slope})
