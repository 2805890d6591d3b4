"""The smallest change that makes an equation hold at given points: of a sign, a number, a power or a symbol.

Each part of the equation is in turn multiplied by an unknown factor. If the factor that is needed is the same simple
number at every point, or a power of the part, or another symbol, then that is the edit.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import sympy as sp

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Derivation
from symgrind.manuscript.graph.numerics import FACTOR, FAULTS, Path, Point, are_close, program, root
from symgrind.manuscript.graph.terms import symbol
from symgrind.manuscript.parse.statements import Member
from symgrind.model.substitution import exchanged
from symgrind.read.functions import negative, product

EditKind = Literal["sign", "number", "power", "coefficient", "symbol", "factor", "operator"]
COSTS: dict[EditKind, float] = {"sign": 1, "number": 1, "power": 1.5, "coefficient": 2, "symbol": 3, "factor": 3}
COSTS["operator"] = 2
_MAX_PARTS = 80
_COEFFICIENTS = [sp.Rational(sign * n) ** power for n in (2, 3, 4) for power in (1, -1) for sign in (1, -1)]
_POWERS = [sp.Rational(text) for text in ("-1", "2", "3", "1/2")]
_CLOSE = 1e-7
_SOLID = 14  # parts of an equation that cannot be an identity but for one edit by chance


@dataclass(frozen=True)
class Edit:
    kind: EditKind
    fact: Fact
    path: Path  # the first index is the side
    old: sp.Expr
    new: sp.Expr
    is_repeated: bool = False  # the part was copied, and is changed wherever it stands

    @property
    def cost(self) -> float:
        return COSTS[self.kind] + 0.5 * self.is_repeated

    @property
    def ancestors(self) -> list[tuple[sp.Expr, int]]:
        """The parts that enclose it, from its side inwards, each with the index of the argument that holds it."""
        part, found = (self.fact.lhs, self.fact.rhs)[self.path[0]], []
        for index in self.path[1:]:
            found.append((part, index))
            part = part.args[index]
        return found

    @property
    def is_of_whole_side(self) -> bool:
        """Whether it only multiplies one side, as a change of convention would."""
        return self.kind != "operator" and all(p.is_Mul or (p.is_Pow and n == 0) for p, n in self.ancestors)

    @property
    def is_of_argument(self) -> bool:
        return any(map(_is_argument, self.ancestors))

    @property
    def is_inner_sign(self) -> bool:
        return self.kind == "sign" and not self.is_of_whole_side

    @property
    def is_of_exponent(self) -> bool:
        """Whether it changes a whole power of something other than a number, outside any function."""
        if any(map(_is_argument, self.ancestors[:-1])):
            return False
        is_changed = any(part.is_Pow and index == 1 and not part.base.is_number for part, index in self.ancestors[-1:])
        if self.kind == "power":
            return bool(self.old.is_Symbol and self.new.exp in (2, 3))
        return bool(self.kind == "number" and is_changed and self.old.is_Integer and self.new.is_Integer)

    def mended(self) -> Fact:
        if self.is_repeated:
            return self.fact.made(*with_each(self.fact, self.old, self.new), "")
        return self.fact.made(*with_part(self.fact, self.path, self.new), "")


@dataclass(frozen=True)
class Slip:
    target: Fact
    premises: tuple[Fact, ...]
    edit: Edit
    mended: Derivation
    doubt: Doubt | None = None  # that makes it a query

    @property
    def members(self) -> list[Member]:
        return [member for fact in (self.target, *self.premises) if fact.statement for member in fact.printed.members]

    @property
    def sides(self) -> list[sp.Expr]:
        return [member.expr for member in self.members if member.expr is not None]


def _is_argument(place: tuple[sp.Expr, int]) -> bool:
    """Of a function, or an exponent."""
    part, index = place
    return bool(part.is_Function or (part.is_Pow and index == 1))


def with_each(fact: Fact, old: sp.Expr, new: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    return exchanged(fact.lhs, {old: new}), exchanged(fact.rhs, {old: new})


def with_part(fact: Fact, path: Path, new: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    def put(expr: sp.Expr, path: Path) -> sp.Expr:
        if not path:
            return new
        arguments = [put(arg, path[1:]) if n == path[0] else arg for n, arg in enumerate(expr.args)]
        return expr.func(*arguments, evaluate=False)

    return (put(fact.lhs, path[1:]), fact.rhs) if path[0] == 0 else (fact.lhs, put(fact.rhs, path[1:]))


def parts_of(fact: Fact) -> Iterator[tuple[Path, sp.Expr]]:
    """The right side first, and each part before those inside it. The -1 of a minus or a quotient is no part."""

    def walk(expr: sp.Expr, path: Path) -> Iterator[tuple[Path, sp.Expr]]:
        if expr != 0:
            yield path, expr
        for n, arg in enumerate(expr.args):
            if arg != -1 or expr.is_Add:
                yield from walk(arg, (*path, n))

    yield from walk(fact.rhs, (1,))
    yield from walk(fact.lhs, (0,))


def size_of(fact: Fact) -> int:
    return sum(1 for _ in parts_of(fact))


def is_solid(fact: Fact, parts: int = _SOLID) -> bool:
    return size_of(fact) >= parts


def relates_functions(fact: Fact) -> bool:
    """Whether it gives some functions in terms of others, as a rule of trigonometry does."""
    left, right = ({call.func for call in side.atoms(sp.Function)} for side in (fact.lhs, fact.rhs))
    return bool(left and right) and left != right and is_solid(fact, 10)


Sides = Callable[[Point], tuple[complex, complex]]


def scaled(fact: Fact, path: Path) -> Sides:
    left, right = (
        (program(fact.lhs, path[1:]), fact.right) if path[0] == 0 else (fact.left, program(fact.rhs, path[1:]))
    )
    return lambda point: (left(point), right(point))


def smallest_edit(fact: Fact, points: list[Point], names: frozenset[str]) -> Edit | None:
    """`names` are the symbols that may be put in."""
    parts = list(parts_of(fact))
    if fact.statement and fact.members[:1] == tuple(fact.statement.chain[:-2][:1]) != () and not fact.lhs.is_Symbol:
        parts.sort(key=lambda part: part[0][0])  # the chain goes on from the right side, and so bears it out
    best: Edit | None = None
    for path, part in parts if len(parts) <= _MAX_PARTS and len(points) > 2 else ():
        try:
            found = _edit_of(part, scaled(fact, path), points, names)
        except FAULTS:
            continue
        if found and (best is None or COSTS[found[0]] < best.cost or _is_plainer(found[0], part, best)):
            best = Edit(found[0], fact, path, part, found[1])
    copies = Counter(part for _, part in parts if part.args and not part.is_number)
    for path, part in parts if best is None and len(parts) <= _MAX_PARTS and len(points) > 2 else ():
        if copies.pop(part, 0) > 1:
            left, right = map(program, with_each(fact, part, sp.Mul(symbol(FACTOR), part, evaluate=False)))
            try:
                if all(are_close(left(p), right(p), _CLOSE) for p in (point | {FACTOR: -1} for point in points)):
                    return Edit("sign", fact, path, part, sp.Mul(-1, part, evaluate=False), is_repeated=True)
            except FAULTS:
                continue
    return best or (_operator_edit(fact, parts, points) if len(parts) <= _MAX_PARTS and len(points) > 2 else None)


def _operator_edit(fact: Fact, parts: list[tuple[Path, sp.Expr]], points: list[Point]) -> Edit | None:
    """A plus or a minus that is lost between two factors, or that has strayed between them."""
    for path, part in parts:
        for new in _regrouped(part):
            left, right = map(program, with_part(fact, path, new))
            with suppress(*FAULTS):
                if all(are_close(left(point), right(point), _CLOSE) for point in points):
                    return Edit("operator", fact, path, part, new)
    return None


def _regrouped(part: sp.Expr) -> Iterator[sp.Expr]:
    for n in range(1, len(part.args) if part.is_Mul or part.is_Add else 0):
        before, after = part.args[:n], part.args[n:]
        if before[-1].is_number or after[0].is_number:
            continue
        if part.is_Add:
            yield sp.Add(*before[:-1], product(before[-1], after[0]), *after[1:], evaluate=False)
        elif not (after[0].is_Pow and after[0].exp == -1):
            for second in (product(*after), negative(product(*after))):
                yield sp.Add(product(*before), second, evaluate=False)


def _is_plainer(kind: EditKind, part: sp.Expr, best: Edit) -> bool:
    return kind == best.kind == "number" and part != 1 == best.old


def _edit_of(
    part: sp.Expr, sides: Sides, points: list[Point], names: frozenset[str]
) -> tuple[EditKind, sp.Expr] | None:
    def serves(factor: Callable[[Point], complex]) -> bool:
        try:
            pairs = (sides(point | {FACTOR: factor(point)}) for point in points)
            return all(are_close(left, right, _CLOSE) or (right == 0 and abs(left) < 1e-9) for left, right in pairs)
        except FAULTS:
            return False

    def becomes(new: sp.Expr) -> bool:
        value = program(new)
        return serves(lambda point: value(point) / own(point))

    if serves(lambda _: -1):
        return "sign", -part if part.is_Rational else sp.Mul(-1, part, evaluate=False)
    for whole in (sp.Integer(n) for n in range(1, 5) if part.is_Integer and 0 < part < 6 and n != part):
        if serves(lambda _, ratio=float(whole / part): ratio):  # type: ignore[misc]
            return "number", whole  # as an exponent, it is hard to solve for
    first, own = points[0], program(part)
    needed = root(lambda factor: sides(first | {FACTOR: factor}), 1.1) or 0
    if needed and (constant := constant_edit(part, needed, lambda factor: serves(lambda _: factor))):
        return constant
    if part.is_number:
        return None
    for power in _POWERS if part.is_Symbol or part.is_Function or part.is_Add else _POWERS[:1] if part.is_Mul else ():
        if becomes(new := sp.Pow(part, power, evaluate=False)):
            return "power", new
    for name in sorted(names) if needed else ():
        if part.is_Symbol and are_close(own(first) * needed, first[name], _CLOSE) and becomes(symbol(name)):
            return "symbol", symbol(name)
        for sign in (1, -1):
            is_near = are_close(needed, first[name] ** sign, _CLOSE)
            if is_near and becomes(new := sp.Mul(part, symbol(name) ** sign, evaluate=False)):
                return "factor", new
    return None


def constant_edit(part: sp.Expr, factor: complex, serves: Callable[[float], bool]) -> tuple[EditKind, sp.Expr] | None:
    """The edit that multiplies a part by this factor, if it is a simple one."""
    if abs(complex(factor).imag) > 1e-9 * abs(factor):
        return None
    real = complex(factor).real
    if part.is_Rational:
        new = Fraction(real * float(part)).limit_denominator(max(12, part.q))
        keeps_a_part = new.denominator == part.q or abs(new.numerator) == abs(part.p) > 1 or new.denominator < 3
        keeps_a_part |= part.q > 1 and (
            abs(new.numerator) == abs(part.p) or 10**6 % part.q == 0 == 10**6 % new.denominator
        )
        keeps_a_part |= new * Fraction(part.p, part.q) == 1  # it stands on the wrong side of the bar
        is_simple = 0 < abs(new.numerator) <= max(1000, 10 * abs(part.p)) and keeps_a_part
        if is_simple and are_close(float(new), real * float(part), _CLOSE) and serves(float(new) / float(part)):
            return "number", sp.Rational(new.numerator, new.denominator)
    for coefficient in (-sp.S.One, *_COEFFICIENTS):
        if are_close(real, float(coefficient), _CLOSE) and serves(float(coefficient)):
            return "sign" if coefficient == -1 else "coefficient", sp.Mul(coefficient, part, evaluate=False)
    return None
