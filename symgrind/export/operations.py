"""Each operation of generated code: how each language spells it, and roughly what it costs.

Arithmetic stands here. Functions come from their records.
"""

from __future__ import annotations

from typing import NamedTuple

from symgrind.functions import RECORDS, Code, Function

ATOM = 9


class Operation(NamedTuple):
    numpy: str
    python: str | None  # for single floats
    c: str | None
    matlab: str | None
    cost: int = 1  # in multiplications
    # How tightly it binds, and how tightly each operand must, to go without brackets. A call binds most.
    binds: int = ATOM
    needs: tuple[int, ...] = ()


def key_of(record: Function) -> str:
    """The name of its operation. Two records of one name differ in their number of arguments."""
    return record.name if record.arity in (1, None) else f"{record.name}{record.arity}"


def scaled_key(key: str) -> str:
    return f"scaled {key}"


def _infix(op: str, binds: int, matlab: str = "", cost: int = 1) -> Operation:
    usual = f"{{0}} {op} {{1}}"
    return Operation(usual, usual, usual, f"{{0}} {matlab or op} {{1}}", cost, binds, (binds, binds + 1))


def _call(numpy: str, python: str | None, c: str, matlab: str, cost: int, count: int = 1) -> Operation:
    operands = f"({', '.join(f'{{{i}}}' for i in range(count))})"
    return Operation(numpy + operands, python and python + operands, c + operands, matlab + operands, cost)


def _spelled(codes: dict[str, Code]) -> dict[str, Operation]:
    return {key: Operation(c.numpy, c.python, c.c, c.matlab, c.cost) for key, c in codes.items() if c.numpy}


FUNCTIONS = {key_of(record): record for record in RECORDS}
CODES = {key: record.code for key, record in FUNCTIONS.items() if record.code}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
TRUTHS = (*COMPARISONS, "and", "or", "not", "finite", "infinite")
OPERATIONS = {
    **{op: _infix(op, 1, op.replace("!", "~")) for op in COMPARISONS},
    "and": Operation("{0} & {1}", "{0} and {1}", "{0} & {1}", "{0} & {1}", 1, 2, (2, 2)),
    "or": Operation("{0} | {1}", "{0} or {1}", "{0} | {1}", "{0} | {1}", 1, 0, (3, 3)),
    "not": Operation("~{0}", "(not {0})", "(!{0})", "~{0}", 1, 6, (ATOM,)),
    "+": _infix("+", 4),
    "-": _infix("-", 4),
    "*": _infix("*", 5, ".*"),
    "/": _infix("/", 5, "./", cost=2),
    "negative": Operation("-{0}", "-{0}", "-{0}", "-{0}", 1, 6, (8,)),
    "square": Operation("{0}**2", "{0} * {0}", "{0} * {0}", "{0}.^2", 1, 7, (ATOM,)),
    "power": _call("np.power", "math.pow", "pow", "real_power", 16, 2),
    "fractional power": _call("np.power", "math.pow", "fractional_power", "real_power", 16, 2),
    "sqrt": Operation("np.sqrt({0})", "math.sqrt({0})", "sqrt({0})", "real_only(sqrt({0}))", 3),
    "cbrt": Operation("np.cbrt({0})", "math.cbrt({0})", "cbrt({0})", "nthroot({0}, 3)", 8),
    "expm1": _call("np.expm1", "math.expm1", "expm1", "expm1", 8),
    "log1p": Operation("np.log1p({0})", "math.log1p({0})", "log1p({0})", "real_only(log1p({0}))", 8),
    "where": Operation(
        "np.where({0}, {1}, {2})", "{1} if {0} else {2}", "choose({0}, {1}, {2})", "choose({0}, {1}, {2})", 4
    ),
    "finite": Operation("np.isfinite({0})", "math.isfinite({0})", "(fabs({0}) < HUGE_VAL)", "isfinite({0})"),
    "infinite": Operation("np.isinf({0})", "math.isinf({0})", "(fabs({0}) == HUGE_VAL)", "isinf({0})"),
    "saturated": Operation("_saturated({0})", "_saturated({0})", "saturated({0})", "saturated({0})", 2),
    # Their first operand is a function of one variable.
    "root": _call("_root", None, "root", "root_between", 1000, 3),
    "integral": _call("_integral", None, "integral", "tanh_sinh", 1000, 2),
    "sum": _call("_sum", None, "sum", "sum_of", 1000, 3),
    "product": _call("_product", None, "product", "product_of", 1000, 3),
    **_spelled(CODES),
    **_spelled({scaled_key(key): code.scaled.code for key, code in CODES.items() if code.scaled}),
}
