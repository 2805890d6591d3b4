"""Whether an integral or a series converges at one end, by comparison and by Dirichlet's test."""

import sympy as sp

from symgrind.checker.calculus.asymptotics import GROWING, LOGS, Phase, Scale
from symgrind.checker.calculus.germs import Germ
from symgrind.checker.calculus.limits import INFINITE, approach
from symgrind.checker.calculus.outcomes import NotReal, OutOfReach
from symgrind.checker.calculus.parameters import Parameters
from symgrind.checker.calculus.waves import waves

_BORDERLINE = LOGS[0] * LOGS[1] * LOGS[2]  # 1/this diverges, and converges after one more division by LOGS[2]


def integral_tail(integrand: sp.Expr, x: sp.Symbol, end: sp.Expr, side: int, given: Parameters) -> sp.Expr:
    """What the part next to this end adds: oo, -oo, or 0 for something finite."""
    scale, path = Scale(given), approach(end, side)
    germ = Germ(scale, x, path)
    parts = waves(integrand, x) if end in INFINITE else {(sp.S.Zero, sp.S.Zero): integrand}
    steady = sp.S.Zero
    for (frequency, phase), amplitude in parts.items():
        # An amplitude with no phases is monotone in the end, so that it is enough for it to vanish.
        if not given.sign(frequency) or germ.of(amplitude).has(Phase) or scale.limit(germ.of(amplitude)) != 0:
            steady += amplitude * sp.cos(frequency * x + phase)
    return _compared(germ.of(steady) * abs(path.diff(GROWING)), scale)


def series_tail(term: sp.Expr, index: sp.Symbol, given: Parameters) -> sp.Expr:
    """What the late terms add: oo, -oo, or 0 for something finite."""
    scale = Scale(given)
    return _compared(Germ(scale, index, GROWING, whole=True).of(term), scale)


def _compared(density: sp.Expr, scale: Scale) -> sp.Expr:
    try:
        if scale.limit(density * _BORDERLINE * LOGS[2]) not in INFINITE:
            return sp.S.Zero
        if side := scale.sign(scale.limit(density * _BORDERLINE)):
            return side * sp.oo
    except NotReal:
        raise
    except OutOfReach as reason:
        raise OutOfReach(f"convergence is not settled: {reason}") from None
    raise OutOfReach("convergence is too slow to settle")
