from typing import Literal, get_args

import sympy as sp

from symgrind.checker.bounds.ranges import SIGNS_OF, range_of
from symgrind.checker.domain import Domain
from symgrind.checker.setting import Setting
from symgrind.model.results import Result

Sign = Literal[">", ">=", "<", "<="]


def sign(expr: sp.Expr, domain: Domain, thorough: bool = False) -> Sign | None:
    """The relation to 0 that provably holds at every point of the domain where `expr` is defined; None if unknown."""
    signs = range_of(expr, domain.spans).signs
    for fact in domain.constraints:
        for side in (1, -1):
            if fact.lhs == side * expr:
                signs &= {side * s for s in SIGNS_OF[fact.op]}
    return next((op for op in get_args(Sign)[::2] + get_args(Sign)[1::2] if signs <= SIGNS_OF[op]), None)


def decide_inequality(setting: Setting) -> Result | None:
    return None


def decide_shape(setting: Setting) -> Result | None:
    return None
