"""Signs, inequalities and the shapes of functions, over whole domains."""

from symgrind.checker.bounds.inequalities import decide_inequality
from symgrind.checker.bounds.shapes import decide_shape
from symgrind.checker.bounds.signs import Sign, sign

__all__ = ["Sign", "decide_inequality", "decide_shape", "sign"]
