"""Checking one claim on its own."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from sympy import Basic
from sympy.logic.boolalg import BooleanAtom

from symgrind.checker import decide_claim, repair_claim
from symgrind.model.errors import InputError
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Statement
from symgrind.read.units import read_unit
from symgrind.running.workers import Lost, call

TIMEOUT = 20.0


def check(
    claim: Any,
    where: Iterable[Any] = (),
    units: Mapping[Any, str] | None = None,
    *,
    dimensions: bool = False,
    repair: bool = False,
    timeout: float = TIMEOUT,
) -> Result:
    """Decide a claim in plain text or LaTeX, or a SymPy relation, for all real values that meet the conditions.

    `units` maps names to units, and a clash of dimensions refutes. With `dimensions`, nothing else is checked.
    With `repair`, a refutation comes with the smallest edits that make the claim true.
    """
    if isinstance(claim, bool | BooleanAtom):
        detail = f"SymPy has already made this {claim}, and its word is no proof; pass text, or use evaluate=False"
        return Result(Verdict.UNDECIDED, "none", detail)
    if not isinstance(claim, str | Basic | Statement | tuple):
        raise InputError("a claim is text or a SymPy relation, such as 'sqrt(x**2) = Abs(x)'")
    if not isinstance(units or {}, Mapping) or not all(isinstance(unit, str) for unit in (units or {}).values()):
        raise InputError("units maps each name to a unit, as in {'F': 'N'}")
    known = {str(name): read_unit(unit).dimension for name, unit in (units or {}).items()}
    conditions = list(where or ()) if isinstance(where, Iterable | None) and not isinstance(where, str) else [where]
    try:
        result = call(decide_claim, claim, conditions, known, dimensions, timeout=timeout)
    except Lost as lost:
        return Result(Verdict.UNDECIDED, "none", str(lost), timed_out=True)
    if not repair or result.verdict != Verdict.REFUTED:
        return result
    try:
        return replace(
            result, repairs=call(repair_claim, claim, conditions, known, dimensions, timeout, timeout=timeout)
        )
    except Lost:
        return replace(result, timed_out=True)
