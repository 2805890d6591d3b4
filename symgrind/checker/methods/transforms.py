"""Laplace transforms and Dirac's delta, which are reduced to ordinary integrals.

A transform is analytic, and so is claimed just for the real s beyond the growth of its function.
By Lerch's theorem a function is the inverse transform of F, for t > 0, just if F is its transform.
"""

from __future__ import annotations

import itertools
from dataclasses import replace
from functools import partial

import sympy as sp

from symgrind.checker.expressions.binders import outermost
from symgrind.checker.expressions.definedness import branch_points, guards, jumps, switches
from symgrind.checker.expressions.domain import Domain, linear_solution
from symgrind.checker.expressions.evaluation import as_written, inserted, rewritten, substituted
from symgrind.checker.expressions.rewriting import instance
from symgrind.checker.numerics.trees import CALCULUS, INFINITE, variables_of
from symgrind.checker.provers.integrals.proposals import ask_sympy
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.thorough import follows_from
from symgrind.checker.provers.values import value_of
from symgrind.checker.setting import has_room
from symgrind.checker.verdict import NOWHERE, Evidence, Examine, Inconclusive, weakest
from symgrind.functions import record_of
from symgrind.model.nodes import O, is_complex
from symgrind.model.statements import Problem, Relation, Shape, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text

_SECONDS = 1.5
_T = sp.Dummy("t", positive=True)


def decide_transforms(problem: Problem, decide: Examine) -> Evidence | None:
    parts = problem.statement.parts
    variables = {node.args[2] for part in parts for node in part.atoms(sp.LaplaceTransform)}
    variables |= {node.args[1] for part in parts for node in part.atoms(sp.InverseLaplaceTransform)}
    times = {node.args[1] for part in parts for node in part.atoms(sp.LaplaceTransform)}
    times |= {node.args[2] for part in parts for node in part.atoms(sp.InverseLaplaceTransform)}
    if not all(variable.is_Symbol for variable in variables | times):
        return Inconclusive("Laplace transform", "a transform is from one variable to another; give neither a value")
    if any(variable.is_integer for variable in variables | times):
        return Inconclusive("Laplace transform", "the variables of a transform are real; declare neither as whole")
    if real := {s: sp.Dummy(s.name, real=True) for s in variables if not s.is_real}:
        if any(node.has(*real) for part in parts for node in part.atoms(sp.re, sp.im, sp.arg, sp.Abs, sp.conjugate)):
            return Inconclusive("Laplace transform", "a transform is analytic, and so holds no part or modulus of s")
        if getattr(problem.statement, "op", "") not in ("=", "~"):
            return Inconclusive("Laplace transform", "only an equation carries over from real to complex s")
        if any(c.op == "=" and symbols_of(c) & set(real) for c in problem.conditions):
            return Inconclusive("Laplace transform", "an equation for a complex s may put it off the real axis")
        evidence = decide(problem.map(partial(exchanged, parts=real)))
        has_cuts = any(edge.lhs.has(*real.values()) for part in parts for edge in branch_points(exchanged(part, real)))
        sides = [f"{s} is real, since a root may change its branch elsewhere" for s in real if has_cuts]
        return replace(evidence, conditions=(*evidence.conditions, *sides)) if evidence.holds else evidence
    if inverses := [node for part in parts for node in sp.ordered(part.atoms(sp.InverseLaplaceTransform))]:
        return _by_inversion(problem, inverses[0], decide)
    forward = [node for part in parts for node in sp.ordered(part.atoms(sp.LaplaceTransform))]
    values = {node: _as_integral(*node.args) for node in forward} | _impulses(parts, sp.S.Half)
    if any(_hides_impulse(node) for part in parts for node in part.atoms(sp.LaplaceTransform, sp.Integral)):
        return Inconclusive("notation", "the derivative of a jump is an impulse; write it with DiracDelta")
    if not values:
        return None
    # An equation between analytic functions of s holds wherever they have values, if it holds for all large s.
    is_analytic = getattr(problem.statement, "op", "") == "=" and not any(
        switch.has(*variables) for part in parts for form in (part, rewritten(part)) for switch in switches(form)
    )
    least = [sp.S.Zero] * is_analytic
    rates = ((node.args[2], rate) for node in forward for rate in (*least, *_rates(_over_time(*node.args[:2]), _T)))
    region = tuple(dict.fromkeys(Relation(s, ">", rate) for s, rate in rates))

    def judged(nodes: dict[sp.Expr, sp.Expr]) -> Evidence:
        return decide(Problem(problem.statement.map(partial(exchanged, parts=nodes)), (*problem.conditions, *region)))

    evidence = judged(values)
    if evidence.refutes and (in_full := _impulses(parts, sp.S.One)) and judged(values | in_full).holds:
        return Inconclusive("notation", "it holds only if an impulse at an end counts in full, and not by half")
    existence = (Problem(Relation(values[n], "=", values[n]), (*problem.conditions, *region)) for n in forward)
    if evidence.refutes and not all(decide(claim).holds for claim in existence):
        return Inconclusive("Laplace transform", "it is not known beyond which s the transform converges")
    sides = [str(condition) for condition in region if not follows_from(condition, problem.conditions)]
    if evidence.refutes and sides and isinstance(problem.statement, Shape):
        return Inconclusive("Laplace transform", f"it is known only where {sides[0]}, and may hold on a wider range")
    if evidence.holds and sides and not is_analytic and symbols_of(*problem.conditions) & variables:
        return Inconclusive("Laplace transform", f"it holds where {sides[0]}, which the stated range goes beyond")
    return replace(evidence, conditions=(*sides, *evidence.conditions)) if evidence.holds else evidence


def _hides_impulse(node: sp.Expr) -> bool:
    """Whether an integral or a transform runs over the derivative of a jump, or the second one of a kink."""
    over = node.variables if isinstance(node, sp.Integral) else node.args[1:2]
    for slope in node.args[0].atoms(sp.Derivative):
        breaks = jumps(slope.expr) if slope.derivative_count == 1 else switches(slope.expr)
        if any(u.has(*over) and u.has(*slope.variables) for u in breaks):
            return True
    return False


def _as_integral(function: sp.Expr, t: sp.Symbol, s: sp.Symbol) -> sp.Expr:
    """An impulse at 0 counts in full."""
    x = sp.Dummy(t.name, real=True)
    integrand = sp.Mul(inserted(as_written(function), {t: x}), sp.exp(-s * x), evaluate=False)
    return _sifted(integrand, x, sp.S.Zero, sp.oo, sp.S.One)


def _impulses(parts: tuple[sp.Expr, ...], share: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """The integrals in which a delta can be taken, each with what is then left."""
    nodes = (node for part in parts for node in part.atoms(sp.Integral) if node.has(sp.DiracDelta))
    single = ((node, *node.limits[0]) for node in nodes if [*map(len, node.limits)] == [3])
    values = {node: _sifted(node.function, x, low, high, share) for node, x, low, high in single}
    return {node: value for node, value in values.items() if value != node}


def _sifted(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, share: sp.Expr) -> sp.Expr:
    """The integral, in which each delta of a linear argument has picked out the value of its continuous factor.

    A delta at an end counts with this share.
    """
    if not integrand.has(sp.DiracDelta):
        return sp.Integral(integrand, (x, low, high))
    found, rest = [], []
    for term in sp.Add.make_args(sp.expand_mul(rewritten(integrand))):
        factor, delta = term.as_independent(sp.DiracDelta, as_Add=False)
        root = isinstance(delta, sp.DiracDelta) and len(delta.args) == 1 and linear_solution(delta.args[0], x)
        root = not is_complex(delta) and root
        bound = (variable for node in factor.atoms(*CALCULUS) for variable in variables_of(node))
        if not root or any(jump.has(x) for jump in jumps(factor)) or root[0].has(*bound):
            rest.append(term)
            continue
        after = [
            sp.S(int(end == -sp.oo)) if end in INFINITE else sp.Heaviside(root[0] - end, edge)
            for end, edge in ((low, share), (high, 1 - share))
        ]
        value, ends = inserted(factor, {x: root[0]}), [(root[0] - low), (high - root[0])]
        if guards(value) and (ends := [end for end in ends if not end.has(*INFINITE)]):  # outside, it need not be real
            value = sp.Piecewise((value, sp.Mul(*ends) >= 0), (0, True), evaluate=False)
        found.append(sp.Mul(value, (after[0] - after[1]) / sp.Abs(root[1]), evaluate=False))
    return sp.Add(*found, *[sp.Integral(sp.Add(*rest), (x, low, high))] * bool(rest), evaluate=False)


def _over_time(function: sp.Expr, t: sp.Symbol) -> sp.Expr:
    """In a positive variable, with each integral or sum in closed form, if it has one: that shows how it grows."""
    function = substituted(function, {t: _T})
    values = {node: value_of(node, Domain()) for node in outermost(function)}
    return rewritten(exchanged(function, {node: value.expr for node, value in values.items() if value}))


def _rates(expr: sp.Expr, t: sp.Symbol) -> list[sp.Expr]:
    """Numbers of which the greatest is a guess at the rate of growth. Beyond it, convergence must still be shown."""
    if not expr.has(t) or expr == t:
        return [sp.S.Zero]
    record = record_of(expr)
    if expr.is_Mul:
        return list(dict.fromkeys(map(sum, itertools.product(*(_rates(factor, t) for factor in expr.args)))))
    if isinstance(expr, sp.exp) or (expr.is_Pow and not expr.base.has(t)):
        terms = sp.Add.make_args(sp.expand_mul(expr.exp * sp.log(sp.Abs(expr.base))))
        return [sp.Add(*(term / t for term in terms if not (term / t).has(t)))]
    if expr.is_Pow:
        rates = [sp.S.Zero] if expr.exp.has(t) else _rates(expr.base, t)
        return [rate * power for rate in rates for power in dict.fromkeys((expr.exp, sp.Abs(expr.exp)))]
    if record and record.asymptotic:
        return [side * rate for rate in _rates(rewritten(record.asymptotic.scale(*expr.args)), t) for side in (1, -1)]
    if record and record.definition:
        return _rates(instance(record.definition, expr.args), t)
    if record and record.image:
        return [sp.S.Zero]
    return [rate for arg in expr.args for rate in _rates(arg, t)]


def _by_inversion(problem: Problem, node: sp.Expr, decide: Examine) -> Evidence:
    image, s, t = node.args[:3]
    if image.has(t):
        return Inconclusive("Laplace transform", f"the image holds {t}; state the inverse for all times")
    if any(c.op == "=" and s in symbols_of(c) for c in problem.conditions):
        return Inconclusive("Laplace transform", f"an inverse transform needs its image at all {s}, not at one")
    statement, positive = problem.statement, Relation(t, ">", sp.S.Zero)
    on_time, fixed = sp.sift(problem.conditions, lambda condition: t in symbols_of(condition), binary=True)

    def has_this_image(function: sp.Expr) -> Evidence:
        image_of = Relation(sp.LaplaceTransform(function, t, s), "=", image, getattr(statement, "decimals", ()))
        return decide(Problem(image_of, tuple(fixed)))

    if isinstance(statement, Relation) and statement.op == "=" and node in statement.parts:
        claimed = statement.parts[statement.lhs == node]
        if not claimed.has(sp.InverseLaplaceTransform, O, sp.Order, s):
            found = has_this_image(claimed)
            is_for_all_time = all(c.op != "<<" and follows_from(c, (*fixed, positive)) for c in on_time)
            is_for_all_time &= not (claimed.has(sp.DiracDelta) or any(c.op == "<<" for c in fixed))
            if found.holds and on_time and not has_room(Problem(positive, (*problem.conditions, positive))):
                return NOWHERE
            if found.holds or (found.refutes and is_for_all_time and _has_no_impulse(image, s, fixed)):
                # The transform says nothing of the value at a jump.
                sides = (positive, *(Relation(jump, "!=", sp.S.Zero) for jump in jumps(claimed))) if found.holds else ()
                detail = f"by the transform of {to_text(claimed)[:80]}: {found.detail}"
                real = (g for g in guards(claimed) if found.holds and not follows_from(g, (*fixed, positive)))
                return replace(found, detail=detail, conditions=tuple(map(str, (*sides, *real))))
    given = Parameters(Domain.of([s, t, *image.free_symbols], (*fixed, positive)))
    proposed = ask_sympy(_SECONDS, sp.inverse_laplace_transform, (image, s, t), given)
    if proposed is None or proposed.has(sp.InverseLaplaceTransform) or not (check := has_this_image(proposed)).proves:
        return Inconclusive("Laplace transform", f"no inverse transform could be proved for {to_text(image)[:80]}")

    def judged(function: sp.Expr) -> Evidence:
        rest = statement.map(partial(exchanged, parts={node: function}))
        return decide(Problem(rest, (*problem.conditions, *[positive] * (t in symbols_of(statement)))))

    may_be_early = any(part.has(*CALCULUS) for part in statement.parts)  # these take t where they like
    evidence = judged(proposed * sp.Heaviside(t) if may_be_early else proposed)
    if may_be_early and evidence.refutes and judged(proposed).holds:
        return Inconclusive("notation", f"it fails only since the inverse is 0 for {t} < 0; keep to {t} > 0")
    is_cut = t in symbols_of(statement) and not follows_from(positive, problem.conditions)
    if evidence.refutes and is_cut and isinstance(statement, Shape):
        return Inconclusive("Laplace transform", f"the inverse is known only for {t} > 0; keep to that")
    whole = weakest([evidence, replace(check, conditions=())])
    return replace(whole, conditions=(str(positive), *whole.conditions)) if whole.holds and is_cut else whole


def _has_no_impulse(image: sp.Expr, s: sp.Symbol, conditions: list[Relation]) -> bool:
    """An image that does not vanish for large s is partly that of an impulse at 0, which no t > 0 shows."""
    end = value_of(sp.Limit(image, s, sp.oo), Domain.of((), (c for c in conditions if s not in symbols_of(c))))
    return end is not None and end.expr == 0
