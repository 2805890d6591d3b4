"""Statements about matrices. Written-out ones are decided entry by entry.

A symbol for a square matrix stands for all of every size. Examples can refute such a statement, or support an
equation; its normal form can prove one.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.derivatives import with_named_derivatives
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.matrices import Misfit, Rows, alike, entries_of
from symgrind.checker.numerics.trees import calls_in
from symgrind.checker.provers.sign.implication import is_idle
from symgrind.checker.provers.words import FreeAlgebra, NoNormalForm, added
from symgrind.checker.verdict import Evidence, Exact, Examine, Inconclusive, Sample, weakest
from symgrind.model.nodes import Grid, eye, holds_matrix, is_complex, transpose
from symgrind.model.statements import Problem, Relation, symbols_of
from symgrind.model.substitution import exchanged

_SIZES = (2, 2, 3, 1, 3, 4)


def decide_matrices(problem: Problem, decide: Examine) -> Evidence | None:
    if not any(map(holds_matrix, problem.parts)):
        return None
    atoms = (atom for part in problem.parts for atom in sp.ordered(part.atoms(sp.Symbol, sp.MatrixSymbol)))
    symbols = [atom for atom in dict.fromkeys(atoms) if not atom.is_commutative]
    try:
        return _of_any_size(problem, symbols, decide) if symbols else _by_entries(problem, {}, None, decide)
    except Misfit as reason:
        return Inconclusive("matrices", str(reason))


def _by_entries(problem: Problem, known: Mapping[sp.Expr, Rows], size: int | None, decide: Examine) -> Evidence:
    links = dict(_links(problem.statement, known, size))
    conditions = [link for condition in problem.conditions for _, link in _links(condition, known, size)]
    grids = sp.ordered(sp.Tuple(*problem.statement.parts).atoms(Grid))
    entries = [entry for grid in grids for entry in grid.args if not holds_matrix(entry)]  # a trace drops some
    entries = [entry for entry in entries if entry.free_symbols <= symbols_of(problem.statement)]
    needs = _shared_guards([*entries, *(part for link in links.values() for part in link.parts if len(links) > 1)])
    found = ((place, decide(Problem(link, (*conditions, *needs)))) for place, link in links.items())
    whole = weakest(
        replace(e, detail=f"in {'each entry' if e.holds else place}, {e.detail}") if place else e for place, e in found
    )
    domain = Domain.of((), (c.map(with_named_derivatives) for c in conditions if not any(map(is_complex, c.parts))))
    sides = (str(need) for need in needs if whole.holds and not is_idle(need, domain))
    return replace(whole, conditions=tuple(dict.fromkeys((*whole.conditions, *sides))))


def _shared_guards(entries: list[sp.Expr]) -> list[Relation]:
    """A matrix is defined only where each entry is. Beside a complex entry, a root need not be real."""
    found = (guard for entry in entries if not entry.has(sp.Derivative) for guard in guards(entry))
    is_real = not any(map(is_complex, entries))
    return [guard for guard in dict.fromkeys(found) if is_real or guard.op == "!="]


def _links(statement: Any, known: Mapping[sp.Expr, Rows], size: int | None) -> Iterator[tuple[str, Any]]:
    """The statement for each entry, with its place."""
    values = {part: entries_of(part, known, size) for part in statement.parts}
    if not any(isinstance(value, list) for value in values.values()):
        yield "", statement.map(values.__getitem__)
        return
    if not isinstance(statement, Relation) or statement.op not in "=~":
        raise Misfit("matrices can only be equal; compare their entries, determinants or traces")
    for i, rows in enumerate(zip(*alike(values[statement.lhs], values[statement.rhs]), strict=True), 1):
        for j, (left, right) in enumerate(zip(*rows, strict=True), 1):
            yield f"row {i}, column {j}", replace(statement, lhs=left, rhs=right)


def _of_any_size(problem: Problem, symbols: list[sp.Expr], decide: Examine) -> Evidence:
    symmetric = [a for a in symbols for c in problem.conditions if c.op == "=" and _is_symmetry(c, a)]
    rng, agreed = random.Random(4), []
    sizes = _sizes(problem)
    if len(named := _named_sizes(problem)) > 1:
        raise Misfit(f"matrices of any size are all of one size, so it cannot be both {named[0]} and {named[1]}")
    for size in sizes:
        known = {symbol: _example(size, symbol in symmetric, rng) for symbol in symbols}
        sized = (Relation(n, "=", sp.Integer(size)) for n in _named_sizes(problem))
        evidence = _by_entries(Problem(problem.statement, (*problem.conditions, *sized)), known, size, decide)
        for n in _possible_sizes(problem) if evidence.refutes else ():
            tied = Problem(problem.statement, (*problem.conditions, Relation(n, "=", sp.Integer(size))))
            if not _by_entries(tied, known, size, decide).refutes:
                return Inconclusive("notation", f"it fails for a free {n}, but may hold if that is the matrices' size")
        if evidence.refutes and evidence.witness:
            point = {symbol.name: str(rows) for symbol, rows in known.items()} | evidence.witness.point
            return replace(evidence, witness=replace(evidence.witness, point=point))
        agreed += [size] * evidence.holds
    statement = problem.statement
    if not (agreed and isinstance(statement, Relation) and statement.op == "="):
        return Inconclusive("matrices", "no example is against it, but there is no proof")
    check = f"it holds for examples of size {', '.join(map(str, sorted(set(agreed))))}"
    with suppress(NoNormalForm):
        algebra, scalar = FreeAlgebra(symmetric), [c for c in problem.conditions if not any(map(holds_matrix, c.parts))]
        gap = added(algebra(statement.lhs), {word: -weight for word, weight in algebra(statement.rhs).items()})
        if all(decide(Problem(Relation(weight, "=", sp.S.Zero), tuple(scalar))).proves for weight in gap.values()):
            detail = "both sides have the same normal form, whatever the size"
            sides = (g for part in statement.parts for g in guards(part) if g.op != "!=" and g.lhs.has(*symbols))
            return Exact("matrix algebra", detail, conditions=tuple(dict.fromkeys(map(str, sides))), cross_check=check)
        if len(set(sizes)) > 1:  # such an identity may hold up to some size, as that of Cayley and Hamilton does
            return Inconclusive("matrices", f"{check}, but the normal forms of its sides differ")
    # Examples meet an equation only in special ways, as they do A*v = 0 with v = 0.
    equations = (c for c in problem.conditions if c.op == "=" and sp.Tuple(*c.parts).has(*symbols))
    is_free = all(any(_is_symmetry(c, a) for a in symbols) for c in equations) and not _possible_sizes(problem)
    if is_free and set(agreed) == set(sizes) and all(map(_is_rational, statement.parts)):
        fixed = (f"{symbol} has {sizes[0]} rows" for symbol in symbols if len(set(sizes)) == 1)
        return Sample("matrices", f"there is no proof, but {check}", conditions=tuple(fixed))
    return Inconclusive("matrices", "no example is against it, but there is no proof")


def _is_rational(formula: sp.Expr) -> bool:
    is_whole = all(rewritten(power.exp).is_integer for power in formula.atoms(sp.Pow))
    return is_whole and not (formula.has(sp.Piecewise) or calls_in(formula))


def _is_symmetry(condition: Relation, matrix: sp.Expr) -> bool:
    other = [part for part in condition.parts if part != matrix]
    return len(other) == 1 and isinstance(other[0], transpose | sp.Transpose) and other[0].args == (matrix,)


def _sizes(problem: Problem) -> tuple[int, ...]:
    """A matrix that is written out beside the symbols, or a size that is stated, fixes theirs."""
    for node in (node for part in problem.parts for node in sp.preorder_traversal(part)):
        if isinstance(node, Grid | sp.MatrixBase):
            return (max(len(rows := node.rows if isinstance(node, Grid) else node.tolist()), len(rows[0])),) * 4
        if isinstance(node, eye | sp.Identity | sp.MatrixSymbol) and node.args[-1].is_Integer:
            if isinstance(node, sp.MatrixSymbol) and not node.is_square:
                raise Misfit(f"{node} is not square; write its entries out")
            return (int(node.args[-1]),) * 4
    stated = (c.rhs for c in problem.conditions if c.op == "=" and c.lhs in _named_sizes(problem))
    return next(((int(size),) * 4 for size in stated if size.is_Integer and 0 < size <= 8), _SIZES)


def _named_sizes(problem: Problem) -> list[sp.Expr]:
    """Such as the n of eye(n)."""
    identities = (node for part in problem.parts for node in sp.ordered(part.atoms(eye, sp.Identity)))
    return list(dict.fromkeys(node.args[0] for node in identities if node.args[0].free_symbols))


def _possible_sizes(problem: Problem) -> list[sp.Symbol]:
    """The symbols outside eye() that may stand for the size, as n does in det(2*A) = 2**n*det(A)."""
    parts = sp.Tuple(*problem.statement.parts)
    shown = exchanged(parts, dict.fromkeys(parts.atoms(eye, sp.Identity), sp.S.One)).free_symbols
    exponents = {n for power in parts.atoms(sp.Pow) for n in power.exp.free_symbols}
    return [n for n in sp.ordered(shown) if n.is_integer or n in exponents or n in _named_sizes(problem)]


def _example(size: int, is_symmetric: bool, rng: random.Random) -> Rows:
    rows = [[sp.Integer(rng.choice((-5, -3, -2, -1, 1, 2, 3, 4, 7))) for _ in range(size)] for _ in range(size)]
    return [[rows[min(i, j)][max(i, j)] if is_symmetric else rows[i][j] for j in range(size)] for i in range(size)]
