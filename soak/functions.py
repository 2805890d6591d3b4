"""Every function that a claim may call, by the conventions of docs/verdicts.md.

A primitive is continuous on its domain and comes from mpmath. All that jumps, and most that has poles, is defined by a
formula in primitives, so that the evaluator meets each jump as a comparison. The arguments are x and y.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mpmath import mp


@dataclass(frozen=True)
class Primitive:
    value: Callable[..., Any]
    domain: str = "True"  # outside it the function is certainly not real
    trusted: str = "Abs(x) < 10**60"  # outside it mpmath is slow, or the conventions are silent
    arity: int = 1
    max_digits: int = 2000
    is_whole: bool = False  # at whole numbers from 0 up


def _special(
    value: Callable[..., Any], domain: str = "True", trusted: str = "Abs(x) < 60", arity: int = 1
) -> Primitive:
    return Primitive(value, domain, trusted, arity, max_digits=130)


_OFF_POLES = "(x > 0) | Ne(x, floor(x))"
_ORDER_AND_POSITIVE = "(Abs(x) < 12) & (1/10**6 < y < 30)"
_BESSEL = "(Abs(x) < 12) & (Abs(y) < 30) & ((y > 0) | Eq(x, floor(x)))"
_DEGREE = "Eq(x, floor(x)) & (0 <= x < 30) & (Abs(y) < 60)"
_POLYNOMIALS = {
    "legendre": mp.legendre,
    "chebyshevt": mp.chebyt,
    "chebyshevu": mp.chebyu,
    "hermite": mp.hermite,
    "laguerre": lambda n, x: mp.laguerre(n, 0, x, zeroprec=4 * mp.prec),
}

PRIMITIVES = {
    **{name: Primitive(getattr(mp, name)) for name in ("exp", "sin", "cos", "sinh", "cosh", "tanh")},
    **{name: Primitive(getattr(mp, name), trusted="True") for name in ("atan", "asinh")},
    **{name: Primitive(getattr(mp, name), "-1 <= x <= 1") for name in ("asin", "acos")},
    **{name: Primitive(getattr(mp, name), trusted="Abs(x) < 10**4") for name in ("erf", "erfc")},
    **{name: _special(getattr(mp, name)) for name in ("erfi", "fresnels", "fresnelc", "airyai", "airybi")},
    "log": Primitive(mp.log, "x > 0", "True"),
    "acosh": Primitive(mp.acosh, "x >= 1"),
    "atanh": Primitive(mp.atanh, "-1 < x < 1"),
    "gamma": Primitive(mp.gamma, _OFF_POLES, "Abs(x) < 10**4", max_digits=200, is_whole=True),
    "fibonacci": Primitive(mp.fibonacci, trusted="(Abs(x) < 100) & Eq(x, floor(x))", is_whole=True),
    "loggamma": _special(mp.loggamma, "x > 0", "x < 10**9"),
    "digamma": _special(mp.digamma, _OFF_POLES),
    "zeta": _special(mp.zeta, "Ne(x, 1)"),
    "erfinv": _special(mp.erfinv, "-1 < x < 1", "Abs(x) < 1 - 1/10**6"),
    "Ei": _special(mp.ei, "Ne(x, 0)"),
    "Si": _special(mp.si),
    "Shi": _special(mp.shi),
    "Ci": _special(mp.ci, "x > 0"),
    "Chi": _special(mp.chi, "x > 0"),
    "airyaiprime": _special(lambda x: mp.airyai(x, derivative=1)),
    "airybiprime": _special(lambda x: mp.airybi(x, derivative=1)),
    "elliptic_k": _special(mp.ellipk, "x < 1"),
    "elliptic_e": _special(mp.ellipe, "x <= 1"),
    "LambertW": _special(mp.lambertw, "x >= -exp(-1)", "x < 10**60"),
    "polygamma": _special(mp.psi, trusted="Eq(x, floor(x)) & (0 <= x < 12) & (0 < y < 60)", arity=2),
    "polylog": _special(mp.polylog, trusted="(Abs(x) < 12) & (Abs(y) <= 3/4)", arity=2),
    "lowergamma": _special(lambda s, x: mp.gammainc(s, 0, x), trusted="(0 < x < 12) & (0 <= y < 30)", arity=2),
    "uppergamma": _special(mp.gammainc, trusted="(0 < x < 12) & (0 <= y < 30)", arity=2),
    **{name: _special(value, trusted=_DEGREE, arity=2) for name, value in _POLYNOMIALS.items()},
    "expint": _special(mp.expint, trusted=_ORDER_AND_POSITIVE, arity=2),
    **{name: _special(getattr(mp, name), trusted=_BESSEL, arity=2) for name in ("besselj", "besseli")},
    **{name: _special(getattr(mp, name), trusted=_ORDER_AND_POSITIVE, arity=2) for name in ("bessely", "besselk")},
}

_TRIGONOMETRIC = [name + kind for name in ("sin", "cos", "tan", "cot", "sec", "csc") for kind in ("", "h")]

# Under the name and the number of arguments. `unsure()` stands where the conventions are silent.
DEFINITIONS = {
    **{(f"arc{name}", 1): f"a{name}(x)" for name in _TRIGONOMETRIC},
    ("tan", 1): "sin(x)/cos(x)",
    ("cot", 1): "cos(x)/sin(x)",
    ("sec", 1): "1/cos(x)",
    ("csc", 1): "1/sin(x)",
    ("coth", 1): "1/tanh(x)",
    ("sech", 1): "1/cosh(x)",
    ("csch", 1): "1/sinh(x)",
    ("acot", 1): "Piecewise((pi/2, Eq(x, 0)), (atan(1/x), True))",
    ("asec", 1): "acos(1/x)",
    ("acsc", 1): "asin(1/x)",
    ("acoth", 1): "atanh(1/x)",
    ("asech", 1): "acosh(1/x)",
    ("acsch", 1): "asinh(1/x)",
    ("atan2", 2): "Piecewise((atan(x/y), y > 0), (pi/2*x/Abs(x), Eq(y, 0)), (atan(x/y) + pi, x >= 0),"
    " (atan(x/y) - pi, True))",
    ("sinc", 1): "Piecewise((1, Eq(x, 0)), (sin(x)/x, True))",
    ("sqrt", 1): "x**(1/2)",
    ("cbrt", 1): "x**(1/3)",
    ("root", 2): "x**(1/y)",
    ("real_root", 2): "Piecewise((root(x, y), Eq(Mod(y, 2), 0)), (sign(x)*root(Abs(x), y), True))",
    ("ln", 1): "log(x)",
    ("log", 2): "log(x)/log(y)",
    ("log10", 1): "log(x)/log(10)",
    ("Rational", 2): "x/y",
    ("abs", 1): "Abs(x)",
    ("max", 2): "Max(x, y)",
    ("min", 2): "Min(x, y)",
    ("Min", 2): "-Max(-x, -y)",
    ("sign", 1): "Piecewise((1, x > 0), (-1, x < 0), (0, True))",
    ("Heaviside", 1): "(1 + sign(x))/2",
    ("ceiling", 1): "-floor(-x)",
    ("frac", 1): "x - floor(x)",
    ("Mod", 2): "x - y*floor(x/y)",
    ("factorial", 1): "gamma(x + 1)",
    ("binomial", 2): "Piecewise((gamma(x + 1)/gamma(y + 1)/gamma(x - y + 1), (x > -1) & (-1 < y < x + 1)),"
    " (unsure(), True))",
    ("beta", 2): "Piecewise((gamma(x)*gamma(y)/gamma(x + y), (x > 0) & (y > 0)), (unsure(), True))",
    ("harmonic", 1): "digamma(x + 1) - digamma(1)",
    ("trigamma", 1): "polygamma(1, x)",
    ("erfcinv", 1): "erfinv(1 - x)",
    ("li", 1): "Piecewise((unsure(), Eq(x, 0)), (Ei(log(x)), True))",
    ("E1", 1): "expint(1, x)",
}

# Each name with its number of arguments. The last three are the evaluator's own.
SIGNATURES = sorted(
    {(name, function.arity) for name, function in PRIMITIVES.items()}
    | set(DEFINITIONS)
    | {("Abs", 1), ("floor", 1), ("Max", 2)}
)
