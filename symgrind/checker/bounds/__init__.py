"""Signs, inequalities and the shapes of functions, over whole domains."""

from symgrind.checker.bounds.inequalities import decide_inequality
from symgrind.checker.bounds.shapes import decide_shape
from symgrind.checker.bounds.signs import Sign, sign
from symgrind.checker.bounds.touching import at_exact_points

__all__ = ["Sign", "at_exact_points", "decide_inequality", "decide_shape", "sign"]
