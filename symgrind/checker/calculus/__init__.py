"""Limits, integrals, sums and products.

An exact argument is tried first: an asymptotic expansion, a verified antiderivative, or induction. SymPy may suggest
a closed form, but it counts only once it is verified, or confirmed by an independent numerical method.
"""

from __future__ import annotations

import sympy as sp

from symgrind.checker.calculus.outcomes import NoClosedForm, Value
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.calculus.values import exact_value
from symgrind.checker.domain import Domain
from symgrind.checker.setting import Setting
from symgrind.model.results import Result

__all__ = ["Value", "decide_calculus", "value_of"]


def decide_calculus(setting: Setting) -> Result | None:
    return None


def value_of(node: sp.Expr, domain: Domain) -> Value | None:
    """The closed form of one Limit, Integral, Sum or Product at every point of the domain, if one is found."""
    try:
        return exact_value(node, Parameters(domain.including(node.free_symbols)), True)
    except NoClosedForm:
        return None
