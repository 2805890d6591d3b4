"""The functions that a formula may call, built without letting SymPy rewrite them."""

from collections.abc import Callable
from functools import partial

import sympy as sp

from symgrind.functions import RECORDS
from symgrind.model import nodes


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    return sp.Pow(base, exponent, evaluate=False)


def reciprocal(expr: sp.Expr) -> sp.Expr:
    return power(expr, sp.S.NegativeOne)


def product(*factors: sp.Expr) -> sp.Expr:
    return sp.Mul(*factors, evaluate=False)


def negative(expr: sp.Expr) -> sp.Expr:
    if expr.is_Number and expr > 0:
        return -expr
    return product(sp.S.NegativeOne, expr)


def _log(value: sp.Expr, base: sp.Expr | None = None) -> sp.Expr:
    natural = sp.log(value, evaluate=False)
    return natural if base is None else product(natural, reciprocal(_log(base)))


def _root(value: sp.Expr, degree: sp.Expr) -> sp.Expr:
    return power(value, 1 / degree if degree.is_Integer and degree != 0 else reciprocal(degree))


def _real_root(value: sp.Expr, degree: sp.Expr) -> sp.Expr:
    if not (degree.is_Integer and degree > 0):
        raise ValueError("the degree must be a whole number above 0")
    if degree.is_even:
        return _root(value, degree)
    return product(sp.sign(value, evaluate=False), _root(sp.Abs(value, evaluate=False), degree))


def _as_written(name: str) -> Callable[..., sp.Expr]:
    return partial(getattr(sp, name), evaluate=False)


_UNSPOKEN = ("betainc", "RisingFactorial")  # they arise only in SymPy's own answers and in modules


def _counts(name: str) -> tuple[int, int]:
    counts = [n for record in RECORDS if record.name == name for n in ([record.arity] if record.arity else [2, 20])]
    return min(counts), max(counts)


# Each name, with what builds the call and the least and greatest number of arguments.
FUNCTIONS: dict[str, tuple[Callable[..., sp.Expr], int, int]] = {
    **{
        name: (_as_written(record.name), *_counts(record.name))
        for record in RECORDS
        if record.name not in _UNSPOKEN
        for name in (record.name, *record.aliases)
    },
    "Heaviside": (_as_written("Heaviside"), 1, 2),
    "log": (_log, 1, 2),
    "ln": (_log, 1, 1),
    "log10": (partial(_log, base=sp.Integer(10)), 1, 1),
    "sqrt": (partial(_root, degree=sp.Integer(2)), 1, 1),
    "cbrt": (partial(_root, degree=sp.Integer(3)), 1, 1),
    "root": (_root, 2, 2),
    "real_root": (_real_root, 2, 2),
    "Rational": (lambda top, bottom: product(top, reciprocal(bottom)), 2, 2),
    "frac": (lambda value: sp.Mod(value, 1, evaluate=False), 1, 1),
    "li": (lambda value: sp.Ei(_log(value), evaluate=False), 1, 1),
    "E1": (partial(_as_written("expint"), sp.S.One), 1, 1),
    "trigamma": (partial(_as_written("polygamma"), sp.S.One), 1, 1),
}


# The same for what is no real function of real numbers.
OPERATIONS: dict[str, tuple[Callable[..., sp.Expr], int, int]] = {
    **{name: (_as_written(name), 1, 1) for name in ("re", "im", "arg", "conjugate", "DiracDelta")},
    **{node.__name__: (node, 1, 1) for node in (nodes.eye, nodes.transpose, nodes.det, nodes.trace, nodes.O)},
}
