"""A derivation's lines, told as a mathematician would: routine steps in one sentence, the others with their results.

Start, put in, solve and limit become "Substituting (2) in (1), solving for y and letting t → ∞ gives".
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import sympy as sp

from symgrind.model.display import Hand
from symgrind.model.results import Line, Mention
from symgrind.model.statements import Relation, Statement
from symgrind.notation.boxes import Box, scripts, width, word
from symgrind.report.places import LHOPITAL, approach
from symgrind.report.prose import Link, Prose, listed, opening
from symgrind.report.steps import in_sentence

Formula: TypeAlias = Statement | sp.Basic
Cite = Callable[[Mention], Prose]

_ALGEBRA = ("start", "substitution", "solving", "component")
_PRODUCT = 30  # ems


@dataclass(frozen=True)
class Told:
    """Words, and the formulas that they lead to, each equal to the one before."""

    words: Prose
    formulas: tuple[Formula, ...] = ()
    kind: str = ""  # of its last line; "" if that is routine


@dataclass(frozen=True)
class Narration:
    """`lead` leads to the claim itself; `steps` come before it, and `remarks` after."""

    steps: tuple[Told, ...]
    lead: Told
    remarks: tuple[Told, ...]
    values: tuple[Box, ...]  # those that the claim is given

    @property
    def is_routine(self) -> bool:
        return not self.steps and self.lead.kind in ("", "limit")


def narrated(lines: Sequence[Line], hand: Hand, cite: Cite) -> Narration:
    teller = _Teller(hand, cite)
    # After a series comes the size of its error at sample points, which is evidence and no step.
    lines = [
        b for i, b in enumerate(lines) if b.formula is not None or "series" not in (a.kind for a in lines[:i][-2:])
    ]
    last = max((i for i, line in enumerate(lines) if not line.depth and line.kind not in ("", "given")), default=-1)
    after = lines[last + 1 :]
    given = [line for line in after if line.kind in ("given", "recall")]
    results = teller.results([line for line in after if line.depth and line.kind != "recall"])
    sources = listed([*in_sequence(cite(part) for line in given for part in _found(line, Mention)), *results])
    if last >= 0:
        lead = teller.closed(teller.follow(lines[: last + 1]), sources)
    else:
        lead = Told(("With " if results else "By ", *sources, ",") if sources else ())
    remarks = tuple(teller.verbatim(line) for line in after if not line.depth and not line.kind)
    return Narration(tuple(teller.told), lead, remarks, tuple(v for line in given for v in teller.values(line)))


def in_sequence(references: Iterable[Prose]) -> list[Prose]:
    """Each once, and (2) before (10) and (A1)."""

    def position(reference: Prose) -> list[Any]:
        text = reference[0].text if reference and isinstance(reference[0], Link) else "~"
        return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d{1,9})", text))]

    return sorted(dict.fromkeys(references), key=position)


@dataclass
class _Clause:
    """Solving (1) for y: a verb, its objects, what it is done to, and the rest."""

    verb: str
    objects: list[Prose]
    subject: Prose
    rest: Prose

    @property
    def words(self) -> Prose:
        return (
            self.verb,
            *((" ", *listed(dict.fromkeys(self.objects))) if self.objects else ()),
            *self.subject,
            *self.rest,
        )


@dataclass
class _Thread:
    """One calculation, as far as it has not been told yet."""

    subject: Prose = ()  # what it starts from, until a clause has named it
    clauses: list[_Clause] = field(default_factory=list)
    formula: Formula | None = None
    kind: str = ""  # of the last clause, unless that is algebra
    product: tuple[Formula, ...] = ()  # that `formula` was multiplied out from
    waiting: Told | None = None  # a step in its own words, which may turn out to be the last

    def add(self, verb: str, objects: Sequence[Prose] = (), preposition: str = "", rest: Prose = ()) -> None:
        subject = (f"{preposition} ", *self.subject) if self.subject else ()
        self.clauses.append(_Clause(verb, list(objects), subject, rest))
        self.subject = ()

    def sentence(self) -> Prose:
        clauses, self.clauses = [clause.words for clause in self.clauses], []
        return opening(listed(clauses, last=", and " if any(" and " in words for words in clauses) else " and "))


class _Teller:
    def __init__(self, hand: Hand, cite: Cite) -> None:
        self.hand, self.cite = hand, cite
        self.told: list[Told] = []

    def follow(self, lines: Sequence[Line]) -> _Thread:
        """Side calculations are told first, so that nothing interrupts this one."""
        depth = min((line.depth for line in lines), default=0)
        own: list[tuple[Line, list[Prose], list[Line]]] = []
        aside: list[Line] = []
        for line in lines:
            if line.depth > depth:
                aside.append(line)
            else:
                own.append((line, self.results(aside), aside))
                aside = []
        thread = _Thread()
        for line, results, aside in own:
            self.take(thread, line, results)
            thread.product = self.product(aside) if line.kind == "multiplication" else ()
        return thread

    def product(self, factors: Sequence[Line]) -> tuple[Formula, ...]:
        """The matrices side by side, if they are all there is to it and a line can hold them."""
        matrices = [
            line.formula for line in factors if line.kind == "factor" and getattr(line.formula, "is_Matrix", False)
        ]
        fits = 1 < len(matrices) == len(factors) and sum(width(self.hand(one)) for one in matrices) <= _PRODUCT
        return (sp.MatMul(*matrices, evaluate=False),) if fits else ()

    def results(self, lines: Sequence[Line]) -> list[Prose]:
        """A name for the result of each side calculation. One that is more than algebra is told in full."""
        names: list[Prose] = []
        for calculation in _calculations(lines):
            first, result = calculation[0], [calculation[0], *(one for one in calculation if one.kind)][-1].formula
            name = (self.hand(result.lhs, inline=True),) if isinstance(result, Relation) else ()
            sources = [self.cite(part) for line in calculation for part in _found(line, Mention)]
            if first.kind == "factor" or (len(calculation) == 1 and sources):
                names += sources or [self.named(first)]
            elif first.kind == "start" and all(line.kind in _ALGEBRA for line in calculation):
                values = listed(value for line in calculation[1:] for value in self.values(line))
                origin = listed(dict.fromkeys([self.named(first), *sources]))
                origin += (", with ", *values) if values else ()
                is_long = values or len(sources) > 1
                names.append(
                    (*name, " (from ", *origin, ")") if name and is_long else (*name, " from " * bool(name), *origin)
                )
            else:
                self.told.append(self.closed(self.follow(calculation)))
                names.append(("this ", *name) if name else ("this",))
        return list(dict.fromkeys(names))

    def take(self, thread: _Thread, line: Line, results: list[Prose]) -> None:
        formula = () if line.formula is None else (line.formula,)
        if thread.waiting and line.kind == thread.waiting.kind == LHOPITAL:
            thread.waiting = replace(thread.waiting, formulas=thread.waiting.formulas + formula)
            return
        if thread.waiting:
            self.told.append(thread.waiting)
        elif thread.kind == "differentiation" and line.kind != thread.kind:  # a derivative is worth showing
            self.told.append(self.closed(thread))
        thread.waiting = None
        objects = [self.hand(part, inline=True) for part in _found(line, sp.Basic)]
        match line.kind:
            case "start":
                thread.subject = self.named(line)
            case "substitution":
                what = [*results, *map(self.cite, _found(line, Mention)), *((value,) for value in self.values(line))]
                if thread.clauses and thread.clauses[-1].verb == "substituting":
                    thread.clauses[-1].objects += what
                elif what:
                    thread.add("substituting", what, " in")
            case "solving" if objects:
                thread.subject = thread.subject or listed(in_sequence(results))  # the equations of a system
                thread.add("solving", rest=(" for ", *listed(objects)))
            case "component":
                thread.add(str(line.words[0]).replace("Take", "taking").rstrip(":"), preposition=" of")
            case "limit" if len(objects) == 2:
                thread.add("letting", [(approach(*objects),)], " in")
            case "differentiation" if objects:
                rest = (" with respect to ", objects[0])
                again = thread.kind == line.kind and thread.clauses and thread.clauses[-1].rest == rest
                thread.add("differentiating", rest=(" again",) if again else rest)
            case "multiplication":
                references = in_sequence(one for one in results if isinstance(one[0], Link))
                others = [one for one in results if one not in references]
                thread.add(
                    "multiplying together", [*[("factors from ", *listed(references))] * bool(references), *others]
                )
            case "put back":
                clauses = opening(thread.sentence(), upper=False)
                equation = ("the equation found by ", *clauses) if clauses else thread.subject or ("this equation",)
                thread.waiting = Told(("Putting it back shows that ", *equation, " is solved by"), kind=line.kind)
            case _:
                self.in_own_words(thread, line)
        thread.kind = line.kind if line.kind in ("limit", "differentiation") else ""
        thread.formula = line.formula if formula and line.kind else thread.formula

    def in_own_words(self, thread: _Thread, line: Line) -> None:
        told = self.verbatim(line)
        if thread.clauses:
            self.told.append(self.closed(thread))
        start, words = ("Take ", *thread.subject, ". ") if thread.subject else (), told.words
        if line.kind == "integration" and not any(isinstance(piece, Link) for piece in thread.subject):
            start = ()  # the integral shows it
        if line.kind == LHOPITAL:
            start = ("Write ", *(thread.subject or ("this",)), " as a quotient. ")
            words = (*words[:-1], str(words[-1]).rstrip(":"), ", so L'Hôpital's rule gives")
        thread.subject, thread.waiting = (), replace(told, words=(*start, *words))

    def closed(self, thread: _Thread, sources: Prose = ()) -> Told:
        """The sentence that leads to the thread's last formula, with `sources` put into that."""
        if (waiting := thread.waiting) and not sources:
            return waiting
        if waiting and not waiting.formulas:
            return replace(waiting, words=("Given ", *sources, ", ", *opening(waiting.words, upper=False)))
        if waiting:
            self.told.append(waiting)
            return Told(("With ", *sources, ", this is"))
        if not thread.clauses:
            subject = thread.subject or ("this",)
            return Told(("With ", *sources, ", ", *subject, " becomes") if sources else ("From ", *subject, ","))
        if sources:
            thread.add("using", [sources])
        return Told(
            (*thread.sentence(), " gives"),
            () if thread.formula is None else (*thread.product, thread.formula),
            thread.kind,
        )

    def named(self, start: Line) -> Prose:
        mentions = _found(start, Mention)
        if mentions:
            return self.cite(mentions[0])
        if isinstance(start.formula, sp.MatrixBase) and start.formula.rows > start.formula.cols == 1:  # to fit a line
            return (scripts(self.hand(sp.Tuple(*start.formula), inline=True), above=word("T")),)
        return (self.hand(start.formula, inline=True),)

    def values(self, line: Line) -> list[Box]:
        """Two papers' quantities may share a symbol, and nobody writes y = y."""
        values = (one for one in _found(line, Relation) if self.hand(one.lhs) != self.hand(one.rhs))
        return [in_sentence(one, self.hand) for one in values]

    def verbatim(self, line: Line) -> Told:
        def said(part: Any) -> Prose:
            if isinstance(part, Mention):
                return self.cite(part)
            return (part if isinstance(part, str) else in_sentence(part, self.hand),)

        words = tuple(piece for part in line.words for piece in said(part))
        return Told(words, () if line.formula is None else (line.formula,), line.kind or "remark")


def _calculations(lines: Sequence[Line]) -> list[list[Line]]:
    """Side calculations, apart. Where several derivatives are taken of one formula, its line stands only once."""
    depth = min((line.depth for line in lines), default=0)
    found: list[list[Line]] = []
    for line in lines:
        before = found[-1][-1] if found else None
        if before is None or before.kind == "factor" or (line.depth == depth and line.kind in ("start", "factor")):
            found.append([])
        elif line.kind == before.kind == "differentiation" and 0 < _order(line) == _order(before):
            found.append(found[-1][:-1] if len(found[-1]) == 2 else [])
        found[-1].append(line)
    return found


def _order(line: Line) -> int:
    lhs = line.formula.lhs if isinstance(line.formula, Relation) else None
    return lhs.derivative_count if isinstance(lhs, sp.Derivative) else 0


def _found(line: Line, kind: type) -> list[Any]:
    return [part for part in line.words if isinstance(part, kind)]
