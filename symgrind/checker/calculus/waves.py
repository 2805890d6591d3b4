"""A formula as a sum of amplitudes, each times one sine or cosine of a linear angle."""

from collections import defaultdict

import sympy as sp

from symgrind.checker.calculus.outcomes import OutOfReach

_MAX_FACTORS = 16


def waves(expr: sp.Expr, x: sp.Symbol) -> dict[tuple[sp.Expr, sp.Expr], sp.Expr]:
    """The amplitude of cos(frequency*x + phase) for each (frequency, phase). What does not oscillate is at (0, 0)."""
    names = {w: sp.Dummy() for w in expr.atoms(sp.sin, sp.cos) if w.has(x) and not w.args[0].diff(x).has(x)}
    angles = {}
    for wave, name in names.items():
        frequency = wave.args[0].diff(x)
        lag = sp.pi / 2 if isinstance(wave, sp.sin) else 0
        angles[name] = (frequency, sp.expand(wave.args[0] - frequency * x) - lag)
    polynomial = _as_terms(expr.xreplace(names), list(angles))
    if polynomial is None:
        return {(sp.S.Zero, sp.S.Zero): expr}
    found: dict[tuple[sp.Expr, sp.Expr], sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for powers, amplitude in polynomial:
        if sum(powers) > _MAX_FACTORS:
            raise OutOfReach("too many sines and cosines are multiplied")
        parts = {(sp.S.Zero, sp.S.Zero): sp.S.One}
        for (frequency, phase), power in zip(angles.values(), powers, strict=True):
            for _ in range(power):
                parts = _times_cosine(parts, frequency, phase)
        for (frequency, phase), share in parts.items():
            key, factor = ((frequency, phase), 1) if frequency != 0 else ((frequency, frequency), sp.cos(phase))
            found[key] += share * factor * amplitude
    return {key: amplitude for key, amplitude in found.items() if amplitude != 0}


def _as_terms(expr: sp.Expr, names: list[sp.Symbol]) -> list[tuple[tuple[int, ...], sp.Expr]] | None:
    if not names or not expr.is_polynomial(*names):
        return None
    return list(sp.Poly(expr, *names, domain="EXRAW").terms())


def _times_cosine(
    parts: dict[tuple[sp.Expr, sp.Expr], sp.Expr], frequency: sp.Expr, phase: sp.Expr
) -> dict[tuple[sp.Expr, sp.Expr], sp.Expr]:
    product: dict[tuple[sp.Expr, sp.Expr], sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for (own_frequency, own_phase), share in parts.items():
        for side in (1, -1):
            angle = (sp.expand(own_frequency + side * frequency), own_phase + side * phase)
            product[(-angle[0], -angle[1]) if angle[0].could_extract_minus_sign() else angle] += share / 2
    return product
