"""Real values with error bounds, by ball arithmetic. A value that is not real counts as undefined."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, partial, reduce
from operator import add, mul

import sympy as sp
from flint import arb, ctx, fmpq

from symgrind.checker.ball_functions import FUNCTIONS, Undefined, Unknown, Unsure, compare, finite, power
from symgrind.model.roots import Root

Point = Mapping[sp.Symbol, Fraction]
Balls = Mapping[sp.Symbol, arb]
_CONSTANTS = {sp.pi: arb.pi, sp.E: arb.const_e, sp.EulerGamma: arb.const_euler, sp.Catalan: arb.const_catalan}


@contextmanager
def precision(bits: int) -> Iterator[None]:
    saved, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = saved


def ball(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


def balls(point: Point) -> dict[sp.Symbol, arb]:
    return {symbol: ball(value) for symbol, value in point.items()}


def centre(value: arb) -> Fraction:
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def binary_size(value: arb) -> int:
    """The number of bits before the point; negative for a small value."""
    mantissa, exponent = value.mid().man_exp()
    return int(exponent) + int(mantissa).bit_length()


def enclose(expr: sp.Expr, at: Balls) -> arb:
    """A finite ball that holds the value at every point of `at`, at the current precision.

    Raises Undefined if there is no real value, Unsure if the balls are too wide to tell, and Unknown for
    a function that has no bounds here.
    """
    return trace(expr, at)[-1]


def trace(expr: sp.Expr, at: Balls) -> list[arb]:
    """The value of each of `nodes(expr)`."""
    values: list[arb] = []
    for operation, operands in _program(expr)[1]:
        values.append(operation(at) if operands is None else operation(*[values[i] for i in operands]))
    finite(values[-1])
    return values


def nodes(expr: sp.Expr) -> Sequence[sp.Expr]:
    """The distinct subexpressions, each after its parts, so that `expr` is last."""
    return _program(expr)[0]


def _truth(condition: sp.Basic, at: Balls) -> bool:
    """Decide the condition of a piece. Raises Unsure if the balls lie on both sides of it."""
    if isinstance(condition, sp.And | sp.Or):
        return (all if isinstance(condition, sp.And) else any)(_truth(part, at) for part in condition.args)
    if isinstance(condition, sp.Not):
        return not _truth(condition.args[0], at)
    if isinstance(condition, sp.core.relational.Relational):
        return compare(enclose(condition.lhs, at) - enclose(condition.rhs, at), condition.rel_op)
    if condition in (sp.true, sp.false):
        return bool(condition)
    raise Unknown(type(condition).__name__)


_Instruction = tuple[Callable[..., arb], tuple[int, ...] | None]


@lru_cache(maxsize=512)
def _program(expr: sp.Expr) -> tuple[list[sp.Expr], list[_Instruction]]:
    slots: dict[sp.Expr, int] = {}
    code: list[_Instruction] = []

    def visit(node: sp.Expr) -> int:
        if node not in slots:
            whole = _on_whole_point(node)
            code.append((whole, None) if whole else (_operation(node), tuple(map(visit, node.args))))
            slots[node] = len(code) - 1
        return slots[node]

    visit(expr)
    return list(slots), code


def _on_whole_point(node: sp.Expr) -> Callable[[Balls], arb] | None:
    """How to evaluate a leaf, or a node that chooses where its parts are evaluated."""
    if node.is_Symbol:
        return lambda at: at[node]
    if node.is_Rational:
        value = fmpq(node.p, node.q)
        return lambda at: arb(value)
    if node in _CONSTANTS:
        return lambda at: _CONSTANTS[node]()
    if node in (sp.oo, -sp.oo, sp.zoo, sp.nan, sp.I):
        return _undefined
    if isinstance(node, sp.Piecewise):
        return partial(_piece, node)
    if isinstance(node, Root):
        return partial(_root, node)
    return None


def _operation(node: sp.Expr) -> Callable[..., arb]:
    if node.is_Add or node.is_Mul:
        combine = add if node.is_Add else mul
        return combine if len(node.args) == 2 else lambda *parts: reduce(combine, parts)
    if node.is_Pow:
        return power
    if type(node).__name__ not in FUNCTIONS or isinstance(node, sp.core.function.AppliedUndef):
        raise Unknown(type(node).__name__)
    function = FUNCTIONS[type(node).__name__]
    return lambda *parts: finite(function(*parts))


def _undefined(at: Balls) -> arb:
    raise Undefined


def _piece(node: sp.Piecewise, at: Balls) -> arb:
    for value, condition in node.args:
        if _truth(condition, at):
            return enclose(value, at)
    raise Undefined


def _root(node: Root, at: Balls) -> arb:
    """Narrow a bracket with certified signs at its ends, by false position with a halving every other step."""
    function, variable, *ends = node.args

    def value(x: arb) -> arb:
        return enclose(function, {**at, variable: x})

    def at_end(end: sp.Expr) -> arb:
        try:
            return value(enclose(end, at))
        except Unsure:  # the function may be real up to this end and no further
            return enclose(function.xreplace({variable: end}), at)

    low, high = (enclose(end, at) for end in ends)
    f_low, f_high = map(at_end, ends)
    if not compare(f_low * f_high, "<"):
        raise Undefined
    low, high = low.mid(), high.mid()
    for step in range(2 * ctx.prec + 200):
        share = (f_low / (f_low - f_high)).mid() if step % 2 else arb(0.5)
        # Overshooting a little brings the far end in too, which plain false position never does.
        margin = min(share * (1 - share) * abs(high - low) / (abs(high) + abs(low)), arb(0.25), key=lambda x: x.mid())
        trials = (share * (1 - margin), share + (1 - share) * margin) if step % 2 else (share,)
        moved = False
        for x in [(low + trial * (high - low)).mid() for trial in trials] + [((low + 3 * high) / 4).mid()] * (step % 2):
            if not (x - low) * (high - x) > 0:
                continue
            f = value(x)
            if f * f_low > 0:
                low, f_low, moved = x, f, True
            elif f * f_high > 0:
                high, f_high, moved = x, f, True
        if not moved and step % 2:
            break
    root = low.union(high)
    value(root)  # finite here, so the change of sign is no pole
    return root
