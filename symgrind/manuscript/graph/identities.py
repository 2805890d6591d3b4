"""Whether an equation that is one edit from being true by itself is meant to be so."""

from __future__ import annotations

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.graph.edits import Slip, is_solid, relates_functions
from symgrind.manuscript.graph.numerics import Transposed
from symgrind.manuscript.graph.terms import is_term


def doubt_of_identity(slip: Slip, cues: Cues) -> Doubt | None:
    target = slip.target
    chain = target.statement.chain if target.statement else []
    is_set = any(member.expr is not None and not member.symbols for member in chain)
    if is_set or cues.is_solving or (len(chain) < 3 and len(slip.edit.mended().sides) == 1) or target.lhs.is_Symbol:
        return Doubt.TO_BE_SOLVED
    is_long = is_solid(target) or relates_functions(target)
    if (cues.is_approximate and slip.edit.kind != "sign") or (cues.is_other_case and not is_long):
        return Doubt.OTHER_CASE
    if slip.edit.kind == "symbol" or (slip.edit.cost > 2 and not is_long):
        return Doubt.LARGE_EDIT
    is_opaque = any(map(is_term, target.names)) or target.lhs.has(Transposed) or target.rhs.has(Transposed)
    if not is_solid(target, 8) or (is_opaque and slip.edit.is_of_whole_side):
        return Doubt.PREMISE  # it may state a property, such as a symmetry
    return None if len(chain) > 2 or (is_long and not slip.edit.is_of_whole_side) else Doubt.NO_STEP_CLAIMED
