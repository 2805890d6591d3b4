"""Limits on input, so that no formula can make the checker hang before it has begun."""

import mpmath
import sympy as sp

from symgrind.model.errors import InputError

MAX_LENGTH = 20_000  # characters
MAX_DEPTH = 60  # brackets, calls and powers inside one another
MAX_EXPONENT = 10**6
MAX_DIGITS = 10**5  # of a power of plain numbers


def check_power(base: sp.Expr, exponent: sp.Expr) -> None:
    """Refuse a power that exact arithmetic could not hold. Powers inside it have been checked already."""
    size = _size(exponent)
    if size is None:
        return
    if abs(size) > MAX_EXPONENT:
        raise InputError(f"this exponent is over the limit of {MAX_EXPONENT:,}; compare logarithms instead")
    if (value := _size(base)) and abs(size * mpmath.log10(abs(value))) > MAX_DIGITS:
        raise InputError(f"this power is over the limit of {MAX_DIGITS:,} digits; compare logarithms instead")


def _size(expr: sp.Expr) -> mpmath.mpf | None:
    """The rough value of arithmetic on plain numbers."""
    if expr.is_Rational:
        return mpmath.mpf(expr.p) / expr.q
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow):
        return None
    parts = [_size(part) for part in expr.args]
    if any(part is None for part in parts):
        return None
    if expr.is_Pow:
        return mpmath.power(*parts) if parts[0] else None
    return mpmath.fsum(parts) if expr.is_Add else mpmath.fprod(parts)
