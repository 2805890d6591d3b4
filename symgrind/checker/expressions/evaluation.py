"""A formula as it is written, and as it is rewritten; and putting values into either.

The written tree says where a claim is made, and confirms each witness. The rewritten one is for the provers: it has the
same value wherever the written one has any, and may have more.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce

import sympy as sp

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.rewriting import rebuilt, restored
from symgrind.checker.numerics.conditions import Undefined
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged, put, rebuilt_as_written

_FACTORIALS = (sp.factorial, sp.gamma, sp.loggamma, sp.polygamma, sp.binomial, sp.harmonic, sp.zeta, sp.beta)


@lru_cache(maxsize=16384)
def rewritten(expr: sp.Basic) -> sp.Basic:
    """The formula after automatic rewriting, with derivatives taken."""
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(rewritten)
    if not expr.args:
        return expr
    if expr.is_Derivative and (real := {n: sp.Dummy(real=True) for n in expr.variables if n.is_integer}):
        # sin(pi*n) is 0 at each whole n, but its derivative is not.
        return rewritten(exchanged(rewritten(exchanged(expr, real)), {twin: n for n, twin in real.items()}))
    try:
        return _rewritten(expr, [rewritten(arg) for arg in expr.args[: 1 if expr.is_Derivative else None]])
    except Undefined:  # a comparison of values that are not real
        if isinstance(expr, sp.Expr):
            return sp.nan
        raise


def _rewritten(node: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    if isinstance(node, sp.Derivative):
        return reduce(derivative, node.variables, rewritten(args[0]))
    return rebuilt(node, args)


@lru_cache(maxsize=8192)
def as_written(expr: sp.Basic) -> sp.Basic:
    """The formula with derivatives taken and fractions worked out, and no other rewriting."""
    if isinstance(expr, sp.Derivative):
        return rewritten(expr)
    if not expr.args or isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(as_written) if expr.args else expr
    args = tuple(map(as_written, expr.args))
    return expr if args == expr.args and not _is_arithmetic(expr, args) else _written(expr, args)


def _written(node: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    if node.is_Derivative or _is_arithmetic(node, args):
        return _rewritten(node, args)
    return rebuilt_as_written(node, args)


def _is_arithmetic(node: sp.Basic, args: Sequence[sp.Basic]) -> bool:
    if not all(arg.is_Rational for arg in args):
        return False
    if node.is_Pow:
        return bool(args[0] != 0 and args[1].is_Integer and abs(args[1].p) * _height(args[0]).bit_length() < 400_000)
    return bool(node.is_Add or node.is_Mul)


def difference(relation: Relation) -> sp.Expr:
    """The left side less the right, defined just where both are."""
    return sp.Add(as_written(relation.lhs), sp.Mul(-1, as_written(relation.rhs), evaluate=False), evaluate=False)


def inserted(expr: sp.Basic, values: Mapping[sp.Expr, sp.Expr]) -> sp.Basic:
    """With values put in, and left as written."""
    return put(expr, values, _written)


def substituted(expr: sp.Basic, values: Mapping[sp.Expr, sp.Expr]) -> sp.Basic:
    """With values put in, and rewritten. It is nan if it has no value, or one that is too long to write out."""
    try:
        return put(expr, values, _modestly)
    except (ArithmeticError, Undefined):
        return sp.nan


def _modestly(node: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    if node.is_Pow:
        bits = (1 if args[0].is_Add and args[0].free_symbols else _height(args[0])).bit_length() - 1
        is_explosive = bits * _height(args[1]) > (200_000 if args[1].is_Integer else 5000) and not _is_root(args[1])
    else:
        is_power = isinstance(node, sp.exp) and args[0].has(sp.log)
        counts = (abs(arg.p // arg.q) for arg in args if arg.is_Rational)
        is_explosive = (
            _height(args[0]) > 5000 if is_power else isinstance(node, _FACTORIALS) and max(counts, default=0) > 20_000
        )
    if is_explosive:
        raise OverflowError
    return _rewritten(node, args)


def _is_root(exponent: sp.Expr) -> bool:
    return bool(exponent.is_Rational and exponent.q < 20 and abs(exponent.p) < 20)


def _height(expr: sp.Expr) -> int:
    """The largest numerator or denominator among the coefficients."""
    numbers = (term.as_coeff_Mul(rational=True)[0] for term in sp.Add.make_args(expr))
    return max(max(abs(number.p), number.q) for number in numbers)


def evaluated(expr: sp.Basic) -> sp.Basic:
    """The rewritten formula in SymPy's own functions, for other packages."""
    return restored(rewritten(expr))
