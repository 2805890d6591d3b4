"""Products and entries of matrices and vectors."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from operator import mul
from typing import Any

import sympy as sp

from symgrind.derivation.conditions import Conditions
from symgrind.derivation.dependence import Dependence
from symgrind.derivation.steps.substitution import listed
from symgrind.derivation.steps.working import Working, carry_out, gathered
from symgrind.derivation.tasks import Premise, Stuck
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


def _multiply(where: Conditions, *factors: Any) -> Working:
    parts = [_factor(where, factor, number) for number, factor in enumerate(factors, 1)]
    try:
        product = reduce(mul, (part.rhs for part in parts), sp.S.One)
    except sp.ShapeError:
        shapes = ", ".join("{}x{}".format(*part.rhs.shape) for part in parts if part.rhs.is_Matrix)
        raise Stuck(f"the matrices of multiply() do not fit together: they are {shapes}") from None
    return gathered(parts).then("multiplication", "Multiply the factors, from left to right:", rhs=product)


def _factor(where: Conditions, factor: Any, number: int) -> Working:
    """A factor that is only looked up, with values put in, takes one line. Any other working is shown."""
    part = carry_out(factor, where)
    if set(part.steps) - {"substitution"}:
        return part
    mentions = list(dict.fromkeys(premise.mention for premise in _premises(factor)))
    origin = (", from ", *listed(mentions), ",") if mentions else ()
    return replace(part, lines=()).noting(f"Factor {number}", *origin, " is", formula=part.rhs, kind="factor")


def _premises(items: Any) -> list[Premise]:
    inside = items.inputs if isinstance(items, Step) else items if isinstance(items, tuple) else ()
    return [items] if isinstance(items, Premise) else [premise for item in inside for premise in _premises(item)]


def _component(where: Conditions, vector: Any, index: int) -> Working:
    working = carry_out(vector, where)
    if not working.rhs.is_Matrix or not 0 <= index < len(working.rhs):
        raise Stuck(f"component() needs a vector with an entry {index}, counting from 0")
    is_equation = working.lhs is not None and working.lhs.is_Matrix
    lhs = working.lhs[index] if working.lhs is not None and is_equation else None
    rows = list(zip(working.lhs, working.rhs, strict=True)) if working.lhs is not None and is_equation else []
    others = frozenset(row for row in rows if row[0].is_Symbol and row[0] != lhs)
    working = replace(working, used=(*working.used, *working.values.items(), *rows)).recording(Dependence(ties=others))
    return working.then("component", f"Take entry {index + 1}:", lhs=lhs, rhs=working.rhs[index], names=())


def _triple_product(where: Conditions, *vectors: Any) -> Working:
    parts = [carry_out(vector, where) for vector in vectors]
    working, values = gathered(parts), [part.rhs for part in parts]
    if not all(value.is_Matrix and 1 in value.shape and len(value) >= 3 for value in values):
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
