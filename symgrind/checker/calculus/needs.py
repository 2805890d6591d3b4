"""Conditions that are enough for a formula to be real and analytic; `guards` lists those that are necessary."""

from collections.abc import Callable, Iterator

import sympy as sp

from symgrind.checker.calculus.outcomes import OutOfReach
from symgrind.checker.guards import evaluated

Need = tuple[sp.Expr, str]  # `expr > 0` or `expr != 0`

_ENTIRE = ("exp", "sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi", "Si", "sinc")
_SPECIAL_ENTIRE = ("Shi", "fresnels", "fresnelc", "airyai", "airybi", "airyaiprime", "airybiprime")
_NEEDS: dict[str, Callable[..., list[Need]]] = {
    **dict.fromkeys((*_ENTIRE, *_SPECIAL_ENTIRE, "tanh", "sech", "atan", "asinh"), lambda u: []),
    **dict.fromkeys(("log", "gamma", "loggamma", "digamma", "Ci", "Chi"), lambda u: [(u, ">")]),
    **dict.fromkeys(("polygamma", "bessely", "besselk", "expint"), lambda *args: [(args[1], ">")]),
    **dict.fromkeys(("besselj", "besseli"), lambda *args: [] if args[0].is_integer else [(args[1], ">")]),
    **dict.fromkeys(("factorial", "harmonic", "binomial"), lambda u, *_: [(u + 1, ">")]),
    **dict.fromkeys(("tan", "sec"), lambda u: [(sp.cos(u), "!=")]),
    **dict.fromkeys(("cot", "csc"), lambda u: [(sp.sin(u), "!=")]),
    **dict.fromkeys(("coth", "csch", "acsch", "acot", "Ei"), lambda u: [(u, "!=")]),
    **dict.fromkeys(("asin", "acos", "atanh", "erfinv"), lambda u: [(1 - u, ">"), (1 + u, ">")]),
    **dict.fromkeys(("asec", "acsc", "acoth"), lambda u: [(u**2 - 1, ">")]),
    **dict.fromkeys(("elliptic_k", "elliptic_e"), lambda m, *more: [(1 - m, ">")] if not more else _unknown()),
    "acosh": lambda u: [(u - 1, ">")],
    "asech": lambda u: [(u, ">"), (1 - u, ">")],
    "zeta": lambda u, *more: [(u - 1, "!=")] if not more else _unknown(),
    "LambertW": lambda u, *more: [(u + 1 / sp.E, ">")] if not more else _unknown(),
}


def needs(function: type, args: tuple[sp.Expr, ...]) -> list[Need]:
    """What one operation asks of its arguments."""
    if function in (sp.Add, sp.Mul):
        return []
    if function is sp.Pow:
        base, power = args
        return [(base, ">")] if not power.is_integer else [] if power.is_nonnegative else [(base, "!=")]
    if function.__name__ not in _NEEDS or getattr(sp, function.__name__) is not function:
        raise OutOfReach(f"the singular points of {function.__name__} are not known here")
    return _NEEDS[function.__name__](*args)


def all_needs(expr: sp.Expr, variable: sp.Symbol) -> Iterator[Need]:
    """Those of each part that moves with the variable, innermost first."""
    for node in sp.postorder_traversal(expr):
        if node.args and node.has(variable):
            yield from needs(node.func, tuple(map(evaluated, node.args)))


def _unknown() -> list[Need]:
    raise OutOfReach("the singular points of a function are not known here")
