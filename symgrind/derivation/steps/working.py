"""What a step has reached, and how one step builds on another."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial, reduce
from itertools import permutations
from typing import Any, NamedTuple

import sympy as sp

from symgrind.checker import (
    CALCULUS,
    Domain,
    Evidence,
    Inconclusive,
    examine,
    own_span,
    unknown_derivatives,
    variables_of,
    weakest,
    with_named_derivatives,
)
from symgrind.derivation.conditions import Conditions, conditions_with, lost_guards, merged
from symgrind.derivation.dependence import Dependence
from symgrind.derivation.formulas import as_formula, is_further, put_in, slopes_in
from symgrind.derivation.tasks import Premise, Stuck
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.expansion import rule_of
from symgrind.model.results import Line
from symgrind.model.statements import Problem, Relation, Statement, symbols_of
from symgrind.notation.plain import to_text
from symgrind.running.time_limits import attempt

ANY_NAME = sp.Dummy("name", real=True)  # in `names`: whatever the paper calls a formula that came with no name
_SYMPY_SECONDS = 8.0  # for one call of SymPy's solve, dsolve or series


class Assertion(NamedTuple):
    """Its evidence for all values of the quantities, and how to decide it again once some are given."""

    evidence: Evidence
    under: Callable[[Callable[[Problem], Problem]], Evidence]

    def with_values(self, values: dict[sp.Expr, sp.Expr]) -> Assertion:
        def changed(problem: Problem) -> Problem:
            statement = problem.statement.map(partial(put_in, values=values))
            return Problem(statement, conditions_with(problem.conditions, values, ()))

        return Assertion(self.evidence, lambda given: self.under(lambda problem: given(changed(problem))))

    def unrefuted(self) -> Assertion:
        """Once a variable has moved, a witness may lie where the claim does not go."""

        def under(given: Callable[[Problem], Problem]) -> Evidence:
            found = self.under(given)
            return Inconclusive("step", f"for some values, {found.detail}") if found.refutes else found

        return Assertion(self.evidence, under)


@dataclass(frozen=True)
class Unknown:
    """A result that is defined by what it must satisfy. A printed form that satisfies it is right, found or not."""

    demands: Callable[[sp.Expr], list[Problem]]
    finish: Callable[[sp.Expr], Working]  # the working for a solution, once it has met the demands
    candidates: Callable[[], Iterable[sp.Expr]]  # a search, which is made only if it is needed
    residual: sp.Expr | None = None  # if the demand is just that this be 0
    cross_check: Callable[[sp.Expr], Evidence] | None = None
    finds_all: Callable[[], bool] = lambda: True  # if the search may miss a solution, it cannot refute one
    variable: sp.Symbol | None = None  # if the result is a function of one
    vet: Callable[[Statement], None] = lambda printed: None  # stops at a printed form that it cannot judge
    decisive: int | None = None  # only so many demands refute, if a form that is right where claimed may fail the rest

    def confirmed(self, candidate: sp.Expr) -> Working | None:
        try:
            check = weakest(map(examine, self.demands(candidate)))
            return self.finished(candidate).checked(check) if check.holds else None
        except Stuck:  # it lies outside the domain
            return None

    def finished(self, solution: sp.Expr) -> Working:
        done = self.finish(solution)
        return done.checked(self.cross_check(solution)) if self.cross_check else done

    def found_within(self, seconds: float) -> list[Working]:
        return attempt(seconds, lambda: self.found) or []

    @cached_property
    def found(self) -> list[Working]:
        solutions = list(filter(None, map(self.confirmed, self.candidates())))
        return [found for found in solutions if all(part.evidence.holds for part in found.asserted)] or solutions


@dataclass(frozen=True)
class Working:
    lhs: sp.Expr | None  # None for a formula that has no name
    rhs: sp.Expr
    conditions: Conditions = ()
    lines: tuple[Line, ...] = ()
    steps: tuple[str, ...] = ()
    checks: tuple[Evidence, ...] = ()  # of the steps themselves: if one fails, nothing is known
    asserted: tuple[Assertion, ...] = ()  # parts of the claim, such as "and it is a minimum": these may refute
    unknown: Unknown | None = None
    provisos: Conditions = ()  # where these fail there may be other results, so that nothing is refuted there
    choosing: Conditions = ()  # those of the conditions that chose one root among several
    # What else a printed left side may be. See `comparison.py`.
    names: tuple[sp.Expr, ...] = ()  # formulas that may stand for the result, as one does for its own limit
    earlier: tuple[tuple[sp.Expr, sp.Expr], ...] = ()  # equations that led here, and still hold
    used: tuple[tuple[sp.Expr, sp.Expr], ...] = ()  # those too that a later step has left behind
    renamed: tuple[tuple[sp.Expr, sp.Symbol], ...] = ()  # formulas for which a quantity was put in
    consumed: frozenset[sp.Symbol] = frozenset()  # those that moved, or stood in an earlier equation
    past: Dependence = field(default_factory=Dependence)  # what varied, and what stood still, before this line

    @property
    def formula(self) -> Relation | sp.Expr:
        return self.rhs if self.lhs is None else Relation(self.lhs, "=", self.rhs)

    @property
    def residual(self) -> sp.Expr:
        """What is 0 if this is an equation. A formula with no name is itself set to 0."""
        return self.rhs if self.lhs is None else self.lhs - self.rhs

    @property
    def equation(self) -> Relation:
        return Relation(sp.S.Zero if self.lhs is None else self.lhs, "=", self.rhs)

    @property
    def values(self) -> dict[sp.Expr, sp.Expr]:
        """What it gives for its left side; or for each entry, if that is a matrix."""
        if self.lhs is None:
            return {}
        is_system = self.lhs.is_Matrix and self.rhs.is_Matrix and all(entry.is_Symbol for entry in self.lhs)
        return dict(zip(self.lhs, self.rhs, strict=True)) if is_system else {self.lhs: self.rhs}

    def then(self, step: str, *words: Any, **changes: Any) -> Working:
        """The next line: the changed formula, under a sentence."""
        consumed = self.consumed if self.lhs is None else self.consumed | symbols_of(self.equation)
        used = (*changes.pop("used", self.used), *changes.get("earlier", self.earlier))
        changes = {"earlier": (), "past": self.dependence, "used": tuple(dict.fromkeys(used)), **changes}
        after = replace(self, steps=(*self.steps, step), consumed=consumed, **changes)
        return replace(after, lines=(*after.lines, Line(words, after.formula, step)))

    @property
    def dependence(self) -> Dependence:
        """With the derivatives of this line too."""
        return self.past | Dependence.of_slopes(slopes_in(self.equation))

    @property
    def heeding(self) -> Dependence:
        """A chain rule may use the derivatives in this line beside partial ones."""
        return self.dependence | Dependence(heeded=frozenset(slopes_in(self.equation)))

    def recording(self, dependence: Dependence) -> Working:
        return replace(self, past=self.past | dependence)

    def moving(self, variable: sp.Symbol, *varying: sp.Expr) -> Working:
        """Record that the variable is to move, and all else to be held fixed but those that vary with it."""
        known = self.dependence
        if variable in known.pinned:
            raise Stuck(f"{variable} cannot move once a value is put in under a derivative; put that in after the step")
        shown = with_named_derivatives(self.rhs).free_symbols
        for quantity in sp.ordered(({self.lhs, *known.varying_with(variable)} & shown) - {variable, *varying}):
            raise Stuck(f"{quantity} varies with {variable}, so it cannot be held fixed; solve for it first")
        if not (varying or known.varying_with(variable)):
            self._require_free_side(variable)
        fixed = symbols_of(self.equation) - {variable, self.lhs, *varying}
        followed = frozenset((name, variable) for name in self.values if name.is_Symbol and self.rhs.has(variable))
        step = Dependence(
            held=frozenset((symbol, variable) for symbol in fixed),
            varies=frozenset((quantity, variable) for quantity in varying if quantity.is_Symbol),
            followed=followed,
            heeded=frozenset((key, value) for key, value in self.values.items() if varying and not key.is_Symbol),
        )
        past = known | step | Dependence.of_binders(self.rhs.atoms(*CALCULUS))
        asserted = tuple(part.unrefuted() for part in self.asserted)
        return replace(self, past=past, consumed=self.consumed | {variable}, asserted=asserted)

    def travelling(self, variable: sp.Symbol, standing: Conditions) -> Working:
        """Like `moving`, over a whole range. What the `standing` conditions speak of must stand still all along it."""
        held = frozenset((symbol, variable) for symbol in symbols_of(*standing) - {variable, self.lhs})
        return self.moving(variable).recording(Dependence(held=held))

    def _require_free_side(self, variable: sp.Symbol) -> None:
        """A step works on the right side, and takes the left one to follow. Of k*t = u or y**3 = y + t it cannot."""
        left, right = (side.free_symbols for side in self.equation.parts)
        is_backwards = variable in left - right and bool(right)
        is_implicit = self.lhs is not None and left < right != {variable} and variable in right
        if is_backwards or is_implicit:
            raise Stuck(f"it is not known what varies with {variable} in {self.equation}; solve it for that first")

    def stale_in(self, formulas: Iterable[sp.Expr]) -> Iterator[tuple[sp.Expr, sp.Symbol]]:
        """Each derivative, integral or limit of the result over a variable that a step has removed from it."""
        names = [name for name in self.values if name.is_Symbol or name.is_Derivative]
        gone = (self.past.tended | {key for key, _ in self.used}) - self.rhs.free_symbols
        for node in sp.ordered(sp.Tuple(*formulas).atoms(sp.Derivative, *CALCULUS) if names and gone else ()):
            if any(node.args[0].has(name) or is_further(node, name) for name in names):
                yield from ((node, x) for x in variables_of(node) if x in gone)

    def require_usable_in(self, formulas: Sequence[sp.Expr]) -> None:
        """A result for one value of a variable, or for its limit, does not go where that variable is free to move."""
        for gone in sp.ordered(self.past.tended & sp.Tuple(*formulas).free_symbols):
            raise Stuck(f"a limit in {gone} cannot be put in where {gone} still stands; give it a name of its own")
        for node, variable in self.stale_in(formulas):
            raise Stuck(f"{self.lhs} is known for one value of {variable} only, which says nothing of {to_text(node)}")

    def places_of(self, symbols: Container[sp.Symbol]) -> Conditions:
        """The numbers that have been put for these. They still hold if a later premise brings the quantity back."""
        return tuple(Relation(key, "=", value) for key, value in self.earlier if key in symbols and value.is_number)

    def cancelled(self, keys: Iterable[sp.Expr]) -> list[sp.Expr]:
        """Those that a step held fixed, and that are gone from its result, which may yet rest on their domains."""
        gone = {fixed for fixed, _ in self.past.held} - symbols_of(self.equation)
        return [key for key in keys if key in gone]

    def lost_domains(self, keys: Iterable[sp.Expr]) -> Conditions:
        return merged(*(own_span(key).conditions(key) for key in self.cancelled(keys)))

    def noting(self, *words: Any, formula: Statement | sp.Basic | None = None, kind: str = "") -> Working:
        return replace(self, lines=(*self.lines, Line(words, formula, kind)))

    def checked(self, *results: Evidence) -> Working:
        return replace(self, checks=(*self.checks, *results))

    def using(self, other: Working, lines: bool = True) -> Working:
        """This, with all that another result rests on."""
        return replace(
            self,
            conditions=merged(self.conditions, other.conditions),
            lines=self.lines + tuple(replace(line, depth=line.depth + 1) for line in other.lines if lines),
            steps=self.steps + other.steps,
            checks=self.checks + other.checks,
            asserted=self.asserted + other.asserted,
            used=self.used + other.used,
            past=self.past | other.dependence,
        )

    def seeking(self, step: str, unknown: Unknown, **changes: Any) -> Working:
        return replace(self, steps=(*self.steps, step), unknown=unknown, **changes)

    def with_its_equations(self, new_name: sp.Expr | None) -> Working:
        """With the equations that led here, its provisos and its quantity's domain among the conditions."""
        sides = (pair for pair in self.earlier if not any(side.is_Matrix or side.has(sp.Derivative) for side in pair))
        # A real value for a whole quantity is no equation: it would make that value whole.
        kept = ((name, value) for name, value in sides if value.is_integer or not name.is_integer)
        equations = (Relation(name, "=", value) for name, value in kept if name not in (self.lhs, new_name))
        names = (name for name, value in self.values.items() if name.is_Symbol and not value.is_Matrix)
        in_domain = (own_span(name).conditions(self.values[name]) for name in names if self.values[name].free_symbols)
        return replace(self, conditions=merged(self.conditions, equations, self.provisos, *in_domain))

    def without(self, *symbols: sp.Symbol) -> Conditions:
        return tuple(condition for condition in self.conditions if not symbols_of(condition) & set(symbols))

    def domain(self, *formulas: sp.Expr) -> Domain:
        return Domain.of(set().union(*(formula.free_symbols for formula in formulas)), self.conditions)


def carry_out(source: Any, where: Conditions) -> Working:
    """The one result of a premise, a formula or a step, under the claim's conditions."""
    working = begin(source, where)
    if working.unknown is None:
        return working
    if len(working.unknown.found) > 1:
        raise Stuck(f"{working.lhs} has several solutions; choose one with where=")
    if not working.unknown.found:
        raise Stuck(no_solution(working))
    if not working.unknown.finds_all():
        raise Stuck(f"{working.lhs} may have several solutions; make the one that is meant a claim of its own")
    only = working.unknown.found[0]
    return replace(only, conditions=merged(only.conditions, only.provisos))


def no_solution(working: Working) -> str:
    return f"the step '{working.steps[-1]}' found no solution that could be confirmed"


def begin(source: Any, where: Conditions) -> Working:
    """Like `carry_out`, but the result may be an unknown with no solution, or with several."""
    if isinstance(source, Step):
        return source.action(where, *source.inputs)
    words: tuple[Any, ...]
    if isinstance(source, Premise):
        lhs, rhs = rule_of(source.statement, source.mention.id)
        where, words, shown = merged(where, source.conditions), ("Take ", source.mention, ":"), source.statement
    else:
        lhs, rhs = rule_of(source, str(source)) if isinstance(source, Relation) else (None, source)
        words, shown = ("Take",), source
    working = Working(lhs if lhs is None else as_formula(lhs), as_formula(rhs), where)
    sides = sp.Tuple(*(side for side in (lhs, rhs) if side is not None))
    working = working.recording(Dependence.of_binders(sides.atoms(sp.Derivative) - unknown_derivatives(sides)))
    working = working.recording(Dependence(sources=frozenset(working.values.items())))
    for quantity, variable in sp.ordered(working.past.held & working.dependence.varies):
        raise Stuck(f"{quantity} varies with {variable}; write out the derivative of each product that holds both")
    lost = lost_guards(sides, working.equation.parts, gaps=True)
    meaningful = lost_guards([part for condition in where for part in condition.parts], (), gaps=True)
    return replace(working, conditions=merged(where, meaningful, lost)).noting(*words, formula=shown, kind="start")


def variable_of(step: str, variable: Any) -> sp.Symbol:
    if not isinstance(variable, sp.Symbol):
        raise InputError(f"the variable of {step}() must be one quantity, not {variable!r}")
    return variable


def proposals(work: Callable[[], Iterable[sp.Expr]]) -> list[sp.Expr]:
    """What SymPy offers, if it offers anything in time. None of it counts until it is confirmed."""

    def ask() -> list[sp.Expr]:
        try:
            return [found for found in work() if not sp.sympify(found).has(sp.meijerg, sp.hyper)]
        except Exception:  # SymPy gives up with errors of many kinds
            return []

    return attempt(_SYMPY_SECONDS, ask) or []


def gathered(parts: list[Working]) -> Working:
    """All that the parts rest on. A line that several share is shown once."""
    for part, other in permutations(parts, 2):
        part.require_usable_in(other.equation.parts)
    working = reduce(Working.using, parts, Working(None, sp.S.One))
    named = frozenset(pair for part in parts for pair in part.values.items() if pair[0].is_Symbol)
    (working.past | Dependence(ties=named)).require_fixed()
    consumed = frozenset().union(*(part.consumed | symbols_of(part.equation) for part in parts))
    used = (*working.used, *(pair for part in parts for pair in part.values.items()))
    return replace(working, lines=tuple(dict.fromkeys(working.lines)), consumed=consumed, used=used)
