"""Rules that read a sign from the form of an expression."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial

import sympy as sp

from symgrind.checker.numerics.balls import enclose, precision, signs_by_balls
from symgrind.checker.numerics.conditions import ANY, POSITIVE, SIGNS_OF, ZERO, NoValue, Signs
from symgrind.checker.numerics.intervals import around, meet
from symgrind.checker.numerics.polynomials import polynomial_in, real_roots
from symgrind.checker.numerics.ranges import BITS, interval, range_of
from symgrind.checker.numerics.trees import symbols_in
from symgrind.checker.provers.sign.forms import (
    inner,
    kink_cases,
    linear_in,
    logarithm,
    powers_in,
    sides_of,
    sign_factors,
    top_level,
)
from symgrind.checker.provers.sign.goals import Aim, Goal, Prover
from symgrind.checker.sampling import spread_points

_NOT_NEGATIVE = Signs((0, 1))


def product(a: Signs, b: Iterable[int]) -> Signs:
    return Signs(x * y for y in b for x in a)


def is_hopeless(goal: Goal) -> bool:
    """Whether both signs have been seen, so that no rule can keep the expression to one side of zero."""
    return goal.seen >= {-1, 1}


def by_precision(prover: Prover, goal: Goal) -> Signs:
    """A constant."""
    return ANY if goal.symbols else signs_by_balls(goal.expr, {}, (1024, 16384) if prover.thorough else (1024,)) or ANY


def by_identity(prover: Prover, goal: Goal) -> Signs:
    plausible = goal.seen == ZERO or (not goal.seen and (goal.constraints or not goal.symbols))
    others = plausible and prover.thorough
    return (
        ZERO
        if others and prover.spend(goal.expr, 60) and others.is_zero(goal.expr, goal.box, goal.constraints)
        else ANY
    )


def by_facts(prover: Prover, goal: Goal) -> Signs:
    """A multiple of a constraint, and a remainder of the same sign."""
    found = ANY
    terms = goal.expr.as_coefficients_dict() if goal.constraints else {}
    for fact in goal.constraints:
        shared = [
            terms[term] / own for term, own in fact.lhs.as_coefficients_dict().items() if term in terms and term != 1
        ]
        for ratio in dict.fromkeys(shared):
            prover.spend(goal.expr, 3)
            rest = range_of(goal.expr - ratio * fact.lhs, goal.box).signs
            found &= _sum([rest, product(Signs((1 if ratio > 0 else -1,)), SIGNS_OF[fact.op])])
    return found


def _sum(parts: list[Signs]) -> Signs:
    parts = [signs for signs in parts if signs != ZERO]
    if len(parts) == 1:
        return parts[0]
    every = ZERO.union(*parts)
    return ANY if every == ANY else every - ZERO if any(0 not in signs for signs in parts) else every


def by_structure(prover: Prover, goal: Goal) -> Signs:
    expr = goal.expr
    if expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return of_product(
            prover, goal, [p.args if p.is_Pow and p.exp.is_Integer else (p, 1) for p in sp.Mul.make_args(expr)]
        )
    if expr.is_Pow and expr.exp.is_Rational:
        return _NOT_NEGATIVE & of_product(prover, goal, [(expr.base, 2 if expr.exp > 0 else -2)])
    if expr.is_Pow:
        return POSITIVE if prover.shows(goal.about(expr.base), ">") else ANY
    if isinstance(expr, sp.Abs):
        return of_product(prover, goal, [(expr.args[0], 2)])
    return ANY if (core := inner(expr)) is None else prover.signs(goal.about(core))


def of_product(prover: Prover, goal: Goal, powers: Iterable[tuple[sp.Expr, int]]) -> Signs:
    total = POSITIVE
    for factor, count in powers:
        zeros_matter = count > 0 and goal.aim != "weak" and 0 not in total
        sides_matter = count % 2 == 1 and goal.aim != "nonzero"
        aim: Aim = "weak" if not zeros_matter else "strict" if sides_matter else "nonzero"
        signs = prover.signs(goal.about(factor, aim)) if zeros_matter or sides_matter else ANY
        total = product(total, (sign if count % 2 else abs(sign) for sign in signs if sign or count > 0))
        if total == ANY:
            break
    return total


def by_factors(prover: Prover, goal: Goal) -> Signs:
    if (goal.aim != "nonzero" and is_hopeless(goal)) or not prover.spend(goal.expr, 8):
        return ANY
    return of_product(prover, goal, sign_factors(goal.expr, goal.box))


def by_terms(prover: Prover, goal: Goal) -> Signs:
    """Terms of one sign."""
    if not goal.expr.is_Add or is_hopeless(goal):
        return ANY
    parts: list[Signs] = []
    for term in goal.expr.args:
        parts.append(prover.signs(goal.about(term, "strict", depth=min(goal.depth, 1), cut_below=0)))
        if _sum(parts) == ANY:
            break
    return _sum(parts)


def by_roots(prover: Prover, goal: Goal) -> Signs:
    """A polynomial in one symbol that has no real root in the span."""
    if len(goal.symbols) != 1 or not goal.expr.is_Add or is_hopeless(goal):
        return ANY
    if not (polynomial := polynomial_in(goal.expr, goal.symbols[0], {})):
        return ANY
    prover.spend(goal.expr, 5)
    span = interval(goal.box[goal.symbols[0]])
    with precision(BITS):
        roots = real_roots(polynomial)
        if any(meet(around(root), span) for root, _ in roots):
            return ANY
        turns = sum(count for root, count in roots if root >= span.high)
    return Signs(((-1) ** turns * (1 if polynomial[polynomial.degree()] > 0 else -1),))


def by_leading_term(prover: Prover, goal: Goal) -> Signs:
    """Divided by its largest term, a sum can be bounded out to infinity."""
    terms = sp.Add.make_args(goal.expr)
    if not (prover.thorough and 1 < len(terms) <= 40 and goal.seen in ({1}, {-1})):
        return ANY
    ranges = {term: range_of(term, goal.box) for term in terms if symbols_in(term)}
    leaders = [term for term, values in ranges.items() if values.signs == goal.seen]
    for leader in sorted(leaders, key=lambda term: -float(abs(ranges[term][goal.seen == {-1}])))[:2]:
        if _is_overtaken(terms, leader, goal):
            continue
        prover.spend(goal.expr, 6)
        ratio = sp.Add(*(term / leader for term in terms))
        if any(not power.is_Rational for _, power in powers_in(leader)):
            ratio = sp.Add(*(sp.powsimp(term, combine="exp") for term in sp.Add.make_args(ratio)))
            ratio = ratio.xreplace({power: sp.exp(sp.factor_terms(power.exp)) for power in ratio.atoms(sp.exp)})
        if range_of(ratio, goal.box).signs == POSITIVE:
            return goal.seen
    return ANY


def _is_overtaken(terms: Iterable[sp.Expr], leader: sp.Expr, goal: Goal) -> bool:
    """Whether a few points show that the least values of the terms over the leader add up to less than 0."""
    rows = []
    with precision(BITS):
        for at in spread_points(tuple(goal.box.items()))[:7]:
            with suppress(NoValue):
                rows.append([float(enclose(term, at) / enclose(leader, at)) for term in terms])
    return sum(map(min, zip(*rows, strict=True))) < 0


def by_squares(prover: Prover, goal: Goal) -> Signs:
    """a*sqrt(u) + b, with a and b of opposite signs, has the sign of a*(a**2*u - b**2)."""
    if not goal.expr.is_Add or goal.is_for_cutting or is_hopeless(goal):
        return ANY
    root = next((part for part in top_level(goal.expr) if part.is_Pow and part.exp == sp.S.Half), None)
    if root is None:
        return ANY
    a, b = linear_in(goal.expr, root)
    first, second = (prover.partly(goal.about(part, "weak")) - ZERO for part in (a, b))
    if len(first) != 1 or first == second or not prover.spend(goal.expr, 8):
        return ANY
    margin = prover.partly(goal.about(a * a * root.base - b * b), 0.3)
    # Whatever the sign of b, the root wins if its square does.
    return (
        product(first, margin) if len(second) <= 1 or margin == POSITIVE else first | ZERO if -1 not in margin else ANY
    )


def by_discriminant(prover: Prover, goal: Goal) -> Signs:
    """a*t**2 + b*t + c is not negative if a, c and 4*a*c - b**2 are not. The last is needed only where b*t < 0."""
    if len(goal.symbols) < 2 or not (prover.thorough and goal.expr.is_Add) or len(goal.seen - ZERO) != 1:
        return ANY
    side, parts = sum(goal.seen), top_level(goal.expr)
    for t in (part for part in parts if part.free_symbols and part**2 in parts):
        a, rest = linear_in(side * goal.expr, t**2)
        b, c = linear_in(rest, t)
        if any(part.has(*t.free_symbols) for part in (a, b, c)) or not prover.spend(goal.expr, 8):
            continue
        direction = range_of(t, goal.box).signs - ZERO
        margin = goal.about(4 * a * c - b * b)
        margin = margin.given(-sum(direction) * b, ">") if len(direction) == 1 else margin
        shows = partial(prover.sparingly, 0.3, Prover.shows)
        if not all(shows(part, ">=") for part in (margin, goal.about(a), goal.about(c))):
            break
        is_strict = goal.aim != "weak" and shows(margin, ">") and shows(goal.about(c), ">")
        return Signs((side,) if is_strict else (0, side))
    return ANY


def by_logarithms(prover: Prover, goal: Goal) -> Signs:
    """A product of powers compares with the rest of a sum as their logarithms do."""
    if not (prover.thorough and goal.expr.is_Add) or goal.is_for_cutting or is_hopeless(goal):
        return ANY
    lofty = [term for term in goal.expr.args if any(not power.is_Rational for _, power in powers_in(term))]
    if not lofty or (len(lofty) > 1 and len(goal.expr.args) > 2):
        return ANY
    side = -1 if lofty[0].could_extract_minus_sign() else 1
    first, second = side * lofty[0], side * (lofty[0] - goal.expr)
    powers = powers_in(first) + powers_in(second)
    if goal.expr.has(sp.log) or (
        len(goal.expr.args) > 2 and not any(base.free_symbols and power.free_symbols for base, power in powers)
    ):
        return ANY
    if not all(prover.shows(goal.about(base, depth=1, cut_below=0), ">") for base, _ in powers):
        return ANY
    return product(prover.partly(goal.about(logarithm(first, goal.box) - logarithm(second, goal.box)), 0.3), (side,))


def by_kinks(prover: Prover, goal: Goal) -> Signs:
    """Each side of a switch on its own."""
    cases = None if goal.aim != "nonzero" and is_hopeless(goal) else kink_cases(goal.expr)
    if cases is None or not prover.spend(goal.expr, 6):
        return ANY
    signs = prover.partly(goal.about(cases.switch, "strict", cut_below=0), 0.2)
    if len(set(map(cases.where, signs))) == 1:
        return prover.signs(goal.about(cases.where(min(signs))))
    sides = sides_of(cases.switch, goal.expr)
    return prover.union(goal, (goal.about(cases.where(s)).given(*sides[s]) for s in sorted(signs) if s in sides))
