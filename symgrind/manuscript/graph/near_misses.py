"""Why an equation that just fails to follow may be no mistake. The first doubt that applies makes it a query."""

from __future__ import annotations

from collections.abc import Callable

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph import likely_edits, wrong_premises
from symgrind.manuscript.graph.claims import is_claimed
from symgrind.manuscript.graph.identities import doubt_of_identity
from symgrind.manuscript.graph.misreadings import doubt_of_reading
from symgrind.manuscript.graph.surroundings import NearMiss

Table = tuple[tuple[Doubt, Callable[[NearMiss], bool]], ...]
_OF_WORDS: Table = (
    (Doubt.DENIED, lambda miss: miss.cues.is_denied),
    (Doubt.OTHER_ARITHMETIC, lambda miss: miss.cues.is_other_arithmetic),
)
_OF_PREMISES: Table = (
    (Doubt.ARBITRARY_CONSTANT, likely_edits.is_of_a_constant),
    (Doubt.OTHER_CASE, wrong_premises.states_a_case),
    (Doubt.TO_BE_SOLVED, wrong_premises.is_of_a_system),
    (Doubt.DEPENDENT, wrong_premises.may_vary_under_a_derivative),
    (Doubt.LETTER_REUSED, wrong_premises.reaches_far_back),
    (Doubt.TWIN_CASE, wrong_premises.joins_two_cases),
    (Doubt.OTHER_CASE, wrong_premises.is_in_passing),
)
_OF_STEP: Table = (
    (Doubt.TWIN_CASE, wrong_premises.is_twin),
    (Doubt.APPROXIMATION, lambda miss: miss.cues.is_approximate and not miss.edit.is_inner_sign),
    (Doubt.LETTER_REUSED, wrong_premises.may_reuse_a_letter),
    (Doubt.OTHER_CASE, lambda miss: miss.cues.is_other_case or wrong_premises.is_superseded(miss)),
    (Doubt.EMPIRICAL, likely_edits.may_convert_units),
    (Doubt.LARGE_EDIT, likely_edits.has_a_large_edit),
    (Doubt.LARGE_EDIT, likely_edits.blames_a_premise),
    (Doubt.LARGE_EDIT, wrong_premises.guesses_the_premises),
    (Doubt.NO_STEP_CLAIMED, lambda miss: not is_claimed(miss.target, miss.slip.premises, miss.linker, miss.confirmed)),
)


def doubt_of(miss: NearMiss) -> Doubt | None:
    def first(table: Table) -> Doubt | None:
        return next((doubt for doubt, applies in table if applies(miss)), None)

    if doubt := first(_OF_WORDS) or doubt_of_reading(miss.slip, miss.linker.terms):
        return doubt
    if not miss.slip.premises:
        return doubt_of_identity(miss.slip, miss.cues)
    if likely_edits.is_no_chance(miss):
        return None
    return first(_OF_PREMISES) or (None if likely_edits.changes_dimension(miss) else first(_OF_STEP))
