"""The outcome of one link. It fails only if it fails however its notation is read."""

from __future__ import annotations

import sympy as sp

from symgrind.manuscript.checks.algebra import judge_algebra
from symgrind.manuscript.checks.arithmetic import judge_arithmetic
from symgrind.manuscript.checks.expansions import judge_series
from symgrind.manuscript.checks.links import Link
from symgrind.manuscript.checks.operations import judge_operation
from symgrind.manuscript.findings import Outcome


def judge(link: Link) -> Outcome:
    usual = _judged(link, *link.readings[0])
    for reading in link.readings[1:] if usual.status == "fails" else ():
        if (other := _judged(link, *reading)).status != "fails":
            return other
    return usual


def _judged(link: Link, left: sp.Expr, right: sp.Expr) -> Outcome:
    if link.kind == "arithmetic":
        return judge_arithmetic(link, left, right)
    if link.kind == "series":
        return judge_series(link, left, right)
    is_definite = any(
        side.has(sp.Limit, sp.Sum, sp.Product) or any(len(part.limits[0]) > 1 for part in side.atoms(sp.Integral))
        for side in (left, right)
    )
    return (judge_operation if is_definite else judge_algebra)(link, left, right)
