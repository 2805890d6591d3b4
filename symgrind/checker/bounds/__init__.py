"""Signs, inequalities and the shapes of functions."""

from symgrind.checker.bounds.signs import Sign, sign
from symgrind.checker.setting import Setting
from symgrind.model.results import Result

__all__ = ["Sign", "decide_inequality", "decide_shape", "sign"]


def decide_inequality(setting: Setting) -> Result | None:
    return None


def decide_shape(setting: Setting) -> Result | None:
    return None
