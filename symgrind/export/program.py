"""An expression as machine operations in a fixed order, so that NumPy and C round alike."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from typing import Any

import sympy as sp

from symgrind.export.forms import Choice, Finite, Held, Remainder, Tail
from symgrind.export.operations import OPERATIONS
from symgrind.export.series import SERIES, truncated
from symgrind.model.errors import InputError
from symgrind.model.roots import Root

_LARGEST_PRODUCT = 8  # higher powers are quicker and more accurate by `pow`


@dataclass(frozen=True)
class Node:
    """An operation of `OPERATIONS`, or one of these, which have a `value`:

    - `number`: a Fraction, a float or "pi"; `variable`: its name;
    - `polynomial`: the name of a series and the order from which it is `truncated`;
    - `function`: the name of the variable of which the one operand is a function.
    """

    op: str
    operands: tuple[Node, ...] = ()
    value: Any = None

    @cached_property
    def variables(self) -> frozenset[str]:
        if self.op == "variable":
            return frozenset([self.value])
        inside = frozenset[str]().union(*(operand.variables for operand in self.operands))
        return inside - {self.value} if self.op == "function" else inside

    @cached_property
    def _hash(self) -> int:
        return hash((self.op, self.operands, self.value))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Node, (self.op, self.operands, self.value)  # the hash of a text differs between processes


def apply(op: str, *operands: Node) -> Node:
    return Node(op, operands)


def number(value: Fraction | float) -> Node:
    return Node("number", value=Fraction(value) if isinstance(value, int) else value)


def distinct(roots: Iterable[Node]) -> Iterator[Node]:
    """Each node once, after its operands."""
    seen: set[Node] = set()

    def visit(node: Node) -> Iterator[Node]:
        if node not in seen:
            seen.add(node)
            for operand in node.operands:
                yield from visit(operand)
            yield node

    for root in roots:
        yield from visit(root)


def cost(roots: Iterable[Node]) -> int:
    return sum(
        2 * len(truncated(*node.value))
        if node.op == "polynomial"
        else OPERATIONS[node.op].cost
        if node.op in OPERATIONS
        else 0
        for node in distinct(roots)
    )


@lru_cache(maxsize=8192)
def lowered(expr: sp.Basic) -> Node:
    if expr.is_Symbol:
        return Node("variable", value=expr.name)
    if isinstance(expr, sp.Expr) and expr.is_number and not expr.has(sp.Integral, sp.Sum, sp.Product):
        return _constant(expr)
    name = type(expr).__name__
    if name in _SPECIAL:
        return _SPECIAL[name](*expr.args)
    if isinstance(expr, sp.core.relational.Relational):
        expr = expr.reversed if expr.lhs.is_number and not expr.rhs.is_number else expr
        return apply(expr.rel_op, lowered(expr.lhs), lowered(expr.rhs))
    if isinstance(expr, Tail):
        return _tail(expr)
    if isinstance(expr, Remainder):
        return _remainder(expr)
    known = OPERATIONS.get(name) if expr.is_Function and not isinstance(expr, sp.core.function.AppliedUndef) else None
    if known is None or f"{{{len(expr.args) - 1}}}" not in known.numpy or f"{{{len(expr.args)}}}" in known.numpy:
        raise InputError(f"there is no numeric code for {name}; put a formula in its place")
    return apply(name, *map(lowered, expr.args))


def _constant(expr: sp.Expr) -> Node:
    if expr.is_Rational and max(abs(expr.p), expr.q) < 2**53:
        return number(Fraction(expr.p, expr.q))
    if expr == sp.pi:
        return Node("number", value="pi")
    value = expr.evalf(30, maxn=1000)
    return number(float(value) if value.is_extended_real and value.is_Number else float("nan"))


def _sum(*terms: sp.Expr) -> Node:
    signed = sorted(((term.as_coeff_Mul()[0].is_negative, term) for term in terms), key=lambda pair: pair[0])
    total = lowered(signed[0][1])
    for negative, term in signed[1:]:
        total = apply("-", total, lowered(-term)) if negative else apply("+", total, lowered(term))
    return total


def _held(total: sp.Expr) -> Node:
    """A constant that is no double is taken off in two parts, so that x - pi keeps its digits near pi."""
    constant, rest = total.as_independent(*total.free_symbols, as_Add=True)
    rounded = float(constant) if constant.is_comparable else 0.0
    remainder = float((constant - sp.Rational(rounded)).evalf(30)) if rounded else 0.0
    if not remainder:
        return lowered(total)
    return _plus(_plus(lowered(rest), rounded), remainder)


def _plus(node: Node, value: float) -> Node:
    return apply("+" if value > 0 else "-", node, number(abs(value)))


def _product(*factors: sp.Expr) -> Node:
    """One division at most."""
    above: list[Node] = []
    below: list[Node] = []
    constant = sp.Mul(*(factor for factor in factors if factor.is_number and not factor.has(sp.Integral, sp.Sum)))
    for factor in factors:
        if factor.is_Pow and factor.exp.is_Number and factor.exp < 0 and not factor.is_number:
            below.append(_power(factor.base, -factor.exp))
        elif not factor.is_number or factor.has(sp.Integral, sp.Sum):
            above.append(lowered(factor))
    if not above:
        return apply("/", lowered(constant), joined("*", below)) if below else lowered(constant)
    if constant == -1:
        above[0] = apply("negative", above[0])
    rest = apply("/", joined("*", above), joined("*", below)) if below else joined("*", above)
    return rest if abs(constant) == 1 else apply("*", lowered(constant), rest)  # so that g and 2*g share their work


def joined(op: str, operands: Iterable[Node]) -> Node:
    return reduce(lambda left, right: apply(op, left, right), operands)


def _power(base: sp.Expr, exponent: sp.Expr) -> Node:
    node = lowered(base)
    if exponent.is_Rational and abs(exponent) <= _LARGEST_PRODUCT:
        if exponent < 0:
            return apply("/", number(1), _power(base, -exponent))
        if exponent.q == 1:
            return _whole_power(node, exponent.p)
        if exponent.q == 2:
            root = apply("sqrt", node)
            return root if exponent.p == 1 else apply("*", _whole_power(node, exponent.p // 2), root)
        if exponent.q == 3 and base.is_nonnegative:  # of a negative number, cbrt is real and the power is not
            return _whole_power(apply("cbrt", node), exponent.p)
    return apply("fractional power" if exponent.is_Rational and exponent.q > 1 else "power", node, lowered(exponent))


def _whole_power(node: Node, count: int) -> Node:
    if count == 1:
        return node
    return (
        apply("*", _whole_power(node, count - 1), node)
        if count % 2
        else apply("square", _whole_power(node, count // 2))
    )


def _tail(tail: Tail) -> Node:
    name, order, w = str(tail.args[0]), int(tail.args[1]), lowered(tail.args[2])
    series, value = SERIES[name], sp.Dummy("w", real=True)
    direct = _replaced(lowered(Tail(name, order, value).direct), lowered(value), w)
    if order == 1 and not series.branching:
        return apply("where", apply("!=", w, number(0)), direct, number(series.coefficient(1)))
    near = apply("<", apply("Abs", w), number(series.reach))
    near = apply("and", near, apply(">=", w, number(0))) if series.branching else near
    return apply("where", near, Node("polynomial", (_whole_power(w, series.stride),), (name, order)), direct)


def _remainder(remainder: Remainder) -> Node:
    function, order, start, w = remainder.args
    near = sp.Lt(sp.Abs(w, evaluate=False), sp.Max(sp.S.Half, sp.Abs(start) / 100), evaluate=False)
    short = Remainder(
        function, order, start, Choice(near, w, sp.S.Zero)
    )  # a long step would only keep the quadrature busy
    return _where(near, lowered(short.integral), lowered(remainder.direct))


def _replaced(node: Node, old: Node, new: Node) -> Node:
    return new if node == old else Node(node.op, tuple(_replaced(part, old, new) for part in node.operands), node.value)


def _pieces(*pieces: sp.Tuple) -> Node:
    if not pieces:
        return number(float("nan"))
    value, condition = pieces[0]
    return lowered(value) if condition == sp.true else _where(condition, lowered(value), _pieces(*pieces[1:]))


def _where(condition: sp.Basic, then: Node, otherwise: Node) -> Node:
    return apply("where", lowered(condition), then, otherwise)


def _over(op: str, body: sp.Expr, variable: sp.Symbol, *ends: sp.Expr) -> Node:
    return apply(op, Node("function", (lowered(body),), variable.name), *map(lowered, ends))


def _integral(body: sp.Expr, limits: sp.Tuple) -> Node:
    variable, start, end = limits
    assert start == 0  # see `binders.computable`
    return _over("integral", body, variable, end)


_SPECIAL: dict[str, Any] = {
    "Add": _sum,
    "Mul": _product,
    "Pow": _power,
    "Piecewise": _pieces,
    "Integral": _integral,
    "Sum": lambda body, limits: _over("sum", body, *limits),
    "Product": lambda body, limits: _over("product", body, *limits),
    Root.__name__: lambda *args: _over("root", *args),
    Held.__name__: _held,
    Choice.__name__: lambda condition, better, otherwise: _where(condition, lowered(better), lowered(otherwise)),
    Finite.__name__: lambda value: apply("finite", lowered(value)),
    "And": lambda *parts: joined("and", map(lowered, parts)),
    "Or": lambda *parts: joined("or", map(lowered, parts)),
    "Not": lambda part: apply("not", lowered(part)),
    "Max": lambda *parts: joined("Max", map(lowered, parts)),
    "Min": lambda *parts: joined("Min", map(lowered, parts)),
    "LambertW": lambda x, branch=sp.S.Zero: apply("lambert", lowered(x), lowered(branch)),
    "loggamma": lambda x: _where(sp.Gt(x, 0, evaluate=False), apply("loggamma", lowered(x)), _pieces()),
}
