"""A formula as a sum of amplitudes, each times one cosine of a linear angle."""

from collections import defaultdict
from functools import partial, reduce

import sympy as sp

Waves = dict[tuple[sp.Expr, sp.Expr], sp.Expr]
STEADY = (sp.S.Zero, sp.S.Zero)
_MAX_WAVES = 100


def waves(expr: sp.Expr, x: sp.Symbol) -> Waves:
    """The amplitude of cos(frequency*x + phase) for each (frequency, phase). All else is the amplitude of STEADY."""
    if not expr.has(x) or not expr.has(sp.sin, sp.cos):
        return {STEADY: expr}
    if isinstance(expr, sp.sin | sp.cos) and expr.args[0].is_polynomial(x):
        frequency, lag = expr.args[0].diff(x), sp.pi / 2 if isinstance(expr, sp.sin) else 0
        if not frequency.has(x):
            return _collected(x, [(frequency, expr.args[0] - frequency * x - lag, sp.S.One)])
    if expr.is_Add:
        return _collected(x, [(*angle, size) for arg in expr.args for angle, size in waves(arg, x).items()])
    if expr.is_Mul:
        return reduce(partial(_product, x), (waves(arg, x) for arg in expr.args))
    if expr.is_Pow and expr.exp.is_Integer and 0 < expr.exp < _MAX_WAVES:
        return reduce(partial(_product, x), [waves(expr.base, x)] * expr.exp)
    return {STEADY: expr}


def _product(x: sp.Symbol, left: Waves, right: Waves) -> Waves:
    return _collected(
        x,
        [
            (f + side * g, p + side * q, a * b / 2)
            for (f, p), a in left.items()
            for (g, q), b in right.items()
            for side in (1, -1)
        ],
    )


def _collected(x: sp.Symbol, parts: list[tuple[sp.Expr, sp.Expr, sp.Expr]]) -> Waves:
    found: Waves = defaultdict(lambda: sp.S.Zero)
    for frequency, phase, amplitude in parts:
        side = -1 if sp.expand(frequency).could_extract_minus_sign() else 1
        angle = sp.expand(side * frequency), sp.expand(side * phase)
        if angle[0] == 0:
            found[STEADY] += amplitude * sp.cos(phase)
        else:
            found[angle] += amplitude
    if len(found) > _MAX_WAVES:
        return {STEADY: sp.Add(*(amplitude * sp.cos(w * x + phase) for (w, phase), amplitude in found.items()))}
    return {angle: amplitude for angle, amplitude in found.items() if amplitude != 0}
