"""Complex values and matrices, straight from mpmath: the value of a tree, and a search for a counterexample.

Points are binary fractions, so a value that is on a branch cut stays there. One that is only near it raises Unsure.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from operator import add, mul, sub
from random import Random
from typing import Any

from mpmath import mp

from soak.balls import NoValue, Undefined, Unsure
from soak.claims import Claim
from soak.evaluator import RELATIONS
from soak.trees import Node, Tree, numbers

Point = Mapping[str, Any]

_DIGITS = (40, 60)
_NEAR = 1e-25
_POINTS = 32
_ROUND = (0, 1, -1, 0.5, -2, 3, -0.75, 7, -5.5)
_ENTIRE = ("exp", "sin", "cos", "sinh", "cosh", "erf", "erfi")
_WITH_POLES = ("tan", "tanh", "gamma")
_WITH_CUTS = ("log", "sqrt", "arg", "asin", "acos", "atan", "asinh", "acosh", "atanh")
_PARTS: dict[str, Callable[[Any], Any]] = {"re": mp.re, "im": mp.im, "conjugate": mp.conj, "Abs": abs}
_OF_MATRICES: dict[str, Callable[[Any], Any]] = {
    "transpose": lambda matrix: matrix.T,
    "trace": lambda matrix: mp.fsum(matrix[i, i] for i in range(matrix.rows)),
    "det": lambda matrix: _determinant(matrix.tolist()),
}


def value(tree: Tree, point: Point) -> Any:
    match tree:
        case Fraction():
            return mp.mpf(tree.numerator) / tree.denominator
        case "pi" | "E":
            return +mp.pi if tree == "pi" else +mp.e
        case str(name) if name in point:
            return point[name]
        case Node("imaginary unit", ()):
            return mp.j
        case Node("Matrix", (Node(",", rows),)):
            return mp.matrix([[value(entry, point) for entry in row.args] for row in rows if isinstance(row, Node)])
        case Node(head, args):
            return _call(head, *(value(arg, point) for arg in args))
    raise Unsure


def _call(head: str, *args: Any) -> Any:
    if head == "/":
        return args[0] * _power(args[1], -1)
    if head in ("+", "-", "*", "**"):
        return {"+": add, "-": sub, "*": mul, "**": _power}[head](*args)
    if head == "eye":
        return mp.eye(int(args[0]))
    if head in _PARTS or head in _OF_MATRICES:
        return (_PARTS | _OF_MATRICES)[head](*args)
    if head not in (*_ENTIRE, *_WITH_POLES, *_WITH_CUTS) or abs(args[0]) > (1e6 if head in _WITH_CUTS else 30):
        raise Unsure
    if head in ("log", "arg") and not args[0]:
        raise Undefined
    try:
        result = getattr(mp, head)(_off_cuts(args[0]) if head in _WITH_CUTS else args[0])
    except (ValueError, ZeroDivisionError):
        raise Undefined from None
    if not abs(result) < 1e20:
        raise Unsure
    return result


def _off_cuts(z: Any) -> Any:
    """All cuts lie on the axes."""
    if any(0 < abs(part) < _NEAR for part in (mp.re(z), mp.im(z))):
        raise Unsure
    return z


def _power(base: Any, exponent: Any) -> Any:
    is_whole = mp.isint(exponent)
    if is_whole and mp.re(exponent) > 0:
        return base ** int(mp.re(exponent))
    is_matrix = isinstance(base, mp.matrix)
    size = abs(_OF_MATRICES["det"](base) if is_matrix else base)
    if not size and (is_matrix or mp.re(exponent) <= 0):
        raise Undefined
    if 0 < size < _NEAR or abs(exponent) > 50:
        raise Unsure
    return base ** int(mp.re(exponent)) if is_whole else _off_cuts(base) ** exponent


def _determinant(rows: list[list[Any]]) -> Any:
    """By expansion, which leaves an exact 0 for a singular matrix of small whole numbers."""
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * _determinant(minor) for j, minor in enumerate(minors)) if rows else 1


def _failure(relation: Tree, point: Point) -> str | None:
    """In words, how the relation fails. Inexact sides that agree count as equal only where equality is allowed."""
    assert isinstance(relation, Node)
    if relation.head == "&":
        return next(filter(None, (_failure(link, point) for link in relation.args)), None)
    if relation.head == "integer":
        return None if mp.isint(value(relation.args[0], point)) else "it is not whole"
    left, right = (value(side, point) for side in relation.args)
    size, scale = mp.norm(left - right), 1 + mp.norm(left) + mp.norm(right)
    if size > _NEAR * scale and relation.head in ("=", "!="):
        return f"the sides differ by {mp.nstr(size, 3)}" if relation.head == "=" else None
    if size > _NEAR * scale and abs(mp.im(left - right)) < _NEAR:
        return None if mp.sign(mp.re(left - right)) in RELATIONS[relation.head] else "it is the other way round"
    if size <= _NEAR * scale and 0 in RELATIONS[relation.head]:
        return None
    if left or right or size:
        raise Unsure
    return "both sides are 0"


def failure_at(claim: Claim, point: Callable[[], Point]) -> str | None:
    """How the claim fails at two precisions, if it does. Raises Undefined outside its domain, or Unsure."""
    found = set()
    for digits in _DIGITS:
        with mp.workdps(digits):
            if any(_failure(condition, point()) for condition in claim.conditions):
                raise Undefined
            found.add(_failure(claim.statement, point()))
    if len(found) > 1:
        raise Unsure
    return found.pop()


def counterexample(claim: Claim) -> str | None:
    for point in _points(claim):
        with suppress(NoValue):
            if failure := failure_at(claim, partial(dict, point)):
                shown = (f"{name} = {at.tolist() if isinstance(at, mp.matrix) else at}" for name, at in point.items())
                return f"at {', '.join(shown)}, {failure}"
    return None


def _points(claim: Claim) -> Iterator[Point]:
    """The axes come first, as the cuts lie there. The numbers of the claim are tried, also doubled or negated."""
    rng, named = Random(str(claim)), [float(n) for n in numbers(claim.statement) if n.denominator == 1 and n > 3]
    values = [*_ROUND, *(factor * n for factor, n in product((1, -1, 2, -2), named))]

    def drawn(kind: str | None, size: int) -> Any:
        if kind == "matrix":
            entries = rng.choice([(0, 1), (0, 0, 1, -1), range(-3, 4)])
            return mp.matrix([[rng.choice(entries) for _ in range(size)] for _ in range(size)])
        x, y = rng.choice(values), rng.choice(values)
        return mp.mpc(*rng.choice([(x, y), (x, y), (x, 0), (0, y)])) if kind == "complex" else mp.mpf(x)

    if "complex" in claim.kinds.values():
        for x, axis in product(values, (1, mp.j)):
            yield {name: mp.mpc(x * axis) if name in claim.kinds else mp.mpf(x) for name in claim.variables}
    for turn in range(_POINTS if claim.variables else 1):
        yield {name: drawn(claim.kinds.get(name), 1 + turn % 4) for name in claim.variables}
