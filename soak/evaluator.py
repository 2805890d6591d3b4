"""The value of a tree at a point, exactly as it is written, at mpmath's current precision."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

from mpmath import mp

from soak import balls, calculus
from soak.balls import Ball, Number, Undefined, Unsure
from soak.functions import DEFINITIONS, PRIMITIVES, Primitive
from soak.trees import Node, Tree, numbers, parse

Point = Mapping[str, Number]

# The signs of left - right for which each relation holds.
RELATIONS = {"=": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}
_OPERATIONS: dict[str, Callable[..., Number]] = {
    "+": balls.add,
    "-": balls.subtract,
    "*": balls.multiply,
    "/": balls.divide,
    "**": balls.power,
    "floor": balls.floor,
    "Max": lambda *args: reduce(balls.larger, args),
    "Abs": lambda x: abs(x) if isinstance(x, Fraction) else Ball(abs(x.mid), x.radius),
}
_PERIODIC = {"sin", "cos", "floor"}
_INFINITIES: dict[Tree, int] = {parse("oo"): 1, parse("-oo"): -1}
_APPROACHING = "approaching a limit"  # a key of the point that no variable can have


def value(tree: Tree, point: Point) -> Number:
    """Raises Undefined, Divergent or Unsure if there is none to give."""
    match tree:
        case Fraction():
            return tree
        case "pi" | "E":
            return balls.rounded(+mp.pi if tree == "pi" else +mp.e)
        case str(name) if name in point:
            return point[name]
        case Node("Piecewise", pieces):
            return _piece(pieces, point)
        case Node("diff", (body, str(x), *order)):
            return _derivative(body, x, int(str(order[0])) if order else 1, point)
        case Node("limit", (body, str(x), end, *side)):
            return _limit(body, x, end, side, point)
        case Node("integrate" | "Sum" | "Product" as head, (body, Node(",", (str(x), low, high)))):
            try:
                return _over_range(head, body, x, low, high, point)
            except Undefined:
                raise Unsure from None  # either the point is outside the domain, or the claim is false there
        case Node(head, args) if args:
            return _call(head, [value(arg, point) for arg in args], _APPROACHING in point)
    raise Unsure


def is_met(condition: Tree, point: Point) -> bool:
    match condition:
        case Node("&", parts):
            return all(is_met(part, point) for part in parts)
        case Node("|", parts):
            return any(is_met(part, point) for part in parts)
        case Node("integer", (number,)):
            return balls.floor(value(number, point)) == value(number, point)
        case Node(relation, (left, right)):
            return balls.sign(balls.subtract(value(left, point), value(right, point))) in RELATIONS[relation]
    raise Unsure


def _call(name: str, args: list[Number], is_approaching: bool) -> Number:
    # Three samples say nothing of a function that oscillates on the way to a limit.
    if name in _PERIODIC and (balls.ball(args[0]).radius > 1e-6 or (is_approaching and balls.size(args[0]) > 1e6)):
        raise Unsure
    if name in _OPERATIONS:
        return _OPERATIONS[name](*args)
    named = dict(zip("xy", args, strict=False))
    if (name, len(args)) in DEFINITIONS:
        return value(parse(DEFINITIONS[name, len(args)]), named | ({_APPROACHING: args[0]} if is_approaching else {}))
    if name not in PRIMITIVES or PRIMITIVES[name].arity != len(args):
        raise Unsure
    return _primitive(PRIMITIVES[name], named)


def _primitive(function: Primitive, named: Point) -> Number:
    if not is_met(parse(function.domain), named):
        raise Undefined
    if mp.dps > function.max_digits or not is_met(parse(function.trusted), named):
        raise Unsure
    args = list(named.values())
    result = balls.apply(function.value, *args)
    is_plain = all(arg in (-1, 0, 1) or (function.is_whole and arg in range(20)) for arg in args)
    if is_plain and mp.isint(result.mid):  # such as exp(0), log(1) and gamma(5)
        return Fraction(int(result.mid))
    # Some of mpmath's special functions stop their series at an absolute error.
    return Ball(result.mid, result.radius + balls.noise()) if function.max_digits < 200 else result


def _piece(pieces: tuple[Tree, ...], point: Point) -> Number:
    for piece in pieces:
        assert isinstance(piece, Node)
        try:
            applies = is_met(piece.args[1], point)
        except Undefined:
            raise Unsure from None
        if applies:
            return value(piece.args[0], point)
    raise Undefined


def _height(body: Tree, point: Point) -> int:
    """How large, how small or how finely placed the numbers are that shape a function."""
    values = [*numbers(body), *point.values()]
    sizes = (balls.height(x) if isinstance(x, Fraction) else abs(x.mid) + 1 / (abs(x.mid) or 1) for x in values)
    if (height := max(sizes, default=1)) > 10**40:
        raise Unsure
    return int(height)


def _derivative(body: Tree, x: str, order: int, point: Point) -> Number:
    height = _height(body, point)
    here, near = value(x, point), {**point, _APPROACHING: Fraction(1)}
    with mp.workdps(mp.dps + order * (20 + 2 * len(str(height)))):
        return calculus.derivative(lambda at: value(body, {**near, x: at}), here, order, Fraction(1, height**2))


def _limit(body: Tree, x: str, end: Tree, side: list[Tree], point: Point) -> Number:
    if (height := _height(body, point)) > 10**4:
        raise Unsure

    def at_distance(step: Number) -> Number:
        at = balls.divide(Fraction(1), step) if end in _INFINITIES else balls.add(value(end, point), step)
        return value(body, {**point, _APPROACHING: Fraction(1), x: at})

    sides = [1, -1] if not side else [1] if side == [parse("'+'")] else [-1]
    with mp.workdps(mp.dps + 80):
        signs = [_INFINITIES[end]] if end in _INFINITIES else sides
        return calculus.limit_from(signs, at_distance, Fraction(1, height))


def _over_range(head: str, body: Tree, x: str, low: Tree, high: Tree, point: Point) -> Number:
    def term(at: Number) -> Number:
        return value(body, {**point, x: at})

    def place(end: Tree) -> Any:
        return _INFINITIES[end] * mp.inf if end in _INFINITIES else balls.ball(value(end, point)).mid

    if (head == "integrate" or high in _INFINITIES) and _height(body, point) > 60:
        raise Unsure  # there may be a peak that is too far out or too narrow to be seen
    if head == "integrate":
        ends = place(low), place(high)
        if any(60 < abs(end) < mp.inf for end in ends):
            raise Unsure
        return calculus.integral(term, *ends, {0, *(place(number) for number in numbers(body))})
    first = _whole(value(low, point))
    if head == "Sum" and high == "oo":
        return calculus.series(term, first)
    last = _whole(value(high, point))
    if not first <= last < first + 300:
        raise Unsure
    return reduce(balls.add if head == "Sum" else balls.multiply, (term(Fraction(k)) for k in range(first, last + 1)))


def _whole(number: Number) -> int:
    if not isinstance(number, Fraction) or number.denominator != 1:
        raise Unsure
    return number.numerator
