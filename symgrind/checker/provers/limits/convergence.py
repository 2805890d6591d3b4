"""Whether an integral or a series converges at one end, by comparison and by Dirichlet's test."""

from collections.abc import Callable

import sympy as sp

from symgrind.checker.expressions.waves import waves
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.limits.asymptotics import GROWING, LOGS, Phase, Scale
from symgrind.checker.provers.limits.germs import Germ
from symgrind.checker.provers.limits.limits import approach
from symgrind.checker.provers.limits.outcomes import NotReal, OutOfReach
from symgrind.checker.provers.limits.parameters import Parameters

_BORDERLINE = LOGS[0] * LOGS[1] * LOGS[2]  # 1/this diverges, and converges after one more division by LOGS[2]


def integral_tail(integrand: sp.Expr, x: sp.Symbol, end: sp.Expr, side: int, given: Parameters) -> sp.Expr:
    """What the part next to this end adds: oo, -oo, or 0 for something finite."""
    scale, path = Scale(given), approach(end, side)
    germ = Germ(scale, x, path)
    if end in INFINITE:
        integrand = _without_fading_waves(integrand, germ, lambda frequency: given.sign(frequency) != 0)
    return _compared(germ.of(integrand) * abs(path.diff(GROWING)), scale)


def series_tail(term: sp.Expr, index: sp.Symbol, given: Parameters) -> sp.Expr:
    """What the late terms add: oo, -oo, or 0 for something finite."""

    def turns(frequency: sp.Expr) -> bool:
        # The sum is another function of the frequency between each two whole turns, so a range may span none.
        size = given.sign(frequency) * frequency
        if frequency.free_symbols and given.sign(size - 2 * sp.pi) > 0:
            raise OutOfReach("a frequency ranges over more than one turn")
        return size != 0 and given.holds(size - 2 * sp.pi if size.free_symbols else sp.sin(size / 2), "!=")

    germ = Germ(Scale(given), index, GROWING, whole=True)
    return _compared(germ.of(_without_fading_waves(term, germ, turns)), germ.scale)


def _without_fading_waves(expr: sp.Expr, germ: Germ, turns: Callable[[sp.Expr], bool]) -> sp.Expr:
    """Dirichlet's test. An amplitude with no phases is monotone in the end, so that it is enough for it to vanish."""
    kept = sp.S.Zero
    for (frequency, phase), amplitude in waves(expr, germ.variable).items():
        if not turns(frequency) or germ.of(amplitude).has(Phase) or germ.scale.limit(germ.of(amplitude)) != 0:
            kept += amplitude * sp.cos(frequency * germ.variable + phase)
    return kept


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
