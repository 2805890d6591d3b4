"""Steps whose result is whatever satisfies some demands: SymPy proposes, and the checker confirms."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker.combining import weakest
from symgrind.checker.decide import decide
from symgrind.derivation.steps.working import SYMPY_SECONDS, Stuck, Unknown, Working
from symgrind.model.results import Result
from symgrind.model.statements import Problem
from symgrind.running.time_limits import attempt


def proposals(work: Callable[[], Iterable[sp.Expr]]) -> list[sp.Expr]:
    """What SymPy offers, if it offers anything in time."""

    def ask() -> list[sp.Expr]:
        try:
            return list(work())
        except Exception:  # SymPy gives up with errors of many kinds
            return []

    return attempt(SYMPY_SECONDS, ask) or []


def confirmed(
    working: Working,
    step: str,
    candidates: Iterable[sp.Expr],
    demands: Callable[[sp.Expr], list[Problem]],
    finish: Callable[[sp.Expr], Working | None],
    cross_check: Callable[[sp.Expr], Result] | None = None,
    **changes: Any,
) -> Working:
    """Keep the candidates that meet the demands; `finish` writes each one's lines, or turns it down."""
    found = []
    for candidate in candidates:
        try:
            check = weakest(map(decide, demands(candidate)))
        except Stuck:  # it lies outside the domain
            continue
        if check.verdict.holds and (done := finish(candidate)):
            found.append(done.checked(check, *([cross_check(candidate)] if cross_check else [])))
    trouble = "" if found else f"the step '{step}' found no solution that could be confirmed"
    unknown = Unknown(demands, cross_check, tuple(found), trouble)
    return replace(working, steps=(*working.steps, step), unknown=unknown, **changes)
