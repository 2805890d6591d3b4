"""Real functions on balls, each with its real domain."""

from collections.abc import Callable
from functools import reduce

from flint import acb, arb

# The signs of x for which `x op 0` holds. SymPy spells equality "==".
SIGNS_OF = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "=": {0}, "==": {0}, "!=": {-1, 1}}


class NoValue(Exception):
    """There are no error bounds to give."""


class Undefined(NoValue):
    """Certainly not a real number."""


class Unsure(NoValue):
    """More digits or a narrower ball might tell."""


class Unknown(NoValue):
    """A function that has no error bounds here."""


def finite(value: arb) -> arb:
    if not value.is_finite():
        raise Unsure
    return value


def compare(value: arb, op: str) -> bool:
    """Whether `value op 0`, for every number in the ball alike."""
    signs = {1} if value > 0 else {-1} if value < 0 else {0} if value.is_zero() else None
    signs = signs or ({0, 1} if value >= 0 else {-1, 0} if value <= 0 else {-1, 0, 1})
    allowed = SIGNS_OF[op]
    if signs <= allowed or not signs & allowed:
        return signs <= allowed
    raise Unsure


def _given(value: arb, op: str) -> arb:
    if not compare(value, op):
        raise Undefined
    return value


def _inverse(x: arb) -> arb:
    return 1 / _given(x, "!=")


def power(base: arb, exponent: arb) -> arb:
    """A negative base needs a whole exponent: (-8)**(1/3) is not real, as in SymPy. 0**0 is left undefined."""
    if base > 0:
        return finite(base**exponent)
    if exponent.is_exact() and exponent.is_integer():
        if not abs(exponent) < 2**62:
            raise Unknown("so large a power")
        count = int(exponent.unique_fmpz())
        if count <= 0:
            _given(base, "!=")
        if base < 0 or base.is_exact():
            return finite(base**count)
        reach = base.abs_upper() ** count  # arb's own power of a ball around zero is NaN
        return reach.union(-reach if count % 2 else arb(0))
    if base.is_zero():
        _given(exponent, ">")
        return base
    if base < 0 and not exponent.contains_integer():
        raise Undefined
    raise Unsure


def _within_one(x: arb, op: str = ">=") -> arb:
    _given(1 - abs(x), op)
    return x


def _acosh(x: arb) -> arb:
    _given(x - 1, ">=")
    return x.acosh()


def _off_poles(x: arb) -> arb:
    if x.is_exact() and x.is_integer() and x <= 0:
        raise Undefined
    return x


def _sign(x: arb) -> arb:
    return arb(0) if compare(x, "=") else arb(1 if x > 0 else -1)


def _atan2(y: arb, x: arb) -> arb:
    _given(abs(x) + abs(y), ">")
    return arb.atan2(y, x)


def _lambert(x: arb, branch: arb | None = None) -> arb:
    _given(x + arb(-1).exp(), ">=")
    if branch is None or branch.is_zero():
        return x.lambertw()
    if not branch == -1:
        raise Undefined
    return _given(x, "<").lambertw(-1)


def _real(value: acb) -> arb:
    _given(value.imag, "=")
    return value.real


def _binomial(n: arb, k: arb) -> arb:
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _polygamma(order: arb, x: arb) -> arb:
    return _off_poles(x).digamma() if order.is_zero() else acb(_given(x, ">")).polygamma(acb(order)).real


def _fibonacci(n: arb) -> arb:
    if not (n.is_exact() and n.is_integer()):
        raise Unsure
    return arb.fib(n.unique_fmpz())


FUNCTIONS: dict[str, Callable[..., arb]] = {
    **{name: getattr(arb, name) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "asinh")},
    **{name: getattr(arb, name) for name in ("erf", "erfc", "erfi", "floor", "sinc")},
    "log": lambda x: _given(x, ">").log(),
    "cot": lambda x: x.cos() * _inverse(x.sin()),
    "sec": lambda x: _inverse(x.cos()),
    "csc": lambda x: _inverse(x.sin()),
    "coth": lambda x: _inverse(x.tanh()),
    "sech": lambda x: _inverse(x.cosh()),
    "csch": lambda x: _inverse(x.sinh()),
    "asin": lambda x: _within_one(x).asin(),
    "acos": lambda x: _within_one(x).acos(),
    "acot": lambda x: arb.pi() / 2 if x.is_zero() else _inverse(x).atan(),
    "asec": lambda x: _within_one(_inverse(x)).acos(),
    "acsc": lambda x: _within_one(_inverse(x)).asin(),
    "acosh": _acosh,
    "atanh": lambda x: _within_one(x, ">").atanh(),
    "acoth": lambda x: _within_one(_inverse(x), ">").atanh(),
    "asech": lambda x: _acosh(_inverse(x)),
    "acsch": lambda x: _inverse(x).asinh(),
    "atan2": _atan2,
    "Abs": abs,
    "sign": _sign,
    "Heaviside": lambda x, at_zero: at_zero if compare(x, "=") else arb(int(x > 0)),
    "ceiling": arb.ceil,
    "Mod": lambda x, y: x - y * (x * _inverse(y)).floor(),
    "Max": lambda *parts: reduce(arb.max, parts),
    "Min": lambda *parts: reduce(arb.min, parts),
    "LambertW": _lambert,
    "gamma": lambda x: _off_poles(x).gamma(),
    "factorial": lambda x: _off_poles(x + 1).gamma(),
    "loggamma": lambda x: _given(x, ">").lgamma(),
    "digamma": lambda x: _off_poles(x).digamma(),
    "polygamma": _polygamma,
    "harmonic": lambda x, order=None: _off_poles(x + 1).digamma() + arb.const_euler() if order is None else arb.nan(),
    "binomial": _binomial,
    "beta": lambda a, b: _off_poles(a).gamma() * _off_poles(b).gamma() * (a + b).rgamma(),
    "lowergamma": lambda s, x: _given(x, ">=").gamma_lower(s),
    "uppergamma": lambda s, x: _given(x, ">=").gamma_upper(s),
    "betainc": lambda a, b, low, high: high.beta_lower(a, b) - low.beta_lower(a, b),
    "zeta": lambda s, a=None: s.zeta(a),
    "polylog": lambda s, x: acb(1 - _given(1 - x, ">=")).polylog(acb(s)).real,
    "Ei": lambda x: _given(x, "!=").ei(),
    "Si": arb.si,
    "Ci": lambda x: _given(x, ">").ci(),
    "Shi": arb.shi,
    "Chi": lambda x: _given(x, ">").chi(),
    "expint": lambda order, x: _given(x, ">=").expint(order),
    "erfinv": lambda x: _within_one(x, ">").erfinv(),
    "erfcinv": lambda x: (1 - _within_one(1 - x, ">")).erfcinv(),
    "fresnels": arb.fresnel_s,
    "fresnelc": arb.fresnel_c,
    "airyai": arb.airy_ai,
    "airybi": arb.airy_bi,
    "airyaiprime": lambda x: x.airy_ai(derivative=1),
    "airybiprime": lambda x: x.airy_bi(derivative=1),
    "fibonacci": _fibonacci,
    "besselj": lambda order, x: x.bessel_j(order),
    "bessely": lambda order, x: _given(x, ">").bessel_y(order),
    "besseli": lambda order, x: x.bessel_i(order),
    "besselk": lambda order, x: _given(x, ">").bessel_k(order),
    "elliptic_k": lambda m: _real(acb(m).elliptic_k()),
    "elliptic_e": lambda m: _real(acb(m).elliptic_e()),
}
