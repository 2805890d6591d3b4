"""Solving an equation for a quantity or a part, and a system of equations for several."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import sympy as sp

from symgrind.checker import (
    derivative,
    examine,
    follows_from,
    inserted,
    is_idle,
    linear_solution,
    normalised,
    own_span,
    preimages,
    restored,
    rewritten,
    sign,
    substituted,
)
from symgrind.derivation.conditions import Conditions, closure, conditions_with, lost_guards, merged
from symgrind.derivation.formulas import as_formula, factor_without, put_in
from symgrind.derivation.steps.substitution import listed
from symgrind.derivation.steps.working import Unknown, Working, carry_out, gathered, proposals, variable_of
from symgrind.derivation.tasks import Stuck
from symgrind.functions import record_of
from symgrind.model.claims import Step
from symgrind.model.errors import InputError
from symgrind.model.nodes import is_complex, kind_of
from symgrind.model.statements import Problem, Relation, Shape, symbols_of
from symgrind.notation.plain import to_text
from symgrind.read.premises import source

_ONE_TO_ONE_IF_ACUTE = (sp.sin, sp.cos, sp.tan, sp.cot)


def solve(equation: Any, unknown: Any) -> Step:
    """Solve inside the domain. A formula that is no equation is set to zero.

    `unknown` is a quantity, or a part such as `tan(phi)`. For a list of equations or a matrix equation it is a list.
    """
    if isinstance(unknown, list | tuple | sp.MatrixBase):
        equations = equation if isinstance(equation, list | tuple) else [equation]
        return Step(_solve_system, (tuple(map(source, equations)), tuple(variable_of("solve", u) for u in unknown)))
    if isinstance(equation, list | tuple):
        raise InputError("several equations are solved for a list of quantities, as in solve([e1, e2], [a, b])")
    is_part = isinstance(unknown, sp.Expr) and unknown.free_symbols
    return Step(_solve, (source(equation), unknown if is_part else variable_of("solve", unknown)))


def _solve(where: Conditions, equation: Any, unknown: sp.Expr) -> Working:
    working = carry_out(equation, where)
    if working.rhs.is_Matrix:
        raise Stuck(f"a matrix equation is solved for a list of quantities, as in solve(equation, [{unknown}, ...])")
    return solved(working, unknown, "solving") if unknown.is_Symbol else _solved_for_part(working, as_formula(unknown))


def solved(
    working: Working, unknown: sp.Symbol, step: str, then: Callable[[Working], Working] = lambda done: done
) -> Working:
    if unknown not in working.residual.free_symbols:
        raise Stuck(f"{unknown} does not occur in the equation that is to be solved for it")
    working = replace(working, conditions=merged(working.conditions, _solvable(working, unknown)))

    def conditions_at(root: sp.Expr) -> Conditions:
        _require_real([working.residual], {unknown: root})
        return conditions_with(working.conditions, {unknown: root}, [unknown])

    def demands(root: sp.Expr) -> list[Problem]:
        # As written, so that a root at which the equation has no value is no solution.
        return [Problem(working.equation.map(lambda side: inserted(side, {unknown: root})), conditions_at(root))]

    def finish(root: sp.Expr) -> Working:
        needs = lost_guards([inserted(side, {unknown: root}) for side in working.equation.parts], [root])
        changes = {"lhs": unknown, "rhs": root, "conditions": merged(conditions_at(root), needs), "names": ()}
        line = linear_solution(working.residual, unknown)
        slope = sp.numer(line[1] if line else factor_without(working.residual, unknown))
        provisos = () if slope.is_nonzero else (Relation(slope, "!=", sp.S.Zero),)
        bounds = closure(own_span(unknown).conditions(root)) if not line and _may_have_two(working, unknown) else ()
        choosing = tuple(b for b in bounds if symbols_of(b) and not follows_from(b, working.without(unknown)))
        return then(working.then(step, "Solve for ", unknown, ":", provisos=provisos, choosing=choosing, **changes))

    def finds_all() -> bool:
        is_plain = _is_solved_in_full([working.residual], [unknown])
        return is_plain or examine(Problem(Shape("unique_root", working.residual, unknown), working.conditions)).proves

    roots = partial(_roots, working.residual, unknown)
    return working.seeking(step, Unknown(demands, finish, roots, working.residual, finds_all=finds_all), lhs=unknown)


def _may_have_two(equation: Working, unknown: sp.Symbol) -> bool:
    """Whether it may have a second root: not if the unknown stands once, in functions that are one to one."""
    span = own_span(unknown)
    is_acute = bool(span.low >= 0 and span.high <= sp.pi / 2)
    powers = (p for p in equation.residual.atoms(sp.Pow) if p.base.has(unknown) and p.exp.is_even is not False)
    calls = (c for c in equation.residual.atoms(sp.Function) if c.has(unknown) and not isinstance(c, sp.exp | sp.log))
    turning = (
        call for call in calls if not (is_acute and call.func in _ONE_TO_ONE_IF_ACUTE and call.args == (unknown,))
    )
    return equation.residual.count(unknown) > 1 or bool([*powers, *turning])


def _require_real(rows: list[sp.Expr], roots: dict[sp.Symbol, sp.Expr]) -> None:
    """A real equation in a real quantity has only real roots."""
    for unknown in (
        u for u, root in roots.items() if u.is_real and is_complex(root) and not any(map(is_complex, rows))
    ):
        raise Stuck(f"{unknown.name} is real; for a complex root, declare it with domain='complex'")


def _solvable(working: Working, unknown: sp.Symbol) -> Iterator[Relation]:
    """The inverse of a root, a modulus or an arc reaches further than that: sqrt(x) = b says nothing where b < 0."""
    name = sp.Dummy(real=True)
    for outer in sp.ordered(node for node in working.residual.atoms(sp.Pow, sp.Function) if node.has(unknown)):
        is_root = outer.is_Pow and outer.exp.is_Rational and not outer.exp.is_Integer
        is_arc = (record := record_of(outer)) and record.image and len(outer.args) == 1 and record.monotone()
        if not (is_root or is_arc or isinstance(outer, sp.Abs)):
            continue
        rest = working.residual.xreplace({outer: name})
        if not rest.has(unknown) and (line := linear_solution(rest, name)):
            bounds = filter(None, map(normalised, _range_of(outer, line[0], working)))
            yield from (b for b in bounds if symbols_of(b) and not is_idle(b, working.domain(line[0])))


def _is_solved_in_full(rows: list[sp.Expr], unknowns: Sequence[sp.Symbol]) -> bool:
    """Whether a formula gives all solutions: they are those of a quadratic, or the unknown stands once, in no wave."""
    if len(rows) == 1 and rows[0].count(unknowns[0]) == 1 and not is_complex(rows[0]):
        powers = (power for power in rows[0].atoms(sp.Pow) if power.base.has(*unknowns))
        calls = (call for call in rows[0].atoms(sp.Function) if call.has(*unknowns))
        is_one_to_one = all(power.exp.is_Rational or power.base.is_positive for power in powers)
        return is_one_to_one and all(isinstance(call, sp.exp | sp.log) for call in calls)
    tops = [sp.together(row).as_numer_denom()[0] for row in rows]
    if not all(top.is_polynomial(*unknowns) for top in tops):
        return False
    return math.prod(_least_degree(sp.Poly(top, *unknowns)) for top in tops) <= 2


def _least_degree(polynomial: sp.Poly) -> int:
    """In powers of the unknowns, such as x**2. SymPy's roots of an odd one would leave out the negative real root."""
    powers, deflated = polynomial.deflate()
    is_whole = all(n in (1, 2, 4, 8) or x.is_nonnegative for x, n in zip(polynomial.gens, powers, strict=True))
    return int((deflated if is_whole else polynomial).total_degree())


def _solved_for_part(working: Working, part: sp.Expr) -> Working:
    """A part that hides one of its symbols is an unknown like any other. Else its only symbol is solved for."""
    name = sp.Dummy(to_text(part), **kind_of(part))
    equation = working.equation.map(lambda side: put_in(side, {part: name}))
    hidden = part.free_symbols - symbols_of(equation)
    if name in symbols_of(equation) and (hidden or part.is_Derivative):
        ranges = tuple(_range_of(part, name, working))
        named = replace(working, lhs=equation.lhs, rhs=equation.rhs, conditions=merged(working.conditions, ranges))
        general = solved(named, name, "solving", partial(_chosen_by, ranges if _may_have_two(named, name) else ()))
        assert general.unknown
        return replace(
            general,
            lhs=part,
            unknown=replace(general.unknown, finish=partial(_renamed, general.unknown, part), residual=None),
        )
    if len(part.free_symbols) > 1 or part.is_Derivative:
        raise Stuck(f"{to_text(part)} is no part of the equation on its own; solve for one quantity")
    whole = solved(working, next(iter(part.free_symbols)), "solving")
    assert whole.unknown
    return replace(
        whole, unknown=replace(whole.unknown, candidates=partial(_through_part, working.residual, part, name))
    )


def _chosen_by(ranges: Conditions, done: Working) -> Working:
    return replace(done, choosing=conditions_with(ranges, done.values, ()))


def _range_of(part: sp.Expr, name: sp.Expr, working: Working) -> Iterator[Relation]:
    """What the name of a part must meet: a cosine lies within ±1, and a square is not negative."""
    if part.has(sp.Derivative) or is_complex(part):
        return
    if op := sign(part, working.domain(part)):
        yield Relation(name, op, sp.S.Zero)
    if (record := record_of(part)) and record.image:
        yield from (Relation(name, ">=", sp.S(record.image[0])), Relation(name, "<=", sp.S(record.image[1])))


def _renamed(unknown: Unknown, part: sp.Expr, root: sp.Expr) -> Working:
    done = unknown.finish(root)
    if not (part.has(sp.Derivative) or is_complex(part)) and follows_from(Relation(part, "!=", root), done.conditions):
        raise Stuck(f"{to_text(part)} cannot be {to_text(root)} inside the domain")
    return replace(done, lines=done.lines[:-1], steps=done.steps[:-1]).then(
        "solving", "Solve for ", part, ":", lhs=part
    )


def _through_part(residual: sp.Expr, part: sp.Expr, name: sp.Symbol) -> list[sp.Expr]:
    (symbol,) = part.free_symbols
    inverses = preimages(part, name, symbol)[:1]
    forms = (sp.factor(sp.expand_trig(substituted(residual, {symbol: inverse}))) for inverse in inverses)
    return [substituted(inverses[0], {name: root}) for form in forms for root in _roots(form, name)]


def _roots(residual: sp.Expr, unknown: sp.Symbol) -> list[sp.Expr]:
    for form in (residual, sp.together(residual).as_numer_denom()[0]):
        if linear := linear_solution(form, unknown):
            return [sp.factor_terms(sp.together(linear[0])) if form is not residual else linear[0]]
    calls = {call for call in residual.atoms(sp.Function) if call.has(unknown)}
    if len(calls) > 1 and residual.xreplace(dict.fromkeys(calls, sp.Dummy())).has(unknown):
        return []  # no closed form is to be expected, and SymPy is slow to give up
    # SymPy's own check of its roots is slow, and drops some; each is confirmed afterwards.
    x = sp.Dummy(positive=unknown.is_positive)
    roots = proposals(lambda: sp.solve(restored(residual).xreplace({unknown: x}), x, check=False, simplify=False))
    unfit = (sp.CRootOf, sp.zoo, sp.nan, *[sp.I] * bool(unknown.is_real))
    return [rewritten(root) for root in roots if isinstance(root, sp.Expr) and not root.has(*unfit)]


def _solve_system(where: Conditions, equations: tuple[Any, ...], unknowns: tuple[sp.Symbol, ...]) -> Working:
    parts = [carry_out(equation, where) for equation in equations]
    rows = [entry for part in parts for entry in (part.residual if part.rhs.is_Matrix else [part.residual])]
    working, names = gathered(parts), sp.ImmutableMatrix(unknowns)
    for missing in (unknown for unknown in unknowns if not any(row.has(unknown) for row in rows)):
        raise Stuck(f"{missing} does not occur in the equations that are to be solved for it")

    def conditions_at(roots: sp.Expr) -> Conditions:
        _require_real(rows, dict(zip(unknowns, roots, strict=True)))
        return conditions_with(working.conditions, dict(zip(unknowns, roots, strict=True)), unknowns)

    def demands(roots: sp.Expr) -> list[Problem]:
        values = dict(zip(unknowns, roots, strict=True))
        return [Problem(Relation(inserted(row, values), "=", sp.S.Zero), conditions_at(roots)) for row in rows]

    def finish(roots: sp.Expr) -> Working:
        words = ("Solve for ", *listed(list(unknowns)), ":")
        slopes = sp.Matrix([[derivative(row, unknown) for unknown in unknowns] for row in rows])
        regular = (Relation(slopes.det("berkowitz"), "!=", sp.S.Zero),) if slopes.is_square and len(rows) < 5 else ()
        provisos = tuple(c.map(partial(put_in, values=dict(zip(unknowns, roots, strict=True)))) for c in regular)
        return working.then("solving", *words, lhs=names, rhs=roots, conditions=conditions_at(roots), provisos=provisos)

    def solutions() -> list[sp.Expr]:
        found = sp.solve([restored(row) for row in rows], unknowns, dict=True, check=False, simplify=False)
        whole = (one for one in found if len(one) == len(unknowns))
        return [rewritten(sp.ImmutableMatrix([sp.factor(one[unknown]) for unknown in unknowns])) for one in whole]

    finds_all = partial(_is_solved_in_full, rows, unknowns)
    unknown = Unknown(demands, finish, partial(proposals, solutions), finds_all=finds_all)
    return working.seeking("solving", unknown, lhs=names)
