"""For each equation in turn, the earlier ones from which it follows, or from which it just fails to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import sympy as sp

from symgrind.manuscript.graph import variants
from symgrind.manuscript.graph.confirming import Step
from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.screening import Plan, Pool, holds_on, plan_for
from symgrind.manuscript.graph.terms import Terms, is_term, symbol

_RECENT = 10  # facts that are always on offer
_FOR_EACH_SYMBOL = 4  # and so many of those further back that have a symbol in common
_MAX_SETS = 12


@dataclass
class Derivation:
    """The conclusion holds where the plan's premises do. For a root or an integral, it is an earlier equation."""

    conclusion: Fact
    plan: Plan
    premises: tuple[Fact, ...]
    step: str
    rounding: float = 0
    limit: sp.Limit | None = None  # of the premise's right side, which is to equal the conclusion's

    def as_step(self) -> Step:
        if self.limit is not None:
            return Step((self.limit, self.conclusion.rhs), ())
        premises = tuple(((fact.lhs, fact.rhs), name) for fact, name in self.plan)
        return Step((self.conclusion.lhs, self.conclusion.rhs), premises, self.rounding)


@dataclass
class Attempt:
    derivations: list[Derivation] = field(default_factory=list)
    failures: list[tuple[Fact, ...]] = field(default_factory=list)  # closed sets that contradict it
    unsolved: list[tuple[Fact, tuple[Fact, ...]]] = field(default_factory=list)  # differential equations that it fails


class Linker:
    def __init__(self, terms: Terms, cues: list[Cues]) -> None:
        self.terms, self.cues = terms, cues
        self.facts: list[Fact] = []
        self.having: dict[str, list[Fact]] = defaultdict(list)
        self.at: dict[int, list[Fact]] = defaultdict(list)

    def add(self, fact: Fact) -> None:
        if fact.essential:
            self.facts.append(fact)
            self.at[fact.position].append(fact)
            for name in fact.essential:
                self.having[name].append(fact)

    def displays_between(self, first: int, last: int) -> int:
        facts = (self.at[position][:1] for position in range(first + 1, min(last, first + 20)))
        return sum(fact.statement is not None and fact.statement.formula.display for some in facts for fact in some)

    def attempt(self, target: Fact, ahead: Sequence[Fact], skipped: Sequence[Fact] = ()) -> Attempt:
        """`ahead` are the definitions that follow it, after "where"."""
        found = Attempt()
        if target.is_identity:
            return Attempt([Derivation(target, [], (), "")])
        pool, near = self.pool(target, ahead, skipped)
        tried: set[frozenset[Fact]] = set()
        for has_variants in (False, True):
            if has_variants and is_aside(target) and not any(map(is_term, target.names)):
                return found
            if has_variants:
                self._add_variants(target, pool, dict(pool.costs), near)
            for premises in islice(pool.closed_sets(target), _MAX_SETS if has_variants else _MAX_SETS // 2):
                if frozenset(premises) not in tried and self._try(target, premises, found):
                    return found
                tried.add(frozenset(premises))
        self._backwards(target, pool, found)
        if not found.derivations:
            self._with_a_term_dropped(target, pool, found)
        return found

    def tried(self, target: Fact, premises: tuple[Fact, ...]) -> Attempt:
        self._try(target, premises, found := Attempt())
        return found

    def _try(self, target: Fact, premises: tuple[Fact, ...], found: Attempt) -> bool:
        plan = None if _is_contrived(premises, self.cues[target.position]) else plan_for(premises, target.names)
        if plan is None:
            return False
        holds = holds_on(target, plan)
        for idle in premises if holds and len(premises) > 1 else ():
            rest = tuple(fact for fact in premises if fact is not idle)
            if (shorter := plan_for(rest, target.names)) and holds_on(target, shorter):
                return self._try(target, rest, found)
        if holds:
            found.derivations.append(Derivation(target, plan, premises, _step_of(target, premises)))
        if not holds or any(fact.ease[name] > 1 for fact, name in plan) or target.has_branches:
            found.derivations += islice(self._as_root(target, premises), 1)
        share = target.rounding + sum(fact.rounding for fact in premises)
        if not found.derivations and share and len(target.names) > 1 and holds_on(target, plan, share):
            found.derivations.append(Derivation(target, plan, premises, "round", share))
        if holds is False and not found.derivations:
            found.failures.append(premises)
        return bool(found.derivations)

    def _as_root(self, target: Fact, premises: tuple[Fact, ...]) -> Iterator[Derivation]:
        """The equation is one solution of a premise, which may have others."""
        for fact in premises if not target.is_value or len(premises) == 1 else ():
            others = [other for other in premises if other is not fact]
            has_roots = any(fact.ease.get(name, 0) > 1 for name in target.lone or target.essential)
            plan = plan_for([*others, target], fact.names) if has_roots else None
            if plan and holds_on(fact, plan) and not (others and holds_on(fact, plan_for(others, fact.names) or [])):
                yield Derivation(fact, plan, premises, "solve")

    def pool(
        self, target: Fact, ahead: Sequence[Fact], skipped: Sequence[Fact], former: frozenset[str] = frozenset()
    ) -> tuple[Pool, list[Fact]]:
        """The printed equations on offer, and those of them that are near. Its symbols may have `former` names."""
        names = target.names | former
        cues, pool = self.cues[target.position], Pool()
        cited = [fact for position in sorted(cues.cited) for fact in self.at[position]]
        recent = self.facts[-_RECENT:]
        offers = dict.fromkeys((*cited, *ahead, *reversed(recent)))
        likely = (*offers, *filter(None, map(self._latest_definition, sorted(names))))
        related = frozenset().union(*(fact.essential for fact in likely if fact.names & names))
        for name in sorted(related | names):
            offers |= dict.fromkeys(self.having[name][-_FOR_EACH_SYMBOL:])
        costs = {}
        for fact in (fact for fact in offers if fact not in skipped):
            distance = max(target.position - fact.position, 0)
            if not is_aside(fact) or distance < 5 or fact in cited:  # x = 0 is said in passing everywhere
                is_stated = is_aside(fact) and bool(cues.cited) and self.cues[fact.position].cited == cues.cited
                costs[fact] = (
                    0.3 if fact in cited or is_stated else 0.6 + min(distance, 8) / 10 + min(distance, 200) / 200
                )
                pool.add(fact, costs[fact])
        return pool, [fact for fact in (*cited, *recent[-6:], *ahead) if fact in costs]

    def _latest_definition(self, name: str) -> Fact | None:
        return next((fact for fact in reversed(self.having[name][-20:]) if name in fact.lone), None)

    def _add_variants(self, target: Fact, pool: Pool, costs: dict[Fact, float], near: list[Fact]) -> None:
        known = target.names.union(*(fact.names for fact in near))
        bases = {name.partition("_")[0] for name in target.names} | {name[:-1] for name in target.names}
        general = dict.fromkeys((*near, *(f for base in sorted(bases) for f in self.having.get(base, ())[-3:])))
        for case in variants.cases_of(target.names)[:4]:
            for fact in general:
                is_above = self.cues[target.position].is_next_row and fact.position == target.position - 1
                instance = variants.for_case(fact, case, known, is_above) if fact.position < target.position else None
                if instance and (instance.names - fact.names) & target.names:
                    pool.add(instance, costs.get(fact, 1.5) + 0.6)
        for fact in general:
            instance = variants.for_symbols(fact, target.names) if fact.position < target.position else None
            pool.add(instance, costs.get(fact, 1.5) + 0.9)
        for call in variants.calls_in(target)[:4]:
            name = self.terms.name_of(call.name)
            for fact in dict.fromkeys((*self.having.get(name, ())[-3:], *near)):
                for instance in variants.at_points(fact, call, self.terms):
                    pool.add(instance, costs.get(fact, 1.5) + 0.2)
        for variable, varying, order in self._differentiations(target, near):
            sources = [f for name in sorted(varying) for f in self.having.get(name, ())[-2:]]
            for fact in dict.fromkeys((*near, *sources)):
                derived: Fact | None = fact
                for n in range(order if fact.position < target.position and not fact.is_value else 0):
                    derived = derived and variants.derivative(derived, variable, varying)
                    if derived and derived.names & known - fact.names:
                        pool.add(derived, costs.get(fact, 1.5) + 0.5 * (n + 1))
        for name in sorted(known):
            if name.count(";") == 1 and f"d {name.partition(';')[0]}" in known:
                pool.add(variants.quotient_of_differentials(name), 0.2)

    def _differentiations(self, target: Fact, near: Sequence[Fact]) -> Iterator[tuple[str | None, frozenset[str], int]]:
        """The variables of the derivatives nearby, each with the symbols that vary with it, and the highest order."""
        related = target.names.union(*(fact.names for fact in near if fact.names & target.names))
        known = related.union(*(fact.names for fact in near))
        derivatives = [name.split(";") for name in known if ";" in name]
        for variable in sorted({v for name in related if ";" in name for v in name.split(";")[1:]})[:3]:
            varying = {base for base, *by in derivatives if variable in by}
            varying |= {name for name in known if is_term(name) and self.terms.depends(name, variable)}
            yield variable, frozenset(varying), min(2, max(by.count(variable) for _, *by in derivatives))
        if any(name.startswith("d ") for name in target.names):
            yield None, frozenset(name[2:] for name in known if name.startswith("d ")), 1

    def _backwards(self, target: Fact, pool: Pool, found: Attempt) -> None:
        """A solution or an integral: with its derivatives, it gives an earlier differential equation."""
        cited = [fact for position in self.cues[target.position].cited for fact in self.at[position]]
        for equation in dict.fromkeys((*cited, *reversed(self.facts[-6:]))):
            if given := self.with_derivatives(target, equation):
                rest = Pool()
                for fact, cost in pool.costs.items():
                    rest.add(fact if fact.position != equation.position and not fact.parent else None, cost)
                rest.add(target, 0.1)
                for fact in given[:-1]:
                    rest.add(fact, 0.1)
                for premises in islice(rest.closed_sets(equation, given[-1:]), 3):
                    plan = plan_for(premises, equation.names)
                    holds = holds_on(equation, plan) if plan else None
                    others = tuple(fact for fact in premises if fact.printed is not target)
                    if plan and holds and not (others and holds_on(equation, plan_for(others, equation.names) or [])):
                        found.derivations.append(Derivation(equation, plan, (equation, *others), "integrate"))
                        return
                    if holds is False:
                        found.unsolved.append((equation, others))

    def with_derivatives(self, solution: Fact, equation: Fact) -> list[Fact]:
        """The derivatives of a solution, as far as a differential equation has any that it has not."""
        new = equation.essential - solution.names
        derivatives = [name.split(";") for name in new if ";" in name and _is_below(name, solution.names)]
        differentials = frozenset(name[2:] for name in new if name.startswith("d "))
        variables = {variable for _, *by in derivatives for variable in by}
        if solution.is_value or (len(variables) != 1 and not (differentials and differentials <= solution.names)):
            return []
        variable = variables.pop() if len(variables) == 1 else None
        varying = (
            frozenset(name.partition(";")[0] for name in equation.names if ";" in name) if variable else differentials
        )
        own = max((name.count(";") for name in solution.names), default=0)
        found: list[Fact] = []
        for _ in range(max(min(max((len(parts) - 1 for parts in derivatives), default=1) - own, 4), 1)):
            derived = variants.derivative(found[-1] if found else solution, variable, varying)
            if derived is None or not derived.essential:
                return []
            found.append(derived)
        return found

    def _with_a_term_dropped(self, target: Fact, pool: Pool, found: Attempt) -> None:
        """Where the words say that something is small or absent, one symbol of a near equation may be zero."""
        cues = self.cues[target.position]
        if not (cues.is_approximate or cues.may_vanish) or len(target.names) < 2:
            return
        near = [
            fact for fact in pool.costs if not fact.parent and (fact.position in cues.cited or fact in self.facts[-3:])
        ]
        for fact in near:
            extra = sorted(fact.essential - target.names)
            if 0 < len(extra) < 3 and target.essential <= fact.names and not set(extra) & set(fact.lone):
                zeros = tuple(Fact(symbol(name), sp.S.Zero, None, 0) for name in extra)
                plan = plan_for((*zeros, fact), target.names)
                if plan and holds_on(target, plan):
                    found.derivations.append(Derivation(target, plan, (fact,), "drop a term"))
                    return


def is_aside(fact: Fact) -> bool:
    """Such as x = 0, or z = h in the text: it holds at one place or in one case."""
    is_inline = fact.statement is not None and not fact.statement.formula.display
    return fact.is_value or (is_inline and len(fact.lone) == 2)


def _is_contrived(premises: tuple[Fact, ...], cues: Cues) -> bool:
    """Whether the premises are of different cases: x = 0 with x = h, or an equation with its own copy renamed."""
    asides = [fact.lhs for fact in premises if is_aside(fact)]
    cases = [fact for fact in premises if fact.step == "take a case" and fact.parent]
    is_copy = any(fact.parent in premises and len(fact.names - fact.parent.names) < 2 for fact in cases if fact.parent)
    is_guessed = any(fact.position not in cues.cited for fact in cases)
    is_mixed = is_guessed and any(len(fact.lone) == 2 and is_aside(fact) for fact in premises)
    return len(set(asides)) < len(asides) or is_copy or is_mixed


def _is_below(derivative: str, names: frozenset[str]) -> bool:
    return any(derivative.startswith(name + ";") for name in names)


def _step_of(target: Fact, premises: tuple[Fact, ...]) -> str:
    if made := next((fact.step for fact in premises if fact.step), None):
        return made
    printed = [fact for fact in premises if fact.statement]
    if (
        target.is_working
        or len(printed) != 1
        or not target.essential <= printed[0].names
        or printed[0].names - target.names
    ):
        return "substitute"
    return "solve" if target.defined and target.defined not in printed[0].lone else "rearrange"
