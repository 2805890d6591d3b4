"""An expression as machine operations in a fixed order, so that all languages round alike."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
import sympy as sp

from symgrind.export.forms import Choice, Finite, Held, Remainder, Scaled, Tail, derivative_at
from symgrind.export.operations import CODES, FUNCTIONS, OPERATIONS, key_of, scaled_key
from symgrind.export.series import expansion, truncated
from symgrind.functions import record_of
from symgrind.model.errors import InputError
from symgrind.model.roots import Root

_LARGEST_PRODUCT = 8  # higher powers are quicker and more accurate by `pow`
_GAUSS_NODES = 6
_nodes: WeakValueDictionary[Any, Node] = WeakValueDictionary()


class Node:
    """An operation of `OPERATIONS`, or one of these, which have a `value`:

    - `number`: a Fraction, a float or "pi"; `variable`: its name;
    - `polynomial`: a `Polynomial`;
    - `function`: the name of the variable of which the one operand is a function.

    Equal nodes are one object.
    """

    op: str
    operands: tuple[Node, ...]
    value: Any
    variables: frozenset[str]
    iterates: bool  # whether it holds a root, an integral or a sum

    def __new__(cls, op: str, operands: tuple[Node, ...] = (), value: Any = None) -> Node:
        key = op, operands, repr(value) if op == "number" else value
        if (node := _nodes.get(key)) is not None:
            return node
        node = super().__new__(cls)
        node.op, node.operands, node.value = op, operands, value
        inside = frozenset[str]().union(*(operand.variables for operand in operands))
        node.variables = frozenset([value]) if op == "variable" else inside - {value} if op == "function" else inside
        node.iterates = op == "function" or any(operand.iterates for operand in operands)
        return _nodes.setdefault(key, node)

    def __reduce__(self) -> tuple[Any, ...]:
        return Node, (self.op, self.operands, self.value)

    def on(self, operands: Iterable[Node]) -> Node:
        """The same operation on other operands."""
        return Node(self.op, tuple(operands), self.value)


def apply(op: str, *operands: Node) -> Node:
    return Node(op, operands)


def number(value: Fraction | float) -> Node:
    return Node("number", value=Fraction(value) if isinstance(value, int) else value)


def distinct(roots: Iterable[Node]) -> Iterator[Node]:
    """Each node once, after its operands."""
    seen: dict[Node, None] = {}

    def visit(node: Node) -> None:
        for operand in node.operands:
            if operand not in seen:
                visit(operand)
        seen[node] = None

    for root in roots:
        visit(root)
    return iter(seen)


def cost(roots: Iterable[Node]) -> int:
    nodes = list(distinct(roots))
    polynomials = sum(2 * len(node.value.coefficients) for node in nodes if node.op == "polynomial")
    return polynomials + sum(OPERATIONS[node.op].cost for node in nodes if node.op in OPERATIONS)


def missing(roots: Iterable[Node], language: str) -> list[str]:
    """The functions among them that the language lacks. It is named as a field of `Operation`."""
    lacking = {
        node.op for node in distinct(roots) if node.op in OPERATIONS and not getattr(OPERATIONS[node.op], language)
    }
    return sorted({op.split()[-1].rstrip("0123456789") for op in lacking})


@lru_cache(maxsize=8192)
def lowered(expr: sp.Basic) -> Node:
    if expr.is_Symbol:
        return Node("variable", value=expr.name)
    if isinstance(expr, sp.Expr) and expr.is_number and not expr.has(sp.Integral, sp.Sum, sp.Product):
        return _constant(expr)
    name = type(expr).__name__
    if name in _SPECIAL and not isinstance(expr, sp.core.function.AppliedUndef):
        return _SPECIAL[name](*expr.args)
    if isinstance(expr, sp.core.relational.Relational):
        expr = expr.reversed if expr.lhs.is_number and not expr.rhs.is_number else expr
        return apply(expr.rel_op, lowered(expr.lhs), lowered(expr.rhs))
    if isinstance(expr, Tail):
        return _tail(expr)
    if isinstance(expr, Remainder):
        return _remainder(expr)
    record = record_of(expr)
    if record is None or record.code is None or record.code.numpy is None:
        raise InputError(f"there is no numeric code for {name}; put a formula in its place")
    operands = list(map(lowered, expr.args))
    call = joined(key_of(record), operands) if record.arity is None else apply(key_of(record), *operands)
    if not record.code.exceeds:
        return call
    real = [apply(op, lowered(part), number(0)) for part, op in record.domain(*expr.args)]
    return apply("where", joined("and", real), call, number(math.nan))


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
    name, order, w = tail.args
    series, value, node = expansion(name), sp.Dummy("w", real=True), lowered(w)
    if series.reach:
        direct = _replaced(lowered(Tail(name, order, value).direct), lowered(value), node)
    else:  # the function is taken at its own variable, and not at the reciprocal of its rounded reciprocal
        far = sp.Dummy("u", positive=series.one_sided or None, real=True)
        direct = _replaced(lowered(Tail(name, order, 1 / far).direct), lowered(far), lowered(1 / w))
    if order == 1 and series.exact_total:
        return apply("where", apply("!=", node, number(0)), direct, lowered(series.coefficient(1)))
    polynomial = truncated(name, int(order))
    near = apply("<", apply("Abs", node), number(polynomial.reach))
    near = apply("and", near, apply(">=", node, number(0))) if series.one_sided else near
    return apply("where", near, Node("polynomial", (_whole_power(node, polynomial.stride),), polynomial), direct)


def _scaled(key: sp.Basic, *args: sp.Expr) -> Node:
    scaled = CODES[str(key)].scaled
    assert scaled
    if not scaled.code.formula:
        return apply(scaled_key(str(key)), *map(lowered, args))
    value = sp.Dummy("z", real=True)
    return _replaced(lowered(scaled.code.formula(*args[:-1], value)), lowered(value), lowered(args[-1]))


def _remainder(remainder: Remainder) -> Node:
    """By Gauss's rule, which is exact to rounding for a step that is short against the function's bends."""
    function, order, start, w = remainder.args
    record, place = FUNCTIONS[str(function[0])], sp.Dummy(real=True)
    args = (*function[1:], place)
    if record.asymptotic and not record.asymptotic.scale(*args).has(sp.exp):  # it bends as a power does
        reach = sp.Abs(start) / 8
    else:
        reach = sp.Min(sp.Abs(start), 2) / 8 if record.continuity(*args) else sp.Rational(1, 4)
    derivative, terms = lowered(derivative_at(function, order, place)), []
    for node, weight in zip(*np.polynomial.legendre.leggauss(_GAUSS_NODES), strict=True):
        share = float(1 + node) / 2
        at = apply("*", number(share), lowered(w))
        value = _replaced(derivative, lowered(place), apply("+", lowered(start), at) if start != 0 else at)
        terms.append(
            apply("*", number(float(weight) / 2 * (1 - share) ** int(order - 1) / math.factorial(order - 1)), value)
        )
    return apply(
        "where", apply("<", apply("Abs", lowered(w)), lowered(reach)), joined("+", terms), lowered(remainder.direct)
    )


def _replaced(node: Node, old: Node, new: Node) -> Node:
    changed = {old: new}
    for part in distinct([node]):
        changed.setdefault(part, part.on(changed[operand] for operand in part.operands))
    return changed[node]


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
    Scaled.__name__: _scaled,
    Choice.__name__: lambda condition, better, otherwise: _where(condition, lowered(better), lowered(otherwise)),
    Finite.__name__: lambda value: apply("finite", lowered(value)),
    "And": lambda *parts: joined("and", map(lowered, parts)),
    "Or": lambda *parts: joined("or", map(lowered, parts)),
    "Not": lambda part: apply("not", lowered(part)),
    "expm1": lambda u: apply("expm1", lowered(u)),
    "log1p": lambda u: apply("log1p", lowered(u)),
}
