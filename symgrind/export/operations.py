"""Each operation of generated code: how NumPy and C spell it, and roughly what it costs."""

from typing import NamedTuple


class Operation(NamedTuple):
    numpy: str
    c: str | None  # None if C99 has no such function
    cost: int  # in multiplications
    # How tightly it binds, and how tightly each operand must, to go without brackets. A call binds most.
    binds: int = 9
    needs: tuple[int, ...] = ()


def _infix(numpy: str, c: str, binds: int, cost: int = 1) -> Operation:
    return Operation(f"{{0}} {numpy} {{1}}", f"{{0}} {c} {{1}}", cost, binds, (binds, binds + 1))


def _call(numpy: str, c: str | None, cost: int = 8, count: int = 1) -> Operation:
    operands = ", ".join(f"{{{i}}}" for i in range(count))
    return Operation(f"{numpy}({operands})", c and f"{c}({operands})", cost)


OPERATIONS = {
    **{op: _infix(op, op, 1) for op in ("<", "<=", ">", ">=", "==", "!=")},
    "and": Operation("{0} & {1}", "{0} & {1}", 1, 2, (2, 2)),
    "or": Operation("{0} | {1}", "{0} | {1}", 1, 0, (3, 3)),
    "not": Operation("np.logical_not({0})", "(!{0})", 1, 9, (9,)),
    "+": _infix("+", "+", 4),
    "-": _infix("-", "-", 4),
    "*": _infix("*", "*", 5),
    "/": _infix("/", "/", 5, cost=2),
    "negative": Operation("-{0}", "-{0}", 1, 6, (8,)),
    "square": Operation("{0}**2", "{0} * {0}", 1, 7, (9,)),
    "power": _call("np.power", "pow", 16, 2),
    "fractional power": _call("np.power", "fractional_power", 16, 2),
    "sqrt": _call("np.sqrt", "sqrt", 3),
    "where": _call("np.where", "choose", 4, 3),
    "finite": Operation("np.isfinite({0})", "(fabs({0}) < HUGE_VAL)", 1),
    "Abs": _call("np.abs", "fabs", 1),
    "sign": _call("np.sign", "signum", 1),
    "floor": _call("np.floor", "floor", 1),
    "ceiling": _call("np.ceil", "ceil", 1),
    "Max": _call("np.maximum", "larger", 1, 2),
    "Min": _call("np.minimum", "smaller", 1, 2),
    "Mod": _call("np.mod", "modulo", 8, 2),
    "atan2": _call("np.arctan2", "atan2", 12, 2),
    **{name: _call(f"np.{name}", name) for name in ("exp", "expm1", "log", "log1p", "cbrt")},
    **{name: _call(f"np.{name}", name, 12) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": _call(f"np.arc{name}", f"a{name}", 12) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "lambert": _call("_lambert", "lambert", 60, 2),
    "erf": _call("special.erf", "erf", 20),
    "erfc": _call("special.erfc", "erfc", 20),
    "gamma": _call("special.gamma", "tgamma", 40),
    "loggamma": _call("special.gammaln", "lgamma", 40),
    **{
        name: _call(f"special.{scipy}", None, 60, count)
        for name, scipy, count in (
            ("erfi", "erfi", 1),
            ("erfinv", "erfinv", 1),
            ("Ei", "expi", 1),
            ("zeta", "zeta", 1),
            ("elliptic_k", "ellipk", 1),
            ("elliptic_e", "ellipe", 1),
            ("polygamma", "polygamma", 2),
            ("besselj", "jv", 2),
            ("bessely", "yv", 2),
            ("besseli", "iv", 2),
            ("besselk", "kv", 2),
        )
    },
    "Si": Operation("special.sici({0})[0]", None, 60),
    "Ci": Operation("special.sici({0})[1]", None, 60),
    "lowergamma": Operation("(special.gammainc({0}, {1}) * special.gamma({0}))", None, 100),
    "uppergamma": Operation("(special.gammaincc({0}, {1}) * special.gamma({0}))", None, 100),
    # Their first operand is a function of one variable.
    "root": _call("_root", "root", 1000, 3),
    "integral": _call("_integral", "integral", 1000, 2),
    "sum": _call("_sum", "sum", 1000, 3),
    "product": _call("_product", "product", 1000, 3),
}
