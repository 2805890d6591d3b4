"""A paper's results as functions."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any

from symgrind.derivation.verifying import verify_claims
from symgrind.export.drift import Comparison, compare
from symgrind.export.function import as_callable, check_backend
from symgrind.export.offers import Offer, routines
from symgrind.library.exports import as_printed, new_export
from symgrind.model.errors import InputError
from symgrind.model.paper import Contents, Export


def paper_function(contents: Contents, name: str, backend: str, printed: bool) -> Callable[..., Any]:
    check_backend(backend)
    offer = _trusted(offer_of(contents, name, printed))
    return as_callable(name, offer.subject, routines([offer], language=backend)[0], backend)


def compare_function(
    contents: Contents, name: str, function: Callable[..., Any], ranges: Mapping[Any, Any] | None, tolerance: float
) -> Comparison:
    offer = _trusted(offer_of(contents, name, printed=False))
    return compare(offer.formula(ranges), [arg.name for arg in offer.export.args], function, tolerance)


def offer_of(contents: Contents, name: str, printed: bool) -> Offer:
    """The export of this name, or the right side of the claim with this id, once it is checked."""
    export = export_named(contents, name, printed)
    offer = Offer(export, verify_claims(export.premises), printed)
    if offer.refusal:
        raise InputError(f"{name} is not offered: {offer.refusal}; ask for the printed form if you want it even so")
    return offer


def export_named(contents: Contents, name: str, printed: bool) -> Export:
    exports = {export.name: export for export in contents.exports}
    claims = {claim.id: claim for claim in contents.claims}
    if name in exports:
        return as_printed(exports[name], contents.quantities) if printed else exports[name]
    if name in claims:
        return new_export(name, claims[name], (), "", contents.quantities, claims[name].place, printed)
    close = get_close_matches(str(name), [*exports, *claims], 1)
    mend = f"did you mean {close[0]}?" if close else f"it exports {', '.join(exports) or 'nothing'}"
    raise InputError(f"{contents.key} has no function or equation {name!r}; {mend}")


def _trusted(offer: Offer) -> Offer:
    if offer.doubt and not offer.printed:
        warnings.warn(f"{offer.export.name} is not verified: {offer.doubt}", RuntimeWarning, stacklevel=4)
    return offer
