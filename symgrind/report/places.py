"""Where a claim stands, as the paper's reader would say it: in the text, and in the range of its quantities."""

import sympy as sp

from symgrind.model.claims import Claim, Values
from symgrind.model.display import Hand
from symgrind.model.paper import Contents
from symgrind.model.results import ClaimResult
from symgrind.model.statements import Relation, Shape
from symgrind.notation.boxes import GAP, Box, joined, row, width, word
from symgrind.report.steps import in_sentence

LHOPITAL = "L'Hôpital's rule"  # the kind of its lines
_LONGEST = 16  # ems; more values than fit in it are a worked example, and are told with the steps


def place_of(claim: Claim, paper: Contents) -> str:
    """What the module says; or (12), Table 2; or, as a module keeps the paper's order, "after (19)"."""
    if claim.at:
        return claim.at
    if claim.ref != "text":
        return f"({claim.number})" if claim.number else f"Table {claim.ref.removeprefix('table:')}"
    if claim.extension or claim not in paper.claims:
        return f"{claim.id}, which is not in the paper" if claim.extension else f"{claim.id} of {claim.paper}"
    index = paper.claims.index(claim)
    for side, others in (("after", paper.claims[:index][::-1]), ("before", paper.claims[index:])):
        if landmark := next((other for other in others if other.ref != "text" and not other.extension), None):
            name = f"({landmark.number})" if landmark.number else f"Table {landmark.ref.removeprefix('table:')}"
            return f"{side} {name}"
    return f"in “{claim.section}”" if claim.section else claim.id


def label_of(claim: Claim) -> str:
    """Only what the paper has in these very symbols is said to be printed."""
    if claim.restated:
        return "restated"
    return "as stated" if claim.extension or (claim.kind == "claim" and not claim.number) else "as printed"


def approach(variable: Box, point: Box) -> Box:
    return row(variable, Box("relation", "→"), point)


def situation(result: ClaimResult, hand: Hand) -> Box:
    """What stands after a limit or a boundary value: "as K → ∞", "at z = −L". Without it, τ = 0 would be false."""
    claim, lines = result.claim, [line for line in result.lines if not line.depth]
    moving = (line.words for line in lines if line.kind in ("limit", "series", LHOPITAL))
    ends = ([hand(part, inline=True) for part in words if isinstance(part, sp.Basic)] for words in moving)
    limits = [approach(*end) for end in ends if len(end) == 2]
    put = [part for line in lines if line.kind == "substitution" for part in line.words if isinstance(part, Relation)]
    put += [
        Relation(name, "=", value) for fact in claim.given if isinstance(fact, Values) for name, value in fact.pairs
    ]
    # Other symbols for those of a general formula choose no case of it.
    is_special = claim.statement and not claim.number and len(claim.statement.parts[-1].free_symbols) <= 2
    values = [
        in_sentence(one, hand) for one in put if (is_special or one.rhs.is_number) and hand(one.lhs) != hand(one.rhs)
    ]
    at = "for " if isinstance(claim.statement, Shape) else "at "  # a shape has its own "at"
    places = {at: values if sum(map(width, values)) <= _LONGEST else [], "as ": limits}
    return row(*(row(GAP, word(start), joined(dict.fromkeys(boxes))) for start, boxes in places.items() if boxes))
