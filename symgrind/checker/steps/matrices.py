"""Products and entries of matrices and vectors."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from operator import mul
from typing import Any

import sympy as sp

from symgrind.checker.steps.substitution import listed
from symgrind.checker.steps.working import Conditions, Stuck, Working, carry_out
from symgrind.checker.tasks import Premise
from symgrind.model.claims import Step
from symgrind.read.premises import source


def multiply(*factors: Any) -> Step:
    """The product of formulas or matrices, from left to right."""
    return Step(_multiply, tuple(map(source, factors)))


def component(vector: Any, index: int) -> Step:
    """One entry of a vector, counting from 0; of a matrix, row by row."""
    return Step(_component, (source(vector), index))


def triple_product(a: Any, b: Any, c: Any) -> Step:
    """(a × b) · c, of the first three entries of each vector."""
    return Step(_triple_product, tuple(map(source, (a, b, c))))


def _gathered(where: Conditions, sources: tuple[Any, ...], lines: bool) -> tuple[Working, list[sp.Expr]]:
    parts = [carry_out(item, where) for item in sources]
    working = reduce(lambda whole, part: whole.using(part, lines), parts, Working(None, sp.S.One))
    return replace(working, lines=tuple(dict.fromkeys(working.lines))), [part.rhs for part in parts]


def _multiply(where: Conditions, *factors: Any) -> Working:
    working, values = _gathered(where, factors, lines=False)
    try:
        product = reduce(mul, values, sp.S.One)
    except sp.ShapeError:
        raise Stuck("the matrices of multiply() do not fit together") from None
    mentions = list(dict.fromkeys(premise.mention for premise in _premises(factors)))
    origin = (" from ", *listed(mentions)) if mentions else ()
    return working.then("multiplication", "Multiply the factors", *origin, ", from left to right:", rhs=product)


def _premises(items: Any) -> list[Premise]:
    inside = items.inputs if isinstance(items, Step) else items if isinstance(items, tuple) else ()
    return [items] if isinstance(items, Premise) else [premise for item in inside for premise in _premises(item)]


def _component(where: Conditions, vector: Any, index: int) -> Working:
    working = carry_out(vector, where)
    if not working.rhs.is_Matrix or not 0 <= index < len(working.rhs):
        raise Stuck(f"component() needs a vector with an entry {index}, counting from 0")
    return working.then("component", f"Take entry {index + 1}:", lhs=None, rhs=working.rhs[index])


def _triple_product(where: Conditions, *vectors: Any) -> Working:
    working, values = _gathered(where, vectors, lines=True)
    if not all(value.is_Matrix and len(value) >= 3 for value in values):
        raise Stuck("triple_product() needs three vectors of three entries or more")
    a, b, c = (sp.Matrix(value[:3]) for value in values)
    product = a.cross(b).dot(c)
    return working.then("triple product", "Form the triple product of these three vectors:", rhs=_shortened(product))


def _shortened(expr: sp.Expr) -> sp.Expr:
    """Apply sin² + cos² = 1 throughout, by exact division."""
    angles = sorted({call.args[0] for call in expr.atoms(sp.sin, sp.cos)}, key=str)
    pairs = [(sp.sin(angle), sp.cos(angle)) for angle in angles]
    names = {call: sp.Dummy() for pair in pairs for call in pair}
    expanded = sp.expand(expr.xreplace(names))
    for sine, cosine in pairs:
        if expanded.is_polynomial(names[sine]):
            expanded = sp.rem(expanded, names[sine] ** 2 + names[cosine] ** 2 - 1, names[sine])
    return min(sp.factor(expanded).xreplace({name: call for call, name in names.items()}), expr, key=sp.count_ops)
