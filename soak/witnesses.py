"""Whether the witness of a refutation really is one."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from mpmath import mp

from soak import complex_values
from soak.balls import NoValue, Number, Undefined, Unsure, ball, subtract
from soak.claims import Claim
from soak.evaluator import Point, value
from soak.search import confirmed, holds_calculus
from soak.trees import parse


def objection(claim: Claim, witness: Mapping[str, Any] | None) -> str | None:
    """In words, why the witness (as in JSON) is certainly none. That it cannot be confirmed is no objection."""
    if witness is not None and not claim.is_plain:
        return _beyond_real_numbers(claim, witness)
    if witness is None or claim.is_shape or not set(claim.variables) <= witness["point"].keys():
        return None
    if any(name.endswith("'") for name in witness["point"]):
        return None  # the ends of a range in which the difference changes its sign
    with suppress(NoValue, SyntaxError):
        return confirmed(lambda: _objection(claim, witness), holds_calculus(claim))
    return None


def _beyond_real_numbers(claim: Claim, witness: Mapping[str, Any]) -> str | None:
    """A function is named as f(u), a matrix by its rows, and a complex value by re(z) and im(z)."""
    texts = witness["point"]
    if claim.is_indirect:
        formulas = {name: texts[f"{name}(u)"] for name in claim.functions if f"{name}(u)" in texts}
        return objection(claim.with_functions(**formulas), witness) if formulas else None

    def of(name: str) -> Any:
        if claim.kinds.get(name) == "complex":
            return of(f"re({name})") + mp.j * of(f"im({name})")
        return complex_values.value(parse(f"Matrix({texts[name]})" if name in claim.kinds else texts[name]), {})

    try:
        failure = complex_values.failure_at(claim, lambda: {name: of(name) for name in claim.variables})
    except Undefined:
        return "the witness is outside the domain"
    except (Unsure, KeyError, SyntaxError):
        return None
    with suppress(NoValue, SyntaxError):  # a difference that is too small for the evaluator is no objection
        left, right = (complex_values.value(parse(witness[side]), {}) for side in ("left", "right"))
        if not failure and abs(left - right) > 1e-9 * (1 + abs(left)):
            return "the claim is true at the witness"
    return None


def _objection(claim: Claim, witness: Mapping[str, Any]) -> str | None:
    try:
        point = {name: value(parse(witness["point"][name]), {}) for name in claim.variables}
        if claim.statement.head == "=" and _are_alike(claim, point, witness):
            return "the sides agree at the witness"
        return None if claim.failure_at(point) else "the claim is true at the witness"
    except Undefined:
        return "the witness is outside the domain"


def _are_alike(claim: Claim, point: Point, witness: Mapping[str, Any]) -> bool:
    """Numbers cannot show that two sides are equal, but they can show that a reported difference is not there."""
    try:
        reported: Number = subtract(*(value(parse(witness[side]), {}) for side in ("left", "right")))
    except (NoValue, SyntaxError):  # words, such as "does not exist"
        return False
    gap = ball(subtract(*claim.sides(point)))
    return bool(abs(gap.mid) <= gap.radius < abs(ball(reported).mid) * mp.mpf("1e-3"))
