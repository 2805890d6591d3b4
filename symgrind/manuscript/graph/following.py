"""Following a manuscript from its first equation to its last."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.evidence import Notation, notation_of
from symgrind.manuscript.findings import HOLDS, Outcome, brief
from symgrind.manuscript.graph.announced import announced_step
from symgrind.manuscript.graph.confirming import Step
from symgrind.manuscript.graph.cues import Prose
from symgrind.manuscript.graph.edits import Slip
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Derivation, Linker
from symgrind.manuscript.graph.repairs import repaired
from symgrind.manuscript.graph.scaling import is_for_numbers, wrong_power
from symgrind.manuscript.graph.slips import Slips
from symgrind.manuscript.graph.terms import Terms, Unsuitable
from symgrind.manuscript.graph.values import Values
from symgrind.manuscript.graph.variants import term_by_term
from symgrind.manuscript.graph.witnesses import Key, Suspect, Witnesses
from symgrind.manuscript.parse.context import Context
from symgrind.manuscript.parse.statements import Manuscript, Member

_AHEAD = 8  # statements after a formula, among which its "where" may define a symbol
_SYMPY_FAULTS = (ArithmeticError, NotImplementedError, RecursionError, TypeError, ValueError)  # cost one link only
_EQUALS = ("=", r"\equiv", r"\approx")


@dataclass(frozen=True)
class Tie:
    """What a link of a statement has to do with other statements. The outcome stands if the checker confirms a step."""

    outcome: Outcome
    step: str
    premises: tuple[int, ...]  # the positions of the statements
    steps: tuple[Step, ...] = ()  # any one of which confirms it; for a slip, they are of the mended equation
    doubt: Doubt | None = None  # that makes a failure a query
    mended: tuple[int, ...] = ()  # the premises that serve only once they are mended
    notation: Notation | None = None  # of a slip and its premises


class Follower:
    def __init__(self, manuscript: Manuscript, context: Context) -> None:
        self.manuscript, self.context, self.statements = manuscript, context, context.statements
        self.prose = prose = Prose(manuscript, context)
        self.cues = [prose.cues(position) for position in range(len(self.statements))]
        self.terms = Terms(self.statements, manuscript.source.text[slice(*manuscript.source.focus or (None,))])
        self.linker = Linker(self.terms, self.cues)
        self.values = Values(self.statements, self.cues, context)
        self.confirmed: dict[int, set[int]] = {}
        self.slips = Slips(self.linker, self.confirmed)
        self.witnesses = Witnesses(self.linker)
        self.ties: dict[Key, Tie] = {}
        self.derivations: dict[Key, Derivation] = {}
        self.definitions: set[Key] = set()  # links within chains that say what each term of a sum is
        self.explanations: set[int] = set()  # statements that an earlier one has used
        self.mended: set[Fact] = set()
        self.heads: dict[int, sp.Expr] = {}  # the first members of chains, where it is they that are mended
        self.rivals: dict[Fact, tuple[Key, Slip]] = {}  # of a step that may be wrong at its other end
        self.made: dict[tuple[int, int], Fact | None] = {}

    def follow(self) -> dict[Key, Tie]:
        for position, statement in enumerate(self.statements):
            first = statement.chain[0] if len(statement.chain) > len(statement.members) else statement.members[0]
            own: list[Fact] = []
            for index, relation in enumerate(statement.relations):
                left, right = statement.members[index : index + 2]
                if relation.mark not in _EQUALS or not relation.is_bare:
                    first = right
                    continue
                link = self.fact(position, left, right)
                whole = self.fact(position, first, right) if first is not left else None
                if not self.context.is_cut_off(statement, index):
                    with suppress(*_SYMPY_FAULTS):
                        self.tie(position, index, link, whole, own)
                if whole and position in self.heads:
                    self.mended.add(whole := whole.made(self.heads[position], whole.rhs, ""))
                for fact in (whole, link) if whole and not whole.lhs.is_number else (link,):
                    if fact and (fact is not link or not whole or (position, index) not in self.ties):
                        own.append(fact)
                        self.linker.add(fact)
                for part in term_by_term(link) if link and index and (position, index) not in self.ties else ():
                    self.linker.add(part)
                    self.definitions.add((position, index))
        for suspect, key, derivation in self.witnesses.convicted():
            self._convict(suspect, key, derivation)
        for suspect, copies in self.witnesses.outvoted():
            self._accuse(suspect, f"{_listed([self.name(n) for n in copies[:2]])} have the mended form")
        return self.ties

    def fact(self, position: int, left: Member, right: Member) -> Fact | None:
        key = id(left), id(right)
        if key not in self.made:
            self.made[key] = None
            statement = self.statements[position]
            if (
                left.expr is not None
                and right.expr is not None
                and not (left.truncated or right.truncated or left.is_cut or right.is_cut)
            ):
                if (
                    isinstance(right.expr, AppliedUndef)
                    and right.expr.name == "f"
                    and not right.grammar.alone - set(map(str, right.expr.args))
                ):
                    return None  # "is some function of"
                try:
                    lhs, rhs = self.terms.plain(left.expr, right.expr)
                except Unsuitable:
                    return None
                members = statement.members
                start = members.index(left) if any(left is m for m in members) else 0
                marks = [relation.mark for relation in statement.relations[start : members.index(right)]]
                fact = Fact(lhs, rhs, statement, position, (left, right), is_approximate=r"\approx" in marks)
                self.made[key] = fact if fact.names else None
        return self.made[key]

    def ahead(self, position: int, is_working: bool) -> Iterator[Fact]:
        """The definitions in the "where" that follows. A step of working may also use those in the next rows."""
        is_explained = False
        for later in range(position + 1, min(position + 1 + _AHEAD, len(self.statements))):
            statement, cues = self.statements[later], self.cues[later]
            is_explained = cues.is_explanation or (is_explained and (cues.is_next_row or not statement.formula.display))
            if not is_explained and not cues.is_next_row:
                return
            is_equation = bool(statement.relations) and statement.relations[0].mark in _EQUALS
            fact = self.fact(later, *statement.members[:2]) if is_equation and (is_explained or is_working) else None
            if fact and fact.lone and (fact.lhs.is_Symbol or is_explained):
                yield fact

    def tie(self, position: int, index: int, link: Fact | None, whole: Fact | None, own: list[Fact]) -> None:
        if worked := self.values.worked(position, index):
            self.ties[position, index] = Tie(worked.outcome, "put in numbers", worked.premises, doubt=worked.doubt)
            if worked.outcome == HOLDS or worked.doubt is None:
                return
        if scaled := self._scaled(position, index):
            self.ties[position, index] = scaled
            return
        is_given = link is not None and link.is_value and not self._may_be_solved(link)
        if link is None or is_given or (index == 0 and position in self.explanations):
            return
        ahead = [f for f in self.ahead(position, index > 0) if f.defined in link.names and f.defined != str(link.lhs)]
        skipped = own if index and link.lhs.is_Symbol else []
        attempt = self.linker.attempt(link, ahead, skipped)
        derivations = attempt.derivations
        slip = None if derivations or (position, index) in self.ties else self.slips.slip_of(link, attempt)
        if not derivations and whole and not whole.is_value and (slip is None or slip.doubt):
            derivations = self.linker.attempt(whole, ahead, own).derivations
        if not derivations and (slip is None or slip.doubt):
            derivations = announced_step(self.linker, link, ahead, skipped)
        self.witnesses.hear((position, index), link, derivations, ahead)
        if derivations:
            self.ties[position, index] = self._linked(position, derivations)
            self.derivations[position, index] = derivations[0]
        elif slip:
            rival = None if slip.doubt else self.slips.rival(slip)
            rival = rival if rival and rival.edit.fact.position != position else None
            self.ties[position, index] = self._broken(slip, rival)
            if rival and not rival.edit.fact.is_working and self._rests_on_working(rival.edit.fact.position):
                self.rivals[link] = (position, index), rival
            self.witnesses.suspect((position, index), slip)
            if not slip.doubt:
                self.mended.add(mended := slip.edit.mended())
                self.linker.add(mended)
                if index == 0 and slip.edit.fact is link and slip.edit.path[0] == 0:
                    self.heads[position] = mended.lhs

    def _rests_on_working(self, position: int) -> bool:
        """Whether it follows from a chain with a link that is not confirmed. Only such links are among the facts."""
        return any(fact.is_working for at in self.confirmed.get(position, ()) for fact in self.linker.at[at])

    def _accuse(self, suspect: Suspect, evidence: str) -> None:
        tie = self.ties[suspect.key]
        outcome = replace(tie.outcome, message=f"{tie.outcome.message}; {evidence}")
        self.ties[suspect.key] = replace(tie, outcome=outcome, doubt=None)

    def _convict(self, suspect: Suspect, witness: Key, derivation: Derivation) -> None:
        self._accuse(suspect, f"{self.name(witness[0])} rests on the mended form")
        if witness not in self.derivations:
            self.mended.add(suspect.mended)
            self.ties[witness] = self._linked(witness[0], [derivation])

    def _scaled(self, position: int, index: int) -> Tie | None:
        """A formula for numbers, against the member before it or the symbol's formula just above."""
        left, right = self.statements[position].members[index : index + 2]
        if not is_for_numbers(right) or (index == 0 and self.cues[position].is_other_case):
            return None
        formulas = self.values.formulas
        above = [(at, member) for at, member in formulas.get(left.expr, ()) if 0 < position - at <= _AHEAD]
        for at, formula in above[-1:] if left.expr in formulas else [(position, left)]:
            near = {s for s in formula.symbols if any(abs(n - position) <= _AHEAD for n, _ in formulas.get(s, ()))}
            if outcome := wrong_power(formula, right, near - self.values.values.keys()):
                return Tie(outcome, "scale", tuple({at} - {position}))
        return None

    def _may_be_solved(self, value: Fact) -> bool:
        cues = self.cues[value.position]
        return cues.is_step or cues.is_next_row or "(" in min(value.names)

    def _linked(self, position: int, derivations: list[Derivation]) -> Tie:
        first = derivations[0]
        if first.premises:
            self.confirmed.setdefault(position, set()).update(fact.position for fact in first.premises)
        self.explanations.update(fact.position for fact in first.premises if fact.position > position)
        for fact in first.premises:
            if fact.printed in self.rivals and fact not in self.mended and fact.position < position:
                self._blame_the_premise(*self.rivals.pop(fact.printed), position)
        steps = tuple(derivation.as_step() for derivation in derivations)
        mended = tuple(fact.position for fact in first.premises if fact in self.mended)
        return Tie(HOLDS, first.step, _positions(first.premises, position), steps, mended=mended)

    def _blame_the_premise(self, key: Key, rival: Slip, witness: int) -> None:
        """The author goes on from the conclusion as it is printed, and nothing bears out the premise."""
        blamed, broken = rival.edit.fact, self.ties[key]
        members = self.statements[blamed.position].members
        left, right = (brief(member.source) for member in blamed.members)
        message = f"{left} = {right} does not give {self.name(key[0])}, on which {self.name(witness)} rests"
        outcome = Outcome("fails", message, repaired(rival.edit, self.manuscript, self.terms))
        steps = (replace(rival.mended.as_step(), as_numbers=True),)
        at = blamed.position, members.index(blamed.members[1]) - 1
        self.ties[at] = replace(broken, outcome=outcome, premises=key[:1], steps=steps)
        self.ties[key] = Tie(HOLDS, "rearrange", broken.premises, steps, mended=(blamed.position,))

    def _broken(self, slip: Slip, rival: Slip | None) -> Tie:
        target, blamed = slip.target, slip.edit.fact
        premises = _positions(slip.premises, target.position)
        left, right = (brief(member.source) for member in target.members)
        sources = _listed([self.name(position) for position in premises])
        message = f"{left} = {right} does not follow from {sources}" if premises else f"{left} differs from {right}"
        if blamed is not target:
            message += f"; it would if {self.name(blamed.position)} were mended"
        elif rival and (other := repaired(rival.edit, self.manuscript, self.terms)):
            message += f"; or else {self.name(rival.edit.fact.position)} is to be {other}"
        outcome = Outcome("fails", message, repaired(slip.edit, self.manuscript, self.terms))
        notation = notation_of([member for fact in (target, *slip.premises) for member in fact.printed.members])
        steps = (replace(slip.mended.as_step(), as_numbers=True),)
        return Tie(outcome, "", premises, steps, slip.doubt, notation=notation)

    def name(self, position: int) -> str:
        statement = self.statements[position]
        if statement.number:
            return f"({statement.number})"
        line = self.manuscript.source.origin(statement.formula.start + statement.span[0]).line
        return f"the equation {'in paragraph' if self.manuscript.source.format == 'word' else 'on line'} {line}"


def _positions(premises: tuple[Fact, ...], own: int) -> tuple[int, ...]:
    return tuple(sorted({fact.position for fact in premises if fact.statement} - {own}))


def _listed(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
