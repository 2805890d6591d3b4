"""The functions that a formula may call, built without letting SymPy rewrite them."""

from collections.abc import Callable
from functools import partial

import sympy as sp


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


_CIRCULAR = [name + kind for name in ("sin", "cos", "tan", "cot", "sec", "csc") for kind in ("", "h")]
_OTHERS = ["exp", "Abs", "sign", "floor", "ceiling", "factorial", "gamma", "loggamma", "digamma", "zeta"]
_SPECIAL = ["erf", "erfc", "erfi", "Ei", "Si", "Ci", "Heaviside", "harmonic", "elliptic_k", "elliptic_e"]
_SPECIAL += ["sinc", "erfinv", "erfcinv", "Shi", "Chi", "fresnels", "fresnelc", "fibonacci"]
_SPECIAL += ["airyai", "airybi", "airyaiprime", "airybiprime"]
_BINARY = ["atan2", "binomial", "beta", "polygamma", "polylog", "lowergamma", "uppergamma", "expint", "Mod"]
_BESSEL = ["besselj", "bessely", "besseli", "besselk"]


def _as_written(name: str) -> Callable[..., sp.Expr]:
    return partial(getattr(sp, name), evaluate=False)


# Each name, with what builds the call and the least and greatest number of arguments.
FUNCTIONS: dict[str, tuple[Callable[..., sp.Expr], int, int]] = {
    **{name: (_as_written(name), 1, 1) for name in _CIRCULAR + _OTHERS + _SPECIAL},
    **{prefix + name: (_as_written("a" + name), 1, 1) for name in _CIRCULAR for prefix in ("a", "arc")},
    **{name: (_as_written(name), 2, 2) for name in _BINARY + _BESSEL},
    **{spelling: (_as_written(name), 2, 20) for name in ("Max", "Min") for spelling in (name, name.lower())},
    "LambertW": (_as_written("LambertW"), 1, 2),
    "abs": (_as_written("Abs"), 1, 1),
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
