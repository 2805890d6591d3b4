"""A paper's export, with what the checker found of it: whether it may be offered, and what its user must be told."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import sympy as sp

from symgrind.export.descriptions import Subject
from symgrind.export.formula import Formula, new_formula
from symgrind.export.program import missing
from symgrind.export.routine import Routine
from symgrind.model.claims import Claim
from symgrind.model.errors import InputError
from symgrind.model.paper import Export
from symgrind.model.quantity import Quantity
from symgrind.model.results import ClaimResult, Verdict
from symgrind.model.statements import Relation, symbols_of
from symgrind.notation.plain import to_text
from symgrind.read.senses import cautions
from symgrind.running import cache
from symgrind.running.workers import Lost, call, in_parallel

_TIMEOUT = 180.0


@dataclass(frozen=True)
class Offer:
    export: Export
    results: Mapping[Claim, ClaimResult]  # of its premises, at least
    printed: bool = False  # the form as printed was asked for

    @cached_property
    def verdicts(self) -> dict[Claim, Verdict]:
        own = self.export.claim
        found = {claim: self.results[claim].standing for claim in self.export.premises}
        return found | {own: self.results[own].verdict} if self.printed else found

    @property
    def refusal(self) -> str | None:
        """Why it is not to be exported."""
        refuted = [claim for claim, verdict in self.verdicts.items() if verdict == Verdict.REFUTED]
        if self.printed or not refuted:
            return None
        return f"{refuted[0].name_from(self.export.claim.paper)} is refuted, and has no correction that holds"

    @property
    def doubt(self) -> str | None:
        """Why its user should take care."""
        doubtful = [(claim, verdict) for claim, verdict in self.verdicts.items() if not verdict.holds]
        paper = self.export.claim.paper
        found = [f"{claim.name_from(paper)} is {verdict}" for claim, verdict in doubtful]
        quantities = [q for q in (*self.export.args, self.export.result) if isinstance(q, Quantity)]
        return "; ".join([*found, *cautions(self.export.premises, quantities)]) or None

    @cached_property
    def conditions(self) -> tuple[Relation, ...]:
        """Its own, and those that its claims inherit, as far as they concern the arguments."""
        inherited = [c for claim in self.export.premises for c in self.results[claim].conditions if c.op != "="]
        concerned = [c for c in inherited if symbols_of(c) and symbols_of(c) <= set(self.export.args)]
        return tuple(dict.fromkeys((*self.export.conditions, *concerned)))

    def formula(self, ranges: Mapping[object, object] | None = None) -> Formula:
        export = self.export
        try:
            formula = new_formula(export.expr, export.args, ranges, self.conditions, export.refusals)
        except InputError as error:
            raise InputError(f"in {export.name}, {error}", None if ranges else export.place) from None
        return replace(
            formula,
            example=tuple(float(value) for _, value in export.example if len(export.example) == len(export.args)),
        )

    @property
    def subject(self) -> Subject:
        export, claim = self.export, self.export.claim
        label = f"equation ({claim.number})" if claim.number else claim.id
        origin = f"{label}, an extension that is not in {claim.paper}" if claim.extension else f"{claim.paper}, {label}"
        others = [premise.name_from(claim.paper) for premise in export.premises[1:]]
        notes = [f"Source: {origin}{', with ' + ', '.join(others) if others else ''}."]
        notes.append(f"Verdict: {self.verdicts[claim]}{f' ({claim.source})' if claim.kind == 'assumed' else ''}.")
        if self.doubt:
            notes.append(f"Not verified: {self.doubt}.")
        for premise in export.premises:
            if (erratum := premise.erratum) and self.printed and premise is claim:
                notes.append(f"This is the form as printed, which is wrong ({erratum.kind}): {erratum.reason}.")
            elif erratum:
                notes.append(f"Correction applied to {premise.id} ({erratum.kind}): {erratum.reason}.")
        notes += [export.note] * bool(export.note)
        summary = export.summary or f"Compute {to_text(export.result)}"
        sentences = tuple(note.replace("..", ".") for note in notes)
        return Subject(summary, export.result, export.expr, export.args, sentences, self.conditions)


def routines(
    offers: Sequence[Offer], progress: Callable[[int, int], None] | None = None, language: str = "numpy"
) -> list[Routine]:
    """Built in workers, and kept in the cache."""
    built = []
    for routine in in_parallel(partial(_routine, language), offers):
        built.append(routine)
        if progress:
            progress(len(built), len(offers))
    return built


def _routine(language: str, offer: Offer) -> Routine:
    formula = offer.formula()
    try:
        return routine_for(formula, language, _in_a_worker)
    except (Lost, InputError) as error:
        raise InputError(f"cannot make the function {offer.export.name}: {error}", offer.export.place) from None


def _in_a_worker(formula: Formula) -> Routine:
    from symgrind.export.building import build

    return call(build, formula, timeout=_TIMEOUT)


def routine_for(formula: Formula, language: str, build: Callable[[Formula], Routine]) -> Routine:
    """All languages share one routine, unless a rewrite has brought in a function that this one lacks."""
    routine = _remembered(formula, build)
    lacking = missing(routine.nodes, language)
    own = {type(call).__name__ for entry in formula.entries for call in entry.atoms(sp.Function)}
    return _remembered(replace(formula, language=language), build) if lacking and own.isdisjoint(lacking) else routine


def _remembered(formula: Formula, build: Callable[[Formula], Routine]) -> Routine:
    """Its routine, which is built only if the cache lacks it."""
    key = cache.fingerprint("routine", formula)
    if not isinstance(routine := cache.recall(key), Routine):
        routine = build(formula)
        cache.store(key, routine)
    return routine
