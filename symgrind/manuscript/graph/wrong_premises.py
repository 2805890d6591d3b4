"""Whether a step may fail only because the premises that were tried are not those that its author had in mind."""

from __future__ import annotations

import sympy as sp

from symgrind.manuscript.graph.edits import is_solid
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import is_aside
from symgrind.manuscript.graph.surroundings import NEAR, NearMiss
from symgrind.manuscript.graph.twins import are_two_cases, gives_anew, is_copy

MAX_UNCITED = 3
_PHRASE = 40  # letters of prose across which "hence" surely points to a formula in the text


def is_in_passing(miss: NearMiss) -> bool:
    """A formula in running text is tied to others only by a citation, or by a few words."""
    statement = miss.target.statement
    return (statement is not None and not statement.formula.display) and any(
        abs(miss.cues.letters - miss.linker.cues[at].letters) > _PHRASE or abs(miss.target.position - at) > 2
        for at in {fact.position for fact in miss.premises} - miss.cues.cited
    )


def joins_two_cases(miss: NearMiss) -> bool:
    """Whether the premises give one symbol twice, and so may be of two cases."""
    giving = {fact.position for fact in miss.premises if miss.target.defined in fact.lone}
    return len(giving - miss.cues.cited) > 1 or are_two_cases(miss.premises)


def states_a_case(miss: NearMiss) -> bool:
    """As a = b does."""
    is_point = any(fact.step == "take a point" for fact in miss.premises)
    return len(miss.target.names) <= 2 and not is_solid(miss.target, 5) and not (miss.is_cited or is_point)


def reaches_far_back(miss: NearMiss) -> bool:
    """What is not a definition, and is neither near nor cited, is likely to be of another problem."""
    far = [f for f in miss.premises if miss.target.position - f.position > NEAR and f.position not in miss.cues.cited]
    return any(not fact.printed.lone for fact in far) and not (miss.cues.is_recalled or miss.is_cited)


def is_of_a_system(miss: NearMiss) -> bool:
    """As `a = b and c = d` is, or the `x/a = y/b = z/c` of a line."""
    symbols = [frozenset(m.symbols) for m in miss.target.statement.chain] if miss.target.statement else []
    is_chain = len(set(symbols)) == len(symbols) > 2 and all(len(some) == 1 for some in symbols)
    return is_chain or (miss.cues.is_joined and any(f.position == miss.target.position - 1 for f in miss.premises))


def may_vary_under_a_derivative(miss: NearMiss) -> bool:
    """A premise ties together symbols of which some were taken for constants."""
    for part in (part for side in miss.slip.sides for part in side.atoms(sp.Derivative) if part.expr.args):
        variable = str(part.variables[0])
        constants = {s.name for s in part.expr.free_symbols if not miss.linker.terms.depends(s.name, variable)}
        if any(variable in fact.names and constants & fact.names - {variable} for fact in miss.premises):
            return True
    return False


def is_twin(miss: NearMiss) -> bool:
    is_twin = is_copy(miss.slip) or gives_anew(miss.target, miss.premises, miss.cues)
    return is_twin and not miss.cues.is_recalled


def may_reuse_a_letter(miss: NearMiss) -> bool:
    is_worked = miss.edit.is_inner_sign and miss.target.is_working and miss.target.rhs != 0
    return miss.is_far and not miss.cues.is_recalled and not is_worked


def is_superseded(miss: NearMiss) -> bool:
    """Whether a premise's symbol is given anew before the step, by an equation that does not follow."""
    return any(
        premise.position < later.position < miss.target.position
        and premise.defined in later.lone
        and later.position not in miss.confirmed
        for premise in miss.premises
        if premise.position not in miss.cues.cited
        for later in miss.linker.having.get(premise.defined or "", [])[-8:]
    )


def guesses_the_premises(miss: NearMiss) -> bool:
    """What the author does not cite must serve as it is printed, or else be the one equation just above."""
    uncited = [fact for fact in miss.premises if fact.position not in miss.cues.cited]
    changed = [f for f in uncited if f.step in ("take a case", "differentiate") and not _is_asked_for(miss, f)]
    is_above = len(changed) == 1 and changed[0].position == miss.target.position - 1
    is_above = is_above and (changed[0].step == "differentiate" or (miss.is_below and len(miss.premises) == 1))
    is_circular = not miss.is_cited and any(fact.position == miss.target.position for fact in miss.premises)
    return (
        len({f.position for f in uncited if not is_aside(f)}) > MAX_UNCITED
        or (bool(changed) and not is_above)
        or is_circular
    )


def _is_asked_for(miss: NearMiss, premise: Fact) -> bool:
    """In `u = dy/dx = ...`, the derivative of the last formula for y is no guess."""
    name = premise.printed.defined
    latest = [fact for fact in miss.linker.having.get(name or "", [])[-20:] if name in fact.lone][-1:]
    return miss.target.is_working and premise.lhs == miss.target.lhs and latest == [premise.parent]
