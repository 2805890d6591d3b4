"""A derivation's lines, told as a mathematician would: routine steps in one sentence, the others with their results.

Start, put in, solve and limit become "Substituting (2) in (1), solving for y and letting t → ∞ gives".
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, TypeAlias

import sympy as sp

from symgrind.model.display import Hand
from symgrind.model.results import Line, Mention
from symgrind.model.statements import Relation, Statement
from symgrind.notation.boxes import Box, scripts, width, word
from symgrind.notation.formulas import Between
from symgrind.report.places import LHOPITAL, approach
from symgrind.report.prose import Link, Prose, listed, opening
from symgrind.report.steps import in_sentence

Formula: TypeAlias = Statement | sp.Basic
Cite = Callable[[Mention], Prose]

_ALGEBRA = ("start", "substitution", "solving", "component")
# Steps whose result is worth showing, so that each ends a sentence.
_CALCULUS = ("differentiation", "integration", "series", "differential equation", "recurrence", "stationary point")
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
    lines = _steps_only(lines)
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


def _steps_only(lines: Sequence[Line]) -> list[Line]:
    """Without the asides that a document says elsewhere: the units, a series' error at sample points, "set it to zero".

    What is noted just before an integral is evaluated is its antiderivative.
    """
    kept: list[Line] = []
    for index, line in enumerate(lines):
        earlier = [one.kind for one in lines[:index] if one.kind][-1:]
        following = next((one for one in lines[index:] if one.kind), line)
        if line.kind or earlier == ["series"]:
            kept += [line] if line.kind or line.formula is not None else []
        elif following.kind == "integration" and line.formula is not None:
            kept.append(replace(line, kind="antiderivative"))
        elif line.formula is not None or (index and following.kind != "stationary point"):
            kept.append(line)
    return kept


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
    before: tuple[Formula, ...] = ()  # forms that `formula` was worked out from: a product, or an integral
    held: list[Line] = field(default_factory=list)  # boundary conditions and antiderivatives, for the step to come
    waiting: Told | None = None  # a step in its own words, which may turn out to be the last

    def add(self, verb: str, objects: Sequence[Prose] = (), preposition: str = "", rest: Prose = ()) -> None:
        subject = (f"{preposition} ", *self.subject) if self.subject else ()
        self.clauses.append(_Clause(verb, list(objects), subject, rest))
        self.subject = ()

    def sentence(self) -> Prose:
        clauses, self.clauses = [clause.words for clause in self.clauses], []
        is_crowded = any(" and " in words or ", and " in words for words in clauses)
        return opening(listed(clauses, last=", and " if is_crowded else " and "))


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
            if line.kind in ("boundary", "antiderivative"):
                thread.held.append(line)
                continue
            self.take(thread, line, results)
            thread.before = self.product(aside) if line.kind == "multiplication" else thread.before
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
            if len(calculation) == 1 and (first.kind == "factor" or sources):
                names += sources or [self.named(first)]
            elif first.kind == "start" and all(line.kind in _ALGEBRA for line in calculation):
                values = listed(dict.fromkeys(value for line in calculation[1:] for value in self.values(line)))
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
        elif thread.kind in _CALCULUS and line.kind != thread.kind:
            self.told.append(self.closed(thread))
        held, thread.held, thread.waiting, thread.before = thread.held, [], None, ()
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
                if thread.subject and isinstance(thread.formula, sp.Expr) and not thread.formula.is_Matrix:
                    thread.subject = (self.hand(Relation(thread.formula, "=", sp.S.Zero), inline=True),)
                thread.add("solving", rest=(" for ", *listed(objects)))
            case "component":
                thread.add(str(line.words[0]).replace("Take", "taking").rstrip(":"), preposition=" of")
            case "limit" if len(objects) == 2:
                thread.add("letting", [(approach(*objects),)], " in")
            case "differentiation" if objects:
                rest: Prose = (" with respect to ", objects[0])
                if thread.kind == line.kind and thread.clauses and thread.clauses[-1].rest == rest:
                    thread.clauses[-1].rest = (" twice", *rest)
                else:
                    thread.add("differentiating", rest=rest)
            case "stationary point" if objects:
                thread.add("setting this to zero")
                thread.add("solving", rest=(" for ", objects[0]))
            case "series" if len(objects) == 2:
                order = re.findall(r"-?\d+", str(line.words[-1]))[-1].replace("-", "−")
                thread.add("expanding", rest=(" in ", objects[0], " about ", objects[1], f" to order {order}"))
            case "integration":
                self.integrate(thread, objects, held)
            case "differential equation" if _highest_order(line.formula):
                thread.add("working out the derivatives", preposition=" in")
            case "differential equation":
                is_unique = len(held) == _highest_order(thread.formula)
                rest = (" with ", *self.boundary(held)) if held else ()
                thread.add("solving" if is_unique else "seeking a solution", (), "" if is_unique else " of", rest)
            case "recurrence" if held and isinstance(line.formula, Relation):
                start = replace(held[0], formula=Relation(line.formula.lhs, "=", held[0].formula))
                thread.add("iterating", rest=(" from ", *self.boundary([start])))
            case "multiplication":
                references = in_sequence(one for one in results if isinstance(one[0], Link))
                others = [one for one in results if one not in references]
                if references:
                    rest = (", and ", *listed(others)) if others else ()
                    thread.add("multiplying matrices from", references, rest=rest)
                else:
                    thread.add("multiplying", rest=(" ", *listed(others, last=" and " if others[2:] else " by ")))
            case "put back":
                clauses = opening(thread.sentence(), upper=False)
                equation = ("the equation found by ", *clauses) if clauses else thread.subject or ("this equation",)
                thread.waiting = Told(("Putting it back shows that ", *equation, " is solved by"), kind=line.kind)
            case _:
                self.in_own_words(thread, line)
        thread.kind = line.kind if line.kind in ("limit", *_CALCULUS) and not thread.waiting else ""
        thread.formula = line.formula if formula and line.kind else thread.formula

    def integrate(self, thread: _Thread, over: list[Box], antiderivatives: list[Line]) -> None:
        """One sentence, and one chain: the integral, its antiderivative between the limits, and the value."""
        if not any(isinstance(piece, Link) for piece in thread.subject):
            thread.subject = ()  # the integral shows it
        if over:
            thread.add("integrating", rest=(" over ", over[0]))
            return
        start = thread.formula
        side: Any = start.rhs if isinstance(start, Relation) else start
        integrals = list(side.atoms(sp.Integral))
        if thread.kind != "integration":
            noun = "integral" if integrals else "sum"
            thread.add(f"evaluating the {noun}{'s' * (len(integrals) > 1)}", preposition=" in")
        forms = [side]
        if len(integrals) == len(antiderivatives) == 1 and [len(span) for span in integrals[0].limits] == [3]:
            bracket = Between(antiderivatives[0].formula, *integrals[0].limits[0][1:])
            forms.append(side.xreplace({integrals[0]: bracket}))
        thread.before = tuple(replace(start, rhs=form) if isinstance(start, Relation) else form for form in forms)

    def boundary(self, lines: Sequence[Line]) -> Prose:
        """w = 0 and dw/dx = 0 at x = 0, and d²w/dx² = 0 at x = L."""
        places = [
            (*listed(in_sentence(line.formula, self.hand) for line in group), " at ", in_sentence(point, self.hand))
            for point, group in groupby(lines, lambda line: _found(line, Relation)[0])
        ]
        return listed(places, last=", and " if len(places) < len(lines) else " and ")

    def in_own_words(self, thread: _Thread, line: Line) -> None:
        told = self.verbatim(line)
        if thread.clauses:
            self.told.append(self.closed(thread))
        start, words = ("Take ", *thread.subject, ". ") if thread.subject else (), told.words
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
            if not sources and isinstance(subject[0], Box) and not isinstance(thread.formula, Relation):
                return Told(("Working out ", *subject, " gives"))
            if not sources:
                return Told(("From ", *subject, ","))
            noun = "equation " * isinstance(subject[0], Link)  # or its number would read as one more of the sources
            return Told(("With ", *sources, f", {noun}", *subject, " becomes"))
        if sources:
            thread.add("using", [sources])
        return Told(
            (*thread.sentence(), " gives"),
            () if thread.formula is None else (*thread.before, thread.formula),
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
        return [
            approach(*(self.hand(side, inline=True) for side in one.parts))  # nor s = −s
            if one.rhs.has(one.lhs)
            else in_sentence(one, self.hand)
            for one in values
        ]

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
        is_over = before is None or (before.kind, before.depth) == ("factor", depth)
        if is_over or (line.depth == depth and line.kind in ("start", "factor")):
            found.append([])
        elif before and line.kind == before.kind == "differentiation" and 0 < _order(line) == _order(before):
            found.append(found[-1][:-1] if len(found[-1]) == 2 else [])
        found[-1].append(line)
    return found


def _order(line: Line) -> int:
    lhs = line.formula.lhs if isinstance(line.formula, Relation) else None
    return lhs.derivative_count if isinstance(lhs, sp.Derivative) else 0


def _highest_order(formula: Formula | None) -> int:
    slopes = (d for side in getattr(formula, "parts", [formula]) if side is not None for d in side.atoms(sp.Derivative))
    return max((slope.derivative_count for slope in slopes), default=0)


def _found(line: Line, kind: type) -> list[Any]:
    return [part for part in line.words if isinstance(part, kind)]
