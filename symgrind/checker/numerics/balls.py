"""Real values with error bounds, by ball arithmetic (Johansson, "Arb", 2017). A value that is not real is undefined.

>>> with precision(64):
...     enclose(sp.sqrt(2), {}).overlaps(arb("1.41421356237 +/- 1e-11"))
True
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq

from symgrind.checker.numerics.conditions import (
    ANY,
    NONE,
    POSITIVE,
    SIGNS_OF,
    ZERO,
    NoValue,
    Signs,
    Undefined,
    Unknown,
    Unsure,
)
from symgrind.checker.numerics.evaluator import Evaluator, Point, template
from symgrind.functions import Function
from symgrind.model.roots import Root
from symgrind.model.substitution import put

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


def finite(value: Any) -> Any:
    if not value.is_finite():
        raise Unsure
    return value


def signs_of_ball(value: arb) -> Signs:
    if value > 0 or value < 0 or value.is_zero():
        return POSITIVE if value > 0 else SIGNS_OF["<"] if value < 0 else ZERO
    return SIGNS_OF[">="] if value >= 0 else SIGNS_OF["<="] if value <= 0 else ANY


def compare(value: arb, op: str) -> bool:
    """Whether `value op 0`, for every number in the ball alike."""
    signs, allowed = signs_of_ball(value), SIGNS_OF[op]
    if signs <= allowed or not signs & allowed:
        return signs <= allowed
    raise Unsure


def real_power(base: arb, exponent: arb) -> arb:
    """A negative base needs a whole exponent: (-8)**(1/3) is not real, as in SymPy. 0**0 is left undefined."""
    if base > 0:
        return finite(base**exponent)
    if exponent.is_exact() and exponent.is_integer():
        if not abs(exponent) < 2**62:
            raise Unsure
        count = int(exponent.unique_fmpz())
        if count <= 0 and not compare(base, "!="):
            raise Undefined
        if base < 0 or base.is_exact():
            return finite(base**count)
        reach = base.abs_upper() ** count  # arb's own power of a ball around zero is NaN
        return reach.union(-reach if count % 2 else arb(0))
    if base.is_zero() and compare(exponent, ">"):
        return base
    if base.is_zero() or (base < 0 and not exponent.contains_integer()):
        raise Undefined
    raise Unsure


def by_flint(record: Function, *values: Any) -> Any:
    """FLINT's own value, for any kind of ball. A real one may have to go through the complex ones."""
    if callable(record.flint):
        return record.flint(*values)
    assert record.flint
    variable, parameters = values[record.variable], record.parameters(values) if len(values) > 1 else ()
    if isinstance(variable, arb) and not hasattr(variable, record.flint):
        return getattr(acb(variable), record.flint)(*parameters).real
    return getattr(variable, record.flint)(*parameters)


class RealBalls(Evaluator[arb]):
    def constant(self, node: sp.Expr) -> Callable[[Any], arb]:
        if node.is_Integer and abs(node.p) < 2**53:
            exact = arb(node.p)
            return lambda at: exact
        if node.is_Rational:
            value = fmpq(node.p, node.q)
            return lambda at: arb(value)
        return (lambda at: _CONSTANTS[node]()) if node in _CONSTANTS else partial(self.other, node)

    def power(self, node: sp.Expr) -> Callable[[arb, arb], arb]:
        return real_power

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., arb]:
        compute = partial(by_flint, record) if record.flint else partial(self.indirectly, record, args)
        domain, poles = template(record.domain, args), template(record.poles, args)
        edges = [(u, op) for u, op in domain if op != "!=" or not record.flint]  # FLINT is infinite at the others

        if not (domain or poles):
            return lambda *values: finite(compute(*values))

        def checked(*values: arb) -> arb:
            at = dict(zip(args, values, strict=True))
            is_pole = poles and any((u := self(pole, at)).is_exact() and u.is_integer() and u <= 0 for pole in poles)
            if is_pole or not all(compare(self(u, at), op) for u, op in edges):
                raise Undefined
            if (value := compute(*values)).is_finite():
                return value
            raise Unsure if all(compare(self(u, at), op) for u, op in domain) else Undefined

        return checked

    def signs(self, value: arb) -> Signs:
        return signs_of_ball(value)

    def other(self, node: sp.Expr, at: Balls) -> arb:
        if isinstance(node, Root) and all(isinstance(at[symbol], arb) for symbol in node.free_symbols):
            return _root(node, at) if node.free_symbols else _constant_root(node, ctx.prec)
        raise Undefined if node in (sp.oo, -sp.oo, sp.zoo, sp.nan, sp.I) else Unknown(type(node).__name__)


class _Continuous(RealBalls):
    """Gives a value only if the formula is continuous all over the balls."""

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., arb]:
        plain, jumps = super().function(record, args), template(record.jumps, args)

        def checked(*values: arb) -> arb:
            at = dict(zip(args, values, strict=True))
            if not all(value.is_exact() for value in values) and any(self(u, at).contains(0) for u in jumps):
                raise Unsure
            return plain(*values)

        return checked


BALLS, _CONTINUOUS = RealBalls(), _Continuous()


def enclose(expr: sp.Expr, at: Balls) -> arb:
    """A finite ball that holds the value at every point of `at`, at the current precision.

    Raises Undefined if there is no real value, Unsure if the balls are too wide to tell, and Unknown for
    a function that has no bounds here.
    """
    return finite(BALLS(expr, at))


def ball_at(expr: sp.Expr, point: Point, bits: int = 256) -> arb | None:
    """The value at an exact point, if there certainly is one."""
    try:
        with precision(bits):
            return enclose(expr, balls(point))
    except NoValue:
        return None


def signs_by_balls(expr: sp.Expr, point: Point, ladder: Sequence[int] = (64, 512)) -> Signs:
    """The signs that are left open at an exact point, with more bits until there is one. None is left for no value."""
    signs = ANY
    for bits in ladder:
        try:
            with precision(bits):
                signs = signs_of_ball(enclose(expr, balls(point)))
        except Unsure:
            continue
        except NoValue as reason:
            return NONE if isinstance(reason, Undefined) else ANY
        if len(signs) == 1:
            break
    return signs


@lru_cache(maxsize=256)
def _constant_root(node: Root, bits: int) -> arb:
    return _root(node, {})


def _root(node: Root, at: Balls) -> arb:
    """Narrow a bracket with certified signs at its ends, by the secant method."""
    function, variable, *ends = node.args

    def value(x: arb) -> arb:
        return enclose(function, {**at, variable: x})

    def at_end(end: sp.Expr) -> arb:
        try:
            return value(enclose(end, at))
        except Unsure:  # the function may be real up to this end and no further
            return enclose(put(function, {variable: end}), at)

    low, high = (enclose(end, at) for end in ends)
    f_low, f_high = map(at_end, ends)
    if not compare(f_low * f_high, "<"):
        raise Undefined
    root = _narrowed(value, (low.mid(), f_low), (high.mid(), f_high))
    finite(_CONTINUOUS(function, {**at, variable: root}))  # so the change of sign is no pole and no jump
    return root


def _narrowed(function: Callable[[arb], arb], low: tuple[arb, arb], high: tuple[arb, arb]) -> arb:
    """Each end is a point with its value. A secant step that leaves the bracket or gains little becomes a halving.

    Signs are compared one by one: the product of two balls may hold 0, though neither does.
    """
    older, newer, widths = low, high, [abs(high[0] - low[0]) * 4] * 3
    for _ in range(3 * ctx.prec + 200):
        widths.append(abs(newer[0] - older[0]))
        reach = abs(high[0] - low[0] if newer[0].is_zero() else newer[0]) * arb(2) ** (4 - ctx.prec)
        if newer[1].contains(0) or not abs(high[0] - low[0]) > 4 * reach:
            break
        centre = (low[0] + high[0]) / 2
        step = -newer[1].mid() * (newer[0] - older[0]) / (newer[1].mid() - older[1].mid())
        x = (newer[0] + (reach * (centre - newer[0]).sgn() if abs(step) < reach else step)).mid()
        x = x if (x - low[0]) * (high[0] - x) > 0 and 2 * widths[-1] < widths[-3] else centre.mid()
        older, newer = newer, (x, function(x))
        if not newer[1].contains(0):
            low, high = (newer, high) if (newer[1] > 0) == (low[1] > 0) else (low, newer)
    x = newer[0]  # its sign may be lost in rounding: find how close to it the signs are certain again
    while reach < abs(high[0] - low[0]):
        for trial in ((x - reach).mid(), (x + reach).mid()):
            if (trial - low[0]) * (high[0] - trial) > 0 and not (found := function(trial)).contains(0):
                low, high = ((trial, found), high) if (found > 0) == (low[1] > 0) else (low, (trial, found))
        reach *= 2 ** max(4, ctx.prec // 32)
    return low[0].union(high[0])
