"""The values of limits and integrals, for the steps that need them."""

from __future__ import annotations

import sympy as sp

from symgrind.checker import calculus
from symgrind.derivation.steps.working import Stuck, Working
from symgrind.model.results import Result, Verdict
from symgrind.notation.plain import to_text


def confirmed_value(node: sp.Expr, working: Working) -> tuple[calculus.Value, Result]:
    value = calculus.value_of(node, working.domain(node))
    if value is None:
        raise Stuck(f"no value could be confirmed for {to_text(node)[:150]}; it may not exist, or may need a condition")
    verdict = Verdict.PROVED if value.proved else Verdict.SUPPORTED
    return value, Result(verdict, value.how, value.how, cross_check=value.cross_check)
