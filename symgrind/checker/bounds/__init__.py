from typing import Literal

import sympy as sp

from symgrind.checker.domain import Domain
from symgrind.checker.setting import Setting
from symgrind.model.results import Result

Sign = Literal[">", ">=", "<", "<="]


def sign(expr: sp.Expr, domain: Domain, thorough: bool = False) -> Sign | None:
    """The relation to 0 that provably holds at every point of the domain where `expr` is defined; None if unknown."""
    return None


def decide_inequality(setting: Setting) -> Result | None:
    return None


def decide_shape(setting: Setting) -> Result | None:
    return None
