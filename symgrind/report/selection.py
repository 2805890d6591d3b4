"""Chosen results, with just what they rest on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from symgrind.model.claims import Claim
from symgrind.model.errors import InputError
from symgrind.model.paper import Contents
from symgrind.model.results import PaperResult


def named(paper: Contents, names: Iterable[str]) -> list[Claim]:
    """Each name is an id, the number of an equation, or `table2`."""
    found: list[Claim] = []
    for name in names:
        bare = name.removeprefix(f"{paper.key}:").strip("() ")
        refs = (f"eq:{bare.removeprefix('eq')}", f"table:{bare.removeprefix('table')}" * bare.startswith("table"))
        claims = [claim for claim in paper.claims if claim.id in (bare, f"eq{bare}")]
        if not (claims := claims or [claim for claim in paper.claims if claim.ref in refs]):
            raise InputError(f"{paper.key} has no claim {name!r}; `symgrind show {paper.key}` lists them")
        found += claims
    return list(dict.fromkeys(found))


def in_order(claims: Iterable[Claim], paper: Contents) -> list[Claim]:
    """These and all that they rest on in this paper: in its order, except that a premise comes before its use."""
    positions = {claim: index for index, claim in enumerate(paper.claims)}

    def closure(starts: Iterable[Claim]) -> list[Claim]:
        found: dict[Claim, None] = {}

        def add(claim: Claim) -> None:
            if claim not in found:
                for premise in sorted(positions.keys() & claim.premises, key=positions.__getitem__):
                    add(premise)
                found[claim] = None

        for claim in sorted(starts, key=positions.__getitem__):
            add(claim)
        return list(found)

    return closure(closure(claims))


def narrowed(result: PaperResult, chosen: Sequence[Claim]) -> PaperResult:
    """The results of the chosen claims and their premises. The paper stays whole, so that labels do not change."""
    kept = set(in_order(chosen, result.paper)) if chosen else set(result.paper.claims)
    return replace(result, claims=tuple(one for one in result if one.claim in kept))
